"""What is taken off a sharp tip: relief and rounding."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from .arrays import Floats, cross, crossing
from .curve import Curve
from .errors import InputError
from .tooth import GEARS, Tooth, polar_angle

# Linear relief would begin with a kink, under which the pressure has no finite value. A parabola blends it
# into the flank over this part of its length, to either side.
BLEND = 0.1


@dataclass(frozen=True)
class Relief:
    amount: float  # mm, at the end of the active flank
    length: float  # mm of roll, along the path of contact
    parabolic: bool

    def depth(self, roll: Floats) -> Floats:
        """What is taken off at this roll length, counted from the end of the active flank and negative below it."""
        u = 1 + roll / self.length
        if self.parabolic:
            return np.asarray(self.amount * np.maximum(u, 0) ** 2)
        return self.amount * np.where(u > BLEND, u, np.maximum(u + BLEND, 0) ** 2 / (4 * BLEND))


def relieve(tooth: Tooth, relief: Relief, s: Floats, roll: Floats) -> Tooth:
    """The sharp tooth with its flank moved inward; `roll` is the roll length at the flank's arc lengths `s`."""
    from scipy.interpolate import PchipInterpolator

    rising = np.concatenate([[True], (np.diff(s) > 1e-9) & (np.diff(roll) > 1e-9)])
    roll_at = PchipInterpolator(s[rising], roll[rising])
    starts = [-1.0] if relief.parabolic else [-1 - BLEND, -1 + BLEND]
    marks = np.interp(np.array(starts) * relief.length, roll[rising], s[rising])
    inner = tooth.outline.breaks[(tooth.outline.breaks > marks[0]) & (tooth.outline.breaks < tooth.crest - 1e-6)]
    marks = np.unique(np.concatenate([marks, inner, [tooth.crest]]))
    pieces = [tooth.outline.part(0, marks[0])]
    for low, high in pairwise(marks):
        piece = tooth.outline.part(low, high)
        x = np.linspace(0, piece.length, 80)
        here = piece.at(x)
        depth = np.polynomial.Chebyshev.fit(x, relief.depth(roll_at(low + x)), 9)
        d0, d1, d2 = depth(x), depth.deriv()(x), depth.deriv(2)(x)
        velocity = 1 - here.curvature * d0 + 1j * d1
        speed = np.abs(velocity)
        turning = here.curvature + cross(velocity, -here.curvature * d1 + 1j * d2) / speed**2
        pieces.append(Curve.through(here.point - d0 * here.normal, here.tangent * velocity / speed, turning / speed))
    side = Curve.join(pieces)
    if side.points[-1].real <= 0:
        raise InputError(
            f"gears.tip_relief_um = {relief.amount * 1e3:g} leaves the tip pointed; it must stay under "
            f"{500 * tooth.tip_thickness:.0f} µm. Lower it."
        )
    return Tooth.capped(side, tooth.teeth, tooth.form, side.length)


def round_tip(tooth: Tooth, radius: float, tip_radius: float, gear: int) -> Tooth:
    """The sharp tooth with its active flank ending `radius` below the tip circle.

    One arc that left the flank there would never reach the tip circle. So the corner is two arcs of that
    radius with a chamfer between them; contact only ever reaches the first.
    """
    too_large = InputError(
        f"gears.tip_rounding_mm = {radius:g} does not fit on the {GEARS[gear]}'s tip, which is "
        f"{tooth.tip_thickness:.3f} mm thick; about half of that is the limit. Lower the rounding."
    )
    end = crossing(
        lambda s: tooth.sign * np.abs(tooth.outline.at(s).point) - (tip_radius - radius), tooth.crest, tooth.form
    )
    if end is None:
        raise too_large
    here = tooth.outline.at(end)
    point, tangent = complex(here.point), complex(here.tangent)
    turn = float(np.angle(1j * tooth.sign * point / tangent)) / 4
    first = Curve.arc(point + 1j * radius * tangent, point, turn)
    start, direction = complex(first.points[-1]), complex(first.tangents[-1])
    centre = start + 1j * radius * direction
    run = crossing(lambda t: tooth.sign * np.abs(centre + t * direction) - (tip_radius - radius), 0, 10 * radius)
    if run is None:
        raise too_large
    centre += run * direction
    if polar_angle(centre, tooth.sign) * tip_radius <= 0:
        raise too_large
    corner = start + run * direction
    second = Curve.arc(centre, corner, float(np.angle(tooth.sign * centre / (corner - centre))))
    side = Curve.join([tooth.outline.part(0, end), first, Curve.line(start, corner), second])
    return Tooth.capped(side, tooth.teeth, tooth.form, end)
