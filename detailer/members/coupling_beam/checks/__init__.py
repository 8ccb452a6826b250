"""Every check of one beam that needs only its own bars and forces."""

from __future__ import annotations

from detailer.members.coupling_beam.checks import anchorage, bends, conventional, diagonal, general
from detailer.members.coupling_beam.citations import CITATIONS
from detailer.members.coupling_beam.site import Site
from detailer.members.coupling_beam.survey import Survey
from detailer.members.working import Working, worst
from detailer.model.checks import Check


def working_at(site: Site) -> Working:
    return Working(site.basis.code, CITATIONS, site.beam.story)


def check_beam(site: Site, survey: Survey) -> list[Check]:
    """The bars themselves say which kind of beam this is."""
    start = working_at(site)
    strength = diagonal.checks if any(survey.groups) else conventional.checks
    parts = (general.kind, strength, anchorage.checks, bends.checks, general.checks)
    return worst([check for part in parts for check in part(start, site, survey)])
