"""The condensed contact problem, solved exactly by an active set."""

import numpy as np

from ..geometry.arrays import Flags, Floats
from ..geometry.errors import SolveError


def solve_complementarity(
    compliance: Floats, gap: Floats, closing: Floats, moments: Floats, moment: float, active: Flags
) -> tuple[Floats, float, int]:
    """Pressures p ≥ 0, the rotation θ and the number of iterations, from a first guess of the active set.

    They leave gap + compliance p − closing θ at zero where p > 0 and above it elsewhere, with moments · p = moment.
    All wrong members change sides at once; if that repeats a set, only the first does (Murty's rule).
    """
    seen: set[bytes] = set()
    cautious = False
    for iteration in range(1, 50 + 20 * len(gap)):
        if not active.any():
            active = gap / closing == (gap / closing).min()
        rows = np.flatnonzero(active)
        per_turn, from_gap = np.linalg.solve(compliance[np.ix_(rows, rows)], np.array([closing[rows], gap[rows]]).T).T
        rotation = float((moment + moments[rows] @ from_gap) / (moments[rows] @ per_turn))
        pressure = np.zeros(len(gap))
        pressure[rows] = rotation * per_turn - from_gap
        squeeze = compliance @ pressure
        wrong = np.where(active, pressure < 0, gap + squeeze - rotation * closing < -1e-11 * np.abs(squeeze).max())
        if not wrong.any():
            return pressure, rotation, iteration
        cautious = cautious or active.tobytes() in seen
        seen.add(active.tobytes())
        if cautious:
            wrong[wrong.argmax() + 1 :] = False
        active = active ^ wrong
    raise SolveError("The contact problem did not converge: its active set keeps changing.")
