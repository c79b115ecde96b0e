"""The formulas for the depth of the hardened layer, in mm."""

from functools import cache
from math import ceil, cos, sin

import numpy as np

from ..geometry.arrays import Floats, crossing
from ..solvers.hertz import Hertz
from .stress import Stress

STN_CONSTANTS = {"carburised": (120.0, 4.16e-3), "nitrided": (150.0, 2.38e-3)}
CRUSHING_CONSTANTS = {"ML": 44_000.0, "MQ": 66_000.0, "ME": 66_000.0}
TOKOLY_LINES = {"B": (0.3012, 0.0056), "D": (0.2913, 0.0282)}


def hertz_axis(hertz: Hertz, depths: Floats, poisson_ratio: float) -> Stress:
    return Stress.of(*hertz.axis_stress(depths), 0.0, poisson_ratio)


@cache
def hertz_peak(poisson_ratio: float, measure: str = "max_shear") -> tuple[float, float]:
    """The largest value under Hertz's contact over the peak pressure, and its depth over the half-width."""
    depths = np.linspace(0, 1, 20001)
    values = hertz_axis(Hertz(1, 1), depths, poisson_ratio).measure(measure)
    return float(values.max()), float(depths[values.argmax()])


def glaubitz(shear_depth: float) -> float:
    return 2 * shear_depth


def glaubitz_hertz(hertz: Hertz, poisson_ratio: float) -> float:
    return glaubitz(hertz_peak(poisson_ratio)[1] * hertz.half_width)


def linhart_hertz(hertz: Hertz, poisson_ratio: float, yield_strength: float) -> float:
    """The depth below the peak at which shear has fallen to half the core's yield strength; 0 under a lower peak."""
    ratio, depth = hertz_peak(poisson_ratio)
    if ratio * hertz.peak_pressure <= yield_strength / 2:
        return 0.0
    deep = hertz.half_width * (2 + 2 * hertz.peak_pressure / yield_strength)
    return (
        crossing(
            lambda z: hertz_axis(hertz, z, poisson_ratio).max_shear - yield_strength / 2, deep, depth * hertz.half_width
        )
        or 0.0
    )


def stn_01_4686(treatment: str, core_hardness: float, pinion_diameter: float, ratio: float) -> float:
    """STN 01 4686-5. The ratio is negative for an internal pair."""
    least, factor = STN_CONSTANTS[treatment]
    return core_hardness / (core_hardness - least) * factor * pinion_diameter * ratio / (ratio + 1)


def iso_optimum(module: float) -> float:
    return max(0.15 * module if module <= 10 else 0.083 * module + 0.67, 0.3)


def iso_crushing(
    pressure: float, pinion_diameter: float, working_angle: float, base_helix_angle: float, ratio: float, grade: str
) -> float:
    """ISO 6336-5, against case crushing."""
    return (
        pressure
        * pinion_diameter
        * sin(working_angle)
        / (CRUSHING_CONSTANTS[grade] * cos(base_helix_angle))
        * ratio
        / (ratio + 1)
    )


def tokoly_trend(position: str, angle_deg: float) -> float:
    coefficient, exponent = TOKOLY_LINES[position]
    return float(coefficient * angle_deg**exponent)


def rounded_up(depth: float) -> float:
    """To 0.01 mm, as a drawing states it."""
    return ceil(depth * 100 - 1e-9) / 100
