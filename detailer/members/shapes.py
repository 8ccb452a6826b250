"""Centrelines of hoops, crossties and hooks, as corners in their own plane."""

from __future__ import annotations

import math

from detailer.codes.anchorage import main_bend_radius, main_hook_tail
from detailer.codes.ties import tie_bend_radius, tie_tail
from detailer.model.geometry import Point2

_TANGENT_135 = math.tan(math.radians(67.5))
_DIAGONAL = math.sqrt(0.5)


def round_up(length: float, step: float) -> float:
    return math.ceil(length / step - 1e-6) * step


def round_down(length: float, step: float) -> float:
    return math.floor(length / step + 1e-6) * step


def hoop(x0: float, x1: float, y0: float, y1: float, diameter: float) -> list[Point2]:
    """A closed hoop on these centrelines, with both seismic hooks at the corner (x0, y0)."""
    radius, tail = tie_bend_radius(diameter), tie_tail(diameter, 135)
    sx, sy = math.copysign(1, x1 - x0), math.copysign(1, y1 - y0)
    length, width = abs(x1 - x0), abs(y1 - y0)
    beyond = radius * (_TANGENT_135 - 1)
    slant = (radius * _TANGENT_135 + tail) * _DIAGONAL
    # Where a 135-degree tail would leave a narrow core, the hook is bent on to 180 degrees.
    if slant <= width:
        first = [(slant - beyond, slant), (-beyond, 0.0)]
    else:
        first = [(radius + tail, 2 * radius), (0.0, 2 * radius), (0.0, 0.0)]
    if slant <= length:
        last = [(0.0, -beyond), (slant, slant - beyond)]
    else:
        last = [(0.0, 0.0), (2 * radius, 0.0), (2 * radius, radius + tail)]
    corners = [*first, (length, 0.0), (length, width), (0.0, width), *last]
    return [(x0 + sx * u, y0 + sy * v) for u, v in corners]


def crosstie(
    x: float, y0: float, y1: float, diameter: float, side: float = 1, square_end: bool = False
) -> list[Point2]:
    """A tie round two bars at `x`, whose hooks reach y0 and y1 and open towards `side`.

    With `square_end`, the hook at y1 is bent to 90 degrees.
    """
    radius = tie_bend_radius(diameter)
    sy, leg = math.copysign(1, y1 - y0), x - side * radius
    beyond = radius * (_TANGENT_135 - 1)
    slant = (radius * _TANGENT_135 + tie_tail(diameter, 135)) * _DIAGONAL
    start = [(leg + side * slant, y0 + sy * (slant - beyond)), (leg, y0 - sy * beyond)]
    if square_end:
        return [*start, (leg, y1), (x + side * tie_tail(diameter, 90), y1)]
    return [*start, (leg, y1 + sy * beyond), (leg + side * slant, y1 - sy * (slant - beyond))]


def hook_leg(diameter: float) -> float:
    """From the corner of a main bar's 90-degree hook to its tip."""
    return main_bend_radius(diameter) + main_hook_tail(diameter, 90)


def corner_shift(tie: float, bar: float) -> float:
    """A bar in a hoop's bend stands this far off both of its legs."""
    return max(tie_bend_radius(tie) - (tie + bar) / 2, 0) * (1 - _DIAGONAL)


def corner_inset(tie: float, bar: float) -> float:
    """From the centreline of a hoop's leg to the centre of the bar in its bend."""
    return (tie + bar) / 2 + corner_shift(tie, bar)
