"""Sections in plan: where to cut, and the view of each cut."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from itertools import product

import numpy as np
import shapely

from detailer.drawing.annotation import DETAIL_MARK, END_MARK, Pointer, Side, bar_line, fan
from detailer.drawing.cut import Cut, clear_level, cut_bars
from detailer.drawing.faces import Face, legs_of
from detailer.drawing.free_room import FreeRoom
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.neighbours import Neighbour, name_neighbours, neighbour_items
from detailer.drawing.scene import (
    Box,
    Circle,
    Item,
    Line,
    Row,
    Symbol,
    box_of,
    extent,
    moved,
    scaled,
)
from detailer.drawing.section_dimensions import section_dimensions
from detailer.drawing.section_labels import pointers
from detailer.drawing.stacks import Stack, lies_flat, stacks
from detailer.drawing.ties import pulled_apart
from detailer.model.geometry import Frame, Leg, Point2
from detailer.model.members import Concrete, Member

Frames = Sequence[tuple[str, Box]]
"""The parts of a section that are enlarged, each with its name."""


@dataclass
class Section:
    """One arrangement of bars, and every level at which it is found."""

    name: str
    cut: Cut
    levels: list[float] = field(default_factory=list)
    stories: list[Concrete] = field(default_factory=list)
    one_set_of_marks: bool = True
    """Whether the vertical bars have the same marks in all the stories."""
    neighbours: list[Neighbour] = field(default_factory=list)


def sections(member: Member, faces: Sequence[Face]) -> list[Section]:
    """A section for each different arrangement, numbered from the bottom."""
    frame, upright, flat = faces[0].frame, faces[0].upright, faces[0].flat
    if len(faces) > 1:
        bars = [bar.placed(frame.inverse()) for bar in member.bars]
        upright, flat = tuple(b for b in bars if not lies_flat(b)), tuple(stacks(bars))
    found: dict[object, Section] = {}
    for story in member.stories:
        near = [s for s in flat if s.levels[-1] >= story.z_bottom and s.levels[0] <= story.z_top]
        near = [_in_step(stack, near) for stack in near]
        for z in _levels(member, story, near):
            cut = _pierced(cut_bars(story, z, frame, upright, near), member, frame)
            section = found.setdefault(_arrangement(cut), Section(str(len(found) + 1), cut))
            section.one_set_of_marks &= _marks(cut) == _marks(section.cut)
            if story not in section.stories:
                section.levels.append(z)
                section.stories.append(story)
    return list(found.values())


def _pierced(cut: Cut, member: Member, frame: Frame) -> Cut:
    """Without the concrete of the openings at its level."""
    holes = tuple(
        Leg(frame.to_local(*one.start), frame.to_local(*one.end), one.thickness).outline
        for one in member.openings
        if one.z_bottom < cut.z < one.z_top
    )
    return replace(cut, other_rings=cut.other_rings + holes, openings=holes) if holes else cut


def _in_step(stack: Stack, flat: Sequence[Stack]) -> Stack:
    """A few layers that were moved, as beside a beam, take the spacing of their own long run."""
    if len(stack.levels) > 3:
        return stack
    runs = (
        other
        for other in flat
        if len(other.levels) > 3
        and other.bar.mark == stack.bar.mark
        and other.lies_on(stack, 75 if stack.bar.role == "crosstie" else 20)
    )
    run = max(runs, key=lambda other: len(other.levels), default=stack)
    return (
        replace(stack, spacing=run.spacing, alternates=run.alternates) if stack.spacing else stack
    )


def _marks(cut: Cut) -> Counter[str]:
    return Counter(circle.bar.mark for circle in cut.bars)


def _levels(member: Member, story: Concrete, flat: Sequence[Stack]) -> list[float]:
    """One clear of the laps, one through the openings, and one for each set of hoops missed."""
    levels = [clear_level(member, story)]
    for one in (opening for opening in member.openings if opening.story == story.name):
        if not any(one.z_bottom < z < one.z_top for z in levels):
            levels.append((one.z_bottom + one.z_top) / 2)
    for stack in flat:
        low, high = max(stack.levels[0], story.z_bottom), min(stack.levels[-1], story.z_top)
        if stack.bar.role != "hoop" or high - low <= 500:
            continue
        # Beside a beam one set comes in several runs, and a cut through any of them shows it.
        runs = (
            run
            for run in flat
            if run.bar.mark == stack.bar.mark
            and run.lies_on(stack, 20)
            and (abs(run.spacing - stack.spacing) < 1 or len(stack.levels) < 8 < len(run.levels))
        )
        reach = [(run.levels[0] - run.spacing, run.levels[-1] + run.spacing) for run in runs]
        if not any(a <= z <= b for a, b in reach for z in levels):
            levels.append((low + high) / 2)
    return sorted(levels)


def _arrangement(cut: Cut) -> object:
    # Lapped bars stand side by side, so a row may shift by a bar from one story to the next.
    outline = tuple((round(x), round(y)) for x, y in cut.corners)
    bars = Counter((circle.bar.zone, circle.bar.diameter) for circle in cut.bars)
    ties = Counter(
        (tie.bar.mark, round(tie.step), round(tie.middle[0]) * (tie.bar.role == "hoop"))
        for tie in cut.ties
    )
    return outline, frozenset(bars.items()), frozenset(ties.items())


def section_view(
    section: Section, faces: Sequence[Face], room: Box, wanted: int, with_ties: bool
) -> tuple[list[Item], int]:
    """The view and its scale, which is smaller than 1:`wanted` only if the paper demands it."""
    scales = (scale for scale in (10, 20, 25, 50, 100, 200, 500) if scale >= wanted)
    for scale, marked in product(scales, (True, False)):
        # Where the labels alone are too wide, the marks of the verticals are left to the elevation.
        items = _view(section, faces, scale, marked)
        box = extent(items)
        if with_ties and (ties := _ties_beneath(section.cut, scale, box, room.width)):
            items, box = [*items, *ties], box_of((*box.corners, *extent(ties).corners))
        if box.width + 16 <= room.width and box.height + 26 <= room.height:
            break
    return items, scale


def local_legs(story: Concrete, frame: Frame) -> list[Leg]:
    """The longest first, as the elevations are."""
    return [
        Leg(frame.to_local(*leg.start), frame.to_local(*leg.end), leg.thickness)
        for leg in sorted(legs_of(story), key=lambda leg: -round(leg.length))
    ]


def steel(cut: Cut, scale: int) -> list[Item]:
    rows: dict[Line | Circle, list[Point2]] = defaultdict(list)
    lines: dict[object, Line] = {}
    for tie in cut.ties:
        x0, y0 = tie.path[0]
        shape = np.round((np.array(tie.path) - (x0, y0)) / scale, 4)
        key = shape.tobytes(), tie.bar.diameter, layer_of(tie.bar)
        if key not in lines:
            lines[key] = bar_line(shape.tolist(), tie.bar, scale)
        rows[lines[key]].append((x0 / scale, y0 / scale))
    for circle in cut.bars:
        dot = Circle(layer_of(circle.bar), (0.0, 0.0), circle.bar.diameter / 2 / scale)
        rows[dot].append((circle.centre[0] / scale, circle.centre[1] / scale))
    return [Row(figure, tuple(offsets)) for figure, offsets in rows.items()]


def labels(found: Iterable[tuple[Side, Pointer]], box: Box) -> dict[Side, list[Item]]:
    """Round `box`. Those above and below lie beyond any that spread past it at the sides."""
    sides: dict[Side, list[Pointer]] = defaultdict(list)
    for side, pointer in found:
        sides[side].append(pointer)
    drawn = {s: fan(sides[s], s, getattr(box, s)) for s in sides if s in ("left", "right")}
    whole = extent([Line(Layer.MARK, box.corners), *(i for own in drawn.values() for i in own)])
    return drawn | {s: fan(sides[s], s, getattr(whole, s)) for s in sides if s not in drawn}


def _view(section: Section, faces: Sequence[Face], scale: int, marked: bool) -> list[Item]:
    cut, met = section.cut, section.neighbours
    if not marked:
        cut = replace(cut, bars=tuple(replace(c, bar=replace(c.bar, mark="")) for c in cut.bars))
    legs = local_legs(cut.story, faces[0].frame)
    rings = [scaled(ring, scale) for ring in (cut.outline, *cut.other_rings)]
    items: list[Item] = [Line(Layer.CONCRETE, ring, closed=True) for ring in rings]
    items += (Line(Layer.FLOOR, scaled(hole[i::2], scale)) for hole in cut.openings for i in (0, 1))
    items += steel(cut, scale)
    items += (item for one in met for item in neighbour_items(one, scale))
    box = extent(items)
    named = labels(pointers(cut, legs, box_of(cut.corners), scale), box)
    items += (item for own in named.values() for item in own)
    sizes = list(section_dimensions(cut, legs, scale, box, named))
    items += sizes
    free = room_round(items, cut, met, scale)
    if len(faces) == 1:
        y = sum(box_of(cut.corners)[1::2]) / 2 / scale
        free.put([Symbol(END_MARK, (extent(sizes).left - 3.0, y), faces[0].ends[:1])])
        free.put(Symbol(END_MARK, (box.right + dx, y), faces[0].ends[1:]) for dx in (5.0, 25.0))
    for face in faces if len(faces) > 1 else ():
        for letter, places in _end_places(cut, face, faces[0].frame, scale):
            free.put(Symbol(END_MARK, at, (letter,)) for at in places)
    return items


def room_round(items: list[Item], cut: Cut, met: Sequence[Neighbour], scale: int) -> FreeRoom:
    solid = [cut.concrete, *(one.shown for one in met)]
    # Links reach out of the concrete, into the wall that this one meets.
    solid += (shapely.LineString(t.path) for t in cut.ties if t.bar.role in ("horizontal", "u_bar"))
    return FreeRoom(items, shapely.transform(solid, lambda points: points / scale))


def with_references(
    view: Sequence[Item], section: Section, scale: int, frames: Frames
) -> list[Item]:
    """With the names of the walls that it meets, and the frames and marks of its details."""
    windows = [Box(*(edge / scale for edge in window)) for _, window in frames]
    items = [*view, *(Line(Layer.FLOOR, window.corners, closed=True) for window in windows)]
    free = room_round(items, section.cut, section.neighbours, scale)
    name_neighbours(free, section.neighbours, scale)
    for (name, _), window in zip(frames, windows, strict=True):
        marks = (Symbol(DETAIL_MARK, at, (name, "00")) for at in _around(window))
        free.tie(marks, shapely.box(*window), Layer.FLOOR)
    return items


def _around(window: Box) -> list[Point2]:
    """Just outside the frame, and then just inside it."""
    (left, bottom, right, top), shares = window, (0.0, 1.0, 0.2, 0.8, 0.4, 0.6)
    places: list[Point2] = []
    for gap in (4.4, -4.4, 8.0, 12.0, 17.0, 23.0, 30.0, 38.0, 47.0):
        for share in shares:
            x, y = left + 3 + share * (window.width - 6), top - 2 - share * (window.height - 4)
            places += [(x, top + gap), (right + gap, y), (left - gap, y), (x, bottom - gap)]
    return places


def _end_places(
    cut: Cut, face: Face, frame: Frame, scale: int
) -> Iterator[tuple[str, list[Point2]]]:
    """For each end's letter: beyond the end, or else beside the leg and near the end."""
    own = [piece for piece in face.slices if piece.story is cut.story]
    half = max(leg.thickness for leg in legs_of(cut.story)) / 2 / scale
    ends = (min(p.left for p in own), max(p.right for p in own)) if own else ()
    for x, way, letter in zip(ends, (-1, 1), face.ends, strict=False):
        steps = [(4.5, 0.0), *((-2.0 * i, s * (half + 4.5)) for i in range(1, 30) for s in (1, -1))]
        spots = (face.frame.to_building(x + way * dx * scale, dy * scale) for dx, dy in steps)
        yield letter, [(a / scale, b / scale) for a, b in (frame.to_local(*p) for p in spots)]


def _ties_beneath(cut: Cut, scale: int, view: Box, room: float) -> list[Item]:
    ties = pulled_apart([cut.ties], scale, min(max(view.width, 150.0), room - 5.0))
    if not ties:
        return []
    box = extent(ties)
    dx, dy = (view.left + view.right - box.left - box.right) / 2, view.bottom - 3.0 - box.top
    return [moved(item, dx, dy) for item in ties]
