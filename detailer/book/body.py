"""Blocks as WordprocessingML, with numbered captions, links and the contents."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from xml.sax.saxutils import quoteattr

from detailer.book.blocks import (
    Block,
    Cell,
    Equation,
    Figure,
    Heading,
    Line,
    Link,
    Number,
    Paragraph,
    Row,
    Table,
)
from detailer.book.markup import field_mark, field_start, for_word
from detailer.book.runs import runs
from detailer.book.widths import column_widths, lines_in, may_wrap
from detailer.book.words import LABEL_END, LABEL_START, Words

SHORT_TABLE = 10  # lines; up to this, a table is not split over pages
LONG_TABLE = 40  # rows of values; over this, a table is set in smaller type
EMU = 36_000  # to a mm
TWIPS = 1440 / 25.4
FIRST_ID = 100_000  # above the ids of a template's own pictures and bookmarks
# An office's own styles may run right to left.
_LATIN = '<w:bidi w:val="0"/>'
_BLANK = "<w:r><w:t>\u00a0</w:t></w:r>"
_SHADES = {"head": "E4E9F0", "fails": "F8CFCB", "not_checked": "FCE9B8", "advice": "E3EFFA"}


def _runs(say: Words, words: str, wraps: bool = False) -> str:
    return runs(words, say.right_to_left, say.numerals, wraps)


def _bookmark(number: Number) -> str:
    return "_Ref_" + "_".join(map(str, number))


def _field(instruction: str, meanwhile: str) -> str:
    """`meanwhile` is what a program that does not work the field out goes on showing."""
    return field_start(instruction) + meanwhile + field_mark("end")


def _bookmarked(serial: int, name: str, content: str) -> str:
    start = f'<w:bookmarkStart w:id="{serial}" w:name="{name}"/>'
    return f'{start}{content}<w:bookmarkEnd w:id="{serial}"/>'


def _linked(number: Number, content: str) -> str:
    return f'<w:hyperlink w:anchor="{_bookmark(number)}">{content}</w:hyperlink>'


def _paragraph(say: Words, style: str, content: str, flags: str = "", spacing: str = "") -> str:
    direction = "<w:bidi/>" if say.right_to_left else _LATIN
    properties = f'<w:pStyle w:val="{style}"/>{flags}{direction}{spacing}'
    return f"<w:p><w:pPr>{properties}</w:pPr>{content}</w:p>"


def _title(say: Words, heading: Heading, room: int) -> str:
    words = f"{say.number(heading.number)}\u2002{heading.text}"
    return _runs(say, words, may_wrap(words, f"Heading{len(heading.number)}", room / TWIPS))


def _line(say: Words, line: Line, style: str, flags: str, room: int) -> str:
    if isinstance(line, Equation):
        left = '<m:oMathParaPr><m:jc m:val="left"/></m:oMathParaPr>'
        math = f"<m:oMathPara>{left}<m:oMath>{line.omml}</m:oMath></m:oMathPara>"
        return f'<w:p><w:pPr><w:pStyle w:val="Equation"/>{flags}{_LATIN}</w:pPr>{math}</w:p>'
    if isinstance(line, Link):
        number = _runs(say, say.number(line.target))
        return _paragraph(say, style, _linked(line.target, number), flags)
    words, style = (line.text, line.style) if isinstance(line, Paragraph) else (line, style)
    if style in ("Values", "SmallValues", "Code"):
        properties = f'<w:pPr><w:pStyle w:val="{style}"/>{flags}{_LATIN}</w:pPr>'
        return f"<w:p>{properties}{runs(words, False)}</w:p>"
    return _paragraph(say, style, _runs(say, words, may_wrap(words, style, room / TWIPS)), flags)


def _row(say: Words, table: Table, widths: Sequence[int], row: Row, head: bool, keep: bool) -> str:
    cells, column = [], 0
    for content in row:
        cell = content if isinstance(content, Cell) else Cell([content])
        width = sum(widths[column : column + cell.span])
        properties = f'<w:tcW w:w="{width}" w:type="dxa"/>'
        if cell.span > 1:
            properties += f'<w:gridSpan w:val="{cell.span}"/>'
        if shade := _SHADES.get("head" if head else cell.tone):
            properties += f'<w:shd w:val="clear" w:color="auto" w:fill="{shade}"/>'
        style = "TableHead" if head else "TableText" if column in table.prose else "TableValue"
        style += "Dense" * table.dense
        flags = "<w:keepNext/>" if keep else ""
        lines = "".join(_line(say, line, style, flags, width) for line in cell.lines or [""])
        cells.append(f'<w:tc><w:tcPr>{properties}<w:vAlign w:val="center"/></w:tcPr>{lines}</w:tc>')
        column += cell.span
    repeat = "<w:tblHeader/>" if head else ""
    return f"<w:tr><w:trPr><w:cantSplit/>{repeat}</w:trPr>{''.join(cells)}</w:tr>"


def _kept_together(table: Table, widths: Sequence[int]) -> int:
    """How many rows the first page holds: all of a short table; a working's up to its formula."""
    if table.head:
        inside = [width / TWIPS for width in widths]
        heights = (lines_in(row, inside) for row in table.rows)
        short = len(table.rows) <= SHORT_TABLE and sum(heights) <= SHORT_TABLE
        return len(table.rows) if short else 2
    for count, row in enumerate(table.rows, 1):
        if isinstance(row[-1], Cell) and any(isinstance(x, Equation) for x in row[-1].lines):
            return count
    return len(table.rows)


