"""Upright sections across a wall, at its foot and its top, where the hooks turn out of plane."""

from __future__ import annotations

from bisect import bisect_left, bisect_right
from collections.abc import Iterator
from itertools import pairwise

import shapely

from detailer.drawing.annotation import (
    LEVEL,
    Pointer,
    break_between,
    break_line,
    chain,
    fan,
    level_of,
    size_of,
)
from detailer.drawing.cut import crossings
from detailer.drawing.elevation_body import foundation
from detailer.drawing.faces import Face, concrete_of
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.projection import Window, layers, projected
from detailer.drawing.scene import Circle, Item, Line, Row, Symbol, extent
from detailer.model.bars import Bar, Zone
from detailer.model.members import Concrete, Support

_TOP_SHOWN = 700.0
_COLUMN = 1400.0
"""Concrete wider than this across the wall is another leg."""


def foot_view(face: Face, support: Support, zone: Zone, scale: int) -> list[Item]:
    """Through the first end or the web, from the foundation's underside to past the dowels."""
    story, z = face.stories[0], support.z_top
    bars = _one_row(face, zone, z + 1)
    if not bars:
        return []
    dowels = [bar for bar in bars if _heights(bar)[0] < z]
    if not dowels:
        return []
    lapped = max(_heights(bar)[1] for bar in dowels)
    top = min(lapped + 250 if lapped < z + 1500 else z + 600, story.z_top)
    window = Window(min(z - support.depth, _heights(dowels[0])[0]) - 1, top, scale)
    near, far = _faces(face, story, _shaft(bars[0]))
    items = _across(face, bars, zone, window, near, far, z, top)
    drawn = extent(items)
    left, right = drawn.left * scale - 150, drawn.right * scale + 150
    items += foundation(support, left, right, window)
    items.append(break_line(near / scale, far / scale, top / scale))
    lowest = min(_heights(bar)[0] - bar.diameter / 2 for bar in dowels)
    # The lap as the elevation gives it, without what the rounding of the cut length adds.
    laps = (s for s in face.spans if (s.kind, s.zone) == ("lap", zone) and abs(s.z_bottom - z) < 1)
    lap = next((span.z_top for span in laps if -0.5 < lapped - span.z_top < 10), None)
    stops = [lowest, z, *([lapped if lap is None else lap] if z + 1 < lapped < top else [])]
    patterns = ["<>", "<>" if lap is None else "LAP <>"]
    x = left / scale - 5.0
    items += chain(
        [stop / scale for stop in stops], x + 2.0, x, scale, upright=True, patterns=patterns
    )
    depth = [(z - support.depth) / scale, z / scale]
    pattern = "<>" if support.given else "≥ <>"
    items += chain(depth, x - 4.0, x - 6.0, scale, upright=True, patterns=[pattern])
    items += chain([near / scale, far / scale], top / scale + 2.0, top / scale + 4.5, scale)
    return [*items, *_labels(dowels, z - 0.4 * (z - lowest), right / scale + 1.0, scale)]


def top_view(face: Face, zone: Zone, scale: int) -> list[Item]:
    story = face.stories[-1]
    z = story.z_top
    window = Window(z - _TOP_SHOWN, z + 5000, scale)
    bars = _one_row(face, zone, window.bottom)
    if not bars:
        return []
    near, far = _faces(face, story, _shaft(bars[0]))
    items = _across(face, bars, zone, window, near, far, window.bottom, z)
    items += _other_legs(face, bars, window, near, far)
    items.append(Line(Layer.CONCRETE, (window.paper(near, z), window.paper(far, z))))
    items.append(break_line(near / scale, far / scale, window.bottom / scale))
    drawn = extent(items)
    items += chain([near / scale, far / scale], drawn.top + 1.0, drawn.top + 3.5, scale)
    items.append(Symbol(LEVEL, (drawn.left, z / scale), (level_of(z), "")))
    return [*items, *_labels(bars, z - _TOP_SHOWN / 2, drawn.right, scale)]


