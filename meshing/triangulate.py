"""Straight triangles inside a polygon, by gmsh. The only module that loads it."""

import os
import threading
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from typing import Any

import numpy as np

from ..geometry.arrays import Indices, Points
from ..geometry.errors import SolveError
from .sizing import Sizing

SYSTEM_PACKAGES = "libglu1-mesa libgl1 libopengl0 libxcursor1 libxft2 libxinerama1 libxrender1 libgomp1"

_LOCK = threading.Lock()  # gmsh is one global state
_OPTIONS = {
    "General.Terminal": 0,
    "General.NumThreads": 1,
    "Geometry.AutoCoherence": 0,
    "Mesh.Algorithm": 6,
    "Mesh.ElementOrder": 1,
    "Mesh.RecombineAll": 0,
    "Mesh.MeshOnlyEmpty": 1,
    "Mesh.MeshSizeFactor": 1,
    "Mesh.MeshSizeMin": 0,
    "Mesh.MeshSizeMax": 1e22,
    "Mesh.MeshSizeFromPoints": 0,
    "Mesh.MeshSizeExtendFromBoundary": 1,
    "Mesh.Renumber": 0,
    "Mesh.Smoothing": 1,
}


@contextmanager
def gmsh_model() -> Iterator[Any]:
    """gmsh with an empty model of our own. A caller's models and options are left as they were."""
    try:
        import gmsh
    except OSError as error:
        raise SolveError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu: apt-get install {SYSTEM_PACKAGES}"
        ) from None
    with _LOCK:
        if not gmsh.isInitialized():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
        before = {name: gmsh.option.getNumber(name) for name in _OPTIONS}
        current = gmsh.model.getCurrent()
        for name, value in _OPTIONS.items():
            gmsh.option.setNumber(name, value)
        gmsh.model.add(f"flankfem-{os.getpid()}")
        try:
            yield gmsh
        finally:
            gmsh.model.remove()
            gmsh.model.setCurrent(current)
            for name, value in before.items():
                gmsh.option.setNumber(name, value)


def triangulate(loops: Sequence[Points], sizing: Sizing) -> tuple[Points, Indices]:
    """Vertices and triangles. The loops' points come first, in order, and no point is added on a loop."""
    boundary = np.concatenate(loops)
    origin, scale = complex(sizing.centres[0]), float(sizing.largest)
    spots = list(zip(((sizing.centres - origin) / scale).tolist(), (sizing.reaches / scale).tolist(),
                     (sizing.sizes / scale).tolist(), strict=True))
    growth = sizing.accuracy.growth

    def size_at(dim: int, tag: int, x: float, y: float, z: float, size: float) -> float:
        point, size = complex(x, y), min(size, 1.0)
        for centre, reach, least in spots:
            beyond = abs(point - centre) - reach
            size = min(size, least + growth * beyond if beyond > 0 else least)
        return size

    with gmsh_model() as gmsh:
        _add_surface(gmsh, [(loop - origin) / scale for loop in loops])
        gmsh.model.mesh.setSizeCallback(size_at)
        try:
            gmsh.model.mesh.generate(2)
        except Exception as error:  # gmsh raises nothing more specific
            raise SolveError(f"gmsh could not mesh the teeth: {error}") from None
        tags, coordinates, _ = gmsh.model.mesh.getNodes(2, 1, returnParametricCoord=False)
        triangles = gmsh.model.mesh.getElementsByType(2)[1].reshape(-1, 3)
    if not len(triangles):
        raise SolveError("gmsh could not mesh the teeth: it returned no elements.")
    index = np.arange(-1, int(triangles.max()))
    index[tags] = len(boundary) + np.arange(len(tags))
    inner = origin + scale * (coordinates[0::3] + 1j * coordinates[1::3])
    return np.concatenate([boundary, inner]), index[triangles]


def _add_surface(gmsh: Any, loops: list[Points]) -> None:
    """Each loop is a discrete curve: its nodes are ours, on the exact outline, and gmsh meshes no curve itself."""
    wires, first = [], 1
    for loop in loops:
        curve = gmsh.model.addDiscreteEntity(1)
        tags = first + np.arange(len(loop))
        gmsh.model.mesh.addNodes(1, curve, tags, np.column_stack([loop.real, loop.imag, np.zeros(len(loop))]).ravel())
        gmsh.model.mesh.addElementsByType(curve, 1, [], np.column_stack([tags, np.roll(tags, -1)]).ravel())
        wires.append((np.abs(loop - loop.mean()).max(), gmsh.model.geo.addCurveLoop([curve])))
        first += len(loop)
    gmsh.model.geo.addPlaneSurface([wire for _, wire in sorted(wires, reverse=True)], 1)
    gmsh.model.geo.synchronize()
