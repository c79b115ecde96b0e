"""Novikov teeth with two lines of action: the rack, the generated tooth and its thickness.

After Matyushenko, Fedchenko and Shelikhova (2014).
"""

from dataclasses import dataclass
from math import acos, cos, pi, tan
from typing import NamedTuple

import numpy as np

from .arrays import Floats, crossing, dot
from .curve import Curve, Local
from .errors import InputError
from .generation import Blank, roll
from .tooth import GEARS, Tooth, polar_angle


@dataclass(frozen=True)
class NovikovRack:
    """In the normal section and in modules: a convex head arc and a concave foot arc."""

    pressure_angle: float  # at the nominal contact points
    head_radius: float
    head_centre: complex
    foot_radius: float
    foot_centre: complex
    addendum: float
    dedendum: float

    def _arc(self, head: bool, angles: Floats) -> Local:
        normal = np.exp(1j * angles)
        centre, radius = (self.head_centre, self.head_radius) if head else (self.foot_centre, -self.foot_radius)
        return Local(centre + radius * normal, 1j * normal, np.full(len(angles), 1 / radius))

    def contact_point(self, head: bool) -> Local:
        return self._arc(head, np.array([self.pressure_angle]))

    def pieces(self, top: float) -> list[Local]:
        """From the root to the height `top`: a fully round fillet, the foot, their common tangent, the head."""
        between = self.foot_centre - self.head_centre
        apart = (self.head_radius + self.foot_radius) / abs(between)
        joint = float(np.angle(between)) + acos(min(apart, 1.0))
        depth = self.dedendum + self.foot_centre.imag
        offset = self.foot_centre.real - pi / 2
        fillet = crossing(lambda r: np.hypot(offset, depth - r) + r - self.foot_radius, 0, self.foot_radius)
        if apart > 1 + 1e-4 or not 0 < joint < self.pressure_angle or fillet is None or offset <= 0:
            raise InputError(
                f"novikov.head_radius = {self.head_radius:g} and novikov.foot_radius = {self.foot_radius:g} make no "
                f"rack: their sum must stay under {abs(between):.5f} modules, the distance between their centres, and "
                f"the foot must reach the root, {self.dedendum:g} modules deep. Check the radii and the offsets."
            )
        centre = complex(pi / 2, fillet - self.dedendum)
        meet = float(np.angle(self.foot_centre - centre))
        normal = np.exp(1j * np.linspace(pi / 2, meet, 60))
        foot = self._arc(False, np.linspace(meet, joint, 80))
        head = self._arc(
            True, np.linspace(joint, np.arcsin(min((top - self.head_centre.imag) / self.head_radius, 1)), 80)
        )
        line = Local(np.linspace(foot.point[-1], head.point[0], 12), np.full(12, head.tangent[0]), np.zeros(12))
        return [Local(centre - fillet * normal, 1j * normal, np.full(60, -1 / fillet)), foot, line, head]

    def outline(self) -> Curve:
        """Half a tooth of the rack."""
        side = Curve.join([Curve.through(*piece) for piece in self.pieces(self.addendum)])
        corner = complex(side.points[-1])
        return Curve.join([side, Curve.line(corner, 1j * corner.imag)])


class Thickness(NamedTuple):
    chord: float  # the true distance between the two points
    papers: float  # the same without its axial part


@dataclass(frozen=True, eq=False)
class NovikovGear:
    tooth: Tooth  # in the transverse section
    radius: float
    points: tuple[complex, complex]  # of nominal contact on the head and on the foot

    def thickness(self, head: bool, helix_angle: float) -> Thickness:
        """Between the two flanks' contact points, slid along their helices into the working flank's normal plane."""
        point = self.points[0 if head else 1]
        radius, angles = abs(point), float(polar_angle(point, 1)) * np.array([1.0, -1.0])
        start, slope = pi / (2 * self.tooth.teeth), tan(helix_angle)
        gain = radius / self.radius * slope**2
        turns = np.zeros(2)
        for _ in range(8):  # Newton's method: the paper's simple iteration diverges beyond 45°
            lag = start - angles - turns
            turns += (gain * np.sin(lag) - turns) / (1 + gain * np.cos(lag))
        across = abs(complex(np.diff(radius * np.exp(1j * (angles + turns)))[0]))
        along = float(np.diff(radius * slope * np.sin(start - angles - turns))[0])
        return Thickness(float(np.hypot(across, along)), across)


def novikov_gear(rack: NovikovRack, module: float, teeth: int, helix_angle: float, gear: int) -> NovikovGear:
    """Generate one gear from the rack."""
    stretch = 1 / cos(helix_angle)
    radius = module * teeth * stretch / 2
    blank = Blank(gear, teeth, radius, radius + rack.addendum * module, 0.0, stretch)

    def cut(piece: Local) -> Local:
        return roll(Local(piece.point * module, piece.tangent, piece.curvature / module), blank)

    pieces = [cut(piece) for piece in rack.pieces(rack.addendum)]
    side = Curve.join([Curve.through(*piece) for piece in pieces])
    tip = crossing(lambda s: np.abs(side.at(s).point) - blank.tip_radius, 0, side.length) or side.length
    if any((dot(np.diff(p.point), p.tangent[1:]) < -1e-9).any() for p in pieces) or side.at(tip).point.real <= 0:
        raise InputError(
            f"gears.teeth: this rack undercuts or points the {GEARS[gear]}'s {teeth} teeth; the whole profile must "
            "survive. Use more teeth."
        )
    head, foot = (complex(cut(rack.contact_point(part)).point[0]) for part in (True, False))
    return NovikovGear(
        Tooth.capped(side.part(0, tip), teeth, Curve.through(*pieces[0]).length, tip), radius, (head, foot)
    )
