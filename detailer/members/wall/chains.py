"""Links the bars of each tier to those above, into chains that run up the wall."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, field

import numpy as np
import shapely

from detailer.codes import anchorage
from detailer.members.bond import Bond
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Layout, Spot
from detailer.members.wall.yielding import overlaps
from detailer.model.geometry import Point2

LONGEST_OFFSET = anchorage.LARGEST_CRANK - 0.5
STRAIGHT = 8.0
"""A smaller offset than this is not worth a crank where bars run through."""
_ENDS = 3000.0  # of a stock bar, for its anchorage and its first splice


@dataclass(eq=False)
class Chain:
    first: int
    spots: list[Spot]
    """One for each tier from `first` upwards."""
    anchored: int = 0
    """The tier under whose foot the lowest bar is anchored: `first`, or one below it."""
    starter: Point2 = (0.0, 0.0)
    """Where the lowest bar stands below its floor."""
    stands: dict[int, tuple[Point2, float]] = field(default_factory=dict)
    """By tier, the place and the diameter of the bar that passes its middle."""
    beside: dict[int, Point2] = field(default_factory=dict)
    """By tier, where the lower bar of a lap stands."""
    arrives: dict[int, Point2] = field(default_factory=dict)
    """By tier, the place onto which a bar is cranked as it passes the floor without a lap."""
    late: set[int] = field(default_factory=set)
    """The tiers in which that crank lies above the floor, and not below it."""
    stub: Point2 | None = None
    """Where the top bar stands as it runs on past its last floor; None if it must be anchored."""

    @property
    def last(self) -> int:
        return self.first + len(self.spots) - 1

    def spot(self, tier: int) -> Spot:
        return self.spots[tier - self.first]

    def below(self, tier: int) -> tuple[Point2, float]:
        """The place and the diameter of the bar that comes up to a tier's foot."""
        return self.stands.get(tier - 1) or (self.starter, self.spots[0].diameter)


def lapping_place(lower: Spot, upper: Spot) -> Point2:
    """Where a lower bar stands to touch the one that it laps with."""
    apart = (lower.diameter + upper.diameter) / 2
    if lower.zone == upper.zone == "web" and abs(math.dist(lower[:2], upper[:2]) - apart) < 1.5:
        return lower.x, lower.y
    if upper.zone == "web" and _along(lower.lap, lower.inward) > 0.5:
        # A boundary bar keeps to the side on which its own ties leave it room.
        return upper.x + lower.lap[0] * apart, upper.y + lower.lap[1] * apart
    place = upper.x + upper.lap[0] * apart, upper.y + upper.lap[1] * apart
    beside = abs(_along(upper.lap, upper.inward)) < 0.1
    return inset(lower.diameter, upper, place) if beside else place


def _along(a: Point2, b: Point2) -> float:
    return a[0] * b[0] + a[1] * b[1]


def inset(diameter: float, upper: Spot, place: Point2) -> Point2:
    """A larger bar on a smaller one's line moves in, to stay inside the horizontal bars."""
    shift = max(diameter - upper.diameter, 0) / 2
    return place[0] + shift * upper.inward[0], place[1] + shift * upper.inward[1]


def least_gaps(points: Sequence[Point2], owners: Sequence[int]) -> list[float]:
    """For each point, the distance to the nearest one with another owner."""
    xy, owner = np.array(points).reshape(-1, 2), np.array(owners)
    squares = (xy[:, :1] - xy[:, 0]) ** 2 + (xy[:, 1:] - xy[:, 1]) ** 2
    squares[owner[:, None] == owner] = np.inf
    return np.sqrt(squares.min(axis=1, initial=1e12)).tolist()


