"""Where the vertical bars of one tier stand in plan."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

from detailer.codes import boundary
from detailer.members.wall.grid import COLUMN_PITCH, Bay, Choice, Grid, filled
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.model.bars import Zone
from detailer.model.geometry import Frame, Point2

_INTO_COLUMN = 120.0
_WIDEST_BARE = 420.0  # across a thicker junction, a curtain needs bars of its own
_DIAGONAL = math.sqrt(0.5)


class Spot(NamedTuple):
    """One vertical bar in the wall's axes."""

    x: float
    y: float
    diameter: float
    zone: Zone
    lap: Point2
    """The direction in which the bar that laps with it lies."""
    inward: Point2
    """From its face towards the core."""
    strip: int
    row: int
    place: str = ""


@dataclass(frozen=True)
class Box:
    """A run of boundary bars on a strip, which hoops can enclose."""

    strip: int
    stations: tuple[float, ...]
    lines: tuple[float, ...]
    lap_shift: tuple[float, ...]
    """For each station, the x from its bars to the middle of a lapped pair."""
    in_column: tuple[bool, ...]
    """A station in a column only turns the hoop, inside the column's own."""
    bar: float
    place: str


@dataclass(frozen=True)
class Layout:
    choice: Choice
    spots: tuple[Spot, ...]
    boxes: tuple[Box, ...]
    web_stations: tuple[tuple[float, ...], ...]
    """For each strip."""


def lay_out(tier: Tier, bays: Sequence[Bay], grid: Grid, choice: Choice, parity: int) -> Layout:
    """`parity` swaps the side on which web bars stand, so that straight bars lap side by side."""
    boxes, web_stations = [], []
    spots: list[Spot] = []
    # Columns come first: where cages share a bar, the first one decides how it laps.
    order = sorted(range(len(tier.strips)), key=lambda index: not tier.strips[index].column)
    rows = {index: _stations(tier, index, bays, grid, choice) for index in order}
    for index in order:
        strip = tier.strips[index]
        for run in rows[index][0]:
            if _belongs_to_other(tier, index, run, rows):
                continue
            box = _box(tier, index, run, grid, choice)
            boxes.append(box)
            earlier = [other for other in spots if other.strip != index]
            for spot in _box_spots(strip, box):
                if all(math.dist(spot[:2], other[:2]) > 2.5 * spot.diameter for other in earlier):
                    spots.append(spot)
    placed = [_in_corner(tier, spot, grid) for spot in spots]
    for index, strip in enumerate(tier.strips):
        web_stations.append(tuple(rows[index][1]))
        placed += _web_spots(strip, index, rows[index][1], grid, choice.web, parity)
    return Layout(choice, tuple(placed), tuple(boxes), tuple(web_stations))


_Rows = tuple[list[list[float]], list[float]]


def _stations(tier: Tier, index: int, bays: Sequence[Bay], grid: Grid, choice: Choice) -> _Rows:
    """A strip's runs of boundary stations, and its web stations."""
    strip, diameter = tier.strips[index], choice.boundary
    first = strip.start + grid.line + choice.end_bar(tier, index, True) / 2
    last = strip.end - grid.line - choice.end_bar(tier, index, False) / 2
    junctions = [
        [x + y for y in grid.lines(tier.strips[other], choice)] for x, other in strip.crossings
    ]
    if strip.column:
        if strip.echo:
            return [], []
        least = 3 * diameter + grid.clear(diameter)
        webs = {x for lines in junctions for x in (lines[0], lines[-1])}
        fixed = [first, *sorted(x for x in webs if first + least <= x <= last - least), last]
        widest = min(boundary.special_support_spacing(strip.width), COLUMN_PITCH)
        return [filled(fixed, widest, slack=0)], []
    for number, (x, other) in enumerate(strip.crossings):
        if tier.strips[other].column:
            face = junctions[number][-1] - x
            junctions[number] = [x - face, x + face]
    nodes = [[first]] * (tier.meets(index, True) is None) + junctions
    nodes += [[last]] * (tier.meets(index, False) is None)

    def zone(stations: list[float], bay: Bay) -> list[float]:
        """Evenly spaced where the bay's stations would leave a special element too wide a gap."""
        rows = filled(stations, bay.pitch)
        limit = max(boundary.special_support_spacing(strip.width), bay.pitch)
        shift = grid.corner_shift(diameter)
        held = [min(max(x, first + shift), last - shift) for x in rows]
        if not choice.special or all(b - a <= limit + 0.01 for a, b in pairwise(held)):
            return rows
        count = max(len(rows) - 1, math.ceil((rows[-1] - rows[0]) / limit))
        return [rows[0] + (rows[-1] - rows[0]) * row / count for row in range(count + 1)]

    runs, web = [list(nodes[0])], []
    own = [
        (bay, reach) for bay, reach in zip(bays, choice.reach, strict=True) if bay.strip == index
    ]
    for (bay, (low, high)), node in zip(own, nodes[1:], strict=False):
        stations = [runs[-1][-1], *bay.stations[1:-1], node[0]]
        gaps = len(stations) - 1
        if low + high >= gaps - (low > 0 and high > 0 and gaps <= 3):
            runs[-1] += zone(stations, bay)[1:] + node[1:]
        else:
            runs[-1] += zone(stations[: low + 1], bay)[1:]
            web += stations[low + 1 : gaps - high]
            runs.append(zone(stations[gaps - high :], bay) + node[1:])
    return [_into_columns(tier, strip, run) for run in runs], web


