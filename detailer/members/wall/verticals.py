"""Builds the vertical bars and dowels: each chain is cut into bars at its laps and couplers."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import numpy as np
from shapely.geometry.base import BaseGeometry

from detailer.codes import anchorage
from detailer.members.rows import gather
from detailer.members.shapes import hook_leg, round_down, round_up
from detailer.members.wall.aiming import aim, nudged
from detailer.members.wall.chains import Chain, Spacings, lapping_place, link
from detailer.members.wall.context import Context
from detailer.members.wall.feet import Foot, feet_under
from detailer.members.wall.floors import CRANK_FROM_FLOOR
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Layout, Spot
from detailer.members.wall.obstacles import Obstacles
from detailer.members.wall.splicing import Splices, Splicing
from detailer.members.wall.tails import Hook, tails
from detailer.model.bars import Bar, End, Role
from detailer.model.geometry import Point2, Point3


@dataclass(eq=False)
class _Shank:
    """A bar without its hooks."""

    chain: Chain
    spot: Spot
    path: list[Point3]
    ends: list[End]
    spare: float = 0.0
    """Of the depth of its foot."""


def build_verticals(
    context: Context, grid: Grid, layouts: Sequence[Layout], obstacles: Obstacles
) -> list[Bar]:
    layouts = nudged(context, layouts, obstacles)
    builder = _Builder(Splicing(context, grid, frozenset()), layouts, obstacles)
    if too_short := builder.splices.too_short:
        builder = _Builder(Splicing(context, grid, frozenset(too_short)), layouts, obstacles)
    _add_hooks(context, grid, builder.shanks, obstacles)
    return gather(_bar(context, shank) for shank in builder.shanks)


class _Builder:
    def __init__(self, splicing: Splicing, layouts: Sequence[Layout], obstacles: Obstacles) -> None:
        self.context, grid = splicing.context, splicing.grid
        chains = link(self.context, grid, layouts)
        aim(splicing, layouts, chains, obstacles)
        self.spacings = Spacings(self.context, grid, chains)
        self.splices = Splices(splicing, self.spacings)
        feet: dict[Chain, Foot] = {}
        for tier in {chain.anchored for chain in chains}:
            own = [chain for chain in chains if chain.anchored == tier]
            feet |= feet_under(self.context, grid, self.spacings, layouts[tier], own, tier)
        self.shanks = [shank for chain in chains for shank in self._cut(chain, feet[chain])]

    def _cut(self, chain: Chain, foot: Foot) -> list[_Shank]:
        tiers, spot = self.context.tiers, chain.spots[0]
        floor, run_on = tiers[chain.last].z_top, self._run_on(chain)
        start = foot.z - hook_leg(spot.diameter) * (foot.end == "hook")
        shanks = [_Shank(chain, spot, [(*chain.starter, foot.z)], [foot.end], foot.spare)]
        tier = chain.first
        for splice in self.splices.of(chain, start, floor + run_on):
            target, shank = self.splices.tier(chain, splice.z), shanks[-1]
            at_floor = splice.z == tiers[target].z_bottom and splice.lap > 0
            self._pass_floors(shank, tier, target - at_floor)
            upper, place = chain.spot(target), shank.path[-1][:2]
            if splice.lap:
                lower = shank.spot._replace(x=place[0], y=place[1])
                own = target >= tier and target in chain.beside
                _crank(
                    shank.path,
                    chain.beside[target] if own else lapping_place(lower, upper),
                    splice.z,
                )
            end: End = "plain" if splice.lap else "coupler"
            _end(shank, splice.z + splice.lap, end)
            place = upper[:2] if splice.lap else place
            shanks.append(_Shank(chain, upper, [(*place, splice.z)], [end]))
            tier = target + 1
        self._pass_floors(shanks[-1], tier, chain.last)
        if run_on and chain.stub:
            _crank(shanks[-1].path, chain.stub, floor)
            _end(shanks[-1], floor + run_on, "plain")
        else:
            _end(shanks[-1], floor - self.context.office.cover, "hook")
        return shanks

    def _pass_floors(self, shank: _Shank, first: int, last: int) -> None:
        """Cranks a bar into its place in each of the tiers that it runs through."""
        chain = shank.chain
        for index in range(first, last + 1):
            if index in chain.arrives:
                z = self.context.tiers[index].z_bottom
                _crank(shank.path, chain.arrives[index], z, index in chain.late)

    def _run_on(self, chain: Chain) -> float:
        """How far a bar that stops passes its last floor: ld (18.10.2.3(a))."""
        if chain.stub is None:
            return 0.0
        above, office = self.context.tiers[chain.last + 1], self.context.office
        diameter = chain.stands[chain.last][1]
        bond = self.spacings.bond(chain.last + 1, above.z_bottom, "stub", diameter)
        length = round_up(max(bond.straight(), bond.in_compression()), office.length_step)
        return length if above.z_bottom + length <= above.z_top - office.cover else 0.0


def _crank(path: list[Point3], onto: Point2, z: float, late: bool = False) -> None:
    """At 1:6 or flatter, just under level `z`; or if `late`, just over it."""
    place = path[-1][:2]
    if (offset := math.dist(place, onto)) >= 1:
        rise = round_up(anchorage.CRANK_SLOPE * round(offset, 2), 10)
        top = z + CRANK_FROM_FLOOR + rise if late else z - CRANK_FROM_FLOOR
        path += [(*place, top - rise), (*onto, top)]


def _end(shank: _Shank, z: float, end: End) -> None:
    shank.path.append((*shank.path[-1][:2], z))
    shank.ends.append(end)


def _add_hooks(
    context: Context, grid: Grid, shanks: Sequence[_Shank], obstacles: Obstacles
) -> None:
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
            groups[False, shank.chain.anchored].append(_foot_hook(context, grid, owner, shank))
        if shank.ends[1] == "hook":
            if context.office.anchorage == "head" and grid.line >= 2 * shank.spot.diameter:
                shank.ends[1] = "head"
            else:
                groups[True, shank.chain.last].append(_top_hook(context, grid, owner, shank))
    for (top, _), hooks in groups.items():
        # The bars of an end have the least room, and those in its middle the least of all.
        hooks.sort(key=lambda hook: _rank(shanks[hook.owner].spot))
        levels = [z for hook in hooks for z in hook.levels]
        low, high = min(levels) - 200, max(levels) + 200
        layers = obstacles.chords(low, high)
        near = chords[(chords[:, 6] > low) & (chords[:, 5] < high)]
        near = np.vstack([near, np.column_stack([layers, np.full(len(layers), -1)])])
        for hook, tip in zip(hooks, tails(hooks, near, context.office.cut_step), strict=True):
            shank = shanks[hook.owner]
            if tip is None:
                shank.ends[top] = "head"
            elif top:
                shank.path[-1:] = [(*hook.place, tip[2]), tip]
            else:
                shank.path[:1] = [tip, (*hook.place, tip[2])]


def _rank(spot: Spot) -> tuple[bool, int, bool]:
    return spot.zone == "web", spot.row, any(spot.inward)


def _between_curtains(
    context: Context, grid: Grid, index: int, shank: _Shank, place: Point2
) -> list[float]:
    """Straight across a thick wall; else away from the nearer end, slanting to the middle."""
    spot = shank.chain.spot(max(index, shank.chain.first))
    strip = context.tiers[max(index, shank.chain.first)].strips[spot.strip]
    x, y = strip.frame.to_local(*place)
    forward = 1 if x <= (strip.start + strip.end) / 2 + 1 else -1
    across = (abs(y) - 1.5 * shank.spot.diameter) / hook_leg(shank.spot.diameter)
    slant = math.radians(round_down(math.degrees(math.asin(min(max(across, 0), 1))), 5))
    return [
        strip.angle + math.atan2(-math.copysign(math.sin(slant), y), way * math.cos(slant))
        for way in (forward, -forward)
    ]


def _in_plane(path: Sequence[Point3]) -> list[float]:
    """The two directions that keep a hook in the plane of the crank nearest to it."""
    (x, y, _), *rest = path
    onto = next((p for p in rest if math.dist(p[:2], (x, y)) > 0.5), None)
    angle = math.atan2(y - onto[1], x - onto[0]) if onto else None
    return [] if angle is None else [angle, angle + math.pi]


def _room(context: Context, grid: Grid, index: int, diameter: float) -> BaseGeometry:
    """For a tail's centreline: inside the horizontal bars, and with its own cover."""
    tier, depth = context.tiers[index], max(grid.line, context.office.cover + diameter / 2) + 2
    return tier.inside(min(depth, min(strip.thickness for strip in tier.strips) / 2 - 1))


