"""Moves a wall's ties and horizontal bars up or down, turns or doubles them, to clear a beam.

Rows bargain for levels. Each takes its cheapest set, and a level that two of them want grows dearer
until one gives way. The wall's own checks then measure the result.
"""

from __future__ import annotations

import math
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
from numpy.typing import ArrayLike

from detailer.mechanics import passing
from detailer.mechanics.passing import Interval
from detailer.mechanics.section import Array
from detailer.members.coupling_beam.obstacles import Obstacle, WallBars
from detailer.members.coupling_beam.stepping import threaded
from detailer.members.coupling_beam.wall_rows import Course, Spot
from detailer.members.untangle import LARGEST_LIFT
from detailer.model.bars import Bar

_STEP = 5.0  # moved layers lie at multiples of this
_ROUNDS, _PATIENCE = 12, 4  # in all, and with no fewer rows in trouble
_FAR = 2000.0  # above and below a beam's bars, no piece moves
# Prices: of a layer where it was designed, elsewhere, and turned over.
_KEPT, _MOVED, _TURNED = 2.0, 10.0, 3.0
_RESTING = 12.0  # a tie at the level of a tie that it crosses, on which it would rest
_IN_THE_WAY = 25.0
_NEAR = 2.1 * _STEP  # of a level that was fought over

Trouble = dict[Course, list[float]]
"""The levels at which each course is in some bar's way."""


@dataclass(frozen=True)
class Cleared:
    """A wall, with its pieces clear of the beams that have entered it so far."""

    designed: WallBars
    entries: tuple[tuple[Obstacle, float], ...] = ()
    moved: dict[Course, Sequence[Spot]] = field(default_factory=dict)

    @property
    def bars(self) -> tuple[Bar, ...]:
        return self.designed.bars(self.moved) if self.moved else self.designed.wall.bars

    def entered(self, obstacle: Obstacle, lift: float, anyway: bool = False) -> Cleared | None:
        """None if a piece finds no room; with `anyway`, that piece stays where it was."""
        after = replace(self, entries=(*self.entries, (obstacle, lift)), moved=dict(self.moved))
        bargain = _Bargain(after, obstacle, lift)
        trouble: Trouble = {}
        for course in self.designed.near(obstacle, lift):
            closed = {0: passing.merged(obstacle.closed(course.ways[0], lift))}
            for level, way in bargain.spots(course):
                if way not in closed:
                    closed[way] = passing.merged(obstacle.closed(course.ways[way], lift))
                if passing.covering(closed[way], level):
                    trouble.setdefault(course, []).append(level)
            if course in trouble and not anyway and bargain.walled_in(course):
                return None
        counts: list[int] = []
        # The rows with the least freedom choose first.
        trouble = dict(sorted(trouble.items(), key=lambda each: each[0].records[0].role != "hoop"))
        for turn in range(_ROUNDS):
            for course, levels in trouble.items():
                if not (bargain.reroute(course, levels, turn) or anyway):
                    return None
            if not (trouble := bargain.conflicts()):
                return after
            counts.append(len(trouble))
            if min(counts[-_PATIENCE:]) >= min(counts[:-_PATIENCE], default=math.inf):
                break
        if not anyway:
            return None
        while moved := [c for c in trouble if after.moved.get(c) is not self.moved.get(c)]:
            for course in (each for own in moved for each in _with_neighbours(own)):
                after.moved.pop(course, None)
                after.moved.update({course: self.moved[course]} if course in self.moved else {})
            trouble = bargain.conflicts()
        return after


def _with_neighbours(course: Course) -> list[Course]:
    return [each for each in (course.below, course, course.above) if each]