def _table(say: Words, table: Table, room: int) -> str:
    if len(table.rows) > LONG_TABLE and not table.prose:
        table = replace(table, dense=True)
    widths = [round(width * TWIPS) for width in column_widths(table, room / TWIPS)]
    direction = "<w:bidiVisual/>" if say.right_to_left else ""
    size = f'<w:tblW w:w="{sum(widths)}" w:type="dxa"/><w:jc w:val="center"/>'
    properties = f'<w:tblStyle w:val="BookTable"/>{direction}{size}<w:tblLayout w:type="fixed"/>'
    grid = "".join(f'<w:gridCol w:w="{width}"/>' for width in widths)
    rows = [_row(say, table, widths, table.head, True, True)] if table.head else []
    last = len(table.rows) - 1
    opening_rows = _kept_together(table, widths)
    for index, row in enumerate(table.rows):
        # A row across the whole table is a note on the one above it.
        noted = index < last and len(table.rows[index + 1]) == 1 < len(row)
        # And one that is shaded heads those below it.
        heads = len(row) == 1 and isinstance(row[0], Cell) and bool(row[0].tone)
        keep = noted or heads or (index < last and (index < opening_rows - 1 or index == last - 1))
        rows.append(_row(say, table, widths, row, False, keep))
    opening = f"<w:tbl><w:tblPr>{properties}</w:tblPr><w:tblGrid>{grid}</w:tblGrid>"
    return f"{opening}{''.join(rows)}</w:tbl>"


def picture(
    relation: str, serial: int, size: tuple[float, float], words: str, behind: bool = False
) -> str:
    """In the line, or `behind` the text from the page's corner. `size` is in mm."""
    extent = f'cx="{round(size[0] * EMU)}" cy="{round(size[1] * EMU)}"'
    described = quoteattr(words.replace(LABEL_START, "").replace(LABEL_END, ""))
    name = f'id="{serial}" name="{serial}"'
    opening, closing = f'<wp:inline distL="0" distR="0"><wp:extent {extent}/>', "</wp:inline>"
    if behind:
        corner = 'relativeFrom="page"><wp:posOffset>0</wp:posOffset>'
        opening = (
            '<wp:anchor simplePos="0" relativeHeight="0" behindDoc="1" locked="0" layoutInCell="0"'
            f' allowOverlap="1"><wp:simplePos x="0" y="0"/><wp:positionH {corner}</wp:positionH>'
            f"<wp:positionV {corner}</wp:positionV><wp:extent {extent}/><wp:wrapNone/>"
        )
        closing = "</wp:anchor>"
    return (
        f"<w:r><w:drawing>{opening}<wp:docPr {name} descr={described}/>"
        '<a:graphic><a:graphicData uri="http://schemas.openxmlformats.org/drawingml/2006/picture">'
        f"<pic:pic><pic:nvPicPr><pic:cNvPr {name}/><pic:cNvPicPr/></pic:nvPicPr><pic:blipFill>"
        f'<a:blip r:embed="{relation}"/><a:stretch><a:fillRect/></a:stretch></pic:blipFill>'
        f'<pic:spPr><a:xfrm><a:off x="0" y="0"/><a:ext {extent}/></a:xfrm><a:prstGeom prst="rect"/>'
        f"</pic:spPr></pic:pic></a:graphicData></a:graphic>{closing}</w:drawing></w:r>"
    )


