"""The levels that a wall's pieces cannot take, and which of its pieces cross each other."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np
import shapely

from detailer.mechanics import passing
from detailer.mechanics.passing import Interval
from detailer.mechanics.section import Array
from detailer.members.coupling_beam.wall_rows import (
    Course,
    Layer,
    Piece,
    Spot,
    courses_of,
    crossings,
)
from detailer.model.bars import Bar
from detailer.model.members import Member

SPRING = 3.0
"""Bars that lie on each other may overlap by this much, which is less than a clash."""


@dataclass(eq=False)
class Obstacle:
    """Chords that stay put. Beams above one another share one, each lifted to its level."""

    chords: Array
    _closed: dict[Piece, list[Interval]] = field(default_factory=dict)

    @cached_property
    def plans(self) -> shapely.STRtree:
        # An upright chord would have no length in plan, and so never be found.
        ends = self.chords[:, [0, 1, 3, 4]] + (0, 0, 0.001, 0)
        return shapely.STRtree(shapely.linestrings(ends.reshape(-1, 2, 2)))

    @cached_property
    def heights(self) -> Interval:
        return float(self.chords[:, [2, 5]].min()) - 80, float(self.chords[:, [2, 5]].max()) + 40

    def closed(self, layer: Layer, lift: float = 0.0) -> list[Interval]:
        return [
            (low + lift - rise, high + lift - rise)
            for piece, rise in layer
            for low, high in self._closed_to(piece)
        ]

    def _closed_to(self, piece: Piece) -> list[Interval]:
        if piece not in self._closed:
            reach = piece.bar.diameter / 2 + passing.AIR
            near = self.plans.query(piece.plan, "dwithin", reach + self._stoutest)
            gaps = shapely.distance(piece.plan, self.plans.geometries[near])
            chords = self.chords[near[gaps < reach + self.chords[near, 6]]]
            self._closed[piece] = passing.blocked(piece.bar, chords, 2)
        return self._closed[piece]

    @cached_property
    def _stoutest(self) -> float:
        return float(self.chords[:, 6].max(initial=0))


@dataclass(frozen=True)
class Crossed:
    """The courses that one crosses in plan."""

    others: list[Course]
    reaches: Array
    """Rows of an index among them, the heights above its layers between which this one's would
    touch them, and whether both are ties."""

    @cached_property
    def designed(self) -> Array:
        """The same for each of their layers as designed, as levels."""
        counts = [len(self.others[int(index)].levels) for index in self.reaches[:, 0]]
        rows = np.repeat(self.reaches, counts, axis=0)
        levels = [z for index in self.reaches[:, 0] for z in self.others[int(index)].levels]
        rows[:, 1:3] += np.array(levels)[:, None]
        return rows

    @cached_property
    def of(self) -> list[list[tuple[float, float, bool]]]:
        found: list[list[tuple[float, float, bool]]] = [[] for _ in self.others]
        for index, low, high, ties in self.reaches.tolist():
            found[int(index)].append((low, high, bool(ties)))
        return found


class WallBars:
    """A wall's bars as designed, sorted into what may move and what may not."""

    def __init__(self, wall: Member, cover: float) -> None:
        self.wall = wall
        self.stories, self.others = courses_of(wall, cover)
        self._crossed: dict[Course, Crossed] = {}
        self._stories: dict[int, Obstacle] = {}
        self._bends: dict[tuple[Course, int], list[Interval]] = {}

    @cached_property
    def _plans(self) -> list[shapely.STRtree]:
        return [shapely.STRtree([course.plan for course in own]) for own in self.stories]

    @cached_property
    def _upright(self) -> Array:
        return passing.chords(self.others) - np.eye(7)[6] * (SPRING + passing.AIR)

    def _standing(self, course: Course) -> Obstacle:
        if course.story not in self._stories:
            low, high = np.sort(self._upright[:, [2, 5]], axis=1).T
            own = (high > course.bounds[0] - 300) & (low < course.bounds[1] + 300)
            self._stories[course.story] = Obstacle(self._upright[own])
        return self._stories[course.story]

    def near(self, obstacle: Obstacle, lift: float) -> list[Course]:
        low, high = (z + lift for z in obstacle.heights)
        return [
            own[index]
            for own, plans in zip(self.stories, self._plans, strict=True)
            if own and own[0].bounds[0] - 500 < high and own[0].bounds[1] + 500 > low
            for index in np.unique(plans.query(obstacle.plans.geometries, "dwithin", 50)[1])
        ]

    def crossed(self, course: Course) -> Crossed:
        if course not in self._crossed:
            stories = range(max(course.story - 1, 0), min(course.story + 2, len(self.stories)))
            found = [
                (other, each)
                for story in stories
                for index in sorted(self._plans[story].query(course.plan, "dwithin", 30))
                for other in [self.stories[story][index]]
                if other not in (course, course.below, course.above)
                if (each := crossings(course, other))
            ]
            rows = [
                (index, low + SPRING, high - SPRING, other.is_tie and course.is_tie)
                for index, (other, own) in enumerate(found)
                for low, high in own
            ]
            self._crossed[course] = Crossed(
                [other for other, _ in found], np.reshape(rows, (-1, 4))
            )
        return self._crossed[course]

    def bends(self, course: Course, way: int) -> list[Interval]:
        """Where it would meet a lap, a crank or a hook that it does not lie against already."""
        if (course, way) not in self._bends:
            low, high = course.bounds
            self._bends[course, way] = [
                (a, b)
                for a, b in self._standing(course).closed(course.ways[way])
                if a < high and b > low and (way or not any(a < z < b for z in course.levels))
            ]
        return self._bends[course, way]

    def bars(self, moved: Mapping[Course, Sequence[Spot]]) -> tuple[Bar, ...]:
        gone = {id(bar) for course in moved for bar in course.records}
        kept = (bar for bar in self.wall.bars if id(bar) not in gone)
        courses = (course for own in self.stories for course in own if course in moved)
        return (*kept, *(bar for course in courses for bar in course.at(moved[course])))
