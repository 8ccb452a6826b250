"""Text as Word runs, split by script so that Persian and Latin each keep their order."""

from __future__ import annotations

import re
from collections.abc import Iterator
from functools import lru_cache
from xml.sax.saxutils import escape

from detailer.book.markup import for_word
from detailer.book.symbols import printed_parts
from detailer.book.words import (
    LABEL_END,
    LABEL_START,
    NAME,
    PERSIAN_DIGITS,
    RIGHT_TO_LEFT_MARK,
    is_one_word,
    printable,
)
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
# Control characters, which `printable` has cleared from every text.
_HYPHEN, _SPACE, _PERSIAN_HYPHEN = "\x01", "\x02", "\x03"
_JOINTS = re.compile(f"([{_HYPHEN}{_SPACE}{_PERSIAN_HYPHEN}])")
_PHRASE = 16  # characters of Latin in a Persian sentence, such as "x = 22922", that stay together
# In a table LibreOffice ignores the font of a character style.
_SERIF = '<w:rStyle w:val="Symbol"/><w:rFonts w:ascii="Times New Roman" w:hAnsi="Times New Roman"/>'


def has_persian(words: str) -> bool:
    return bool(_PERSIAN.search(words))


def _text(words: str) -> str:
    return f'<w:t xml:space="preserve">{escape(words)}</w:t>' if words else ""


# LibreOffice cuts a Latin word in a Persian line anywhere if it holds Word's non-breaking hyphen or
# space. It obeys a word joiner and narrow spaces, and its PDF has a plain hyphen or space for them.
_UNBROKEN = {
    _HYPHEN: for_word("<w:noBreakHyphen/>", _text("-\u2060")),
    _SPACE: for_word(_text("\u00a0"), _text("\u202f" * 3)),
    # Between Persian digits it is the other way round.
    _PERSIAN_HYPHEN: "<w:noBreakHyphen/>",
}


def _run(words: str, properties: str = "") -> str:
    if not words:
        return ""
    properties = f"<w:rPr>{properties}</w:rPr>" if properties else ""
    pieces = (_UNBROKEN.get(piece) or _text(piece) for piece in _JOINTS.split(words))
    return f"<w:r>{properties}{''.join(pieces)}</w:r>"


def _whole(latin: str, longest: int) -> str:
    """No item of a list breaks at a hyphen; nor at a space, if it is short.

    In a Persian line the halves of a broken name land at opposite ends, and read as two names.
    """
    items = latin.replace("-", _HYPHEN).replace("\u00a0", _SPACE).split(", ")
    return ", ".join(i.replace(" ", _SPACE) if is_one_word(i, longest) else i for i in items)


def _left_to_right(words: str) -> str:
    """Runs of a text with no Persian in it, with its symbols set as symbols."""
    parts = []
    for index, piece in enumerate(re.split(r"\$(\w+)\$", words)):
        if index % 2:
            letter, subscript = printed_parts(piece)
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


def _persian(words: str, wraps: bool) -> str:
    if wraps:  # The number of a clause or a section stays whole.
        words = words.replace(f"{RIGHT_TO_LEFT_MARK}-", RIGHT_TO_LEFT_MARK + _PERSIAN_HYPHEN)
    opening = _PERSIAN_LETTER.split(words, maxsplit=1)[0]
    if words and (opening == words or any(map(str.isdigit, opening))):
        # Digits and stops have no direction, and would take that of the Latin beside them.
        words = RIGHT_TO_LEFT_MARK + words
    return _run(words, "<w:rtl/>")


def _marked(latin: str) -> str:
    return _run(LEFT_TO_RIGHT_MARK) + latin + _run(LEFT_TO_RIGHT_MARK)


def _figures(latin: str, digits: Digits) -> str:
    wanted = digits == "persian" and _VALUE.fullmatch(latin)
    return latin.translate(PERSIAN_DIGITS).replace(".", "٫") if wanted else latin


def _mixed(words: str, is_label: bool, digits: Digits = "mixed", wraps: bool = False) -> str:
    if digits == "latin" and not is_label:
        words = words.translate(_LATIN_DIGITS)
    parts, position = [], 0
    for start, end in _latin_spans(words):
        latin = words[start:end] if is_label else _figures(words[start:end], digits)
        if wraps:  # A column's head may break before its unit.
            latin = _whole(latin, 0 if " (" in latin else _PHRASE)
        parts.append(_persian(words[position:start], wraps))
        parts.append(_marked(_run(latin) if is_label else _left_to_right(latin)))
        position = end
    return "".join(parts) + _persian(words[position:], wraps)


@lru_cache(maxsize=8192)
def runs(words: str, right_to_left: bool, digits: Digits = "mixed", wraps: bool = False) -> str:
    """The runs of one paragraph. Only one that `wraps` has hyphens that Word's search misses."""
    parts = []
    for index, piece in enumerate(re.split(f"{LABEL_START}(.*?){LABEL_END}", words)):
        piece, is_label = printable(piece), bool(index % 2)
        piece = piece if is_label else _BEFORE_UNIT.sub("\u00a0", piece)
        if is_label and not _PERSIAN.search(piece):
            marks = LEFT_TO_RIGHT_MARK if right_to_left else ""
            piece = _figures(piece, digits) if marks else piece
            parts.append(_run(marks + (_whole(piece, NAME) if wraps else piece) + marks))
        elif right_to_left:
            parts.append(_mixed(piece.replace(LEFT_TO_RIGHT_MARK, ""), is_label, digits, wraps))
        elif is_label:
            parts.append(_marked(_mixed(piece, is_label)))
        else:
            parts.append(_left_to_right(_RELATION.sub("\u00a0\\1\u00a0", piece)))
    return "".join(parts)
