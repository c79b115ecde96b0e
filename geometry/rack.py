"""Basic racks: the flank, and the fillet that the tool's tip leaves.

The rack's tooth is drawn like the gear's: its right flank, y up from the datum line, in mm.
"""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple, Protocol

import numpy as np

from .arrays import Floats, crossing
from .curve import Local
from .errors import InputError

USUAL_TIP_RADIUS = 0.38
_FIT_TOLERANCE = 1e-4  # modules: a fully round tip is published to five digits
_KNOTS = np.linspace(0.0, 1.0, 200)


class StandardRack(NamedTuple):
    pressure_angle_deg: float
    addendum: float
    dedendum: float
    tip_radius: float


STANDARD_RACKS = {
    "iso-53-a": StandardRack(20, 1.0, 1.25, 0.38),
    "iso-53-b": StandardRack(20, 1.0, 1.25, 0.3),
    "iso-53-c": StandardRack(20, 1.0, 1.25, 0.25),
    "iso-53-d": StandardRack(20, 1.0, 1.4, 0.39),
    "gost-13755-81": StandardRack(20, 1.0, 1.25, 0.38),
    "gost-r-50531-93-25": StandardRack(25, 1.0, 1.20328, 0.35208),
    "gost-r-50531-93-28": StandardRack(28, 0.9, 1.08438, 0.34754),
    "ost-1-00219-76": StandardRack(18, 1.2, 1.48734, 0.41585),
}


class RackFlank(Hashable, Protocol):
    """A flank through the origin, as a function of a parameter that grows with the height and is 0 there."""

    def at(self, t: Floats) -> Local: ...

    def parameter(self, height: float) -> float: ...

    def pieces(self, low: float, high: float) -> list[Floats]:
        """Parameters of the knots, one array for each smooth piece."""


@dataclass(frozen=True)
class StraightFlank:
    """The rack of an involute gear. The parameter is the height."""

    angle: float

    def at(self, t: Floats) -> Local:
        return Local(t * (1j - np.tan(self.angle)), np.full(t.shape, 1j * np.exp(1j * self.angle)), np.zeros(t.shape))

    def parameter(self, height: float) -> float:
        return height

    def pieces(self, low: float, high: float) -> list[Floats]:
        return [low + (high - low) * _KNOTS]


@dataclass(frozen=True)
class ArcPathFlank:
    """The rack whose path of contact is two arcs. The parameter is ±(α − α_C), positive in the addendum."""

    angle: float
    dedendum_radius: float  # of the path's arc that generates the dedendum
    addendum_radius: float

    def at(self, t: Floats) -> Local:
        side = np.copysign(1.0, t)
        radius = np.where(side > 0, self.addendum_radius, self.dedendum_radius)
        turn = np.abs(t)
        alpha = self.angle + turn
        distance = 2 * radius * np.sin(turn)
        log = np.log(np.cos(self.angle) / np.cos(alpha))
        travel = 2 * radius * (turn * np.cos(self.angle) + np.sin(self.angle) * log)
        normal = np.exp(1j * alpha)
        rho = distance + 2 * radius * np.cos(turn) * np.tan(alpha)
        return Local(side * (distance * normal - travel), 1j * normal, side / rho)

    def parameter(self, height: float) -> float:
        radius = self.addendum_radius if height > 0 else self.dedendum_radius
        alpha = (np.arccos(max(np.cos(self.angle) - abs(height) / radius, -1.0)) + self.angle) / 2
        return float(np.copysign(min(alpha, np.radians(85)) - self.angle, height))

    def pieces(self, low: float, high: float) -> list[Floats]:
        if high <= 0:
            return [low + (high - low) * _KNOTS]
        return [np.minimum(low * (1 - _KNOTS), -0.0) - 1e-300, high * _KNOTS]


@dataclass(frozen=True)
class Rack:
    """A flank with its fillet, down to the root line."""

    flank: RackFlank
    module: float
    half_thickness: float  # on the datum line
    dedendum: float  # mm
    tip_radius: float  # of the tool, mm
    form: float  # the flank's parameter where the fillet begins

    def flank_knots(self, t: Floats) -> Local:
        point, tangent, curvature = self.flank.at(t)
        return Local(point + self.half_thickness, tangent, curvature)

    def fillet_knots(self) -> Local:
        """From the root line up to the flank."""
        start = self.flank_knots(np.array([self.form]))
        radius = max(self.tip_radius, 1e-9)
        # Even steps in cot α are even steps of the gear's roll; their mean with even angles resolves both ends.
        alpha = float(np.angle(start.normal[0]))
        u = _KNOTS[::2] / _KNOTS[-2]
        normal = np.exp(1j * (np.pi / 2 - (u * (np.pi / 2 - alpha) + np.arctan(u / np.tan(alpha))) / 2))
        centre = start.point[0] + radius * start.normal[0]
        return Local(centre - radius * normal, 1j * normal, np.full(len(u), -1 / radius))


@lru_cache(maxsize=16)  # a study's rows mostly share their rack
def make_rack(flank: RackFlank, module: float, dedendum: float, tip_radius: float | None, thinning: float) -> Rack:
    """The rack with this dedendum and tool tip (in modules; None: the usual one, or the largest that fits)."""
    half_thickness = np.pi * module / 4 - thinning / 2
    depth = dedendum * module
    largest = largest_tip_radius(flank, module, dedendum, thinning)
    if tip_radius is not None and tip_radius > largest + _FIT_TOLERANCE:
        raise InputError(
            f"rack.tip_radius = {tip_radius:g} does not fit on the tool's tooth: the largest that fits is "
            f"{np.floor(largest * 1e3) / 1e3:g} modules. Use that or less, or leave the key out."
        )
    radius = min(USUAL_TIP_RADIUS if tip_radius is None else tip_radius, largest) * module
    root = flank.parameter(-depth)
    form = crossing(lambda t: _tangent_radius(flank.at(t), depth) - radius, root, -1e-12) if radius > 1e-9 else root
    return Rack(flank, module, half_thickness, depth, radius, -1e-12 if form is None else form)


def largest_tip_radius(flank: RackFlank, module: float, dedendum: float, thinning: float) -> float:
    """The radius, in modules, of a fully round tool tip."""
    depth, room = dedendum * module, np.pi * module / 4 + thinning / 2

    def excess(t: Floats) -> Floats:
        here = flank.at(t)
        return np.asarray(here.point.real + _tangent_radius(here, depth) * here.normal.real - room)

    root = flank.parameter(-depth)
    if excess(np.array([root]))[0] > 0:
        t = crossing(lambda t: flank.at(t).point.real - room, -1e-12, root) or root
        angle = np.degrees(np.angle(flank.at(np.zeros(1)).normal[0]))
        raise InputError(
            f"gears.pressure_angle_deg = {angle:.6g} gives pointed teeth: the rack's flanks meet "
            f"{-flank.at(np.array([t])).point[0].imag / module:.3f} modules from the datum line, short of "
            f"rack.dedendum = {dedendum:g}. Lower the angle or the dedendum (convex-concave: or raise "
            "gears.path_radius_mm)."
        )
    t = crossing(excess, root, -1e-12) or -1e-12
    return max(float(_tangent_radius(flank.at(np.array([t])), depth)[0]) / module, 0.0)


def _tangent_radius(here: Local, depth: float) -> Floats:
    """The radius of the circle that touches the flank here, and the root line."""
    return np.asarray((depth + here.point.imag) / (1 - here.normal.imag))
