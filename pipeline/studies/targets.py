"""The results of which a study can fit a trend."""

from difflib import get_close_matches

from ...geometry.errors import InputError
from ...geometry.tooth import GEARS


def _both(*keys: str) -> list[str]:
    return [f"{key}.{gear}" for key in keys for gear in GEARS]


_PAIR = ["contact_ratio", "centre_distance_mm", "working_pressure_angle_deg", *_both("tip_thickness_mm")]
_DEPTHS = [
    f"layer_depth_mm.{name}"
    for name in (
        "glaubitz_fem",
        "glaubitz_hertz",
        "linhart_fem",
        "linhart_hertz",
        "required",
        "stn_01_4686",
        "iso_6336_5_optimum",
        "iso_6336_5_crushing",
        "exposure_case_depth",
    )
] + [f"hardness.{gear}.max_exposure" for gear in GEARS]

# The first of each command is its default.
TARGETS = {
    "run": [
        *_DEPTHS,
        "fem.peak_pressure_mpa",
        "fem.half_width_mm",
        "hertz.peak_pressure_mpa",
        "hertz.half_width_mm",
        "reduced_radius_mm",
        "line_load_n_per_mm",
        "load_share",
        "approach_um",
        *(
            f"fem.{gear}.{name}"
            for gear in GEARS
            for name in ("max_shear_mpa", "max_shear_depth_mm", "von_mises_mpa", "von_mises_depth_mm")
        ),
        *_PAIR,
    ],
    "cycle": [
        *_DEPTHS,
        "peak_pressure_mpa",
        "transmission_error_range_um",
        "mean_stiffness_n_per_mm_um",
        *_both("root_stress_mpa"),
        *_PAIR,
    ],
    "geometry": [
        *_PAIR,
        "reduced_radius_mm",
        "pressure_angle_deg",
        *_both(
            "form_factor",
            "critical_section.chord_mm",
            "critical_section.fillet_radius_mm",
            "radius_of_curvature_mm",
            "specific_sliding",
            "thickness_mm.head",
            "thickness_mm.foot",
        ),
    ],
    "wear": [
        "pair_life_h",
        *_both("life_h"),
        "line_load_n_per_mm",
        "pressure_mpa.entry",
        "pressure_mpa.exit",
        "pressure_mpa.largest",
        *_PAIR,
    ],
}


def target_key(command: str, given: str | None) -> str:
    """The key's end is enough where only one has it."""
    targets = TARGETS[command]
    if given is None or given in targets:
        return given or targets[0]
    text = given.replace("[0]", ".pinion").replace("[1]", ".wheel")
    matches = [key for key in targets if f".{key}".endswith(f".{text}")]
    if len(matches) == 1:
        return matches[0]
    near = matches or get_close_matches(given, targets, 3, 0.3) or targets[:3]
    raise InputError(
        f'study.trend_of = "{given}": it must be one result of `{command}`. Did you mean {" or ".join(near)}?'
    )
