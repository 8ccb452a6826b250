"""Ruled tables and paragraphs, which read from the right in Persian."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from functools import lru_cache, partial
from itertools import accumulate

from detailer.drawing import lettering
from detailer.drawing.layers import Layer
from detailer.drawing.panels import Block, Panel, Pliant
from detailer.drawing.scene import BODY, HEADING, SMALL, Box, Item, Line, Text, extent, moved
from detailer.model.geometry import Point2
from detailer.model.messages import Language

Cell = str | tuple[Item, ...]

_LINE = 2.0
"""From one line of text to the next, in text heights."""
_WIDEST = 110.0
_BETWEEN = 3.0
"""The gap between the columns into which a long table is folded."""
_SHORTEST = 70.0
"""A table is not folded into columns lower than this."""


class Table:
    """Measured at once, and drawn when it is known how many columns suit its place."""

    def __init__(
        self,
        language: Language,
        title: str,
        header: Sequence[str],
        rows: Sequence[Sequence[Cell]],
        height: float = SMALL,
    ) -> None:
        self._title, self._way = title, -1 if language == "fa" else 1
        head = [_heading(words, height) for words in header[:: self._way]]
        body = ([_cell(cell, height, _WIDEST) for cell in row[:: self._way]] for row in rows)
        self._rows = [head, *body]
        widths = (max(row[i][1].width for row in self._rows) + 3.0 for i in range(len(head)))
        self._edges = list(accumulate(widths, initial=0.0))
        self._heights = [max(box.height for _, box in row) + 2.0 for row in self._rows]
        # A Persian word is taller than a figure, which would leave the rows of one line uneven.
        tallest = max((h for h in self._heights[1:] if h < _LINE * height + 2.0), default=0.0)
        if all(isinstance(cell, str) for row in rows for cell in row):
            self._heights[1:] = (max(h, tallest) for h in self._heights[1:])

    def blocks(self, name: str, room: Box) -> list[Block]:
        """One block, in one column or folded into several; pieces if none of these fits `room`."""
        most = min(int(sum(self._heights) // _SHORTEST), 4)
        folds = (self._folded(count) for count in range(1, max(most, 1) + 1))
        sized = ((self._size(self._title, fold), fold) for fold in folds)
        ways = {
            size: fold for size, fold in sized if size[0] <= room.width and size[1] <= room.height
        }
        if not ways:
            return self.pieces(name, room.height)
        return [self._block(name, self._title, list(ways.values()))]

    def pieces(self, name: str, height: float) -> list[Block]:
        """As few as are no higher than this, each with its header and its number."""
        pieces: list[list[int]] = []
        for count in range(max(int(sum(self._heights) // height), 1), len(self._rows)):
            pieces = self._folded(count)
            if max(self._size(f"{self._title} (00/00)", [p])[1] for p in pieces) <= height:
                break
        blocks: list[Block] = []
        for number, piece in enumerate(pieces, 1):
            part = lettering.RLM * (self._way < 0) + " "
            part += lettering.isolated(f"({number}/{len(pieces)})")
            blocks.append(self._block(name, self._title + part * (len(pieces) > 1), [[piece]]))
        return blocks

    def _block(self, name: str, title: str, folds: list[list[list[int]]]) -> Pliant:
        sizes = tuple(self._size(title, fold) for fold in folds)
        return Pliant(name, sizes, partial(self._drawn, name, title, folds))

    def _folded(self, count: int) -> list[list[int]]:
        """The rows of each of so many columns of about equal height, each under the header."""
        whole, columns = sum(self._heights[1:]), [[0] for _ in range(count)]
        for index, end in enumerate(accumulate(self._heights[1:]), 1):
            columns[int((end - self._heights[index] / 2) / whole * count)].append(index)
        return [column for column in columns if len(column) > 1] or [[0]]

    def _titles(self, title: str, columns: int) -> tuple[list[str], float]:
        width = max(columns * (self._edges[-1] + _BETWEEN) - _BETWEEN, 70.0)
        return lettering.wrap(title, HEADING, width, bold=True), width

    def _size(self, title: str, columns: list[list[int]]) -> Point2:
        titles, width = self._titles(title, len(columns))
        height = max(sum(self._heights[index] for index in column) for column in columns)
        return width + 2.0, height + 7.0 * len(titles) + 3.0

    def _drawn(self, name: str, title: str, folds: list[list[list[int]]], way: int) -> Panel:
        columns, edges = folds[way], self._edges
        titles, width = self._titles(title, len(columns))
        items: list[Item] = [
            Text(words, (width / 2, 7.0 * line + 4.5), HEADING, "centre", bold=True)
            for line, words in enumerate(reversed(titles))
        ]
        margin = (width + _BETWEEN - len(columns) * (edges[-1] + _BETWEEN)) / 2
        for place, column in enumerate(columns[:: self._way]):
            xs = [margin + place * (edges[-1] + _BETWEEN) + x for x in edges]
            y = 0.0
            for index in column:
                for (figures, box), left, right in zip(self._rows[index], xs, xs[1:], strict=False):
                    dx = (left + right - box.left - box.right) / 2
                    dy = y - (self._heights[index] + box.bottom + box.top) / 2
                    items += [moved(figure, dx, dy) for figure in figures]
                y -= self._heights[index]
                items.append(
                    Line(Layer.TABLE if index else Layer.SYMBOL, ((xs[0], y), (xs[-1], y)))
                )
            items += [Line(Layer.TABLE, ((x, 0.0), (x, y))) for x in xs[1:-1]]
            items.append(Line(Layer.SYMBOL, Box(xs[0], y, xs[-1], 0.0).corners, True))
        top, height = 7.0 * len(titles) + 2.0, self._size(title, columns)[1]
        return Panel(name, tuple(items), Box(-1.0, top - height, width + 1.0, top))


def _heading(words: str, height: float) -> tuple[Sequence[Item], Box]:
    """Narrow, but with no word split."""
    widest = max(lettering.width(word, height, True) for word in words.split(" "))
    return _cell(words, height, max(widest, 19.0), bold=True)


@lru_cache(maxsize=8192)
def _cell(cell: Cell, height: float, room: float, bold: bool = False) -> tuple[Sequence[Item], Box]:
    if isinstance(cell, str):
        lines = lettering.wrap(cell, height, room, bold)
        cell = tuple(
            Text(words, (0.0, -_LINE * height * i), height, "centre", bold=bold)
            for i, words in enumerate(lines)
        )
    return cell, extent(cell) if cell else Box(0.0, 0.0, 0.0, 0.0)


def paragraphs(
    name: str,
    language: Language,
    title: str,
    notes: Iterable[str],
    widths: Sequence[float] = (128.0, 180.0, 100.0),
    warning: bool = False,
) -> Pliant:
    """Numbered notes under a heading, in any of these widths. A warning is red, and framed."""
    # The short verb that ends a Persian sentence is not left on a line by itself.
    kept = [re.sub(r" (\S{1,5})$", "\u00a0\\1", n) if language == "fa" else n for n in notes]
    margin = 4.0 if warning else 1.0

    def size(width: float) -> Point2:
        titles = len(lettering.wrap(title, HEADING, width, bold=True))
        lines = sum(len(lettering.wrap(note, BODY, width - 8.0)) for note in kept)
        height = _LINE * (HEADING * titles + BODY * lines) + 0.8 * len(kept) + 1.5
        return width + 2 * margin, height + 2 * margin

    sizes = tuple(map(size, widths))

    def drawn(shape: int) -> Panel:
        layer = Layer.WARNING if warning else Layer.TEXT
        items = _lines(language, title, kept, widths[shape], layer)
        (width, height), top = sizes[shape], margin - 0.2
        box = Box(-margin, top - height, width - margin, top)
        frame = [Line(layer, box.grown(-1.0).corners, closed=True)] * warning
        return Panel(name, (*items, *frame), box)

    return Pliant(name, sizes, drawn)


def _lines(
    language: Language, title: str, notes: Iterable[str], width: float, layer: Layer
) -> list[Item]:
    """Between x = 0 and `width`, downwards from y = 0."""
    persian = language == "fa"

    def line(words: str, indent: float, y: float, height: float, bold: bool = False) -> Text:
        at = (width - indent if persian else indent, y)
        return Text(words, at, height, "right" if persian else "left", bold=bold, layer=layer)

    items: list[Item] = []
    y = 3.5
    for words in lettering.wrap(title, HEADING, width, bold=True):
        y -= _LINE * HEADING
        items.append(line(words, 0.0, y, HEADING, bold=True))
    y -= 4.0
    items.append(Line(Layer.SYMBOL, ((0.0, y), (width, y))))
    y += 1.5
    for number, note in enumerate(notes, 1):
        y -= 0.8
        items.append(line(f"-{number}" if persian else f"{number}.", 0.0, y - _LINE * BODY, BODY))
        for words in lettering.wrap(note, BODY, width - 8.0):
            y -= _LINE * BODY
            # The mark keeps the full stop on the left of a line that happens to be all Latin.
            latin = persian and not lettering.is_persian(words)
            items.append(line(lettering.RLM * latin + words, 7.5, y, BODY))
    return items
