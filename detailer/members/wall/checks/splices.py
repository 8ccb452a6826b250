"""Laps, couplers, cranks and cut-offs of the vertical bars."""

from __future__ import annotations

import math
from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from detailer.codes import anchorage, walls
from detailer.members.bond import splice_length
from detailer.members.wall.edges import lap_free_regions
from detailer.members.wall.strands import Splice
from detailer.members.wall.survey import Survey
from detailer.model.checks import Check
from detailer.model.messages import message


def splice_checks(survey: Survey) -> Iterator[Check]:
    context, strands = survey.context, survey.strands
    # Splices that measure alike are checked once.
    distinct = {
        (strands.bar(splice.upper).zone, splice.z_bottom, splice.z_top, splice.bonds): splice
        for splice in strands.splices
    }
    for (zone, *_), splice in distinct.items():
        start = context.working(context.stack.tier_at(splice.z_bottom).name, zone)
        if splice.coupled:
            fy = splice.bonds[0].fy
            yields = context.yielding.at_level(splice.z_bottom)
            limit = anchorage.LARGEST_COUPLED_FY if yields else context.edition.largest_fy
            yield start.check("wall.coupler", fy, limit, "MPa", note=message("note.coupler"))
            continue
        working = start.at()
        if splice.bonds[0].diameter != splice.bonds[1].diameter:
            working.given("d_b_large", max(bond.diameter for bond in splice.bonds), "mm")
        needed = splice_length(*splice.bonds, working.use)
        yield working.check("wall.lap_length", needed, splice.z_top - splice.z_bottom, "mm")
        largest = max(bond.diameter for bond in splice.bonds)
        yield start.check("wall.lapped_bar_size", largest, context.edition.largest_lapped_bar, "mm")
    for index in context.stack.criticals:
        yield _exclusion(survey, index)
    for top in {
        (top.floor, top.length, top.bond): top for top in strands.tops if top.end == "plain"
    }.values():
        tier = context.stack.tier_at(top.floor)
        if top.floor + top.length < tier.z_top - context.roof_band:
            working = context.working(tier.name)
            yield working.check("wall.cut_off", top.bond.straight(working.use), top.length, "mm")
    yield from _cranks(survey)


def exclusion_zone(survey: Survey, index: int) -> tuple[float, float, float]:
    """The levels between which boundary bars may not lap at a critical section, and their ld."""
    context, strands, tier = survey.context, survey.strands, survey.context.tiers[index]
    pieces = strands.crossing(tier.z_bottom + 0.5)
    pieces = pieces[_in_regions(survey, index, strands.position(tier.z_bottom, pieces))]
    cover, spacing = strands.surroundings(tier.z_bottom + 0.5)
    bars = {(strands.diameter[i], strands.fy[i], cover[i], spacing[i]) for i in pieces}
    ld = max(
        (context.bond(tier.z_bottom, *map(float, bar)).straight() for bar in bars), default=0.0
    )
    height = walls.lap_exclusion_height(context.edition, tier.height)
    return tier.z_bottom - ld, tier.z_bottom + height, ld


def _in_regions(survey: Survey, index: int, xy: np.ndarray) -> np.ndarray:
    tier, inside = survey.context.tiers[index], np.zeros(len(xy), dtype=bool)
    for number, start, end in lap_free_regions(tier, survey.edges[index]):
        x, y = tier.strips[number].local(xy).T
        inside |= (x >= start) & (x <= end) & (np.abs(y) <= tier.strips[number].thickness / 2)
    return inside


def _exclusion(survey: Survey, index: int) -> Check:
    context, strands, tier = survey.context, survey.strands, survey.context.tiers[index]
    bottom, top, ld = exclusion_zone(survey, index)
    working = context.working(tier.name)
    working.use(walls.lap_exclusion_height, context.edition, tier.height)
    working.given("l_d", ld, "mm")
    laps: list[Splice] = [
        splice
        for splice in strands.splices
        if not splice.coupled and splice.z_bottom < top - 0.5 and splice.z_top > bottom + 0.5
    ]
    uppers = np.array([lap.upper for lap in laps], dtype=int)
    count = int(
        _in_regions(survey, index, strands.position(strands.z_bottom[uppers], uppers)).sum()
    )
    # A bar that starts in the wall takes its force from those beside it, as in a lap.
    starts = [
        foot.piece
        for foot in strands.feet
        if not foot.support
        and bottom + 0.5 < (tip := foot.floor - foot.length) + foot.needed
        and tip < top - 0.5
    ]
    places = strands.position(tier.z_bottom, np.array(starts, dtype=int))
    count += int(_in_regions(survey, index, places).sum())
    return working.check("wall.lap_exclusion", count, 0, note=message("note.lap_in_zone"))


def _cranks(survey: Survey) -> Iterator[Check]:
    context = survey.context
    for bar in survey.strands.records:
        for a, b in pairwise(bar.points):
            offset, rise = math.dist(a[:2], b[:2]), b[2] - a[2]
            if offset > 0.5 and rise > 1:
                working = context.working(context.stack.tier_at(a[2]).name)
                working.given("e", offset, "mm")
                if offset >= anchorage.LARGEST_CRANK:
                    yield working.finding("wall.crank", "fails", message("note.crank_offset"))
                yield working.check(
                    "wall.crank",
                    working.use(anchorage.crank_length, round(offset, 2)),
                    round(rise, 1),
                    "mm",
                )
