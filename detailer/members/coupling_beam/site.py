"""A beam's surroundings, in its own axes: x from the left face, y across, z up from its soffit."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
import shapely

from detailer.codes.beams import LEAST_BEAM_COVER
from detailer.mechanics.passing import chords
from detailer.mechanics.section import Array
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.beams import Beam
from detailer.model.building import Basis
from detailer.model.geometry import Leg
from detailer.model.members import Concrete, Member

REACH = 3000.0
"""No beam's bars go further into a wall."""
RISE = 2000.0
"""Nor further above or below the beam."""
_GAP = 15.0  # between a beam's end and a wall, from rounded coordinates
_OVERLAP = 400.0  # a spandrel drawn to the centreline of a wall that it meets square on


@dataclass(frozen=True)
class Pier:
    """The wall at one end of a beam."""

    name: str
    fc: float
    length: float
    """From its face to its far side, along the beam."""
    sides: tuple[float, float]
    """Its faces, where it is thinnest within reach of the main bars."""
    level_sides: tuple[float, float]
    """The same over the beam's own height."""
    bottom: float
    top: float
    slenderness: float
    """hwcs/lw."""
    shared: bool = False
    """Another beam enters it from the far side, at this level."""


@dataclass(frozen=True, eq=False)
class Site:
    beam: Beam
    span: Leg
    """Between the walls' true faces."""
    basis: Basis
    piers: tuple[Pier | None, Pier | None]
    inside: str
    """A wall whose concrete fills the opening."""
    walls: tuple[int, ...]
    """The indices of every wall that its bars may enter."""
    upright: Array
    """Chords of the walls' vertical bars nearby, with their hooks."""
    flat: Array
    """Chords of the walls' ties and horizontal bars nearby: one layer of each."""

    @cached_property
    def size(self) -> tuple[float, float, float]:
        """Clear span, width and depth."""
        return round(self.span.length, 1), self.span.thickness, round(self.beam.depth, 1)

    @property
    def cover(self) -> float:
        return self.beam.fixed.cover or max(self.basis.office.cover, LEAST_BEAM_COVER)

    def placed(self, bar: Bar) -> Bar:
        """A bar of the beam's axes, in the building's."""
        points = tuple((x, y, z + self.beam.z_bottom) for x, y, z in bar.points)
        return replace(bar, points=points).placed(self.span.frame)


def _solid(story: Concrete, span: Leg) -> shapely.Geometry:
    rings = [[span.frame.to_local(*p) for p in ring] for ring in (story.outline, *story.holes)]
    return shapely.Polygon(rings[0], rings[1:]).buffer(0)


def _stretches(solid: shapely.Geometry, axis: int, at: float) -> list[tuple[float, float]]:
    """Where a line along x (axis 0) or y passes through the concrete."""
    ends = [(-1e6, at), (1e6, at)] if axis == 0 else [(at, -1e6), (at, 1e6)]
    parts = shapely.get_parts(shapely.line_merge(solid.intersection(shapely.LineString(ends))))
    return [(part.bounds[axis], part.bounds[axis + 2]) for part in parts if part.length > 1]


def _entered(stretch: tuple[float, float], end: int, length: float) -> tuple[float, float] | None:
    """How far a stretch of wall stands into the span at one end, and how far back it goes."""
    near, far = (length - stretch[0], stretch[1] - length) if end else (stretch[1], -stretch[0])
    return (near, far) if -_GAP <= near <= min(_OVERLAP, length / 3) and far > 30 else None


def _pier(wall: Member, beam: Beam, span: Leg, end: int, basis: Basis) -> Pier | None:
    middle, length = (beam.z_bottom + beam.z_top) / 2, span.length
    near: list[tuple[Concrete, float, shapely.Geometry]] = []
    for story in sorted(wall.stories, key=lambda story: story.z_bottom):
        if story.z_top > beam.z_bottom - RISE and story.z_bottom < beam.z_top + RISE:
            solid = _solid(story, span)
            entries = (_entered(each, end, length) for each in _stretches(solid, 0, 0.0))
            near += [(story, entry[1], solid) for entry in entries if entry]
    own = [each for each in near if each[0].z_bottom <= middle < each[0].z_top]
    if not own:
        return None
    for each in (*near, *near[::-1]):
        low, high = own[0][0].z_bottom, own[-1][0].z_top
        if abs(each[0].z_bottom - high) < _GAP:
            own.append(each)
        elif abs(each[0].z_top - low) < _GAP:
            own.insert(0, each)
    room = min(far for _, far, _ in own)
    cuts = [
        (low, high, story.z_bottom < beam.z_top - _GAP and story.z_top > beam.z_bottom + _GAP)
        for story, _, solid in own
        for depth in (20.0, min(room, REACH) / 2, min(room, REACH) - 20)
        for low, high in _stretches(solid, 1, length + depth if end else -depth)
        if low < 0 < high
    ]

    def sides(among: Sequence[tuple[float, float, bool]]) -> tuple[float, float]:
        return round(max(cut[0] for cut in among), 1), round(min(cut[1] for cut in among), 1)

    critical = basis.seismic.critical_story
    foot = min(story.z_bottom for story in wall.stories)
    foot = max([foot, *(story.z_bottom for story in basis.stories if story.name == critical)])
    left, _, right, _ = own[0][2].bounds
    return Pier(
        wall.name,
        min(story.fc for story, _, _ in own),
        round(room, 1),
        sides(cuts),
        sides([cut for cut in cuts if cut[2]] or cuts),
        round(max(own[0][0].z_bottom - beam.z_bottom, -RISE), 1),
        round(min(own[-1][0].z_top - beam.z_bottom, beam.depth + RISE), 1),
        (max(story.z_top for story in wall.stories) - foot) / (right - left),
    )


