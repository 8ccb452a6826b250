"""Where a leg of one wall stops at the face of another wall, in one story."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from functools import cached_property, partial

import shapely
from shapely.geometry.base import BaseGeometry

from detailer.codes import anchorage
from detailer.codes.editions import EDITIONS
from detailer.mechanics.section import Array
from detailer.members.bond import Bond
from detailer.members.records import Crossing, crossings, extents, meeting, singly
from detailer.members.wall.neighbours import face_along, lines_of, touches
from detailer.model.bars import Bar
from detailer.model.building import Basis, Wall, WallStory
from detailer.model.geometry import Frame, Leg
from detailer.model.members import Concrete, Member


@dataclass(frozen=True, eq=False)
class Junction:
    """In `frame`, x runs from the other wall's face into the leg that stops."""

    basis: Basis
    frame: Frame
    story: WallStory
    where: str
    other: str
    other_fc: float
    length: float
    thickness: float
    other_leg: Leg
    """In building coordinates."""
    concrete: BaseGeometry
    """The walls that meet there, in plan."""
    horizontals: Sequence[Crossing]
    """The stopping leg's horizontal bars, at its middle."""

    def face(self, y: float, side: float = 1) -> float:
        """Where a line at `y` enters the other wall; or with a `side` of -1, leaves it."""
        return min(round(face_along(self.frame, y, self.other_leg, side)), 0)

    @cached_property
    def deepest(self) -> float:
        """From the end of the leg to the other wall's far face, where that is furthest."""
        return -min(self.face(way * self.thickness / 2, -1) for way in (-1, 1))

    @cached_property
    def bar_ends(self) -> float:
        """How far from the face the horizontal bars begin."""
        begins = (min(point[0] for point in each.bar.points) for each in self.horizontals)
        return max((x for x in begins if x < self.length / 4), default=self.length / 4)

    def bond(self, diameter: float, y: float, spacing: float, fc: float) -> Bond:
        edition, cover = EDITIONS[self.basis.code], self.thickness / 2 - abs(y)
        return Bond(
            edition, diameter, self.basis.steel.fy, fc, cover, spacing, psi_t=anchorage.TOP_BAR
        )


def junctions_of(wall: Wall, members: Mapping[str, Member], basis: Basis) -> Iterator[Junction]:
    own = members[wall.name]
    seen: dict[Frame, tuple[list[Bar], Array]] = {}
    for story in wall.stories:
        for touch in (found := touches(wall, story)):
            theirs = [s for s in members[touch.other].stories if s.name == story.name]
            if touch.owns or not theirs:
                continue
            legs = [leg for leg, _ in lines_of(story.legs)]
            number, leg = next(
                (i, leg) for i, leg in enumerate(legs, 1) if touch.end in (leg.start, leg.end)
            )
            at_start = touch.end == leg.start
            inward = (leg if at_start else Leg(leg.end, leg.start, leg.thickness)).frame
            frame = Frame(inward.to_building(-touch.growth, 0), inward.angle)
            if frame not in seen:
                flat = (bar for bar in own.bars if bar.role in ("horizontal", "hoop"))
                local = list(map(partial(Bar.placed, frame=frame.inverse()), flat))
                seen[frame] = local, extents(local)
            far = leg.end if at_start else leg.start
            length = leg.length + sum(t.growth for t in found if t.end in (touch.end, far))
            # Where three walls meet, the one that takes the junction may not be the one met.
            node = shapely.Point(touch.end)
            theirs += [
                s
                for other in wall.neighbours
                for s in members[other.name].stories
                if s.name == story.name and other.name != touch.other
                if shapely.Polygon(s.outline).dwithin(node, touch.other_leg.thickness)
            ]
            parts = [*(s for s in own.stories if s.name == story.name), *theirs]
            end = "start" if at_start else "end"
            yield Junction(
                basis,
                frame,
                story,
                end if len(legs) == 1 else f"leg {number} {end}",
                touch.other,
                min(s.fc for s in theirs),
                length,
                leg.thickness,
                touch.other_leg,
                _plan(parts, frame),
                _horizontals(*seen[frame], story, length / 2, leg.thickness / 2),
            )


def _plan(parts: Sequence[Concrete], frame: Frame) -> BaseGeometry:
    def local(ring: Sequence[tuple[float, float]]) -> list[tuple[float, float]]:
        return [frame.to_local(*point) for point in ring]

    shapes = [shapely.Polygon(local(p.outline), [local(h) for h in p.holes]) for p in parts]
    # The two walls meet only to within the rounding of their coordinates.
    grown = shapely.union_all([shape.buffer(3, join_style="mitre") for shape in shapes])
    return grown.buffer(-3, join_style="mitre")


def _horizontals(
    bars: Sequence[Bar], boxes: Array, story: WallStory, x: float, half: float
) -> list[Crossing]:
    """Hoops stand in for horizontal bars in a leg that has none."""
    near = meeting(boxes, (x, -half, story.z_bottom), (x, half, story.z_top))
    found = [
        each
        for each in crossings(singly(bars[index] for index in near), 0, x)
        if story.z_bottom <= each.z < story.z_top and abs(each.y) < half
    ]
    return [each for each in found if each.bar.role == "horizontal"] or found
