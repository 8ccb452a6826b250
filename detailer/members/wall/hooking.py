"""Puts the hooks on vertical bars: which way each would best point, and at which levels."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from shapely.geometry.base import BaseGeometry

from detailer.members.shapes import hook_leg, round_down
from detailer.members.wall.chains import Chain
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Spot
from detailer.members.wall.obstacles import Obstacles
from detailer.members.wall.tails import Hook, tails
from detailer.model.bars import End, Zone
from detailer.model.geometry import Point3

_LEVELS = 7


@dataclass(eq=False)
class Shank:
    """A bar without its hooks."""

    chain: Chain
    spot: Spot
    path: list[Point3]
    ends: list[End]
    spare: float = 0.0
    """Of the depth of its foot."""
    zone: Zone | None = None
    """Where it starts in the web and goes on through a boundary zone."""


def add_hooks(context: Context, grid: Grid, shanks: Sequence[Shank], obstacles: Obstacles) -> None:
    """A head stands in for a hook that has no room."""
    chords = np.array(
        [
            (*a[:2], *b[:2], shank.spot.diameter / 2, a[2], b[2], owner)
            for owner, shank in enumerate(shanks)
            for a, b in pairwise(shank.path)
        ]
    )
    groups: dict[tuple[bool, int], list[Hook]] = defaultdict(list)
    for owner, shank in enumerate(shanks):
        if shank.ends[0] == "hook":
            groups[False, shank.chain.anchored].append(_foot(context, grid, owner, shank))
        if shank.ends[1] == "hook":
            if context.office.anchorage == "head" and grid.line >= 2 * shank.spot.diameter:
                shank.ends[1] = "head"
            else:
                groups[True, shank.chain.last].append(_top(context, grid, owner, shank))
    # Tops first: they have the least room, and a foot takes its direction from its bar's top.
    for (top, index), hooks in sorted(groups.items(), key=lambda group: not group[0][0]):
        # The bars of an end have the least room, and those in its middle the least of all.
        hooks.sort(key=lambda hook: _rank(shanks[hook.owner].spot))
        levels = [z for hook in hooks for z in hook.levels]
        low, high = min(levels) - 200, max(levels) + 200
        layers = obstacles.chords(low, high)
        near = chords[(chords[:, 6] > low) & (chords[:, 5] < high)]
        near = np.vstack([near, np.column_stack([layers, np.full(len(layers), -1)])])
        squared = hooks if top else [_squared(shanks[hook.owner], hook) for hook in hooks]
        tips, overlap = tails(squared, near, context.office.cut_step)
        if squared != hooks and (overlap or None in tips):
            others, left = tails(hooks, near, context.office.cut_step)
            if (others.count(None), left) < (tips.count(None), overlap):
                tips, overlap = others, left
        if overlap and hooks[0].room is not None:
            # Large bars pass only side by side, right across the core, each face at its own levels.
            across = [_across(context, index, shanks[hook.owner], hook) for hook in hooks]
            others, left = tails(across, near, context.office.cut_step)
            tips = others if left < overlap else tips
        for hook, tip in zip(hooks, tips, strict=True):
            shank = shanks[hook.owner]
            if tip is None:
                shank.ends[top] = "head"
            elif top:
                shank.path[-1:] = [(*hook.place, tip[2]), tip]
            else:
                shank.path[:1] = [tip, (*hook.place, tip[2])]


def _rank(spot: Spot) -> tuple[bool, int, bool]:
    return spot.zone == "web", spot.row, any(spot.inward)


def _squared(shank: Shank, foot: Hook) -> Hook:
    """The angle between a bar's two hooks is part of its shape, so few angles make few marks."""
    if shank.ends[1] != "hook" or len(shank.path) > 3:
        return foot
    (cx, cy, _), (x, y, _) = shank.path[-2:]
    top = math.atan2(y - cy, x - cx)
    side = math.copysign(math.pi / 2, round(math.sin(foot.usual[0] - top), 6) or 1)
    flat, square = [top, top + math.pi], [top + side, top - side]
    return replace(foot, usual=square + flat if foot.room is None else flat + square, stacks=False)


