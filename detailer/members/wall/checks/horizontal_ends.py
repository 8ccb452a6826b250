"""How the horizontal bars end and lap."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from detailer.codes import anchorage, boundary, shear
from detailer.mechanics.section import Array
from detailer.members.bond import Bond
from detailer.members.hooks import true_end
from detailer.members.untangle import LARGEST_LIFT
from detailer.members.wall.cages import Layer
from detailer.members.wall.edges import Edge
from detailer.members.wall.layers import main_y
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.members.wall.survey import Survey
from detailer.members.working import Working
from detailer.model.checks import Check
from detailer.model.messages import message

Placed = tuple[Layer, Array]


def horizontal_end_checks(survey: Survey, index: int) -> Iterator[Check]:
    tier = survey.context.tiers[index]
    for edge in survey.edges[index]:
        strip = tier.strips[edge.strip]
        working = survey.context.working(tier.name, tier.place(edge.strip, edge.at_start))
        placed = [
            (layer, _from_end(strip, edge, line))
            for layer, line in survey.layers.shear_layers(tier, strip)
        ]
        laps = list(_laps(placed))
        # Of bars that lap along the wall, only the outer ones end here.
        outer: dict[Layer, list[Layer]] = {}
        for pair in laps:
            for (layer, line), (other, theirs) in (pair, pair[::-1]):
                if theirs[:, 0].min() < line[:, 0].min():
                    outer.setdefault(layer, []).append(other)
        for layer, line in placed:
            if not (layer in outer and _beside(layer, outer[layer]).all()):
                yield from _end(survey, index, edge, (layer, line), working.at())
        for a, b in laps if edge.at_start else ():
            yield from _lap(survey, tier, strip, a, b, working.at(where=tier.place(edge.strip)))


def _beside(layer: Layer, others: Sequence[Layer]) -> NDArray[np.bool_]:
    """Which of a record's levels have one of the others lying against them."""
    levels = np.concatenate([[np.inf], *(other.levels for other in others)])
    gaps = np.abs(levels[:, None] - layer.levels).min(axis=0)
    return gaps <= 2.5 * layer.bar.diameter + LARGEST_LIFT


def _from_end(strip: Strip, edge: Edge, line: Array) -> Array:
    depth = line[:, 0] - strip.start if edge.at_start else strip.end - line[:, 0]
    return np.column_stack([depth, line[:, 1]]).round(2)


def _laps(placed: Sequence[Placed]) -> Iterator[tuple[Placed, Placed]]:
    """Pairs that lie against each other in one curtain, each running on beyond the other."""
    runs = [(each, min(x), max(x)) for each in placed for x in [each[1][:, 0].tolist()]]
    for (a, a0, a1), (b, b0, b1) in combinations(runs, 2):
        if abs(a1 - a0 - b1 + b0) + abs(a0 - b0) > 500 and min(a1, b1) > max(a0, b0):
            middle = (min(a1, b1) + max(a0, b0)) / 2
            in_line = abs(_y_at(a[1], middle) - _y_at(b[1], middle)) < a[0].bar.diameter
            if in_line and _beside(a[0], [b[0]]).any():
                yield a, b


def _y_at(line: Array, x: float) -> float:
    """Of the longest run that passes `x`."""
    low, high = np.sort([line[:-1, 0], line[1:, 0]], axis=0)
    return float(line[((high - low) * (low <= x) * (x <= high)).argmax(), 1])


def _bond(survey: Survey, tier: Tier, strip: Strip, layer: Layer, y: float, spacing: float) -> Bond:
    bar, cover = layer.bar, strip.thickness / 2 - abs(y)
    edition = survey.context.edition
    return Bond(edition, bar.diameter, bar.fy, tier.fc, cover, spacing, psi_t=anchorage.TOP_BAR)


def _lap(
    survey: Survey, tier: Tier, strip: Strip, a: Placed, b: Placed, working: Working
) -> Iterator[Check]:
    start, end = max(a[1][:, 0].min(), b[1][:, 0].min()), min(a[1][:, 0].max(), b[1][:, 0].max())
    zones = survey.layers.confined(tier, tier.strips.index(strip))
    inside = sum(
        max(min(end, x1 - strip.start) - max(start, x0 - strip.start), 0) for x0, x1 in zones
    )
    yield working.check("wall.horizontal_lap_place", inside, 0, "mm", otherwise="advice")
    spacing = survey.layers.web(tier, strip).spacing - a[0].bar.diameter
    needed = _bond(survey, tier, strip, a[0], _y_at(a[1], (start + end) / 2), spacing).lap(
        working.use
    )
    yield working.check("wall.horizontal_lap", needed, end - start, "mm")


