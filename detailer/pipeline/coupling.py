"""The stage that fits coupling beams between finished walls, and checks those walls again."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import replace
from functools import partial
from typing import Any

from detailer.members.constructability import with_measures
from detailer.members.coupling_beam import Fitted, coupled_sets, fit_beams, typed
from detailer.members.wall import rechecked
from detailer.model.bars import Bar
from detailer.model.beams import Beam
from detailer.model.building import Basis, Project, Wall
from detailer.model.members import Member
from detailer.pipeline import faults
from detailer.pipeline.pool import Progress, run_tasks

Outcome = tuple[list[tuple[Bar, ...] | None], list[Fitted]]


def coupled(
    walls: Sequence[Wall],
    members: Sequence[Member],
    project: Project,
    jobs: int | None,
    report: Progress,
) -> tuple[list[Member], list[Member]]:
    """The walls with their ties moved clear, and the beams. `members` are the detailed `walls`."""
    basis, sets = project.basis, coupled_sets(project.beams, members)
    beams = [[project.beams[index] for index in own] for own, _ in sets]
    cages = [Member(m.name, m.kind, m.stories, m.bars, ()) for m in members]
    tasks = [
        partial(_fitted, own, [cages[index] for index in near], basis)
        for own, (_, near) in zip(beams, sets, strict=True)
    ]
    made: dict[str, Fitted] = {}
    moved: dict[int, tuple[Bar, ...]] = {}
    report("Detailing coupling beams", 0, len(project.beams))
    for index, (bars, fitted) in run_tasks(tasks, jobs, lambda i: _failed(beams[i], faults.LOST)):
        moved |= {wall: own for wall, own in zip(sets[index][1], bars, strict=False) if own}
        made |= {each.member.name: each for each in fitted}
        report("Detailing coupling beams", len(made), len(project.beams))

    order, changed = sorted(moved), list(members)
    checks = [partial(_rechecked, walls[i], basis, members[i], moved[i]) for i in order]
    for index, member in run_tasks(
        checks, jobs, lambda i: _unchecked(members[order[i]], faults.LOST)
    ):
        changed[order[index]] = member
    return changed, typed([made[beam.name] for beam in project.beams])


def _fitted(beams: Sequence[Beam], walls: Sequence[Member], basis: Basis) -> Outcome:
    """A fault fails the beams that it stopped, and no others."""
    failed: list[Fitted] = []

    def guard(own: Sequence[Beam], work: Callable[[], Any]) -> Any:
        return faults.contained(work, lambda cause: failed.extend(_failed(own, cause)[1]))

    def finished(beam: Fitted) -> Fitted:
        return replace(beam, member=faults.sound(with_measures(beam.member, basis.office)))

    def work() -> Outcome:
        bars, fitted = fit_beams(beams, walls, basis, guard)
        named = {beam.name: beam for beam in beams}
        done = [guard([named[each.member.name]], partial(finished, each)) for each in fitted]
        return bars, [*filter(None, done), *failed]

    return faults.contained(work, partial(_failed, beams))


def _failed(beams: Sequence[Beam], cause: str) -> Outcome:
    return [], [Fitted(member) for member in faults.bare_beams(beams, cause)]


def _rechecked(wall: Wall, basis: Basis, member: Member, bars: Sequence[Bar]) -> Member:
    return faults.contained(
        lambda: faults.sound(rechecked(wall, basis, member, bars)), partial(_unchecked, member)
    )


def _unchecked(member: Member, cause: str) -> Member:
    return replace(member, checks=(*member.checks, faults.internal_error("wall", cause)))
