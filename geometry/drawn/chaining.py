"""Loose runs of points, in any order and among other lines, joined into one outline."""

from collections.abc import Sequence

import numpy as np

from ..arrays import Points, cross
from ..errors import InputError
from .tracing import Drawing, gap_error, trace

_GAP = 0.01  # modules that are closed
_PRECISION = 1e-6  # modules: what a CAD program's curves hold at best


def outline_among(runs: Sequence[Points], source: str, teeth: int, module: float) -> Drawing:
    """The chain that is a gear's outline. A frame, a bore or a centre line is not, and is passed over."""
    unique = {frozenset(np.round(np.array([run[0], run[-1], run.mean()]) / module, 6).tolist()): run for run in runs}
    kept = [run for run in unique.values() if not _is_construction(run, module)]
    chains = sorted(_chains(kept, _GAP * module), key=len, reverse=True)
    faults = []
    for chain in chains[:6]:
        drawing = Drawing(chain, _PRECISION * module, source, joined=True)
        try:
            _check_ends(chain, chains, source, module)
            trace(drawing, teeth, module)
        except InputError as fault:
            if len(chain) > 100:  # hardly anything but the outline
                raise
            faults.append(fault)
        else:
            return drawing
    raise faults[0] if faults else InputError(f"{source} has only long straight lines. Draw the tooth's outline.")


def _is_construction(run: Points, module: float) -> bool:
    """A line longer than a tooth is high, or a long one on a radius from the origin."""
    length = abs(run[-1] - run[0])
    radial = abs(cross(run[0], run[-1])) < 1e-4 * module * length
    return len(run) == 2 and length > (1.2 if radial else 2.6) * module


def _chains(runs: Sequence[Points], gap: float) -> list[Points]:
    """Ends are joined nearest first; where three meet, the two of the most similar step."""
    from scipy.spatial import KDTree

    if not runs:
        return []
    ends = np.array([(run[0], run[-1]) for run in runs]).ravel()
    inward = np.array([(run[1] - run[0], run[-2] - run[-1]) for run in runs]).ravel()
    distances, others = KDTree(np.column_stack([ends.real, ends.imag])).query(
        np.column_stack([ends.real, ends.imag]), k=6, distance_upper_bound=gap
    )
    i, column = np.nonzero(np.isfinite(distances))
    j = np.asarray(others)[i, column]
    i, j = i[i // 2 < j // 2], j[i // 2 < j // 2]
    unlike = np.abs(np.log(np.abs(inward[i] / inward[j]) + 1e-300))
    link: dict[int, int] = {}
    for k in np.lexsort((unlike, np.round(np.abs(ends[i] - ends[j]) / gap * 1e3))):
        if i[k] not in link and j[k] not in link:
            link[int(i[k])], link[int(j[k])] = int(j[k]), int(i[k])
    chains, used = [], set()
    for end in sorted(range(len(ends)), key=link.__contains__):  # open chains from their free ends, then loops
        parts: list[Points] = []
        at: int | None = end
        while at is not None and at // 2 not in used:
            used.add(at // 2)
            run = runs[at // 2][:: 1 - 2 * (at % 2)]
            parts.append(run[1:] if parts else run)
            at = link.get(at ^ 1)
        if parts:
            chains.append(np.concatenate(parts))
    return chains


def _check_ends(chain: Points, chains: Sequence[Points], source: str, module: float) -> None:
    """An open end with more of the outline just beyond it is a gap."""
    if abs(chain[-1] - chain[0]) <= _GAP * module:
        return
    loose = [
        other
        for other in chains
        if other is not chain
        and len(other) > 8
        and abs(other[-1] - other[0]) > _GAP * module
        and np.ptp(np.abs(other)) > 0.02 * module
    ]
    for end in chain[0], chain[-1]:
        near = min((complex(other[k]) for other in loose for k in (0, -1)), key=lambda p: abs(p - end), default=None)
        if near is not None and abs(near - end) < 2.6 * module:
            raise gap_error(source, complex(end), near, _GAP * module)