def link(context: Context, grid: Grid, layouts: Sequence[Layout]) -> list[Chain]:
    chains = [Chain(0, [spot]) for spot in layouts[0].spots]
    live = list(chains)
    for index, layout in enumerate(layouts[1:], start=1):
        lower = np.array([chain.spots[-1][:2] for chain in live])
        upper = np.array([spot[:2] for spot in layout.spots])
        distance = np.hypot(lower[:, :1] - upper[:, 0], lower[:, 1:] - upper[:, 1])
        if context.tiers[index].strips != context.tiers[index - 1].strips:
            # An end bar goes on as the end bar, although the next one may be nearer.
            ends = ([_at_end(c.spots[-1]) for c in live], [*map(_at_end, layout.spots)])
            distance *= np.where(np.outer(*ends) & (distance < LONGEST_OFFSET), 0.4, 1)
        nearest_lower, nearest_upper = distance.argmin(axis=0), distance.argmin(axis=1)
        carried = []
        for column, spot in enumerate(layout.spots):
            chain = live[nearest_lower[column]]
            mutual = nearest_upper[nearest_lower[column]] == column
            own = _as_large(chain.spots[-1], spot)
            if mutual and _can_continue(context, grid, index, own, spot):
                chain.spots[-1:] = _in_line(context, grid, index, own, spot), spot
            else:
                chains.append(chain := Chain(index, [spot]))
            carried.append(chain)
        live = carried
    for chain in chains:
        chain.anchored = (
            _anchored(context, grid, layouts, chain) if grid.passes_down else chain.first
        )
    return chains


def _at_end(spot: Spot) -> bool:
    return spot.zone == "boundary" and spot.row == 0


def _as_large(lower: Spot, upper: Spot) -> Spot:
    """The web bar under a new boundary bar takes its size, so that it starts a story sooner."""
    extra = (upper.diameter - lower.diameter) / 2
    if extra <= 0 or (lower.zone, upper.zone) != ("web", "boundary"):
        return lower
    dx, dy = (extra * (a - b) for a, b in zip(lower.inward, lower.lap, strict=True))
    return lower._replace(x=lower.x + dx, y=lower.y + dy, diameter=upper.diameter)


def _in_line(context: Context, grid: Grid, tier: int, lower: Spot, upper: Spot) -> Spot:
    """A bar that runs through a change of plan is set under its place, if that saves a crank."""
    below, above = context.tiers[tier - 1 : tier + 1]
    if below.strips == above.strips or math.dist(lower[:2], upper[:2]) > STRAIGHT:
        return lower
    fits = shapely.contains_xy(below.inside(grid.line + lower.diameter / 2 - 0.04), *upper[:2])
    through = lap_is_barred(context, grid, above.z_bottom, upper)
    return lower._replace(x=upper.x, y=upper.y) if fits and through else lower


def _anchored(context: Context, grid: Grid, layouts: Sequence[Layout], chain: Chain) -> int:
    """A new bar takes up its force as in a lap, so it goes on down through an exclusion zone."""
    spot, tiers = chain.spots[0], context.tiers
    for index in range(chain.first, 0, -1):
        below = tiers[index - 1]
        in_wall = shapely.contains_xy(below.inside(context.office.cover), spot.x, spot.y)
        if not (in_wall and _excluded(context, grid, layouts, spot, index)):
            return index
        if tiers[chain.first].z_bottom - below.z_bottom > context.office.stock_length - _ENDS:
            return chain.first
    return 0


def _excluded(
    context: Context, grid: Grid, layouts: Sequence[Layout], spot: Spot, index: int
) -> bool:
    """Whether a bar that starts under a tier's foot would do so among bars that may not lap."""
    z = context.tiers[index].z_bottom
    bond = closest_bond(context, grid, z, spot.diameter)
    tip = z - bond.lap() - bond.straight() * lap_is_barred(context, grid, z, spot)
    tip = max(tip, context.tiers[index - 1].z_bottom + 100)
    zones = zip(context.stack.criticals, context.yielding.exclusions, strict=True)
    return any(
        box.stations[0] - 75 < x < box.stations[-1] + 75 and abs(y) < strip.thickness / 2
        for critical, (foot, top) in zones
        if overlaps((tip, tip + bond.lap()), (foot - bond.straight(), top))
        for box in layouts[critical].boxes
        for strip in [context.tiers[critical].strips[box.strip]]
        for x, y in [strip.frame.to_local(spot.x, spot.y)]
    )


