"""The dimensioned picture of a shape, for the workbook and the sheets alike.

It is laid out in text heights, in a box with its origin at the lower left. It is not to scale,
because a hook on a 12 m bar would vanish.
"""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass
from functools import lru_cache
from itertools import accumulate, product

from shapely import LineString, MultiLineString, Polygon, box

from detailer.model.geometry import Point2
from detailer.schedule.shapes import Shape, setback

PICTURE_WIDTH = 22.0
PICTURE_HEIGHT = 7.6

_LONG, _HIGH, _TAIL, _RADIUS = 13.0, 3.8, 2.0, 0.4
_CRANK = 30.0
"""A bend of less than this is a crank, and is drawn at this angle so that it shows."""
_LETTER = 0.8
_THIN = 250
"""A piece with a body shorter than this crosses a wall."""


@dataclass(frozen=True)
class Label:
    """Level text, one unit high, centred on `at`."""

    text: str
    at: Point2


@dataclass(frozen=True)
class Picture:
    line: tuple[Point2, ...]
    """The bar, with its bends rounded."""
    fittings: tuple[tuple[Point2, ...], ...]
    """Closed outlines: a plate across the end for a head, a sleeve along it for a coupler."""
    labels: tuple[Label, ...]


@lru_cache(maxsize=4096)
def picture(shape: Shape) -> Picture:
    line, legs, bends = _drawn(shape)
    fittings = tuple(
        _fitting(end, tip, inner)
        for end, (tip, inner) in zip(shape.ends, (legs[0], legs[-1][::-1]), strict=True)
        if end != "plain"
    )
    ink = MultiLineString([line, *fittings]) if fittings else LineString(line)
    taken: list[Polygon] = []
    labels = []
    for words, anchor, away in _dimensions(shape, legs, bends):
        at = next(
            (
                spot
                for spot in _spots(words, anchor, away)
                if not ink.intersects(_room(words, spot))
                and not any(other.intersects(_room(words, spot)) for other in taken)
            ),
            anchor,
        )
        taken.append(_room(words, at))
        labels.append(Label(words, at))
    return Picture(tuple(line), fittings, tuple(labels))


_Run = tuple[Point2, Point2]


