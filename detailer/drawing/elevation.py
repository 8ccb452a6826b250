"""The elevation of one face, broken at floors into parts that fit the sheet."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import replace
from itertools import pairwise, product
from typing import NamedTuple

from detailer.drawing.annotation import (
    END_MARK,
    LABEL_PITCH,
    SECTION_MARK,
    break_line,
    chain,
    spread,
    whole_mm,
)
from detailer.drawing.callouts import Callout, callouts
from detailer.drawing.elevation_body import adjoining, concrete, flat_bars, hatched
from detailer.drawing.faces import Face, Slice
from detailer.drawing.heights import height_dimensions, levels
from detailer.drawing.layers import Layer
from detailer.drawing.leaders import call_out
from detailer.drawing.neighbours import name_stubs, stub_callouts
from detailer.drawing.openings import opening_items
from detailer.drawing.projection import Window, projected
from detailer.drawing.scene import (
    BODY,
    Box,
    Dimension,
    Item,
    Line,
    Symbol,
    Text,
    box_of,
    extent,
    moved,
)
from detailer.drawing.section_dimensions import Stops, lanes
from detailer.drawing.typical import Drawn, collapsed
from detailer.model.geometry import Point2
from detailer.model.members import Concrete, Member, Support

_SCALES = (50, 100, 200, 500)
"""The first, unless one story is too large for the paper."""
_BEYOND = 250.0
"""How far a part runs past the floor at which it is broken."""
_CAPTION = 48.0
_IN_LINE = 5.0
_OMISSION = 12.0
"""The gap on paper where stories are left out."""


class Elevation(NamedTuple):
    stories: list[Concrete]
    items: list[Item]
    scale: int
    share: str
    """Such as "1/2", where these stories are drawn twice, with half the call-outs each."""


def elevations(
    member: Member,
    face: Face,
    cuts: Sequence[tuple[float, str]],
    rooms: Sequence[Box],
    omission: Callable[[Drawn], str] | None,
) -> list[Elevation]:
    """Its parts, to fit the first of `rooms` that they can.

    `cuts` are the levels and names of the sections. With `omission`, which says what is left
    out, a wall too tall for one part has its equal stories drawn once.
    """
    groups, support = callouts(face), support_under(member, face)
    below, every = support.depth if support else 0.0, [Drawn(story) for story in face.stories]
    busiest = max(sum(s.z_bottom <= g.level < s.z_top for g in groups) for s in face.stories)
    for scale, copies, share, room in product(_SCALES, (1, 2, 3), (1.0, 0.9, 0.7, 0.5), rooms):
        # Where the call-outs alone are too tall, the view is repeated with a share of them each.
        if copies > 1 and busiest * LABEL_PITCH < 0.6 * (copies - 1) * room.height:
            continue
        height = (share * room.height - _CAPTION) * scale
        parts = _parts(every, below, height, scale)
        if omission and len(parts) > 1:
            parts = _parts(collapsed(face, groups, cuts), below, height, scale)
        drawn = [
            Elevation(
                [story for one in part for story in (one.story, *one.omitted)],
                _part(face, part, support, own, cuts, scale, omission),
                scale,
                f"{number}/{len(shares)}" * (len(shares) > 1),
            )
            for part in parts
            for shares in [_shared(groups, part, copies)]
            for number, own in enumerate(shares, 1)
        ]
        boxes = [extent(view.items) for view in drawn]
        if all(b.width + 2 <= room.width and b.height + 27 <= room.height for b in boxes):
            break
    return drawn


def _shared(groups: list[Callout], part: list[Drawn], copies: int) -> list[list[Callout]]:
    """The vertical bars first, then the others."""
    if copies == 1:
        return [groups]
    low, high = part[0].story.z_bottom, part[-1].story.z_top
    near = [group for group in groups if low - _BEYOND < group.level < high + _BEYOND]
    rank = {id(group): index for index, group in enumerate(near)}
    return [
        [g for g in groups if rank.get(id(g), 0) * copies // max(len(near), 1) == n]
        for n in range(copies)
    ]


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
    return [*items, *_set_backs(face, [one.story for one in part], items, scale)]


def _set_backs(face: Face, stories: list[Concrete], below: list[Item], scale: int) -> list[Item]:
    """Above the view: the ends of every story, where some are not those of the lowest."""
    own = [piece for piece in face.slices if piece.story in stories]
    lowest = [x for p in own if p.story is stories[0] for x in (p.left, *p.steps, p.right)]
    ends = [x for piece in own for x in (piece.left, piece.right)]
    if all(any(abs(x - other) < _IN_LINE for other in lowest) for x in ends):
        return []
    stops = [whole_mm(x, min(ends)) / scale for x in _distinct(ends, _IN_LINE)]
    y = _in_the_way(below, stops[-1]).top
    return [*chain(stops, y + 1.0, y + 4.0, scale, apart=2.5)]


def _in_the_way(items: Iterable[Item], end: float) -> Box:
    """Round what is in the way of a chain that ends here. Call-outs fan out well to its right."""
    limit, points = end + 9.0, list[Point2]()
    for item in items:
        if isinstance(item, Line):
            runs = pairwise(item.points)
            points += (p for run in runs if min(run)[0] < limit for p in run)
        elif (box := extent([item])).left < limit:
            points += box.corners
    return box_of(points)


def _distinct(places: list[float], apart: float) -> list[float]:
    places = sorted(places)
    return [places[0], *(b for a, b in pairwise(places) if b - a >= apart)]


def _repeated(group: Callout, typical: Drawn) -> Callout:
    if typical.omitted and typical.story.z_bottom <= group.level < typical.story.z_top:
        return replace(group, words=f"{group.words}  (×{len(typical.omitted) + 1})")
    return group


def _widths(face: Face, story: Concrete, above: list[Item], scale: int) -> list[Item]:
    """Beneath the view: the concrete's steps, its whole length, and the letters of its ends."""
    own = [piece for piece in face.slices if piece.story is story]
    marks = [x for p in own for x in (p.left, *p.steps, p.right)]
    marks += [x for left, _, right, _ in face.openings for x in (left, right)]
    stops = [whole_mm(x, min(marks)) for x in _distinct(marks, _IN_LINE)]
    ends = [stops[0], stops[-1]]
    # The figures of upright dimensions may hang lower, but well to the left.
    taken = _in_the_way((i for i in above if not isinstance(i, Dimension)), ends[1] / scale)
    lines: list[Stops] = [(stops, []), (ends, [])]
    links = list(lanes(lines[len(stops) == 2 :], "bottom", taken.bottom - 1.0, scale))
    y = links[-1].offset - 3.4
    letters = zip(ends, face.ends, strict=True)
    return [*links, *(Symbol(END_MARK, (x / scale, y), (letter,)) for x, letter in letters)]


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
    stubs = list(adjoining(face, window))
    items = [*hatched(face, window), *concrete(face, support, window), *stubs]
    items += projected([*face.upright, *face.borrowed], window)
    items += flat_bars(groups, window)
    items += opening_items(face, window)
    drawn = extent(items)
    items += [break_line(left, right, z / scale) for z in (window.bottom,) if not first]
    items += [break_line(left, right, z / scale) for z in (window.top,) if not last]
    called = [group for group in groups if low <= group.level < high]
    called += stub_callouts(face, window)
    items += call_out(called, window, drawn.right, face.openings)
    # Bars of a wider story above may hang down beside this one, and links reach out of it.
    hanging = (
        p[0] / scale
        for bar in face.upright
        for p in bar.points
        if stories[0].z_bottom < p[2] < high
    )
    links = (s.box[0] / scale + 2.5 for s in face.flat if s.levels[0] < high and low < s.levels[-1])
    beside = min([left, *hanging, *links, *(extent([stub]).left + 2.0 for stub in stubs)])
    marks = list(_section_marks([cut for cut in cuts if low <= cut[0] < high], own, beside, scale))
    edge = min(beside - 12.0, drawn.left - 1.0)
    rings = [extent([mark]) for mark in marks if isinstance(mark, Symbol)]
    heights = height_dimensions(face, Window(low, high, scale), left - 1.0, edge, rings)
    items += [*marks, *heights]
    if stubs:
        name_stubs(items, face, window)
    edge = min(edge, extent(heights).left + 1.0) if heights else edge
    return items, edge


def _section_marks(
    cuts: Sequence[tuple[float, str]], slices: Sequence[Slice], edge: float, scale: int
) -> Iterator[Item]:
    """To the left of `edge`. Marks that would touch move apart, and their strokes slope."""
    faces = {
        cut: min(lefts) / scale
        for cut in sorted(cuts)
        if (lefts := [p.left for p in slices if p.story.z_bottom <= cut[0] <= p.story.z_top])
    }
    places = spread([z / scale for z, _ in faces], [11.0] * len(faces))
    for ((z, name), near), y in zip(faces.items(), places, strict=True):
        yield Symbol(SECTION_MARK, (edge - 7.2, y), (name, ""))
        yield Line(Layer.FRAME, ((edge - 3.0, y), (edge, z / scale)))
        if near > edge + 3.0:
            yield Line(Layer.FLOOR, ((edge, z / scale), (near, z / scale)))
