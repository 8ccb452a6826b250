"""Chooses each tier's vertical steel from one ladder of ever stronger sections."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from functools import cache
from itertools import groupby

from detailer.codes import piers, ties, walls
from detailer.members.bond import anchorage_depth
from detailer.members.wall.context import Context
from detailer.members.wall.grid import (
    Bay,
    Choice,
    Grid,
    bays_of,
    ends_of,
    lined_up,
    stations_of,
    with_fixed_rows,
)
from detailer.members.wall.layout import Layout, lay_out
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import Cut, end_steel, least_vertical_ratio
from detailer.members.wall.strength import end_zones, flexure_estimate
from detailer.model.bars import bar_area

# The coarse surface used here is within about this much of the exact one.
MARGIN = 0.985
_SHORT_ZONE = 0.17  # of a leg: just over the end zone of 18.10.2.4


@dataclass
class Floor:
    """The least that a tier must have, for reasons other than flexure. It only ever rises."""

    boundary: float = 0.0
    web: float = 0.0
    special: bool = False
    area: float = 0.0
    vertical_ratio: float = walls.LEAST_WEB_RATIO
    reach: dict[tuple[int, int], int] = field(default_factory=dict)
    """By bay and side."""
    largest: float = math.inf
    """The largest boundary bar that fits in this tier and in those below."""


Rung = tuple[float, float]
"""The boundary bar, and the zone's depth as a share of its leg."""


