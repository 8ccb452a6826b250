"""Reads a book back from its XML, with no help from the code that wrote it."""

import math
import re
import zipfile
from io import BytesIO

from lxml import etree

W = "{http://schemas.openxmlformats.org/wordprocessingml/2006/main}"
M = "{http://schemas.openxmlformats.org/officeDocument/2006/math}"


def part(book, name="word/document.xml"):
    with zipfile.ZipFile(BytesIO(book)) as archive:
        return etree.fromstring(archive.read(name))


def linear(node):
    """Office Math on one line."""
    tag = etree.QName(node).localname
    if tag == "t":
        return node.text
    parts = [linear(child) for child in node if not child.tag.endswith("Pr")]
    forms = {"f": "(({})/({}))", "sSup": "{}^({})", "sSub": "{}_{}", "rad": "√{}({})", "d": "({})"}
    return forms[tag].format(*parts) if tag in forms else "".join(parts)


def words(paragraph):
    """As Word reads it."""
    pieces = []
    for node in paragraph.iter(f"{W}t", f"{W}tab", f"{W}noBreakHyphen", f"{M}oMath", f"{W}drawing"):
        if node.tag == f"{M}oMath":
            pieces.append(linear(node))
        elif node.getparent().tag.endswith("}Fallback"):
            continue
        elif node.tag == f"{W}noBreakHyphen":
            pieces.append("-")
        elif node.tag == f"{W}t":
            below = node.getparent().find(f"{W}rPr/{W}vertAlign") is not None
            pieces.append("_" * below + (node.text or ""))
        else:
            pieces.append(" " if node.tag == f"{W}tab" else "[picture]")
    return re.sub("[\u00a0\u2002\u2009]", " ", re.sub("[\u200e\u200f]", "", "".join(pieces)))


def lines(book, name="word/document.xml"):
    """A line for each paragraph and for each row of a table."""
    root = part(book, name)
    found = []
    for block in root.find(f"{W}body") if root.tag == f"{W}document" else root:
        if block.tag == f"{W}p":
            found.append(words(block))
        for row in block.iter(f"{W}tr"):
            cells = (" ¶ ".join(map(words, cell.iter(f"{W}p"))) for cell in row.iter(f"{W}tc"))
            found.append(f"| {' | '.join(cells)} |")
    return [line for line in found if line]


def calculator(side):
    """The value of one side of an equation, or None if it holds a symbol."""
    side = re.sub(r" \(\S+ kN\S*\)$", "", side)
    side = re.sub(r" (mm[²³⁴]?|MPa|N|N·mm|°)$", "", side)
    if not re.fullmatch(r"(min|max|[-+×/^√π(),.\d\s])+", side):
        return None
    for printed, python in (("×", "*"), ("^", "**"), ("√", "sqrt"), ("π", "pi")):
        side = side.replace(printed, python)
    return eval(side, {"sqrt": math.sqrt, "pi": math.pi})


def substitutions(equations):
    """(line, what its substitution gives, its printed result), for equations in printed order."""
    pending = None
    for line in equations:
        sides = line.split("=")[1:]
        for side in sides:
            value = calculator(side)
            if value is None:
                continue
            if re.match(r"-?[\d.]+(×10\^\(6\))?($| [mMN°])", side):
                if pending is not None:
                    yield line, pending, value
                pending = None
            else:
                pending = value
    assert pending is None


def within_rounding(computed, printed):
    """Half a unit of the fourth significant figure."""
    if printed == 0:
        return abs(computed) < 1e-9
    return abs(computed - printed) <= 0.5001 * 10 ** (math.floor(math.log10(abs(printed))) - 3)