def _top_hook(context: Context, grid: Grid, owner: int, shank: _Shank) -> Hook:
    index, diameter, (x, y, ceiling) = shank.chain.last, shank.spot.diameter, shank.path[-1]
    usual = _between_curtains(context, grid, index, shank, (x, y))
    # All within the depth that is free of hoops, and above the last crank.
    depth = min(
        context.roof_band - context.office.cover, ceiling - shank.path[-2][2] - 6 * diameter
    )
    levels = [ceiling - diameter * (0.5 + n) for n in range(7) if not n or diameter * n <= depth]
    return Hook(
        owner, (x, y), diameter, usual, levels, False, _room(context, grid, index, diameter)
    )


def _foot_hook(context: Context, grid: Grid, owner: int, shank: _Shank) -> Hook:
    """Outwards, unless the foundation's edge is near or the floor that takes it is not known."""
    index, spot, (x, y, z) = shank.chain.anchored, shank.spot, shank.path[0]
    # Hooks stack up from the bottom mesh, or down where the depth is still free.
    way = 1 if context.support_depth is not None and not index else -1
    rises = [way * n * spot.diameter for n in range(5)]
    levels = [z + spot.diameter / 2 + rise for rise in rises if rise <= max(shank.spare, 0)]
    edge, cover = context.edge_distance, context.basis.foundation.cover
    if index or (edge is not None and edge < hook_leg(spot.diameter) + cover):
        usual = _between_curtains(context, grid, index, shank, (x, y))
        room = _room(context, grid, index, spot.diameter)
        return Hook(owner, (x, y), spot.diameter, usual, levels, True, room)
    strip = context.tiers[shank.chain.first].strips[spot.strip]
    side = round(strip.frame.to_local(spot.x, spot.y)[1]) or spot.row % 2 - 0.5
    square = strip.angle + math.copysign(math.pi / 2, side)
    usual = [square]
    if spot.zone == "boundary" and grid.laps_inward(strip.thickness, spot.diameter):
        usual = _in_plane(shank.path) or [math.atan2(-spot.lap[1], -spot.lap[0])]
    return Hook(owner, (x, y), spot.diameter, usual, levels, True, None)


def _bar(context: Context, shank: _Shank) -> Bar:
    first, spot, path = context.tiers[shank.chain.first], shank.spot, tuple(shank.path)
    is_dowel = path[0][2] < first.z_bottom and path[-1][2] < first.z_top - first.height / 4
    radius = anchorage.main_bend_radius(spot.diameter) if len(path) > 2 else 0.0
    role: Role = "dowel" if is_dowel else "vertical"
    ends = (shank.ends[0], shank.ends[1])
    return Bar(spot.diameter, context.basis.steel.fy, role, spot.zone, path, ends, radius)
