"""What stands to the left of an elevation: laps, cut-offs, hoop zones and levels."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

from detailer.drawing import lettering
from detailer.drawing.annotation import LANE, LEVEL, chain, dimension, level_of, size_of
from detailer.drawing.callouts import at_spacing
from detailer.drawing.faces import Face
from detailer.drawing.projection import Window
from detailer.drawing.scene import SMALL, Box, Item, Symbol
from detailer.drawing.section_labels import mark_list
from detailer.model.bars import Bar
from detailer.model.geometry import Point3
from detailer.model.members import Concrete, Span, Support

_NAMES = {
    "lap": "LAP",
    "cut_off": "CUT-OFF",
    "embedment": "EMB.",
    "lap_exclusion": "NO-LAP ZONE",
    "special_boundary": "S.B.E.",
    "ordinary_boundary": "O.B.E.",
}
_ROUNDING, _BESIDE = 10.0, 60.0
# Nearest the wall first.
_FAMILIES = (
    ("lap", "cut_off", "embedment"),
    ("special_boundary", "ordinary_boundary"),
    ("lap_exclusion",),
)


@dataclass(frozen=True)
class _Stretch:
    kind: str
    low: float
    high: float
    pattern: str


def height_dimensions(
    face: Face, part: Window, wall: float, edge: float, marks: Sequence[Box] = ()
) -> list[Item]:
    """Lanes of upright dimensions, leftwards from `edge`.

    The extension lines of the first start at `wall`, unless one of the `marks` is in their way.
    """

    def clear(y: float) -> bool:
        return not any(mark.bottom < y < mark.top for mark in marks)

    stretches = list(_stretches(face, part))
    items: list[Item] = []
    x = edge
    for family in _FAMILIES:
        lanes: list[list[tuple[float, float]]] = []
        own = [stretch for stretch in stretches if stretch.kind in family]
        for stretch in sorted(own, key=lambda s: (s.high - s.low, s.low, s.pattern)):
            low, high = stretch.low / part.scale, stretch.high / part.scale
            words = stretch.pattern.replace("<>", f"{stretch.high - stretch.low:.0f}")
            size = lettering.width(words, SMALL) + 1.6
            at = (low + high) / 2
            if size > high - low:
                # Beside the dimension, on the side away from the floor.
                below = stretch.kind == "embedment" or _below(face, stretch)
                at = low - size / 2 if below else high + size / 2
            start, end = min(low, at - size / 2), max(high, at + size / 2)
            free = (
                i
                for i, lane in enumerate(lanes)
                if all(end <= a + 0.01 or b <= start + 0.01 for a, b in lane)
            )
            index = next(free, len(lanes))
            lanes += [[]] * (index == len(lanes))
            lanes[index] = [*lanes[index], (start, end)]
            offset = x - 1.5 - index * LANE
            first = family is _FAMILIES[0] and index == 0
            a, b = ((wall if first and clear(y) else offset + 1.8, y) for y in (low, high))
            items.append(
                dimension(
                    a, b, offset, part.scale, upright=True, pattern=stretch.pattern, text_at=at
                )
            )
        x -= LANE * len(lanes)
    return items


def _below(face: Face, stretch: _Stretch) -> bool:
    return stretch.high <= face.stories[0].z_bottom + 1


def _stretches(face: Face, part: Window) -> Iterator[_Stretch]:
    """One for all the spans that say the same; it names the end where the ends differ."""
    gathered: dict[tuple[str, float, float, str], list[Span]] = defaultdict(list)
    for span in face.spans:
        low, high = round(span.z_bottom, 1), round(span.z_top, 1)
        if span.kind == "lap_exclusion":
            if min(high, part.top) - max(low, part.bottom) < 1:
                continue
            words = "<>"
            if low < part.bottom or high > part.top:
                words = f"{level_of(low)} ~ {level_of(high)}"
                low, high = max(low, part.bottom), min(high, part.top)
        elif high - low < 1 or not part.bottom <= (low + high) / 2 < part.top:
            continue
        else:
            words = _hoops(face, span) if span.kind.endswith("boundary") else "<>"
        # A zone has no words where its hoops belong to the leg that joins this one.
        if words:
            gathered[span.kind, low, high, words].append(span)
    found = []
    for (kind, low, high, words), spans in gathered.items():
        name, where = _NAMES[kind], {_place(face, span) for span in spans}
        if kind.endswith("boundary") and high <= face.stories[0].z_bottom + 1:
            name = ""
        if kind == "embedment" or where >= {*face.ends, "WEB"}:
            where = set()
        elif where >= set(face.ends):
            where -= set(face.ends)
        only = "+".join(sorted(where - {""}))
        parts = [only if only in ("", "WEB") else f"{only}:", name, words]
        found.append(_Stretch(kind, low, high, " ".join(part for part in parts if part)))
    for one, spans in zip(found, gathered.values(), strict=True):
        alike = (o for o in found if o is not one and o.pattern == one.pattern)
        unclear = one.kind in _FAMILIES[0] and any(
            o.low < one.high and one.low < o.high for o in alike
        )
        marks = _marks(face, spans) if unclear else ""
        yield replace(one, pattern=f"{one.pattern} ({marks})") if marks else one


def _marks(face: Face, spans: Sequence[Span]) -> str:
    """Of the bars that end where these like spans do: of a lap, the lower. None if many."""
    span, zones, marks = spans[0], {span.zone for span in spans}, set()
    bars = [(bar, *_tips(bar)) for bar in (*face.upright, *face.borrowed)]
    starting = [
        (foot[0] + i * bar.step[0], foot[1] + i * bar.step[1])
        for bar, foot, _ in bars
        if bar.zone in zones and abs(foot[2] - span.z_bottom) < _ROUNDING
        for i in range(bar.count)
    ]
    for bar, foot, top in bars:
        beyond = top[2] - span.z_top
        if span.kind == "embedment":
            hooked = abs(bar.points[0][2] - bar.points[1][2]) < 1
            beyond = span.z_bottom - foot[2] + hooked * bar.diameter / 2
        # A cut length is rounded up, so a bar may run a little past its span.
        if not -1 < beyond < _ROUNDING:
            continue
        lapped = any(math.dist(top[:2], other) < _BESIDE for other in starting)
        if lapped == (span.kind == "lap") or span.kind == "embedment":
            marks.add(bar.mark)
    return mark_list(marks) if len(marks) <= 3 else ""


def _tips(bar: Bar) -> tuple[Point3, Point3]:
    """Its lower end, and its upper."""
    first, last = bar.points[0], bar.points[-1]
    return (first, last) if first[2] <= last[2] else (last, first)


def _place(face: Face, span: Span) -> str:
    if span.zone == "web":
        return "WEB"
    z = (span.z_bottom + span.z_top) / 2
    story = min(face.stories, key=lambda s: max(s.z_bottom - z, z - s.z_top))
    own = [piece for piece in face.slices if piece.story is story]
    left, right = min(p.left for p in own), max(p.right for p in own)
    share = ((span.start[0] + span.end[0]) / 2 - left) / (right - left)
    return face.ends[0] if share < 0.4 else face.ends[1] if share > 0.6 else ""


def _hoops(face: Face, span: Span) -> str:
    """The size and spacing of the hoops that were placed in the span."""
    # The last layer of the next zone may lie just inside this one.
    margin = min(150.0, (span.z_top - span.z_bottom) / 4)
    found = {
        (stack.spacing, stack.bar.diameter, len(stack.levels))
        for stack in face.flat
        if stack.bar.role == "hoop"
        and span.start[0] - 1 <= stack.middle[0] <= span.end[0] + 1
        and stack.levels[0] < span.z_top - margin
        and stack.levels[-1] > span.z_bottom + margin
    }
    # A few layers at odd gaps, as beside a beam, do not make a zone of their own.
    most = max((layers for _, _, layers in found), default=0)
    usual = sorted(kind for kind in found if 3 * kind[2] > most)
    return ", ".join(dict.fromkeys(size_of(size) + at_spacing(step) for step, size, _ in usual))


def levels(
    face: Face, stories: Sequence[Concrete], support: Support | None, scale: int, edge: float
) -> list[Item]:
    """The story heights and the floor levels. A story's name stands under its top level."""
    names = {story.z_bottom: "" for story in stories}
    names |= {s.z_top: s.name for s in face.stories if s.z_top in names or s in stories}
    heights = sorted(names)
    stops, patterns = [z / scale for z in heights], ["<>" for _ in pairwise(heights)]
    if support:
        stops.insert(0, (support.z_top - support.depth) / scale)
        patterns.insert(0, "<>" if support.given else "≥ <>")
    offset = edge - 3.0
    items: list[Item] = [
        *chain(stops, offset + 1.8, offset, scale, upright=True, patterns=patterns)
    ]
    for z in heights:
        name = lettering.shortened(names[z], SMALL, 30.0)
        items.append(Symbol(LEVEL, (offset - 3.6, z / scale), (level_of(z), name)))
    return items
