"""Whether an opening can be trimmed at all, and the bars round it as they were placed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from detailer.codes import boundary, walls
from detailer.mechanics.clashes import find_clashes
from detailer.members.bond import Use, plainly
from detailer.members.hooks import true_end
from detailer.members.openings.cutting import closing_lap, interrupted, pairs_cut, seen, void
from detailer.members.openings.site import ALONG, BAND, UP, Site, across
from detailer.members.openings.trimming import steel_needed, trimming_bond
from detailer.members.records import Crossing, singly
from detailer.model.bars import Bar
from detailer.model.checks import Check
from detailer.model.messages import message
from detailer.model.openings import largest_opening

_ROOM = 200.0  # from a jamb to a boundary element or another leg, for the trimming bars


def admission(site: Site) -> Iterator[Check]:
    start, strip, tier = site.working(), site.strip, site.tier
    widest, highest = largest_opening(strip.nominal[1] - strip.nominal[0], tier.height)
    note = message("opening.too_large", width=round(widest), height=round(highest))
    width = strip.length - site.net_length
    yield start.check("opening.size", site.size(ALONG), widest, "mm", note=note)
    yield start.check("opening.size", site.size(UP), highest, "mm", note=note)
    if width > strip.length / 3:
        yield start.check(
            "opening.size", width, strip.length / 3, "mm", note=message("opening.many")
        )

    x0, x1 = site.edges(ALONG)
    taken = [(strip.start, strip.start), (strip.end, strip.end)]
    taken += site.survey.layers.confined(tier, site.number)
    for x, other in strip.crossings:
        taken.append((x - tier.strips[other].thickness / 2, x + tier.strips[other].thickness / 2))
    for axis in (ALONG, UP):
        for each in site.passing(site.before, axis, site.middle(axis)):
            main = each.bar.zone == "boundary" and axis == UP
            if main or (each.bar.role == "hoop" and interrupted(site, each.bar)):
                taken.append((each.x, each.x))
    room = min(max(low - x1, x0 - high, 0) for low, high in taken)
    yield start.check("opening.place", _ROOM, room, "mm", note=message("opening.in_element"))
    if tier.pier or any(
        walls.is_wall_pier(site.size(UP), end - begin, strip.thickness)
        for begin, end in site.segments
    ):
        yield start.finding("opening.place", "fails", message("opening.leaves_pier"))


def trimming_bars(site: Site, bars: Sequence[Bar], axis: int, way: int) -> list[Crossing]:
    """The bars along one edge that were not there before."""
    at, edge = site.middle(axis), site.edges(UP - axis)[way > 0]
    old = {each[:3] for each in site.passing(site.before, axis, at)}
    return [
        each
        for each in site.passing(bars, axis, at)
        if each[:3] not in old
        and 0 < way * (across(each, axis) - edge) <= BAND
        and each.bar.role == ("vertical" if axis == UP else "horizontal")
        and (axis == UP or each.bar.diameter >= 16)
        and len(each.bar.points) <= 3
    ]


def development(
    site: Site, each: Crossing, row: Sequence[Crossing], axis: int, use: Use = plainly
) -> tuple[float, float]:
    """The length needed and that given past the corner, at the worse end of one trimming bar."""
    apart = min((math.dist(each[:3], o[:3]) for o in row if o is not each), default=BAND)
    bond = trimming_bond(site, axis, each.bar.diameter, each.y, apart)
    (low, high), run = site.edges(axis), [point[axis] for point in each.bar.points]
    ends = [(bond.straight(use), low - min(run))]
    if true_end(each.bar, True) == "hook":
        ends.append((bond.hooked(use), max(run) + each.bar.diameter / 2 - high))
    else:
        ends.append((ends[0][0], max(run) - high))
    needed, given = min(ends, key=lambda end: end[1] / end[0])
    return needed, round(given, 1)


def placing_checks(site: Site, bars: Sequence[Bar]) -> Iterator[Check]:
    """`bars` are the wall's, in the strip's axes."""
    start = site.working()
    near = [bars[index] for index in site.near(bars, BAND)]
    own = [bar for bar in singly(near) if abs(bar.points[0][1]) < site.strip.thickness / 2]
    clear = min(
        (shapely.distance(seen(bar), void(site, 0)) - bar.diameter / 2 for bar in own), default=0
    )
    yield start.check("opening.cover", site.cover, round(float(clear)), "mm")
    for axis in (ALONG, UP):
        for way in (-1, 1):
            row, working = trimming_bars(site, near, axis, way), start.at()
            needed, placed = steel_needed(site, axis, working.use), sum(c.bar.area for c in row)
            note = message("opening.no_room")
            yield working.check("opening.trimming", needed, placed, "mm2", note=note)
            for each in row:
                working, note = start.at(), message("opening.too_near")
                lengths = development(site, each, row, axis, working.use)
                yield working.check("opening.trimming_length", *lengths, "mm", note=note)
            yield _closed(site, own, axis, way)
    old = set(singly(site.before[index] for index in site.near(site.before, BAND)))
    new = [bar for bar in own if bar not in old]
    rest = [bars[index] for index in site.near(bars, 3000)]
    whole = set(new)
    rest = [bar for bar in singly(rest) if bar not in whole]
    clashes = [*find_clashes(new), *find_clashes(new, rest)]
    check = start.check("opening.clash", len(clashes), 0, note=message("opening.no_room"))
    if clashes:
        x, y, z = clashes[0].at
        plan = site.survey.context.stack.frame.to_building(*site.strip.frame.to_building(x, y))
        check = replace(check, at=(*plan, z))
    yield check


def _closed(site: Site, bars: Sequence[Bar], axis: int, way: int) -> Check:
    """U-bars at one edge, each with a full lap, against the pairs of bars that end there."""
    start, edge = site.working(), site.edges(axis)[way > 0]
    if site.web.curtains < 2:
        return start.finding("opening.shape", "not_checked", message("opening.one_curtain"))
    low, high = site.edges(UP - axis)
    count, deepest = 0, boundary.HORIZONTAL_REACH if axis == ALONG else site.cover + 30
    for bar in bars:
        if bar.role == "u_bar" and len(bar.points) == 4:
            tip, back = (way * (bar.points[i][axis] - edge) for i in (0, 1))
            lap = closing_lap(site, axis, bar.diameter, bar.points[0][1])
            beside = low - 200 <= bar.points[0][UP - axis] <= high + 200
            count += beside and 0 < back <= deepest + bar.diameter / 2 and tip - back >= lap - 0.5
    needed = len(pairs_cut(site, site.before, axis))
    return start.check("opening.edge_bars", needed, count, note=message("opening.too_near"))
