"""From a drawn outline (half a tooth, some teeth or a whole gear) to the points of one side of one tooth."""

from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from ..arrays import Floats, Indices, Points, cross
from ..errors import InputError

_UNEVEN = 0.01  # modules by which teeth or their two flanks may differ


@dataclass(frozen=True, eq=False)
class Drawing:
    """Points in order along an outline, in mm."""

    points: Points
    precision: float  # the standard deviation that rounding gives a coordinate
    source: str  # for errors
    joined: bool = False  # whether the file itself says that neighbours are connected

    def fault(self, text: str) -> InputError:
        return InputError(f"{self.source}: {text}")


@dataclass(frozen=True, eq=False)
class Trace:
    """One side from root to tip, about the gear's centre, mirrored if need be so that it is a right flank."""

    points: Points
    axes: list[float]  # directions that the tooth's axis may have, the likeliest first
    certain: bool  # whether the drawing shows the axis beyond doubt
    mirrored: bool
    centre: complex

    def drawn(self, point: complex) -> str:
        """A point of the trace, in the file's coordinates."""
        return place((point.conjugate() if self.mirrored else point) + self.centre)


def place(point: complex) -> str:
    return f"({point.real:.4f}, {point.imag:.4f}) mm"


def trace(drawing: Drawing, teeth: int, module: float) -> Trace:
    """`teeth` is negative for a ring; `module` need only be roughly right."""
    points = drawing.points
    points = points[np.append(True, np.abs(np.diff(points)) > max(1e-7 * module, 4 * drawing.precision))]
    if len(points) < 8:
        raise drawing.fault(f"it has {len(points)} distinct points; one side of a tooth needs at least 8. Export more.")
    centre = _centroid(points)
    turning = np.abs(np.angle(np.diff(points)[1:] / np.diff(points)[:-1])).sum()
    whole = (
        turning > 20
        and abs(np.ptp(np.unwrap(np.angle(points - centre)))) > 5.6
        and (np.abs(points - centre).min() > 0.3 * np.abs(points - centre).max())
    )
    if whole:
        points = points[:-1] if abs(points[-1] - points[0]) < 1e-3 * module else points
        points = np.append(points, points[0])
    else:
        centre = 0j
        if abs(points[-1] - points[0]) < 1e-3 * module:  # one tooth, closed across its root
            points = np.roll(points[:-1], -1 - int(np.abs(np.diff(points)).argmax()))
    _check_crossings(drawing, points)
    sign = float(np.sign(teeth))
    level = sign * np.abs(points - centre)
    _check_size(drawing, level, teeth, module, whole)
    _check_gaps(drawing, points, centre, module, whole)
    if whole:
        start = int(level.argmin())
        points = np.append(np.roll(points[:-1], -start), points[start])
        level = sign * np.abs(points - centre)
    points = points - centre
    sides = _sides(level)
    angle = np.unwrap(np.angle(points))
    pitch = 2 * np.pi / abs(teeth)
    heights = level.min() + np.ptp(level) * np.array([0.3, 0.5, 0.7, 0.85])
    crossings = np.array([np.interp(heights, np.maximum.accumulate(level[side]), angle[side]) for side in sides])
    tolerance = (_UNEVEN * module + 6 * drawing.precision) / abs(level.mean())
    _check_count(drawing, crossings, np.ptp(angle), teeth, whole, tolerance)
    side = sides[0]
    direction = np.sign(angle[side[-1]] - angle[side[0]])
    flat = 5 * drawing.precision + 1e-6 * module
    on_root, on_tip = level[side] <= level[side].min() + flat, level[side] >= level[side].max() - flat
    kept = side[np.flatnonzero(on_root)[-1] : np.flatnonzero(on_tip)[0] + 1]
    if len(sides) > 1:
        middles = (crossings[0] + crossings[1]) / 2
        chords = np.abs(np.diff(points[kept])).max() ** 2 / module / abs(level.mean())
        if np.ptp(middles) > tolerance + chords / 4:
            raise drawing.fault(
                f"the tooth at {place(points[side[-1]] + centre)} is not symmetric: its flanks differ by "
                f"{2 * np.ptp(middles) * abs(level.mean()):.3f} mm, and the limit is {2 * _UNEVEN * module:.3f} mm. "
                "Check that the gear's centre is the origin, or give the working half alone."
            )
        axes, certain = [float(middles.mean()) + (0.0 if side[0] < side[-1] else direction * pitch / 2)], True
    else:
        foot, corner, end = angle[side[0]], angle[kept[-1]], angle[side[-1]]
        certain = bool(abs(abs(end - foot) - pitch / 2) < tolerance)
        upright = np.round(end / (np.pi / 2)) * np.pi / 2
        axes = (
            [end]
            if certain
            else [*([end] if end != corner else []), upright, foot + direction * pitch / 2, (corner + end) / 2]
        )
    mirrored = bool(sign * direction < 0)
    return Trace(
        points[kept].conj() if mirrored else points[kept],
        [float(-a if mirrored else a) for a in axes],
        certain,
        mirrored,
        centre,
    )


def _centroid(points: Points) -> complex:
    local = points - points.mean()
    following = np.roll(local, -1)
    areas = cross(local, following)
    if abs(areas.sum()) < 1e-12:
        return complex(points.mean())
    return complex(points.mean() + ((local + following) * areas).sum() / (3 * areas.sum()))


