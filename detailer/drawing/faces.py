"""The faces of a member: each line of legs, through all its stories, with the bars it shows."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import pairwise
from string import ascii_uppercase
from typing import NamedTuple

import shapely

from detailer.drawing.cut import enclosed
from detailer.drawing.stacks import Stack, lies_flat, stacks
from detailer.model.bars import Bar
from detailer.model.geometry import Frame, Leg, Point2
from detailer.model.members import Concrete, Member, Span


@dataclass(frozen=True)
class Slice:
    """The stretch of one story's concrete that a face shows."""

    story: Concrete
    left: float
    right: float
    """Over all, as the sections measure it: to the tip of a wedge-shaped end."""
    leg: Leg
    """In the face's axes, from left to right, and through all the concrete on its centreline."""
    steps: tuple[float, ...] = ()
    """Where a column or another leg stands out of the face."""


class Stub(NamedTuple):
    """What a face shows of a wall that its bars enter, from its own end at `near`."""

    near: float
    far: float
    goes_on: bool
    names: tuple[str, ...]
    """One for each of the identical walls that the face stands for."""
    bottom: float
    top: float


@dataclass(frozen=True)
class Face:
    """All in `frame`, which has x along the face, left to right as the plan is read."""

    frame: Frame
    ends: tuple[str, str]
    """The letters by which the key plan, the elevation and the sections name its ends."""
    slices: tuple[Slice, ...]
    upright: tuple[Bar, ...]
    flat: tuple[Stack, ...]
    """Each bar belongs to one face, which calls it out."""
    borrowed: tuple[Bar, ...]
    """Upright bars that lie in this face too but belong to another, as at a corner."""
    spans: tuple[Span, ...]
    spots: tuple[tuple[float, float, str], ...]
    """The x and z of each place that a finding points to, with its check's id or its label."""
    openings: tuple[tuple[float, float, float, float], ...] = ()
    """Left, bottom, right and top of each small opening."""
    stubs: tuple[Stub, ...] = ()

    @property
    def left(self) -> float:
        return min(piece.left for piece in self.slices)

    @property
    def right(self) -> float:
        return max(piece.right for piece in self.slices)

    @property
    def foot(self) -> tuple[float, float]:
        """The ends of the lowest story's centreline."""
        own = [piece for piece in self.slices if piece.story is self.stories[0]]
        return min(p.leg.start[0] for p in own), max(p.leg.end[0] for p in own)

    @property
    def stories(self) -> list[Concrete]:
        by_level = {piece.story.z_bottom: piece.story for piece in self.slices}
        return [by_level[z] for z in sorted(by_level)]


Wall = tuple[Member, list[Face]]


def legs_of(story: Concrete) -> tuple[Leg, ...]:
    """A story that names no legs is seen along its outline's longer direction."""
    if story.legs:
        return story.legs
    ring = shapely.oriented_envelope(shapely.Polygon(story.outline)).exterior.coords
    a, b, c, d = list(ring)[:4]
    if math.dist(a, b) < math.dist(b, c):
        a, b, c, d = b, c, d, a
    return (Leg(_between(a, d), _between(b, c), math.dist(b, c)),)


def faces_of(member: Member) -> list[Face]:
    lines = _lines(member)
    frames = [_reading_frame(line[0][1]) for line in lines]
    owned: list[list[Bar]] = [[] for _ in lines]
    borrowed: list[list[Bar]] = [[] for _ in lines]
    spans: list[list[Span]] = [[] for _ in lines]
    legs = [list(dict.fromkeys(leg for _, leg in line)) for line in lines]
    for bar in member.bars if len(lines) == 1 else _singly(member.bars):
        gaps = _gaps(legs, _ends_in_plan(bar))
        owned[gaps.index(min(gaps))].append(bar)
        for index, gap in enumerate(gaps):
            if gap == 0 and index != gaps.index(0) and not lies_flat(bar):
                borrowed[index].append(bar)
    for span in member.spans:
        gaps = _gaps(legs, (span.start, span.end))
        for index, gap in enumerate(gaps):
            if gap == min(gaps) or (
                span.kind == "lap_exclusion" and gap < legs[index][0].thickness
            ):
                spans[index].append(span)
    spots: list[list[tuple[float, float, str]]] = [[] for _ in lines]
    marked = ((check.at, check.id) for check in member.checks if check.at and check.status != "ok")
    for (x, y, z), name in marked:
        gaps = _gaps(legs, ((x, y), (x, y)))
        index = gaps.index(min(gaps))
        spots[index].append((frames[index].to_local(x, y)[0], z, name))
    faces = []
    for index, (line, frame) in enumerate(zip(lines, frames, strict=True)):
        back = frame.inverse()
        bars = [bar.placed(back) for bar in owned[index]]
        faces.append(
            Face(
                frame,
                (_letter(2 * index), _letter(2 * index + 1)),
                tuple(_slice(story, leg, frame) for story, leg in line),
                tuple(bar for bar in bars if not lies_flat(bar)),
                tuple(stacks(bars)),
                tuple(bar.placed(back) for bar in borrowed[index]),
                tuple(_local(span, frame) for span in spans[index]),
                tuple(spots[index]),
                tuple(_openings(member, legs, index, frame)),
            )
        )
    return faces


