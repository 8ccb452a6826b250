"""The dimensions of a section in plan."""

from __future__ import annotations

import math
from bisect import bisect_left
from collections.abc import Iterator, Mapping, Sequence
from itertools import pairwise, permutations

import shapely

from detailer.drawing.annotation import LANE, Side, chain, spaces, whole_mm
from detailer.drawing.cut import Cut
from detailer.drawing.faces import outside
from detailer.drawing.layers import Layer
from detailer.drawing.scene import Box, Dimension, Item, Line, box_of, extent
from detailer.drawing.section_labels import outer_side
from detailer.drawing.stacks import Stack
from detailer.model.geometry import Leg, Point2

Stops = tuple[list[float], list[str]]
"""The places along one line of dimensions, and the text between each two."""

_IN_FACE = 125.0
"""A bar this near the concrete's surface belongs to that face."""
_ASKEW = 4
_WEDGE = 100.0
"""Both faces of a wall have begun this far from its tip."""
_KINK = 0.05
"""An edge that slopes less than this is a face of a planar wall."""


def section_dimensions(
    cut: Cut, legs: Sequence[Leg], scale: int, box: Box, labels: Mapping[Side, list[Item]]
) -> Iterator[Item]:
    """The places of each leg's bars on its own side. Below and left, the steps and the whole."""
    whole, planar = box_of(cut.corners), is_planar(cut, legs)
    drawn: list[Item] = [Line(Layer.MARK, box.corners), *(i for v in labels.values() for i in v)]
    taken = extent(drawn)
    sides: tuple[Side, ...] = ("bottom", "left", "top", "right")
    for index, side in enumerate(sides):
        axis = index % 2
        steps = concrete_steps(cut, axis, planar)
        own = [leg for leg in legs if outer_side(leg, whole) == side]
        lines: list[Stops] = []
        if planar and side == "bottom":
            lines.append(bar_places(cut, legs, side, steps[0], steps[-1]))
            lines.append((_confined_lengths(cut, steps[0], steps[-1]), []))
            lines.append(_lapped_lengths(cut, steps[0], steps[-1]))
        elif planar and side == "left" and len(steps) > 2:
            lines.append(bar_places(cut, [], side, steps[0], steps[-1]))
        elif own and not planar:
            lines.append(bar_places(cut, own, side, steps[0], steps[-1]))
        lines = [line for line in (*lines, (steps * (index < 2), [])) if len(line[0]) > 2]
        lines += [([steps[0], steps[-1]], [])] * (index < 2)
        if planar and side == "left" and side not in labels:
            near = list(lanes(lines, side, box.left, scale))
            # A figure too long for a thin wall stands above it, where leaders may spread.
            if taken.left >= box.left or max(link.text.box.top for link in near) < box.top + 1.0:
                yield from near
                continue
        yield from lanes(lines, side, getattr(taken, side), scale)


def is_planar(cut: Cut, legs: Sequence[Leg]) -> bool:
    whole = box_of(cut.corners)
    level = all(outer_side(leg, whole) in ("top", "bottom") for leg in legs)
    return level and whole.height < 4 * max(leg.thickness for leg in legs)


def concrete_steps(cut: Cut, axis: int, planar: bool, window: Box | None = None) -> list[float]:
    """The places of the corners along an axis. An end that is slightly askew makes no step.

    A planar wall has only those of its faces. Across it, each face counts where it begins, so
    that a kinked wall has its thickness.
    """
    corners, first = list(cut.corners), _first(cut, axis)
    if planar:
        edges = (e for ring in (cut.outline, *cut.other_rings) for e in pairwise((*ring, ring[0])))
        faces = [sorted((a, b)) for a, b in edges if abs(_slope(a, b)) < _KINK]
        corners = [min(corners), max(corners), *(corner for face in faces for corner in face)]
        if axis and faces:
            start = max(min(corners)[0] + _WEDGE, window.left if window else -math.inf)
            own = (face for face in faces if not window or face[1][0] > window.left)
            corners = [(x := max(a[0], start), a[1] + (x - a[0]) * _slope(a, b)) for a, b in own]
    if window:
        corners = [c for c in corners if window.grown(1.0).meets(Box(*c, *c))]
    places = sorted({whole_mm(corner[axis], first) for corner in corners})
    kept = [b for a, b in pairwise(places) if b - a > _ASKEW and places[-1] - b > _ASKEW]
    return sorted({*places[:1], *kept, *places[-1:]})


def _slope(a: Point2, b: Point2) -> float:
    return (b[1] - a[1]) / (b[0] - a[0]) if a[0] != b[0] else math.inf


def _first(cut: Cut, axis: int) -> float:
    """From here every view of the cut rounds its places."""
    return round(min(corner[axis] for corner in cut.corners), 3)


