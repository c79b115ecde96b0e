"""The layer depths side by side, and the one that is required."""

from collections.abc import Iterable, Sequence
from math import cos, inf, sin
from typing import Any, NamedTuple

from ...postproc import criteria
from ...solvers.hertz import hertz_contact
from .loading import Loading, materials_of

Entry = dict[str, Any]
_SKIPPED = "{} is skipped: it needs material.{}."


class Need(NamedTuple):
    """A finite-element depth; infinite where Linhart's limit is not reached inside the tooth."""

    depth: float
    where: Entry  # position, gear and criterion


def needs_of(found: Entry, **where: Any) -> Iterable[Need]:
    """Of one gear at one place."""
    linhart = inf if found.get("core_too_weak") else found.get("linhart_mm")
    for criterion, depth in ("glaubitz_fem", found.get("glaubitz_mm")), ("linhart_fem", linhart):
        if depth is not None:
            yield Need(depth, where | {"criterion": criterion})


def _standards(loading: Loading) -> Entry:
    gearing, settings = loading.built.gearing, loading.settings
    pair, plane, material = gearing.transverse, gearing.plane, settings.material
    ratio = pair.pitch_radii[1] / pair.pitch_radii[0]
    design = gearing.design
    diameter = design.module * design.teeth[0] / cos(design.helix_angle) if design else 2 * pair.pitch_radii[0]
    # The standard's σ_H is the Hertz pressure at the pitch point; here one pair carries all.
    radius = sin(plane.working_angle) / sum(1 / r for r in plane.pitch_radii)
    load = loading.moment / (plane.pitch_radii[0] * cos(plane.working_angle))
    pressure = hertz_contact(load, radius, materials_of(settings)).peak_pressure
    cores = zip(material.treatment, material.core_hardness_hv or (), strict=False)
    return {
        "stn_01_4686": max((criteria.stn_01_4686(*core, diameter, ratio) for core in cores), default=None),
        "iso_6336_5_optimum": criteria.iso_optimum(pair.module),
        "iso_6336_5_crushing": max(
            criteria.iso_crushing(
                pressure, 2 * pair.pitch_radii[0], pair.working_angle, gearing.base_helix_angle, ratio, grade
            )
            for grade in material.quality_grade
        ),
    }


def _outside_scope(loading: Loading) -> dict[str, str]:
    settings, gears = loading.settings, loading.settings.gears
    scope: dict[str, str] = {}
    if "nitrided" in settings.material.treatment:
        scope |= dict.fromkeys(["iso_6336_5_optimum", "iso_6336_5_crushing"], "for carburised gears only")
    if not loading.built.gearing.involute:
        scope |= dict.fromkeys(["stn_01_4686", "iso_6336_5_optimum", "iso_6336_5_crushing"], "for involute gears only")
    radii = gears.path_radius_mm
    if radii and not (
        gears.module_mm == 4
        and gears.teeth == (28, 42)
        and radii[0] == radii[1]
        and 13 <= radii[0] <= 22
        and 6 <= (gears.pressure_angle_deg or 0) <= 23
    ):
        scope["tokoly_trend"] = "for that paper's gears only"
    return scope


def verdict(loading: Loading, needs: Sequence[Need]) -> tuple[Entry, list[str]]:
    """The document's `layer_depth_mm`, `required_by`, `core_too_weak` and `outside_scope`, and their warnings."""
    material = loading.settings.material
    worst = max(needs, key=lambda need: need.depth, default=None)
    warnings = []
    if material.yield_strength_mpa is None:
        warnings.append(_SKIPPED.format("Linhart's criterion", "yield_strength_mpa"))
    if material.core_hardness_hv is None:
        warnings.append(_SKIPPED.format("STN 01 4686-5", "core_hardness_hv"))
    weak = worst is not None and worst.depth == inf
    if worst is None:
        warnings.insert(0, "No position has a finite stress under load, so no depth is required of any. Choose others.")
    elif weak:
        warnings.insert(
            0,
            (
                f"The core is too weak for the load: at {worst.where['position']} the {worst.where['gear']}'s shear "
                "stays above half its yield strength to the middle of the tooth, so no layer is deep enough. Lower the "
                "load, or choose a stronger core or a larger gear."
            ),
        )
    required = None if worst is None or weak else criteria.rounded_up(worst.depth)
    return {
        "layer_depth_mm": {"required": required, **_standards(loading), "exposure_case_depth": None},
        "required_by": worst and worst.where | {"depth_mm": None if weak else worst.depth},
        "core_too_weak": weak,
        "outside_scope": _outside_scope(loading),
    }, warnings
