"""Power laws through a study's results, and formulas judged against them."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any

import numpy as np

from ..geometry.arrays import Floats

Entry = dict[str, Any]
CONFIDENCE = 0.95


@dataclass(frozen=True, eq=False)
class Series:
    position: str | None
    group: Entry | None  # the other inputs; None for all rows
    x: Floats
    y: Floats


def power_law(inputs: Mapping[str, Floats], y: Floats) -> Entry:
    """y = coefficient × Π input^exponent, by least squares on the logarithms, as a spreadsheet's trend line is.

    R² is that of the logarithms too. What cannot be fitted is None, and `notes` says why.
    """
    notes = []
    usable = y > 0
    if not usable.all():
        notes.append(f"{(~usable).sum()} of {len(y)} rows are left out, as a power law needs a result above zero")
    for name, x in inputs.items():
        if (x[usable] <= 0).any():
            notes.append(f"{(x[usable] <= 0).sum()} rows are left out, as a power law needs {name} above zero")
            usable &= x > 0
    count = int(usable.sum())
    columns, names = [np.ones(count)], []
    for name, x in inputs.items():
        column = np.log(x[usable])
        if count > len(columns) and np.linalg.matrix_rank(np.column_stack([*columns, column]), 1e-9) > len(columns):
            columns.append(column)
            names.append(name)
        else:
            notes.append(f"{name} gets no exponent, as it does not vary by itself over the {count} usable rows")
    fit: Entry = dict.fromkeys(
        ["coefficient", "r_squared", "coefficient_interval", "worst_residual", "worst_residual_relative"]
    )
    fit |= {"exponents": {}, "exponent_intervals": {}, "ranges": {}, "rows": count, "notes": notes}
    if not names:
        return fit
    design, target = np.column_stack(columns), np.log(y[usable])
    solution = np.linalg.lstsq(design, target)[0]
    solution[np.abs(solution) < 1e-12] = 0.0  # rounding, where the result does not change
    if abs(solution[0]) > 600:
        notes.append("the inputs vary too little for a coefficient that can be written down")
        return fit
    misses = np.exp(design @ solution) - y[usable]
    relative = misses / y[usable]
    fit |= {
        "coefficient": float(np.exp(solution[0])),
        "exponents": dict(zip(names, solution[1:].tolist(), strict=True)),
        "ranges": {name: [float(inputs[name][usable].min()), float(inputs[name][usable].max())] for name in names},
        "worst_residual": float(misses[np.abs(misses).argmax()]),
        "worst_residual_relative": float(relative[np.abs(relative).argmax()]),
    }
    freedom = count - len(columns)
    if not freedom:
        notes.append(f"{count} rows fix the law exactly, so it has no R² and no confidence intervals")
        return fit
    from scipy.special import stdtrit

    squares, spread = float(((design @ solution - target) ** 2).sum()), float(((target - target.mean()) ** 2).sum())
    margin = stdtrit(freedom, (1 + CONFIDENCE) / 2) * np.sqrt(
        squares / freedom * (np.linalg.pinv(design) ** 2).sum(axis=1)
    )
    bounds = np.column_stack([solution - margin, solution + margin]).round(12) + 0.0
    if spread < 1e-20 * count:
        notes.append("the result does not change, so there is no R²")
    return fit | {
        "r_squared": abs(round(1 - squares / spread, 12)) if spread >= 1e-20 * count else None,
        "coefficient_interval": np.exp(np.clip(bounds[0], -700, 700)).tolist(),
        "exponent_intervals": dict(zip(names, bounds[1:].tolist(), strict=True)),
    }


def trend(series: Series, against: str) -> Entry:
    """The power law of one input."""
    fit = power_law({against: series.x}, series.y)
    single = {key[:-1]: fit.pop(key).get(against) for key in ("exponents", "exponent_intervals", "ranges")}
    return {"position": series.position, "group": series.group, "coefficient": None, **single} | fit


@dataclass(frozen=True, eq=False)
class Comparison:
    """A formula's values, and their finite-element counterparts."""

    name: str
    title: str
    against: str
    formula: Floats
    reference: Floats
    outside_scope: int = 0

    def verdict(self) -> Entry:
        """Errors are the formula less the reference; a formula is unsafe where it asks for less."""
        errors = self.formula - self.reference
        sized = self.reference > 0
        relative = errors[sized] / self.reference[sized]
        return {
            "name": self.name,
            "title": self.title,
            "against": self.against,
            "models": len(errors),
            "bias": float(errors.mean()),
            "bias_relative": float(relative.mean()) if sized.any() else None,
            "worst_error": float(errors[np.abs(errors).argmax()]),
            "worst_error_relative": float(relative[np.abs(relative).argmax()]) if sized.any() else None,
            "unsafe": int((errors < 0).sum()),
            "worst_shortfall": float(max(-errors.min(), 0.0)),
            "outside_scope": self.outside_scope,
        }
