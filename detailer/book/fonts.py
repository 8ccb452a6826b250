"""Fonts that travel inside the book, and the one that gives page numbers Persian digits."""

from __future__ import annotations

import hashlib
import uuid
from functools import cache
from io import BytesIO
from typing import Any

from docx.opc.packuri import PackURI
from docx.opc.part import Part
from docx.oxml.ns import nsdecls, qn
from fontTools.ttLib import TTFont
from lxml import etree

from detailer.model.messages import resource

TEXT_FONT = "Vazirmatn"
PAGE_FONT = "Vazirmatn Page Numbers"
"""No page number format of Word has Persian digits, so this font draws them for 0 to 9."""

_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
_TYPE = "application/vnd.openxmlformats-officedocument."


def _file(weight: str) -> bytes:
    return resource("fonts", f"{TEXT_FONT}-{weight}.ttf").read_bytes()


@cache
def latin_widths() -> dict[str, float]:
    """In ems. Latin letters keep their width whatever stands beside them; Persian ones do not."""
    font = TTFont(BytesIO(_file("Regular")), lazy=True)
    return {
        chr(code): font["hmtx"][glyph][0] / font["head"].unitsPerEm
        for code, glyph in font.getBestCmap().items()
        if code < 0x250
    }


@cache
def _page_font() -> bytes:
    font = TTFont(BytesIO(_file("Regular")), lazy=True, recalcBBoxes=False, recalcTimestamp=False)
    for table in font["cmap"].tables:
        if ord("۰") in table.cmap:
            table.cmap |= {ord("0") + n: table.cmap[ord("۰") + n] for n in range(10)}
    for record in font["name"].names:
        if record.nameID in (1, 3, 4, 6, 16):  # The family's, unique, full and PostScript names.
            record.string = PAGE_FONT.replace(" ", "") if record.nameID == 6 else PAGE_FONT
    stream = BytesIO()
    font.save(stream)
    return stream.getvalue()


def _font_table(document: Any) -> Any:
    try:
        return document.part.part_related_by(_RELATION + "fontTable")
    except KeyError:
        empty, package = f"<w:fonts {nsdecls('w', 'r')}/>".encode(), document.part.package
        kind = _TYPE + "wordprocessingml.fontTable+xml"
        table = Part(PackURI("/word/fontTable.xml"), kind, empty, package)
        document.part.relate_to(table, _RELATION + "fontTable")
        return table


def embed_font(document: Any, name: str) -> None:
    """ECMA-376 17.8.1: the first 32 bytes of an embedded font are masked with its key."""
    table = _font_table(document)
    root = etree.fromstring(table.blob, etree.XMLParser(resolve_entities=False))
    listed = [each for each in root if each.get(qn("w:name")) == name]
    entry = listed[0] if listed else etree.SubElement(root, qn("w:font"), {qn("w:name"): name})
    if entry.find(qn("w:embedRegular")) is not None:
        return
    files = {"Regular": _page_font()} if name == PAGE_FONT else {}
    for weight, font in (files or {each: _file(each) for each in ("Regular", "Bold")}).items():
        key = uuid.UUID(bytes=hashlib.sha256(font).digest()[:16])
        masked = bytes(a ^ b for a, b in zip(font, key.bytes[::-1] * 2, strict=False)) + font[32:]
        address = PackURI(f"/word/fonts/{name.replace(' ', '')}-{weight}.odttf")
        part = Part(address, _TYPE + "obfuscatedFont", masked, table.package)
        embedded = etree.SubElement(entry, qn(f"w:embed{weight}"))
        embedded.set(qn("r:id"), table.relate_to(part, _RELATION + "font"))
        embedded.set(qn("w:fontKey"), f"{{{str(key).upper()}}}")
    table._blob = etree.tostring(root, xml_declaration=True, encoding="UTF-8", standalone=True)
