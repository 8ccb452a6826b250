"""Finds the place in the wall below for each bar that starts at a floor."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.mechanics.section import Array
from detailer.members.wall.chains import (
    Chain,
)
from detailer.members.wall.floors import Floor, Posts
from detailer.members.wall.layout import Layout
from detailer.members.wall.offsets import (
    WIDEST_LAP,
    around,
    offsets_for,
)
from detailer.members.wall.placer import Placer
from detailer.members.wall.shape import Tier
from detailer.members.wall.splicing import Splicing

_UNHELD = 10.0  # a bar that no tie holds, as mm of overlap


class Starters(Placer):
    def __init__(
        self, splicing: Splicing, layouts: Sequence[Layout], chains: Sequence[Chain], floor: Floor
    ) -> None:
        super().__init__(splicing, chains, floor)
        self.layouts = layouts
        self._tiers_below: dict[int, Posts] = {}

    def settle(self, owners: Sequence[int]) -> None:
        """A new bar's dowel, or its own foot, stands clear of the bars in the wall below."""
        index, floor = self.index, self.floor
        if not index:
            owners = [owner for owner in owners if 0 in self.chains[owner].beside]
            rows = np.array([self.row(o, self.chains[o].starter) for o in owners]).reshape(-1, 7)
            owners = rows[floor.standing(rows) > 0, 3].astype(int).tolist()
        for owner in owners:
            chain = self.chains[owner]
            spot, dowel = chain.spots[0], index in chain.beside

            def faults(rows: Array, chain: Chain = chain) -> Array:
                found = self._hanging(chain, rows)
                if index in chain.beside:
                    return found + floor.standing(rows)
                return found + np.minimum(*self._into_place(chain, rows))

            radii = [r for r in offsets_for(spot.diameter) if r <= WIDEST_LAP or not dowel]
            places = np.vstack([chain.starter, around(spot[:2], radii, spot.lap)])
            cost = np.hypot(*(places - spot[:2]).T)
            chain.starter = self.best(owner, places, cost, faults)[0]
            if dowel:
                chain.beside[index] = chain.starter
                self.take(floor.above, owner, "lap", chain.starter)
            else:
                early, late = self._into_place(chain, self.rows(owner, np.array([chain.starter])))
                if late[0] < early[0]:
                    self.crank_late(owner)
            self.take(floor.below, owner, "start", chain.starter)
            for tier in range(max(chain.anchored - 1, 0), index):
                self.take(self._posts(tier), owner, "start", chain.starter)

    def _into_place(self, chain: Chain, rows: Array) -> tuple[Array, Array]:
        onto = rows.copy()
        onto[:, :2] = chain.spots[0][:2]
        return self.cranks(rows, onto)

    def _hanging(self, chain: Chain, rows: Array) -> Array:
        found = np.zeros(len(rows))
        for index in range(max(chain.anchored - 1, 0), self.index):
            tier = self.context.tiers[index]
            # Well out under an overhang, it hangs in a floor or a beam and not in this cage.
            beyond = ~shapely.contains_xy(tier.inside(-30), *rows[:, :2].T)
            found += np.where(beyond, 0, self.floor.outside(rows, index))
            levels = (tier.z_bottom + 100, tier.z_top)
            found += self.floor.obstacles.overlap(rows[:, :2], rows[:, 2], *levels)
            found += self._posts(index).crowding(rows)
            if index >= chain.anchored:
                found += _UNHELD * _on_rim(tier, self.layouts[index], rows)
        return found

    def _posts(self, index: int) -> Posts:
        """All that stands in a tier below, at any height."""
        if index not in self._tiers_below:
            posts = self._tiers_below[index] = Posts(self.grid.aggregate)
            for owner, chain in enumerate(self.chains):
                caged = chain.spot(min(max(index, chain.first), chain.last)).zone == "boundary"
                places = [chain.stands[index][0]] if index in chain.stands else []
                places += [chain.beside[index]] if index in chain.beside else []
                places += [chain.stub] if chain.stub and chain.last == index - 1 else []
                places += [chain.starter] * (chain.anchored - 1 <= index < chain.first < self.index)
                diameter = max(chain.below(index)[1], chain.stands.get(index, ((), 0))[1])
                for part, place in enumerate(places):
                    posts.put(owner, str(part), place, diameter, caged)
                if (
                    index in chain.stands
                    and index + 1 in chain.stands
                    and index + 1 not in chain.late
                ):
                    onto = chain.beside.get(index + 1, chain.stands[index + 1][0])
                    posts.put(owner, "crank", onto, chain.stands[index][1], False)
        return self._tiers_below[index]


def _on_rim(tier: Tier, layout: Layout, rows: Array) -> Array:
    """Whether each bar would stand among the outer bars of a zone, which ties must hold."""
    found = np.zeros(len(rows))
    for box in layout.boxes:
        x, y = tier.strips[box.strip].local(rows[:, :2]).T
        depth = np.min(
            [x - box.stations[0], box.stations[-1] - x, box.lines[-1] - np.abs(y)], axis=0
        )
        found += (depth > -60) & (depth < max(box.bar, rows[0, 2]) + 22)
    return found