def _sides(level: Floats) -> list[Indices]:
    """The indices of each run between root and tip, from its root end; the first and last take the outline's ends."""
    low, high = level.min() + 0.15 * np.ptp(level), level.max() - 0.1 * np.ptp(level)
    zone = np.where(level < low, -1, np.where(level > high, 1, 0))
    marked = np.flatnonzero(zone)
    groups = np.split(marked, np.flatnonzero(np.diff(zone[marked])) + 1)
    turns = [int(group[(zone[group[0]] * level[group]).argmax()]) for group in groups]
    if len(groups) == 2:
        turns = [0, len(level) - 1]
    return [np.arange(a, b + 1)[:: 1 if level[a] < level[b] else -1] for a, b in pairwise(turns)]


def _check_size(drawing: Drawing, level: Floats, teeth: int, module: float, whole: bool) -> None:
    expected = module * teeth / 2
    if level.min() - 2 * module < expected < level.max() + 2 * module and 0.5 < np.ptp(level) / module < 5:
        return
    low, high = sorted(2 * np.abs([level.min(), level.max()]))
    origin = "" if whole else ", and that the gear's centre is the origin"
    raise drawing.fault(
        f"it lies between diameters of {low:.4g} and {high:.4g} mm, but gears.teeth = {abs(teeth)} and "
        f"gears.centre_distance_mm put its pitch circle at {2 * abs(expected):.4g} mm; it does not mesh there. Check "
        f"both keys, the order of the two files and their unit (gears.outline_unit){origin}."
    )


def _check_count(drawing: Drawing, crossings: Floats, span: float, teeth: int, whole: bool, tolerance: float) -> None:
    pitch = 2 * np.pi / abs(teeth)
    steps = np.abs(crossings[2:, 1] - crossings[:-2, 1])
    remedy = f"gears.teeth gives {abs(teeth)}. Correct the count or the drawing."
    if whole and len(crossings) != 2 * abs(teeth):
        raise drawing.fault(f"it has {len(crossings) / 2:g} teeth, but {remedy}")
    if steps.size and np.abs(steps - pitch).max() > tolerance:
        i = int(np.abs(steps - pitch).argmax())
        raise drawing.fault(
            f"the teeth near {np.degrees(crossings[i, 1]) % 360:.1f}° are {np.degrees(steps[i]):.3f}° apart, as on a "
            f"gear of {2 * np.pi / steps[i]:.1f} teeth, but {remedy}"
        )
    if (len(crossings) == 2 and span > 1.5 * pitch + tolerance) or (len(crossings) == 1 and span > pitch + tolerance):
        raise drawing.fault(
            f"its {'tooth' if len(crossings) == 2 else 'half tooth'} spans {np.degrees(span):.3f}°, as on a gear of "
            f"{np.pi * len(crossings) / span:.1f} teeth, but {remedy}"
        )


def _check_gaps(drawing: Drawing, points: Points, centre: complex, module: float, whole: bool) -> None:
    """A long step is a gap, unless it runs along the tip or root circle, or straight towards the centre."""
    steps = np.abs(np.diff(points))
    polar = np.log((points[1:] - centre) / (points[:-1] - centre)) * np.abs(points[1:] - centre)
    beside = np.maximum(np.roll(steps, 1), np.roll(steps, -1))
    plain = (np.minimum(np.abs(polar.real), np.abs(polar.imag)) < 0.02 * steps) & (steps < 1.6 * module)
    gaps = (steps > np.maximum(5 * beside, 0.25 * module)) & ~plain
    if drawing.joined:
        gaps[:] = False
        gaps[-1] = whole and abs(drawing.points[-1] - drawing.points[0]) > 0.01 * module
    if gaps.any():
        i = int(gaps.argmax())
        raise gap_error(
            drawing.source, complex(points[i]), complex(points[i + 1]), (0.01 if drawing.joined else 0.25) * module
        )


def gap_error(source: str, first: complex, second: complex, limit: float) -> InputError:
    return InputError(
        f"{source}: there is a gap of {abs(second - first):.3f} mm between {place(first)} and {place(second)}; up to "
        f"{limit:.3f} mm can be closed. Complete the outline there."
    )


def _check_crossings(drawing: Drawing, points: Points) -> None:
    """Each segment against those that lie near it in x; loops as small as the rounding are noise."""
    tails, steps = points[:-1], np.diff(points)
    left = np.minimum(tails.real, points[1:].real)
    order = left.argsort()
    reach = left[order].searchsorted((left + np.abs(steps.real))[order], "right") - np.arange(len(order))
    for offset in range(1, min(int(reach.max()), 3000)):
        rank = np.flatnonzero(reach > offset)
        i, j = order[rank], order[rank + offset]
        first, second = steps[i], steps[j]
        between = tails[j] - tails[i]
        margin = 1e-9 * np.abs(first) * np.abs(second)
        hit = (
            (cross(first, between) * cross(first, between + second) < -(margin**2))
            & (cross(second, between) * cross(second, between - first) < -(margin**2))
            & (np.abs(i - j) > 1)
            & (np.abs(i - j) < len(steps) - 1)
            & (np.maximum(np.abs(first), np.abs(second)) > 20 * drawing.precision)
        )
        if hit.any():
            k = int(hit.argmax())
            where = tails[i[k]] + first[k] * cross(between[k], second[k]) / cross(first[k], second[k])
            raise drawing.fault(
                f"the outline crosses itself at {place(complex(where))}; it must not. Trim the loop, or put the points "
                "in their order along the outline."
            )
