"""A wall's concrete in its own axes: stacks of tiers, each made of straight strips."""

from __future__ import annotations

import math
from bisect import bisect_right
from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import pairwise

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import piers, walls
from detailer.mechanics.properties import distance_to_edges
from detailer.mechanics.section import Array, Section
from detailer.members.wall.loads import Loads, station_loads
from detailer.members.wall.neighbours import (
    SAME_LEVEL,
    Touch,
    as_built,
    in_line,
    stands_on,
    touches,
)
from detailer.members.wall.strips import Strip, strips_of, unusual
from detailer.model.bars import Bar
from detailer.model.building import Basis, Wall, WallStory
from detailer.model.fixes import Fix, fixed_at
from detailer.model.geometry import Frame


@dataclass(frozen=True, eq=False)
class Tier:
    """One story of a stack."""

    name: str
    z_bottom: float
    z_top: float
    fc: float
    clear_height: float
    strips: tuple[Strip, ...]
    bottom: Loads
    top: Loads
    story: WallStory
    touches: tuple[Touch, ...]

    @property
    def height(self) -> float:
        return self.z_top - self.z_bottom

    @property
    def free_height(self) -> float:
        """Between the floors or the coupling beams: the height over which a pier bends."""
        return min(self.clear_height, self.height - self.story.beam_depth)

    @cached_property
    def webs(self) -> list[tuple[int, Strip]]:
        return [(i, strip) for i, strip in enumerate(self.strips) if not strip.column]

    @cached_property
    def planar(self) -> bool:
        return all(strip.parallel(self.strips[0]) for _, strip in self.webs)

    @cached_property
    def pier(self) -> bool:
        """Whether the tier is a wall pier, which is closer to a column than to a wall."""
        strip = self.strips[0]
        alone = len(self.strips) == 1
        return alone and walls.is_wall_pier(self.free_height, strip.length, strip.thickness)

    @cached_property
    def column_like(self) -> bool:
        strip = self.strips[0]
        return self.pier and strip.length <= piers.COLUMN_LIKE * strip.thickness

    @cached_property
    def polygon(self) -> BaseGeometry:
        return _polygon(self.strips)

    @cached_property
    def rings(self) -> list[Array]:
        rings = shapely.get_rings(shapely.get_parts(self.polygon))
        return [shapely.get_coordinates(ring)[:-1] for ring in rings]

    @cached_property
    def centroid(self) -> Array:
        return shapely.get_coordinates(self.polygon.centroid)[0]

    @cached_property
    def plan(self) -> tuple[object, ...]:
        """Equal for tiers whose centrelines are, whatever their thickness."""
        return tuple(
            (
                np.round([*strip.frame.origin, strip.frame.angle], 0).tolist(),
                [round(x) for x, _ in strip.crossings],
                None if self.meets(i, True) is not None else round(strip.nominal[0]),
                None if self.meets(i, False) is not None else round(strip.nominal[1]),
            )
            for i, strip in self.webs
        )

    def padding(self, frame: Frame) -> list[BaseGeometry]:
        """The stretches that are thicker than the web whose cage they take, in the wall's axes."""
        thinnest = min(strip.thickness for strip in self.strips)
        columns = (
            shapely.Polygon([frame.to_local(*p) for p in column.outline])
            for column in self.story.columns
        )
        return [column for column in columns if not self.inside(-1).contains(column)] + [
            outline
            for leg in as_built(self.story.legs, self.touches)
            if leg.thickness > thinnest + 1
            for outline in [shapely.Polygon([frame.to_local(*p) for p in leg.outline])]
            if leg.length > 2 * leg.thickness or self._on_thinner(outline.centroid, leg.thickness)
            if not self.polygon.contains(
                outline.centroid.buffer(min(leg.thickness, leg.length) / 2 - 1)
            )
        ]

    def as_cast(self, frame: Frame) -> BaseGeometry:
        """With the concrete that is only cover: thicker stretches, and wedges at skew junctions."""
        wedges = ([frame.to_local(*p) for p in touch.wedge] for touch in self.touches)
        extra = [*self.padding(frame), *map(shapely.Polygon, filter(None, wedges))]
        if unusual(self.strips) == "note.offset_legs":
            # Legs that butt at a slight kink leave a hairline between them.
            extra.append(self.inside(-5).buffer(-5, join_style="mitre"))
        if not extra:
            return self.polygon
        whole = shapely.union_all([self.polygon, *extra], grid_size=0.1)
        return shapely.orient_polygons(whole.simplify(1))

    def _on_thinner(self, point: shapely.Point, thickness: float) -> bool:
        return any(
            strip.start < x < strip.end and abs(y) < 5 and strip.thickness < thickness - 1
            for _, strip in self.webs
            for x, y in [strip.frame.to_local(point.x, point.y)]
        )

    def distance_to_face(self, xy: Array) -> Array:
        """Of points on either side of it."""
        return distance_to_edges(self.concrete.edges, xy - self.centroid)

    def inside(self, depth: float) -> BaseGeometry:
        """The concrete that lies this far from every face."""
        return _inside(self.strips, depth)

    def meets(self, index: int, at_start: bool) -> int | None:
        """The strip in which one end of a strip lies; None at a free end."""
        strip = self.strips[index]
        face = strip.start if at_start else strip.end
        for x, other in strip.crossings:
            if abs(x - face) <= self.strips[other].thickness / 2 + 1:
                return other
        return None

    def extent(self, angle: float) -> tuple[float, float]:
        """The least and greatest coordinate of the concrete along a direction."""
        cos, sin = math.cos(angle), math.sin(angle)
        along = [x * cos + y * sin for x, y in self._corners]
        return min(along), max(along)

    @cached_property
    def _corners(self) -> list[list[float]]:
        return np.concatenate(self.rings).tolist()

    def length(self, angle: float) -> float:
        low, high = self.extent(angle)
        return round(high - low, 2)

    def section(self, xy: Array, area: Array, fy: Array) -> Section:
        return Section(self.concrete.edges, self.fc, xy - self.centroid, area, fy)

    @cached_property
    def concrete(self) -> Section:
        """The section with no bars."""
        return Section.of(self.rings, self.fc, [], [], [], self.centroid)

    def fixed(self, place: str = "") -> Fix:
        return fixed_at(self.story.fixes, place)

    def place(self, index: int, at_start: bool | None = None) -> str:
        """How checks name a leg or one of its ends."""
        end = {None: "", True: "start", False: "end"}[at_start]
        if self.strips[index].column:
            return f"column {index - len(self.webs) + 1}"
        return end if len(self.webs) == 1 else f"leg {index + 1} {end}".strip()


