"""Boundary elements: whether each end needs one, its size, and its hoops and crossties."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np

from detailer.codes import anchorage, boundary, piers, ties
from detailer.members.wall.cages import Cage, support_gaps
from detailer.members.wall.context import Context
from detailer.members.wall.edges import (
    Edge,
    Need,
    by_displacement,
    needs_of,
    slender_and_continuous,
)
from detailer.members.wall.layers import depth_below
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import curtains, end_concentration, end_range
from detailer.members.wall.strength import all_points
from detailer.members.wall.survey import Survey
from detailer.members.working import Working
from detailer.model.checks import Check, Status
from detailer.model.messages import message


def boundary_checks(survey: Survey, index: int) -> Iterator[Check]:
    context, tier = survey.context, survey.context.tiers[index]
    cages: dict[Cage, tuple[bool, str]] = {}
    for edge in survey.edges[index]:
        where = tier.place(edge.strip, edge.at_start)
        needs = needs_of(tier, edge)
        reached = [_confined_length(survey, tier, need) for need in needs]
        if not tier.column_like:
            yield _need(survey, index, edge, reached[0] > 0)
        if edge.special:
            yield from _special_size(survey, index, edge)
        else:
            yield _tie_need(survey, index, edge, reached[0] > 0)
        for need, length in zip(needs, reached, strict=True):
            if not (need.special or edge.tied or tier.strips[need.strip].column):
                continue
            working = _length_working(context, tier, need)
            id = "wall.boundary_length" if need.special else "wall.tie_length"
            yield working.check(
                id, round(need.end - need.start, 2), length, "mm", note=message("note.hoops_short")
            )
            for cage in survey.layers.cages(tier):
                if cage.strip == need.strip and cage.x0 < need.end and cage.x1 > need.start:
                    special = need.special or cages.get(cage, (False, ""))[0]
                    cages[cage] = special, cages.get(cage, (False, where))[1]
    for cage in survey.layers.cages(tier):
        special, where = cages.get(cage, (False, tier.place(cage.strip)))
        yield from _cage(survey, index, cage, special, context.working(tier.name, where))
    if any(edge.special for edge in survey.edges[index]):
        yield _floor_concrete(survey, tier)
    yield from _splitting(survey, index)


def _length_working(context: Context, tier: Tier, need: Need) -> Working:
    """The steps to the length by the neutral axis, and then what makes this one another."""
    edge, length = need.edge, need.end - need.start
    working = edge.length_working.at()
    if tier.column_like:
        working, symbol = context.working(tier.name, working.where), "l_pier"
    elif need.strip != edge.strip:
        symbol = "l_col" if tier.strips[need.strip].column else "l_flange"
    elif length > edge.length + 0.5:
        symbol = "l_web"
    elif length < edge.length - 0.5:
        symbol = "l_leg"
    elif abs(length - working.steps[-1].value) > 0.5:
        symbol = "l_ETABS" if length > working.steps[-1].value else "l_back"
    else:
        return working
    working.given(symbol, round(length, 2), "mm")
    return working


def _confined_length(survey: Survey, tier: Tier, need: Need) -> float:
    """From the end of the stretch that lies at the wall's face, as far as hoops run unbroken."""
    strip = tier.strips[need.strip]
    from_end = need.start > strip.start + 1
    for start, end in survey.layers.confined(tier, need.strip):
        if (end >= strip.end - 1) if from_end else (start <= strip.start + 1):
            return round(end - start, 2)
    return 0.0


def _need(survey: Survey, index: int, edge: Edge, hooped: bool) -> Check:
    """Says why an end is special or not. It fails where an end that is has no hoops at all."""
    context, tier = survey.context, survey.context.tiers[index]
    if not edge.combination:
        working = context.working(tier.name, edge.length_working.where)
        return working.finding("wall.boundary_need", "not_checked", message("note.no_seismic"))
    drift = context.stack.design_drift
    if drift is not None and by_displacement(context, edge.angle) and not tier.pier:
        critical = next(
            other
            for other in survey.edges[context.stack.critical]
            if (other.strip, other.at_start) == (edge.strip, edge.at_start)
        )
        id, working = (
            "wall.boundary_need_by_drift",
            context.working(tier.name, edge.length_working.where),
        )
        working.given("c", critical.c, "mm")
        working.use(boundary.neutral_axis_limit, critical.lw, drift)
        working.use(boundary.hinge_height, critical.lw, *context.moment_and_shear(edge.angle))
        note = message("note.special_by_drift" if edge.special else "note.ordinary_by_drift")
    else:
        id, working = "wall.boundary_need", edge.stress_working
        key = "special" if edge.stress > boundary.SPECIAL_STRESS * tier.fc else "continued"
        key = key if edge.special else "ordinary"
        note = message(f"note.{key}_by_stress", share=round(edge.stress / tier.fc, 3))
    if edge.by_summary:
        note = message("note.special_by_summary")
    if edge.special and not hooped:
        return working.finding(id, "fails", message("note.special_unhooped"))
    return working.finding(id, "ok", note)


