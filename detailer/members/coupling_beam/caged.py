"""A diagonal beam with a cage of hoops round each group (18.10.7.4(c))."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import product

from detailer.codes import beams, ties
from detailer.mechanics import passing
from detailer.members.coupling_beam import pieces
from detailer.members.coupling_beam.cage_hoops import CageHoops
from detailer.members.coupling_beam.diagonals import Groups, chosen_groups
from detailer.members.coupling_beam.groups import Chooser, Effort, Fit
from detailer.members.coupling_beam.hairpins import main_bars
from detailer.members.coupling_beam.pieces import Cage
from detailer.members.coupling_beam.room import Room
from detailer.members.shapes import corner_shift
from detailer.model.bars import bar_area
from detailer.model.beams import BarSet

_PERIMETER_BAR = 12.0


@dataclass(frozen=True)
class _Perimeter:
    hoop: float
    spacing: float
    bar: float
    side: int
    top: int
    """Bars between the corners, on each side and at the top and the bottom."""


def _perimeter(room: Room) -> _Perimeter:
    def widest(size: float) -> float:
        ratio = 2 * bar_area(size) / (beams.PERIMETER_RATIO * room.width)
        return min(ratio, beams.PERIMETER_SPACING)

    fixed, sizes = room.fixed, room.tie_sizes(room.fixed.hoop, _PERIMETER_BAR)
    hoop = next((size for size in sizes if widest(size) >= 150), sizes[-1])
    bars = [size for size in sorted(room.basis.office.web_bars) if size >= _PERIMETER_BAR]
    bar = next((size for size in bars if widest(size) >= 150), max([_PERIMETER_BAR, *bars]))
    inside = 2 * (room.cover + hoop) + bar
    side, bar = fixed.side_bars or (math.ceil((room.depth - inside) / widest(bar)) - 1, bar)
    top = math.ceil((room.width - inside) / beams.PERIMETER_SPACING) - 1
    return _Perimeter(
        hoop, fixed.hoop_spacing or pieces.round_spacing(room, widest(hoop)), bar, side, top
    )


def caged(room: Room, shear: float, effort: Effort) -> Iterator[Cage]:
    """From the lightest hoops that need not be too close."""
    perimeter, fixed = _perimeter(room), room.fixed
    inside = room.cover + perimeter.hoop + perimeter.bar + 3 * passing.AIR
    half = room.width / 2 - room.cover - perimeter.hoop - perimeter.bar / 2
    middle = pieces.evenly(-half, half, perimeter.top)
    taken = tuple((y - perimeter.bar / 2, y + perimeter.bar / 2) for y in middle)
    sizes = room.tie_sizes(fixed.cage_hoop, fixed.diagonals.diameter if fixed.diagonals else 25)

    def chooser(size: float) -> Chooser:
        def suits(groups: Groups) -> bool:
            hoops = CageHoops(room, groups, size)
            return hoops.spacing(hoops.most_crossties) >= pieces.CLOSEST and hoops.hooks_fit

        wrap = size + corner_shift(size, 12)
        # The second layer lies beyond the tail of the hoop's hook.
        pitch = math.sqrt(2) * (ties.tie_bend_radius(size) + size / 2 + 16)
        spread = beams.least_cage_width(room.width) / 2 - wrap
        fit = Fit(room.width / 2 - inside - wrap, inside, wrap, taken, pitch, spread)
        return Chooser(room, [fit], suits)

    def spacing(size: float, groups: Groups) -> float:
        hoops = CageHoops(room, groups, size)
        return fixed.cage_spacing or pieces.round_spacing(room, hoops.spacing(hoops.most_crossties))

    def cost(size: float) -> tuple[bool, bool, float]:
        groups, _ = choosers[size].unscreened(shear)
        own = spacing(size, groups)
        close = own < room.basis.office.least_tie_spacing
        return not choosers[size].suits(groups), close, bar_area(size) / own**1.3

    choosers = {size: chooser(size) for size in sizes}
    best = list(dict.fromkeys([*sorted(sizes, key=cost)[:2], sizes[-1]]))
    for size in best if effort == "full" else best[:1]:
        for groups, _ in choosers[size].found(shear, effort):
            yield _cage(room, perimeter, groups, size, spacing(size, groups))


def _cage(room: Room, perimeter: _Perimeter, groups: Groups, size: float, spacing: float) -> Cage:
    bars, _ = main_bars(room, groups)
    diagonals = [bar for bar in bars if bar.role == "diagonal"]
    main = passing.chords(bars)
    bars += CageHoops(room, groups, size).bars(spacing, diagonals)
    edge, bar = room.cover + perimeter.hoop / 2, perimeter.bar
    across, up = (edge - room.width / 2, room.width / 2 - edge), (edge, room.depth - edge)
    inset = (perimeter.hoop + bar) / 2
    corner = inset + corner_shift(perimeter.hoop, bar)
    y, zs = across[1] - corner, (up[0] + corner, up[1] - corner)
    spots = [(s * y, z) for s in (-1, 1) for z in zs]
    spots += [
        (s * (across[1] - inset), z) for s in (-1, 1) for z in pieces.evenly(*zs, perimeter.side)
    ]
    half = across[1] - inset
    spots += product(pieces.evenly(-half, half, perimeter.top), (up[0] + inset, up[1] - inset))
    turns = pieces.hoops_round(room, perimeter.hoop, across, up)
    bars += pieces.hooked_clear(turns, pieces.stations(room.length, perimeter.spacing), bars)
    bars += pieces.short_bars(room, bar, spots, main)
    chosen = replace(
        chosen_groups(room, groups),
        confinement="cages",
        hoop=perimeter.hoop,
        hoop_spacing=perimeter.spacing,
        side_bars=BarSet(perimeter.side, bar),
        cage_hoop=size,
        cage_spacing=spacing,
    )
    return Cage(tuple(bars), chosen)
