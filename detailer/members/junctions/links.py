"""L-bars that carry a stopping wall's horizontal steel into the wall that it meets."""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np
import shapely

from detailer.codes.anchorage import main_bend_radius
from detailer.mechanics.bending import centreline
from detailer.mechanics.section import Array
from detailer.members.bond import splice_length
from detailer.members.junctions.records import Crossing, extents, lifted, meeting, stacked
from detailer.members.junctions.site import Junction
from detailer.members.lengths import rounded_lengths
from detailer.members.shapes import hook_leg, round_up
from detailer.model.bars import Bar

_REACH = 2500.0  # no lap of a horizontal bar is longer
_CLOSEST = 75.0
_STEP = 4.0
_OFFSETS = np.array(sorted(np.arange(-90.0, 91.0, 2.0), key=abs))


def chords_near(junction: Junction, bars: Sequence[Bar]) -> Array:
    """Rows of two ends and a radius, in the junction's frame, over the walls' whole height."""
    side, back = junction.thickness / 2 + 600, junction.frame.inverse()
    low, high = (-junction.other_thickness - 100, -side, -np.inf), (_REACH, side, np.inf)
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
        diameter, levels = _size(junction, curtain)
        if shape := _shape(junction, curtain, diameter, spacing_of(levels), posts):
            row = [lifted(shape, z) for z in _free_levels(junction, shape, levels, flat)]
            made += stacked(row)
            taken = [
                (*bar.points[i], *bar.points[i + 1], diameter / 2) for bar in row for i in (0, 1)
            ]
            flat = np.concatenate([flat, np.array(taken).reshape(-1, 7)])
    return made


def _distinct(rows: Array) -> Array:
    """As np.unique by rows, which takes five times as long."""
    rows = rows[np.lexsort(rows.T)]
    return rows[np.diff(rows, axis=0, prepend=np.nan).any(axis=1)]


def spacing_of(levels: Sequence[float]) -> float:
    gaps = np.diff(sorted(levels))
    return float(np.median(gaps)) if len(gaps) else 300.0


def _size(junction: Junction, curtain: Sequence[Crossing]) -> tuple[float, list[float]]:
    """The horizontal bars' own size; or two smaller links to each, if only they can be anchored."""
    own, levels = max(each.bar.diameter for each in curtain), sorted(each.z for each in curtain)
    spacing, office = spacing_of(levels), junction.basis.office

    def anchored(diameter: float, apart: float) -> bool:
        bond = junction.bond(diameter, curtain[0].y, apart, junction.other_fc)
        return bond.hooked() <= junction.other_thickness - office.cover

    smaller = [d for d in office.web_bars if own**2 <= 2 * d**2 and anchored(d, spacing / 2)]
    if anchored(own, spacing) or not smaller or spacing / 2 < _CLOSEST:
        return own, levels
    return min(smaller), [z + way * spacing / 4 for z in levels for way in (-1, 1)]


def _shape(
    junction: Junction, curtain: Sequence[Crossing], diameter: float, spacing: float, posts: Array
) -> Bar | None:
    """A link at level zero that passes between the vertical bars; None where there is no way."""
    office, fc = junction.basis.office, junction.story.fc
    inset, radius = office.cover + diameter / 2, main_bend_radius(diameter)
    own = max(curtain, key=lambda each: each.bar.diameter)
    outermost, sign = junction.thickness / 2 - inset, np.sign(own.y) or 1.0
    y = np.append(own.y, sign * np.arange(outermost, -outermost, -_STEP))
    y = y[(np.abs(y) <= outermost + 0.01) & (np.abs(y - own.y) <= 100)]
    depth = np.arange(junction.other_thickness - inset, junction.other_thickness / 3, -_STEP)
    y, depth, turn = (part.ravel() for part in np.meshgrid(y, depth, (-sign, sign)))

    # The lap is taken at the least cover, which serves wherever the link comes to lie.
    apart = spacing - own.bar.diameter
    bonds = [junction.bond(d, outermost, apart, fc) for d in (diameter, own.bar.diameter)]
    tip = round_up(junction.bar_ends + splice_length(bonds[0], bonds[1]), office.length_step)
    tip = min(tip, junction.length - office.cover - office.cut_step)
    tail = hook_leg(diameter)
    room = junction.concrete.buffer(0.5 - inset, join_style="mitre")
    inside = shapely.contains_xy(room, -depth, y + turn * (tail + office.cut_step))
    inside &= shapely.contains_xy(room, -depth, y)
    needed = junction.bond(diameter, outermost, spacing / 2, junction.other_fc).hooked()
    short = np.maximum(needed - depth - diameter / 2, 0)
    # A tail behind the far curtain cannot burst the cover.
    in_cover = depth > junction.other_thickness - office.cover - 2 * diameter
    order = np.lexsort((turn == sign, -depth, np.abs(y - own.y).round(-1), in_cover, short))
    legs = (tip + office.cut_step, tail + office.cut_step)
    # One of the first few is mostly clear.
    for some in np.split(order[inside[order]], [12, 100]):
        if len(clear := some[_clear(posts, y[some], depth[some], turn[some], legs, diameter)]):
            break
    else:
        return None
    best = clear[0]
    x, at, end = -float(depth[best]), float(y[best]), float(y[best] + turn[best] * tail)
    points = ((tip, at, 0.0), (x, at, 0.0), (x, end, 0.0))
    bar = Bar(diameter, junction.basis.steel.fy, "u_bar", "web", points, ("plain", "hook"), radius)
    return rounded_lengths([bar], office)[0]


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
    junction: Junction, shape: Bar, wanted: Sequence[float], flat: Array
) -> list[float]:
    """One offset for the whole row where there is one; else the commonest, and the nearest."""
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
    usual, levels = int(free.sum(axis=0).argmax()), [-np.inf]
    for row, allowed in zip(z, free, strict=True):
        allowed = allowed & (np.abs(row - levels[-1]) >= shape.diameter + 25)
        if allowed.any():
            levels.append(float(row[usual if allowed[usual] else allowed.argmax()]))
    return levels[1:]
