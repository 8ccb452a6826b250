"""Finds bars that pass through each other."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import lru_cache

import numpy as np
import shapely
from numpy.typing import NDArray

from detailer.mechanics.bending import centreline
from detailer.mechanics.section import Array
from detailer.model.bars import TIES, Bar
from detailer.model.geometry import Point3

TOLERANCE = 5.0
"""Bars spring this much as they are tied, so a smaller overlap is contact."""

_FEW = 400_000  # pairs of chords, below which comparing them all beats building an index
Index = NDArray[np.intp]


@dataclass(frozen=True)
class Clash:
    """The deepest overlap of two records, by their indices."""

    first: int
    second: int
    at: Point3
    depth: float


@dataclass(frozen=True)
class _Segments:
    """Chords of true centrelines. Flat bars that repeat upwards keep their count and rise."""

    start: Array
    end: Array
    radius: Array
    record: Index
    piece: Index
    count: Index
    rise: Array
    tie: NDArray[np.bool_]

    def bounds(self) -> Array:
        """(low or high, axis, chord)"""
        low, high = np.minimum(self.start, self.end), np.maximum(self.start, self.end)
        high[:, 2] += (self.count - 1) * self.rise
        margin = (self.radius - TOLERANCE / 2)[:, None]
        return np.array([(low - margin).T, (high + margin).T])


def find_clashes(
    bars: Sequence[Bar], others: Sequence[Bar] | None = None, ties_too: bool = False
) -> list[Clash]:
    """Among `bars`, or between them and `others`. A tie against a tie counts with `ties_too`."""
    if not bars or (others is not None and not others):
        return []
    if others is None:
        return list(_among(tuple(bars), ties_too))
    a, b = _segments(bars), _segments(others)
    i, j = _meeting(a.bounds(), b.bounds())
    keep = ~(a.tie[i] & b.tie[j]) | ties_too
    return _clashes(a, b, i[keep], j[keep])


@lru_cache(maxsize=8)
def _among(bars: tuple[Bar, ...], ties_too: bool) -> list[Clash]:
    """A cage that has just been cleared is searched again by its checks."""
    a = _segments(bars)
    counts = ~a.tie | ties_too
    bounds, counted = a.bounds(), np.flatnonzero(counts)
    i, j = _meeting(bounds, bounds[:, :, counted])
    j = counted[j]
    # Two chords that both count were found both ways round.
    keep = ~counts[i] | (a.piece[i] < a.piece[j])
    i, j = i[keep], j[keep]
    i, j = np.where(a.piece[i] < a.piece[j], (i, j), (j, i))
    order = np.lexsort((j, i))
    return _clashes(a, a, i[order], j[order])


def _clashes(a: _Segments, b: _Segments, i: Index, j: Index) -> list[Clash]:
    if not len(i):
        return []
    i, j, lift_a, lift_b = _copies(a, b, i, j)
    up = np.array([0.0, 0.0, 1.0])
    gap, point = _closest(
        a.start[i] + lift_a[:, None] * up,
        a.end[i] - a.start[i],
        b.start[j] + lift_b[:, None] * up,
        b.end[j] - b.start[j],
    )
    depth = (a.radius[i] + b.radius[j] - gap).round(1)
    found: dict[tuple[int, int], Clash] = {}
    for k in sorted(np.flatnonzero(depth > TOLERANCE), key=lambda k: depth[k]):
        first, second, (x, y, z) = int(a.record[i[k]]), int(b.record[j[k]]), point[k].tolist()
        found[first, second] = Clash(first, second, (x, y, z), float(depth[k]))
    return [found[key] for key in sorted(found)]


def _segments(bars: Sequence[Bar]) -> _Segments:
    tables = [_chords(bar) for bar in bars]
    table = np.concatenate(tables)
    sizes = [len(each) for each in tables]
    record = np.repeat(np.arange(len(bars)), sizes)
    piece = table[:, 7].astype(np.intp) + np.repeat(
        np.cumsum([0, *(bar.count for bar in bars[:-1])]), sizes
    )
    count = table[:, 8].astype(np.intp)
    return _Segments(
        table[:, :3],
        table[:, 3:6],
        table[:, 6],
        record,
        piece,
        count,
        table[:, 9],
        table[:, 10] > 0,
    )


@lru_cache(maxsize=8192)
def _chords(bar: Bar) -> Array:
    """Rows of start, end, radius, copy, count, rise and whether it is a tie."""
    line = centreline(bar, 30)
    for tip, before in ((0, 1), (-1, -2)):
        if bar.ends[tip] == "coupler":
            # Coupled bars meet end to end, where two rounded tips would overlap.
            run = line[before] - line[tip]
            line[tip] += run * bar.diameter / 2 / np.linalg.norm(run)
    stacked = bar.step[2] > 0 and not any(bar.step[:2]) and abs(line[:, 2] - line[0, 2]).max() < 1
    copies = np.arange(1 if stacked else bar.count)
    table = np.empty((len(copies), len(line) - 1, 11))
    table[..., :6] = np.hstack([line[:-1], line[1:]]) + copies[:, None, None] * (bar.step * 2)
    table[..., 6], table[..., 7] = bar.diameter / 2, copies[:, None]
    table[..., 8:] = (*((bar.count, bar.step[2]) if stacked else (1, 0)), bar.role in TIES)
    return table.reshape(-1, 11)


def _meeting(a: Array, b: Array) -> tuple[Index, Index]:
    """Pairs of bounds that meet. An R-tree takes the longer plan axis and the height."""
    (low_a, high_a), (low_b, high_b) = a, b
    if a.shape[2] * b.shape[2] < _FEW:
        meet = np.ones((a.shape[2], b.shape[2]), dtype=bool)
        for axis in range(3):
            meet &= low_a[axis, :, None] <= high_b[axis]
            meet &= low_b[axis] <= high_a[axis, :, None]
        return np.divmod(np.flatnonzero(meet), max(b.shape[2], 1))
    axis = int(np.ptp(low_a[1]) > np.ptp(low_a[0]))
    boxes_a, boxes_b = (shapely.box(low[axis], low[2], high[axis], high[2]) for low, high in (a, b))
    i, j = shapely.STRtree(boxes_b).query(boxes_a)
    other = 1 - axis
    near = (low_a[other, i] <= high_b[other, j]) & (low_b[other, j] <= high_a[other, i])
    return i[near], j[near]


def _copies(a: _Segments, b: _Segments, i: Index, j: Index) -> tuple[Index, Index, Array, Array]:
    """For each pair, the lifts at which its stacked bars can meet."""
    parts = []
    both = (a.count[i] > 1) & (b.count[j] > 1)
    # Two stacks come closest at one pair of levels, whichever of their chords are compared.
    pairs, first, inverse = np.unique(
        a.record[i[both]] * (b.record.max() + 1) + b.record[j[both]],
        return_index=True,
        return_inverse=True,
    )
    lifts = np.zeros((len(pairs), 2))
    for pair, (m, n) in enumerate(zip(i[both][first], j[both][first], strict=True)):
        own, theirs = np.arange(a.count[m]) * a.rise[m], np.arange(b.count[n]) * b.rise[n]
        apart = np.abs(a.start[m, 2] + own[:, None] - b.start[n, 2] - theirs)
        x, y = divmod(int(apart.argmin()), len(theirs))
        lifts[pair] = own[x], theirs[y]
    parts.append((i[both], j[both], *lifts[inverse].T))
    rest = ~both & (a.count[i] > 1)
    row, lift = _levels_near(a, b, i[rest], j[rest])
    parts.append((i[rest][row], j[rest][row], lift, 0 * lift))
    rest = a.count[i] == 1
    row, lift = _levels_near(b, a, j[rest], i[rest])
    parts.append((i[rest][row], j[rest][row], 0 * lift, lift))
    i, j, lift_a, lift_b = (np.concatenate(column) for column in zip(*parts, strict=True))
    return i, j, lift_a, lift_b


def _levels_near(stack: _Segments, single: _Segments, i: Index, j: Index) -> tuple[Index, Array]:
    """The copies of each stack within a single chord's height: one will do if it is upright."""
    reach = stack.radius[i] + single.radius[j]
    low = np.minimum(single.start[j, 2], single.end[j, 2]) - stack.start[i, 2]
    high = np.maximum(single.start[j, 2], single.end[j, 2]) - stack.start[i, 2]
    rise, last = np.maximum(stack.rise[i], 1), stack.count[i] - 1
    first = np.clip(np.ceil((low - reach) / rise), 0, last).astype(np.intp)
    final = np.clip(np.floor((high + reach) / rise), first, last).astype(np.intp)
    upright = np.abs(single.end[j, :2] - single.start[j, :2]).max(axis=1, initial=0) < 0.01
    middle = np.clip(np.round((low + high) / 2 / rise), first, final).astype(np.intp)
    first, final = np.where(upright, middle, first), np.where(upright, middle, final)
    counts = final - first + 1
    row = np.repeat(np.arange(len(i)), counts)
    copy = first[row] + np.arange(len(row)) - np.repeat(np.cumsum(counts) - counts, counts)
    return row, copy * stack.rise[i[row]]


def _closest(p: Array, u: Array, q: Array, v: Array) -> tuple[Array, Array]:
    """The least distance between segments p + s u and q + t v, and the point midway."""
    w = p - q
    uu, uv, vv, uw, vw = (
        np.einsum("ij,ij->i", x, y) for x, y in ((u, u), (u, v), (v, v), (u, w), (v, w))
    )
    uu, vv = np.maximum(uu, 1e-9), np.maximum(vv, 1e-9)
    s = np.clip((uv * vw - vv * uw) / np.maximum(uu * vv - uv * uv, 1e-9 * uu * vv), 0, 1)
    t = np.clip((uv * s + vw) / vv, 0, 1)
    s = np.clip((uv * t - uw) / uu, 0, 1)
    on_first, on_second = p + s[:, None] * u, q + t[:, None] * v
    return np.linalg.norm(on_first - on_second, axis=1), (on_first + on_second) / 2
