"""A diagonal beam whose whole section is confined (18.10.7.4(d))."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import reduce
from itertools import pairwise, product

from detailer.codes import beams, ties
from detailer.mechanics import passing
from detailer.mechanics.section import Array
from detailer.members.coupling_beam import pieces
from detailer.members.coupling_beam.diagonals import Groups, chosen_groups
from detailer.members.coupling_beam.groups import Chooser, Effort, Fit
from detailer.members.coupling_beam.hairpins import main_bars
from detailer.members.coupling_beam.pieces import Cage
from detailer.members.coupling_beam.room import Room
from detailer.members.shapes import corner_shift
from detailer.model.bars import Bar, bar_area
from detailer.model.beams import BarSet

_LEAST_BAR = 12.0
_SHIFTS = (0, 15, -15, 30, -30, 50, -50)  # of the upright crossties, away from the middle
_RISES = (0, 20, -20, 35, -35, 50, -50)  # of a pair of side bars, off the even spacing
_PLAY = 8.0  # of a side bar in the bend of a crosstie

Uprights = tuple[tuple[float, int], ...]
"""The y of each upright crosstie's bars, and the side to which its hooks open."""


@dataclass(frozen=True)
class _Ties:
    diameter: float
    spacing: float
    upright: int
    level: int
    bar: float
    """The longitudinal bars that they hold."""


def _needed(room: Room) -> tuple[float, float, float]:
    """The confinement ratio, and the core's width and depth."""
    width, depth = room.width - 2 * room.cover, room.depth - 2 * room.cover
    gross, fyt = room.width * room.depth, room.basis.steel.fyt
    return beams.beam_confinement_needed(gross, max(width * depth, 1), room.fc, fyt), width, depth


def _options(room: Room, main: float) -> list[_Ties]:
    fixed, (ratio, width, depth) = room.fixed, _needed(room)
    widest = pieces.round_spacing(room, beams.section_hoop_spacing(main))
    spacings = {max(widest - i * room.basis.office.spacing_step, pieces.CLOSEST) for i in range(4)}
    options = []
    for size in room.tie_sizes(fixed.hoop, main):
        for spacing in [fixed.hoop_spacing] if fixed.hoop_spacing else sorted(spacings):
            upright, level = (
                max(
                    math.ceil((core - size) / beams.SECTION_LEG_SPACING - 1e-6) - 1,
                    math.ceil(ratio * spacing * core / bar_area(size) - 1e-6) - 2,
                    0,
                )
                for core in (width, depth)
            )
            upright = upright if fixed.crossties is None else fixed.crossties
            level, bar = fixed.side_bars or (level, max(size, _LEAST_BAR))
            options.append(_Ties(size, spacing, upright, level, bar))

    def cost(option: _Ties) -> tuple[bool, float]:
        length = 2 * (width + depth) + option.upright * depth + option.level * width
        count = 1 + option.upright + option.level
        steel = (length + 250 * count) * bar_area(option.diameter) + 40_000 * count
        # Each upright crosstie takes a lane from the diagonal bars.
        close = option.spacing < room.basis.office.least_tie_spacing
        return close, steel / option.spacing * (1 + 0.15 * option.upright)

    return sorted(options, key=cost)


def _layouts(room: Room, option: _Ties) -> list[Uprights]:
    """From the evenly spaced one on: each leg takes a lane, so the others may leave more."""
    half, count = room.width / 2 - room.cover - option.diameter / 2, option.upright
    even, found = pieces.evenly(-half, half, count), []
    outward = [1 if y >= 0 else -1 for y in even]
    for shift in _SHIFTS:
        places = [y + way * shift for y, way in zip(even, outward, strict=True)]
        gaps = [b - a for a, b in pairwise([-half, *places, half])]
        if not shift or 60 <= min(gaps) <= max(gaps) <= beams.SECTION_LEG_SPACING:
            sides = (outward, [-way for way in outward], [1] * count, [-1] * count)
            found += [tuple(zip(places, each, strict=True)) for each in sides]
    return list(dict.fromkeys(found))


def _fits(room: Room, option: _Ties) -> dict[Fit, Uprights]:
    """Clear of every hook's tail; then between the side bars, where tails must dodge."""
    size, radius = option.diameter, ties.tie_bend_radius(option.diameter)
    hooks = pieces.hook_depth(size) + passing.AIR
    fits = {}
    for side, layout in product((hooks, size + option.bar + 15), _layouts(room, option)):
        legs = [y - way * radius for y, way in layout]
        taken = tuple((leg - size / 2, leg + size / 2) for leg in legs)
        fits[Fit(room.width / 2 - room.cover - side, room.cover + hooks, taken=taken)] = layout
    return fits


