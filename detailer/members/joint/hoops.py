"""Chooses the joint's hoop and crossties, and places them between the beams' bars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise, product

from detailer.codes.editions import EDITIONS
from detailer.codes.ties import LARGEST_UNHELD_CLEAR, least_tie, tie_bend_radius
from detailer.members import shapes
from detailer.members.joint import confinement
from detailer.model.bars import Bar, Role, bar_area
from detailer.model.building import Basis
from detailer.model.geometry import Point2
from detailer.model.joints import AXES, Axis, Joint, across

_CLOSEST = 50  # between the centres of two sets, so that concrete passes
_COMFORTABLE = 100  # a wider spacing is no easier to build


@dataclass(frozen=True)
class TieSet:
    """One hoop with its crossties, and the column bars that they hold."""

    diameter: float
    bars: dict[Axis, list[float]]
    """The x of each bar in a face that runs along x, and the same for y."""
    held: dict[Axis, list[float]]
    spacing: dict[bool, float]
    """In a stretch that is relaxed, and in one that is not."""

    def legs(self, axis: Axis) -> list[float]:
        """Where the crossties that run along `axis` lie across it."""
        radius = tie_bend_radius(self.diameter)
        return [at - radius for at in self.held[across(axis)][1:-1]]


def choose_ties(joint: Joint, basis: Basis, bar: float) -> TieSet:
    """The lightest set at a spacing that is easy to build."""
    fixed = joint.column.hoops
    least = least_tie(EDITIONS[basis.code], bar)
    sizes = [fixed[0]] if fixed else [d for d in basis.office.tie_bars if d >= least] or [least]
    options = [each for size in sorted(sizes) for each in _options(joint, basis, bar, size)]
    relaxed = all(stretch.relaxed for stretch in confinement.stretches(joint))

    def merit(ties: TieSet) -> tuple[float, float]:
        spacing = ties.spacing[relaxed]
        length = sum(len(ties.held[across(axis)]) * joint.column.size(axis) for axis in AXES)
        if fixed:
            return -min(spacing, fixed[1]), length
        return -min(spacing, _COMFORTABLE), length * ties.diameter**2 / spacing

    best = min(options, key=merit)
    return replace(best, spacing=dict.fromkeys((False, True), fixed[1])) if fixed else best


def _options(joint: Joint, basis: Basis, bar: float, size: float) -> Iterator[TieSet]:
    core = {axis: joint.column.size(axis) - 2 * joint.cover for axis in AXES}
    bars = {}
    for axis, count in zip(AXES, joint.column.counts, strict=True):
        span = core[axis] - 2 * size - bar
        bars[axis] = [span * (index / (count - 1) - 0.5) for index in range(count)]
    for patterns in product(*(_patterns(joint, bars[axis], bar) for axis in AXES)):
        held = dict(zip(AXES, patterns, strict=True))
        hx = max(b - a for pattern in patterns for a, b in pairwise(pattern))
        spacing = {}
        for relaxed in (False, True):
            limit = confinement.spacing_limit(joint, basis.steel.fy, bar, size, hx, relaxed)
            if joint.frame == "special":
                count = 2 * sum(map(len, patterns)) - 4
                area = core["x"] * core["y"]
                ratio = confinement.ratio_needed(joint, basis.steel, area, count, relaxed)
                legs = min(len(held[axis]) / core[axis] for axis in AXES)
                limit = min(limit, legs * bar_area(size) / ratio)
            spacing[relaxed] = max(shapes.round_down(limit, 5), 5)
        yield TieSet(size, bars, held, spacing)


def _patterns(joint: Joint, bars: list[float], diameter: float) -> list[list[float]]:
    """Every bar held, and every other one where that is enough."""
    last = len(bars) - 1
    middle = (last // 2, last // 2 + 1) if last % 4 == 3 else ()
    some = [at for i, at in enumerate(bars) if min(i, last - i) % 2 == 0 or i in middle]
    widest = max(b - a for a, b in pairwise(some))
    enough = (
        not confinement.heavily_loaded(joint)
        and confinement.unheld_reach(bars, some, diameter) <= LARGEST_UNHELD_CLEAR
        and (joint.frame != "special" or widest <= confinement.held_spacing_limit(joint))
    )
    return [some, bars] if enough and some != bars else [bars]


def column_bars(joint: Joint, ties: TieSet, bar: float, fy: float, reach: float) -> list[Bar]:
    """From `reach` below the joint to as far above it, or to the cover of a column that stops."""
    xs, ys = ties.bars["x"], ties.bars["y"]
    # A corner bar sits in the hoop's bend.
    seat = shapes.corner_shift(ties.diameter, bar)
    corner = xs[-1] - seat, ys[-1] - seat
    places = [(i * corner[0], j * corner[1]) for i in (-1, 1) for j in (-1, 1)]
    places += [(x, y) for x in xs[1:-1] for y in (ys[0], ys[-1])]
    places += [(x, y) for y in ys[1:-1] for x in (xs[0], xs[-1])]
    column = joint.column
    top = reach if column.height_above else column.stub - joint.cover
    bottom = -joint.depth - reach
    return [Bar(bar, fy, "vertical", "joint", ((x, y, bottom), (x, y, top))) for x, y in places]


def place_ties(joint: Joint, ties: TieSet, fyt: float, bands: Sequence[Point2]) -> list[Bar]:
    """`bands` are the (lowest, highest) levels that each layer of beam bars fills."""
    size = ties.diameter
    x, y = (joint.column.size(axis) / 2 - joint.cover - size / 2 for axis in AXES)
    pieces: list[tuple[Role, float, list[Point2]]] = [("hoop", 0, shapes.hoop(-x, x, -y, y, size))]
    for at in ties.held["x"][1:-1]:
        pieces.append(("crosstie", -size, shapes.crosstie(at, -y, y, size)))
    for at in ties.held["y"][1:-1]:
        path = [(b, a) for a, b in shapes.crosstie(at, -x, x, size)]
        pieces.append(("crosstie", size, path))
    return [
        Bar(
            *(size, fyt, role, "joint", tuple((*point, lowest + lift) for point in path)),
            ends=("hook", "hook"),
            bend_radius=tie_bend_radius(size),
            count=count,
            step=(0.0, 0.0, pitch),
        )
        for lowest, count, pitch in _rows(joint, ties, bands)
        for role, lift, path in pieces
    ]


def _rows(joint: Joint, ties: TieSet, bands: Sequence[Point2]) -> list[tuple[float, int, float]]:
    """A set against each side of the beams' bars, and the gaps between them evenly filled."""
    half = 1.5 * ties.diameter
    blocked: list[Point2] = [(math.floor(a - half), math.ceil(b + half)) for a, b in bands]
    taken: list[list[float]] = []
    for low, high in sorted(blocked):
        if taken and low < taken[-1][1]:
            taken[-1][1] = max(taken[-1][1], high)
        else:
            taken.append([low, high])
    outer: list[float] = [taken[0][0]]
    if taken[-1][1] + half <= joint.column.rise - joint.cover:
        outer.append(taken[-1][1])
    zones = confinement.stretches(joint)
    for closer in range(0, 100, 5):
        rows = [(float(z), 1, 0.0) for z in outer]
        for (_, low), (high, _) in pairwise(taken):
            relaxed = any(zone.relaxed and zone.holds(low) for zone in zones)
            rows.append(_filled(low, high, max(ties.spacing[relaxed] - closer, _CLOSEST)))
        levels = [z + index * pitch for z, count, pitch in rows for index in range(count)]
        # The wide gaps across the beams' bars are made up for between them.
        if joint.frame != "special" or all(
            sum(map(zone.holds, levels)) * ties.spacing[zone.relaxed] >= zone.top - zone.bottom
            for zone in zones
        ):
            break
    return sorted(rows)


def _filled(low: float, high: float, spacing: float) -> tuple[float, int, float]:
    if high - low < _CLOSEST:
        return (low + high) // 2, 1, 0.0
    gaps = math.ceil((high - low) / spacing - 1e-9)
    pitch = (high - low) // gaps
    return low + (high - low - gaps * pitch) // 2, gaps + 1, float(pitch)
