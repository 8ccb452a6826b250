"""The other walls and the coupling beams that a wall meets, as far as its views show them."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import filterfalse, product
from typing import NamedTuple

import shapely

from detailer.drawing.annotation import break_between
from detailer.drawing.callouts import Callout
from detailer.drawing.cut import Cut
from detailer.drawing.faces import Face, Slice, Stub, Wall, concrete_of
from detailer.drawing.free_room import FreeRoom
from detailer.drawing.layers import Layer
from detailer.drawing.lettering import width
from detailer.drawing.plans import story_at
from detailer.drawing.projection import Window
from detailer.drawing.scene import SMALL, Box, Fill, Item, Line, Row, Text, box_of, extent
from detailer.model.geometry import Frame, Point2
from detailer.model.members import Concrete, Member

_SHOWN = 140.0
"""How far a neighbour is drawn past the wall, and past the bars that enter it."""
_BEAM = 400.0
"""How much of a coupling beam is drawn."""
_TOUCH, _IN_LINE = 10.0, 150.0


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


def with_stubs(
    walls: Sequence[Wall], every: Sequence[Member], beams: Sequence[Member]
) -> list[Face]:
    """The faces of identical walls, with the walls that their flat bars enter, and their beams."""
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
                stub = stub._replace(names=tuple(dict.fromkeys(n for o in alike for n in o.names)))
                if stubs and stubs[-1][:4] == stub[:4] and abs(stubs[-1].top - stub.bottom) < 1:
                    stub = stub._replace(bottom=stubs.pop().bottom)
                stubs.append(stub)
        types: dict[Stub, dict[str, None]] = defaultdict(dict)
        for (member, own), beam in product(walls, beams):
            if beam.coupling and member.name in beam.coupling.piers and index < len(own):
                for stub in _beam_stubs(own[index], beam.stories[0]):
                    types[stub][beam.coupling.type] = None
        stubs += (stub._replace(names=tuple(names)) for stub, names in types.items())
        faces.append(replace(face, stubs=tuple(stubs)))
    return faces


def _beam_stubs(face: Face, beam: Concrete) -> Iterator[Stub]:
    """Where the beam goes on in line from an end of the face."""
    span, middle = beam.legs[0], (beam.z_bottom + beam.z_top) / 2
    ends = sorted(face.frame.to_local(*end) for end in (span.start, span.end))
    for piece in face.slices:
        if piece.story.z_bottom <= middle < piece.story.z_top:
            for near, (x, _), way in ((piece.left, ends[1], -1), (piece.right, ends[0], 1)):
                if abs(x - near) < _IN_LINE and all(abs(y) < _IN_LINE for _, y in ends):
                    far = near + way * _BEAM
                    yield Stub(round(near), round(far), True, (), beam.z_bottom, beam.z_top)


def _stub(
    member: Member, face: Face, piece: Slice, way: int, every: Sequence[Member]
) -> Stub | None:
    """Past the slice's left end where `way` is -1, and past its right end where it is 1."""
    story, end = piece.story, (piece.leg.start if way < 0 else piece.leg.end)[0]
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
    stories = ((other.name, story_at(other, z)) for other in every if other is not member)
    met = {name: own for name, own in stories if own and box_of(own.outline).meets(near)}
    through = {name: concrete_of(own, face.frame) & line for name, own in met.items()}
    inside = shapely.union_all(list(through.values()))
    if inside.length < _TOUCH:
        return None
    far, name = inside.bounds[1 + way], max(through, key=lambda name: through[name].length)
    bottom = max(story.z_bottom, min(own.z_bottom for own in met.values()))
    top = min(story.z_top, max(own.z_top for own in met.values()))
    return Stub(round(end), round(far), abs(far - limit) < 1, (name,), bottom, top)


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


