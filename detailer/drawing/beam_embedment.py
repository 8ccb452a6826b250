"""A coupling beam's bars inside the walls: their angle, their length, and the ties they pass."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Sequence
from itertools import pairwise, product

import shapely

from detailer.drawing import gauges
from detailer.drawing.free_room import FreeRoom
from detailer.drawing.layers import Layer
from detailer.drawing.scene import Circle, Gauge, Item, Row
from detailer.members.coupling_beam.survey import Survey, Through
from detailer.model.bars import Bar
from detailer.model.geometry import Point2

_NEAR = 110.0
"""The walls' ties are shown this far from a main bar."""
_STUB = 300.0


def point_at(bar: Bar, x: float) -> Point2:
    """The (x, z) of a main bar's point nearest to this x."""
    for (x0, _, z0), (x1, _, z1) in pairwise(bar.points):
        if min(x0, x1) <= x <= max(x0, x1) and x0 != x1:
            return x, z0 + (z1 - z0) * (x - x0) / (x1 - x0)
    return min(bar.points, key=lambda point: abs(point[0] - x))[::2]


def tie_legs(ties: Iterable[Bar], main: Sequence[Through], scale: int) -> list[Item]:
    """The legs that cross the beam's plane near its main bars, each as a small ring."""
    legs = {
        (round(a[0] + (b[0] - a[0]) * a[1] / (a[1] - b[1])), round(a[2]), bar.diameter)
        for bar in ties
        # A hook's tail does not reach across the wall.
        for a, b in pairwise(bar.points[1:-1])
        if a[1] * b[1] < 0 and abs(a[1] - b[1]) > abs(a[0] - b[0])
    }
    bars = shapely.MultiLineString([[point[::2] for point in each.bar.points] for each in main])
    near = [leg for leg in sorted(legs) if bars.dwithin(shapely.Point(leg[:2]), _NEAR)]
    return [
        Row(
            Circle(Layer.TIE, (0.0, 0.0), size / 2 / scale, filled=False),
            tuple((x / scale, z / scale) for x, z, own in near if own == size),
        )
        for size in sorted({size for *_, size in near})
    ]


def _in_wall(each: Through, face: float, way: int) -> list[Point2]:
    """From the wall's face to the bar's end, or to its hook."""
    bar = each.bar
    points = bar.points[bar.ends[0] == "hook" : len(bar.points) - (bar.ends[1] == "hook")]
    beyond = sorted((p[::2] for p in points if way * (p[0] - face) > 0), key=lambda p: way * p[0])
    return [point_at(bar, face), *beyond]


def _length(run: Sequence[Point2]) -> float:
    return sum(math.dist(a, b) for a, b in pairwise(run))


def dimension_diagonals(items: list[Item], survey: Survey, span: float, scale: int) -> None:
    """Adds the least length in each wall, beneath its group, and the angle.

    The upper group has its own length where that differs, as when it is bent under a roof.
    """
    rings = (
        shapely.MultiPoint(item.offsets).buffer(0.5, quad_segs=1)
        for item in items
        if isinstance(item, Row)
    )
    free = FreeRoom(items, rings)
    for face, way in ((0.0, -1), (span, 1)):
        groups = [[_in_wall(each, face, way) for each in own] for own in survey.groups if own]
        lower, upper = sorted(groups, key=lambda runs: runs[0][0][1])
        shortest = [min(runs, key=_length) for runs in (lower, upper)]
        differs = abs(_length(shortest[0]) - _length(shortest[1])) > 10 or len(shortest[1]) > 2
        for runs, run in ((lower, shortest[0]), (upper, shortest[1]))[: 1 + differs]:
            inner = max(run[0][1] - other[0][1] for other in runs)
            for a, b in pairwise((x / scale, z / scale) for x, z in run):
                offset = -way * ((inner + _NEAR) / scale + 2.0)
                pattern = "EMB. <>" if len(run) == 2 else "<>"
                tries = list(gauges.along(a, b, offset, scale, pattern))
                # The stub between the face and a bend follows from the bar list.
                if (len(run) == 2 or math.dist(a, b) * scale > _STUB) and not free.put(tries):
                    items.append(tries[-1])
    # The two groups may differ a little in slope.
    slopes = {
        round(math.degrees(math.atan(abs(own[0].slope))), 1): own for own in survey.groups if own
    }
    for group in slopes.values():
        angles = list(_angles(group, span, scale))
        if not free.put(angles):
            items += angles[:1]


def _angles(group: Sequence[Through], span: float, scale: int) -> Iterator[Gauge]:
    """From a wall's face: in the wedge between the groups, or else within the beam."""
    ends = sorted(((0.0, -1), (span, 1)), key=lambda end: end[1] * group[0].slope)
    for gap, turn, (face, way) in product((0.8, 5.0, 10.0), (1, -1), ends):
        rises = math.copysign(1, way * group[0].slope)
        inner = min(group, key=lambda each: rises * each.z)
        x, z = point_at(inner.bar, face)
        vertex = x / scale, z / scale
        towards = vertex[0] + turn * way, vertex[1] + turn * way * inner.slope
        straight = _length(_in_wall(inner, face, way)[:2]) if turn > 0 else span
        for share in (0.75, 0.9, 0.6, 0.45):
            yield gauges.slope(vertex, towards, share * straight / scale, gap)
