"""A story's legs and columns as strips that know where they meet."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely
from numpy.typing import ArrayLike
from shapely.geometry.base import BaseGeometry

from detailer.mechanics.section import Array
from detailer.members.wall.neighbours import Touch, as_built, lines_of
from detailer.model.building import WallStory
from detailer.model.geometry import Column, Frame, Leg, Point2

_LONGEST_COLUMN = 1200.0
_LEAST_STEP = 99.0  # with less, a column's corner bars would stand in the web's horizontal bars


@dataclass(frozen=True)
class Strip:
    """A leg or a column. Its concrete runs from `start` to `end` along its frame's x."""

    frame: Frame
    start: float
    end: float
    thickness: float
    column: bool = False
    crossings: tuple[tuple[float, int], ...] = ()
    """(x, index) of each strip that meets this one."""

    nominal: tuple[float, float] = (0.0, 0.0)
    """Start and end as analysed, before any junction moved them."""
    echo: bool = False
    """A column seen again from a second leg. It has no bars of its own."""

    def __hash__(self) -> int:
        return hash((self.frame.origin, self.end, self.thickness))

    @property
    def width(self) -> float:
        """The b of the boundary element rules: a column's lesser side."""
        return min(self.thickness, self.length) if self.column else self.thickness

    @property
    def length(self) -> float:
        return self.end - self.start

    @property
    def angle(self) -> float:
        return math.radians(self.frame.angle)

    @property
    def turned(self) -> bool:
        """Whether it lies across the wall's x. Its bars then take the other set of levels."""
        return abs(math.sin(self.angle)) > 0.5

    def polygon(self, start: float | None = None, end: float | None = None) -> BaseGeometry:
        x0, x1 = self.start if start is None else start, self.end if end is None else end
        half = self.thickness / 2
        corners = ((x0, -half), (x1, -half), (x1, half), (x0, half))
        return shapely.Polygon(np.round([self.frame.to_building(*c) for c in corners], 3))

    def local(self, xy: ArrayLike) -> Array:
        """Points in the wall's axes, in this strip's."""
        origin, turn = self._axes
        return (np.asarray(xy) - origin) @ turn

    @cached_property
    def _axes(self) -> tuple[Array, Array]:
        cos, sin = self.frame.direction
        return np.array(self.frame.origin), np.array([[cos, -sin], [sin, cos]])

    def parallel(self, other: Strip) -> bool:
        return abs(math.sin(self.angle - other.angle)) < 0.02


def strips_of(story: WallStory, frame: Frame, touches: Sequence[Touch]) -> tuple[Strip, ...]:
    """The legs first, then the columns, in the axes `frame`."""
    legs, columns = _in_one_line(story, touches)
    strips = [_strip(leg, frame) for leg in legs]
    for touch in touches:
        x = frame.to_local(*touch.end)
        for index, strip in enumerate(strips):
            if math.dist(x, strip.frame.origin) < 1:
                strips[index] = replace(strip, start=round(-touch.growth, 1))
            elif math.dist(x, strip.frame.to_building(strip.nominal[1], 0)) < 1:
                strips[index] = replace(strip, end=round(strip.nominal[1] + touch.growth, 1))
    for column in columns:
        own = _column_strips(column, frame, strips[: len(legs)])
        near = [i for i in range(len(legs)) if strips[i].polygon().distance(own[0].polygon()) < 1]
        corners = [frame.to_local(*point) for point in column.outline]
        if not (near and all(_is_slight(strips[i], corners) for i in near)):
            strips += own
        elif len(near) == 1:
            web = strips[near[0]]
            along = [web.start, web.end, *web.local(corners)[:, 0].round(1).tolist()]
            strips[near[0]] = replace(web, start=min(along), end=max(along))
    return tuple(_joined(index, strips) for index in range(len(strips)))


def _is_slight(web: Strip, corners: Sequence[Point2]) -> bool:
    """Whether a column stands out so little from both faces that it takes the web's cage."""
    across = web.local(corners)[:, 1]
    steps = (2 * side - web.thickness for side in (across.max(), -across.min()))
    return all(-1 < step < _LEAST_STEP for step in steps)


