"""A smooth curve through rounded points, with their true corners and jumps of curvature.

The points are developed: Y(s) is the integral of the chords' direction along the arc. Its slope is the tangent's
angle, its second derivative the curvature, and its noise is just that of the points. Circles become parabolas.
So the fit is a linear one, of polynomial pieces no more numerous or flexible than the file's precision supports.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.polynomial import Legendre

from ..arrays import Floats, Points, crossing
from ..curve import Curve
from .segments import Segment, scatter, split

_MOST_POINTS = 180
_LEAST_NOISE = 2.5e-7  # modules
_CORNER = 0.03  # radians: a smaller kink, such as the start of a linear relief, is blended
_BLEND = 0.05  # modules to either side of such a kink
_GAUSS, _WEIGHTS = np.polynomial.legendre.leggauss(3)


@dataclass(frozen=True, eq=False)
class Fit:
    curve: Curve
    residuals: Floats  # of the points, along the normal
    noise: float
    curvature_error: Floats  # at each knot of the curve; infinite where the points are too few to judge


class _Joint(NamedTuple):
    s: float
    kink: float  # the jump in angle that is to be blended out


def fit_side(all_points: Points, precision: float, module: float) -> Fit:
    points = _thinned(_filled(all_points, module), precision)
    chords = np.diff(points)
    angles, lengths = np.unwrap(np.angle(chords)), np.abs(chords)
    turns = np.abs(np.diff(angles))
    # An arc is longer than its chord; the lesser turn at its two ends keeps a corner out of that.
    rate = turns / (lengths[1:] + lengths[:-1]) * 2
    lengths = lengths / np.sinc(np.minimum(np.append(rate[0], rate), np.append(rate, rate[-1])) * lengths / (2 * np.pi))
    s, y = np.append(0, np.cumsum(lengths)), np.append(0, np.cumsum(angles * lengths))
    noise = max(precision, scatter(s, y), _LEAST_NOISE * module)
    segments = _with_straights(split(s, y, noise), s, y)
    joints = [
        _Joint(0.0, 0.0),
        *(_joint(a, b) for a, b in zip(segments[:-1], segments[1:], strict=True)),
        _Joint(float(s[-1]), 0.0),
    ]
    pieces, errors, start = [], [], 0j
    for segment, low, high in zip(segments, joints[:-1], joints[1:], strict=True):
        if high.s - low.s > 1e-6 * module:
            knots = np.linspace(low.s, high.s, 20 + int(90 * (high.s - low.s) / module))
            pieces.append(_piece(segment.polynomial.deriv(), knots, low, high, start, module))
            errors.append(segment.curvature_error(knots, noise))
            start = complex(pieces[-1].points[-1])
    curve = _aligned(Curve.join(pieces), s, points)
    return Fit(curve, curve.project(all_points, 0, curve.length)[1], noise, np.concatenate(errors))


def _filled(points: Points, module: float) -> Points:
    """A step much longer than both its neighbours is a straight line, and gets points of its own."""
    steps = np.abs(np.diff(points))
    beside = np.maximum(np.append(0, steps[:-1]), np.append(steps[1:], 0))
    radial = np.abs(np.angle(points[1:] / points[:-1]) * points[1:]) < 0.02 * steps
    counts = np.where((steps > 5 * beside) & (radial | (steps > 0.25 * module)), 6, 1)
    parts = [np.linspace(a, b, n, endpoint=False) for a, b, n in zip(points[:-1], points[1:], counts, strict=True)]
    return np.concatenate([*parts, points[-1:]])


def _thinned(points: Points, precision: float) -> Points:
    """Evenly by count, keeping the sharpest vertices."""
    if len(points) <= _MOST_POINTS:
        return points
    chords = np.diff(points)
    turns = np.abs(np.angle(chords[1:] / chords[:-1]))
    sharp = turns > 0.1 + 20 * precision / np.minimum(np.abs(chords[1:]), np.abs(chords[:-1]))
    even = np.rint(np.linspace(0, len(points) - 1, _MOST_POINTS)).astype(int)
    return points[np.union1d(even, 1 + np.flatnonzero(sharp)[:20])]


def _with_straights(segments: list[Segment], s: Floats, y: Floats) -> list[Segment]:
    """With a straight piece at either end where the split left out a lone point, as on a chamfer."""

    def straight(low: float, high: float) -> list[Segment]:
        ends = np.array([low, high])
        return (
            [Segment(ends, np.interp(ends, s, y), Legendre.fit(ends, np.interp(ends, s, y), 1))] if high > low else []
        )

    return straight(s[0], segments[0].x[0]) + segments + straight(segments[-1].x[-1], s[-1])


def _joint(first: Segment, second: Segment) -> _Joint:
    """Where two pieces meet: where they share a tangent, or else where they cross."""
    low, high = float(first.x[-1]), float(second.x[0])
    wider = (low + first.x[-2]) / 2, (high + second.x[1]) / 2

    def apart(x: Floats) -> Floats:
        return np.asarray(second.polynomial(x) - first.polynomial(x))

    def kink(x: Floats | float) -> Floats:
        return np.asarray(second.polynomial.deriv()(x) - first.polynomial.deriv()(x))

    s = crossing(kink, *wider)
    if s is None:
        s = crossing(apart, *wider)
        s = (low + high) / 2 if s is None else s
    jump = float(kink(s))
    sure = min(first.spare, second.spare) > 1
    return _Joint(s, 0.0 if abs(jump) > (_CORNER if sure else 5 * _CORNER) else jump)


def _piece(angle: Legendre, knots: Floats, low: _Joint, high: _Joint, start: complex, module: float) -> Curve:
    """The curve with this tangent angle, which takes half of the kink at each end."""
    reach = min(_BLEND * module, (high.s - low.s) / 2)

    def turned(s: Floats) -> tuple[Floats, Floats]:
        a, b = np.maximum(1 - (s - low.s) / reach, 0), np.maximum(1 - (high.s - s) / reach, 0)
        return (
            angle(s) - low.kink * a**2 / 2 + high.kink * b**2 / 2,
            angle.deriv()(s) + (low.kink * a + high.kink * b) / reach,
        )

    steps = np.diff(knots)
    inner = turned(knots[:-1, None] + steps[:, None] * (_GAUSS + 1) / 2)[0]
    points = start + np.append(0, np.cumsum(np.exp(1j * inner) @ _WEIGHTS * steps / 2))
    angles, curvatures = turned(knots)
    return Curve(knots - knots[0], points, np.exp(1j * angles), curvatures)


def _aligned(curve: Curve, s: Floats, points: Points) -> Curve:
    """Moved rigidly onto the points; the flank, in the upper two thirds, counts most."""
    weights = np.where((s > s[-1] / 3) & (s < 0.95 * s[-1]), 1.0, 0.01)
    own = curve.at(s).point
    here, there = np.average(own, weights=weights), np.average(points, weights=weights)
    angle = float(np.angle((weights * (points - there) * (own - here).conj()).sum()))
    return curve.turned(angle, complex(there - here * np.exp(1j * angle)))
