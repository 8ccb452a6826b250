"""Chooses the hoops and crossties of each boundary zone, and their spacing in each tier."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

from detailer.codes import anchorage, boundary, piers, ties
from detailer.members.shapes import crosstie, hoop, round_down, round_up
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Box
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.model.bars import bar_area
from detailer.model.fixes import Fix
from detailer.model.geometry import Point2

CLOSEST = 50.0  # hoops closer than this cannot be placed at all
COMFORTABLE = 100.0
_HANDY = 12.0  # the largest tie that is bent and sprung into place with ease
_ROUND = 5.0
_LABOUR = 40_000.0  # bending and fixing one piece, as mm3 of steel: about 0.3 kg


@dataclass(frozen=True)
class Pattern:
    """One layer of ties round a box, by the indices of its stations."""

    box: Box
    diameter: float
    special: bool
    hoops: tuple[tuple[int, int], ...]
    crossties: tuple[int, ...]
    name: str = "all"
    spacing: float | None = None
    """Its own, where the engineer fixes another than the tier's."""


@dataclass(frozen=True)
class Ties:
    """A tier's boundary ties. They share one spacing, so horizontal bars can pass between."""

    spacing: float
    patterns: tuple[Pattern, ...]


@dataclass(frozen=True)
class Piece:
    """A tie in its strip's axes; `level` counts its diameters above the layer's own level."""

    points: list[Point2]
    level: int
    closed: bool
    swapped: list[Point2] | None = None
    """The same tie end for end, where it has a 90-degree hook that must alternate."""


def choose_ties(
    context: Context, grid: Grid, tier: Tier, boxes: Sequence[tuple[Box, bool]], most: float
) -> Ties | None:
    """`boxes` come with whether each is special; the spacing is at most `most`."""
    if not boxes:
        return None
    office, bar = context.office, max(box.bar for box, _ in boxes)
    thinnest = min(tier.strips[box.strip].thickness for box, _ in boxes)
    sizes = [d for d in sorted(office.tie_bars) if d >= ties.least_tie(context.edition, bar)]
    sizes = sizes or [max(office.tie_bars)]
    fitting = [d for d in sizes if thinnest - 2 * (office.cover + d) >= max(4 * d, 2 * bar + 40)]
    fitting = [d for d in fitting if grid.takes(d, office.cover, context.thinnest)]
    fitting = [d for d in fitting if not grid.line_fixed or office.cover + d <= grid.line]
    fixes = [tier.fixed(box.place) for box, _ in boxes]
    given = [fix.hoop_spacing for fix in fixes if fix.hoop_spacing]
    best: tuple[tuple[float, ...], Ties] | None = None
    for diameter in fitting or sizes[:1]:
        options = [
            [
                (pattern, min(_widest(context, grid, tier, pattern), most))
                for pattern in _patterns(
                    tier.strips[box.strip], grid, box, fix.hoop_bar or diameter, special, fix
                )
            ]
            for (box, special), fix in zip(boxes, fixes, strict=True)
        ]
        free = [
            max(s for _, s in row)
            for row, fix in zip(options, fixes, strict=True)
            if not fix.hoop_spacing
        ]
        widest = round_down(min(free), office.spacing_step) if free else min(given)
        closest = math.ceil(CLOSEST / office.spacing_step) * office.spacing_step
        spacings = {max(widest - i * office.spacing_step, closest) for i in range(3)}
        for spacing in spacings if free else [widest]:
            picks = [
                next(((p, s) for p, s in row if s >= (p.spacing or spacing)), row[-1])
                for row in options
            ]
            chosen = tuple(pattern for pattern, _ in picks)
            short = sum(s < (p.spacing or spacing) for p, s in picks)
            cost = sum(_cost(tier.strips[p.box.strip], p) for p in chosen) / spacing
            cost *= (1.35 if spacing < COMFORTABLE else 1) * max(1, diameter / _HANDY) ** 2
            # Closer ties come before heavier ones, unless a beam's bars or links pass between.
            heavy = diameter > _HANDY and not (tier.story.beam_depth or tier.touches)
            too_close = spacing < office.least_tie_spacing
            score = (short, too_close, heavy, round(cost, 3) - spacing / 1e6)
            if best is None or score < best[0]:
                best = score, Ties(spacing, chosen)
    return best[1] if best else None


