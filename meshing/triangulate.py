"""Constrained Delaunay triangulation by gmsh. The only module that loads it."""

import threading

import numpy as np

from ..geometry.arrays import Indices, Points, cross
from ..geometry.errors import SolveError
from .seeding import inside

SYSTEM_PACKAGES = "libglu1-mesa libgl1 libopengl0 libxcursor1 libxft2 libxinerama1 libxrender1 libgomp1"

_LOCK = threading.Lock()  # gmsh is one global state


def triangulate(vertices: Points, heads: Indices) -> Indices | None:
    """The sorted triangles within the loops whose edges run from vertex i to `heads[i]`; None if any part is bare."""
    tails = np.arange(len(heads))
    centred = vertices - vertices.mean()
    edges = centred[heads] - centred[tails]
    # gmsh breaks ties between points on one circle at random. Breaking them first makes every run give one mesh.
    shake = np.exp(1j * np.arange(len(centred)) ** 2)
    shake[tails] = shake[tails].real * edges / np.abs(edges)  # straight sides stay straight
    shaken = centred + 1e-3 * np.abs(edges).min() * shake
    following = np.append(heads, np.full(len(centred) - len(heads), -1))
    # gmsh's point location now and then loses a vertex among nearly aligned ones, but not in every orientation.
    for angle in (0.0, 0.3, 1.1, 2.3):
        triangles = _delaunay(shaken * np.exp(1j * angle), np.column_stack([tails, heads]))
        a, b, c = centred[triangles].T
        area = np.abs(cross(b - a, c - a))
        keep = (area > 1e-7 * np.abs(b - a) * np.abs(c - a)) & inside((a + b + c) / 3, centred[tails], centred[heads])
        filled = abs(area[keep].sum() / cross(centred[tails], centred[heads]).sum() - 1) < 1e-9
        kept = np.sort(triangles[keep], axis=1)
        tail, head = kept.ravel(), kept[:, [1, 2, 0]].ravel()
        on_outline = ((following[tail] == head) | (following[head] == tail)).sum()
        if filled and on_outline == len(heads) and np.bincount(kept.ravel(), minlength=len(vertices)).all():
            return np.asarray(kept[np.lexsort(kept.T)])
    return None


def _delaunay(vertices: Points, edges: Indices) -> Indices:
    try:
        import gmsh
    except OSError as error:
        raise SolveError(
            f"gmsh cannot load a system library ({error}). On Debian or Ubuntu: apt-get install {SYSTEM_PACKAGES}"
        ) from None
    with _LOCK:
        if not gmsh.isInitialized():
            gmsh.initialize(readConfigFiles=False, interruptible=False)
            gmsh.option.setNumber("General.Terminal", 0)
        try:
            found = gmsh.algorithm.triangulate(vertices.view(float), edges.ravel() + 1)
        except Exception:  # gmsh raises nothing more specific
            found = []
    return np.asarray(found, np.intp).reshape(-1, 3) - 1
