"""Measures the vertical bars as placed: which lap, which are anchored, and where each counts."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np
import shapely
from numpy.typing import NDArray

from detailer.codes import anchorage
from detailer.mechanics.section import Array
from detailer.members.bond import Bond, splice_length
from detailer.members.hooks import true_end
from detailer.members.wall.context import Context
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import Cut
from detailer.model.bars import UPRIGHT, Bar, End

Index = NDArray[np.intp]
_HAIR = 0.5  # mm


class Splice(NamedTuple):
    lower: int
    upper: int
    z_bottom: float
    z_top: float
    bonds: tuple[Bond, Bond]

    @property
    def coupled(self) -> bool:
        return self.z_top - self.z_bottom < 1


class Anchor(NamedTuple):
    """The end of a strand, and the floor from which it is anchored."""

    piece: int
    floor: float
    end: End
    length: float
    bond: Bond
    support: bool = False
    starts_in_wall: bool = False

    @property
    def needed(self) -> float:
        if self.end in ("hook", "head"):
            return self.bond.hooked(head=self.end == "head")
        # A bar that starts in the wall takes its force from those beside it, as in a lap.
        return self.bond.lap() if self.starts_in_wall else self.bond.straight()


class Strands:
    """Single vertical bars (pieces), joined by laps and couplers into strands."""

    def __init__(self, context: Context, bars: Sequence[Bar]) -> None:
        self.context = context
        self.records = [bar for bar in bars if bar.role in UPRIGHT]
        self.record = np.repeat(np.arange(len(self.records)), [b.count for b in self.records])
        ends = [(true_end(bar, False), true_end(bar, True)) for bar in self.records]
        self.ends: list[tuple[End, End]] = [ends[index] for index in self.record.tolist()]
        self.diameter = np.array([bar.diameter for bar in self.records], dtype=float)[self.record]
        self.fy = np.array([bar.fy for bar in self.records], dtype=float)[self.record]
        paths = _paths(self.records)
        self.z_bottom, self.z_top = paths[:, 0, 2], paths[:, -1, 2]
        self._paths, self._legs = paths, np.diff(paths, axis=1)
        self._legs[:, :, 2][self._legs[:, :, 2] <= 0] = np.inf
        self.above = np.array(self._pairs(), dtype=np.intp)
        strand, above = list(range(len(self.record))), self.above.tolist()
        for piece in np.argsort(self.z_bottom, kind="stable").tolist():
            if above[piece] >= 0:
                strand[above[piece]] = strand[piece]
        self.strand = np.array(strand, dtype=np.intp)
        self._surroundings: dict[float, tuple[Array, Array]] = {}
        self._around: dict[float, tuple[list[float], list[float]]] = {}
        self._own: dict[Tier, Index] = {}
        self._sizes = list(zip(self.diameter.tolist(), self.fy.tolist(), strict=True))

    def bar(self, piece: int) -> Bar:
        return self.records[self.record[piece]]

    def position(self, z: float | Array, pieces: Index) -> Array:
        """Plan positions at a level, or at one for each; of the nearer end if it is not reached."""
        paths, legs = self._paths[pieces], self._legs[pieces]
        passed = ((z - paths[:, :-1, 2].T).T / legs[:, :, 2]).clip(0, 1)
        return paths[:, 0, :2] + (passed[:, None] @ legs[:, :, :2])[:, 0]

    def crossing(self, z: float) -> Index:
        return np.flatnonzero((self.z_bottom <= z) & (self.z_top >= z))

    def cut(self, pieces: Index, z: float) -> Cut:
        return Cut(self.position(z, pieces), self.diameter[pieces], self.fy[pieces])

    def _pairs(self) -> list[int]:
        """For each piece, the one that laps or couples with its top; -1 for none."""
        plain, coupler = (
            np.array([[end == kind for end in ends] for ends in self.ends], bool).reshape(-1, 2).T
            for kind in ("plain", "coupler")
        )
        floors = np.array([tier.z_bottom for tier in self.context.tiers], dtype=float)
        above, joins = [-1] * len(self.record), plain[0] | coupler[0]
        for z in sorted({*self.z_bottom[joins].tolist()}):
            uppers = np.flatnonzero((self.z_bottom == z) & joins)
            lowers = np.flatnonzero((self.z_bottom < z - 1) & (self.z_top > z - _HAIR))
            gaps = squared_gaps(self.position(z, lowers), self.position(z, uppers))
            # No two bars further apart than this are a splice, so few pairs are left.
            reach = max(anchorage.largest_lap_gap(np.inf), 1.5 * self.diameter.max())
            rows, columns = np.nonzero(gaps <= (reach + 1) ** 2)
            lower, upper, gap = lowers[rows], uppers[columns], np.sqrt(gaps[rows, columns])
            overlap = self.z_top[lower] - z
            touching = gap <= 0.75 * (self.diameter[lower] + self.diameter[upper])
            # Bars that stand apart and pass a floor are each anchored beyond it, and are no lap.
            same_story = z + overlap <= floors[floors > z + 1].min(initial=np.inf)
            limits = {lap: anchorage.largest_lap_gap(lap) for lap in {*overlap.tolist()}}
            near = gap <= [limits[lap] for lap in overlap.tolist()]
            lapped = plain[1, lower] & plain[0, upper] & (overlap > 1)
            lapped &= (touching | (near & same_story)) & (self.z_top[upper] > self.z_top[lower])
            coupled = coupler[1, lower] & coupler[0, upper] & (gap < 1) & (overlap < 1)
            joined = np.flatnonzero(lapped | coupled)
            joined, taken = joined[np.argsort(gap[joined], kind="stable")], set()
            for low, high in zip(lower[joined].tolist(), upper[joined].tolist(), strict=True):
                if above[low] < 0 and high not in taken:
                    above[low] = high
                    taken.add(high)
        return above

    def surroundings(self, z: float) -> tuple[Array, Array]:
        """For each piece at a level: centre to the nearest face, and to another strand's bar."""
        if z not in self._surroundings:
            pieces = self.crossing(z)
            xy = self.position(z, pieces)
            gap = squared_gaps(xy, xy)
            gap[self.strand[pieces, None] == self.strand[pieces]] = np.inf
            cover, spacing = np.zeros((2, len(self.record)))
            cover[pieces] = self.context.stack.tier_at(z).distance_to_face(xy).round(2)
            spacing[pieces] = np.sqrt(gap.min(axis=1, initial=1e12)).round(2)
            self._surroundings[z] = cover, spacing
        return self._surroundings[z]

    def _bond(self, piece: int, z: float, partner: int | None = None) -> Bond:
        if z not in self._around:
            covers, spacings = self.surroundings(z + _HAIR)
            self._around[z] = covers.tolist(), spacings.tolist()
        cover, spacing = self._around[z]
        gap = spacing[piece] if partner is None else min(spacing[piece], spacing[partner])
        return self.context.bond(z, *self._sizes[piece], cover[piece], gap)

    @cached_property
    def splices(self) -> list[Splice]:
        found, bottoms, tops = [], self.z_bottom.tolist(), self.z_top.tolist()
        for lower, upper in enumerate(self.above.tolist()):
            if upper < 0:
                continue
            z, top = bottoms[upper], tops[lower]
            if top - z < 1:
                bonds = (self._bond(upper, z), self._bond(upper, z))
            else:
                bonds = (self._bond(lower, z, upper), self._bond(upper, z, lower))
            found.append(Splice(lower, upper, z, top, bonds))
        return found

    @cached_property
    def feet(self) -> list[Anchor]:
        tiers, found = self.context.tiers, []
        for piece in sorted({*self.strand.tolist()}):
            end: End = self.ends[piece][0]
            diameter = float(self.diameter[piece])
            tip = float(self.z_bottom[piece]) - diameter / 2 * (end == "hook")
            index = next(
                (i for i, tier in enumerate(tiers) if tier.z_bottom >= tip), len(tiers) - 1
            )
            floor = tiers[index].z_bottom
            inside = index > 0 and shapely.contains_xy(
                tiers[index - 1].inside(self.context.office.cover),
                *self.position(floor, np.array([piece]))[0],
            )
            cover = self.surroundings(floor + (-_HAIR if inside else _HAIR))[0][piece]
            spacing = self.surroundings(floor - _HAIR)[1][piece]
            bond = self.context.bond_below(
                floor, diameter, float(self.fy[piece]), float(cover), float(spacing), not inside
            )
            end = "plain" if end == "head" and not bond.takes_head else end
            found.append(Anchor(piece, floor, end, floor - tip, bond, not inside, bool(inside)))
        return found

    @cached_property
    def tops(self) -> list[Anchor]:
        """A plain end is measured from the floor below it; a hook or head from its story's foot."""
        found = []
        for piece in np.flatnonzero(self.above < 0).tolist():
            end = self.ends[piece][1]
            tip = float(self.z_top[piece] + self.diameter[piece] / 2 * (end == "hook"))
            floor = max(self.context.stack.tier_at(tip - 1).z_bottom, float(self.z_bottom[piece]))
            bond = self._bond(piece, floor if end == "plain" else float(self.z_top[piece]) - 1)
            end = "plain" if end == "head" and not bond.takes_head else end
            found.append(Anchor(piece, floor, end, tip - floor, bond))
        return found

    @cached_property
    def _developed(self) -> tuple[Array, Array, list[tuple[int, float, float]]]:
        """The levels between which each strand is developed, and its laps that are too short."""
        low, high = np.zeros((2, len(self.record)))
        for foot in self.feet:
            low[foot.piece] = foot.floor - foot.length + foot.needed
        for top in self.tops:
            tip = top.floor + top.length
            anchored = top.end in ("hook", "head") and top.length >= top.needed
            tier = self.context.stack.tier_at(tip - 1)
            # A hook counts up to the floor only if it lies in the floor's own depth.
            at_floor = anchored and tier.z_top - tip <= self.context.roof_band
            at_floor = at_floor and self._ends_with_concrete(top, tier)
            high[self.strand[top.piece]] = tier.z_top if at_floor else tip - top.needed
        needed = {pair: splice_length(*pair) for pair in {s.bonds for s in self.splices}}
        short = [
            (int(self.strand[s.lower]), s.z_bottom, s.z_top)
            for s in self.splices
            if not s.coupled and s.z_top - s.z_bottom < needed[s.bonds] - _HAIR
        ]
        return low, high, short

    def _ends_with_concrete(self, top: Anchor, tier: Tier) -> bool:
        """Only there may a hook stand in for the extension, or where a dowel takes the bar on."""
        above = self.context.stack.tier_at(tier.z_top + 1)
        if above is tier:
            return True
        place = self.position(tier.z_top, np.array([top.piece]))
        if not shapely.contains_xy(above.inside(self.context.office.cover), *place[0]):
            return True
        dowels = np.array([foot.piece for foot in self.feet if foot.floor == tier.z_top], dtype=int)
        gaps = np.linalg.norm(self.position(tier.z_top - 1, dowels) - place, axis=1)
        return bool((gaps <= anchorage.largest_lap_gap(np.inf)).any())

    @cached_property
    def _reach(self) -> tuple[Array, Array]:
        """For each piece, the lowest and the highest level of its strand."""
        low, high = np.full((2, len(self.record)), np.inf) * [[1], [-1]]
        np.minimum.at(low, self.strand, self.z_bottom)
        np.maximum.at(high, self.strand, self.z_top)
        return low[self.strand], high[self.strand]

    def _standing(self, tier: Tier) -> Index:
        """The smallest piece in a tier of each strand that passes its middle."""
        if tier not in self._own:
            passing = np.zeros(len(self.record), dtype=bool)
            passing[self.strand[self.crossing((tier.z_bottom + tier.z_top) / 2)]] = True
            within = (self.z_bottom < tier.z_top - 1) & (self.z_top > tier.z_bottom + 1)
            # A strand that only runs on from below, or starts for the tier above, is not its own.
            low, high = self._reach
            whole = (low <= tier.z_bottom + 1) & (high >= tier.z_top - 2 * self.context.roof_band)
            pieces = np.flatnonzero(passing[self.strand] & within & whole)
            self._own[tier] = self._one_a_strand(pieces, self.diameter[pieces])
        return self._own[tier]

    def _one_a_strand(self, pieces: Index, rank: Array) -> Index:
        """Of each strand's pieces, that of the least rank, and of those the highest."""
        pieces = pieces[np.lexsort((-self.z_bottom[pieces], rank))]
        return pieces[np.unique(self.strand[pieces], return_index=True)[1]]

    def standing(self, tier: Tier) -> Cut:
        """The tier's own bars: a lapped pair once, as the smaller of the two."""
        return self.cut(self._standing(tier), (tier.z_bottom + tier.z_top) / 2)

    def carrying(self, tier: Tier) -> Cut:
        """Those of the tier's bars that are developed over its whole height."""
        low, high, short = self._developed
        pieces = self._standing(tier)
        strands = self.strand[pieces]
        broken = [s for s, z0, z1 in short if z0 < tier.z_top - 1 and z1 > tier.z_bottom]
        sound = (low[strands] <= tier.z_bottom + _HAIR) & (high[strands] >= tier.z_top - _HAIR)
        sound &= (strands[:, None] != broken).all(axis=1)
        return self.cut(pieces[sound], (tier.z_bottom + tier.z_top) / 2)

    def present(self, z: float) -> Cut:
        """All the steel that could yield at a level: a lapped pair once, as the larger."""
        pieces = self.crossing(z)
        return self.cut(self._one_a_strand(pieces, -self.diameter[pieces]), z)


def squared_gaps(a: Array, b: Array) -> Array:
    """From each of some points in plan to each of others."""
    gaps, across = a[:, :1] - b[:, 0], a[:, 1:] - b[:, 1]
    gaps *= gaps
    across *= across
    gaps += across
    return gaps


def _paths(records: Sequence[Bar]) -> Array:
    """(piece, corner, xyz) without the hooks' tails, the last corner repeated to fill."""
    lines = []
    for bar in records:
        points = list(bar.points)
        if abs(points[0][2] - points[1][2]) < 1:
            points = points[1:]
        if abs(points[-1][2] - points[-2][2]) < 1:
            points = points[:-1]
        lines.append(points)
    corners = max(map(len, lines), default=2)
    first = np.array([line + line[-1:] * (corners - len(line)) for line in lines], dtype=float)
    counts = [bar.count for bar in records]
    steps = np.reshape([bar.step for bar in records], (-1, 1, 3)).repeat(counts, axis=0)
    copy = np.array([index for count in counts for index in range(count)])[:, None, None]
    return (first.reshape(-1, corners, 3).repeat(counts, axis=0) + copy * steps).round(3)
