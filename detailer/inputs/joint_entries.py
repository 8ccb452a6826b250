"""The project file's tables of beam-column joints."""

from __future__ import annotations

import re
from functools import partial
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from detailer.inputs.fields import LOWEST_STORY, Coordinate, Fc, Name
from detailer.inputs.text import DIGITS, tidy
from detailer.model.joints import FrameKind, Layers, Side
from detailer.model.settings import Length, Table
from detailer.model.units import parse_quantity, unit_factor

_GROUP = re.compile(r"(\d{1,2})\s*[x×*øφϕ⌀tf]\s*(\d{1,2}(?:\.\d+)?)")
_HOOPS = re.compile(r"[øφϕ⌀tf]?\s*(\d{1,2}(?:\.\d+)?)\s*@(.+)")


def parse_bars(text: str) -> Layers:
    """ "3x20+2x16 / 2x20": groups joined by +, and layers by /, from the face inwards."""
    layers = []
    for layer in tidy(text).translate(DIGITS).lower().split("/"):
        bars: list[float] = []
        for group in layer.split("+"):
            found = _GROUP.fullmatch(group.strip())
            if not found or int(found[1]) < 1 or not 6 <= float(found[2]) <= 60:
                raise ValueError(
                    f"{text!r:.60} is not a set of bars of 6 to 60 mm; "
                    'write "4x20", "3x20+2x16", or "4x20/2x20" for two layers'
                )
            bars += [float(found[2])] * int(found[1])
        layers.append(tuple(sorted(bars, reverse=True)))
    if len(layers) > 4 or sum(map(len, layers)) > 99:
        raise ValueError(f"{text!r:.60} is too many bars; give up to 99, in up to 4 layers")
    return tuple(layers)


def parse_hoops(text: str) -> tuple[float, float]:
    found = _HOOPS.fullmatch(tidy(text).translate(DIGITS).lower())
    hoops = (float(found[1]), parse_quantity(found[2], "length")) if found else (0.0, 0.0)
    if not (6 <= hoops[0] <= 25 and 50 <= hoops[1] <= 600):
        raise ValueError(
            f"{text!r:.60} is not a hoop of 6 to 25 mm at 50 to 600; "
            'write the diameter and the spacing in mm, as in "10@100"'
        )
    return hoops


def _bars(text: str) -> str:
    parse_bars(text)
    return text


def _hoops(text: str) -> str:
    parse_hoops(text)
    return text


def _side(value: object) -> object:
    """Excel takes a cell that starts with a sign for a formula, so the sign may come last."""
    if not isinstance(value, str):
        return value
    side = tidy(value).translate(DIGITS).lower().replace(" ", "").lstrip("'")
    return side[::-1] if side[:1] in ("x", "y") else side


def _area(value: object) -> object:
    found = (
        re.fullmatch(r"([\d.]+)\s*(mm|cm|m|in)\^?[2²]", value.strip())
        if isinstance(value, str)
        else None
    )
    return float(found[1]) * unit_factor(found[2], "length") ** 2 if found else value


Bars = Annotated[str, AfterValidator(_bars)]
Size = Annotated[Length, Field(ge=200, le=5000)]
SteelArea = Annotated[
    float, Field(ge=50, le=1e5), BeforeValidator(_area, json_schema_input_type=float | str)
]
Load = Annotated[
    float,
    Field(ge=0, le=1e9),
    BeforeValidator(partial(parse_quantity, quantity="force"), json_schema_input_type=float | str),
]
Ratio = Annotated[float, Field(gt=0, le=20)]


class JointSettings(Table):
    """What the beam-column joints have in common."""

    table: Annotated[str, Field(min_length=1)] | None = None
    """A workbook or CSV file with one row a beam, relative to this file."""
    frame: FrameKind | None = None
    """The kind of moment frame, for joints that do not state their own."""
    cover: Annotated[Length, Field(ge=20, le=100)] | None = None
    """Clear cover of beams and columns. Default: `office.cover`, and at least 40."""
    beam_widths: Literal["narrower", "average"] = "narrower"
    """Of two unequal beams, the width that sets Aj. ACI 352R averages them."""


