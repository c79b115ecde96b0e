"""Curved quartic meshes whose boundary nodes lie on the exact outline."""

from collections.abc import Sequence
from dataclasses import dataclass, replace

import numpy as np
from skfem import MeshTri
from skfem.assembly import Dofs

from ..geometry.arrays import Flags, Floats, Indices, Points, cross
from ..geometry.errors import SolveError
from .element import AT_NODES, EDGE_NODES, ELEMENT, NODES, ORDER, edge_shapes, quadratic_parts
from .region import Region
from .sizing import Accuracy, Sizing, Spot
from .triangulate import triangulate

_LEAST_JACOBIAN = 0.15  # of that of the straight triangle


@dataclass(frozen=True, eq=False)
class Mesh:
    """Nodes in the region's own frame, numbered as scikit-fem does: those inside elements come last."""

    region: Region
    nodes: Points
    elements: Indices  # (n, 15), of either orientation
    held: Flags
    surface_s: Floats  # arc lengths of the element corners on the region's surface
    surface_nodes: Indices  # (edges, 5), in the direction of the surface

    def on_surface(self, s: Floats, derivative: bool = False) -> tuple[Indices, Floats]:
        """The nodes and shape functions (or their slopes) that interpolate along the surface, each (n, 5)."""
        edge = self.surface_s[1:-1].searchsorted(s)
        length = self.surface_s[edge + 1] - self.surface_s[edge]
        values = edge_shapes((s - self.surface_s[edge]) / length, derivative)
        return self.surface_nodes[edge], values / length[:, None] if derivative else values

    def surface_size(self, s: Floats) -> Floats:
        """The length of the element edges at these places."""
        return np.asarray(np.diff(self.surface_s)[self.surface_s[1:-1].searchsorted(s)])

    def quadratic_cells(self) -> Indices:
        """The same nodes as anticlockwise six-node triangles, four to an element, for other programs."""
        cells = self.elements[:, quadratic_parts()].reshape(-1, 6)
        a, b, c = self.nodes[cells[:, :3]].T
        return np.where((cross(b - a, c - a) > 0)[:, None], cells, cells[:, [0, 2, 1, 5, 4, 3]])


def make_mesh(region: Region, spots: Sequence[Spot], accuracy: Accuracy) -> Mesh:
    """Mesh the region, finely at the spots. Where curving folds an element, try again with finer curves."""
    for _ in range(5):
        sizing = Sizing(region.surface, spots, accuracy, region.largest_element)
        mesh = _curved(region, sizing)
        if mesh is not None:
            return mesh
        accuracy = replace(accuracy, turn=0.6 * accuracy.turn, growth=0.85 * accuracy.growth)
        region = replace(region, largest_element=0.7 * region.largest_element)
    raise SolveError("The teeth could not be meshed without a folded element. Check the outline for slivers.")


def _curved(region: Region, sizing: Sizing) -> Mesh | None:
    places = [[sizing.vertices(side.curve, side.curve is region.surface) for side in loop] for loop in region.loops]
    # Five exact points on each boundary edge.
    arcs = [
        np.concatenate([
            side.curve.at(s[:-1, None] + np.diff(s)[:, None] * np.linspace(0, 1, ORDER + 1)).point
            for side, s in zip(loop, marks, strict=True)
        ])
        for loop, marks in zip(region.loops, places, strict=True)
    ]
    vertices, triangles = triangulate([arc[:, 0] for arc in arcs], sizing)
    linear = MeshTri(np.array([vertices.real, vertices.imag]), np.ascontiguousarray(triangles.T), validate=False)
    elements = np.ascontiguousarray(Dofs(linear, ELEMENT).element_dofs.T, dtype=np.intp)
    a, b, c = vertices[elements[:, :3]].T[:, :, None]
    straight = a + (b - a) * NODES[0] + (c - a) * NODES[1]
    nodes = np.empty(elements.max() + 1, complex)
    nodes[elements] = straight

    starts = np.cumsum([0] + [len(arc) for arc in arcs])
    tails = np.arange(starts[-1])
    heads = np.concatenate([np.roll(tails[i:j], -1) for i, j in zip(starts[:-1], starts[1:], strict=True)])
    edge_nodes = _edge_nodes(elements, tails, heads)
    if edge_nodes is None:
        return None
    nodes[edge_nodes[:, 1:-1]] = np.concatenate(arcs)[:, 1:-1]
    nodes[elements[:, 12:]] += (nodes[elements[:, 3:12]] - straight[:, 3:12]) @ _BLEND
    along = nodes[elements] - a
    if (cross(along @ AT_NODES[1].T, along @ AT_NODES[2].T) / cross(b - a, c - a)).min() < _LEAST_JACOBIAN:
        return None

    held = np.zeros(len(nodes), bool)
    sides = [(side.held, len(s) - 1) for loop, marks in zip(region.loops, places, strict=True)
             for side, s in zip(loop, marks, strict=True)]
    held[edge_nodes[np.repeat(*zip(*sides, strict=True))]] = True
    return Mesh(region, nodes, elements, held, places[0][0], edge_nodes[: sides[0][1]])


def _edge_nodes(elements: Indices, tails: Indices, heads: Indices) -> Indices | None:
    """The five nodes from each tail to its head; None if one of these is no edge of the mesh."""
    edges = elements[:, EDGE_NODES].reshape(-1, ORDER + 1)  # each runs from its lower vertex to its higher
    count = int(elements.max())
    keys = edges[:, 0] * count + edges[:, -1]
    wanted = np.minimum(tails, heads) * count + np.maximum(tails, heads)
    order = keys.argsort()
    found = order[np.minimum(keys[order].searchsorted(wanted), len(keys) - 1)]
    if (keys[found] != wanted).any():
        return None
    return np.where((tails < heads)[:, None], edges[found], edges[found, ::-1])


def _blend() -> Floats:
    """How the inner nodes follow the edge nodes, so that the element's map stays as smooth as its edges."""
    barycentric = np.array([1 - NODES[0] - NODES[1], NODES[0], NODES[1]])
    blend = np.zeros((9, 3))
    for k, edge in enumerate(EDGE_NODES):
        first, second = barycentric[edge[0], 12:], barycentric[edge[-1], 12:]
        u = (1 + second - first) / 2
        blend[3 * k : 3 * k + 3] = (edge_shapes(u)[:, 1:-1] * (first * second / (u * (1 - u)))[:, None]).T
    return blend


_BLEND = _blend()
