"""Strength against demand, as charts."""

from __future__ import annotations

import math
from collections.abc import Sequence
from itertools import pairwise

import numpy as np
from matplotlib.ticker import MaxNLocator
from numpy.typing import ArrayLike

from detailer.book.blocks import Figure
from detailer.book.numbers import decimal, quantity
from detailer.book.plate import (
    GREY,
    NAVY,
    RED,
    WIDTH,
    Box,
    Plate,
    Points,
    ToPage,
    text_width,
)
from detailer.book.words import Words, printable
from detailer.model.members import Contour, Interaction, Station

CONTOURS_ACROSS = 3
_DIAGRAMS_ACROSS = 4
DIAGRAMS = 2 * _DIAGRAMS_ACROSS
_GRID = "#d5d9df"
_DOT, _TICK_TEXT = 0.9, 6.5


def _chart(plate: Plate, box: Box, points: ArrayLike, across: str, up: str) -> ToPage:
    """A grid that holds `points` and the origin of x."""
    values = np.reshape(points, (-1, 2))
    low, high = np.minimum(values.min(axis=0), (0, np.inf)), values.max(axis=0)
    margin = 0.04 * np.where(high > low, high - low, 1)
    low, high = low - margin * (low[0] < 0, 0.5), high + margin
    left, bottom, width, height = box

    def page(points: ArrayLike) -> Points:
        return np.asarray((np.asarray(points) - low) / (high - low) * box[2:] + box[:2])

    widest = 0.0
    for axis, most in enumerate((round(width / 12), round(height / 7))):
        for tick in MaxNLocator(most, steps=[1, 2, 2.5, 5, 10]).tick_values(low[axis], high[axis]):
            if not low[axis] <= tick <= high[axis]:
                continue
            at, words = page((tick, tick))[axis], decimal(tick, 6).replace("-", "−")
            if axis:
                plate.line([(left, at), (left + width, at)], _GRID, 0.3)
                plate.text((left - 1, at), words, 1, _TICK_TEXT)
                widest = max(widest, text_width(words, _TICK_TEXT))
            else:
                plate.line([(at, bottom), (at, bottom + height)], _GRID, 0.3)
                plate.text((at, bottom - 2), words, 0.5, _TICK_TEXT)
    plate.area(page([low, (high[0], low[1]), high, (low[0], high[1])]), "", 0.5)
    if across:
        plate.text((left + width / 2, bottom - 6), across)
    if up:
        plate.text((left - widest - 4, bottom + height / 2), up, turned=True)
    return page


def _legend(say: Words, plate: Plate, nominal: bool) -> None:
    kinds = [("nominal", GREY)] * nominal + [("capacity", NAVY), ("demand", RED)]
    names = [say.in_figure(key) for key, _ in kinds]
    x, y = (WIDTH - sum(text_width(name, 7.5) + 14 for name in names)) / 2, plate.height - 2.5
    for (key, colour), name in zip(kinds, names, strict=True):
        if key == "demand":
            plate.dots((x + 4, y), _DOT, colour)
        else:
            plate.line([(x, y), (x + 6, y)], colour, 1.1, key == "nominal")
        plate.text((x + 7.5, y), name, along=0)
        x += text_width(name, 7.5) + 14


def _closed(points: Sequence[tuple[float, float]]) -> Points:
    return np.reshape([*points, *points[:1]], (-1, 2))


def _interaction(plate: Plate, box: Box, diagram: Interaction, *titles: str) -> None:
    nominal, design = (_closed(each) / (1e6, 1e3) for each in (diagram.nominal, diagram.design))
    demands = np.reshape(diagram.demands, (-1, 2)) / (1e6, 1e3)
    page = _chart(plate, box, np.vstack([nominal, design, demands]), *titles)
    plate.line(page(nominal), GREY, 1.1, dashed=True)
    plate.line(page(design), NAVY, 1.1)
    plate.dots(page(demands), _DOT, RED)