def _column_at(tier: Tier, strip: Strip, x: float) -> tuple[float, float] | None:
    """The centre and the half depth of the column that holds a station."""
    halves = [
        (at, tier.strips[i].thickness / 2) for at, i in strip.crossings if tier.strips[i].column
    ]
    return next(((at, half) for at, half in halves if abs(x - at) < half), None)


def _into_columns(tier: Tier, strip: Strip, run: list[float]) -> list[float]:
    """In a column each arm keeps one station, deep enough for the hoops to overlap."""
    own = [x for x in run if not _column_at(tier, strip, x)]
    if not own:
        return run
    kept = []
    for before, x, after in zip([None, *run], run, [*run[1:], None], strict=False):
        if not (column := _column_at(tier, strip, x)):
            kept.append(x)
        elif after in own:
            kept.append(max(x - _INTO_COLUMN, column[0]))
        elif before in own:
            kept.append(min(x + _INTO_COLUMN, column[0]))
    return sorted(set(kept))


def _belongs_to_other(tier: Tier, index: int, run: list[float], rows: dict[int, _Rows]) -> bool:
    """A run that is only a junction is left to the strip that it meets, if that has more."""

    def only_junction(strip: int, stations: list[float], other: int) -> bool:
        x = next(x for x, met in tier.strips[strip].crossings if met == other)
        return all(abs(station - x) < tier.strips[other].thickness / 2 for station in stations)

    if tier.strips[index].column:
        return False
    for _, other in tier.strips[index].crossings:
        narrow = tier.strips[other].column or tier.strips[other].thickness <= _WIDEST_BARE
        if narrow and only_junction(index, run, other):
            bare = any(only_junction(other, theirs, index) for theirs in rows[other][0])
            return tier.strips[other].column or not bare or other < index
    return False


def _box(tier: Tier, index: int, run: list[float], grid: Grid, choice: Choice) -> Box:
    strip = tier.strips[index]
    ends = [
        at_start
        for at_start, x in ((True, strip.start), (False, strip.end))
        if min(abs(s - x) for s in run) < grid.line + 40
    ]
    diameter = max(
        (choice.end_bar(tier, index, at_start) for at_start in ends), default=choice.boundary
    )
    lines = grid.lines(strip, choice, diameter)
    place = tier.place(index, ends[0]) if ends and not strip.column else ""
    shift = 0.0 if grid.laps_inward(strip.thickness, diameter) else diameter / 2
    # Laps along the wall point away from the nearer end, where there is no room for them.
    middle = (strip.start + strip.end) / 2
    shifts = tuple(shift if x <= middle + 1 else -shift for x in run)
    in_column = tuple(not strip.column and bool(_column_at(tier, strip, x)) for x in run)
    return Box(index, tuple(run), tuple(lines), shifts, in_column, diameter, place)


def _box_spots(strip: Strip, box: Box) -> list[Spot]:
    diameter = box.bar
    turn, last, spots = Frame(angle=strip.frame.angle), len(box.stations) - 1, []
    for row, (x, shift) in enumerate(zip(box.stations, box.lap_shift, strict=True)):
        inward_x = (row == 0) - (row == last)
        for line, y in enumerate(box.lines):
            inward_y = (line == 0) - (line == len(box.lines) - 1)
            if not (inward_x or inward_y or len(box.lines) == 1):
                continue
            if box.in_column[row] and (inward_y or len(box.lines) == 1):
                continue
            if shift or len(box.lines) == 1:
                lap = (math.copysign(1, shift or strip.start + strip.end - 2 * x), 0.0)
            else:
                scale = _DIAGONAL if inward_x and inward_y else 1.0
                lap = (inward_x * scale, inward_y * scale)
            position = strip.frame.to_building(x, y)
            from_end = row if 2 * x <= strip.start + strip.end else last - row
            lap, inward = turn.to_building(*lap), turn.to_building(0, inward_y)
            spots.append(
                Spot(*position, diameter, "boundary", lap, inward, box.strip, from_end, box.place)
            )
    return spots


def _in_corner(tier: Tier, spot: Spot, grid: Grid) -> Spot:
    """A bar in the corner of a strip sits in the bend of its hoop, a little off both faces."""
    inset = grid.line + spot.diameter / 2
    shift = grid.corner_shift(spot.diameter)
    for strip in tier.strips if shift > 0 else ():
        x, y = strip.frame.to_local(spot.x, spot.y)
        inward = (abs(x - strip.start - inset) < 1) - (abs(strip.end - inset - x) < 1)
        if inward and y and abs(abs(y) + inset - strip.thickness / 2) < 1:
            x, y = strip.frame.to_building(x + inward * shift, y - math.copysign(shift, y))
            return spot._replace(x=x, y=y)
    return spot


def _web_spots(
    strip: Strip, index: int, stations: list[float], grid: Grid, diameter: float, parity: int
) -> list[Spot]:
    half = strip.thickness / 2 - grid.line - diameter / 2
    cos, sin = strip.frame.direction
    spots = []
    for face in (-1, 1) if grid.two_curtains(strip.thickness) else (0,):
        side = (face or 1) * (1 if parity % 2 else -1)
        for row, x in enumerate(stations):
            position = strip.frame.to_building(x + side * diameter / 2, face * half)
            lap, inward = (-side * cos, -side * sin), (face * sin, -face * cos)
            spots.append(Spot(*position, diameter, "web", lap, inward, index, row))
    return spots
