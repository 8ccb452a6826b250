"""The kinds of value that the project file's tables share."""

from __future__ import annotations

from functools import partial
from typing import Annotated

from pydantic import BeforeValidator, Field

from detailer.inputs.text import tidy
from detailer.model.settings import Length, Stress
from detailer.model.units import Quantity, parse_quantity

FC_RANGE = (10, 120)
FY_RANGE = (200, 900)
THICKNESS_RANGE = (50, 5000)
LEG_LENGTH_RANGE = (100, 200_000)
LOWEST_STORY = 1500
"""A column that goes on less than this above a joint is a stub."""


def _name(value: object) -> object:
    is_name = isinstance(value, str | int) and not isinstance(value, bool)
    return tidy(str(value)) if is_name else value


def _span(value: object, quantity: Quantity) -> tuple[float, float]:
    if isinstance(value, list) and len(value) != 2:
        raise ValueError("a range is two values; give [least, greatest]")
    ends = [
        parse_quantity(end, quantity) for end in (value if isinstance(value, list) else [value])
    ]
    if max(map(abs, ends)) > 1e18:
        raise ValueError(f"{value!r} is far too large for a {quantity}")
    return min(ends), max(ends)


_Typed = float | str | tuple[float | str, float | str]
Name = Annotated[str, Field(min_length=1), BeforeValidator(_name, json_schema_input_type=str | int)]
Fc = Annotated[Stress, Field(ge=FC_RANGE[0], le=FC_RANGE[1])]
Fy = Annotated[Stress, Field(ge=FY_RANGE[0], le=FY_RANGE[1])]
Coordinate = Annotated[Length, Field(ge=-1e10, le=1e10)]
Thickness = Annotated[Length, Field(ge=THICKNESS_RANGE[0], le=THICKNESS_RANGE[1])]
Angle = Annotated[float, Field(ge=-360, le=360, strict=True)]
Factor = Annotated[float, Field(ge=-100, le=100, strict=True)]
ForceSpan = Annotated[
    tuple[float, float],
    BeforeValidator(partial(_span, quantity="force"), json_schema_input_type=_Typed),
]
MomentSpan = Annotated[
    tuple[float, float],
    BeforeValidator(partial(_span, quantity="moment"), json_schema_input_type=_Typed),
]
