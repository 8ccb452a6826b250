"""Checks as table rows and as workings, for one member or for the rules of a whole chapter."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from detailer.book.blocks import Block, Cell, Heading, Line, Link, Number, Paragraph, Row, Table
from detailer.book.families import Family, place
from detailer.book.numbers import ratio
from detailer.book.selection import RULES, RULES_WORKING, Selection, by_sense, has_working
from detailer.book.values import columns
from detailer.book.verdicts import (
    figures,
    grouped,
    has_ratio,
    is_absent,
    ratio_cell,
    sense,
    verdict_cell,
    working_print,
)
from detailer.book.widths import head_width
from detailer.book.words import Words, label
from detailer.book.working import Earlier, value_list, working_heading, working_table
from detailer.model.checks import Check, Given

_FOR_MEMBERS = 112.0  # mm of the page beside the titles of the rules


def check_figures(say: Words, check: Check) -> list[str]:
    """The demand and the capacity."""
    demand, capacity = (label(words) or "–" for words in figures(check))
    return [say("absent") if is_absent(check) else demand, capacity]


def figure_heads(say: Words, checks: Sequence[Check]) -> list[Cell | Line]:
    """Required and provided, or provided and allowed, where all the checks are of that kind."""
    senses = {sense(check) for check in checks}
    names = {"least": ("required", "provided"), "most": ("provided", "allowed")}
    return say.columns(*names.get(senses.pop() if len(senses) == 1 else "", ("demand", "capacity")))


def demand_meaning(say: Words, check: Check) -> str:
    """What the demand is, where that one value is all the working and so is printed nowhere."""
    givens = (x for x in check.working if isinstance(x, Given) and x.value == check.demand)
    meaning = next((say.entry(f"given.{given.symbol}") for given in givens), "")
    return say("working.demand", meaning=meaning) if meaning and not has_working(check) else ""


def _rows(say: Words, check: Check, selection: Selection) -> Iterator[Row]:
    """Under a check that is not worked, the values to put into the formulas of one that is."""
    number = selection.numbers.get(working_print(check)) if has_working(check) else None
    like = selection.like(check) if has_working(check) and not number else []
    pointers = (say("member.like", number=say.number(each)) for each in like)
    pointer = Cell([Paragraph(words, "TablePointer") for words in pointers])
    note = say.message(check.note) if check.note and check.status == "ok" else ""
    yield (
        say.title(check),
        place(say, check) or "–",
        *check_figures(say, check),
        ratio(check.ratio) if has_ratio(check) else "–",
        verdict_cell(say, check.status),
        say.citation(check.clause) or "–",
        Link(number) if number else pointer if like else "–",
    )
    under = [Paragraph(each, "TableNote") for each in (note, demand_meaning(say, check)) if each]
    under += [value_list(columns([check]))] if like else []
    if under:
        yield [Cell(under, span=8)]


def check_tables(say: Words, section: Number, name: str, selection: Selection) -> Iterator[Table]:
    checks = selection.rows[section]
    widths = (
        (47, 30, 16, 16, 9, 15, 22, 19) if say.right_to_left else (44, 29, 17, 17, 9, 12, 29, 17)
    )
    for key, same in by_sense(checks, len(checks)).items():
        head = [
            *say.columns("check", "place"),
            *figure_heads(say, same),
            *say.columns("ratio", "verdict", "clause", "working"),
        ]
        if rows := [row for check in same for row in _rows(say, check, selection)]:
            yield Table(say(f"checks.{key}", name=name), head, widths, rows)


def workings(
    say: Words, part: Number, selection: Selection, code: str, earlier: Earlier
) -> Iterator[Block]:
    """`earlier` gains the lines that are printed here."""
    checks = selection.worked.get(part[:-1], [])
    if checks:
        yield Heading(part, say("member.working"))
    for index, check in enumerate(checks, 1):
        yield working_heading(say, (*part, index), check, place(say, check))
        yield working_table(say, check, code, earlier)
        earlier[(*part, index)] = frozenset(check.working)


def _by_member(say: Words, groups: Sequence[Family], rules: Sequence[Check]) -> Table:
    """Every rule against every member, so that none rests on another's verdict."""
    titles = {check.id: say.title(check) for check in rules}
    found = [{s[0].id: s for s in grouped(g.member.checks, lambda c: c.id)} for g in groups]
    rows: list[Row] = [
        [title, *(ratio_cell(say, checks.get(id, ())) for checks in found)]
        for id, title in titles.items()
        if any(id in checks for checks in found)
    ]
    head: Row = [say("column.check"), *(Paragraph(_short(say, g), "StoryHead") for g in groups)]
    return Table(say("rules.ratios"), head, (62, *[11] * len(groups)), rows, dense=True)


def _short(say: Words, group: Family) -> str:
    coupling = group.member.coupling
    return label(coupling.type) if coupling else group.narrow_name(say)


def _side_by_side(say: Words, groups: Sequence[Family]) -> Iterator[Sequence[Family]]:
    """As many to a table as their names leave room for."""
    needed = sum(head_width(_short(say, group)) for group in groups)
    across = math.ceil(len(groups) / math.ceil(needed / _FOR_MEMBERS))
    return (groups[first : first + across] for first in range(0, len(groups), across))


def rules_section(
    say: Words, chapter: Sequence[Family], selection: Selection, code: str, earlier: Earlier
) -> Iterator[Block]:
    section = selection.rules[chapter[0].number[0]]
    name = say(f"kind.{chapter[0].member.kind}.all")
    yield Heading(section, say("rules.title", name=name))
    yield Heading((*section, RULES), say("member.checks"))
    yield Paragraph(say("rules.lead_long" if chapter[-1].tabled else "rules.lead"))
    yield from check_tables(say, section, name, selection)
    if not chapter[-1].tabled:
        for groups in _side_by_side(say, chapter):
            yield _by_member(say, groups, selection.rows[section])
    yield from workings(say, (*section, RULES_WORKING), selection, code, earlier)