def name_neighbours(free: FreeRoom, met: Sequence[Neighbour], scale: int) -> None:
    for one in met:
        words = named_as(one.names)
        half = Text(words, (0.0, 0.0), align="centre").box.grown(0.8)
        stub = Box(*(edge / scale for edge in one.shown.bounds))
        xs, ys = (stub.left - half.right, stub.right + half.right), (stub.bottom + 2, stub.top - 2)
        middle = (stub.left + stub.right) / 2
        places = [*product(xs, ys), (middle, stub.bottom - 3.6), (middle, stub.top + 3.6)]
        places += product((xs[0] - 2.5, xs[1] + 2.5), (*ys, sum(ys) / 2))
        tries = [Text(words, at, align="centre") for at in places]
        # Upright, it has room between two leaders.
        sides = (x for gap in (1.8, 3.4, 5.0) for x in (stub.left - gap, stub.right + gap))
        ends = (stub.bottom + half.right + 1.0, stub.top - half.right - 1.0)
        tries += (Text(words, at, align="centre", upright=True) for at in product(sides, ends))
        if not free.put(tries):
            inside = one.shown.representative_point()
            _name_by_leader(free, words, (inside.x / scale, inside.y / scale))


def _name_by_leader(free: FreeRoom, words: str, target: Point2) -> None:
    half = Text(words, (0.0, 0.0), align="centre").box
    ways = [Frame(angle=turn).direction for turn in range(0, 360, 30)]
    places = (
        (target[0] + dx * (gap + half.right), target[1] + dy * (gap + half.top))
        for gap, (dx, dy) in product(range(4, 90, 3), ways)
    )
    free.tie((Text(words, at, align="centre") for at in places), shapely.Point(target), Layer.MARK)


def named_as(names: Sequence[str]) -> str:
    return " / ".join(names if len(names) < 4 else (*names[:2], "…"))


def _called_out(stub: Stub) -> bool:
    """On the right a long name has no room between the leaders, so it has one of its own."""
    return stub.far > stub.near and len(named_as(stub.names)) > 4


def stub_callouts(face: Face, window: Window) -> list[Callout]:
    found: dict[str, Callout] = {}
    for stub in filter(_called_out, face.stubs):
        low, high = max(stub.bottom, window.bottom) + 300.0, min(stub.top, window.top) - 300.0
        if low < high:
            words = named_as(stub.names)
            found[words] = Callout("", words, low, high, outline=stub.far)
    return list(found.values())


def name_stubs(items: list[Item], face: Face, window: Window) -> None:
    """Along the far side of each, where that is clear. One that goes on upwards is named once."""
    rows = (shapely.box(*extent([item])) for item in items if isinstance(item, Row))
    free, named, scale = FreeRoom(items, rows), set(), window.scale
    for stub in filterfalse(_called_out, face.stubs):
        low, high = max(stub.bottom, window.bottom) / scale, min(stub.top, window.top) / scale
        if low >= high:
            continue
        way, words = 1 if stub.far > stub.near else -1, named_as(stub.names)
        half = width(words, SMALL) / 2 + 1.0
        ys = [high - half - 2.0 * step for step in range(int((high - low) / 2.0 - half) + 1)]
        xs = [stub.far / scale + way * gap for gap in (1.9, 4.2)]
        if abs(stub.far - stub.near) / scale > 5.0:
            xs.insert(0, stub.far / scale - way * 4.2)
        tries = [Text(words, at, align="centre", upright=True) for at in product(xs, ys)]
        # Level, it may have room above or below the stroke of a section's mark.
        middle = (stub.near + stub.far) / 2 / scale
        if 2 * half < abs(stub.far - stub.near) / scale:
            tries += (Text(words, (middle, y), align="centre") for y in (high - 2.0, low + 2.0))
        if (stub.near, words, round(stub.bottom)) not in named and not free.put(tries):
            _name_by_leader(free, words, (stub.far / scale, (low + high) / 2))
        named.add((stub.near, words, round(stub.top)))


def within(one: Neighbour, clip: shapely.Polygon) -> Neighbour:
    """As far as an enlargement shows it."""
    ends = shapely.line_merge((one.ends & clip) | (clip.boundary & one.shown))
    return Neighbour(one.names, one.shown & clip, one.faces & clip, ends)
