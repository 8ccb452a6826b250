"""Checks on the analysis model, and comparisons of each wall with other methods.

Their ids start with `model.` and `comparison.`. None of them changes a bar. The design
displacement does, so it is one of the wall's own findings.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from detailer.members.analysis.changes import changes, frame_checks, spandrel_checks
from detailer.members.analysis.cracking import cracking_checks
from detailer.members.analysis.cross_check import summary_checks
from detailer.members.analysis.displacement import with_displacements
from detailer.members.analysis.legacy import legacy_checks
from detailer.members.analysis.other_runs import aci_shear_checks, wall_only_checks
from detailer.members.analysis.simplified import simplified_checks
from detailer.members.analysis.sources import cited
from detailer.members.analysis.systems import factors_of, laterals
from detailer.members.wall.survey import Survey, surveys_of
from detailer.model.analysis import Analysis, Review, WallRuns
from detailer.model.building import Basis, Project, Wall
from detailer.model.members import Member

__all__ = ["compared", "prepared", "review"]


def prepared(project: Project) -> Project:
    """The project with what its lateral system gives the design: Omega_0 and each wall's drift."""
    systems, basis = project.analysis.systems, project.basis
    if not systems:
        return project
    if "omega_0" not in basis.seismic.model_fields_set:
        # A direction with no system keeps the default, which is the greatest.
        values = [factors_of(system).omega_0 for system in systems.values()]
        omega_0 = max(values if len(systems) == 2 else [*values, basis.seismic.omega_0])
        basis = replace(basis, seismic=basis.seismic.model_copy(update={"omega_0": omega_0}))
    return replace(project, basis=basis, walls=with_displacements(project))


def compared(
    member: Member,
    wall: Wall,
    basis: Basis,
    settings: Analysis,
    runs: WallRuns | None,
    surveys: Sequence[Survey] = (),
) -> Member:
    """A detailed wall with these checks added to its own. Its `surveys` spare making them again."""
    if not member.bars:
        return member
    runs, surveys = runs or WallRuns(), surveys or surveys_of(wall, basis, member.bars)
    checks = list(cracking_checks(wall, basis, runs, [survey.context.stack for survey in surveys]))
    for survey in surveys:
        checks += summary_checks(survey, settings.summary_tolerance)
        if settings.simplified:
            checks += simplified_checks(survey)
        if settings.legacy_boundary:
            checks += legacy_checks(survey, settings.legacy_release, member.checks)
    if basis.seismic.amplification == "latbsdc-2023":
        checks += aci_shear_checks(wall, basis, member.bars)
    if runs.alone is not None:
        checks += wall_only_checks(wall, basis, member.bars, runs.alone)
    return replace(member, checks=(*member.checks, *cited(checks)))


def review(project: Project, members: Sequence[Member]) -> Review:
    """The checks of the building as a whole, and the changes to make in its model."""
    if not project.walls:
        return Review()
    systems, checks = laterals(project, members)
    checks += [*spandrel_checks(project), *frame_checks(project)]
    return Review(tuple(cited(checks)), tuple(systems), tuple(changes(project, members)))
