"""Finds the beam-column joints of a model, as rows of the table of joints."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import permutations
from typing import NamedTuple

from detailer.inputs.etabs.structure import FrameSection, Line, Structure
from detailer.inputs.fields import LOWEST_STORY
from detailer.inputs.text import natural
from detailer.model.geometry import Frame, Point2

Row = dict[str, str | float]

_SIDES = {"+x": 0, "-x": 180, "+y": 90, "-y": 270}
_LEVEL = 50.0  # mm within which a beam is at the column's top
_GREATEST_SKEW = 75


class _Arm(NamedTuple):
    """A beam as it leaves the column, in the column's axes."""

    beam: Line
    section: FrameSection
    angle: float
    offset: float
    """To the left of the column's centre, looking along the beam."""
    length: float
    """From the column's centre."""


def joint_rows(model: Structure) -> list[Row]:
    """One row a beam. A column that carries a pier label is part of its wall, and has none."""

    levels = {story.name: index for index, story in enumerate(model.stories)}
    columns = [line for line in model.lines if line.kind == "column" and model.is_concrete(line)]
    feet = {tuple(map(round, column.start)): column for column in columns}
    beams = defaultdict(list)
    for line in filter(model.is_concrete, model.lines):
        if line.kind == "beam" and math.dist(line.start[:2], line.end[:2]) > _LEVEL:
            beams[line.story].append(line)
    rows: list[Row] = []
    for column in sorted(columns, key=lambda c: (levels.get(c.story, -1), natural(c.name))):
        if column.section and not column.pier:
            above = feet.get(tuple(map(round, column.end)))
            rows += _joint(model, column, column.section, above, beams[column.story])
    return rows


def _centroid(line: Line, section: FrameSection, end: int) -> Point2:
    """In plan, after the cardinal point and the offsets. Axis 3 points to the section's left."""
    point, (u, v, w) = (line.start, line.end)[end], line.offsets[end]
    placed = 1 <= line.cardinal_point <= 9
    row, place = divmod(line.cardinal_point - 1, 3) if placed else (1, 1)
    two, three = (1 - row) * section.depth / 2, (place - 1) * section.width / 2
    if line.kind == "column":
        frame, shift, local = Frame(point[:2], line.angle), (two, three), (v, w)
    else:
        angle = math.atan2(line.end[1] - line.start[1], line.end[0] - line.start[0])
        frame, shift, local = Frame(point[:2], math.degrees(angle)), (0.0, -three), (u, -w)
    if line.local_offsets:
        return frame.to_building(shift[0] + local[0], shift[1] + local[1])
    x, y = frame.to_building(*shift)
    return x + u, y + v


def _arms(column: Line, size: float, frame: Frame, beams: Sequence[Line]) -> Iterator[_Arm]:
    """A beam that runs on over the column without a point there makes two."""
    for beam in beams:
        span = math.dist(beam.start[:2], beam.end[:2])
        angle = math.degrees(math.atan2(beam.end[1] - beam.start[1], beam.end[0] - beam.start[0]))
        along, aside = Frame(beam.start[:2], angle).to_local(*column.end[:2])
        z = beam.start[2] + (beam.end[2] - beam.start[2]) * min(max(along / span, 0), 1)
        near = abs(aside) < size / 2 and -size / 2 < along < span + size / 2
        if not near or abs(z - column.end[2]) > _LEVEL or beam.section is None:
            continue
        for end, turn, length in ((0, 0, span - along), (1, 180, along)):
            if length > size / 2:
                axis = Frame(_centroid(beam, beam.section, end), angle + turn)
                offset = -axis.to_local(*frame.origin)[1]
                yield _Arm(beam, beam.section, angle + turn - frame.angle, offset, length)


def _skew(arm: _Arm, side: str) -> float:
    return (arm.angle - _SIDES[side] + 180) % 360 - 180


def _joint(
    model: Structure, column: Line, section: FrameSection, above: Line | None, beams: list[Line]
) -> Iterator[Row]:
    x, y = section.depth, section.width or section.depth
    frame = Frame(_centroid(column, section, 1), column.angle)
    found = list(_arms(column, max(min(x, y), 200), frame, beams))
    arms = sorted(found, key=lambda arm: -arm.section.depth * arm.section.width)[:4]
    if not arms:
        return
    sides = min(
        permutations(_SIDES, len(arms)),
        key=lambda sides: sum(_skew(a, s) ** 2 for a, s in zip(arms, sides, strict=True)),
    )
    rise = above.end[2] - above.start[2] if above else 0.0
    strengths = [
        model.materials[each.material].fc for each in (section, *(a.section for a in arms))
    ]
    joint: Row = {
        "joint": f"{column.name}-{column.story}",
        "story": column.story,
        "column_x": max(round(x), 200),
        "column_y": max(round(y), 200),
        "height_below": max(round(column.end[2] - column.start[2]), 500),
        "height_above": round(rise) if rise >= LOWEST_STORY else 0,
        **({"stub": round(rise)} if 0 < rise < LOWEST_STORY else {}),
        **({"fc": round(min(filter(None, strengths)), 2)} if all(strengths) else {}),
        "at_x": round(frame.origin[0]),
        "at_y": round(frame.origin[1]),
        "at_z": round(column.end[2]),
        "angle": round(column.angle, 2),
    }
    faults = ["the column is not a rectangle"] * (section.shape != "rectangle")
    faults += ["the column is under 200 mm"] * (min(x, y) < 200)
    faults += ["more than four beams meet"] * (len(found) > 4)
    rows = []
    for arm, side in sorted(zip(arms, sides, strict=True), key=lambda p: [*_SIDES].index(p[1])):
        depth, face = (x, y) if "x" in side else (y, x)
        skew, beyond = round(_skew(arm, side), 1), round(arm.length - depth / 2)
        offset = round(arm.offset if side in ("+x", "-y") else -arm.offset)
        faults += ["two beams meet one face"] * (abs(skew) > _GREATEST_SKEW)
        faults += ["a beam's axis misses the column"] * (abs(offset) >= face / 2)
        faults += ["a beam is not a rectangle"] * (arm.section.shape != "rectangle")
        faults += ["a beam is too small"] * (arm.section.width < 150 or arm.section.depth < 200)
        row: Row = {
            "side": side,
            "width": max(round(arm.section.width), 150),
            "depth": max(round(arm.section.depth), 200),
            "remark": f"{section.name}; {arm.beam.name} {arm.section.name}",
        }
        row |= {"offset": offset} if 0 < abs(offset) < face / 2 else {}
        row |= {"skew": skew} if 0.5 <= abs(skew) <= _GREATEST_SKEW else {}
        rows.append(row | ({"length": max(beyond, 100)} if beyond < arm.section.depth else {}))
    joint |= {"not_covered": faults[0]} if faults else {}
    yield from (joint | row for row in rows)
