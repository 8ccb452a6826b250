"""The scene's primitives as DXF entities."""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from hashlib import sha256
from typing import Any

from ezdxf.document import Drawing
from ezdxf.layouts import BaseLayout
from ezdxf.lldxf.const import ATTRIB_INVISIBLE, BYBLOCK, BYLAYER

from detailer.drawing import glyphs, lettering
from detailer.drawing.house import House
from detailer.drawing.layers import Layer
from detailer.drawing.scene import (
    HATCH_PITCH,
    OVERSHOOT,
    SMALL,
    TICK,
    Circle,
    Dimension,
    Fill,
    Gauge,
    Item,
    Line,
    Row,
    Symbol,
    Text,
    dashes,
    figures,
)
from detailer.model.drafting import Legend
from detailer.model.geometry import Leg, Point2

_ALIGN = {"left": 0, "centre": 1, "right": 2}
_MIDDLE, _MIDDLE_LEFT = 2, 4
# A linear dimension with a block of its own, whose text has been placed.
_PLACED_DIMENSION = 32 + 128
_ANGULAR = 5


@dataclass(frozen=True)
class Pad:
    """Where items are drawn: paper (0, 0) lies at `origin`, and 1 mm of paper is `scale` units."""

    document: Drawing
    layout: BaseLayout
    origin: Point2
    scale: int
    house: House

    def point(self, point: Point2) -> Point2:
        x, y = self.origin[0] + point[0] * self.scale, self.origin[1] + point[1] * self.scale
        return round(x, 3) + 0.0, round(y, 3) + 0.0

    def on(self, layer: Layer) -> dict[str, Any]:
        """An entity's layer, and its pen where the office's file defines that layer otherwise."""
        pen = self.house.pens[layer]
        defined = self.document.layers.get(pen.name).dxf
        wanted: dict[str, Any] = {"color": pen.colour, "lineweight": round(pen.weight * 100)}
        wanted |= {"linetype": "Continuous"}
        return {"layer": pen.name} | {k: v for k, v in wanted.items() if defined.get(k) != v}

    def inside(self, block: BaseLayout, scale: int) -> Pad:
        return replace(self, layout=block, origin=(0.0, 0.0), scale=scale)

    def outlines(self, words: str) -> bool:
        return self.house.settings.persian == "outlines" and lettering.is_persian(words)


def plain(words: str) -> str:
    """Text that CAD shows as it is. An invisible mark breaks up each of its control codes."""
    words = lettering.directed(lettering.one_line(words)).replace("^", "^ ")
    return re.sub(r"%(?=[%<])|\\(?=[A-Za-z~])", lambda found: found[0] + lettering.LRM, words)


def plain_mtext(words: str) -> str:
    return re.sub(r"[\\{}]", r"\\\g<0>", plain(words))


def draw(pad: Pad, items: Iterable[Item]) -> None:
    for item in items:
        match item:
            case Line() if item.layer.value.dashes:
                _dashed(pad, item)
            case Line():
                _line(pad, item)
            case Circle():
                _circle(pad, item)
            case Fill():
                _fill(pad, item)
            case Text() if pad.outlines(item.words):
                outlined(pad, item.legend, item.bold, item.layer)
            case Text() if lettering.is_persian(item.words):
                _mtext(pad, item)
            case Text():
                pad.layout.new_entity("TEXT", _lettered(pad, item))
            case Dimension():
                _dimension(pad, item)
            case Gauge():
                _gauge(pad, item)
            case Row():
                _row(pad, item)
            case Symbol():
                _symbol(pad, item)


def _line(pad: Pad, line: Line) -> None:
    points, attributes = [pad.point(point) for point in line.points], pad.on(line.layer)
    if len(points) == 2:
        pad.layout.new_entity("LINE", {**attributes, "start": points[0], "end": points[1]})
    else:
        pad.layout.add_lwpolyline(points, "xy", close=line.closed, dxfattribs=attributes)


