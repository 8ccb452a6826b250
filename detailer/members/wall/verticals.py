"""Builds the vertical bars and dowels: each chain is cut into bars at its laps and couplers."""

from __future__ import annotations

import math
from collections.abc import Sequence

from detailer.codes import anchorage
from detailer.members.rows import gather
from detailer.members.shapes import hook_leg, round_up
from detailer.members.wall.aiming import aim
from detailer.members.wall.chains import Chain, Spacings, lapping_place, link
from detailer.members.wall.context import Context
from detailer.members.wall.feet import Foot, feet_under
from detailer.members.wall.floors import CRANK_FROM_FLOOR
from detailer.members.wall.grid import Grid
from detailer.members.wall.hooking import Shank, add_hooks
from detailer.members.wall.layout import Layout
from detailer.members.wall.obstacles import Obstacles
from detailer.members.wall.offsets import nudged
from detailer.members.wall.splicing import Splices, Splicing
from detailer.model.bars import Bar, End, Role
from detailer.model.geometry import Point2, Point3


def build_verticals(
    context: Context, grid: Grid, layouts: Sequence[Layout], obstacles: Obstacles
) -> list[Bar]:
    layouts = nudged(context, layouts, obstacles)
    builder = _Builder(Splicing(context, grid, frozenset()), layouts, obstacles)
    if too_short := builder.splices.too_short:
        builder = _Builder(Splicing(context, grid, frozenset(too_short)), layouts, obstacles)
    add_hooks(context, grid, builder.shanks, obstacles)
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

    def _cut(self, chain: Chain, foot: Foot) -> list[Shank]:
        tiers, spot = self.context.tiers, chain.spots[0]
        floor, run_on = tiers[chain.last].z_top, self._run_on(chain)
        start = foot.z - hook_leg(spot.diameter) * (foot.end == "hook")
        shanks = [Shank(chain, spot, [(*chain.starter, foot.z)], [foot.end], foot.spare)]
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
            shanks.append(Shank(chain, upper, [(*place, splice.z)], [end]))
            tier = target + 1
        self._pass_floors(shanks[-1], tier, chain.last)
        if run_on and chain.stub:
            _crank(shanks[-1].path, chain.stub, floor)
            _end(shanks[-1], floor + run_on, "plain")
        else:
            _end(shanks[-1], floor - self.context.office.cover, "hook")
        return shanks

    def _pass_floors(self, shank: Shank, first: int, last: int) -> None:
        """Cranks a bar into its place in each of the tiers that it runs through."""
        chain = shank.chain
        for index in range(first, last + 1):
            if index not in chain.beside and chain.spot(index).zone == "boundary":
                shank.zone = "boundary"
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


def _end(shank: Shank, z: float, end: End) -> None:
    shank.path.append((*shank.path[-1][:2], z))
    shank.ends.append(end)


def _bar(context: Context, shank: Shank) -> Bar:
    first, spot, path = context.tiers[shank.chain.first], shank.spot, tuple(shank.path)
    is_dowel = path[0][2] < first.z_bottom and path[-1][2] < first.z_top - first.height / 4
    radius = anchorage.main_bend_radius(spot.diameter) if len(path) > 2 else 0.0
    role: Role = "dowel" if is_dowel else "vertical"
    ends = (shank.ends[0], shank.ends[1])
    return Bar(
        spot.diameter, context.basis.steel.fy, role, shank.zone or spot.zone, path, ends, radius
    )