def _slanting(
    context: Context, index: int, shank: Shank, place: Point3, beyond: float = 0.0
) -> list[float]:
    """Away from the nearer end, or else towards it; across to the middle, or `beyond` it."""
    index, diameter = max(index, shank.chain.first), shank.spot.diameter
    strip = context.tiers[index].strips[shank.chain.spot(index).strip]
    x, y = strip.frame.to_local(*place[:2])
    forward = 1 if x <= (strip.start + strip.end) / 2 + 1 else -1
    across = (abs(y) * (1 + beyond) - 1.5 * diameter * (not beyond)) / hook_leg(diameter)
    degrees = math.degrees(math.asin(min(max(across, 0), 1)))
    slant = math.radians(round_down(degrees, 1 if beyond else 5))
    return [
        strip.angle + math.atan2(-math.copysign(math.sin(slant), y), way * math.cos(slant))
        for way in (forward, -forward)
    ]


def _across(context: Context, index: int, shank: Shank, hook: Hook) -> Hook:
    ways = [_slanting(context, index, shank, (*hook.place, 0), share) for share in (0.5, 0.2)]
    return replace(hook, usual=[way[0] for way in ways], stacks=True)


def _room(context: Context, grid: Grid, index: int, diameter: float) -> BaseGeometry:
    """For a tail's centreline: inside the horizontal bars, and with its own cover."""
    tier, depth = context.tiers[index], max(grid.line, context.office.cover + diameter / 2) + 2
    return tier.inside(min(depth, min(strip.thickness for strip in tier.strips) / 2 - 1))


def _top(context: Context, grid: Grid, owner: int, shank: Shank) -> Hook:
    index, diameter, (x, y, ceiling) = shank.chain.last, shank.spot.diameter, shank.path[-1]
    # All within the depth that is free of hoops, and above the last crank.
    band = context.roof_band - context.office.cover
    depth = max(min(band, ceiling - shank.path[-2][2] - 6 * diameter), 0)
    levels = [ceiling - diameter * (0.5 + n) for n in range(_LEVELS) if diameter * n <= depth]
    usual, room = (
        _slanting(context, index, shank, shank.path[-1]),
        _room(context, grid, index, diameter),
    )
    return Hook(owner, (x, y), diameter, usual, levels, False, room, stacks=False)


def _foot(context: Context, grid: Grid, owner: int, shank: Shank) -> Hook:
    """Outwards only in a foundation whose edge is not near: a wall below has no room for that."""
    index, spot, (x, y, z) = shank.chain.anchored, shank.spot, shank.path[0]
    # Hooks stack up from the bottom mesh, or down where the depth is still free.
    way = 1 if context.support_depth is not None and not index else -1
    rises = [way * n * spot.diameter for n in range(_LEVELS)]
    levels = [z + spot.diameter / 2 + rise for rise in rises if rise <= max(shank.spare, 0)]
    edge, cover, room = context.edge_distance, context.basis.foundation.cover, None
    strip = context.tiers[shank.chain.first].strips[spot.strip]
    on_wall = any(story.z_bottom < context.stack.z_bottom for _, story in context.stack.others)
    if index or on_wall or (edge is not None and edge < hook_leg(spot.diameter) + cover):
        usual = _slanting(context, index, shank, shank.path[0])
        room = _room(context, grid, index, spot.diameter)
    elif spot.zone == "boundary" and grid.laps_inward(strip.thickness, spot.diameter):
        usual = _in_plane(shank.path) or [math.atan2(-spot.lap[1], -spot.lap[0])]
    else:
        side = round(strip.frame.to_local(spot.x, spot.y)[1]) or spot.row % 2 - 0.5
        usual = [strip.angle + math.copysign(math.pi / 2, side)]
    return Hook(owner, (x, y), spot.diameter, usual, levels, True, room, stacks=room is None)


def _in_plane(path: Sequence[Point3]) -> list[float]:
    """The two directions that keep a foot's hook in the plane of the first crank above it."""
    (x, y, _), *rest = path
    onto = next((point for point in rest if math.dist(point[:2], (x, y)) > 0.5), None)
    if onto is None:
        return []
    angle = math.atan2(y - onto[1], x - onto[0])
    return [angle, angle + math.pi]
