"""What the views of a coupling beam say about its bars, and where they are cut."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from itertools import chain, pairwise
from statistics import fmean

from detailer.drawing.annotation import Pointer, bar_mark, size_of
from detailer.drawing.bar_table import wide_bend
from detailer.drawing.beam_embedment import point_at
from detailer.drawing.callouts import at_most, at_spacing
from detailer.drawing.scene import BODY, Text, extent
from detailer.mechanics.bending import centreline, cut_length
from detailer.members.coupling_beam.survey import Survey
from detailer.model.bars import Bar
from detailer.model.geometry import Point2
from detailer.schedule import shape_of


def bar_words(survey: Survey, bar: Bar) -> str:
    """The count of its mark in the whole beam, with the spacing of a tie or another's length."""
    own = [each for each in survey.records if each.mark == bar.mark]
    total, size = sum(each.count for each in own), size_of(bar.diameter)
    if bar.role == "crosstie":
        rows = [row.places for row in survey.crossties if row.bar.mark == bar.mark]
        gaps = [b - a for row in rows for a, b in pairwise(sorted(row))]
        even = len(rows) > 1 and {len(row) * len(rows) for row in rows} == {total}
        count = f"{len(rows)}×{len(rows[0])}" if even else str(total)
        widest = max(gaps, default=0.0)
        usual = 2 * sum(widest - gap < 1 for gap in gaps) >= len(gaps)
        return f"{count}{size}{at_spacing(widest) if usual else at_most(widest)}"
    if bar.role != "hoop":
        lower = sum(
            each.z < fmean(o.z for o in survey.main)
            for each in survey.main
            if each.bar.mark == bar.mark
        )
        rising = sum(each.bar.mark == bar.mark for each in survey.groups[0])
        count = f"2×{total // 2}" if total in (2 * lower, 2 * rising) else str(total)
        bend = wide_bend(shape_of(bar), bar.diameter)
        return f"{count}{size}  L={cut_length(bar):.0f}  {bend}".rstrip()
    if any(ring.bar.mark == bar.mark for ring in survey.hoops):
        return f"{total}{size}@{survey.hoop_spacing:.0f}"
    steps = Counter[int]()
    for each in own:
        steps[round(math.hypot(*each.step))] += each.count - 1
    step, times = steps.most_common(1)[0]
    return f"{total}{size}" + (f"@{step}" if times > 1 and own[0].step[2] else "")


def hairpin_places(survey: Survey) -> tuple[list[int], list[int]]:
    """How far inside the left wall's face, and the right one's, each hairpin lies."""
    xs = sorted({bar.points[0][0] for bar in survey.bars if bar.role == "u_bar"})
    return [round(-x) for x in xs[::-1] if x < 0], [round(x - survey.length) for x in xs if x > 0]


def crossing_hoops(survey: Survey) -> dict[str, list[int]]:
    """For each mark of the upright hoops round both groups, their distances from the left face."""
    places: dict[str, list[int]] = defaultdict(list)
    for ring in sorted(survey.cage_hoops, key=lambda ring: ring.centre):
        if abs(ring.up[0]) < 0.02:
            places[ring.bar.mark].append(round(ring.centre[0]))
    return places


def pointers(
    survey: Survey, depth: float, reach: Point2, scale: int, avoid: Sequence[Sequence[float]]
) -> tuple[list[Pointer], list[Pointer]]:
    """For the labels above and below, one to a mark. No leader lies on another, or on a hoop.

    They keep clear of each x in `avoid`, which has those above and those below. A row of labels
    that is as wide as the view leaves the rest to the other.
    """
    marks: dict[str, list[Bar]] = defaultdict(list)
    for bar in survey.bars:
        marks[bar.mark].append(bar)
    sides: tuple[list[Pointer], list[Pointer]] = [], []
    used = [[50.0, survey.length / 2, *own] for own in avoid]
    spare = [(reach[1] - reach[0]) / scale] * 2
    # A mark with few places to point at chooses first.
    found = {mark: list(_targets(survey, depth, reach, bars)) for mark, bars in marks.items()}
    for mark in sorted(found, key=lambda mark: len(found[mark])):
        words = bar_words(survey, marks[mark][0])
        size = extent([bar_mark(mark, words, (0.0, 0.0))]).width + 2.0

        def clear(option: tuple[bool, Point2], size: float = size) -> tuple[bool, float]:
            gap = min(12.0 * scale, *(abs(option[1][0] - x) for x in used[option[0]]))
            return size <= spare[option[0]] and gap >= 3.0 * scale, gap

        below, (x, z) = max(found[mark], key=clear)
        used[below].append(x)
        spare[below] -= size
        sides[below].append(Pointer((x / scale, z / scale), words, mark))
    return sides


def _targets(
    survey: Survey, depth: float, reach: Point2, bars: Sequence[Bar]
) -> Iterator[tuple[bool, Point2]]:
    """Points on the bars of one mark, each with whether its leader goes down."""
    if bars[0].role in ("diagonal", "longitudinal"):
        hoops = sorted(ring.centre[0] for ring in survey.hoops) or [0.0, survey.length]
        xs = [a + 0.6 * (b - a) for a, b in pairwise(hoops)]
        if any(each.bar.mark == bars[0].mark for each in chain(*survey.groups, survey.main)):
            left, right = reach
            xs = [
                x
                for s in (0.6, 0.3, 0.75, 0.15)
                for x in (s * left, s * right + (1 - s) * survey.length)
            ]
        for x in xs:
            spots = sorted((point_at(bar, x) for bar in bars), key=lambda spot: spot[1])
            below = bool(depth - spots[-1][1] > spots[0][1] + 1)
            yield below, spots[0] if below else spots[-1]
        return
    for bar in bars:
        line = centreline(bar)
        for below, end in ((True, line[:, 2].argmin()), (False, line[:, 2].argmax())):
            x, z = float(line[end, 0]), float(line[end, 2])
            if (z < depth / 2 + 100) if below else (z > depth / 2 - 100):
                yield below, (x, z)


def plane_name(name: str, x: float, y: float, leaders: list[float]) -> Text:
    """Beside its stroke, on the side that no leader passes."""
    options = (x + dx for dx in (2.0, -3.8, 5.0, -6.5))
    clear = next((at for at in options if all(abs(at - each) >= 1.8 for each in leaders)), x + 2.0)
    return Text(name, (clear, y), BODY, "centre", bold=True)
