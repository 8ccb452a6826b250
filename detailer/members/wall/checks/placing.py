"""Materials and thickness, and whether the bars can be placed: cover, gaps and lengths."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray

from detailer.codes import ties, walls
from detailer.mechanics.bending import centreline, cut_length
from detailer.mechanics.clashes import Clash, find_clashes
from detailer.mechanics.properties import depth_in
from detailer.mechanics.section import Array
from detailer.members.wall.shape import Tier
from detailer.members.wall.strands import squared_gaps
from detailer.members.wall.strips import unusual
from detailer.members.wall.survey import Survey
from detailer.model.bars import Bar
from detailer.model.checks import Check
from detailer.model.geometry import Point3
from detailer.model.messages import Message, message

_PRACTICAL_THICKNESS, _PRACTICAL_WITH_ELEMENTS = 200, 300


def material_checks(survey: Survey, index: int) -> Iterator[Check]:
    context, tier = survey.context, survey.context.tiers[index]
    edition, working = context.edition, context.working(tier.name)
    thinnest = min(strip.thickness for strip in tier.strips)
    if edition.least_thickness:
        note = message("note.too_thin")
        yield working.check("wall.thickness", edition.least_thickness, thinnest, "mm", note=note)
    special = any(edge.special for edge in survey.edges[index])
    practical = _PRACTICAL_WITH_ELEMENTS if special else _PRACTICAL_THICKNESS
    note = message("note.practical_thickness", thickness=practical)
    yield working.check(
        "wall.practical_thickness", practical, thinnest, "mm", otherwise="advice", note=note
    )
    least = edition.fc_required(tier.fc)
    yield working.check(
        "wall.concrete_grade", least, tier.fc, "MPa", note=message("note.weak_concrete")
    )
    if key := unusual(tier.strips):
        yield working.finding("wall.shape", "not_checked", message(key))
    if tier.padding(context.stack.frame):
        yield working.finding("wall.shape", "advice", message("note.thicker_stretch"))
    if names := sorted({touch.other for touch in tier.touches}):
        note = message("note.touches", labels=", ".join(names))
        yield working.finding("wall.touching", "advice", note)
    if index == 0:
        strongest = max((bar.fy for bar in survey.bars), default=0)
        yield working.check("wall.steel_grade", strongest, edition.largest_fy, "MPa")


def placing_checks(survey: Survey) -> Iterator[Check]:
    context = survey.context
    longest = max(map(cut_length, survey.bars), default=0)
    yield context.working().check("wall.stock_length", longest, context.office.stock_length, "mm")
    yield from _covers(survey)
    levels = sorted({splice.z_bottom + 1 for splice in survey.strands.splices})
    for tier in context.tiers:
        own = [z for z in levels if tier.z_bottom <= z < tier.z_top]
        for z in {tier.z_bottom + 1, tier.z_top - 2 * context.roof_band, *own}:
            yield from _gaps(survey, tier, z)


def _bar_points(survey: Survey) -> tuple[Array, Array, NDArray[np.bool_]]:
    """Points on the outermost copies of every true, rounded bar, its radius, and if it is flat."""
    strands, bars, lines = survey.strands, survey.bars, []
    # Under an overhang, a bar's foot lies in a floor or a beam that is not known here.
    hanging = {id(strands.bar(foot.piece)): foot.floor for foot in strands.feet if foot.support}
    for bar in bars:
        line = centreline(bar, 45)
        if id(bar) in hanging and line[-1, 2] > (floor := hanging[id(bar)]):
            at_floor = [np.interp(floor, line[:, 2], line[:, axis]) for axis in range(3)]
            line = np.vstack([at_floor, line[line[:, 2] > floor]])
        lines.append(line)
    first, record = np.concatenate(lines), np.arange(len(bars)).repeat([*map(len, lines)])
    last = first + np.array([[part * (bar.count - 1) for part in bar.step] for bar in bars])[record]
    radius = np.array([bar.diameter / 2 for bar in bars])[record]
    flat = (np.abs(np.diff(first[:, 2], prepend=np.inf)) < 0.01) & (
        np.diff(record, prepend=-1) == 0
    )
    # A long bar has no corner in the stories that it only passes through.
    middles = np.array([(tier.z_bottom + tier.z_top) / 2 for tier in survey.context.tiers])
    floors = np.array([hanging.get(id(bar), -np.inf) for bar in strands.records])
    lowest = np.maximum(strands.z_bottom, floors[strands.record])
    pieces, tier = np.nonzero((lowest[:, None] < middles) & (strands.z_top[:, None] > middles))
    passing = np.column_stack([strands.position(middles[tier], pieces), middles[tier]])
    return (
        np.concatenate([first, last, passing]),
        np.concatenate([radius, radius, strands.diameter[pieces] / 2]),
        np.concatenate([flat, flat, np.zeros(len(pieces), dtype=bool)]),
    )


def _covers(survey: Survey) -> Iterator[Check]:
    """From the surface of each bar to the faces of the stories that it lies in."""
    if not survey.bars:
        return
    # Where a bar lies flat, its surface is half a diameter above its centreline.
    context, (xyz, radius, flat) = survey.context, _bar_points(survey)
    needed = max(context.office.cover, ties.LEAST_WALL_COVER)
    for index, tier in enumerate(context.tiers):
        last = index + 1 == len(context.tiers)
        inside = (xyz[:, 2] >= tier.z_bottom) & ((xyz[:, 2] < tier.z_top) | last)
        above = tier.polygon if last else context.tiers[index + 1].polygon
        alike = not last and tier.strips == context.tiers[index + 1].strips
        if not alike and context.wall_goes_on(index) and not tier.inside(-1).contains(above):
            # Within the floor's depth, a bar that suits the larger story above is covered.
            core = context.tiers[index + 1].inside(needed)
            in_floor = inside & (xyz[:, 2] > tier.z_top - context.office.slab_depth)
            inside &= ~(in_floor & shapely.contains_xy(core, xyz[:, 0], xyz[:, 1]))
        xy = xyz[inside, :2]
        if not len(xy):
            continue
        distance = tier.distance_to_face(xy)
        within = shapely.contains_xy(tier.polygon, *xy.T)
        depth = np.where(within, distance, -distance)
        if (cast := tier.as_cast(context.stack.frame)) is not tier.polygon:
            depth = np.maximum(depth, depth_in(cast, xy))
        least = round(float((depth - radius[inside]).min()), 1)
        open_above = last or ~(within if alike else shapely.contains_xy(above, *xy.T))
        heads = tier.z_top - xyz[inside, 2] - radius[inside] * flat[inside]
        least = min(least, round(float(heads.min(where=open_above, initial=np.inf)), 1))
        yield context.working(tier.name).check(
            "wall.cover", needed, least, "mm", note=message("note.too_thin")
        )


def _gaps(survey: Survey, tier: Tier, z: float) -> Iterator[Check]:
    """Between vertical bars, where a lapped pair may touch; and the steel ratio with the laps."""
    context, strands = survey.context, survey.strands
    pieces = strands.crossing(z)
    if len(pieces) < 2:
        return
    cut = strands.cut(pieces, z)
    caged = np.zeros(len(cut), dtype=bool)
    for cage in survey.layers.cages(tier):
        strip = tier.strips[cage.strip]
        inside = cut.inside(strip, cage.x0, cage.x1)
        caged |= inside
        working = context.working(tier.name, "boundary")
        concrete = strip.thickness * (cage.x1 - cage.x0 + strip.thickness - cage.width)
        ratio = working.use(walls.steel_ratio, float(cut.area[inside].sum()), concrete)
        note = message("note.congested")
        yield working.check(
            "wall.steel_at_laps", ratio, walls.LARGEST_BOUNDARY_RATIO, otherwise="advice", note=note
        )
    confined = sum(
        (end - start) * strip.thickness
        for number, strip in tier.webs
        for start, end in survey.layers.confined(tier, number)
    )
    if (~caged).any() and tier.polygon.area > confined:
        working = context.working(tier.name, "web")
        ratio = working.use(
            walls.steel_ratio, float(cut.area[~caged].sum()), tier.polygon.area - confined
        )
        note = message("note.congested")
        yield working.check(
            "wall.steel_at_laps", ratio, walls.LARGEST_WEB_RATIO, otherwise="advice", note=note
        )

    clear, radius = np.sqrt(squared_gaps(cut.xy, cut.xy)), cut.diameter / 2
    clear -= radius[:, None] + radius
    # Each pair is taken from its larger bar, whose size sets the limit.
    strand = strands.strand[pieces]
    clear[(strand[:, None] == strand) | (radius[:, None] > radius)] = np.inf
    to_caged, to_others = (clear[each].min(axis=0, initial=np.inf) for each in (caged, ~caged))
    for where, gaps, rule in (
        ("boundary", np.where(caged, to_caged, np.inf), ties.boundary_clear_spacing),
        ("web", np.minimum(to_others, np.where(caged, np.inf, to_caged)), ties.web_clear_spacing),
    ):
        for diameter in sorted({*cut.diameter.tolist()}):
            least = gaps[cut.diameter == diameter].min()
            if np.isfinite(least):
                working = context.working(tier.name, where)
                needed = working.use(rule, diameter, context.office.aggregate)
                yield working.check(
                    "wall.clear_spacing",
                    needed,
                    round(least, 1),
                    "mm",
                    note=message("note.crowded"),
                )


def clash_checks(survey: Survey) -> Iterator[Check]:
    """The deepest clash in each story, and how many pairs of bar groups clash there."""
    context = survey.context
    found: dict[Tier, list[Clash]] = {tier: [] for tier in context.tiers}
    for clash in find_clashes(survey.bars):
        found[context.stack.tier_at(clash.at[2])].append(clash)
    for tier, clashes in found.items():
        working = context.working(tier.name)
        if not clashes:
            yield working.check("wall.clash", 0, 0)
            continue
        worst = max(clashes, key=lambda clash: clash.depth)
        at = (*context.stack.frame.to_building(*worst.at[:2]), worst.at[2])
        note = clash_note(survey.bars[worst.first], survey.bars[worst.second], at, worst.depth)
        yield replace(working.check("wall.clash", len(clashes), 0, note=note), at=at)


def clash_note(first: Bar, second: Bar, at: Point3, depth: float) -> Message:
    x, y, z = map(round, at)
    sizes = {"first": round(first.diameter), "second": round(second.diameter)}
    return message("note.clash", depth=round(depth), x=x, y=y, z=z, **sizes)
