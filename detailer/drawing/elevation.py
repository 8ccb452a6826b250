"""The elevation of one face, broken at floors into parts that fit the sheet."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product

import shapely

from detailer.drawing.annotation import (
    END_MARK,
    LANE,
    SECTION_MARK,
    break_between,
    break_line,
    chain,
)
from detailer.drawing.callouts import Callout, callouts
from detailer.drawing.faces import Face
from detailer.drawing.heights import height_dimensions, levels
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.leaders import call_out
from detailer.drawing.openings import opening_items
from detailer.drawing.projection import Window, layers, projected
from detailer.drawing.scene import BODY, Box, Fill, Item, Line, Symbol, Text, extent, moved
from detailer.drawing.stacks import Stack
from detailer.drawing.typical import Drawn, collapsed
from detailer.model.members import Concrete, Member, Support

_SCALES = (50, 100, 200, 500)
"""The first, unless one story is too large for the paper."""
_BEYOND = 250.0
"""How far a part runs past the floor at which it is broken."""
_FOOTING = 500.0
"""How far the foundation is drawn past the wall's ends."""
_CAPTION = 48.0
_OMISSION = 12.0
"""The gap on paper where stories are left out."""
_HATCH_BEYOND = 2.8
_CLOSEST = 1.4
"""The least gap on paper at which every hoop is drawn."""


def elevations(
    member: Member,
    face: Face,
    cuts: Sequence[tuple[float, str]],
    rooms: Sequence[Box],
    omission: Callable[[Drawn], str] | None,
) -> list[tuple[list[Concrete], list[Item], int]]:
    """Each part's stories, items and scale, to fit the first of `rooms` that they can.

    `cuts` are the levels and names of the sections. With `omission`, which says what is left
    out, a wall too tall for one part has its equal stories drawn once.
    """
    groups, support = callouts(face), support_under(member, face)
    below, every = support.depth if support else 0.0, [Drawn(story) for story in face.stories]
    for scale, share, room in product(_SCALES, (1.0, 0.9, 0.7, 0.5), rooms):
        height = (share * room.height - _CAPTION) * scale
        parts = _parts(every, below, height, scale)
        if omission and len(parts) > 1:
            parts = _parts(collapsed(face, groups, cuts), below, height, scale)
        drawn = [
            (
                [story for one in part for story in (one.story, *one.omitted)],
                _part(face, part, support, groups, cuts, scale, omission),
                scale,
            )
            for part in parts
        ]
        boxes = [extent(items) for _, items, _ in drawn]
        if all(b.width + 2 <= room.width and b.height + 27 <= room.height for b in boxes):
            break
    return drawn


def support_under(member: Member, face: Face) -> Support | None:
    foot = face.stories[0].z_bottom
    return next((s for s in member.supports if abs(s.z_top - foot) < 1), None)


def _parts(stories: list[Drawn], below: float, room: float, scale: int) -> list[list[Drawn]]:
    """As few parts as fit, of about equal height."""

    def filled(limit: float) -> list[list[Drawn]]:
        parts: list[list[Drawn]] = [[]]
        used, level = below, stories[0].story.z_bottom
        for one in stories:
            height = one.story.z_top - level + bool(one.omitted) * (2 * _BEYOND + _OMISSION * scale)
            if parts[-1] and used + height > limit:
                parts.append([])
                used = 0.0
            parts[-1].append(one)
            used, level = used + height, (one.omitted or [one.story])[-1].z_top
        return parts

    fewest = len(filled(room))
    tries = (filled(room * share / 20) for share in range(8, 21))
    return next(parts for parts in tries if len(parts) == fewest)


