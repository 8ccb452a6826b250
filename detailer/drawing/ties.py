"""The hoops, crossties and U-bars of a section, pulled apart and dimensioned."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Sequence
from dataclasses import replace
from itertools import count, groupby, pairwise

import shapely

from detailer.codes.ties import tie_tail
from detailer.drawing.annotation import bar_mark, chain, outlined, size_of
from detailer.drawing.callouts import at_spacing
from detailer.drawing.layers import layer_of
from detailer.drawing.scene import Box, Item, Line, Text, box_of, extent, moved
from detailer.drawing.stacks import Stack, stacks
from detailer.mechanics.bending import cut_length, straight_lengths
from detailer.model.bars import TIES, Bar
from detailer.model.geometry import Frame, Point2
from detailer.schedule import shape_of

_GAP = 6.0
_IN_LINE = 40.0
_LEGIBLE = 6.0
"""The least size of a tie on paper."""


def too_small(ties: Sequence[Stack], scale: int) -> bool:
    """Whether a hoop or a crosstie would be too small to read at this scale."""
    for tie in ties:
        box = Box(*tie.box)
        across = (
            min(box.width, box.height) if tie.bar.role == "hoop" else max(box.width, box.height)
        )
        if tie.bar.role in TIES and across / scale < _LEGIBLE:
            return True
    return False


def pulled_apart(layers: Sequence[Sequence[Stack]], scale: int, room: float) -> list[Item]:
    """Each different piece of these layers once, in rows no wider than `room`.

    Pieces from several layers have no one spacing, so theirs is left to the elevation.
    """
    if len(layers) > 1:
        layers = [[replace(tie, spacing=0.0) for tie in ties] for ties in layers]
    groups: dict[object, list[Stack]] = {}
    for group in (group for ties in layers for group in _interlocked(ties)):
        marks = [(hoop.bar.mark, round(hoop.spacing)) for hoop in _abridged(group)]
        groups.setdefault(tuple(sorted(marks)), group)
    figures = [_hoops(group, scale) for group in groups.values()]
    loose = sorted(
        (tie for ties in layers for tie in ties if tie.bar.role in ("crosstie", "u_bar")),
        key=lambda tie: (tie.bar.role, tie.bar.zone, round(tie.middle[0])),
    )
    kinds = {
        (tie.bar.mark, round(tie.step), tie.alternates and tie.bar.role != "u_bar"): tie
        for tie in loose
    }
    spaced = {mark for mark, step, _ in kinds if step}
    figures += [
        _loose(t, scale) for (mark, step, _), t in kinds.items() if step or mark not in spaced
    ]
    return _in_rows(figures, room)


def counted(pieces: Sequence[Bar], scale: int) -> list[Item]:
    """Each different piece of one layer, one under another, with how many the layer has."""
    counts = Counter(bar.mark for bar in pieces)
    kinds = stacks({bar.mark: bar.copy(0) for bar in pieces}.values())
    kinds.sort(key=lambda tie: tie.bar.role != "hoop")
    return _in_rows([_loose(tie, scale, counts[tie.bar.mark]) for tie in kinds], 0.0)


def _in_rows(figures: Sequence[list[Item]], room: float) -> list[Item]:
    items: list[Item] = []
    x = top = bottom = 0.0
    for figure in figures:
        box = extent(figure)
        if x and x + box.width > room:
            x, top = 0.0, bottom - 3.0
        items += [moved(item, x - box.left, top - box.top) for item in figure]
        x, bottom = x + box.width + _GAP, min(bottom, top - box.height)
    return items


def _interlocked(ties: Sequence[Stack]) -> list[list[Stack]]:
    """The chains of hoops that overlap along a leg, each in its order."""
    chains: list[list[Stack]] = []
    for hoop in sorted((t for t in ties if t.bar.role == "hoop"), key=lambda t: sum(t.middle)):
        before = next((links for links in chains if _continues(links, hoop)), None)
        if before is None:
            chains.append([hoop])
        else:
            before.append(hoop)
    return chains


def _continues(links: list[Stack], hoop: Stack) -> bool:
    in_line = (
        all(abs(hoop.box[i] - link.box[i]) < _IN_LINE for link in links for i in sides)
        for sides in ((0, 2), (1, 3))
    )
    return Box(*hoop.box).meets(Box(*links[-1].box)) and any(in_line)


def _abridged(group: list[Stack]) -> list[Stack]:
    """Of a run of equal hoops the first two, which show the overlap, with the rest closed up."""
    kept: list[Stack] = []
    dx = dy = 0.0
    for _, found in groupby(group, key=lambda hoop: hoop.bar.mark):
        run = list(found)
        kept += [replace(h, path=tuple((x - dx, y - dy) for x, y in h.path)) for h in run[:2]]
        if len(run) > 2:
            dx += run[-1].middle[0] - run[1].middle[0]
            dy += run[-1].middle[1] - run[1].middle[1]
    return kept


def _levelled(ties: Sequence[Stack]) -> list[list[Point2]]:
    """The paths, turned so that a chain of hoops, or the longest leg of one piece, lies level."""
    # In a thin wall a crosstie's tails are longer than its body, so they are left out.
    corners = [point[:2] for point in ties[0].bar.points]
    hooked = ties[0].bar.role != "u_bar" and len(corners) > 3
    runs = pairwise(corners[1:-1] if hooked else corners)
    a, b = max(runs, key=lambda run: round(math.dist(*run)))
    angle = math.degrees(math.atan2(b[1] - a[1], b[0] - a[0]))
    if len(ties) > 1:
        dx, dy = (abs(p - q) for p, q in zip(ties[0].middle, ties[-1].middle, strict=True))
        angle = 0.0 if dx >= dy else 90.0
    frame = Frame(angle=(angle + 89.0) % 180 - 89.0)
    return [[frame.to_local(*point) for point in tie.path] for tie in ties]


def _outside(tie: Stack, path: list[Point2], scale: int) -> Box:
    """Round the bar itself, which ends square at its tips, as the bar list measures it."""
    edge = outlined(path, tie.bar.diameter, layer_of(tie.bar)).points
    whole, own = box_of(path).grown(tie.bar.diameter / 2), box_of(edge)
    # The chords of a bend fall a little short of it.
    sides = (a if abs(a - b) < 1.0 else b for a, b in zip(whole, own, strict=True))
    return Box(*(side / scale for side in sides))


def _piece(tie: Stack, path: list[Point2], scale: int, below: bool = False) -> list[Item]:
    """The bar, with its outside length above or below it."""
    box = _outside(tie, path, scale)
    line = Line(layer_of(tie.bar), tuple((x / scale, y / scale) for x, y in path))
    origin, offset = (
        (box.bottom - 0.6, box.bottom - 4.6) if below else (box.top + 0.6, box.top + 2.4)
    )
    return [line, *chain([box.left, box.right], origin, offset, scale)]


def _width(box: Box, scale: int) -> list[Item]:
    return [*chain([box.bottom, box.top], box.left - 0.6, box.left - 2.6, scale, upright=True)]


def _label(tie: Stack, x: float, y: float, number: int = 0) -> list[Item]:
    bar = tie.bar
    words = f"{number or ''}{size_of(bar.diameter)}{at_spacing(tie.step)}  L={cut_length(bar):.0f}"
    label: list[Item] = [bar_mark(bar.mark, words, (x, y))]
    if bar.role in TIES and (hooks := hooks_of(bar)):
        label.append(Text(hooks + "  ALT." * tie.alternates, (x + 1.0, y - 3.8)))
    return label


def hooks_of(bar: Bar) -> str:
    """Such as "135° +75". What the rounding of the cut length adds to a tail is left out."""
    angles, straights = [round(abs(a)) for a in shape_of(bar).angles], straight_lengths(bar)
    # A shape may be read from either end, so the shorter tail serves both.
    hooks, tail = set(), math.floor(min(straights[0], straights[-1]) + 0.01)
    for end in (0, -1) if angles else ():
        least = min(math.ceil(tie_tail(bar.diameter, angles[end])), tail)
        hooks.add(f"{angles[end]}° +{max(tail // 5 * 5, least)}")
    return ", ".join(sorted(hooks))


def _loose(tie: Stack, scale: int, number: int = 0) -> list[Item]:
    path = _levelled([tie])[0]
    box, piece = _outside(tie, path, scale), _piece(tie, path, scale)
    if tie.bar.role != "crosstie":
        piece += _width(box, scale)
    return [*piece, *_label(tie, box.left - 4.0, box.bottom - 3.8, number)]


def _hoops(group: list[Stack], scale: int) -> list[Item]:
    """Hoops that overlap keep their places along the wall, and go on two rows in turn."""
    whole_group, group = group, _abridged(group)
    placed = sorted(zip(group, _levelled(group), strict=True), key=lambda p: box_of(p[1]).left)
    boxes = [_outside(tie, path, scale) for tie, path in placed]
    tallest = max(box.height for box in boxes)
    items: list[Item] = []
    shown: list[tuple[int, Box]] = []
    for (tie, path), box in zip(placed, boxes, strict=True):
        used = {row for row, other in shown if other.right + 0.5 > box.left}
        row = next(row for row in count() if row not in used)
        dy = -row * (tallest + 7.0) - 2.0 * (row > 1) - box.top
        own = Box(box.left, box.bottom + dy, box.right, box.top + dy)
        items += [moved(item, 0.0, dy) for item in _piece(tie, path, scale, below=row > 0)]
        if not any(r == row or abs(other.height - own.height) < 0.01 for r, other in shown):
            items += _width(own, scale)
        shown.append((row, own))
    y = -tallest - 5.2
    overlaps = [
        (b.left, a.right)
        for (one, a), (other, b) in pairwise(shown)
        if {one, other} == {0, 1} and b.left < a.right < b.right
    ]
    for left, right in overlaps:
        items += chain([left, right], y + 4.6, y, scale)
    whole = extent(items)
    kinds = {hoop.bar.mark: hoop for hoop, _ in placed}
    for index, tie in enumerate(kinds.values()):
        items += _label(tie, whole.right + 2.0, -1.5 - 8.2 * index)
    if len(group) < len(whole_group):
        items.append(Text("TYP.", (whole.right + 3.0, -1.5 - 8.2 * len(kinds))))
    if len(kinds) > 1:
        bars = shapely.MultiLineString([item.points for item in items if isinstance(item, Line)])
        for (tie, _), (_, box) in zip(placed, shown, strict=True):
            xs = (box.left + share * box.width for share in (0.5, 0.65, 0.35))
            y = (box.bottom + box.top) / 2
            marks = (Text(tie.bar.mark, (x, y), align="centre", bold=True) for x in xs)
            items += [m for m in marks if not bars.intersects(shapely.box(*m.box.grown(0.3)))][:1]
    return items
