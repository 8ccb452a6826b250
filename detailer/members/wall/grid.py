"""The stations on which a wall's vertical bars may stand, and how much of them a tier uses.

Every leg has a fixed row of web stations, so bars line up from story to story. A boundary zone
fills a number of the gaps between them with closer, larger bars.
"""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import accumulate, pairwise

import numpy as np

from detailer.codes import boundary, ties
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.model.geometry import Point2

_NOMINAL_BAR = 20.0  # stations are set out for this bar, so they stay put when the size changes
COLUMN_PITCH = 200.0
_LEAST_GAP = 0.65  # of the web spacing, for the gaps that take up the remainder
_DIAGONAL = math.sqrt(0.5)


@dataclass(frozen=True)
class Grid:
    """What a whole stack shares."""

    pitch: float
    """Of boundary bars."""
    web_spacing: float
    extra_line: bool
    """One more bar across the thickness than special elements need, to carry another tie."""
    line: float
    """From a face to the inside of the hoops and horizontal bars."""
    tie: float
    """The largest hoop."""
    aggregate: float
    line_fixed: bool = False
    passes_down: bool = True
    """Whether a new bar that would start in a lap exclusion zone goes on down through it."""
    bend: float = 0.0
    """The inside radius of the largest U-bar or closed horizontal bar."""

    def clear(self, diameter: float) -> float:
        return ties.boundary_clear_spacing(diameter, self.aggregate)

    def two_curtains(self, thickness: float) -> bool:
        """Whether two curtains of the smallest bars, and a tie's bend round them, fit."""
        room = thickness - 2 * self.line
        corner_bars = 2 * (12 + self.corner_shift(12))
        return room >= max(corner_bars + ties.web_clear_spacing(12, self.aggregate), 4 * self.tie)

    def crowded(self, thickness: float) -> bool:
        """Whether two curtains fit, but leave no room to move a bar between them."""
        return self.two_curtains(thickness) and thickness < 2 * self.line + 64

    def takes(self, diameter: float, cover: float, thinnest: float) -> bool:
        """Whether a transverse bar of this size still leaves the thinnest story two curtains."""
        wider = with_hoop(self, cover, diameter, diameter)
        return wider.two_curtains(thinnest) or not self.two_curtains(thinnest)

    def laps_inward(self, thickness: float, diameter: float) -> bool:
        """Boundary bars lap towards the core where there is room, else along the wall."""
        room = thickness - 2 * self.line - self.clear(diameter)
        return room >= max(4 * diameter, 3.42 * diameter + 2 * self.corner_shift(diameter))

    def corner_shift(self, diameter: float) -> float:
        """A bar in a hoop's bend stands this far off both faces of the cage."""
        return max(max(2 * self.tie, self.bend) - diameter / 2, 0) * (1 - _DIAGONAL)

    def lines(self, strip: Strip, choice: Choice, diameter: float | None = None) -> list[float]:
        """The y of the bars across a strip's end."""
        if not self.two_curtains(strip.thickness):
            return [0.0]
        half = strip.thickness / 2 - self.line - (diameter or choice.boundary) / 2
        if choice.across and not strip.column:
            count = choice.across - 1
        elif choice.special:
            # In a thick wall, more legs along it keep the hoops small and their layers apart.
            widest = min(boundary.special_support_spacing(strip.width), COLUMN_PITCH)
            count = math.ceil(2 * half / widest - 1e-6) + self.extra_line
        else:
            widest = COLUMN_PITCH if strip.column else boundary.ORDINARY_SUPPORT_SPACING
            count = math.ceil(2 * half / widest - 1e-6)
        return [-half, *(i * (2 * half / count) - half for i in range(1, count)), half]


@dataclass(frozen=True)
class Bay:
    """The web stations of a strip between two of its ends or junctions."""

    strip: int
    stations: tuple[float, ...]
    faces: tuple[float, float]
    """The x of the far face of the end or junction on each side."""
    free: tuple[bool, bool]
    places: tuple[str, str]
    pitch: float

    def rows(self, side: int, gaps: int) -> int:
        """The bars along one face of a zone that fills this many gaps."""
        stations = self.stations[::-1] if side else self.stations
        return len(filled([abs(x - stations[0]) for x in stations[: gaps + 1]], self.pitch))

    def gaps_within(self, side: int, depth: float) -> int:
        """How many gaps a zone fills if it goes no deeper than `depth` from the face."""
        stations = self.stations[::-1] if side else self.stations
        return sum(abs(x - self.faces[side]) <= depth for x in stations[1:])

    def gaps_to(self, side: int, x: float) -> int:
        """How many gaps a zone must fill to reach `x`."""
        if side:
            return sum(station > x for station in self.stations[1:])
        return sum(station < x for station in self.stations[:-1])


