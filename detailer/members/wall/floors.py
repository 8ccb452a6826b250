"""The room that vertical bars have where they pass one floor."""

from __future__ import annotations

import numpy as np
import shapely

from detailer.codes import anchorage, ties
from detailer.mechanics.section import Array
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.obstacles import Obstacles
from detailer.model.geometry import Point2

CRANK_FROM_FLOOR = 50.0
_SLICE = 60.0
_IN_CURTAIN, _IN_COVER = 3.0, 100.0  # as mm of overlap: no cover is worse than any clash


def has_room(context: Context, grid: Grid) -> bool:
    """Whether moving bars can help. A wall that is too thin needs more concrete instead."""
    return context.thinnest >= context.edition.least_thickness and not grid.crowded(
        context.thinnest
    )


class Posts:
    """The upright bars at one level. Each has an owner, whose other bars it may touch."""

    def __init__(self, aggregate: float) -> None:
        self._aggregate = aggregate
        self._rows: dict[tuple[int, str], tuple[float, ...]] = {}
        self._table: Array | None = None
        self._clear: dict[float, tuple[float, float]] = {}

    def row(self, owner: int, place: Point2, diameter: float, caged: bool) -> tuple[float, ...]:
        """x, y, diameter, owner, and the clear gaps to a bar of the web and to one in a cage."""
        if diameter not in self._clear:
            rules = (ties.web_clear_spacing, ties.boundary_clear_spacing)
            web, boundary = (rule(diameter, self._aggregate) for rule in rules)
            self._clear[diameter] = web, boundary
        web, boundary = self._clear[diameter]
        return (*place, diameter, owner, web, boundary, caged)

    def put(self, owner: int, part: str, place: Point2, diameter: float, caged: bool) -> None:
        self._rows[owner, part], self._table = self.row(owner, place, diameter, caged), None

    def crowding(self, rows: Array, clear: bool = True) -> Array:
        """How far each bar is short of its clear spacing; or without `clear`, of mere contact."""
        if self._table is None:
            self._table = np.array([*self._rows.values()]).reshape(-1, 7)
        xy, worst = self._table[:, :2], np.zeros(len(rows))
        if not len(rows):
            return worst
        inside = (xy > rows[:, :2].min(axis=0) - 150) & (xy < rows[:, :2].max(axis=0) + 150)
        posts = self._table[inside.all(axis=1)]
        squares = (rows[:, :1] - posts[:, 0]) ** 2 + (rows[:, 1:2] - posts[:, 1]) ** 2
        i, j = np.nonzero((squares < 150**2) & (rows[:, 3:4] != posts[:, 3]))
        a, b = rows[i], posts[j]
        gaps = np.maximum(a[:, 4:6], b[:, 4:6])
        room = (a[:, 2] + b[:, 2]) / 2 + clear * np.where(a[:, 6] * b[:, 6], gaps[:, 1], gaps[:, 0])
        np.maximum.at(worst, i, room - np.sqrt(squares[i, j]) - 0.01)
        return worst


class Floor:
    """Each measure is in mm, for rows of `Posts`: zero where a bar is free."""

    def __init__(self, context: Context, grid: Grid, obstacles: Obstacles, index: int) -> None:
        self.context, self.grid, self.obstacles, self.index = context, grid, obstacles, index
        self.tier = context.tiers[index]
        self.above = Posts(grid.aggregate)
        """Just above the floor."""
        self.below = Posts(grid.aggregate)
        """Under it: the bars that end there, and those that start."""

    def outside(self, rows: Array, index: int) -> Array:
        """Of a tier's cage."""
        tier, found = self.context.tiers[index], np.zeros(len(rows))
        thinnest = min(strip.thickness for strip in tier.strips)
        for diameter in set(rows[:, 2].tolist()):
            own = rows[:, 2] == diameter
            for depth, fault in (
                (self.grid.line, _IN_CURTAIN),
                (self.context.office.cover, _IN_COVER),
            ):
                within = tier.inside(min(depth + diameter / 2, thinnest / 2) - 0.04)
                beyond = ~shapely.contains_xy(within, *rows[own, :2].T)
                if not beyond.any():
                    break
                found[own] += fault * beyond
        return found

    def standing(self, rows: Array, height: float | None = None) -> Array:
        """A bar from the floor up, as high as a lap goes."""
        z = self.tier.z_bottom
        top = z + (height or 0.75 * self.tier.height)
        met = self.obstacles.overlap(rows[:, :2], rows[:, 2], z - CRANK_FROM_FLOOR, top)
        return met + self.above.crowding(rows) + self.outside(rows, self.index)

    def cranked(self, lower: Array, rows: Array, z: float, late: bool = False) -> Array:
        """The crank from the places `lower`: under level `z`, or if `late` over it."""
        run = rows[:, :2] - lower
        offset, found = np.hypot(*run.T), np.zeros(len(rows))
        # From the end that is nearer to the floor, in slices.
        near, way = (lower, 1) if late else (rows[:, :2], -1)
        for along in np.arange(0, anchorage.CRANK_SLOPE * offset.max(initial=0), _SLICE).tolist():
            own = (offset >= 1) & (anchorage.CRANK_SLOPE * offset > along)
            path = rows[own]
            share = way * along / anchorage.CRANK_SLOPE / offset[own]
            path[:, :2] = near[own] + run[own] * share[:, None]
            level = z + way * (CRANK_FROM_FLOOR + along)
            low, high = sorted(
                (level + way * _SLICE / 2, level - way * (_SLICE / 2 if along else 60))
            )
            met = self.obstacles.overlap(path[:, :2], path[:, 2], low, high)
            if late or z > self.tier.z_bottom:
                met += self.outside(path, self.index) + self.above.crowding(path, clear=False)
            else:
                met += self.below.crowding(path, clear=False)
                met += self.outside(path, self.index - 1) if self.index else 0
            found[own] = np.maximum(found[own], met)
        return found
