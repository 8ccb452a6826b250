"""Column widths that keep values on one line, whatever a project calls its stories and walls."""

from __future__ import annotations

import math
import re
from collections.abc import Iterator, Sequence
from functools import lru_cache

from detailer.book.blocks import Cell, Link, Paragraph, Row, Table
from detailer.book.fonts import latin_widths
from detailer.book.words import LABEL_END, LABEL_START, is_one_word

_PADDING = 2.3  # mm
# The size of the text in mm. Code may break anywhere.
_EM = {"StoryHead": 2.4, "TablePointer": 2.5, "Code": 0.0}
_PLAIN, _DENSE, _BOLD = 2.85, 2.5, 1.08
# Outside tables, generously: an office's own styles may be larger than the book's.
_OUTSIDE = {"Heading1": 6.5, "Heading2": 5.5, "Heading3": 5.0, "Heading4": 4.5}
_OUTSIDE |= dict.fromkeys(("BodyText", "ListItem", "Caption", "Warning"), 4.5)
_UNSEEN = re.compile(f"[$\u200c-\u200f{LABEL_START}{LABEL_END}]|_(?=\\w*[$])")
_LABEL = re.compile(f"{LABEL_START}(.*?){LABEL_END}")


def _ems(words: str) -> float:
    """Persian roughly: measuring it would tie the book's bytes to the machine's text shaper."""
    latin = latin_widths()

    def width(letter: str) -> float:
        if letter in latin:
            return latin[letter]
        return 0.3 if letter in "۱ا،؛" else 0.85 if letter in "صضسشکگ" else 0.52

    return sum(map(width, _UNSEEN.sub("", words)))


@lru_cache(maxsize=16384)
def _extent(words: str) -> tuple[float, float]:
    """Of the longest word, and of the whole line."""
    words = _LABEL.sub(lambda x: x[1].replace(" ", "\u00a0") if is_one_word(x[1]) else x[1], words)
    return max(map(_ems, words.split(" "))), _ems(words)


def head_width(words: str) -> float:
    """The least, in mm, of a column under a small head."""
    return _extent(words)[0] * _EM["StoryHead"] + _PADDING


def may_wrap(words: str, style: str, width: float) -> bool:
    """In `width` mm. A single word does not, since its column is made wide enough for it."""
    word, whole = _extent(words)
    em = _OUTSIDE.get(style, 1.1 * (_DENSE if style.endswith("Dense") else _PLAIN))
    return whole > word and whole * em > width - _PADDING


def _cells(row: Row, em: float) -> Iterator[tuple[int, float, float]]:
    column = 0
    for content in row:
        cell = content if isinstance(content, Cell) else Cell([content])
        for line in cell.lines if cell.span == 1 else ():
            text = "-".join(map(str, line.target)) if isinstance(line, Link) else line
            text = Paragraph(text) if isinstance(text, str) else text
            if isinstance(text, Paragraph):
                (word, whole), size = _extent(text.text), _EM.get(text.style, em)
                yield column, size * (whole if text.style == "TablePointer" else word), size * whole
        column += cell.span


def lines_in(row: Row, widths: Sequence[float]) -> int:
    """About how many lines of text the row is high."""
    if len(row) == 1:
        return 2
    lines = [0] * len(widths)
    for column, _, whole in _cells(row, _PLAIN):
        lines[column] += math.ceil(0.9 * whole / max(widths[column] - _PADDING, 1))
    return max(lines)


def _shared(room: float, widths: Sequence[float]) -> list[float]:
    return [room * width / sum(widths) for width in widths]


def _between(low: Sequence[float], high: Sequence[float], room: float) -> list[float]:
    share = (room - sum(low)) / max(sum(high) - sum(low), 1e-9)
    return [a + share * (b - a) for a, b in zip(low, high, strict=True)]


def column_widths(table: Table, room: float) -> list[float]:
    """In mm. Words stay whole first, then values keep to one line, then the proportions hold."""
    widths = _shared(room, table.widths)
    if table.after_first:
        kept = max(min(table.after_first, 0.82 * room), room - widths[0])
        return [room - kept, *_shared(kept, widths[1:])]
    em = _DENSE if table.dense else _PLAIN
    words = [0.0] * len(widths)
    lines: list[list[float]] = [[0.0] for _ in widths]
    for column, word, _ in _cells(table.head, em * _BOLD):
        words[column] = max(words[column], word)
    for column, word, whole in (each for row in table.rows for each in _cells(row, em)):
        words[column] = max(words[column], word)
        lines[column].append(whole)
    needs = [word + _PADDING for word in words]
    if sum(needs) >= room:
        return _shared(room, needs)
    # Prose wraps anyway, and one long value in ten may.
    usual = (sorted(own)[-1 - len(own) // 10] + _PADDING for own in lines)
    wants = [
        max(need, min(line, width * (0.8 if column in table.prose else 1.7)))
        for column, (need, line, width) in enumerate(zip(needs, usual, widths, strict=True))
    ]
    if sum(wants) >= room:
        return _between(needs, wants, room)
    return _between(wants, list(map(max, wants, widths)), room)
