"""The vertical bars that one section of a wall cuts."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache, reduce
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from detailer.mechanics.section import Array, Section
from detailer.members.wall.layout import Spot
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip


@dataclass(frozen=True, eq=False)
class Cut:
    """Cuts with the same bars are equal, so that like stories share what was measured on one."""

    xy: Array
    diameter: Array
    fy: Array

    @classmethod
    def of(cls, spots: Sequence[Spot], fy: float) -> Cut:
        table = np.array([spot[:3] for spot in spots], dtype=float)
        return cls(table[:, :2], table[:, 2], np.full(len(table), fy))

    def __len__(self) -> int:
        return len(self.diameter)

    @cached_property
    def _numbers(self) -> bytes:
        return self.xy.tobytes() + self.diameter.tobytes() + self.fy.tobytes()

    def __hash__(self) -> int:
        return hash(self._numbers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Cut) and self._numbers == other._numbers

    def along(self, strip: Strip) -> Array:
        """The x and the y of the bars in a strip's axes."""
        return _along(self, strip)[0]

    def only(self, keep: NDArray[np.bool_]) -> Cut:
        return Cut(self.xy[keep], self.diameter[keep], self.fy[keep])

    @cached_property
    def area(self) -> Array:
        return np.pi * self.diameter**2 / 4

    def section(self, tier: Tier) -> Section:
        return tier.section(self.xy, self.area, self.fy)

    def inside(
        self, strip: Strip, start: float | None = None, end: float | None = None
    ) -> NDArray[np.bool_]:
        local, across = _along(self, strip)
        start, end = strip.start if start is None else start, strip.end if end is None else end
        return across & (local[0] >= start) & (local[0] <= end)


@lru_cache(maxsize=256)
def _along(cut: Cut, strip: Strip) -> tuple[Array, NDArray[np.bool_]]:
    local = strip.local(cut.xy).T
    return local, np.abs(local[1]) <= strip.thickness / 2


def end_range(strip: Strip, at_start: bool, depth: float) -> tuple[float, float]:
    depth = min(depth, strip.length)
    return (strip.start, strip.start + depth) if at_start else (strip.end - depth, strip.end)


@lru_cache(maxsize=512)
def end_steel(
    tier: Tier, cut: Cut, index: int, at_start: bool, depth: float
) -> tuple[float, float]:
    """The steel and the concrete within `depth` of a strip's end, with the whole of its column."""
    strip = tier.strips[index]
    inside, concrete = cut.inside(strip, *end_range(strip, at_start, depth)), 0.0
    met = tier.meets(index, at_start)
    if met is not None and (column := tier.strips[met]).column:
        inside |= cut.inside(column)
        concrete = column.length * column.thickness
        depth = max(depth - column.thickness, 0)
    return float(cut.area[inside].sum()), concrete + min(depth, strip.length) * strip.thickness


def end_concentration(strip: Strip, cut: Cut, at_start: bool, depth: float) -> tuple[float, float]:
    """Steel and concrete of the densest group of two or more rows at an end (R18.10.6.5).

    A group ends half way to the next row, and is no deeper than `depth` once it has two rows.
    """
    groups = _end_groups(strip, cut, at_start)
    near = [groups[0], *(group for group in groups[1:] if group[0] <= depth)]
    _, steel, reach = max(near, key=lambda group: group[1] / group[2])
    return steel, reach * strip.thickness


@lru_cache(maxsize=256)
def _end_groups(strip: Strip, cut: Cut, at_start: bool) -> list[tuple[float, float, float]]:
    """The depth of the last row, the steel and the reach of each group."""
    inside = cut.inside(strip)
    x = cut.along(strip)[0, inside]
    x = x - strip.start if at_start else strip.end - x
    order = x.argsort()
    depths, steel = x[order].tolist(), cut.area[inside][order].cumsum().tolist()
    rows = [
        (depth, area, (depth + after) / 2)
        for (depth, after), area in zip(pairwise(depths), steel, strict=False)
        if after - depth > 40
    ]
    return [*rows[1:], (max(depths, default=0.0), max(steel, default=0.0), strip.length)]


@lru_cache(maxsize=64)
def curtains(strip: Strip, cut: Cut) -> list[tuple[Array, Array]]:
    """The x and the area of the bars along each face of a strip, in order."""
    inside = cut.inside(strip)
    (x, y), area = cut.along(strip)[:, inside], cut.area[inside]
    outer = np.abs(y).max(initial=0)
    faces = [y > outer / 2, y < -outer / 2] if outer > 10 else [np.ones(len(y), dtype=bool)]
    return [(np.sort(x[face]), area[face][np.argsort(x[face])]) for face in faces if face.any()]


@lru_cache(maxsize=256)
def least_vertical_ratio(strip: Strip, cut: Cut) -> float:
    """The thinnest vertical steel over any metre of the strip, or over all of a shorter one."""
    ratio = 0.0
    for x, area in curtains(strip, cut):
        # Each bar's area is shared by the gaps on its two sides.
        steel = np.concatenate([[0], np.cumsum((area[1:] + area[:-1]) / 2)])
        far = np.searchsorted(x, x + 1000)
        near = np.flatnonzero(far < len(x))
        if len(near):
            ratio += float(((steel[far[near]] - steel[near]) / (x[far[near]] - x[near])).min())
        else:
            ratio += float(area.sum()) / strip.length
    return ratio / strip.thickness


def friction_steel(tier: Tier, cut: Cut, legs: Sequence[Strip]) -> NDArray[np.bool_]:
    """The bars that clamp a construction joint under these legs: theirs and their columns'."""
    columns = [tier.strips[i] for leg in legs for _, i in leg.crossings if tier.strips[i].column]
    return reduce(np.logical_or, map(cut.inside, (*legs, *columns)))


def shear_area(tier: Tier, strip: Strip, cut: Cut) -> float:
    """Acv; a column-like pier has only b d (22.5), with d to the farthest bars."""
    if not (tier.column_like and len(cut)):
        return strip.length * strip.thickness
    x = cut.along(strip)[0]
    return strip.thickness * float(min(x.max() - strip.start, strip.end - x.min()))
