"""Special structural walls: design chooses, the cage is built, and the checks measure it."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from detailer.members.constructability import with_measures
from detailer.members.wall import report
from detailer.members.wall.alternatives import alternatives
from detailer.members.wall.checks import check_stack
from detailer.members.wall.context import Context
from detailer.members.wall.fixing import described
from detailer.members.wall.neighbours import with_neighbours
from detailer.members.wall.remedies import remedies
from detailer.members.wall.search import Detailed, detail_stack
from detailer.members.wall.shape import stacks_of
from detailer.members.wall.survey import Survey, surveys_of
from detailer.model.bars import Bar
from detailer.model.building import Basis, Wall
from detailer.model.members import Member

__all__ = [
    "check_wall",
    "designed",
    "detail_surveyed",
    "detail_wall",
    "rechecked",
    "with_neighbours",
]


def detail_wall(wall: Wall, basis: Basis) -> Member:
    """The wall as designed, with what would mend it if it fails, or ease it if it is awkward."""
    return detail_surveyed(wall, basis)[0]


def detail_surveyed(wall: Wall, basis: Basis) -> tuple[Member, list[Survey]]:
    """`detail_wall`, with the surveys of its bars for any further checks to read."""
    parts = _stacks(wall, basis)
    member = _member(wall, basis, parts)
    if member.status == "fails":
        own = member.checks[len(wall.findings) :]
        member = replace(member, remedies=remedies(wall, basis, own))
    else:
        member = replace(member, alternatives=alternatives(wall, basis, member, designed))
    return member, [part.survey for part in parts]


def designed(wall: Wall, basis: Basis) -> Member:
    """The wall's bars, unmarked and in building coordinates, with every check."""
    return _member(wall, basis, _stacks(wall, basis))


def check_wall(wall: Wall, basis: Basis, bars: Sequence[Bar]) -> Member:
    """Every check of a wall on the bars given, which are in building coordinates."""
    parts = [Detailed(survey, check_stack(survey)) for survey in surveys_of(wall, basis, bars)]
    return _member(wall, basis, parts)


def rechecked(wall: Wall, basis: Basis, before: Member, bars: Sequence[Bar]) -> Member:
    """The wall on its moved bars. What was found by other means than measuring them stays."""
    after = check_wall(wall, basis, bars)
    own = {check.id.partition(".")[0] for check in after.checks}
    # Only design can compare a cage with the engineer's fixed choices.
    kept = (c for c in before.checks if c.id.partition(".")[0] not in own or c.id == "wall.fixed")
    checks = (*after.checks, *kept)
    return replace(
        before, bars=after.bars, checks=checks, spans=after.spans, measures=after.measures
    )


def _stacks(wall: Wall, basis: Basis) -> list[Detailed]:
    return [detail_stack(Context(stack, basis)) for stack in stacks_of(wall, basis)]


def _member(wall: Wall, basis: Basis, parts: Sequence[Detailed]) -> Member:
    surveys = [part.survey for part in parts]
    member = Member(
        wall.name,
        "wall",
        stories=tuple(story for survey in surveys for story in report.concrete(survey)),
        bars=tuple(bar.placed(s.context.stack.frame) for s in surveys for bar in s.bars),
        checks=(*wall.findings, *(check for part in parts for check in part.checks)),
        spans=tuple(span for survey in surveys for span in report.spans(survey)),
        supports=tuple(map(report.support, surveys)),
        interactions=tuple(chart for survey in surveys for chart in report.interactions(survey)),
        as_fixed=tuple(
            (tier.name, tuple(described(part.plan, part.survey, index)))
            for part in parts
            if part.plan
            for index, tier in enumerate(part.survey.context.tiers)
        ),
        contours=tuple(chart for survey in surveys for chart in report.contours(survey)),
        sources=tuple(dict.fromkeys(story.source for story in wall.stories)),
        stations=tuple(s for part in parts for s in report.stations(part.survey, part.checks)),
    )
    return with_measures(member, basis.office)
