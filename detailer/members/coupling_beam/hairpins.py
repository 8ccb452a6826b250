"""U-bars over the bends of diagonal bars under a wall's top.

In compression such a bend thrusts at the cover, and these tie it back into the wall.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detailer.codes import beams, ties
from detailer.mechanics import passing
from detailer.mechanics.bending import bend_angles
from detailer.mechanics.section import Array
from detailer.members.bond import Bond
from detailer.members.coupling_beam.diagonals import HAIRPIN, Groups, diagonal_bars
from detailer.members.coupling_beam.room import Room
from detailer.members.lengths import rounded_lengths
from detailer.members.shapes import round_up
from detailer.model.bars import Bar, bar_area
from detailer.model.geometry import Point3

_FEW = 3
_STEP = 5


class Bend(NamedTuple):
    bar: Bar
    at: Point3
    sine: float


def bends_of(bars: Sequence[Bar], length: float) -> dict[tuple[int, int], list[Bend]]:
    """By the beam's end, and by the way they thrust: 1 is up. A hook is not one."""
    found: dict[tuple[int, int], list[Bend]] = defaultdict(list)
    for bar in (bar for bar in bars if bar.role == "diagonal"):
        hooks = {
            i for i, end in zip((1, len(bar.points) - 2), bar.ends, strict=True) if end == "hook"
        }
        for index, angle in enumerate(bend_angles(bar), start=1):
            if index not in hooks:
                before, at, after = bar.points[index - 1 : index + 2]
                up = sum((at[2] - p[2]) / math.dist(at, p) for p in (before, after)) > 0
                found[int(at[0] > length / 2), 2 * up - 1].append(Bend(bar, at, math.sin(angle)))
    return found


def main_bars(room: Room, groups: Groups) -> tuple[list[Bar], bool]:
    """The diagonal bars with their hairpins, and whether there was room for enough of these."""
    diagonals = rounded_lengths(diagonal_bars(room, groups), room.basis.office)
    made: list[Bar] = []
    enough = True
    sizes = sorted(d for d in room.basis.office.web_bars if 12 <= d <= HAIRPIN) or [12.0]
    for (end, up), bends in bends_of(diagonals, room.length).items():
        fy, steel = room.basis.steel.fy, sum(bend.bar.area for bend in bends)
        needed = beams.bend_ties(steel, fy, max(bend.sine for bend in bends) + 1e-4, fy)
        counts = {size: math.ceil(needed / (2 * bar_area(size))) for size in sizes}
        options = []
        for size in [size for size in sizes if counts[size] <= _FEW] or sizes[:-3:-1]:
            own = list(islice(_row(room, groups, bends, (end, up), size), counts[size]))
            options.append((max(needed - 2 * bar_area(size) * len(own), 0), own))
            if len(own) == counts[size]:
                break
        lack, own = min(options, key=lambda option: option[0])
        made, enough = made + own, enough and not lack
    return [*diagonals, *rounded_lengths(made, room.basis.office)], enough


def _row(
    room: Room, groups: Groups, bends: Sequence[Bend], side: tuple[int, int], size: float
) -> Iterator[Bar]:
    """As many as have room, whose legs pass down between the wall's bars and ties."""
    (end, up), office = side, room.basis.office
    xs, _, zs = np.array([bend.at for bend in bends]).T
    radius, inset = ties.tie_bend_radius(size), office.cover + size
    apart, out = size + room.clear(size), (groups.bars.diameter + size) / 2 + passing.AIR
    top = up * ((up * zs).max() + out)
    bond = Bond(room.edition, size, room.basis.steel.fy, room.wall_fc, inset, apart)
    tip = top - up * round_up(np.ptp(zs) + out + bond.straight(), office.length_step)
    reach, beside = beams.BEND_TIE_DISTANCE - 1, max(0.75 * radius, out)
    places = np.arange(math.ceil(xs.max() - reach), xs.min() + reach, _STEP)
    places = places[(places - room.length if end else -places) >= inset]
    lanes = [
        np.arange(math.floor(groups.lanes[0] - beside), room.sides[0] + inset, -_STEP),
        np.arange(math.ceil(groups.lanes[-1] + beside), room.sides[1] - inset, _STEP),
    ]
    if not (len(places) and all(map(len, lanes))):
        return
    low, high = np.sort(room.upright[:, [2, 5]], axis=1).T
    rows = np.concatenate([room.flat, room.upright[(high > min(top, tip)) & (low < max(top, tip))]])
    first, last = np.sort(rows[:, [0, 3]], axis=1).T
    rows = rows[(last > places[0] - 40) & (first < places[-1] + 40)]
    free = [_free_in_plan(places, each, rows, size) for each in lanes]
    reached, legs = -math.inf, [math.nan, math.nan]
    for index in np.flatnonzero(free[0].any(axis=1) & free[1].any(axis=1)):
        x = float(places[index])
        if x < reached + apart:
            continue
        options = [each[mask[index]].tolist() for each, mask in zip(lanes, free, strict=True)]
        # Legs at the last one's places give the same mark.
        own = [leg if leg in each else each[0] for leg, each in zip(legs, options, strict=True)]
        points = ((x, own[0], tip), (x, own[0], top), (x, own[1], top), (x, own[1], tip))
        bar = Bar(size, bond.fy, "u_bar", "beam", points, bend_radius=radius)
        if not passing.touches(bar, room.upright):
            reached, legs = x, own
            yield bar


def _free_in_plan(xs: Array, ys: Array, rows: Array, size: float) -> NDArray[np.bool_]:
    """For each x and y, whether an upright bar there misses all these chords."""
    spots = np.stack(np.meshgrid(xs, ys, indexing="ij"), axis=-1)[:, :, None]
    run, offset = rows[:, 3:5] - rows[:, :2], spots - rows[:, :2]
    share = np.clip((offset * run).sum(axis=-1) / np.maximum((run * run).sum(axis=1), 1e-9), 0, 1)
    gaps = np.linalg.norm(offset - share[..., None] * run, axis=-1)
    return np.asarray((gaps > rows[:, 6] + size / 2 + 2 * passing.AIR).all(axis=-1))
