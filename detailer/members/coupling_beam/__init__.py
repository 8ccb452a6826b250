"""Coupling beams: design chooses, the cage passes the walls' bars, and the checks measure it."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Any

from detailer.members.coupling_beam.checks import check_beam, system, working_at
from detailer.members.coupling_beam.clearing import Cleared
from detailer.members.coupling_beam.design import Design, design_type, sort_into_types
from detailer.members.coupling_beam.fitting import Walls
from detailer.members.coupling_beam.obstacles import WallBars
from detailer.members.coupling_beam.pieces import Cage
from detailer.members.coupling_beam.piers import coupled_sets, with_beam_depths
from detailer.members.coupling_beam.remedies import remedies
from detailer.members.coupling_beam.site import REACH, Site, Surroundings
from detailer.members.coupling_beam.survey import Survey
from detailer.model.bars import Bar
from detailer.model.beams import Beam, Coupling
from detailer.model.building import Basis
from detailer.model.checks import Check
from detailer.model.geometry import Leg
from detailer.model.members import Concrete, Member

__all__ = [
    "Fitted",
    "bare_beam",
    "coupled_sets",
    "fit_beams",
    "typed",
    "with_beam_depths",
]

Guard = Callable[[Sequence[Beam], Callable[[], Any]], Any]
"""Does some work for these beams; gives None, and answers for them itself, if the work faults."""


@dataclass(frozen=True)
class Fitted:
    """A beam, and what it shares with every beam of its type."""

    member: Member
    likeness: object = None


def fit_beams(
    beams: Sequence[Beam],
    walls: Sequence[Member],
    basis: Basis,
    guard: Guard = lambda _, work: work(),
) -> tuple[list[tuple[Bar, ...] | None], list[Fitted]]:
    """Each wall's bars, if any had to move, and the beams between the walls."""
    around = Surroundings(walls, beams, basis)
    found = (guard([b], partial(around.site, b, b.span)) for b in beams if b.span)
    sites: dict[str, Site] = {site.beam.name: site for site in found if site}
    stacks: dict[str, list[Site]] = defaultdict(list)
    for site in sites.values():
        stacks[site.beam.label].append(site)
    cleared = Walls(tuple(Cleared(WallBars(wall, basis.office.cover)) for wall in walls))
    types: list[Design] = []
    for alike in (each for stack in stacks.values() for each in sort_into_types(stack)):
        types += guard([site.beam for site in alike], partial(design_type, alike, cleared)) or ()
        cleared = types[-1].after if types else cleared
    moved = [wall.bars for wall in cleared.cleared]
    placed = {s: tuple(map(s.placed, cage.bars)) for alike, cage, *_ in types for s in alike}

    def finished(alike: Sequence[Site], cage: Cage, before: Walls) -> list[Fitted]:
        survey, made = Survey(alike[0].size[0], cage.bars), []
        for site in alike:
            others = [(walls[index].name, moved[index]) for index in site.walls]
            others += [(o.beam.name, bars) for o, bars in placed.items() if _near(site, o)]
            made.append(_member(site, stacks[site.beam.label], cage, survey, placed[site], others))
        mended = remedies(alike, [member.checks for member in made], before)
        likeness = alike[0].size, alike[0].beam.fc, cage.bars
        return [
            Fitted(replace(m, remedies=own), likeness) for m, own in zip(made, mended, strict=True)
        ]

    done = [guard([site.beam for site in each[0]], partial(finished, *each[:3])) for each in types]
    unplaced = [Fitted(bare_beam(beam)) for beam in beams if not beam.span]
    return (
        [bars if wall.moved else None for wall, bars in zip(cleared.cleared, moved, strict=True)],
        [*unplaced, *(each for own in done for each in own or ())],
    )


def typed(beams: Sequence[Fitted]) -> list[Member]:
    """With their types numbered in order. Equal cages under different labels share one."""
    names: dict[object, str] = {}

    def named(member: Member, likeness: object) -> Member:
        if not member.coupling:
            return member
        name = names.setdefault(likeness, f"CB{len(names) + 1}")
        return replace(member, coupling=replace(member.coupling, type=name))

    return [named(beam.member, beam.likeness) for beam in beams]


def _near(site: Site, other: Site) -> bool:
    a, b = site.span, other.span
    rise = max(other.beam.z_bottom - site.beam.z_top, site.beam.z_bottom - other.beam.z_top)
    gaps = (math.dist(p, q) for p in (a.start, a.end) for q in (b.start, b.end))
    return other is not site and rise < REACH and min(gaps) < 2 * REACH


def _member(
    site: Site,
    stack: Sequence[Site],
    cage: Cage,
    survey: Survey,
    bars: tuple[Bar, ...],
    others: Sequence[tuple[str, Sequence[Bar]]],
) -> Member:
    beam, start = site.beam, working_at(site)
    checks = (
        *beam.findings,
        *system.piers(start, site, stack),
        *check_beam(site, survey),
        system.clashes(start, site, bars, others, survey.tangled),
        *system.ductile_wall(start, site, stack),
    )
    slopes = [abs(bar.slope) for group in survey.groups for bar in group]
    angle = math.degrees(math.atan(min(slopes))) if slopes else None
    left, right = (pier.name if pier else "" for pier in site.piers)
    facts = Coupling("", beam.label, (left, right), cage.chosen, angle)
    concrete = _concrete(beam, site.span)
    return Member(beam.name, "coupling_beam", concrete, bars, checks, coupling=facts)


def _concrete(beam: Beam, span: Leg | None) -> tuple[Concrete, ...]:
    if span is None:
        return ()
    return (Concrete(beam.story, beam.z_bottom, beam.z_top, beam.fc, span.outline, (span,)),)


def bare_beam(beam: Beam, *checks: Check) -> Member:
    """A beam that could not be detailed: its concrete, if that is known, and why."""
    return Member(
        beam.name, "coupling_beam", _concrete(beam, beam.span), (), (*checks, *beam.findings)
    )
