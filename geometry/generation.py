"""Teeth as the envelope of a rolling rack, with true fillets and undercut."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from .arrays import Floats, Points, crossing
from .curve import Curve, Local
from .errors import InputError
from .rack import Rack
from .tooth import GEARS, Tooth, polar_angle


@dataclass(frozen=True)
class Blank:
    """A gear before cutting. Radii and the tooth count are negative for a ring."""

    gear: int  # 0: pinion, 1: wheel
    teeth: float
    radius: float  # of the reference circle, on which the rack rolls
    tip_radius: float
    shift: float  # mm
    stretch: float = 1.0  # 1 / cos β: the transverse section of a helical rack is wider


def roll(rack: Local, blank: Blank) -> Local:
    """What these points of a rack cut. Each cuts when its normal passes through the pitch point."""
    tangent = rack.tangent.real * blank.stretch + 1j * rack.tangent.imag
    k = rack.curvature * blank.stretch / np.abs(tangent) ** 3
    normal = -1j * tangent / np.abs(tangent)
    distance = (rack.point.imag + blank.shift) / normal.imag
    turn = np.exp(-1j * (rack.point.real * blank.stretch - distance * normal.real) / blank.radius)
    lever = blank.radius * normal.imag
    free = 1 - k * distance
    with np.errstate(divide="ignore"):
        curvature = (free + k * lever) / (lever + distance * free)  # Euler–Savary
    return Local((1j * blank.radius + distance * normal) * turn, 1j * normal * turn, np.clip(curvature, -1e6, 1e6))


def _cusp(rack: Rack, blank: Blank, start: float, stop: float) -> float | None:
    """The rack's parameter at which the generated flank turns back on itself."""

    def regularity(t: Floats) -> Floats:
        here = rack.flank_knots(t)
        sine = here.normal.imag * blank.stretch / np.hypot(here.normal.real, here.normal.imag * blank.stretch)
        distance = (here.point.imag + blank.shift) / sine
        return np.asarray(blank.radius * sine + distance * (1 - here.curvature * distance))

    return crossing(regularity, start, stop)


def _flank(rack: Rack, blank: Blank, low: float, high: float) -> Curve:
    pieces = rack.flank.pieces(low, high)
    return Curve.join([Curve.through(*roll(rack.flank_knots(t), blank)) for t in pieces])


@lru_cache(maxsize=8)  # a study's rows often share one of their gears
def generate(rack: Rack, blank: Blank) -> Tooth:
    """The tooth, with a sharp tip, that the rack cuts from the blank."""
    if blank.teeth < 0:
        return _ring_tooth(rack, blank)
    root_radius = blank.radius + blank.shift - rack.dedendum
    if root_radius < 0.25 * rack.module:
        raise InputError(
            f"gears.teeth: the {GEARS[blank.gear]}'s {blank.teeth:.4g} teeth leave a root radius of {root_radius:.3g} "
            "mm; it must be at least a quarter of the module. Use more teeth or a larger gears.profile_shift."
        )
    top = rack.flank.parameter(blank.tip_radius - blank.radius - blank.shift + 1e-3 * rack.module)
    if top <= rack.form:
        raise _no_flank(blank)
    fillet = Curve.through(*roll(rack.fillet_knots(), blank))
    cusp = _cusp(rack, blank, top, rack.form)
    flank = _flank(rack, blank, rack.form if cusp is None else cusp + 1e-4 * (top - cusp), top)
    if cusp is not None:
        fillet, flank = _trim(fillet, flank, blank)
    if fillet.points.real.min() <= 0:
        raise _no_flank(blank)
    return _assemble(fillet, flank, blank)


def _trim(fillet: Curve, flank: Curve, blank: Blank) -> tuple[Curve, Curve]:
    """Cut an undercutting fillet and its flank where they cross."""
    foot = abs(flank.points[0])
    level = crossing(lambda s: np.abs(fillet.at(s).point) - foot, 0, fillet.length) or fillet.length
    cut = crossing(lambda s: flank.project(fillet.at(s).point, 0, flank.length)[1], level, fillet.length)
    if cut is None:  # an undercut so slight that its loop is lost in rounding, or one that takes the whole flank
        if abs(flank.project(fillet.at(np.array([level])).point, 0, flank.length)[1][0]) > 1e-5 * flank.length:
            raise _no_flank(blank)
        cut = level
    start = float(flank.project(fillet.at(np.array([cut])).point, 0, flank.length)[0][0])
    if start > 0.99 * flank.length:
        raise _no_flank(blank)
    return fillet.part(0, cut), flank.part(start, flank.length)


