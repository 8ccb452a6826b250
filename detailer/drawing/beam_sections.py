"""A coupling beam cut across: its sections, the cage of a group, and the hairpins at a roof."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import replace
from itertools import pairwise

from detailer.drawing.annotation import (
    Pointer,
    break_line,
    chain,
    fan,
    setting_out,
    size_of,
)
from detailer.drawing.beam_embedment import point_at
from detailer.drawing.beam_labels import bar_words
from detailer.drawing.beam_views import Drawn, bar_lines, stops_of
from detailer.drawing.layers import Layer
from detailer.drawing.scene import Box, Circle, Item, Line, box_of, scaled
from detailer.mechanics.bending import bend_centres, centreline
from detailer.members.coupling_beam.survey import Ring
from detailer.model.bars import Bar
from detailer.model.geometry import Point2


def _nearest(rings: Sequence[Ring], x: float) -> list[Ring]:
    """The hoop nearest to x, with the one beside it where each group has its own."""
    nearest = min((ring.centre[0] for ring in rings), key=lambda at: round(abs(at - x)), default=x)
    return [ring for ring in rings if abs(ring.centre[0] - nearest) < 20]


def _in_plane(bar: Bar, ring: Ring) -> Bar:
    """A record's bar, moved up to where this hoop is."""
    line = centreline(bar)[:, 2]
    rise = ring.centre[1] - (line.min() + line.max()) / 2
    return replace(bar, step=(0.0, 0.0, rise)).copy(1)


def section(view: Drawn, x: float, scale: int) -> list[Item]:
    survey, half = view.survey, view.width / 2
    outline = Box(-half, 0, half, view.depth).corners
    items: list[Item] = [Line(Layer.CONCRETE, scaled(outline, scale), closed=True)]
    cages = _nearest(survey.cage_hoops, x)
    ties = [_in_plane(ring.bar, ring) for ring in (*_nearest(survey.hoops, x), *cages)]
    ties += (_in_plane(bar, ring) for ring in cages for _, bar in survey.inner_legs(ring))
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
    items += bar_lines(view, ties, (1, 2), scale)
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
        runs = list(pairwise(p[1:] for p in bar.points))
        longest = max(math.dist(*run) for run in runs)
        # Of a hoop's long sides, that next to the labels.
        long = (run for run in runs if math.dist(*run) > 0.8 * longest)
        a, b = max(long, key=lambda run: run[0][0] + run[1][0])
        share = 0.3 + 0.13 * (turn % 4)
        at = (a[0] + share * (b[0] - a[0])) / scale, (a[1] + share * (b[1] - a[1])) / scale
        targets.setdefault(bar.mark, (at, bar))
    pointers = [
        Pointer(at, bar_words(survey, bar).split("  ")[0], mark)
        for mark, (at, bar) in targets.items()
    ]
    items += fan(pointers, "right", half / scale)
    for ring in _nearest(survey.hoops, x)[:1]:
        left, top = ring.sides[0] - ring.bar.diameter / 2, view.depth / scale
        covers = stops_of([-half, left, left + ring.core[0], half], scale)
        if max(half + left, half - left - ring.core[0]) > view.cover + 1:
            items += setting_out(covers, top + 0.8, top + 6.0, scale)
    lanes = [each.y for each in survey.groups[x > view.length / 4] or view.main]
    edge = -half / scale
    outermost = min((each.y for each in survey.longitudinal), default=0.0)
    side = (each.z for each in survey.longitudinal if each.y < outermost + 25)
    levels = stops_of([0, *side, view.depth], scale)
    heights = setting_out(levels, edge - 0.8, edge - 4.0, scale, upright=True)
    # The first link's figure may hang below the soffit.
    y = min(-6.0, heights[0].text.box.bottom - 4.0)
    items += [*heights, *setting_out(stops_of([-half, *lanes, half], scale), -0.8, y, scale)]
    items += chain([-half / scale, half / scale], y - 4.0, y - 9.0, scale)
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
    legs = view.survey.inner_legs(ring)
    items: list[Item] = []
    for bar in (ring.bar, *(bar for _, bar in legs)):
        line = centreline(bar)
        up = line[:, 0] * ring.up[0] + line[:, 2] * ring.up[1]
        path = zip(line[:, 1].tolist(), (up - (up.min() + up.max()) / 2).tolist(), strict=True)
        items.append(Line(Layer.TIE, scaled(path, scale)))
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
    for _, bar in legs[:1]:
        body = max(pairwise(bar.points), key=lambda run: math.dist(*run))
        target = (body[0][1] + body[1][1]) / 2 / scale, 0.0
        words = f"{len(legs)}{size_of(bar.diameter)}"
        items += fan([Pointer(target, words, bar.mark, aside=2.0)], "top", box.top)
    items += chain([box.left, box.right], box.bottom - 0.8, box.bottom - 6.0, scale)
    return [
        *items,
        *chain([box.bottom, box.top], box.left - 0.8, box.left - 4.0, scale, upright=True),
    ]


def hairpin(view: Drawn, scale: int) -> list[Item]:
    """Across a wall, through a hairpin that holds down the bend of the diagonal bars."""
    pins = [bar for bar in view.survey.bars if bar.role == "u_bar"]
    if not pins:
        return []
    pin, half = min(pins, key=lambda bar: abs(bar.points[0][0] + 1)), view.width / 2
    own = box_of(point[1:] for point in pin.points).grown(pin.diameter / 2)
    own = own._replace(bottom=own.bottom + pin.diameter / 2)
    x, foot = pin.points[0][0], own.bottom - 100.0
    sides = [(-half, foot), (-half, view.depth), (half, view.depth), (half, foot)]
    items: list[Item] = [
        Line(Layer.CONCRETE, scaled(sides, scale)),
        *bar_lines(view, [pin], (1, 2), scale),
    ]
    items.append(break_line(-half / scale, half / scale, foot / scale))
    for each in view.main:
        if (z := point_at(each.bar, x)[1]) > foot:
            items.append(Circle(Layer.BOUNDARY, (each.y / scale, z / scale), each.size / 2 / scale))
    target = (own.right - pin.diameter / 2) / scale, (own.bottom + own.top) / 2 / scale
    label = Pointer(target, bar_words(view.survey, pin).split()[0], pin.mark)
    items += fan([label], "right", half / scale)
    edge, top = -half / scale, view.depth / scale
    levels = stops_of([own.bottom, own.top, view.depth], scale)
    items += chain(levels, edge - 0.8, edge - 4.0, scale, upright=True)
    return [
        *items,
        *chain(stops_of([-half, own.left, own.right, half], scale), top + 0.8, top + 4.0, scale),
    ]