def _tie_need(survey: Survey, index: int, edge: Edge, hooped: bool) -> Check:
    context, tier, cut = survey.context, survey.context.tiers[index], survey.standing[index]
    working = context.working(tier.name, edge.length_working.where)
    steel = end_concentration(tier.strips[edge.strip], cut, edge.at_start, edge.length)
    ratio = working.use(boundary.end_ratio, *steel)
    limit = working.use(boundary.tied_boundary_ratio, float(cut.fy.max(initial=1)))
    if edge.tied and hooped:
        return working.finding("wall.tie_need", "ok", message("note.ties_given"))
    single = len(curtains(tier.strips[edge.strip], cut)) < 2
    note = message("note.ties_need_curtains" if single else "note.ties_missing")
    return working.check("wall.tie_need", ratio, limit, note=note)


def _special_size(survey: Survey, index: int, edge: Edge) -> Iterator[Check]:
    context, tier = survey.context, survey.context.tiers[index]
    start = context.working(tier.name, edge.length_working.where)
    width, met = tier.strips[edge.strip].thickness, tier.meets(edge.strip, edge.at_start)
    if met is not None and edge.c <= tier.strips[met].thickness:
        width = tier.strips[met].length
    if not tier.column_like:
        working = start.at()
        slender = slender_and_continuous(context, context.stack.height, edge.lw)
        least = working.use(boundary.element_width, tier.clear_height, edge.c, edge.lw, slender)
        yield working.check(
            "wall.boundary_width", least, width, "mm", note=message("note.too_thin")
        )
    drift = context.stack.design_drift
    if (
        drift is not None
        and by_displacement(context, edge.angle)
        and index == context.stack.critical
    ):
        working = start.at()
        least = working.use(boundary.width_for_drift, edge.c, edge.lw)
        if width >= least:
            yield working.check("wall.drift_capacity", least, width, "mm")
        else:
            group = survey.shear_of(index, edge.strip)
            values = (edge.lw, width, edge.c, group.largest, tier.fc, group.area)
            capacity = working.use(
                boundary.drift_capacity, working.use(boundary.basic_drift_capacity, *values)
            )
            demand = working.use(boundary.drift_demand, drift)
            yield working.check(
                "wall.drift_capacity", demand, capacity, note=message("note.too_thin")
            )
    below = survey.edges[index - 1] if index else []
    same = index and context.tiers[index - 1].plan == tier.plan
    if not (
        same
        and any(e.special for e in below if (e.strip, e.at_start) == (edge.strip, edge.at_start))
    ):
        yield from _extension(survey, index, edge, start.at())


