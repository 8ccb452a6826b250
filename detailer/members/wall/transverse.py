"""Sets the hoops, horizontal bars and web crossties of every tier at their levels."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import anchorage, boundary, ties
from detailer.members.shapes import crosstie, round_down
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.hoops import Pattern, Ties, pieces
from detailer.members.wall.horizontals import Horizontals, Run, Site, runs
from detailer.members.wall.layout import Layout
from detailer.members.wall.levels import FIRST, Levels, ceiling_of, horizontal_levels, staggered
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.model.bars import Bar, End, Role, Zone
from detailer.model.geometry import Point2

_LEG = 60.0  # from a zone's last bar to beyond its hoop and cover
_UNDER_ELEMENT = 150.0  # the widest spacing of the hoops that go on below a special element


@dataclass(frozen=True)
class Transverse:
    """The transverse steel chosen for one tier."""

    ties: Ties | None
    legs: tuple[tuple[Site, Horizontals], ...]
    """Without a leg whose hoops alone carry its shear."""
    web_ties: int
    """Crossties on every bar (1), on every second bar each way (2), or none (0)."""


def _bars(
    strip: Strip,
    points: Sequence[Point2],
    levels: Levels,
    offset: float,
    kind: tuple[float, float, Role, Zone],
    radius: float,
    ends: tuple[End, End] = ("hook", "hook"),
) -> list[Bar]:
    if levels.count < 1:
        return []
    path = tuple((*strip.frame.to_building(x, y), levels.first + offset) for x, y in points)
    step = (0.0, 0.0, levels.step if levels.count > 1 else 0.0)
    return [Bar(*kind, path, ends, radius, levels.count, step)]


def build_transverse(
    context: Context,
    grid: Grid,
    layouts: Sequence[Layout],
    chosen: Sequence[Transverse],
) -> list[Bar]:
    """Layers run on from tier to tier at their spacing, so no gap opens at a floor."""
    bars: list[Bar] = []
    tiers, layers = context.tiers, None
    last_hoop: float | None = None
    last_horizontal: dict[int, float] = {}
    lowest: dict[object, Site] = {}
    for index, (tier, layout, steel) in enumerate(zip(tiers, layouts, chosen, strict=True)):
        if index and tier.plan != tiers[index - 1].plan:
            last_hoop, last_horizontal = None, {}
            bars += _hoops_below(context, grid, index, layouts, chosen, math.inf)
        ceiling = ceiling_of(context, grid, index, layout)
        if steel.ties:
            spacing = steel.ties.spacing
            first = tier.z_bottom + FIRST
            if layers and last_hoop is not None:
                first = last_hoop + min(spacing, layers.step)
            if staggered(context, index - 1):
                first = max(first, tier.z_bottom + 2 * grid.tie)
            layers = Levels.up_to(first, spacing, ceiling)
            bars += _ties(context, grid, tier, steel.ties, layers)
            last_hoop = layers.last
            above = chosen[index + 1].ties if chosen[index + 1 :] else None
            # An element above may stand on these hoops, and must find no gap under its floor.
            carries = above and any(pattern.special for pattern in above.patterns)
            gap = carries and spacing <= _UNDER_ELEMENT < tier.z_top - last_hoop
            if (gap or staggered(context, index)) and ceiling - last_hoop > 4 * grid.tie + 5:
                last_hoop += round_down(ceiling - last_hoop, 5)
                bars += _ties(context, grid, tier, steel.ties, Levels(last_hoop, spacing, 1))
        else:
            layers = None
        for site, horizontals, every in horizontal_levels(
            steel.legs, index, layers, dict(last_horizontal), ceiling
        ):
            last_horizontal[site.index] = max(levels.last for levels in every)
            # A section's bars keep the shape that clears the laps in its lowest story.
            section = (tier.strips, tier.pier, layout.boxes, layout.web_stations, layout.choice.web)
            kind = (section, site.index, site.cored, site.steps)
            for run in runs(lowest.setdefault(kind, site), horizontals):
                for levels in every:
                    bars += _horizontal(site, run, horizontals.diameter, levels)
            bars += _web_ties(site, steel, horizontals, every[0], ceiling)
    return bars


def hoops_in_support(
    context: Context,
    grid: Grid,
    layouts: Sequence[Layout],
    chosen: Sequence[Transverse],
    verticals: Sequence[Bar],
) -> list[Bar]:
    """They stop above the bends of the bars that they hold."""
    foot = context.stack.z_bottom
    lowest = [min(z for *_, z in bar.points) for bar in verticals if bar.zone == "boundary"]
    bend = anchorage.main_bend_radius(layouts[0].choice.boundary) + 2 * grid.tie
    straight = foot - max((z for z in lowest if z < foot), default=foot) - bend
    return _hoops_below(context, grid, 0, layouts, chosen, straight)


def _hoops_below(
    context: Context,
    grid: Grid,
    index: int,
    layouts: Sequence[Layout],
    chosen: Sequence[Transverse],
    deepest: float,
) -> list[Bar]:
    """A special element's hoops in the foundation, or in the wall under a change of plan."""
    tier, own = context.tiers[index], chosen[index].ties
    # The bars that come up from below can be larger than the element's own.
    bar = max(layout.choice.boundary for layout in layouts[max(index - 1, 0) : index + 1])
    if not (own and (patterns := _without_hoops_below(context, index, chosen))):
        return []
    needed = float(boundary.HOOPS_INTO_FOOTING)
    if index or context.near_edge:
        values = (bar, context.basis.steel.fy, grid.line + bar / 2, 0.6 * grid.pitch)
        needed = context.bond_below(tier.z_bottom, *values, not index).straight()
    # Past what 18.10.6.4(j) asks, by a layer.
    count = math.floor((FIRST + min(needed + 2 * grid.tie + 150, deepest)) / own.spacing)
    under = Levels(tier.z_bottom + FIRST - count * own.spacing, own.spacing, count)
    sized = replace(tier, strips=_no_wider_than_below(context, index, patterns)) if index else tier
    return _ties(context, grid, sized, Ties(own.spacing, patterns), under)


