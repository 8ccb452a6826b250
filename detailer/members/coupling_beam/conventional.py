"""A beam with top and bottom bars and hoops, to the rules of special frame beams (18.6)."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

from detailer.codes import beams, ties
from detailer.mechanics import passing
from detailer.members.coupling_beam import pieces
from detailer.members.coupling_beam.demands import Demands
from detailer.members.coupling_beam.faces import (
    Faces,
    choose_faces,
    face_bars,
    hoop_shear,
    past_hook,
)
from detailer.members.coupling_beam.pieces import Cage
from detailer.members.coupling_beam.room import Room
from detailer.members.shapes import corner_inset
from detailer.model.bars import Bar, bar_area
from detailer.model.beams import BarSet
from detailer.model.geometry import Point2

_TRIED = 6  # sets of main bars
_CORNER = 12.0  # the least bar in a corner of the hoop that no main bar reaches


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
        shell = room.width / 2 - min(map(abs, _across(room, main))) - hoop / 2
        for held in _held(main, fixed.crossties, _corners(room, main)):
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
            close = spacing < room.basis.office.least_tie_spacing
            rank = spacing > most, close, shell > beams.THICKEST_SHELL, cost
            options.append((rank, main, held, spacing, depth))
    best = [option[1:] for option in sorted(options, key=lambda option: option[0])[:count]]
    heads = room.basis.office.anchorage == "head"
    for main, held, spacing, depth in best:
        yield (cage := _cage(room, main, held, spacing, depth, heads))
        # The tail of a hook may find no way down between the wall's ties.
        if not (fixed.anchorage or heads) and any("hook" in b.ends for b in cage.bars[:1]):
            yield _cage(room, main, held, spacing, depth, heads=True)


def _corner_bar(room: Room, hoop: float) -> tuple[float, float]:
    """Its diameter, and how far it lies inside the hoop's centreline."""
    sizes = room.basis.office.web_bars
    size = min((size for size in sizes if size >= _CORNER), default=max(sizes))
    return size, corner_inset(hoop, size)


def _corners(room: Room, main: Faces) -> dict[int, float]:
    """The hoop's legs at the cover, for each side (0 or -1) that the main bars stand well in from.

    The walls' bars push the main bars inwards. A hoop round those alone would leave a thick shell.
    """
    hoop, size = main.hoop, max(face.diameter for face in main.faces)
    corner, inset = _corner_bar(room, hoop)
    # The hoop's hooks close round a corner bar, and their tails must miss the first main bar.
    tails = ties.tie_bend_radius(hoop) + past_hook(hoop, size)
    apart = max(tails, inset + (size + corner) / 2 + room.clear(size))
    found = {
        side: way * out
        for side, way in ((0, -1), (-1, 1))
        for out in [min(room.width / 2, way * room.level_sides[side]) - room.cover - hoop / 2]
        if out - way * main.lanes[side] >= apart
    }
    return found if room.fixed.crossties is None or room.fixed.crossties >= len(found) else {}


def _across(room: Room, main: Faces) -> Point2:
    """The centrelines of the hoop's two legs."""
    size, corners = max(face.diameter for face in main.faces), _corners(room, main)
    out = corner_inset(main.hoop, size)
    return corners.get(0, main.lanes[0] - out), corners.get(-1, main.lanes[-1] + out)


def _held(main: Faces, fixed: int | None, corners: Iterable[int]) -> list[tuple[float, ...]]:
    """The bars that crossties hold: outer ones that the hoop misses, and every second or all."""
    lanes = main.lanes
    outer = [lanes[side] for side in corners]
    alternate, every = (*outer, *lanes[2:-1:2]), (*outer, *lanes[1:-1])
    if fixed is not None:
        return [tuple(sorted(tuple(dict.fromkeys((*alternate, *every)))[:fixed]))]
    gaps = [b - a for a, b in pairwise(lanes)]
    wide = len(lanes) > 2 and max(gaps) > ties.LARGEST_UNHELD_CLEAR
    return list(dict.fromkeys(tuple(sorted(own)) for own in (alternate, every)[wide:]))


def _cage(
    room: Room, main: Faces, held: Sequence[float], spacing: float, depth: float, heads: bool
) -> Cage:
    hoop, across = main.hoop, _across(room, main)
    bars = [bar for face in (0, 1) for bar in face_bars(room, main, face, heads)]
    rows, places = passing.chords(bars), pieces.stations(room.length, spacing)
    side = _side_bars(room, main, depth)
    levels = min(z for _, z, _ in main.spots(0)), max(z for _, z, _ in main.spots(1))
    inset = (hoop + side.diameter) / 2
    spots = list(
        product((across[0] + inset, across[1] - inset), pieces.evenly(*levels, side.number))
    )
    bars += pieces.short_bars(room, side.diameter, spots, rows)
    corner, inset = _corner_bar(room, hoop)
    ys = [y - math.copysign(inset, y) for y in _corners(room, main).values()]
    spots = list(product(ys, (main.up[0] + inset, main.up[1] - inset)))
    bars += pieces.short_bars(room, corner, spots, passing.chords(bars))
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
