"""Array types, and root finding that needs no SciPy (whose import alone would double `geometry`'s time)."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import NDArray

Floats = NDArray[np.floating[Any]]
Points = NDArray[np.complexfloating[Any, Any]]  # x + iy
Indices = NDArray[np.integer[Any]]
Flags = NDArray[np.bool_]

_STEPS = np.linspace(0.0, 1.0, 33)


def crossing(function: Callable[[Floats], Floats], start: float, stop: float) -> float | None:
    """The first root on the way from `start` to `stop`, or None if the sign never changes."""
    for _ in range(4):
        x = start + (stop - start) * _STEPS
        x[-1] = stop
        y = function(x)
        changes = np.flatnonzero(y[:-1] * y[1:] <= 0)
        if not changes.size:
            return None
        i = changes[0]
        if y[i] == 0:
            return float(x[i])
        start, stop = float(x[i]), float(x[i + 1])
    return float(start + (stop - start) * y[i] / (y[i] - y[i + 1]))


def dot(a: Points | complex, b: Points | complex) -> Floats:
    """The scalar product of plane vectors."""
    return np.asarray((np.conj(a) * b).real)


def cross(a: Points | complex, b: Points | complex) -> Floats:
    """The z component of the vector product of plane vectors."""
    return np.asarray((np.conj(a) * b).imag)


def running_integral(y: Floats, x: Floats) -> Floats:
    """The trapezoidal integral of y from x[0] to each x."""
    return np.concatenate([[0.0], np.cumsum(np.diff(x) * (y[1:] + y[:-1]) / 2)])
