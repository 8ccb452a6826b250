"""Bar records by where they lie, for the stages that work on a small part of a finished cage."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import chain, pairwise
from typing import NamedTuple

import numpy as np

from detailer.mechanics.section import Array
from detailer.model.bars import Bar


class Crossing(NamedTuple):
    """One bar where it passes a plane."""

    x: float
    y: float
    z: float
    bar: Bar


def extents(bars: Sequence[Bar]) -> Array:
    """(record, low or high, xyz) round all the copies of each record."""
    if not bars:
        return np.zeros((0, 2, 3))
    points = np.fromiter(chain.from_iterable(p for bar in bars for p in bar.points), float)
    first, points = np.cumsum([0, *(len(bar.points) for bar in bars[:-1])]), points.reshape(-1, 3)
    table = np.array([(*bar.step, bar.count - 1, bar.diameter / 2) for bar in bars], dtype=float)
    run, radius = table[:, :3] * table[:, 3:4], table[:, 4:]
    low = np.minimum.reduceat(points, first) + np.minimum(run, 0) - radius
    high = np.maximum.reduceat(points, first) + np.maximum(run, 0) + radius
    return np.stack([low, high], axis=1)


def meeting(boxes: Array, low: Sequence[float], high: Sequence[float]) -> list[int]:
    """The records whose extents reach into a box."""
    inside = (boxes[:, 0] <= np.array(high)) & (boxes[:, 1] >= np.array(low))
    return [int(index) for index in np.flatnonzero(inside.all(axis=1))]


def singly(bars: Iterable[Bar]) -> Iterator[Bar]:
    for bar in bars:
        yield from map(bar.copy, range(bar.count))


def crossings(bars: Iterable[Bar], axis: int, at: float) -> Iterator[Crossing]:
    """Where single bars pass the plane on which coordinate `axis` is `at`."""
    for bar in bars:
        for a, b in pairwise(bar.points):
            if (a[axis] < at) != (b[axis] < at):
                share = (at - a[axis]) / (b[axis] - a[axis])
                x, y, z = (round(p + (q - p) * share, 2) for p, q in zip(a, b, strict=True))
                yield Crossing(x, y, z, bar)


def stacked(bars: Iterable[Bar]) -> list[Bar]:
    """Single flat bars of one shape, evenly above one another, become one record."""
    groups: dict[object, list[Bar]] = defaultdict(list)
    for bar in bars:
        foot = bar.points[0][2]
        shape = tuple((round(x, 2), round(y, 2), round(z - foot, 2)) for x, y, z in bar.points)
        groups[bar.diameter, bar.fy, bar.role, bar.zone, bar.ends, shape].append(bar)
    rows: list[Bar] = []
    for group in groups.values():
        group.sort(key=lambda bar: bar.points[0][2])
        rows.append(group[0])
        for bar in group[1:]:
            row = rows[-1]
            rise = round((bar.points[0][2] - row.points[0][2]) / row.count, 4)
            if (row.count == 1 and rise <= 500 and rise % 5 == 0) or rise == row.step[2]:
                rows[-1] = replace(row, count=row.count + 1, step=(0.0, 0.0, rise))
            else:
                rows.append(bar)
    return rows


def lifted(bar: Bar, rise: float) -> Bar:
    return bar.moved(tuple((x, y, z + rise) for x, y, z in bar.points), bar.count, bar.step)
