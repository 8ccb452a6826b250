"""What a change of section adds to the stories on either side of it, for design to allow for."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

import shapely

from detailer.members.wall.chains import LONGEST_OFFSET, link
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Layout, Spot


@dataclass(frozen=True)
class Carried:
    """For one tier."""

    standing: list[Spot]
    """Its own bars, and those of the tiers above that pass through it to be anchored."""
    at_foot: list[Spot]
    """With those that run on from below, and each lapped pair as its larger bar."""
    doubled: bool
    """Whether bars pass through it."""
    above: float
    """The largest boundary bar that stands on one of its own."""


def carried(context: Context, grid: Grid, layouts: Sequence[Layout]) -> dict[int, Carried]:
    """By tier; nothing for a wall of one section."""
    if all(a.strips == b.strips for a, b in pairwise(context.tiers)):
        return {}
    chains, found = link(context, grid, layouts), {}
    for index, tier in enumerate(context.tiers):
        own = [chain for chain in chains if chain.first <= index <= chain.last]
        passing = [chain.spots[0] for chain in chains if chain.anchored <= index < chain.first]
        larger = [
            max(
                chain.spot(index), chain.spot(max(index - 1, chain.first)), key=lambda s: s.diameter
            )
            for chain in own
        ]
        ended = [chain.spots[-1] for chain in chains if chain.last == index - 1]
        running_on = [spot for spot in ended if shapely.contains_xy(tier.polygon, spot.x, spot.y)]
        found[index] = Carried(
            [chain.spot(index) for chain in own] + passing,
            larger + passing + running_on,
            bool(passing),
            _above(layouts[index], layouts[index + 1]) if layouts[index + 1 :] else 0.0,
        )
    return found


def _above(lower: Layout, upper: Layout) -> float:
    if upper.choice.boundary <= lower.choice.boundary:
        return 0.0
    a, b = (
        shapely.MultiPoint([spot[:2] for spot in layout.spots if spot.zone == "boundary"])
        for layout in (lower, upper)
    )
    return upper.choice.boundary * (a.distance(b) < LONGEST_OFFSET)