def _cost(strip: Strip, pattern: Pattern) -> float:
    x, width = pattern.box.stations, strip.thickness
    lengths = [2 * (x[j] - x[i] + width) for i, j in pattern.hoops]
    lengths += [width] * len(pattern.crossties) + [x[-1] - x[0]] * (len(pattern.box.lines) - 2)
    return sum((length + 150) * bar_area(pattern.diameter) + _LABOUR for length in lengths)


def _legs(strip: Strip, grid: Grid, box: Box, diameter: float) -> tuple[list[float], list[float]]:
    """For each station, the x of a hoop's leg on its low side and on its high side."""
    inset = grid.line - diameter / 2
    radius = ties.tie_bend_radius(diameter)
    lows, highs = [], []
    for x, shift in zip(box.stations, box.lap_shift, strict=True):
        room = max(radius, abs(shift) + (box.bar + diameter) / 2)
        lows.append(max(x + shift - room, strip.start + inset))
        highs.append(min(x + shift + room, strip.end - inset))
    # Outside dimensions are round, measured from the leg that is nearest to an end of the wall.
    datum = highs[-1] + diameter / 2 if _from_high(strip, box) else lows[0] - diameter / 2
    lows = [datum + round_down(x - diameter / 2 - datum, _ROUND) + diameter / 2 for x in lows]
    highs = [datum + round_up(x + diameter / 2 - datum, _ROUND) - diameter / 2 for x in highs]
    return [max(x, strip.start + inset) for x in lows], [min(x, strip.end - inset) for x in highs]


def _from_high(strip: Strip, box: Box) -> bool:
    return box.stations[0] - strip.start > strip.end - box.stations[-1] + 1


def _patterns(
    strip: Strip, grid: Grid, box: Box, diameter: float, special: bool, fix: Fix
) -> Iterator[Pattern]:
    """From the fewest crossties to one on every bar."""
    lows, highs = _legs(strip, grid, box, diameter)
    last = len(box.stations) - 1
    hoops = _chain(lows, highs, strip.thickness, diameter) if special else ((0, last),)
    corners = sorted({index for pair in hoops for index in pair})
    between = [i for i in range(last) if i not in corners and not box.in_column[i]]
    alternate = [i for a, b in pairwise(corners) for i in range(a + 2, b, 2)]
    alternate = between if any(box.in_column) else alternate
    named = {"alternate": alternate, "all": between, "none": []}
    for name in [fix.crossties] if fix.crossties else ["alternate", "all"][alternate == between :]:
        yield Pattern(box, diameter, special, hoops, tuple(named[name]), name, fix.hoop_spacing)


def _chain(
    lows: list[float], highs: list[float], thickness: float, diameter: float
) -> tuple[tuple[int, int], ...]:
    """The fewest hoops that keep the leg limit and the overlap, with the shortest longest one."""
    last = len(lows) - 1
    longest = boundary.hoop_leg_limit(thickness) - diameter
    overlap = boundary.hoop_overlap(thickness)
    best: list[tuple[int, int]] = []
    for limit in range(last, 0, -1):
        hoops, start = [], 0
        while True:
            ends = [j for j in range(start + 1, last + 1) if highs[j] - lows[start] <= longest]
            end = min(max(ends, default=start), start + limit)
            hoops.append((start, end))
            starts = [i for i in range(start + 1, end + 1) if highs[end] - lows[i] >= overlap]
            if end == last or not starts:
                break
            start = starts[-1]
        if end == last and (not best or len(hoops) <= len(best)):
            best = hoops
        elif best:
            break
    # In a wall too thin for any chain, one hoop holds the bars and the checks say what is wrong.
    return tuple(best) or ((0, last),)