def closest_bond(context: Context, grid: Grid, z: float, diameter: float) -> Bond:
    """Of a boundary bar at the closest spacing, before the true one is known."""
    return context.bond(z, diameter, context.basis.steel.fy, grid.line, 0.6 * grid.pitch - diameter)


def lap_is_barred(context: Context, grid: Grid, z: float, spot: Spot) -> bool:
    """Whether a lap from level `z` could reach an exclusion zone."""
    if spot.zone != "boundary":
        return False
    bond = closest_bond(context, grid, z, spot.diameter)
    return context.yielding.excludes(z, z + bond.lap(), anchorage.YIELDING * bond.straight())


def _can_continue(context: Context, grid: Grid, tier: int, lower: Spot, upper: Spot) -> bool:
    if any(lower.inward) != any(upper.inward):
        return False  # A bar in the middle of an end does not move out to a face.
    if lap_is_barred(context, grid, context.tiers[tier].z_bottom, upper):
        return lower.diameter >= upper.diameter and math.dist(lower[:2], upper[:2]) < LONGEST_OFFSET
    return math.dist(lower[:2], lapping_place(lower, upper)) < LONGEST_OFFSET


def way_in(context: Context, grid: Grid, tier: int, place: Point2, bar: float) -> Point2 | None:
    """The nearest place in a tier's cage, if a crank reaches it."""
    cage = context.tiers[tier].inside(grid.line + bar / 2 - 0.01)
    if cage.is_empty:
        return None
    if shapely.contains_xy(cage, *place):
        return place
    x, y = shapely.get_coordinates(shapely.shortest_line(cage, shapely.Point(place)))[0].tolist()
    return (x, y) if math.dist((x, y), place) < LONGEST_OFFSET else None


def placeable(spacing: float, diameter: float) -> float:
    """Closer bars fail the clear spacing. Laps are not made absurdly long on their account."""
    return max(spacing, 1.5 * diameter)


class Spacings:
    """The closest spacing of each kind of bar at the foot of each tier, laps and stubs included."""

    def __init__(self, context: Context, grid: Grid, chains: Sequence[Chain]) -> None:
        self._context, self._grid = context, grid
        self._least: dict[tuple[int, str], float] = {}
        for tier in range(len(context.tiers)):
            entries: list[tuple[Point2, int, str]] = []
            for owner, chain in enumerate(chains):
                if chain.first <= tier <= chain.last:
                    spot = chain.spot(tier)
                    places = {chain.stands[tier][0], chain.beside.get(tier, spot[:2])}
                    if tier in chain.late:
                        places.add(chain.below(tier)[0])
                    entries += [(place, owner, spot.zone) for place in places]
                elif chain.last == tier - 1 and chain.stub:
                    entries.append((chain.stub, owner, "stub"))
                elif chain.anchored - 1 <= tier < chain.first:
                    entries.append((chain.starter, owner, "starter"))
            points, owners, kinds = zip(*entries, strict=True)
            for kind, gap in zip(kinds, least_gaps(points, owners), strict=True):
                self._least[tier, kind] = min(gap, self._least.get((tier, kind), gap))

    def cover(self, tier: int, diameter: float) -> float:
        thinnest = min(strip.thickness for strip in self._context.tiers[tier].strips)
        return min(self._grid.line + diameter / 2, thinnest / 2)

    def least(self, tier: int, kind: str) -> float:
        return self._least[tier, kind]

    def foot(self, tier: int) -> float:
        """Of all the bars that pass a tier's foot."""
        return min(self._least.get((tier, kind), math.inf) for kind in ("boundary", "web", "stub"))

    def bond(self, tier: int, z: float, kind: str, diameter: float) -> Bond:
        fy = self._context.basis.steel.fy
        cover = self.cover(tier, diameter)
        return self._context.bond(
            z, diameter, fy, cover, placeable(self.least(tier, kind), diameter)
        )
