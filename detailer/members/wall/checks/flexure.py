"""Axial load with bending, slenderness, and the steel of the end zones."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from detailer.codes import walls
from detailer.mechanics.contour import contour, moment_towards
from detailer.members.wall.loads import Loads
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import Cut, end_steel
from detailer.members.wall.strength import all_points, end_zones, governing, with_effective_flanges
from detailer.members.wall.survey import Survey
from detailer.members.working import Working
from detailer.model.checks import Check
from detailer.model.messages import message

_NEGLIGIBLE_SLENDERNESS = 22
_LARGEST_RATIO = 999.0


def flexure_checks(survey: Survey, index: int) -> Iterator[Check]:
    context, tier = survey.context, survey.context.tiers[index]
    cut = survey.carrying[index]
    stations = zip(("bottom", "top"), (tier.bottom, tier.top), survey.ratios[index], strict=True)
    for where, loads, ratios in stations:
        working = context.working(tier.name, where)
        if not loads:
            yield working.finding("wall.flexure", "not_checked", message("note.no_forces"))
            continue
        yield from _axial(tier, loads, cut, context.basis.steel.fy, working)
        worst = governing(ratios)
        p, mx, my = loads.points[worst]
        working.given("A_st", cut.area.sum(), "mm2")
        working.given("P_u", p, "N")
        working.given("M_u3", mx, "N.mm")
        working.given("M_u2", my, "N.mm")
        if not tier.planar:
            working.given("M_u", math.hypot(mx, my), "N.mm")
            working.given("phiM_n", moment_towards(contour(cut.section(tier), p), mx, my), "N.mm")
        elif loads in survey.in_plane:
            c, phi, moment = survey.in_plane[loads]
            working.given("c", c, "mm")
            working.given("phi", phi, "")
            working.given("phiM_n", abs(moment) * phi, "N.mm")
        undeveloped = len(survey.standing[index]) - len(cut)
        note = message("note.undeveloped" if undeveloped else "note.flexure", count=undeveloped)
        yield working.check(
            "wall.flexure",
            _ratio(ratios[worst]),
            1.0,
            note=note,
            combination=loads.names[loads.owner[worst]],
        )
    for where, loads, overhang, ratios in with_effective_flanges(context, tier, cut):
        working, worst = context.working(tier.name, where), governing(ratios)
        working.use(walls.flange_overhang, 4 * overhang)
        for symbol, value in zip(("P_u", "M_u3", "M_u2"), loads.points[worst], strict=True):
            working.given(symbol, value, "N" if symbol == "P_u" else "N.mm")
        ratio, name = _ratio(ratios[worst]), loads.names[loads.owner[worst]]
        yield working.check(
            "wall.effective_flanges", ratio, 1.0, note=message("note.flexure"), combination=name
        )
    if tier.planar and (tier.bottom or tier.top):
        yield _slenderness(survey, tier)
    yield from _end_zones(survey, index)


def _ratio(value: float) -> float:
    """Unbounded where the section has no strength to speak of."""
    return float(value) if value < _LARGEST_RATIO else math.inf


def _axial(tier: Tier, loads: Loads, cut: Cut, grade: float, start: Working) -> Iterator[Check]:
    axial, steel = loads.points[:, 0], float(cut.area.sum())
    fy = float(cut.fy.min()) if len(cut) else grade
    if axial.max() > 0:
        working, name = start.at(), loads.names[loads.owner[axial.argmax()]]
        limit = working.use(walls.axial_strength, tier.fc, tier.polygon.area, steel, fy)
        note = message("note.squashed")
        yield working.check("wall.axial", axial.max(), limit, "N", note=note, combination=name)
    if axial.min() < 0:
        working, name = start.at(), loads.names[loads.owner[axial.argmin()]]
        limit = working.use(walls.tensile_strength, steel, fy)
        note = message("note.pulled_apart")
        yield working.check(
            "wall.axial_tension", -axial.min(), limit, "N", note=note, combination=name
        )


def _slenderness(survey: Survey, tier: Tier) -> Check:
    """Passes by any of three routes. Otherwise a second-order analysis is the engineer's.

    End columns carry their share of the load, and get no credit for bracing the web.
    """
    strip, points = tier.strips[0], all_points(tier)
    working = survey.context.working(tier.name)
    points = points * strip.length * strip.thickness / tier.polygon.area
    height, b, axial = tier.clear_height, strip.thickness, points[:, 0]
    # Under gravity and wind, the more compressed end stands for the whole length.
    sustained = ~np.concatenate([loads.seismic[loads.owner] for loads in (tier.bottom, tier.top)])
    axial = axial + sustained * 6 * np.abs(points[:, 1]) / strip.length
    slenderness = working.use(walls.slenderness, height, b)
    if slenderness <= _NEGLIGIBLE_SLENDERNESS:
        return working.check("wall.slenderness", slenderness, _NEGLIGIBLE_SLENDERNESS)
    critical = working.at()
    buckling = critical.use(walls.buckling_load, tier.fc, strip.length, b, height)
    slight = critical.use(walls.load_for_slight_magnification, buckling)
    strength = working.use(walls.slender_axial_strength, tier.fc, strip.length * b, height, b)
    eccentric = axial[np.abs(points[:, 2]) > points[:, 0] * b / 6].max(initial=0)
    note = message("note.slender")
    if eccentric > slight or axial.max() <= slight:
        demand = eccentric if eccentric > slight else axial.max(initial=0)
        critical.given("P_u", demand, "N")
        check = critical.check(
            "wall.slenderness", demand, slight, "N", otherwise="not_checked", note=note
        )
        return replace(check, clause="ACI 6.6.4")
    return working.check(
        "wall.slenderness", axial.max(), strength, "N", otherwise="not_checked", note=note
    )


def _end_zones(survey: Survey, index: int) -> Iterator[Check]:
    context, tier = survey.context, survey.context.tiers[index]
    cut = survey.carrying[index]

    def depths(strip: int, at_start: bool, depth: float) -> list[float]:
        own = tier.strips[strip]
        ends = [
            end - start
            for start, end in survey.layers.confined(tier, strip)
            if (start <= own.start + 1 if at_start else end >= own.end - 1)
        ]
        return [depth, *ends] if context.edition.end_zone_over_boundary else [depth]

    for strip, at_start, depth in end_zones(context, tier, ratio_applies=True):
        for reach in depths(strip, at_start, depth):
            working = context.working(tier.name, tier.place(strip, at_start))
            fy = float(survey.standing[index].fy.min(initial=context.basis.steel.fy))
            needed = working.use(walls.end_zone_ratio, context.edition, tier.fc, fy)
            working.given("l_z", reach, "mm")
            given = working.use(walls.steel_ratio, *end_steel(tier, cut, strip, at_start, reach))
            yield working.check("wall.end_zone_ratio", needed, given)

    above = index + 1
    # Cut-offs closer together than ld count as one level.
    ld = max(
        (top.bond.straight() for top in survey.strands.tops if top.floor == tier.z_top), default=0
    )
    while above + 1 < len(context.tiers) and context.tiers[above].z_top - tier.z_top < ld:
        above += 1
    if above == len(context.tiers) or context.tiers[above].plan != tier.plan:
        return
    for strip, at_start, depth in end_zones(context, tier, ratio_applies=False):
        for reach in depths(strip, at_start, depth):
            working = context.working(tier.name, tier.place(strip, at_start))
            working.given("l_z", reach, "mm")
            before, after = (
                end_steel(context.tiers[i], survey.standing[i], strip, at_start, reach)[0]
                for i in (index, above)
            )
            stopped = working.use(walls.share_stopped, before, after) if before else 0.0
            yield working.check("wall.end_zone_cut_off", stopped, walls.LARGEST_CUT_OFF)
