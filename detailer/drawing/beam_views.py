"""Views of one coupling beam: its elevation, its plan among the walls' bars, and its cuts."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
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
    size_of,
)
from detailer.drawing.beam_embedment import dimension_diagonals, point_at, tie_legs
from detailer.drawing.beam_labels import bar_words, plane_name
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.scene import Box, Circle, Fill, Item, Line, extent
from detailer.mechanics.bending import bend_centres, centreline
from detailer.members.coupling_beam.survey import Ring, Survey, Through
from detailer.model.bars import TIES, UPRIGHT, Bar
from detailer.model.geometry import Leg, Point2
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

    @property
    def main(self) -> list[Through]:
        return [*self.survey.groups[0], *self.survey.groups[1], *self.survey.main]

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
    return Drawn(
        span.length, span.thickness, depth, survey, tuple(upright), tuple(flat), tuple(walls)
    )


def _scaled(points: Iterable[Sequence[float]], scale: float) -> tuple[Point2, ...]:
    return tuple((round(a / scale, 3), round(b / scale, 3)) for a, b in points)


def _lines(bars: Iterable[Bar], axes: tuple[int, int], scale: float) -> list[Item]:
    """Bars that hide one another are drawn once."""
    items: dict[Item, None] = {}
    for bar in bars:
        path = _scaled(centreline(bar)[:, axes].tolist(), scale)
        if bar.role in TIES and axes == (0, 2):
            path = min(path, key=lambda p: p[1]), max(path, key=lambda p: p[1])
        main = bar.role == "diagonal" or bar.diameter > 14 or bar.role != "longitudinal"
        items[Line(layer_of(bar) if main else Layer.WEB, path)] = None
        for end, (inner, tip) in zip(bar.ends, (path[1::-1], path[-2:]), strict=True):
            if end == "head":
                plate = Leg(tip, inner, math.sqrt(5) * bar.diameter / scale)
                back = plate.frame.to_building(-0.6 * bar.diameter / scale, 0.0)
                items[Fill(Layer.BOUNDARY, replace(plate, end=back).outline)] = None
    return list(items)


def _stops(values: Iterable[float], scale: float) -> list[float]:
    kept: list[float] = []
    for value in sorted(values):
        if not kept or value - kept[-1] > 4:
            kept.append(value)
    return [value / scale for value in kept]


def _pointers(view: Drawn, scale: int) -> tuple[list[Pointer], list[Pointer]]:
    """For the labels above and below, one to a mark. No leader lies on another, or on a hoop."""
    marks: dict[str, list[Bar]] = defaultdict(list)
    for bar in view.survey.bars:
        marks[bar.mark].append(bar)
    sides: tuple[list[Pointer], list[Pointer]] = [], []
    used: tuple[list[float], list[float]] = [50.0, view.length / 2], [50.0, view.length / 2]
    # A mark with few places to point at chooses first.
    found = {mark: list(_targets(view, bars)) for mark, bars in marks.items()}
    for mark in sorted(found, key=lambda mark: len(found[mark])):

        def clear(option: tuple[bool, Point2]) -> float:
            return min(30.0 * scale, *(abs(option[1][0] - x) for x in used[option[0]]))

        below, (x, z) = max(found[mark], key=clear)
        used[below].append(x)
        words = bar_words(view.survey, marks[mark][0])
        sides[below].append(Pointer((x / scale, z / scale), words, mark))
    return sides


def _targets(view: Drawn, bars: Sequence[Bar]) -> Iterator[tuple[bool, Point2]]:
    """Points on the bars of one mark, each with whether its leader goes down."""
    if bars[0].role in ("diagonal", "longitudinal"):
        hoops = sorted(ring.centre[0] for ring in view.survey.hoops) or [0.0, view.length]
        xs = [a + 0.6 * (b - a) for a, b in pairwise(hoops)]
        if any(each.bar.mark == bars[0].mark for each in view.main):
            left, right = view.reach
            xs = [x for s in (0.5, 0.3, 0.7) for x in (s * left, s * right + (1 - s) * view.length)]
        for x in xs:
            spots = sorted((point_at(bar, x) for bar in bars), key=lambda spot: spot[1])
            below = bool(view.depth - spots[-1][1] > spots[0][1] + 1)
            yield below, spots[0] if below else spots[-1]
        return
    for bar in bars:
        line = centreline(bar)
        for below, end in ((True, line[:, 2].argmin()), (False, line[:, 2].argmax())):
            x, z = float(line[end, 0]), float(line[end, 2])
            if (z < view.depth / 2 + 100) if below else (z > view.depth / 2 - 100):
                yield below, (x, z)


def elevation(view: Drawn, scale: int) -> list[Item]:
    survey, (left, right), length, depth = view.survey, view.reach, view.length, view.depth
    zs = [z for each in view.main for *_, z in each.bar.points]
    # Diagonal bars have their dimensions beneath them.
    room = _BEYOND + 8.0 * scale * bool(survey.groups[0])
    low, high = min(0, *zs) - room, max(depth, *zs) + _BEYOND
    items: list[Item] = [
        Line(Layer.CONCRETE, _scaled([(0, z), (length, z)], scale)) for z in (0, depth)
    ]
    for wall, face, edge in zip(view.walls, (0, length), (left, right), strict=True):
        back, top = wall or (math.inf, math.inf)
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
            items.append(break_between(*_scaled([(edge, low), (edge, level)], scale)))
        if top <= high:
            runs.append((Layer.CONCRETE, [(face, level), (edge, level)]))
        else:
            items.append(break_line(across[0], across[1], level / scale))
        items += [Line(layer, _scaled(run, scale)) for layer, run in runs]
    items += _lines(survey.bars, (0, 2), scale)
    items += tie_legs(view.wall_ties, view.main, scale)
    above, below = _pointers(view, scale)
    labels = [*fan(above, "top", high / scale + 5), *fan(below, "bottom", low / scale)]
    leaders = [pointer.target[0] for pointer in above]
    for name, x in (("A", 50.0 / scale), ("B", length / 2 / scale)):
        items += cutting_plane((x, -1.0), (x, depth / scale + 1.0))
        items.append(plane_name(name, x, depth / scale + 3.5, [*leaders, 0.0]))
    items += labels
    tips = [f(x for each in view.main for x, _, _ in each.bar.points) for f in (min, max)]
    y = extent(items).bottom
    hoops = _stops([0, *(ring.centre[0] for ring in survey.hoops), length], scale)
    items += setting_out(hoops, y - 0.5, y - 6.0, scale)
    items += chain(_stops([tips[0], 0, length, tips[1]], scale), y - 7.0, y - 12.0, scale)
    group = survey.groups[0]
    levels = [each.z - each.slope * length / 2 for each in group] or [each.z for each in view.main]
    levels += [each.z + each.slope * length / 2 for each in group]
    x = right / scale + 2.5
    stops = _stops([0, *levels, depth], scale)
    items += setting_out(stops, x, x + 6.0, scale, upright=True)
    items += chain([0, depth / scale], x + 7.0, x + 12.0, scale, upright=True)
    if group:
        dimension_diagonals(items, survey, length, scale)
    return items


def plan(view: Drawn, scale: int) -> list[Item]:
    """The main bars between the vertical bars of the walls."""
    (left, right), half = view.reach, view.width / 2
    items: list[Item] = [
        Line(Layer.CONCRETE, _scaled([(left, y), (right, y)], scale)) for y in (-half, half)
    ]
    items += [Line(Layer.FLOOR, _scaled([(x, -half), (x, half)], scale)) for x in (0, view.length)]
    for group, x, way in zip(view.survey.groups, (left, right), (-1, 1), strict=True):
        lanes = _stops([-half, *(each.y for each in group or view.main), half], scale)
        edge = x / scale
        items.append(break_between((edge, -half / scale), (edge, half / scale)))
        items += setting_out(lanes, edge + way * 2.5, edge + way * 7.0, scale, upright=True)
    for bar in view.wall_bars:
        for a, b in pairwise(bar.points):
            if min(a[2], b[2]) <= view.depth / 2 < max(a[2], b[2]):
                share = (view.depth / 2 - a[2]) / (b[2] - a[2])
                x, y = (p + share * (q - p) for p, q in zip(a[:2], b[:2], strict=True))
                if left < x < right and abs(y) < half:
                    items.append(
                        Circle(Layer.SOLID, (x / scale, y / scale), bar.diameter / 2 / scale)
                    )
    items += _lines(
        (bar for bar in view.survey.bars if bar.role in ("diagonal", "longitudinal")), (0, 1), scale
    )
    return items


def _nearest(rings: Sequence[Ring], x: float) -> list[Ring]:
    """The hoop nearest to x, with the one beside it where each group has its own."""
    nearest = min((ring.centre[0] for ring in rings), key=lambda at: round(abs(at - x)), default=x)
    return [ring for ring in rings if abs(ring.centre[0] - nearest) < 20]


def _in_plane(ring: Ring) -> Bar:
    """The record's bar, moved up to where this hoop is."""
    line = centreline(ring.bar)[:, 2]
    rise = ring.centre[1] - (line.min() + line.max()) / 2
    return replace(ring.bar, step=(0.0, 0.0, rise)).copy(1)


