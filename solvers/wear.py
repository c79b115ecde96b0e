"""Sliding wear along the flanks of an involute pair, and the life that it leaves."""

from dataclasses import dataclass
from math import cos, floor, pi, radians

import numpy as np

from ..geometry.arrays import Floats
from ..geometry.design import Gearing
from ..geometry.errors import InputError
from .hertz import Material, compliance

_POINTS = 201
_CHORD_ROLL = radians(4)  # to either side of a point: the chord over which wear flattens the flank
_MOST_BLOCKS = 200_000


@dataclass(frozen=True)
class WearData:
    """Pairs are (pinion, wheel)."""

    torque: float  # N·mm, with the load factor
    speed: float  # of the pinion, rev/min
    face_width: float
    friction: float
    materials: tuple[Material, Material]
    tensile_strength: tuple[float, float]
    resistance: tuple[float, float]
    exponent: tuple[float, float]
    permissible: tuple[float, float]  # mm
    load_divisor: float = 1.0
    flattening: tuple[float, float] | None = None
    block: float = 0.0  # revolutions of the pinion between updates of the curvature


@dataclass(frozen=True, eq=False)
class Wear:
    """Along the path from A to E; arrays of two rows are (pinion, wheel)."""

    positions: Floats
    diameters: Floats
    line_load: float
    contact_length: float
    pressure: Floats  # of the new flanks
    sliding_speed: Floats  # mm/s
    per_pass: Floats  # on the new flanks, mm
    worn: Floats  # at the end of each gear's own life
    life: tuple[float, float]  # hours


def least_contact_length(gearing: Gearing, face_width: float) -> float:
    """The least sum of the contact lines of all pairs."""
    transverse, overlap = gearing.transverse.contact_ratio, gearing.design.overlap_ratio if gearing.design else 0.0
    if overlap == 0:
        return face_width * floor(transverse)
    a, b = transverse % 1, overlap % 1
    missing = a * b if a + b <= 1 else (1 - a) * (1 - b)
    return face_width * transverse / cos(gearing.base_helix_angle) * (1 - missing / (transverse * overlap))


def flank_wear(gearing: Gearing, data: WearData) -> Wear:
    pair = gearing.transverse
    positions = np.linspace(0, 1, _POINTS)
    here = pair.at(pair.start + positions * (pair.stop - pair.start))
    length = least_contact_length(gearing, data.face_width)
    load = data.torque / (pair.pitch_radii[0] * cos(pair.working_angle)) / (length * data.load_divisor)
    radii = 1 / np.array(here.curvature) / cos(gearing.base_helix_angle)
    omega = data.speed * pi / 30
    sliding = np.abs(here.speed[0] - here.speed[1]) * omega * pair.pitch_radii[0]
    # The contact passes a point at the speed ω₁ r₁ sin α_t, taken on the reference circle.
    base = pair.pitch_radii[0] * cos(pair.working_angle)
    helix = gearing.design.helix_angle if gearing.design else 0.0
    passing = omega * base * np.tan(gearing.pressure_angle) / cos(helix)
    theta = compliance(data.materials)
    strength, resistance, exponent = (
        np.array(pair_of)[:, None] for pair_of in (data.tensile_strength, data.resistance, data.exponent)
    )

    def one_pass(rho: Floats) -> tuple[Floats, Floats]:
        pressure = np.sqrt(load * np.maximum((1 / rho).sum(axis=0), 1e-12) / (pi * theta))
        way = sliding * 2 * (2 * load / (pi * pressure)) / passing
        return pressure, way * (data.friction * pressure / (0.35 * strength)) ** exponent / resistance

    pressure, per_pass = one_pass(radii)
    passes = np.array([[1.0], [abs(pair.teeth[0].teeth / pair.teeth[1].teeth)]])  # in one revolution of the pinion
    permissible = np.array(data.permissible)
    revolutions = permissible / (passes * per_pass).max(axis=1)
    worn = passes * per_pass * revolutions[:, None]
    if data.flattening is not None:
        if revolutions.max() > _MOST_BLOCKS / 4 * data.block:
            raise InputError(
                f"wear.block_revolutions = {data.block:g} would need over {_MOST_BLOCKS // 4} blocks. Use at least "
                f"{4.1 * revolutions.max() / _MOST_BLOCKS:.2g}."
            )
        gain = 8 * np.array(data.flattening)[:, None] / (2 * _CHORD_ROLL / np.array(here.curvature)) ** 2
        so_far, ended = np.zeros_like(per_pass), np.zeros(2, bool)
        for block in range(_MOST_BLOCKS):
            added = one_pass(radii + gain * so_far)[1] * passes * data.block
            part = ((permissible[:, None] - so_far) / np.maximum(added, 1e-300)).min(axis=1)
            for gear in np.flatnonzero((part <= 1) & ~ended):
                revolutions[gear], ended[gear] = (block + part[gear]) * data.block, True
                worn[gear] = so_far[gear] + part[gear] * added[gear]
            if ended.all():
                break
            so_far += added
        else:
            raise InputError(
                f"wear.flattening = {list(data.flattening)}: the flanks outlast {_MOST_BLOCKS} blocks. Lower it, or "
                "raise wear.block_revolutions."
            )
    diameters = 2 * np.abs([here.point - pair.centre(gear) for gear in (0, 1)])
    life = revolutions / (60 * data.speed)
    return Wear(positions, diameters, load, length, pressure, sliding, per_pass, worn, (float(life[0]), float(life[1])))
