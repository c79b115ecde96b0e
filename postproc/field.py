"""The finite-element stress of one body, computed only where it is read."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Floats, Indices, Points, cross, dot
from ..meshing.element import AT_NODES, AT_QUADRATURE, WEIGHTS, shapes
from ..meshing.mesh import Mesh
from ..solvers.hertz import Material
from .stress import Stress


class Probe(NamedTuple):
    """Points within a mesh."""

    nodes: Indices  # of each point's element
    slopes: Floats  # of the shape functions there
    axes: tuple[Points, Points]  # the derivatives of position along the local axes


@dataclass(frozen=True, eq=False)
class Field:
    mesh: Mesh
    material: Material
    displacement: Points

    @cached_property
    def _discs(self) -> tuple[Points, Floats]:
        corners = self.mesh.nodes[self.mesh.elements[:, :3]]
        centres = corners.mean(axis=1)
        return centres, np.abs(corners - centres[:, None]).max(axis=1)

    def elements_near(self, point: complex, radius: float) -> Indices:
        centres, radii = self._discs
        return np.flatnonzero(np.abs(centres - point) < radii + radius)

    def _local(self, elements: Indices) -> tuple[Points, Points]:
        """Node positions and displacements, less those of each element's first node."""
        nodes = self.mesh.elements[elements]
        positions, moved = self.mesh.nodes[nodes], self.displacement[nodes]
        return positions - positions[:, :1], moved - moved[:, :1]

    def _stress(self, x: tuple[Points, Points], u: tuple[Points, Points]) -> Stress:
        """From the derivatives of position and displacement along the two local axes."""
        mu, nu = self.material.shear_modulus, self.material.poisson_ratio
        scale = 1j * mu / cross(x[0], x[1])
        spread = scale * (u[0] * x[1].conj() - u[1] * x[0].conj())
        return Stress(spread.real / (1 - 2 * nu), scale * (u[1] * x[0] - u[0] * x[1]), nu)

    def _tabulated(self, elements: Indices, table: Floats) -> Stress:
        x, u = self._local(elements)
        return self._stress((x @ table[1].T, x @ table[2].T), (u @ table[1].T, u @ table[2].T))

    def at_quadrature(self, elements: Indices) -> tuple[Points, Points, Floats]:
        """Position, displacement and area at the integration points, each (elements, points)."""
        nodes = self.mesh.elements[elements]
        x = self.mesh.nodes[nodes]
        area = np.abs(cross(x @ AT_QUADRATURE[1].T, x @ AT_QUADRATURE[2].T)) * WEIGHTS
        values = AT_QUADRATURE[0].T
        return x @ values, self.displacement[nodes] @ values, area

    def stress_at_quadrature(self, elements: Indices) -> tuple[Points, Stress]:
        points = self.mesh.nodes[self.mesh.elements[elements]] @ AT_QUADRATURE[0].T
        return points, self._tabulated(elements, AT_QUADRATURE)

    def at_nodes(self) -> Stress:
        """The mean over the elements that meet at each node."""
        stress = self._tabulated(np.arange(len(self.mesh.elements)), AT_NODES)
        nodes = self.mesh.elements.ravel()
        mean, real, imag = (
            np.bincount(nodes, part.ravel()) / np.bincount(nodes)
            for part in (stress.mean, stress.deviator.real, stress.deviator.imag)
        )
        return Stress(mean, real + 1j * imag, stress.poisson_ratio)

    def probe(self, points: Points) -> Probe:
        """Find points of the body (a flat array) in the mesh, once for any number of displacements."""
        middle = complex(points.mean())
        near = self.elements_near(middle, float(np.abs(points - middle).max()))
        a, b, c = self.mesh.nodes[self.mesh.elements[near, :3]].T
        # Barycentric coordinates in every straight triangle, as one product.
        sides = np.array([1j * (a - c), 1j * (b - a)]) / cross(b - a, c - a)
        maps = np.stack([sides.real, sides.imag, -dot(sides, a - middle)], axis=1)
        first, second = np.column_stack([(points - middle).real, (points - middle).imag, np.ones(len(points))]) @ maps
        best = np.minimum(np.minimum(first, second), 1 - first - second).argmax(axis=1)
        rows = np.arange(len(points))
        local = np.array([first[rows, best], second[rows, best]])
        x, _ = self._local(near[best])
        for _ in range(4):  # Newton's method, for curved elements
            table = shapes(local)
            here, x0, x1 = (table * x).sum(axis=-1)
            miss = (points - a[best] - here) / cross(x0, x1)
            step = np.array([cross(miss, x1), cross(x0, miss)])
            if np.abs(step).max() < 1e-3:
                break
            local = np.clip(local + step, -0.2, 1.2)
        return Probe(self.mesh.elements[near[best]], table[1:], (x0, x1))

    def at(self, probe: Probe) -> Stress:
        u0, u1 = np.einsum("kpn,pn->kp", probe.slopes, self.displacement[probe.nodes])
        return self._stress(probe.axes, (u0, u1))

    def free_surface_stress(self, s: Floats) -> Floats:
        """The stress along an unloaded surface, from its stretch alone."""
        nodes, slopes = self.mesh.on_surface(s, derivative=True)
        along = (self.mesh.nodes[nodes] * slopes).sum(axis=1)
        stretch = dot(along, (self.displacement[nodes] * slopes).sum(axis=1)) / np.abs(along) ** 2
        return np.asarray(self.material.plane_modulus * stretch)
