"""Factorisations of a stiffness matrix: banded Cholesky for slender problems, SuperLU for the rest."""

from abc import ABC, abstractmethod

import numpy as np
from scipy.linalg import lapack
from scipy.sparse import coo_array, csr_array
from scipy.sparse.csgraph import reverse_cuthill_mckee
from scipy.sparse.linalg import splu

from ..geometry.arrays import Flags, Floats, Indices, Points
from ..geometry.errors import SolveError

_WIDEST_BAND = 420  # beyond this SuperLU's sparser factor wins, in time and in memory


class Factor(ABC):
    """`rank` numbers the free nodes; held ones get the number after the last."""

    def __init__(self, rank: Indices) -> None:
        self.rank = rank
        self.size = 2 * int(rank.max())

    @abstractmethod
    def _solve(self, columns: Floats) -> Floats: ...

    def _columns(self, nodes: Indices, forces: Points) -> Floats:
        columns = np.zeros((self.size, forces.shape[1]), order="F")
        rows = 2 * self.rank[nodes]
        columns[rows], columns[rows + 1] = forces.real, forces.imag
        return columns

    def solve(self, nodes: Indices, forces: Points) -> Points:
        moved = self._solve(self._columns(nodes, forces[:, None]))[:, 0]
        return np.asarray(np.append(moved, [0.0, 0.0]).view(complex)[self.rank])

    def compliance(self, nodes: Indices, tests: Points, loads: Points) -> Floats:
        moved, rows = self._solve(self._columns(nodes, loads)), 2 * self.rank[nodes]
        return np.asarray(tests.real.T @ moved[rows] + tests.imag.T @ moved[rows + 1])


def _unknowns(rank: Indices, elements: Indices) -> Indices:
    return (2 * rank[elements][..., None] + np.arange(2)).reshape(len(elements), -1)


class _Banded(Factor):
    def __init__(self, matrices: Floats, elements: Indices, rank: Indices, width: int) -> None:
        super().__init__(rank)
        dofs = _unknowns(rank, elements)
        i, j = np.tril_indices(dofs.shape[1])
        row, column = np.maximum(dofs[:, i], dofs[:, j]), np.minimum(dofs[:, i], dofs[:, j])
        spare = self.size * (width + 1)  # collects what belongs to held nodes
        slots = np.where(row < self.size, column * width + row, spare)
        band = np.bincount(slots.ravel(), matrices[:, i, j].ravel(), spare + 1)[:spare]
        self._band, failed = lapack.dpbtrf(band.reshape(self.size, width + 1).T, lower=1, overwrite_ab=1)
        if failed:
            raise SolveError("The stiffness matrix is not positive definite: a body is not held.")

    def _solve(self, columns: Floats) -> Floats:
        return np.asarray(lapack.dpbtrs(self._band, columns, lower=1, overwrite_b=1)[0])

    def compliance(self, nodes: Indices, tests: Points, loads: Points) -> Floats:
        """Tᵀ K⁻¹ F = (L⁻¹T)ᵀ (L⁻¹F), and the substitution need not start before the first loaded unknown."""
        first = 2 * int(self.rank[nodes].min())
        forces = tests if loads is tests else np.hstack([tests, loads])
        columns = np.asfortranarray(self._columns(nodes, forces)[first:])
        half = lapack.dtbtrs(self._band[:, first:], columns, uplo="L", overwrite_b=1)[0]
        return np.asarray(half[:, : tests.shape[1]].T @ half[:, -loads.shape[1] :])


class _Sparse(Factor):
    def __init__(self, matrices: Floats, elements: Indices, rank: Indices) -> None:
        super().__init__(rank)
        dofs = _unknowns(rank, elements).astype(np.int32)
        row, column = np.broadcast_arrays(dofs[:, :, None], dofs[:, None, :])
        free = (row < self.size) & (column < self.size)
        matrix = coo_array((matrices[free], (row[free], column[free])), shape=(self.size, self.size)).tocsc()
        self._lu = splu(matrix, permc_spec="MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True})

    def _solve(self, columns: Floats) -> Floats:
        return np.asarray(self._lu.solve(columns))


def factorise(matrices: Floats, elements: Indices, held: Flags, nodes: Points, focus: Points) -> Factor:
    """Assemble these element matrices without the held nodes, and factor the result."""
    rank, width = min((_ranked(order, elements, held) for order in _orders(elements, nodes, focus)),
                      key=lambda ranked: ranked[1])
    return _Banded(matrices, elements, rank, width) if width <= _WIDEST_BAND else _Sparse(matrices, elements, rank)


def _orders(elements: Indices, nodes: Points, focus: Points) -> list[Floats]:
    """Keys by which to sort the nodes."""
    rows = np.repeat(elements, elements.shape[1], axis=1).ravel()
    graph = csr_array((np.ones(len(rows), np.int8), (rows, np.tile(elements, elements.shape[1]).ravel())))
    return [np.argsort(reverse_cuthill_mckee(graph, symmetric_mode=True)).astype(float),
            -np.abs(nodes[:, None] - focus).min(axis=1)]


def _ranked(keys: Floats, elements: Indices, held: Flags) -> tuple[Indices, int]:
    """The nodes' numbers in the order of these keys, and the bandwidth that results."""
    free = int((~held).sum())
    rank = np.minimum(np.argsort(np.argsort(np.where(held, np.inf, keys))), free)
    ranks = rank[elements]
    return rank, 2 * int((np.where(ranks < free, ranks, 0).max(axis=1) - ranks.min(axis=1)).max()) + 1
