"""How many digits a number is printed with, and in which unit."""

from __future__ import annotations

import math

DIGITS = 4

UNIT_NAMES = {"mm2": "mm²", "mm3": "mm³", "mm4": "mm⁴", "N.mm": "N·mm", "deg": "°"}
LARGE_UNITS = {"N": (1e3, "kN"), "N.mm": (1e6, "kN·m")}


def decimal(value: float, digits: int = DIGITS) -> str:
    """`digits` significant figures with no exponent; a whole length keeps all its five."""
    if not math.isfinite(value):
        return "–" if math.isnan(value) else "∞" if value > 0 else "-∞"
    if abs(value) < 1e-9:
        return "0"
    places = digits - 1 - math.floor(math.log10(abs(value)))
    if abs(value) < 1e5 and abs(value - round(value)) < 1e-6:
        places = max(places, 0)
    printed = f"{round(value, places):.{max(places, 0)}f}"
    return printed.rstrip("0").rstrip(".") if "." in printed else printed


def office_value(value: float, unit: str, digits: int = DIGITS) -> tuple[str, str]:
    """The number and the unit's name, with forces in kN and moments in kN·m."""
    factor, name = LARGE_UNITS.get(unit, (1.0, UNIT_NAMES.get(unit, unit)))
    return decimal(value / factor, digits), name


def quantity(value: float, unit: str, digits: int = DIGITS) -> str:
    return ("" if unit == "deg" else "\u00a0").join(filter(None, office_value(value, unit, digits)))


def telling_digits(demand: float, capacity: float) -> int:
    """Enough figures that a demand just over its capacity does not print as equal to it."""
    if demand <= capacity:
        return DIGITS
    return next((n for n in range(DIGITS, 8) if decimal(demand, n) != decimal(capacity, n)), DIGITS)


def ratio(value: float | None) -> str:
    """Two decimals. A ratio over one is never rounded down to 1.00."""
    if value is None:
        return "–"
    if not math.isfinite(value):
        return decimal(value)
    return f"{max(value, 1.01) if value > 1 + 1e-6 else value + 0.0:.2f}"
