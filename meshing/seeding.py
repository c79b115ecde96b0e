"""The inner vertices of a mesh: rings around each spot, thinned where they meet.

Quartic elements allow sizes that double from one element to the next. gmsh's own refinement follows so steep
a grading only by chance, and a single large element beside the contact costs several per cent.
"""

import numpy as np

from ..geometry.arrays import Flags, Floats, Points
from .sizing import Sizing

_ROW = 0.9  # the distance between rings, in element sizes
_APART = 0.62  # the least distance between vertices, in element sizes


def inside(points: Points, tails: Points, heads: Points) -> Flags:
    """Whether each point lies within the loops that these edges form (the even-odd rule)."""
    y = points.imag[:, None]
    straddles = (tails.imag > y) != (heads.imag > y)
    rise = heads.imag - tails.imag
    crossing = tails.real + (y - tails.imag) * ((heads.real - tails.real) / np.where(rise == 0, 1.0, rise))
    return np.asarray((straddles & (crossing > points.real[:, None])).sum(axis=1) % 2 == 1)


def seed(arcs: Points, sizing: Sizing) -> Points:
    """`arcs` holds five points along each boundary edge, with the material on the left."""
    tails, heads = arcs[:, 0], arcs[:, -1]
    chords = heads - tails
    lengths = np.abs(chords)
    bulge = np.maximum(((arcs[:, 2] - tails) / chords).imag, 0)  # into the material, in edge lengths
    rings, sizes = _rings(sizing, float(np.abs(tails - sizing.centres[0]).max()))
    # A vertex above each hollow or short edge keeps its element from folding, and grades the mesh behind it.
    above = tails + chords * (0.5 + 1j * (0.8 + 2 * bulge))
    wanted = 1.15 * sizing.at(above)
    needed = (bulge > 0.03) | (lengths < 0.3 * wanted)
    points = np.concatenate([rings, above[needed]])
    sizes = np.concatenate([sizes, np.minimum(2.2 * lengths, wanted)[needed]])
    keep = inside(points, tails, heads)
    points, sizes = points[keep], sizes[keep]
    along = (points[:, None] - tails) / chords
    distance = np.abs(along - np.clip(along.real, 0, 1))
    # A long edge beside a short one must not drive away the vertex that the short one needs.
    room = np.minimum(0.36, 0.3 * sizes[:, None] / lengths) + 2 * bulge
    keep = (distance > room).all(axis=1) & ((distance * lengths).min(axis=1) > 0.22 * sizes)
    return _thinned(points[keep], sizes[keep])


def _rings(sizing: Sizing, extent: float) -> tuple[Points, Floats]:
    """Each spot's rings, where no other spot asks for smaller elements."""
    growth, found, wanted = sizing.accuracy.growth, [], []
    for centre, tangent, reach, least in zip(
        sizing.centres.tolist(), sizing.tangents.tolist(), sizing.reaches.tolist(), sizing.sizes.tolist(), strict=True
    ):
        radius, size, radii, sizes = 0.0, least, [], []
        while radius < extent:
            middle = min(least + growth * max(radius + 0.5 * _ROW * size - reach, 0), sizing.largest)
            radius += _ROW * middle
            size = min(least + growth * max(radius - reach, 0), sizing.largest)
            radii.append(radius)
            sizes.append(size)
        counts = 2 * np.maximum(np.rint(np.pi * np.array(radii) / sizes), 3).astype(int)
        ring = np.repeat(np.arange(len(radii)), counts)
        number = np.arange(len(ring)) - np.repeat(np.cumsum(counts) - counts, counts)
        found.append(centre + tangent * np.array(radii)[ring] * np.exp(2j * np.pi * number / counts[ring]))
        wanted.append(np.array(sizes)[ring])
    points, size_of = np.concatenate(found), np.concatenate(wanted)
    if len(found) == 1:
        return points, size_of
    own = size_of < 1.1 * sizing.at(points)
    return points[own], size_of[own]


def _thinned(points: Points, sizes: Floats) -> Points:
    """Of two points that are too near, the one that asks for the smaller size stays."""
    order = np.argsort(sizes, kind="stable")
    points, sizes = points[order], sizes[order]
    close = np.tril(np.abs(points[:, None] - points) < _APART * (sizes[:, None] + sizes) / 2, -1)
    keep = np.ones(len(points), bool)
    for i in np.flatnonzero(close.any(axis=1)):
        keep[i] = not (close[i] & keep).any()
    return points[keep]