def _in_one_line(story: WallStory, touches: Sequence[Touch]) -> tuple[list[Leg], list[Column]]:
    """Legs that butt in line become one web, in which the thicker stand as columns.

    A long or slightly thicker stretch keeps the web's cage, and its extra concrete is only cover.
    """
    lines = lines_of(story.legs)
    columns = [*story.columns] + [
        Column(
            leg.frame.to_building(leg.length / 2, 0), (leg.length, leg.thickness), leg.frame.angle
        )
        for whole, parts in lines
        for part in parts
        if part.thickness >= whole.thickness + _LEAST_STEP and part.length <= _LONGEST_COLUMN
        for leg in as_built([part], touches)
        if leg.length >= whole.thickness or leg is part
    ]
    return [whole for whole, _ in lines], columns


def _strip(leg: Leg, frame: Frame, column: bool = False) -> Strip:
    start, end = (_rounded(frame.to_local(*point)) for point in (leg.start, leg.end))
    own = Leg(start, end, leg.thickness)
    length = round(own.length, 1)
    return Strip(own.frame, 0.0, length, round(leg.thickness, 1), column, nominal=(0.0, length))


def _rounded(point: Point2) -> Point2:
    """To a tenth of a millimetre, so that the wall's place and angle in plan change nothing."""
    return round(point[0], 1) + 0.0, round(point[1], 1) + 0.0


def _column_strips(column: Column, frame: Frame, webs: Sequence[Strip]) -> list[Strip]:
    """A column lies across the leg that runs into it, like a very short flange."""
    own, (a, b) = Frame(column.centre, column.angle), column.size
    both = [
        _strip(Leg(own.to_building(0, -b / 2), own.to_building(0, b / 2), a), frame, True),
        _strip(Leg(own.to_building(-a / 2, 0), own.to_building(a / 2, 0), b), frame, True),
    ]
    near = [web for web in webs if web.polygon().distance(both[0].polygon()) < 1]
    met = [s for s in both if any(abs(math.sin(s.angle - web.angle)) > 0.707 for web in near)]
    return [replace(strip, echo=index > 0) for index, strip in enumerate(met or both[:1])]


def _joined(index: int, strips: list[Strip]) -> Strip:
    """A strip with its crossings, and with each end that meets another carried to the far face."""
    strip = strips[index]
    start, end, crossings = strip.start, strip.end, []
    for other_index, other in enumerate(strips):
        if strip.parallel(other) or (strip.column and other.column):
            continue
        x, y = strip.frame.to_local(*other.frame.origin)
        turn = other.angle - strip.angle
        along_other = -y / math.sin(turn)
        x = round(x + along_other * math.cos(turn), 1)
        half, own_half = other.thickness / 2, strip.thickness / 2
        if not (strip.start - half - 1 <= x <= strip.end + half + 1):
            continue
        if not (other.start - own_half - 1 <= along_other <= other.end + own_half + 1):
            continue
        point = shapely.Point(strip.frame.to_building(x, 0))
        if not (strip.column or other.column) and any(
            column.column and column.polygon().contains(point) for column in strips
        ):
            continue  # Two legs that meet inside a column each end in the column.
        crossings.append((x, other_index))
        if not strip.column:
            start, end = min(start, x - half), max(end, x + half)
    return replace(strip, start=start, end=end, crossings=tuple(sorted(crossings)))


def unusual(strips: Sequence[Strip]) -> str | None:
    """The note's key for a shape whose junctions the cage does not model."""
    if len(strips) == 1:
        return None
    if any(
        abs(math.sin(strip.angle - strips[other].angle)) < 0.995
        for strip in strips
        for _, other in strip.crossings
    ):
        return "note.skew_junction"
    whole = shapely.union_all([strip.polygon().buffer(1) for strip in strips])
    if shapely.get_num_geometries(whole) > 1:
        return "note.separate_parts"
    if any(
        a.parallel(b) and not (a.column or b.column) and a.polygon().distance(b.polygon()) < 1
        for index, a in enumerate(strips)
        for b in strips[:index]
    ):
        return "note.offset_legs"
    return None
