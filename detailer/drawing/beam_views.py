"""Views of one coupling beam: its elevation, and its plan among the walls' bars."""

from __future__ import annotations

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from detailer.drawing.annotation import (
    Pointer,
    break_between,
    break_line,
    chain,
    cutting_plane,
    fan,
    setting_out,
)
from detailer.drawing.beam_embedment import dimension_diagonals, tie_legs
from detailer.drawing.beam_labels import plane_name, pointers
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.projection import head
from detailer.drawing.scene import Circle, Gauge, Item, Line, box_of, extent, scaled
from detailer.mechanics.bending import centreline
from detailer.members.coupling_beam.survey import Survey, Through
from detailer.model.bars import TIES, UPRIGHT, Bar
from detailer.model.members import Member

_BEYOND = 150.0  # of wall shown past the bars


@dataclass(frozen=True)
class Drawn:
    """A beam in its own axes, with z from its soffit."""

    length: float
    width: float
    depth: float
    survey: Survey
    wall_bars: tuple[Bar, ...]
    """The walls' vertical bars, each alone."""
    wall_ties: tuple[Bar, ...]
    """And their flat bars at the level of the beam's own."""
    walls: tuple[tuple[float, float] | None, ...]
    """At each end: how far the wall goes back, and the level of its top."""
    cover: float
    """The least, to the hoops."""

    @property
    def main(self) -> list[Through]:
        return [*self.survey.groups[0], *self.survey.groups[1], *self.survey.main]

    def layer(self, bar: Bar) -> Layer:
        """The lesser longitudinal bars are told from the main ones by their layer."""
        main = any(bar.mark == each.bar.mark for each in self.main)
        return Layer.WEB if bar.role == "longitudinal" and not main else layer_of(bar)

    @property
    def cuts(self) -> tuple[float, ...]:
        """At the first hoop and, where diagonal bars make it differ, at the crossing."""
        return (50.0, self.length / 2) if self.survey.groups[0] else (50.0,)

    @property
    def reach(self) -> tuple[float, float]:
        xs = [x for bar in self.survey.bars for x, _, _ in bar.points]
        return min(xs) - _BEYOND, max(xs) + _BEYOND


def drawn(beam: Member, members: Sequence[Member]) -> Drawn:
    story = beam.stories[0]
    span, middle = story.legs[0], (story.z_bottom + story.z_top) / 2

    def local(bar: Bar) -> Bar:
        bar = bar.placed(span.frame.inverse())
        points = tuple((round(x, 4), round(y, 4), z - story.z_bottom) for x, y, z in bar.points)
        return replace(bar, points=points)

    named = {member.name: member for member in members if member.kind == "wall"}
    piers = [named.get(name) for name in (beam.coupling.piers if beam.coupling else ("", ""))]
    walls: list[tuple[float, float] | None] = []
    for end, pier in enumerate(piers):
        own = [s for s in (pier.stories if pier else ()) if s.z_bottom <= middle < s.z_top]
        xs = [span.frame.to_local(*point)[0] for each in own for point in each.outline]
        top = max(s.z_top for s in pier.stories) - story.z_bottom if pier else 0.0
        walls.append(((max(xs) - span.length if end else -min(xs)), top) if xs else None)
    theirs = [bar for pier in {p.name: p for p in piers if p}.values() for bar in pier.bars]
    heights = [z for bar in beam.bars for *_, z in bar.points]
    low, high = min(heights) - _BEYOND, max(heights) + _BEYOND
    flat = (
        local(bar.copy(index))
        for bar in theirs
        if bar.role not in UPRIGHT
        for index in range(bar.count)
        if low < bar.points[0][2] + index * bar.step[2] < high
    )
    upright = (
        local(bar.copy(index))
        for bar in theirs
        if bar.role in UPRIGHT
        and min(z for *_, z in bar.points) < middle < max(z for *_, z in bar.points)
        for index in range(bar.count)
    )
    survey = Survey(span.length, [local(bar) for bar in beam.bars])
    depth = story.z_top - story.z_bottom
    bars = tuple(upright), tuple(flat)
    cover = (beam.coupling and beam.coupling.chosen.cover) or 0.0
    return Drawn(span.length, span.thickness, depth, survey, *bars, tuple(walls), cover)


def bar_lines(view: Drawn, bars: Iterable[Bar], axes: tuple[int, int], scale: float) -> list[Item]:
    """Bars that hide one another are drawn once."""
    items: dict[Item, None] = {}
    for bar in bars:
        path = scaled(centreline(bar)[:, axes].tolist(), scale)
        if bar.role in TIES and axes == (0, 2):
            path = min(path, key=lambda p: p[1]), max(path, key=lambda p: p[1])
        items[Line(view.layer(bar), path)] = None
        for end, (inner, tip) in zip(bar.ends, (path[1::-1], path[-2:]), strict=True):
            if end == "head":
                items[head(inner, tip, bar.diameter / scale)] = None
    return list(items)


def stops_of(values: Iterable[float], scale: float) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > 4:
            kept.append(value)
    return [value / scale for value in kept]


