"""Marks, leaders, dimensions and titles, placed by measuring them."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import accumulate, groupby, pairwise
from typing import Literal

import numpy as np

from detailer.drawing import lettering
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.scene import (
    BODY,
    HEADING,
    SMALL,
    Box,
    Circle,
    Dimension,
    Fill,
    Item,
    Line,
    Stencil,
    Symbol,
    Text,
    extent,
)
from detailer.model.bars import Bar
from detailer.model.geometry import Leg, Point2

Side = Literal["top", "bottom", "left", "right"]

ENLARGED = 10
"""The scale of details."""
LABEL_PITCH = 4.6
LANE = 6.0
"""The room that one line of dimensions takes."""
_ABOVE = 1.7

LEVEL = Stencil(
    "LEVEL",
    Layer.SYMBOL,
    (
        Line(Layer.MARK, ((0.0, 0.0), (-20.0, 0.0))),
        Fill(Layer.SOLID, ((-2.0, 0.0), (-3.3, 2.2), (-0.7, 2.2))),
    ),
    (Text("LEVEL", (-4.5, 2.2), BODY, "right"), Text("STORY", (-4.5, -2.4), SMALL, "right")),
)
SECTION_MARK = Stencil(
    "SECTION-MARK",
    Layer.SYMBOL,
    (
        Circle(Layer.SYMBOL, (0.0, 0.0), 4.2, filled=False),
        Line(Layer.MARK, ((-4.2, 0.0), (4.2, 0.0))),
        Fill(Layer.SOLID, ((-2.2, -3.7), (0.0, -4.25), (2.2, -3.7), (0.0, -6.2))),
    ),
    (Text("SECTION", (0.0, 1.9), SMALL, "centre"), Text("SHEET", (0.0, -1.8), SMALL, "centre")),
)
DETAIL_MARK = Stencil(
    "DETAIL-MARK",
    Layer.SYMBOL,
    (
        Line(Layer.SYMBOL, Box(-3.4, -3.4, 3.4, 3.4).corners, closed=True),
        Line(Layer.MARK, ((-3.4, 0.0), (3.4, 0.0))),
    ),
    (Text("DETAIL", (0.0, 1.7), SMALL, "centre"), Text("SHEET", (0.0, -1.7), SMALL, "centre")),
)
END_MARK = Stencil(
    "WALL-END",
    Layer.SYMBOL,
    (Line(Layer.SYMBOL, Box(-2.2, -2.2, 2.2, 2.2).corners, closed=True),),
    (Text("END", (0.0, 0.0), BODY, "centre"),),
)


@cache
def _mark_stencil(digits: int) -> Stencil:
    size = 3.0 + 1.6 * digits
    half = [(size - 1.2, -1.8), (size, -0.7), (size, 0.7), (size - 1.2, 1.8)]
    outline = (*half, *((size - x, -y) for x, y in half))
    fields = Text("MARK", (size / 2, 0.0), SMALL, "centre"), Text("BARS", (size + 1.0, 0.0))
    return Stencil(f"BAR-MARK-{digits}", Layer.MARK, (Line(Layer.MARK, outline, True),), fields)


def bar_mark(mark: str, words: str, at: Point2) -> Symbol:
    """The mark in its frame and the words after it, starting at `at`."""
    return Symbol(_mark_stencil(max(2, len(mark))), at, (mark, words))


def size_of(diameter: float) -> str:
    return f"Ø{round(diameter, 1):g}"


def level_of(z: float) -> str:
    digits = 2 if round(z) % 10 == 0 else 3
    return f"{z / 1000:+.{digits}f}" if round(z) else "±0.00"


def spread(wanted: Sequence[float], sizes: Sequence[float]) -> list[float]:
    """Middles for things of these sizes in this order, apart and as near `wanted` as can be."""
    apart = list(accumulate(((a + b) / 2 for a, b in pairwise(sizes)), initial=0.0))
    # Things that would touch move together, about their mean: pooling adjacent violators.
    pools: list[tuple[float, int]] = []
    for place, before in zip(wanted, apart, strict=False):
        mean, count = place - before, 1
        while pools and pools[-1][0] > mean:
            other, more = pools.pop()
            mean, count = (mean * count + other * more) / (count + more), count + more
        pools.append((mean, count))
    starts = [mean for mean, count in pools for _ in range(count)]
    return [start + before for start, before in zip(starts, apart, strict=False)]


def dimension(
    start: Point2,
    end: Point2,
    offset: float,
    scale: float,
    *,
    upright: bool = False,
    pattern: str = "<>",
    text_at: float | None = None,
) -> Dimension:
    """With its text above the line, or to the left of an upright one."""
    a, b = start[upright], end[upright]
    words = pattern.replace("<>", str(round(round(abs(b - a) * scale, 3))))
    along = (a + b) / 2 if text_at is None else text_at
    at = (offset - _ABOVE, along) if upright else (along, offset + _ABOVE)
    text = Text(words, at, SMALL, "centre", upright, layer=Layer.DIMENSION)
    return Dimension(start, end, offset, text, pattern)


def chain(
    stops: Sequence[float],
    origin: float,
    offset: float,
    scale: float,
    *,
    upright: bool = False,
    patterns: Sequence[str] = (),
    apart: float = 1.0,
) -> list[Dimension]:
    """Dimensions end to end between rising `stops`; a text too long for its place is moved."""

    def link(index: int, text_at: float | None = None) -> Dimension:
        a, b = ((origin, s) if upright else (s, origin) for s in stops[index : index + 2])
        pattern = patterns[index] if patterns else "<>"
        return dimension(a, b, offset, scale, upright=upright, pattern=pattern, text_at=text_at)

    count = len(stops) - 1
    sizes = [lettering.width(link(i).text.words, SMALL) + apart for i in range(count)]
    wanted = [(a + b) / 2 for a, b in pairwise(stops)]
    if count and sizes[-1] > stops[-1] - stops[-2]:
        wanted[-1] = stops[-1] + sizes[-1] / 2 + 0.3
    if count > 1 and sizes[0] > stops[1] - stops[0]:
        wanted[0] = stops[0] - sizes[0] / 2 - 0.3
    links = [link(i, at) for i, at in enumerate(spread(wanted, sizes))]
    links[1:-1] = map(_made_room, links[1:-1])
    return links


def _made_room(link: Dimension) -> Dimension:
    """A figure too long for its place goes past the tips of the extension lines."""
    axis, box, (x, y) = int(link.text.upright), link.text.box, link.text.at
    if link.start[axis] < box[axis] - 0.3 and box[axis + 2] + 0.3 < link.end[axis]:
        return link
    out = math.copysign(2.5, link.offset - link.start[1 - axis])
    at = (link.offset + out, y) if axis else (x, link.offset + out)
    return replace(link, text=replace(link.text, at=at))


def whole_mm(place: float, first: float) -> float:
    """At a whole number of millimetres from `first`, so that the figures of a chain add up."""
    return first + math.floor(place - first + 0.51)


def spaces(count: int, length: float) -> str:
    """The text of one link over equal spaces, such as "10×150"."""
    return f"{count}×{round(length / count, 1):g}" if count > 1 else "<>"


def setting_out(
    stops: Sequence[float], origin: float, offset: float, scale: float, *, upright: bool = False
) -> list[Dimension]:
    """A chain in which three or more equal spaces are one link."""
    kept, patterns = list(stops[:1]), []
    for _, found in groupby(pairwise(stops), lambda ends: whole_mm((ends[1] - ends[0]) * scale, 0)):
        ends = [whole_mm(end * scale, stops[0] * scale) / scale for _, end in found]
        if len(ends) > 2:
            patterns.append(spaces(len(ends), (ends[-1] - kept[-1]) * scale))
            kept.append(ends[-1])
        else:
            patterns += ["<>"] * len(ends)
            kept += ends
    return chain(kept, origin, offset, scale, upright=upright, patterns=patterns, apart=2.0)


@dataclass(frozen=True)
class Pointer:
    """A label for the thing at `target`; without a mark it is plain words."""

    target: Point2
    words: str
    mark: str = ""
    aside: float = 0.0
    """How far the leader steps aside at once, so as not to run along its own bar."""

    def label(self, at: Point2) -> Item:
        return bar_mark(self.mark, self.words, at) if self.mark else Text(self.words, at)


def fan(
    pointers: Sequence[Pointer], side: Side, edge: float, within: Point2 | None = None
) -> list[Item]:
    """Labels in a line beyond `edge`, in the order of their targets so that no leaders cross.

    They stay `within` two places along it, or overhang both alike.
    """
    across = int(side in ("top", "bottom"))
    along, way = 1 - across, 1 if side in ("top", "right") else -1
    ordered = sorted(pointers, key=lambda pointer: pointer.target[along] + pointer.aside)
    widths = [extent([pointer.label((0.0, 0.0))]).right for pointer in ordered]
    if not ordered:
        return []
    wanted = [pointer.target[along] + pointer.aside for pointer in ordered]
    sizes = [w + 2.0 if across else LABEL_PITCH for w in widths]
    places = spread(wanted, sizes)
    if within:
        spare = within[1] - within[0] - sum(sizes)
        start = within[0] + min(spare, 0.0) / 2
        firsts = (
            start + end - size / 2 for end, size in zip(accumulate(sizes), sizes, strict=True)
        )
        places = [max(a, min(b, a + spare)) for a, b in zip(firsts, places, strict=True)]
    swing = max(abs(a - b) for a, b in zip(wanted, places, strict=True))
    near = edge + way * 1.5
    far = near + way * min(4.0 + swing / 5, 12.0)
    items: list[Item] = []
    for pointer, size, start, place in zip(ordered, widths, wanted, places, strict=True):
        run = [(start, near), (place, far), (place, far + way * 1.0)]
        points = [(a, b) if across else (b, a) for a, b in run]
        x, y = points[-1]
        gap = 0.0 if pointer.mark and (way > 0 or not pointer.words) else 0.6
        at = (x - size / 2, y + way * 1.8) if across else (x + way * gap - size * (way < 0), y)
        foot, tip = pointer.target[along], pointer.target[across]
        barbs = [(foot - 0.35, tip + way * 1.3), (foot, tip), (foot + 0.35, tip + way * 1.3)]
        if pointer.aside:
            knee, lean = (start, tip + way * abs(pointer.aside)), math.copysign(1, pointer.aside)
            points.insert(0, knee if across else knee[::-1])
            barbs[::2] = [(foot + lean * a, tip + way * b) for a, b in ((0.67, 1.17), (1.17, 0.67))]
        head = tuple((a, b) if across else (b, a) for a, b in barbs)
        items += [Line(Layer.MARK, (pointer.target, *points)), Line(Layer.MARK, head)]
        items.append(pointer.label(at))
    return items


def break_line(left: float, right: float, y: float) -> Line:
    x = (left + right) / 2
    k = min((right - left) / 8, 1.0)
    kink = (
        (x - 1.6 * k, y),
        (x - 0.8 * k, y + 2.2 * k),
        (x + 0.8 * k, y - 2.2 * k),
        (x + 1.6 * k, y),
    )
    return Line(Layer.MARK, ((left - 2.0, y), *kink, (right + 2.0, y)))


def break_between(start: Point2, end: Point2) -> Line:
    line = Leg(start, end, 0.0)
    kink = break_line(0.0, line.length, 0.0).points
    return Line(Layer.MARK, tuple(line.frame.to_building(*point) for point in kink))


def outlined(path: Sequence[Sequence[float]], width: float, layer: Layer) -> Line:
    """A bar at its true thickness: one edge out and the other back, so a hoop shows its hooks."""
    points = np.array(path)
    points = points[np.r_[True, np.hypot(*np.diff(points, axis=0).T) > 1e-9]]
    runs = np.diff(points, axis=0)
    normals = runs[:, ::-1] * (-1, 1) / np.hypot(*runs.T)[:, None]
    before, after = np.r_[normals[:1], normals], np.r_[normals, normals[-1:]]
    mitres = (before + after) / np.maximum(1 + (before * after).sum(axis=1), 0.5)[:, None]
    edges = np.r_[points + mitres * width / 2, (points - mitres * width / 2)[::-1]]
    return Line(layer, tuple(map(tuple, edges.tolist())), closed=True)


def bar_line(path: Sequence[Sequence[float]], bar: Bar, scale: int) -> Line:
    """At its true thickness where the scale allows, so that it is seen to bear on other bars."""
    if scale <= ENLARGED:
        return outlined(path, bar.diameter / scale, layer_of(bar))
    return Line(layer_of(bar), tuple((x, y) for x, y in path))


def cutting_plane(start: Point2, end: Point2, name: str = "") -> list[Item]:
    """A stroke beyond each end, with an arrow to the left of the way from `start` to `end`."""
    line = Leg(start, end, 0.0)
    at, items = line.frame.to_building, list[Item]()
    for near, way in ((0.0, -1), (line.length, 1)):
        x = near + way * 3.2
        items.append(Line(Layer.FRAME, (at(near, 0.0), at(near + way * 4.0, 0.0))))
        items.append(Fill(Layer.SOLID, (at(x - 0.8, 0.0), at(x + 0.8, 0.0), at(x, 2.0))))
        items += [Text(name, at(x, 4.2), BODY, "centre", bold=True)] * bool(name)
    return items


def named(view: Sequence[Item], words: str) -> list[Item]:
    """With a plain line of words beneath."""
    box = extent(view)
    return [*view, Text(words, ((box.left + box.right) / 2, box.bottom - 4.0), BODY, "centre")]


def captioned(items: Sequence[Item], title: str, *lines: str) -> list[Item]:
    """The items with an underlined title beneath them, and smaller lines under that."""
    box = extent(items)
    x, y, room = (box.left + box.right) / 2, box.bottom - 0.5, max(box.width, 80.0)
    caption: list[Item] = []
    for words in lettering.wrap(title, HEADING, room, bold=True):
        y -= 7.0
        caption.append(Text(words, (x, y), HEADING, "centre", bold=True))
    under = extent(caption)
    y -= 3.8
    caption.append(Line(Layer.SYMBOL, ((under.left, y), (under.right, y))))
    y += 1.6
    for words in (part for line in lines for part in lettering.wrap(line, BODY, room)):
        y -= 5.0
        caption.append(Text(words, (x, y), BODY, "centre"))
    return [*items, *caption]
