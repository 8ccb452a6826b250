"""What an elevation shows of the wall itself: its concrete, its hatched zones and its flat bars."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace

import shapely

from detailer.drawing.annotation import break_between
from detailer.drawing.callouts import Callout
from detailer.drawing.faces import Face
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.projection import Window, layers
from detailer.drawing.scene import Fill, Item, Line
from detailer.drawing.stacks import Stack
from detailer.model.members import Support

_FOOTING = 500.0
"""How far the foundation is drawn past the wall's ends."""
_HATCH_BEYOND = 2.8
_CLOSEST = 1.4
"""The least gap on paper at which every hoop is drawn."""


def concrete(face: Face, support: Support | None, window: Window) -> Iterator[Item]:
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


def adjoining(face: Face, window: Window) -> Iterator[Item]:
    """Dashed, since hatching here means that bars may not be lapped."""
    for stub in face.stubs:
        low, high = max(stub.bottom, window.bottom), min(stub.top, window.top)
        if low >= high:
            continue
        for z in filter(window.holds, (stub.bottom, stub.top)):
            yield Line(Layer.FLOOR, (window.paper(stub.near, z), window.paper(stub.far, z)))
        if stub.goes_on:
            inset = 2.0 * window.scale
            yield break_between(*(window.paper(stub.far, z) for z in (low + inset, high - inset)))
        else:
            yield Line(Layer.FLOOR, (window.paper(stub.far, low), window.paper(stub.far, high)))


def hatched(face: Face, window: Window) -> Iterator[Item]:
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


def flat_bars(groups: list[Callout], window: Window) -> Iterator[Item]:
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