def _openings(
    member: Member, legs: list[list[Leg]], index: int, frame: Frame
) -> Iterator[tuple[float, float, float, float]]:
    for opening in member.openings:
        gaps = _gaps(legs, (opening.start, opening.end))
        if gaps.index(min(gaps)) == index:
            left, right = sorted(frame.to_local(*end)[0] for end in (opening.start, opening.end))
            yield left, opening.z_bottom, right, opening.z_top


def _singly(bars: Iterable[Bar]) -> Iterator[Bar]:
    """A row in plan may run from one leg to another, so each of its bars is taken alone."""
    for bar in bars:
        yield from map(bar.copy, range(bar.count)) if any(bar.step[:2]) else (bar,)


def _lines(member: Member) -> list[list[tuple[Concrete, Leg]]]:
    """Legs that lie along one line in plan, the longest line first."""
    lines: list[list[tuple[Concrete, Leg]]] = []
    for story in member.stories:
        for leg in legs_of(story):
            line = next((line for line in lines if _in_line(line[-1][1], leg)), None)
            if line is None:
                lines.append(line := [])
            line.append((story, leg))
    return sorted(lines, key=lambda line: -round(line[0][1].length))


def _in_line(one: Leg, other: Leg) -> bool:
    a, b = (one.frame.to_local(*point)[1] for point in (other.start, other.end))
    return abs(a - b) < 0.02 * other.length and abs(a + b) < one.thickness + other.thickness


def _reading_frame(leg: Leg) -> Frame:
    if -89.99 < leg.frame.angle <= 90.01:
        return leg.frame
    return Leg(leg.end, leg.start, leg.thickness).frame


def _slice(story: Concrete, leg: Leg, frame: Frame) -> Slice:
    """The concrete in line with the leg, which takes in corners and end columns."""
    a, b = sorted(frame.to_local(*point) for point in (leg.start, leg.end))
    concrete = concrete_of(story, frame)
    left, _, right, _ = concrete.bounds
    y = (a[1] + b[1]) / 2

    def reach(through: shapely.Geometry) -> Point2:
        parts = (part.bounds[::2] for part in shapely.get_parts(through) if not part.is_empty)
        xs = [a[0], b[0], *(x for ends in parts if ends[0] < b[0] and ends[1] > a[0] for x in ends)]
        return min(xs), max(xs)

    ends = reach(concrete & shapely.LineString([(left - 1, y), (right + 1, y)]))
    planar = all(_in_line(leg, other) for other in legs_of(story))
    left, right = reach(concrete) if planar else ends
    corners = shapely.get_coordinates(concrete.simplify(1.0)).tolist()
    near = (u for u, v in corners if abs(abs(v - y) - leg.thickness / 2) < 2)
    steps = sorted({round(u, 1) for u in near if left + 20 < u < right - 20})
    slope = (b[1] - a[1]) / (b[0] - a[0])
    start, end = ((x, a[1] + slope * (x - a[0])) for x in ends)
    return Slice(story, left, right, Leg(start, end, leg.thickness), tuple(steps))


def concrete_of(story: Concrete, frame: Frame) -> shapely.Geometry:
    return enclosed([frame.to_local(*p) for p in ring] for ring in (story.outline, *story.holes))


def _ends_in_plan(bar: Bar) -> tuple[Point2, Point2]:
    """The ends of the bar's longest leg, over its first and last copies."""
    a, b = max(pairwise(bar.points), key=lambda run: math.dist(*run))
    last = bar.count - 1
    return (a[0], a[1]), (b[0] + last * bar.step[0], b[1] + last * bar.step[1])


def _gaps(lines: list[list[Leg]], points: tuple[Point2, Point2]) -> list[float]:
    """How far the points lie outside each line of legs."""
    if len(lines) == 1:
        return [0.0]
    return [sum(min(outside(leg, point) for leg in legs) for point in points) for legs in lines]


def outside(leg: Leg, point: Point2) -> float:
    """The distance from the leg, taken half a thickness longer at each end; 0 inside it."""
    x, y = leg.frame.to_local(*point)
    half = leg.thickness / 2
    return math.hypot(max(-x - half, x - leg.length - half, 0.0), max(abs(y) - half, 0.0))


def _local(span: Span, frame: Frame) -> Span:
    start, end = sorted(frame.to_local(*point) for point in (span.start, span.end))
    return Span(span.kind, span.zone, span.z_bottom, span.z_top, start, end)


def _letter(index: int) -> str:
    return ascii_uppercase[index % 26] + "'" * (index // 26)


def _between(a: Point2, b: Point2) -> Point2:
    return (a[0] + b[0]) / 2, (a[1] + b[1]) / 2
