"""Brings bars to lengths that a yard can cut: a round figure, a shared mark, a whole fraction."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from itertools import pairwise

from detailer.mechanics.bending import bend_angles, exact_length
from detailer.members.shapes import round_down, round_up
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.geometry import Point3
from detailer.model.settings import Office

_TO_SHARE_A_MARK = 60.0
_TO_A_FRACTION = 100.0


def rounded_lengths(
    bars: Sequence[Bar], office: Office, may_grow: Callable[[Bar, float], bool] | None = None
) -> list[Bar]:
    """`may_grow` says whether a bar's plain top may go on by a length; without it, none does."""
    targets = [round_up(round(exact_length(bar), 1), office.cut_step) for bar in bars]
    alike: dict[object, list[int]] = defaultdict(list)
    for index, bar in enumerate(bars):
        if may_grow and bar.role in UPRIGHT and bar.ends[1] == "plain":
            legs = tuple(round(math.dist(a, b)) for a, b in pairwise(bar.points[:-1]))
            angles = tuple(round(angle, 3) for angle in bend_angles(bar))
            alike[bar.diameter, bar.fy, bar.ends, legs, angles].append(index)
    fractions = [office.stock_length / parts for parts in (4, 3, 2, 1)]
    for group in alike.values():
        shared = math.inf
        for index in sorted(group, key=lambda index: -targets[index]):
            own = targets[index]
            near = [length for length in fractions if 0 <= length - own <= _TO_A_FRACTION]
            near += [shared] * (shared - own <= _TO_SHARE_A_MARK)
            if near and may_grow and may_grow(bars[index], near[0] - exact_length(bars[index])):
                targets[index] = near[0]
            shared = targets[index]
    return [_at_length(bar, target, office) for bar, target in zip(bars, targets, strict=True)]


def _at_length(bar: Bar, target: float, office: Office) -> Bar:
    """A tail or a lap takes the extra. An end that is fixed by the cover draws back instead."""
    length = exact_length(bar)
    upright = bar.role in UPRIGHT
    free = [end in ("hook", "plain") for end in bar.ends]
    if upright:
        # A plain foot stands on the floor.
        free = [bar.ends[0] == "hook" and not free[1], free[1]]
    elif bar.role == "horizontal" and len(bar.points) == 2:
        free = [False, False]
    if not any(free):
        free = [
            end != "coupler" and (last == 1 or not upright) for last, end in enumerate(bar.ends)
        ]
        lapped = bar.role == "horizontal" and length > office.stock_length / 3
        target = target if lapped else round_down(round(length, 1), office.cut_step)
    if not any(free) or target > office.stock_length or 0 < length - target < 0.06:
        return bar
    points, extra = list(bar.points), (target - length) / sum(free)
    for tip, before in ((0, 1), (-1, -2)):
        if free[tip]:
            points[tip] = _beyond(points[before], points[tip], extra)
    return bar.moved(tuple(points), bar.count, bar.step)


def _beyond(start: Point3, end: Point3, extra: float) -> Point3:
    share = extra / math.dist(start, end)
    x, y, z = (round(b + (b - a) * share, 4) for a, b in zip(start, end, strict=True))
    return x, y, z
