"""One elastic body in plane strain, factored once for any number of loads on its surface."""

import numpy as np

from ..geometry.arrays import Floats, Indices, Points, cross
from ..meshing.element import AT_QUADRATURE, OUTER, WEIGHTS
from ..meshing.mesh import Mesh
from .factor import Factor
from .hertz import Material

_KEPT = 2 * OUTER  # unknowns on an element's boundary; those inside are condensed out


def gradients(positions: Points, slopes: Floats) -> tuple[Points, Floats]:
    """∂/∂x + i ∂/∂y of every shape function, (elements, points, 15), and the Jacobians, (elements, points)."""
    centred = positions - positions[:, :1]
    first, second = centred @ slopes[0].T, centred @ slopes[1].T
    jacobian = cross(first, second)
    scale = 1j / jacobian
    return (scale * first)[..., None] * slopes[1] - (scale * second)[..., None] * slopes[0], jacobian


def element_matrices(positions: Points, material: Material) -> Floats:
    """All stiffness matrices by one batched product, (elements, 30, 30), with x and y of each node in turn."""
    gradient, jacobian = gradients(positions, AT_QUADRATURE[1:])
    gradient *= np.sqrt(np.abs(jacobian) * WEIGHTS)[..., None]
    flat = gradient.view(float)
    matrices: Floats = flat.transpose(0, 2, 1) @ flat
    # From the gradients' products: dilatation, with λ + μ, and shear, whose y row is its x row turned by a quarter.
    rows, mu = matrices.view(complex), material.shear_modulus
    shear = mu * (rows[:, 0::2] - 1j * rows[:, 1::2]).conj()
    matrices *= mu / (1 - 2 * material.poisson_ratio)
    rows[:, 0::2] += shear
    rows[:, 1::2] += 1j * shear
    return matrices


class Body:
    """Forces and displacements are complex, one number for each node."""

    def __init__(self, mesh: Mesh, material: Material) -> None:
        self.mesh, self.material = mesh, material
        full = element_matrices(mesh.nodes[mesh.elements], material)
        self._inner = -np.linalg.inv(full[:, _KEPT:, _KEPT:]) @ full[:, _KEPT:, :_KEPT]
        self._matrices = full[:, :_KEPT, :_KEPT] + full[:, :_KEPT, _KEPT:] @ self._inner
        self._outer = mesh.elements[:, :OUTER]
        count = int(self._outer.max()) + 1
        self._factor = Factor(
            self._matrices, self._outer, mesh.held[:count], mesh.nodes[mesh.elements[:, :3]].mean(axis=1)
        )

    @property
    def unknowns(self) -> int:
        return 2 * int((~self.mesh.held).sum())

    def compliance(self, nodes: Indices, tests: Points, loads: Points) -> Floats:
        """The work of each column of `tests` on the displacement under each column of `loads`, both at `nodes`."""
        return self._factor.compliance(nodes, tests, loads)

    def displacement(self, nodes: Indices, forces: Points) -> Points:
        """Of every node, under these forces at `nodes`."""
        moved = np.zeros(len(self.mesh.nodes), complex)
        outer = self._factor.solve(nodes, forces)
        moved[: len(outer)] = outer
        inner = self._inner @ moved[self._outer].view(float)[..., None]
        moved[self.mesh.elements[:, OUTER:]] = inner[..., 0].view(complex)
        return moved

    def reaction_moment(self, displacement: Points, pivot: complex) -> float:
        """The anticlockwise moment with which the supports hold the body."""
        held = self.mesh.held[self._outer]
        rows = held.any(axis=1)
        nodes = self._outer[rows]
        forces = (self._matrices[rows] @ displacement[nodes].view(float)[..., None])[..., 0].view(complex)
        return float(cross(self.mesh.nodes[nodes] - pivot, forces)[held[rows]].sum())
