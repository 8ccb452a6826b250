"""The pieces that every kind of beam is made of: hoops, crossties and the ends of main bars."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from detailer.codes import anchorage, beams, ties
from detailer.mechanics.passing import blocked, chords, covering, repeated, touches
from detailer.mechanics.section import Array
from detailer.members.coupling_beam.room import Room
from detailer.members.lengths import rounded_lengths
from detailer.members.shapes import crosstie, hoop, round_down
from detailer.model.bars import Bar, Role
from detailer.model.beams import BeamChoices
from detailer.model.geometry import Point2, Point3

CLOSEST = 50.0  # hoops closer than this cannot be placed at all
_KINK = 20.0  # from a face to where a longitudinal bar turns in, short of the first hoop
_BESIDE = 150.0
_KINKS = (0, 15, 20, 25, 30)  # degrees


@dataclass(frozen=True)
class Cage:
    """A beam's bars in its own axes, and the choices that made them."""

    bars: tuple[Bar, ...]
    chosen: BeamChoices


def hook_depth(tie: float) -> float:
    """How far a seismic hook's tail reaches in from the outside of the hoop."""
    radius, slant = ties.tie_bend_radius(tie), math.sqrt(0.5)
    return radius * (1 - slant) + ties.tie_tail(tie, 135) * slant + tie


def tie(room: Room, role: Role, diameter: float, points: Sequence[Point3]) -> Bar:
    radius = ties.tie_bend_radius(diameter)
    return Bar(
        diameter, room.basis.steel.fyt, role, "beam", tuple(points), ("hook", "hook"), radius
    )


def hoops_round(
    room: Room,
    diameter: float,
    across: Point2,
    up: Point2,
    place: Callable[[float, float], Point3] = lambda y, z: (0.0, y, z),
) -> list[Bar]:
    """A hoop on these centrelines with its hooks in each corner in turn, the upper ones first."""
    return [
        tie(room, "hoop", diameter, [place(y, z) for y, z in hoop(*ys, *zs, diameter)])
        for zs, ys in product((up[::-1], up), (across, across[::-1]))
    ]


def hooked_clear(turns: Sequence[Bar], places: Sequence[float], inner: Sequence[Bar]) -> list[Bar]:
    """A hoop at each place, with its hooks in a corner that is free, at least of diagonal bars."""
    among = inner, [bar for bar in inner if bar.role == "diagonal"]
    closed = [
        (index, blocked(turn, rows, 0))
        for rows in map(chords, among)
        for index, turn in enumerate(turns)
    ]
    chosen = [next((i for i, own in closed if not covering(own, x)), 0) for x in places]
    return [
        bar
        for index, turn in enumerate(turns)
        for bar in repeated(turn, [x for x, i in zip(places, chosen, strict=True) if i == index], 0)
    ]


def upright_crosstie(room: Room, diameter: float, y: float, up: Point2, side: int) -> Bar:
    return tie(room, "crosstie", diameter, [(0.0, *p) for p in crosstie(y, *up, diameter, side)])


def level_crosstie(room: Room, diameter: float, z: float, across: Point2, side: int) -> Bar:
    points = [(0.0, y, level) for level, y in crosstie(z, *across, diameter, side)]
    return tie(room, "crosstie", diameter, points)


def stations(length: float, spacing: float) -> list[float]:
    """From the first hoop at each face inwards, with the remainder shared in the middle."""
    span = length - 2 * beams.FIRST_HOOP
    gaps = max(math.ceil(span / spacing - 1e-6), 1)
    shared = min(gaps, 4 - gaps % 2)
    outer = (gaps - shared) // 2
    middle = (span - 2 * outer * spacing) / shared
    steps = [spacing] * outer + [middle] * shared + [spacing] * outer
    return [beams.FIRST_HOOP + sum(steps[:index]) for index in range(gaps + 1)]


def round_spacing(room: Room, most: float) -> float:
    return max(round_down(most, room.basis.office.spacing_step), CLOSEST)


def evenly(low: float, high: float, count: int) -> list[float]:
    """The places of `count` bars between two others."""
    return [low + (high - low) * (index + 1) / (count + 1) for index in range(count)]


def short_bars(room: Room, diameter: float, places: Sequence[Point2], main: Array) -> list[Bar]:
    """Longitudinal bars at these (y, z) that stop just inside the walls, and so add no strength.

    One that lies in line with a vertical bar of the wall is turned in to pass it. Where no turn
    clears, it stops in the wall's cover.
    """
    fy, length, radius = room.basis.steel.fy, room.length, anchorage.main_bend_radius(diameter)
    into = [min(beams.SHORT_EMBEDMENT, reach) for reach in room.reach]
    near = (room.upright[:, 0] > -300) & (room.upright[:, 0] < length + 300)

    def shaped(y: float, z: float, angle: float | None) -> Bar:
        if not angle:
            points = ((-into[0], y, z), (length + into[1], y, z))
            bar = Bar(diameter, fy, "longitudinal", "beam", points)
            return bar if angle == 0 else _in_cover(room, bar)
        turn = -math.copysign(1, y) * math.tan(math.radians(angle))
        kinked = (
            (-into[0], y + turn * (into[0] + _KINK), z),
            *((_KINK, y, z), (length - _KINK, y, z)),
            (length + into[1], y + turn * (into[1] + _KINK), z),
        )
        return Bar(diameter, fy, "longitudinal", "beam", kinked, bend_radius=radius)

    def free(y: float, z: float, angle: float) -> bool:
        bar = shaped(y, z, angle)
        tip, cover = bar.points[0][1], room.basis.office.cover + diameter / 2
        if angle and not room.level_sides[0] + cover <= tip <= room.level_sides[1] - cover:
            return False
        return not any(touches(bar, rows) for rows in (room.upright[near], main, chords(made)))

    made: list[Bar] = []
    angles = [*_KINKS, *(-angle for angle in _KINKS[1:])]
    for y, z in places:
        angle = next((angle for angle in angles if free(y, z, angle)), None)
        made.append(shaped(y, z, angle))
        if angle:  # Bars that turn by one angle share a mark.
            angles = list(dict.fromkeys((0, angle, *angles)))
    return made


def _in_cover(room: Room, bar: Bar) -> Bar:
    (_, y, z), into = bar.points[len(bar.points) // 2], room.basis.office.cover - 12
    return replace(bar, points=((-into, y, z), (room.length + into, y, z)), bend_radius=0.0)


def relieved(room: Room, bars: Sequence[Bar]) -> Iterator[tuple[Bar, ...]]:
    """The cage; then with short bars that stop in the walls' cover, to leave the ties more room.

    Those beside the main bars crowd the ties most, and give way first.
    """

    def short(bar: Bar) -> bool:
        depth = max(-bar.points[0][0], bar.points[-1][0] - room.length)
        plain = bar.role == "longitudinal" and bar.ends == ("plain", "plain")
        return plain and depth < 1.1 * beams.SHORT_EMBEDMENT

    main = [bar for bar in bars if bar.role in ("diagonal", "longitudinal") and not short(bar)]
    lines = [np.array(sorted(bar.points)).T for bar in main]
    faces = [float(np.interp(at, x, z)) for x, _, z in lines for at in (-50, room.length + 50)]
    last = None
    for beside in (0, _BESIDE, math.inf):
        own = tuple(
            rounded_lengths([_in_cover(room, bar)], room.basis.office)[0]
            if short(bar) and any(abs(bar.points[0][2] - z) < beside for z in faces)
            else bar
            for bar in bars
        )
        if own != last:
            yield (last := own)
