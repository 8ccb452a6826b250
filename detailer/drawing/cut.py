"""A member cut at a level, as plain geometry in plan."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property, reduce
from itertools import pairwise

import shapely

from detailer.drawing.stacks import Stack
from detailer.model.bars import Bar
from detailer.model.geometry import Frame, Point2
from detailer.model.members import Concrete, Member

_IN_LAYER = 460.0
"""A piece further than this from a cut is not seen in it."""
_TRIMMED = 900.0
"""About how far the bars round an opening reach above and below it."""


@dataclass(frozen=True)
class CutBar:
    """One bar that passes through the level: a circle of `bar.diameter`."""

    centre: Point2
    bar: Bar


@dataclass(frozen=True)
class Cut:
    story: Concrete
    z: float
    outline: tuple[Point2, ...]
    bars: tuple[CutBar, ...]
    ties: tuple[Stack, ...]
    """The nearest layer of hoops, crossties and horizontal bars; draw each one's `path`."""
    other_rings: tuple[tuple[Point2, ...], ...] = ()
    """The outlines of holes, and of the story's other separate parts."""
    openings: tuple[tuple[Point2, ...], ...] = ()
    """Those of the holes that are small openings."""

    @property
    def corners(self) -> list[Point2]:
        return [point for ring in (self.outline, *self.other_rings) for point in ring]

    @cached_property
    def concrete(self) -> shapely.Geometry:
        return enclosed((self.outline, *self.other_rings))


def enclosed(rings: Iterable[Sequence[Point2]]) -> shapely.Geometry:
    """What lies within an odd number of the rings."""
    parts = (shapely.make_valid(shapely.Polygon(ring)) for ring in rings)
    return reduce(shapely.symmetric_difference, parts)


def whole_stories(member: Member) -> Member:
    """With the separate parts of a story as one: their outlines join its `holes`.

    Concrete is then wherever an odd number of the rings enclose a point.
    """
    stories: dict[tuple[float, float], Concrete] = {}
    for part in member.stories:
        first = stories.setdefault((part.z_bottom, part.z_top), part)
        if first is not part:
            rings = (*first.holes, part.outline, *part.holes)
            joined = replace(first, legs=first.legs + part.legs, holes=rings)
            stories[part.z_bottom, part.z_top] = joined
    return replace(member, stories=tuple(stories.values()))


def cut_bars(
    story: Concrete, z: float, frame: Frame, upright: Iterable[Bar], flat: Sequence[Stack]
) -> Cut:
    """The cut at `z`, of bars that are already in `frame`."""
    outline, *others = (
        tuple(frame.to_local(*point) for point in ring) for ring in (story.outline, *story.holes)
    )
    circles = tuple(CutBar(centre, bar) for bar in upright for centre in crossings(bar, z))
    return Cut(story, z, outline, circles, _nearest_layer(flat, z, story), tuple(others))


def crossings(bar: Bar, z: float) -> Iterator[Point2]:
    """Where the copies of `bar` pass through the level `z`."""
    dx, dy, dz = bar.step
    for a, b in pairwise(bar.points):
        low, high = (a[2], b[2]) if a[2] < b[2] else (b[2], a[2])
        if dz == 0 and not low <= z < high:
            continue
        for i in range(bar.count):
            if low <= z - i * dz < high:
                share = (z - i * dz - a[2]) / (b[2] - a[2])
                yield a[0] + share * (b[0] - a[0]) + i * dx, a[1] + share * (b[1] - a[1]) + i * dy


def _nearest_layer(flat: Sequence[Stack], z: float, story: Concrete) -> tuple[Stack, ...]:
    inside: list[Stack] = []
    passing = (s for s in flat if s.levels[0] <= z <= s.levels[-1] and s.distance(z) <= _IN_LAYER)
    # Beside a beam, one piece may come in several stacks: the fullest speaks for them.
    for stack in sorted(passing, key=lambda stack: -len(stack.levels)):
        if not any(o.bar.mark == stack.bar.mark and _same_place(stack, o, 20) for o in inside):
            inside.append(stack)
    order = {id(stack): index for index, stack in enumerate(flat)}
    inside.sort(key=lambda stack: order[id(stack)])
    beside = [
        stack
        for stack in flat
        if 0
        < max(stack.levels[0] - z, z - stack.levels[-1])
        <= min(max(stack.spacing, 50), _IN_LAYER)
        and story.z_bottom <= stack.levels[0 if z < stack.levels[0] else -1] <= story.z_top
    ]
    # Where one stack ends and the next begins, only the nearer of the two is in the layer.
    for stack in sorted(beside, key=lambda stack: stack.distance(z)):
        if not any(_same_place(stack, other) for other in inside):
            inside.append(stack)
    return tuple(inside)


def _same_place(a: Stack, b: Stack, within: float = 50) -> bool:
    return a.bar.role == b.bar.role and a.lies_on(b, within)


def clear_level(member: Member, story: Concrete) -> float:
    """A level near the story's middle: clear of openings, laps and cut-offs, where one is."""
    busy = [span for span in member.spans if span.kind in ("lap", "cut_off")]
    shares = (0.6, 0.5, 0.7, 0.4, 0.8, 0.3, 0.9)
    levels = [story.z_bottom + share * (story.z_top - story.z_bottom) for share in shares]

    def hindrance(z: float) -> tuple[bool, int, float]:
        gaps = (max(o.z_bottom - z, z - o.z_top) for o in member.openings)
        clear = min([_TRIMMED, *gaps])
        return clear < 250, sum(s.z_bottom - 1 <= z <= s.z_top + 1 for s in busy), -clear

    return min(levels, key=hindrance)
