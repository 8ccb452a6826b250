"""The stages that work on finished walls: junctions, shared segments and small openings."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial

from detailer.members.constructability import with_totals
from detailer.members.junctions import join_walls, with_clashes
from detailer.members.openings import embedded_bars, with_beam_bars, with_openings, with_segments
from detailer.model.bars import Bar
from detailer.model.building import Basis, Wall
from detailer.model.members import Member
from detailer.pipeline import faults
from detailer.pipeline.pool import run_tasks


def adjoined(
    walls: Sequence[Wall],
    members: list[Member],
    beams: Sequence[Member],
    basis: Basis,
    jobs: int | None,
) -> list[Member]:
    """No stage after these may rebuild a wall's checks, which take it as solid and alone."""
    touching = {wall.name for wall in walls if wall.neighbours}
    every = {wall.name for wall in walls}
    before, obstacles = members, embedded_bars(beams)
    join = partial(join_walls, walls, basis=basis, obstacles=obstacles)
    members = _stage(members, touching, partial(join, run=partial(run_tasks, jobs=jobs)))
    members = _stage(members, every, lambda given: with_segments(walls, given, beams, basis))
    members = [
        _stage([member], every, partial(_pierced, wall, basis, obstacles))[0]
        for wall, member in zip(walls, members, strict=True)
    ]
    members = _stage(members, every, partial(_beside_beams, before, beams, basis))
    members = _stage(members, touching, lambda given: with_clashes(walls, given, basis))
    return list(map(with_totals, members))


def _pierced(
    wall: Wall, basis: Basis, obstacles: Sequence[Bar], members: list[Member]
) -> list[Member]:
    return [with_openings(wall, member, basis, obstacles) for member in members]


def _beside_beams(
    before: Sequence[Member], beams: Sequence[Member], basis: Basis, members: list[Member]
) -> list[Member]:
    pairs = zip(before, members, strict=True)
    return [with_beam_bars(old, new, beams, basis) for old, new in pairs]


def _stage(
    members: list[Member], concerned: set[str], work: Callable[[list[Member]], list[Member]]
) -> list[Member]:
    """A fault fails the walls that the stage concerns, and leaves them their bars."""

    def done() -> list[Member]:
        pairs = zip(members, work(members), strict=True)
        return [new if new.bars is old.bars else faults.sound(new) for old, new in pairs]

    def failed(cause: str) -> list[Member]:
        error = faults.internal_error("wall", cause)
        return [
            replace(m, checks=(*m.checks, error)) if m.name in concerned else m for m in members
        ]

    return faults.contained(done, failed) if concerned else members
