"""A working reduced to its numbers and its formulas, for the rows that are not worked in full."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from functools import lru_cache
from typing import NamedTuple

from detailer.book.numbers import decimal
from detailer.book.symbols import printed_name
from detailer.formula import Explanation, Expression, Operation, Symbol, explain
from detailer.model.checks import Check, Given, Step


class Value(NamedTuple):
    symbol: str
    unit: str
    value: float


class Column(NamedTuple):
    symbol: str
    unit: str
    values: tuple[float, ...]


@lru_cache(maxsize=4096)
def explained(step: Step) -> Explanation:
    return explain(step.clause, step.arguments)


def _shape(node: Expression) -> Hashable:
    if isinstance(node, Operation):
        return node.operator, *map(_shape, node.operands)
    return node.name if isinstance(node, Symbol) else node.value


def formulas(check: Check) -> list[Hashable]:
    """One for each step. Two cases of one clause are two formulas."""
    steps = (line for line in check.working if isinstance(line, Step))
    return [(step.clause, _shape(explained(step).expression)) for step in steps]


def in_order(check: Check) -> Iterator[Value]:
    """Every input and every result, as the working meets them."""
    for line in check.working:
        if isinstance(line, Given):
            yield Value(printed_name(line.symbol), line.unit, line.value)
        else:
            step = explained(line)
            yield from (Value(symbol.name, unit, symbol.value) for symbol, unit in step.inputs)
            yield Value(step.clause.symbol, step.unit, line.value)


def by_symbol(check: Check) -> dict[str, float]:
    """Each number of a working, as it first appears."""
    return {each.symbol: each.value for each in reversed(list(in_order(check)))}


def columns(checks: Sequence[Check]) -> list[Column]:
    """Of checks with the same symbols in the same order. No column is given twice."""
    found: dict[Hashable, Column] = {}
    for same in zip(*map(in_order, checks), strict=True):
        column = Column(same[0].symbol, same[0].unit, tuple(each.value for each in same))
        # A result may be rounded before it goes into the next formula.
        found.setdefault((column.symbol, *map(decimal, column.values)), column)
    return list(found.values())
