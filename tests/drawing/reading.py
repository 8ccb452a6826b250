"""Measurements on a finished sheet, made as a checker with a ruler would make them."""

import io
import re
from collections import Counter

import ezdxf
import shapely

from detailer.drawing import sheet_bytes
from detailer.drawing.layers import Layer
from detailer.drawing.scene import Box, Circle, Line, Symbol, Text, figures
from detailer.drawing.title_block import block_box, border

BARS = (Layer.BOUNDARY, Layer.WEB, Layer.HORIZONTAL, Layer.TIE)


def opened(sheet):
    return ezdxf.read(io.StringIO(sheet_bytes(sheet).decode("utf-8")))


def panels(sheets, name):
    return [p.panel for sheet in sheets for p in sheet.panels if p.panel.name.startswith(name)]


def filled(sheet):
    """The share of the room inside the border, less the title block, that panels cover."""
    inside, block = border(sheet.size), block_box(sheet.size)
    room = inside.width * inside.height - block.width * block.height
    return sum(placed.box.width * placed.box.height for placed in sheet.panels) / room


def words(items):
    texts = (item.words for item in figures(items) if isinstance(item, Text))
    return [re.sub("[\u200e\u200f]", "", text) for text in texts]


def called_out(elevations):
    """How many bars of each mark the elevations call for."""
    counts = Counter()
    for panel in elevations:
        for item in panel.items:
            if isinstance(item, Symbol) and item.stencil.name.startswith("BAR-MARK"):
                places, count = re.match(r"(?:(\d+)×)?(\d+)Ø", item.values[1]).groups()
                (stories,) = re.findall(r"\(×(\d+)\)", item.values[1]) or [1]
                counts[item.values[0]] += int(places or 1) * int(count) * int(stories)
    return counts


def faults(sheet):
    """Texts that touch, sit on a bar or a line, are too small or off the sheet; crossed leaders."""
    drawn = list(sheet.figures())
    texts = [item for item in drawn if isinstance(item, Text)]
    boxes = [shapely.box(*text.box) for text in texts]
    tree, inside = shapely.STRtree(boxes), shapely.box(*border(sheet.size))
    for a, b in tree.query(boxes, predicate="intersects").T:
        if a < b:
            yield f"{texts[a].words!r} touches {texts[b].words!r} at {texts[a].at}"
    for text, box in zip(texts, boxes, strict=True):
        if text.height < 2 or not inside.contains(box):
            yield f"{text.words!r} is too small or off the sheet"
    bars = [
        shapely.LineString(item.points) if isinstance(item, Line) else shapely.Point(item.at)
        for item in drawn
        if isinstance(item, Line | Circle) and item.layer in BARS
    ]
    for index in set(tree.query(bars, predicate="intersects")[1]) if bars else ():
        yield f"{texts[index].words!r} sits on a bar at {texts[index].at}"
    lines = [
        shapely.LineString(item.points)
        for item in drawn
        if isinstance(item, Line) and item.layer in (Layer.MARK, Layer.DIMENSION, Layer.FLOOR)
    ]
    # A text's box is a little larger than its letters.
    letters = shapely.STRtree([shapely.box(*text.box.grown(-0.45)) for text in texts])
    for index in set(letters.query(lines, predicate="intersects")[1]) if lines else ():
        yield f"a line runs through {texts[index].words!r} at {texts[index].at}"
    letterhead = sheet.house.stationery.letterhead
    taken = [Box(*box) for box in letterhead.taken] if letterhead else [block_box(sheet.size)]
    for placed in sheet.panels:
        if any(placed.box.meets(box) for box in taken) or not inside.contains(
            shapely.box(*placed.box)
        ):
            yield f"{placed.panel.name} lies on another panel or off the sheet"
        taken.append(placed.box)
        leaders = [
            shapely.LineString(item.points)
            for item in placed.panel.items
            if isinstance(item, Line)
            and item.layer is Layer.MARK
            and len(item.points) in (4, 5)
            and not item.closed
        ]
        if leaders and shapely.STRtree(leaders).query(leaders, predicate="crosses").size:
            yield f"leaders cross in {placed.panel.name} at {placed.box[:2]}"
