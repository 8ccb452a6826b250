"""The places among which a vertical bar chooses.

Cranks come in a few standard offsets, so that bars which differ by a millimetre share a mark.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np

from detailer.mechanics.section import Array
from detailer.members.wall.context import Context
from detailer.members.wall.layout import Layout
from detailer.members.wall.obstacles import Obstacles
from detailer.model.geometry import Point2

_TURNS = np.radians([0, *(sign * turn for turn in range(15, 180, 15) for sign in (1, -1)), 180])
WIDEST_LAP = 60.0  # between the centres of bars that do not touch: a fifth of the shortest lap
ODD_CRANK = 6.0  # a mark of its own, as mm from the usual place
NUDGES = sorted(range(-40, 41, 4), key=abs)


def offsets_for(diameter: float) -> list[float]:
    """The bar's own diameter, as beside its like; then round figures."""
    return [diameter, *(offset for offset in range(10, 71, 10) if offset > diameter + 4)]


def around(centre: Point2, radii: Sequence[float], towards: Point2) -> Array:
    """Ring by ring, each from the direction `towards`."""
    angles = math.atan2(towards[1], towards[0]) + _TURNS
    ring = np.column_stack([np.cos(angles), np.sin(angles)]).round(9)
    return np.concatenate([centre + radius * ring for radius in radii])


@lru_cache(maxsize=4096)
def standard_crank(
    wanted: Point2, upper: Point2, diameter: float, apart: float, inward: Point2
) -> Point2:
    """The standard crank that comes nearest to `wanted`. All is measured from the lower bar."""
    # A bar that touches the upper one from the outside would stand among the hoops.
    outside = np.dot(upper, inward) > apart / 2
    if math.hypot(*wanted) < 1 or (apart - 1.5 <= math.hypot(*upper) <= apart + 5 and not outside):
        return 0.0, 0.0
    angles = math.atan2(wanted[1], wanted[0]) + _TURNS / 7.5
    ring = np.column_stack([np.cos(angles), np.sin(angles)]).round(9)
    places = np.concatenate([offset * ring for offset in offsets_for(diameter)])
    free = (np.hypot(*(places - upper).T) >= apart - 0.5) & ((places - wanted) @ inward > -0.02)
    miss = np.where(free, np.hypot(*(places - wanted).T), np.inf).round(3)
    miss[len(ring) :] += ODD_CRANK  # The bar's own diameter is by far the commonest offset.
    x, y = places[miss.argmin()].tolist() if miss.min() < 20 else wanted
    return x, y


def nudged(context: Context, layouts: Sequence[Layout], obstacles: Obstacles) -> list[Layout]:
    """Bars step aside from hoops that reach in from the story above or below."""
    made = []
    for index, (tier, layout) in enumerate(zip(context.tiers, layouts, strict=True)):
        spots, near = list(layout.spots), context.tiers[max(index - 1, 0) : index + 2]
        if any(other.plan != tier.plan or other.pier != tier.pier for other in near):
            levels, table = (tier.z_bottom, tier.z_top), np.array([spot[:3] for spot in spots])
            for row in np.flatnonzero(obstacles.overlap(table[:, :2], table[:, 2], *levels) > 1):
                spot = spots[row]
                places = table[row, :2] + np.outer(NUDGES, spot.lap)
                if spot.zone == "boundary":  # No further than its own ties still hold it.
                    places = around(spot[:2], (0, 4, 8, 12), spot.lap)
                x, y = places[obstacles.overlap(places, spot.diameter, *levels).round(1).argmin()]
                spots[row] = spot._replace(x=float(x), y=float(y))
        made.append(replace(layout, spots=tuple(spots)))
    return made
