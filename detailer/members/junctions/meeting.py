"""Bars of two neighbouring walls that run into each other, or stand in each other's cover."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from detailer.mechanics.clashes import Clash, find_clashes
from detailer.members.junctions.checks import CITATIONS
from detailer.members.junctions.room import Room
from detailer.members.lengths import rounded_lengths
from detailer.members.records import extents, meeting
from detailer.members.untangle import untangle
from detailer.members.working import Working
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.building import Basis
from detailer.model.checks import Check
from detailer.model.geometry import Point3
from detailer.model.members import Concrete, Member
from detailer.model.messages import message

TURNS = (
    180,
    *(way * turn for turn in (90, 45, 135, 15, 30, 60, 75, 120, 150, 165, 6) for way in (1, -1)),
)
"""Degrees. Each angle between a bar's two hooks is a mark, so the plainest come first."""


def clashes_between(own: Sequence[Bar], theirs: Sequence[Bar]) -> list[Clash]:
    """Only the records that reach into the other wall's extent are searched."""
    if not (own and theirs):
        return []
    a, b = extents(own), extents(theirs)
    mine = meeting(a, b[:, 0].min(axis=0), b[:, 1].max(axis=0))
    if not mine:
        return []
    near = meeting(b, a[mine, 0].min(axis=0), a[mine, 1].max(axis=0))
    found = find_clashes([own[i] for i in mine], [theirs[i] for i in near], ties_too=True)
    return [replace(clash, first=mine[clash.first], second=near[clash.second]) for clash in found]


def cleared(
    member: Member, neighbours: Sequence[Member], basis: Basis, upright_only: bool = False
) -> tuple[Bar, ...]:
    """The wall's bars, with those that meet a neighbour's moved as a fixer would move them."""
    theirs = [bar for other in neighbours for bar in other.bars]
    caught = sorted({clash.first for clash in clashes_between(member.bars, theirs)})
    caught = [index for index in caught if member.bars[index].role in UPRIGHT or not upright_only]
    if not caught:
        return member.bars
    loose = [member.bars[index] for index in caught]
    rest = [bar for index, bar in enumerate(member.bars) if index not in caught]
    others, box = [*rest, *theirs], extents(loose)
    near = meeting(extents(others), box[:, 0].min(axis=0) - 700, box[:, 1].max(axis=0) + 700)
    room = Room(member, neighbours, basis.office)
    moved = untangle(loose, room.fits, [others[index] for index in near], TURNS)
    return (
        member.bars if set(moved) == set(loose) else (*rest, *rounded_lengths(moved, basis.office))
    )


def clash_checks(member: Member, other: Member, basis: Basis) -> Iterator[Check]:
    """The deepest clash in each story; a single passing check where there is none."""
    clashes = clashes_between(member.bars, other.bars)
    start = Working(basis.code, CITATIONS, where="junction")
    if not clashes:
        yield start.check("wall.clash", 0, 0)
    stories = np.array([_story_at(member, clash.at[2]).name for clash in clashes])
    for story in dict.fromkeys(stories.tolist()):
        own = [clashes[index] for index in np.flatnonzero(stories == story)]
        deepest = max(own, key=lambda clash: clash.depth)
        x, y, z = map(round, deepest.at)
        hanging = _hangs(member, deepest.at) or _hangs(other, deepest.at)
        note = message(
            "junction.clash_below" if hanging else "junction.clash",
            first=round(member.bars[deepest.first].diameter),
            second=round(other.bars[deepest.second].diameter),
            other=other.name,
            depth=round(deepest.depth),
            x=x,
            y=y,
            z=z,
        )
        yield replace(start.at(story).check("wall.clash", len(own), 0, note=note), at=deepest.at)


def foot_checks(member: Member, neighbours: Sequence[Member], basis: Basis) -> Iterator[Check]:
    """The cover of the feet that stand in the neighbours' concrete."""
    room, note = Room(member, neighbours, basis.office), message("junction.foot_cover")
    for _, bar in room.standing(member.bars):
        if (floor := room.floor_over(bar)) is not None and (cover := room.foot_cover(bar)) < np.inf:
            working = Working(basis.code, CITATIONS, _story_at(member, floor + 1).name, "junction")
            check = working.check("wall.cover", basis.office.cover, cover, "mm", note=note)
            foot = bar.points[bar.ends[0] == "hook"]
            yield replace(check, at=foot) if check.status == "fails" else check


def _hangs(member: Member, at: Point3) -> bool:
    """Whether a point lies under one of the wall's stories, and not in its concrete."""
    x, y, z = at
    over = [s for s in member.stories if shapely.contains_xy(shapely.Polygon(s.outline), x, y)]
    return any(z < s.z_bottom for s in over) and not any(s.z_bottom <= z <= s.z_top for s in over)


def _story_at(member: Member, z: float) -> Concrete:
    return min(member.stories, key=lambda story: max(story.z_bottom - z, z - story.z_top))
