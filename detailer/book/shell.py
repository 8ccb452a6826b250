"""The Word shell: its cover, headers and footers filled in, and the body spliced into it."""

from __future__ import annotations

import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from copy import deepcopy
from io import BytesIO
from itertools import chain, count
from typing import Any
from xml.sax.saxutils import escape

from docx.oxml import OxmlElement
from docx.oxml.ns import qn

from detailer.book import office
from detailer.book.blocks import Block
from detailer.book.body import EMU, FIRST_ID, body, contents, picture
from detailer.book.fonts import PAGE_FONT, TEXT_FONT, embed_font
from detailer.book.markup import parsed
from detailer.book.page_numbers import in_persian_digits
from detailer.book.runs import runs
from detailer.book.words import Words
from detailer.inputs.word_template import filled
from detailer.model.binding import CALCULATIONS, FILLED, LOGO, BookFiles, Picture
from detailer.model.messages import resource

# The most room that a logo takes, in mm.
_LOGO_ON_COVER, _LOGO_IN_MARGIN = (70.0, 26.0), (30.0, 7.0)
_STYLE = re.compile(r'(<w:(?:p|r|tbl)Style w:val=")(\w+)')
_QUOTE = {'"': "&quot;"}
_MARKS = re.compile("|".join((FILLED, LOGO, CALCULATIONS)).encode())
_RELATION = "http://schemas.openxmlformats.org/officeDocument/2006/relationships/"
# Packaging tools drop or mistake files with these names, so the shell keeps them under plain ones.
_PART_NAMES = {
    "types.xml": "[Content_Types].xml",
    "package.rels": "_rels/.rels",
    "document.rels": "word/_rels/document.xml.rels",
    "core.xml": "docProps/core.xml",
}


def _zipped(parts: Iterable[tuple[str, bytes]]) -> bytes:
    """With no trace of the clock or the system."""
    stream = BytesIO()
    with zipfile.ZipFile(stream, "w") as archive:
        for name, content in sorted(parts):
            entry = zipfile.ZipInfo(name, (1980, 1, 1, 0, 0, 0))
            entry.create_system = 0
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return stream.getvalue()


def _shell() -> bytes:
    files = [f for f in resource("templates", "book").iterdir() if f.suffix in (".xml", ".rels")]
    return _zipped((_PART_NAMES.get(f.name, f"word/{f.name}"), f.read_bytes()) for f in files)


def _set_direction(root: Any, say: Words) -> None:
    """Split the shell's own text by script, and for Persian turn its paragraphs and tables."""
    for words in list(root.iter(qn("w:t"))):
        run = words.getparent()
        text = (words.text or "").replace(FILLED, "")
        for piece in parsed(runs(text, say.right_to_left, say.numerals)):
            run.addprevious(piece)
        run.getparent().remove(run)
    if not say.right_to_left:
        return
    for properties in root.iter(qn("w:pPr")):
        properties.insert_element_before(OxmlElement("w:bidi"), "w:spacing", "w:ind", "w:jc")
    for properties in root.iter(qn("w:tblPr")):
        properties.insert_element_before(OxmlElement("w:bidiVisual"), "w:tblW")
    for properties in root.iter(qn("w:sectPr")):
        properties.append(OxmlElement("w:bidi"))


def _place_logo(part: Any, logo: Picture, room: tuple[float, float], ids: Iterator[int]) -> None:
    height = min(room[1], room[0] / logo.aspect)
    for words in part.element.xpath(f'.//w:t[contains(., "{LOGO}")]'):
        relation = part.get_or_add_image(BytesIO(logo.content))[0]
        run = words.getparent()
        before, _, after = words.text.partition(LOGO)
        opening = deepcopy(run)
        opening.text, words.text = before, FILLED + after.replace(LOGO, "")
        run.addprevious(opening)
        run.addprevious(*parsed(picture(relation, next(ids), (height * logo.aspect, height), "")))


def _place_cover(document: Any, cover: Picture, serial: int) -> None:
    relation = document.part.get_or_add_image(BytesIO(cover.content))[0]
    page = document.sections[0]
    size = (page.page_width or 210 * EMU) / EMU, (page.page_height or 297 * EMU) / EMU
    first = next(document.element.body.iter(qn("w:p")), None)
    if first is not None:
        first.extend(parsed(picture(relation, serial, size, "", behind=True)))


def _place_of_body(document: Any) -> tuple[Any, int]:
    """The element that the chapters go before, and the width of the text there in twips."""
    root = document.element.body
    marked = root.xpath(f'./w:p[w:r/w:t[contains(., "{CALCULATIONS}")]]')
    end = marked[0] if marked else root.sectPr
    page = end.xpath("descendant-or-self::w:sectPr | following::w:sectPr")[0]
    margins = sum(side or 25 * EMU for side in (page.left_margin, page.right_margin))
    return end, max(round(((page.page_width or 210 * EMU) - margins) / 635), 3000)


def _parts_with_text(document: Any) -> list[Any]:
    kinds = _RELATION + "header", _RELATION + "footer"
    margins = (each.target_part for each in document.part.rels.values() if each.reltype in kinds)
    return [document.part, *margins]


def document_bytes(
    say: Words,
    fields: Mapping[str, object],
    properties: Mapping[str, str],
    blocks: Sequence[Block],
    files: BookFiles,
) -> bytes:
    """`fields` fill the shell; `properties` are the file's title, author and the like."""
    document = filled(files.template or _shell(), fields)
    end, room = _place_of_body(document)
    ids = count(FIRST_ID + len(blocks))
    for part in _parts_with_text(document):
        if files.logo:
            space = _LOGO_ON_COVER if part is document.part else _LOGO_IN_MARGIN
            _place_logo(part, files.logo, space, ids)
        if files.template:
            office.split_filled(say, part.element)
        else:
            _set_direction(part.element, say)
    if files.cover_picture:
        _place_cover(document, files.cover_picture, next(ids))
    styles = {}
    if files.template:
        styles = office.merge_styles(document)
        office.complete(say, document, str(fields["stop"]), styles)
    if document.styles.element.xpath(f'.//w:rFonts[@* = "{TEXT_FONT}"]'):
        embed_font(document, TEXT_FONT)
    for name, value in properties.items():
        setattr(document.core_properties, name, value[:255])
    # python-docx reads the clock where a template has no properties of its own.
    document.core_properties._element._remove_modified()

    def embed(png: bytes) -> str:
        return str(document.part.get_or_add_image(BytesIO(png))[0])

    # The body goes in after rendering, so nothing in it is ever read as a template.
    for xml in chain(contents(say, blocks, room), body(say, blocks, embed, room)):
        if styles:
            xml = _STYLE.sub(lambda found: found[1] + escape(styles[found[2]], _QUOTE), xml)
        for element in parsed(xml):
            end.addprevious(element)
    if say.persian_digits:
        embed_font(document, PAGE_FONT)
        for part in _parts_with_text(document):
            in_persian_digits(part.element)
    stream = BytesIO()
    document.save(stream)
    with zipfile.ZipFile(stream) as archive:
        return _zipped((name, _unmarked(name, archive.read(name))) for name in archive.namelist())


def _unmarked(name: str, part: bytes) -> bytes:
    """A field may also stand in a footnote or a property, where nothing else has tidied it."""
    return _MARKS.sub(b"", part) if name.endswith(".xml") else part
