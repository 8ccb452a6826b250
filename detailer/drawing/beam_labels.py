"""What the views of a coupling beam say about its bars, and where they are cut."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from itertools import pairwise

from detailer.drawing.annotation import size_of
from detailer.drawing.bar_table import wide_bend
from detailer.drawing.scene import BODY, Text
from detailer.mechanics.bending import cut_length
from detailer.members.coupling_beam.survey import Survey
from detailer.model.bars import Bar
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
        return f"{count}{size}" + (f"@{max(gaps):.0f}" if gaps else "")
    if bar.role != "hoop":
        bend = wide_bend(shape_of(bar), bar.diameter)
        return f"{total}{size}  L={cut_length(bar):.0f}  {bend}".rstrip()
    if any(ring.bar.mark == bar.mark for ring in survey.hoops):
        return f"{total}{size}@{survey.hoop_spacing:.0f}"
    steps = Counter[int]()
    for each in own:
        steps[round(math.hypot(*each.step))] += each.count - 1
    step, times = steps.most_common(1)[0]
    return f"{total}{size}" + (f"@{step}" if times > 1 and own[0].step[2] else "")


def crossing_hoops(survey: Survey) -> dict[str, list[int]]:
    """For each mark of the upright hoops round both groups, their distances from the left face."""
    places: dict[str, list[int]] = defaultdict(list)
    for ring in sorted(survey.cage_hoops, key=lambda ring: ring.centre):
        if abs(ring.up[0]) < 0.02:
            places[ring.bar.mark].append(round(ring.centre[0]))
    return places


def plane_name(name: str, x: float, y: float, leaders: list[float]) -> Text:
    """Beside its stroke, on the side that no leader passes."""
    options = (x + dx for dx in (2.0, -3.8, 5.0, -6.5))
    clear = next((at for at in options if all(abs(at - each) >= 1.8 for each in leaders)), x + 2.0)
    return Text(name, (clear, y), BODY, "centre", bold=True)
