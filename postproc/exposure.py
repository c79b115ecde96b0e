"""The material exposure to flank fracture after ISO/TS 6336-4, and the least case depth that limits it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Floats
from .hardness import HardnessProfile

PRESSURE_RANGE, RADIUS_RANGE, CASE_DEPTH_RANGE = (500.0, 3000.0), (5.0, 150.0), (0.3, 4.5)
_OFFSET = 0.04


class Exposure(NamedTuple):
    stress: Floats  # the equivalent shear, less the effects of the residual stress
    strength: Floats

    @property
    def value(self) -> Floats:
        return self.stress / self.strength + _OFFSET

    def permissible(self, limit: float) -> Floats:
        """The stress at which the exposure reaches `limit`."""
        return (limit - _OFFSET) * self.strength


def material_factor(tensile_strength: float, thickness: float) -> float:
    """K_mat, from the chordal thickness midway between B and D; linear between 800 and 900 MPa."""
    thin = 40 - min(max(thickness, 10.0), 40.0)
    return float(np.interp(tensile_strength, [800, 900], [0.70 + 0.01 * thin, 0.90 + 0.0077 * thin]))


def exposure(
    y: Floats,
    pressure: Floats | float,
    radius: Floats | float,
    half_width: Floats | float,
    profile: HardnessProfile,
    k_mat: float,
) -> Exposure:
    """At depths y, from the half-width down."""
    zeta, chd = y / half_width, profile.case_depth
    residual, largest = np.abs(profile.residual_stress(y)), profile.largest_residual_stress
    load = pressure * (0.149 + zeta * (1 - zeta / np.sqrt(1 + zeta**2))) / (0.4 * zeta + 1.54)
    k_p = 1.98 * np.tanh(0.07 * (pressure / largest) ** 2.385) - 0.98
    k_chd = 11.25 * np.exp(-5.151 * chd) + 0.115 * np.exp(-1.834 * chd)
    k_1 = (1 - k_p) * np.tanh(k_chd * y**4.58) + k_p
    k_2 = (
        (1 - np.tanh(0.1 * (radius - 10)))
        * chd**2
        / 16
        * y
        * largest
        / 10
        * (1 + np.tanh(-2 * (pressure / 100 - 200) / 100))
    )
    relief = 0.32 * k_1 * residual * np.tanh(9 * y**1.1) - k_2
    return Exposure(np.maximum(load - relief - np.sqrt(2 / 15) * residual, 0), 0.4 * k_mat * profile.at(y))


@dataclass(frozen=True, eq=False)
class Exposed:
    """One gear's flank at several positions, each a row."""

    pressure: Floats
    radius: Floats
    half_width: Floats
    deepest: Floats  # the middle of the tooth
    k_mat: float

    @property
    def depths(self) -> Floats:
        ratio = np.maximum(self.deepest / self.half_width, 1)[:, None]
        return np.asarray(self.half_width[:, None] * ratio ** np.linspace(0, 1, 160))

    def under(self, profile: HardnessProfile) -> Exposure:
        return exposure(
            self.depths, self.pressure[:, None], self.radius[:, None], self.half_width[:, None], profile, self.k_mat
        )

    def least_case_depth(self, profile: HardnessProfile, limit: float) -> float | None:
        """To 0.01 mm, within the method's range and the tooth. Exposure need not fall with the depth, so scan."""

        def first(hundredths: range) -> int | None:
            return next((n for n in hundredths if self.under(profile.with_depth(n / 100)).value.max() <= limit), None)

        low, high = round(100 * CASE_DEPTH_RANGE[0]), int(100 * min(CASE_DEPTH_RANGE[1], self.deepest.max()))
        coarse = first(range(low, high + 1, 5))
        return None if coarse is None else (first(range(max(coarse - 4, low), coarse)) or coarse) / 100
