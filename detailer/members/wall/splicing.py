"""Where each chain of vertical bars is lapped or coupled, and where it runs through."""

from __future__ import annotations

from dataclasses import dataclass

from detailer.codes import anchorage
from detailer.members.bond import splice_length
from detailer.members.shapes import hook_leg, round_down, round_up
from detailer.members.wall.chains import Chain, Spacings, lap_is_barred
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Spot
from detailer.model.fixes import NOTHING_FIXED, Fix

_COUPLER_HEIGHT = 500.0  # above a floor, within a fixer's reach
_SHORTEST = 2500.0  # a bar that follows a coupler is long enough to be developed alone


@dataclass(frozen=True)
class Splice:
    z: float
    lap: float
    """Zero for a coupler."""


class Splicing:
    """What is allowed and asked for, which is known before any bar has its place."""

    def __init__(self, context: Context, grid: Grid, too_short: frozenset[int]) -> None:
        self.context, self.grid = context, grid
        self._too_short = {context.tiers[index] for index in too_short}
        self._through: dict[object, bool] = {}

    def fixed(self, spot: Spot, z: float) -> Fix:
        """What is fixed for a boundary bar's splice in the story that starts at or below `z`."""
        tier = self.context.stack.tier_at(z)
        return tier.fixed(spot.place) if spot.zone == "boundary" else NOTHING_FIXED

    def lap_height(self, index: int, spot: Spot) -> float:
        """A column's bars lap in the middle half of its clear height (18.7.4.4)."""
        tier = self.context.tiers[index]
        if (
            tier.story.fixes
            and (given := self.fixed(spot, tier.z_bottom).splice_height) is not None
        ):
            return given
        return round_up(tier.free_height / 4, 10) if tier.column_like else 0.0

    def may_stagger(self, chain: Chain, index: int) -> bool:
        spot, tier = chain.spot(index), self.context.tiers[index]
        if not (self.context.office.stagger_laps and spot.zone == "boundary" and spot.row % 2):
            return False
        free = self.fixed(spot, tier.z_bottom).splice_height is None
        return free and index > chain.first and not tier.column_like

    def may_couple(self, spot: Spot, z: float) -> bool:
        context = self.context
        allowed = context.basis.steel.fy <= anchorage.LARGEST_COUPLED_FY
        allowed = allowed or not context.yielding.at_level(z)
        return allowed and spot.zone == "boundary" and context.office.couplers != "never"

    def must_couple(self, spot: Spot, z: float) -> bool:
        if asked := self.fixed(spot, z).splice:
            return asked == "coupler"
        no_lap = spot.diameter > self.context.edition.largest_lapped_bar
        no_lap |= self.context.stack.tier_at(z) in self._too_short
        return (self.context.office.couplers == "always" or no_lap) and self.may_couple(spot, z)

    def runs_through(self, chain: Chain, tier: int) -> bool:
        """Whether the chain has no lap that starts at the foot of a tier."""
        spot, lower = chain.spot(tier), chain.spot(max(tier - 1, chain.first))
        key = (tier, spot.zone, spot.diameter, spot.place, lower.zone, lower.diameter, lower.place)
        if key not in self._through:
            self._through[key] = self._no_lap(tier, spot, lower)
        return self._through[key]

    def _no_lap(self, tier: int, spot: Spot, lower: Spot) -> bool:
        z = self.context.tiers[tier].z_bottom
        fixed = self.fixed(spot, z)
        if fixed.splice or fixed.splice_height is not None:
            return fixed.splice in ("none", "coupler")
        levels = {z, z + self.lap_height(tier, spot)}
        barred = any(lap_is_barred(self.context, self.grid, level, spot) for level in levels)
        return barred or self.must_couple(lower, z)


