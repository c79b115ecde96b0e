"""Where fitted pieces meet: with a common tangent if their points allow one, or else at a corner."""

from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..arrays import Floats, crossing
from .segment import Segment

_CORNER = 0.03  # radians: a smaller kink, such as the start of a linear relief, is blended
_AGREE = 2.0  # times their errors, by which two pieces may miss each other and still be made to touch


class Joint(NamedTuple):
    s: float
    kink: float  # the jump in angle that is to be blended out
    shared: tuple[int, ...] = ()  # the derivatives that are made equal: 0 is the place, 1 the angle


def _apart(first: Segment, second: Segment, s: Floats | float, order: int) -> Floats:
    return second.at(s, order) - first.at(s, order)


def _miss(first: Segment, second: Segment, s: float, order: int) -> Floats:
    """How `_apart` changes with independent errors of the two fits."""
    return np.concatenate([-first.terms_at(s, order) @ first.spread, second.terms_at(s, order) @ second.spread])


def _agree(first: Segment, second: Segment, s: float, order: int, noise: float) -> bool:
    errors = [
        piece.error(s, order, noise)
        if piece.spare
        else 2 * noise * np.linalg.norm(piece.terms_at(s, order) @ piece.spread)
        for piece in (first, second)
    ]
    return bool(abs(_apart(first, second, s, order)) < _AGREE * np.hypot(*errors))


def _joint(first: Segment, second: Segment, noise: float, pitch: float) -> Joint:
    middle = float(first.x[-1] + second.x[0]) / 2
    ends = float(first.x[-2]), float(second.x[1])
    if ends[0] < pitch < ends[1] and all(_agree(first, second, pitch, order, 3 * noise) for order in (0, 1)):
        return Joint(pitch, 0.0, (0, 1))

    def nearest(order: int) -> float | None:
        roots = (crossing(lambda s: _apart(first, second, s, order), middle, end) for end in ends)
        return min((s for s in roots if s is not None), key=lambda s: abs(s - middle), default=None)

    level = nearest(1)
    if level is not None and _agree(first, second, level, 0, noise):
        return Joint(level, 0.0, (0,))
    if _agree(first, second, middle, 0, noise) and _agree(first, second, middle, 1, noise):
        return Joint(middle, 0.0, (0, 1))
    s = next(s for s in (nearest(0), level, middle) if s is not None)
    jump = float(_apart(first, second, s, 1))
    if level is not None and jump <= 0:  # no tool leaves a slight hollow kink; a slight convex one is an undercut
        return Joint(level, 0.0)
    sure = min(first.spare, second.spare) > 1
    return Joint(s, 0.0 if abs(jump) > (_CORNER if sure else 5 * _CORNER) else jump)


def joined(segments: list[Segment], noise: float, pitch: float) -> tuple[list[Segment], list[Joint]]:
    """The pieces, fitted again under the condition that they touch at their tangent joints; and all joints.

    A piece alone is least sure at its ends, where its neighbour can hold it. At a convex-concave pitch point both
    gears' curvatures must jump together, to a small part of the points' spacing. So a joint that the points cannot
    tell from `pitch`, the arc length at the working pitch circle, is put there.
    """
    joints = [_joint(first, second, noise, pitch) for first, second in pairwise(segments)]
    starts = np.cumsum([0] + [len(segment.coefficients) for segment in segments])
    fitted = segments
    for _ in range(3):
        conditions = [(k, joint.s, order) for k, joint in enumerate(joints) for order in joint.shared]
        rows = np.zeros((len(conditions), starts[-1]))
        for row, (k, s, order) in zip(rows, conditions, strict=True):
            row[starts[k] : starts[k + 2]] = _miss(segments[k], segments[k + 1], s, order)
        misses = np.array([_apart(segments[k], segments[k + 1], s, order) for k, s, order in conditions])
        errors = np.split(-np.linalg.pinv(rows) @ misses, starts[1:-1])
        fitted = [segment.moved(own) for segment, own in zip(segments, errors, strict=True)]
        joints = [
            joint if 1 in joint.shared else _joint(first, second, noise, np.inf)
            for joint, (first, second) in zip(joints, pairwise(fitted), strict=True)
        ]
    if joints and joints[-1].kink > 0 and fitted[-2].spare > 1 and fitted[-1].spare < 1:
        joints[-1] = Joint(joints[-1].s, 0.0)  # a chamfer or rounding of too few points must not bend the flank
    return fitted, joints
