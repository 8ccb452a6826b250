"""A special boundary element at an opening's jamb: its vertical bars, hoops and crossties."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cached_property
from itertools import pairwise, product

import numpy as np

from detailer.codes import boundary, ties
from detailer.mechanics import passing
from detailer.mechanics.passing import Interval
from detailer.mechanics.section import Array
from detailer.members.lengths import rounded_lengths
from detailer.members.openings.site import ALONG, BAND, UP
from detailer.members.openings.stress import Jamb
from detailer.members.openings.trimming import steel_needed, trimmer, trimming_sizes
from detailer.members.records import Crossing
from detailer.members.shapes import crosstie, hoop, round_down
from detailer.model.bars import TIES, UPRIGHT, Bar, Role, bar_area
from detailer.model.geometry import Point2

_PITCH = 200.0
_CLOSEST = 50.0
_PAST_HOOPS = 150.0  # by which the vertical bars outrun the hoops' least extent


class Element:
    """Depths are from the jamb. The web's own bars run on through it, between the held ones."""

    def __init__(self, jamb: Jamb, bars: Sequence[Bar], more: int) -> None:
        self.jamb, self.site, self.bars = jamb, jamb.site, bars
        self.office, self.edition = (
            self.site.survey.context.office,
            self.site.survey.context.edition,
        )
        low, high = self.site.edges(UP)
        # Long enough, too, for the hooks of the horizontal bars.
        hook = self.site.bond(
            ALONG, self.site.web_bar, self.site.strip.thickness / 5, 4 * self.site.web_bar
        )
        self.needed = max(
            jamb.element_length(jamb.neutral_axis(bars)) * 1.03,
            hook.hooked() + boundary.HORIZONTAL_REACH,
        )
        upright = [bar for bar in bars if bar.role in UPRIGHT]
        self.standing = [
            each
            for z in np.linspace(low - 900, high + 900, 9).tolist()
            for each in self.site.passing(upright, UP, z, max(self.needed + 2 * _PITCH, 1000))
            if -100 < self._depth(each) < self.needed + _PITCH
        ]
        face = self.site.strip.thickness / 2 - self.site.cover - min(self.office.tie_bars)
        self.outer = max((abs(c.y) + c.bar.diameter / 2 for c in self.standing), default=face)
        self._chords = passing.chords(bars[index] for index in self.site.near(bars, 2500))
        self._closed: dict[float, list[Interval]] = {}
        # The hoops go on for the development length of the largest bar in them.
        largest = max((each.bar.diameter for each in self.standing), default=0)
        sizes = trimming_sizes(self.site)
        sizes = [size for size in sizes if size >= largest] or [largest]
        self.tie = self._tie_sizes(sizes[-1])[0]
        enough = next((i for i, size in enumerate(sizes) if self._trims(size)), len(sizes))
        self.size = sizes[min(enough + more, len(sizes) - 1)]
        self.stations = self._stations(self.size)
        # A larger tie moves the bars, so it is taken only where the smallest is too close.
        for tie in self._tie_sizes(self.size):
            self.tie = tie
            self.stations = self._stations(self.size)
            if self._spacing >= min(self._widest, self.office.least_tie_spacing):
                break

    def _depth(self, each: Crossing) -> float:
        return self.jamb.way * (each.x - self.jamb.edge)

    def _tie_sizes(self, size: float) -> list[float]:
        sizes = sorted(d for d in self.office.tie_bars if d >= ties.least_tie(self.edition, size))
        sizes = sizes or [max(self.office.tie_bars)]
        room = self.site.strip.thickness / 2 - self.site.cover - self.outer
        return [d for d in sizes if d <= room + 0.1] or sizes[:1]

    @property
    def _radius(self) -> float:
        return ties.tie_bend_radius(self.tie)

    def _trims(self, size: float) -> bool:
        new = sum(added and depth <= BAND for depth, added in self._stations(size))
        return 2 * new * bar_area(size) >= steel_needed(self.site, UP)

    def _taken(self, size: float) -> list[Interval]:
        """The depths at which an added bar would crowd the web's, or meet a crank or a hook."""
        site, way = self.site, self.jamb.way
        clear = ties.boundary_clear_spacing(size, self.office.aggregate) + size / 2
        found = [
            (self._depth(c) - reach, self._depth(c) + reach)
            for c in self.standing
            for reach in [clear + c.bar.diameter / 2]
        ]
        for y in self._lines(size):
            bar = trimmer(site, UP, size, y, self.jamb.edge, way, _PAST_HOOPS)
            ends = bar.points[0][2], bar.points[1][2]
            low, high = np.sort(self._chords[:, [2, 5]], axis=1).T
            rows = self._chords[(high > ends[0] - 50) & (low < ends[1] + 50)] - np.eye(7)[6] * 3
            straight = replace(bar, points=bar.points[:2], ends=("plain", "plain"))
            shifts = passing.blocked(straight, rows, 0)
            found += [(min(way * a, way * b), max(way * a, way * b)) for a, b in shifts]
        return passing.merged(found)

    def _stations(self, size: float) -> list[tuple[float, bool]]:
        """The depth of each row of held bars, and whether its bars are added ones."""
        if size not in self._closed:
            self._closed[size] = self._taken(size)
        taken, site = self._closed[size], self.site
        own = sorted(map(self._depth, site.passing(self.bars, UP, site.middle(UP))))
        first = site.cover + self.tie / 2 + self._radius
        # The hoop's end leg stands a bend's radius before the first bar, and clear of all others.
        hit = passing.covering(taken, first)
        old = next((depth for depth in own if hit and first <= depth < hit[1]), None)
        found = [(old, False) if old else (math.ceil(hit[1] if hit else first), True)]
        pitch = min(boundary.special_support_spacing(site.strip.thickness), _PITCH) - 15 * bool(old)
        least = size + ties.boundary_clear_spacing(size, self.office.aggregate)
        while len(found) < 2 or found[-1][0] + self._radius < self.needed:
            last = found[-1][0]
            depth = round_down(last + min(pitch, max(self.needed - last, 2 * least)), 5)
            if hit := passing.covering(taken, depth):
                depth = math.ceil(hit[1]) if hit[1] <= last + pitch - 1 else math.floor(hit[0])
            if depth < last + least or not self._has_room(depth):
                break
            found.append((depth, True))
        return found

    def _has_room(self, depth: float) -> bool:
        """Short of the segment's end, and of the hoops that are there already."""
        x, site = self.jamb.edge + self.jamb.way * (depth + 2 * self._radius), self.site
        confined = site.survey.layers.confined(site.tier, site.number)
        return depth < self.jamb.length - 100 and not any(a <= x <= b for a, b in confined)

    def _lines(self, size: float) -> list[float]:
        half = self.outer - size / 2
        count = math.ceil(
            2 * self.outer / boundary.special_support_spacing(self.site.strip.thickness)
        )
        return np.linspace(-half, half, max(count, 1) + 1).tolist()

    @cached_property
    def verticals(self) -> list[Bar]:
        last, (jamb, lines) = len(self.stations) - 1, (self.jamb, self._lines(self.size))
        return [
            trimmer(
                self.site, UP, self.size, y, jamb.edge + jamb.way * depth, jamb.way, _PAST_HOOPS
            )
            for index, (depth, added) in enumerate(self.stations)
            for y in (*lines[:: len(lines) - 1] * added, *lines[1:-1] * (index in (0, last)))
        ]

    @property
    def core(self) -> Point2:
        """Where a horizontal U-bar may begin, and its half width, inside the vertical bars."""
        first = self.stations[0][0]
        begins = (
            first + self.size / 2 + 1
            if len(self._lines(self.size)) > 2
            else first - self._radius + self.tie
        )
        return begins, self.outer - max([self.size, *(c.bar.diameter for c in self.standing)])

    @property
    def _hoops(self) -> list[tuple[int, int]]:
        """The first and the last station of each. Neighbours overlap."""
        depths = [depth for depth, _ in self.stations]
        longest = boundary.hoop_leg_limit(self.site.strip.thickness) - 2 * self._radius - self.tie
        overlap = boundary.hoop_overlap(self.site.strip.thickness) - 2 * self._radius
        found = [(0, 0)]
        while (reached := found[-1][1]) < len(depths) - 1:
            starts = [i for i in range(reached) if depths[reached] - depths[i] >= overlap]
            start = max(starts, default=0)
            ends = [i for i, depth in enumerate(depths) if depth - depths[start] <= longest]
            found.append((start, max(*ends, reached + 1)))
        return found[1:]

    @property
    def _widest(self) -> float:
        """By the bars and their support, whatever the ties' size."""
        depths, fy = [depth for depth, _ in self.stations], self.site.survey.context.basis.steel.fy
        within = [c for c in self.standing if depths[0] - 30 < self._depth(c) < depths[-1] + 30]
        smallest = min([self.size, *(c.bar.diameter for c in within)])
        apart = (
            max(b - a for each in (depths, self._lines(self.size)) for a, b in pairwise(each)) + 10
        )
        return boundary.special_hoop_spacing(
            *(self.site.strip.thickness, depths[-1] - depths[0] + 2 * self._radius, smallest, fy),
            boundary.hoop_spacing_for_support(apart),
            boundary.tie_spacing_for_buckling(smallest, fy, True),
        )

    @property
    def _spacing(self) -> float:
        (first, _), (last, _), site = self.stations[0], self.stations[-1], self.site
        length, width = last - first + 2 * self._radius + self.tie, 2 * (self.outer + self.tie)
        gross = site.strip.thickness * (last + self._radius + self.tie / 2 + site.cover)
        fyt = site.survey.context.basis.steel.fyt
        ratio = boundary.confinement_needed(gross, length * width, site.tier.fc, fyt)
        corners = {index for pair in self._hoops for index in pair}
        legs = 2 * len(self._hoops) + len(self.stations) - len(corners)
        most = min(legs / length, len(self._lines(self.size)) / width) * bar_area(self.tie) / ratio
        most = min(most, self._widest)
        step = self.office.spacing_step if most >= self.office.least_tie_spacing else 5
        return max(round_down(most, step), _CLOSEST)

    def _flat(self, role: Role, points: Sequence[Point2]) -> Bar:
        path = tuple((self.jamb.edge + self.jamb.way * depth, y, 0.0) for depth, y in points)
        fyt = self.site.survey.context.basis.steel.fyt
        bar = Bar(self.tie, fyt, role, "boundary", path, ("hook", "hook"), self._radius)
        return rounded_lengths([bar], self.office)[0]

    def _pieces(self) -> Iterator[tuple[list[Bar], int]]:
        """Each tie in the ways that it may lie, and its height in the layer, in diameters."""
        depths, half, tie = (
            [depth for depth, _ in self.stations],
            self.outer + self.tie / 2,
            self.tie,
        )
        for order, (i, j) in enumerate(self._hoops):
            ends = depths[i] - self._radius, depths[j] + self._radius
            turns = product((ends, ends[::-1]), ((-half, half), (half, -half)))
            yield [self._flat("hoop", hoop(*xs, *ys, tie)) for xs, ys in turns], order % 2
        corners = {index for pair in self._hoops for index in pair}
        for depth in (depth for index, depth in enumerate(depths) if index not in corners):
            yield (
                [self._flat("crosstie", crosstie(depth, -half, half, tie, s)) for s in (1, -1)],
                -1,
            )
        reach = (self.size + tie) / 2
        for y in self._lines(self.size)[1:-1] if len(depths) > 1 else ():
            along = (crosstie(y, depths[0] - reach, depths[-1] + reach, tie, s) for s in (1, -1))
            yield [self._flat("crosstie", [point[::-1] for point in each]) for each in along], 2

    @property
    def _extent(self) -> Point2:
        """The levels between which the vertical bars are straight."""
        heights = [[z for *_, z in bar.points[:2]] for bar in self.verticals] or [
            [*self.site.edges(UP)]
        ]
        hooked = any(bar.ends[1] == "hook" for bar in self.verticals)
        return max(low for low, _ in heights) + 20, min(
            high for _, high in heights
        ) - 20 - 80 * hooked

    @property
    def sheath(self) -> list[Bar]:
        """Wherever its first hoop might come to lie."""
        (low, high), hoops = self._extent, [ways[0] for ways, _ in self._pieces()][:1]
        levels = np.arange(low, high, 20).tolist()
        return [bar for first in hoops for bar in passing.repeated(first, levels, 2)]

    def ties(self, others: Sequence[Bar]) -> list[Bar]:
        """At the levels that the fewest horizontal bars are in the way of."""
        (low, high), spacing, site = self._extent, self._spacing, self.site
        near = [others[index] for index in site.near(others, 2500)]
        # A tie may rest on another tie where nothing else serves.
        among = [
            _beside(near, low, high),
            _beside([b for b in near if b.role not in TIES], low, high),
        ]
        rows = []
        for ways, level in self._pieces():
            shut = [
                sum(min(b, high) - max(a, low) for a, b in passing.blocked(way, among[1], 2))
                for way in ways
            ]
            best = ways[min(range(len(ways)), key=lambda index: round(shut[index] / 100))]
            rows.append((best, level * self.tie, [passing.blocked(best, own, 2) for own in among]))

        def wanted(start: float) -> list[float]:
            return [float(z) for z in np.arange(start, high - 2 * self.tie, spacing)]

        def trouble(start: float) -> int:
            met = (passing.covering(own[0], z + up) for _, up, own in rows for z in wanted(start))
            return sum(each is not None for each in met)

        start = min(np.arange(low + self.tie, low + self.tie + 30, 5).tolist(), key=trouble)
        made = []
        for bar, up, closed in rows:
            levels = [z + up for z in wanted(start)]
            dodged = (passing.dodging(levels, spacing, own, self.tie) for own in closed)
            made += passing.repeated(bar, next(filter(None, dodged), levels), 2)
        return made


def _beside(bars: Sequence[Bar], low: float, high: float) -> Array:
    """The chords between two levels. A tie lies against the upright ones, which it holds."""
    chords = passing.chords(bars)
    bottom, top = np.sort(chords[:, [2, 5]], axis=1).T
    chords[:, 6] -= 4 * (top - bottom > 1)
    return np.asarray(chords[(top > low - 50) & (bottom < high + 50)])