class Splices:
    """The laps and couplers of chains whose bars have their places."""

    def __init__(self, splicing: Splicing, spacings: Spacings) -> None:
        self.splicing, self.spacings = splicing, spacings
        self.context, self.office = splicing.context, splicing.context.office
        self.too_short: set[int] = set()
        """The column-like tiers whose middle half was found too short for a lap."""
        self._laps: dict[object, float] = {}

    def of(self, chain: Chain, start: float, top: float) -> list[Splice]:
        """Between two levels, with one more wherever a bar would be longer than the stock."""
        done = []
        for splice in [*self._at_floors(chain), Splice(top, hook_leg(chain.spots[0].diameter))]:
            while splice.z + splice.lap - start > self.office.stock_length - 30:
                done.append(self._extra(chain, start, splice.z))
                start = done[-1].z
            done.append(splice)
            start = splice.z
        return done[:-1]

    def tier(self, chain: Chain, z: float) -> int:
        tiers = self.context.tiers
        return next((i for i in range(chain.first, chain.last) if z < tiers[i].z_top), chain.last)

    def _barred(self, z: float, spot: Spot) -> bool:
        return lap_is_barred(self.context, self.splicing.grid, z, spot)

    def _lap(self, tier: int, z: float, lower: float, upper: Spot) -> float:
        key = (tier, z, upper.zone, upper.place, lower, upper.diameter)
        if key not in self._laps:
            fixed = self.context.tiers[tier].fixed(upper.place)
            a, b = (self.spacings.bond(tier, z, upper.zone, d) for d in (lower, upper.diameter))
            asked = fixed.boundary_lap if upper.zone == "boundary" else fixed.web_lap
            self._laps[key] = asked or round_up(splice_length(a, b), self.office.length_step)
        return self._laps[key]

    def _at_floors(self, chain: Chain) -> list[Splice]:
        splices, splicing = [], self.splicing
        for index in range(chain.first, chain.last + 1):
            tier, upper = self.context.tiers[index], chain.spot(index)
            z, lower = tier.z_bottom, chain.below(index)[1]
            if index in chain.beside:
                z += splicing.lap_height(index, upper)
                lap = self._lap(index, z, lower, upper)
                if splicing.may_stagger(chain, index) and 2 * lap + 600 <= tier.height:
                    later = z + lap + self.office.length_step
                    z = z if self._barred(later, upper) else later
                splices.append(Splice(z, max(lap, self._lap(index, z, lower, upper))))
                if tier.column_like and z + lap > tier.z_bottom + 0.75 * tier.free_height:
                    self.too_short.add(index)
            elif splicing.must_couple(chain.spot(max(index - 1, chain.first)), z):
                fixed = splicing.fixed(upper, z)
                usual = min(_COUPLER_HEIGHT, tier.height / 2)
                if index > chain.first or fixed.splice:
                    height = usual if fixed.splice_height is None else fixed.splice_height
                    splices.append(Splice(z + height, 0))
        return splices

    def _extra(self, chain: Chain, start: float, before: float) -> Splice:
        context = self.context
        highest = round_down(start + self.office.stock_length - 30, 50)
        lowest = max(start, context.tiers[chain.first].z_bottom) + 1000
        lower, fallback = chain.spot(self.tier(chain, start)).diameter, None
        for z in map(float, range(int(min(highest, before - 1000)), int(lowest), -50)):
            index = self.tier(chain, z)
            tier, spot = context.tiers[index], chain.spot(index)
            low, high = tier.z_bottom + 500, tier.z_top - 500
            if tier.column_like:
                low, high = (tier.z_bottom + share * tier.free_height for share in (0.25, 0.75))
            lap = self._lap(index, z, lower, spot)
            if low <= z and z + lap <= min(highest, before - 500, high):
                if not self._barred(z, spot):
                    return Splice(z, lap)
                fallback = fallback or Splice(z, lap)
        index = self.tier(chain, min(highest, before) - _COUPLER_HEIGHT - 1)
        z = context.tiers[index].z_bottom + _COUPLER_HEIGHT
        z = z if z > lowest else min(highest, max(before - _SHORTEST, lowest))
        if self.splicing.may_couple(chain.spot(index), z) or fallback is None:
            return Splice(z, 0)
        # Nothing is allowed here. The bar must still be made, and the checks name the lap.
        return fallback
