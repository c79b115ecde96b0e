"""Hertz's line contact between two half-spaces, with McEwen's stresses under it."""

from dataclasses import dataclass
from math import pi, sqrt
from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Floats


class Material(NamedTuple):
    young_modulus: float
    poisson_ratio: float

    @property
    def shear_modulus(self) -> float:
        return self.young_modulus / (2 * (1 + self.poisson_ratio))

    @property
    def plane_modulus(self) -> float:
        return self.young_modulus / (1 - self.poisson_ratio**2)


def compliance(materials: tuple[Material, Material]) -> float:
    """θ = (1 − ν₁²)/E₁ + (1 − ν₂²)/E₂."""
    return 1 / materials[0].plane_modulus + 1 / materials[1].plane_modulus


@dataclass(frozen=True)
class Hertz:
    peak_pressure: float
    half_width: float

    def pressure(self, x: Floats) -> Floats:
        return np.asarray(self.peak_pressure * np.sqrt(np.maximum(1 - (x / self.half_width) ** 2, 0)))

    def axis_stress(self, depth: Floats) -> tuple[Floats, Floats]:
        """The stresses along the surface and normal to it, under the middle of the contact."""
        zeta = depth / self.half_width
        root = np.sqrt(1 + zeta**2)
        return -self.peak_pressure / (root * (root + zeta) ** 2), -self.peak_pressure / root

    def stress(self, x: Floats, depth: Floats, friction: float = 0.0) -> tuple[Floats, Floats, Floats]:
        """σ_xx, σ_zz and τ_xz anywhere (z is the depth), with a traction of `friction` × pressure along +x."""
        u, z = x / self.half_width, depth / self.half_width
        root = np.sqrt(1 - u**2 + z**2 + 2j * u * z + 0j)
        m, n = np.abs(root.real), np.copysign(np.abs(root.imag), u)
        size = np.maximum(m**2 + n**2, 1e-300)
        first, second = (z**2 + n**2) / size, (m**2 - z**2) / size
        along, normal, shear = m * (1 + first) - 2 * z, m * (1 - first), n * second
        p = -self.peak_pressure
        return (
            p * (along + friction * (2 * u - n * (2 + second))),
            p * (normal + friction * shear),
            p * (shear + friction * along),
        )


def hertz_contact(line_load: float, reduced_radius: float, materials: tuple[Material, Material]) -> Hertz:
    """The contact under a load per length (N/mm); 1/ρ = 1/ρ₁ + 1/ρ₂, concave negative."""
    half_width = sqrt(4 * line_load * reduced_radius * compliance(materials) / pi)
    return Hertz(2 * line_load / (pi * half_width), half_width)
