"""The call-outs of an elevation: one column on the right, each with a level leader."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise
from typing import NamedTuple

from detailer.drawing.annotation import LABEL_PITCH, bar_mark, spread
from detailer.drawing.callouts import Callout, places
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.projection import Window
from detailer.drawing.scene import Box, Circle, Item, Line, Row, Text
from detailer.model.geometry import Point2

_DOT = Circle(Layer.MARK, (0.0, 0.0), 0.45)
_RING = Circle(Layer.MARK, (0.0, 0.0), 0.7, filled=False)
_SLASH = Line(Layer.SYMBOL, ((-0.6, -0.6), (0.6, 0.6)))


class _Reach(NamedTuple):
    """The levels on paper between which a leader best meets its bars, and those that it can."""

    group: Callout
    best: Point2
    limits: Point2

    @staticmethod
    def of(group: Callout, window: Window, holes: Sequence[Box]) -> _Reach:
        """Above or below the openings, where the bars reach there."""
        low, high = (
            max(group.low - group.slack, window.bottom),
            min(group.high + group.slack, window.top),
        )
        low, high = low / window.scale, high / window.scale
        for hole in (each.grown(1.2) for each in holes):
            if hole.bottom < high and low < hole.top and (low < hole.bottom or hole.top < high):
                below = hole.bottom - low > high - hole.top
                low, high = (low, hole.bottom) if below else (hole.top, high)
        a, b = (min(max(z / window.scale, low), high) for z in (group.low, group.high))
        return _Reach(group, (a, b) if a < b or not holes else (low, high), (low, high))


def call_out(
    groups: Sequence[Callout], window: Window, edge: float, openings: Sequence[Sequence[float]] = ()
) -> list[Item]:
    """Leaders keep the order of their labels, so none crosses another."""
    if not groups:
        return []
    scale = window.scale
    holes = [Box(*(side / scale for side in opening)) for opening in openings]
    ordered = sorted(
        (_Reach.of(group, window, holes) for group in groups),
        key=lambda one: (sum(one.best), one.group.mark),
    )
    sizes = [LABEL_PITCH] * len(ordered)
    rows = spread([sum(one.best) / 2 for one in ordered], sizes)
    meets = [min(max(y, one.best[0]), one.best[1]) for one, y in zip(ordered, rows, strict=True)]
    order = sorted(range(len(ordered)), key=lambda i: (meets[i], i))
    ordered = [ordered[i] for i in order]
    meets = _parted([meets[i] for i in order], [one.limits for one in ordered])
    rows = spread(meets, sizes)
    swing = max(abs(a - b) for a, b in zip(meets, rows, strict=True))
    near = edge + 1.5
    far = near + min(3.0 + swing / 2, 12.0)
    items: list[Item] = []
    ranges: list[tuple[float, float, float]] = []
    for (group, _, _), y, row in zip(ordered, meets, rows, strict=True):
        # A leader that cannot miss an opening serves the bars on its near side, if there are any.
        start = max((hole.right for hole in holes if hole.bottom < y < hole.top), default=-math.inf)
        if group.spots:
            items += (Circle(Layer.WARNING, window.paper(*at), 2.5, False) for at in group.spots)
            xs = [x / scale + 2.5 for x, _ in group.spots]
        elif group.outline is not None:
            xs = [x := group.outline / scale]
            items.append(Line(Layer.MARK, ((x + 1.3, y + 0.35), (x, y), (x + 1.3, y - 0.35))))
        elif group.bars:
            xs = [x / scale for x in places(group.bars, y * scale)] or [edge]
            xs = [x for x in xs if x > start] or xs
            items.append(Row(_SLASH, tuple((x, y) for x in _ticked(xs))))
        elif group.stacks[0].bar.zone == "web" or layer_of(group.stacks[0].bar) is not Layer.TIE:
            beside = tuple(stack for stack in group.stacks if stack.middle[0] / scale > start)
            own = replace(group, stacks=beside or group.stacks)
            xs = list(_range_lines(own, scale, ranges, items))
            items.append(Row(_RING, tuple((x, y) for x in xs)))
        else:
            xs = sorted({round(stack.middle[0] / scale, 1) for stack in group.stacks})
            xs = [x for x in xs if x > start] or xs
            items.append(Row(_DOT, tuple((x, y) for x in xs)))
        path: tuple[Point2, ...] = ((min(xs), y), (near, y), (far, row), (far + 1.5, row))
        label: Item = bar_mark(group.mark, group.words, path[-1])
        if group.spots:
            label = Text(group.words, (far + 2.3, row), bold=True, layer=Layer.WARNING)
        elif group.outline is not None:
            label = Text(group.words, (far + 2.3, row))
        for hole in sorted(h for h in holes if h.bottom < y < h.top and path[0][0] < h.left):
            items.append(Line(Layer.MARK, (path[0], (hole.left, y))))
            path = ((hole.right, y), *path[1:])
        items += [Line(Layer.MARK, path), label]
    return items


def _parted(levels: list[float], limits: list[tuple[float, float]]) -> list[float]:
    """Leaders that would lie on one another move apart, as far as their bars allow."""
    gap, levels = 1.6, list(levels)
    for i in range(1, len(levels)):
        ceiling = min(high for _, high in limits[i:])
        levels[i] = max(levels[i], min(levels[i - 1] + gap, ceiling))
    for i in reversed(range(len(levels) - 1)):
        floor = max(low for low, _ in limits[: i + 1])
        levels[i] = min(levels[i], max(levels[i + 1] - gap, floor))
    return levels


def _ticked(xs: list[float]) -> list[float]:
    """Every bar, so that a fixer can tell two marks in one row apart."""
    return [xs[0], *(b for a, b in pairwise(xs) if b - a > 0.3)]


def _range_lines(
    group: Callout, scale: int, taken: list[tuple[float, float, float]], items: list[Item]
) -> Iterator[float]:
    """An arrow from the first layer to the last, on each piece that is not behind another."""
    spots: list[float] = []
    stacks = sorted(group.stacks, key=lambda stack: -stack.middle[0])
    for stack in stacks[:1] if stacks[0].bar.role == "crosstie" else stacks:
        left, right = stack.box[0] / scale, stack.box[2] / scale
        low, high = stack.levels[0] / scale, stack.levels[-1] / scale
        if any(left - 0.1 <= x <= right + 0.1 for x in spots):
            continue
        tries = [(left + right) / 2 + step * 2.5 for step in (0, 1, -1, 2, -2, 3, -3)]
        free = (
            x
            for x in tries
            if left <= x <= right
            and not any(abs(x - other) < 2 and a < high and low < b for other, a, b in taken)
        )
        x = next(free, tries[0])
        spots.append(x)
        taken.append((x, low, high))
        if high - low > 4 and stack.spacing:
            foot = ((x - 0.5, low + 1.6), (x, low), (x + 0.5, low + 1.6), (x, low))
            head = ((x, high), (x - 0.5, high - 1.6), (x, high), (x + 0.5, high - 1.6))
            items.append(Line(Layer.DIMENSION, (*foot, *head)))
        yield x
