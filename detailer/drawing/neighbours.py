"""The walls under other labels that a wall meets, as far as its sections show them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from detailer.drawing.annotation import break_between
from detailer.drawing.cut import Cut
from detailer.drawing.faces import Wall, concrete_of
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
