"""A sheet as a picture, with shaped Persian and true line weights."""

from __future__ import annotations

import io
from collections.abc import Sequence
from functools import reduce

import numpy as np
import shapely
from matplotlib.collections import LineCollection, PathCollection
from matplotlib.figure import Figure
from matplotlib.path import Path

from detailer.drawing.inking import Ring, Word, inked
from detailer.drawing.panels import Sheet
from detailer.drawing.scene import Box, Item

_INCH = 25.4
_POINTS = 72 / _INCH


def sheet_png(
    sheet: Sheet, dpi: float = 100, crop: Box | None = None, colour: bool = True
) -> bytes:
    """The whole sheet, or the part of it in `crop` (mm from its lower left corner)."""
    box = crop or Box(0.0, 0.0, *sheet.size)
    figure = Figure(figsize=(box.width / _INCH, box.height / _INCH), facecolor="white")
    axes = figure.add_axes((0, 0, 1, 1), xlim=(box.left, box.right), ylim=(box.bottom, box.top))
    axes.set_axis_off()
    for nib, ink in inked(sheet, colour).items():
        rings = (shapely.Point(c.at).buffer(c.radius) for c in ink.circles if not c.filled)
        strokes = [*ink.strokes, *(ring.exterior.coords for ring in rings)]
        lines = LineCollection(strokes, colors=nib.colour, linewidths=nib.weight * _POINTS)
        lines.set(capstyle="round", joinstyle="round", snap=False)
        axes.add_collection(lines, autolim=False)
        solids = [Path.circle(c.at, c.radius) for c in ink.circles if c.filled]
        solids += [*map(_fill, ink.fills), *(_letters(w) for w in ink.words if w.run.glyphs)]
        filled = PathCollection(solids, facecolors=nib.colour, linewidths=0, snap=False, zorder=3)
        axes.add_collection(filled, autolim=False)
    stream = io.BytesIO()
    figure.savefig(stream, format="png", dpi=dpi, metadata={"Software": None})
    return stream.getvalue()


def view_png(items: Sequence[Item], dpi: float, crop: Box) -> bytes:
    """A view that is on no sheet."""
    return sheet_png(Sheet("", "", "", (), (0.0, 0.0), tuple(items), ()), dpi, crop)


def _fill(rings: Sequence[Ring]) -> Path:
    """matplotlib finds holes by their winding, so the rings are wound for it."""
    shape = reduce(shapely.symmetric_difference, (shapely.Polygon(r).buffer(0) for r in rings))
    wound = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(shape)))
    return Path.make_compound_path(*(Path(np.array(ring.coords), closed=True) for ring in wound))


def _letters(word: Word) -> Path:
    points = np.concatenate([path.vertices + np.array((x, y)) for path, x, y in word.run.glyphs])
    codes = np.concatenate([np.asarray(path.codes) for path, _, _ in word.run.glyphs])
    matrix = np.reshape(word.matrix, (3, 2))
    return Path(points @ matrix[:2] + matrix[2], codes)