def _assemble(fillet: Curve, flank: Curve, blank: Blank) -> Tooth:
    sign = float(np.sign(blank.teeth))
    if sign * abs(flank.points[0]) >= blank.tip_radius:
        raise _no_flank(blank)
    tip = crossing(lambda s: sign * np.abs(flank.at(s).point) - blank.tip_radius, 0, flank.length)
    if tip is None or flank.at(tip).point.real <= 1e-4 * tip:
        apex = crossing(lambda s: flank.at(s).point.real, 0, flank.length) or flank.length
        raise InputError(
            f"The {GEARS[blank.gear]}'s teeth are pointed: their flanks meet at a diameter of "
            f"{2 * abs(flank.at(apex).point):.3f} mm, short of gears.tip_diameter_mm = "
            f"{2 * abs(blank.tip_radius):.3f}. Lower gears.pressure_angle_deg, gears.profile_shift or rack.addendum, "
            "or give a shorter tip."
        )
    foot = complex(fillet.points[0])
    sweep = np.pi / blank.teeth - float(polar_angle(foot, sign))
    root = Curve.arc(0, foot * np.exp(-1j * sweep), sweep)
    pieces = [root, fillet] if root.length > 1e-7 * flank.length else [fillet]
    side = Curve.join([*pieces, flank.part(0, tip)])
    return Tooth.capped(side, blank.teeth, side.length - tip, side.length)


def _no_flank(blank: Blank) -> InputError:
    return InputError(
        f"gears.teeth: with {abs(blank.teeth):.4g} teeth and a tip diameter of {2 * abs(blank.tip_radius):.3f} mm, the "
        f"fillet leaves the {GEARS[blank.gear]} no flank; it must end below the tip. Use more teeth, a larger "
        "gears.profile_shift or a larger gears.tip_diameter_mm."
    )


def _ring_tooth(rack: Rack, blank: Blank) -> Tooth:
    """No rack can cut a ring, so its fillet is a circle: the tool's tip radius, or the largest that fits."""
    reach = blank.tip_radius - blank.radius
    top = rack.flank.parameter(max(reach, 2 * reach) - blank.shift + 0.05 * rack.module)
    low = rack.flank.parameter(-rack.dedendum)
    cusp = _cusp(rack, blank, low, top)
    flank = _flank(rack, blank, low, top if cusp is None else cusp - 1e-3 * (cusp - low))
    if -abs(flank.points[-1]) < blank.tip_radius:
        raise InputError(
            f"gears.tip_diameter_mm: the ring's tip diameter, {-2 * blank.tip_radius:.3f} mm, lies inside its base "
            f"circle, {2 * abs(flank.points[-1]):.3f} mm, where no involute exists. Give a larger tip diameter, a "
            "smaller rack.addendum or more teeth."
        )
    root = rack.dedendum - blank.shift - blank.radius

    def circle(s: Floats | float) -> tuple[Points, Floats]:
        here = flank.at(s)
        radius = (root**2 - np.abs(here.point) ** 2) / (2 * (root + (here.point * here.normal.conj()).real))
        return here.point + radius * here.normal, radius

    wanted = max(rack.tip_radius, 0.02 * rack.module)
    usual = crossing(lambda s: circle(s)[1] - wanted, 0, flank.length) or flank.length
    full = crossing(lambda s: polar_angle(circle(s)[0], -1) - np.pi / blank.teeth, 0, usual)
    start = usual if full is None else full
    centre, radius = circle(start)
    if radius < 0.01 * rack.module or polar_angle(centre, -1) < np.pi / blank.teeth - 1e-9:
        raise InputError(
            f"rack.dedendum = {rack.dedendum / rack.module:g}: the ring's flanks meet before its root circle; the gaps "
            "must stay open. Lower the dedendum or gears.pressure_angle_deg."
        )
    foot = complex(centre * root / abs(centre))
    sweep = float(np.angle((flank.at(start).point - centre) / (foot - centre)))
    return _assemble(Curve.arc(complex(centre), foot, sweep), flank.part(start, flank.length), blank)
