"""The crowded parts of a section, drawn again larger: junctions, end columns and ends."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, replace
from string import ascii_lowercase

import shapely

from detailer.drawing.annotation import ENLARGED, Side, break_between
from detailer.drawing.cut import Cut
from detailer.drawing.faces import outside
from detailer.drawing.layers import Layer
from detailer.drawing.neighbours import name_neighbours, neighbour_items, within
from detailer.drawing.scene import Box, Item, Line, box_of, extent
from detailer.drawing.section import Section, labels, local_legs, room_round, steel
from detailer.drawing.section_dimensions import Stops, bar_places, concrete_steps, is_planar, lanes
from detailer.drawing.section_labels import outer_side, pointers
from detailer.drawing.stacks import Stack
from detailer.model.geometry import Frame, Leg, Point2

_REACH = {True: 1000.0, False: 1700.0}
"""The most that is shown of a leg, from a junction and from a free end."""
_MARGIN = 110.0
_STUB = 300.0
"""How much is shown of a wall under another label."""


@dataclass(frozen=True)
class Enlargement:
    name: str
    section: Section
    windows: list[Box]
    """Every place in the section that it stands for. The first is drawn."""
    likeness: Hashable
    """Equal for those, of any section, that would show the same."""


def enlargements(section: Section, frame: Frame, ends: bool) -> list[Enlargement]:
    """Of each different junction and end column; with `ends`, of the hoops of free ends too."""
    cut, legs = section.cut, local_legs(section.cut.story, frame)
    found: dict[Hashable, list[Box]] = {}
    for window in _merged(list(_windows(section, legs, ends))):
        if inside := [circle for circle in cut.bars if _holds(window, circle.centre)]:
            middle = (window.left + window.right) / 2, (window.bottom + window.top) / 2
            ties = Counter(
                (t.bar.mark, round(t.spacing) * (t.bar.zone == "web"))
                for t in cut.ties
                if _holds(window, t.middle)
                or (t.bar.role == "horizontal" and window.meets(Box(*t.box).grown(1.0)))
            )
            bars = Counter(circle.bar.mark for circle in inside)
            # Distances from the middle are the same in a mirror image.
            points = [
                t.middle for t in cut.ties if t.bar.role == "hoop" and _holds(window, t.middle)
            ]
            points += (circle.centre for circle in inside if circle.bar.zone != "web")
            places = sorted(round(math.dist(middle, point) / 40) for point in points)
            size = round(window.width / 20), round(window.height / 20)
            key = frozenset(ties.items()), frozenset(bars.items()), tuple(places), frozenset(size)
            found.setdefault(key, []).append(window)
    return [
        Enlargement(section.name + letter, section, windows, key)
        for letter, (key, windows) in zip(ascii_lowercase, found.items(), strict=False)
    ]


def _holds(window: Box, point: Point2) -> bool:
    return window.left < point[0] < window.right and window.bottom < point[1] < window.top


def _windows(section: Section, legs: Sequence[Leg], ends: bool) -> Iterator[Box]:
    cut = section.cut
    hoops = [Box(*tie.box) for tie in cut.ties if tie.bar.role == "hoop"]
    beyond = cut.concrete - shapely.union_all([shapely.Polygon(leg.outline) for leg in legs])
    for leg, end in [(one, end) for one in legs for end in (one.start, one.end)]:
        joined = any(outside(other, end) < 1 and _turns(leg, other) for other in legs)
        seed = Box(*end, *end).grown(leg.thickness / 2)
        column = (beyond & shapely.box(*seed.grown(100.0))).area > 20 * leg.thickness
        tied = any(seed.meets(hoop) for hoop in hoops)
        if not (joined or column or (ends and tied)):
            continue
        window = seed.grown(300.0 * joined)
        # The hoops at the end itself, then those that interlock with them.
        for _ in range(1 if joined else 3):
            near = (corner for hoop in hoops if seed.meets(hoop) for corner in hoop.corners)
            window = seed = box_of((*window.corners, *near))
        limit = shapely.box(*Box(*end, *end).grown(_REACH[joined])) & shapely.box(
            *window.grown(_MARGIN)
        )
        met = (one.shown for one in section.neighbours if one.shown.intersects(limit))
        stubs = shapely.union_all(list(met)) & shapely.box(*seed.grown(_STUB))
        yield Box(*((limit & cut.concrete) | stubs).bounds).grown(30.0)


def _turns(one: Leg, other: Leg) -> bool:
    return abs(math.sin(math.radians(one.frame.angle - other.frame.angle))) > 0.1


def _merged(windows: list[Box]) -> list[Box]:
    merged: list[Box] = []
    for window in sorted(windows):
        while other := next((box for box in merged if box.meets(window)), None):
            merged.remove(other)
            window = box_of((*other.corners, *window.corners))
        merged.append(window)
    return merged


def enlarged(enlargement: Enlargement, frame: Frame) -> list[Item]:
    """With a leader to each mark, and the places of the bars."""
    whole, window = enlargement.section.cut, enlargement.windows[0]
    clip, legs = shapely.box(*window), local_legs(whole.story, frame)
    bars = tuple(circle for circle in whole.bars if _holds(window.grown(-20.0), circle.centre))
    cut = replace(whole, bars=bars, ties=tuple(p for tie in whole.ties for p in _within(tie, clip)))
    met = [within(one, clip) for one in enlargement.section.neighbours]
    items = [*_concrete(whole, clip), *steel(cut, ENLARGED)]
    items += (item for one in met for item in neighbour_items(one, ENLARGED))
    box, outline = extent(items), box_of(whole.corners)
    # A hoop that only reaches into the window is named on the section.
    named = replace(cut, ties=tuple(t for t in cut.ties if _named(t, whole, window)))
    sides = labels(pointers(named, legs, outline, ENLARGED, singly=True), box)
    items += (item for own in sides.values() for item in own)
    taken, shown = extent(items), Box(*(clip & whole.concrete).bounds)
    own = [leg for leg in legs if clip.intersects(shapely.Polygon(leg.outline))]
    planar = is_planar(whole, legs)
    for axis in (0, 1):
        side: Side = "left" if axis else "bottom"
        along = [leg for leg in own if (outer_side(leg, outline) in ("left", "right")) == axis]
        if along and len(own) > 1:
            side = outer_side(along[0], outline)
        # Labels on one side only, as of a single leg, are not in the way of the other.
        clear = box if {*sides} <= {"top", "bottom" if side == "left" else "top"} else taken
        cuts = [shown[i] for i in (axis, axis + 2) if abs(shown[i] - window[i]) < 1]
        steps = concrete_steps(whole, axis, planar, window)
        low, high = (steps[0], steps[-1]) if planar and axis and steps else shown[axis::2]
        # Across a wall, the bars that are set out are those at its end, not at the break.
        far = planar and axis and shown.left - window.left < 1 < window.right - shown.right
        stops, patterns = bar_places(cut, along, "right" if far else side, low, high)
        # Where the concrete is broken off there is no end to measure to.
        start, end = int(low in cuts), len(stops) - (high in cuts)
        lines: list[Stops] = [(stops[start:end], patterns[start : end - 1]), (steps, [])]
        items += lanes(
            [line for line in lines if len(line[0]) > 1], side, getattr(clear, side), ENLARGED
        )
    if met := [one for one in met if one.shown.area]:
        name_neighbours(room_round(items, cut, met, ENLARGED), met, ENLARGED)
    return items


def _named(piece: Stack, whole: Cut, window: Box) -> bool:
    full = next(tie for tie in whole.ties if tie.bar is piece.bar and tie.levels == piece.levels)
    return piece.bar.role in ("horizontal", "u_bar") or _holds(window, full.middle)


def _within(tie: Stack, clip: shapely.Polygon) -> Iterator[Stack]:
    if not Box(*clip.bounds).meets(Box(*tie.box).grown(1.0)):
        return
    path = shapely.LineString(tie.path)
    for part in shapely.get_parts(shapely.clip_by_rect(path, *clip.bounds)):
        if part.length > 1:
            yield replace(tie, path=tuple((x, y) for x, y in part.coords), box=part.bounds)


def _concrete(cut: Cut, clip: shapely.Polygon) -> Iterator[Item]:
    for part in shapely.get_parts(shapely.line_merge(cut.concrete.boundary & clip)):
        yield Line(Layer.CONCRETE, tuple((x / ENLARGED, y / ENLARGED) for x, y in part.coords))
    for part in shapely.get_parts(shapely.line_merge(clip.boundary & cut.concrete)):
        a, b = ((x / ENLARGED, y / ENLARGED) for x, y in (part.coords[0], part.coords[-1]))
        yield break_between(a, b)