def _part(
    face: Face,
    part: list[Drawn],
    support: Support | None,
    groups: list[Callout],
    cuts: Sequence[tuple[float, str]],
    scale: int,
    omission: Callable[[Drawn], str] | None,
) -> list[Item]:
    """Stretches of the wall one above another, with a gap and a note where stories are left out."""
    ends = [i + 1 for i, one in enumerate(part) if one.omitted or one is part[-1]]
    runs = [part[a:b] for a, b in pairwise([0, *ends])]
    support = support if part[0].story is face.stories[0] else None
    stretches = []
    for run in runs:
        stories, typical = [one.story for one in run], run[-1]
        own = [_repeated(group, typical) for group in groups]
        stretches.append(
            _stretch(face, stories, support if run is runs[0] else None, own, cuts, scale)
        )
    edge = min(edge for _, edge in stretches)
    items = _widths(face, part[0].story, stretches[0][0], scale)
    top = None
    for run, (own_items, _) in zip(runs, stretches, strict=True):
        stories = [one.story for one in run]
        own_items += levels(face, stories, support if run is runs[0] else None, scale, edge)
        box = extent(own_items)
        dy = 0.0 if top is None else top - box.bottom
        items += (moved(item, 0.0, dy) for item in own_items) if dy else own_items
        top = box.top + dy + _OMISSION - 4.0
        if omission and run[-1].omitted:
            at = ((face.left + face.right) / 2 / scale, box.top + dy + _OMISSION / 2 - 2.0)
            items.append(Text(omission(run[-1]), at, BODY, "centre", bold=True))
    return items


def _repeated(group: Callout, typical: Drawn) -> Callout:
    if typical.omitted and typical.story.z_bottom <= group.level < typical.story.z_top:
        return replace(group, words=f"{group.words}  (×{len(typical.omitted) + 1})")
    return group


def _widths(face: Face, story: Concrete, above: list[Item], scale: int) -> list[Item]:
    """Beneath the view: the concrete's steps, its whole length, and the letters of its ends."""
    own = [piece for piece in face.slices if piece.story is story]
    marks = [x for p in own for x in (p.left, *p.steps, p.right)]
    marks += [x for left, _, right, _ in face.openings for x in (left, right)]
    stops = sorted({round(x, 1) / scale for x in marks})
    y = extent(above).bottom - 7.0
    items: list[Item] = [*chain(stops, y + 5, y, scale)]
    if len(stops) > 2:
        y -= LANE
        items += chain([stops[0], stops[-1]], y + 5, y, scale)
    for x, letter in zip((stops[0], stops[-1]), face.ends, strict=True):
        items.append(Symbol(END_MARK, (x, y - 3.4), (letter,)))
    return items


def _stretch(
    face: Face,
    stories: list[Concrete],
    support: Support | None,
    groups: list[Callout],
    cuts: Sequence[tuple[float, str]],
    scale: int,
) -> tuple[list[Item], float]:
    """Consecutive stories without their levels, and the x to the left of which these go."""
    every = face.stories
    first, last = stories[0] is every[0], stories[-1] is every[-1]
    low = -math.inf if first else stories[0].z_bottom
    high = math.inf if last else every[every.index(stories[-1]) + 1].z_bottom
    window = Window(low - _BEYOND, high + _BEYOND, scale)
    own = [piece for piece in face.slices if piece.story in stories]
    left, right = min(p.left for p in own) / scale, max(p.right for p in own) / scale
    items = [*_hatched(face, window), *_concrete(face, support, window)]
    items += projected([*face.upright, *face.borrowed], window)
    items += _flat_bars(groups, window)
    items += opening_items(face, window)
    drawn = extent(items)
    items += [break_line(left, right, z / scale) for z in (window.bottom,) if not first]
    items += [break_line(left, right, z / scale) for z in (window.top,) if not last]
    items += call_out(
        [g for g in groups if low <= g.level < high], window, drawn.right, face.openings
    )
    for z, name in cuts:
        if low <= z < high and any(s.z_bottom <= z <= s.z_top for s in stories):
            y = z / scale
            items.append(Symbol(SECTION_MARK, (left - 7.2, y), (name, "")))
            items.append(Line(Layer.FRAME, ((left - 3.0, y), (left, y))))
            near = min(p.left for p in own if p.story.z_bottom <= z <= p.story.z_top) / scale
            items += [Line(Layer.FLOOR, ((left, y), (near, y)))] * (near > left + 3.0)
    edge = min(left - 12.0, drawn.left - 1.0)
    lanes = height_dimensions(face, Window(low, high, scale), left - 1.0, edge)
    items += lanes
    edge = min(edge, extent(lanes).left + 1.0) if lanes else edge
    return items, edge


