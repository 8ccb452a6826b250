"""One check in many members: a row each, with the values that go into one set of formulas."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from string import Formatter, ascii_lowercase
from typing import NamedTuple

from detailer.book.blocks import Cell, Line, Table
from detailer.book.checks import check_figures, demand_meaning, figure_heads
from detailer.book.families import place
from detailer.book.numbers import decimal, office_value
from detailer.book.selection import Selection, has_working, method
from detailer.book.values import Column, columns, in_order
from detailer.book.verdicts import grouped, has_ratio, ratio_cell, stated
from detailer.book.words import Words, label
from detailer.book.working import symbol_head, value_list
from detailer.model.checks import Check
from detailer.model.messages import Message

_ACROSS = 16  # columns after the member's name; one of words counts as two


class Whose(NamedTuple):
    member: str
    failing: str
    """All the stories in which the check fails for the same reason."""


class _Listed(NamedTuple):
    head: Cell | Line
    cells: Sequence[Cell | Line]
    width: int = 1


@dataclass(frozen=True)
class _Blank:
    """Stands in a note for a value, whatever format the note asks of it."""

    letter: str

    def __format__(self, _: str) -> str:
        return f"[{self.letter}]"


def blanked(say: Words, notes: Sequence[Message]) -> tuple[str, dict[str, str]]:
    """Notes of one key as one text, with a letter for each value that differs among them."""
    named = (key for _, key, _, _ in Formatter().parse(say.entry(notes[0].key)) if key)
    keys = (key for key in dict.fromkeys(named) if len({note.values[key] for note in notes}) > 1)
    letters = dict(zip(keys, ascii_lowercase, strict=False))
    return say.message(notes[0], **{key: _Blank(a) for key, a in letters.items()}), letters


def _printed(values: Iterable[float | None]) -> list[str]:
    return ["–" if value is None else decimal(value) for value in values]


def _value_columns(varying: Sequence[Column]) -> Iterator[_Listed]:
    """Equal columns are one. A symbol that stands for a second value is numbered."""
    seen = Counter[str]()
    for same in grouped(varying, lambda column: (column.unit, column.values)):
        symbols: list[Line] = []
        for symbol, _, _ in same:
            seen[symbol] += 1
            symbols.append(f"${symbol}$" + f" ({seen[symbol]})" * (seen[symbol] > 1))
        _, unit, values = same[0]
        head = Cell([*symbols, *symbol_head("", unit).lines[1:]])
        yield _Listed(head, [label(office_value(value, unit)[0]) for value in values])


def _places(
    say: Words, checks: Sequence[Check], whose: Callable[[Check], Whose]
) -> Iterator[_Listed]:
    places = [place(say, check, named=False) for check in checks]
    if any(places):
        yield _Listed(say("column.place"), [each or "–" for each in places], 2)
    failing = [whose(check).failing for check in checks]
    if any(own not in ("", label(c.story)) for own, c in zip(failing, checks, strict=True)):
        yield _Listed(say("tabled.failing"), [own or "–" for own in failing], 2)
    if any(check.combination for check in checks):
        yield _Listed(say("column.combination"), [label(c.combination) or "–" for c in checks], 2)


def _outcomes(say: Words, checks: Sequence[Check]) -> Iterator[_Listed]:
    if any(check.demand is not None for check in checks):
        figures = zip(*(check_figures(say, check) for check in checks), strict=True)
        yield from map(_Listed, figure_heads(say, checks), figures, (2, 2))
    title = "ratio" if any(map(has_ratio, checks)) else "verdict"
    yield _Listed(say(f"column.{title}"), [ratio_cell(say, [check]) for check in checks])


def _tables(
    say: Words, checks: Sequence[Check], whose: Callable[[Check], Whose], selection: Selection
) -> Iterator[Table]:
    """Values that do not fit beside the verdicts run on into further tables."""
    first, title = checks[0], say.title(checks[0])
    found = columns(checks) if has_working(first) else []
    outcomes = [_printed(side) for side in zip(*map(stated, checks), strict=True)]
    shared = [column for column in found if len(set(_printed(column.values))) == 1]
    values = list(
        _value_columns([c for c in found if c not in shared and _printed(c.values) not in outcomes])
    )
    before, after = list(_places(say, checks, whose)), list(_outcomes(say, checks))

    words = [f"{say.citation(first.clause)}."] if first.clause else []
    words += filter(None, [demand_meaning(say, first)])
    if notes := [check.note for check in checks if check.note]:
        note, letters = blanked(say, notes)
        words.append(note if len(notes) == len(checks) else say("tabled.where_failing", note=note))
        for key, letter in letters.items():
            cells = [say.field(key, str(c.note.values[key])) if c.note else "–" for c in checks]
            after.append(_Listed(label(f"[{letter}]"), cells))
    if found:
        numbers = sorted({number for check in checks for number in selection.like(check)})
        words.append(say("tabled.formulas", numbers=say.series(map(say.number, numbers))))
    if shared:
        words.append(say("tabled.shared"))
    lead: list[Line] = [" ".join(words)] if words else []
    lead += [value_list(shared)] if shared else []

    def table(caption: str, listed: Sequence[_Listed], lead: Sequence[Line] = ()) -> Table:
        head = [say("column.member"), *(each.head for each in listed)]
        names = (whose(check).member for check in checks)
        each_member = zip(names, zip(*(each.cells for each in listed), strict=True), strict=True)
        alike = grouped(each_member, lambda pair: repr(pair[1]))
        rows = [(say.series(name for name, _ in same), *same[0][1]) for same in alike]
        widths = [1.5 if len(rows) == len(checks) else 4, *(each.width for each in listed)]
        return Table(caption, head, widths, rows, (), lead=lead, dense=True)

    room = max(_ACROSS - sum(each.width for each in (*before, *after)), 0)
    beside = len(values) if len(values) <= room else min(room, max(len(values) - _ACROSS, 0))
    failing = all(check.status == "fails" for check in checks)
    caption = say("tabled.fails", title=title) if failing else title
    yield table(caption, [*before, *values[:beside], *after], lead)
    if rest := values[beside:]:
        across = math.ceil(len(rest) / math.ceil(len(rest) / _ACROSS))
        for start in range(0, len(rest), across):
            yield table(say("tabled.values", title=title), rest[start : start + across])


def value_tables(
    say: Words, checks: Sequence[Check], whose: Callable[[Check], Whose], selection: Selection
) -> Iterator[Table]:
    """Of checks of one kind."""
    for same in grouped(checks, lambda c: (method(c), c.clause, *(v.symbol for v in in_order(c)))):
        keys = {check.note.key for check in same if check.note}
        # A table has one note: that of every row, or that of the rows that fail.
        apart = len(keys) > 1 or any(check.note and check.status == "ok" for check in same)
        for alike in grouped(same, lambda c: c.note and c.note.key) if apart else [same]:
            yield from _tables(say, alike, whose, selection)
