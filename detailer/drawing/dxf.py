"""A sheet as a DXF file: complete in model space at 1:1, with a paper layout on top."""

from __future__ import annotations

import io
import re
from collections.abc import Iterator
from contextlib import contextmanager

import ezdxf
from ezdxf.document import Drawing

from detailer.drawing import lettering
from detailer.drawing.entities import Pad, draw
from detailer.drawing.house import House
from detailer.drawing.office_block import insert_block, load_block
from detailer.drawing.panels import Sheet
from detailer.model.messages import resource

_VIEWPORTS = "S-SHEET-VIEWPORT"


def companion_files() -> dict[str, bytes]:
    """The font that the sheets name, and its licence, to lie beside them."""
    names = (lettering.REGULAR, lettering.BOLD, lettering.LICENCE)
    return {name: resource("fonts", name).read_bytes() for name in names}


def sheet_bytes(sheet: Sheet) -> bytes:
    """The same sheet always gives the same bytes."""
    stream = io.StringIO()
    with _fixed_metadata():
        document = _document(sheet)
        # ezdxf gathers these from a set, whose order changes from run to run.
        document.classes.add_required_classes(document.dxfversion)
        for key in sorted(document.classes.classes):
            document.classes.classes[key] = document.classes.classes.pop(key)
        document.write(stream)
    return stream.getvalue().encode("utf-8")


@contextmanager
def _fixed_metadata() -> Iterator[None]:
    before = ezdxf.options.write_fixed_meta_data_for_testing
    ezdxf.options.write_fixed_meta_data_for_testing = True
    try:
        yield
    finally:
        ezdxf.options.write_fixed_meta_data_for_testing = before


def _document(sheet: Sheet) -> Drawing:
    document = ezdxf.new("R2013", units=4)
    house, letterhead = sheet.house, sheet.house.stationery.letterhead
    tagged = load_block(document, letterhead) if letterhead else []
    _tables(document, house)
    # Model space repeats the sheet at its smallest scale, so each view has room at true size.
    whole = max((placed.panel.scale or 1 for placed in sheet.panels), default=1)
    model, (width, height) = document.modelspace(), sheet.size
    document.layouts.rename("Layout1", re.sub(r"[^\w-]", "", sheet.number))
    paper = document.paperspace(sheet.number)
    paper.page_setup(size=sheet.size, margins=(0, 0, 0, 0), units="mm")
    for space, scale in ((model, whole), (paper, 1)):
        pad = Pad(document, space, (0.0, 0.0), scale, house)
        draw(pad, sheet.frame)
        if letterhead:
            insert_block(pad, letterhead, tagged, sheet.legends)
    for placed in sheet.panels:
        scale, own, box = placed.panel.scale or whole, placed.panel.box, placed.box
        centre = ((box.left + box.right) / 2, (box.bottom + box.top) / 2)
        target = (round(centre[0] * whole), round(centre[1] * whole))
        origin = (
            round(target[0] - scale * (own.left + own.right) / 2),
            round(target[1] - scale * (own.bottom + own.top) / 2),
        )
        draw(Pad(document, model, origin, scale, house), placed.panel.items)
        paper.add_viewport(
            (round(centre[0], 3), round(centre[1], 3)),
            (round(box.width, 3), round(box.height, 3)),
            target,
            round(box.height, 3) * scale,
            dxfattribs={"layer": _VIEWPORTS},
        ).dxf.flags |= ezdxf.const.VSF_VIEWPORT_ZOOM_LOCKING
    model.dxf.extmin, model.dxf.extmax = (0, 0, 0), (width * whole, height * whole, 0)
    document.set_modelspace_vport(height * whole, (width * whole / 2, height * whole / 2))
    return document


def _tables(document: Drawing, house: House) -> None:
    document.header["$LWDISPLAY"] = 1
    document.header["$MEASUREMENT"] = 1
    faces = [
        (house.own_style(bold), file, "Vazirmatn", bold)
        for bold, file in ((False, lettering.REGULAR), (True, lettering.BOLD))
    ]
    if font := house.stationery.font:
        faces.append((house.office_style, font.name, font.family, False))
    # What the office's title block has already defined is left as it is.
    for name, file, family, bold in faces:
        if name not in document.styles or not house.stationery.letterhead:
            style = document.styles.get(name) if name in document.styles else None
            style = style or document.styles.add(name, font=file)
            style.dxf.font = file
            if family:
                style.set_extended_font_data(family, italic=False, bold=bold)
    for pen in house.pens.values():
        if pen.name not in document.layers:
            weight = round(pen.weight * 100)
            document.layers.add(pen.name, color=pen.colour, lineweight=weight)
    if _VIEWPORTS not in document.layers:
        document.layers.add(_VIEWPORTS, color=8, plot=False)