@lru_cache(maxsize=64)
def _polygon(strips: tuple[Strip, ...]) -> BaseGeometry:
    whole = shapely.union_all([strip.polygon() for strip in strips], grid_size=0.001)
    return shapely.orient_polygons(whole.simplify(0.01))


@lru_cache(maxsize=256)
def _inside(strips: tuple[Strip, ...], depth: float) -> BaseGeometry:
    return _polygon(strips).buffer(-depth, join_style="mitre")


@dataclass(frozen=True, eq=False)
class Stack:
    """Stories of one wall that stand on each other, in the axes `frame`."""

    frame: Frame
    tiers: tuple[Tier, ...]
    critical: int
    """The tier with the critical section at its foot."""
    on_foundation: bool
    others: tuple[tuple[str, WallStory], ...] = ()
    """The same wall's stories under other labels, above and below. They count in its height."""
    design_drift: float | None = None

    @property
    def z_bottom(self) -> float:
        return self.tiers[0].z_bottom

    @property
    def z_top(self) -> float:
        return self.tiers[-1].z_top

    @cached_property
    def height(self) -> float:
        return self.z_top - self.z_bottom + self._other_height

    @property
    def _other_height(self) -> float:
        return sum(story.z_top - story.z_bottom for _, story in self.others)

    @property
    def height_above_critical(self) -> float:
        return self.z_top - self.tiers[self.critical].z_bottom + self._other_height

    @property
    def stories_above_critical(self) -> int:
        return len(self.tiers) - self.critical + len(self.others)

    @cached_property
    def setbacks(self) -> list[int]:
        """Tiers above the critical section in which a leg is shorter than below, or gone."""
        found = []
        for index, (below, tier) in enumerate(pairwise(self.tiers), start=1):
            if index > self.critical and tier.plan != below.plan:
                reach = max(strip.thickness for _, strip in below.webs) / 2 + 50
                kept = tier.polygon.buffer(reach, join_style="mitre")
                if below.polygon.difference(kept).area > 1:
                    found.append(index)
        return found

    @property
    def criticals(self) -> list[int]:
        return [self.critical, *self.setbacks]

    def distance(self, bar: Bar) -> float:
        """From the middle of a bar, in building coordinates, to the stack's concrete."""
        x, y, z = np.mean(bar.points, axis=0) + np.array(bar.step) * (bar.count - 1) / 2
        beside = self.tier_at(z).polygon.distance(shapely.Point(self.frame.to_local(x, y)))
        return beside + max(self.z_bottom - z, z - self.z_top, 0)

    def tier_at(self, z: float) -> Tier:
        """The tier that holds a level; the nearest for a level outside the stack."""
        return self.tiers[bisect_right(self._floors, z)]

    @cached_property
    def _floors(self) -> list[float]:
        return [tier.z_top for tier in self.tiers[:-1]]


def stacks_of(wall: Wall, basis: Basis) -> list[Stack]:
    """A wall breaks where a story is missing, or where its label is used again elsewhere."""
    groups: list[list[WallStory]] = []
    for story in wall.stories:
        if groups and stands_on(story, groups[-1][-1], 0.1):
            groups[-1].append(story)
        else:
            groups.append([story])
    return [_stack(wall, group, basis) for group in groups]


def _stack(wall: Wall, stories: list[WallStory], basis: Basis) -> Stack:
    frame = _frame(stories[0])
    tops = [*(story.z_bottom for story in stories[1:]), stories[-1].z_top]
    tiers = []
    for story, top in zip(stories, tops, strict=True):
        turn = math.radians(story.axis_angle - frame.angle)
        z_bottom, z_top = round(story.z_bottom, 1), round(top, 1)
        tiers.append(
            Tier(
                story.name,
                z_bottom,
                z_top,
                story.fc,
                max(z_top - z_bottom - basis.office.slab_depth, (z_top - z_bottom) / 2),
                strips_of(story, frame, touches(wall, story)),
                station_loads(story.bottom, turn),
                station_loads(story.top, turn),
                story,
                tuple(touches(wall, story)),
            )
        )
    names = [tier.name for tier in tiers]
    named = basis.seismic.critical_story
    base = min((story.z_bottom for story in basis.stories), default=tiers[0].z_bottom)
    critical = names.index(named) if named is not None and named in names else 0
    drift = basis.seismic.design_drift or wall.design_drift
    on_foundation = tiers[0].z_bottom <= base + SAME_LEVEL
    return Stack(frame, tuple(tiers), critical, on_foundation, tuple(in_line(stories, wall)), drift)


def _frame(story: WallStory) -> Frame:
    """Along a leg; for a flanged wall along the pier's axis 2, where a leg lies that way."""
    for leg in story.legs:
        if abs(math.sin(math.radians(leg.frame.angle - story.axis_angle))) < 0.02:
            return leg.frame
    return story.legs[0].frame
