"""The links of one junction, as they were placed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from detailer.codes import anchorage
from detailer.codes.boundary import HORIZONTAL_REACH
from detailer.mechanics.bending import centreline
from detailer.members.bond import splice_length
from detailer.members.hooks import true_end
from detailer.members.junctions.links import spacing_of
from detailer.members.junctions.site import Junction
from detailer.members.records import crossings, singly
from detailer.members.wall.citations import CITATIONS as WALL_CITATIONS
from detailer.members.working import Working, worst
from detailer.model.bars import Bar
from detailer.model.checks import Check
from detailer.model.messages import message

CITATIONS = {
    "junction.link_area": ("", ""),
    "junction.link_anchorage": ("25.4.3", "9-21-3-3"),
    "junction.link_lap": ("25.5.2", "9-21-4"),
    "junction.link_gap": ("25.5.1.3", ""),
    "junction.unlinked": ("", ""),
    "wall.clash": WALL_CITATIONS["wall.clash"],
    "wall.cover": WALL_CITATIONS["wall.cover"],
}


def link_checks(junction: Junction, bars: Sequence[Bar]) -> list[Check]:
    """`bars` are in the junction's frame. Those that pass the other wall's face are links."""
    spot = (*junction.frame.origin, (junction.story.z_bottom + junction.story.z_top) / 2)
    found = worst(list(_measured(junction, bars)))
    first = next((check for check in found if check.status == "fails"), None)
    return [replace(check, at=spot) if check is first else check for check in found]


def _cover(junction: Junction, bar: Bar) -> float:
    line = shapely.LineString(centreline(bar, 45)[:, :2])
    inside = junction.concrete.contains(line)
    return inside * junction.concrete.boundary.distance(line) - bar.diameter / 2


def _measured(junction: Junction, bars: Sequence[Bar]) -> Iterator[Check]:
    story, other, own = junction.story, junction.other, junction.horizontals
    start = Working(junction.basis.code, CITATIONS, story.name, junction.where)
    passing = list(crossings(singly(bars), 0, 0.0))
    needed, placed = (sum(each.bar.area for each in row) for row in (own, passing))
    note = message("junction.no_way", other=other)
    working = start.at()
    working.given("A_h", needed, "mm2")
    yield working.check("junction.link_area", needed, placed, "mm2", note=note)
    if bars:
        cover = min(_cover(junction, bar) for bar in bars)
        yield start.check("wall.cover", junction.basis.office.cover, round(cover), "mm", note=note)
    if not own:
        return
    largest = max(each.bar.diameter for each in own)
    for y in sorted({each.y for each in passing}):
        row = [each for each in passing if each.y == y]
        spacing, diameter = spacing_of([each.z for each in row]), row[0].bar.diameter

        working = start.at()
        bond = junction.bond(diameter, y, spacing, junction.other_fc)
        hooked = all(true_end(each.bar, True) == "hook" for each in row)
        length = bond.hooked(working.use) if hooked else bond.straight(working.use)
        depth = hooked * diameter / 2 - max(min(p[0] for p in each.bar.points) for each in row)
        depth += junction.face(y)
        thickness = math.ceil((length + junction.basis.office.cover) / 10) * 10
        note = message("junction.too_thin", other=other, thickness=thickness)
        if thickness <= junction.other_leg.thickness:
            note = message("junction.no_way", other=other)
        yield working.check("junction.link_anchorage", length, round(depth, 1), "mm", note=note)

        working, note = start.at(), message("junction.short_leg")
        reach = min(max(p[0] for p in each.bar.points) for each in row) + diameter / 2
        through = junction.length - reach <= HORIZONTAL_REACH
        if through and all(true_end(each.bar, False) == "hook" for each in row):
            # It spans the wall like a horizontal bar, and needs no lap.
            length = junction.bond(diameter, y, spacing, story.fc).hooked(working.use)
            yield working.check("junction.link_anchorage", length, round(reach, 1), "mm", note=note)
            continue
        bonds = [junction.bond(d, y, spacing - largest, story.fc) for d in (diameter, largest)]
        needed = splice_length(bonds[0], bonds[1], working.use)
        lap = reach - diameter / 2 - junction.bar_ends
        yield working.check("junction.link_lap", needed, round(lap, 1), "mm", note=note)
        gap = max(min(math.hypot(a.y - b.y, a.z - b.z) for b in own) for a in row)
        limit, note = anchorage.largest_lap_gap(lap), message("junction.no_way", other=other)
        yield start.check("junction.link_gap", round(gap, 1), limit, "mm", note=note)
