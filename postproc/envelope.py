"""Over a cycle: the largest stress that each material point under a flank ever sees, and the layer it needs."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from ..geometry.arrays import Floats
from ..geometry.tooth import Tooth
from .criteria import glaubitz
from .depth import Subsurface, falls_to, to_axis
from .field import Probe
from .stress import MEASURES


@dataclass(frozen=True, eq=False)
class Envelope:
    """Rows are stations along the flank; columns are depths, and NaN beyond the middle of the tooth."""

    diameters: Floats
    depths: Floats
    stress: dict[str, Floats]
    glaubitz: Floats
    linhart: Floats | None  # infinite where shear never falls to the limit
    steps: list[int]  # for each station, the step whose maximum lies nearest


def envelope(
    tooth: Tooth, offset: float, steps: Sequence[Subsurface | None], limit: float | None, root_radius: float
) -> Envelope:
    """`steps` run in order; None marks one whose stress is singular or zero. `offset` places the tooth's outline;
    `root_radius` is that of the real gear, for whose diameters a virtual spur gear's are given.

    Every step is read at every point. Between steps the maximum passes under stations that no step centres on,
    so the distributions through the maxima are interpolated too; the steps' spacing then leaves no scallops.
    """
    numbers = [n for n, step in enumerate(steps) if step is not None]
    solved = [step for step in steps if step is not None]
    feet = np.array([step.peak.s - offset for step in solved])
    stations = np.union1d(feet, np.linspace(feet.min(), feet.max(), 24))
    here = tooth.outline.at(stations)
    deepest = to_axis(here.point.real, here.normal.real)
    typical = float(np.median([step.half_width for step in solved]))
    depths = np.append(0, np.geomspace(0.15 * typical, max(deepest.max(), typical), 31))
    within = depths <= deepest[:, None]
    points = (here.point[:, None] - depths * here.normal[:, None])[within]
    stress = {name: np.where(within, 0.0, np.nan) for name in MEASURES}
    seen = np.zeros((len(MEASURES), len(points)))
    probes: dict[object, Probe] = {}
    for step in solved:
        field = step.under.field
        if field.mesh not in probes:
            probes = {field.mesh: field.probe(points)}
        state = field.at(probes[field.mesh])
        seen = np.maximum(seen, [state.measure(name) for name in MEASURES])
    ridges = [[np.interp(depths, step.depths, step.stress.measure(name)) for name in MEASURES] for step in solved]
    passing = _along(stations, feet, np.array(ridges))
    for k, name in enumerate(MEASURES):
        stress[name][within] = np.maximum(seen[k], passing[:, k][within])
    peak_depths = _along(stations, feet, np.array([step.pressure_peak.depth for step in solved]))
    linhart = None
    if limit is not None:
        found = [
            falls_to(depths[row], shear[row], limit, start)
            for row, shear, start in zip(within, stress["max_shear"], peak_depths, strict=True)
        ]
        own = [step.depth_of_shear(limit) for step in solved]
        linhart = np.array([np.inf if depth is None else depth for depth in found])
        np.maximum.at(linhart, stations.searchsorted(feet), [np.inf if depth is None else depth for depth in own])
    nearest = [numbers[i] for i in np.abs(stations[:, None] - feet).argmin(axis=1)]
    diameters = 2 * (np.abs(here.point) + abs(root_radius) - abs(tooth.root_radius))
    return Envelope(diameters, depths, stress, glaubitz(1) * peak_depths, linhart, nearest)


def _along(stations: Floats, feet: Floats, values: Floats) -> Floats:
    """At each station, the largest of the values that pass it; contact can pass a station twice."""
    result = np.zeros((len(stations), *values.shape[1:]))
    np.maximum.at(result, stations.searchsorted(feet), values)
    for i in range(len(feet) - 1):
        between = (stations - feet[i]) * (stations - feet[i + 1]) < 0
        if between.any():
            u = (stations[between] - feet[i]) / (feet[i + 1] - feet[i])
            result[between] = np.maximum(result[between], values[i] + np.multiply.outer(u, values[i + 1] - values[i]))
    return result