class _Bargain:
    def __init__(self, wall: Cleared, obstacle: Obstacle, lift: float) -> None:
        self.wall, self.moved, self.before = wall, wall.moved, dict(wall.moved)
        low, high = obstacle.heights[0] + lift - _FAR, obstacle.heights[1] + lift + _FAR
        self.entries = [
            (other, up)
            for other, up in wall.entries
            if other.heights[0] + up < high and other.heights[1] + up > low
        ]
        self.touched: dict[Course, None] = {}
        self.history: dict[Course, list[float]] = defaultdict(list)
        self._closed: dict[tuple[Course, int], list[Interval]] = {}

    def spots(self, course: Course) -> Sequence[Spot]:
        return self.moved.get(course) or course.spots

    def levels(self, course: Course, low: float, high: float) -> list[float]:
        spots = self.moved.get(course)
        if spots is None:
            return course.levels[bisect_left(course.levels, low) : bisect_left(course.levels, high)]
        return [z for z, _ in spots[bisect_left(spots, (low,)) : bisect_left(spots, (high,))]]

    def closed(self, course: Course, way: int) -> list[Interval]:
        if (course, way) not in self._closed:
            beams = (each for o, lift in self.entries for each in o.closed(course.ways[way], lift))
            self._closed[course, way] = passing.merged(
                [*beams, *self.wall.designed.bends(course, way)]
            )
        return self._closed[course, way]

    def walled_in(self, course: Course) -> bool:
        """Whether some stretch is closed to it, however it lies, that no gap could span."""
        low, high = course.levels[0], course.levels[-1]
        closed = [(low, high)]
        for way in range(len(course.ways)):
            closed = passing.common(closed, self.closed(course, way))
            if not (closed := [(a, b) for a, b in closed if b - a > course.stride + LARGEST_LIFT]):
                return False
        return True

    def conflicts(self) -> Trouble:
        """Among the layers that have moved. Each one found makes its level dearer."""
        trouble: Trouble = defaultdict(list)
        for course in self.touched:
            old = {z for z, _ in self.before.get(course, ())} or course.designed
            own = [z for z, _ in self.spots(course) if z not in old]
            crossed = self.wall.designed.crossed(course)
            for other, reaches in zip(crossed.others, crossed.of, strict=True):
                for (low, high, ties), level in product(reaches, own):
                    met = () if ties else self.levels(other, level - high + 0.01, level - low)
                    if met and not (level in course.designed and met[0] in other.designed):
                        trouble[course].append(level)
                        trouble[other] += met
        for course, levels in trouble.items():
            self.history[course] += set(levels)
        return trouble

    def reroute(self, course: Course, trouble: Sequence[float], turn: int) -> bool:
        margin = (1.5 + turn / 3) * course.stride
        stretches = passing.merged((level - margin, level + margin) for level in trouble)
        done = [self._through(course, low, high, turn) for low, high in stretches]
        return all(done)

    def _through(self, course: Course, low: float, high: float, turn: int) -> bool:
        row = _with_neighbours(course)
        now = [(spot.level, each) for each in row for spot in self.spots(each)]
        below = [(z, each) for z, each in now if z <= low][-1:]
        above = [(z, each) for z, each in now if z >= high][:1]
        first = below[0][0] if below else row[0].reach[0]
        last = above[0][0] if above else row[-1].reach[1]
        low, high = first if below else -math.inf, last if above else math.inf
        parts = [np.array([(z, 0, each.stride, -1, -1) for z, each in below]).reshape(-1, 5)]
        for index, each in enumerate(row):
            own = self._options(each, low, high, turn)
            parts.append(np.column_stack([own, np.full(len(own), index)]))
        parts += [
            np.array([(z, 0, self._strides(each, np.array([z]))[0], -1, -1)]) for z, each in above
        ]
        options = np.concatenate(parts)
        apart = max(each.thickness for each in row)
        taken = threaded(options[:, :3], first, last, apart)
        if taken is None:
            return False
        for index, each in enumerate(row):
            old = list(self.spots(each))
            new = [spot for spot in old if not low < spot.level < high]
            new += [
                Spot(z, int(way)) for z, _, _, way, own in options[taken].tolist() if own == index
            ]
            if new and sorted(new) != old:
                self.moved[each], self.touched[each] = sorted(new), None
        return True

    @staticmethod
    def _strides(course: Course, levels: Array) -> Array:
        """Across a floor the closer of the two spacings holds, unless the design's was wider."""
        if not (below := course.below):
            return np.full(len(levels), course.stride)
        designed = np.where(levels == course.levels[0], levels - below.levels[-1], below.stride)
        return np.minimum(course.stride, np.maximum(designed, levels - course.bounds[0]))

    def _in_the_way(
        self, course: Course, low: float, high: float, turn: int
    ) -> tuple[Array, Array]:
        """Stretches with their prices: of layers where they were designed, and of all else."""
        crossed, price = self.wall.designed.crossed(course), _IN_THE_WAY * (1 + turn)
        rows = crossed.designed[(crossed.designed[:, 2] > low) & (crossed.designed[:, 1] < high)]
        gone = np.array([other in self.moved for other in crossed.others], dtype=bool)
        rows = rows[~gone[rows[:, 0].astype(int)]]
        standing = [np.column_stack([rows[:, 1:3], np.where(rows[:, 3], _RESTING, price)])]
        parts: tuple[list[tuple[float, float, float]], ...] = [], []
        for index in np.flatnonzero(gone):
            other = crossed.others[index]
            for z, (a, b, ties) in product(self.levels(other, low, high), crossed.of[index]):
                parts[z not in other.designed].append((z + a, z + b, _RESTING if ties else price))
        parts[1].extend((z - _NEAR, z + _NEAR, _IN_THE_WAY / 2) for z in self.history[course])
        return np.concatenate([*standing, np.reshape(parts[0], (-1, 3))]), np.array(parts[1])

    def _options(self, course: Course, low: float, high: float, turn: int) -> Array:
        """Rows of a free level, its price, its stride and the way that the piece lies there."""
        first, last = max(low, course.bounds[0]), min(high, course.bounds[1])
        first = first if course.below else max(first, course.levels[0] - course.stride)
        last = last if course.above else min(last, course.levels[-1] + course.stride)
        designed = [z for z in course.levels if low < z < high]
        if first > last and not designed:
            return np.empty((0, 4))
        grid = _STEP * np.arange(math.floor(first / _STEP) + 1, math.ceil(last / _STEP))
        if not len(levels := np.union1d(designed, grid)):
            return np.empty((0, 4))
        kept = np.zeros(len(levels), dtype=bool)
        kept[np.searchsorted(levels, designed)] = True
        standing, moving = self._in_the_way(course, levels[0] - 80, levels[-1] + 80, turn)
        # Pieces that lay against each other in the design may stay so.
        prices = np.where(kept, _KEPT, _MOVED + _summed(levels, standing)) + _summed(levels, moving)
        ways = np.full(len(levels), -1)
        for way in range(len(course.ways)):
            closed = _summed(levels, [(a, b, 1) for a, b in self.closed(course, way)]) > 0
            ways[(ways < 0) & ~closed] = way
            gaps = np.diff(levels[ways >= 0], prepend=levels[0], append=levels[-1])
            if not turn and gaps.max() < 0.7 * course.stride:
                break
        table = [levels, prices + _TURNED * (ways > 0), self._strides(course, levels), ways]
        return np.column_stack(table)[ways >= 0]


def _summed(levels: Array, stretches: ArrayLike) -> Array:
    """At each level, the sum of the values of the open stretches that hold it."""
    (lows, highs, values), size = np.reshape(stretches, (-1, 3)).T, len(levels) + 1
    if not len(lows):
        return np.zeros(len(levels))
    rises = np.bincount(np.searchsorted(levels, lows, "right"), values, size)
    return (rises - np.bincount(np.searchsorted(levels, highs), values, size)).cumsum()[:-1]
