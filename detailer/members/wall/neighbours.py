"""Finds the other labels that a wall touches, stands on or carries."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import permutations, product

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.model.building import Wall, WallStory
from detailer.model.geometry import Column, Frame, Leg, Point2

SAME_LEVEL = 50.0  # mm between two stories that still touch
_LEAST_SINE = 0.86  # walls that meet at less than 60 degrees make no corner and no T
_SQUARE = 10.0  # mm across a wall's end, up to which a junction is taken as square


def footprint(story: WallStory) -> BaseGeometry:
    parts: list[Leg | Column] = [*story.legs, *story.columns]
    return shapely.union_all([shapely.Polygon(part.outline) for part in parts])


def stands_on(story: WallStory, below: WallStory, share: float) -> bool:
    """`share` of the smaller of the two must overlap the other."""
    if abs(story.z_bottom - below.z_top) > SAME_LEVEL:
        return False
    upper, lower = footprint(story), footprint(below)
    return upper.intersection(lower).area > share * min(upper.area, lower.area)


def with_neighbours(walls: Sequence[Wall]) -> list[Wall]:
    """Each wall with those whose plan meets its own, at any level."""
    plans = [shapely.union_all([footprint(story) for story in wall.stories]) for wall in walls]
    bare = [
        Wall(wall.name, tuple(replace(story, bottom=(), top=()) for story in wall.stories))
        for wall in walls
    ]
    tree = shapely.STRtree(plans)
    return [
        replace(wall, neighbours=tuple(bare[i] for i in sorted(near) if i != index))
        for index, wall in enumerate(walls)
        for near in [tree.query(plans[index], predicate="dwithin", distance=5).tolist()]
    ]


def in_line(stories: Sequence[WallStory], wall: Wall) -> list[tuple[str, WallStory]]:
    """The stories under other labels that carry these ones, or stand on them, one after another."""
    others = [(other.name, story) for other in wall.neighbours for story in other.stories]
    found = []
    for end, upward in ((stories[0], False), (stories[-1], True)):
        while following := [
            (name, story)
            for name, story in others
            if stands_on(*((story, end) if upward else (end, story)), share=0.5)
        ]:
            found.append(max(following, key=lambda pair: footprint(pair[1]).area))
            end = found[-1][1]
    return found


def lines_of(legs: Sequence[Leg]) -> list[tuple[Leg, list[Leg]]]:
    """Legs that butt in line, each group with the leg that it makes, as thick as its thinnest."""
    lines: list[list[Leg]] = []
    for leg in legs:
        joined = [line for line in lines if any(_butts(leg, other) for other in line)]
        lines = [line for line in lines if line not in joined]
        lines.append([*(other for line in joined for other in line), leg])
    lines.sort(key=lambda line: min(map(legs.index, line)))
    return [(_merged(line) if line[1:] else line[0], line) for line in lines]


def _merged(line: Sequence[Leg]) -> Leg:
    frame = line[0].frame
    along = [frame.to_local(*point)[0] for leg in line for point in (leg.start, leg.end)]
    start, end = (frame.to_building(x, 0) for x in (min(along), max(along)))
    return Leg(start, end, min(leg.thickness for leg in line))


def _butts(a: Leg, b: Leg) -> bool:
    in_line = all(abs(a.frame.to_local(*point)[1]) < 5 for point in (b.start, b.end))
    return in_line and min(math.dist(p, q) for p in (a.start, a.end) for q in (b.start, b.end)) < 5


@dataclass(frozen=True)
class Touch:
    """An end of a leg that lies in another label's leg. One of the two takes the junction."""

    end: Point2
    other: str
    other_leg: Leg
    growth: float
    """To the other's far face if this wall takes the junction; else back to its near face."""
    owns: bool
    wedge: tuple[Point2, ...] = ()
    """The concrete between the square end of the cage and a face that is askew or stepped."""


