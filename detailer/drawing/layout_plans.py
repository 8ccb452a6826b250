"""Where the members lie: a plan of the walls, and of the joints, at each level that needs one."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

import shapely

from detailer.drawing.annotation import captioned, chain, level_of
from detailer.drawing.layers import Layer
from detailer.drawing.notes import listed, say
from detailer.drawing.panels import Panel, panel
from detailer.drawing.plans import (
    Ring,
    axes,
    coordinates,
    is_skew,
    names_beside,
    rings_of,
    story_at,
)
from detailer.drawing.scene import BODY, HEADING, Box, Fill, Item, Line, box_of, extent
from detailer.model.geometry import Column, Leg
from detailer.model.joints import Joint
from detailer.model.members import Member
from detailer.model.messages import Language

SCALES = (20, 25, 50, 75, 100, 150, 200, 250, 500, 1000, 2000, 5000, 10_000, 100_000)
_MARGIN = 60.0, 70.0
"""What names, dimensions and the title add to a plan's width and height."""
_STUB = 900.0
"""How much of a beam is drawn at its joint."""
_LINK = 9.0
"""A link that is shorter on paper has its figure beyond the line."""
_ROOMY = 4000.0
"""With this much paper to a member, in mm2, names are set large."""


@dataclass(frozen=True)
class Plan:
    """In building coordinates."""

    title: str
    lines: tuple[str, ...]
    named: tuple[tuple[str, tuple[Ring, ...]], ...]
    """What the plan is of, hatched."""
    others: tuple[tuple[str, Ring], ...]
    """Beams, and walls that come up from below: dashed, and named if they have a name."""
    stops: tuple[tuple[float, ...], ...]
    """The places to dimension, along X and along Y."""

    @property
    def box(self) -> Box:
        rings = (*(r for _, own in self.named for r in own), *(ring for _, ring in self.others))
        return box_of(point for ring in rings for point in ring)

    def size(self, scale: int) -> tuple[float, float]:
        return self.box.width / scale + _MARGIN[0], self.box.height / scale + _MARGIN[1]


def wall_plans(walls: Sequence[Member], beams: Sequence[Member], language: Language) -> list[Plan]:
    """One for each level at which walls begin. A beam is on the last plan beneath it."""
    levels = sorted({round(wall.stories[0].z_bottom) for wall in walls})
    plans = []
    for level, following in zip(levels, [*levels[1:], float("inf")], strict=False):
        own = [wall for wall in walls if round(wall.stories[0].z_bottom) == level]
        below = (story_at(wall, level) for wall in walls if wall.stories[0].z_bottom < level - 1)
        others = [("", ring) for story in below if story for ring in rings_of(story)]
        spans = {
            (beam.coupling.label, beam.stories[0].outline): None
            for beam in beams[::-1]
            if beam.coupling and level <= beam.stories[0].z_bottom < following
        }
        others += dict(spans.keys()).items()
        named = tuple((wall.name, tuple(rings_of(wall.stories[0]))) for wall in own)
        points = [point for _, ring in others for point in ring]
        points += (point for wall in own for point in wall.stories[0].outline)
        square = [wall for wall in own if not is_skew(wall)]
        # The sides of each wall, where most of them lie along the axes.
        boxes = [box_of(w.stories[0].outline) for w in square if len(square) > 0.7 * len(own)]
        stops = tuple(
            (*box_of(points)[k::2], *(side for box in boxes for side in box[k::2])) for k in (0, 1)
        )
        keys = ("layout", "layout_note") if len(levels) == 1 else ("layout_at", "layout_level")
        title, line = (say(language, key, level=level_of(level)) for key in keys)
        # Each wall's key plan gives its place in the model's coordinates.
        corner = say(language, "corner_at", place=coordinates(box_of(points)[:2]))
        plans.append(Plan(title, (line, corner), named, tuple(others), stops))
    return plans


