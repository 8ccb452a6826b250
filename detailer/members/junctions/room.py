"""The concrete in which a wall's bars must stay when they give way to a neighbour's."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from detailer.mechanics.bending import centreline
from detailer.mechanics.section import Array
from detailer.members.records import extents
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.members import Concrete, Member

_SEAM = 3.0  # two walls meet only to within the rounding of their coordinates


class Room:
    def __init__(self, member: Member, neighbours: Sequence[Member], cover: float) -> None:
        self._own, self._cover = member.stories, cover
        self._all = (*member.stories, *(story for other in neighbours for story in other.stories))
        self._webs = [
            replace(s, outline=leg.outline, holes=()) for s in self._own for leg in s.legs
        ]
        self._foot = min(story.z_bottom for story in member.stories)
        self._lowest = float(extents(member.bars)[:, 0, 2].min())
        self._plans: dict[tuple[tuple[int, ...], float], BaseGeometry] = {}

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
        if not self._within(self._own, own, inset).all():
            return False
        shank = np.array([bar.points[bar.ends[0] == "hook"]])
        if floor is None or not self._within(self._all, shank, 0).all():
            return True
        return bool(self._within(self._all, line[hanging], inset).all())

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
