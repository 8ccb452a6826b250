"""The `clause` decorator: citations as data beside an ordinary function."""

from __future__ import annotations

import inspect
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, TypeVar, get_args, get_origin, get_type_hints

from detailer.formula.expression import Expression, Symbol, as_expression

Ratio = Annotated[float, ""]
Length = Annotated[float, "mm"]
Area = Annotated[float, "mm2"]
Inertia = Annotated[float, "mm4"]
Stress = Annotated[float, "MPa"]
Force = Annotated[float, "N"]
Moment = Annotated[float, "N.mm"]

Function = TypeVar("Function", bound=Callable[..., float])


@dataclass(frozen=True)
class Clause:
    """A formula with its citations. Its title is the catalogue's `clause.<name>`."""

    function: Callable[..., Any]
    symbol: str
    aci: str
    mabhas: str

    def citation(self, code: str) -> str:
        return cite(code, self.aci, self.mabhas)


@dataclass(frozen=True)
class Explanation:
    """A clause as the book prints it: symbol = expression, in N and mm."""

    clause: Clause
    expression: Expression
    unit: str
    inputs: tuple[tuple[Symbol, str], ...]
    """Each symbolic argument with its unit, also those that only chose the branch."""


CLAUSES: dict[str, Clause] = {}


def cite(code: str, aci: str, mabhas: str = "") -> str:
    """The Mabhas clause where that is the edition and its number is known; else the ACI one."""
    if code == "mabhas9" and mabhas:
        return f"Mabhas {mabhas}"
    return f"ACI {aci}" if aci else ""


def clause(*, symbol: str, aci: str = "", mabhas: str = "") -> Callable[[Function], Function]:
    """Register a formula. The function is returned as it is, so it costs nothing on numbers.

    Parameters annotated with a unit (`Length`, `Stress`, ...) print as symbols, by their names.
    """

    def register(function: Function) -> Function:
        if function.__name__ in CLAUSES:
            raise ValueError(f"two clauses are named {function.__name__}")
        CLAUSES[function.__name__] = Clause(function, symbol, aci, mabhas)
        return function

    return register


def explain(name: str, arguments: Sequence[object]) -> Explanation:
    """Run a clause on symbols."""
    entry = CLAUSES[name]
    hints = get_type_hints(entry.function, include_extras=True)
    bound = inspect.signature(entry.function).bind(*arguments)
    bound.apply_defaults()
    values, inputs = dict(bound.arguments), []
    for parameter, value in bound.arguments.items():
        if get_origin(hints[parameter]) is Annotated:
            values[parameter] = Symbol(float(value), parameter)
            inputs.append((values[parameter], get_args(hints[parameter])[1]))
    expression = as_expression(entry.function(**values))
    return Explanation(entry, expression, get_args(hints["return"])[1], tuple(inputs))
