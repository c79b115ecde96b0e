"""Contact between two factored bodies, the first of which is driven by a moment.

The pressure on each face is a sum of hat functions. Their compliance, along each body's own true normal,
makes a small dense problem, which is solved exactly.
"""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Floats, Indices, Points, dot
from ..geometry.errors import SolveError
from ..meshing.mesh import Mesh
from .complementarity import solve_complementarity
from .elasticity import Body
from .gap import Face, Span
from .hertz import Material
from .patch import Patch

HATS_PER_EDGE = 3.5  # a quartic edge has four nodes; more hats than that would make the pressure oscillate
_GAUSS, _GAUSS_WEIGHTS = np.polynomial.legendre.leggauss(4)
_GAUSS, _GAUSS_WEIGHTS = (_GAUSS + 1) / 2, _GAUSS_WEIGHTS / 2


@dataclass(frozen=True, eq=False)
class Deformed:
    """One body under load, in its own frame."""

    mesh: Mesh
    material: Material
    displacement: Points
    without_friction: Points  # under the same pressure alone


@dataclass(frozen=True, eq=False)
class Solution:
    """Both bodies, a patch for each face that was offered, and the evidence."""

    bodies: tuple[Deformed, Deformed]
    patches: tuple[Patch, ...]
    rotation: float  # of the first body, clockwise
    moment_error: float  # of the supports' reaction, as a part of the moment
    unknowns: int
    iterations: int

    def clearance(self, face: Face) -> float:
        """What is left of a face's smallest gap."""
        left = face.touch.gap - self.rotation * face.touch.lever
        for body, surface, s in zip(self.bodies, face.surfaces, face.touch.s, strict=True):
            nodes, shapes = body.mesh.on_surface(np.array([s]))
            left -= float(dot(surface.at(s).normal, complex((body.displacement[nodes] * shapes).sum())))
        return left


class _Zone(NamedTuple):
    """The hats of one face, at their integration points."""

    s: tuple[Floats, Floats]  # of the hats' nodes
    hats: Floats  # (points, hats), times the integration weights
    places: tuple[Floats, Floats]
    normals: tuple[Points, Points]
    gap: Floats
    levers: tuple[Floats, Floats]


def _zone(face: Face, span: Span, meshes: Sequence[Mesh]) -> _Zone:
    """Hats over a span, as fine as the coarser of the two meshes can answer."""
    low, high = max(span[0], face.limits[0]), min(span[1], face.limits[1])
    ends = np.linspace(low, high, 5)
    mates = face.gaps(ends).s[1]
    marks = np.concatenate([ends, meshes[0].surface_s, np.interp(meshes[1].surface_s, mates[::-1], ends[::-1])])
    marks = np.unique(np.clip(marks, low, high))
    middles = (marks[1:] + marks[:-1]) / 2
    size = np.maximum(meshes[0].surface_size(middles), meshes[1].surface_size(np.interp(middles, ends, mates)))
    count = np.concatenate([[0.0], np.cumsum(np.diff(marks) * HATS_PER_EDGE / size)])
    steps = np.linspace(0, count[-1], max(int(count[-1]), 1) + 1)
    s = np.interp(steps, count, marks)
    s[-1] = high
    lengths = np.diff(s)[:, None]
    gaps = face.gaps(np.concatenate([(s[:-1, None] + lengths * _GAUSS).ravel(), s]))
    n = lengths.size * len(_GAUSS)
    hats = np.zeros((len(s) - 1, len(_GAUSS), len(s)))
    index = np.arange(len(s) - 1)
    hats[index, :, index] = lengths * _GAUSS_WEIGHTS * (1 - _GAUSS)
    hats[index, :, index + 1] = lengths * _GAUSS_WEIGHTS * _GAUSS
    closing, moments = face.levers(gaps.local[0])
    return _Zone((s, gaps.s[1][n:]), hats.reshape(n, -1), (gaps.s[0][:n], gaps.s[1][:n]),
                 (gaps.local[0].normal[:n], gaps.local[1].normal[:n]), gaps.gap[:n], (closing[:n], moments[:n]))


class _Loads(NamedTuple):
    """The nodal forces of every hat on one body."""

    nodes: Indices
    shapes: Floats  # (points, nodes)
    inward: Points  # at the points
    pressing: Points  # (nodes, hats)
    rubbing: Points  # the same with friction


