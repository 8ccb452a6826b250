"""The walls that beams enter, as each type of beam in turn is fitted among their bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

from detailer.mechanics.passing import chords
from detailer.members.coupling_beam.clearing import Cleared
from detailer.members.coupling_beam.embedded import embedded
from detailer.members.coupling_beam.obstacles import Obstacle
from detailer.members.coupling_beam.site import Site
from detailer.model.bars import Bar
from detailer.model.geometry import Leg


@dataclass(frozen=True)
class Walls:
    cleared: tuple[Cleared, ...] = ()
    """In the order of `Site.walls`."""

    def entered(
        self, sites: Sequence[Site], bars: Sequence[Bar], anyway: bool = False
    ) -> Walls | Site:
        """With a cage in each of these beams; or the first whose walls cannot clear it."""
        length, cover = sites[0].size[0], sites[0].basis.office.cover
        cleared = list(self.cleared)
        inside = [
            bar
            for bar in embedded(bars)
            if any(not -cover < x < length + cover for x, _, _ in bar.points)
        ]
        obstacles: dict[Leg, Obstacle] = {}
        for site in sites:
            for index in site.walls if inside else ():
                if site.span not in obstacles:
                    placed = (bar.placed(site.span.frame) for bar in inside)
                    obstacles[site.span] = Obstacle(chords(placed))
                wall = cleared[index].entered(obstacles[site.span], site.beam.z_bottom, anyway)
                if wall is None:
                    return site
                cleared[index] = wall
        return replace(self, cleared=tuple(cleared))
