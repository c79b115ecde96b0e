"""One smooth piece of a developed outline, fitted to its points.

The tangent's angle is a polynomial in a warped arc length u, with x = u + q (u² − 1) / 2 on −1…1. A flank is an
envelope, so it has a cusp somewhere beyond one end, towards which its angle runs like a square root. The warp q
takes that up: an involute needs two terms, where a plain polynomial would need ten and swing at its ends.
"""

from dataclasses import dataclass, replace
from functools import cache, cached_property

import numpy as np
from numpy.polynomial.legendre import legder, legint, legmulx, legvander

from ..arrays import Floats

_WARP_COST, _SWING_COST = 4.0, 2.0
_WARPS = np.concatenate([[0.0], *(sign * (1 - np.geomspace(0.9, 0.01, 26)) for sign in (1, -1))])
_LEAST_STRETCH = 0.01  # dx/du; nearer to the cusp, and beyond it, the piece runs straight on


def most_terms(points: int) -> int:
    """Beyond a circle's three, two points must be left over to check the fit."""
    return min(points, max(points - 2, 3), 9)


def price(terms: int, warp: Floats | float = 0.0) -> Floats:
    """In units of χ², of 1, 2, … `terms` terms: each must explain more than noise does.

    Many terms cost more, above all with a strong warp: they could swing round a jump that should end the piece.
    """
    n, q = np.arange(1, terms + 1), np.asarray(warp)[..., None]
    return np.asarray(6.0 * n + _WARP_COST * (q != 0) + _SWING_COST * np.maximum(n - 4, 0) ** 2 * (1 + 2 * q**2))


@cache
def _tables(terms: int) -> tuple[Floats, Floats, Floats]:
    """As Legendre coefficients, for each of the angle's terms: its integral, that of u times it, and its slope."""
    tables = np.zeros((3, terms + 2, terms))
    for k, term in enumerate(np.eye(terms - 1), 1):
        for table, series in zip(tables, (legint(term), legint(legmulx(term)), legder(term)), strict=True):
            table[: len(series), k] = series
    return tables[0], tables[1], tables[2]


def _columns(x: Floats, warp: Floats, terms: int, order: int = 0) -> Floats:
    """Each term's value, or a derivative of it, (warps, points, terms). The first term is the constant."""
    q = warp[:, None]
    square = 1 + q * (2 * x + q)
    beyond = np.where(square < _LEAST_STRETCH**2, (square - _LEAST_STRETCH**2) / np.where(q, 2 * q, 1.0), 0.0)
    stretch = np.sqrt(np.maximum(square, _LEAST_STRETCH**2))
    powers = legvander((2 * (x - beyond) + q) / (1 + stretch), terms + 1)
    plain, times_u, slope = _tables(terms)
    if order == 2:
        return np.asarray(powers @ slope / stretch[..., None])
    angle = powers @ np.eye(terms + 2, terms, 1)
    if order == 1:
        return np.asarray(angle)
    return np.asarray(powers @ (plain + q[..., None] * times_u) + beyond[..., None] * angle + np.eye(terms)[0])


def left_over(columns: Floats, y: Floats) -> Floats:
    """For each of a stack of least-squares problems, the sum of squares that its first 1, 2, … columns leave."""
    both = np.concatenate([columns, np.broadcast_to(y, columns.shape[:-1])[..., None]], axis=-1)
    squares = np.zeros((len(both), both.shape[-1]))
    found = np.asarray(np.linalg.qr(both, mode="r"))[..., -1] ** 2
    squares[:, : found.shape[1]] = found
    return np.cumsum(squares[:, ::-1], axis=1)[:, -2::-1]


@dataclass(frozen=True, eq=False)
class Segment:
    x: Floats
    warp: float
    coefficients: Floats
    cost: float  # χ², and the price of its terms

    @classmethod
    def fitted(cls, x: Floats, y: Floats, noise: float) -> "Segment":
        """With the warp and the number of terms that the noise supports."""
        most, warps = most_terms(len(x)), _WARPS if len(x) > 6 else _WARPS[:1]
        columns = _columns((2 * x - x[0] - x[-1]) / (x[-1] - x[0]), warps, most)
        costs = (left_over(columns, y - y[0]) / noise**2 + price(most, warps))[:, 1:]
        row, column = np.unravel_index(costs.argmin(), costs.shape)
        coefficients = np.linalg.lstsq(columns[row, :, : column + 2], y)[0]
        return cls(x, float(warps[row]), coefficients, float(costs.min()))

    @property
    def spare(self) -> int:
        """How many more points it has than terms."""
        return len(self.x) - len(self.coefficients)

    def terms_at(self, x: Floats | float, order: int = 0, extra: int = 0) -> Floats:
        half = (self.x[-1] - self.x[0]) / 2
        u = (np.ravel(x) - self.x[0]) / half - 1
        columns = _columns(u, np.array([self.warp]), len(self.coefficients) + extra, order)[0]
        return np.asarray(columns.reshape(*np.shape(x), -1) / half**order)

    def at(self, x: Floats | float, order: int = 0) -> Floats:
        """The developed outline; its first derivative is the tangent's angle, its second the curvature."""
        return self.terms_at(x, order) @ self.coefficients

    @cached_property
    def spread(self) -> Floats:
        """Takes independent errors of one to those of the coefficients, for a noise of one."""
        return np.linalg.inv(np.linalg.qr(self.terms_at(self.x), mode="r"))

    def moved(self, errors: Floats) -> "Segment":
        return replace(self, coefficients=self.coefficients + self.spread @ errors)

    def error(self, x: Floats | float, order: int, noise: float) -> Floats:
        """Twice the standard error of a derivative, for a fit with one more term than was needed."""
        if self.spare < 1:
            return np.full(np.shape(x), np.inf)
        triangle = np.linalg.qr(self.terms_at(self.x, extra=1), mode="r")
        return np.asarray(2 * noise * np.linalg.norm(self.terms_at(x, order, 1) @ np.linalg.pinv(triangle), axis=-1))