def _trimmed(span: Leg, crossed: Sequence[tuple[float, float]]) -> Leg:
    cut = [
        max([0.0, *(e[0] for each in crossed if (e := _entered(each, end, span.length)))])
        for end in (0, 1)
    ]
    if max(cut) < 0.5:
        return span
    frame = span.frame
    ends = frame.to_building(cut[0], 0), frame.to_building(span.length - cut[1], 0)
    return Leg(*ends, span.thickness)


def plan_of(wall: Member) -> shapely.Geometry:
    outlines = {story.outline for story in wall.stories}
    return shapely.union_all([shapely.Polygon(outline).buffer(0) for outline in outlines])


def path_of(span: Leg) -> shapely.Geometry:
    """In plan, wherever a beam's bars might go."""
    ends = [span.frame.to_building(x, 0) for x in (-REACH, span.length + REACH)]
    return shapely.LineString(ends).buffer(span.thickness / 2, cap_style="flat")


class Surroundings:
    """The detailed walls, among which each beam finds its own."""

    def __init__(self, walls: Sequence[Member], beams: Sequence[Beam], basis: Basis) -> None:
        self.walls, self.beams, self.basis = walls, beams, basis
        self._plans = [plan_of(wall) for wall in walls]
        self._upright: dict[int, Array] = {}

    def site(self, beam: Beam, span: Leg) -> Site:
        path = path_of(span)
        near = [index for index, plan in enumerate(self._plans) if plan.intersects(path)]
        middle = (beam.z_bottom + beam.z_top) / 2
        crossed = [
            (index, stretch)
            for index in near
            for story in self.walls[index].stories
            if story.z_bottom <= middle < story.z_top
            for stretch in _stretches(_solid(story, span), 0, 0.0)
        ]
        filling = [
            index
            for index, (low, high) in crossed
            if min(high, span.length) - max(low, 0) > max(_OVERLAP, span.length / 2)
            or (low < 0 and high > span.length)
        ]
        near = [index for index in near if index not in filling]
        span = _trimmed(span, [stretch for index, stretch in crossed if index in near])
        piers = []
        for end in (0, 1):
            found = (_pier(self.walls[index], beam, span, end, self.basis) for index in near)
            pier = max(filter(None, found), key=lambda pier: pier.length, default=None)
            piers.append(pier and replace(pier, shared=self._shared(beam, span, end, pier)))
        flat = [
            bar.copy(0)
            for index in near
            for bar in self.walls[index].bars
            if bar.role not in UPRIGHT
            and bar.points[0][2] < beam.z_top + RISE / 2
            and bar.points[0][2] + bar.count * bar.step[2] > beam.z_bottom - RISE / 2
        ]
        upright = _local(np.concatenate([chords(()), *map(self._verticals, near)]), beam, span)
        low, high = np.sort(upright[:, [2, 5]], axis=1).T
        return Site(
            *(beam, span, self.basis, (piers[0], piers[1])),
            self.walls[filling[0]].name if filling else "",
            tuple(near),
            upright[(high > -RISE) & (low < beam.depth + RISE)],
            _local(chords(flat), beam, span),
        )

    def _verticals(self, index: int) -> Array:
        if index not in self._upright:
            bars = self.walls[index].bars
            self._upright[index] = chords(bar for bar in bars if bar.role in UPRIGHT)
        return self._upright[index]

    def _shared(self, beam: Beam, span: Leg, end: int, pier: Pier) -> bool:
        far = span.frame.to_building(span.length + pier.length if end else -pier.length, 0)
        return any(
            math.dist(far, point) < span.thickness
            for other in self.beams
            if other is not beam and other.span
            if other.z_bottom < beam.z_top and beam.z_bottom < other.z_top
            for point in (other.span.start, other.span.end)
        )


def _local(rows: Array, beam: Beam, span: Leg) -> Array:
    """Chords in the beam's axes, without those that lie off its line."""
    cos, sin = span.frame.direction
    turn = np.array([[cos, -sin, 0], [sin, cos, 0], [0, 0, 1]])
    origin = np.array([*span.start, beam.z_bottom])
    ends = [(rows[:, part] - origin) @ turn for part in (np.s_[:3], np.s_[3:6])]
    low, high = np.minimum(*ends), np.maximum(*ends)
    keep = (high[:, 0] > -REACH) & (low[:, 0] < span.length + REACH)
    keep &= (high[:, 1] > -span.thickness / 2) & (low[:, 1] < span.thickness / 2)
    return np.column_stack([*ends, rows[:, 6]])[keep].round(2)
