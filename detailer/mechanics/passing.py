"""Where a piece may lie along one axis without touching other bars, and rows that dodge them."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import replace
from functools import lru_cache
from itertools import pairwise

import numpy as np

from detailer.mechanics.bending import centreline
from detailer.mechanics.section import Array
from detailer.model.bars import Bar

Interval = tuple[float, float]

AIR = 1.0
"""Kept between bars that pass each other."""
_SAMPLE = 6.0
_BLUNT = 4.0  # by which the cylinder round a chord stops short of its rounded ends


def chords(bars: Iterable[Bar]) -> Array:
    """Every straight piece of every copy, as rows of start, end and radius."""
    rows = [np.empty((0, 7))]
    for bar in bars:
        line = centreline(bar, 30)
        one = np.column_stack([line[:-1], line[1:], np.full(len(line) - 1, bar.diameter / 2)])
        shift = np.array([*bar.step, *bar.step, 0.0])
        rows.append((one + np.arange(bar.count)[:, None, None] * shift).reshape(-1, 7))
    every = np.concatenate(rows)
    return every[np.linalg.norm(every[:, 3:6] - every[:, :3], axis=1) > 1e-6]


@lru_cache(maxsize=1024)
def samples(bar: Bar) -> Array:
    line = centreline(bar, 30)
    along = np.concatenate([[0], np.linalg.norm(np.diff(line, axis=0), axis=1).cumsum()])
    at = np.linspace(0, along[-1], int(along[-1] / _SAMPLE) + 2)
    return np.column_stack([np.interp(at, along, line[:, axis]) for axis in range(3)])


def _near(bar: Bar, others: Array, axes: Sequence[int]) -> tuple[Array, Array]:
    """In pairs, the bar's points and the chords that come near them on these axes."""
    points, reach = samples(bar), others[:, 6:] + bar.diameter / 2 + AIR
    low = (np.minimum(others[:, :3], others[:, 3:6]) - reach)[:, axes]
    high = (np.maximum(others[:, :3], others[:, 3:6]) + reach)[:, axes]
    own = points[:, axes]
    keep = np.flatnonzero(((low <= own.max(axis=0)) & (high >= own.min(axis=0))).all(axis=1))
    within = np.ones((len(keep), len(own)), dtype=bool)
    for index in range(len(axes) if len(keep) else 0):
        at = own[:, index]
        within &= (low[keep, index, None] <= at) & (at <= high[keep, index, None])
    chord, point = np.nonzero(within)
    return points[point], others[keep[chord]]


def _dot(a: Array, b: Array) -> Array:
    return np.asarray(np.einsum("ij,ij->i", a, b))


def touches(bar: Bar, others: Array) -> bool:
    """Whether the first copy of a bar overlaps any of these chords."""
    points, others = _near(bar, others, (0, 1, 2))
    if not len(points):
        return False
    run, offset = others[:, 3:6] - others[:, :3], points - others[:, :3]
    gap = offset - np.clip(_dot(offset, run) / _dot(run, run), 0, 1)[:, None] * run
    return bool((np.sqrt(_dot(gap, gap)) < others[:, 6] + bar.diameter / 2 - 0.25).any())


