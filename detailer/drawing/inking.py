"""A sheet as a plotter sees it: strokes, fills and letters, in mm on paper."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely

from detailer.drawing.glyphs import Run, shaped, squeeze
from detailer.drawing.layers import Layer
from detailer.drawing.panels import Sheet
from detailer.drawing.scene import HATCH_PITCH, Circle, Fill, Line, Text, box_of, dashes
from detailer.model.drafting import Legend, OfficeFont
from detailer.model.geometry import Point2

Ring = Sequence[Point2]
_PLOTTED = {Layer.HATCH: "#808080", Layer.WARNING: "#d00000"}


class Nib(NamedTuple):
    colour: str
    weight: float


class Word(NamedTuple):
    run: Run
    matrix: tuple[float, float, float, float, float, float]
    """From the run to the paper: x' = ax + cy + e and y' = bx + dy + f."""


@dataclass
class Ink:
    """All that one nib draws. A fill is a list of rings, which may be holes in one another."""

    strokes: list[Ring] = field(default_factory=list)
    circles: list[Circle] = field(default_factory=list)
    fills: list[Sequence[Ring]] = field(default_factory=list)
    words: list[Word] = field(default_factory=list)


def inked(sheet: Sheet, colour: bool) -> dict[Nib, Ink]:
    """In the order of plotting. Without `colour`, only warnings and the office's block have any."""
    house, inks = sheet.house, defaultdict[Nib, Ink](Ink)
    of_layer = {}
    for layer in sorted(Layer, key=lambda layer: layer is not Layer.HATCH):
        pen = house.pens[layer]
        shade = pen.ink if colour else _PLOTTED.get(layer, "#000000")
        of_layer[layer] = inks[Nib(shade, pen.weight)]
    for item in sheet.figures():
        ink = of_layer[item.layer]
        match item:
            case Line() if item.layer.value.dashes:
                ink.strokes += dashes(item)
            case Line():
                ink.strokes.append(item.points + item.points[: item.closed])
            case Circle():
                ink.circles.append(item)
            case Fill() if item.layer is Layer.HATCH:
                ink.strokes += _hatching(item.points)
            case Fill():
                ink.fills.append([item.points])
            case Text():
                ink.words.append(_word(item.legend, item.bold, house.font_for(item.words)))
    if letterhead := house.stationery.letterhead:
        for trace in letterhead.traces:
            ink = inks[Nib(trace.colour, trace.weight or 0.0)]
            if trace.weight is None:
                ink.fills.append(trace.rings)
            else:
                ink.strokes += trace.rings
        words = (_word(line, False, None) for line in sheet.legends if line.height)
        inks[Nib("#000000", 0.0)].words += words
    return inks


def _word(line: Legend, bold: bool, font: OfficeFont | None) -> Word:
    run = shaped(line.words, bold, font)
    wide = (
        line.height * line.width * (squeeze(line.words, bold, font) if font and font.path else 1.0)
    )
    x = -run.width * wide * {"left": 0.0, "centre": 0.5, "right": 1.0}[line.align]
    y, cos, sin = -line.height / 2, *(f(math.radians(line.angle)) for f in (math.cos, math.sin))
    start = line.at[0] + x * cos - y * sin, line.at[1] + x * sin + y * cos
    return Word(run, (wide * cos, wide * sin, -line.height * sin, line.height * cos, *start))


def _hatching(points: tuple[Point2, ...]) -> list[Ring]:
    box = box_of(points)
    starts = np.arange(box.left - box.height, box.right, HATCH_PITCH * 2**0.5)
    lines = shapely.MultiLineString([[(x, box.bottom), (x + box.height, box.top)] for x in starts])
    parts = shapely.get_parts(lines & shapely.Polygon(points))
    return [tuple(part.coords) for part in parts if part.length > 0]
