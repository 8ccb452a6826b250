"""What a sheet is made of: a few measured primitives, in mm on paper with y up."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import Literal, NamedTuple

from detailer.drawing import lettering
from detailer.drawing.layers import Layer
from detailer.model.drafting import Legend
from detailer.model.geometry import Point2

Align = Literal["left", "centre", "right"]

SMALL, BODY, HEADING, TITLE = 2.0, 2.5, 3.5, 5.0
"""Text heights."""
TICK, OVERSHOOT = 0.7, 1.0
HATCH_PITCH = 1.2


class Box(NamedTuple):
    left: float
    bottom: float
    right: float
    top: float

    @property
    def width(self) -> float:
        return self.right - self.left

    @property
    def height(self) -> float:
        return self.top - self.bottom

    @property
    def corners(self) -> tuple[Point2, ...]:
        left, bottom, right, top = self
        return (left, bottom), (right, bottom), (right, top), (left, top)

    def grown(self, by: float) -> Box:
        return Box(self.left - by, self.bottom - by, self.right + by, self.top + by)

    def meets(self, other: Box) -> bool:
        return (
            self.left < other.right
            and other.left < self.right
            and self.bottom < other.top
            and other.bottom < self.top
        )


def box_of(points: Iterable[Point2]) -> Box:
    xs, ys = zip(*points, strict=True)
    return Box(min(xs), min(ys), max(xs), max(ys))


@dataclass(frozen=True, slots=True)
class Line:
    layer: Layer
    points: tuple[Point2, ...]
    closed: bool = False


@dataclass(frozen=True, slots=True)
class Circle:
    layer: Layer
    at: Point2
    radius: float
    filled: bool = True


@dataclass(frozen=True, slots=True)
class Fill:
    """A polygon, hatched at 45 degrees on the hatch layer and solid on any other."""

    layer: Layer
    points: tuple[Point2, ...]


@dataclass(frozen=True, slots=True)
class Text:
    """One line. `at` is halfway up its capitals."""

    words: str
    at: Point2
    height: float = SMALL
    align: Align = "left"
    upright: bool = False
    """Turned a quarter turn, to read from the right."""
    bold: bool = False
    layer: Layer = Layer.TEXT

    @property
    def legend(self) -> Legend:
        return Legend(self.words, self.at, self.height, self.align, 90.0 * self.upright)

    @property
    def box(self) -> Box:
        start, end, half = _span(self.words, self.height, self.bold, self.align)
        x, y = self.at
        if self.upright:
            return Box(x - half, y + start, x + half, y + end)
        return Box(x + start, y - half, x + end, y + half)

    def saying(self, words: str, dx: float, dy: float) -> Text:
        at = self.at[0] + dx, self.at[1] + dy
        return Text(words, at, self.height, self.align, self.upright, self.bold, self.layer)


@lru_cache(maxsize=65536)
def _span(words: str, height: float, bold: bool, align: Align) -> tuple[float, float, float]:
    """Where the words start and end along their line, and half their height."""
    size = lettering.width(words, height, bold)
    start = -size * {"left": 0.0, "centre": 0.5, "right": 1.0}[align]
    # Persian letters rise and hang well beyond the capitals.
    return start, start + size, height * (0.9 if lettering.is_persian(words) else 0.6)


@dataclass(frozen=True, slots=True)
class Dimension:
    """From `start` to `end`, along the level or upright line at `offset`."""

    start: Point2
    end: Point2
    offset: float
    text: Text
    pattern: str = "<>"
    """The text as CAD keeps it, with <> for the measurement."""

    @property
    def lines(self) -> tuple[Line, ...]:
        def point(along: float, across: float) -> Point2:
            return (across, along) if self.text.upright else (along, across)

        (a, a_from), (b, b_from) = (point(*self.start), point(*self.end))
        at = self.offset
        a_to, b_to = (at + math.copysign(OVERSHOOT, at - origin) for origin in (a_from, b_from))
        frame = [(a, a_from), (a, a_to), (a, at), (b, at), (b, b_to), (b, b_from)]
        runs = [frame, *([(end - TICK, at - TICK), (end + TICK, at + TICK)] for end in (a, b))]
        return tuple(Line(Layer.DIMENSION, tuple(point(*p) for p in run)) for run in runs)


@dataclass(frozen=True, slots=True)
class Gauge:
    """A dimension along a slope or, with a `vertex`, of an angle, anticlockwise."""

    points: tuple[Point2, ...]
    """Its start, its end, and a point of its line or arc."""
    lines: tuple[Line, ...]
    text: Text
    pattern: str = "<>"
    vertex: Point2 | None = None


@dataclass(frozen=True, slots=True)
class Row:
    """One figure repeated at each of `offsets`, such as a row of bars. It becomes a block."""

    figure: Line | Circle
    offsets: tuple[Point2, ...]


@dataclass(frozen=True, eq=False)
class Stencil:
    """A named block: its fixed lines, and a place for each attribute, whose tag is its words."""

    name: str
    layer: Layer
    figures: tuple[Line | Circle | Fill | Text, ...]
    fields: tuple[Text, ...]


@dataclass(frozen=True, slots=True)
class Symbol:
    stencil: Stencil
    at: Point2
    values: tuple[str, ...]
    slots: tuple[Text, ...] = ()
    """In place of the stencil's fields, where a value needs smaller letters."""

    @property
    def texts(self) -> tuple[Text, ...]:
        fields = zip(self.slots or self.stencil.fields, self.values, strict=True)
        return tuple(slot.saying(value, *self.at) for slot, value in fields)


