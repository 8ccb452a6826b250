"""A beam with top and bottom bars and hoops, to the rules of special frame beams (18.6)."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from detailer.codes import beams, ties
from detailer.mechanics import passing
from detailer.members.coupling_beam import pieces
from detailer.members.coupling_beam.demands import Demands
from detailer.members.coupling_beam.faces import Faces, choose_faces, face_bars, hoop_shear
from detailer.members.coupling_beam.pieces import Cage
from detailer.members.coupling_beam.room import Room
from detailer.members.shapes import corner_shift
from detailer.model.bars import Bar, bar_area
from detailer.model.beams import BarSet

_TRIED = 6  # sets of main bars


def conventional(room: Room, demands: Demands) -> Iterator[Cage]:
    """The best main bars with a few kinds of hoop; then others, which the walls may admit."""
    chosen = [choose_faces(room, demands, hoop) for hoop in room.tie_sizes(room.fixed.hoop, 25)]
    for rank in range(min(_TRIED, max(map(len, chosen)))):
        mains = [own[rank] for own in chosen if rank < len(own)]
        yield from _hooped(room, demands, mains, 1 if rank else 3)


def _hooped(room: Room, demands: Demands, mains: Sequence[Faces], count: int) -> Iterator[Cage]:
    """From the lightest hoops that need not be too close."""
    fixed, steel, options = room.fixed, room.basis.steel, []
    for main in mains:
        hoop = main.hoop
        needed, depth = hoop_shear(room, demands, main)
        needed = min(needed, beams.beam_hoop_shear_limit(room.fc, room.width, depth))
        for held in _held(main, fixed.crossties):
            area = (2 + len(held)) * bar_area(hoop)
            size = min(face.diameter for face in main.faces)
            most = min(
                beams.beam_hoop_spacing(depth, size, steel.fy),
                area * steel.fyt * depth / max(needed, 1),
            )
            if room.length <= beams.LONG * room.depth:
                most = min(
                    most, beams.deep_beam_spacing(depth), area / (beams.DEEP_RATIO * room.width)
                )
            spacing = fixed.hoop_spacing or pieces.round_spacing(room, most)
            cost = (area + 40 * len(held)) / spacing
            rank = spacing > most, spacing < room.basis.office.least_tie_spacing, cost
            options.append((rank, main, held, spacing, depth))
    best = [option[1:] for option in sorted(options, key=lambda option: option[0])[:count]]
    heads = room.basis.office.anchorage == "head"
    for main, held, spacing, depth in best:
        yield (cage := _cage(room, main, held, spacing, depth, heads))
        # The tail of a hook may find no way down between the wall's ties.
        if not (fixed.anchorage or heads) and any("hook" in b.ends for b in cage.bars[:1]):
            yield _cage(room, main, held, spacing, depth, heads=True)


def _held(main: Faces, fixed: int | None) -> list[tuple[float, ...]]:
    """The inner bars that crossties hold: every second one, or all."""
    lanes = main.lanes
    alternate = lanes[2:-1:2]
    if fixed is not None:
        return [tuple(dict.fromkeys((*alternate, *lanes[1:-1])))[:fixed]]
    gaps = [b - a for a, b in pairwise(lanes)]
    if len(lanes) > 2 and max(gaps) > ties.LARGEST_UNHELD_CLEAR:
        return [lanes[1:-1]]
    return list(dict.fromkeys((alternate, lanes[1:-1])))


def _cage(
    room: Room, main: Faces, held: Sequence[float], spacing: float, depth: float, heads: bool
) -> Cage:
    hoop, size = main.hoop, max(face.diameter for face in main.faces)
    out = (hoop + size) / 2 + corner_shift(hoop, size)
    across = main.lanes[0] - out, main.lanes[-1] + out
    bars = [bar for face in (0, 1) for bar in face_bars(room, main, face, heads)]
    rows, places = passing.chords(bars), pieces.stations(room.length, spacing)
    side = _side_bars(room, main, depth)
    levels = min(z for _, z, _ in main.spots(0)), max(z for _, z, _ in main.spots(1))
    inset = (hoop + side.diameter) / 2
    spots = list(
        product((across[0] + inset, across[1] - inset), pieces.evenly(*levels, side.number))
    )
    bars += pieces.short_bars(room, side.diameter, spots, rows)
    rows = passing.chords(bars)

    def first_free(turns: list[Bar]) -> Bar:
        moved = (passing.repeated(turn, [room.length / 2], 0)[0] for turn in turns)
        return turns[next((i for i, bar in enumerate(moved) if not passing.touches(bar, rows)), 0)]

    bars += passing.repeated(first_free(pieces.hoops_round(room, hoop, across, main.up)), places, 0)
    for index, y in enumerate(held):
        way = 1 if y > 0 else -1
        turns = [pieces.upright_crosstie(room, hoop, y, main.up, s) for s in (way, -way)]
        bars += passing.repeated(first_free(turns), [x + hoop * (-1) ** index for x in places], 0)
    chosen = replace(
        room.fixed,
        kind="conventional",
        top=main.faces[0],
        bottom=main.faces[1],
        per_layer=len(main.lanes),
        side_bars=side,
        hoop=hoop,
        hoop_spacing=spacing,
        crossties=len(held),
    )
    return Cage(tuple(bars), chosen)


def _side_bars(room: Room, main: Faces, depth: float) -> BarSet:
    if room.fixed.side_bars:
        return room.fixed.side_bars
    between = min(z for _, z, _ in main.spots(0)) - max(z for _, z, _ in main.spots(1))
    sizes = sorted(room.basis.office.web_bars)
    if room.length > beams.LONG * room.depth:
        return BarSet(
            max(math.ceil(between / beams.PERIMETER_SPACING) - 1, 0) * (room.depth > 600), sizes[0]
        )

    def count(size: float) -> int:
        most = min(
            beams.deep_beam_spacing(depth), 2 * bar_area(size) / (beams.DEEP_RATIO * room.width)
        )
        return max(math.ceil(between / most) - 1, 0)

    return min((BarSet(count(size), size) for size in sizes), key=lambda s: (s.number, s.diameter))
