"""Expression trees that carry their value, so a clause's branches run as they do on numbers."""

from __future__ import annotations

import math
import operator
from collections.abc import Callable
from dataclasses import dataclass
from typing import Any, Literal

Operator = Literal["+", "-", "*", "/", "**", "sqrt", "min", "max"]

OPERATORS: dict[Operator, Callable[..., float]] = {
    "+": operator.add,
    "-": operator.sub,
    "*": operator.mul,
    "/": operator.truediv,
    "**": operator.pow,
    "sqrt": math.sqrt,
    "min": min,
    "max": max,
}

_PLAIN = frozenset({float, int})

_GREEK = {
    "alpha": "α",
    "beta": "β",
    "delta": "δ",
    "epsilon": "ε",
    "lambda": "λ",
    "mu": "μ",
    "Omega": "Ω",
    "omega": "ω",
    "phi": "φ",
    "psi": "ψ",
    "rho": "ρ",
    "sigma": "σ",
}


def symbol_parts(name: str) -> tuple[str, str]:
    """The letter and subscript of a name: `rho_t_min` is ρ with "t,min", `phiV_n` φV with "n"."""
    if name == "f_c":
        return "f′", "c"
    base, _, subscript = name.partition("_")
    for word, letter in _GREEK.items():
        if base.startswith(word):
            base = letter + base.removeprefix(word)
    return base, _GREEK.get(subscript, subscript.replace("_", ","))


def _binary(name: Operator, reflected: bool = False) -> Callable[[Any, Any], Expression]:
    return lambda a, b: _apply(name, b, a) if reflected else _apply(name, a, b)


def _comparison(compare: Callable[[float, float], bool]) -> Callable[[Any, Any], bool]:
    return lambda a, b: compare(a.value, as_expression(b).value)


@dataclass(frozen=True, eq=False)
class Expression:
    value: float

    __add__, __radd__ = _binary("+"), _binary("+", True)
    __sub__, __rsub__ = _binary("-"), _binary("-", True)
    __mul__, __rmul__ = _binary("*"), _binary("*", True)
    __truediv__, __rtruediv__ = _binary("/"), _binary("/", True)
    __pow__ = _binary("**")
    __lt__, __le__ = _comparison(operator.lt), _comparison(operator.le)
    __gt__, __ge__ = _comparison(operator.gt), _comparison(operator.ge)


@dataclass(frozen=True, eq=False)
class Number(Expression):
    """A constant of the formula."""


@dataclass(frozen=True, eq=False)
class Symbol(Expression):
    name: str


@dataclass(frozen=True, eq=False)
class Operation(Expression):
    operator: Operator
    operands: tuple[Expression, ...]


def as_expression(value: Any) -> Expression:
    return value if isinstance(value, Expression) else Number(value)


def _apply(name: Operator, *operands: Any) -> Any:
    for operand in operands:
        if isinstance(operand, Expression):
            nodes = tuple(map(as_expression, operands))
            return Operation(OPERATORS[name](*(node.value for node in nodes)), name, nodes)
    return OPERATORS[name](*operands)


def sqrt(value: float) -> float:
    return math.sqrt(value) if isinstance(value, float | int) else _apply("sqrt", value)


def least(*values: float) -> float:
    return min(values) if _PLAIN.issuperset(map(type, values)) else _apply("min", *values)


def greatest(*values: float) -> float:
    return max(values) if _PLAIN.issuperset(map(type, values)) else _apply("max", *values)


def clamp(value: float, low: float, high: float) -> float:
    return least(greatest(value, low), high)
