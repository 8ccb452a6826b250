"""The key plan that marks a wall among the others, and the naming of things in plan."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator, Sequence
from itertools import pairwise

import shapely

from detailer.drawing import lettering
from detailer.drawing.annotation import END_MARK
from detailer.drawing.faces import Face
from detailer.drawing.layers import Layer
from detailer.drawing.scene import (
    SMALL,
    Box,
    Fill,
    Item,
    Line,
    Symbol,
    Text,
    box_of,
    extent,
)
from detailer.model.geometry import Leg, Point2
from detailer.model.members import Concrete, Member

Ring = tuple[Point2, ...]

_KEY = Box(0.0, 0.0, 95.0, 70.0)


def story_at(member: Member, z: float) -> Concrete | None:
    """The story that stands on the level, or passes it."""
    return next((s for s in member.stories if s.z_bottom - 1 <= z < s.z_top - 1), None)


def rings_of(story: Concrete) -> list[Ring]:
    return [story.outline, *story.holes]


def is_skew(wall: Member) -> bool:
    return any(round(leg.frame.angle) % 90 for leg in wall.stories[0].legs)


def coordinates(point: Point2) -> str:
    return f"({round(point[0])},\u00a0{round(point[1])})"


def key_plan(
    members: Sequence[Member], marked: Collection[str], faces: Sequence[Sequence[Face]]
) -> list[Item]:
    """Not to scale. The marked walls are solid, with the letters of the ends of their `faces`.

    The others are as they are at the level where the first marked wall begins.
    """
    level = faces[0][0].stories[0].z_bottom
    found = ((m.name, m.stories[0] if m.name in marked else story_at(m, level)) for m in members)
    shown = {name: story for name, story in found if story}
    whole = box_of(point for story in shown.values() for ring in rings_of(story) for point in ring)
    scale = max(whole.width / _KEY.width, whole.height / _KEY.height, 100.0)

    def paper(ring: Ring) -> Ring:
        return tuple(((x - whole.left) / scale, (y - whole.bottom) / scale) for x, y in ring)

    items: list[Item] = []
    obstacles, others, own = [], [], []
    for name, story in shown.items():
        rings = [*map(paper, rings_of(story))]
        if name not in marked:
            items += [Line(Layer.TABLE, ring, closed=True) for ring in rings]
            others.append(shapely.LinearRing(rings[0]))
            continue
        solid = rings if len(rings) == 1 else [paper(leg.outline) for leg in story.legs]
        items += [Fill(Layer.SOLID, ring) for ring in solid]
        items += [Line(Layer.FRAME, ring, closed=True) for ring in rings]
        obstacles += [shapely.Polygon(ring) for ring in solid]
        own.append((name, rings[0]))
    for face in (face for wall in faces for face in wall):
        ends = zip(face.foot, (-1, 1), face.ends, strict=True)
        for along, way, letter in ends:
            steps = ((3.6, 0.0), (2.5, 3.6), (2.5, -3.6), (8.5, 0.0), (13.4, 0.0))
            spots = (face.frame.to_building(along + way * a * scale, b * scale) for a, b in steps)
            marks = [Symbol(END_MARK, at, (letter,)) for at in paper(tuple(spots))]
            # Clear of the other walls too, if it can be.
            for mark, avoided in ((m, a) for a in (obstacles + others, obstacles) for m in marks):
                room = shapely.box(*extent([mark]))
                if not shapely.intersects(room, avoided).any():
                    items.append(mark)
                    obstacles.append(room)
                    break
    obstacles += others
    # One wall is named by the title.
    for name, outline in own if len(own) > 1 else ():
        items += name_beside(name, outline, obstacles, SMALL)
    items += axes(extent(items))
    return [*items, Line(Layer.TABLE, extent(items).grown(2.0).corners, closed=True)]


def name_beside(
    name: str, outline: Ring, obstacles: list[shapely.Geometry], height: float
) -> list[Item]:
    """The name in the nearest free place, with a leader if that is not beside the wall."""
    words, body = lettering.shortened(name, height, 14 * height), shapely.Polygon(outline)
    # From the middle of its longest side, which for a wall of several legs is on the main one.
    side = Leg(*max(pairwise((*outline, outline[0])), key=lambda ends: round(math.dist(*ends))), 0)
    x, y = side.frame.to_building(side.length / 2, 0.0)
    through = shapely.LineString([side.frame.to_building(side.length / 2, d) for d in (-99, 99)])
    across = min(shapely.get_parts(through & body), key=shapely.Point(x, y).distance, default=body)
    anchor = across.centroid if not across.is_empty else shapely.Point(x, y)
    upright = 60 < side.frame.angle % 180 < 120 and side.length > 1.5 * across.length
    half = Text(words, (0.0, 0.0), height, "centre", upright).box.grown(0.6)
    tree = shapely.STRtree(obstacles)
    for gap, (dx, dy) in _around(upright):
        reach = gap + across.length / 2
        at = (anchor.x + dx * (reach + half.right), anchor.y + dy * (reach + half.top))
        text = Text(words, at, height, "centre", upright)
        room = shapely.box(*text.box.grown(0.5))
        if len(tree.query(room, predicate="intersects")):
            continue
        leader = shapely.shortest_line(anchor, room)
        outside = leader - body.buffer(0.3)
        # A leader may cross something only where no place near by is clear of everything.
        if gap > 25 or not len(tree.query(outside, predicate="intersects")):
            break
    obstacles.append(room)
    if gap < 2 and dx * dy == 0:
        return [text]
    obstacles.append(leader := shapely.shortest_line(anchor, room))
    return [text, Line(Layer.MARK, tuple((x, y) for x, y in leader.coords))]


def _around(upright: bool) -> Iterator[tuple[float, Point2]]:
    turns = (
        (180, 0, 135, 45, 225, 315, 90, 270) if upright else (90, 270, 45, 135, 225, 315, 0, 180)
    )
    for step in range(60):
        for turn in map(math.radians, turns):
            yield 0.4 + 2.5 * step, (round(math.cos(turn)), round(math.sin(turn)))


def axes(plan: Box) -> list[Item]:
    """The model's X and Y, at the plan's lower left."""
    x, y = plan.left - 4.0, plan.bottom - 4.0
    across = ((x + 6.5, y + 0.6), (x + 8.0, y), (x + 6.5, y - 0.6), (x + 8.0, y), (x, y))
    up = ((x, y + 8.0), (x - 0.6, y + 6.5), (x, y + 8.0), (x + 0.6, y + 6.5))
    letters = Text("X", (x + 9.0, y)), Text("Y", (x, y + 10.2), align="centre")
    return [Line(Layer.MARK, (*across, *up)), *letters]