def _end(
    survey: Survey, index: int, edge: Edge, placed: Placed, working: Working
) -> Iterator[Check]:
    tier = survey.context.tiers[index]
    strip, (layer, line) = tier.strips[edge.strip], placed
    last = bool(line[-1, 0] < line[0, 0])
    end, reach = true_end(layer.bar, last), float(line[:, 0].min()) - layer.bar.diameter / 2
    id = "wall.horizontal_anchorage" if edge.special else "wall.horizontal_ends"
    reach_id = "wall.horizontal_reach" if edge.special else "wall.horizontal_length"
    yield working.check(reach_id, reach, boundary.HORIZONTAL_REACH, "mm")
    if layer.closed and reach <= boundary.HORIZONTAL_REACH:
        yield working.finding(id, "ok", message("note.closed_bars"))
        return
    in_core = _in_core(survey, tier, edge, layer, line)
    if edge.special or (in_core and end != "plain"):
        y = _anchored_y(line, last)
        spacing = min(survey.layers.web(tier, strip).spacing, 2 * abs(y) if abs(y) > 1 else np.inf)
        met = tier.meets(edge.strip, edge.at_start)
        bond = _bond(survey, tier, strip, layer, y, float(spacing))
        if met is not None and tier.strips[met].column:
            side = tier.strips[met].length / 2 - abs(y)
            bond = Bond(bond.edition, bond.diameter, bond.fy, bond.fc, side, bond.spacing)
        anchored = end == "hook" or (end == "head" and bond.takes_head)
        needed = bond.hooked(working.use, end == "head") if anchored else bond.straight(working.use)
        # A straight bar would also need hoop legs as strong as itself, which is not relied on.
        yield working.check(id, needed, in_core * anchored, "mm", note=message("note.not_in_core"))
        return
    group = survey.shear_of(index, edge.strip)
    low = working.at()
    limit = low.use(shear.low_shear, tier.fc, group.area)
    cut = survey.standing[index]
    own = strip.local(cut.xy[cut.inside(strip)])
    edge_bar = _from_end(strip, edge, own)[:, 0].min(initial=np.inf)
    if end == "hook" and reach <= edge_bar:
        yield working.finding(id, "ok", message("note.hooked_round"))
        return
    u_bars = [
        (other, theirs)
        for other in survey.layers.all
        if other.bar.role == "u_bar" and other.bar.diameter >= layer.bar.diameter
        if other.levels[0] < layer.levels[-1] + 100 and other.levels[-1] > layer.levels[0] - 100
        for theirs in [_from_end(strip, edge, other.trace(strip).line)]
        if 0 < theirs[:, 0].min() <= edge_bar and np.abs(theirs[:, 1]).max() < strip.thickness / 2
    ]
    if _beside(layer, [other for other, _ in u_bars]).all():
        spacing = survey.layers.web(tier, strip).spacing - layer.bar.diameter
        needed = _bond(survey, tier, strip, layer, main_y(line), spacing).lap(working.use)
        tips = [
            _beside(layer, [other]) * min(theirs[0, 0], theirs[-1, 0]) for other, theirs in u_bars
        ]
        overlap = np.max(tips, axis=0).min() - line[:, 0].min()
        yield working.check(id, needed, overlap, "mm", note=message("note.u_bar_lap"))
        return
    yield low.check(id, group.largest, limit, "N", note=message("note.ends_loose"))


def _anchored_y(line: Array, last: bool) -> float:
    """The y of the straight run that leads to the hook or head at the near end."""
    line = line[::-1] if last else line
    near = int(line[:, 0].argmin())
    runs = np.flatnonzero((np.diff(line[:, 0]) > 1) & (np.abs(np.diff(line[:, 1])) < 0.05))
    return float(line[next((i for i in runs if i >= near), near), 1])


def _in_core(survey: Survey, tier: Tier, edge: Edge, layer: Layer, line: Array) -> float:
    """From where the bar enters the hoops, inside their legs, to the far face of its hook."""
    strip, radius = tier.strips[edge.strip], layer.bar.diameter / 2
    met = tier.meets(edge.strip, edge.at_start)
    best = 0.0
    for cage in survey.layers.cages(tier):
        tie = cage.hoops[0].bar.diameter
        if cage.strip == edge.strip:
            depths = [
                x - strip.start if edge.at_start else strip.end - x for x in (cage.x0, cage.x1)
            ]
            half = cage.width / 2 - tie
        elif cage.strip == met and tier.strips[met].column:
            cover = (tier.strips[met].thickness - cage.width) / 2
            depths, half = [cover, cover + cage.width], (cage.x1 - cage.x0) / 2 - tie
        else:
            continue
        if min(depths) > boundary.HORIZONTAL_REACH:
            continue
        outside = np.abs(line[:, 1]) + radius > half + 0.5
        # The last point inside before the bar first leaves the core sideways.
        leaves = line[outside, 0].min(initial=np.inf)
        inside = line[~outside & (line[:, 0] <= leaves), 0].max(initial=0)
        best = max(best, min(max(depths), inside) - (line[:, 0].min() - radius))
    return round(float(best), 2)