def _loads(mesh: Mesh, places: Floats, normals: Points, hats: Floats, friction: Floats) -> _Loads:
    edge_nodes, values = mesh.on_surface(places)
    nodes, column = np.unique(edge_nodes, return_inverse=True)
    shapes = np.zeros((len(places), len(nodes)))
    shapes[np.arange(len(places))[:, None], column.reshape(values.shape)] = values
    pressing = (shapes.T * -normals) @ hats
    rubbing = (shapes.T * (normals * (1j * friction - 1))) @ hats if friction.any() else pressing
    return _Loads(nodes, shapes, -normals, pressing, rubbing)


def solve_contact(bodies: tuple[Body, Body], faces: Sequence[Face], expected: Sequence[Span], moment: float) -> Solution:
    """Solve with contact expected over these spans; a zone whose edge takes load is widened."""
    spans = [(low - 0.4 * (high - low), high + 0.4 * (high - low)) for low, high in expected]
    for _ in range(12):
        zones = [_zone(face, span, [b.mesh for b in bodies]) for face, span in zip(faces, spans, strict=True)]
        solution = _solve(bodies, faces, zones, expected, moment)
        wider = [_widened(patch, span) for patch, span in zip(solution.patches, spans, strict=True)]
        if wider == spans:
            return solution
        spans = wider
    raise SolveError("The contact problem did not converge: contact keeps reaching the edge of its zone.")


def _widened(patch: Patch, span: Span) -> Span:
    (low, high), (least, most) = span, patch.face.limits
    return (low - (high - low) if patch.pressure[0] > 0 and low > least else low,
            high + (high - low) if patch.pressure[-1] > 0 and high < most else high)


def _solve(bodies: tuple[Body, Body], faces: Sequence[Face], zones: Sequence[_Zone], expected: Sequence[Span],
           moment: float) -> Solution:
    rows = np.cumsum([0] + [zone.hats.shape[0] for zone in zones])
    columns = np.cumsum([0] + [zone.hats.shape[1] for zone in zones])
    hats = np.zeros((rows[-1], columns[-1]))
    for k, zone in enumerate(zones):
        hats[rows[k] : rows[k + 1], columns[k] : columns[k + 1]] = zone.hats
    friction = np.repeat([face.friction for face in faces], np.diff(rows))
    loads = [
        _loads(body.mesh, np.concatenate([zone.places[k] for zone in zones]),
               np.concatenate([zone.normals[k] for zone in zones]), hats, friction)
        for k, body in enumerate(bodies)
    ]
    first, second = (body.compliance(on.nodes, on.pressing, on.rubbing) for body, on in zip(bodies, loads, strict=True))
    gap = np.concatenate([zone.gap for zone in zones])
    closing, levers = (np.concatenate([zone.levers[k] for zone in zones]) for k in (0, 1))
    guess = np.concatenate([(z.s[0] >= a) & (z.s[0] <= b) for z, (a, b) in zip(zones, expected, strict=True)])
    moments = levers @ hats
    pressure, rotation, iterations = solve_complementarity(first + second, gap @ hats, closing @ hats, moments, moment,
                                                           guess)
    deformed, left = [], gap - rotation * closing
    for body, on in zip(bodies, loads, strict=True):
        moved = body.displacement(on.nodes, on.rubbing @ pressure)
        plain = moved if on.rubbing is on.pressing else body.displacement(on.nodes, on.pressing @ pressure)
        deformed.append(Deformed(body.mesh, body.material, moved, plain))
        left += dot(on.inward, on.shapes @ moved[on.nodes])
    forces = hats.sum(axis=0) * pressure
    patches = []
    for k, (face, zone) in enumerate(zip(faces, zones, strict=True)):
        own = slice(columns[k], columns[k + 1])
        patches.append(Patch(face, zone.s, pressure[own], float(forces[own].sum()), float(moments[own] @ pressure[own]),
                             max(-float(left[rows[k] : rows[k + 1]].min()), 0.0)))
    error = abs(bodies[0].reaction_moment(deformed[0].displacement, faces[0].pivot) / moment + 1)
    return Solution((deformed[0], deformed[1]), tuple(patches), rotation, error,
                    bodies[0].unknowns + bodies[1].unknowns, iterations)
