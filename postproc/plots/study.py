"""A study's trend lines, and each formula against the finite-element depth."""

from collections.abc import Mapping, Sequence
from math import ceil
from typing import Any

import numpy as np
from matplotlib.figure import Figure

from ..criteria import TOKOLY_LINES
from ..report.words import group_text, with_unit
from ..trends import Comparison, Series
from .style import COLOURS, label, panels, picture, short, top_legend

_MOST_GROUPS, _MOST_POINTS = 6, 3000


@picture("trends", "Each model as a point, with the fitted power laws.")
def trend_lines(
    series: Sequence[Series], trends: Sequence[Mapping[str, Any]], against: str, of: str, paper: bool
) -> Figure:
    positions = list(dict.fromkeys(each.position for each in series))[:6]
    groups = list(dict.fromkeys(group_text(each.group) for each in series if each.group is not None))
    few = len(groups) <= _MOST_GROUPS
    columns = min(len(positions), 3 if len(positions) != 4 else 2)
    figure, axes = panels(ceil(len(positions) / columns), columns, 3.9, legend=2 + few * (len(groups) // 3))
    for panel, position in zip(axes, positions, strict=False):
        own = [each for each in series if each.position == position]
        for n, each in enumerate(own[:200]):
            whole, name = each.group is None, group_text(each.group)
            colour = "k" if whole else COLOURS[(n - 1) % len(COLOURS)]
            if not whole or len(own) == 1 or len(own) > 200:
                thin = slice(None, None, len(each.x) // _MOST_POINTS + 1)
                panel.plot(
                    each.x[thin],
                    each.y[thin],
                    "o",
                    color=colour,
                    markersize=3,
                    label=short(name, 44) if few and not whole else None,
                )
            fit = next((t for t in trends if t["position"] == position and t["group"] == each.group), None)
            if fit and fit["exponent"] is not None:
                x = np.linspace(*fit["range"], 50)
                panel.plot(
                    x,
                    fit["coefficient"] * x ** fit["exponent"],
                    color=colour,
                    linewidth=2 if whole else 0.9,
                    label="fit over all rows" if whole else None,
                    zorder=3 if whole else 2,
                )
        if paper and position in TOKOLY_LINES:
            x = np.linspace(own[0].x.min(), own[0].x.max(), 50)
            coefficient, exponent = TOKOLY_LINES[position]
            panel.plot(x, coefficient * x**exponent, "--", color="#777777", linewidth=2, label="Tököly et al. (2010)")
        label(panel, with_unit(against), with_unit(of), f"Position {position}" if position else "")
    for panel in axes[len(positions) :]:
        panel.set_visible(False)
    top_legend(figure, 3)
    return figure


@picture(
    "formulas", "Each formula against its finite-element counterpart. Points under the diagonal are on the unsafe side."
)
def formula_checks(comparisons: Sequence[Comparison]) -> Figure:
    columns = min(len(comparisons), 3)
    figure, axes = panels(ceil(len(comparisons) / columns), columns, 3.2)
    for panel, each in zip(axes, comparisons, strict=False):
        thin = slice(None, None, len(each.formula) // _MOST_POINTS + 1)
        x, y = each.reference[thin], each.formula[thin]
        top = 1.08 * max(x.max(), y.max(), 1e-3)
        panel.plot([0, top], [0, top], "k", linewidth=0.8, label="equal")
        panel.plot(x[y >= x], y[y >= x], "o", color=COLOURS[0], markersize=3, label="safe")
        panel.plot(x[y < x], y[y < x], "x", color=COLOURS[1], markersize=4, label="unsafe")
        panel.set(xlim=(0, top), ylim=(0, top))
        unit = with_unit(each.against).rsplit(" ", 1)[-1]
        label(panel, f"Finite elements {unit}", f"Formula {unit}", short(each.title))
    for panel in axes[len(comparisons) :]:
        panel.set_visible(False)
    top_legend(figure)
    return figure
