"""Typical hooks and laps, not to scale, lettered as the columns of the tables of lengths are."""

from __future__ import annotations

import math
from collections.abc import Sequence

from detailer.drawing import gauges
from detailer.drawing.annotation import Pointer, captioned, dimension, fan, named, outlined
from detailer.drawing.layers import Layer
from detailer.drawing.notes import say
from detailer.drawing.panels import Panel, Pliant, panel
from detailer.drawing.scene import Circle, Item, Line, Text, extent, moved
from detailer.mechanics.bending import centreline
from detailer.model.bars import Bar
from detailer.model.geometry import Point2
from detailer.model.messages import Language

_RADIUS, _HALF = 5.0, 0.8
"""Of a bend's centreline, and of the bar."""


def sketches(language: Language, size: float, main: bool) -> Pliant:
    """Of the ties' hooks, and with `main` of the other bars too. `size` enlarges them."""
    kinds = ({"hook": _hook, "straight": _straight, "lap": _lap} if main else {}) | {
        "seismic": _seismic
    }
    views = [named(draw(size), say(language, f"sketch.{key}")) for key, draw in kinds.items()]
    boxes = [extent(view) for view in views]
    width, height = max(box.width for box in boxes) + 6.0, max(box.height for box in boxes) + 5.0

    def in_rows(columns: int) -> Panel:
        items: list[Item] = []
        for index, (view, box) in enumerate(zip(views, boxes, strict=True)):
            row, column = divmod(index, columns)
            dx, dy = column * width - (box.left + box.right) / 2, -row * height - box.bottom
            items += (moved(item, dx, dy) for item in view)
        title, line = (say(language, f"sketch.{key}") for key in ("title", "unscaled"))
        return panel("sketches", captioned(items, title, line))

    ways = [in_rows(columns) for columns in ((2, 4, 1) if main else (1,))]
    return Pliant("sketches", tuple(way.sizes[0] for way in ways), ways.__getitem__)


def _bar(corners: Sequence[Point2], k: float, layer: Layer = Layer.BOUNDARY) -> list[Item]:
    """Both edges of the bar."""
    points = tuple((k * x, k * y, 0.0) for x, y in corners)
    bar = Bar(2 * k * _HALF, 0.0, "vertical", "web", points, bend_radius=k * _RADIUS)
    return [outlined(centreline(bar, 10.0)[:, :2].tolist(), bar.diameter, layer)]


def _size(start: Point2, end: Point2, offset: float, k: float, letters: str) -> Item:
    a, b = ((k * x, k * y) for x, y in (start, end))
    upright = abs(a[1] - b[1]) > abs(a[0] - b[0])
    return dimension(a, b, k * offset, 1, upright=upright, pattern=letters)


def _mandrel(centre: Point2, k: float) -> list[Item]:
    (x, y), radius = centre, _RADIUS - _HALF
    circle = Circle(Layer.MARK, (k * x, k * y), k * radius, filled=False)
    return [circle, Text("D", circle.at, align="centre")]


def _face(k: float, bottom: float) -> Line:
    """The section from which a length is measured."""
    return Line(Layer.FLOOR, ((0.0, k * 4.0), (0.0, k * bottom)))


def _hook(k: float) -> list[Item]:
    return [
        *_bar([(-8, 0), (36, 0), (36, -22)], k),
        *_mandrel((36 - _RADIUS, -_RADIUS), k),
        _face(k, -22),
        _size((0, 4), (36 + _HALF, 0), 6, k, "Ldh"),
        _size((38, -22), (38, -_RADIUS), 44, k, "e"),
    ]


def _straight(k: float) -> list[Item]:
    return [*_bar([(-8, 0), (46, 0)], k), _face(k, -10), _size((0, 4), (46, 2), 6, k, "Ld")]


def _lap(k: float) -> list[Item]:
    crank = Pointer((k * 13.0, k * (-1.0 - _HALF)), "≤ 1:6")
    return [
        *_bar([(0, 0), (7, 0), (19, -2), (50, -2)], k),
        *_bar([(21, 0), (64, 0)], k),
        _size((21, 2), (50, 2), 6, k, "Ls"),
        *fan([crank], "bottom", -6.0 * k),
    ]


def _seismic(k: float) -> list[Item]:
    corner, slant = 30 + _RADIUS * math.tan(math.radians(67.5)), 27 / math.sqrt(2)
    tip, start = (
        (k * (corner - slant), -k * slant),
        (k * (30 + _RADIUS / math.sqrt(2)), -k * _RADIUS * (1 + 1 / math.sqrt(2))),
    )
    return [
        *_bar([(0, 0), (corner, 0), (corner - slant, -slant)], k, Layer.TIE),
        *_mandrel((30, -_RADIUS), k),
        next(gauges.along(start, tip, 5.0 * k, 1, "e")),
        Text("135°", (k * 36.5, k * -1.0)),
    ]
