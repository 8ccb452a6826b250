"""Gives each vertical bar its place at every floor: beside its lap, running on, or starting.

A bar takes its usual place where that is free, and else the nearest that is.
"""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np

from detailer.mechanics.clashes import TOLERANCE
from detailer.mechanics.section import Array
from detailer.members.wall.chains import (
    LONGEST_OFFSET,
    STRAIGHT,
    Chain,
    inset,
    lapping_place,
    way_in,
)
from detailer.members.wall.floors import Floor, has_room
from detailer.members.wall.layout import Layout
from detailer.members.wall.obstacles import Obstacles
from detailer.members.wall.offsets import (
    NUDGES,
    ODD_CRANK,
    WIDEST_LAP,
    around,
    offsets_for,
    standard_crank,
)
from detailer.members.wall.placer import Placer
from detailer.members.wall.splicing import Splicing
from detailer.members.wall.starters import Starters
from detailer.model.geometry import Point2


def aim(
    splicing: Splicing, layouts: Sequence[Layout], chains: Sequence[Chain], obstacles: Obstacles
) -> None:
    """Fills in the chains, from the lowest floor up."""
    for index in range(len(splicing.context.tiers)):
        floor = Floor(splicing.context, splicing.grid, obstacles, index)
        aiming = _Aiming(splicing, chains, floor)
        aiming.settle()
        starting = [owner for owner, chain in enumerate(chains) if chain.first == index]
        Starters(splicing, layouts, chains, floor).settle(starting)
        aiming.run_on()


