"""A smooth stress field near one point, recovered from the finite-element displacements.

Element stresses jump by a few tenths of a per cent, which would move a flat maximum by several per cent of its
depth. So the displacements in a disc are fitted with the general solution of plane elasticity (Kolosov and
Muskhelishvili's potentials, as polynomials). It knows nothing of Hertz, and meets equilibrium exactly.
"""

from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Points
from .field import Field
from .stress import Stress


@dataclass(frozen=True, eq=False)
class Recovered:
    centre: complex
    radius: float
    poisson_ratio: float
    terms: Points  # (powers, 3): the coefficients of φ′, φ″ and ψ′

    def at(self, points: Points) -> Stress:
        z = (points - self.centre) / self.radius
        values = np.vander(z.ravel(), len(self.terms), increasing=True) @ self.terms
        first, second, other = values.T.reshape(3, *z.shape)
        return Stress(2 * first.real, -(z * second.conj() + other.conj()), self.poisson_ratio)


def recover(field: Field, centre: complex, radius: float, degree: int) -> Recovered:
    """Fit within `radius` of `centre`, with a weight that fades to the rim."""
    points, moved, area, _ = field.at_quadrature(field.elements_near(centre, radius))
    inside = np.abs(points - centre) < radius
    z, moved = (points[inside] - centre) / radius, moved[inside]
    weight = np.sqrt(area[inside]) * (1 - np.abs(z) ** 2)
    powers = np.vander(z, degree + 1, increasing=True)
    n = np.arange(1, degree + 1)
    nu = field.material.poisson_ratio
    # 2μu = κφ − z conj(φ′) − conj(ψ). Each complex coefficient gives two real columns.
    direct, mirrored = (3 - 4 * nu) * powers[:, 1:], z[:, None] * (n * powers[:, :-1]).conj()
    basis = np.hstack([direct - mirrored, 1j * (direct + mirrored), -powers.conj(), 1j * powers.conj()])
    basis *= weight[:, None]
    target = weight * (moved - moved.mean()) * 2 * field.material.shear_modulus / radius
    normal = (basis.conj().T @ basis).real
    normal[np.diag_indices_from(normal)] *= 1 + 1e-12
    fit = np.linalg.solve(normal, (basis.conj().T @ target).real)
    phi = n * (fit[:degree] + 1j * fit[degree : 2 * degree])
    psi = n * (fit[2 * degree + 1 : 3 * degree + 1] + 1j * fit[3 * degree + 2 :])
    return Recovered(centre, radius, nu, np.column_stack([phi, np.append(n[:-1] * phi[1:], 0), psi]))
