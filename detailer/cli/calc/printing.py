"""A calculation's answer: its working in plain text, or JSON alone."""

from __future__ import annotations

import json
import math
import re
from collections.abc import Callable, Iterable, Iterator, Mapping, Sequence
from typing import Any, NoReturn

import typer

from detailer.cli.terminal import LARGE_UNITS, say, table, wrap
from detailer.formula import Expression, Operation, Symbol, explain
from detailer.model.checks import Check, Given, Step
from detailer.model.messages import catalogue

__all__ = ["answer", "figure", "quantity", "table"]

_RANKS = {"+": 1, "-": 1, "*": 2, "/": 2, "**": 3}
_ATOM = 4


def answer(
    values: Mapping[str, Any],
    as_json: bool,
    *,
    code: str = "aci318-19",
    working: Iterable[Step | Given] = (),
    checks: Sequence[Check] = (),
    lines: Iterable[str] = (),
) -> NoReturn:
    """Print `values` as JSON, or else the working, the checks and then `lines`.

    The exit status is 1 where a check fails. The JSON gains `checks` where there are any.
    """
    if as_json:
        from detailer.pipeline.results import check_record

        found = {"checks": [check_record(c).model_dump() for c in checks]} if checks else {}
        say(json.dumps(_finite({**values, **found}), indent=2).splitlines())
    else:
        printed: set[Step | Given] = set()
        text = list(_working(working, code, printed))
        for check in checks:
            text += [*_working(check.working, code, printed), *_verdict(check), ""]
        say([*text, *([""] if text and text[-1] else []), *lines])
    raise typer.Exit(1 if any(check.status == "fails" for check in checks) else 0)


def figure(value: float) -> str:
    """Four significant figures, with no exponent and no whole digit lost."""
    if not math.isfinite(value) or abs(value) < 1e-9:
        return "0" if abs(value) < 1e-9 else str(value)
    printed = f"{value:.{max(3 - math.floor(math.log10(abs(value))), 0)}f}"
    return printed.rstrip("0").rstrip(".") if "." in printed else printed


def quantity(value: float, unit: str) -> str:
    """With forces in kN and moments in kN.m."""
    factor, name = LARGE_UNITS.get(unit, (1.0, unit))
    return f"{figure(value / factor)} {name}".rstrip()


def written(expression: Expression, symbol: Callable[[Symbol], str]) -> str:
    return _ranked(expression, symbol)[0]


def _ranked(node: Expression, symbol: Callable[[Symbol], str]) -> tuple[str, int]:
    if not isinstance(node, Operation):
        text = symbol(node) if isinstance(node, Symbol) else figure(node.value)
        return (f"({text})" if text.startswith("-") else text), _ATOM
    parts = [_ranked(operand, symbol) for operand in node.operands]
    if node.operator not in _RANKS:
        return f"{node.operator}({', '.join(text for text, _ in parts)})", _ATOM
    rank = _RANKS[node.operator]
    needed = (rank + (node.operator == "**"), rank + (node.operator not in ("+", "*")))
    left, right = (
        text if own >= least else f"({text})"
        for (text, own), least in zip(parts, needed, strict=True)
    )
    return (f"{left}^{right}" if node.operator == "**" else f"{left} {node.operator} {right}"), rank


def _title(key: str, otherwise: str) -> str:
    return re.sub(r"\$(\w+)\$", r"\1", catalogue("en").get(key, otherwise))


def _working(lines: Iterable[Step | Given], code: str, printed: set[Step | Given]) -> Iterator[str]:
    for line in lines:
        if line in printed:
            continue
        printed.add(line)
        if isinstance(line, Step):
            yield from _step(line, code)
        else:
            meaning = _title(f"given.{line.symbol}", "")
            value = f"{line.symbol} = {quantity(line.value, line.unit)}"
            yield from wrap(f"{meaning}: {value}" if meaning else value, 0)


def _step(step: Step, code: str) -> Iterator[str]:
    found = explain(step.clause, step.arguments)
    title = _title(f"clause.{step.clause}", step.clause.replace("_", " ").capitalize())
    citation = found.clause.citation(code)
    yield from wrap(f"{title} [{citation}]" if citation else title, 0)
    result = f"{figure(step.value)} {found.unit}".rstrip()
    if found.unit in LARGE_UNITS:
        result += f" = {quantity(step.value, found.unit)}"
    formula = written(found.expression, lambda symbol: symbol.name)
    numbers = written(found.expression, lambda symbol: figure(symbol.value))
    sides = [side for side in dict.fromkeys((formula, numbers)) if side != figure(step.value)]
    name = found.clause.symbol
    for index, side in enumerate((*sides, result)):
        yield f"    {' ' * len(name) if index else name} = {side}"


def _verdict(check: Check) -> Iterator[str]:
    where = " ".join(_title(f"where.{word}", word) for word in check.where.split())
    words = f"{check.status.replace('_', ' ').upper()}: {_title(f'check.{check.id}', check.id)}"
    words += f", {where}" if where else ""
    if check.demand is not None and check.capacity is not None:
        demand, capacity = (quantity(v, check.unit) for v in (check.demand, check.capacity))
        over = check.demand > check.capacity and check.status != "ok"
        words += f": {demand} {'>' if over else '<='} {capacity}"
        words += f" (ratio {check.ratio:.3f})" if check.capacity not in (0, 1) else ""
    yield from wrap(f"{words} [{check.clause}]" if check.clause else words, 0)
    if check.note:
        yield from wrap(check.note.text("en"), 4)


def _finite(value: Any) -> Any:
    """JSON has no infinity, and the last digits of a float are noise."""
    if isinstance(value, Mapping):
        return {key: _finite(item) for key, item in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(item) for item in value]
    if isinstance(value, float):
        return float(f"{value:.10g}") + 0.0 if math.isfinite(value) else None
    return value