def _dashed(pad: Pad, line: Line) -> None:
    """A block of dashes. A linetype would depend on LTSCALE and PSLTSCALE, which are those of
    the drawing that the sheet is inserted in, and could not suit views of several scales."""
    x0, y0 = line.points[0]
    path = [(round(x - x0, 3) + 0.0, round(y - y0, 3) + 0.0) for x, y in line.points]
    name = _named("DASHES", path, line.closed, line.layer, pad.scale)
    if name not in pad.document.blocks:
        block = pad.inside(pad.document.blocks.new(name), pad.scale)
        for dash in dashes(Line(line.layer, tuple(path), line.closed)):
            _line(block, Line(line.layer, dash))
    pad.layout.add_blockref(name, pad.point((x0, y0)), pad.on(line.layer))


def _circle(pad: Pad, circle: Circle) -> None:
    (x, y), radius = pad.point(circle.at), round(circle.radius * pad.scale, 3)
    attributes = pad.on(circle.layer)
    if circle.filled:
        # CAD's own solid dot: two half circles, as wide as the radius.
        halves = [(x - radius / 2, y, 1.0), (x + radius / 2, y, 1.0)]
        wide = {**attributes, "const_width": radius}
        pad.layout.add_lwpolyline(halves, "xyb", close=True, dxfattribs=wide)
    else:
        pad.layout.add_circle((x, y), radius, attributes)


def _fill(pad: Pad, fill: Fill) -> None:
    pen = pad.on(fill.layer)
    hatch = pad.layout.add_hatch(colour := pen.get("color", BYLAYER), pen)
    if fill.layer is Layer.HATCH:
        # ANSI31 has its lines 3.175 apart.
        hatch.set_pattern_fill("ANSI31", colour, scale=pad.scale * HATCH_PITCH / 3.175)
    hatch.paths.add_polyline_path([pad.point(point) for point in fill.points])


def _lettered(pad: Pad, text: Text) -> dict[str, Any]:
    """The attributes that TEXT, ATTRIB and ATTDEF share."""
    box = text.box
    start = (
        (text.at[0] + text.height / 2, box.bottom)
        if text.upright
        else (box.left, text.at[1] - text.height / 2)
    )
    return {
        **pad.on(text.layer),
        "style": pad.house.style(text.words, text.bold),
        "text": plain(text.words),
        "height": text.height * pad.scale,
        "width": _width_factor(pad, text),
        "rotation": 90 * text.upright,
        "insert": pad.point(start),
        "align_point": pad.point(text.at),
        "halign": _ALIGN[text.align],
        "valign": _MIDDLE,
    }


def _mtext(pad: Pad, text: Text) -> None:
    attributes = {
        **pad.on(text.layer),
        "style": pad.house.style(text.words, text.bold),
        "char_height": text.height * pad.scale,
        "rotation": 90 * text.upright,
        "insert": pad.point(text.at),
        "attachment_point": _MIDDLE_LEFT + _ALIGN[text.align],
    }
    factor = _width_factor(pad, text)
    pad.layout.add_mtext(f"\\W{factor:g};" * (factor < 1) + plain_mtext(text.words), attributes)


def _width_factor(pad: Pad, text: Text) -> float:
    return glyphs.squeeze(text.words, text.bold, pad.house.font_for(text.words))


def outlined(pad: Pad, line: Legend, bold: bool, layer: Layer) -> None:
    """The line as a block of solid hatches, which needs neither the font nor a shaper."""
    font = pad.house.font_for(line.words)
    run, name = glyphs.shaped(line.words, bold, font), _named("WORDS", line.words, bold, line.align)
    if name not in pad.document.blocks:
        block = pad.document.blocks.new(name)
        start = run.width * _ALIGN[line.align] / 2
        for letters in glyphs.united(run):
            hatch = block.add_hatch(BYBLOCK)
            for index, ring in enumerate((letters.exterior, *letters.interiors)):
                points = [(round(x - start, 3), round(y - 0.5, 3)) for x, y in ring.coords[:-1]]
                hatch.paths.add_polyline_path(points, flags=16 if index else 1)
    height = line.height * pad.scale
    width = height * line.width * glyphs.squeeze(line.words, bold, font)
    placing = {"xscale": width, "yscale": height, "rotation": line.angle, **pad.on(layer)}
    pad.layout.add_blockref(name, pad.point(line.at), placing)


