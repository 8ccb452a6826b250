"""A member story by story: its forces, and the ratio of each check."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from detailer.book.blocks import Block, Cell, Line, Paragraph, Row, Table
from detailer.book.families import Family, owner
from detailer.book.numbers import LARGE_UNITS, decimal
from detailer.book.verdicts import governing, grouped, ratio_cell, story_range
from detailer.book.words import Words, label
from detailer.book.working import symbol_head
from detailer.model.checks import Check, Given
from detailer.model.members import Interaction, Member

STORIES_ACROSS = 13
_BY_STORY = ("wall.flexure", "wall.shear")
_FLEXURE = {"P_u": "N", "M_u3": "N.mm", "M_u2": "N.mm", "phiM_n": "N.mm"}


def _names(member: Member) -> list[str]:
    return list(dict.fromkeys(story.name for story in member.stories))


def _figure(value: float | None, unit: str) -> str:
    if value is None:
        return "–"
    value /= LARGE_UNITS[unit][0]
    return label(decimal(round(value, 1) if abs(value) < 100 else value))


def _case(say: Words, check: Check, group: Family) -> str:
    name = owner(check) if group.members[1:] else ""
    return say.series((label(name), label(check.combination))) or "–"


def _forces_row(say: Words, story: str, group: Family) -> Row:
    checks = [check for check in group.member.checks if check.story == story]
    flexures, shears = ([c for c in checks if c.id == id] for id in _BY_STORY)
    flexure, shear = (governing(each or [Check("", "not_checked")]) for each in (flexures, shears))
    givens = {line.symbol: line.value for line in flexure.working if isinstance(line, Given)}
    return (
        group.narrow_name(say) if group.tabled else "–",
        label(story),
        _case(say, flexure, group),
        *(_figure(givens.get(symbol), unit) for symbol, unit in _FLEXURE.items()),
        ratio_cell(say, flexures),
        _case(say, shear, group),
        *(_figure(value, "N") for value in (shear.demand, shear.capacity)),
        ratio_cell(say, shears),
    )


def forces_table(say: Words, groups: Sequence[Family], name: str) -> Iterator[Block]:
    """For each story of each wall, the flexure and the shear that govern it."""
    rows = [
        _forces_row(say, story, group)
        for group in groups
        if any(check.id in _BY_STORY and check.ratio for check in group.member.checks)
        for story in reversed(_names(group.member))
    ]
    head: Row = (
        *say.columns("member", "story", "flexure_combination"),
        *(symbol_head(symbol, unit) for symbol, unit in _FLEXURE.items()),
        *say.columns("ratio", "shear_combination"),
        *(symbol_head(symbol, "N") for symbol in ("V_e", "phiV_n")),
        say("column.ratio"),
    )
    widths = (14, 17, 29, 13, 13, 13, 13, 11, 29, 12, 12, 11)
    if rows:
        yield Table(say("member.forces", name=name), head, widths, rows, ()).pruned()


def governing_diagrams(member: Member) -> list[Interaction]:
    """A P-M diagram for each direction: of the story where flexure governs, if it has one."""
    flexure = [check for check in member.checks if check.id == "wall.flexure"]
    story = governing(flexure).story if flexure else ""
    directions = grouped(member.interactions, lambda diagram: diagram.where)
    return [max(same, key=lambda diagram: diagram.story == story) for same in directions]


def _tells_something(cells: Sequence[Cell]) -> bool:
    """A row that passes alike wherever it applies adds nothing to the governing check."""
    found = [cell for cell in cells if cell.tone]
    return len(found) > 1 and any(c.tone != "ok" or c.lines != found[0].lines for c in found)


def ratio_tables(say: Words, member: Member, name: str) -> Iterator[Table]:
    """The worst ratio in each story of each other check that changes over the height."""
    stories, lines = _names(member), []
    others = (check for check in member.checks if check.id not in _BY_STORY)
    for checks in grouped(others, lambda check: check.id):
        cells = [ratio_cell(say, [c for c in checks if c.story == story]) for story in stories]
        if _tells_something(cells):
            lines.append((say.title(checks[0]), cells))
    if not lines:
        return
    across = math.ceil(len(stories) / math.ceil(len(stories) / STORIES_ACROSS))
    for first in range(0, len(stories), across):
        part = slice(first, first + across)
        rows: list[Row] = [[t, *row[part]] for t, row in lines if any(c.tone for c in row[part])]
        head: list[Line] = [say("column.check")]
        head += [Paragraph(label(story), "StoryHead") for story in stories[part]]
        caption = say("member.ratios", name=name, stories=story_range(say, member, stories[part]))
        if rows:
            yield Table(caption, head, (52, *[10.5] * len(stories[part])), rows)
