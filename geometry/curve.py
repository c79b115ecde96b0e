"""A plane curve with point, normal and curvature everywhere: all that later stages know of a flank."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from .arrays import Floats, Points, running_integral

CORNER_ANGLE = 1e-3  # a larger jump of the tangent is a corner
_EPSILON = 1e-9  # mm: pieces shorter than this are dropped


class Local(NamedTuple):
    """A curve at some places. The material lies to the left of the tangent."""

    point: Points
    tangent: Points
    curvature: Floats  # convex positive

    @property
    def normal(self) -> Points:
        """The outward unit normal."""
        return -1j * self.tangent


@dataclass(frozen=True, eq=False)
class Curve:
    """Exact knots, joined by cubic Hermite arcs in the arc length `s`.

    A knot stands twice where the tangent or the curvature jumps; `at` then gives the later side. With the 200
    knots of a generated flank, points between them are exact to about 1e-10 modules.
    """

    s: Floats
    points: Points
    tangents: Points
    curvatures: Floats

    @classmethod
    def through(cls, points: Points, tangents: Points, curvatures: Floats) -> "Curve":
        """The curve through these knots."""
        turn = np.angle(tangents[1:] * tangents[:-1].conj())
        lengths = np.abs(np.diff(points)) / np.sinc(turn / (2 * np.pi))
        return cls(np.concatenate([[0.0], np.cumsum(lengths)]), points, tangents, curvatures)

    @classmethod
    def line(cls, start: complex, stop: complex) -> "Curve":
        """A straight line."""
        tangent = (stop - start) / abs(stop - start) if stop != start else 1 + 0j
        return cls.through(np.array([start, stop], complex), np.full(2, tangent), np.zeros(2))

    @classmethod
    def arc(cls, centre: complex, start: complex, sweep: float) -> "Curve":
        """A circular arc from `start`, anticlockwise (convex) for a positive sweep."""
        spokes = (start - centre) * np.exp(1j * np.linspace(0, sweep, 3 + int(abs(sweep) / 0.02)))
        curvature = np.copysign(1 / abs(start - centre), sweep)
        return cls.through(centre + spokes, 1j * spokes * curvature, np.full(len(spokes), curvature))

    @classmethod
    def join(cls, pieces: Sequence["Curve"]) -> "Curve":
        """The pieces one after another."""
        kept = [piece for piece in pieces if piece.length > _EPSILON]
        starts = np.cumsum([0.0] + [piece.length for piece in kept[:-1]])
        return cls(
            np.concatenate([piece.s + start for piece, start in zip(kept, starts, strict=True)]),
            np.concatenate([piece.points for piece in kept]),
            np.concatenate([piece.tangents for piece in kept]),
            np.concatenate([piece.curvatures for piece in kept]),
        )

    @property
    def length(self) -> float:
        return float(self.s[-1])

    @property
    def knots(self) -> Local:
        return Local(self.points, self.tangents, self.curvatures)

    @cached_property
    def breaks(self) -> Floats:
        """Where one piece ends and the next begins."""
        return np.asarray(self.s[np.flatnonzero(np.diff(self.s) == 0)])

    @cached_property
    def corners(self) -> Floats:
        """Where the tangent jumps."""
        i = np.flatnonzero(np.diff(self.s) == 0)
        return np.asarray(self.s[i[np.abs(self.tangents[i + 1] - self.tangents[i]) > CORNER_ANGLE]])

    def at(self, s: Floats | float, before: bool = False) -> Local:
        """The curve at these arc lengths, held to its ends; `before` takes the earlier side of a break."""
        x = np.minimum(np.maximum(s, 0.0), self.s[-1])
        i = self.s[1:-1].searchsorted(x, "left" if before else "right")
        j = i + 1
        s0, p0, t0, k0 = self.s[i], self.points[i], self.tangents[i], self.curvatures[i]
        h, along = self.s[j] - s0, x - s0
        u = along / h
        v = u + 0j  # one cast here spares one in each product
        chord = (self.points[j] - p0) / h - t0
        c3 = self.tangents[j] - t0 - chord - chord
        bend = v * c3
        c2 = chord - c3 + bend
        slope = t0 + v * (c2 + c2 + bend)
        return Local(p0 + along * (t0 + v * c2), slope / np.abs(slope), k0 + u * (self.curvatures[j] - k0))

    def project(self, points: Points, low: float, high: float) -> tuple[Floats, Floats, Local]:
        """The nearest places between `low` and `high`: arc lengths, distances (outside positive), the curve there."""
        first, last = self.s.searchsorted([low, high])
        stride = max(1, (last - first) // 48)
        # The nearest of some knots to start from: |p − k|² less |p|², as one product.
        knots = self.points[first : max(last, first + 1) : stride] - self.points[first]
        near = points - self.points[first]
        squares = np.asarray(near, complex)[..., None].view(float) @ np.array([-2 * knots.real, -2 * knots.imag])
        squares += knots.real**2 + knots.imag**2
        i = first + stride * squares.argmin(axis=-1)
        s, here = self.s[i], Local(self.points[i], self.tangents[i], self.curvatures[i])
        tolerance, low, high = 1e-6 * (high - low), low + _EPSILON, high - _EPSILON
        for attempt in range(7):
            offset = (points - here.point) * here.tangent.conj()
            # Newton's step on the osculating circle; the floor guards points near a centre of curvature.
            step = offset.real / np.maximum(1 - here.curvature * offset.imag, 0.3)
            s, before = np.minimum(np.maximum(s + step, low), high), s
            if attempt and np.abs(s - before).max() < tolerance:
                break
            here = self.at(s)
        return s, -offset.imag, here

    def part(self, low: float, high: float) -> "Curve":
        """The stretch between two arc lengths."""
        # A break within rounding of an end belongs to the part that is cut away.
        low, high = (self._snapped(end) for end in (low, high))
        inner = (self.s > low + _EPSILON) & (self.s < high - _EPSILON)
        ends = zip(self.at(low), self.knots, self.at(high, before=True), strict=True)
        points, tangents, curvatures = (np.concatenate([[a], knots[inner], [b]]) for a, knots, b in ends)
        return Curve(np.concatenate([[low], self.s[inner], [high]]) - low, points, tangents, curvatures)

    def _snapped(self, s: float) -> float:
        nearest = float(self.s[np.abs(self.s - s).argmin()])
        return nearest if abs(nearest - s) < 1e-7 else s

    def turned(self, angle: float, shift: complex = 0) -> "Curve":
        """Turned anticlockwise about the origin, then shifted."""
        turn = np.exp(1j * angle)
        return Curve(self.s, self.points * turn + shift, self.tangents * turn, self.curvatures)

    def mirrored(self) -> "Curve":
        """Mirrored in the y axis and reversed, so that the material stays on the left."""
        return Curve(
            self.length - self.s[::-1], -self.points[::-1].conj(), self.tangents[::-1].conj(), self.curvatures[::-1]
        )

    def polyline(self, tolerance: float) -> Points:
        """Points whose chords stay within `tolerance` of the curve, breaks included."""
        count = running_integral(np.sqrt((np.abs(self.curvatures) + 1e-9) / (8 * tolerance)), self.s)
        ends = np.interp(np.concatenate([[0.0], self.breaks, [self.length]]), self.s, count)
        marks = [np.linspace(a, b, int(b - a) + 2)[1:] for a, b in pairwise(ends)]
        return self.at(np.interp(np.concatenate([[0.0], *marks]), count, self.s)).point
