"""The best split of noisy data into polynomial pieces, by dynamic programming."""

from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.polynomial import Legendre
from numpy.polynomial.legendre import legder, legvander

from ..arrays import Floats

_MOST_TERMS = 9
_TERM_COST, _PIECE_COST = 6.0, 22.0  # in units of χ²: a term or a piece must explain more than noise does


@dataclass(frozen=True, eq=False)
class Segment:
    x: Floats
    y: Floats
    polynomial: Legendre

    @property
    def spare(self) -> int:
        """How many more points it has than terms."""
        return len(self.x) - len(self.polynomial.coef)

    def curvature_error(self, x: Floats, noise: float) -> Floats:
        """Twice the standard error of the second derivative, for a fit with one more term than was needed."""
        if self.spare < 1:
            return np.full(len(x), np.inf)
        terms, (offset, scale) = len(self.polynomial.coef) + 1, self.polynomial.mapparms()
        triangle = np.linalg.qr(legvander(offset + scale * self.x, terms - 1), mode="r")
        bends = legvander(offset + scale * x, terms - 3) @ legder(np.eye(terms), 2) * scale**2
        return np.asarray(2 * noise * np.linalg.norm(np.linalg.solve(triangle.T, bends.T), axis=0))


def _residuals(x: Floats, y: Floats, length: int, terms: int) -> Floats:
    """For every window of this length, the sum of squares that 1, 2, ... `terms` terms leave."""
    xs, ys = sliding_window_view(x, length), sliding_window_view(y, length)
    u = (2 * xs - xs[:, :1] - xs[:, -1:]) / (xs[:, -1:] - xs[:, :1])
    columns = np.concatenate([legvander(u, terms - 1), (ys - ys[:, :1])[..., None]], axis=-1)
    squares = np.zeros((len(xs), terms + 1))
    found = np.linalg.qr(columns, mode="r")[..., -1] ** 2
    squares[:, : found.shape[1]] = found
    return np.cumsum(squares[:, ::-1], axis=1)[:, -2::-1]


def scatter(x: Floats, y: Floats) -> float:
    """The noise that the data itself shows, from short windows; the median passes over corners."""
    if len(x) < 24:
        return 0.0
    return float(np.sqrt(np.median(_residuals(x, y, 8, 6)[:, -1]) / 1.386))  # the median of χ² with two degrees


def split(x: Floats, y: Floats, noise: float) -> list[Segment]:
    """Pieces of at least two points. A lone point that fits neither neighbour is left out."""
    n = len(x)
    cost, terms = np.full((n, n + 1), np.inf), np.zeros((n, n + 1), int)  # by start and length
    cost[:, 1] = _PIECE_COST + _TERM_COST
    for length in range(2, n + 1):
        most = min(length, _MOST_TERMS)
        total = (_residuals(x, y, length, most) / noise**2 + _TERM_COST * np.arange(1, most + 1))[:, 1:]
        cost[: n - length + 1, length] = total.min(axis=1) + _PIECE_COST
        terms[: n - length + 1, length] = total.argmin(axis=1) + 2
    best, start = np.zeros(n + 1), np.zeros(n + 1, int)
    for stop in range(1, n + 1):
        starts = np.arange(stop)
        options = best[:stop] + cost[starts, stop - starts]
        best[stop], start[stop] = options.min(), options.argmin()
    segments, stop = [], n
    while stop:
        first = int(start[stop])
        if stop - first > 1:
            piece = x[first:stop], y[first:stop]
            segments.append(Segment(*piece, Legendre.fit(*piece, int(terms[first, stop - first]) - 1)))
        stop = first
    return segments[::-1]
