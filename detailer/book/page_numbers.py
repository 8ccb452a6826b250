"""Persian digits in the fields that count pages, whose results no writer of the file knows."""

from __future__ import annotations

from collections.abc import Iterator
from copy import deepcopy
from typing import Any

from docx.oxml.ns import qn

from detailer.book.fonts import PAGE_FONT
from detailer.book.markup import field_mark, field_start, for_persian_too, parsed

_COUNTERS = ("PAGE", "NUMPAGES", "SECTIONPAGES", "PAGEREF")


def _counts_pages(instruction: str) -> bool:
    return instruction.strip().upper().partition(" ")[0] in _COUNTERS


def _spell_out(simple: Any) -> None:
    """A simple field has no runs of its own, and LibreOffice takes the font from those."""
    results = simple.findall(qn("w:r"))
    start, end = parsed(field_start(simple.get(qn("w:instr")))), parsed(field_mark("end"))
    for run in (*start, *end):
        if results and results[0].rPr is not None:
            run.insert(0, deepcopy(results[0].rPr))
    for run in (*start, *results, *end):
        simple.addprevious(run)
    simple.getparent().remove(simple)


def _counter_runs(paragraph: Any) -> Iterator[Any]:
    field: list[Any] = []
    for run in paragraph.iter(qn("w:r")):
        marks = run.xpath("w:fldChar/@w:fldCharType")
        field = [run] if "begin" in marks else [*field, run]
        if "end" in marks:
            code = (words for each in field for words in each.xpath("w:instrText/text()"))
            if _counts_pages("".join(code)):
                yield from field
            field = []


def in_persian_digits(root: Any) -> None:
    for simple in list(root.iter(qn("w:fldSimple"))):
        if _counts_pages(simple.get(qn("w:instr"), "")):
            _spell_out(simple)
    for paragraph in root.xpath("descendant-or-self::w:p[w:r/w:fldChar]"):
        for run in _counter_runs(paragraph):
            properties = run.get_or_add_rPr()
            properties._remove_rFonts()
            fonts = properties.get_or_add_rFonts()
            for script in ("ascii", "hAnsi", "cs"):
                fonts.set(qn(f"w:{script}"), PAGE_FONT)
            # Without the font, Word can still show the digits of a right-to-left run as Persian.
            properties._set_bool_val("rtl", True)
            for_persian_too(properties)
