"""A wall's concrete and bars in plan, as pictures."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike

from detailer.book.blocks import Figure
from detailer.book.plate import (
    GREY,
    INK,
    NAVY,
    POINT,
    RED,
    WIDTH,
    Box,
    Plate,
    Points,
    ToPage,
    text_width,
)
from detailer.book.reinforcement import end_bars, web_bars
from detailer.book.words import Words
from detailer.drawing.cut import Cut
from detailer.model.bars import TIES
from detailer.model.geometry import Frame

_CONCRETE = "#f0f1f3"
_LARGEST_SCALE = 1 / 10
_BEYOND = 1.5  # mm of page
_BESIDE_OPENING = 1100  # mm of wall shown on each side


def _draw_cut(plate: Plate, cut: Cut, box: Box, x: float, scale: float) -> ToPage:
    """The part of the cut from `x` on, at `scale` mm of page to a mm."""
    ys = [y for _, y in cut.outline]
    origin = np.array([x, (min(ys) + max(ys)) / 2])

    def page(points: ArrayLike) -> Points:
        return np.asarray((np.asarray(points) - origin) * scale + (box[0], box[1] + box[3] / 2))

    # Bars that go on into the next wall are cut short.
    corners = page(cut.outline)
    low = np.maximum(corners.min(axis=0) - _BEYOND, box[:2])
    high = np.minimum(corners.max(axis=0) + _BEYOND, np.add(box[:2], box[2:]))
    plate.window = (low[0], low[1], high[0] - low[0], high[1] - low[1])
    plate.area(page(cut.outline), _CONCRETE, 0.6)
    frame = cut.story.legs[0].frame if cut.story.legs else Frame()
    for hole in cut.story.holes:
        plate.area(page([frame.to_local(*corner) for corner in hole]), "white", 0.6)
    _draw_bars(plate, cut, page, scale)
    plate.window = None
    return page


def _draw_bars(plate: Plate, cut: Cut, page: ToPage, scale: float) -> None:
    # Ties last: where hoops and horizontal bars share a plane, the hoops must show.
    for tie in sorted(cut.ties, key=lambda tie: tie.bar.role in TIES):
        colour = RED if tie.bar.role in TIES else NAVY
        plate.line(page(tie.path), colour, max(0.8 * tie.bar.diameter * scale / POINT, 0.35))
    if cut.bars:
        sizes = [max(bar.bar.diameter * scale, 0.5) for bar in cut.bars]
        plate.dots(page([bar.centre for bar in cut.bars]), sizes, INK)


def _dimension(plate: Plate, left: float, right: float, y: float, words: str) -> None:
    plate.line([(left - 1, y), (right + 1, y)], GREY, 0.5)
    for x in (left, right):
        plate.line([(x, y - 1), (x, y + 1)], GREY, 0.5)
    plate.text(((left + right) / 2, y + 1.8), words)


def _dimensions(plate: Plate, cut: Cut, page: ToPage) -> None:
    corners = page(cut.outline)
    (left, low), (right, high) = corners.min(axis=0), corners.max(axis=0)
    length, depth = np.ptp(cut.outline, axis=0)
    _dimension(plate, left, right, high + 3, f"{length:.0f}")
    plate.line([(left - 3, low - 1), (left - 3, high + 1)], GREY, 0.5)
    for y in (low, high):
        plate.line([(left - 4, y), (left - 2, y)], GREY, 0.5)
    plate.text((left - 4, (low + high) / 2), f"{depth:.0f}", along=1)


def _number_legs(plate: Plate, cut: Cut, page: ToPage) -> None:
    """As the checks name them, each with a point towards its end."""
    frame = cut.story.legs[0].frame
    for number, leg in enumerate(cut.story.legs, 1):
        x, y = page(frame.to_local(*leg.frame.to_building(leg.length / 2, 0)))
        along = page(frame.to_local(*leg.end)) - (x, y)
        along = along / np.hypot(*along)
        across = 1.5 * along[::-1] * (-1, 1)
        plate.area(np.add((x, y), [along + across, 4.5 * along, along - across]), INK)
        plate.dots((x, y), 3.8, "white", 0.5)
        plate.text((x, y), str(number))


def section_figure(say: Words, cut: Cut, caption: str) -> Figure:
    """The whole section and, where it is long, each end again enlarged."""
    xs, ys = np.array(cut.outline).T
    length, depth = float(np.ptp(xs)), float(np.ptp(ys))
    scale = min((WIDTH - 26) / length, (18 if length > 4 * depth else 85) / depth, _LARGEST_SCALE)
    hoops = [tie.box for tie in cut.ties if tie.bar.role == "hoop"]
    depths = [min(box[2] - xs.min(), xs.max() - box[0]) for box in hoops]
    half = WIDTH / 2 - 4
    zoom = min(half / (max(depths, default=2 * depth) + 250), 20 / depth, _LARGEST_SCALE)
    enlarged = len(end_bars(cut)) == 2 and zoom > 1.4 * scale
    lower = depth * zoom + 7 if enlarged else 0
    upper = depth * scale + 13
    plate = Plate(upper + lower)
    margin = (WIDTH / scale - length) / 2
    page = _draw_cut(plate, cut, (0, lower, WIDTH, upper), xs.min() - margin, scale)
    _dimensions(plate, cut, page)
    if len(cut.story.legs) > 1:
        _number_legs(plate, cut, page)
        return plate.figure(caption)
    vertical, horizontal = web_bars(cut)
    marked = {"vertical": f"\u200e{vertical}\u200e", "horizontal": f"\u200e{horizontal}\u200e"}
    key = "horizontals" if vertical == "–" else "web"
    web = say.in_figure(key, **marked)
    plate.text((WIDTH / 2, lower + 3.5), web)
    starts = xs.min() - 1 / zoom, xs.max() - (half - 1) / zoom
    for index, (bars, ties) in enumerate(end_bars(cut)):
        words = ",  ".join(each for each in (bars, ties) if each != "–")
        reach = max(length * scale / 2, text_width(web, 7.5) / 2 + 6 + text_width(words, 7.5))
        if enlarged:
            box, reach = (2 + index * (half + 4), 4.5, half, lower - 6), WIDTH / 2 - 3
            _draw_cut(plate, cut, box, starts[index], zoom)
        if words:
            plate.text(
                (WIDTH / 2 + (2 * index - 1) * reach, 2.5 if enlarged else 3.5), words, index
            )
    return plate.figure(caption)


def opening_figure(cut: Cut, left: float, width: float, thickness: float, caption: str) -> Figure:
    """The wall on both sides of an opening. The cut's x runs along the opening's leg."""
    scale = min((WIDTH - 10) / (width + 2 * _BESIDE_OPENING), _LARGEST_SCALE)
    depth, reach = thickness * scale, WIDTH / scale / 2
    plate, middle, face = Plate(depth + 10), left + width / 2, thickness / 2
    sides = [
        [(x0, -face), (x1, -face), (x1, face), (x0, face)]
        for x0, x1 in (
            (max(middle - reach, min(x for x, _ in cut.outline)), left),
            (left + width, min(middle + reach, max(x for x, _ in cut.outline))),
        )
    ]

    def page(points: ArrayLike) -> Points:
        return np.asarray((np.asarray(points) - (middle, 0)) * scale + (WIDTH / 2, depth / 2 + 2))

    plate.window = (4, 1, WIDTH - 8, depth + 2)
    for side in sides:
        plate.area(page(side), _CONCRETE, 0.6)
    _draw_bars(plate, cut, page, scale)
    plate.window = None
    (x0, y), (x1, _) = page([(left, face), (left + width, face)])
    _dimension(plate, x0, x1, y + 3, f"{width:.0f}")
    return plate.figure(caption)
