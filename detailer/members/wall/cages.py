"""Hoops and crossties as measured: a record of layers, a tie, and a cage of ties."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import compress, pairwise
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detailer.mechanics.bending import bend_centres, centreline
from detailer.mechanics.section import Array
from detailer.members.hooks import tie_hook
from detailer.members.wall.steel import Cut
from detailer.members.wall.strips import Strip
from detailer.model.bars import Bar
from detailer.model.geometry import Point3


class Trace(NamedTuple):
    """A flat bar's centreline in a strip's axes, with its bounds."""

    line: Array
    x0: float
    y0: float
    x1: float
    y1: float
    place: tuple[float, ...]
    """Its `Figure.place` in those axes, to the millimetre."""


class Figure:
    """A flat bar as seen from above. It is measured once for all the stories that have it."""

    def __init__(self, bar: Bar) -> None:
        self.line = centreline(bar, 45)[:, :2]  # with its bends rounded
        self.centres = bend_centres(bar)[:, :2]
        self.hooks = tie_hook(bar, False), tie_hook(bar, True)
        self.seismic = min(self.hooks) >= 135
        # A ring whose two seismic hooks share a corner.
        ring = len(bar.points) >= 7 and self.seismic
        self.closed = ring and math.dist(self.centres[0], self.centres[-1]) < 1
        # The bounds of its bends' centres do not change when it is turned over.
        self.marks = self.centres if len(self.centres) else self.line
        self.place = _bounds(self.marks)
        self.bend = bar.bend_radius - bar.diameter / 2


@lru_cache(maxsize=1024)
def _figure(diameter: float, radius: float, points: tuple[Point3, ...]) -> Figure:
    return Figure(Bar(diameter, 0, "hoop", "web", points, bend_radius=radius))


@lru_cache(maxsize=2048)
def _trace(figure: Figure, strip: Strip) -> Trace:
    line = strip.local(figure.line)
    return Trace(line, *_bounds(line), tuple(map(round, _bounds(strip.local(figure.marks)))))


@lru_cache(maxsize=1024)
def _held(figure: Figure, cut: Cut) -> NDArray[np.bool_]:
    (x, y), (u, v) = cut.xy.T, figure.centres.T[:, :, None]
    gap = np.hypot(x - u, y - v).min(axis=0, initial=np.inf)
    return gap <= figure.bend + cut.diameter / 2


def _bounds(points: Array) -> tuple[float, float, float, float]:
    x, y = points.T.tolist()
    return min(x), min(y), max(x), max(y)


class Layer:
    """One record of bars that lie flat and repeat upwards."""

    def __init__(self, bar: Bar) -> None:
        level = bar.points[0][2]
        points = tuple((x, y, z - level) for x, y, z in bar.points)
        self.bar, self._figure = bar, _figure(bar.diameter, bar.bend_radius, points)
        self.levels = level + bar.step[2] * np.arange(bar.count)
        self.middle = level + bar.step[2] * (bar.count - 1) / 2
        figure = self._figure
        self.line, self.centres = figure.line, figure.centres
        self.hooks, self.seismic, self.closed = figure.hooks, figure.seismic, figure.closed

    def trace(self, strip: Strip) -> Trace:
        return _trace(self._figure, strip)

    def at_place_of(self, other: Layer) -> bool:
        """Whether it lies straight above or below the other, either way round."""
        pairs = zip(self._figure.place, other._figure.place, strict=True)
        return all(abs(a - b) < 1 for a, b in pairs)

    def holds(self, cut: Cut) -> NDArray[np.bool_]:
        """The vertical bars that stand in one of its bends."""
        return _held(self._figure, cut)


@dataclass(frozen=True, eq=False)
class Tie:
    """The layers of one hoop or crosstie at one place, in a strip's axes."""

    layers: tuple[Layer, ...]
    x0: float
    x1: float
    y0: float
    y1: float

    @property
    def bar(self) -> Bar:
        return self.layers[0].bar

    @cached_property
    def levels(self) -> Array:
        return np.sort(np.concatenate([layer.levels for layer in self.layers]))

    @cached_property
    def closed(self) -> bool:
        return self.layers[0].closed

    @property
    def square_ends_alternate(self) -> bool:
        """Whether a crosstie's 90-degree hook changes ends from each layer to the next."""
        ends = sorted(
            (level, end)
            for layer in self.layers
            for end in [layer.centres[0 if layer.hooks[0] < 135 else -1].round().tolist()]
            for level in layer.levels.tolist()
        )
        return all(a[1] != b[1] for a, b in pairwise(ends))

    @property
    def across(self) -> bool:
        """Whether a crosstie spans the thickness, and not the length."""
        return self.y1 - self.y0 > self.x1 - self.x0 or abs(self.y0 + self.y1) < 2


@dataclass(frozen=True, eq=False)
class Cage:
    """Hoops that overlap, and the crossties within them. Bounds are to the outside of the hoops."""

    strip: int
    hoops: tuple[Tie, ...]
    crossties: tuple[Tie, ...]
    spacing: float

    @cached_property
    def x0(self) -> float:
        return min(hoop.x0 - hoop.bar.diameter / 2 for hoop in self.hoops)

    @cached_property
    def x1(self) -> float:
        return max(hoop.x1 + hoop.bar.diameter / 2 for hoop in self.hoops)

    @cached_property
    def width(self) -> float:
        return min(hoop.y1 - hoop.y0 + hoop.bar.diameter for hoop in self.hoops)


def support_gaps(
    cage: Cage,
    strip: Strip,
    cut: Cut,
    held: NDArray[np.bool_],
    columns: Sequence[tuple[float, float]],
) -> tuple[float, float]:
    """Round a cage: the widest spacing of held bars, and the widest clear gap from one not held.

    The second is infinite where a corner bar, or two bars in a row, are not held.
    """
    inside = cut.inside(strip, cage.x0, cage.x1)
    (x, y), diameter, held = cut.along(strip)[:, inside], cut.diameter[inside], held[inside]
    if len(x) < 2:
        return np.inf, np.inf
    for low, high in sorted(columns, reverse=True):
        # A column in the middle of a cage holds its own bars, and parts it in two.
        beyond, before = x > high, x < low
        if beyond.any() and before.any():
            x = x - beyond * (x[beyond].min() - x[before].max() - 100)
    near = diameter.max() + 5
    sides = [(x, y > y.max() - near), (x, y < y.min() + near)]
    # A hoop that ends inside a column has no side of its own there.
    for end, side in ((cage.x1, x > x.max() - near), (cage.x0, x < x.min() + near)):
        sides += [(y, side)] * (strip.column or not any(a < end < b for a, b in columns))
    widest = clear = 0.0
    sizes_held = diameter.tolist(), held.tolist()
    for along, side in sides:
        row = list(compress(zip(along.tolist(), *sizes_held, strict=True), side))
        row.sort(key=lambda bar: bar[0])
        fixed = [at for at, _, is_held in row if is_held]
        fixed = fixed if len(fixed) > 1 else [row[0][0], row[-1][0]]
        widest = max(widest, *(b - a for a, b in pairwise(fixed)))
        if not (row[0][2] and row[-1][2]):
            clear = np.inf
        for (a, size_a, held_a), (b, size_b, held_b) in pairwise(row):
            if not (held_a and held_b):
                clear = max(clear, b - a - (size_a + size_b) / 2 if held_a or held_b else np.inf)
    return round(float(widest), 2), round(float(clear), 2)