def lanes(lines: Sequence[Stops], side: Side, edge: float, scale: int) -> Iterator[Dimension]:
    """Lines of dimensions, one beyond another from `edge`."""
    upright, way = side in ("left", "right"), 1 if side in ("top", "right") else -1
    origin = edge + way * 1.0
    offset = origin + way * (3.0 if side == "left" else 5.0)
    for stops, patterns in lines:
        places = [stop / scale for stop in stops]
        links = chain(places, origin, offset, scale, upright=upright, patterns=patterns)
        yield from links
        offset += way * (LANE + 3.0 * any(not upright and d.text.at[1] < offset for d in links))
        origin = offset - way * 2.0


def bar_places(cut: Cut, legs: Sequence[Leg], side: Side, left: float, right: float) -> Stops:
    """To each bar in the face on `side`, with equal spaces as one dimension.

    With no `legs`, only the outermost bars count.
    """
    across, way = int(side in ("top", "bottom")), 1 if side in ("top", "right") else -1
    centres = list(_stations(cut, 1 - across))
    if legs:
        dx, dy = (0.0, way * _IN_FACE) if across else (way * _IN_FACE, 0.0)
        deep = shapely.contains_xy(
            cut.concrete, [x + dx for x, _ in centres], [y + dy for _, y in centres]
        )
        centres = [
            (x, y)
            for (x, y), inside in zip(centres, deep, strict=True)
            if not inside and any(outside(leg, (x, y)) < leg.thickness for leg in legs)
        ]
    else:
        outermost = max((way * centre[across] for centre in centres), default=0.0)
        centres = [centre for centre in centres if way * centre[across] > outermost - 45]
    row: list[float] = []
    for x in sorted(centre[1 - across] for centre in centres):
        if not row or x - row[-1] > 35:
            row.append(x)
    first = _first(cut, 1 - across)
    stops, patterns = [whole_mm(min([left, *row]), first)], []
    gaps = list(pairwise(sorted([left, *row, right])))
    while gaps:
        size = gaps[0][1] - gaps[0][0]
        count = next((i for i, (a, b) in enumerate(gaps) if abs(b - a - size) > 0.6), len(gaps))
        end = gaps[count - 1][1]
        each = (end - gaps[0][0]) / count
        # Spaces that are all but whole read so, and the next link takes up the millimetre.
        neat = stops[-1] + count * round(each)
        near = 1 < count < len(gaps) and abs(each - round(each)) < 0.4 and abs(neat - end) < 1.4
        stops.append(neat if near else whole_mm(end, first))
        patterns.append(spaces(count, stops[-1] - stops[-2]))
        gaps = gaps[count:]
    return stops, patterns


def _stations(cut: Cut, along: int) -> Iterator[Point2]:
    """The bars' centres. A web's two faces stand either side of one station, which serves both."""
    web = sorted(circle.centre[along] for circle in cut.bars if circle.bar.zone == "web")
    for circle in cut.bars:
        place, (x, y) = circle.centre[along], circle.centre
        pair = web[bisect_left(web, place - 40) : bisect_left(web, place + 40)]
        if circle.bar.zone == "web" and len(pair) == 2:
            place = sum(pair) / 2
        yield (x, place) if along else (place, y)


def horizontal_laps(cut: Cut) -> dict[Point2, Stack]:
    """The ends of each splice in the horizontal bars of a long wall, with bars that have it."""
    bars = [tie for tie in cut.ties if tie.bar.role == "horizontal" and tie.bar.zone == "web"]
    # What the rounding of the cut lengths adds to a lap is left out.
    return {
        (round(b.box[0]), round(b.box[0]) + (a.box[2] - b.box[0] + 0.5) // 10 * 10): a
        for a, b in permutations(bars, 2)
        if a.box[0] < b.box[0] < a.box[2] < b.box[2]
        and a.box[2] - b.box[0] < min(a.box[2] - a.box[0], b.box[2] - b.box[0]) / 2
        and a.distance(b.levels[0]) < 2 * a.bar.diameter
    }


def _lapped_lengths(cut: Cut, left: float, right: float) -> Stops:
    stops, patterns = [left], ["<>"]
    for start, end in sorted(horizontal_laps(cut)):
        if stops[-1] < start < end < right:
            stops += [start, end]
            patterns += ["LAP <>", "<>"]
    return [*stops, right], patterns


def _confined_lengths(cut: Cut, left: float, right: float) -> list[float]:
    """From each end to the outside of its last hoop."""
    runs: list[list[float]] = []
    for tie in sorted((t for t in cut.ties if t.bar.role == "hoop"), key=lambda tie: tie.box):
        a, b = tie.box[0] - tie.bar.diameter / 2, tie.box[2] + tie.bar.diameter / 2
        if runs and a <= runs[-1][1]:
            runs[-1][1] = max(runs[-1][1], b)
        else:
            runs.append([a, b])
    inner = (whole_mm(x, left) for run in runs for x in run if left + 150 < x < right - 150)
    return [left, *inner, right]
