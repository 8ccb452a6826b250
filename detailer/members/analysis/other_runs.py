"""The bars of a wall, checked again under other forces or another amplification."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace

from detailer.members.analysis.sources import working_at
from detailer.members.wall.checks.flexure import flexure_checks
from detailer.members.wall.checks.shear import shear_checks
from detailer.members.wall.survey import surveys_of
from detailer.members.working import worst
from detailer.model.analysis import Stations
from detailer.model.bars import Bar
from detailer.model.building import Basis, Wall
from detailer.model.checks import Check
from detailer.model.messages import message

_STRENGTH = {
    "wall.flexure": "flexure",
    "wall.effective_flanges": "flexure",
    "wall.axial": "flexure",
    "wall.axial_tension": "flexure",
    "wall.shear": "shear",
    "wall.shear_friction": "shear",
}


def under(wall: Wall, stations: Stations) -> Wall:
    """The same wall with other forces."""
    stories = (
        replace(
            story,
            bottom=stations.get((story.name, "bottom"), ()),
            top=stations.get((story.name, "top"), ()),
        )
        for story in wall.stories
    )
    return replace(wall, stories=tuple(stories))


def worst_by_story(checks: Iterable[Check]) -> list[Check]:
    """The governing check of each id and story, at its own place."""
    places = {replace(check, where=""): check for check in checks}
    return [places[check] for check in worst(list(places))]


def aci_shear_checks(wall: Wall, basis: Basis, bars: Sequence[Bar]) -> Iterator[Check]:
    """The shear check of each story as ACI 318-19 has it, for a wall designed to LATBSDC."""
    seismic = basis.seismic.model_copy(update={"amplification": "aci318-19"})
    found = (
        replace(check, id="comparison.aci_amplification")
        for survey in surveys_of(wall, replace(basis, seismic=seismic), bars)
        for index, tier in enumerate(survey.context.tiers)
        if not tier.pier
        for check in shear_checks(survey, index)
        if check.id == "wall.shear" and check.demand is not None
    )
    for check in worst_by_story(found):
        note = message("analysis.short_of_aci")
        yield check if check.status == "ok" else replace(check, status="advice", note=note)


def wall_only_checks(
    wall: Wall, basis: Basis, bars: Sequence[Bar], stations: Stations
) -> Iterator[Check]:
    """Strength alone, in the run in which the frames carry no earthquake."""
    found = []
    for survey in surveys_of(under(wall, stations), basis, bars):
        for index, tier in enumerate(survey.context.tiers):
            if not (tier.bottom.seismic.any() and tier.top.seismic.any()):
                note = message("analysis.not_in_wall_run")
                yield working_at(tier.name).finding("model.wall_strength", "not_checked", note)
                continue
            for check in (*flexure_checks(survey, index), *shear_checks(survey, index)):
                if check.id in _STRENGTH:
                    held = "holds" if check.status == "ok" else "fails"
                    note = message(f"analysis.alone_{_STRENGTH[check.id]}_{held}")
                    found.append(replace(check, id="model.wall_strength", note=note))
    yield from worst_by_story(found)
