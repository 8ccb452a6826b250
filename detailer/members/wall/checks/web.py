"""Distributed steel, curtains, and the ties that hold the web's vertical bars."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from detailer.codes import boundary, shear, walls
from detailer.mechanics.interaction import surface_of
from detailer.members.wall.design_shear import horizontal_ratio_needed, nominal_needed
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import curtains, least_vertical_ratio
from detailer.members.wall.strength import all_points
from detailer.members.wall.strips import Strip
from detailer.members.wall.survey import Survey
from detailer.model.checks import Check
from detailer.model.messages import message

# Custom ties every second or third bar each way.
_LOOSEST_PATTERN = 3


def web_checks(survey: Survey, index: int) -> Iterator[Check]:
    context, tier, cut = survey.context, survey.context.tiers[index], survey.standing[index]
    for number, strip in tier.webs:
        web, faces = survey.layers.web(tier, strip), curtains(strip, cut)
        b, lw, hw = strip.thickness, strip.length, context.stack.height
        start = context.working(tier.name, tier.place(number))

        working = start.at()
        horizontal = working.use(walls.distributed_ratio, web.area, b, web.spacing)
        yield working.check("wall.horizontal_ratio", walls.LEAST_WEB_RATIO, horizontal)
        if not tier.pier:
            needed = _horizontal_needed(survey, index, number, strip)
            least = working.use(walls.least_vertical_ratio, hw, lw, horizontal, needed)
            vertical = working.given("rho_l", least_vertical_ratio(strip, cut), "")
            yield working.check("wall.vertical_ratio", least, vertical)

            working = start.at()
            limit = working.use(walls.horizontal_bar_spacing, context.edition, b, lw)
            yield working.check("wall.horizontal_spacing", web.spacing, limit, "mm")

            working = start.at()
            limit = working.use(walls.vertical_bar_spacing, context.edition, b, lw)
            gaps = [_widest_gap(tier, strip, x) for x, _ in faces]
            yield working.check(
                "wall.vertical_spacing", round(max(gaps, default=lw), 2), limit, "mm"
            )
        else:
            gaps = [np.diff(x).max(initial=0) for x, _ in faces]
            limit = context.edition.web_spacing
            yield start.check("wall.vertical_spacing", max(gaps, default=lw), limit, "mm")
            vertical = least_vertical_ratio(strip, cut)
            yield start.check("wall.vertical_ratio", walls.LEAST_WEB_RATIO, vertical)

        group, working = survey.shear_of(index, number), start.at()
        force = group.largest * b * lw / group.area
        count = working.use(walls.curtains_needed, force, tier.fc, b * lw, hw, lw, b)
        given = min(len(faces), web.curtains)
        yield working.check("wall.curtains", count, given, note=message("note.curtains"))
    yield from _web_ties(survey, index)


def _widest_gap(tier: Tier, strip: Strip, bars: np.ndarray) -> float:
    """Between a curtain's bars and the wall's ends; what lies in a column is the column's."""
    columns = [
        (at, tier.strips[i].thickness / 2 - 60)
        for at, i in strip.crossings
        if tier.strips[i].column
    ]
    x = np.sort([strip.start, *bars, *(at for at, _ in columns), strip.end])
    gaps = np.diff(x)
    for at, half in columns:
        gaps -= np.diff(np.clip(x, at - half, at + half))
    return float(gaps.max())


def _horizontal_needed(survey: Survey, index: int, number: int, strip: Strip) -> float:
    tier, group = survey.context.tiers[index], survey.shear_of(index, number)
    limit = shear.shear_limit(tier.fc, group.area)
    stresses = (
        (case, min(nominal_needed(case, group.at_nominal_moment), limit) / group.area)
        for case in group.cases
    )
    return horizontal_ratio_needed(survey.context, tier, strip, stresses)


def _web_ties(survey: Survey, index: int) -> Iterator[Check]:
    context, tier, cut = survey.context, survey.context.tiers[index], survey.standing[index]
    caged = np.zeros(len(cut), dtype=bool)
    for cage in survey.layers.cages(tier):
        caged |= cut.inside(tier.strips[cage.strip], cage.x0, cage.x1)
    if caged.all():
        return
    # The widest vertical spacing at which each bar is held, by any tie and by a seismic one.
    held, seismic = np.full((2, len(cut)), np.inf)
    for _, strip in tier.webs:
        for tie in survey.layers.ties(tier, strip):
            layer, spacing = tie.layers[0], survey.layers.spacing(tier, tie.levels)
            holds = layer.holds(cut)
            if min(layer.hooks) >= 90:
                held[holds] = np.minimum(held[holds], spacing)
            if layer.seismic:
                seismic[holds] = np.minimum(seismic[holds], spacing)
        for layer, _ in survey.layers.within(tier, strip, "horizontal"):
            if layer.closed:
                holds, spacing = layer.holds(cut), survey.layers.spacing(tier, layer.levels)
                held[holds] = np.minimum(held[holds], spacing)
                seismic[holds] = np.minimum(seismic[holds], spacing)

    working = context.working(tier.name)
    special = any(edge.special for edge in survey.edges[index])
    if special and context.yielding.in_hinge(tier.z_bottom, tier.z_top):
        widest = float(seismic[~caged].max())
        limit, note = boundary.WEB_CROSSTIE_SPACING, message("note.web_crossties")
        yield working.check("wall.web_crossties", widest, limit, "mm", note=note)

    loosest = 0.0
    for _, strip in tier.webs:
        spacing = survey.layers.web(tier, strip).spacing
        inside = cut.inside(strip)
        x, y = cut.along(strip)
        for face in (inside & (y > 0), inside & (y <= 0)):
            order = np.flatnonzero(face)[np.argsort(x[face])]
            tied = (caged | (held <= _LOOSEST_PATTERN * spacing + 1))[order]
            marks = np.flatnonzero(np.concatenate([[True], tied, [True]]))
            loosest = max(loosest, float(np.diff(marks).max()))
    if loosest > _LOOSEST_PATTERN:
        ratio = working.use(walls.steel_ratio, float(cut.area.sum()), tier.polygon.area)
        if not _ties_needed(survey, index, ratio, ~caged):
            yield working.finding("wall.web_ties", "ok", message("note.web_ties_not_needed"))
            return
    yield working.check("wall.web_ties", loosest, _LOOSEST_PATTERN, note=message("note.web_ties"))


def _ties_needed(survey: Survey, index: int, ratio: float, untied: np.ndarray) -> bool:
    """The web's bars are needed in compression if the section fails without that help."""
    edition, tier = survey.context.edition, survey.context.tiers[index]
    if walls.web_ties_needed(edition, False, ratio):
        return True
    if not walls.web_ties_needed(edition, True, ratio):
        return False
    section = replace(survey.standing[index].section(tier), tension_only=untied)
    return surface_of(section).exceeded(all_points(tier))