@dataclass(frozen=True)
class Choice:
    """The vertical steel of one tier."""

    boundary: float
    web: float
    reach: tuple[tuple[int, int], ...]
    """For each bay, the gaps filled from each side."""
    special: bool
    across: int = 0
    """Bars across the thickness, where the engineer fixes them."""

    def end_bar(self, tier: Tier, strip: int, at_start: bool) -> float:
        """A free end may have bars of its own; junctions and columns share the tier's."""
        if tier.strips[strip].column or tier.meets(strip, at_start) is not None:
            return self.boundary
        return tier.fixed(tier.place(strip, at_start)).boundary_bar or self.boundary


def bays_of(tiers: Sequence[Tier], grid: Grid) -> list[Bay]:
    """For tiers with one plan: set out on the concrete that all of them have."""
    tier = tiers[0]
    inset, bays = grid.line + _NOMINAL_BAR / 2, []
    for index, strip in tier.webs:
        # (far face, first station, free) on the high and on the low side of each node
        highs, lows = [], []
        start = max(each.strips[index].start for each in tiers)
        end = min(each.strips[index].end for each in tiers)
        if tier.meets(index, True) is None:
            highs.append((start, start + inset, True))
        for x, other in strip.crossings:
            half = min(each.strips[other].thickness for each in tiers) / 2
            if other != tier.meets(index, True):
                lows.append((x + half, x - max(half - inset, 0), False))
            if other != tier.meets(index, False):
                highs.append((x - half, x + max(half - inset, 0), False))
        if tier.meets(index, False) is None:
            lows.append((end, end - inset, True))
        for number, ((face0, x0, free0), (face1, x1, free1)) in enumerate(
            zip(highs, lows, strict=False)
        ):
            leg = f"leg {index + 1} " * (len(tier.webs) > 1)
            low = f"{leg}after junction {number}" if number else tier.place(index, True)
            is_last = number + 1 == len(lows)
            high = tier.place(index, False) if is_last else f"{leg}before junction {number + 1}"
            gaps = _gaps(x1 - x0, free0, free1, grid)
            stations = tuple(accumulate(gaps, initial=x0))
            bays.append(
                Bay(index, stations, (face0, face1), (free0, free1), (low, high), grid.pitch)
            )
    return bays


def lined_up(bay: Bay, tier: Tier, points: Sequence[Point2], grid: Grid) -> Bay:
    """A bay with stations at those of the `points` that lie on it, the earlier ones first."""
    strip, (start, *_, end) = tier.strips[bay.strip], bay.stations
    kept = [start, end]
    for x, y in strip.local(np.reshape(points, (-1, 2))).round(3).tolist():
        if abs(y) < 40 and start < x < end and all(abs(x - k) > 0.62 * grid.pitch for k in kept):
            kept.append(x)
    if len(kept) == 2:
        return bay
    stations = [start]
    for station in sorted(kept)[1:]:
        gap = station - stations[-1]
        if gap > grid.web_spacing + 1:
            ends = (bay.free[0] and len(stations) == 1, bay.free[1] and station == end)
            stations += list(accumulate(_gaps(gap, *ends, grid), initial=stations[-1]))[1:-1]
        stations.append(station)
    return replace(bay, stations=tuple(stations))


def stations_of(tier: Tier, bays: Sequence[Bay]) -> list[Point2]:
    """Over a change of plan, a wall takes the stations of the one that it stands on."""
    return [tier.strips[bay.strip].frame.to_building(x, 0) for bay in bays for x in bay.stations]


def ends_of(tiers: Sequence[Tier], grid: Grid) -> list[Point2]:
    """Where the end bars of shorter stories stand. The wall below keeps a station for them."""
    inset = grid.line + _NOMINAL_BAR
    return [
        strip.frame.to_building(strip.start + inset if at_start else strip.end - inset, 0)
        for tier in tiers
        for index, strip in tier.webs
        for at_start in (True, False)
        if tier.meets(index, at_start) is None
    ]


