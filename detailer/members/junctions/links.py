"""L-bars that carry a stopping wall's horizontal steel into the wall that it meets."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes.anchorage import largest_lap_gap, main_bend_radius
from detailer.codes.boundary import HORIZONTAL_REACH
from detailer.mechanics.bending import centreline, exact_length
from detailer.mechanics.section import Array
from detailer.members.bond import splice_length
from detailer.members.junctions.site import Junction
from detailer.members.lengths import rounded_lengths
from detailer.members.records import Crossing, extents, lifted, meeting, stacked
from detailer.members.shapes import hook_leg, round_up
from detailer.model.bars import Bar, End
from detailer.model.geometry import Point2, Point3
from detailer.model.settings import Office

_REACH = 2500.0  # no lap of a horizontal bar is longer
_CLOSEST = 75.0
_STEP = 4.0
_SHAPES = 6
_OFFSETS = np.array(sorted(np.arange(-150.0, 151.0, 2.0), key=abs))


def chords_near(junction: Junction, bars: Sequence[Bar]) -> Array:
    """Rows of two ends and a radius, in the junction's frame, over the walls' whole height."""
    side, back = junction.thickness / 2 + 600, junction.frame.inverse()
    low, high = (-junction.deepest - 100, -side, -np.inf), (_REACH, side, np.inf)
    local = [bar.placed(back) for bar in bars]
    rows = [np.zeros((0, 7))]
    for index in meeting(extents(local), low, high):
        bar = local[index]
        line = centreline(bar, 45) + np.arange(bar.count)[:, None, None] * np.array(bar.step)
        ends = np.concatenate([line[:, :-1], line[:, 1:]], axis=2).reshape(-1, 6)
        rows.append(np.column_stack([ends, np.full(len(ends), bar.diameter / 2)]))
    return np.concatenate(rows)


def links(junction: Junction, chords: Array) -> list[Bar]:
    """One row of links for each curtain, in the junction's frame, clear of `chords`."""
    story = junction.story
    low, high = np.minimum(chords[:, 2], chords[:, 5]), np.maximum(chords[:, 2], chords[:, 5])
    chords = chords[(high > story.z_bottom - 20) & (low < story.z_top + 20)]
    steep = np.abs(chords[:, 5] - chords[:, 2]) > 60
    ends = _distinct(chords[steep][:, [0, 1, 3, 4, 6]].round(1))
    along = [ends[:, :2] + (ends[:, 2:4] - ends[:, :2]) * share for share in np.linspace(0, 1, 5)]
    posts = _distinct(np.column_stack([np.concatenate(along), np.tile(ends[:, 4], 5)]))
    flat, made = chords[~steep], []
    for side in (True, False):
        curtain = [each for each in junction.horizontals if (each.y > 0) == side]
        if not curtain:
            continue
        needed, best = sum(each.bar.area for each in curtain), (0.0, list[Bar]())
        for diameter, levels in _sizes(junction, curtain):
            row = _row(junction, curtain, diameter, levels, posts, flat)
            best = max(best, (sum(bar.area for bar in row), row), key=lambda option: option[0])
            if best[0] >= needed - 1e-6:
                break
        made += stacked(best[1])
        flat = _with(flat, best[1])
    return made


def _row(
    junction: Junction,
    curtain: Sequence[Crossing],
    diameter: float,
    wanted: Sequence[float],
    posts: Array,
    flat: Array,
) -> list[Bar]:
    """Where a link finds no level, one of another shape may."""
    row: list[Bar] = []
    for shape in islice(_shapes(junction, curtain, diameter, spacing_of(wanted), posts), _SHAPES):
        taken = [bar.points[0][2] for bar in row]
        levels, wanted = _free_levels(junction, shape, curtain, wanted, taken, flat)
        row += [lifted(shape, z) for z in levels]
        if not wanted:
            break
    return row


def _with(flat: Array, bars: Sequence[Bar]) -> Array:
    legs = [(*a, *b, bar.diameter / 2) for bar in bars for a, b in pairwise(bar.points)]
    return np.concatenate([flat, np.array(legs).reshape(-1, 7)])


def _distinct(rows: Array) -> Array:
    """As np.unique by rows, which takes five times as long."""
    rows = rows[np.lexsort(rows.T)]
    return rows[np.diff(rows, axis=0, prepend=np.nan).any(axis=1)]


def spacing_of(levels: Sequence[float]) -> float:
    gaps = np.diff(sorted(levels))
    return float(np.median(gaps)) if len(gaps) else 300.0