def contents(say: Words, blocks: Sequence[Block], room: int) -> Iterator[str]:
    """Only the program that lays out the pages knows their numbers, so none is written here.

    The line that says so is itself a field, of a blank: what fills in the numbers removes it.
    LibreOffice leaves the page numbers inside a TOC field unfilled, so only Word sees that one.
    """
    yield _paragraph(say, "TOCHeading", _runs(say, say("contents")), "<w:pageBreakBefore/>")
    hint = _field("REF _Ref_blank", _runs(say, say("update_fields")))
    yield _paragraph(say, "TableNote", hint + _bookmarked(FIRST_ID - 1, "_Ref_blank", _BLANK))
    tabs = f'<w:tabs><w:tab w:val="right" w:leader="dot" w:pos="{room - 6}"/></w:tabs>'
    headings = [block for block in blocks if isinstance(block, Heading) and len(block.number) <= 2]
    for heading in headings:
        page = _field(f"PAGEREF {_bookmark(heading.number)} \\h", _BLANK)
        entry = f"{_linked(heading.number, _title(say, heading, room))}<w:r><w:tab/></w:r>{page}"
        if heading is headings[0]:
            entry = for_word(field_start('TOC \\o "1-2" \\h \\z')) + entry
        if heading is headings[-1]:
            entry += for_word(field_mark("end"))
        yield _paragraph(say, f"TOC{len(heading.number)}", entry, tabs)


def _leads_on(before: Block, text: Paragraph, after: Sequence[Block]) -> bool:
    """Whether it stays with what follows. A figure that goes overleaf takes no heading along."""
    opens = isinstance(before, Heading)
    if any(isinstance(each, Figure) for each in after):
        return not opens
    return opens or (text.style == "BodyText" and any(isinstance(each, Table) for each in after))


def body(
    say: Words, blocks: Sequence[Block], embed: Callable[[bytes], str], room: int
) -> Iterator[str]:
    """`embed` stores a picture and returns its relation. `room` is the text's width in twips."""
    chapter, counts = 0, Counter[tuple[int, str]]()

    def caption(kind: str, words: str) -> str:
        counts[chapter, kind] += 1
        words = say(kind, number=say.number((chapter, counts[chapter, kind])), caption=words)
        content = _runs(say, words, may_wrap(words, "Caption", room / TWIPS))
        if kind == "table":
            near = '<w:spacing w:before="90" w:after="60"/>'
            return _paragraph(say, "Caption", content, "<w:keepNext/>", near)
        return _paragraph(say, "Caption", content, spacing='<w:spacing w:after="200"/>')

    for serial, block in enumerate(blocks, FIRST_ID):
        index = serial - FIRST_ID
        before, after = blocks[index - 1], blocks[index + 1 : index + 2]
        if isinstance(block, Heading):
            chapter = block.number[0]
            content = _bookmarked(serial, _bookmark(block.number), _title(say, block, room))
            flags = "<w:pageBreakBefore/>" if block.new_page else ""
            # The number is in the text, so an office's heading style must not add its own.
            flags += '<w:numPr><w:ilvl w:val="0"/><w:numId w:val="0"/></w:numPr>'
            yield _paragraph(say, f"Heading{len(block.number)}", content, flags)
        elif isinstance(block, Table):
            above = caption("table", block.caption) if block.caption else ""
            above += "".join(_line(say, x, "TableText", "<w:keepNext/>", room) for x in block.lead)
            # At a chapter's end the space under a table could take a page to itself.
            ends = any(isinstance(each, Heading) and each.new_page for each in after)
            yield above + _table(say, block, room) + _paragraph(say, "AfterTable", "") * (not ends)
        elif isinstance(block, Figure):
            shrink = min(1.0, room / TWIPS / block.size[0])
            size = block.size[0] * shrink, block.size[1] * shrink
            yield _paragraph(say, "Figure", picture(embed(block.png), serial, size, block.caption))
            yield caption("figure", block.caption)
        else:
            yield _line(say, block, "", "<w:keepNext/>" * _leads_on(before, block, after), room)
