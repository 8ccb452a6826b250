"""Small openings: crossed on a wall's elevation, and enlarged with the bars round them."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import shapely

from detailer.drawing.annotation import (
    Pointer,
    Side,
    captioned,
    chain,
    fan,
    level_of,
    setting_out,
    size_of,
)
from detailer.drawing.callouts import at_spacing
from detailer.drawing.faces import Face
from detailer.drawing.layers import Layer, layer_of
from detailer.drawing.notes import listed, say
from detailer.drawing.panels import Panel, panel
from detailer.drawing.projection import Window, layers
from detailer.drawing.scene import Box, Item, Line, box_of, extent
from detailer.model.bars import Bar
from detailer.model.messages import Language

_ROUND = 750.0  # of wall shown on each side
_TRIM = 400.0
_COVERED = 120.0  # a hoop this near a jamb begins at it
_SCALES = (20, 25, 50)


class Piece(NamedTuple):
    """What is seen of one bar, from the opening's lower left corner."""

    box: Box
    mark: str
    words: str
    layer: Layer
    trims: bool
    """Whether its mark lies only beside openings. One that also lies further off is the web's."""

    @property
    def upright(self) -> bool:
        return self.box.height > self.box.width


class Zone(NamedTuple):
    """The hoops of a special element at a jamb, from the same corner."""

    left: float
    right: float
    levels: tuple[float, ...]
    words: str


def crossed(box: Box) -> list[Item]:
    a, b, c, d = box.corners
    outline = Line(Layer.CONCRETE, box.corners, closed=True)
    return [outline, Line(Layer.FLOOR, (a, c)), Line(Layer.FLOOR, (b, d))]


def opening_items(face: Face, window: Window) -> Iterator[Item]:
    for left, bottom, right, top in face.openings:
        if window.holds((bottom + top) / 2):
            yield from crossed(Box(*window.paper(left, bottom), *window.paper(right, top)))


def _zones(face: Face, hole: Box) -> tuple[Zone, ...]:
    """The hoops that begin at each jamb."""
    hoops = [
        stack
        for stack in face.flat
        if stack.bar.role == "hoop"
        and stack.levels[0] < hole.top
        and hole.bottom < stack.levels[-1]
    ]
    zones = []
    for jamb in (hole.left, hole.right):
        first = next(
            (s for s in hoops if min(abs(s.box[i] - jamb) for i in (0, 2)) < _COVERED), None
        )
        if first is None:
            continue
        own = [s for s in hoops if (s.middle[0] < jamb) == (first.middle[0] < jamb)]
        left, right = first.box[::2]
        for other in sorted(own, key=lambda stack: abs(stack.middle[0] - jamb)):
            if other.box[0] <= right and left <= other.box[2]:
                left, right = min(left, other.box[0]), max(right, other.box[2])
        half, words = (
            first.bar.diameter / 2,
            size_of(first.bar.diameter) + at_spacing(first.spacing),
        )
        levels = tuple(round(z - hole.bottom) for z in first.levels)
        zones.append(
            Zone(round(left - half - hole.left), round(right + half - hole.left), levels, words)
        )
    return tuple(zones)


def _pieces(face: Face, hole: Box, reach: float) -> Iterator[Piece]:
    shown = hole.grown(reach)
    seen: list[tuple[Bar, Box]] = [
        (stack.bar, Box(stack.box[0], z, stack.box[2], z))
        for stack in face.flat
        if stack.bar.role in ("horizontal", "u_bar")
        for z in stack.levels
        if shown.bottom < z < shown.top
    ]
    for bar in (each.copy(i) for each in face.upright for i in range(each.count)):
        inside = shapely.clip_by_rect(shapely.LineString([p[::2] for p in bar.points]), *shown)
        if not inside.is_empty:
            left, bottom, right, top = inside.bounds
            seen.append((bar, Box((left + right) / 2, bottom, (left + right) / 2, top)))
    web = _web_marks(face)
    for bar, box in seen:
        xs = (
            round(x - hole.left) for x in (max(box.left, shown.left), min(box.right, shown.right))
        )
        (x0, x1), (z0, z1) = xs, (round(z - hole.bottom) for z in (box.bottom, box.top))
        if x0 <= x1 and x1 - x0 + z1 - z0 > 100:
            words = size_of(bar.diameter) + " U" * (bar.role == "u_bar")
            yield Piece(Box(x0, z0, x1, z1), bar.mark, words, layer_of(bar), bar.mark not in web)


def _web_marks(face: Face) -> set[str]:
    near = [Box(*each).grown(_TRIM) for each in face.openings]
    upright = {
        bar.mark
        for bar in face.upright
        for i in (0, bar.count - 1)
        if not any(box.left < bar.points[0][0] + i * bar.step[0] < box.right for box in near)
    }
    return upright | {
        stack.bar.mark
        for stack in face.flat
        for z in stack.levels
        if not any(box.bottom < z < box.top for box in near)
    }


def _leaders(piece: Piece, hole: Box, shown: Box) -> Iterator[tuple[Side, shapely.LineString]]:
    """From places along the piece, square to it, out to an edge of the view.

    Those of the cut bars turn round the opening like a pinwheel, so that none bars another's way.
    """
    box = piece.box
    for share in (step / 20 for step in range(2, 19)):
        x, z = box.left + share * box.width, box.bottom + share * box.height
        if piece.upright:
            side: Side = "right" if (z < 0 if 0 <= x <= hole.right else x > 0) else "left"
            yield side, shapely.LineString([(x, z), (getattr(shown, side), z)])
        else:
            side = "top" if (x > 0 if 0 <= z <= hole.top else z > 0) else "bottom"
            yield side, shapely.LineString([(x, z), (x, getattr(shown, side))])


