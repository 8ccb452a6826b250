"""Expression trees as Office Math, with an estimate of how wide they print."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from functools import reduce
from operator import mul
from xml.sax.saxutils import escape

from detailer.book.numbers import decimal
from detailer.book.symbols import printed_parts
from detailer.formula import Expression, Number, Operation, Symbol

_FONT = '<w:rPr><w:rFonts w:ascii="Cambria Math" w:hAnsi="Cambria Math"/></w:rPr>'
_SUM, _PRODUCT, _FRACTION, _POWER, _ATOM = range(5)
_SCRIPT = 0.7


@dataclass(frozen=True)
class Math:
    xml: str
    width: float
    """In ems."""
    binding: int = _ATOM
    """How tightly it holds together, which decides where brackets go."""


def row(*parts: Math, binding: int = _ATOM) -> Math:
    return Math("".join(part.xml for part in parts), sum(part.width for part in parts), binding)


def _plain(words: str, width: float) -> Math:
    return Math(f"<m:r>{_FONT}<m:t>{escape(words)}</m:t></m:r>", width)


def sign(character: str) -> Math:
    return _plain(character, 1.0)


def upright(words: str) -> Math:
    """As text, which also keeps LibreOffice from reading a subscript such as "lim" as a command."""
    content = f'<m:t xml:space="preserve">{escape(words)}</m:t>'
    width = sum(0.8 if letter.isupper() else 0.5 for letter in words)
    return Math(f"<m:r><m:rPr><m:nor/></m:rPr>{_FONT}{content}</m:r>", width)


def symbol(name: str) -> Math:
    letter, subscript = printed_parts(name)
    base = _plain(letter, 0.7 * len(letter))
    if not subscript:
        return base
    below = upright(subscript)
    xml = f"<m:sSub><m:e>{base.xml}</m:e><m:sub>{below.xml}</m:sub></m:sSub>"
    return Math(xml, base.width + _SCRIPT * below.width)


def _brackets(inside: Math) -> Math:
    return Math(f"<m:d><m:e>{inside.xml}</m:e></m:d>", inside.width + 1)


def _bound(part: Math, binding: int) -> Math:
    return part if part.binding >= binding else _brackets(part)


def _fraction(above: Math, below: Math) -> Math:
    xml = f"<m:f><m:num>{above.xml}</m:num><m:den>{below.xml}</m:den></m:f>"
    return Math(xml, max(above.width, below.width) + 0.4, _FRACTION)


def _power(base: Math, exponent: Math) -> Math:
    base = _bound(base, _ATOM)
    xml = f"<m:sSup><m:e>{base.xml}</m:e><m:sup>{exponent.xml}</m:sup></m:sSup>"
    return Math(xml, base.width + _SCRIPT * exponent.width, _POWER)


def _figures(printed: str) -> Math:
    return _plain(printed, 0.52 * len(printed))


def number(value: float, digits: int) -> Math:
    """From ten million up, in millions, so that N·mm reads as kN·m."""
    if 1e7 <= abs(value) < math.inf:
        million = _power(_figures("10"), _figures("6"))
        printed = row(_figures(decimal(value / 1e6, digits)), sign("×"), million, binding=_PRODUCT)
    else:
        printed = _figures(decimal(value, digits))
    return row(printed, binding=_SUM) if value <= -1e-9 else printed


def _is_short(value: float) -> bool:
    return math.isclose(float(f"{value:.6g}"), value, rel_tol=1e-12)


def _constant(value: float, digits: int) -> Math:
    """As the code writes it: 1/1.1 and π, never 0.9091 and 3.142."""
    if _is_short(value):
        return number(value, 6)
    if _is_short(1 / value):
        return _fraction(_figures("1"), number(1 / value, 6))
    for below in (3, 6, 7, 9):
        if _is_short(value * below):
            return _fraction(number(value * below, 6), _figures(str(below)))
    if math.isclose(value, math.pi):
        return _plain("π", 0.6)
    if math.isclose(value, math.pi**2):
        return _power(_plain("π", 0.6), _figures("2"))
    return number(value, digits)


def rounded_value(node: Expression, digits: int) -> float:
    """What a leaf is worth to someone who reads it from the page."""
    if isinstance(node, Symbol) or _constant(node.value, 4) != _constant(node.value, 12):
        scale = 1e6 if abs(node.value) >= 1e7 else 1
        return float(decimal(node.value / scale, digits)) * scale
    return node.value


def _factors(node: Expression) -> list[Expression]:
    if isinstance(node, Operation) and node.operator == "*":
        return [factor for operand in node.operands for factor in _factors(operand)]
    return [node]


def _product(node: Operation, digits: int, substituted: bool) -> Math:
    parts: list[Math] = []
    for factor in _factors(node):
        first = factor
        while isinstance(first, Operation) and first.operator == "**":
            first = first.operands[0]
        is_quotient = isinstance(factor, Operation) and factor.operator == "/"
        if parts and (substituted or is_quotient or not isinstance(first, Symbol | Operation)):
            parts.append(sign("×"))
        elif parts:
            parts.append(Math(upright("\u2009").xml, 0.3))
        parts.append(_bound(typeset(factor, digits, substituted), _PRODUCT))
    return row(*parts, binding=_PRODUCT)


def _tidied(node: Operation) -> Operation:
    """A quotient as the code prints it: the 1.1 of 1/1.1 goes below the line."""
    above, below = node.operands
    first, *others = _factors(above)
    if not others or not isinstance(first, Number) or _is_short(first.value):
        return node
    if not _is_short(1 / first.value):
        return node
    return replace(node, operands=(reduce(mul, others), Number(1 / first.value) * below))


def typeset(node: Expression, digits: int, substituted: bool) -> Math:
    """The formula, or with `substituted` the same with each symbol's value in its place."""
    if isinstance(node, Symbol):
        return number(node.value, digits) if substituted else symbol(node.name)
    if not isinstance(node, Operation):
        return _constant(node.value, digits)
    if node.operator == "*":
        return _product(node, digits, substituted)
    if node.operator == "/":
        node = _tidied(node)
    parts = [typeset(operand, digits, substituted) for operand in node.operands]
    if node.operator in ("+", "-"):
        return row(parts[0], sign(node.operator), _bound(parts[1], _PRODUCT), binding=_SUM)
    if node.operator == "/":
        return _fraction(*parts)
    if node.operator == "**":
        return _power(*parts)
    if node.operator == "sqrt":
        hidden = '<m:radPr><m:degHide m:val="1"/></m:radPr><m:deg/>'
        xml = f"<m:rad>{hidden}<m:e>{parts[0].xml}</m:e></m:rad>"
        return Math(xml, parts[0].width + 1, _POWER)
    listed = [piece for part in parts for piece in (upright(", "), part)][1:]
    return row(upright(node.operator), _brackets(row(*listed)), binding=_POWER)
