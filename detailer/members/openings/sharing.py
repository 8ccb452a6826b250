"""Piers that stand in one line and share a force: the shear limits over all and on each."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import combinations
from typing import cast

import shapely

from detailer.codes import segments, shear
from detailer.members.openings.site import CITATIONS
from detailer.members.wall.neighbours import SAME_LEVEL, lines_of
from detailer.members.working import Working, worst
from detailer.model.building import Basis, Wall, WallStory
from detailer.model.checks import Check, Step
from detailer.model.geometry import Leg
from detailer.model.members import Member
from detailer.model.messages import message


@dataclass(frozen=True, eq=False)
class Segment:
    """One leg of one story of a wall. Stretches that butt in line are one leg."""

    wall: str
    story: WallStory
    leg: Leg
    where: str

    def stretch(self, line: Leg) -> tuple[float, float] | None:
        """Where it lies along a line; None where it lies off it."""
        (a, y0), (b, y1) = (line.frame.to_local(*p) for p in (self.leg.start, self.leg.end))
        off = max(abs(y0), abs(y1)) > max(line.thickness, self.leg.thickness) / 2
        return None if off or abs(a - b) < 0.98 * self.leg.length else (min(a, b), max(a, b))

    def adjoins(self, other: Segment, above: bool) -> bool:
        """Whether `other` is a longer wall that this one stands under, or on."""
        a, b = (self.story, other.story) if above else (other.story, self.story)
        if abs(a.z_top - b.z_bottom) > SAME_LEVEL or not (ends := other.stretch(self.leg)):
            return False
        covers = ends[0] <= self.leg.thickness and ends[1] >= self.leg.length - self.leg.thickness
        return covers and other.leg.length > self.leg.length + 2 * self.leg.thickness


def segments_of(walls: Sequence[Wall]) -> list[Segment]:
    return [
        Segment(wall.name, story, leg, f"leg {number}" if lines[1:] else "")
        for wall in walls
        for story in wall.stories
        for lines in [lines_of(story.legs)]
        for number, (leg, _) in enumerate(lines, start=1)
    ]


def groups_of(every: Sequence[Segment], beams: Sequence[Member]) -> list[list[Segment]]:
    """Segments in line that a beam joins, or one wall above or below them."""
    joined = {
        (story.name, frozenset(beam.coupling.piers))
        for beam in beams
        if beam.coupling
        for story in beam.stories
    }
    groups = {segment: [segment] for segment in every}
    adjoined, coupled = _adjoined(every), {pier for _, piers in joined for pier in piers}
    for name in dict.fromkeys(segment.story.name for segment in every):
        own = [s for s in every if s.story.name == name and (adjoined[s] or s.wall in coupled)]
        for a, b in combinations(own, 2):
            linked = (name, frozenset((a.wall, b.wall))) in joined or adjoined[a] & adjoined[b]
            if linked and a.wall != b.wall and groups[a] is not groups[b] and b.stretch(a.leg):
                together = groups[a] + groups[b]
                groups.update(dict.fromkeys(together, together))
    return list({id(group): group for group in groups.values() if len(group) > 1}.values())


def _adjoined(every: Sequence[Segment]) -> dict[Segment, set[tuple[Segment, bool]]]:
    """For each, the longer walls that it adjoins, with whether they are above."""
    lines = [shapely.LineString([each.leg.start, each.leg.end]) for each in every]
    tree, reach = shapely.STRtree(lines), 2 * max((s.leg.thickness for s in every), default=0)
    return {
        segment: {
            (every[index], above)
            for index in tree.query(line, predicate="dwithin", distance=reach).tolist()
            for above in (True, False)
            if segment.adjoins(every[index], above)
        }
        for segment, line in zip(every, lines, strict=True)
    }


def with_shared_limits(
    groups: Sequence[Sequence[Segment]], members: Sequence[Member], basis: Basis
) -> list[Member]:
    limits = {
        (member.name, check.story, check.where): check
        for member in members
        for check in member.checks
        if check.id == "wall.shear_limit"
    }
    added: dict[str, list[Check]] = {member.name: [] for member in members}
    for group in groups:
        found = [limits.get((each.wall, each.story.name, each.where)) for each in group]
        for segment, check in _limits(group, found, basis):
            added[segment.wall].append(check)
    return [
        replace(m, checks=(*m.checks, *worst(added[m.name]))) if added[m.name] else m
        for m in members
    ]


def _limits(
    group: Sequence[Segment], found: Sequence[Check | None], basis: Basis
) -> Iterator[tuple[Segment, Check]]:
    """Each pier's greatest design shear is added, though they may not come together."""
    names = ", ".join(sorted({segment.wall for segment in group}))
    starts = [Working(basis.code, CITATIONS, each.story.name, each.where) for each in group]
    known = [check for check in found if check and check.demand is not None and check.capacity]
    if len(known) < len(group):
        note = message("segment.no_forces", names=names)
        for segment, start in zip(group, starts, strict=True):
            yield segment, start.finding("segment.shared_limit", "not_checked", note)
        return
    areas = [segment.leg.length * segment.leg.thickness for segment in group]
    phi = min(map(_phi, known))
    total, fc = sum(check.demand or 0.0 for check in known), min(s.story.fc for s in group)
    note = message("segment.over_limit", names=names)
    shares = sorted((s.wall, (c.demand or 0.0) / 1e3) for s, c in zip(group, known, strict=True))
    parts = message("segment.shared_by", names=names, sum=" + ".join(f"{v:.0f}" for _, v in shares))
    for segment, start, check, area in zip(group, starts, known, areas, strict=True):
        working = start.at()
        limit = working.use(shear.shear_limit, fc, math.fsum(areas))
        capacity = working.use(shear.design_shear_strength, phi, limit)
        shared = working.check("segment.shared_limit", total, capacity, "N", note=note)
        yield segment, replace(shared, note=shared.note or parts)
        working = start.at()
        limit = working.use(segments.segment_shear_limit, segment.story.fc, area)
        capacity = working.use(shear.design_shear_strength, _phi(check), limit)
        own = working.check("segment.own_limit", check.demand or 0.0, capacity, "N", note=note)
        yield segment, replace(own, combination=check.combination)


def _phi(check: Check) -> float:
    """That which the wall's own check took."""
    for step in reversed(check.working):
        if isinstance(step, Step) and step.clause == shear.design_shear_strength.__name__:
            return cast(float, step.arguments[0])
    return shear.PHI_BRITTLE_SHEAR
