"""The levels of one row through a stretch of height: the cheapest that leave no gap too wide."""

from __future__ import annotations

import math
from bisect import bisect_left
from itertools import pairwise

import numpy as np

from detailer.mechanics.section import Array
from detailer.members.untangle import LARGEST_LIFT

_WIDE_GAP = 60.0  # the price of a gap over the spacing, with one more for each millimetre
_LIFT = LARGEST_LIFT - 0.5


def threaded(options: Array, first: float, last: float, apart: float) -> list[int] | None:
    """The options taken, from one at or below level `first` to one at or above `last`.

    Each option is a level, its price and the widest gap to the layer below. A gap may exceed that
    by what a fixer may lift a layer, if the next ones make it up.
    """
    at, prices, strides = options.T
    near, wide, end = (
        np.searchsorted(at, at - gap).tolist()
        for gap in (strides + 1e-6, strides + _LIFT, apart - 1e-6)
    )
    levels, beyond = at.tolist(), (at - strides + _WIDE_GAP).tolist()
    totals: list[float] = []
    leaning: list[float] = []
    for index, price in enumerate(prices.tolist()):
        best = 0.0 if levels[index] <= first + 1e-6 else math.inf
        if near[index] < end[index]:
            best = min(best, min(totals[near[index] : end[index]]))
        if wide[index] < near[index]:
            best = min(best, min(leaning[wide[index] : near[index]]) + beyond[index])
        totals.append(best + price)
        leaning.append(best + price - levels[index])
    ends = range(bisect_left(levels, last - 1e-6), len(levels))
    taken = [min(ends, key=totals.__getitem__, default=-1)]
    if taken[0] < 0 or math.isinf(totals[taken[0]]):
        return None
    while levels[index := taken[-1]] > first + 1e-6:
        ways = [
            (leaning[i] + beyond[index] if i < near[index] else totals[i], i)
            for i in range(wide[index], end[index])
        ]
        # Of equal ways the middle one, so that an added piece halves its gap.
        least, _ = min(ways)
        equal = [i for total, i in ways if total == least]
        taken.append(equal[len(equal) // 2])
    return _made_up(options, taken[::-1], apart)


def _made_up(options: Array, taken: list[int], apart: float) -> list[int] | None:
    """With a piece added between any two wide gaps that together exceed one lift."""
    (levels, prices, strides), owed, since = options.T.tolist(), 0.0, 0
    for place, (a, b) in enumerate(pairwise(taken)):
        since = since if owed > 1e-6 else place
        owed = max(owed + levels[b] - levels[a] - strides[b], 0.0)
        if owed > _LIFT:
            free = [
                index
                for low, high in pairwise(taken[since + 1 : place + 1])
                for index in range(low + 1, high)
                if levels[low] + apart <= levels[index] <= levels[high] - apart
            ]
            if not free:
                return None
            return _made_up(options, sorted([*taken, min(free, key=prices.__getitem__)]), apart)
    return taken
