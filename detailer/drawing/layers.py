"""The layers, with the colours and line weights that an office maps to its own."""

from __future__ import annotations

from enum import Enum
from typing import NamedTuple

from detailer.model.bars import TIES, Bar


class Pen(NamedTuple):
    name: str
    colour: int
    """AutoCAD's colour index."""
    weight: float
    """In mm on paper."""
    ink: str
    """The colour in pictures, which have a white ground."""
    dashes: tuple[float, ...] = ()
    """A dash and a gap, in mm on paper."""


class Layer(Enum):
    CONCRETE = Pen("S-CONC", 7, 0.25, "#000000")
    FLOOR = Pen("S-CONC-HIDDEN", 8, 0.18, "#555555", (3.0, 1.5))
    BOUNDARY = Pen("S-REBAR-MAIN", 1, 0.5, "#a31515")
    WEB = Pen("S-REBAR-WEB", 30, 0.35, "#b5531a")
    HORIZONTAL = Pen("S-REBAR-HORIZONTAL", 3, 0.35, "#176b2c")
    TIE = Pen("S-REBAR-TIE", 150, 0.25, "#14489c")
    MARK = Pen("S-ANNO-MARK", 7, 0.13, "#000000")
    DIMENSION = Pen("S-ANNO-DIMS", 7, 0.13, "#000000")
    TEXT = Pen("S-ANNO-TEXT", 7, 0.18, "#000000")
    SYMBOL = Pen("S-ANNO-SYMBOL", 7, 0.25, "#000000")
    HATCH = Pen("S-ANNO-HATCH", 8, 0.09, "#808080")
    SOLID = Pen("S-ANNO-SOLID", 7, 0.18, "#000000")
    TABLE = Pen("S-ANNO-TABLE", 7, 0.13, "#000000")
    WARNING = Pen("S-ANNO-WARNING", 1, 0.7, "#d00000")
    FRAME = Pen("S-SHEET", 7, 0.5, "#000000")


def layer_of(bar: Bar) -> Layer:
    if bar.role in TIES:
        return Layer.TIE
    if bar.role in ("horizontal", "u_bar"):
        return Layer.HORIZONTAL
    return Layer.WEB if bar.zone == "web" else Layer.BOUNDARY
