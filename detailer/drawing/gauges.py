"""Dimensions off the axes: a length along a slope, and an angle. Their figures stay level."""

from __future__ import annotations

import math
from collections.abc import Iterator

from detailer.drawing.layers import Layer
from detailer.drawing.scene import OVERSHOOT, SMALL, TICK, Gauge, Line, Text
from detailer.model.geometry import Frame, Leg, Point2

_CHORDS = 8


def _beside(words: str, at: Point2, away: Point2, gap: float) -> Text:
    """With its nearest corner `gap` from `at`, in the direction `away`."""
    half = Text(words, (0.0, 0.0), SMALL, "centre").box
    reach = gap + abs(away[0]) * half.right + abs(away[1]) * half.top
    place = at[0] + reach * away[0], at[1] + reach * away[1]
    return Text(words, place, SMALL, "centre", layer=Layer.DIMENSION)


def _tick(frame: Frame, x: float, y: float) -> Line:
    ends = frame.to_building(x - TICK, y - TICK), frame.to_building(x + TICK, y + TICK)
    return Line(Layer.DIMENSION, ends)


def along(
    start: Point2, end: Point2, offset: float, scale: float, pattern: str = "<>"
) -> Iterator[Gauge]:
    """`offset` to the left of the way from `start` to `end`, with its figure ever further off."""
    line = Leg(start, end, 0.0)
    frame, length, way = line.frame, line.length, math.copysign(1.0, offset)
    at, over = frame.to_building, offset + way * OVERSHOOT
    path = ((0.0, way), (0.0, over), (0.0, offset), (length, offset), (length, over), (length, way))
    lines = Line(Layer.DIMENSION, tuple(at(*point) for point in path))
    ticks = _tick(frame, 0.0, offset), _tick(frame, length, offset)
    words = pattern.replace("<>", str(round(length * scale)))
    away = Frame(angle=frame.angle).to_building(0.0, way)
    # The figure of a short length may stand before its start.
    beside = [-8.0 / length] if 0 < length < 20 else []
    for gap in (0.6, 3.0, 6.0, 10.0):
        for share in (0.5, 0.65, 0.35, 0.8, 0.2, 1.0, *beside):
            text = _beside(words, at(share * length, offset), away, gap)
            yield Gauge((start, end, at(length, offset)), (lines, *ticks), text, pattern)


def slope(vertex: Point2, towards: Point2, radius: float, gap: float) -> Gauge:
    """The angle between the level and a line, with a level arm drawn out from `vertex`."""
    turn = Leg(vertex, towards, 0.0).frame.angle
    level = 0.0 if abs(turn) < 90 else math.copysign(180.0, turn)
    low, high = sorted((level, turn))
    frames = [Frame(vertex, low + (high - low) * i / _CHORDS) for i in range(_CHORDS + 1)]
    arc, middle = tuple(f.to_building(radius, 0.0) for f in frames), frames[_CHORDS // 2]
    arm = vertex, Frame(vertex, level).to_building(radius + OVERSHOOT, 0.0)
    lines = Line(Layer.DIMENSION, arc), Line(Layer.DIMENSION, arm)
    ticks = (_tick(frame, radius, 0.0) for frame in (frames[0], frames[-1]))
    text = _beside(f"{high - low:.1f}°", arc[_CHORDS // 2], middle.direction, gap)
    return Gauge((arc[0], arc[-1], arc[_CHORDS // 2]), (*lines, *ticks), text, vertex=vertex)
