"""What the sections on the analysis model and on the comparisons are made of."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detailer.book.blocks import Block, Cell, Number, Row
from detailer.book.numbers import office_value
from detailer.book.values import by_symbol
from detailer.book.verdicts import grouped
from detailer.book.words import Words, label
from detailer.book.working import symbol_head, working_heading, working_table
from detailer.model.checks import Check
from detailer.model.members import Result


class Found(NamedTuple):
    """A check, and the wall that it was made on; no wall for one of the building."""

    wall: str
    check: Check

    def place(self, say: Words) -> str:
        parts = (label(self.wall), label(self.check.story), where(say, self.check))
        return say.series(parts)


def where(say: Words, check: Check) -> str:
    if check.id == "model.beam_modifiers":
        return label(check.where)
    if check.where in ("x", "y"):
        return say("analysis.along", axis=label(check.where.upper()))
    return say.where(check.where)


def found(result: Result, *ids: str) -> list[Found]:
    """Wall by wall, each from the top down as the other tables run; then the building's."""
    own = [
        Found(member.name, check)
        for member in result.members
        for check in reversed(member.checks)
        if check.id in ids
    ]
    return own + [Found("", check) for check in result.review.checks if check.id in ids]


def figure(value: float | None, unit: str = "", digits: int = 4) -> str:
    return "–" if value is None else label(office_value(value, unit, digits)[0])


def heads(*columns: tuple[str, str]) -> Iterator[Cell]:
    """From symbols and their units."""
    return (symbol_head(symbol, unit) for symbol, unit in columns)


def figures(check: Check, *columns: tuple[str, str]) -> Iterator[str]:
    known = by_symbol(check)
    return (figure(known.get(symbol), unit) for symbol, unit in columns)


def alike_once(say: Words, rows: Sequence[Row]) -> list[Row]:
    """Rows that start with a wall's name. Walls whose rows read the same are listed together."""
    walls = grouped(rows, lambda row: row[0])
    return [
        (say.series(str(own[0][0]) for own in same), *row[1:])
        for same in grouped(walls, lambda own: repr([row[1:] for row in own]))
        for row in same[0]
    ]


def workings(say: Words, section: Number, chosen: Sequence[Found], code: str) -> Iterator[Block]:
    for index, each in enumerate((each for each in chosen if each.check.working), 1):
        yield working_heading(say, (*section, index), each.check, each.place(say))
        yield working_table(say, each.check, code, {})