class JointColumnEntry(Table):
    """The column below the joint. x and y are its own axes."""

    x: Size
    """Its size along x."""
    y: Size
    """Its size along y."""
    height_below: Annotated[Length, Field(ge=500, le=50_000)]
    """Of the story below, from floor to floor."""
    height_above: Annotated[Length, Field(ge=0, le=50_000)]
    """Of the story above; 0 at a roof."""
    stub: Annotated[Length, Field(ge=0, le=10_000)] = 0
    """At a roof: how far the column and its steel go on above the beams."""
    bars: Bars | None = None
    """Its bars, such as "12x20". Without them the joint's hoops are not designed or checked."""
    bars_x: Annotated[int, Field(ge=2, le=48)] | None = None
    """Bars in each face that runs along x, corners included. Default: the most even spacing."""
    hoops: Annotated[str, AfterValidator(_hoops)] | None = None
    """Fixes the joint's hoops, such as "10@100". Default: they are designed."""
    axial: Load | None = None
    """Its greatest factored compression in the seismic combinations. A special frame needs it."""

    @model_validator(mode="after")
    def _consistent(self) -> JointColumnEntry:
        if 0 < self.height_above < LOWEST_STORY or (self.height_above and self.stub):
            raise ValueError(
                f"height_above must be 0, or a story of {LOWEST_STORY} mm or more with no stub; "
                "for a column that stops above the roof, give height_above = 0 and its stub"
            )
        first, *more = parse_bars(self.bars) if self.bars else [()]
        if self.bars and (more or len({*first}) > 1 or len(first) < 4 or len(first) % 2):
            raise ValueError(
                f"{self.bars!r} cannot be a column's bars; give an even count of one size, from 4"
            )
        if self.bars_x and 2 * self.bars_x > len(first):
            raise ValueError("bars_x is more than half of the column's bars; give `bars` in full")
        return self


class JointBeamEntry(Table):
    """A beam at the column's face. The tops of a joint's beams are level."""

    side: Annotated[Side, BeforeValidator(_side)]
    """The face that it meets."""
    width: Annotated[Length, Field(ge=150, le=5000)]
    """Of its web."""
    depth: Size
    """Its overall depth."""
    top: Bars | None = None
    """The top bars as placed: "4x20", "3x20+2x16", or "4x20/2x20" from the outer layer in."""
    bottom: Bars | None = None
    """The bottom bars as placed. Without top and bottom, the beam's direction is not checked."""
    slab: Bars | None = None
    """Slab bars that are to count with the top bars."""
    effective_depth: Annotated[Length, Field(ge=100)] | None = None
    """Default: from the bars."""
    offset: Annotated[Length, Field(ge=-2500, le=2500)] = 0
    """From the column's centre to the beam's axis: along +y for a beam in x, +x for one in y."""
    skew: Annotated[float, Field(ge=-75, le=75)] = 0
    """Degrees in plan from square to the face."""
    length: Annotated[Length, Field(ge=100)] | None = None
    """Of a stub or a cantilever, beyond the column's face. Default: a full span."""
    stirrup: Annotated[Length, Field(ge=6, le=25)] = 10
    """The diameter of its stirrups."""
    anchor: Literal["hook", "head"] = "hook"
    """The end of those bars that stop in the joint."""
    required_top: SteelArea | None = None
    """The top steel that ETABS requires, in mm2 or as "14.2 cm2", to explain ETABS's ratio."""
    required_bottom: SteelArea | None = None
    """The same for the bottom steel."""

    @model_validator(mode="after")
    def _consistent(self) -> JointBeamEntry:
        if self.effective_depth and self.effective_depth >= self.depth:
            raise ValueError("effective_depth is not less than the depth; mend it or leave it out")
        return self


class JointEntry(Table):
    """A beam-column joint."""

    name: Name
    """Its name, such as the column's label and the story."""
    frame: FrameKind | None = None
    """The kind of moment frame. Default: `joints.frame`."""
    column: JointColumnEntry
    beam: Annotated[tuple[JointBeamEntry, ...], Field(min_length=1, max_length=4)]
    fc: Fc | None = None
    """The concrete in the joint, which is usually cast with the floor. Default: `materials.fc`."""
    etabs_x: Ratio | None = None
    """ETABS's joint shear ratio along x, to print beside ours."""
    etabs_y: Ratio | None = None
    """The same along y."""
    story: Name | None = None
    """The story at whose top it lies."""
    at: tuple[Coordinate, Coordinate, Coordinate] | None = None
    """[x, y, z] of the column's centre at the beams' tops. Default: [0, 0, height_below]."""
    angle: Annotated[float, Field(ge=-360, le=360)] = 0
    """Degrees from the building's X to the column's x."""
    not_covered: Name | None = None
    """A reason why the joint cannot be checked, such as a round column. It is then only listed."""

    @model_validator(mode="after")
    def _consistent(self) -> JointEntry:
        sides = [beam.side for beam in self.beam]
        for beam in self.beam:
            if sides.count(beam.side) > 1:
                raise ValueError(f"two beams are on side {beam.side}; give each side one beam")
            if abs(beam.offset) >= (self.column.y if "x" in beam.side else self.column.x) / 2:
                raise ValueError(
                    f"the axis of beam {beam.side} misses the column; "
                    "measure its offset from the column's centre"
                )
        return self
