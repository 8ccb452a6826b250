"""The net section through an opening, and the wall above and below it."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from detailer.codes import segments, shear, walls
from detailer.mechanics.contour import contour, moment_towards
from detailer.mechanics.interaction import Surface
from detailer.mechanics.section import Section
from detailer.members.bond import Use, plainly
from detailer.members.openings.jamb_checks import jamb_checks
from detailer.members.openings.placing import development, trimming_bars
from detailer.members.openings.site import ALONG, UP, Site
from detailer.members.openings.stress import loads_at, net_section
from detailer.members.records import crossings, singly
from detailer.members.wall.design_shear import Case, concrete_coefficient
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.checks import Check
from detailer.model.messages import message


def strength_checks(site: Site, bars: Sequence[Bar]) -> Iterator[Check]:
    """`bars` are the wall's, in the strip's axes."""
    if not (site.tier.bottom and site.tier.top):
        yield site.working().finding("opening.flexure", "not_checked", message("note.no_forces"))
        return
    yield flexure(site, bars)
    yield net_shear(site, bars)
    yield _above_and_below(site)
    yield from jamb_checks(site, bars)


def flexure(site: Site, bars: Sequence[Bar]) -> Check:
    """On the developed bars that no opening cuts, with the trimming bars of this one."""
    tier, cut, frame = site.tier, site.survey.carrying[site.index], site.strip.frame
    levels = {(o.z_bottom + o.z_top) / 2 for o in tier.story.openings}
    upright = list(singly(bar for bar in bars if bar.role in UPRIGHT))
    local = site.strip.local(cut.xy)
    whole = np.ones(len(cut), dtype=bool)
    for z in levels:
        there = np.array([each[:2] for each in crossings(upright, UP, z)]).reshape(-1, 2)
        gaps = np.linalg.norm(local[:, None] - there, axis=2).min(axis=1, initial=np.inf)
        whole &= gaps <= 2 * cut.diameter + 10
    for opening in site.fellows:
        x0, x1 = site.along(opening)
        whole &= ~cut.inside(site.strip, x0 - site.cover, x1 + site.cover)
    cut = cut.only(whole)
    table = [*np.column_stack([cut.xy, cut.area, cut.fy]).tolist()]
    for way in (-1, 1):
        row = trimming_bars(site, bars, UP, way)
        for each in row:
            needed, given = development(site, each, row, UP)
            if given >= needed - 0.5:
                table.append([*frame.to_building(each.x, each.y), each.bar.area, each.bar.fy])
    steel = np.array(table).reshape(-1, 4)
    section = Section.of(
        net_section(site)[0], tier.fc, steel[:, :2], steel[:, 2], steel[:, 3], tier.centroid
    )
    points, names, _ = loads_at(site)
    ratios = Surface(section).ratios(points)
    index, working = int(ratios.argmax()), site.working()
    working.given("A_st", steel[:, 2].sum(), "mm2")
    axial, mx, my = points[index]
    working.given("P_u", axial, "N")
    working.given("M_u", math.hypot(mx, my), "N.mm")
    working.given("phiM_n", moment_towards(contour(section, axial), mx, my), "N.mm")
    note = message("opening.weak")
    return working.check("opening.flexure", ratios[index], 1, note=note, combination=names[index])


def _horizontal_steel(site: Site, bars: Sequence[Bar]) -> tuple[float, float]:
    """The area of a layer and the mean spacing, beside the opening where there is least."""
    (z0, z1), web = site.edges(UP), site.web
    flat = list(singly(b for b in bars if b.role == "horizontal" and b.points[0][2] < z1 + 500))
    flat = [bar for bar in flat if bar.points[0][2] > z0 - 500]
    options = []
    for start, end in site.segments:
        found = [
            each
            for each in crossings(flat, ALONG, (start + end) / 2)
            if z0 <= each.z <= z1 and abs(each.y) < site.strip.thickness / 2
        ]
        for side in {each.y > 0 for each in found} or {True}:
            levels = sorted(each.z for each in found if (each.y > 0) == side)
            # Lapped bars lie on one another, and are one layer.
            count = len(levels) - int((np.diff(levels) <= 1.5 * site.web_bar).sum())
            mean = (levels[-1] - levels[0]) / (count - 1) if count > 1 else web.spacing
            options.append(max(mean, (z1 - z0) / (count + 1)))
    return web.area, round(max(options), 1)


def _reduced(site: Site, case: Case, nominal: float, use: Use, share: float) -> float:
    """`share` is the part of the wall's shear that `nominal` resists."""
    group = site.survey.shear_of(site.index, site.number)
    brittle = group.at_nominal_moment * share if case.seismic else 0.0
    if math.isinf(brittle) or not brittle:
        phi = shear.PHI_BRITTLE_SHEAR if brittle else shear.PHI_SHEAR
    else:
        phi = use(shear.shear_reduction, nominal, brittle)
    return use(shear.design_shear_strength, phi, nominal)


def net_shear(site: Site, bars: Sequence[Bar]) -> Check:
    """The segments share the shear by area, so 0.66 over all governs before 0.83 on any one."""
    tier, strip, context = site.tier, site.strip, site.survey.context
    (layer, spacing), area = _horizontal_steel(site, bars), site.net_length * strip.thickness

    def strength(case: Case, use: Use) -> float:
        ratio = use(walls.distributed_ratio, layer, strip.thickness, spacing)
        alpha = concrete_coefficient(context, tier, strip, case.axial, use)
        limit = use(shear.shear_limit, tier.fc, area)
        nominal = use(shear.shear_strength, alpha, tier.fc, ratio, site.web.fy, area, limit)
        return _reduced(site, case, nominal, use, site.shear_share)

    cases = site.survey.shear_of(site.index, site.number).cases
    case = max(cases, key=lambda case: case.design / max(strength(case, plainly), 1e-9))
    working, note = site.working(), message("opening.weak")
    demand, capacity = case.design * site.shear_share, strength(case, working.use)
    return working.check(
        "opening.shear", demand, capacity, "N", note=note, combination=case.combination
    )


def _above_and_below(site: Site) -> Check:
    """The concrete's limit on an upright cut through the opening. Trimming bars are its ties."""
    tier, (x0, x1), working = site.tier, site.edges(ALONG), site.working()
    case = max(site.survey.shear_of(site.index, site.number).cases, key=lambda case: case.design)
    over = [o for o in site.fellows if site.along(o)[0] < x1 and site.along(o)[1] > x0]
    depth = tier.height - sum(opening.z_top - opening.z_bottom for opening in over)
    values = (case.design * site.shear_share, tier.height, site.strip.length)
    demand = working.use(segments.vertical_shear, *values)
    limit = working.use(segments.segment_shear_limit, tier.fc, depth * site.strip.thickness)
    share = segments.vertical_shear(site.shear_share, tier.height, site.strip.length)
    capacity = _reduced(site, case, limit, working.use, share)
    note, name = message("opening.weak"), case.combination
    return working.check(
        "opening.above_and_below", demand, capacity, "N", note=note, combination=name
    )