def _other_legs(face: Face, bars: list[Bar], window: Window, near: float, far: float) -> list[Item]:
    """A dashed stub of each leg of the wall that a top hook turns into."""
    story, x, items = face.stories[-1], _shaft(bars[0]), list[Item]()
    ys, z = [y for bar in bars for _, y, level in bar.points if window.holds(level)], story.z_top
    for side, tip, way in ((near, min(ys), -1), (far, max(ys), 1)):
        if way * (tip - side) > 0 and concrete_of(story, face.frame).covers(shapely.Point(x, tip)):
            end = tip + way * 100.0
            items.append(Line(Layer.FLOOR, (window.paper(side, z), window.paper(end, z))))
            items.append(break_between(window.paper(end, z - 400.0), window.paper(end, z - 50.0)))
    return items


def _heights(bar: Bar) -> tuple[float, float]:
    return min(p[2] for p in bar.points), max(p[2] for p in bar.points)


def _one_row(face: Face, zone: Zone, z: float) -> list[Bar]:
    """The bars of one row across the wall, with those that lap them."""
    own = [bar for bar in face.upright if bar.zone == zone and not bar.step[2]]
    own = [bar for bar in own if (span := _heights(bar))[0] < z + 1500 and span[1] >= z]
    xs = sorted(x for bar in own for x, _ in crossings(bar, z))
    if not xs:
        return []
    x = xs[len(xs) // 2] if zone == "web" else xs[0]
    rows = ((bar, _shaft(bar)) for bar in own if _heights(bar)[1] > z)
    return [
        bar.copy(i)
        for bar, first in rows
        for i in range(bar.count)
        if abs(first + i * bar.step[0] - x) < 50
    ]


def _shaft(bar: Bar) -> float:
    return max(pairwise(bar.points), key=lambda run: abs(run[1][2] - run[0][2]))[0][0]


def _faces(face: Face, story: Concrete, x: float) -> tuple[float, float]:
    """Those of an end column, where the cut passes through one."""
    legs = (piece.leg for piece in face.slices if piece.story is story)
    leg = min(legs, key=lambda leg: abs(leg.frame.angle))
    y, half = leg.frame.to_building(x - leg.start[0], 0.0)[1], leg.thickness / 2
    line = shapely.LineString([(x, y - _COLUMN), (x, y + _COLUMN)])
    for part in shapely.get_parts(concrete_of(story, face.frame) & line):
        low, high = part.bounds[1::2]
        if low < y < high and 2 * half - 1 < high - low < _COLUMN:
            return low, high
    return y - half, y + half


def _across(
    face: Face,
    bars: list[Bar],
    zone: Zone,
    window: Window,
    near: float,
    far: float,
    bottom: float,
    top: float,
) -> list[Item]:
    items = projected(bars, window, axis=1)
    for y in (near, far):
        items.append(Line(Layer.CONCRETE, (window.paper(y, bottom), window.paper(y, top))))
    return [*items, *_flat(face, _shaft(bars[0]), zone, window)]


def _flat(face: Face, x: float, zone: Zone, window: Window) -> Iterator[Item]:
    """Hoops as lines across the wall, and horizontal bars cut."""
    for stack in face.flat:
        bar, levels = stack.bar, stack.levels
        shown = levels[bisect_left(levels, window.bottom) : bisect_right(levels, window.top)]
        if not shown or not stack.box[0] - 50 <= x <= stack.box[2] + 50:
            continue
        if bar.role == "hoop":
            yield from layers(Layer.TIE, stack.box[1], stack.box[3], shown, window)
        elif bar.role == "horizontal" and zone == "web":
            y = max(pairwise(stack.path), key=lambda run: abs(run[1][0] - run[0][0]))[0][1]
            dot = Circle(layer_of(bar), (0.0, 0.0), bar.diameter / 2 / window.scale)
            yield Row(dot, tuple(window.paper(y, z) for z in shown))


def _labels(bars: list[Bar], z: float, edge: float, scale: int) -> list[Item]:
    pointers: dict[str, Pointer] = {}
    for bar in sorted(bars, key=lambda bar: -bar.points[len(bar.points) // 2][1]):
        level = z - 80 * len(pointers)
        for _, y in crossings(bar, level):
            target = (y / scale, level / scale)
            pointers.setdefault(bar.mark, Pointer(target, size_of(bar.diameter), bar.mark))
    return fan(list(pointers.values()), "right", edge)
