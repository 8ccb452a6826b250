"""Small openings in a wall, and the rules for the segments that large ones leave."""

from __future__ import annotations

from collections.abc import Sequence

from detailer.members.openings.beam_bars import embedded_bars, with_beam_bars
from detailer.members.openings.collectors import with_collectors
from detailer.members.openings.piercing import with_openings
from detailer.members.openings.sharing import groups_of, segments_of, with_shared_limits
from detailer.model.building import Basis, Wall
from detailer.model.members import Member

__all__ = ["embedded_bars", "with_beam_bars", "with_openings", "with_segments"]


def with_segments(
    walls: Sequence[Wall], members: Sequence[Member], beams: Sequence[Member], basis: Basis
) -> list[Member]:
    """`members` are the detailed `walls`, in order; `beams` are the detailed coupling beams."""
    every = segments_of(walls)
    groups = groups_of(every, beams)
    limited = with_shared_limits(groups, members, basis)
    near = {wall.name: [other.name for other in wall.neighbours] for wall in walls}
    return with_collectors(every, groups, limited, basis, near, embedded_bars(beams))
