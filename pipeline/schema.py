"""The keys of a case file, with their types, limits and defaults. A key's description is the remedy in its errors."""

from typing import Annotated, Any, Literal, TypeVar

from pydantic import BaseModel, BeforeValidator, ConfigDict, Field

T = TypeVar("T")


def _both(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else (value, value)


def _whole(value: Any) -> Any:
    return int(value) if isinstance(value, float) and value.is_integer() else value


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _position(value: Any) -> Any:
    if isinstance(value, str) and value.strip().upper() in tuple("ABCDE"):
        return value.strip().upper()
    if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value <= 1:
        return float(value)
    raise ValueError("must be one of the letters A to E, or a fraction from 0 to 1")


def _number(low: float, high: float) -> Any:
    return Field(strict=True, ge=low, le=high, allow_inf_nan=False)


def _positive(high: float) -> Any:
    return Field(strict=True, gt=0, le=high, allow_inf_nan=False)


def _key(remedy: str, default: Any = None) -> Any:
    return Field(default, description=remedy)


Both = Annotated[tuple[T, T], BeforeValidator(_both)]
Position = Annotated[str | float, BeforeValidator(_position)]
Flag = Annotated[bool, Field(strict=True)]
Whole = Annotated[int, Field(strict=True), BeforeValidator(_whole)]
Text = Annotated[str, Field(strict=True, min_length=1, max_length=1000)]
Length = Annotated[float, _positive(1e5)]
Modules = Annotated[float, _positive(3)]
Offset = Annotated[float, _number(-3, 3)]
Strength = Annotated[float, _number(10, 5000)]
Finite = Annotated[float, _number(-1e300, 1e300)]


class Section(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)


class Gears(Section):
    profile: Literal["involute", "convex-concave", "points", "novikov"] = _key("Name the kind of tooth.", "involute")
    module_mm: Annotated[float, _number(0.01, 200)] | None = _key("Give the normal module in mm.")
    teeth: Both[Annotated[Whole, Field(ge=4, le=2000)]] = _key("Give whole tooth counts, as [pinion, wheel].", ...)
    face_width_mm: Annotated[float, _number(0.01, 1e4)] | None = _key("Give the face width in mm.")
    pressure_angle_deg: Annotated[float, _number(3, 60)] | None = _key("Give the angle in degrees, such as 20.")
    path_radius_mm: Both[Length] | None = _key("Give the path's radius in mm, or [approach, recess].")
    profile_shift: Both[Offset] = _key("Give the shifts in modules, with a decimal point.", (0.0, 0.0))
    backlash_mm: Annotated[float, _number(0, 100)] = _key("Give the circumferential backlash in mm.", 0.0)
    helix_angle_deg: Annotated[float, _number(0, 50)] = _key("Give the angle in degrees, without its hand.", 0.0)
    internal: Flag = _key("Write true if the wheel is a ring gear.", False)
    tip_shortening: Flag = _key("Write true to keep the rack's clearance.", False)
    tip_rounding_mm: Both[Annotated[float, _number(0, 100)]] = _key("Give the radius in mm, or 0.", (0.0, 0.0))
    centre_distance_mm: Length | None = _key("Give the centre distance in mm.")
    tip_diameter_mm: Both[Length] | None = _key("Give the diameters in mm, as [pinion, wheel].")
    bore_diameter_mm: Both[Length] | None = _key("Give the diameters in mm, as [pinion, wheel].")
    tip_relief_um: Both[Annotated[float, _number(0, 5000)]] = _key("Give the relief in µm, or 0.", (0.0, 0.0))
    tip_relief_length_mm: Both[Length] | None = _key("Give the relief's roll length in mm.")
    tip_relief_shape: Literal["linear", "parabolic"] = _key("Name the relief's shape.", "linear")
    outline: Both[Text] | None = _key("Name the two files, as [pinion, wheel].")
    outline_unit: Literal["mm", "cm", "m", "um", "in"] | None = _key("Name the unit of files that state none.")


class Rack(Section):
    standard: Text | None = _key("Name a standard rack.")
    addendum: Modules | None = _key("Give it in modules, such as 1.0.")
    dedendum: Modules | None = _key("Give it in modules, such as 1.25.")
    tip_radius: Annotated[float, _number(0, 3)] | None = _key("Give it in modules, such as 0.38.")


class MaterialSection(Section):
    young_modulus_mpa: Both[Annotated[float, _number(800, 1.3e6)]] = _key(
        "Give it in MPa, not in GPa or Pa: steel has 210000.", (210000.0, 210000.0)
    )
    poisson_ratio: Both[Annotated[float, _positive(0.49)]] = _key(
        "Steel has 0.3; plane strain has no solution at 0.5.", (0.3, 0.3)
    )
    treatment: Both[Literal["carburised", "nitrided"]] = _key("Name the treatment.", ("carburised", "carburised"))
    quality_grade: Both[Literal["ML", "MQ", "ME"]] = _key("Name the grade of ISO 6336-5.", ("MQ", "MQ"))
    core_hardness_hv: Both[Annotated[float, _number(121, 800)]] | None = _key("Give the Vickers hardness, not HRC.")
    yield_strength_mpa: Both[Strength] | None = _key("Give the core's yield strength in MPa.")
    tensile_strength_mpa: Both[Strength] | None = _key("Give the core's tensile strength in MPa.")


class Load(Section):
    torque_nm: Annotated[float, _positive(1e9)] | None = _key("Give the pinion's torque in N·m.")
    power_kw: Annotated[float, _positive(1e7)] | None = _key("Give the power in kW.")
    speed_rpm: Annotated[float, _positive(1e6)] | None = _key("Give the pinion's speed in rev/min.")
    load_factor: Annotated[float, _positive(100)] = _key("Give the factor on the torque, such as 1.25.", 1.0)
    friction: Annotated[float, _number(0, 0.6)] = _key("Give the coefficient, such as 0.06.", 0.0)


class Contact(Section):
    positions: Annotated[tuple[Position, ...], BeforeValidator(_listed), Field(min_length=1, max_length=1000)] = _key(
        'List them like ["B", "D", 0.5].', ("B", "C", "D")
    )
    pairs: Literal["single", "all"] = _key("Say which tooth pairs carry load.", "single")
    accuracy: Literal["draft", "normal", "fine"] = _key("Name the accuracy.", "normal")


class Cycle(Section):
    steps: Annotated[Whole, Field(ge=4, le=2000)] = _key("Give the number of even steps.", 40)


class GeometrySection(Section):
    construction_at: Position = _key("Name the position at which the curvature construction is drawn.", "B")


class Hardness(Section):
    profile: Both[Literal["lang", "thomas", "measured"]] | None = _key("Name the hardness profile.")
    surface_hardness_hv: Both[Annotated[float, _number(555, 1200)]] | None = _key("Give the Vickers hardness, not HRC.")
    case_depth_mm: Both[Annotated[float, _number(0.02, 20)]] | None = _key("Give the depth of 550 HV in mm.")
    traverse: Both[Text] | None = _key("Name the CSV file of the measured traverse.")
    exposure_limit: Annotated[float, _number(0.1, 2)] = _key("Give the largest exposure allowed, such as 0.8.", 0.8)
    material_factor: Both[Annotated[float, _number(0.3, 2)]] | None = _key("Give K_mat, such as 1.13.")


class WearSection(Section):
    resistance: Both[Annotated[float, _positive(1e15)]] | None = _key("Give the wear resistance C of each material.")
    exponent: Both[Annotated[float, _positive(10)]] | None = _key("Give the wear exponent m of each material.")
    permissible_mm: Both[Annotated[float, _positive(100)]] | None = _key("Give the permissible wear in mm.")
    load_divisor: Annotated[float, _number(1, 4)] = _key("Leave it at 1, except to repeat the paper.", 1.0)
    flattening: Both[Annotated[float, _number(0, 1e9)]] | None = _key("Give the flattening constant E_k in mm².")
    block_revolutions: Annotated[float, _number(1, 1e15)] | None = _key("Give the pinion's revolutions in one block.")
    search_shift_split: Flag = _key("Write true to search for the split of the shift sum.", False)


class Novikov(Section):
    head_radius: Modules = _key("Give the head arc's radius in modules.", ...)
    head_offset_x: Offset = _key("Give the head centre's depth below the pitch line, in modules.", ...)
    head_offset_l: Offset = _key("Give the head centre's distance beyond the tooth's axis, in modules.", ...)
    foot_radius: Modules = _key("Give the foot arc's radius in modules.", ...)
    foot_offset_x: Offset = _key("Give the foot centre's height above the pitch line, in modules.", ...)
    foot_offset_l: Offset = _key("Give the foot centre's distance beyond the gap's axis, in modules.", ...)
    arch_radius_mm: Length | None = _key("Give the radius of an arched tooth's trace in mm.")


class Formula(Section):
    name: Text = _key("Name the formula.", "own formula")
    coefficient: Annotated[float, _positive(1e300)] = _key("Give the power law's coefficient.", ...)
    exponents: dict[str, Finite] = _key('Give them like { "gears.module_mm" = 0.5 }.', ...)
    position: Position | None = _key("Name the position at which it holds, or leave it out for all.")


class Study(Section):
    command: Literal["run", "cycle", "geometry", "wear"] = _key("Name what each row computes.", "run")
    vary: dict[str, Any] = _key('Give lists or ranges, like "gears.module_mm" = [2, 4].', {})
    table: Text | None = _key("Name the CSV file with one design in each row.")
    trend_against: Text | None = _key("Name one of the varied keys.")
    trend_of: Text | None = _key('Name a result, like "layer_depth_mm.linhart_fem".')
    formulas: Annotated[tuple[Formula, ...], BeforeValidator(_listed)] = _key("Write [[study.formulas]] tables.", ())
    keep_fields: Flag = _key("Write true to keep each row's fields.", False)


class Settings(Section):
    """A whole case file."""

    name: Annotated[str, Field(strict=True, max_length=1000)] = _key("Give the name in quotes.", "")
    gears: Gears = _key("Add a [gears] section; `flankfem cases involute` prints one to start from.", ...)
    rack: Rack = Field(default_factory=Rack)
    material: MaterialSection = Field(default_factory=MaterialSection)
    load: Load = Field(default_factory=Load)
    contact: Contact = Field(default_factory=Contact)
    cycle: Cycle = Field(default_factory=Cycle)
    geometry: GeometrySection = Field(default_factory=GeometrySection)
    hardness: Hardness | None = None
    wear: WearSection | None = None
    novikov: Novikov | None = None
    study: Study | None = None


SECTIONS: dict[str, type[Section]] = {
    "gears": Gears,
    "rack": Rack,
    "material": MaterialSection,
    "load": Load,
    "contact": Contact,
    "cycle": Cycle,
    "geometry": GeometrySection,
    "hardness": Hardness,
    "wear": WearSection,
    "novikov": Novikov,
    "study": Study,
}
