"""Which checks govern, and how a verdict is shown."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from typing import TypeVar

from detailer.book.blocks import Cell, Paragraph
from detailer.book.numbers import DIGITS, LARGE_UNITS, decimal, quantity, ratio, telling_digits
from detailer.book.words import Words, label
from detailer.model.building import Basis
from detailer.model.checks import Check, Given, Step
from detailer.model.members import Member

SEVERITY = {"ok": 0, "advice": 1, "not_checked": 2, "fails": 3}
MARKS = {"fails": " !", "advice": " *"}
"""Beside a figure, so that its verdict shows in a grey print too."""
NAMED = 12

Item = TypeVar("Item")

# The rules that set a least value, and those that set a greatest. The others speak of strength.
_LIMITS = {
    "least": """
        anchorage bar_anchorage bar_layers beam_spacing bend_radius bend_ties boundary_length
        boundary_width cage_confinement cage_depth cage_width clear_spacing collector column_depth
        column_hooks column_spacing compression_anchorage compression_length concrete_grade
        confinement cover crank curtains cut_off distributed_ratio dowel_compression dowel_tension
        ductile_share ductile_span ductile_walls edge_bars end_zone_ratio floor_concrete
        foundation_fit frames_alone group_bars head_length held_bar_size hook_fit hook_length
        hoop_amount hoop_extension hoop_layers hoop_overlap hoop_size horizontal_anchorage
        horizontal_ends horizontal_lap horizontal_ratio lap_length layer_gap least_steel
        legacy_boundary link_anchorage link_area link_lap perimeter_ratio pier_bond
        pier_hoop_extension place practical_spacing practical_thickness splitting summary_shear
        summary_vertical thickness through_bars tie_length tie_size top_anchorage trimming
        trimming_length vertical_ratio vibrator wall_cover walls_alone width
    """,
    "most": """
        beam_steel cage_legs cage_spacing clash coupler distributed_spacing end_zone_cut_off
        first_hoop heavy_bar height held_bars hook_tails hoop_leg hoop_pitch hoop_spacing
        horizontal_lap_place horizontal_length horizontal_reach horizontal_spacing lap_exclusion
        lapped_bar_size largest_steel leg_spacing legacy_steel link_gap perimeter_spacing pier_hoops
        pier_laps pier_steel section_spacing shell short_bars size steel_at_laps steel_grade
        stock_length supported_bars tie_need tie_spacing tied_bars unheld_bars vertical_spacing
        web_crossties web_ties
    """,
}
_SENSES = {name: sense for sense, names in _LIMITS.items() for name in names.split()}


def grouped(items: Iterable[Item], key: Callable[[Item], Hashable]) -> list[list[Item]]:
    """In the order in which each key first appears."""
    groups: dict[Hashable, list[Item]] = defaultdict(list)
    for item in items:
        groups[key(item)].append(item)
    return list(groups.values())


def topic(check: Check) -> str:
    return check.id.rpartition(".")[2]


def sense(check: Check) -> str:
    """What its demand and capacity are called: "least", "most" or "strength"."""
    return "strength" if check.unit in LARGE_UNITS else _SENSES.get(topic(check), "strength")


def reasons(checks: Iterable[Check], status: str) -> list[list[Check]]:
    """The checks of one status, by kind and by the reason that they give."""
    chosen = (check for check in checks if check.status == status)
    return grouped(chosen, lambda check: (check.id, check.note and check.note.key))


def urgency(check: Check) -> tuple[int, float]:
    """Ratios that differ only by rounding error tie, so the first, lowest story governs."""
    if check.ratio == math.inf:  # With no capacity at all, the greater demand is the worse.
        return SEVERITY[check.status], 1e9 + (check.demand or 0)
    return SEVERITY[check.status], -1.0 if check.ratio is None else round(check.ratio, 6)


def governing(checks: Iterable[Check]) -> Check:
    return max(checks, key=urgency)


def _printed(value: object) -> object:
    return decimal(value, 7) if isinstance(value, float | int) else value


def working_print(check: Check) -> Hashable:
    """Equal for two checks whose working would print the same, wherever they are."""
    lines = tuple(
        (line.symbol, _printed(line.value))
        if isinstance(line, Given)
        else (line.clause, *map(_printed, line.arguments))
        for line in check.working
    )
    outcome = check.status, _printed(check.demand), _printed(check.capacity)
    return check.id, check.clause, check.combination, outcome, lines


def is_interaction(check: Check) -> bool:
    """Whether its demand is already a ratio, measured on the interaction surface."""
    moments = (line for line in check.working if isinstance(line, Given) and line.unit == "N.mm")
    return check.capacity == 1 and not check.unit and any(moments)


def has_ratio(check: Check) -> bool:
    return check.ratio is not None and math.isfinite(check.ratio) and (check.capacity or 0) > 0


def is_absent(check: Check) -> bool:
    """Bars that are not there are measured as infinitely far apart."""
    return check.demand == math.inf and sense(check) == "most"


def line_of(check: Check, value: float) -> Step | Given | None:
    """The last one with this value. A length may have been rounded to a hundredth since."""
    slack = 0.006 if check.unit == "mm" else 0.0
    return next((x for x in reversed(check.working) if abs(x.value - value) <= slack), None)


def stated(check: Check) -> list[float | None]:
    """The demand and the capacity; of a check that holds, as they round in its working."""
    holds, values = check.status == "ok", (check.demand, check.capacity)
    return [line.value if holds and v and (line := line_of(check, v)) else v for v in values]


def figures(check: Check) -> list[str]:
    """The demand and the capacity with their unit; empty for one that is missing."""
    digits = DIGITS
    if check.status != "ok" and check.demand is not None and check.capacity is not None:
        digits = telling_digits(check.demand, check.capacity)
    return ["" if value is None else quantity(value, check.unit, digits) for value in stated(check)]


def finding(say: Words, check: Check) -> str:
    """Why a check does not hold: its figures, and its note."""
    note = say.message(check.note) if check.note else ""
    return f"{in_words(say, check)} {note}".strip()


def in_words(say: Words, check: Check) -> str:
    """The demand and the capacity."""
    if check.demand is None or check.capacity is None:
        return ""
    if not check.capacity and not check.unit and sense(check) != "least":
        count = say.digits(decimal(check.demand))
        return say("count", count=count) if check.demand else say("count_none")
    demand, capacity = figures(check)
    key = "ratio" if is_interaction(check) else sense(check)
    if check.id.startswith("comparison.summary_"):
        key, demand = "difference", f"{100 * check.demand:.0f}"
    elif check.demand == math.inf:
        key = "absent" if is_absent(check) else "no_strength"
    return say(f"shortfall.{key}", demand=label(demand), capacity=label(capacity))


def verdict_cell(say: Words, status: str) -> Cell:
    return Cell([say(f"status.{status}")], status)


def ratio_cell(say: Words, checks: Sequence[Check]) -> Cell:
    """The worst of `checks`."""
    if not checks:
        return Cell(["–"])
    check = governing(checks)
    if check.status == "not_checked" or not has_ratio(check):
        return Cell([say(f"brief.{check.status}")], check.status)
    mark = MARKS.get(check.status, "")
    return Cell([label(ratio(check.ratio) + mark)], check.status)


def noted(words: str, *notes: str, tone: str = "") -> Cell:
    """A cell with small print under its first line."""
    return Cell([words, *(Paragraph(note, "TableNote") for note in notes if note)], tone)


def member_names(say: Words, names: Iterable[str]) -> str:
    """Or only how many, where a list would be too long to read."""
    listed = dict.fromkeys(names)
    if len(listed) > NAMED:
        return say("members", count=say.digits(len(listed)))
    return say.series(map(label, listed))


def story_range(say: Words, within: Member | Basis, names: Iterable[str]) -> str:
    """Such as "Story1 to Story4, Story7"."""
    wanted = dict.fromkeys(filter(None, names))
    order = dict.fromkeys(story.name for story in within.stories)
    spans: list[list[str]] = [[]]
    for name in order:
        if name in wanted:
            spans[-1].append(label(name))
        elif spans[-1]:
            spans.append([])
    others = (label(name) for name in wanted if name not in order)
    return say.series([*map(say.span, spans), *others])
