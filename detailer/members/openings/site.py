"""An opening in its wall, with the bars that were there before it was cut."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import takewhile

import shapely

from detailer.codes.anchorage import TOP_BAR
from detailer.members.bond import Bond
from detailer.members.records import Crossing, crossings, extents, meeting, singly
from detailer.members.wall.layers import Web
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.members.wall.survey import Survey
from detailer.members.working import Working
from detailer.model.bars import Bar
from detailer.model.openings import Opening

ALONG, UP = 0, 2
"""The axes on which horizontal and vertical bars run."""
BAND = 450.0
"""A trimming bar lies within this distance of its edge."""

CITATIONS = {
    "opening.size": ("", ""),
    "opening.place": ("", ""),
    "opening.shape": ("", ""),
    "opening.cover": ("", ""),
    "opening.clash": ("", ""),
    "opening.beam_bars": ("", ""),
    "opening.edge_bars": ("", ""),
    "opening.trimming": ("11.7.5.1", ""),
    "opening.trimming_length": ("11.7.5.1", ""),
    "opening.flexure": ("18.10.5.1", ""),
    "opening.shear": ("18.10.4.1", "9-20-7-9"),
    "opening.edge_stress": ("18.10.6.3", "9-20-7-4-3"),
    "opening.boundary_need": ("18.10.6.3", "9-20-7-4-3"),
    "opening.boundary_length": ("18.10.6.4(a)", "9-20-7-4-4"),
    "opening.boundary_width": ("18.10.6.4(b)", "9-20-7-4-4"),
    "opening.hoop_spacing": ("18.10.6.4(e)", "9-20-7-4-4"),
    "opening.supported_bars": ("18.10.6.4(f)", "9-20-7-4-4"),
    "opening.hoop_leg": ("18.10.6.4(f)", "9-20-7-4-4"),
    "opening.hoop_overlap": ("18.10.6.4(f)", "9-20-7-4-4"),
    "opening.confinement": ("18.10.6.4(g)", "9-20-7-4-4"),
    "opening.hoop_extension": ("18.10.6.4(j)", ""),
    "opening.horizontal_anchorage": ("18.10.6.4(k)", "9-20-7-4-4"),
    "opening.tie_size": ("25.7.2.2", ""),
    "opening.unheld_bars": ("25.7.2.3", ""),
    "opening.above_and_below": ("18.10.4.5", ""),
    "segment.shared_limit": ("18.10.4.4", ""),
    "segment.own_limit": ("18.10.4.4", ""),
    "segment.beam_clash": ("", ""),
    "segment.collector": ("18.10.8.2", ""),
}


@dataclass(frozen=True, eq=False)
class Site:
    """Lengths are in the axes of the strip that the opening pierces."""

    survey: Survey
    index: int
    number: int
    """Of the strip in its tier."""
    opening: Opening
    where: str

    @property
    def tier(self) -> Tier:
        return self.survey.context.tiers[self.index]

    @property
    def strip(self) -> Strip:
        return self.tier.strips[self.number]

    @property
    def cover(self) -> float:
        return self.survey.context.office.cover

    @property
    def web(self) -> Web:
        return self.survey.layers.web(self.tier, self.strip)

    @property
    def web_bar(self) -> float:
        """The diameter of the horizontal bars."""
        return math.sqrt(4 * self.web.area / max(self.web.curtains, 1) / math.pi)

    def reach(self, axis: int, at: float) -> tuple[float, float]:
        """How far a bar may run on `axis` and keep its cover; `at` is its other coordinate."""
        if axis == ALONG:
            return self.strip.start + self.cover, self.strip.end - self.cover
        spot = shapely.Point(self.strip.frame.to_building(at, 0))
        tiers = self.survey.context.tiers
        above = list(takewhile(lambda t: t.polygon.contains(spot), tiers[self.index + 1 :]))
        below = list(takewhile(lambda t: t.polygon.contains(spot), tiers[: self.index][::-1]))
        foot = [self.tier, *below][-1].z_bottom + self.cover
        if len(below) == self.index:
            # The wall's own dowels show how deep its support is.
            foot = min(foot, *(bar.points[0][2] for bar in self.survey.bars))
        return foot, [self.tier, *above][-1].z_top - self.cover

    def along(self, opening: Opening) -> tuple[float, float]:
        frame = self.survey.context.stack.frame
        a, b = (
            self.strip.frame.to_local(*frame.to_local(*p))[0] for p in (opening.start, opening.end)
        )
        return round(min(a, b), 1), round(max(a, b), 1)

    def edges(self, axis: int) -> tuple[float, float]:
        opening = self.opening
        return (opening.z_bottom, opening.z_top) if axis == UP else self.along(opening)

    def size(self, axis: int) -> float:
        low, high = self.edges(axis)
        return high - low

    def middle(self, axis: int) -> float:
        return sum(self.edges(axis)) / 2

    def local(self, bar: Bar) -> Bar:
        """From the stack's axes."""
        return bar.placed(self.strip.frame.inverse()).rounded()

    def near(self, bars: Sequence[Bar], reach: float) -> list[int]:
        """The records, given in the strip's axes, that come within `reach` of the opening."""
        (x0, x1), (z0, z1), half = self.edges(ALONG), self.edges(UP), self.strip.thickness / 2
        low, high = (x0 - reach, -half, z0 - reach), (x1 + reach, half, z1 + reach)
        return meeting(extents(bars), low, high)

    def passing(
        self, bars: Sequence[Bar], axis: int, at: float, band: float = BAND
    ) -> list[Crossing]:
        """The bars near the opening that run on `axis`, where that coordinate is `at`."""
        own = singly(bars[index] for index in self.near(bars, band))
        low, high = self.edges(UP - axis)
        return [
            each
            for each in crossings(own, axis, at)
            if low - band <= across(each, axis) <= high + band
            and abs(each.y) < self.strip.thickness / 2
        ]

    @cached_property
    def before(self) -> list[Bar]:
        return [self.local(bar) for bar in self.survey.bars]

    def bond(self, axis: int, diameter: float, y: float, spacing: float) -> Bond:
        context, cover = self.survey.context, self.strip.thickness / 2 - abs(y)
        psi_t = 1.0 if axis == UP else TOP_BAR
        fy = context.basis.steel.fy
        return Bond(context.edition, diameter, fy, self.tier.fc, cover, spacing, 1.0, psi_t)

    def working(self) -> Working:
        return Working(self.survey.context.basis.code, CITATIONS, self.tier.name, self.where)

    @cached_property
    def fellows(self) -> list[Opening]:
        """Every opening of this story in this strip, this one included."""
        return [
            o
            for o in self.tier.story.openings
            if strip_of(self.survey, self.tier, o) == self.number
        ]

    @cached_property
    def segments(self) -> list[tuple[float, float]]:
        """The concrete that no opening of the story interrupts."""
        found, reached = [], self.strip.start
        for start, end in [*sorted(map(self.along, self.fellows)), (self.strip.end, math.inf)]:
            if start > reached:
                found.append((reached, start))
            reached = max(reached, end)
        return found

    @property
    def shear_share(self) -> float:
        """Of the shear along this leg's direction, which parallel legs divide by their areas."""
        group = self.survey.shear_of(self.index, self.number)
        return self.strip.length * self.strip.thickness / group.area

    @property
    def net_length(self) -> float:
        return sum(end - start for start, end in self.segments)


def across(each: Crossing, axis: int) -> float:
    """Where a bar that runs on `axis` lies on the other axis of the elevation."""
    return each.x if axis == UP else each.z


def strip_of(survey: Survey, tier: Tier, opening: Opening) -> int:
    frame = survey.context.stack.frame
    ends = [frame.to_local(*point) for point in (opening.start, opening.end)]

    def distance(strip: Strip) -> float:
        x, y = strip.local(ends).T
        return float(abs(y).max() + max(strip.start - x.min(), x.max() - strip.end, 0))

    return min(tier.webs, key=lambda pair: distance(pair[1]))[0]
