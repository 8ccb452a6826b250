"""Moves a bar out of a neighbour's way, or out of its cover, where turning its hook is not enough.

A web bar is set a little aside, a foot is cranked at its floor, and a tie is lifted off a tie.
"""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import islice, product

import shapely

from detailer.codes import anchorage
from detailer.mechanics.clashes import find_clashes
from detailer.members.junctions.meeting import TURNS, clashes_between
from detailer.members.junctions.room import Room
from detailer.members.lengths import rounded_lengths
from detailer.members.records import extents, lifted, meeting, singly
from detailer.members.rows import gather
from detailer.members.shapes import round_up
from detailer.members.untangle import LIFTS
from detailer.model.bars import TIES, UPRIGHT, Bar
from detailer.model.building import Basis
from detailer.model.geometry import Point2, Point3
from detailer.model.members import Member

_OFFSETS = (10, 20, 30, 40)
_BEARINGS = (0, 180, 90, -90, 45, -45, 135, -135)  # degrees from the wall's length
_PLACES = 6  # in which a bar's hooks are tried
_MOST = 60  # bars of one wall: with more, the two walls share their concrete


def eased(
    member: Member, neighbours: Sequence[Member], basis: Basis, aside: bool
) -> Iterator[tuple[Bar, list[Bar]]]:
    """Records of the wall, each with what replaces it. A later one is clear of the earlier.

    Only with `aside` may a bar leave its place in its own wall.
    """
    theirs = [bar for other in neighbours for bar in other.bars]
    room, bars, tried = Room(member, neighbours, basis.office), list(member.bars), 0
    caught = {clash.first for clash in clashes_between(bars, theirs)} | room.exposed(bars)
    for record in (member.bars[index] for index in sorted(caught)):
        if record.role not in (*UPRIGHT, *TIES):
            continue
        bars.remove(record)
        parts = list(singly([record])) if record.role in UPRIGHT else [record]
        before = list(parts)
        met = {clash.first for clash in find_clashes(parts, theirs, ties_too=True)}
        for index in sorted(met | room.exposed(parts)):
            if (tried := tried + 1) > _MOST:
                break
            bar = parts[index]
            own = _near(bar, [*bars, *parts[:index], *parts[index + 1 :]])
            places = _places(bar, _bearing(member, bar), room.floor_over(bar), aside)
            moves = _freed(bar, places, own, _near(bar, theirs), room, basis)
            parts[index] = next(moves, bar)
        if parts == before:
            bars.append(record)
            continue
        parts = gather(parts) if record.role in UPRIGHT else parts
        bars += parts
        yield record, parts


def _near(bar: Bar, others: Sequence[Bar]) -> list[Bar]:
    (low, high), reach = extents([bar])[0], 20 * bar.diameter + max(_OFFSETS)
    return [others[index] for index in meeting(extents(others), low - reach, high + reach)]


def _freed(
    bar: Bar,
    places: Iterable[Bar],
    own: Sequence[Bar],
    theirs: Sequence[Bar],
    room: Room,
    basis: Basis,
) -> Iterator[Bar]:
    def free(moves: Sequence[Bar]) -> Iterator[int]:
        clashes = [*find_clashes(moves, own), *find_clashes(moves, theirs, ties_too=True)]
        met = {clash.first for clash in clashes}
        return (i for i, move in enumerate(moves) if i not in met and room.fits(move))

    if bar.role in TIES:
        moves = [lifted(bar, lift) for lift in LIFTS]
        yield from (moves[index] for index in free(moves))
        return
    places = list(places)
    for index in islice(free([_unhooked(place) for place in places]), _PLACES):
        moves = rounded_lengths(list(_turned(places[index])), basis.office)
        yield from (moves[index] for index in free(moves))


def _bearing(member: Member, bar: Bar) -> float:
    """Of the leg that a bar stands in, in degrees."""
    place = shapely.Point(bar.points[len(bar.points) // 2][:2])
    legs = (leg for story in member.stories for leg in story.legs)
    nearest = min(legs, key=lambda leg: shapely.LineString([leg.start, leg.end]).distance(place))
    return nearest.frame.angle


def _places(bar: Bar, bearing: float, floor: float | None, aside: bool) -> Iterator[Bar]:
    """A bar that ties hold, or a coupler, keeps its place in its own wall."""
    yield bar
    points, foot = bar.points, 1 + (bar.ends[0] == "hook")
    if aside and bar.zone == "web" and "coupler" not in bar.ends:
        for offset, turn in product(_OFFSETS, _BEARINGS):
            yield replace(bar, points=_shifted(points, _towards(bearing + turn, offset)))
    if floor is None or points[foot][2] <= floor:
        return
    x, y, bottom = points[foot - 1]
    radius = anchorage.main_bend_radius(bar.diameter)
    # Only a crank over the floor passes a bar that comes up to it at the same place.
    for over, offset, turn in product((False, True), _OFFSETS, _BEARINGS):
        rise = round_up(anchorage.CRANK_SLOPE * offset, 10)
        low, high = (floor, floor + rise) if over else (floor - rise, floor)
        if low > bottom + 2 * radius and points[foot][2] > high + 2 * radius * over:
            under = _shifted([*points[:foot], (x, y, low)], _towards(bearing + turn, offset))
            yield replace(bar, points=(*under, (x, y, high), *points[foot:]), bend_radius=radius)


def _towards(degrees: float, length: float) -> Point2:
    return length * math.cos(math.radians(degrees)), length * math.sin(math.radians(degrees))


def _shifted(points: Sequence[Point3], by: Point2) -> tuple[Point3, ...]:
    return tuple((x + by[0], y + by[1], z) for x, y, z in points)


def _unhooked(bar: Bar) -> Bar:
    """The straight part, which must be free whichever way the hooks point."""
    foot, top = (end == "hook" for end in bar.ends)
    points = list(bar.points[foot : len(bar.points) - top])
    for tip, rise in ((0, foot * bar.bend_radius), (-1, -top * bar.bend_radius)):
        points[tip] = (*points[tip][:2], points[tip][2] + rise)
    return replace(bar, points=tuple(points), ends=("plain", "plain"))


def _turned(bar: Bar) -> Iterator[Bar]:
    """The bar as it is, and then with one hook turned."""
    yield bar
    for turn, (tip, corner) in product(TURNS, ((0, 1), (-1, -2))):
        if bar.ends[tip] == "hook":
            points = list(bar.points)
            (x, y, z), (cx, cy, _) = points[tip], points[corner]
            way = math.degrees(math.atan2(y - cy, x - cx)) + turn
            dx, dy = _towards(way, math.hypot(x - cx, y - cy))
            points[tip] = (cx + dx, cy + dy, z)
            yield replace(bar, points=tuple(points))
