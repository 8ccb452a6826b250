"""Tries places for the bars of chains at one floor, and takes the best."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence

import numpy as np

from detailer.codes import anchorage
from detailer.mechanics.section import Array
from detailer.members.wall.chains import (
    Chain,
)
from detailer.members.wall.floors import Floor, Posts, has_room
from detailer.members.wall.splicing import Splicing
from detailer.model.geometry import Point2


class Placer:
    """A bar's owner is the index of its chain."""

    def __init__(self, splicing: Splicing, chains: Sequence[Chain], floor: Floor) -> None:
        self.splicing, self.chains, self.floor = splicing, chains, floor
        self.context, self.grid = splicing.context, splicing.grid
        self.index, self.z = floor.index, floor.tier.z_bottom

    def row(self, owner: int, place: Point2) -> tuple[float, ...]:
        chain = self.chains[owner]
        caged = self.index > chain.last or chain.spot(self.index).zone == "boundary"
        return self.floor.above.row(owner, place, chain.below(self.index)[1], caged)

    def rows(self, owner: int, places: Array) -> Array:
        rows = np.tile(self.row(owner, (0.0, 0.0)), (len(places), 1))
        rows[:, :2] = places
        return rows

    def take(self, posts: Posts, owner: int, part: str, place: Point2) -> None:
        row = self.row(owner, place)
        posts.put(owner, part, place, row[2], bool(row[6]))

    def cranks(self, lower: Array, onto: Array) -> tuple[Array, Array]:
        """The faults of cranks that lie under the floor, and of those that lie over it."""
        early = self.floor.cranked(lower[:, :2], onto, self.z)
        if not early.any():
            return early, early
        late = self.floor.cranked(lower[:, :2], onto, self.z, late=True)
        return early, late + self.floor.above.crowding(lower)

    def crank_late(self, owner: int) -> None:
        chain, index = self.chains[owner], self.index
        place = chain.below(index)[0]
        # It must end below the crank of the lap that follows.
        needed = anchorage.CRANK_SLOPE * math.dist(place, chain.arrives[index]) + 250
        height = self.splicing.lap_height(index, chain.spot(index))
        if index not in chain.beside or needed <= height:
            chain.late.add(index)
            self.take(self.floor.above, owner, "late", place)

    def best(
        self, owner: int, places: Array, cost: Array, faults: Callable[[Array], Array]
    ) -> tuple[Point2, float]:
        """The cheapest place that is free, or else the least faulty; and its fault."""
        order = np.argsort(cost.round(3), kind="stable")[: max(np.isfinite(cost).sum(), 1)]
        best, least = order[0], np.inf
        order = order if has_room(self.context, self.grid) else order[:16]
        for some in (order[:16], order[16:80], order[80:]):
            if len(some) and least > 0:
                found = faults(self.rows(owner, places[some])).round(1)
                if found.min() < least:
                    best, least = some[found.argmin()], float(found.min())
        x, y = places[best].tolist()
        return (x, y), least
