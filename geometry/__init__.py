"""Racks, tooth outlines and the path of contact. Lengths are in mm and angles in radians; points are x + iy."""

from .curvature import bobillier, mate_radius, spatial_mate_radius
from .errors import InputError, SolveError

__all__ = ["InputError", "SolveError", "bobillier", "mate_radius", "spatial_mate_radius"]
