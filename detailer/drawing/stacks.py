"""Bars that lie flat, gathered into stacks: one piece in plan, repeated up the wall."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import pairwise
from statistics import median_low

from detailer.mechanics.bending import centreline, cut_length
from detailer.model.bars import Bar
from detailer.model.geometry import Leg, Point2

# A piece turned end for end has its hooks elsewhere, which moves its middle by less than this.
_TURNED = 75.0
# It may pass on the other side of the bars that it holds, but no further off than this.
_SAME_BAR = {"crosstie": 50.0, "horizontal": 25.0}
# The pieces of one layer lie on one another, within this height.
_LAYER = 45.0
# Single pieces further apart than this, as under and over an opening, are not one run.
_RUN = 500.0


@dataclass(frozen=True)
class Stack:
    """One piece at each of `levels`. `alternates` where it is turned from layer to layer."""

    bar: Bar
    path: tuple[Point2, ...]
    """The rounded centreline in plan."""
    box: tuple[float, float, float, float]
    levels: tuple[float, ...]
    spacing: float
    alternates: bool = False

    @property
    def middle(self) -> Point2:
        return (self.box[0] + self.box[2]) / 2, (self.box[1] + self.box[3]) / 2

    @property
    def step(self) -> float:
        """The spacing to call out. A row of links that dodges hoops has none."""
        if round(self.spacing) % 25 == 0:
            return self.spacing
        even = sum(abs(b - a - self.spacing) < 1.5 for a, b in pairwise(self.levels))
        return self.spacing if even > max(0.7 * (len(self.levels) - 1), 1) else 0.0

    def lies_on(self, other: Stack, within: float) -> bool:
        """In one place in plan.

        Crossties that cross, or hold neighbouring bars, are not; nor are the horizontal bars of
        the two faces, although their hooks may give them one outline.
        """
        if math.dist(self.middle, other.middle) >= within:
            return False
        if self.bar.role not in _SAME_BAR:
            return True
        frame, body, limit = self._body.frame, other._body, _SAME_BAR[self.bar.role]
        return all(abs(frame.to_local(*end)[1]) < limit for end in (body.start, body.end))

    @property
    def _body(self) -> Leg:
        """The piece between its hooks."""
        points = [point[:2] for point in self.bar.points]
        runs = pairwise(points[1:-1] if len(points) > 3 else points)
        return Leg(*max(runs, key=lambda run: math.dist(*run)), self.bar.diameter)

    def distance(self, z: float) -> float:
        """From `z` to the nearest layer."""
        above = bisect_left(self.levels, z)
        return min(abs(level - z) for level in self.levels[max(above - 1, 0) : above + 1])


def lies_flat(bar: Bar) -> bool:
    """A closed hoop may rise by its own thickness where its ends pass each other."""
    heights = [point[2] for point in bar.points]
    return max(heights) - min(heights) <= 2 * bar.diameter


def stacks(bars: Iterable[Bar]) -> list[Stack]:
    """Every copy of the flat bars among `bars`, each in exactly one stack."""
    found: list[Stack] = []
    singles: dict[object, list[Bar]] = defaultdict(list)
    for bar in filter(lies_flat, bars):
        dx, dy, dz = bar.step
        if bar.count > 1 and abs(dx) + abs(dy) < 1e-6 and abs(dz) <= 2 * _RUN:
            levels = sorted(bar.points[0][2] + i * dz for i in range(bar.count))
            found.append(_stack(replace(bar, count=1), levels))
            continue
        for piece in map(bar.copy, range(bar.count)):
            plan = tuple((round(x), round(y)) for x, y, _ in piece.points)
            singles[piece.mark, piece.diameter, piece.role, plan].append(piece)
    for pieces in singles.values():
        levels = sorted(piece.points[0][2] for piece in pieces)
        breaks = [i for i in range(1, len(levels)) if levels[i] - levels[i - 1] > _RUN]
        found += (_stack(pieces[0], levels[a:b]) for a, b in pairwise([0, *breaks, len(levels)]))
    return _interleaved(found)


def _stack(bar: Bar, levels: list[float]) -> Stack:
    xs, ys, _ = centreline(bar).T.tolist()
    spacing = median_low([b - a for a, b in pairwise(levels)] or [0.0])
    box = min(xs), min(ys), max(xs), max(ys)
    return Stack(bar, tuple(zip(xs, ys, strict=True)), box, tuple(levels), spacing)


def _interleaved(found: list[Stack]) -> list[Stack]:
    """Two stacks of one piece, each at twice the step and between the other's layers, are one."""
    merged: list[Stack] = []
    waiting: dict[object, list[int]] = defaultdict(list)
    for stack in sorted(found, key=lambda stack: stack.levels[0]):
        bar = stack.bar
        kind = waiting[bar.mark or cut_length(bar), bar.role, bar.diameter]
        due = stack.levels[0] - _LAYER
        kind[:] = [i for i in kind if merged[i].levels[-1] + merged[i].spacing / 2 > due]
        index = next((i for i in kind if _takes_turns(merged[i], stack)), None)
        if index is None:
            kind.append(len(merged))
            merged.append(stack)
        else:
            other = merged[index]
            levels = tuple(sorted(other.levels + stack.levels))
            merged[index] = replace(
                other, levels=levels, spacing=other.spacing / 2, alternates=True
            )
            kind.remove(index)
    return merged


def _takes_turns(lower: Stack, upper: Stack) -> bool:
    half = lower.spacing / 2
    next_to = upper.levels[0] - lower.levels[0] < lower.spacing
    return (
        half > 0
        and (next_to or upper.levels[0] < lower.levels[-1])
        and abs((upper.levels[0] - lower.levels[0]) % lower.spacing - half) < min(_LAYER, half / 2)
        and (abs(upper.spacing - lower.spacing) < 1 or (len(upper.levels) == 1 and next_to))
        and lower.lies_on(upper, _TURNED)
    )