def _extension(survey: Survey, index: int, edge: Edge, working: Working) -> Iterator[Check]:
    """How far the element's hoops, all along it, go on below at no more than 150 mm."""
    context, tier = survey.context, survey.context.tiers[index]
    strip, strands, foot = tier.strips[edge.strip], survey.strands, tier.z_bottom
    start, end = end_range(strip, edge.at_start, max(edge.length, 150))
    hooped = [
        (x0, x1) for x0, x1 in survey.layers.confined(tier, edge.strip) if x0 < end and x1 > start
    ]
    element = strip.polygon(*(hooped[0] if hooped else (start, end))).buffer(-context.office.cover)
    if index and not context.tiers[index - 1].polygon.contains(element):
        yield working.finding("wall.hoop_extension", "not_checked", message("note.hoops_in_floor"))
        return
    below = [layer for layer in survey.layers.all if layer.levels[0] < foot]
    hoops = [
        (layer, trace)
        for layer in below
        if layer.bar.role == "hoop" and (trace := layer.trace(strip)).y0 < 0 < trace.y1
    ]
    inner = (start + 100 * (start <= strip.start), end - 100 * (end >= strip.end))
    groups = [
        [layer for layer, trace in hoops if trace.x0 - 20 < x < trace.x1 + 20]
        for x in np.linspace(*inner, 8)
    ]
    if index == 0:
        # In the foundation, every piece of the element's own pattern goes on.
        groups += [
            [layer for layer in below if layer.at_place_of(tie.layers[0])]
            for cage in survey.layers.cages(tier)
            if cage.strip == edge.strip and cage.x0 < end and cage.x1 > start
            for tie in (*cage.hoops, *cage.crossties)
        ]
    depth = min(depth_below(foot, group, 150) for group in groups)
    yield working.check("wall.hoop_extension", boundary.HOOPS_INTO_FOOTING, depth, "mm")
    pieces = strands.crossing(foot - 1)
    pieces = pieces[strands.cut(pieces, foot - 1).inside(strip, start, end)]
    if not (len(pieces) and (index or context.near_edge)):
        return
    piece = int(pieces[strands.diameter[pieces].argmax()])
    bar = strands.bar(piece)
    cover, spacing = strands.surroundings(foot + 0.5)[0], strands.surroundings(foot - 0.5)[1]
    values = (bar.diameter, bar.fy, float(cover[piece]), float(spacing[piece]))
    needed = context.bond_below(foot, *values, not index).straight(working.use)
    bend = strands.z_bottom[strands.strand[piece]] + bar.bend_radius
    # Hoops cannot go deeper than the straight part of the bars that they hold.
    as_deep_as_bars = index == 0 and foot - depth <= bend + 200
    otherwise: Status = (
        "fails"
        if not as_deep_as_bars
        else "not_checked"
        if context.edge_distance is None or context.support_depth is None
        else "advice"
    )
    note = message(f"note.hoops_near_edge_{otherwise}") if as_deep_as_bars else None
    yield working.check("wall.hoop_extension", needed, depth, "mm", otherwise=otherwise, note=note)


def _floor_concrete(survey: Survey, tier: Tier) -> Check:
    working, given = survey.context.working(tier.name), survey.context.basis.floor_fc
    needed = boundary.FLOOR_STRENGTH * tier.fc
    if given is None:
        note = message("note.floor_fc", needed=round(needed, 1))
        return working.finding("wall.floor_concrete", "not_checked", note)
    return working.check("wall.floor_concrete", needed, given, "MPa")


def _cage(survey: Survey, index: int, cage: Cage, special: bool, start: Working) -> Iterator[Check]:
    context, tier, cut = survey.context, survey.context.tiers[index], survey.standing[index]
    strip = tier.strips[cage.strip]
    bars = cut.only(cut.inside(strip, cage.x0, cage.x1))
    if not len(bars):
        return
    smallest, fy = float(bars.diameter.min()), float(bars.fy.max())
    own = np.ones(len(cut), dtype=bool)
    for column in () if strip.column else tier.strips[len(tier.webs) :]:
        own &= ~cut.inside(column)
    halves = [
        (x, tier.strips[i].thickness / 2) for x, i in strip.crossings if tier.strips[i].column
    ]
    columns = [(x - half, x + half) for x, half in halves]
    held = survey.held(index, seismic=special)[own]
    hx, clear = support_gaps(cage, strip, cut if own.all() else cut.only(own), held, columns)
    tie = min(piece.bar.diameter for piece in (*cage.hoops, *cage.crossties))
    yield start.check(
        "wall.tie_size", ties.least_tie(context.edition, bars.diameter.max()), tie, "mm"
    )
    yield start.check(
        "wall.unheld_bars", clear, ties.LARGEST_UNHELD_CLEAR, "mm", note=message("note.unheld")
    )
    least = context.office.least_tie_spacing
    note = message("note.close_ties", spacing=round(cage.spacing), least=round(least))
    yield start.check(
        "wall.practical_spacing", least, cage.spacing, "mm", otherwise="advice", note=note
    )

    working = start.at()
    near = context.yielding.in_hinge(tier.z_bottom, tier.z_top) or tier.column_like
    limit = working.use(boundary.tie_spacing_for_buckling, smallest, fy, near)
    if not special:
        for crosstie in cage.crossties:
            if not crosstie.layers[0].seismic:
                alternates = crosstie.square_ends_alternate
                yield start.finding("wall.alternating_hooks", "ok" if alternates else "fails")
        yield working.check("wall.tie_spacing", cage.spacing, limit, "mm")
        yield start.check("wall.tied_bars", hx, boundary.ORDINARY_SUPPORT_SPACING, "mm")
        return
    b, length = strip.thickness, cage.x1 - cage.x0
    support = working.use(boundary.hoop_spacing_for_support, hx)
    if tier.column_like:
        limit = working.use(piers.column_hoop_spacing, min(b, strip.length), limit, support)
    limit = working.use(boundary.special_hoop_spacing, b, length, smallest, fy, support, limit)
    yield working.check(
        "wall.hoop_spacing", cage.spacing, limit, "mm", note=message("note.too_thin")
    )

    axial = float(all_points(tier)[:, 0].max(initial=0))
    heavy = tier.column_like and piers.heavily_loaded(axial, tier.polygon.area, tier.fc)
    working = start.at()
    limit = working.use(boundary.special_support_spacing, strip.width)
    if tier.column_like:
        limit = piers.HEAVY_SUPPORT_SPACING if heavy else boundary.ORDINARY_SUPPORT_SPACING
    yield (start if tier.column_like else working).check("wall.supported_bars", hx, limit, "mm")
    if heavy:
        yield start.check("wall.unheld_bars", clear, 0, "mm", note=message("note.unheld"))
    if not tier.column_like:
        yield from _hoop_chain(cage, b, start)

    working = start.at()
    counted = [
        t for t in cage.crossties if t.layers[0].seismic and t.layers[0].holds(cut).sum() > 1
    ]
    fyt = min(piece.bar.fy for piece in (*cage.hoops, *counted))
    core, gross = length * cage.width, b * (length + b - cage.width)
    needed = working.use(boundary.confinement_needed, gross, core, tier.fc, fyt)
    if heavy:
        values = (axial, core, tier.fc, fyt, max(len(bars), 4))
        needed = max(needed, working.use(piers.heavy_confinement, *values))
    across = sum(2 * hoop.bar.area for hoop in cage.hoops) + sum(
        t.bar.area for t in counted if t.across
    )
    along = min(
        sum(2 * hoop.bar.area for hoop in cage.hoops if hoop.x0 < x < hoop.x1)
        + sum(t.bar.area for t in counted if not t.across and t.x0 < x < t.x1)
        for x in np.linspace(cage.x0 + 60, cage.x1 - 60, 9).tolist()
    )
    given = working.use(boundary.confinement_ratio, across, length, along, cage.width, cage.spacing)
    yield working.check("wall.confinement", needed, given, note=message("note.confinement"))


