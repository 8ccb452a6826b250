"""What the sheets and the book show of a stack besides its bars, measured on those bars."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from detailer.mechanics.contour import contour
from detailer.mechanics.interaction import curve
from detailer.mechanics.section import Array
from detailer.members.shapes import round_down, round_up
from detailer.members.wall.checks.anchorage import support_depth
from detailer.members.wall.checks.splices import exclusion_zone
from detailer.members.wall.edges import lap_free_regions, needs_of
from detailer.members.wall.shape import Tier
from detailer.members.wall.strength import all_points
from detailer.members.wall.strips import Strip
from detailer.members.wall.survey import Survey
from detailer.model.bars import Zone
from detailer.model.checks import Check, Given
from detailer.model.geometry import Leg, Point2
from detailer.model.members import Concrete, Contour, Interaction, Span, SpanKind, Station, Support


def _on_strip(survey: Survey, strip: Strip, x: float) -> Point2:
    return survey.context.stack.frame.to_building(*strip.frame.to_building(x, 0))


def concrete(survey: Survey) -> Iterator[Concrete]:
    frame = survey.context.stack.frame

    def ring(line: shapely.LinearRing) -> tuple[Point2, ...]:
        return tuple(frame.to_building(x, y) for x, y in line.coords[:-1])

    for tier in survey.context.tiers:
        for part in shapely.get_parts(tier.as_cast(frame)):
            legs = tuple(
                Leg(_on_strip(survey, s, s.start), _on_strip(survey, s, s.end), s.thickness)
                for _, s in tier.webs
                if part.contains(s.polygon().centroid)
            )
            holes = tuple(map(ring, part.interiors))
            yield Concrete(
                tier.name, tier.z_bottom, tier.z_top, tier.fc, ring(part.exterior), legs, holes
            )


def support(survey: Survey) -> Support:
    given = survey.context.support_depth
    depth = given or round_up(support_depth(survey), 50)
    return Support(survey.context.stack.z_bottom, depth, given is not None)


def spans(survey: Survey) -> Iterator[Span]:
    context, strands = survey.context, survey.strands
    rows: dict[tuple[SpanKind, Zone, float, float, Tier], list[int]] = defaultdict(list)
    for splice in strands.splices:
        if not splice.coupled:
            tier, zone = context.stack.tier_at(splice.z_bottom), strands.bar(splice.upper).zone
            # Rounding the cut lengths adds a few millimetres, which no dimension should show.
            top_level = splice.z_bottom + round_down(splice.z_top - splice.z_bottom, 10)
            rows["lap", zone, splice.z_bottom, top_level, tier].append(splice.upper)
    for top in strands.tops:
        if top.end == "plain":
            tier, zone = context.stack.tier_at(top.floor), strands.bar(top.piece).zone
            rows["cut_off", zone, top.floor, top.floor + round_down(top.length, 10), tier].append(
                top.piece
            )
    for foot in strands.feet:
        tier, zone = context.stack.tier_at(foot.floor), strands.bar(foot.piece).zone
        rows["embedment", zone, foot.floor - foot.length, foot.floor, tier].append(foot.piece)
    for (kind, zone, bottom, top_level, tier), pieces in rows.items():
        cut = strands.cut(np.array(pieces), bottom)
        for _, strip in tier.webs:
            x = np.sort(strip.local(cut.xy[cut.inside(strip)])[:, 0])
            for row in np.split(x, np.flatnonzero(np.diff(x) > 500) + 1) if len(x) else ():
                ends = (_on_strip(survey, strip, float(row[i])) for i in (0, -1))
                yield Span(kind, zone, bottom, top_level, *ends)

    for index in context.stack.criticals:
        tier = context.tiers[index]
        bottom, top_level, _ = exclusion_zone(survey, index)
        bottom = max(bottom, context.stack.z_bottom)
        for number, start, end in lap_free_regions(tier, survey.edges[index]):
            strip = tier.strips[number]
            if not strip.column and end > start:
                ends = (_on_strip(survey, strip, x) for x in (start, end))
                yield Span("lap_exclusion", "boundary", bottom, top_level, *ends)

    for tier, edges in zip(context.tiers, survey.edges, strict=True):
        special = [need for edge in edges for need in needs_of(tier, edge) if need.special]
        for number, strip in tier.webs:
            for start, end in survey.layers.confined(tier, number):
                is_special = any(
                    n.strip == number and n.start < end and n.end > start for n in special
                )
                kind = "special_boundary" if is_special else "ordinary_boundary"
                order = (end, start) if start > strip.start + 1 else (start, end)
                ends = (_on_strip(survey, strip, x) for x in order)
                yield Span(kind, "boundary", tier.z_bottom, tier.z_top, *ends)


def interactions(survey: Survey) -> Iterator[Interaction]:
    """At the critical section, and where flexure governs."""
    context = survey.context
    worst = [max(r.max(initial=0) for r in pair) for pair in survey.ratios]

    def points(table: Array) -> tuple[Point2, ...]:
        return tuple((round(m, -3) + 0.0, round(p, 0) + 0.0) for m, p in table.tolist())

    for index in sorted({context.stack.critical, int(np.argmax(worst))}):
        tier = context.tiers[index]
        section, loads = survey.carrying[index].section(tier), all_points(tier)
        for group in survey.shears[index] if len(loads) else ():
            angle = group.demand.angle
            nominal, design = (curve(section, angle, reduced, 40) for reduced in (False, True))
            design[:, 1] = np.minimum(design[:, 1], section.axial_limit)
            moments = loads[:, 1:] @ (math.cos(angle), math.sin(angle))
            demands = np.unique(np.column_stack([moments, loads[:, 0]]), axis=0)
            where = tier.place(group.legs[0][0])
            yield Interaction(tier.name, where, points(nominal), points(design), points(demands))


def contours(survey: Survey) -> Iterator[Contour]:
    """Of a flanged wall's critical section: at the governing and the extreme axial loads."""
    index = survey.context.stack.critical
    tier = survey.context.tiers[index]
    if tier.planar or not tier.bottom:
        return
    section, points = survey.carrying[index].section(tier), tier.bottom.points
    axial = points[:, 0]
    chosen = np.unique([axial[survey.ratios[index][0].argmax()], axial.min(), axial.max()])
    nearest = np.abs(axial[:, None] - chosen).argmin(axis=1)
    for number, load in enumerate(chosen.tolist()):
        lines = (contour(section, load), np.unique(points[nearest == number, 1:], axis=0))
        design, demands = (tuple((x, y) for x, y in line.round(-3).tolist()) for line in lines)
        yield Contour(tier.name, load, design, demands)


def stations(survey: Survey, checks: Sequence[Check]) -> Iterator[Station]:
    by_place = {(check.id, check.story, check.where): check for check in checks}
    for tier in survey.context.tiers:
        shears = [
            c
            for c in checks
            if (c.id, c.story) == ("wall.shear", tier.name) and c.ratio is not None
        ]
        shear = max(shears, key=lambda check: check.ratio or 0, default=None)
        for where, z in (("bottom", tier.z_bottom), ("top", tier.z_top)):
            working = by_place["wall.flexure", tier.name, where].working
            given = {step.symbol: step.value for step in working if isinstance(step, Given)}
            if given and shear:
                moment, capacity = abs(given.get("M_u", given["M_u3"])), given.get("phiM_n", 0.0)
                yield Station(
                    tier.name, z, moment, capacity, shear.demand or 0, shear.capacity or 0
                )