def _concrete(face: Face, support: Support | None, window: Window) -> Iterator[Item]:
    blocks = [
        shapely.box(round(p.left, 1), p.story.z_bottom, round(p.right, 1), p.story.z_top)
        for p in face.slices
    ]
    whole = shapely.union_all(blocks).simplify(0.5)
    x0, z0, x1, z1 = whole.bounds
    view = shapely.box(x0 - 1, max(window.bottom, z0 - 1), x1 + 1, min(window.top, z1 + 1))
    for part in shapely.get_parts(shapely.line_merge(whole.boundary & view)):
        yield Line(Layer.CONCRETE, tuple(window.paper(*point) for point in part.coords))
    for piece in face.slices:
        z = piece.story.z_top
        if window.holds(z) and z < z1:
            yield Line(Layer.FLOOR, (window.paper(piece.left, z), window.paper(piece.right, z)))
        low, high = max(piece.story.z_bottom, window.bottom), min(z, window.top)
        for x in piece.steps if low < high else ():
            yield Line(Layer.FLOOR, (window.paper(x, low), window.paper(x, high)))
    if support:
        foot = [piece for piece in face.slices if piece.story is face.stories[0]]
        left, right = min(p.left for p in foot) - _FOOTING, max(p.right for p in foot) + _FOOTING
        yield from foundation(support, left, right, window)


def foundation(support: Support, left: float, right: float, window: Window) -> Iterator[Item]:
    """Open at the sides, since its size in plan is not known. A depth only needed is dashed."""
    top, bottom = support.z_top, support.z_top - support.depth
    for z, layer in (
        (top, Layer.CONCRETE),
        (bottom, Layer.CONCRETE if support.given else Layer.FLOOR),
    ):
        yield Line(layer, (window.paper(left, z), window.paper(right, z)))
    for x in (left, right):
        yield break_between(
            window.paper(x, bottom + window.scale), window.paper(x, top - window.scale)
        )


def _hatched(face: Face, window: Window) -> Iterator[Item]:
    """The zones are drawn wider than the bars they govern, or the hoops would hide them."""
    wider = _HATCH_BEYOND * window.scale
    zones = [
        shapely.box(
            span.start[0] - wider,
            max(span.z_bottom, window.bottom),
            span.end[0] + wider,
            min(span.z_top, window.top),
        )
        for span in face.spans
        if span.kind == "lap_exclusion"
        and span.z_top > window.bottom
        and span.z_bottom < window.top
    ]
    for zone in shapely.get_parts(shapely.union_all(zones)):
        if zone.area > 0:
            points = tuple(window.paper(*point) for point in zone.exterior.coords[:-1])
            yield Fill(Layer.HATCH, points)
            yield Line(Layer.HATCH, points, closed=True)


def _flat_bars(groups: list[Callout], window: Window) -> Iterator[Item]:
    """Every layer of hoops, but of the web's bars only the first and last two of each story.

    Hoops so close that they would hide the marks on the leaders have their first and last four.

    The pieces of one layer, which lie on one another, are one line.
    """
    shown = [
        stack
        for group in groups
        for stack in group.stacks
        if stack.levels[-1] >= window.bottom and stack.levels[0] <= window.top
    ]
    runs: dict[object, list[Stack]] = defaultdict(list)
    for stack in sorted(shown, key=lambda stack: stack.box):
        kind = runs[layer_of(stack.bar), stack.bar.zone == "web", round(stack.spacing)]
        for index, other in enumerate(kind):
            ends = (abs(stack.levels[i] - other.levels[i]) for i in (0, -1))
            if stack.box[0] <= other.box[2] and max(ends) < stack.spacing + 60:
                left, near, right, far = other.box
                kind[index] = replace(other, box=(left, near, max(right, stack.box[2]), far))
                break
        else:
            kind.append(stack)
    for stack in (stack for kind in runs.values() for stack in kind):
        layer, heights = layer_of(stack.bar), stack.levels
        if len(heights) > 4 and (stack.bar.zone == "web" or layer is Layer.HORIZONTAL):
            heights = (*heights[:2], *heights[-2:])
        elif len(heights) > 10 and stack.spacing < _CLOSEST * window.scale:
            heights = (*heights[:4], *heights[-4:])
        yield from layers(layer, stack.box[0], stack.box[2], heights, window)
