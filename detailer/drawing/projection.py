"""Bars seen from the side, cut off at the top and bottom of a view."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from detailer.codes.beams import head_diameter
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.scene import Box, Fill, Item, Line, Row
from detailer.mechanics.bending import centreline
from detailer.model.bars import Bar
from detailer.model.geometry import Leg, Point2


@dataclass(frozen=True)
class Window:
    """The levels between which a view is drawn, and its scale."""

    bottom: float
    top: float
    scale: int

    def paper(self, x: float, z: float) -> Point2:
        return x / self.scale, z / self.scale

    def holds(self, z: float) -> bool:
        return self.bottom <= z <= self.top


def projected(bars: Iterable[Bar], window: Window, axis: int = 0) -> list[Item]:
    """The bars on the plane of z and plan `axis`. Those that hide one another are drawn once."""
    rows: dict[Line, dict[Point2, None]] = defaultdict(dict)
    fittings: dict[Item, None] = {}
    chord = 30.0 if window.scale > 25 else 15.0
    for bar in bars:
        heights, rise = [point[2] for point in bar.points], bar.step[2]
        if not rise and (max(heights) < window.bottom or min(heights) > window.top):
            continue
        path = [(point[axis], point[2]) for point in centreline(bar, chord).tolist()]
        shifts = [i * bar.step[axis] for i in range(1 if rise else bar.count)]
        for i in range(bar.count if rise else 1):
            own = [(x + i * bar.step[axis], z + i * rise) for x, z in path]
            for run in _clipped(_straightened(own), window):
                x0, z0 = run[0]
                shape = tuple(_rounded(window.paper(x - x0, z - z0)) for x, z in run)
                starts = (_rounded(window.paper(x0 + shift, z0)) for shift in shifts)
                rows[Line(layer_of(bar), shape)].update(dict.fromkeys(starts))
            for end, (x, z) in zip(bar.ends, (own[0], own[-1]), strict=True):
                if end in ("head", "coupler") and window.holds(z):
                    spots = (window.paper(x + shift, z) for shift in shifts)
                    found = (_fitting(end, spot, bar.diameter / window.scale) for spot in spots)
                    fittings.update(dict.fromkeys(found))
    return [*(Row(line, tuple(starts)) for line, starts in rows.items()), *fittings]


def layers(
    layer: Layer, left: float, right: float, levels: Sequence[float], window: Window
) -> list[Item]:
    """A flat piece at each level, as a line; one seen end on is a small cross."""
    shown = [z for z in levels if window.holds(z)]
    length = (right - left) / window.scale
    points: tuple[Point2, ...] = ((0.0, 0.0), (round(length, 4), 0.0))
    if length < 2.0:
        x = round(length / 2, 4)
        points = ((x - 0.5, -0.5), (x + 0.5, 0.5), (x, 0.0), (x - 0.5, 0.5), (x + 0.5, -0.5))
    offsets = tuple(window.paper(left, z) for z in shown)
    return [Row(Line(layer, points), offsets)] if shown else []


def head(inner: Point2, tip: Point2, diameter: float) -> Fill:
    """At its true size, on a bar that comes from `inner`."""
    plate = Leg(tip, inner, head_diameter(diameter))
    return Fill(
        Layer.BOUNDARY, replace(plate, end=plate.frame.to_building(0.6 * diameter, 0.0)).outline
    )


def _fitting(end: str, at: Point2, diameter: float) -> Fill:
    """A symbol, not a size: a plate for a head and a sleeve for a coupler."""
    half = max(diameter, 0.4)
    wide, high = (1.6 * half, 0.5 * half) if end == "head" else (1.1 * half, 2.5 * half)
    x, y = _rounded(at)
    return Fill(Layer.BOUNDARY, Box(x - wide, y - high, x + wide, y + high).corners)


def _rounded(point: Point2) -> Point2:
    return round(point[0], 4) + 0.0, round(point[1], 4) + 0.0


def _straightened(path: list[Point2]) -> list[Point2]:
    """Without the points of bends that are seen edge on."""
    kept = path[:1]
    for point, after in pairwise(path[1:]):
        last = kept[-1]
        if math.dist(last, point) + math.dist(point, after) - math.dist(last, after) > 1e-3:
            kept.append(point)
    return [*kept, path[-1]]


def _clipped(path: list[Point2], window: Window) -> Iterator[list[Point2]]:
    run: list[Point2] = []
    for a, b in pairwise(path):
        if max(a[1], b[1]) < window.bottom or min(a[1], b[1]) > window.top:
            continue
        start, end = _inside(a, b, window), _inside(b, a, window)
        if run and run[-1] != start:
            yield run
            run = []
        run += [end] if run else [start, end]
    if run:
        yield run


def _inside(point: Point2, other: Point2, window: Window) -> Point2:
    z = min(max(point[1], window.bottom), window.top)
    if z == point[1]:
        return point
    return point[0] + (other[0] - point[0]) * (z - point[1]) / (other[1] - point[1]), z