class Ladder:
    """For one stack on one grid."""

    def __init__(self, context: Context, grid: Grid) -> None:
        self.context, self.grid = context, grid
        tiers = context.tiers
        self.runs = [list(run) for _, run in groupby(range(len(tiers)), lambda i: tiers[i].plan)]
        self.bays: list[list[Bay]] = []
        self._fixed_reach: list[list[list[int | None]]] = []
        for run in self.runs:
            first, points = run[0], ends_of(tiers[run[-1] + 1 :], grid)
            points = stations_of(tiers[first - 1], self.bays[-1]) + points if first else points
            shared = bays_of([tiers[i] for i in run], grid)
            shared = [lined_up(bay, tiers[first], points, grid) for bay in shared]
            for index in run:
                own = [with_fixed_rows(tiers[index], bay, grid) for bay in shared]
                self.bays.append([bay for bay, _ in own])
                self._fixed_reach.append([reach for _, reach in own])
        kinds = [(t.strips, t.story.fixes, i % 2, self.bays[i]) for i, t in enumerate(tiers)]
        self._first_alike = [kinds.index(kind) for kind in kinds]
        self._layouts: dict[tuple[int, Choice], tuple[Layout, Cut]] = {}
        self._ratios: dict[tuple[int, Choice], float] = {}
        self._sizes = cache(self._fitting_sizes)

    def layout(self, index: int, choice: Choice) -> tuple[Layout, Cut]:
        tier, key = self.context.tiers[index], (self._first_alike[index], choice)
        if key not in self._layouts:
            layout = lay_out(tier, self.bays[index], self.grid, choice, index % 2)
            self._layouts[key] = layout, Cut.of(layout.spots, self.context.basis.steel.fy)
        return self._layouts[key]

    def least(self, index: int) -> Cut:
        office = self.context.office
        floor = Floor(web=min(office.web_bars))
        return self.layout(index, self._choice(index, (min(office.boundary_bars), 0), floor, ()))[1]

    def choose(self, floors: Sequence[Floor]) -> list[Choice]:
        chosen: list[Choice] = []
        for run in self.runs:
            through = chosen and self._runs_through(run[0])
            chosen += self._choose_run(run, floors, chosen[-1].boundary if through else 0)
        return chosen

    def _fitting_sizes(self, tier: Tier, special: bool) -> tuple[list[float], list[float]]:
        """The boundary bars that are easy to place in a tier, and all those that fit."""
        grid, context = self.grid, self.context
        sizes = sorted(context.office.boundary_bars)
        strip = min((strip for _, strip in tier.webs), key=lambda strip: strip.thickness)
        ends = [tier.meets(i, end) for i, _ in tier.webs for end in (True, False)]
        if all(end is not None and tier.strips[end].column for end in ends):
            strip = min(tier.strips[len(tier.webs) :], key=lambda strip: strip.thickness)
        thinnest = strip.thickness

        def fits(bar: float) -> bool:
            lines, clear = (
                grid.lines(strip, Choice(bar, 0, (), special, tier.fixed().bars_across or 0)),
                grid.clear(bar),
            )
            if len(lines) == 1:
                return bar <= thinnest - 2 * grid.line and grid.pitch - 2 * bar >= clear
            across = lines[1] - lines[0] - bar
            if not grid.laps_inward(thinnest, bar):
                return min(across, grid.pitch - 3 * bar) >= clear and bar <= 2 * grid.tie
            return min(across - 0.707 * bar * (len(lines) > 2), grid.pitch - 1.707 * bar) >= clear

        def easy(bar: float) -> bool:
            if 4 * bar_area(bar) / (thinnest * grid.pitch) > walls.LARGEST_BOUNDARY_RATIO:
                return False
            if tier is not context.tiers[0] or context.support_depth is None:
                return True
            fy, cover = context.basis.steel.fy, grid.line + bar / 2
            bond = context.bond_below(tier.z_bottom, bar, fy, cover, grid.pitch - bar, True)
            return anchorage_depth(bond, "hook") <= context.support_depth - context.below_dowels

        fitting = [bar for bar in sizes if fits(bar)] or sizes[:1]
        return [bar for bar in fitting if easy(bar)] or fitting[:1], fitting

    def _rungs(self, tier: Tier, special: bool) -> list[Rung]:
        """Bars grow first and zones lengthen after, so that a short zone does where it can."""
        easy, fitting = self._sizes(tier, special)
        rungs = [(easy[0], 0.0)] + [(bar, 0.1) for bar in easy[:3]]
        rungs += [(bar, _SHORT_ZONE) for bar in easy[min(2, len(easy) - 1) :]]
        rungs += [(easy[-1], share) for share in (0.22, 0.27, 0.33)]
        rungs += [(bar, 0.33) for bar in fitting if bar > easy[-1]]
        return rungs + [(fitting[-1], share) for share in (0.4, 0.5)]

    def _choice(self, index: int, rung: Rung, floor: Floor, sizes: Sequence[float]) -> Choice:
        tier = self.context.tiers[index]
        wanted = min(max(rung[0], floor.boundary, floor.web), floor.largest)
        bar = next((size for size in sizes if wanted <= size <= floor.largest), wanted)
        reach = []
        for number, bay in enumerate(self.bays[index]):
            strip = tier.strips[bay.strip]
            # A column is the boundary element, and the web joins in only when it is not enough.
            has_column = any(tier.strips[other].column for _, other in strip.crossings)
            depths = [
                rung[1] * strip.length * (free or not has_column or rung[1] > _SHORT_ZONE)
                for free in bay.free
            ]
            low, high = (
                max(
                    bay.gaps_within(side, depths[side]),
                    bay.free[side],
                    floor.reach.get((number, side), 0),
                )
                for side in (0, 1)
            )
            fixed_low, fixed_high = self._fixed_reach[index][number]
            reach.append(
                (
                    low if fixed_low is None else fixed_low,
                    high if fixed_high is None else fixed_high,
                )
            )
        fixed = tier.fixed()
        special = floor.special if fixed.special is None else fixed.special
        bar, web = fixed.boundary_bar or bar, fixed.web_bar or floor.web
        return Choice(bar, web, tuple(reach), special, fixed.bars_across or 0)

    def _passes(self, index: int, choice: Choice, floor: Floor) -> bool:
        context, tier = self.context, self.context.tiers[index]
        layout, cut = self.layout(index, choice)
        if cut.area.sum() < floor.area:
            return False
        for column in tier.strips[len(tier.webs) :]:
            least = piers.COLUMN_STEEL[0] * column.length * column.thickness
            if cut.area[cut.inside(column)].sum() < least and choice.boundary < floor.largest:
                return False
        needed = walls.end_zone_ratio(context.edition, tier.fc, context.basis.steel.fy)
        for strip, at_start, depth in end_zones(context, tier, ratio_applies=True):
            depths = [depth]
            if context.edition.end_zone_over_boundary:
                depths.append(zone_depth(tier, layout, strip, at_start) + 40)
            for steel, concrete in (end_steel(tier, cut, strip, at_start, d) for d in depths):
                if steel < needed * concrete * 1.002:
                    return False
        if (index, choice) not in self._ratios:
            self._ratios[index, choice] = flexure_estimate(context, tier, cut)
        return self._ratios[index, choice] <= MARGIN

    def _web(self, index: int, floor: Floor) -> float:
        """The smallest web bar that gives the floor's ratio, or the largest that fits."""
        tier, grid = self.context.tiers[index], self.grid
        room = min(strip.thickness for strip in tier.strips) - 2 * grid.line
        curtains = 1 + grid.two_curtains(room + 2 * grid.line)
        sizes = sorted(self.context.office.web_bars)
        sizes = [
            bar
            for bar in sizes
            if room - curtains * bar >= (curtains - 1) * ties.web_clear_spacing(bar, grid.aggregate)
        ] or sizes[:1]
        for bar in (bar for bar in sizes if bar >= floor.web):
            plain = replace(floor, web=bar, reach={}, boundary=0)
            cut = self.layout(
                index, self._choice(index, (min(self.context.office.boundary_bars), 0), plain, ())
            )[1]
            if all(least_vertical_ratio(s, cut) >= floor.vertical_ratio for _, s in tier.webs):
                return bar
        return sizes[-1]

    def _choose_run(self, run: list[int], floors: Sequence[Floor], carried: float) -> list[Choice]:
        """Nothing grows upwards, and every section serves two stories or more where it can."""
        tiers = self.context.tiers
        floor = {index: replace(floors[index], reach=dict(floors[index].reach)) for index in run}
        for upper, lower in zip(run[:0:-1], run[-2::-1], strict=True):
            floor[lower].special |= floor[upper].special
        floor[run[0]].boundary = max(floor[run[0]].boundary, carried)
        largest = math.inf
        for index in run:
            largest = min(largest, self._sizes(tiers[index], floor[index].special)[1][-1])
            floor[index].largest = largest
            floor[index].web = self._web(index, floor[index])
        for upper, lower in zip(run[:0:-1], run[-2::-1], strict=True):
            floor[lower].web = max(floor[lower].web, floor[upper].web)
            floor[lower].boundary = max(floor[lower].boundary, floor[upper].boundary)
            for side, gaps in floor[upper].reach.items():
                floor[lower].reach[side] = max(floor[lower].reach.get(side, 0), gaps)
        rungs = self._rungs(tiers[run[0]], floor[run[0]].special)
        sizes: list[float] = []

        def choice(index: int, rung: int) -> Choice:
            return self._choice(index, rungs[rung], floor[index], sizes)

        def lowest(index: int, start: int) -> int:
            def passes(rung: int) -> bool:
                return self._passes(index, choice(index, rung), floor[index])

            if passes(start):
                return start
            return min(bisect_left(range(len(rungs)), True, start + 1, key=passes), len(rungs) - 1)

        level: dict[int, int] = {}
        for index in reversed(run):
            level[index] = lowest(index, level.get(index + 1, 0))
        # Every second size down from the largest keeps the diameters few, and easy to tell apart.
        largest = max(choice(index, level[index]).boundary for index in run)
        sizes += sorted(
            [b for b in sorted(self.context.office.boundary_bars) if b <= largest][::-2]
        )
        smallest = min(self.context.office.boundary_bars)
        if not sizes or sizes[0] > smallest + 2:
            sizes.insert(0, smallest)
        chosen: list[Choice] = []
        for position, index in enumerate(run):
            rung = level[index]
            if position:
                alone = len(run) > 4 and (position == 1 or level[index - 1] != level[index - 2])
                through = self._runs_through(index)
                rung = max(rung, level[index - 1]) if alone or through else rung
                while (
                    tiers[index].story.fixes
                    and rung < len(rungs) - 1
                    and self._drops_too_much(index, chosen[-1], choice(index, rung))
                ):
                    rung += 1
                if through:
                    floor[index].boundary = chosen[-1].boundary
            level[index] = rung
            own = choice(index, rung)
            if position and self._would_start_in_exclusion(index, own):
                own = replace(own, reach=chosen[-1].reach)
            free = position and not tiers[index].story.fixes
            chosen.append(self._staggered(index, chosen[-1], own) if free else own)
        return chosen

    def _staggered(self, index: int, lower: Choice, upper: Choice) -> Choice:
        """Takes steel back from the section below until no more than half of it stops."""
        while self._drops_too_much(index, lower, upper):
            reach = tuple(
                (min(a + 1, max(a, c)), min(b + 1, max(b, d)))
                for (a, b), (c, d) in zip(upper.reach, lower.reach, strict=True)
            )
            larger = replace(upper, boundary=max(upper.boundary, lower.boundary))
            if larger != upper and not self._drops_too_much(index, lower, larger):
                return larger
            if reach == upper.reach:
                larger = replace(larger, web=lower.web)
                still = self._drops_too_much(index, lower, larger)
                return replace(larger, special=lower.special) if still else larger
            upper = replace(upper, reach=reach)
        return upper

    def _would_start_in_exclusion(self, index: int, choice: Choice) -> bool:
        """A shorter zone needs new bars across its inner end, which hang into the tier below."""
        tier = self.context.tiers[index]
        across = any(len(self.grid.lines(strip, choice)) > 2 for _, strip in tier.webs)
        near = self._runs_through(index) or self._runs_through(index - 1)
        return across and near and not tier.story.fixes

    def _runs_through(self, index: int) -> bool:
        """Whether boundary bars may be unable to lap at a tier's foot, and so keep their size."""
        tier = self.context.tiers[index]
        reach = 80 * max(self.context.office.boundary_bars)
        critical = index in self.context.stack.criticals
        return critical or self.context.yielding.excludes(tier.z_bottom, tier.z_bottom + 1, reach)

    def _drops_too_much(self, index: int, lower: Choice, upper: Choice) -> bool:
        below, tier = self.context.tiers[index - 1], self.context.tiers[index]
        (layout, before), after = self.layout(index - 1, lower), self.layout(index, upper)[1]
        for strip, at_start, depth in end_zones(self.context, below, ratio_applies=False):
            for reach in (depth, zone_depth(below, layout, strip, at_start) + 40):
                kept = end_steel(tier, after, strip, at_start, reach)[0]
                if (
                    kept
                    < (1 - walls.LARGEST_CUT_OFF)
                    * end_steel(below, before, strip, at_start, reach)[0]
                ):
                    return True
        return False


def zone_depth(tier: Tier, layout: Layout, index: int, at_start: bool) -> float:
    """From a strip's end to the last bar of the boundary zone there."""
    strip = tier.strips[index]
    face = strip.start if at_start else strip.end
    boxes = [[abs(x - face) for x in box.stations] for box in layout.boxes if box.strip == index]
    return max((max(box) for box in boxes if min(box) < 200), default=0.0)
