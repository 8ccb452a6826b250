"""The key plan that marks a wall among the others, and the naming of things in plan."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterable, Iterator, Sequence
from itertools import pairwise, product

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
    obstacles, others, own, letters = [], [], [], []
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
            near = ((3.6, 0.0), (2.5, 3.6), (2.5, -3.6), (5.5, 0.0), (0.0, 4.5), (0.0, -4.5))
            steps = (*near, (8.5, 0.0), (6.0, 5.0), (6.0, -5.0), (13.4, 0.0))
            spots = (face.frame.to_building(along + way * a * scale, b * scale) for a, b in steps)
            marks = [Symbol(END_MARK, at, (letter,)) for at in paper(tuple(spots))]
            # Clear of the other walls too, if it can be.
            for mark, avoided in ((m, a) for a in (obstacles + others, obstacles) for m in marks):
                room = shapely.box(*extent([mark]))
                if not shapely.intersects(room, avoided).any():
                    items.append(mark)
                    obstacles.append(room)
                    letters.append(room)
                    break
    # One wall is named by the title.
    items += names_beside(own if len(own) > 1 else (), obstacles + others, SMALL, letters)
    items += axes(extent(items))
    return [*items, Line(Layer.TABLE, extent(items).grown(2.0).corners, closed=True)]


def names_beside(
    outlines: Iterable[tuple[str, Ring]],
    obstacles: Sequence[shapely.Geometry],
    height: float,
    labels: Iterable[shapely.Geometry] = (),
) -> Iterator[Item]:
    """Each name in the nearest free place, with a leader if that is not beside its wall."""
    walls, names = shapely.STRtree(obstacles), list(labels)
    # A small wall is the soonest hemmed in by names, so it chooses first.
    for name, outline in sorted(outlines, key=lambda one: round(shapely.LinearRing(one[1]).length)):
        yield from _name_beside(name, outline, walls, names, height)


def _name_beside(
    name: str, outline: Ring, walls: shapely.STRtree, names: list[shapely.Geometry], height: float
) -> list[Item]:
    """`names` gathers the room of the names and their leaders."""
    words, body = lettering.shortened(name, height, 14 * height), shapely.Polygon(outline)
    # From the middle of its longest side, which for a wall of several legs is on the main one.
    side = Leg(*max(pairwise((*outline, outline[0])), key=lambda ends: round(math.dist(*ends))), 0)
    x, y = side.frame.to_building(side.length / 2, 0.0)
    through = shapely.LineString([side.frame.to_building(side.length / 2, d) for d in (-99, 99)])
    across = min(shapely.get_parts(through & body), key=shapely.Point(x, y).distance, default=body)
    anchor = across.centroid if not across.is_empty else shapely.Point(x, y)
    upright = 60 < side.frame.angle % 180 < 120 and side.length > 1.5 * across.length
    half = Text(words, (0.0, 0.0), height, "centre", upright).box.grown(0.6)
    taken, own = shapely.STRtree(names), body.buffer(0.3)
    least, best, beside = math.inf, Text(words, (x, y), height, "centre", upright), True
    for gap, (dx, dy) in _around(upright):
        if gap >= least:
            break
        reach = gap + across.length / 2
        at = (anchor.x + dx * (reach + half.right), anchor.y + dy * (reach + half.top))
        text = Text(words, at, height, "centre", upright)
        room = shapely.box(*text.box.grown(0.5))
        if any(len(tree.query(room, predicate="intersects")) for tree in (walls, taken)):
            continue
        leader = shapely.shortest_line(anchor, room) - own
        crossed = [len(tree.query(leader, predicate="intersects")) for tree in (walls, taken)]
        # A leader goes some way round a wall, and any way round a name.
        if (cost := gap + 12.0 * bool(crossed[0]) + 200.0 * crossed[1]) < least:
            least, best, beside = cost, text, gap < 2 and dx * dy == 0
    names.append(room := shapely.box(*best.box.grown(0.5)))
    if beside:
        return [best]
    names.append(leader := shapely.shortest_line(anchor, room))
    return [best, Line(Layer.MARK, tuple((x, y) for x, y in leader.coords))]


def _around(upright: bool) -> Iterator[tuple[float, Point2]]:
    ways = [(0.0, 1.0), (0.0, -1.0), *product((1.0, -1.0), repeat=2), (1.0, 0.0), (-1.0, 0.0)]
    ways += (way for a, b in product((1.0, -1.0), (0.5, -0.5)) for way in ((a, b), (b, a)))
    for step, (dx, dy) in product(range(60), ways):
        yield 0.4 + 2.5 * step, (-dy, dx) if upright else (dx, dy)


def axes(plan: Box) -> list[Item]:
    """The model's X and Y, at the plan's lower left."""
    x, y = plan.left - 4.0, plan.bottom - 4.0
    across = ((x + 6.5, y + 0.6), (x + 8.0, y), (x + 6.5, y - 0.6), (x + 8.0, y), (x, y))
    up = ((x, y + 8.0), (x - 0.6, y + 6.5), (x, y + 8.0), (x + 0.6, y + 6.5))
    letters = Text("X", (x + 9.0, y)), Text("Y", (x, y + 10.2), align="centre")
    return [Line(Layer.MARK, (*across, *up)), *letters]