def _drawn(shape: Shape) -> tuple[list[Point2], list[_Run], list[Point2]]:
    """The line, its straight parts and the middle of each bend, centred in the box."""
    turns = [math.copysign(max(abs(angle), _CRANK), angle) for angle in shape.angles]
    headings = list(accumulate(turns, initial=0.0))
    headings = [heading - headings[_main(shape)] for heading in headings]
    lengths = _lengths(shape, headings)
    added = [0.0, *(setback(_RADIUS, turn) for turn in turns), 0.0]
    line, corners, middles = [(0.0, 0.0)], [], []
    for i, heading in enumerate(headings):
        line.append(_toward(line[-1], heading, max(lengths[i] - added[i] - added[i + 1], 0.2)))
        corners.append(len(line) - 1)
        if i < len(turns):
            side, chords = math.copysign(90, turns[i]), 2 * math.ceil(abs(turns[i]) / 45)
            centre = _toward(line[-1], heading + side, _RADIUS)
            for chord in range(1, chords + 1):
                line.append(_toward(centre, heading - side + turns[i] * chord / chords, _RADIUS))
            middles.append(len(line) - 1 - chords // 2)
    xs, ys = [x for x, _ in line], [y for _, y in line]
    width, height = max(xs) - min(xs), max(ys) - min(ys)
    scale = min(1.0, (_LONG + 2) / max(width, 1e-9), (_HIGH + 0.4) / max(height, 1e-9))
    x0, y0 = min(xs) + width / 2, min(ys) + height / 2
    line = [
        (
            round(PICTURE_WIDTH / 2 + scale * (x - x0), 4),
            round(PICTURE_HEIGHT / 2 + scale * (y - y0), 4),
        )
        for x, y in line
    ]
    return line, [(line[i - 1], line[i]) for i in corners], [line[i] for i in middles]


def _main(shape: Shape) -> int:
    """The leg that lies level: the longest, or a crosstie's body, which may be the shortest."""
    if len(shape.legs) == 3 and (_hook(shape, 0) or _hook(shape, 2)) and shape.legs[1] < _THIN:
        return 1
    return max(range(len(shape.legs)), key=lambda i: (shape.legs[i], -i))


def _lengths(shape: Shape, headings: list[float]) -> list[float]:
    """Drawn lengths. Equal parallel legs stay equal, so a hoop still closes."""
    last, longest = len(headings) - 1, max(shape.legs)
    level = [abs(math.sin(math.radians(heading))) < 0.05 for heading in headings]
    upright = [abs(math.cos(math.radians(heading))) < 0.05 for heading in headings]
    short = [
        (i in (0, last) and i != _main(shape) and _hook(shape, i))
        or (not level[i] and not upright[i] and _cranked(shape, i))
        for i in range(last + 1)
    ]
    if not all(map(any, zip(level, upright, short, strict=True))):
        return [max(_LONG * leg / longest, 1.0) for leg in shape.legs]
    tallest = max((leg for leg, up in zip(shape.legs, upright, strict=True) if up), default=1)
    lengths = [
        _TAIL
        if short[i]
        else max(_TAIL, _HIGH * math.sqrt(leg / tallest))
        if upright[i]
        else max(4.0, _LONG * math.sqrt(leg / longest))
        for i, leg in enumerate(shape.legs)
    ]
    steps = (size * math.cos(math.radians(a)) for size, a in zip(lengths, headings, strict=True))
    xs = list(accumulate(steps, initial=0.0))
    squeeze = min(1.0, _LONG / (max(xs) - min(xs)))
    if _closed(shape):
        squeeze *= min(1.0, 0.25 + 0.25 * longest / tallest)
    return [size * squeeze if level[i] and not short[i] else size for i, size in enumerate(lengths)]


def _hook(shape: Shape, leg: int) -> bool:
    return abs(shape.angles[min(leg, len(shape.angles) - 1)]) > 100


def _cranked(shape: Shape, leg: int) -> bool:
    return any(abs(angle) < _CRANK for angle in shape.angles[max(leg - 1, 0) : leg + 1])


def _closed(shape: Shape) -> bool:
    return len(shape.legs) == 6 and shape.angles[1:4] == (90, 90, 90) and shape.angles[0] > 0


def _dimensions(
    shape: Shape, legs: list[_Run], bends: list[Point2]
) -> Iterator[tuple[str, Point2, Point2]]:
    """Each text, the point it belongs to, and the side that it prefers."""
    centre = (PICTURE_WIDTH / 2, PICTURE_HEIGHT / 2)
    last, closed = len(legs) - 1, _closed(shape)
    for i in sorted(range(last + 1), key=lambda i: -shape.legs[i]):
        if closed and i > 2 and shape.legs[i] == shape.legs[0 if i == last else i - 2]:
            continue
        # The second of two equal cranks leaves its room to the slope.
        if _offset(shape, i) and any(
            _offset(shape, j)
            and (shape.legs[j], abs(shape.angles[j])) == (shape.legs[i], abs(shape.angles[i]))
            for j in range(i)
        ):
            continue
        (x0, y0), (x1, y1) = legs[i]
        words, middle = str(shape.legs[i]), ((x0 + x1) / 2, (y0 + y1) / 2)
        if closed and i in (0, last):
            # Inside the hoop, where it cannot be taken for a side.
            tip = legs[i][0 if i == 0 else 1]
            yield words, tip, (math.copysign(1.0, centre[0] - tip[0]), 0.0)
            continue
        run = math.dist(*legs[i])
        away = ((y0 - y1) / run, (x1 - x0) / run)
        outward = away[0] * (middle[0] - centre[0]) + away[1] * (middle[1] - centre[1])
        yield words, middle, away if outward > -1e-6 else (-away[0], -away[1])
    slopes = {abs(shape.angles[i]): legs[i] for i in range(last + 1) if _offset(shape, i)}
    for angle, ((x0, y0), (x1, y1)) in slopes.items():
        slope = 1 / math.tan(math.radians(angle))
        yield f"1:{round(slope, 1):g}", ((x0 + x1) / 2, (y0 + y1) / 2), (0.0, -1.0)
    for i, (angle, twist) in enumerate(zip(shape.angles, shape.twists, strict=True)):
        words = f"{abs(angle):g}°"
        if abs(angle) in (90, 180) or _offset(shape, i) or _offset(shape, i + 1):
            words = ""
        if closed and i == last - 1 and angle == shape.angles[0]:
            words = ""
        if twist:
            words = f"{words} 3D".strip()
        if words:
            yield words, bends[i], (math.copysign(1.0, bends[i][0] - centre[0]), 0.0)


def _offset(shape: Shape, leg: int) -> bool:
    """Whether the leg is the slope of a crank, between two opposite small bends."""
    if not 0 < leg < len(shape.angles):
        return False
    return abs(shape.angles[leg]) < _CRANK and shape.angles[leg] == -shape.angles[leg - 1]


def _spots(words: str, anchor: Point2, away: Point2) -> Iterator[Point2]:
    """Places for a text inside the box, the nearest and the preferred side first."""
    half = _LETTER * len(words) / 2
    heading = math.degrees(math.atan2(away[1], away[0]))
    for gap in (0.35, 0.7, 1.1, 1.6, 2.2, 3.0, 4.0, 5.5, 7.0, 9.0):
        for turn in (0, 180, 45, -45, 135, -135, 90, -90):
            dx, dy = _toward((0.0, 0.0), heading + turn, 1.0)
            x = anchor[0] + max(-1.0, min(1.0, 1.5 * dx)) * (half + gap)
            y = anchor[1] + max(-1.0, min(1.0, 1.5 * dy)) * (0.5 + gap)
            if half <= x <= PICTURE_WIDTH - half and 0.7 <= y <= PICTURE_HEIGHT - 0.7:
                yield round(x, 4), round(y, 4)
    # In a crowded picture, any free place is better than one on another figure.
    xs = (half + step / 2 for step in range(int(2 * (PICTURE_WIDTH - 2 * half)) + 1))
    grid = product(xs, (0.7 + step * (PICTURE_HEIGHT - 1.4) / 12 for step in range(13)))
    yield from sorted(grid, key=lambda spot: math.dist(spot, anchor))


def _room(words: str, at: Point2) -> Polygon:
    half = _LETTER * len(words) / 2 + 0.25
    return box(at[0] - half, at[1] - 0.75, at[0] + half, at[1] + 0.75)


def _fitting(end: str, tip: Point2, inner: Point2) -> tuple[Point2, ...]:
    heading = math.degrees(math.atan2(tip[1] - inner[1], tip[0] - inner[0]))
    length, half = (0.25, 0.6) if end == "head" else (1.2, 0.3)
    near, far = (_toward(tip, heading, along) for along in (0.0, length))
    corners = [(near, half), (far, half), (far, -half), (near, -half), (near, half)]
    return tuple(_toward(point, heading + 90, across) for point, across in corners)


def _toward(point: Point2, degrees: float, distance: float) -> Point2:
    angle = math.radians(degrees)
    return point[0] + distance * math.cos(angle), point[1] + distance * math.sin(angle)
