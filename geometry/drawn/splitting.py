"""The best split of noisy data into smooth pieces."""

from collections.abc import Callable, Iterator
from functools import cache
from itertools import pairwise

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial.legendre import legvander

from ..arrays import Floats
from .segment import Segment, left_over, most_terms, price

# In units of χ². Two or three points always fit, as a line or an arc, so nothing checks such a piece.
_PIECE_COST, _LONE_COST, _UNCHECKED_COST = 16.0, 20.0, 60.0


def _overhead(points: int) -> float:
    return _PIECE_COST + (_LONE_COST if points == 1 else _UNCHECKED_COST if points < 4 else 0.0)


def _residuals(x: Floats, y: Floats, length: int, terms: int) -> Floats:
    """For every window of this length, the sum of squares that plain polynomials of 1, 2, … terms leave."""
    xs, ys = sliding_window_view(x, length), sliding_window_view(y, length)
    u = (2 * xs - xs[:, :1] - xs[:, -1:]) / (xs[:, -1:] - xs[:, :1])
    return left_over(legvander(u, terms - 1), ys - ys[:, :1])


def scatter(x: Floats, y: Floats) -> float:
    """The noise that the data itself shows, from short windows; the median passes over corners."""
    if len(x) < 24:
        return 0.0
    return float(np.sqrt(np.median(_residuals(x, y, 8, 6)[:, -1]) / 1.386))  # the median of χ² with two degrees


def _first_cuts(x: Floats, y: Floats, noise: float) -> list[int]:
    """Where each piece begins, and the end: the best for plain polynomials, by dynamic programming."""
    n = len(x)
    cost = np.full((n, n + 1), np.inf)  # by start and length
    cost[:, 1] = _overhead(1)
    for length in range(2, n + 1):
        most = most_terms(length)
        total = _residuals(x, y, length, most) / noise**2 + price(most)
        cost[: n - length + 1, length] = total[:, 1:].min(axis=1) + _overhead(length)
    best, start = np.zeros(n + 1), np.zeros(n + 1, int)
    for stop in range(1, n + 1):
        starts = np.arange(stop)
        options = best[:stop] + cost[starts, stop - starts]
        best[stop], start[stop] = options.min(), options.argmin()
    cuts = [n]
    while cuts[0]:
        cuts.insert(0, int(start[cuts[0]]))
    return cuts


def _variations(cuts: list[int]) -> Iterator[list[int]]:
    """With one cut dropped or moved, or two neighbours made one."""
    for k in range(1, len(cuts) - 1):
        yield cuts[:k] + cuts[k + 1 :]
        for moved in {cuts[k] - 2, cuts[k] - 1, cuts[k] + 1, cuts[k] + 2, cuts[k - 1] + 1, cuts[k + 1] - 1}:
            if cuts[k - 1] < moved < cuts[k + 1]:
                yield [*cuts[:k], moved, *cuts[k + 1 :]]
        if k + 2 < len(cuts) and cuts[k + 1] - cuts[k] < 9:
            yield from ([*cuts[:k], one, *cuts[k + 2 :]] for one in range(cuts[k] + 1, cuts[k + 1]))


def _improved(cuts: list[int], cost: Callable[[list[int]], float]) -> list[int]:
    while (best := min([cuts, *_variations(cuts)], key=cost)) is not cuts:
        cuts = best
    return cuts


def split(x: Floats, y: Floats, noise: float) -> list[Segment]:
    """Pieces of at least two points. A lone point that fits neither neighbour is left out."""

    @cache
    def piece(start: int, stop: int) -> Segment:
        return Segment.fitted(x[start:stop], y[start:stop], noise)

    def cost(cuts: list[int]) -> float:
        return sum(_overhead(b - a) + (piece(a, b).cost if b - a > 1 else 0.0) for a, b in pairwise(cuts))

    return [piece(a, b) for a, b in pairwise(_improved(_first_cuts(x, y, noise), cost)) if b - a > 1]
