"""Piers in the model text: their panels, their openings and their end columns."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import replace

from detailer.inputs import limits
from detailer.inputs.etabs.records import Export
from detailer.inputs.etabs.structure import Area, Line, Structure
from detailer.inputs.shapes.panels import Panel, shape_of
from detailer.inputs.shapes.shape import (
    NEAR,
    Cut,
    Key,
    Shape,
    holds,
    measure,
    place,
    with_columns,
)
from detailer.inputs.text import listing
from detailer.model.errors import InputError
from detailer.model.geometry import Column, Frame

_CENTRED = (5, 10, 11)


def model_shapes(export: Export) -> dict[Key, Shape]:
    if not (model := export.structure):
        return {}
    areas: dict[Key, list[Area]] = defaultdict(list)
    openings: dict[str, list[Panel]] = defaultdict(list)
    # Slabs and beams may lie at the base, which is no story.
    for area in (each for each in model.areas if each.story != model.base):
        story = export.stories.add(area.story)
        if area.opening:
            openings[story].append(Panel(area.corners))
        elif area.pier and area.thickness > 0:
            areas[export.piers.add(area.pier), story].append(area)
    lines: dict[Key, list[Line]] = defaultdict(list)
    for line in (each for each in model.lines if each.story != model.base):
        if line.section and (line.pier or line.kind == "column"):
            lines[line.pier and export.piers.add(line.pier), export.stories.add(line.story)].append(
                line
            )

    shapes = {}
    for key, own in areas.items():
        if len(own) > limits.PIER_PANELS:
            cause = f"{key[0]} has more than {limits.PIER_PANELS:,} panels in {key[1]}"
            raise InputError(model.file, "", cause, "Draw larger panels, and let ETABS mesh them.")
        panels = [Panel(area.corners, round(area.thickness, 3)) for area in own]
        shape = shape_of(panels, "model", openings[key[1]])
        shape = replace(shape, materials=frozenset(area.material for area in own))
        if off := [area.name for area in own if area.cardinal_point != "middle"]:
            shape = shape.noting("not_checked", "panels_set_off", names=listing(off))
        if shape.legs:
            shape = _loose_columns(_columns(shape, lines[key], model), lines["", key[1]], model)
        shapes[key] = replace(
            shape,
            materials=frozenset(name and export.materials.add(name) for name in shape.materials),
        )
    return shapes


def _column(line: Line) -> Column:
    assert line.section
    first, second, third = line.offsets[0]
    frame = Frame(line.start[:2], line.angle if line.local_offsets else 0)
    x, y = (
        frame.to_building(second, third) if line.local_offsets else frame.to_building(first, second)
    )
    size = round(line.section.depth, 3), round(line.section.width, 3)
    return Column((round(x, 3) + 0.0, round(y, 3) + 0.0), size, line.angle)


def _columns(shape: Shape, lines: Sequence[Line], model: Structure) -> Shape:
    columns: list[Column] = []
    materials, others, set_off = set(shape.materials), [], []
    # A column that is meshed with the wall comes in several pieces; the smallest runs through.
    for line in sorted(lines, key=lambda each: math.prod(_column(each).size)):
        assert line.section
        plumb = line.kind == "column" and math.dist(line.start[:2], line.end[:2]) <= NEAR
        if not (plumb and line.section.shape == "rectangle" and model.is_concrete(line)):
            others.append(line.name)
            continue
        column = _column(line)
        materials.add(line.section.material)
        if not any(holds(each, column.centre) for each in columns):
            columns.append(column)
        if line.cardinal_point not in _CENTRED:
            set_off.append(line.name)
    if others:
        shape = shape.noting("not_checked", "odd_lines", names=listing(others))
    if set_off:
        shape = shape.noting("not_checked", "columns_set_off", names=listing(set_off))
    if shape.stations and columns:
        bottom, top = (_sum(cut, measure((), columns)) for cut in shape.stations)
        shape = replace(shape, stations=(bottom, top))
    columns.sort(key=lambda column: column.centre)
    return with_columns(replace(shape, materials=frozenset(materials)), columns)


def _sum(a: Cut, b: Cut) -> Cut:
    area = a.area + b.area
    x, y = ((a.area * a.centroid[i] + b.area * b.centroid[i]) / area for i in (0, 1))
    return Cut(area, (x, y))


def _loose_columns(shape: Shape, lines: Sequence[Line], model: Structure) -> Shape:
    """Concrete columns that stand at the pier's ends without its label."""
    ends = [end for leg in shape.legs for end in (leg.start, leg.end)]
    names = {
        f"{line.name} {place(line.start[:2])}": None
        for line in lines
        if model.is_concrete(line) and any(holds(_column(line), end) for end in ends)
    }
    return shape.noting("advice", "loose_columns", names=listing(names)) if names else shape