class _Aiming(Placer):
    def settle(self) -> None:
        """All take their usual places first, so that one which must move sees the others."""
        index, floor, splicing = self.index, self.floor, self.splicing
        own = {n: c for n, c in enumerate(self.chains) if c.first <= index <= c.last}
        ending = [n for n, chain in enumerate(self.chains) if chain.last == index - 1]
        for owner in ending:
            self.take(floor.below, owner, "end", self.chains[owner].below(index)[0])
        laps: dict[float, list[int]] = {}
        for owner, chain in own.items():
            spot, lapped = chain.spot(index), not splicing.runs_through(chain, index)
            chain.stands[index] = spot[:2], spot.diameter
            if index == chain.first:
                chain.starter = lapping_place(spot, spot) if lapped else spot[:2]
                (chain.beside if lapped else chain.arrives)[index] = chain.starter
            elif lapped:
                height = splicing.lap_height(index, spot)
                if height or splicing.may_stagger(chain, index):
                    self._arrive(owner)
                chain.beside[index] = self._usual_lap(chain)
                laps.setdefault(height, []).append(owner)
            else:
                self._arrive(owner)
                place, diameter = chain.below(index)
                chain.stands[index] = chain.arrives.get(index, place), diameter
            floor.above.put(owner, "own", *chain.stands[index], spot.zone == "boundary")
            if lapped:
                self.take(floor.above, owner, "lap", chain.beside[index])
        self._pass(
            [n for n, chain in own.items() if index in chain.arrives and index > chain.first]
        )
        for height, owners in laps.items() if has_room(self.context, self.grid) else ():
            self._lap(owners, self.z + height)

    def _arrive(self, owner: int) -> None:
        chain = self.chains[owner]
        spot, (place, diameter) = chain.spot(self.index), chain.below(self.index)
        onto = inset(diameter, spot, spot[:2])
        if (offset := math.dist(place, onto)) < TOLERANCE:
            return
        if offset > STRAIGHT or self.floor.standing(np.array([self.row(owner, place)])).any():
            chain.arrives[self.index] = onto

    def _lower(self, chain: Chain) -> Point2:
        """From where a bar is cranked into its lap."""
        return chain.arrives.get(self.index) or chain.below(self.index)[0]

    def _usual_lap(self, chain: Chain) -> Point2:
        spot, diameter = chain.spot(self.index), chain.below(self.index)[1]
        x, y = self._lower(chain)
        lower = chain.spot(self.index - 1)._replace(x=x, y=y, diameter=diameter)
        wanted, upper = (
            (round(u - x, 3), round(v - y, 3)) for u, v in (lapping_place(lower, spot), spot[:2])
        )
        apart = (diameter + spot.diameter) / 2
        dx, dy = lower.lap[0] * diameter, lower.lap[1] * diameter
        # A boundary bar that laps with a web bar is cranked like its neighbours below.
        if lower.zone == spot.zone or not apart <= math.dist((dx, dy), upper) <= apart + 8:
            dx, dy = standard_crank(wanted, upper, diameter, apart, spot.inward)
        return x + dx, y + dy

    def _pass(self, owners: Sequence[int]) -> None:
        """A crank lies under the floor, unless the hoops there are in its way."""
        index, chains = self.index, [self.chains[owner] for owner in owners]
        if not chains:
            return
        lower, onto = (
            np.array([self.row(n, place) for n, place in zip(owners, places, strict=True)])
            for places in ([c.below(index)[0] for c in chains], [c.arrives[index] for c in chains])
        )
        early, late = self.cranks(lower, onto)
        for row in np.flatnonzero(early).tolist():
            if late[row]:
                self._beside_hook(owners[row])
                onto[row, :2] = chains[row].arrives[index]
                (early[row],), (late[row],) = self.cranks(lower[row : row + 1], onto[row : row + 1])
            if late[row] < early[row]:
                self.crank_late(owners[row])

    def _beside_hook(self, owner: int) -> None:
        """A bar leaves a hoop's hooks only slantwise, and so arrives a little along the face."""
        index, chain = self.index, self.chains[owner]
        (x, y), (place, diameter) = chain.spot(index).inward, chain.below(index)
        shifts = np.array([shift for shift in NUDGES if abs(shift) <= min(diameter + 4, 24)])
        places = np.array(chain.arrives[index]) + np.outer(shifts, (y, -x))

        def faults(rows: Array) -> Array:
            lower = self.rows(owner, np.tile(place, (len(rows), 1)))
            return np.minimum(*self.cranks(lower, rows)) + self.floor.standing(rows)

        cost = np.where(np.hypot(*(places - place).T) < LONGEST_OFFSET, np.abs(shifts), np.inf)
        chain.arrives[index] = self.best(owner, places, cost, faults)[0]
        if index not in chain.beside:
            chain.stands[index] = chain.arrives[index], diameter
            self.take(self.floor.above, owner, "own", chain.arrives[index])

    def _lap(self, owners: Sequence[int], z: float) -> None:
        index, floor = self.index, self.floor
        lower = {owner: self._lower(self.chains[owner]) for owner in owners}

        def faults(rows: Array) -> Array:
            places = np.array([lower[int(owner)] for owner in rows[:, 3]])
            return floor.standing(rows) + floor.cranked(places, rows, z)

        rows = np.array([self.row(owner, self.chains[owner].beside[index]) for owner in lower])
        for owner in rows[faults(rows) > 0, 3].astype(int).tolist():
            chain, place = self.chains[owner], lower[owner]
            spot, diameter, usual = chain.spot(index), chain.below(index)[1], chain.beside[index]
            apart, offsets = (diameter + spot.diameter) / 2, offsets_for(diameter)
            touching = around(spot[:2], [apart], spot.lap)
            places = np.vstack([usual, place, touching, around(place, offsets, spot.lap)])
            offset, gap = np.hypot(*(places - place).T), np.hypot(*(places - spot[:2]).T)
            odd = np.abs(offset[:, None] - [0, *offsets]).min(axis=1) > 0.05
            cost = (
                gap + 0.3 * np.hypot(*(places - usual).T) + ODD_CRANK * (odd + 0.5 * (offset > 1))
            )
            cost[(gap < apart - 1.5) | (gap > WIDEST_LAP) | (offset > LONGEST_OFFSET)] = np.inf
            chain.beside[index] = self.best(owner, places, cost, faults)[0]
            self.take(floor.above, owner, "lap", chain.beside[index])

    def run_on(self) -> None:
        """A bar that stops runs on into the tier above, if a crank finds it room in that cage."""
        index, floor = self.index, self.floor
        for owner, chain in enumerate(self.chains):
            if chain.last != index - 1:
                continue
            place, diameter = chain.below(index)
            if (usual := way_in(self.context, self.grid, index, place, diameter)) is None:
                continue

            def faults(rows: Array, place: Point2 = place) -> Array:
                lower = np.tile(place, (len(rows), 1))
                return floor.standing(rows) + floor.cranked(lower, rows, self.z)

            stub, fault = place, faults(self.rows(owner, np.array([place])))[0]
            if fault:
                towards = (usual[0] - place[0], usual[1] - place[1])
                towards = towards if any(towards) else chain.spots[-1].inward
                places = np.vstack([usual, around(place, offsets_for(diameter), towards)])
                cost = np.hypot(*(places - place).T)
                cost[0] += 10
                stub, fault = self.best(owner, places, cost, faults)
            if not fault:
                chain.stub = stub
                self.take(floor.above, owner, "stub", stub)
