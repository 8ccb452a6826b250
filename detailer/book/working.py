"""The working of one check, line by line, ending in its verdict."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import groupby

from detailer.book.blocks import Cell, Heading, Line, Number, Paragraph, Row, Table
from detailer.book.equations import equations, symbols_in
from detailer.book.numbers import office_value, quantity, ratio
from detailer.book.values import Column, by_symbol, explained
from detailer.book.verdicts import figures, in_words, is_interaction, line_of, noted
from detailer.book.words import Words, label
from detailer.formula import CLAUSES
from detailer.model.checks import Check, Given, Step

_SHORT_CITATION = 21  # characters that fit beside the verdict

Earlier = dict[Number, frozenset[Step | Given]]
"""The workings that are already printed, with their lines."""


def _value(symbol: str, value: float, unit: str) -> str:
    return f"${symbol}$ = {quantity(value, unit)}"


def value_list(columns: Iterable[Column]) -> Paragraph:
    """The first value of each."""
    values = dict.fromkeys(_value(each.symbol, each.values[0], each.unit) for each in columns)
    return Paragraph(",  ".join(values), "SmallValues")


def symbol_head(symbol: str, unit: str, after: str = "") -> Cell:
    """A column's head: the symbol over its unit."""
    return Cell([f"${symbol}${after}", *([label(office_value(0, unit)[1])] if unit else [])])


def _symbol(line: Step | Given) -> str:
    return line.symbol if isinstance(line, Given) else CLAUSES[line.clause].symbol


def _given_row(say: Words, given: Given) -> Row:
    meaning = say.entry(f"given.{given.symbol}", say("working.measured"))
    return Cell([meaning], span=2), Paragraph(
        _value(given.symbol, given.value, given.unit), "Values"
    )


def _step_row(say: Words, step: Step, code: str) -> Row:
    explanation = explained(step)
    lines: list[Line] = [*equations(explanation)]
    shown = symbols_in(explanation.expression)
    deciding = [_value(s.name, s.value, u) for s, u in explanation.inputs if s.name not in shown]
    if deciding:
        lines.append(Paragraph(f"({',  '.join(deciding)})", "Values"))
    title, *remarks = say.entry(f"clause.{step.clause}", label(step.clause)).split(say("semicolon"))
    return noted(title, *remarks, say.citation(explanation.clause.citation(code))), Cell(
        lines, span=2
    )


def _recalled_row(say: Words, lines: Sequence[Step | Given], source: Number) -> Row:
    units = (line.unit if isinstance(line, Given) else explained(line).unit for line in lines)
    values = (_value(_symbol(x), x.value, unit) for x, unit in zip(lines, units, strict=True))
    recalled = Cell([Paragraph(",  ".join(values), "Values")], span=2)
    return say("working.recalled", number=say.number(source)), recalled


def _name(check: Check, value: float) -> str:
    line = line_of(check, value)
    return f"${_symbol(line)}$ = " if line else ""


def _comparison(say: Words, check: Check) -> Iterator[Line]:
    if check.demand is None or check.capacity is None:
        return
    names = _name(check, check.demand), _name(check, check.capacity)
    # Two bare numbers do not say which is which.
    bare = names[0] == names[1] and not is_interaction(check)
    if bare or check.demand == math.inf:
        yield in_words(say, check)
        return
    demand, capacity = figures(check)
    # An ok check may be over by a rounding error, which does not show in the printed figures.
    over = check.demand > check.capacity and (check.status != "ok" or demand != capacity)
    sign = ">" if over else "≤"
    if is_interaction(check):
        yield Paragraph(f"$D$/$C$ = {demand}   {sign}   {capacity}", "Values")
        yield Paragraph(_ray(say, check), "TableNote")
        return
    words = f"{names[0]}{demand}   {sign}   {names[1]}{capacity}"
    if check.capacity > 0:
        words += f"\u2003\u2003($D$/$C$ = {ratio(check.ratio)})"
    yield Paragraph(words, "Values")


def _ray(say: Words, check: Check) -> str:
    """Where the ray through the demand leaves the design strength, to be found on the diagram."""
    found = by_symbol(check)
    axial, moment = found.get("P_u"), found.get("M_u3", found.get("M_u"))
    if axial is None or moment is None or not check.demand:
        return say("working.radial")
    point = quantity(axial / check.demand, "N"), quantity(moment / check.demand, "N.mm")
    return say("working.ray", axial=label(point[0]), moment=label(point[1]))


def working_heading(say: Words, number: Number, check: Check, place: str) -> Heading:
    combination = check.combination and say("member.under", name=label(check.combination))
    at = say.series((place, combination))
    return Heading(number, f"{say.title(check)} – {at}" if at else say.title(check))


def working_table(say: Words, check: Check, code: str, earlier: Earlier) -> Table:
    """A run of lines that an earlier working has in full is recalled by its results."""
    rows: list[Row] = []
    nearest = sorted(earlier, key=lambda number: -len(earlier[number].intersection(check.working)))

    def printed_in(line: Step | Given) -> Number | None:
        return next((number for number in nearest if line in earlier[number]), None)

    for source, same in groupby(dict.fromkeys(check.working), printed_in):
        lines = list(same)
        if source and sum(isinstance(line, Step) for line in lines) > 1:
            rows.append(_recalled_row(say, lines, source))
        else:
            rows += [
                _given_row(say, line) if isinstance(line, Given) else _step_row(say, line, code)
                for line in lines
            ]
    verdict = say("working.verdict", verdict=say(f"status.{check.status}"))
    tone = "head" if check.status == "ok" else check.status
    outcome = [*_comparison(say, check), *([say.message(check.note)] if check.note else [])]
    if remark := say.entry(f"book.remark.{check.id}"):
        outcome.append(Paragraph(remark, "TableNote"))
    citation = say.citation(check.clause)
    if 0 < len(citation) <= _SHORT_CITATION:
        verdict, citation = f"{verdict} – {citation}", ""
    rows.append((noted(verdict, citation, tone=tone), Cell(outcome, tone, span=2)))
    return Table("", (), (48, 82, 44), rows, prose=(0, 1, 2), after_first=126)
