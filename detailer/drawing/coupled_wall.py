"""Piers and the beams that join them in one plane, as one elevation with its openings."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import pairwise

import shapely

from detailer.drawing.annotation import LEVEL, captioned, chain, level_of
from detailer.drawing.free_room import FreeRoom
from detailer.drawing.layers import Layer
from detailer.drawing.notes import say
from detailer.drawing.openings import crossed
from detailer.drawing.panels import Panel, panel
from detailer.drawing.projection import Window, projected
from detailer.drawing.scene import BODY, Box, Item, Line, Symbol, Text, box_of, extent, figures
from detailer.model.geometry import Leg
from detailer.model.members import Member
from detailer.model.messages import Language

_IN_LINE = 150.0
_SCALES = (50, 100, 200, 500)


@dataclass
class _Plane:
    span: Leg
    beams: list[Member] = field(default_factory=list)
    piers: set[str] = field(default_factory=set)


def coupled_walls(members: Sequence[Member]) -> list[tuple[list[Member], list[Member]]]:
    """The beams and the walls of each. Beams belong together if in line and on a common pier."""
    planes: list[_Plane] = []
    for beam in members:
        if not (beam.coupling and any(beam.coupling.piers)):
            continue
        own = _Plane(beam.stories[0].legs[0], [beam], set(filter(None, beam.coupling.piers)))
        for plane in planes[::-1]:
            offsets = (plane.span.frame.to_local(*p)[1] for p in (own.span.start, own.span.end))
            if plane.piers & own.piers and max(map(abs, offsets)) < _IN_LINE:
                planes.remove(plane)
                own = _Plane(plane.span, plane.beams + own.beams, plane.piers | own.piers)
        planes.append(own)
    walls = [member for member in members if member.kind == "wall"]
    return [(plane.beams, [wall for wall in walls if wall.name in plane.piers]) for plane in planes]


def _cut(member: Member, span: Leg) -> list[tuple[str, Box]]:
    """Each story's concrete in the beams' plane."""
    boxes = []
    for story in member.stories:
        solid = shapely.Polygon([span.frame.to_local(*point) for point in story.outline]).buffer(0)
        inside = solid.intersection(shapely.box(-1e7, -_IN_LINE, 1e7, _IN_LINE))
        for part in (part for part in shapely.get_parts(inside) if part.area):
            left, _, right, _ = part.bounds
            boxes.append((story.name, Box(round(left), story.z_bottom, round(right), story.z_top)))
    return boxes


def coupled_elevations(
    beams: Sequence[Member], walls: Sequence[Member], language: Language, title: str, room: Box
) -> Iterator[Panel]:
    """A tall wall breaks at a floor; a long one takes a smaller scale."""
    span = beams[0].stories[0].legs[0]
    cuts = {member.name: _cut(member, span) for member in (*walls, *beams)}
    boxes = [box for own in cuts.values() for _, box in own]
    width = max(box.right for box in boxes) - min(box.left for box in boxes)
    floors = sorted({z for wall in walls for _, b in cuts[wall.name] for z in (b.bottom, b.top)})
    floors[-1] = max(box.top for box in boxes)
    least = 100 if floors[-1] - floors[0] > 50 * (room.height - 45) else 50
    fitting = (s for s in _SCALES if s >= least and width / s + 45 <= room.width)
    scale = next(fitting, _SCALES[-1])
    low = floors[0]
    while low < floors[-1]:
        above = [z for z in floors if z > low]
        high = max((z for z in above if (z - low) / scale <= room.height - 50), default=above[0])
        items = _part(beams, walls, cuts, span, Window(low, high, scale), language)
        yield panel(
            "elevation", captioned(items, title, say(language, "scale", scale=f"1:{scale}")), scale
        )
        low = high


def _part(
    beams: Sequence[Member],
    walls: Sequence[Member],
    cuts: dict[str, list[tuple[str, Box]]],
    span: Leg,
    window: Window,
    language: Language,
) -> list[Item]:
    def shown(member: Member) -> list[tuple[str, Box]]:
        return [(n, b) for n, b in cuts[member.name] if window.holds((b.bottom + b.top) / 2)]

    scale = window.scale
    boxes = [box for member in (*walls, *beams) for _, box in shown(member)]
    whole = shapely.union_all([shapely.box(*box.grown(2)) for box in boxes])
    whole = whole.buffer(-2, join_style="mitre").simplify(1)
    items: list[Item] = [
        Line(Layer.CONCRETE, tuple(window.paper(x, z) for x, z in ring.coords[:-1]), closed=True)
        for ring in shapely.get_rings(shapely.get_parts(whole))
    ]
    floors = {box.top: story for wall in walls for story, box in shown(wall)}
    for wall in walls:
        for _, box in shown(wall)[1:]:
            ends = window.paper(box.left, box.bottom), window.paper(box.right, box.bottom)
            items.append(Line(Layer.FLOOR, ends))
    for hole in (hole for wall in walls for hole in wall.openings if window.holds(hole.z_bottom)):
        (a, off), (b, _) = (span.frame.to_local(*end) for end in (hole.start, hole.end))
        if abs(off) < _IN_LINE and abs(a - b) > hole.thickness / 2:
            items += crossed(box_of([window.paper(a, hole.z_bottom), window.paper(b, hole.z_top)]))
    levels, supports = {window.bottom, *floors}, list[Box]()
    for beam in beams:
        for _, box in shown(beam):
            main = (bar for bar in beam.bars if bar.role in ("diagonal", "longitudinal"))
            bars = projected((bar.placed(span.frame.inverse()) for bar in main), window)
            items += figures(bars)
            levels |= {box.bottom, box.top}
            supports += _supports(beam, span, Box(*(edge / scale for edge in box)), bars)
    items += (Line(Layer.FLOOR, support.corners, closed=True) for support in supports)
    free = FreeRoom(items)
    for support in supports:
        free.put(_beside(say(language, "no_wall"), support))
    drawn = extent(items)
    for z, story in ({window.bottom: ""} | floors).items():
        items.append(Symbol(LEVEL, (drawn.left - 2.0, z / scale), (level_of(z), story)))
    for member in (*beams, *walls):
        for _, box in shown(member)[:1]:
            x, z = window.paper((box.left + box.right) / 2, box.bottom)
            rises = [box.height / scale * share for share in (0.25, 0.12, 0.4, 0.55, 0.7)]
            words = member.coupling.type if member.coupling else member.name
            ys = (z + dy for dy in ((-3.0, -7.0, -11.0, -15.0) if member.coupling else rises))
            tries = [Text(words, (x, y), BODY, "centre", bold=True) for y in ys]
            # A beam that stands on another has no room beneath it.
            over = replace(tries[0], at=(x, box.top / scale + 3.0))
            free.put([*tries, *(replace(text, upright=True) for text in tries), over])
    xs = sorted({x for box in boxes for x in (box.left, box.right)})
    y, x = min(window.bottom / scale, drawn.bottom), drawn.right
    widths = chain(_apart(xs, scale), y - 0.8, y - 7.0, scale)
    items += widths
    return [*items, *chain(_apart(sorted(levels), scale), x + 0.8, x + 7.0, scale, upright=True)]


def _supports(beam: Member, span: Leg, box: Box, bars: Sequence[Item]) -> Iterator[Box]:
    """Round the bars at each end that has no wall, on paper."""
    reach, own = extent([Line(Layer.FLOOR, box.corners), *bars]).grown(2.0), beam.stories[0].legs[0]
    start, end = (span.frame.to_local(*point)[0] for point in (own.start, own.end))
    left, right = (beam.coupling.piers if beam.coupling else ("", ""))[:: 1 if start < end else -1]
    if not left:
        yield reach._replace(right=box.left)
    if not right:
        yield reach._replace(left=box.right)


def _beside(words: str, box: Box) -> Iterator[Text]:
    x, y = (box.left + box.right) / 2, (box.bottom + box.top) / 2
    for z in (box.bottom - 2.6, box.top + 2.6):
        yield Text(words, (x, z), align="centre")
        yield Text(words, (box.left + 0.8, z))
        yield Text(words, (box.right - 0.8, z), align="right")
    for side in (box.left - 2.6, box.right + 2.6):
        yield Text(words, (side, y), align="centre", upright=True)


def _apart(values: Sequence[float], scale: int) -> list[float]:
    kept = [values[0]]
    kept += [b for a, b in pairwise(values) if b - a > 20]
    return [value / scale for value in kept]
