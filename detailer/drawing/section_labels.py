"""The labels of a section in plan: what each leader points to, and from which side."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import count, groupby, pairwise
from statistics import fmean
from typing import get_args

from detailer.drawing.annotation import ENLARGED, Pointer, Side, size_of
from detailer.drawing.callouts import APART, at_spacing, row_spacing
from detailer.drawing.cut import Cut, CutBar
from detailer.drawing.faces import outside
from detailer.drawing.routing import Label, routed
from detailer.drawing.scene import Box, scaled
from detailer.drawing.stacks import Stack
from detailer.model.geometry import Leg, Point2

_LONGEST = 17
"""Letters in one frame."""
_OPPOSITE: dict[Side, Side] = {"top": "bottom", "bottom": "top", "left": "right", "right": "left"}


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
    """Each group of bars, or `singly` each mark; and each mark of the ties, on paper."""
    bars = _bars_by_leg(cut, legs)
    ties: dict[Leg, list[Stack]] = defaultdict(list)
    for tie in cut.ties:
        ends = (tie.box[:2], tie.box[2:])
        gaps = (round(sum(outside(leg, end) for end in ends)) for leg in legs if len(legs) > 1)
        ties[legs[min(zip(gaps, count()), default=(0, 0))[1]]].append(tie)
    found: list[Label] = []
    close = scale <= ENLARGED
    for leg in legs:
        side = outer_side(leg, whole)
        across, way = int(side in ("top", "bottom")), 1 if side in ("top", "right") else -1
        along, own = 1 - across, bars.get(leg, [])
        groups = _marks(own) if singly else _groups(own, along)
        for group in (part for each in groups for part in _parted(each, close)):
            words = ("" if singly else str(len(group))) + size_of(group[0].bar.diameter)
            if group[0].bar.zone == "web" and not singly:
                words += at_spacing(row_spacing(leg.frame.to_local(*c.centre) for c in group))
            marks = mark_list(circle.bar.mark for circle in group)
            # In an enlargement a bar that lies behind others is named from another side.
            others = get_args(Side) if singly else (_OPPOSITE[side],) * close
            sides = dict.fromkeys((side, *others))
            places = [(s, at) for s in sides for at in _spots_among(group, s, scale)]
            # So many marks are better read from the elevation, or from an enlargement.
            found.append(Label(words, marks if len(marks) <= _LONGEST else "", places))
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
                words = size_of(bar.diameter) + at_spacing(tie.step) if web else ""
                short = length < 200 and bar.role == "crosstie"
                least = 0.0 if short else length / 2
                places = [(side, at) for at in scaled(_spots_on(tie, along, way, least), scale)]
                for other in (s for s in get_args(Side) if singly and s != side):
                    axis, out = (
                        int(other in ("left", "right")),
                        1 if other in ("top", "right") else -1,
                    )
                    spots = _spots_on(tie, axis, out, (tie.box[axis + 2] - tie.box[axis]) / 2)
                    places += [(other, at) for at in scaled(spots, scale)]
                found.append(Label(words, bar.mark, places))
    rounds = (Box(*c.centre, *c.centre).grown(c.bar.diameter / 2) for c in cut.bars if close)
    return routed(found, [Box(*(edge / scale for edge in box)) for box in rounds])


def _spots_among(group: Sequence[CutBar], side: Side, scale: int) -> tuple[Point2, ...]:
    """On the rims of the bars nearest to that side, from the group's middle outwards."""
    across, way = int(side in ("top", "bottom")), 1 if side in ("top", "right") else -1
    middle = fmean(circle.centre[1 - across] for circle in group)
    outer = max(way * circle.centre[across] for circle in group)
    row = [c.centre for c in group if way * c.centre[across] > outer - 30]
    row.sort(key=lambda centre: abs(centre[1 - across] - middle))
    rim = way * group[0].bar.diameter / 2
    return scaled(((x, y + rim) if across else (x + rim, y) for x, y in row[:9]), scale)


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
        # A leader to its leg would lie along it, and a square hook's tail lies on the hoop.
        tails = runs[0], runs[-1]
        sloping = [(a, b) for a, b in tails if abs(b[1 - along] - a[1 - along]) > 20]
        a, b = max(sloping or tails, key=lambda run: way * run[0][1 - along])
    else:
        a, b = max(runs, key=lambda run: way * run[0][1 - along])
    shares = (0.6, 0.4, 0.7, 0.3, 0.5, 0.8, 0.2, 0.9, 0.1)
    return [(a[0] + s * (b[0] - a[0]), a[1] + s * (b[1] - a[1])) for s in shares]


def _marks(circles: list[CutBar]) -> Iterator[list[CutBar]]:
    for mark in dict.fromkeys(circle.bar.mark for circle in circles):
        yield [circle for circle in circles if circle.bar.mark == mark]


def _parted(group: list[CutBar], by_mark: bool) -> Iterable[list[CutBar]]:
    """A web's bars stay one group, which has their spacing."""
    return _marks(group) if by_mark and group[0].bar.zone != "web" else [group]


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
