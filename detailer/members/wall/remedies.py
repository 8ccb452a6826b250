"""For a wall that fails: changes to its concrete that were tried in full and found to work."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

from detailer.codes.editions import EDITIONS
from detailer.members.shapes import round_up
from detailer.members.wall.context import Context
from detailer.members.wall.search import BEYOND_BARS, detail_stack
from detailer.members.wall.shape import stacks_of
from detailer.model.building import Basis, Wall
from detailer.model.checks import Check
from detailer.model.messages import Message, message

_STEP = 50
_THICKEST = 1000
_TRIES = 6
# A wall's own concrete does not decide these; each check's note says what would.
_ELSEWHERE = ("wall.floor_concrete", "wall.steel_grade")
_OF_STRENGTH = {
    *BEYOND_BARS,
    "wall.axial",
    "wall.flexure",
    "wall.shear",
    "wall.shear_friction",
    "wall.confinement",
}
_BY_FOUNDATION = ("wall.dowel_tension", "wall.dowel_compression", "wall.foundation_fit")


def remedies(wall: Wall, basis: Basis, checks: Sequence[Check]) -> tuple[Message, ...]:
    """The forces are kept as they are, so the analysis must be run again with the change."""
    failures = [c for c in checks if c.status == "fails" and c.id not in _ELSEWHERE]
    if not failures:
        return ()
    # Clearing clashes is slow, and decides a thickness only where they are all that is wrong.
    clashes = all(check.id == "wall.clash" for check in failures)
    found = []
    if basis.foundation.depth and any(check.id in _BY_FOUNDATION for check in failures):
        basis = replace(basis, foundation=basis.foundation.model_copy(update={"depth": None}))
        found.append(message("remedy.foundation"))
        failures = _failures(wall, basis, clashes)
        if not failures:
            return tuple(found)
    least_fc = EDITIONS[basis.code].least_fc
    fc = least_fc if any(check.id == "wall.concrete_grade" for check in failures) else 0.0
    if fc and all(check.id == "wall.concrete_grade" for check in failures):
        failures = _failures(thickened(wall, 0, fc), basis, clashes)
        if not failures:
            return (*found, message("remedy.strength", fc=round(fc)))
    thickness = 0.0
    # A fault of the cage that two steps do not mend is not one of thickness.
    for _ in range(_TRIES if any(check.id in _OF_STRENGTH for check in failures) else 2):
        thickness = max(round_up(_estimate(wall, thickness, failures), _STEP), thickness + _STEP)
        if thickness > _THICKEST:
            break
        failures = _failures(thickened(wall, thickness, fc), basis, clashes)
        if not failures:
            key = "remedy.thickness_and_strength" if fc else "remedy.thickness"
            return (*found, message(key, thickness=round(thickness), fc=round(fc)))
    key = "remedy.none" if any(check.id in _OF_STRENGTH for check in failures) else "remedy.detail"
    return (*found, message(key, thickness=round(min(thickness, _THICKEST))))


def _estimate(wall: Wall, tried: float, failures: Sequence[Check]) -> float:
    """A thickness below which one of the failures is certain to remain."""
    thinnest = {s.name: max(min(leg.thickness for leg in s.legs), tried) for s in wall.stories}
    least = [min(thinnest.values()) + 1]
    for check in failures:
        if check.id == "wall.thickness":
            least.append(check.demand or 0)
        elif check.id == "wall.shear_limit" and check.story in thinnest:
            # phi may rise from 0.60 to 0.75 as the wall thickens.
            least.append(thinnest[check.story] * (check.ratio or 0) * 0.8)
        if check.story in thinnest and check.id != "wall.concrete_grade":
            least.append(thinnest[check.story] + 1)
    return max(least)


def thickened(wall: Wall, thickness: float, fc: float) -> Wall:
    stories = tuple(
        replace(
            story,
            fc=max(story.fc, fc),
            legs=tuple(replace(leg, thickness=max(leg.thickness, thickness)) for leg in story.legs),
            columns=tuple(column for column in story.columns if min(column.size) > thickness),
        )
        for story in wall.stories
    )
    return replace(wall, stories=stories)


def _failures(wall: Wall, basis: Basis, clashes: bool) -> list[Check]:
    return [
        check
        for stack in stacks_of(wall, basis)
        for check in detail_stack(Context(stack, basis), clashes, trial=True).failures
        if check.id not in _ELSEWHERE
    ]