def with_fixed_rows(tier: Tier, bay: Bay, grid: Grid) -> tuple[Bay, list[int | None]]:
    """The bay as the engineer sets it out, and the gaps that each side's zone must fill.

    The stack's own stations are kept where they give what is asked, so that bars still line up.
    """
    fixes, gaps = [tier.fixed(place) for place in bay.places], len(bay.stations) - 1
    pitches = [fix.boundary_spacing or grid.pitch for fix in fixes]
    spacing = tier.fixed(tier.place(bay.strip)).web_spacing or grid.web_spacing
    rows = [
        fix.boundary_rows
        or (
            fix.element_length and 1 + math.ceil((fix.element_length - abs(x - face)) / pitch - 0.1)
        )
        for fix, pitch, x, face in zip(
            fixes, pitches, bay.stations[:: max(gaps, 1)], bay.faces, strict=True
        )
    ]
    reach = [
        next((g for g in range(gaps + 1) if count and bay.rows(side, g) == count), None)
        for side, count in enumerate(rows)
    ]
    on_grid = all(not count or found is not None for count, found in zip(rows, reach, strict=True))
    on_grid &= not any(fix.boundary_spacing for fix in fixes) or spacing % grid.pitch == 0
    if on_grid and spacing == grid.web_spacing and pitches == [grid.pitch] * 2:
        return bay, reach
    start, end = bay.stations[0], bay.stations[-1]
    counts = [max(int(count or 0) - 1, free) for count, free in zip(rows, bay.free, strict=True)]
    while counts[0] * pitches[0] + counts[1] * pitches[1] > end - start - 0.6 * min(
        pitches
    ) and any(counts):
        counts[counts[1] >= counts[0]] -= 1
    middle = end - start - counts[0] * pitches[0] - counts[1] * pitches[1]
    web = _gaps(middle, False, False, replace(grid, pitch=min(pitches), web_spacing=spacing))
    stations = accumulate([pitches[0]] * counts[0] + web + [pitches[1]] * counts[1], initial=start)
    own = replace(bay, stations=tuple(stations), pitch=max(pitches))
    return own, [count if asked else None for count, asked in zip(counts, rows, strict=True)]


def _gaps(length: float, free0: bool, free1: bool, grid: Grid) -> list[float]:
    """Round spacings, with the fewest closer ones in the middle.

    The odd millimetres come off the gaps at the two ends, which change with the bar size anyway.
    """
    middle = length - (free0 + free1) * grid.pitch
    if middle < 0.8 * grid.pitch:
        count = _divisions(length, grid.pitch)
        return [length / count] * count
    spacing, step = grid.web_spacing, 25 if grid.pitch > 100 else 10
    count = math.ceil(middle / spacing - 1e-6)
    spare = count * spacing - middle
    steps = math.floor(spare / step + 1e-6)
    shared = min(math.ceil(steps / max((1 - _LEAST_GAP) * spacing // step, 1)), count)
    # Equal ones, set symmetrically, are worth a few more.
    equal = [n for n in range(max(shared, 1), min(shared + 2, count) + 1) if steps % n == 0]
    shared = min(equal or [shared], key=lambda n: (count - n) % 2)
    closer = [spacing - (steps + i) // shared * step for i in range(shared)]
    outer = [spacing] * (count - shared)
    gaps = [*outer[: len(outer) // 2], *closer[::2], *closer[1::2][::-1], *outer[len(outer) // 2 :]]
    gaps = [grid.pitch] * free0 + gaps + [grid.pitch] * free1
    odd = spare - steps * step
    first = odd / 2 if free0 == free1 else odd * free1
    gaps[0] -= first
    gaps[-1] -= odd - first
    return gaps


def _divisions(gap: float, pitch: float, slack: float = 0.25) -> int:
    return max(1, math.ceil(gap / pitch - slack))


def filled(stations: list[float], pitch: float, slack: float = 0.25) -> list[float]:
    rows = stations[:1]
    for a, b in pairwise(stations):
        count = _divisions(b - a, pitch, slack)
        rows += [a + (b - a) * (i + 1) / count for i in range(count)]
    return rows


def with_bend(grid: Grid, diameter: float) -> Grid:
    """The grid with its corner bars clear of a horizontal bar that is bent round them."""
    inside = ties.tie_bend_radius(diameter) - diameter / 2
    # A bar springs enough to sit in a bend that is a size or two larger than its hoop's.
    return replace(grid, bend=max(grid.bend, inside)) if inside > 2 * grid.tie + 8 else grid


def with_hoop(grid: Grid, cover: float, tie: float, horizontal: float) -> Grid:
    """The grid with room outside the vertical bars for these transverse ones."""
    if grid.line_fixed:
        return replace(grid, tie=max(grid.tie, tie))
    return replace(
        grid, line=max(grid.line, cover + tie, cover + horizontal), tie=max(grid.tie, tie)
    )