def _named(kind: str, *content: object) -> str:
    """By its content, so that two sheets inserted in one drawing never disagree on a name."""
    return f"{kind}-{sha256(repr(content).encode()).hexdigest()[:12].upper()}"


def _dimension(pad: Pad, dimension: Dimension) -> None:
    end, upright = dimension.end, dimension.text.upright
    on_line = (dimension.offset, end[1]) if upright else (end[0], dimension.offset)
    _measured(pad, dimension, (dimension.start, end, on_line), {"angle": 90 * upright})


def _gauge(pad: Pad, gauge: Gauge) -> None:
    start, end, _ = gauge.points
    own: dict[str, Any] = {"angle": round(Leg(start, end, 0.0).frame.angle, 6)}
    if gauge.vertex:
        own = {"dimtype": _PLACED_DIMENSION + _ANGULAR, "defpoint4": pad.point(gauge.vertex)}
    _measured(pad, gauge, gauge.points, own)


def _measured(
    pad: Pad, dimension: Dimension | Gauge, points: Sequence[Point2], own: dict[str, Any]
) -> None:
    """With its picture drawn here, so that the text lies where it was measured to fit."""
    block = pad.document.blocks.new_anonymous_block("D")
    inside = replace(pad, layout=block)
    draw(inside, dimension.lines)
    _mtext(inside, dimension.text)
    attributes = {
        **pad.on(Layer.DIMENSION),
        **dict(zip(("defpoint2", "defpoint3", "defpoint"), map(pad.point, points), strict=True)),
        "dimstyle": _dimension_style(pad),
        "dimtype": _PLACED_DIMENSION,
        "geometry": block.name,
        "text_midpoint": pad.point(dimension.text.at),
        "text": dimension.pattern,
    }
    pad.layout.new_entity("DIMENSION", attributes | own)


def _dimension_style(pad: Pad) -> str:
    name = f"DETAIL-{pad.scale}"
    if name not in pad.document.dimstyles:
        sizes = {"dimscale": pad.scale, "dimtxt": SMALL, "dimtsz": TICK, "dimexe": OVERSHOOT}
        habits = {"dimlfac": 1, "dimdec": 0, "dimtad": 1, "dimtih": 0, "dimtoh": 0, "dimtmove": 2}
        gaps = {
            "dimadec": 1,
            "dimexo": 0,
            "dimgap": 0.7,
            "dimtofl": 1,
            "dimtxsty": pad.house.style("0", False),
        }
        pad.document.dimstyles.add(name, dxfattribs={**sizes, **habits, **gaps})
    return name


def _row(pad: Pad, row: Row) -> None:
    x0, y0 = row.offsets[0]
    if len(row.offsets) < 3:
        draw(pad, figures([row]))
        return
    steps = tuple((round(x - x0, 4) + 0.0, round(y - y0, 4) + 0.0) for x, y in row.offsets)
    own = Row(row.figure, steps)
    name = _named("ROW", own, pad.scale)
    if name not in pad.document.blocks:
        block = pad.document.blocks.new(name)
        draw(pad.inside(block, pad.scale), figures([own]))
    pad.layout.add_blockref(name, pad.point((x0, y0)), pad.on(row.figure.layer))


def _symbol(pad: Pad, symbol: Symbol) -> None:
    stencil = symbol.stencil
    if stencil.name not in pad.document.blocks:
        block = pad.inside(pad.document.blocks.new(stencil.name), 1)
        draw(block, stencil.figures)
        for field in stencil.fields:
            attributes = {**_lettered(block, field), "tag": field.words, "text": ""}
            block.layout.new_entity("ATTDEF", attributes)
    scales = dict.fromkeys(("xscale", "yscale", "zscale"), pad.scale)
    placing = {**pad.on(stencil.layer), **scales}
    insert = pad.layout.add_blockref(stencil.name, pad.point(symbol.at), placing)
    for field, text in zip(stencil.fields, symbol.texts, strict=True):
        attributes = _lettered(pad, text)
        if pad.outlines(text.words):
            attributes["flags"] = ATTRIB_INVISIBLE
            draw(pad, [text])
        insert.add_attrib(field.words, attributes.pop("text"), attributes.pop("insert"), attributes)
