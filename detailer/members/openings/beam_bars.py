"""Coupling beams' bars inside a wall, against its openings and the bars that it gained later."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import shapely

from detailer.mechanics.bending import centreline
from detailer.members.coupling_beam.embedded import embedded
from detailer.members.coupling_beam.site import path_of, plan_of
from detailer.members.junctions.meeting import clashes_between
from detailer.members.openings.site import CITATIONS
from detailer.members.records import singly
from detailer.members.working import Working, worst
from detailer.model.bars import Bar
from detailer.model.building import Basis
from detailer.model.checks import Check
from detailer.model.geometry import Leg
from detailer.model.members import Member
from detailer.model.messages import message
from detailer.model.openings import Opening

_SAME_SPOT = 30.0


def embedded_bars(beams: Sequence[Member]) -> list[Bar]:
    return [bar for beam in beams for bar in embedded(beam.bars)]


def with_beam_bars(before: Member, after: Member, beams: Sequence[Member], basis: Basis) -> Member:
    """`before` is the wall among whose bars the beams were fitted and checked."""
    if after.bars is before.bars and not after.openings:
        return after
    checks: list[Check] = []
    old, plan = set(before.bars), plan_of(after)
    added = [bar for bar in after.bars if bar not in old]
    for beam in beams:
        if beam.stories and path_of(beam.stories[0].legs[0]).intersects(plan):
            checks += _clashes(before, after, added, beam, basis)
            for opening in after.openings:
                checks += _cover(opening, beam, basis)
    return replace(after, checks=(*after.checks, *worst(checks))) if checks else after


def _clashes(
    before: Member, after: Member, added: Sequence[Bar], beam: Member, basis: Basis
) -> Iterator[Check]:
    """Those that the beam has not already reported."""
    bars = embedded_bars([beam])
    found = clashes_between(added, bars)
    known = [clash.at for clash in clashes_between(before.bars, bars)] if found else []
    if new := [c for c in found if all(math.dist(c.at, at) > _SAME_SPOT for at in known)]:
        deepest = max(new, key=lambda clash: clash.depth)
        x, y, z = map(round, deepest.at)
        story = min(after.stories, key=lambda story: max(story.z_bottom - z, z - story.z_top))
        sizes = added[deepest.first].diameter, bars[deepest.second].diameter
        values = {"first": round(sizes[0]), "second": round(sizes[1]), "x": x, "y": y, "z": z}
        note = message("junction.clash", other=beam.name, depth=round(deepest.depth), **values)
        working = Working(basis.code, CITATIONS, story.name)
        yield replace(working.check("segment.beam_clash", len(new), 0, note=note), at=deepest.at)


def _cover(opening: Opening, beam: Member, basis: Basis) -> Iterator[Check]:
    """A beam's bars are developed in solid concrete, so they must keep clear of an opening."""
    leg, cover = Leg(opening.start, opening.end, opening.thickness), basis.office.cover
    void = shapely.box(0, opening.z_bottom, leg.length, opening.z_top)
    for bar in singly(embedded_bars([beam])):
        line = [(*leg.frame.to_local(x, y), z) for x, y, z in centreline(bar).tolist()]
        across = [y for _, y, _ in line]
        if min(across) < leg.thickness / 2 and max(across) > -leg.thickness / 2:
            seen = shapely.LineString([(x, z) for x, _, z in line])
            if (clear := max(round(seen.distance(void) - bar.diameter / 2), 0)) < cover:
                note = message("opening.in_anchorage", other=beam.name)
                working = Working(basis.code, CITATIONS, opening.story)
                check = working.check("opening.beam_bars", cover, clear, "mm", note=note)
                middle = (opening.z_bottom + opening.z_top) / 2
                yield replace(check, at=(*leg.frame.to_building(leg.length / 2, 0), middle))
