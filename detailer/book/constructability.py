"""How hard each cage is to build, and the changes that were found to ease it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from detailer.book.blocks import Block, Cell, Heading, Number, Paragraph, Row, Table
from detailer.book.families import Family
from detailer.book.numbers import decimal
from detailer.book.verdicts import MARKS, governing, sense
from detailer.book.words import Words, label
from detailer.model.constructability import Measures
from detailer.model.members import Member

# Each measure, and the ending of the check that judges it.
_MEASURES = {
    "tie_spacing": ".practical_spacing",
    "layer_gap": "cage.layer_gap",
    "bar_gap": ".clear_spacing",
    "opening": "cage.vibrator",
    "pouring_opening": None,
    "lap_ratio": ".steel_at_laps",
    "tie_pieces": None,
    "tail_conflicts": "cage.hook_tails",
    "clashes": "clash",
    "longest": ".stock_length",
    "heaviest": "cage.heavy_bar",
    "weight": None,
}
_COMPARED = ("tie_spacing", "layer_gap", "opening", "lap_ratio", "tie_pieces", "weight")


def _figure(name: str, value: float | None) -> str:
    if value is None:
        return "–"
    if name == "lap_ratio":
        return f"{100 * value:.1f}"
    return decimal(value, 3) if name == "heaviest" else f"{value:.0f}"


def _judged(member: Member, measures: Measures, name: str) -> Cell | str:
    ending = _MEASURES[name]
    checks = [check for check in member.checks if ending and check.id.endswith(ending)]
    value, status = getattr(measures, name), "ok"
    if checks and (worst := governing(checks)).status in MARKS:
        # The measures are of the member's own cage; a check also sees its neighbours' bars.
        status, least = worst.status, sense(worst) == "least"
        found = (value, worst.capacity if least else worst.demand)
        value = (min if least else max)((v for v in found if v is not None), default=None)
    words = _figure(name, value) + MARKS.get(status, "")
    return words if words == "–" else Cell([label(words)], status)


def constructability_section(
    say: Words, section: Number, chapter: Sequence[Family]
) -> Iterator[Block]:
    rows: list[Row] = [
        (group.narrow_name(say), *(_judged(group.member, measures, name) for name in _MEASURES))
        for group in chapter
        if (measures := group.member.measures)
    ]
    if not rows:
        return
    name = say(f"kind.{chapter[0].member.kind}.all")
    yield Heading(section, say("practical.title"))
    yield Paragraph(say("practical.lead"))
    head: Row = [
        say("column.member"),
        *(Paragraph(say(f"measure.{m}"), "StoryHead") for m in _MEASURES),
    ]
    widths = (22, *[13] * len(_MEASURES))
    yield Table(say("practical.table", name=name), head, widths, rows, ()).pruned()


def _project_lines(say: Words, lines: str) -> Cell:
    """A change that is made in the analysis model has only a comment, in English."""
    keys = [Paragraph(label(line), "Code") for line in lines.splitlines() if line[:1] != "#"]
    return Cell(keys or [say("practical.in_model") if lines else "–"])


def _choices(say: Words, member: Member) -> Iterator[Row]:
    if not member.alternatives or not member.measures:
        return
    choices = [(say.entry("alternative.drawn"), "", member.measures)]
    choices += [(say.message(a.change), a.lines, a.measures) for a in member.alternatives]
    for change, lines, measures in choices:
        figures = (label(_figure(name, getattr(measures, name))) for name in _COMPARED)
        yield change, *figures, _project_lines(say, lines)


def alternatives_table(say: Words, groups: Sequence[Family], name: str) -> Iterator[Table]:
    rows: list[Row] = [
        (group.narrow_name(say) if group.tabled else "–", *row)
        for group in groups
        for row in _choices(say, group.member)
    ]
    measured = (Paragraph(say(f"measure.{name}"), "StoryHead") for name in _COMPARED)
    head: Row = [say("column.member"), say("practical.change"), *measured, say("practical.lines")]
    widths = (16, 38, *[13] * len(_COMPARED), 58)
    if rows:
        caption = say("practical.alternatives", name=name)
        yield Table(caption, head, widths, rows, (1,), dense=groups[0].tabled).pruned()
