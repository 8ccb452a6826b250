"""Horizontal steel that takes an edge pier's shear into the wall above and below (18.10.8.2)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from detailer.codes import anchorage, segments, ties, walls
from detailer.codes.editions import EDITIONS
from detailer.members.bond import Bond
from detailer.members.lengths import rounded_lengths
from detailer.members.openings.cutting import first_free
from detailer.members.openings.sharing import Segment
from detailer.members.openings.site import CITATIONS
from detailer.members.records import crossings, extents, meeting, singly, stacked
from detailer.members.shapes import round_up
from detailer.members.wall.neighbours import SAME_LEVEL
from detailer.members.working import Working
from detailer.model.bars import Bar, bar_area
from detailer.model.building import Basis
from detailer.model.checks import Check
from detailer.model.geometry import Frame, Leg
from detailer.model.members import Member
from detailer.model.messages import message

_DEPTH = 1200.0  # the band, from the pier's end into the adjoining wall, in which the bars count
_APART = 60.0
_ROUND_EDGE = 150.0  # from the wall's edge to the closed end of a bar


@dataclass(frozen=True)
class Path:
    """In `frame`, x runs from the adjoining wall's edge, over the pier and across the opening."""

    basis: Basis
    wall: Segment
    frame: Frame
    above: bool
    far_side: float
    """Where the next segment begins, beyond which the bars are developed."""

    @property
    def band(self) -> tuple[float, float]:
        story, cover = self.wall.story, self.basis.office.cover
        depth = min(_DEPTH, story.z_top - story.z_bottom - 2 * cover)
        if self.above:
            return story.z_bottom + cover, story.z_bottom + depth
        return story.z_top - depth, story.z_top - cover

    def development(self, diameter: float, y: float) -> float:
        edition, cover = EDITIONS[self.basis.code], self.wall.leg.thickness / 2 - abs(y)
        values = (diameter, self.basis.steel.fy, self.wall.story.fc, cover, _APART)
        return Bond(edition, *values, psi_t=anchorage.TOP_BAR).straight()


def with_collectors(
    every: Sequence[Segment],
    groups: Sequence[Sequence[Segment]],
    members: Sequence[Member],
    basis: Basis,
    neighbours: Mapping[str, Sequence[str]],
    obstacles: Sequence[Bar],
) -> list[Member]:
    """The bars go to the adjoining wall, and the check to the pier."""
    found = {member.name: member for member in members}
    for pier in filter(lambda segment: _is_pier(segment, basis), every):
        group = next((group for group in groups if pier in group), [pier])
        spans = [ends for other in group if other is not pier and (ends := other.stretch(pier.leg))]
        shears = [
            check.demand or 0.0
            for check in found[pier.wall].checks
            if check.id == "wall.shear" and check.story == pier.story.name
        ]
        if not any(shears) or len({start > 0 for start, _ in spans}) == 2:
            continue
        start = Working(basis.code, CITATIONS, pier.story.name)
        needed = start.use(segments.collector_steel, max(shears), basis.steel.fy)
        checks, unknown = [], False
        for above in (False, True):
            wall = next((other for other in every if pier.adjoins(other, above)), None)
            if wall is None:
                base = min((story.z_bottom for story in basis.stories), default=-math.inf)
                unknown |= above or pier.story.z_bottom > base + SAME_LEVEL
            elif path := _path(pier, wall, spans, above, basis):
                owner = found[wall.wall]
                theirs = (bar for name in neighbours[wall.wall] for bar in found[name].bars)
                back = path.frame.inverse()
                others = [bar.placed(back) for bar in (*owner.bars, *theirs, *obstacles)]
                bars = _bars(path, needed, others)
                placed = (bar.placed(path.frame) for bar in bars)
                found[wall.wall] = replace(owner, bars=(*owner.bars, *placed))
                working = start.at(where="top" if above else "bottom")
                checks.append(collector_check(working, path, needed, bars))
        if unknown:
            note = message("segment.collector_unknown", area=math.ceil(needed))
            checks.append(start.finding("segment.collector", "not_checked", note))
        found[pier.wall] = replace(found[pier.wall], checks=(*found[pier.wall].checks, *checks))
    return list(found.values())


