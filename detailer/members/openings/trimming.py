"""Bars along an opening's four edges, in place of those that it interrupts."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from detailer.codes import anchorage, segments, ties
from detailer.members.bond import Bond, Use, plainly
from detailer.members.openings.cutting import first_free, pairs_cut
from detailer.members.openings.site import ALONG, BAND, UP, Site, across
from detailer.members.records import Crossing
from detailer.members.shapes import hook_leg, round_up
from detailer.model.bars import UPRIGHT, Bar, bar_area

APART = 75.0
"""The least distance between the centres of trimming bars."""
_LARGEST = 25.0


def steel_needed(site: Site, axis: int, use: Use = plainly) -> float:
    """Along each of the two edges that run on `axis`."""
    rows = pairs_cut(site, site.before, axis)
    cut = sum(
        max((each.bar.area for each in row if (each.y > 0) == side), default=0)
        for row in rows
        for side in (True, False)
    )
    group = site.survey.shear_of(site.index, site.number)
    shear = group.largest * site.shear_share
    force = use(segments.diverted_shear, shear, site.size(axis), site.net_length)
    least = max(site.web.curtains, 1) * bar_area(segments.TRIMMING_BAR)
    return use(segments.trimming_steel, cut, force, site.survey.context.basis.steel.fy, least)


def trimming_bond(site: Site, axis: int, diameter: float, y: float, spacing: float) -> Bond:
    """A corner cracks first, so its bars are taken to yield wherever the opening is."""
    return replace(site.bond(axis, diameter, y, spacing), yielding=anchorage.YIELDING)


def trimming_sizes(site: Site) -> list[float]:
    office = site.survey.context.office
    sizes = sorted({*office.web_bars, *office.boundary_bars})
    return [d for d in sizes if segments.TRIMMING_BAR <= d <= _LARGEST] or [segments.TRIMMING_BAR]


def trimmers(
    site: Site,
    bars: Sequence[Bar],
    axis: int,
    more: int = 0,
    ways: Sequence[int] = (-1, 1),
    hooped: bool = False,
) -> list[Bar]:
    """`bars` are in the way. `more` adds that many to each curtain at each edge."""
    curtains, sizes = max(site.web.curtains, 1), trimming_sizes(site)
    needed = steel_needed(site, axis) / curtains
    diameter = next((d for d in sizes if 2 * bar_area(d) >= needed), sizes[-1])
    count = math.ceil(needed / bar_area(diameter) - 1e-6) + more
    standing = [c for c in site.passing(bars, UP, site.middle(UP)) if c.bar.role in UPRIGHT]
    # Hoops must find a way between a level trimming bar and the web's own.
    levels = [c.z for c in site.passing(bars, ALONG, site.edges(ALONG)[0] - 200)] * hooped
    made: list[Bar] = []
    for way in ways:
        for side in (1, -1)[:curtains]:
            start = site.cover + site.web_bar + diameter / 2 + 12
            for _ in range(count):
                options = list(_options(site, axis, diameter, (way, side), start, standing))
                options.sort(key=lambda bar: any(abs(bar.points[0][2] - z) < 45 for z in levels))
                bar = first_free(options, [*bars, *made])
                if bar:
                    made.append(bar)
                    middle = bar.points[0][UP - axis]
                    start = abs(middle - site.edges(UP - axis)[way > 0]) + APART
    return made


def _options(
    site: Site,
    axis: int,
    diameter: float,
    place: tuple[int, int],
    start: float,
    standing: Sequence[Crossing],
) -> Iterator[Bar]:
    """Vertical bars lie in their curtain. Horizontal ones lie behind it where there is room."""
    (way, side), context = place, site.survey.context
    face = site.strip.thickness / 2 - site.cover
    outer = max((abs(c.y) + c.bar.diameter / 2 for c in standing), default=face)
    inner = min((abs(c.y) - c.bar.diameter / 2 for c in standing), default=face)
    lanes = [outer - diameter / 2] if axis == UP else [inner - diameter / 2, face - diameter / 2]
    if site.web.curtains < 2:
        lanes = [0.0] if axis == UP else [-outer - diameter / 2]
    gap = ties.web_clear_spacing(diameter, context.office.aggregate)
    lanes = [y for y in lanes if site.web.curtains < 2 or 2 * y >= diameter + gap]
    for offset in np.arange(start, BAND, 10).tolist():
        at = site.edges(UP - axis)[way > 0] + way * offset
        crowded = (
            abs(across(c, UP) - at) < gap + (c.bar.diameter + diameter) / 2 for c in standing
        )
        if axis == UP and any(crowded):
            continue
        for y in lanes:
            yield trimmer(site, axis, diameter, side * y, at, way)


def trimmer(
    site: Site, axis: int, diameter: float, y: float, at: float, way: int, more: float = 0
) -> Bar:
    """It stops at the concrete's end. Under a wall's top it hooks away from the opening."""
    context, (low, high) = site.survey.context, site.edges(axis)
    spacing = min(APART, 2 * abs(y)) if site.web.curtains > 1 else APART
    bond = trimming_bond(site, axis, diameter, y, spacing)
    beyond = round_up(bond.straight() + more, context.office.length_step)
    first, last = site.reach(axis, at)
    start, end = max(low - beyond, first), min(high + beyond, last)
    if axis != UP:
        return Bar(diameter, bond.fy, "horizontal", "web", ((start, y, at), (end, y, at)))
    if end == high + beyond:
        return Bar(diameter, bond.fy, "vertical", "web", ((at, y, start), (at, y, end)))
    # Below the hooks of the wall's own bars.
    top = min(max(high + bond.hooked(), last - 120), last - diameter / 2)
    points = ((at, y, start), (at, y, top), (at + way * hook_leg(diameter), y, top))
    radius = anchorage.main_bend_radius(diameter)
    return Bar(diameter, bond.fy, "vertical", "web", points, ("plain", "hook"), radius)