def _over_height(
    say: Words, plate: Plate, boxes: Sequence[Box], stations: Sequence[Station]
) -> None:
    levels = [station.z / 1e3 for station in stations]
    moments = np.array([(s.moment, s.moment_capacity) for s in stations]) / 1e6
    shears = np.array([(s.shear, s.shear_capacity) for s in stations]) / 1e3
    # No line joins two stacks across a story that the wall skips.
    pairs = enumerate(pairwise(stations), start=1)
    gaps = [index for index, (a, b) in pairs if a.story != b.story and b.z - a.z > 500]
    for box, values, title in zip(boxes, (moments, shears), ("moment", "shear"), strict=True):
        finite = np.nan_to_num(np.abs(values), posinf=0)
        demand, capacity = (np.column_stack([column, levels]) for column in finite.T)
        level = say.in_figure("level") if box is boxes[0] else ""
        page = _chart(plate, box, [demand, capacity], say.in_figure(title), level)
        for line, colour, width in ((capacity, NAVY, 1.1), (demand, RED, 0.8)):
            for stack in np.split(page(line), gaps):
                plate.line(stack, colour, width)
        plate.dots(page(demand), _DOT, RED)


def strength_figure(
    say: Words, diagram: Interaction | None, stations: Sequence[Station], caption: str
) -> Figure:
    """The P-M diagram and the envelopes over the height, side by side."""
    plate = Plate(60)
    if diagram:
        box = (17, 9, 59, 45) if stations else (46, 9, 90, 45)
        _interaction(plate, box, diagram, say.in_figure("moment"), say.in_figure("axial"))
    if stations:
        lefts, width = ((90, 133), 35) if diagram else ((26, 96), 60)
        _over_height(say, plate, [(left, 9, width, 45) for left in lefts], stations)
    _legend(say, plate, nominal=bool(diagram))
    return plate.figure(caption)


def diagrams_figure(
    say: Words, diagrams: Sequence[tuple[str, Interaction]], caption: str
) -> Figure:
    """Up to `DIAGRAMS` small P-M diagrams, each under the name of its wall."""
    width, height = WIDTH / _DIAGRAMS_ACROSS, 34
    plate = Plate(4 + height * math.ceil(len(diagrams) / _DIAGRAMS_ACROSS))
    for index, (name, diagram) in enumerate(diagrams):
        row, column = divmod(index, _DIAGRAMS_ACROSS)
        column = _DIAGRAMS_ACROSS - 1 - column if say.right_to_left else column
        left, bottom = column * width + 10, plate.height - (row + 1) * height
        _interaction(plate, (left, bottom, width - 13, height - 9), diagram, "", "")
        leg = "".join(filter(str.isdigit, diagram.where))
        title = f"{name}, {diagram.story}" + f" ({leg})" * bool(leg)
        plate.text((left + (width - 13) / 2, bottom + height - 7), printable(title))
    _legend(say, plate, nominal=True)
    return plate.figure(caption)


def contour_figure(say: Words, contours: Sequence[Contour], caption: str) -> Figure:
    """Up to `CONTOURS_ACROSS` slices of the design surface, each with the demands near it."""
    plate = Plate(58)
    for index, contour in enumerate(contours):
        left = WIDTH * (index + 0.5) / len(contours) - 13
        design, demands = _closed(contour.design) / 1e6, np.reshape(contour.demands, (-1, 2)) / 1e6
        points = np.vstack([design, demands, (0, 0)])
        page = _chart(plate, (left, 9, 39, 39), points, "M3 (kN·m)", "M2 (kN·m)")
        plate.line(page(design), NAVY, 1.1)
        plate.dots(page(demands), _DOT, RED)
        plate.text((left + 19.5, 50.5), f"P = {quantity(contour.axial, 'N')}")
    _legend(say, plate, nominal=False)
    return plate.figure(caption)
