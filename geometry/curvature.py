"""The mate's curvature from one flank's: the Euler–Savary relation and Bobillier's construction.

Radii of curvature are convex positive, `distance` runs from the pitch point and is positive in recess, and
`angle` is the current pressure angle. A ring's pitch radius is negative.
"""

from dataclasses import dataclass
from math import cos, inf, sin

from .errors import InputError


def mate_radius(radius: float, distance: float, angle: float, pitch_radii: tuple[float, float]) -> float:
    """The wheel's radius of curvature that is conjugate to the pinion's, by Euler–Savary."""
    if radius == distance:
        return -distance
    rest = (1 / pitch_radii[0] + 1 / pitch_radii[1]) / sin(angle) - 1 / (radius - distance)
    return 1 / rest - distance if rest else inf


def spatial_mate_radius(radius: float, distance: float, angle: float, axis_distances: tuple[float, float]) -> float:
    """The same for an orthogonal spatial pair, within one plane of action (Ternyuk, Pavlov and Verbitsky).

    `axis_distances` run from that plane's pitch point to where the plane cuts the two axes.
    """
    if min(axis_distances) <= 0:
        raise InputError(f"axis_distances = {axis_distances}: both must be above 0. Give them as lengths in mm.")
    return mate_radius(radius, distance, angle, axis_distances)


@dataclass(frozen=True)
class Construction:
    """Bobillier's construction in the mesh frame. `linkage` is the equivalent four-bar linkage."""

    contact: complex
    linkage: tuple[complex, complex, complex | None, complex]  # pinion's centre, both centres of curvature, wheel's
    pole: complex | None  # where the cranks meet; None at infinity, as for involutes
    mate_radius: float


def bobillier(radius: float, distance: float, angle: float, pitch_radii: tuple[float, float]) -> Construction:
    """Find the wheel's centre of curvature with straight lines alone."""
    normal = complex(cos(angle), sin(angle))
    contact = distance * normal
    first, second = -1j * pitch_radii[0], 1j * pitch_radii[1]
    known = contact - radius * normal
    # Homogeneous coordinates carry the construction through points at infinity.
    pole = _cross(_cross(_lift(first), _lift(known)), _cross(_lift(0), _lift(1j * normal)))
    mate = _drop(_cross(_cross(_lift(second), pole), _cross(_lift(0), _lift(normal))), pitch_radii[0])
    found = inf if mate is None else ((mate - contact) / normal).real
    return Construction(contact, (first, known, mate, second), _drop(pole, pitch_radii[0]), found)


_Triple = tuple[float, float, float]


def _lift(point: complex) -> _Triple:
    return point.real, point.imag, 1.0


def _drop(triple: _Triple, size: float) -> complex | None:
    point = complex(triple[0], triple[1])
    return point / triple[2] if abs(point) < 1e5 * size * abs(triple[2]) else None


def _cross(a: _Triple, b: _Triple) -> _Triple:
    """The line through two points, or the point on two lines."""
    return a[1] * b[2] - a[2] * b[1], a[2] * b[0] - a[0] * b[2], a[0] * b[1] - a[1] * b[0]
