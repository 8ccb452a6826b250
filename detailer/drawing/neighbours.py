"""The walls under other labels that a wall meets, as far as its views show them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import product
from typing import NamedTuple

import shapely

from detailer.drawing.annotation import break_between
from detailer.drawing.cut import Cut
from detailer.drawing.faces import Face, Slice, Stub, Wall, concrete_of
from detailer.drawing.layers import Layer
from detailer.drawing.plans import story_at
from detailer.drawing.scene import Fill, Item, Line, box_of
from detailer.model.geometry import Point2
from detailer.model.members import Member

_SHOWN = 140.0
"""How far a neighbour is drawn past the wall, and past the bars that enter it."""
_TOUCH = 10.0


class Neighbour(NamedTuple):
    """In the axes of the cut."""

    names: tuple[str, ...]
    """One for each of the identical walls that the section stands for."""
    shown: shapely.Geometry
    faces: shapely.Geometry
    ends: shapely.Geometry
    """The edges of what is shown: where the wall has a face, and where it goes on."""


def neighbours(cut: Cut, walls: Sequence[Wall], every: Sequence[Member]) -> list[Neighbour]:
    """Those that all these identical walls have in the same place."""
    links = (tie.path for tie in cut.ties if tie.bar.role in ("horizontal", "u_bar"))
    reach = shapely.box(*box_of((*cut.corners, *(p for path in links for p in path))).grown(_SHOWN))
    first, *others = (list(_met(cut, wall, every, reach)) for wall in walls)
    kept = []
    for one in first:
        alike = [
            next((o.names for o in own if (o.shown ^ one.shown).area < 0.2 * one.shown.area), ())
            for own in others
        ]
        if all(alike):
            kept.append(one._replace(names=tuple(dict.fromkeys(sum(alike, one.names)))))
    return kept


def _met(
    cut: Cut, wall: Wall, every: Sequence[Member], reach: shapely.Polygon
) -> Iterator[Neighbour]:
    member, frame = wall[0], wall[1][0].frame
    near = box_of(frame.to_building(*point) for point in cut.corners).grown(_TOUCH)
    for other in every:
        story = None if other is member else story_at(other, cut.z)
        if story and box_of(story.outline).meets(near):
            whole = concrete_of(story, frame)
            if whole.dwithin(cut.concrete, _TOUCH):
                # Of a wall that runs on beside or within this one, only a stub is of interest.
                rest = (whole - cut.concrete).buffer(-2.0).buffer(2.0, join_style="mitre")
                if (shown := rest & reach).area > 0:
                    edge = shown.boundary - cut.concrete.buffer(3.0)
                    own = rest.boundary.buffer(1.0)
                    faces, ends = shapely.line_merge([edge & own, edge - own])
                    yield Neighbour((other.name,), shown, faces, ends)


def with_stubs(walls: Sequence[Wall], every: Sequence[Member]) -> list[Face]:
    """The faces of identical walls, each with the walls that its flat bars reach into."""
    faces = []
    for index, face in enumerate(walls[0][1]):
        stubs: list[Stub] = []
        for way, number in product((-1, 1), range(len(face.slices))):
            found = [
                _stub(member, own[index], own[index].slices[number], way, every)
                for member, own in walls
                if index < len(own) and number < len(own[index].slices)
            ]
            if len(alike := [stub for stub in found if stub]) == len(walls):
                # Of neighbours that differ, as much is shown as they all have.
                stub = min(alike, key=lambda one: way * one.far)
                stub = stub._replace(goes_on=any(o.goes_on or o.far != stub.far for o in alike))
                if stubs and stubs[-1][:3] == stub[:3] and abs(stubs[-1].top - stub.bottom) < 1:
                    stub = stub._replace(bottom=stubs.pop().bottom)
                stubs.append(stub)
        faces.append(replace(face, stubs=tuple(stubs)))
    return faces


def _stub(
    member: Member, face: Face, piece: Slice, way: int, every: Sequence[Member]
) -> Stub | None:
    """Past the slice's left end where `way` is -1, and past its right end where it is 1."""
    story, end = piece.story, piece.left if way < 0 else piece.right
    links = [
        (way * (stack.box[1 + way] - end), stack.middle[1], z)
        for stack in face.flat
        if stack.box[0] < end - _TOUCH and end + _TOUCH < stack.box[2]
        for z in stack.levels
        if story.z_bottom < z < story.z_top
    ]
    if not links:
        return None
    reach, y, z = max(links)
    limit = end + way * (reach + _SHOWN)
    line = shapely.LineString([(end, y), (limit, y)])
    near = box_of(face.frame.to_building(x, y) for x in (end, limit)).grown(_TOUCH)
    stories = (story_at(other, z) for other in every if other is not member)
    met = [own for own in stories if own and box_of(own.outline).meets(near)]
    inside = shapely.union_all([concrete_of(own, face.frame) for own in met]) & line
    if inside.length < _TOUCH:
        return None
    far = inside.bounds[1 + way]
    bottom = max(story.z_bottom, min(own.z_bottom for own in met))
    top = min(story.z_top, max(own.z_top for own in met))
    return Stub(round(end), round(far), abs(far - limit) < 1, bottom, top)


def neighbour_items(one: Neighbour, scale: int) -> Iterator[Item]:
    """Hatched, and broken where it goes on."""

    def paper(line: shapely.Geometry) -> tuple[Point2, ...]:
        return tuple((x / scale, y / scale) for x, y in shapely.get_coordinates(line).tolist())

    for part in (part for part in shapely.get_parts(one.shown) if part.area):
        yield Fill(Layer.HATCH, paper(part.exterior)[:-1])
    yield from (
        Line(Layer.CONCRETE, paper(f)) for f in shapely.get_parts(one.faces) if f.length > 10
    )
    for part in (paper(end) for end in shapely.get_parts(one.ends) if end.length > 30):
        yield break_between(part[0], part[-1])


def within(one: Neighbour, clip: shapely.Polygon) -> Neighbour:
    """As far as an enlargement shows it."""
    ends = shapely.line_merge((one.ends & clip) | (clip.boundary & one.shown))
    return Neighbour(one.names, one.shown & clip, one.faces & clip, ends)
