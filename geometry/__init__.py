"""Racks, tooth outlines and the path of contact. Lengths are in mm and angles in radians; points are x + iy."""

from .curvature import bobillier, mate_radius, spatial_mate_radius
from .design import Design, Gearing, TipShape, build_gearing
from .errors import InputError, SolveError
from .form_factor import form_factor

__all__ = [
    "Design",
    "Gearing",
    "InputError",
    "SolveError",
    "TipShape",
    "bobillier",
    "build_gearing",
    "form_factor",
    "mate_radius",
    "spatial_mate_radius",
]