def _hoop_chain(cage: Cage, thickness: float, start: Working) -> Iterator[Check]:
    working = start.at()
    longest = max(hoop.x1 - hoop.x0 + hoop.bar.diameter for hoop in cage.hoops)
    limit = working.use(boundary.hoop_leg_limit, thickness)
    yield working.check("wall.hoop_leg", longest, limit, "mm", note=message("note.too_thin"))
    if len(cage.hoops) > 1:
        working = start.at()
        overlap = min(a.x1 - b.x0 for a, b in pairwise(cage.hoops))
        yield working.check(
            "wall.hoop_overlap", working.use(boundary.hoop_overlap, thickness), overlap, "mm"
        )


def _splitting(survey: Survey, index: int) -> Iterator[Check]:
    """25.4.2.2: high-strength bars that stand close need ties where they lap or are developed."""
    tier, cut = survey.context.tiers[index], survey.standing[index]
    if cut.fy.max(initial=0) <= anchorage.LARGEST_COUPLED_FY:
        return
    close = np.zeros(len(cut), dtype=bool)
    for strip in tier.strips:
        x, y = strip.local(cut.xy).T
        inside = cut.inside(strip)
        # Splitting runs along a curtain, so only neighbours in it count.
        beside = (
            inside[:, None] & inside & (np.abs(y[:, None] - y) < 20) & ~np.eye(len(cut), dtype=bool)
        )
        close |= (beside & (np.abs(x[:, None] - x) < anchorage.SPLITTING_SPACING - 0.5)).any(axis=1)
    for cage in survey.layers.cages(tier):
        inside = cut.inside(tier.strips[cage.strip], cage.x0, cage.x1)
        if (close & inside).any():
            working = survey.context.working(tier.name)
            area = sum(2 * hoop.bar.area for hoop in cage.hoops)
            area += sum(tie.bar.area for tie in cage.crossties if tie.across)
            rows = len(
                np.unique(np.round(tier.strips[cage.strip].local(cut.xy[inside])[:, 0] / 30))
            )
            given = working.use(
                anchorage.transverse_index, area, cage.spacing, min(rows, inside.sum() / 2)
            )
            needed = anchorage.SPLITTING_INDEX * cut.diameter[inside].max()
            yield working.check("wall.splitting", needed, given, "mm")
        close &= ~inside
    if close.any():
        needed = anchorage.SPLITTING_INDEX * cut.diameter[close].max()
        yield survey.context.working(tier.name).check("wall.splitting", needed, 0, "mm")