def _widest(context: Context, grid: Grid, tier: Tier, pattern: Pattern) -> float:
    """The widest spacing at which a pattern meets the code; zero where it holds too few bars."""
    box, diameter, steel = pattern.box, pattern.diameter, context.basis.steel
    strip, x, bar = tier.strips[box.strip], box.stations, box.bar
    held = sorted({*pattern.crossties, *(index for pair in pattern.hoops for index in pair)})
    along = max(x[j] - x[i] for i, j in pairwise(held))
    hx = max(along, box.lines[1] - box.lines[0])
    empty = {i for i, in_column in enumerate(box.in_column) if in_column}
    pairs = pairwise(range(len(x)))
    unheld = max((x[j] - x[i] for i, j in pairs if not {i, j} <= {*held, *empty}), default=0)
    ends = (tier.bottom, tier.top) if tier.column_like else ()
    axial = max((loads.points[:, 0].max(initial=0) for loads in ends), default=0)
    heavy = tier.column_like and piers.heavily_loaded(axial, tier.polygon.area, tier.fc)
    limit = boundary.special_support_spacing(strip.width)
    limit = limit if pattern.special else boundary.ORDINARY_SUPPORT_SPACING
    if unheld and (heavy or along > limit or unheld - bar > ties.LARGEST_UNHELD_CLEAR):
        return 0.0
    near = context.yielding.in_hinge(tier.z_bottom, tier.z_top) or tier.column_like
    spacing = boundary.tie_spacing_for_buckling(bar, steel.fy, near)
    legs = 2 * len(pattern.hoops) + len(pattern.crossties)
    if steel.fy > anchorage.LARGEST_COUPLED_FY and grid.pitch < anchorage.SPLITTING_SPACING + bar:
        index = anchorage.transverse_index(legs * bar_area(diameter), 1, len(x))
        spacing = min(spacing, index / (anchorage.SPLITTING_INDEX * bar))
    if not pattern.special:
        return spacing
    lows, highs = _legs(strip, grid, box, diameter)
    width = strip.thickness - 2 * (max(grid.line, context.office.cover + diameter) - diameter)
    length = highs[-1] - lows[0] + diameter
    gross = strip.thickness * (length + strip.thickness - width)
    needed = boundary.confinement_needed(gross, width * length, tier.fc, steel.fyt)
    support = boundary.hoop_spacing_for_support(hx)
    if tier.column_like:
        spacing = piers.column_hoop_spacing(min(strip.thickness, strip.length), spacing, support)
    if heavy:
        bars = max(2 * (len(x) + len(box.lines)) - 4, 4)
        needed = max(
            needed, piers.heavy_confinement(axial, width * length, tier.fc, steel.fyt, bars)
        )
    return min(
        boundary.special_hoop_spacing(strip.thickness, length, bar, steel.fy, support, spacing),
        legs * bar_area(diameter) / (needed * length),
        len(box.lines) * bar_area(diameter) / (needed * width),
    )


def pieces(strip: Strip, grid: Grid, pattern: Pattern) -> list[Piece]:
    """The ties of one layer. Those that cross each other lie at different levels."""
    box, diameter = pattern.box, pattern.diameter
    lows, highs = _legs(strip, grid, box, diameter)
    half = strip.thickness / 2 - grid.line + diameter / 2
    # Hoops hook at the box's own corners, the outer one first, where the laps leave them room.
    from_high, turned = _from_high(strip, box), strip.turned
    made = []
    for order, (i, j) in enumerate(pattern.hoops[::-1] if from_high else pattern.hoops):
        hook_high = (order > 0) != from_high
        x0, x1 = (highs[j], lows[i]) if hook_high else (lows[i], highs[j])
        y = half if hook_high else -half
        made.append(Piece(hoop(x0, x1, y, -y, diameter), (order + turned) % 2, closed=True))
    for order, i in enumerate(pattern.crossties):
        x, side = box.stations[i] + box.lap_shift[i], -1 if from_high else 1
        # In a junction it runs beside the other leg's bars, on the side that their laps leave.
        met = [at for at, _ in strip.crossings if abs(x - at) < strip.thickness / 2 and x != at]
        side = (1 if met[0] > x else -1) if met and not strip.column else side
        y = half if order % 2 else -half
        ends = [crosstie(x, a, -a, diameter, side, not pattern.special) for a in (y, -y)]
        made.append(
            Piece(ends[0], 2 if turned else -1, False, None if pattern.special else ends[1])
        )
    reach = (box.bar + diameter) / 2
    x0, x1 = box.stations[0] - reach, box.stations[-1] + reach
    extra = round_up(x1 - x0 + diameter, _ROUND) - (x1 - x0 + diameter)
    x0, x1 = (max(x0 - extra, lows[0]), x1) if from_high else (x0, min(x1 + extra, highs[-1]))
    for y in box.lines[1:-1]:
        tie = crosstie(y, x0, x1, diameter)
        made.append(Piece([(u, v) for v, u in tie], -1 if turned else 2, closed=False))
    return made