def section(view: Drawn, x: float, scale: int) -> list[Item]:
    survey, half = view.survey, view.width / 2
    outline = Box(-half, 0, half, view.depth).corners
    items: list[Item] = [Line(Layer.CONCRETE, _scaled(outline, scale), closed=True)]
    ties = [
        _in_plane(ring)
        for rings in (survey.hoops, survey.cage_hoops)
        for ring in _nearest(rings, x)
    ]
    crossties = [(bar, bend_centres(bar)) for bar in survey.bars if bar.role == "crosstie"]
    for row in survey.crossties:
        own = [
            bar
            for bar, centres in crossties
            if all(
                min(math.dist(centre[1:], (held.y, held.z)) for centre in centres) < bar.bend_radius
                for held in row.held
            )
        ]
        ties += sorted(own, key=lambda bar: abs(bar.points[0][0] - x))[:1]
    items += _lines(ties, (1, 2), scale)
    targets: dict[str, tuple[Point2, Bar]] = {}
    for each in sorted(
        [*survey.groups[0], *survey.groups[1], *survey.longitudinal], key=lambda t: (t.y, t.z)
    ):
        at = each.y / scale, (each.z + each.slope * (x - view.length / 2)) / scale
        items.append(
            Circle(Layer.BOUNDARY if each in view.main else Layer.WEB, at, each.size / 2 / scale)
        )
        targets[each.bar.mark] = at, each.bar
    for turn, bar in enumerate(ties):
        a, b = max(
            pairwise(p[1:] for p in bar.points),
            key=lambda run: (round(math.dist(*run), -1), run[0][0]),
        )
        share = 0.3 + 0.13 * (turn % 4)
        at = (a[0] + share * (b[0] - a[0])) / scale, (a[1] + share * (b[1] - a[1])) / scale
        targets.setdefault(bar.mark, (at, bar))
    pointers = [
        Pointer(at, bar_words(survey, bar).split()[0], mark) for mark, (at, bar) in targets.items()
    ]
    items += fan(pointers, "right", half / scale)
    lanes = [each.y for each in survey.groups[x > view.length / 4] or view.main]
    edge = -half / scale
    outermost = min((each.y for each in survey.longitudinal), default=0.0)
    side = (each.z for each in survey.longitudinal if each.y < outermost + 25)
    levels = _stops([0, *side, view.depth], scale)
    heights = setting_out(levels, edge - 0.8, edge - 4.0, scale, upright=True)
    # The first link's figure may hang below the soffit.
    y = min(-6.0, heights[0].text.box.bottom - 4.0)
    items += [*heights, *setting_out(_stops([-half, *lanes, half], scale), -0.8, y, scale)]
    items += chain([-half / scale, half / scale], y - 1.0, y - 6.0, scale)
    return [*items, *chain([0, view.depth / scale], edge - 8.0, edge - 10.0, scale, upright=True)]