def _sizes(junction: Junction, curtain: Sequence[Crossing]) -> list[tuple[float, list[float]]]:
    """The horizontal bars' own size, then larger ones for fewer levels, while they are anchored.

    Where only smaller ones are, two of those go to each horizontal bar.
    """
    own, levels = max(each.bar.diameter for each in curtain), sorted(each.z for each in curtain)
    spacing, office = spacing_of(levels), junction.basis.office

    def anchored(diameter: float, apart: float) -> bool:
        bond = junction.bond(diameter, curtain[0].y, apart, junction.other_fc)
        return bond.hooked() <= junction.other_leg.thickness - office.cover

    smaller = [d for d in office.web_bars if own**2 <= 2 * d**2 and anchored(d, spacing / 2)]
    if anchored(own, spacing) or not smaller or spacing / 2 < _CLOSEST:
        larger = [d for d in sorted(office.web_bars) if d > own and anchored(d, spacing)]
        return [(diameter, levels) for diameter in (own, *larger[:2])]
    return [(min(smaller), [z + way * spacing / 4 for z in levels for way in (-1, 1)])]


def _shapes(
    junction: Junction, curtain: Sequence[Crossing], diameter: float, spacing: float, posts: Array
) -> Iterator[Bar]:
    """Links at level zero that pass between the vertical bars, the best first.

    In a wall too short for the lap, they run to its far end and hook there too.
    """
    office, fc = junction.basis.office, junction.story.fc
    inset, tail = office.cover + diameter / 2, hook_leg(diameter)
    own = max(curtain, key=lambda each: each.bar.diameter)
    outermost, sign = junction.thickness / 2 - inset, np.sign(own.y) or 1.0
    lines = np.append(own.y, sign * np.arange(outermost, -outermost, -_STEP))
    lines = lines[(np.abs(lines) <= outermost + 0.01) & (np.abs(lines - own.y) <= 100)]
    room = junction.concrete.buffer(0.4 - inset, join_style="mitre")

    # The lap is taken at the least cover, which serves wherever the link comes to lie.
    apart = spacing - own.bar.diameter
    bonds = [junction.bond(d, outermost, apart, fc) for d in (diameter, own.bar.diameter)]
    tip = round_up(junction.bar_ends + splice_length(bonds[0], bonds[1]), office.length_step)
    longest = junction.length - inset - office.cut_step
    far = _far_hooks(junction, lines, diameter, posts, room) if tip > longest else {}
    lines, tip = (np.array([*far]), 0.0) if far else (lines, min(tip, longest))

    depth = np.arange(junction.deepest - inset, junction.deepest / 3, -_STEP)
    y, depth, turn = (part.ravel() for part in np.meshgrid(lines, depth, (-sign, sign)))
    inside = shapely.contains_xy(room, -depth, y + turn * (tail + office.cut_step))
    inside &= shapely.contains_xy(room, -depth, y)
    needed = junction.bond(diameter, outermost, spacing / 2, junction.other_fc).hooked()
    sides = (-junction.thickness / 2, junction.thickness / 2)
    near, back = (np.interp(y, sides, [junction.face(at, s) for at in sides]) for s in (1, -1))
    short = np.maximum(needed - depth - near - diameter / 2, 0)
    # A tail behind the far curtain cannot burst the cover.
    in_cover = depth > -back - office.cover - 2 * diameter
    order = np.lexsort((turn == sign, -depth, np.abs(y - own.y).round(-1), in_cover, short))
    legs = (tip + office.cut_step, tail + office.cut_step)
    tried: list[Point3] = []
    half = junction.length / 2
    # One of the first few is mostly clear.
    for some in np.split(order[inside[order]], [12, 100]):
        for best in some[_clear(posts, y[some], depth[some], turn[some], legs, diameter)]:
            x, at, end = -float(depth[best]), float(y[best]), float(y[best] + turn[best] * tail)
            new = all(math.dist((x, at, end), other) > 3 * diameter for other in tried)
            # Where three walls meet, the way can lead past a corner of the concrete.
            if new and room.contains(shapely.LineString([(half, at), (x, at), (x, end)])):
                tried.append((x, at, end))
                points = tuple((*p, 0.0) for p in (*far.get(at, [(tip, at)]), (x, at), (x, end)))
                ends: tuple[End, End] = ("hook" if far else "plain", "hook")
                fy, radius = junction.basis.steel.fy, main_bend_radius(diameter)
                yield _to_length(Bar(diameter, fy, "u_bar", "web", points, ends, radius), office)


def _to_length(link: Bar, office: Office) -> Bar:
    """The lap alone takes the extra, so that links of one cut length share a mark."""
    if link.ends[0] == "hook":
        return rounded_lengths([link], office)[0]
    (x, y, z), length = link.points[0], exact_length(link)
    tip = x + round_up(round(length, 1), office.cut_step) - length
    return replace(link, points=((tip, y, z), *link.points[1:]))


