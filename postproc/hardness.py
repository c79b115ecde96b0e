"""Hardness against depth. Every profile passes 550 HV at the case depth, which is what a heat treater measures."""

from dataclasses import dataclass, replace
from math import log10, sqrt

import numpy as np

from ..geometry.arrays import Floats

LIMIT_HARDNESS = 550.0


@dataclass(frozen=True, eq=False)
class HardnessProfile:
    kind: str  # "lang", "thomas" or "measured"
    surface: float
    core: float
    case_depth: float
    traverse: tuple[Floats, Floats] | None = None  # depths over the case depth, and their hardness

    def with_depth(self, case_depth: float) -> "HardnessProfile":
        """The same shape, stretched to another case depth."""
        return replace(self, case_depth=case_depth)

    def at(self, depths: Floats) -> Floats:
        u = depths / self.case_depth
        if self.traverse is not None:
            return np.asarray(np.interp(u, *self.traverse))
        drop, rest = self.surface - LIMIT_HARDNESS, LIMIT_HARDNESS - self.core
        if self.kind == "thomas":
            beyond = np.maximum(1 - (u - 1) * drop / rest, 0)
            return np.where(u <= 1, self.surface - drop * u**2, self.core + rest * beyond**2)
        # As published, Lang's curve passes 550 HV at u = 1 only near 700/400 HV; this is where it does.
        u = u * (sqrt(0.0381**2 - 4 * 0.2662 * log10(rest / (drop + rest))) - 0.0381) / (2 * 0.2662)
        return np.asarray(self.core + (drop + rest) * 10 ** ((-0.0381 - 0.2662 * u) * u))

    def residual_stress(self, depths: Floats) -> Floats:
        return lang_residual_stress(self.at(depths) - self.core)

    @property
    def largest_residual_stress(self) -> float:
        """Its magnitude, wherever between the hardest point and the core it falls."""
        hardest = self.surface if self.traverse is None else float(self.traverse[1].max())
        return float(-lang_residual_stress(np.array(min(hardest - self.core, 300.0))))


def lang_residual_stress(excess: Floats) -> Floats:
    """From the hardness above the core's."""
    return np.where(excess <= 300, -1.25 * np.maximum(excess, 0), 0.2857 * excess - 460)


def measured_profile(depths: Floats, hardness: Floats, core: float | None) -> HardnessProfile:
    """A traverse, by rising depth, that falls through 550 HV. Between its points it runs as a monotone cubic."""
    from scipy.interpolate import PchipInterpolator

    dense = np.union1d(np.linspace(depths[0], depths[-1], 600), depths)
    values = PchipInterpolator(depths, hardness)(dense)
    i = int(np.flatnonzero(values >= LIMIT_HARDNESS)[-1])
    case_depth = float(np.interp(LIMIT_HARDNESS, values[[i + 1, i]], dense[[i + 1, i]]))
    core = float(hardness[-1]) if core is None else core
    if core < values[-1]:  # a traverse that stops short runs on into the core, at its last slope or within a case depth
        slope = max((hardness[-2] - hardness[-1]) / (depths[-1] - depths[-2]), (values[-1] - core) / case_depth)
        dense, values = np.append(dense, dense[-1] + (values[-1] - core) / slope), np.append(values, core)
    return HardnessProfile("measured", float(hardness[0]), core, case_depth, (dense / case_depth, values))
