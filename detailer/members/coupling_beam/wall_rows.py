"""A wall's ties and horizontal bars as rows: one piece at one place in plan, at all its levels."""

from __future__ import annotations

import math
from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, lru_cache
from itertools import pairwise, product
from statistics import median_low
from typing import NamedTuple

import numpy as np
import shapely

from detailer.mechanics import passing
from detailer.mechanics.bending import bend_centres, centreline
from detailer.mechanics.passing import Interval
from detailer.members.hooks import tie_hook
from detailer.model.bars import TIES, Bar
from detailer.model.geometry import Leg, Point3
from detailer.model.members import Concrete, Member

_FLAT = (*TIES, "horizontal", "u_bar")
_RING = 300.0  # between the two tips of a closed horizontal bar
_UNDER_TOP = 200.0
_HOLE = 1.6  # spacings: a gap this wide parts two rows


@dataclass(frozen=True, eq=False)
class Piece:
    """One bar at level zero. Equal ones are one object, so what is found for it is found once."""

    bar: Bar

    @cached_property
    def plan(self) -> shapely.LineString:
        return shapely.LineString(centreline(self.bar, 30)[:, :2])

    @cached_property
    def place(self) -> tuple[float, ...]:
        """The bounds of its bends' centres, which stay put when it is turned over."""
        centres = bend_centres(self.bar)[:, :2]
        return tuple(np.round([*centres.min(axis=0) + 0.137, *centres.max(axis=0) + 0.137]))

    @cached_property
    def turned(self) -> list[Piece]:
        """A tie with its seismic hooks in the other corners, or on the other side of its bars."""
        bar = self.bar
        if bar.role not in TIES or min(tie_hook(bar, False), tie_hook(bar, True)) < 135:
            return []
        points, centres = np.array(bar.points), bend_centres(bar)
        runs = np.diff(points, axis=0)[1:-1]
        along = max(runs, key=lambda run: float(run @ run))
        along = along / np.linalg.norm(along)
        axes = np.array([along, [-along[1], along[0], 0.0]])
        spots = centres @ axes.T
        offsets = points @ axes.T - (spots.min(axis=0) + spots.max(axis=0)) / 2
        mirrors = [(0, 2), (2, 0), (2, 2)] if bar.role == "hoop" else [(0, 2)]
        return [
            Piece(replace(bar, points=tuple(map(tuple, (points - offsets * m @ axes).tolist()))))
            for m in mirrors
        ]


Layer = tuple[tuple[Piece, float], ...]
"""Pieces that move together, each with its height above the lowest."""


class Spot(NamedTuple):
    level: float
    way: int = 0


@dataclass(eq=False)
class Course:
    """A row within one story."""

    story: int
    records: list[Bar]
    designed: dict[float, Layer]
    turns: tuple[Layer, ...]
    """Two where the layers take turns."""
    below: Course | None = None
    above: Course | None = None
    bounds: tuple[float, float] = (0.0, 0.0)
    """The levels between which its layers keep to their story and their cover."""
    reach: tuple[float, float] = (0.0, 0.0)
    """Where the row ends, the highest level for its first layer and the lowest for its last."""

    @cached_property
    def levels(self) -> list[float]:
        return list(self.designed)

    @cached_property
    def spots(self) -> list[Spot]:
        return [Spot(level) for level in self.designed]

    @cached_property
    def stride(self) -> float:
        gaps = [b - a for a, b in pairwise(self.levels)]
        return round(median_low(gaps) if gaps else 100.0, 2)

    @cached_property
    def is_tie(self) -> bool:
        return self.records[0].role in TIES

    @cached_property
    def thickness(self) -> float:
        return max(rise + piece.bar.diameter for piece, rise in self.ways[0])

    @cached_property
    def ways(self) -> list[Layer]:
        """Whatever may lie at one of its levels: as designed, and then turned over."""
        designed = tuple(dict.fromkeys(each for turn in self.turns for each in turn))
        return [designed, *(((p, 0.0),) for p in designed[0][0].turned * (len(designed) == 1))]

    @cached_property
    def plan(self) -> shapely.MultiLineString:
        return shapely.MultiLineString([piece.plan for piece, _ in self.ways[0]])

    def at(self, spots: Sequence[Spot]) -> Iterator[Bar]:
        levels: dict[Piece, list[float]] = defaultdict(list)
        for index, (level, way) in sorted(enumerate(spots), key=lambda each: each[1][::-1]):
            layer = self.ways[way] if way else self.turns[index % len(self.turns)]
            kept = self.designed.get(level, ())
            for piece, rise in kept if _pieces(kept) == _pieces(layer) else layer:
                levels[piece].append(level + rise)
        for piece, own in levels.items():
            yield from passing.repeated(piece.bar, own, 2)


def _pieces(layer: Layer) -> frozenset[Piece]:
    return frozenset(piece for piece, _ in layer)


