"""The ties round the diagonal groups: square to each, and upright where they cross."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, partial
from itertools import pairwise, product, takewhile

import numpy as np

from detailer.codes import beams, boundary, ties
from detailer.mechanics import passing
from detailer.mechanics.passing import Interval
from detailer.members.coupling_beam import pieces
from detailer.members.coupling_beam.diagonals import Groups
from detailer.members.coupling_beam.room import Room
from detailer.members.shapes import corner_inset, crosstie, round_up
from detailer.model.bars import Bar, bar_area
from detailer.model.geometry import Point2, Point3

_TALL = 4000.0
_HEIGHT_STEP = 25.0  # so that the hoops of the crossing share a few marks
_DODGE = 160  # by which a hoop at the crossing may be taller, to miss the other group


@dataclass(frozen=True)
class CageHoops:
    room: Room
    groups: Groups
    size: float

    def sides(self, group: int) -> Point2:
        """The centrelines of a group's hoop, across the beam."""
        lanes = self.groups.lanes[group::2]
        outside = lanes[-1] - lanes[0] + 2 * self._out + self.size
        half = (round_up(max(outside, beams.least_cage_width(self.room.width)), 5) - self.size) / 2
        return (lanes[0] + lanes[-1]) / 2 - half, (lanes[0] + lanes[-1]) / 2 + half

    @property
    def _out(self) -> float:
        bar = self.groups.bars.diameter
        return corner_inset(self.size, bar)

    @cached_property
    def half(self) -> float:
        """Of a hoop's depth, to its centreline."""
        outside = 2 * (self.groups.half_depth + self._out) + self.size
        return (round_up(max(outside, beams.least_cage_depth(self.room.width)), 5) - self.size) / 2

    def widest(self, sides: Point2, depth: float, inner: Sequence[float]) -> float:
        """The spacing, along the group, for a hoop on these centrelines with these crossties."""
        room, size = self.room, self.size
        core = sides[1] - sides[0] + size, depth + size
        gross, fyt = beams.cage_gross_area(*core, room.cover), room.basis.steel.fyt
        ratio = beams.beam_confinement_needed(gross, math.prod(core), room.fc, fyt)
        apart = max(depth, *(b - a for a, b in pairwise(sorted([*sides, *inner]))))
        if apart > beams.CAGE_LEG_SPACING:
            return 0.0
        support = boundary.hoop_spacing_for_support(apart)
        return min(
            min((2 + len(inner)) / core[0], 2 / core[1]) * bar_area(size) / ratio,
            beams.cage_hoop_spacing(support, self.groups.bars.diameter),
        )

    def held(self, group: int, count: int) -> list[float]:
        """The lanes of the inner bars that `count` crossties hold."""
        lanes = self.groups.lanes[group::2][1:-1]
        wanted = pieces.evenly(*self.sides(group), min(count, len(lanes)))
        return sorted({min(lanes, key=lambda y: abs(y - each)) for each in wanted})

    def spacing(self, count: int) -> float:
        return min(self.widest(self.sides(g), 2 * self.half, self.held(g, count)) for g in (0, 1))

    @property
    def hooks_fit(self) -> bool:
        """Whether each group leaves some corner of its hoops free for the hooks."""
        groups, bar = self.groups, self.groups.bars.diameter
        levels = [groups.half_depth - layer * groups.pitch for layer in range(groups.layers)]

        def free(group: int) -> bool:
            spots = product(groups.lanes[group::2], levels)
            rows = np.array([(-50, y, v, 50, y, v, bar / 2) for y, v in spots])
            up = -self.half, self.half
            turns = pieces.hoops_round(self.room, self.size, self.sides(group), up)
            return not all(passing.touches(turn, rows) for turn in turns[:2])

        return free(0) and free(1)

    @property
    def most_crossties(self) -> int:
        return max(len(self.groups.lanes) // 2 - 2, 0)

    def bars(self, spacing: float, diagonals: Sequence[Bar]) -> list[Bar]:
        """From the faces inwards, with the fewest crossties that this spacing needs."""
        room, groups, size, main = self.room, self.groups, self.size, passing.chords(diagonals)
        cos, sin, tan = (f(groups.angle) for f in (math.cos, math.sin, math.tan))
        start, parted = room.length / 2 - beams.FIRST_HOOP, (self.half * cos + size) / tan
        count = max(math.floor((start - parted) / (spacing * cos)) + 1, 0)
        counts = range(self.most_crossties + 1)
        inner = next((n for n in counts if self.spacing(n) >= spacing), self.most_crossties)

        def place(way: int, x: float, y: float, v: float) -> Point3:
            """`x` is from the crossing, and `v` square to the group."""
            return room.length / 2 + x - way * v * sin, y, groups.middle + way * x * tan + v * cos

        bars = []
        for (group, way), side in product(((0, 1), (1, -1)), (-1, 1) if count else ()):
            at, beside = (partial(place, way, side * (start + by)) for by in (0, size * cos))
            reach = groups.half_depth + (groups.bars.diameter + size) / 2
            rows = [pieces.hoops_round(room, size, self.sides(group), (-self.half, self.half), at)]
            rows += [
                [
                    pieces.tie(room, "crosstie", size, [beside(*point) for point in points])
                    for points in (crosstie(y, -reach, reach, size, turn) for turn in (1, -1))
                ]
                for y in self.held(group, inner)
            ]
            step = (-side * spacing * cos, 0.0, -side * way * spacing * sin)
            for turns in rows:
                first = next((each for each in turns if not passing.touches(each, main)), turns[0])
                bars.append(replace(first, count=count, step=step) if count > 1 else first)
        last = start - (count - 1) * spacing * cos if count else start
        return bars + _Crossing(self, diagonals).bars(last, spacing, not count)


class _Crossing:
    """Upright hoops, as wide as both groups. `x` is from the middle of the span."""

    def __init__(self, hoops: CageHoops, diagonals: Sequence[Bar]) -> None:
        self.hoops, self.room, self.size = hoops, hoops.room, hoops.size
        self.tan = math.tan(hoops.groups.angle)
        self.own = hoops.half / math.cos(hoops.groups.angle)
        self.sides = min(hoops.sides(g)[0] for g in (0, 1)), max(hoops.sides(g)[1] for g in (0, 1))
        half = len(diagonals) // 2
        self._groups = [passing.chords(part) for part in (diagonals[:half], diagonals[half:])]
        self._edges: dict[tuple[int, int | None], list[list[Interval]]] = {}

    def bars(self, last: float, spacing: float, at_faces: bool) -> list[Bar]:
        """At the widest even spacing that every one of them can stand."""
        cos, size = math.cos(self.hoops.groups.angle), self.size
        fewest = max(math.ceil(2 * last / (spacing * cos - size / 2)), 1)
        most = max(math.floor(2 * last / (pieces.CLOSEST * cos * 0.9)), fewest)

        def sets(gaps: int) -> Iterator[tuple[float, list[Bar]]]:
            inner = pieces.evenly(-last, last, gaps - 1)
            for x in (-last, *inner, last) if at_faces else inner:
                yield self._set(x, 2 * last / gaps, cos)

        counts = sorted({round(each) for each in np.linspace(fewest, most, 6)})
        for gaps in counts[:-1]:
            found = list(takewhile(lambda each: each[0] >= 1, sets(gaps)))
            if len(found) == gaps - 1 + 2 * at_faces:
                break
        else:
            found = list(sets(most))
        return [bar for _, own in found for bar in own]

    def _set(self, x: float, step: float, cos: float) -> tuple[float, list[Bar]]:
        """One hoop round both groups, or one round each; and its strength over the need."""
        middle, off, size = self.hoops.groups.middle, abs(x) * self.tan, self.size
        options = []
        for parts in ([(0.0, -off, off)], [(-size / 2, -off, -off), (size / 2, off, off)]):
            spans = [
                self._levels(x + by, middle + low - self.own, middle + high + self.own)
                for by, low, high in parts
            ]
            for count in range(4):
                lanes = self._free_lanes(count)
                widest = min(self.hoops.widest(self.sides, b - a, lanes) for a, b, _ in spans)
                ratio = min(widest / ((step + size / 2) / cos + 0.2), 1.0)
                legs = len(parts) * (2 + len(lanes)) if ratio else max(b - a for a, b, _ in spans)
                options.append((ratio, -legs, parts, spans, lanes))
            if max(option[0] for option in options) >= 1:
                break
        ratio, _, parts, spans, lanes = max(options, key=lambda option: option[:2])
        bars = []
        for (by, *_), (low, high, turn) in zip(parts, spans, strict=True):
            at = self.room.length / 2 + x + by
            place = partial(lambda at, y, z: (at, y, z), at)
            bars.append(pieces.hoops_round(self.room, size, self.sides, (low, high), place)[turn])
            # No bar stands under these hooks, so they close round the hoop.
            points = crosstie(at, low - size, high + size, size, 1 if x > 0 else -1)
            bars += [
                pieces.tie(self.room, "crosstie", size, [(u, y, z) for u, z in points])
                for y in lanes
            ]
        return ratio, bars

    def _free_lanes(self, count: int) -> list[float]:
        reach = (self.hoops.groups.bars.diameter + self.size) / 2 + passing.AIR
        lanes = self.hoops.groups.lanes
        gaps = [(a + reach, b - reach) for a, b in pairwise(lanes) if b - a >= 2 * reach]
        found = {
            min((min(max(y, a), b) for a, b in gaps), key=lambda at: abs(at - y))
            for y in (pieces.evenly(*self.sides, count) if gaps else ())
        }
        return [y for y in sorted(found) if not any(0 < y - each < 50 for each in found)]

    def _closed(self, x: float, way: int, turn: int | None) -> list[Interval]:
        """The levels closed to a hoop's top (1) or bottom (-1), which has the hooks of `turn`."""
        if (way, turn) not in self._edges:
            up = (-_TALL, 0.0) if way > 0 else (0.0, _TALL)
            hoops = pieces.hoops_round(
                self.room, self.size, self.sides, up, lambda y, z: (self.room.length / 2, y, z)
            )
            bar = hoops[turn if turn is not None else 2 * (way > 0)]
            self._edges[way, turn] = [passing.blocked(bar, own, 2) for own in self._groups]
        rising, falling = self._edges[way, turn]
        rise = x * self.tan
        edge = self.room.cover + 1.5 * self.size
        outside = (-math.inf, edge), (self.room.depth - edge, math.inf)
        return passing.merged(
            [*passing.shifted(rising, rise), *passing.shifted(falling, -rise), *outside]
        )

    def _levels(self, x: float, low: float, high: float) -> tuple[float, float, int]:
        """The shortest hoop round these levels that misses every bar, and where its hooks are."""
        options = []
        for turn in range(4):
            under = self._closed(x, -1, turn if turn >= 2 else None)
            over = self._closed(x, 1, turn if turn < 2 else None)
            options += [(*each, turn) for each in _spans(low, high, under, over, self.size)]
        return min(options, key=lambda each: round(each[1] - each[0]), default=(low, high, 0))


def _spans(
    low: float, high: float, under: Sequence[Interval], over: Sequence[Interval], size: float
) -> Iterator[Point2]:
    """The shortest of a round outside height, if there is one, with both of its ends free."""
    # Any shorter, and the hooks would be bent on to 180 degrees.
    hooks = (ties.tie_bend_radius(size) * 2.42 + ties.tie_tail(size, 135)) * math.sqrt(0.5)
    least = round_up(max(high - low, hooks) + size, _HEIGHT_STEP) - size
    for extra in range(0, _DODGE, int(_HEIGHT_STEP)):
        height = least + extra
        closed = passing.merged([*under, *passing.shifted(over, -height)])
        even = (low + high - height) / 2
        for bottom in passing.covering(closed, even) or (even,):
            if high - height <= bottom <= low:
                yield bottom, bottom + height
                return
