"""Text as Word runs, split by script so that Persian and Latin each keep their order."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from xml.sax.saxutils import escape

from detailer.book.words import (
    LABEL_END,
    LABEL_START,
    PERSIAN_DIGITS,
    RIGHT_TO_LEFT_MARK,
    printable,
)
from detailer.formula import symbol_parts
from detailer.model.binding import Digits

LEFT_TO_RIGHT_MARK = "\u200e"

_ARABIC = "\u0600-\u06ff\ufb50-\ufdff\ufe70-\ufefc"
_PERSIAN = re.compile(f"[{_ARABIC}]")
_PERSIAN_LETTER = re.compile("[\u0621-\u064a\u066e-\u06d3]")
_STRETCH = re.compile(f"[^{_ARABIC}\u200c\u200f«»]+")
_LATIN = re.compile(r"(?:(?<!\S)[-−+±]|[(\[])*[^\W_](?:.*[^\W_])?[%°′*)\]]*")
# Symbols; and dates and decimals, whose parts Word would reverse in a Persian run.
_ONE_WORD = re.compile(r"\$\w+\$|[۰-۹]+(?:[/.٫][۰-۹]+)+")
_LATIN_DIGITS = str.maketrans("۰۱۲۳۴۵۶۷۸۹٫", "0123456789.")
# A number alone or with its unit, as against a name, a bar's callout or a formula.
_VALUE = re.compile(r"\(?[-−]?\d+([./×]\d+)*(\s?([!*%°]|m|mm²?|MPa|kN|kN·m|kg))?\)?")
_BEFORE_UNIT = re.compile(r"(?<=\d) (?=(?:mm?|MPa|kN|kg)\b)")
_RELATION = re.compile(" ([=<>≤≥≈×]) ")
# In a table LibreOffice ignores the font of a character style.
_SERIF = '<w:rStyle w:val="Symbol"/><w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman"/>'


def has_persian(words: str) -> bool:
    return bool(_PERSIAN.search(words))


def as_latin_list(words: str) -> str:
    """A list of Latin names that may break at a hyphen or a space; else nothing.

    In a Persian line the halves of a broken name land at opposite ends, and read as two names.
    """
    names = re.findall(f"{LABEL_START}(.*?){LABEL_END}", words)
    latin = words.replace("،", ",").replace("؛", ";")
    breaks = len(names) > 2 and any("-" in name or " " in name for name in names)
    return latin if breaks and not has_persian(latin) else ""


def _run(words: str, properties: str = "") -> str:
    if not words:
        return ""
    properties = f"<w:rPr>{properties}</w:rPr>" if properties else ""
    return f'<w:r>{properties}<w:t xml:space="preserve">{escape(words)}</w:t></w:r>'


def _left_to_right(words: str) -> str:
    """Runs of a text with no Persian in it, with its symbols set as symbols."""
    parts = []
    for index, piece in enumerate(re.split(r"\$(\w+)\$", words)):
        if index % 2:
            letter, subscript = symbol_parts(piece)
            parts.append(_run(letter, f"{_SERIF}<w:i/>"))
            parts.append(_run(subscript, f'{_SERIF}<w:vertAlign w:val="subscript"/>'))
        else:
            parts.append(_run(piece))
    return "".join(parts)


def _latin_spans(words: str) -> Iterator[tuple[int, int]]:
    """Where the Latin lies. Brackets and stops that belong to the sentence are left out."""
    masked = _ONE_WORD.sub(lambda found: "x" * len(found[0]), words)
    for stretch in _STRETCH.finditer(masked):
        position, limit = stretch.span()
        while found := _LATIN.search(masked, position, limit):
            start, end = found.span()
            opened: list[int] = []
            for index in range(start, end):
                if masked[index] in "([":
                    opened.append(index)
                elif masked[index] in ")]" and opened:
                    opened.pop()
                elif masked[index] in ")]" or masked[index : index + 2] in (". ", ": "):
                    end = index
                    break
            end = opened[0] if opened else end
            if end > start:
                yield start, start + len(masked[start:end].rstrip())
            position = end + 1


def _persian(words: str) -> str:
    if words and not _PERSIAN_LETTER.search(words):
        # Digits and stops have no direction, and would take that of the Latin beside them.
        words = RIGHT_TO_LEFT_MARK + words
    return _run(words, "<w:rtl/>")


def _marked(latin: str) -> str:
    return _run(LEFT_TO_RIGHT_MARK) + latin + _run(LEFT_TO_RIGHT_MARK)


def _figures(latin: str, digits: Digits) -> str:
    wanted = digits == "persian" and _VALUE.fullmatch(latin)
    return latin.translate(PERSIAN_DIGITS).replace(".", "٫") if wanted else latin


def _mixed(words: str, is_label: bool, digits: Digits = "mixed") -> str:
    if digits == "latin" and not is_label:
        words = words.translate(_LATIN_DIGITS)
    parts, position = [], 0
    for start, end in _latin_spans(words):
        latin = words[start:end] if is_label else _figures(words[start:end], digits)
        parts.append(_persian(words[position:start]))
        parts.append(_marked(_run(latin) if is_label else _left_to_right(latin)))
        position = end
    return "".join(parts) + _persian(words[position:])


@lru_cache(maxsize=8192)
def runs(words: str, right_to_left: bool, digits: Digits = "mixed") -> str:
    """The runs of one paragraph."""
    parts = []
    for index, piece in enumerate(re.split(f"{LABEL_START}(.*?){LABEL_END}", words)):
        piece, is_label = printable(piece), bool(index % 2)
        piece = piece if is_label else _BEFORE_UNIT.sub("\u00a0", piece)
        if is_label and not _PERSIAN.search(piece):
            marks = LEFT_TO_RIGHT_MARK if right_to_left else ""
            parts.append(_run(marks + (_figures(piece, digits) if marks else piece) + marks))
        elif right_to_left:
            parts.append(_mixed(piece.replace(LEFT_TO_RIGHT_MARK, ""), is_label, digits))
        elif is_label:
            parts.append(_marked(_mixed(piece, is_label)))
        else:
            # Not in a Persian line, where LibreOffice would break the number itself instead.
            parts.append(_left_to_right(_RELATION.sub("\u00a0\\1\u00a0", piece)))
    return "".join(parts)
