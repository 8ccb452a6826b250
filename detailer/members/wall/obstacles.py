"""The transverse bars of a stack as seen from above, for vertical bars to keep clear of."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.mechanics.bending import centreline
from detailer.mechanics.clashes import TOLERANCE
from detailer.mechanics.section import Array
from detailer.model.bars import Bar


class Obstacles:
    def __init__(self, bars: Sequence[Bar]) -> None:
        self._bars = bars
        # One shape in plan serves many stories, and is measured once.
        shapes: dict[object, int] = {}
        self._plans: list[Array] = []
        own = []
        for bar in bars:
            key = (bar.diameter, tuple(point[:2] for point in bar.points))
            if key not in shapes:
                shapes[key] = len(self._plans)
                self._plans.append(centreline(bar, 30)[:, :2])
            own.append(shapes[key])
        self._shape = np.array(own, dtype=int)
        self._lines = np.array([shapely.linestrings(plan) for plan in self._plans], dtype=object)
        self._radii = np.zeros(len(self._plans))
        self._radii[self._shape] = [bar.diameter / 2 for bar in bars]
        self._lowest = np.array([bar.points[0][2] for bar in bars])
        self._highest = self._lowest + [bar.step[2] * (bar.count - 1) for bar in bars]
        self._trees: dict[bytes, tuple[shapely.STRtree, Array]] = {}

    def _between(self, low: float, high: float) -> np.ndarray:
        return (self._highest > low) & (self._lowest < high)

    def overlap(self, places: Array, diameter: Array | float, low: float, high: float) -> Array:
        """How far an upright bar at each place would cut into those between two levels."""
        shapes, worst = np.unique(self._shape[self._between(low, high)]), np.zeros(len(places))
        if not (len(shapes) and len(places)):
            return worst
        if (key := shapes.tobytes()) not in self._trees:
            self._trees[key] = shapely.STRtree(self._lines[shapes]), self._radii[shapes]
        tree, radii = self._trees[key]
        points, half = shapely.points(places), np.broadcast_to(diameter, len(places)) / 2
        i, j = tree.query(points, predicate="dwithin", distance=half + radii.max() - TOLERANCE + 1)
        np.maximum.at(
            worst, i, half[i] + radii[j] - shapely.distance(points[i], tree.geometries[j])
        )
        return np.maximum(worst - TOLERANCE + 1, 0)

    def chords(self, low: float, high: float) -> Array:
        """Rows of two ends in plan, a radius and the level twice, for each layer between two."""
        rows = [np.zeros((0, 7))]
        for index in np.flatnonzero(self._between(low, high)).tolist():
            bar, plan = self._bars[index], self._plans[self._shape[index]]
            for z in self._lowest[index] + bar.step[2] * np.arange(bar.count):
                if low < z < high:
                    rest = np.broadcast_to((bar.diameter / 2, z, z), (len(plan) - 1, 3))
                    rows.append(np.hstack([plan[:-1], plan[1:], rest]))
        return np.concatenate(rows)
