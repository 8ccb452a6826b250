"""One beam between two long walls whose own bars are not known."""

from __future__ import annotations

import math
from collections.abc import Sequence

from detailer.codes import beams
from detailer.mechanics.passing import chords
from detailer.members.coupling_beam.checks import check_beam, system, working_at
from detailer.members.coupling_beam.design import design_type
from detailer.members.coupling_beam.fitting import Walls
from detailer.members.coupling_beam.pieces import Cage
from detailer.members.coupling_beam.remedies import remedies
from detailer.members.coupling_beam.site import REACH, RISE, Pier, Site
from detailer.members.coupling_beam.survey import Survey
from detailer.model.bars import Bar
from detailer.model.beams import Beam, BeamChoices
from detailer.model.building import Action, Basis, Forces
from detailer.model.checks import Check
from detailer.model.geometry import Leg
from detailer.model.messages import Message


def lone_site(
    basis: Basis,
    size: tuple[float, float, float],
    fc: float,
    shear: float,
    moment: float | None = None,
    fixed: BeamChoices | None = None,
    pier_length: float = 2 * REACH,
) -> Site:
    """`size` is the clear span, the width and the depth. The forces act in both signs."""
    length, width, depth = size
    moment = shear * length / 2 if moment is None else moment
    span = Leg((0.0, 0.0), (length, 0.0), width)
    sway = (
        Action("", True, Forces(0, -shear, 0, 0, 0, -moment), Forces(0, shear, 0, 0, 0, moment)),
    )
    beam = Beam("beam", "", span, 0.0, depth, fc, sway, sway, fixed or BeamChoices())
    sides = (-width / 2, width / 2)
    pier = Pier("wall", fc, pier_length, sides, sides, -RISE, depth + RISE, 0.0)
    return Site(beam, span, basis, (pier, pier), "", (), chords(()), chords(()))


def lone_checks(site: Site, bars: Sequence[Bar]) -> list[Check]:
    clash = system.clashes(working_at(site), site, bars, ())
    return [*check_beam(site, Survey(site.size[0], bars)), clash]


def lone_remedies(site: Site, checks: Sequence[Check]) -> tuple[Message, ...]:
    return remedies([site], [checks], Walls())[0]


def diagonal_need(shear: Check, fy: float) -> tuple[float, float] | None:
    """The angle of the groups as drawn, and the area that each needs at that angle."""
    angle = next((s.value for s in shear.working if getattr(s, "symbol", "") == "alpha"), None)
    if angle is None or shear.demand is None:
        return None
    return angle, beams.diagonal_steel(shear.demand, fy, math.sin(math.radians(angle)))


def lone_beam(site: Site) -> tuple[Cage, list[Check]]:
    cage = design_type([site], Walls())[0].cage
    return cage, lone_checks(site, cage.bars)
