"""The stages from a project to its detailed members, with the bars of them all marked."""

from __future__ import annotations

from collections.abc import Sequence
from contextlib import closing
from dataclasses import replace
from functools import partial

from detailer.members.analysis import compared, prepared, review
from detailer.members.constructability import with_measures
from detailer.members.coupling_beam import with_beam_depths
from detailer.members.joint import detail_joint
from detailer.members.wall import detail_surveyed, with_neighbours
from detailer.model.analysis import Analysis, WallRuns
from detailer.model.building import Basis, Project, Wall
from detailer.model.joints import Joint
from detailer.model.members import Member, Result
from detailer.pipeline import faults
from detailer.pipeline.adjoining import adjoined
from detailer.pipeline.coupling import coupled
from detailer.pipeline.pool import Progress, kept_workers, run_tasks
from detailer.schedule import assign_marks


def detail(
    project: Project, *, jobs: int | None = None, progress: Progress | None = None
) -> Result:
    """Design, detail and check every member. The result does not depend on `jobs`."""
    with kept_workers(jobs):
        return _staged(project, jobs, progress or (lambda *_: None))


def _staged(project: Project, jobs: int | None, report: Progress) -> Result:
    project = prepared(replace(project, walls=with_beam_depths(project.walls, project.beams)))
    walls = with_neighbours(project.walls)
    members = _walls(walls, project, jobs, report)
    beams: list[Member] = []
    if project.beams:
        members, beams = coupled(walls, members, project, jobs, report)
    members = adjoined(walls, members, beams, project.basis, jobs)
    joints = []
    for done, joint in enumerate(project.joints, 1):
        joints.append(_joint(joint, project.basis))
        report("Detailing joints", done, len(project.joints))
    marked = assign_marks([*members, *beams, *joints])
    return Result(project, marked, faults.reviewed(partial(review, project, marked)))


def member_names(project: Project) -> list[str]:
    kinds = (project.walls, project.beams, project.joints)
    return [member.name for kind in kinds for member in kind]


def _walls(
    walls: Sequence[Wall], project: Project, jobs: int | None, report: Progress
) -> list[Member]:
    model = project.analysis
    # The largest first, so that no process is left with a long task at the end.
    order = sorted(walls, key=lambda wall: -sum(len(story.legs) for story in wall.stories))
    tasks = [
        partial(_wall, w, project.basis, model.settings, model.walls.get(w.name)) for w in order
    ]
    members: dict[str, Member] = {}
    report("Detailing walls", 0, len(tasks))
    finished = run_tasks(tasks, jobs, lambda i: faults.bare_wall(order[i], faults.LOST))
    with closing(finished):
        for index, member in finished:
            members[order[index].name] = member
            report("Detailing walls", len(members), len(tasks))
    return [members[wall.name] for wall in walls]


def _wall(wall: Wall, basis: Basis, settings: Analysis, runs: WallRuns | None) -> Member:
    def work() -> Member:
        member, surveys = detail_surveyed(wall, basis)
        return faults.sound(compared(member, wall, basis, settings, runs, surveys))

    return faults.contained(work, partial(faults.bare_wall, wall))


def _joint(joint: Joint, basis: Basis) -> Member:
    return faults.contained(
        lambda: faults.sound(with_measures(detail_joint(joint, basis), basis.office)),
        partial(faults.bare_joint, joint),
    )