def cage(view: Drawn, scale: int) -> list[Item]:
    """Square to a group, through its first hoop. Empty where the groups have no cages."""
    group, length = view.survey.groups[0], view.length
    own = [
        r
        for r in view.survey.cage_hoops
        if all(r.crossing(each, length) is not None for each in group)
    ]
    if not own:
        return []
    ring = min(own, key=lambda ring: ring.centre[0])
    line = centreline(ring.bar)
    up = line[:, 0] * ring.up[0] + line[:, 2] * ring.up[1]
    path = zip(line[:, 1].tolist(), (up - (up.min() + up.max()) / 2).tolist(), strict=True)
    items: list[Item] = [Line(Layer.TIE, _scaled(path, scale))]
    middle = sum(each.z for each in group) / len(group)
    spots = [
        (each.y / scale, (each.z - middle) / math.hypot(1, each.slope) / scale) for each in group
    ]
    items += [Circle(Layer.BOUNDARY, at, group[0].size / 2 / scale) for at in spots]
    (width, depth), left = ring.core, (ring.sides[0] - ring.bar.diameter / 2) / scale
    box = Box(left, -depth / 2 / scale, left + width / scale, depth / 2 / scale)
    pointers = [
        Pointer(max(spots), f"{len(group)}{size_of(group[0].size)}"),
        Pointer((ring.sides[1] / scale, 0.0), size_of(ring.bar.diameter), ring.bar.mark),
    ]
    items += fan(pointers, "right", box.right)
    items += chain([box.left, box.right], box.bottom - 0.8, box.bottom - 6.0, scale)
    return [
        *items,
        *chain([box.bottom, box.top], box.left - 0.8, box.left - 4.0, scale, upright=True),
    ]