def whole_section(room: Room, shear: float, effort: Effort) -> Iterator[Cage]:
    """The best cage first, then others that may be built where it cannot."""
    guess = _options(room, 25)[0]
    main = Chooser(room, list(_fits(room, guess))).unscreened(shear)[0].bars.diameter
    options = _options(room, main)
    # The smallest ties leave the most room.
    options = list(dict.fromkeys([*options[:2], min(options, key=lambda each: each.diameter)]))
    for option in {"brief": options[:1], "full": options, "weak": options[-1:]}[effort]:
        fits = _fits(room, option)
        for groups, fit in Chooser(room, list(fits)).found(shear, effort):
            widest = pieces.round_spacing(room, beams.section_hoop_spacing(groups.bars.diameter))
            spacing = room.fixed.hoop_spacing or min(option.spacing, widest)
            yield _cage(room, replace(option, spacing=spacing), fits[fit], groups)


def _cage(room: Room, option: _Ties, uprights: Uprights, groups: Groups) -> Cage:
    size, edge = option.diameter, room.cover + option.diameter / 2
    across, up = (edge - room.width / 2, room.width / 2 - edge), (edge, room.depth - edge)
    bars, _ = main_bars(room, groups)
    diagonals = [bar for bar in bars if bar.role == "diagonal"]
    main, places = passing.chords(bars), pieces.stations(room.length, option.spacing)
    inset = (size + option.bar) / 2
    corner = inset + corner_shift(size, option.bar)
    levels, crossties = _level_ties(room, option, groups, passing.chords(diagonals))
    spots = [
        (s * (across[1] - corner), z) for s in (-1, 1) for z in (up[0] + corner, up[1] - corner)
    ]
    spots += [(s * (across[1] - inset), z) for s in (-1, 1) for z in levels]
    spots += [(y, z) for y, _ in uprights for z in (up[0] + inset, up[1] - inset)]
    bars += pieces.short_bars(room, option.bar, spots, main)
    bars += pieces.hooked_clear(pieces.hoops_round(room, size, across, up), places, diagonals)
    for y, way in uprights:
        piece = pieces.upright_crosstie(room, size, y, up, way)
        bars += passing.repeated(piece, [x - size for x in places], 0)
    bars += crossties
    chosen = replace(
        chosen_groups(room, groups),
        confinement="section",
        hoop=size,
        hoop_spacing=option.spacing,
        crossties=option.upright,
        side_bars=BarSet(option.level, option.bar),
    )
    return Cage(tuple(bars), chosen)


def _level_ties(
    room: Room, option: _Ties, groups: Groups, main: Array
) -> tuple[list[float], list[Bar]]:
    """The levels of the side bars, near even ones, at which their crossties pass the diagonals."""
    size, edge = option.diameter, room.cover + option.diameter / 2
    ratio, _, depth = _needed(room)
    stride = min(
        math.floor((2 + option.level) * bar_area(size) / (ratio * depth)),
        beams.section_hoop_spacing(groups.bars.diameter),
    )
    even = [*pieces.evenly(edge, room.depth - edge, option.level), room.depth - edge]
    levels, bars = [edge], []
    for z, above in pairwise(even):
        options = [
            z + rise
            for rise in _RISES
            if not rise or max(z + rise - levels[-1], above - z - rise) <= beams.SECTION_LEG_SPACING
            if not rise or min(z + rise - levels[-1], above - z - rise) >= 60
        ]
        rows = (
            (at, _threaded(room, option, at, max(stride, option.spacing), main)) for at in options
        )
        at, row = next(((at, row) for at, row in rows if row), None) or (
            z,
            _threaded(room, option, z, math.inf, main[:0]),
        )
        levels.append(at)
        bars += row
    return levels[1:], bars


def _threaded(room: Room, option: _Ties, z: float, stride: float, main: Array) -> list[Bar]:
    """A level crosstie beside each hoop. Where a diagonal is in its way it is turned over, to lie
    on the other side of its bars, or else slid along them, and doubled to keep the spacing.
    """
    size, hoops = option.diameter, pieces.stations(room.length, option.spacing)
    half = room.width / 2 - room.cover - size / 2
    flips = [
        pieces.level_crosstie(room, size, z + shift, (-half, half), way)
        for shift, way in product((0, _PLAY, -_PLAY), (1, -1))
    ]
    closed = [passing.blocked(flip, main, 0) for flip in flips]
    every = reduce(passing.common, closed)
    taken = [(x - size * (1 + bool(option.upright)), x + size) for x in hoops]
    wanted = [x + size for x in hoops]
    places = passing.dodging(wanted, stride, passing.merged([*every, *taken]), size)
    places = places or passing.dodging(wanted, stride, every, size) or []
    if places and max(places[0], room.length - places[-1]) > stride:
        return []
    ways = [
        next((way for way, own in enumerate(closed) if not passing.covering(own, x)), 0)
        for x in places
    ]
    return [
        bar
        for index, flip in enumerate(flips)
        for bar in passing.repeated(
            flip, [x for x, way in zip(places, ways, strict=True) if way == index], 0
        )
    ]
