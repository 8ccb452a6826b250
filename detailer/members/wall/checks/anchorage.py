"""How the vertical bars are anchored below the wall and at its top."""

from __future__ import annotations

import math
from collections.abc import Iterator

from detailer.members.bond import anchorage_depth
from detailer.members.shapes import round_up
from detailer.members.wall.strands import Anchor
from detailer.members.wall.survey import Survey
from detailer.members.working import Working
from detailer.model.checks import Check
from detailer.model.messages import message


def _developed(anchor: Anchor, working: Working) -> float:
    if anchor.end in ("hook", "head"):
        return anchor.bond.hooked(working.use, anchor.end == "head")
    return (anchor.bond.lap if anchor.starts_in_wall else anchor.bond.straight)(working.use)


def support_depth(survey: Survey) -> float:
    """The depth that the lowest bars take up under the wall, with the mesh and cover below them."""
    context = survey.context
    deepest = max(
        (foot.length for foot in survey.strands.feet if foot.floor == context.stack.z_bottom),
        default=0,
    )
    return deepest + context.below_dowels


def anchorage_checks(survey: Survey) -> Iterator[Check]:
    context, strands = survey.context, survey.strands
    feet = {(strands.bar(f.piece).zone, f.floor, f.end, f.length, f.bond): f for f in strands.feet}
    for (zone, *_), foot in feet.items():
        start = context.working(context.stack.tier_at(foot.floor).name, zone)
        bar = strands.bar(foot.piece)
        bend = bar.bend_radius + bar.diameter / 2 if foot.end == "hook" else 0
        working = start.at()
        needed = _developed(foot, working)
        depth = round_up(max(needed, foot.bond.in_compression() + bend) + context.below_dowels, 50)
        note = message("note.deeper_support", depth=round(depth)) if foot.support else None
        yield working.check("wall.dowel_tension", needed, foot.length, "mm", note=note)
        working = start.at()
        needed = foot.bond.in_compression(working.use)
        yield working.check("wall.dowel_compression", needed, foot.length - bend, "mm", note=note)
        if foot.support and foot.floor > context.stack.z_bottom:
            note = message("note.overhang", depth=round(foot.length + context.office.cover))
            yield start.at(where="").finding("wall.foundation_fit", "not_checked", note)

    working, depth = context.working(context.tiers[0].name), support_depth(survey)
    if context.support_depth is None:
        key = "note.foundation_unknown" if context.stack.on_foundation else "note.support_unknown"
        note = message(key, depth=round(round_up(depth, 50)))
        yield working.finding("wall.foundation_fit", "not_checked", note)
    else:
        if depth <= context.support_depth + 0.5:
            # Dowels stand on the bottom mesh, so what they take up says nothing of what they need.
            depth = context.below_dowels + max(
                (
                    anchorage_depth(foot.bond, foot.end)
                    for foot in feet.values()
                    if foot.floor == context.stack.z_bottom
                ),
                default=0,
            )
        yield working.check("wall.foundation_fit", round(depth, 1), context.support_depth, "mm")
    if labels := sorted({name for name, _ in context.stack.others}):
        note = message("note.other_labels", labels=", ".join(labels))
        yield working.finding("wall.other_labels", "not_checked", note)
    carried = any(story.z_bottom < context.stack.z_bottom for _, story in context.stack.others)
    if not (context.stack.on_foundation or carried):
        yield working.finding("wall.weak_story", "advice", message("note.weak_story"))
    for index in context.stack.setbacks:
        working = context.working(context.tiers[index].name)
        yield working.finding("wall.setback", "advice", message("note.setback"))
    yield from _tops(survey)


def _tops(survey: Survey) -> Iterator[Check]:
    """Bars that reach the top of the concrete end in a standard hook or a head."""
    context = survey.context
    tops = {(top.floor, top.end, top.length, top.bond): top for top in survey.strands.tops}
    for top in sorted(tops.values(), key=lambda top: -top.needed):
        tier = context.stack.tier_at(top.floor)
        below_top = tier.z_top - top.floor - top.length
        if below_top > context.roof_band:
            continue
        working = context.working(tier.name)
        if top.end == "plain":
            yield working.finding("wall.top_anchorage", "fails", message("note.top_plain"))
            continue
        needed = _developed(top, working)
        check = working.check("wall.top_anchorage", needed, top.length, "mm")
        # The length that a bar has is its whole story, which tells a reader nothing if it serves.
        note = message("note.top_hooked", length=math.ceil(needed))
        yield working.finding(check.id, "ok", note) if check.status == "ok" else check
        # The floor's own depth develops only part of a hook; that matters if the bars work there.
        ratio = float(survey.ratios[context.tiers.index(tier)][1].max(initial=0))
        in_floor = context.office.slab_depth - context.office.cover
        if needed * ratio > in_floor and ratio <= 1:
            note = message(
                "note.top_in_floor", depth=round(round_up(needed + context.office.cover, 10))
            )
            yield working.finding("wall.top_anchorage", "advice", note)
