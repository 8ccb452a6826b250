"""Small labels added to a finished view, each in the first of its places that touches nothing."""

from __future__ import annotations

from collections.abc import Iterable
from itertools import chain

import numpy as np
import shapely

from detailer.drawing.layers import Layer
from detailer.drawing.scene import Dimension, Gauge, Item, Line, Row, Text, extent, figures


class FreeRoom:
    """Labels go into `items`. Rows of bars are not looked at, so `solid` must cover them."""

    def __init__(self, items: list[Item], solid: Iterable[shapely.Geometry] = ()) -> None:
        self.items, self._taken = items, list(solid)
        self._take(items)

    def _take(self, items: Iterable[Item]) -> None:
        lines, boxes = [], []
        for item in items:
            if isinstance(item, Line):
                lines.append(item)
            elif isinstance(item, Dimension | Gauge):
                lines += item.lines
                boxes.append(item.text.box)
            elif not isinstance(item, Row):
                boxes.append(extent([item]))
        if runs := [line.points + line.points[: line.closed] for line in lines]:
            owners = np.repeat(np.arange(len(runs)), [*map(len, runs)])
            points = np.fromiter(chain.from_iterable(chain(*runs)), float).reshape(-1, 2)
            strings = shapely.linestrings(points, indices=owners)
            self._taken.append(shapely.multilinestrings(strings))
        if boxes:
            self._taken += list(shapely.box(*zip(*boxes, strict=True)))

    def put(self, tries: Iterable[Item]) -> Item | None:
        """Of a dimension, only the text has to be clear."""
        for item in tries:
            box = item.text.box if isinstance(item, Dimension | Gauge) else extent([item])
            if not shapely.intersects(shapely.box(*box.grown(0.4)), self._taken).any():
                self.items.append(item)
                self._take([item])
                return item
        return None

    def tie(self, tries: Iterable[Item], to: shapely.Geometry, layer: Layer) -> None:
        """With a line to what it names, unless it is beside that. The line crosses no label."""
        texts = figures(item for item in self.items if not isinstance(item, Line | Row))
        labels = [shapely.box(*text.box) for text in texts if isinstance(text, Text)]
        for item in tries:
            line = shapely.shortest_line(shapely.box(*extent([item]).grown(0.3)), to)
            beside = line.length < 1.2
            if (beside or not shapely.intersects(line, labels).any()) and self.put([item]):
                self.items += [Line(layer, tuple((x, y) for x, y in line.coords))] * (not beside)
                return