def _far_hooks(
    junction: Junction, lines: Array, diameter: float, posts: Array, room: BaseGeometry
) -> dict[float, list[Point2]]:
    """For each line that has room for one, the tip and the corner of a hook at the far end."""
    office, tail = junction.basis.office, hook_leg(diameter)
    furthest = junction.length - office.cover - diameter / 2
    depth = np.arange(furthest, junction.length - HORIZONTAL_REACH, -_STEP)
    y, depth, turn = (part.ravel() for part in np.meshgrid(lines, depth, (-1, 1)))
    legs = (0.0, tail + office.cut_step)
    free = shapely.contains_xy(room, depth, y + turn * legs[1])
    y, depth, turn = y[free], depth[free], turn[free]
    free = _clear(posts * (-1, 1, 1), y, depth, turn, legs, diameter)
    hooks = np.column_stack([y, depth, turn])[free][::-1].tolist()
    return {at: [(x, at + way * tail), (x, at)] for at, x, way in hooks}


def _clear(
    posts: Array, y: Array, depth: Array, turn: Array, legs: tuple[float, float], diameter: float
) -> np.ndarray:
    """Whether each L misses every upright bar; it may lie against one."""
    radius = main_bend_radius(diameter)
    reach = posts[:, 2] + diameter / 2
    by_lap = np.abs(posts[:, 1:2] - y).min(axis=1, initial=np.inf) < reach + radius
    by_tail = posts[:, 0] < reach + radius - depth.min(initial=np.inf)
    posts = posts[(posts[:, 0] < legs[0] + 30) & (by_lap | by_tail)]
    # From the centre of the bend, with u along the lap and v along the tail.
    u = posts[:, 0] + depth[:, None] - radius
    v = (posts[:, 1] - y[:, None]) * turn[:, None] - radius
    to_lap = np.hypot(v + radius, np.minimum(u, 0))
    to_tail = np.hypot(u + radius, v - np.clip(v, 0, legs[1] - radius))
    to_bend = np.where((u < 0) & (v < 0), np.abs(np.hypot(u, v) - radius), np.inf)
    gap = np.minimum(np.minimum(to_lap, to_tail), to_bend) - posts[:, 2] - diameter / 2
    return np.asarray(gap.min(axis=1, initial=np.inf) >= -2)


def _free_levels(
    junction: Junction,
    shape: Bar,
    curtain: Sequence[Crossing],
    wanted: Sequence[float],
    taken: Sequence[float],
    flat: Array,
) -> tuple[list[float], list[float]]:
    """The levels found, at one offset where they can be; and the wanted ones that have none."""
    story, half = junction.story, shape.diameter / 2
    line = centreline(shape, 30)[:, :2]
    for axis in (0, 1):
        a, b, reach = flat[:, axis], flat[:, axis + 3], flat[:, 6] + half
        low, high = np.minimum(a, b) - reach, np.maximum(a, b) + reach
        flat = flat[(low < line[:, axis].max()) & (high > line[:, axis].min())]
    # Layers repeat in plan, so each chord is measured once.
    keys = flat[:, [0, 1, 3, 4]] @ np.array([1.0, 1e3 * np.pi, 1e2 * np.e, 1e1 * np.sqrt(2)])
    _, first, inverse = np.unique(keys.round(3), return_index=True, return_inverse=True)
    plans = shapely.linestrings(flat[first][:, [0, 1, 3, 4]].reshape(-1, 2, 2))
    gap = shapely.distance(shapely.LineString(line), plans)[inverse]
    over = flat[gap < flat[:, 6] + half - 1]
    low, high = np.sort(over[:, [2, 5]], axis=1).T
    bands = _distinct(np.column_stack([low - over[:, 6], high + over[:, 6]]))
    z = np.array(wanted)[:, None] + _OFFSETS
    # The bands that start below a level, less those that also end below it, hold it.
    starts, ends = np.sort(bands[:, 0] - half + 1), np.sort(bands[:, 1] + half - 1)
    free = np.searchsorted(starts, z) == np.searchsorted(ends, z, side="right")
    free &= (z >= story.z_bottom + half) & (z <= story.z_top - junction.basis.office.cover - half)
    if shape.ends[0] == "plain":
        tip, y, _ = shape.points[0]
        apart = [np.hypot(z - each.z, y - each.y) for each in curtain]
        free &= np.min(apart, axis=0) <= largest_lap_gap(tip - junction.bar_ends) - 0.1
    usual, levels, left = int(free.sum(axis=0).argmax()), list(taken), []
    for level, row, allowed in zip(wanted, z, free, strict=True):
        gaps = np.abs(row[:, None] - levels).min(axis=1, initial=np.inf)
        if (allowed := allowed & (gaps >= shape.diameter + 25)).any():
            levels.append(float(row[usual if allowed[usual] else allowed.argmax()]))
        else:
            left.append(level)
    return levels[len(taken) :], left
