"""The sheets' font: how wide a text is, how it wraps, and which way it runs."""

from __future__ import annotations

import re
import unicodedata
from functools import cache, lru_cache
from pathlib import Path

import matplotlib
from matplotlib.font_manager import get_font
from matplotlib.ft2font import FT2Font, LoadFlags

from detailer.model.messages import resource

REGULAR, BOLD, LICENCE = "Vazirmatn-Regular.ttf", "Vazirmatn-Bold.ttf", "OFL.txt"
CAP_HEIGHT = 1456 / 2048
"""Of the font's em. CAD programs size a text by its capitals."""
LRM, RLM = "\u200e", "\u200f"

_EM = 100
_TERM = r"[-−+]?[0-9A-Za-zØ](?:[!-'*-+\--~Ø×°²]*[0-9A-Za-z%°²])?"
_TERMS = rf"{_TERM}(?:(?:,? | [=<>≤≥×] ){_TERM})*"
_LATIN_RUN = re.compile(rf"\({_TERMS}\)|{_TERMS}")
UNSEEN = ("\u200c", "\u200d", LRM, RLM)


def font(bold: bool) -> FT2Font:
    """Vazirmatn, with DejaVu for what it lacks, at 100 units to the em."""
    face = get_font(_files(bold))
    face.set_size(_EM, 72)
    return face


@cache
def _files(bold: bool) -> tuple[str, str]:
    fallback = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")
    return str(resource("fonts", BOLD if bold else REGULAR)), str(fallback)


@lru_cache(maxsize=8192)
def is_persian(text: str) -> bool:
    return not text.isascii() and any(unicodedata.bidirectional(c) in ("R", "AL") for c in text)


def one_line(text: str) -> str:
    """Without line breaks or control characters, which would break a DXF file."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() or c in (*UNSEEN, "\u00a0") else " " for c in text)


def directed(text: str) -> str:
    """With the mark that makes a Persian line run right to left whatever it starts with."""
    return RLM + text if is_persian(text) else text


def isolated(label: str) -> str:
    """A label or a value that keeps its own order inside a Persian line."""
    return label if is_persian(label) else LRM + label + LRM


def kept_in_order(text: str) -> str:
    """A Persian sentence in which each run of Latin, such as "(120, -40)", reads from the left."""

    def kept(found: re.Match[str]) -> str:
        return LRM + found[0].replace(" ", "\u00a0") + LRM

    return _LATIN_RUN.sub(kept, text) if is_persian(text) else text


def width(text: str, height: float, bold: bool = False) -> float:
    return _width(text, bold) * height / (_EM * CAP_HEIGHT)


@lru_cache(maxsize=65536)
def _width(text: str, bold: bool) -> float:
    if is_persian(text):
        # Letters join only within a word, and the same words come again and again.
        words = text.split(" ")
        if len(words) == 1:
            return _shaped_width(f"{RLM}|{text}|", bold) - _shaped_width(f"{RLM}||", bold)
        return sum(_width(word, bold) for word in words) + (len(words) - 1) * _advance(" ", bold)
    return sum(_advance(letter, bold) for letter in text)


@cache
def _advance(letter: str, bold: bool) -> float:
    face = font(bold)
    if letter in UNSEEN:
        return 0.0
    if not face.get_char_index(ord(letter)):
        return _EM
    return face.load_char(ord(letter), LoadFlags.NO_HINTING).linearHoriAdvance / 65536


@lru_cache(maxsize=16)
def _shaped_width(text: str, bold: bool) -> float:
    face = font(bold)
    known = "".join(c if c in UNSEEN or face.get_char_index(ord(c)) else "W" for c in text)
    face.set_text(known, 0.0, flags=LoadFlags.NO_HINTING)
    return face.get_width_height()[0] / 64


def wrap(text: str, height: float, room: float, bold: bool = False) -> list[str]:
    """Lines no wider than `room`. A word that is wider by itself is split."""
    lines: list[str] = []
    line, used, space = "", 0.0, width(" ", height, bold) * 1.4
    for word in filter(None, one_line(text).split(" ")):
        while width(word, height, bold) > room and len(word) > 1:
            head = _longest_start(word, height, room, bold)
            lines += [line, head] if line else [head]
            line, used, word = "", 0.0, word[len(head) :]
        size = width(word, height, bold)
        if line and used + space + size > room:
            lines.append(line)
            line, used = "", 0.0
        line, used = (f"{line} {word}", used + space + size) if line else (word, size)
    return [*lines, line] if line else lines


def shortened(text: str, height: float, room: float, bold: bool = False) -> str:
    """The text, or as much of it as fits before an ellipsis."""
    text = one_line(text)
    if width(text, height, bold) <= room:
        return text
    start = _longest_start(text, height, room - width("…", height, bold), bold)
    # Half a name could be taken for another.
    words = start.rpartition(" ")[0]
    return (f"{words} " if len(words) > len(start) / 2 else start) + "…"


def _longest_start(text: str, height: float, room: float, bold: bool) -> str:
    count = 1
    while count < len(text) and width(text[: count + 1], height, bold) <= room:
        count += 1
    return text[:count]
