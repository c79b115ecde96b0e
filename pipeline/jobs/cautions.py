"""What a reader must know of some solved positions before trusting their numbers."""

from collections.abc import Callable, Sequence

from ...geometry.tooth import GEARS
from ...solvers.gears import LoadedPair
from .position import Position

_LARGE_DEFLECTION = 0.03  # modules


def _named(positions: Sequence[Position], test: Callable[[Position], bool]) -> str:
    labels = [position.label for position in positions if test(position)]
    return ", ".join(labels) if len(labels) <= 6 else f"{len(labels)} positions ({labels[0]} … {labels[-1]})"


def position_warnings(positions: Sequence[Position], loaded: LoadedPair) -> list[str]:
    accuracy = loaded.accuracy

    def flagged(key: str) -> Callable[[Position], bool]:
        return lambda position: any(position.entry["fem"][gear].get(key) for gear in GEARS)

    def imprecise(position: Position) -> bool:
        return any(
            error.stress > accuracy.stress_error or error.depth > accuracy.depth_error
            for under in position.under or ()
            for error in under.errors.values()
        )

    approach = max(position.entry["approach_um"] for position in positions) / 1e3
    cautions: list[tuple[Callable[[Position], bool], str]] = [
        (
            lambda position: position.entry["singular"],
            "contact reaches a sharp corner of a tooth. The stress there is singular: it has no finite value, so none "
            "is given and no layer depth rests on it. Round or relieve the tip (gears.tip_rounding_mm, "
            "gears.tip_relief_um) to have it assessed.",
        ),
        (
            flagged("surface_maximum"),
            "friction brings the largest shear to the surface, where Glaubitz's rule would ask for no layer. His depth "
            "there is that of the same pressure without friction.",
        ),
        (
            imprecise,
            f"the estimated error passes the {100 * accuracy.stress_error:g} % on stress or "
            f"{100 * accuracy.depth_error:g} % on depth that this accuracy promises. Compare with a finer "
            "contact.accuracy.",
        ),
    ]
    warnings = [f"At {where} {text}" for test, text in cautions if (where := _named(positions, test))]
    if approach > _LARGE_DEFLECTION * loaded.pair.module:
        warnings.append(
            f"The teeth deflect by {approach:.3f} mm, {100 * approach / loaded.pair.module:.0f} % of the module. The "
            "model assumes small displacements, so take its results as a guide only."
        )
    return warnings