def _footprint(tier: Tier, pattern: Pattern) -> BaseGeometry:
    stations = pattern.box.stations
    return tier.strips[pattern.box.strip].polygon(stations[0] - _LEG, stations[-1] + _LEG)


def _no_wider_than_below(
    context: Context, index: int, patterns: Sequence[Pattern]
) -> tuple[Strip, ...]:
    """Hoops that go on down into a thinner wall take its thickness, to keep their cover."""
    below, tier = context.tiers[index - 1 : index + 1]
    concrete, strips = below.as_cast(context.stack.frame).buffer(1), list(tier.strips)
    for pattern in patterns:
        element, number = _footprint(tier, pattern) & tier.polygon, pattern.box.strip
        under = [s.thickness for _, s in below.webs if s.polygon().intersects(element)]
        if not concrete.contains(element):
            strips[number] = replace(
                strips[number], thickness=min([strips[number].thickness, *under])
            )
    return tuple(strips)


def _without_hoops_below(
    context: Context, index: int, chosen: Sequence[Transverse]
) -> tuple[Pattern, ...]:
    """The special elements of a tier that do not stand on hoops of the tier below."""
    own, below = chosen[index].ties, chosen[index - 1].ties if index else None
    close = below.patterns if below and below.spacing <= _UNDER_ELEMENT else ()
    hooped = shapely.union_all([_footprint(context.tiers[index - 1], p) for p in close]).buffer(40)
    boxes = (
        {pattern: _footprint(context.tiers[index], pattern) for pattern in own.patterns}
        if own
        else {}
    )
    # At a junction, the other leg's ties are part of the element.
    special = shapely.union_all([box for pattern, box in boxes.items() if pattern.special])
    return tuple(
        pattern
        for pattern, box in boxes.items()
        if box.intersection(special).area > 1 and not hooped.contains(box)
        if not index or context.tiers[index - 1].polygon.contains(box.buffer(-context.office.cover))
    )


def _ties(context: Context, grid: Grid, tier: Tier, chosen: Ties, shared: Levels) -> list[Bar]:
    bars = []
    for pattern in chosen.patterns:
        strip, diameter = tier.strips[pattern.box.strip], pattern.diameter
        radius, levels = ties.tie_bend_radius(diameter), shared
        if pattern.spacing and pattern.spacing != shared.step:
            levels = Levels.up_to(
                shared.first, pattern.spacing, shared.last + min(pattern.spacing, shared.step)
            )
        for piece in pieces(strip, grid, pattern):
            role: Role = "hoop" if piece.closed else "crosstie"
            kind: tuple[float, float, Role, Zone] = (
                diameter,
                context.basis.steel.fyt,
                role,
                "boundary",
            )
            offset = piece.level * diameter
            if piece.swapped is None:
                bars += _bars(strip, piece.points, levels, offset, kind, radius)
                continue
            for phase, points in enumerate((piece.points, piece.swapped)):
                bars += _bars(strip, points, levels.every_second(phase), offset, kind, radius)
    return bars


def _horizontal(site: Site, run: Run, diameter: float, levels: Levels) -> list[Bar]:
    levels = levels if run.phase is None else levels.every_second(run.phase)
    kind: tuple[float, float, Role, Zone] = (diameter, site.context.basis.steel.fy, run.role, "web")
    return _bars(site.strip, run.points, levels, run.level * diameter, kind, run.radius, run.ends)


def _web_ties(
    site: Site, steel: Transverse, chosen: Horizontals, levels: Levels, ceiling: float
) -> list[Bar]:
    """Each lies just under a layer of horizontal bars, with seismic hooks at both ends."""
    if not steel.web_ties or not site.two_curtains:
        return []
    context, strip = site.context, site.strip
    sizes = sorted(context.office.tie_bars)
    least = ties.least_tie(context.edition, site.layout.choice.web)
    diameter = next((size for size in sizes if size >= least), sizes[-1])
    half = strip.thickness / 2 - site.grid.line + diameter / 2
    layers = max(int(boundary.WEB_CROSSTIE_SPACING // levels.step), 1) if steel.web_ties == 1 else 2
    levels = Levels.up_to(levels.first, layers * levels.step, min(ceiling, levels.last + 1))
    kind: tuple[float, float, Role, Zone] = (diameter, context.basis.steel.fyt, "crosstie", "web")
    stations = site.layout.web_stations[site.index]
    bars = []
    for x in (
        stations
        if steel.web_ties == 1
        else stations[len(stations) % 2 == 1 and len(stations) > 1 :: 2]
    ):
        points = crosstie(x, -half, half, diameter)
        offset = -chosen.diameter - diameter / 2
        bars += _bars(strip, points, levels, offset, kind, ties.tie_bend_radius(diameter))
    return bars
