"""The paper, its border and the title block."""

from __future__ import annotations

import tomllib
from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import cache
from itertools import product
from typing import Any, get_args

from detailer.drawing import lettering
from detailer.drawing.house import House
from detailer.drawing.layers import Layer
from detailer.drawing.notes import say
from detailer.drawing.scene import (
    BODY,
    HEADING,
    SMALL,
    Align,
    Box,
    Item,
    Line,
    Stencil,
    Symbol,
    Text,
)
from detailer.drawing.tiling import GAP, Room
from detailer.model import drafting
from detailer.model.drafting import PAPERS, PLACEHOLDER, Legend, TitleField
from detailer.model.geometry import Point2
from detailer.model.messages import Language, resource

MARGIN = 5.0
"""Between the border and the views."""
_STRIP = 10.0
"""The height of a line above the title block, such as "not for construction"."""
_NARROWEST = 0.7
"""The least width factor of an attribute."""


@dataclass(frozen=True)
class Paper:
    """The room that the border and the title block leave for views."""

    name: str
    house: House
    room: Room
    stamp: Box
    label: Box | None
    """For the sheet's number and title, where the office's block has no attribute for them."""

    @property
    def size(self) -> Point2:
        return PAPERS[self.name]


def border(size: Point2) -> Box:
    return Box(*drafting.border(size))


def paper_of(name: str, house: House, stamped: bool) -> Paper:
    """`stamped` keeps room for a line such as "not for construction"."""
    size, letterhead = PAPERS[name], house.stationery.letterhead
    edge = Box(*letterhead.room) if letterhead else border(size)
    taken = [Box(*box) for box in letterhead.taken] if letterhead else [block_box(size)]
    stamp, label = _strip(edge, taken), None
    if letterhead and not any("{sheet}" in _pattern(house, a.tag) for a in letterhead.legends):
        label, stamp = stamp, _strip(edge, [*taken, stamp])
    taken += filter(None, [label, stamp._replace(top=stamp.top - GAP / 2) if stamped else None])
    return Paper(name, house, _room(edge.grown(-MARGIN), taken), stamp, label)


def _room(inside: Box, taken: list[Box]) -> Room:
    """The largest in which all that is `taken` lies outside, or in the lower right corner."""
    clear = [box.grown(GAP) for box in taken]
    tries = product(
        {inside.left, *(max(box.right, inside.left) for box in clear)},
        {inside.bottom, *(max(box.top, inside.bottom) for box in clear)},
        {inside.right, *(min(box.left, inside.right) for box in clear)},
        {inside.top, *(min(box.bottom, inside.top) for box in clear)},
    )
    rooms = []
    for box in (Box(*edges) for edges in sorted(tries)):
        within = [own for own, wider in zip(taken, clear, strict=True) if wider.meets(box)]
        width = max([0.0, *(box.right - own.left for own in within)])
        height = max([0.0, *(own.top - box.bottom for own in within)])
        if box.width - width > 2 * GAP and box.height - height > 2 * GAP:
            rooms.append(Room(box, (width, height)))
    return max(rooms, key=lambda room: room.area, default=Room(inside, (0.0, 0.0)))


def _strip(edge: Box, taken: list[Box]) -> Box:
    """The lowest free place at the right: on the title block, or beside one that is very tall."""
    tall = [box.left for box in taken if box.height > edge.height / 2 and box.left > edge.width / 2]
    right, y = min([edge.right, *tall]), edge.bottom
    for box in sorted(taken, key=lambda box: box.bottom):
        if box.meets(Box(right - 180.0, y, right, y + _STRIP)):
            y = box.top
    return Box(right - 180.0, y, right, y + _STRIP)


@cache
def _cells() -> list[dict[str, Any]]:
    return tomllib.loads(resource("templates", "title_block.toml").read_text("utf-8"))["cell"]


def block_box(size: Point2) -> Box:
    """Where the title block lies: in the border's lower right corner."""
    width, height = (max(cell["box"][i] for cell in _cells()) for i in (2, 3))
    edge = border(size)
    return Box(edge.right - width, edge.bottom, edge.right, edge.bottom + height)


