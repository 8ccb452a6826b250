"""Which stories of a wall crack, and whether the model gives them the stiffness that follows."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

from detailer.codes import cracking
from detailer.members.analysis.changes import wall_changes
from detailer.members.analysis.gross import gross, loads_along
from detailer.members.analysis.other_runs import under
from detailer.members.analysis.sources import working_at
from detailer.members.wall.design_shear import directions
from detailer.members.wall.shape import Stack, Tier, stacks_of
from detailer.model.analysis import Assigned, WallRuns
from detailer.model.building import Basis, Wall
from detailer.model.checks import Check
from detailer.model.messages import message


def cracking_checks(
    wall: Wall, basis: Basis, runs: WallRuns, stacks: Sequence[Stack]
) -> Iterator[Check]:
    """With no loads of its own for cracking, a wall is judged under its seismic combinations."""
    for stack in stacks_of(under(wall, runs.cracking), basis) if runs.cracking else stacks:
        for tier in stack.tiers:
            objects = [each for each in runs.objects if each.story == tier.name]
            yield _story(wall.name, tier, basis.code, objects)


def _story(label: str, tier: Tier, code: str, objects: Sequence[Assigned]) -> Check:
    working, cases = working_at(tier.name), []
    for angle in (along + turn for along in directions(tier) for turn in (0, math.pi)):
        area, inertia, reach = gross(tier, angle)
        cases += [
            ((0.0 - load.moment, reach, inertia, load.axial, area), load.combination)
            for load in loads_along(tier, angle)
        ]
    if not cases:
        return working.finding("model.cracking", "not_checked", message("analysis.no_forces"))
    values, combination = max(cases, key=lambda case: round(cracking.gross_tension(*case[0]), 9))
    stress = working.use(cracking.gross_tension, *values)
    rupture = working.use(cracking.rupture_modulus, tier.fc, code)
    wanted = working.use(cracking.wall_modifier, stress, rupture)
    state = "cracked" if wanted == cracking.CRACKED else "uncracked"
    if not objects:
        check = working.finding(
            "model.cracking", "not_checked", message(f"analysis.{state}_unseen")
        )
    elif any(wall_changes(label, tier.name, wanted, objects, False)):
        check = working.finding("model.cracking", "advice", message(f"analysis.{state}_differs"))
    else:
        check = working.finding("model.cracking", "ok", message(f"analysis.{state}"))
    return replace(check, combination=combination)