def elevation(view: Drawn, scale: int, no_wall: str = "") -> list[Item]:
    """An end with no wall has a dashed support, labelled `no_wall`."""
    survey, (left, right), length, depth = view.survey, view.reach, view.length, view.depth
    zs = [z for each in view.main for *_, z in each.bar.points]
    # Diagonal bars have their dimensions beneath them.
    room = _BEYOND + 8.0 * scale * bool(survey.groups[0])
    low, high = min(0, *zs) - room, max(depth, *zs) + _BEYOND
    items: list[Item] = [
        Line(Layer.CONCRETE, scaled([(0, z), (length, z)], scale)) for z in (0, depth)
    ]
    missing = []
    for wall, face, edge in zip(view.walls, (0, length), (left, right), strict=True):
        if wall is None:
            support = box_of(scaled([(face, low), (edge, high)], scale))
            items.append(Line(Layer.FLOOR, support.corners, closed=True))
            missing.append(Pointer((edge / scale + math.copysign(3, -edge), support.top), no_wall))
            continue
        back, top = wall
        way, ends, level = math.copysign(1, edge - face), back < abs(edge - face), min(top, high)
        edge = face + way * back if ends else edge
        runs = [
            (Layer.CONCRETE, [(face, z), (face, to)])
            for z, to in ((0, low), (depth, level))
            if z != to
        ]
        runs.append((Layer.FLOOR, [(face, 0), (face, depth)]))
        across = sorted((face / scale, edge / scale))
        items.append(break_line(across[0], across[1], low / scale))
        if ends:
            runs.append((Layer.CONCRETE, [(edge, low), (edge, level)]))
        else:
            items.append(break_between(*scaled([(edge, low), (edge, level)], scale)))
        if top <= high:
            runs.append((Layer.CONCRETE, [(face, level), (edge, level)]))
        else:
            items.append(break_line(across[0], across[1], level / scale))
        items += [Line(layer, scaled(run, scale)) for layer, run in runs]
    items += bar_lines(view, survey.bars, (0, 2), scale)
    items += tie_legs(view.wall_ties, view.main, scale)
    if survey.groups[0]:
        dimension_diagonals(items, survey, length, scale)
    figures = [item.text.box for item in items if isinstance(item, Gauge)]
    avoid: tuple[list[float], list[float]] = [], []
    for box in figures:
        avoid[box.top < depth / 2 / scale].extend(
            scale * (box.left + box.width * i / 4) for i in range(5)
        )
    above, below = pointers(survey, depth, view.reach, scale, avoid)
    above += missing if no_wall else []
    foot = min([low / scale, *(box.bottom for box in figures)])
    span = left / scale - 2.0, right / scale + 15.0
    labels = [*fan(above, "top", high / scale + 5, span), *fan(below, "bottom", foot, span)]
    leaders = [pointer.target[0] for pointer in above]
    for name, x in zip("AB", (cut / scale for cut in view.cuts), strict=False):
        items += cutting_plane((x, -1.0), (x, depth / scale + 1.0))
        items.append(plane_name(name, x, depth / scale + 3.5, [*leaders, 0.0]))
    items += labels
    tips = [f(x for each in view.main for x, _, _ in each.bar.points) for f in (min, max)]
    y = extent(items).bottom
    hoops = stops_of([0, *(ring.centre[0] for ring in survey.hoops), length], scale)
    items += setting_out(hoops, y - 0.5, y - 6.0, scale)
    items += chain(stops_of([tips[0], 0, length, tips[1]], scale), y - 10.0, y - 15.0, scale)
    group = survey.groups[0]
    levels = [each.z - each.slope * length / 2 for each in group] or [each.z for each in view.main]
    levels += [each.z + each.slope * length / 2 for each in group]
    x = max([right / scale, *(box.right for box in figures)]) + 2.5
    stops = stops_of([0, *levels, depth], scale)
    items += setting_out(stops, x, x + 6.0, scale, upright=True)
    items += chain([0, depth / scale], x + 10.0, x + 15.0, scale, upright=True)
    return items


def plan(view: Drawn, scale: int) -> list[Item]:
    """The main bars between the vertical bars of the walls."""
    half = view.width / 2
    backs = [wall[0] if wall else math.inf for wall in view.walls]
    left, right = max(view.reach[0], -backs[0]), min(view.reach[1], view.length + backs[1])
    edges = [Layer.CONCRETE if wall else Layer.FLOOR for wall in view.walls]
    runs = ((edges[0], left, 0), (Layer.CONCRETE, 0, view.length), (edges[1], view.length, right))
    items: list[Item] = [
        Line(layer, scaled([(a, y), (b, y)], scale)) for layer, a, b in runs for y in (-half, half)
    ]
    items += [Line(Layer.FLOOR, scaled([(x, -half), (x, half)], scale)) for x in (0, view.length)]
    for group, x, way in zip(view.survey.groups, (left, right), (-1, 1), strict=True):
        lanes = stops_of([-half, *(each.y for each in group or view.main), half], scale)
        edge, clear = x / scale, view.reach[way > 0] / scale
        ends = (edge, -half / scale), (edge, half / scale)
        items.append(break_between(*ends) if x in view.reach else Line(Layer.CONCRETE, ends))
        items += setting_out(lanes, clear + way * 2.5, clear + way * 7.0, scale, upright=True)
    for bar in view.wall_bars:
        for a, b in pairwise(bar.points):
            if min(a[2], b[2]) <= view.depth / 2 < max(a[2], b[2]):
                share = (view.depth / 2 - a[2]) / (b[2] - a[2])
                x, y = (p + share * (q - p) for p, q in zip(a[:2], b[:2], strict=True))
                if left < x < right and abs(y) < half:
                    items.append(
                        Circle(Layer.SOLID, (x / scale, y / scale), bar.diameter / 2 / scale)
                    )
    items += bar_lines(
        view,
        (bar for bar in view.survey.bars if bar.role in ("diagonal", "longitudinal")),
        (0, 1),
        scale,
    )
    return items
