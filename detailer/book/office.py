"""Fits the book into an office's own Word template, whose look is left as the office made it."""

from __future__ import annotations

from copy import deepcopy
from typing import Any

from docx.oxml import OxmlElement, parse_xml
from docx.oxml.ns import qn

from detailer.book.fonts import TEXT_FONT
from detailer.book.markup import for_persian_too, parsed
from detailer.book.runs import has_persian, runs
from detailer.book.words import Words
from detailer.model.binding import CALCULATIONS, FILLED
from detailer.model.messages import resource

# What the schema puts after w:updateFields.
_LATER_SETTINGS = (
    *("w:hdrShapeDefaults", "w:footnotePr", "w:endnotePr", "w:compat", "w:docVars", "w:rsids"),
    *("m:mathPr", "w:attachedSchema", "w:themeFontLang", "w:clrSchemeMapping"),
    *("w:shapeDefaults", "w:decimalSymbol", "w:listSeparator"),
)
_PROSE = ("BodyText", "ListItem", "Heading", "TOC", "Caption")
_OUR_SIZE = 20  # half points, of the book's own Normal style


def _scale(style: Any, styles: Any) -> None:
    """Running text takes the office's fonts, and so their size and their height of line."""
    for spacing in style.xpath("w:pPr/w:spacing"):
        for name in ("w:line", "w:lineRule"):
            spacing.attrib.pop(qn(name), None)
    normal = 'w:docDefaults//{0}/@w:val | w:style[w:name/@w:val="Normal"]/w:rPr/{0}/@w:val'
    for name in ("w:sz", "w:szCs"):
        theirs = [int(size) for size in styles.xpath(normal.format(name)) if size.isdigit()]
        for size in style.xpath(f"w:rPr/{name}") if theirs else ():
            size.set(qn("w:val"), str(int(size.get(qn("w:val"))) * theirs[-1] // _OUR_SIZE))


def _stand_alone(style: Any) -> None:
    """Columns are measured for the book's font, and an office's indent would break their values."""
    style.basedOn_val = None
    properties = style.get_or_add_rPr()
    if properties.rFonts is None:
        properties.rFonts_ascii = properties.rFonts_hAnsi = TEXT_FONT
    properties.rFonts.set(qn("w:cs"), TEXT_FONT)


def merge_styles(document: Any) -> dict[str, str]:
    """Adds the book's styles that the office lacks, and returns the id of each in the file.

    Styles match by name, since Word in other languages gives its own styles other ids.
    """
    root = document.styles.element
    theirs = {(style.name_val or "").lower(): style.styleId for style in root.style_lst}
    ours = parse_xml(resource("templates", "book", "styles.xml").read_bytes()).style_lst
    taken = set(theirs.values())
    ids = {
        style.styleId: theirs.get(style.name_val.lower())
        or style.styleId + "Book" * (style.styleId in taken)
        for style in ours
    }
    for style in ours:
        if style.name_val.lower() not in theirs:
            if style.styleId.startswith(_PROSE):
                _scale(style, root)
            elif style.basedOn_val == "Normal":
                _stand_alone(style)
            style.styleId = ids[style.styleId]
            style.basedOn_val = ids.get(style.basedOn_val)
            root.append(style)
    return ids


def _like(piece: Any, original: Any) -> None:
    """The office's formatting, on Persian too."""
    if original.rPr is None:
        return
    turned = piece.rPr is not None and piece.rPr.rtl is not None
    piece._remove_rPr()
    piece.insert(0, deepcopy(original.rPr))
    piece.rPr._set_bool_val("rtl", turned or None)
    for_persian_too(piece.rPr)


def split_filled(say: Words, root: Any) -> None:
    """Splits by script the texts that were filled in, and no others."""
    for words in [each for each in root.iter(qn("w:t")) if FILLED in (each.text or "")]:
        run = words.getparent()
        after = deepcopy(run)
        position = run.index(words)
        for child in list(after)[: position + 1]:
            if child.tag != qn("w:rPr"):
                after.remove(child)
        # The later children move, not their copies, because other filled texts may be among them.
        after[len(after) - len(run[position + 1 :]) :] = run[position + 1 :]
        run.addnext(after)
        run.remove(words)
        text = words.text.replace(FILLED, "").replace(CALCULATIONS, "")
        for piece in parsed(runs(text, say.right_to_left or has_persian(text), say.numerals)):
            _like(piece, run)
            after.addprevious(piece)


def complete(say: Words, document: Any, stop: str, ids: dict[str, str]) -> None:
    """What no template may drop: the warning on every page, and the page numbers."""
    direction = "<w:bidi/>" * say.right_to_left
    for section in document.sections:
        margins = [(section.header, section.footer)]
        if document.settings.odd_and_even_pages_header_footer:
            margins.append((section.even_page_header, section.even_page_footer))
        numbered = len(margins) if section._sectPr is document.element.body.sectPr else 0
        if section.different_first_page_header_footer:
            margins.append((section.first_page_header, section.first_page_footer))
        for index, (header, footer) in enumerate(margins):
            both = header._element, footer._element
            if stop and not any(stop in "".join(each.xpath(".//w:t/text()")) for each in both):
                style = f'<w:pPr><w:pStyle w:val="{ids["HeaderWarning"]}"/>{direction}</w:pPr>'
                both[0].extend(parsed(f"<w:p>{style}{runs(stop, say.right_to_left)}</w:p>"))
            codes = ".//w:instrText/text() | .//w:fldSimple/@w:instr"
            fields = [code.split()[:1] for each in both for code in each.xpath(codes)]
            if index < numbered and ["PAGE"] not in fields:
                field = '<w:fldSimple w:instr=" PAGE "><w:r><w:t>1</w:t></w:r></w:fldSimple>'
                both[1].extend(parsed(f'<w:p><w:pPr><w:jc w:val="center"/></w:pPr>{field}</w:p>'))
    settings = document.settings.element
    if settings.find(qn("w:updateFields")) is None:
        update = OxmlElement("w:updateFields", {qn("w:val"): "true"})
        settings.insert_element_before(update, *_LATER_SETTINGS)