def touches(wall: Wall, story: WallStory) -> list[Touch]:
    """A flange keeps a T. The taller wall, or else the longer, keeps a corner in every story."""
    found: dict[Point2, Touch] = {}
    for other in wall.neighbours:
        for theirs in (s for s in other.stories if s.name == story.name):
            for own, (line, parts) in product(lines_of(story.legs), lines_of(theirs.legs)):
                leg, own_half = own[0], max(part.thickness for part in own[1]) / 2
                if abs(math.sin(math.radians(leg.frame.angle - line.frame.angle))) < _LEAST_SINE:
                    continue
                for (end, far), part in product(permutations((leg.start, leg.end)), parts):
                    (x, y), half = part.frame.to_local(*end), part.thickness / 2
                    if (
                        abs(y) > half + 5
                        or abs(x - part.length / 2) > part.length / 2 + own_half + 5
                    ):
                        continue
                    along = line.frame.to_local(*end)[0]
                    corner = min(along, line.length - along) <= own_half + 5
                    owns = corner and _rank(wall) > _rank(other)
                    touch = _touch(Leg(far, end, 2 * own_half), other.name, part, owns)
                    if parts[1:] and not corner:
                        touch = _filled(touch, Leg(far, end, 2 * own_half), parts)
                    if end not in found or touch.growth < found[end].growth:
                        found[end] = touch
    return list(found.values())


def face_along(frame: Frame, y: float, other: Leg, side: float) -> float:
    """The x at which a line at `y` meets the face of `other` that is lower (-1) or higher (1)."""
    (x0, y0), turn = frame.to_local(*other.start), math.radians(other.frame.angle - frame.angle)
    return x0 + (y - y0) / math.tan(turn) + side * other.thickness / 2 / abs(math.sin(turn))


def _touch(leg: Leg, name: str, other: Leg, owns: bool) -> Touch:
    """`leg` runs to the end that touches. A cage ends square, where it first meets the face."""
    frame, half = Frame(leg.end, leg.frame.angle), leg.thickness / 2
    faces = [(face_along(frame, y, other, 1 if owns else -1), y) for y in (-half, half)]
    (near, _), (far, y) = sorted(faces)
    if far - near < _SQUARE:
        return Touch(leg.end, name, other, (near + far) / 2, owns)
    corners = ((near - half, -y), (near, -y), (far, y), (near - half, y))
    return Touch(leg.end, name, other, near, owns, tuple(frame.to_building(*c) for c in corners))


def _filled(touch: Touch, leg: Leg, parts: Sequence[Leg]) -> Touch:
    """Where a flange changes its thickness at the T, the concrete goes on to the thinner part."""
    frame, half = Frame(leg.end, leg.frame.angle), leg.thickness / 2
    middle = [(face_along(frame, y, parts[0], 0), y) for y in (-half, half)]
    corners = ((touch.growth - half, half), (touch.growth - half, -half), *middle)
    band = shapely.Polygon([frame.to_building(*corner) for corner in corners])
    flange = shapely.union_all([shapely.Polygon(part.outline).buffer(0.001) for part in parts])
    left = max(shapely.get_parts(band - flange), key=shapely.area)
    square = left.area < (half + _SQUARE / 2) * leg.thickness
    return touch if square else replace(touch, wedge=tuple(left.exterior.coords))


def as_built(legs: Sequence[Leg], found: Sequence[Touch]) -> list[Leg]:
    """The legs with their ends where the junctions put them. One can lie wholly in the other."""
    growth, made = {touch.end: touch.growth for touch in found}, []
    for leg in legs:
        ends = [
            next((more for end, more in growth.items() if math.dist(end, point) < 5), 0.0)
            for point in (leg.start, leg.end)
        ]
        if not any(ends):
            made.append(leg)
        elif leg.length + sum(ends) > 1:
            start, end = (leg.frame.to_building(x, 0) for x in (-ends[0], leg.length + ends[1]))
            made.append(Leg(start, end, leg.thickness))
    return made


def _rank(wall: Wall) -> tuple[int, int, str]:
    length = sum(leg.length for story in wall.stories for leg in story.legs)
    return len(wall.stories), round(length), wall.name