Figure = Line | Circle | Fill | Text
Item = Figure | Dimension | Gauge | Row | Symbol


def moved(item: Item, dx: float, dy: float) -> Item:
    # Much of a set's time is spent here, so each kind is made directly.
    if isinstance(item, Text):
        return item.saying(item.words, dx, dy)
    if isinstance(item, Line):
        return Line(item.layer, _shifted(item.points, dx, dy), item.closed)
    if isinstance(item, Fill):
        return Fill(item.layer, _shifted(item.points, dx, dy))
    if isinstance(item, Row):
        return Row(item.figure, _shifted(item.offsets, dx, dy))
    if isinstance(item, Dimension):
        text = item.text.saying(item.text.words, dx, dy)
        start, end = _shifted((item.start, item.end), dx, dy)
        return Dimension(start, end, item.offset + (dx if text.upright else dy), text, item.pattern)
    if isinstance(item, Gauge):
        lines = tuple(Line(line.layer, _shifted(line.points, dx, dy)) for line in item.lines)
        vertex = item.vertex and (item.vertex[0] + dx, item.vertex[1] + dy)
        text = item.text.saying(item.text.words, dx, dy)
        return Gauge(_shifted(item.points, dx, dy), lines, text, item.pattern, vertex)
    at = item.at[0] + dx, item.at[1] + dy
    if isinstance(item, Symbol):
        return Symbol(item.stencil, at, item.values, item.slots)
    return Circle(item.layer, at, item.radius, item.filled)


def _shifted(points: Iterable[Point2], dx: float, dy: float) -> tuple[Point2, ...]:
    return tuple([(x + dx, y + dy) for x, y in points])


def scaled(points: Iterable[Sequence[float]], scale: float) -> tuple[Point2, ...]:
    """From full size to the paper. Points that differ only by noise come out equal."""
    return tuple((round(float(a) / scale, 4), round(float(b) / scale, 4)) for a, b in points)


def figures(items: Iterable[Item], dx: float = 0.0, dy: float = 0.0) -> Iterator[Figure]:
    """The items taken apart into lines, circles, fills and texts, and moved."""
    for item in items:
        if isinstance(item, Row):
            for x, y in item.offsets:
                yield from figures([item.figure], x + dx, y + dy)
        elif isinstance(item, Dimension | Gauge):
            yield from figures([*item.lines, item.text], dx, dy)
        elif isinstance(item, Symbol):
            yield from figures(item.stencil.figures, item.at[0] + dx, item.at[1] + dy)
            yield from figures(item.texts, dx, dy)
        elif not isinstance(item, Text) or item.words:
            figure = moved(item, dx, dy)
            assert isinstance(figure, Figure)
            yield figure


def dashes(line: Line) -> Iterator[tuple[Point2, Point2]]:
    """Of a line on a dashed layer. Each straight run begins and ends with a dash."""
    dash, gap = line.layer.value.dashes
    for (x0, y0), (x1, y1) in pairwise(line.points + line.points[: line.closed]):
        count = max(round((math.hypot(x1 - x0, y1 - y0) + gap) / (dash + gap)), 1)
        whole = count * (dash + gap) - gap
        for start in (index * (dash + gap) for index in range(count)):
            a, b = start / whole, (start + dash) / whole
            yield (x0 + a * (x1 - x0), y0 + a * (y1 - y0)), (x0 + b * (x1 - x0), y0 + b * (y1 - y0))


def extent(items: Iterable[Item]) -> Box:
    points: list[Point2] = []
    for item in items:
        if isinstance(item, (Line, Fill)):
            points += item.points
        else:
            left, bottom, right, top = _reach(item)
            points += (left, bottom), (right, top)
    return box_of(points)


def _reach(
    item: Text | Circle | Dimension | Gauge | Row | Symbol,
) -> tuple[float, float, float, float]:
    if isinstance(item, Text):
        return item.box
    if isinstance(item, Circle):
        return Box(*item.at, *item.at).grown(item.radius)
    if isinstance(item, Dimension):
        (left, bottom, right, top), (a, b), (c, d) = item.text.box, item.start, item.end
        by = 2 * OVERSHOOT
        return (
            min(left - by, a, c),
            min(bottom - by, b, d),
            max(right + by, a, c),
            max(top + by, b, d),
        )
    if isinstance(item, Gauge):
        return extent([*item.lines, item.text])
    if isinstance(item, Row):
        one, places = extent([item.figure]), box_of(item.offsets)
    else:
        one, places = _filled_extent(item.stencil, item.values), Box(*item.at, *item.at)
    return one[0] + places[0], one[1] + places[1], one[2] + places[2], one[3] + places[3]


@lru_cache(maxsize=4096)
def _filled_extent(stencil: Stencil, values: tuple[str, ...]) -> Box:
    return extent([*stencil.figures, *Symbol(stencil, (0.0, 0.0), values).texts])


def side_by_side(views: Iterable[Iterable[Item]], gap: float) -> list[Item]:
    """From the left, with their tops in line."""
    items: list[Item] = []
    x = 0.0
    for view in map(list, views):
        box = extent(view)
        items += [moved(item, x - box.left, -box.top) for item in view]
        x += box.width + gap
    return items
