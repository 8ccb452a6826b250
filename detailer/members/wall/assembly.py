"""Builds a stack's cage from its layouts and its transverse steel, free of clashes if it can be."""

from __future__ import annotations

from collections.abc import Sequence
from functools import partial

import numpy as np
import shapely

from detailer.mechanics.bending import centreline
from detailer.members.lengths import rounded_lengths
from detailer.members.untangle import untangle
from detailer.members.wall.context import Context
from detailer.members.wall.fixing import Plan
from detailer.members.wall.obstacles import Obstacles
from detailer.members.wall.transverse import build_transverse, hoops_in_support
from detailer.members.wall.verticals import build_verticals
from detailer.model.bars import UPRIGHT, Bar


def build_cage(context: Context, plan: Plan) -> list[Bar]:
    grid, layouts, chosen = plan.grid, plan.layouts, plan.transverse
    transverse = build_transverse(context, grid, layouts, chosen)
    verticals = build_verticals(context, grid, layouts, Obstacles(transverse))
    bars = [*verticals, *hoops_in_support(context, grid, layouts, chosen, verticals), *transverse]
    return rounded_lengths(bars, context.office, partial(_may_grow, context))


def _may_grow(context: Context, bar: Bar, extra: float) -> bool:
    """A lap grows only where its level is free: clear of an exclusion zone, the floor and a fix."""
    top = bar.points[-1][2]
    tier = context.stack.tier_at(top)
    barred = bar.zone == "boundary" and context.yielding.excludes(
        top, top + extra, 80 * bar.diameter
    )
    fixes = tier.story.fixes
    laps = [lap for fix in fixes for lap in (fix.boundary_lap, fix.web_lap) if lap]
    starts = {tier.z_bottom + (fix.splice_height or 0) for fix in fixes} | {tier.z_bottom}
    fixed = any(abs(start + lap - top) < 0.5 for start in starts for lap in laps)
    return top + extra < tier.z_top - 600 and not (barred or fixed or tier.column_like)


def untangled(context: Context, bars: Sequence[Bar]) -> list[Bar]:
    lowest = min(z for bar in bars for *_, z in bar.points)
    feet = {
        (round(copy.points[1][0], 2), round(copy.points[1][1], 2)): copy.points[1][2]
        for bar in bars
        if bar.role in UPRIGHT and bar.ends[0] == "hook"
        for copy in map(bar.copy, range(bar.count))
    }
    cleared = untangle(bars, partial(_fits, context, lowest, feet))
    return rounded_lengths(cleared, context.office) if cleared != bars else cleared


def _fits(
    context: Context, lowest: float, feet: dict[tuple[float, float], float], bar: Bar
) -> bool:
    """Whether a moved bar keeps its cover, and a hook in the support its depth."""
    stack, cover = context.stack, context.office.cover + bar.diameter / 2 - 0.05
    line = centreline(bar, 30)
    if bar.role in UPRIGHT and bar.ends[0] == "hook":
        x, y, z = bar.points[1]
        # On a bottom mesh a hook can only rise, into the depth that it has to spare.
        on_mesh = context.support_depth is not None and z < stack.z_bottom
        if (
            (z < lowest - bar.diameter / 2)
            if on_mesh
            else z > feet.get((round(x, 2), round(y, 2)), z)
        ):
            return False
        floor = next(tier.z_bottom for tier in stack.tiers if tier.z_bottom > z)
        if context.edge_distance is not None and z < stack.z_bottom:
            beyond = stack.tiers[0].polygon.distance(shapely.Point(bar.points[0][:2]))
            if beyond and beyond > context.edge_distance - context.basis.foundation.cover:
                return False
        line = line[line[:, 2] > floor]
    line = np.vstack([line, line + np.array(bar.step) * (bar.count - 1)])
    for index, tier in enumerate(stack.tiers):
        top = tier.z_top if index + 1 < len(stack.tiers) else np.inf
        x, y, z = line[(line[:, 2] >= tier.z_bottom) & (line[:, 2] < top)].T
        if not len(x):
            continue
        if not shapely.contains_xy(tier.polygon, x, y).all():
            return False
        if shapely.distance(tier.polygon.boundary, shapely.points(x, y)).min() < cover:
            return False
        above = stack.tier_at(tier.z_top + 1)
        exposed = (above is tier) | ~shapely.contains_xy(above.polygon, x, y)
        if (exposed & (z > tier.z_top - cover)).any():
            return False
    return True
