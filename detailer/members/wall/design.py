"""Designs one stack on one grid: vertical and transverse steel, until each satisfies the other.

More flexural steel raises the design shear, the shear can raise the vertical steel, and both
move the neutral axis. So the least steel of each tier only rises, and the loop ends when it stops.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

from detailer.codes import anchorage, boundary, piers, shear, walls
from detailer.mechanics.interaction import surface_of
from detailer.members.wall.carried import carried
from detailer.members.wall.context import Context
from detailer.members.wall.design_shear import (
    design_shear_of,
    directions,
    friction_axial,
    horizontal_ratio_needed,
    nominal_needed,
)
from detailer.members.wall.edges import Edge, Need, edges_of, lap_free_regions, needs_of
from detailer.members.wall.fixing import WEB_TIES, Plan
from detailer.members.wall.grid import Choice, Grid, with_bend, with_hoop
from detailer.members.wall.hoops import COMFORTABLE, Ties, choose_ties
from detailer.members.wall.horizontals import (
    Horizontals,
    Site,
    choose_horizontals,
    horizontal_limit,
)
from detailer.members.wall.ladder import MARGIN, Floor, Ladder
from detailer.members.wall.layout import Box, Layout
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import Cut, friction_steel, shear_area
from detailer.members.wall.strength import all_points
from detailer.members.wall.strips import Strip
from detailer.members.wall.transverse import Transverse
from detailer.model.bars import bar_area

_ROUNDS = 12
_HOOP_BEYOND_BAR = 20.0  # a hoop's outer face passes its last bar by more than this
# Most tiers keep their boundary zones from one round to the next.
_ties = lru_cache(maxsize=128)(choose_ties)


def design(context: Context, grid: Grid) -> Plan:
    floors = [Floor() for _ in context.tiers]
    ladder, state = Ladder(context, grid), None
    for _ in range(_ROUNDS):
        before = [replace(floor, reach=dict(floor.reach)) for floor in floors]
        choices = ladder.choose(floors)
        # The same vertical steel asks for nothing new.
        if state is None or (state.ladder, state.choices) != (ladder, choices):
            state = _Round(ladder, floors, choices)
            chosen = state.transverse()
        wider = grid
        for steel in chosen:
            tie = (
                max((pattern.diameter for pattern in steel.ties.patterns), default=0)
                if steel.ties
                else 0
            )
            horizontal = max((bars.diameter for _, bars in steel.legs), default=0)
            wider = with_hoop(wider, context.office.cover, tie, horizontal)
            for site, bars in steel.legs:
                if site.two_curtains and (site.closed or not all(site.cored)):
                    wider = with_bend(wider, bars.diameter)
        if floors == before and wider == grid:
            break
        # Early rounds overstate the ties, so the cage is narrowed only for settled ones.
        if floors == before:
            grid, ladder = wider, Ladder(context, wider)
    assert state is not None
    return Plan(state.grid, state.ladder.bays, state.layouts, chosen)


class _Round:
    """One pass: vertical steel from the floors, then what it asks of the rest."""

    def __init__(self, ladder: Ladder, floors: list[Floor], choices: list[Choice]) -> None:
        self.context, self.grid, self.ladder, self.floors = (
            ladder.context,
            ladder.grid,
            ladder,
            floors,
        )
        self.choices = choices
        made = [ladder.layout(index, choice) for index, choice in enumerate(choices)]
        self.layouts: list[Layout] = [layout for layout, _ in made]
        self.cuts: list[Cut] = [cut for _, cut in made]
        standing, self._feet, self._smallest = list(self.cuts), {}, {}
        for index, more in carried(self.context, self.grid, self.layouts).items():
            fy = self.context.basis.steel.fy
            standing[index], self._feet[index] = Cut.of(more.standing, fy), Cut.of(more.at_foot, fy)
            floors[index].boundary = max(floors[index].boundary, more.above)
            if more.doubled:
                self._raise_above(index)
                sizes = (spot.diameter for spot in more.standing if spot.zone == "boundary")
                self._smallest[index] = min(sizes, default=math.inf)
        self.edges = edges_of(self.context, standing)

    def _raise_above(self, index: int) -> None:
        """Under a much thinner story all of a tier's own bars stop, so as many must go on."""
        tiers, choice = self.context.tiers, self.layouts[index].choice
        floor = self.floors[index + 1]
        if tiers[index + 1].plan == tiers[index].plan:
            floor.boundary = max(floor.boundary, choice.boundary)
            for number, reach in enumerate(choice.reach):
                for side in (0, 1):
                    floor.reach[number, side] = max(floor.reach.get((number, side), 0), reach[side])

    def _steel_at_foot(self, index: int) -> Cut:
        """Bars from below run on past a floor, and add to the Mpr there."""
        return self._feet.get(index) or self.cuts[max(index - 1, 0)]

    def transverse(self) -> list[Transverse]:
        chosen: list[Transverse] = []
        for index in range(len(self.context.tiers)):
            chosen.append(self._tier(index, chosen[-1] if chosen else None))
        return chosen

    def _confined_edges(self, index: int) -> list[Edge]:
        """A leg's ends are built alike, and hoops run through the story below (18.10.6.4(j))."""
        tiers, edges = self.context.tiers, self.edges[index]
        above = index + 1 < len(tiers) and tiers[index + 1].plan == tiers[index].plan
        sources = [*edges, *(self.edges[index + 1] if above else ())]
        built = []
        for edge in edges:
            same = [other for other in sources if other.strip == edge.strip]
            asked = tiers[index].fixed(tiers[index].place(edge.strip, edge.at_start)).special
            alike = [
                other for other in same if tiers[index].planar or other.at_start == edge.at_start
            ]
            built.append(
                replace(
                    edge,
                    special=any(other.special for other in same) if asked is None else asked,
                    flange_special=any(other.flange_special for other in alike),
                    tied=any(other.tied for other in alike if other in edges),
                    length=max(other.length for other in alike if other.special or other in edges),
                )
            )
        return built

    def _tier(self, index: int, below: Transverse | None) -> Transverse:
        context, tier, layout = self.context, self.context.tiers[index], self.layouts[index]
        edges = self._confined_edges(index)
        needs = [need for edge in edges for need in needs_of(tier, edge)]
        self._raise_zones(index, edges)
        in_hinge = context.yielding.in_hinge(tier.z_bottom, tier.z_top)
        special = any(edge.special for edge in edges)
        if asked := tier.fixed().web_ties:
            web_ties = WEB_TIES.index(asked)
        else:
            web_ties = 1 if special and in_hinge else 2 * self._web_ties_needed(index)
        kinds = [(box, self._kind(index, box, needs, web_ties)) for box in layout.boxes]
        boxes = tuple((box, kind) for box, kind in kinds if kind is not None)
        most = piers.PIER_HOOP_SPACING if tier.pier else math.inf
        most = min(most, boundary.WEB_CROSSTIE_SPACING) if web_ties == 1 else most
        most = min(most, *(horizontal_limit(context, tier, strip) for _, strip in tier.webs))
        closest = most
        if (bar := self._smallest.get(index, math.inf)) < layout.choice.boundary:
            # A smaller bar from above passes down through these ties.
            near, fy = in_hinge or tier.column_like, context.basis.steel.fy
            closest = min(most, boundary.tie_spacing_for_buckling(bar, fy, near))
        ties = _ties(context, self.grid, tier, boxes, closest)
        if ties:
            self._raise_bar_size(index, in_hinge or special)
        return Transverse(ties, self._horizontals(index, edges, ties, most, below), web_ties)

    def _kind(self, index: int, box: Box, needs: Sequence[Need], web_ties: int) -> bool | None:
        """A box's ties: special, ordinary, or None for no ties."""
        tier, choice = self.context.tiers[index], self.layouts[index].choice
        first, last = box.stations[0], box.stations[-1]
        needs = [n for n in needs if n.strip == box.strip and n.start < last and n.end > first]
        fixed, special = tier.fixed(box.place), any(need.special for need in needs)
        if len(box.lines) < 2 or fixed.hoop_bar == 0:
            return None
        own = fixed.special is not None and (box.place or tier.planar or not fixed.special)
        if fixed.special if own else special:
            return True
        asked = fixed.hoop_bar or fixed.hoop_spacing or special or tier.strips[box.strip].column
        heavy = web_ties or choice.boundary > choice.web + 2 or self._splits(index)
        return False if asked or heavy or any(need.edge.tied for need in needs) else None

    def _site(self, index: int, number: int, edges: Sequence[Edge]) -> Site:
        tiers = self.context.tiers
        start, end = (
            edge.special or (met is not None and tiers[index].strips[met].column)
            for edge in edges
            if edge.strip == number
            for met in [tiers[index].meets(number, edge.at_start)]
        )
        same_plan = index and tiers[index - 1].plan == tiers[index].plan
        lower = self.layouts[index - 1] if same_plan else None
        return Site(
            self.context, self.grid, tiers[index], number, self.layouts[index], lower, (start, end)
        )

    def _horizontals(
        self,
        index: int,
        edges: Sequence[Edge],
        ties: Ties | None,
        most: float,
        below: Transverse | None,
    ) -> tuple[tuple[Site, Horizontals], ...]:
        """All legs take one spacing, so that their bars pass each other at every junction."""
        tier, floor = self.context.tiers[index], self.floors[index]
        ratios = self._shear_steel(index)
        sites = [self._site(index, number, edges) for number in ratios]
        earlier = {site.index: bars for site, bars in below.legs} if below else {}

        def chosen(shared: float | None) -> dict[int, Horizontals]:
            pitch = ties.spacing if ties else None
            return {
                site.index: choose_horizontals(
                    site, ratios[site.index], most, pitch, earlier.get(site.index), shared
                )
                for site in sites
                if self._from_hoops(site, ties) < ratios[site.index]
                or tier.fixed(tier.place(site.index)).horizontal_bar
            }

        legs = chosen(None)
        if len(spacings := {bars.spacing for bars in legs.values()}) > 1:
            legs = chosen(min(spacings))
        for site in () if tier.pier else sites:
            bars, needed = legs.get(site.index), ratios[site.index]
            given = _ratio(site, bars) if bars else self._from_hoops(site, ties)
            least = walls.least_vertical_ratio(
                self.context.stack.height, site.strip.length, given, needed
            )
            floor.vertical_ratio = max(floor.vertical_ratio, least)
        return tuple((site, legs[site.index]) for site in sites if site.index in legs)

    def _splits(self, index: int) -> bool:
        close = self.grid.pitch < anchorage.SPLITTING_SPACING + self.layouts[index].choice.boundary
        return close and self.context.basis.steel.fy > anchorage.LARGEST_COUPLED_FY

    def _from_hoops(self, site: Site, ties: Ties | None) -> float:
        """The horizontal ratio, in steel of grade fy, of hoops that span a short wall."""
        strip, steel = site.strip, self.context.basis.steel
        for pattern in ties.patterns if ties and not site.tier.pier else ():
            x = pattern.box.stations
            spans = (
                len(pattern.hoops) == 1 and x[-1] - x[0] > strip.length - 2 * site.grid.line - 80
            )
            if ties and spans and pattern.box.strip == site.index:
                ratio = 2 * bar_area(pattern.diameter) / (strip.thickness * ties.spacing)
                return ratio * min(steel.fyt / steel.fy, 1)
        return 0.0

    def _raise_zones(self, index: int, edges: Sequence[Edge]) -> None:
        """Zones take in every stretch that needs hoops, or that may hold no lap."""
        context, tier, floor = self.context, self.context.tiers[index], self.floors[index]
        floor.special |= any(edge.special for edge in edges)
        stretches = [
            (need.strip, need.start, need.end)
            for edge in edges
            if edge.special or edge.tied
            for need in needs_of(tier, edge)
        ]
        if index in context.stack.criticals:
            stretches += lap_free_regions(tier, edges)
        if (summary := tier.story.summary) and summary.vertical_ratio:
            floor.area = max(floor.area, summary.vertical_ratio * tier.polygon.area * 1.001)
        if tier.column_like:
            floor.area = max(floor.area, piers.COLUMN_STEEL[0] * tier.polygon.area * 1.001)
        cored = {(edge.strip, edge.at_start) for edge in edges if edge.special}
        for number, bay in enumerate(self.ladder.bays[index]):
            strip = tier.strips[bay.strip]
            for side in (0, 1):
                gaps = [floor.reach.get((number, side), 0)]
                near = bay.stations[-side]
                for start, end in (s[1:] for s in stretches if s[0] == bay.strip):
                    if side and end >= near > start:
                        gaps.append(bay.gaps_to(side, start + _HOOP_BEYOND_BAR - 10))
                    elif not side and start <= near < end:
                        gaps.append(bay.gaps_to(side, end - _HOOP_BEYOND_BAR + 10))
                if bay.free[side] and (bay.strip, not side) in cored:
                    # Long enough to anchor the horizontal bars, and not shorter than it is thick.
                    depth = max(strip.thickness, 350)
                    gaps.append(bay.gaps_to(side, bay.faces[side] + depth * (1 - 2 * side)))
                floor.reach[number, side] = max(gaps)

    def _raise_bar_size(self, index: int, near_critical: bool) -> None:
        """Small bars would ask for close ties; larger ones are cheaper than those."""
        fy, tier = self.context.basis.steel.fy, self.context.tiers[index]
        wanted = max(COMFORTABLE, self.context.office.least_tie_spacing)
        if self.floors[index].special:
            wanted = min(wanted, min(strip.thickness for strip in tier.strips) / 3)
        else:
            wanted = self.context.office.least_tie_spacing
        sizes = sorted(self.context.office.boundary_bars)
        wide = (
            b for b in sizes if boundary.tie_spacing_for_buckling(b, fy, near_critical) >= wanted
        )
        self.floors[index].boundary = max(self.floors[index].boundary, next(wide, sizes[0]))

    def _web_ties_needed(self, index: int) -> bool:
        tier, cut, edition = self.context.tiers[index], self.cuts[index], self.context.edition
        ratio = cut.area.sum() / tier.polygon.area * 1.001
        if walls.web_ties_needed(edition, False, ratio):
            return True
        if not walls.web_ties_needed(edition, True, ratio):
            return False
        return _needs_web_in_compression(tier, cut, self.layouts[index].choice.web)

    def _shear_steel(self, index: int) -> dict[int, float]:
        """The horizontal ratio that each leg needs. Raises the floor for shear friction."""
        context, tier, floor = self.context, self.context.tiers[index], self.floors[index]
        cut, fy, ratios = self.cuts[index], context.basis.steel.fy, {}
        for angle, legs in directions(tier).items():
            demand = design_shear_of(context, angle, self._steel_at_foot(context.stack.critical))
            probable = demand.probable_moment(tier, self._steel_at_foot(index)) * 1.002
            cases = demand.cases(tier, probable)
            brittle = demand.at_nominal_moment(tier, probable, cases) * 1.002
            area = sum(shear_area(tier, strip, cut) for _, strip in legs)
            limit = shear.shear_limit(tier.fc, area)
            needed = [min(nominal_needed(case, brittle) * 1.002, limit) for case in cases]
            for number, strip in legs:
                stresses = zip(cases, (vn / area for vn in needed), strict=True)
                asked = (tier.story.summary and tier.story.summary.shear_steel) or 0
                ratios[number] = max(
                    horizontal_ratio_needed(context, tier, strip, stresses), asked / strip.thickness
                )
            share = area / sum(shear_area(tier, strip, cut) for _, strip in tier.webs)
            friction = max(
                (
                    vn - share * friction_axial(context, cases, case)
                    for case, vn in zip(cases, needed, strict=True)
                ),
                default=0,
            ) / min(fy, 420)
            self._raise_for_friction(index, friction, [strip for _, strip in legs])
            if tier.planar:
                floor.area = max(floor.area, round(friction, -1))
        return ratios

    def _raise_for_friction(self, index: int, needed: float, legs: Sequence[Strip]) -> None:
        """The web takes the shortfall: there it adds least to Mpr, and so to the shear."""
        tier, cut, floor = self.context.tiers[index], self.cuts[index], self.floors[index]
        inside = friction_steel(tier, cut, legs)
        short = needed - float(cut.area[inside].sum())
        web = self.layouts[index].choice.web
        count = sum(
            spot.zone == "web" and counted
            for spot, counted in zip(self.layouts[index].spots, inside, strict=True)
        )
        if short <= 0:
            return
        sizes = [bar for bar in sorted(self.context.office.web_bars) if bar > web]
        enough = (bar for bar in sizes if count * (bar_area(bar) - bar_area(web)) >= short)
        floor.web = max(floor.web, next(enough, max([web, *sizes])))
        if not tier.planar and not (sizes and count):
            floor.area = max(floor.area, float(cut.area.sum()) + short)


@lru_cache(maxsize=256)
def _needs_web_in_compression(tier: Tier, cut: Cut, web: float) -> bool:
    # No bar is counted in compression here, which the boundary ties can only improve on.
    section = replace(cut.section(tier), tension_only=cut.diameter <= web + 2)
    return bool(surface_of(section, 16).estimate(all_points(tier)).max(initial=0) > MARGIN)


def _ratio(site: Site, bars: Horizontals) -> float:
    return (1 + site.two_curtains) * bar_area(bars.diameter) / (site.strip.thickness * bars.spacing)