def courses_of(wall: Member, cover: float) -> tuple[list[list[Course]], list[Bar]]:
    """Each story's courses, and the bars that belong to none."""
    floors = sorted({z for story in wall.stories for z in (story.z_bottom, story.z_top)})
    concrete = [[s for s in wall.stories if s.z_bottom <= z < s.z_top] for z in floors[:-1]]
    known: dict[object, Piece] = {}
    grouped: dict[tuple[int, object], list[tuple[Bar, Piece]]] = defaultdict(list)
    others = []
    for bar in wall.bars:
        z = bar.points[0][2]
        story = bisect_right(floors, z + (bar.count - 1) * bar.step[2] / 2) - 1
        flat = not any(bar.step[:2]) and all(abs(point[2] - z) < 0.5 for point in bar.points)
        if bar.role not in _FLAT or not flat or not 0 <= story < len(concrete):
            others.append(bar)
            continue
        points = tuple((x, y, 0.0) for x, y, _ in bar.points)
        plain = replace(bar, points=points, count=1, step=(0.0, 0.0, 0.0))
        piece = known.setdefault(plain.rounded(), Piece(plain))
        place = piece.place if bar.role in TIES else _leg(points, concrete[story])
        grouped[story, (bar.role if bar.role in TIES else "", place)].append((bar, piece))
    stories: list[list[Course]] = [[] for _ in concrete]
    for (story, _), records in grouped.items():
        stories[story] += _courses(story, records)
    for below, above in pairwise(stories):
        _link(below, above)
    for index, courses in enumerate(stories):
        own, *next_up = [[s.outline for s in each] for each in concrete[index : index + 2]]
        # A ledge needs its cover. Under a wall's top, the floor and the hooks of the vertical bars
        # take the place of layers.
        margins = (0.0, 0.0) if next_up == [own] else (cover, cover if any(next_up) else _UNDER_TOP)
        for course in courses:
            _bound(course, floors[index : index + 2], *margins)
    return stories, others


def _leg(points: Sequence[Point3], stories: Sequence[Concrete]) -> tuple[Leg | None, bool]:
    """The leg that a horizontal bar runs along, and whether the bar is a closed one."""
    a, b = max(pairwise(points), key=lambda pair: math.dist(*pair))

    def distance(leg: Leg) -> float:
        (x0, y0), (x1, y1) = (leg.frame.to_local(*point[:2]) for point in (a, b))
        return abs(y0) + abs(y1) + max(-(x0 + x1) / 2, (x0 + x1) / 2 - leg.length, 0)

    legs = [leg for story in stories for leg in story.legs]
    closed = len(points) > 6 and math.dist(points[0], points[-1]) < _RING
    return min(legs, key=distance, default=None), closed


def _courses(story: int, records: Sequence[tuple[Bar, Piece]]) -> Iterator[Course]:
    """Both curtains, with the bars that lap them, make one layer."""
    copies = sorted(
        (round(bar.points[0][2] + copy * bar.step[2], 3), index)
        for index, (bar, _) in enumerate(records)
        for copy in range(bar.count)
    )
    layers: list[list[tuple[float, int]]] = []
    for z, index in copies:
        bar = records[index][0]
        if not layers or z - layers[-1][-1][0] > 2.5 * bar.diameter * (bar.role not in TIES):
            layers.append([])
        layers[-1].append((z, index))
    gaps = [b[0][0] - a[0][0] for a, b in pairwise(layers)]
    usual = median_low(gaps) if gaps else 0.0
    runs = [[layers[0]]]
    for gap, layer in zip(gaps, layers[1:], strict=True):
        before = {index for each in runs[-1] for _, index in each}
        if gap > _HOLE * usual and before.isdisjoint(index for _, index in layer):
            runs.append([])
        runs[-1].append(layer)
    for run in runs:
        designed = {
            layer[0][0]: tuple((records[i][1], round(z - layer[0][0], 3)) for z, i in layer)
            for layer in run
        }
        own = [records[i][0] for i in sorted({index for layer in run for _, index in layer})]
        yield Course(story, own, designed, _turns(list(designed.values())))


def _turns(layers: Sequence[Layer]) -> tuple[Layer, ...]:
    """The usual layer at the even places and at the odd ones, if they differ."""
    usual = [max(own, key=own.count) for own in (layers[::2], layers[1::2]) if own]
    return tuple(usual[:1] if _pieces(usual[0]) == _pieces(usual[-1]) else usual)


def _link(below: Sequence[Course], above: Sequence[Course]) -> None:
    """A course goes on through a floor as the nearest one of its kind."""
    if not (below and above):
        return
    low, high = (shapely.bounds([course.plan for course in each]) for each in (below, above))
    apart = np.abs(low[:, None] - high).sum(axis=2)
    meet = ((low[:, None, :2] <= high[:, 2:]) & (high[:, :2] <= low[:, None, 2:])).all(axis=2)
    for _, i, j in sorted((apart[i, j], i, j) for i, j in np.argwhere(meet).tolist()):
        a, b = below[i], above[j]
        alike = a.records[0].role == b.records[0].role if a.is_tie or b.is_tie else True
        near = 0 < b.levels[0] - a.levels[-1] < _HOLE * max(a.stride, b.stride)
        # A crosstie holds its own bars, so no other stands in for it.
        same = a.records[0].role != "crosstie" or apart[i, j] < 250
        if alike and near and same and not (a.above or b.below):
            a.above, b.below = b, a


def _bound(course: Course, floors: Sequence[float], cover: float, bare: float) -> None:
    (foot, top), first, last = floors, course.levels[0], course.levels[-1]
    ceiling = top - (cover + course.thickness if cover else 0.5)
    low = max(foot, course.below.levels[-1]) + 0.5 if course.below else foot
    high = min(ceiling, course.above.levels[0] - 0.5) if course.above else ceiling
    course.bounds = low, high
    course.reach = (
        max(first, foot + course.stride) if first < foot + 2 * course.stride else first,
        min(last, top - bare - course.stride),
    )


def crossings(a: Course, b: Course) -> list[Interval]:
    """The heights above a layer of `b` at which one of `a` would touch it."""
    return passing.merged(
        (up - rise - reach, up - rise + reach)
        for (mine, rise), (theirs, up) in product(a.ways[0], b.ways[0])
        for reach in [(mine.bar.diameter + theirs.bar.diameter) / 2]
        if _apart(mine, theirs) < reach - 1
    )


@lru_cache(maxsize=65536)
def _apart(a: Piece, b: Piece) -> float:
    return float(a.plan.distance(b.plan))