def blocked(bar: Bar, others: Array, axis: int) -> list[Interval]:
    """The shifts along an axis at which a bar touches a chord."""
    points, others = _near(bar, others, [each for each in range(3) if each != axis])
    if not len(points):
        return []
    run = others[:, 3:6] - others[:, :3]
    length = np.sqrt(_dot(run, run))
    unit = run / length[:, None]
    offset, slope = points - others[:, :3], unit[:, axis]
    along, across = _dot(offset, unit), np.maximum(1 - slope**2, 1e-9)
    # The squared distance to a chord's line is a parabola in the shift.
    nearest = np.where(across > 1e-8, (along * slope - offset[:, axis]) / across, 0)
    least = _dot(offset, offset) - along**2 - across * nearest**2
    reach = others[:, 6] + bar.diameter / 2 + AIR
    half = np.sqrt(np.maximum(reach**2 - least, 0) / across)
    # The chord is a cylinder that runs on at each end, to close the joints of a bend.
    tilt, over = np.where(np.abs(slope) < 1e-9, 1e-9, slope), reach - _BLUNT
    ends = (-over - along) / tilt, (length + over - along) / tilt
    first = np.maximum(nearest - half, np.minimum(*ends))
    last = np.minimum(nearest + half, np.maximum(*ends))
    if not (hit := first < last).any():
        return []
    lows, highs = np.sort(np.floor(2 * first[hit]) / 2), np.sort(np.ceil(2 * last[hit]) / 2)
    parts = np.flatnonzero(lows[1:] >= highs[:-1])
    starts, stops = lows[np.append(0, parts + 1)], highs[np.append(parts, -1)]
    return list(zip(starts.tolist(), stops.tolist(), strict=True))


def merged(intervals: Iterable[Interval]) -> list[Interval]:
    joined: list[Interval] = []
    for low, high in sorted(intervals):
        if joined and low < joined[-1][1]:
            joined[-1] = joined[-1][0], max(high, joined[-1][1])
        else:
            joined.append((low, high))
    return joined


def common(first: Sequence[Interval], second: Sequence[Interval]) -> list[Interval]:
    pairs = ((max(a[0], b[0]), min(a[1], b[1])) for a in first for b in second)
    return merged((low, high) for low, high in pairs if low < high)


def shifted(intervals: Iterable[Interval], by: float) -> list[Interval]:
    return [(low + by, high + by) for low, high in intervals]


def covering(intervals: Sequence[Interval], at: float) -> Interval | None:
    """Of merged intervals, the one that holds a place. Their ends are free."""
    index = bisect_right(intervals, (at, -np.inf)) - 1
    if index >= 0 and intervals[index][0] + 1e-6 < at < intervals[index][1] - 1e-6:
        return intervals[index]
    return None


def stepping(
    start: float, end: float, stride: float, taken: Sequence[Interval], apart: float
) -> list[float] | None:
    """The fewest free places between two others that leave no gap over `stride`."""
    places, at = [], start
    while end - at > stride + 1e-6:
        target = min(at + stride, end - apart)
        if (hit := covering(taken, target)) is not None:
            target = hit[0]
        if target < at + apart - 1e-6:
            return None
        places.append(at := target)
    return places


def dodging(
    places: Sequence[float], stride: float, taken: Sequence[Interval], apart: float
) -> list[float] | None:
    """A row with its blocked places moved or doubled. Its first and last may only move inwards."""
    kept = [at for at in places if covering(taken, at) is None]
    first, last = (covering(taken, at) for at in (places[0], places[-1]))
    kept = sorted({*kept, *(first or ())[1:], *(last or ())[:1]})
    row = kept[:1]
    for before, after in pairwise(kept):
        between = stepping(before, after, stride, taken, apart)
        if between is None:
            return None
        row += [*between, after]
    return row


def repeated(bar: Bar, shifts: Sequence[float], axis: int) -> list[Bar]:
    """A bar at each of these rising shifts, as few evenly spaced rows as will hold them."""
    runs: list[list[float]] = []
    for at in shifts:
        run = runs[-1] if runs else []
        if len(run) == 1 or (run and abs(at - run[-1] - (run[1] - run[0])) < 0.01):
            run.append(at)
        else:
            runs.append([at])

    def along(length: float) -> tuple[float, float, float]:
        return length * (axis == 0), length * (axis == 1), length * (axis == 2)

    return [
        replace(
            replace(bar, step=along(run[0])).copy(1),
            count=len(run),
            step=along(run[1] - run[0] if len(run) > 1 else 0.0),
        )
        for run in runs
    ]