def joint_plans(
    joints: Sequence[Joint], types: Mapping[str, str], language: Language
) -> list[Plan]:
    """Each column with its joint's type. Stories that are alike share a plan.

    There is none where two joints of a story lie in one place, as when no places were given.
    """
    stories: dict[str, list[Joint]] = defaultdict(list)
    for joint in sorted(joints, key=lambda joint: joint.z):
        stories[joint.story or level_of(joint.z)].append(joint)
    places = [{joint.place.origin for joint in own} for own in stories.values()]
    if sum(map(len, places)) < len(joints) or len(set().union(*places)) < 2:
        return []
    found: dict[Plan, list[str]] = defaultdict(list)
    for story, own in stories.items():
        own.sort(key=lambda joint: joint.place.origin)
        named = tuple((types.get(joint.name, joint.name), (_column(joint),)) for joint in own)
        stubs = tuple(("", ring) for joint in own for ring in _stubs(joint))
        stops = tuple(zip(*(joint.place.origin for joint in own), strict=True))
        found[Plan(say(language, "joint.layout"), (), named, stubs, stops)].append(story)
    return [replace(plan, lines=(listed(language, names),)) for plan, names in found.items()]


def _column(joint: Joint) -> Ring:
    return Column(joint.place.origin, (joint.column.x, joint.column.y), joint.place.angle).outline


def _stubs(joint: Joint) -> Iterator[Ring]:
    for beam in joint.beams:
        face = joint.column.size(beam.axis) / 2
        ends = ((beam.sign * reach, beam.offset) for reach in (face, face + _STUB))
        start, end = (joint.place.to_building(*p[:: 1 if beam.axis == "x" else -1]) for p in ends)
        yield Leg(start, end, beam.width).outline


def _legible(places: Sequence[int], scale: int) -> list[int]:
    """The first, the last, and those between that leave no two short links side by side."""
    kept = list(places[:1])
    for place in places:
        last = kept[-1] - kept[-2] if len(kept) > 1 else math.inf
        if place - kept[-1] > 0.5 * scale and max(place - kept[-1], last) > _LINK * scale:
            kept.append(place)
    return [*kept[:1], *kept[1:-1], *places[-1:]] if len(set(places)) > 1 else kept


def plan_panel(plan: Plan, scale: int, language: Language) -> Panel:
    whole = plan.box

    def paper(ring: Ring) -> Ring:
        return tuple(((x - whole.left) / scale, (y - whole.bottom) / scale) for x, y in ring)

    named = [(name, [*map(paper, rings)]) for name, rings in plan.named]
    others = [(name, paper(ring)) for name, ring in plan.others]
    items: list[Item] = [Line(Layer.FLOOR, ring, closed=True) for _, ring in others]
    items += (Fill(Layer.HATCH, rings[0]) for _, rings in named if len(rings) == 1)
    items += (Line(Layer.CONCRETE, ring, closed=True) for _, rings in named for ring in rings)
    obstacles = [shapely.LinearRing(item.points) for item in items if isinstance(item, Line)]
    obstacles += (shapely.Polygon(rings[0]) for _, rings in named)
    roomy = whole.width * whole.height / scale**2 > _ROOMY * len(named) or len(named) < 6
    outlines = [*((name, rings[0]) for name, rings in named), *(one for one in others if one[0])]
    items += names_beside(outlines, obstacles, HEADING if roomy else BODY)
    edge = extent(items)
    for axis, places in enumerate(plan.stops):
        ends = round(whole[axis]), round(whole[axis + 2])
        stops = _legible(sorted(map(round, places)), scale)
        rows = [stops] * (len(stops) > 2) + [[stops[0], stops[-1]] if len(stops) > 1 else [*ends]]
        for lane, row in enumerate(rows):
            origin = edge[1 - axis] - 2.0 - 9.0 * lane
            at = [(stop - ends[0]) / scale for stop in row]
            items += chain(at, origin, origin - 6.0, scale, upright=bool(axis))
    items += axes(extent(items).grown(2.0))
    lines = *plan.lines, say(language, "scale", scale=f"1:{scale}")
    return panel("layout plan", captioned(items, plan.title, *lines), scale)
