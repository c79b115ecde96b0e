"""A case's hardness profiles against the stress at its positions (ISO/TS 6336-4)."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING, Any

import numpy as np

from ...geometry.tooth import GEARS
from ...postproc.exposure import CASE_DEPTH_RANGE, PRESSURE_RANGE, RADIUS_RANGE, Exposed, material_factor
from ...postproc.hardness import HardnessProfile, measured_profile
from ..case import Case
from ..files.spreadsheet import rows_of
from ..files.traverse import read_traverse
from ..rules import require
from .gearing import given
from .loading import Loading

if TYPE_CHECKING:
    from .position import Position

Entry = dict[str, Any]


def profiles_of(case: Case) -> list[HardnessProfile]:
    """One for each gear, or none without [hardness]. Read before the solve, so that a bad file is refused at once."""
    hardness, cores = case.settings.hardness, case.settings.material.core_hardness_hv
    if hardness is None:
        return []
    if hardness.material_factor is None:
        require(case.settings, ["material.tensile_strength_mpa"], "[hardness] without hardness.material_factor")
    profiles = []
    for gear, kind in enumerate(given(hardness.profile)):
        if kind == "measured":
            name = given(hardness.traverse)[gear]
            traverse = read_traverse(case.file(name, "hardness.traverse"), f"hardness.traverse: {name}")
            profiles.append(measured_profile(*traverse, cores and cores[gear]))
        else:
            depth = hardness.case_depth_mm[gear] if hardness.case_depth_mm else float("nan")
            profiles.append(HardnessProfile(kind, given(hardness.surface_hardness_hv)[gear], given(cores)[gear], depth))
    return profiles


@dataclass(frozen=True, eq=False)
class Hardening:
    labels: list[str]
    exposed: list[Exposed]
    profiles: list[HardnessProfile]
    entry: Entry
    warnings: list[str]

    @property
    def least_case_depth(self) -> float | None:
        depths = [self.entry[gear]["least_case_depth_mm"] for gear in GEARS]
        return None if None in depths else float(max(depths))

    def rows(self) -> Iterator[Entry]:
        for gear, exposed, profile in zip(GEARS, self.exposed, self.profiles, strict=True):
            found, depths = exposed.under(profile), exposed.depths
            columns = {
                "depth_mm": depths,
                "hardness_hv": profile.at(depths),
                "residual_stress_mpa": profile.residual_stress(depths),
                "equivalent_shear_mpa": found.stress,
                "shear_strength_mpa": found.strength,
                "exposure": found.value,
            }
            for row, label in enumerate(self.labels):
                yield from rows_of({key: column[row] for key, column in columns.items()}, position=label, gear=gear)


def _material_factor(loading: Loading, gear: int) -> float:
    factors, pair = given(loading.settings.hardness).material_factor, loading.built.gearing.plane
    if factors:
        return float(factors[gear])
    ends = [np.clip(pair.travel(letter), pair.start, pair.stop) for letter in "BD"]
    tooth = pair.teeth[gear]
    radius = float(np.mean([tooth.radius_at(float(pair.at(travel).s[gear])) for travel in ends]))
    return material_factor(given(loading.settings.material.tensile_strength_mpa)[gear], given(tooth.chord_at(radius)))


def assess(loading: Loading, profiles: list[HardnessProfile], positions: Sequence["Position"]) -> Hardening | None:
    """The method rests on Hertz's figures, so only positions that have them and a finite stress count."""
    usable = [(position, position.hertz, position.under) for position in positions if position.hertz and position.under]
    if not profiles or not usable:
        return None
    limit = given(loading.settings.hardness).exposure_limit
    labels = [position.label for position, _, _ in usable]
    pressure, width = np.array([(hertz.peak_pressure, hertz.half_width) for _, hertz, _ in usable]).T
    radius = np.array([position.entry["reduced_radius_mm"] for position, _, _ in usable])
    entry: Entry = {"exposure_limit": limit}
    all_exposed, used, warnings = [], [], []
    for gear, (name, profile) in enumerate(zip(GEARS, profiles, strict=True)):
        deepest = np.array([under[gear].deepest for _, _, under in usable])
        exposed = Exposed(pressure, radius, width, deepest, _material_factor(loading, gear))
        least = exposed.least_case_depth(profile, limit)
        chosen = not np.isnan(profile.case_depth)
        profile = profile if chosen else profile.with_depth(least or min(CASE_DEPTH_RANGE[1], float(deepest.max())))
        values = exposed.under(profile).value
        peaks = [
            {"exposure": float(row.max()), "depth_mm": float(depths[row.argmax()])}
            for row, depths in zip(values, exposed.depths, strict=True)
        ]
        worst = int(values.max(axis=1).argmax())
        entry[name] = {
            "profile": profile.kind,
            "surface_hardness_hv": profile.surface,
            "core_hardness_hv": profile.core,
            "case_depth_mm": profile.case_depth,
            "material_factor": exposed.k_mat,
            "least_case_depth_mm": least,
            "max_exposure": peaks[worst]["exposure"],
            "max_exposure_depth_mm": peaks[worst]["depth_mm"],
            "worst_position": labels[worst],
            "positions": dict(zip(labels, peaks, strict=True)),
        }
        if least is None:
            warnings.append(
                f"No case depth from {CASE_DEPTH_RANGE[0]} to {min(CASE_DEPTH_RANGE[1], deepest.max()):.2f} mm keeps "
                f"the {name}'s exposure under {limit:g}. Lower the load, or choose a harder core."
            )
        if chosen and values.max() > limit:
            warnings.append(
                f"With a case depth of {profile.case_depth:.2f} mm the {name}'s exposure reaches "
                f"{values.max():.2f} at {labels[worst]}, over the limit of {limit:g}."
            )
        warnings += _range_warnings(loading, gear, pressure[worst], radius[worst], profile.case_depth)
        all_exposed.append(exposed)
        used.append(profile)
    return Hardening(labels, all_exposed, used, entry, warnings)


def _range_warnings(loading: Loading, gear: int, pressure: float, radius: float, case_depth: float) -> list[str]:
    """For the position that governs."""
    material = loading.settings.material
    checks = [
        ("Hertz pressure", pressure, PRESSURE_RANGE, "MPa"),
        ("reduced radius", radius, RADIUS_RANGE, "mm"),
        ("case depth", case_depth, CASE_DEPTH_RANGE, "mm"),
    ]
    reasons = [
        f"the {name} of {value:.4g} {unit} is not within {low:g} to {high:g}"
        for name, value, (low, high), unit in checks
        if not low <= value <= high
    ]
    if material.treatment[gear] != "carburised":
        reasons.append("it is for carburised gears")
    if not given(loading.settings.hardness).material_factor and given(material.tensile_strength_mpa)[gear] < 800:
        reasons.append("its material factor begins at a tensile strength of 800 MPa")
    return [f"The exposure is outside the range of ISO/TS 6336-4: {'; '.join(reasons)}."] if reasons else []
