"""Cholesky factorisation of a stiffness matrix by nested dissection, in dense LAPACK fronts.

A contact needs the response at a few surface nodes to a few dozen loads there. Here that touches only the fronts
between those nodes and the root, where SuperLU must run through its whole factor for every load: for a mesh
cycle that was half of the time.
"""

from typing import NamedTuple

import numpy as np
from scipy.linalg import blas, lapack

from ..geometry.arrays import Flags, Floats, Indices, Points
from ..geometry.errors import SolveError

_LEAF = 15  # elements in the smallest parts, at most


class _Front(NamedTuple):
    own: slice  # the unknowns that it eliminates
    rest: Indices  # those that it passes on
    inverse: Floats  # of the Cholesky factor of its own
    coupling: Floats  # the factor's rows for the rest


def _dissect(elements: Indices, centres: Points, levels: int) -> Indices:
    """Each element's part, after halving this many times along whichever of three directions cuts fewest edges."""
    middles = elements[:, 4::3].ravel()  # one node of each edge
    order = middles.argsort()
    shared = np.flatnonzero(np.diff(middles[order]) == 0)
    first, second = order[shared] // 3, order[shared + 1] // 3
    finest = np.abs(centres[first] - centres[second]).argmin()
    keys = (
        np.array([centres.real, centres.imag, np.abs(centres - centres[first[finest]])]).argsort(axis=1).argsort(axis=1)
    )
    part, each = np.zeros(len(elements), np.intp), np.arange(len(elements))
    for level in range(levels):
        counts = np.bincount(part)
        upper = (keys + part * len(part)).argsort(axis=1).argsort(axis=1) >= (np.cumsum(counts) - counts // 2)[part]
        cut = (upper[:, first] != upper[:, second]) & (part[first] == part[second])
        best = np.argmin([np.bincount(part[first], row, 1 << level) for row in cut], axis=0)
        part = 2 * part + upper[best[part], each]
    return part


def _both(nodes: Indices) -> Indices:
    """The two unknowns of each node, in turn along the last axis."""
    return (2 * nodes[..., None] + np.arange(2)).reshape(*nodes.shape[:-1], -1)


class Factor:
    """Fronts are numbered as in a heap: the root is 1, and the children of n are 2n and 2n + 1."""

    def __init__(self, matrices: Floats, elements: Indices, held: Flags, centres: Points) -> None:
        """Assemble these element matrices without the held nodes, and factor the result."""
        levels = max(int(np.ceil(np.log2(len(elements) / _LEAF))), 1)
        leaves = 1 << levels
        part = _dissect(elements, centres, levels)
        # A node is eliminated in the smallest front that holds all its elements.
        low, high = np.full(len(held), leaves), np.zeros(len(held), np.intp)
        spread = np.repeat(part, elements.shape[1])
        np.minimum.at(low, elements.ravel(), spread)
        np.maximum.at(high, elements.ravel(), spread)
        self._owner = np.where(held, 0, (low + leaves) >> np.frexp(low ^ high)[1])
        free = int((~held).sum())
        self._size = 2 * free
        self._rank = np.minimum((-self._owner).argsort(kind="stable").argsort(), free)
        stops = 2 * np.cumsum(np.bincount(self._owner, minlength=2 * leaves)[::-1])[::-1]
        starts = np.append(stops[1:], 0)
        passed = dict(enumerate(self._leaves(matrices, self._rank[elements], part, free), leaves))
        self._fronts: dict[int, _Front] = {}
        for n in range(2 * leaves - 1, 0, -1):
            unknowns, matrix = passed.pop(n) if n >= leaves else _merged(passed.pop(2 * n), passed.pop(2 * n + 1))
            k = stops[n] - starts[n]
            if k:
                factor, failed = lapack.dpotrf(matrix[:k, :k].T, lower=1, clean=1)
                if failed:
                    raise SolveError("The stiffness matrix is not positive definite: a body is not held.")
                inverse = lapack.dtrtri(factor, lower=1, overwrite_c=1)[0]
                coupling = blas.dtrmm(1.0, inverse, matrix[:k, k:].T, side=1, lower=1, trans_a=1)
                self._fronts[n] = _Front(slice(starts[n], stops[n]), unknowns[k:], inverse, coupling)
                matrix = matrix[k:, k:] - coupling @ coupling.T
            passed[n] = unknowns[k:], matrix

    @staticmethod
    def _leaves(matrices: Floats, ranks: Indices, part: Indices, free: int) -> list[tuple[Indices, Floats]]:
        """The unknowns and the matrix of each smallest part; held nodes all have the rank `free`."""
        leaves: list[tuple[Indices, Floats]] = []
        for members in np.split(part.argsort(kind="stable"), np.cumsum(np.bincount(part))[:-1]):
            nodes = np.bincount(ranks[members].ravel()).astype(bool).nonzero()[0]
            local, size = _both(nodes.searchsorted(ranks[members])), 2 * len(nodes)
            slots = (size * local)[:, :, None] + local[:, None, :]
            matrix = np.bincount(slots.ravel(), matrices[members].ravel(), size * size).reshape(size, size)
            kept = size - 2 * int(nodes[-1] == free)
            leaves.append((_both(nodes)[:kept], np.asarray(matrix[:kept, :kept], float)))
        return leaves

    def _forward(self, nodes: Indices, forces: Points) -> tuple[Floats, list[_Front]]:
        """L⁻¹ times these columns of nodal forces, and the fronts outside which that is zero."""
        columns = np.zeros((self._size, forces.shape[1]))
        rows = 2 * self._rank[nodes]
        columns[rows], columns[rows + 1] = forces.real, forces.imag
        reached = {n >> up for n in set(self._owner[nodes].tolist()) for up in range(n.bit_length())}
        fronts = [self._fronts[n] for n in sorted(reached & self._fronts.keys(), reverse=True)]
        for own, rest, inverse, coupling in fronts:
            columns[own] = inverse @ columns[own]
            columns[rest] -= coupling @ columns[own]
        return columns, fronts

    def solve(self, nodes: Indices, forces: Points) -> Points:
        """The displacement of every node under forces at some free ones."""
        moved = self._forward(nodes, forces[:, None])[0][:, 0]
        for own, rest, inverse, coupling in reversed(self._fronts.values()):
            moved[own] = (moved[own] - moved[rest] @ coupling) @ inverse
        return np.asarray(np.append(moved, [0.0, 0.0]).view(complex)[self._rank])

    def compliance(self, nodes: Indices, tests: Points, loads: Points) -> Floats:
        """Tᵀ K⁻¹ F = (L⁻¹T)ᵀ (L⁻¹F)."""
        columns, fronts = self._forward(nodes, tests if loads is tests else np.hstack([tests, loads]))
        half = np.concatenate([columns[front.own] for front in fronts])
        return np.asarray(half[:, : tests.shape[1]].T @ half[:, -loads.shape[1] :])


def _merged(first: tuple[Indices, Floats], second: tuple[Indices, Floats]) -> tuple[Indices, Floats]:
    unknowns = np.bincount(np.concatenate([first[0], second[0]])).astype(bool).nonzero()[0]
    size = len(unknowns)
    matrix = np.zeros(size * size)
    for own, part in first, second:
        places = unknowns.searchsorted(own)
        # x and y of a node are neighbours, so a row's entries can move in pairs.
        matrix.view(complex)[(size // 2 * places)[:, None] + places[::2] // 2] += np.ascontiguousarray(part).view(
            complex
        )
    return unknowns, matrix.reshape(size, size)