@cache
def _stencil(language: Language) -> Stencil:
    figures: list[Line | Text] = []
    fields = []
    for cell in _cells():
        box, tag = Box(*cell["box"]), cell["tag"]
        align: Align = "right" if language == "fa" else "left"
        x = box.right - 1.2 if language == "fa" else box.left + 1.2
        figures.append(Line(Layer.SYMBOL, box.corners, closed=True))
        figures.append(
            Text(say(language, f"block.{tag.lower()}"), (x, box.top - 2.3), SMALL, align)
        )
        if "height" in cell:
            at = ((box.left + box.right) / 2, (box.bottom + box.top - 4.2) / 2)
            fields.append(Text(tag, at, cell["height"], "centre", bold=cell.get("bold", False)))
    return Stencil("TITLE-BLOCK", Layer.FRAME, tuple(figures), tuple(fields))


def frame(
    language: Language, paper: Paper, values: Mapping[str, str], state: str
) -> tuple[Item, ...]:
    """The border, the title block with `values` filled in, and `state` stamped above it."""
    items: list[Item] = []
    letterhead = paper.house.stationery.letterhead
    if not letterhead or not letterhead.whole:
        items.append(Line(Layer.FRAME, border(paper.size).corners, closed=True))
    if not letterhead:
        stencil, box = _stencil(language), block_box(paper.size)
        slots, filled = zip(*(_entry(paper.house, f, values) for f in stencil.fields), strict=True)
        items.append(Line(Layer.FRAME, box.corners, closed=True))
        items.append(Symbol(stencil, (box.left, box.bottom), filled, slots))
    if paper.label:
        items += _boxed(_label(values), paper.label, BODY, Layer.SYMBOL)
    return (*items, *(_boxed(state, paper.stamp, HEADING, Layer.WARNING) if state else ()))


def _entry(house: House, field: Text, values: Mapping[str, str]) -> tuple[Text, str]:
    """A value in the largest letters in which it fits its cell; cut short if in none."""
    words = lettering.one_line(_value(house, field.words, values))
    room = next(Box(*cell["box"]).width - 3.0 for cell in _cells() if cell["tag"] == field.words)
    heights = (height for height in (field.height, 3.0) if height <= field.height)
    fitting = (h for h in heights if lettering.width(words, h, field.bold) <= room)
    height = next(fitting, min(field.height, BODY))
    return replace(field, height=height), lettering.shortened(words, height, room, field.bold)


def _label(values: Mapping[str, str]) -> str:
    return f"{lettering.isolated(values['sheet'])} – {values['title']}"


def holds_title(language: Language, paper: Paper, values: Mapping[str, str]) -> bool:
    """Whether the title is whole wherever the frame shows it."""
    house = paper.house
    if house.stationery.letterhead:
        shown = [(line.tag, line.words) for line in legends(house, values)]
    else:
        shown = [(f.words, _entry(house, f, values)[1]) for f in _stencil(language).fields]
    if paper.label and lettering.width(_label(values), BODY, True) > paper.label.width - 4.0:
        return False
    return not any("{title}" in _pattern(house, tag) and w.endswith("…") for tag, w in shown)


def _boxed(words: str, box: Box, height: float, layer: Layer) -> list[Item]:
    at = ((box.left + box.right) / 2, (box.bottom + box.top) / 2)
    words = lettering.shortened(words, height, box.width - 4.0, bold=True)
    line = Text(words, at, height, "centre", bold=True, layer=layer)
    return [Line(layer, box.corners, closed=True), line]


def legends(house: House, values: Mapping[str, str]) -> tuple[Legend, ...]:
    """The texts of the office's block. An attribute with no value keeps the office's own."""

    def filled(line: Legend) -> Legend:
        words = _value(house, line.tag, values)
        needed = lettering.width(words, line.height) * line.width
        if needed <= line.room or line.room < 2 * line.height:
            return replace(line, words=words or line.words)
        factor = line.width * max(int(100 * line.room / needed) / 100, _NARROWEST)
        words = lettering.shortened(words, line.height, line.room / factor)
        return replace(line, words=words, width=factor)

    letterhead = house.stationery.letterhead
    return tuple(map(filled, letterhead.legends)) if letterhead else ()


def _pattern(house: House, tag: str) -> str:
    given = {name.upper(): pattern for name, pattern in house.settings.attributes.items()}
    return given.get(tag, f"{{{tag.lower()}}}" if tag.lower() in get_args(TitleField) else "")


def _value(house: House, tag: str, values: Mapping[str, str]) -> str:
    return PLACEHOLDER.sub(lambda found: values[found[1]], _pattern(house, tag))
