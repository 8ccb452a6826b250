"""Gives each vertical bar its place at every floor: beside its lap, running on, or starting.

A bar takes its usual place where that is free, and else the nearest that is. Cranks come in a few
standard offsets, so that bars which differ by a millimetre share a mark.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import lru_cache

import numpy as np
import shapely

from detailer.codes import anchorage
from detailer.mechanics.clashes import TOLERANCE
from detailer.mechanics.section import Array
from detailer.members.wall.chains import (
    LONGEST_OFFSET,
    Chain,
    inset,
    lapping_place,
    way_in,
)
from detailer.members.wall.context import Context
from detailer.members.wall.floors import Floor, Posts, has_room
from detailer.members.wall.layout import Layout
from detailer.members.wall.obstacles import Obstacles
from detailer.members.wall.shape import Tier
from detailer.members.wall.splicing import Splicing
from detailer.model.geometry import Point2

_STRAIGHT = 8.0  # a smaller offset than this is not worth a crank where bars run through
_TURNS = np.radians([0, *(sign * turn for turn in range(15, 180, 15) for sign in (1, -1)), 180])
_WIDEST_LAP = 60.0  # between the centres of bars that do not touch: a fifth of the shortest lap
_ODD_CRANK = 6.0  # a mark of its own, as mm from the usual place
_UNHELD = 10.0  # a bar that no tie holds, as mm of overlap
_NUDGES = sorted(range(-40, 41, 4), key=abs)


def nudged(context: Context, layouts: Sequence[Layout], obstacles: Obstacles) -> list[Layout]:
    """Bars step aside from hoops that reach in from the story above or below."""
    made = []
    for index, (tier, layout) in enumerate(zip(context.tiers, layouts, strict=True)):
        spots, near = list(layout.spots), context.tiers[max(index - 1, 0) : index + 2]
        if any(other.plan != tier.plan or other.pier != tier.pier for other in near):
            levels, table = (tier.z_bottom, tier.z_top), np.array([spot[:3] for spot in spots])
            for row in np.flatnonzero(obstacles.overlap(table[:, :2], table[:, 2], *levels) > 1):
                spot = spots[row]
                places = table[row, :2] + np.outer(_NUDGES, spot.lap)
                if spot.zone == "boundary":  # No further than its own ties still hold it.
                    places = _around(spot[:2], (0, 4, 8, 12), spot.lap)
                x, y = places[obstacles.overlap(places, spot.diameter, *levels).round(1).argmin()]
                spots[row] = spot._replace(x=float(x), y=float(y))
        made.append(replace(layout, spots=tuple(spots)))
    return made


def aim(
    splicing: Splicing, layouts: Sequence[Layout], chains: Sequence[Chain], obstacles: Obstacles
) -> None:
    """Fills in the chains, from the lowest floor up."""
    for index in range(len(splicing.context.tiers)):
        _Aiming(splicing, layouts, chains, obstacles, index).settle()


def _offsets(diameter: float) -> list[float]:
    return [diameter, *(offset for offset in range(10, 71, 10) if offset > diameter + 4)]


def _around(centre: Point2, radii: Sequence[float], towards: Point2) -> Array:
    angles = math.atan2(towards[1], towards[0]) + _TURNS
    ring = np.column_stack([np.cos(angles), np.sin(angles)]).round(9)
    return np.concatenate([centre + radius * ring for radius in radii])


@lru_cache(maxsize=4096)
def _standard(
    wanted: Point2, upper: Point2, diameter: float, apart: float, inward: Point2
) -> Point2:
    """The standard crank that comes nearest to `wanted`. All is measured from the lower bar."""
    if math.hypot(*wanted) < 1 or apart - 1.5 <= math.hypot(*upper) <= apart + 5:
        return 0.0, 0.0
    angles = math.atan2(wanted[1], wanted[0]) + _TURNS / 7.5
    ring = np.column_stack([np.cos(angles), np.sin(angles)]).round(9)
    places = np.concatenate([offset * ring for offset in _offsets(diameter)])
    free = (np.hypot(*(places - upper).T) >= apart - 0.5) & ((places - wanted) @ inward > -0.02)
    miss = np.where(free, np.hypot(*(places - wanted).T), np.inf).round(3)
    miss[len(ring) :] += _ODD_CRANK  # The bar's own diameter is by far the commonest offset.
    x, y = places[miss.argmin()].tolist() if miss.min() < 20 else wanted
    return x, y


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


class _Aiming:
    def __init__(
        self,
        splicing: Splicing,
        layouts: Sequence[Layout],
        chains: Sequence[Chain],
        obstacles: Obstacles,
        index: int,
    ) -> None:
        self.splicing, self.layouts, self.chains, self.index = splicing, layouts, chains, index
        self.context, self.grid = splicing.context, splicing.grid
        self.floor = Floor(self.context, self.grid, obstacles, index)
        self.z = self.floor.tier.z_bottom
        self._tiers_below: dict[int, Posts] = {}

    def _row(self, owner: int, place: Point2) -> tuple[float, ...]:
        chain = self.chains[owner]
        caged = self.index > chain.last or chain.spot(self.index).zone == "boundary"
        return self.floor.above.row(owner, place, chain.below(self.index)[1], caged)

    def _rows(self, owner: int, places: Array) -> Array:
        rows = np.tile(self._row(owner, (0.0, 0.0)), (len(places), 1))
        rows[:, :2] = places
        return rows

    def _take(self, posts: Posts, owner: int, part: str, place: Point2) -> None:
        row = self._row(owner, place)
        posts.put(owner, part, place, row[2], bool(row[6]))

    def settle(self) -> None:
        """All take their usual places first, so that one which must move sees the others."""
        index, floor, splicing = self.index, self.floor, self.splicing
        own = {n: c for n, c in enumerate(self.chains) if c.first <= index <= c.last}
        ending = [n for n, chain in enumerate(self.chains) if chain.last == index - 1]
        for owner in ending:
            self._take(floor.below, owner, "end", self.chains[owner].below(index)[0])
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
                self._take(floor.above, owner, "lap", chain.beside[index])
        self._pass(
            [n for n, chain in own.items() if index in chain.arrives and index > chain.first]
        )
        for height, owners in laps.items() if has_room(self.context, self.grid) else ():
            self._lap(owners, self.z + height)
        self._start([owner for owner, chain in own.items() if chain.first == index])
        self._run_on(ending)

    def _arrive(self, owner: int) -> None:
        chain = self.chains[owner]
        spot, (place, diameter) = chain.spot(self.index), chain.below(self.index)
        onto = inset(diameter, spot, spot[:2])
        if (offset := math.dist(place, onto)) < TOLERANCE:
            return
        if offset > _STRAIGHT or self.floor.standing(np.array([self._row(owner, place)])).any():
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
            dx, dy = _standard(wanted, upper, diameter, apart, spot.inward)
        return x + dx, y + dy

    def _pass(self, owners: Sequence[int]) -> None:
        """A crank lies under the floor, unless the hoops there are in its way."""
        index, chains = self.index, [self.chains[owner] for owner in owners]
        if not chains:
            return
        lower, onto = (
            np.array([self._row(n, place) for n, place in zip(owners, places, strict=True)])
            for places in ([c.below(index)[0] for c in chains], [c.arrives[index] for c in chains])
        )
        early, late = self._cranks(lower, onto)
        for row in np.flatnonzero(early).tolist():
            if late[row]:
                self._beside_hook(owners[row])
                onto[row, :2] = chains[row].arrives[index]
                (early[row],), (late[row],) = self._cranks(
                    lower[row : row + 1], onto[row : row + 1]
                )
            if late[row] < early[row]:
                self._crank_late(owners[row])

    def _beside_hook(self, owner: int) -> None:
        """A bar leaves a hoop's hooks only slantwise, and so arrives a little along the face."""
        index, chain = self.index, self.chains[owner]
        (x, y), (place, diameter) = chain.spot(index).inward, chain.below(index)
        shifts = np.array([shift for shift in _NUDGES if abs(shift) <= min(diameter + 4, 24)])
        places = np.array(chain.arrives[index]) + np.outer(shifts, (y, -x))

        def faults(rows: Array) -> Array:
            lower = self._rows(owner, np.tile(place, (len(rows), 1)))
            return np.minimum(*self._cranks(lower, rows)) + self.floor.standing(rows)

        cost = np.where(np.hypot(*(places - place).T) < LONGEST_OFFSET, np.abs(shifts), np.inf)
        chain.arrives[index] = self._best(owner, places, cost, faults)[0]
        if index not in chain.beside:
            chain.stands[index] = chain.arrives[index], diameter
            self._take(self.floor.above, owner, "own", chain.arrives[index])

    def _cranks(self, lower: Array, onto: Array) -> tuple[Array, Array]:
        """The faults of cranks that lie under the floor, and of those that lie over it."""
        early = self.floor.cranked(lower[:, :2], onto, self.z)
        if not early.any():
            return early, early
        late = self.floor.cranked(lower[:, :2], onto, self.z, late=True)
        return early, late + self.floor.above.crowding(lower)

    def _crank_late(self, owner: int) -> None:
        chain, index = self.chains[owner], self.index
        place = chain.below(index)[0]
        # It must end below the crank of the lap that follows.
        needed = anchorage.CRANK_SLOPE * math.dist(place, chain.arrives[index]) + 400
        if index not in chain.beside or needed <= self.splicing.lap_height(
            index, chain.spot(index)
        ):
            chain.late.add(index)
            self._take(self.floor.above, owner, "late", place)

    def _lap(self, owners: Sequence[int], z: float) -> None:
        index, floor = self.index, self.floor
        lower = {owner: self._lower(self.chains[owner]) for owner in owners}

        def faults(rows: Array) -> Array:
            places = np.array([lower[int(owner)] for owner in rows[:, 3]])
            return floor.standing(rows) + floor.cranked(places, rows, z)

        rows = np.array([self._row(owner, self.chains[owner].beside[index]) for owner in lower])
        for owner in rows[faults(rows) > 0, 3].astype(int).tolist():
            chain, place = self.chains[owner], lower[owner]
            spot, diameter, usual = chain.spot(index), chain.below(index)[1], chain.beside[index]
            apart, offsets = (diameter + spot.diameter) / 2, _offsets(diameter)
            touching = _around(spot[:2], [apart], spot.lap)
            places = np.vstack([usual, place, touching, _around(place, offsets, spot.lap)])
            offset, gap = np.hypot(*(places - place).T), np.hypot(*(places - spot[:2]).T)
            odd = np.abs(offset[:, None] - [0, *offsets]).min(axis=1) > 0.05
            cost = (
                gap + 0.3 * np.hypot(*(places - usual).T) + _ODD_CRANK * (odd + 0.5 * (offset > 1))
            )
            cost[(gap < apart - 1.5) | (gap > _WIDEST_LAP) | (offset > LONGEST_OFFSET)] = np.inf
            chain.beside[index] = self._best(owner, places, cost, faults)[0]
            self._take(floor.above, owner, "lap", chain.beside[index])

    def _best(
        self, owner: int, places: Array, cost: Array, faults: Callable[[Array], Array]
    ) -> tuple[Point2, float]:
        """The cheapest place that is free, or else the least faulty; and its fault."""
        order = np.argsort(cost.round(3), kind="stable")[: max(np.isfinite(cost).sum(), 1)]
        best, least = order[0], np.inf
        order = order if has_room(self.context, self.grid) else order[:16]
        for some in (order[:16], order[16:80], order[80:]):
            if len(some) and least > 0:
                found = faults(self._rows(owner, places[some])).round(1)
                if found.min() < least:
                    best, least = some[found.argmin()], float(found.min())
        x, y = places[best].tolist()
        return (x, y), least

    def _run_on(self, owners: Sequence[int]) -> None:
        """A bar that stops runs on into the tier above, if a crank finds it room in that cage."""
        index, floor = self.index, self.floor
        for owner in owners:
            chain = self.chains[owner]
            place, diameter = chain.below(index)
            if (usual := way_in(self.context, self.grid, index, place, diameter)) is None:
                continue

            def faults(rows: Array, place: Point2 = place) -> Array:
                lower = np.tile(place, (len(rows), 1))
                return floor.standing(rows) + floor.cranked(lower, rows, self.z)

            stub, fault = place, faults(self._rows(owner, np.array([place])))[0]
            if fault:
                towards = (usual[0] - place[0], usual[1] - place[1])
                towards = towards if any(towards) else chain.spots[-1].inward
                places = np.vstack([usual, _around(place, _offsets(diameter), towards)])
                cost = np.hypot(*(places - place).T)
                cost[0] += 10
                stub, fault = self._best(owner, places, cost, faults)
            if not fault:
                chain.stub = stub
                self._take(floor.above, owner, "stub", stub)

    def _start(self, owners: Sequence[int]) -> None:
        """A new bar's dowel, or its own foot, stands clear of the bars in the wall below."""
        index, floor = self.index, self.floor
        if not index:
            owners = [owner for owner in owners if 0 in self.chains[owner].beside]
            rows = np.array([self._row(o, self.chains[o].starter) for o in owners]).reshape(-1, 7)
            owners = rows[floor.standing(rows) > 0, 3].astype(int).tolist()
        for owner in owners:
            chain = self.chains[owner]
            spot, dowel = chain.spots[0], index in chain.beside

            def faults(rows: Array, chain: Chain = chain) -> Array:
                found = self._hanging(chain, rows)
                if index in chain.beside:
                    return found + floor.standing(rows)
                return found + np.minimum(*self._into_place(chain, rows))

            radii = [r for r in _offsets(spot.diameter) if r <= _WIDEST_LAP or not dowel]
            places = np.vstack([chain.starter, _around(spot[:2], radii, spot.lap)])
            cost = np.hypot(*(places - spot[:2]).T)
            chain.starter = self._best(owner, places, cost, faults)[0]
            if dowel:
                chain.beside[index] = chain.starter
                self._take(floor.above, owner, "lap", chain.starter)
            else:
                early, late = self._into_place(chain, self._rows(owner, np.array([chain.starter])))
                if late[0] < early[0]:
                    self._crank_late(owner)
            self._take(floor.below, owner, "start", chain.starter)
            for tier in range(max(chain.anchored - 1, 0), index):
                self._take(self._posts(tier), owner, "start", chain.starter)

    def _into_place(self, chain: Chain, rows: Array) -> tuple[Array, Array]:
        onto = rows.copy()
        onto[:, :2] = chain.spots[0][:2]
        return self._cranks(rows, onto)

    def _hanging(self, chain: Chain, rows: Array) -> Array:
        found = np.zeros(len(rows))
        for index in range(max(chain.anchored - 1, 0), self.index):
            tier = self.context.tiers[index]
            # Under an overhang it hangs in a floor or a beam, which is second best.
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