def collector_check(working: Working, path: Path, needed: float, bars: Sequence[Bar]) -> Check:
    """Of `bars`, the U-bars that close round the wall's edge and are developed past the opening."""
    low, high = path.band
    placed = sum(
        each.bar.area
        for each in crossings(singly(bars), 0, path.far_side)
        if low <= each.z <= high
        and len(each.bar.points) == 4
        and each.bar.points[1][0] <= _ROUND_EDGE
        and each.bar.points[0][0] - path.far_side >= path.development(each.bar.diameter, each.y)
    )
    note = message("segment.collector_short", other=f"{path.wall.wall}@{path.wall.story.name}")
    return working.check("segment.collector", needed, placed, "mm2", note=note)


def _is_pier(segment: Segment, basis: Basis) -> bool:
    story, leg = segment.story, segment.leg
    height = story.z_top - story.z_bottom
    clear = min(max(height - basis.office.slab_depth, height / 2), height - story.beam_depth)
    alone = len(story.legs) == 1 and not story.columns
    return alone and walls.is_wall_pier(clear, leg.length, leg.thickness)


def _path(
    pier: Segment, wall: Segment, others: Sequence[tuple[float, float]], above: bool, basis: Basis
) -> Path | None:
    """None for a pier that is not at the adjoining wall's edge."""
    leg = wall.leg
    lines = (leg, Leg(leg.end, leg.start, leg.thickness))
    edges = [(ends, line.frame) for line in lines if (ends := pier.stretch(line))]
    near = [edge for edge in edges if edge[0][0] <= pier.leg.length]
    if not near:
        return None
    (_, end), frame = min(near, key=lambda edge: edge[0])
    gaps = [max(start - pier.leg.length, -stop) for start, stop in others]
    # With no other segment known, the bars go on for as far again as the pier is long,
    # or as far as leaves them room to be developed.
    path = Path(basis, wall, frame, above, end)
    size, outer = max(basis.office.web_bars), leg.thickness / 2 - basis.office.cover
    room = leg.length - end - path.development(size, outer - size / 2) - 100
    return replace(path, far_side=end + min(gaps, default=max(min(pier.leg.length, room), 0)))


def _bars(path: Path, needed: float, others: Sequence[Bar]) -> list[Bar]:
    office, leg, (low, high) = path.basis.office, path.wall.leg, path.band
    near = meeting(extents(others), (0, -leg.thickness, low), (leg.length, leg.thickness, high))
    others = [others[index] for index in near]
    sizes = sorted(office.web_bars)
    diameter = next((d for d in sizes if 8 * bar_area(d) >= needed), sizes[-1])
    made: list[Bar] = []
    level = low if path.above else high
    while 2 * len(made) * bar_area(diameter) < needed:
        free = (first_free(options, others) for options in _options(path, diameter, level))
        if (bar := next(filter(None, free), None)) is None:
            break
        made.append(bar)
        level = bar.points[0][2] + (_APART if path.above else -_APART)
    return stacked(rounded_lengths(made, office))


def _options(path: Path, diameter: float, level: float) -> Iterator[list[Bar]]:
    """Level by level: in the plane of the horizontal bars, or else behind the vertical ones."""
    office, leg, (low, high) = path.basis.office, path.wall.leg, path.band
    inset, radius = office.cover + diameter / 2, ties.tie_bend_radius(diameter)
    outer = leg.thickness / 2 - inset
    tip = round_up(path.far_side + path.development(diameter, outer), office.length_step)
    tip = min(tip, leg.length - inset - office.cut_step, office.stock_length / 2 - leg.thickness)
    sides = [outer, *np.arange(outer - 30, radius, -6).tolist()] if outer >= radius else []
    plans = [
        ((tip, y), (back, y), (back, -y), (tip, -y))
        for y in sides
        for back in np.arange(inset, _ROUND_EDGE, 15).tolist()
    ]
    for shift in range(10, 200, 10):
        if low <= (z := level + (shift if path.above else -shift)) <= high:
            shapes = (tuple((x, y, z) for x, y in plan) for plan in plans)
            fy = path.basis.steel.fy
            yield [Bar(diameter, fy, "u_bar", "web", each, bend_radius=radius) for each in shapes]
