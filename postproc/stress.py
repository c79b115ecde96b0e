"""Plane-strain stress states and their measures."""

from typing import NamedTuple

import numpy as np

from ..geometry.arrays import Floats, Points


class Stress(NamedTuple):
    mean: Floats  # (σ_xx + σ_yy) / 2
    deviator: Points  # (σ_xx − σ_yy) / 2 + i τ_xy
    poisson_ratio: float

    @classmethod
    def of(cls, xx: Floats, yy: Floats, xy: Floats | float, poisson_ratio: float) -> "Stress":
        return cls((xx + yy) / 2, (xx - yy) / 2 + 1j * xy, poisson_ratio)

    def along(self, direction: Points | complex) -> "Stress":
        """The same state with its x axis along a unit vector."""
        return Stress(self.mean, self.deviator * np.conj(direction) ** 2, self.poisson_ratio)

    @property
    def xx(self) -> Floats:
        return self.mean + self.deviator.real

    @property
    def yy(self) -> Floats:
        return self.mean - self.deviator.real

    @property
    def xy(self) -> Floats:
        return self.deviator.imag

    @property
    def zz(self) -> Floats:
        return 2 * self.poisson_ratio * self.mean

    @property
    def max_shear(self) -> Floats:
        """Half the widest difference of the three principal stresses."""
        radius = np.abs(self.deviator)
        return np.asarray(np.maximum(radius, (radius + np.abs(self.zz - self.mean)) / 2))

    @property
    def von_mises(self) -> Floats:
        return np.asarray(np.sqrt(3 * np.abs(self.deviator) ** 2 + (self.zz - self.mean) ** 2))

    def measure(self, name: str) -> Floats:
        return self.max_shear if name == "max_shear" else self.von_mises


MEASURES = ("max_shear", "von_mises")