def _pointers(
    pieces: Sequence[Piece], hole: Box, shown: Box, scale: int
) -> dict[Side, list[Pointer]]:
    """One to a mark: the shortest leader that is clear of the others and lies along no bar."""
    sides: dict[Side, list[Pointer]] = defaultdict(list)
    drawn: list[shapely.LineString] = []
    bars = {
        upright: shapely.MultiLineString(
            [p.box.corners[::2] for p in pieces if p.upright == upright]
        )
        for upright in (False, True)
    }
    # A mark with little bar in view has the least choice, so it chooses first.
    seen = Counter[str]()
    for piece in pieces:
        seen[piece.mark] += round(piece.box.width + piece.box.height)
    for mark in sorted(seen, key=seen.__getitem__):
        options = [
            (
                min([3.0, *(line.distance(other) / scale for other in drawn)]),
                not line.dwithin(bars[not piece.upright], 1.5 * scale),
                line.length > 100,
                -line.length,
                (side, line, piece.words),
            )
            for piece in pieces
            if piece.mark == mark
            for side, line in _leaders(piece, hole, shown)
        ]
        side, line, words = max(options, key=lambda option: option[:4])[4]
        x, z = line.coords[0]
        drawn.append(line)
        sides[side].append(Pointer((x / scale, z / scale), words, mark))
    return sides


def _stops(size: float, bars: Sequence[float], scale: int) -> list[float]:
    """The opening's edges and its trimming bars."""
    kept = [0.0, size]
    for at in sorted(bars):
        # The two curtains' bars may lie a diameter apart, and then have one stop.
        kept += [at] * all(abs(at - each) > 20 for each in kept)
    return [at / scale for at in sorted(kept)]


def _reach(zones: Sequence[Zone], hole: Box) -> float:
    """How much of the wall is shown round the opening, which has its corner at the origin."""
    ends = (
        far
        for zone in zones
        for far in (
            -zone.left,
            zone.right - hole.right,
            -zone.levels[0],
            zone.levels[-1] - hole.top,
        )
    )
    return min(max([_ROUND, *(far + 150.0 for far in ends)]), 2 * _ROUND)


def _view(pieces: Sequence[Piece], zones: Sequence[Zone], hole: Box, scale: int) -> list[Item]:
    def paper(box: Box) -> Box:
        return Box(*(edge / scale for edge in box))

    shown = hole.grown(_reach(zones, hole))
    items, edge = crossed(paper(hole)), paper(shown)
    items += dict.fromkeys(Line(p.layer, paper(p.box).corners[::2]) for p in pieces)
    window = Window(shown.bottom, shown.top, scale)
    for zone in zones:
        left, right = max(zone.left, shown.left), min(zone.right, shown.right)
        items += layers(Layer.TIE, left, right, zone.levels, window)
    items.append(Line(Layer.FLOOR, edge.corners, closed=True))
    for side, pointers in _pointers(pieces, hole, shown, scale).items():
        items += fan(pointers, side, getattr(edge, side))
    whole = extent(items)
    jambs = (p for p in pieces if p.upright and p.box.bottom < 0 < hole.top < p.box.top)
    level = (p for p in pieces if not p.upright and p.box.left < 0 < hole.right < p.box.right)
    xs, zs = [p.box.left for p in jambs if p.trims], [p.box.top for p in level if p.trims]
    # The section through the opening sets out the bars of special elements.
    across = _stops(hole.right, [] if zones else xs, scale)
    ends = (x / scale for zone in zones for x in zone[:2] if shown.left < x < shown.right)
    across = sorted(
        [*across, *(x for x in ends if min(abs(x - at) for at in across) * scale > _COVERED)]
    )
    y, x = whole.bottom - 0.5, whole.left - 0.5
    items += setting_out(across, y, y - 5.5, scale)
    items += setting_out(_stops(hole.top, zs, scale), x, x - 3, scale, upright=True)
    for lane, (levels, words) in enumerate(dict.fromkeys(zone[2:] for zone in zones)):
        inside = [z for z in levels if window.holds(z)]
        stops = sorted({z / scale for z in (inside[0], 0.0, hole.top, inside[-1])})
        x, name = whole.right + 6.5 + 13.0 * lane, f"S.B.E. {words}"
        items += chain(stops, x - 6.0, x, scale, upright=True)
        items += chain(
            [stops[0], stops[-1]], x + 1.0, x + 6.5, scale, upright=True, patterns=[name]
        )
    return items


def opening_details(faces: Sequence[Face], language: Language, name: str, room: Box) -> list[Panel]:
    """Openings of one size with the same bars round them share a detail."""
    found: dict[tuple[Box, tuple[Piece, ...], tuple[Zone, ...]], list[str]] = defaultdict(list)
    for face in faces:
        for hole in (Box(*each) for each in face.openings):
            size = box_of([(0, 0), (round(hole.width), round(hole.height))])
            zones = _zones(face, hole)
            pieces = sorted(set(_pieces(face, hole, _reach(zones, size))), key=lambda p: p[:2])
            place = f"{face.ends[0]}+{hole.left - face.left:.0f} / {level_of(hole.bottom)}"
            found[size, tuple(pieces), zones].append(place)
    panels = []
    for number, ((hole, own, zones), places) in enumerate(found.items(), 1):
        size_words = f"{hole.width:.0f}×{hole.height:.0f}"
        title = say(language, "opening", size=size_words, name=name)
        where = say(language, "opening_at", places=listed(language, places))
        for scale in _SCALES:
            lines = where, say(language, "scale", scale=f"1:{scale}")
            items = captioned(_view(own, zones, hole, scale), title, *lines)
            view = panel(f"opening {number}", items, scale)
            if view.fits(room):
                break
        panels.append(view)
    return panels
