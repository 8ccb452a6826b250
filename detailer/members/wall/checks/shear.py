"""In-plane shear, shear friction at the floors, and shear across the thickness."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from detailer.codes import shear, walls
from detailer.members.bond import Use, plainly
from detailer.members.wall.design_shear import Case, concrete_coefficient, friction_axial
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import friction_steel, shear_area
from detailer.members.wall.strips import Strip
from detailer.members.wall.survey import Shear, Survey
from detailer.members.working import Working
from detailer.model.checks import Check
from detailer.model.messages import message


def shear_checks(survey: Survey, index: int) -> Iterator[Check]:
    context, tier = survey.context, survey.context.tiers[index]
    if not (tier.bottom and tier.top):
        note = message("note.no_forces")
        yield context.working(tier.name).finding("wall.shear", "not_checked", note)
    elif not (tier.bottom.seismic.any() and tier.top.seismic.any()):
        note = message("note.no_seismic")
        yield context.working(tier.name).finding("wall.shear", "not_checked", note)
    for group in survey.shears[index]:
        if group.cases:
            for number, strip in group.legs:
                yield from _leg(survey, tier, group, number, strip)
            yield _friction(survey, index, group)
    if tier.planar and (tier.bottom or tier.top):
        yield _out_of_plane(survey, index)
    if len(tier.strips) == 1 and (tier.bottom or tier.top):
        working, strip = context.working(tier.name), tier.strips[0]
        limit = working.use(shear.threshold_torsion, tier.fc, strip.length, strip.thickness)
        torsion = max(loads.torsion.max(initial=0) for loads in (tier.bottom, tier.top))
        note = message("note.torsion")
        yield working.check("wall.torsion", torsion, limit, "N.mm", otherwise="advice", note=note)


def _design_shear(tier: Tier, group: Shear, case: Case, working: Working) -> float:
    if case.seismic:
        demand = group.demand.design(tier, group.probable, case, working)
        group.demand.at_nominal_moment(tier, group.probable, group.cases, working.use)
        return demand
    return working.given("V_u", case.analysed, "N")


def _reduced(case: Case, nominal: float, brittle: float, use: Use) -> float:
    if not case.seismic or brittle == 0:
        phi = shear.PHI_SHEAR
    elif math.isinf(brittle):
        phi = shear.PHI_BRITTLE_SHEAR
    else:
        phi = use(shear.shear_reduction, nominal, brittle)
    return use(shear.design_shear_strength, phi, nominal)


def _ratio(demand: float, capacity: float) -> float:
    return round(demand / capacity, 9) if capacity > 0 else math.inf if demand > 0 else 0.0


def _leg(survey: Survey, tier: Tier, group: Shear, number: int, strip: Strip) -> Iterator[Check]:
    """Parallel legs share the shear by their areas."""
    context, web = survey.context, survey.layers.web(tier, strip)
    area = shear_area(tier, strip, survey.standing[context.tiers.index(tier)])
    brittle = group.at_nominal_moment * area / group.area

    def strength(case: Case, use: Use) -> float:
        ratio = use(walls.distributed_ratio, web.area, strip.thickness, web.spacing)
        alpha = concrete_coefficient(context, tier, strip, case.axial, use)
        limit = use(shear.shear_limit, tier.fc, area)
        nominal = use(shear.shear_strength, alpha, tier.fc, ratio, web.fy, area, limit)
        return _reduced(case, nominal, brittle, use)

    def limit(case: Case, use: Use) -> float:
        return _reduced(case, use(shear.shear_limit, tier.fc, area), brittle, use)

    for id, capacity, note in (
        ("wall.shear", strength, "note.shear"),
        ("wall.shear_limit", limit, "note.shear_limit"),
    ):
        case = max(group.cases, key=lambda case: _ratio(case.design, capacity(case, plainly)))
        working = context.working(tier.name, tier.place(number))
        demand = _design_shear(tier, group, case, working)
        if len(group.legs) > 1:
            demand = working.use(shear.leg_shear, demand, area, group.area)
        yield working.check(
            id,
            demand,
            capacity(case, working.use),
            "N",
            note=message(note),
            combination=case.combination,
        )


def _friction(survey: Survey, index: int, group: Shear) -> Check:
    context, tier, cut = survey.context, survey.context.tiers[index], survey.carrying[index]
    cut = cut.only(friction_steel(tier, cut, [strip for _, strip in group.legs]))
    steel, fy = float(cut.area.sum()), float(cut.fy.min(initial=context.basis.steel.fy))
    share = group.area / sum(other.area for other in survey.shears[index])

    def strength(case: Case, use: Use) -> float:
        axial = share * friction_axial(context, group.cases, case)
        limit = use(shear.friction_limit, tier.fc, group.area)
        nominal = use(shear.shear_friction, steel, fy, axial, limit)
        return _reduced(case, nominal, group.at_nominal_moment, use)

    case = max(group.cases, key=lambda case: _ratio(case.design, strength(case, plainly)))
    working = context.working(tier.name, tier.place(group.legs[0][0]))
    demand = _design_shear(tier, group, case, working)
    return working.check(
        "wall.shear_friction",
        demand,
        strength(case, working.use),
        "N",
        note=message("note.friction"),
        combination=case.combination,
    )


def _out_of_plane(survey: Survey, index: int) -> Check:
    context, tier, cut = survey.context, survey.context.tiers[index], survey.carrying[index]
    strip = tier.strips[0]
    length = sum(web.length for _, web in tier.webs)
    thickness = min(web.thickness for _, web in tier.webs)
    y = strip.local(cut.xy)[:, 1]
    offset = np.minimum(np.abs(y), thickness / 2 - context.office.cover)
    depth = thickness / 2 + (float(np.average(offset, weights=cut.area)) if len(cut) else 0.0)
    ratio = float(cut.area.sum()) / 2 / (length * depth)

    def strength(axial: float, use: Use) -> float:
        values = (ratio, tier.fc, min(axial, 0.0), tier.polygon.area, length, depth)
        return use(
            shear.design_shear_strength, shear.PHI_SHEAR, use(shear.out_of_plane_shear, *values)
        )

    cases = [
        case
        for loads in (tier.bottom, tier.top)
        for case in zip(
            loads.shear(strip.angle + math.pi / 2).tolist(),
            loads.least_axial.tolist(),
            loads.names,
            strict=True,
        )
    ]
    demand, axial, name = max(cases, key=lambda case: _ratio(case[0], strength(case[1], plainly)))
    working = context.working(tier.name)
    capacity = strength(axial, working.use)
    if capacity == 0 and demand < 0.01 * shear.low_shear(tier.fc, tier.polygon.area):
        # Net tension leaves the concrete nothing, and the analysis has all but nothing for it.
        return working.finding(
            "wall.out_of_plane_shear", "not_checked", message("note.shear_in_tension")
        )
    note = message("note.out_of_plane")
    return working.check(
        "wall.out_of_plane_shear", demand, capacity, "N", note=note, combination=name
    )
