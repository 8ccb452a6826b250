"""The labels of a section in plan: what each leader points to, and from which side."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import count, groupby, pairwise
from statistics import fmean

from detailer.drawing.annotation import Pointer, Side, size_of
from detailer.drawing.callouts import APART, at_spacing, row_spacing
from detailer.drawing.cut import Cut, CutBar
from detailer.drawing.faces import outside
from detailer.drawing.scene import Box
from detailer.drawing.stacks import Stack
from detailer.model.geometry import Leg, Point2

_OPPOSITE: dict[Side, Side] = {"top": "bottom", "bottom": "top", "left": "right", "right": "left"}
_LONGEST = 17
"""Letters in one frame."""


def outer_side(leg: Leg, whole: Box) -> Side:
    x, y = (leg.start[0] + leg.end[0]) / 2, (leg.start[1] + leg.end[1]) / 2
    if abs(leg.end[0] - leg.start[0]) >= abs(leg.end[1] - leg.start[1]):
        return "top" if y >= (whole.bottom + whole.top) / 2 - leg.thickness else "bottom"
    return "right" if x >= (whole.left + whole.right) / 2 - 1 else "left"


def _bars_by_leg(cut: Cut, legs: Sequence[Leg]) -> dict[Leg, list[CutBar]]:
    """A bar at a junction goes with the first of its legs."""
    bars: dict[Leg, list[CutBar]] = defaultdict(list)
    if len(legs) == 1:
        bars[legs[0]] += cut.bars
        return bars
    for circle in cut.bars:
        bars[min(legs, key=lambda leg: round(outside(leg, circle.centre)))].append(circle)
    return bars


def pointers(
    cut: Cut, legs: Sequence[Leg], whole: Box, scale: int, singly: bool = False
) -> Iterator[tuple[Side, Pointer]]:
    """Each group of bars with its count, or `singly` each mark; and each mark of the ties."""
    bars = dict(_bars_by_leg(cut, legs))
    ties: dict[Leg, list[Stack]] = defaultdict(list)
    for tie in cut.ties:
        ends = (tie.box[:2], tie.box[2:])
        gaps = (round(sum(outside(leg, end) for end in ends)) for leg in legs if len(legs) > 1)
        ties[legs[min(zip(gaps, count()), default=(0, 0))[1]]].append(tie)
    taken: dict[Side, list[float]] = defaultdict(list)
    for leg in legs:
        side = outer_side(leg, whole)
        across, way = int(side in ("top", "bottom")), 1 if side in ("top", "right") else -1
        along = 1 - across

        pick = partial(_pick, axis=along, scale=scale)
        for group in _marks(bars.get(leg, [])) if singly else _groups(bars.get(leg, []), along):
            # In an enlargement of one leg, a mark of the far face alone is named from there.
            axis = (leg.start[across] + leg.end[across]) / 2
            far = (
                singly
                and len(bars) == 1
                and all(way * (c.centre[across] - axis) < -10 for c in group)
            )
            own, out = (_OPPOSITE[side], -way) if far else (side, way)
            middle = fmean(circle.centre[along] for circle in group)
            outer = max(out * circle.centre[across] for circle in group)
            row = [c.centre for c in group if out * c.centre[across] > outer - 30]
            words = ("" if singly else str(len(group))) + size_of(group[0].bar.diameter)
            if group[0].bar.zone == "web" and not singly:
                words += at_spacing(row_spacing(leg.frame.to_local(*c.centre) for c in group))
            (x, y), aside = pick(sorted(row, key=lambda p: abs(p[along] - middle)), taken[own])
            rim = out * group[0].bar.diameter / 2
            marks = mark_list(circle.bar.mark for circle in group)
            # So many marks are better read from the elevation, or from an enlargement.
            marks = marks if len(marks) <= _LONGEST else ""
            yield own, Pointer((x, y + rim) if across else (x + rim, y), words, marks, aside)
        middle = (leg.start[along] + leg.end[along]) / 2
        seen = set()
        for tie in sorted(
            ties[leg], key=lambda t: (t.bar.role != "crosstie", -way * t.middle[across])
        ):
            bar, length = tie.bar, tie.box[along + 2] - tie.box[along]
            web = bar.role == "horizontal" or (bar.zone == "web" and bar.role == "crosstie")
            key = bar.mark, web or tie.middle[along] < middle
            if key not in seen:
                seen.add(key)
                words = size_of(bar.diameter) + at_spacing(tie.spacing) if web else ""
                short = length < 200 and bar.role == "crosstie"
                spots = _spots_on(tie, along, way, 0.0 if short else length / 2)
                spot, aside = pick(spots, taken[side])
                yield side, Pointer(spot, words, bar.mark, aside)


def _pick(spots: list[Point2], used: list[float], axis: int, scale: int) -> tuple[Point2, float]:
    """The first spot that is clear of the leaders so far, or else the clearest.

    With it, how far its leader steps aside so as not to lie on another.
    """

    def clear(place: float) -> float:
        return min([3.0, *(abs(place - other) / scale for other in used)])

    best = max(spots, key=lambda spot: clear(spot[axis]))
    gaps = [(other - best[axis]) / scale for other in used]
    steps = [
        step
        for step in (1.5, -1.5, 0.9, -0.9)
        if clear(best[axis]) < 0.7 and not any(0.05 < gap / step < 1.3 for gap in gaps)
    ]
    aside = max(steps, key=lambda step: clear(best[axis] + step * scale), default=0.0)
    used += [best[axis] + share * aside * scale for share in (0.5, 1.0)]
    return best, aside


def mark_list(marks: Iterable[str]) -> str:
    """Such as "4,10-13"."""
    ordered = sorted(set(marks), key=lambda mark: (len(mark), mark))
    if not all(mark.isdecimal() for mark in ordered):
        return ",".join(ordered)
    found = groupby(enumerate(ordered), lambda pair: int(pair[1]) - pair[0])
    runs = ([mark for _, mark in run] for _, run in found)
    return ",".join(f"{run[0]}-{run[-1]}" if len(run) > 2 else ",".join(run) for run in runs)


def _spots_on(tie: Stack, along: int, way: int, least: float) -> list[Point2]:
    """Points on the piece's long outer leg, from its middle outwards."""
    runs = list(pairwise(tie.path))
    long = [run for run in runs if least and abs(run[1][along] - run[0][along]) >= least]
    if long:
        a, b = max(long, key=lambda run: way * (run[0][1 - along] + run[1][1 - along]))
    elif tie.bar.role == "crosstie":
        # A leader to its leg would lie along it, so it goes to the tail of the outer hook.
        a, b = max(runs[0], runs[-1], key=lambda run: way * run[0][1 - along])
    else:
        a, b = max(runs, key=lambda run: way * run[0][1 - along])
    shares = (0.6, 0.4, 0.7, 0.3, 0.5, 0.8, 0.2, 0.9, 0.1)
    return [(a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])) for s in shares]


def _marks(circles: list[CutBar]) -> Iterator[list[CutBar]]:
    for mark in dict.fromkeys(circle.bar.mark for circle in circles):
        yield [circle for circle in circles if circle.bar.mark == mark]


def _groups(circles: list[CutBar], along: int) -> Iterator[list[CutBar]]:
    """The bars of one size in each stretch of web or of boundary, along a leg."""
    for zone in dict.fromkeys(circle.bar.zone for circle in circles):
        others = [circle.centre[along] for circle in circles if circle.bar.zone != zone]
        runs: list[list[CutBar]] = []
        last = -math.inf
        for circle in sorted(
            (c for c in circles if c.bar.zone == zone), key=lambda c: c.centre[along]
        ):
            place = circle.centre[along]
            parted = zone != "web" and any(last + 100 < other < place - 100 for other in others)
            if parted or place - last > APART:
                runs.append([])
            runs[-1].append(circle)
            last = place
        for run in runs:
            for size in sorted({circle.bar.diameter for circle in run}, reverse=True):
                yield [circle for circle in run if circle.bar.diameter == size]
