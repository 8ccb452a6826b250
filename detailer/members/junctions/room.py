"""The concrete in which a wall's bars must stay when they give way to a neighbour's."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from detailer.mechanics.bending import centreline
from detailer.mechanics.properties import depth_in
from detailer.mechanics.section import Array
from detailer.members.records import extents
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.members import Concrete, Member
from detailer.model.settings import Office

_SEAM = 3.0  # two walls meet only to within the rounding of their coordinates
_LEDGE = 100.0  # a narrower overhang has nothing under it


class Room:
    def __init__(self, member: Member, neighbours: Sequence[Member], office: Office) -> None:
        self._own, self._cover, self._slab = member.stories, office.cover, office.slab_depth
        self._all = (*member.stories, *(story for other in neighbours for story in other.stories))
        self._webs = [
            replace(s, outline=leg.outline, holes=()) for s in self._own for leg in s.legs
        ]
        self._foot = min(story.z_bottom for story in member.stories)
        self._lowest = float(extents(member.bars)[:, 0, 2].min())
        self._plans: dict[tuple[tuple[int, ...], float], BaseGeometry] = {}
        self._supports: dict[tuple[float, int], BaseGeometry] = {}

    def floor_over(self, bar: Bar) -> float | None:
        """The floor from which an upright bar hangs out of its own wall, if it does."""
        x, y, z = bar.points[bar.ends[0] == "hook"]
        if bar.role not in UPRIGHT or self._within(self._own, np.array([(x, y, z)]), 0).all():
            return None
        over = (s for s in self._own if shapely.contains_xy(self._plan([s], 0), x, y))
        return min((story.z_bottom for story in over if story.z_bottom > z), default=None)

    def fits(self, bar: Bar) -> bool:
        """Whether a bar has its cover. A foot that stands in another wall must have it there."""
        # A flat bar lies at the cover exactly, and is only lifted or turned over.
        slack = 0.04 if bar.role in UPRIGHT else 0.5
        line, inset = centreline(bar, 45), self._cover + bar.diameter / 2 - slack
        if line[:, 2].min() - bar.diameter / 2 < self._lowest - 0.5:
            return False
        floor = self.floor_over(bar)
        hanging = line[:, 2] < (self._foot if floor is None else floor)
        own = line[~hanging]
        if bar.role in UPRIGHT and bar.ends[1] == "hook":
            own = np.vstack([own, line[-1] + (0, 0, inset)])
            # A thicker stretch of a web takes the thinner cage, and its hooks stay in that.
            corner, tip = self._within(self._webs, np.array(bar.points[-2:]), inset)
            if corner and not tip:
                return False
        covered = self._within(self._own, own, inset).all()
        return bool(covered) and self.foot_cover(bar) >= self._cover

    def standing(self, bars: Sequence[Bar]) -> list[tuple[int, Bar]]:
        """The single bars whose feet stand in another wall, each with the index of its record."""
        copies = [
            (i, n) for i, bar in enumerate(bars) if bar.role in UPRIGHT for n in range(bar.count)
        ]
        if not copies:
            return []
        records, numbers = np.array(copies).T
        feet = np.array([bar.points[bar.ends[0] == "hook"] for bar in bars])[records]
        feet = feet + np.array([bar.step for bar in bars])[records] * numbers[:, None]
        found = self._within(self._all, feet, 0) & ~self._within(self._own, feet, 0)
        return [(i, bars[i].copy(n)) for i, n in compress(copies, found)]

    def exposed(self, bars: Sequence[Bar]) -> set[int]:
        """The records with a foot that lacks its cover in another wall."""
        return {i for i, bar in self.standing(bars) if self.foot_cover(bar) < self._cover}

    def foot_cover(self, bar: Bar) -> float:
        """The least under its floor, of a bar that stands in another wall; infinite for others."""
        floor = self.floor_over(bar)
        if floor is None or not self.standing([bar]):
            return math.inf
        # What lies within the floor's own depth is covered by the floor.
        line, least = centreline(bar, 45), math.inf
        line = line[line[:, 2] < floor - self._slab]
        for z in set(line[:, 2].tolist()):
            depths = depth_in(self._under(floor, z), line[line[:, 2] == z, :2])
            least = min(least, float(depths.min()) - bar.diameter / 2)
        return round(least, 1)

    def _under(self, floor: float, z: float) -> BaseGeometry:
        """The walls at a level, and the support that an overhang of this wall must have."""
        below = self._plan([s for s in self._all if s.z_bottom <= z < s.z_top], 0)
        if (key := (floor, id(below))) not in self._supports:
            overhang = self._plan([s for s in self._own if s.z_bottom == floor], 0) - below
            wide = overhang.buffer(-_LEDGE / 2, join_style="mitre")
            support = wide.buffer(_LEDGE / 2 + _SEAM, join_style="mitre") & overhang.buffer(0.1)
            self._supports[key] = below | support
        return self._supports[key]

    def _within(self, stories: Sequence[Concrete], xyz: Array, inset: float) -> NDArray[np.bool_]:
        found = np.zeros(len(xyz), dtype=bool)
        for z in set(xyz[:, 2].tolist()):
            level = xyz[:, 2] == z
            plan = self._plan([s for s in stories if s.z_bottom <= z < s.z_top], inset)
            found[level] = shapely.contains_xy(plan, *xyz[level, :2].T)
        return found

    def _plan(self, stories: Sequence[Concrete], inset: float) -> BaseGeometry:
        if (key := (tuple(map(id, stories)), inset)) not in self._plans:
            parts = [shapely.Polygon(story.outline, story.holes) for story in stories]
            grown = shapely.union_all([part.buffer(_SEAM, join_style="mitre") for part in parts])
            self._plans[key] = grown.buffer(-_SEAM - inset)
        return self._plans[key]
