"""Where the steel goes: by member and story, with the concrete, the couplers and the heads."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from shapely import Polygon

from detailer.model.members import Concrete, Member

FOUNDATION = ""
"""In place of a story's name: the foundation, or whatever else a member stands on."""

Size = tuple[float, float]
"""A diameter and its yield strength."""


@dataclass(frozen=True)
class Placing:
    """The bars of one mark that are fixed in one story of a member."""

    story: str
    mark: str
    count: int


def placings(member: Member) -> list[Placing]:
    """A bar belongs to the story of its lowest point: it is fixed before that story is cast."""
    counts: Counter[tuple[int, str]] = Counter()
    for bar in member.bars:
        lowest = min(point[2] for point in bar.points)
        if bar.step[2]:
            levels = (lowest + copy * bar.step[2] for copy in range(bar.count))
            counts.update((_story_at(member.stories, z), bar.mark) for z in levels)
        else:
            counts[_story_at(member.stories, lowest), bar.mark] += bar.count
    return [
        Placing(member.stories[story].name if story >= 0 else FOUNDATION, mark, counts[story, mark])
        for story, mark in sorted(counts, key=lambda key: (key[0], len(key[1]), key[1]))
    ]


def story_order(members: Iterable[Member]) -> list[str]:
    """From the bottom up, after the foundation."""
    found = sorted((story for member in members for story in member.stories), key=lambda s: s.z_top)
    return [FOUNDATION, *dict.fromkeys(story.name for story in found)]


def volumes(member: Member) -> dict[str, float]:
    """Of each story's concrete in m3: floor to floor, less the openings."""
    found: dict[str, float] = defaultdict(float)
    for story in member.stories:
        area = Polygon(story.outline, story.holes).area
        found[story.name] += area * (story.z_top - story.z_bottom) / 1e9
    for hole in member.openings:
        area = math.dist(hole.start, hole.end) * hole.thickness
        found[hole.story] -= area * (hole.z_top - hole.z_bottom) / 1e9
    return found


def heads(members: Iterable[Member]) -> Counter[Size]:
    counts: Counter[Size] = Counter()
    for member in members:
        for bar in member.bars:
            counts[bar.diameter, bar.fy] += bar.count * bar.ends.count("head")
    return counts


def couplers(members: Iterable[Member]) -> Counter[Size]:
    """A coupler joins two ends and is counted once, with the lower bar."""
    counts: Counter[Size] = Counter()
    for member in members:
        upper: Counter[Size] = Counter()
        lower: Counter[Size] = Counter()
        for bar in member.bars:
            first, last = ([round(v) for v in bar.points[i][::-1]] for i in (0, -1))
            for end, on_top in zip(bar.ends, (first > last, first <= last), strict=True):
                if end == "coupler":
                    (upper if on_top else lower)[bar.diameter, bar.fy] += bar.count
        counts += upper if upper.total() >= lower.total() else lower
    return counts


def _story_at(stories: Sequence[Concrete], z: float) -> int:
    # Half a millimetre, so that a bar standing on a floor is never put under it by noise.
    z += 0.5
    for index, story in enumerate(stories):
        if story.z_bottom <= z and (z < story.z_top or index == len(stories) - 1):
            return index
    return -1
