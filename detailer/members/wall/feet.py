"""How deep the lowest bar of each chain goes, and how it ends."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass

import shapely

from detailer.codes import anchorage
from detailer.members.bond import anchorage_depth
from detailer.members.shapes import round_up
from detailer.members.wall.chains import Chain, Spacings, lap_is_barred, least_gaps, placeable
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Layout
from detailer.model.bars import End

_ROOM_FOR_HOOPS = 500.0  # the 300 of 18.10.6.4(j), and the layer that passes it


@dataclass(frozen=True)
class Foot:
    z: float
    end: End
    spare: float
    """How much less deep it could be."""


def feet_under(
    context: Context,
    grid: Grid,
    spacings: Spacings,
    layout: Layout,
    chains: Sequence[Chain],
    tier: int,
) -> dict[Chain, Foot]:
    """For the chains that are anchored under one floor. Those of one kind share a depth."""
    office, z = context.office, context.tiers[tier].z_bottom
    gaps = least_gaps([chain.starter for chain in chains], range(len(chains)))
    below = context.tiers[tier - 1].inside(office.cover) if tier else None
    given = context.support_depth if tier == 0 else None
    room = math.inf if given is None else given - context.below_dowels
    depths: dict[tuple[bool, End, str], float] = {}
    kinds = []
    for chain, gap in zip(chains, gaps, strict=True):
        spot = chain.spots[0]
        diameter, cover = spot.diameter, spacings.cover(tier, spot.diameter)
        support = below is None or not shapely.contains_xy(below, *chain.starter)
        if not support:
            gap = min(gap, spacings.least(tier - 1, "starter"), spacings.foot(tier))
            cover = min(cover, spacings.cover(tier - 1, diameter))
        gap = placeable(gap, diameter)
        bond = context.bond_below(z, diameter, context.basis.steel.fy, cover, gap, support)
        end: End = "hook"
        if not support or (
            office.anchorage == "straight" and anchorage_depth(bond, "plain") <= room
        ):
            end = "plain"
        elif office.anchorage == "head" and bond.takes_head:
            end = "head"
        depth = max(anchorage_depth(bond, end), 0 if support else bond.lap())
        if support and spot.zone == "boundary" and layout.choice.special:
            depth = max(depth, _ROOM_FOR_HOOPS + anchorage.main_bend_radius(diameter))
        if not support and lap_is_barred(context, grid, z, spot):
            # The bar takes up its force from those beside it below the exclusion zone.
            largest = max(layout.choice.boundary, diameter)
            above = spacings.bond(tier, z, spot.zone, largest).straight()
            depth = min(depth + above, context.tiers[tier - 1].height - 100)
        kinds.append((support, end, spot.zone if not support else ""))
        depths[kinds[-1]] = max(depth, depths.get(kinds[-1], 0))
    feet = {}
    for chain, (support, end, zone) in zip(chains, kinds, strict=True):
        needed = depths[support, end, zone]
        depth = round_up(needed, office.length_step)
        if support and given is not None:
            depth = min(depth, room) if end == "plain" else room
        feet[chain] = Foot(z - depth, end, depth - needed)
    return feet
