"""What holds for every beam: its kind, its shear limit, cover, and forces that design ignores."""

from __future__ import annotations

from collections.abc import Iterator

import numpy as np

from detailer.codes import beams, shear, ties
from detailer.codes.editions import EDITIONS
from detailer.mechanics.bending import centreline, cut_length
from detailer.members.coupling_beam.demands import greatest
from detailer.members.coupling_beam.site import Site
from detailer.members.coupling_beam.survey import Survey, least_spacing
from detailer.members.working import Working
from detailer.model.beams import BeamKind
from detailer.model.checks import Check
from detailer.model.messages import message


def required_kind(site: Site) -> BeamKind | None:
    """None where the code allows either."""
    length, width, depth = site.size
    if length >= beams.LONG * depth:
        return "conventional"
    force, _ = greatest(site.beam, lambda forces: abs(forces.v2))
    high = force >= beams.shear_for_diagonals(site.beam.fc, width, depth)
    return "diagonal" if length < beams.SHORT * depth and high else None


def loaded(site: Site) -> bool:
    return all(any(a.seismic for a in end) for end in (site.beam.left, site.beam.right))


def strength_check(
    working: Working, site: Site, name: str, demand: float, capacity: float, combination: str
) -> Check:
    """Without the earthquake at both ends a beam may fail, but it cannot pass."""
    id = f"coupling_beam.{name}"
    check = working.check(
        id, demand, capacity, "N.mm" if name == "flexure" else "N", combination=combination
    )
    if check.status == "ok" and not loaded(site):
        return working.finding(id, "not_checked", message("beam.no_seismic"))
    return check


def kind(start: Working, site: Site, survey: Survey) -> Iterator[Check]:
    working, (length, width, depth) = start.at(), site.size
    working.use(beams.span_ratio, length, depth)
    working.given("V_ub", greatest(site.beam, lambda forces: abs(forces.v2))[0], "N")
    working.use(beams.shear_for_diagonals, site.beam.fc, width, depth)
    needed, built = required_kind(site), "diagonal" if any(survey.groups) else "conventional"
    note = message(f"beam.needs_{needed}" if needed else f"beam.either_{built}")
    if not needed and not loaded(site):
        yield working.finding("coupling_beam.kind", "not_checked", message("beam.no_seismic"))
    else:
        yield working.finding(
            "coupling_beam.kind", "ok" if needed in (None, built) else "fails", note
        )


def checks(start: Working, site: Site, survey: Survey) -> Iterator[Check]:
    office, edition = site.basis.office, EDITIONS[site.basis.code]
    _, width, depth = site.size
    main = [*survey.groups[0], *survey.groups[1], *survey.main]
    size = max((each.size for each in main), default=0.0)
    grade = edition.fc_required(site.beam.fc)
    yield start.check("coupling_beam.concrete_grade", grade, site.beam.fc, "MPa")
    covers = []
    for bar in (bar for bar in survey.records if bar.role != "u_bar"):
        for copy in {0, bar.count - 1}:
            x, y, z = centreline(bar.copy(copy)).T
            if bar.role in ("diagonal", "longitudinal"):
                order = np.argsort(x)
                y, z = (np.interp([0, survey.length], x[order], part[order]) for part in (y, z))
            covers.append(
                min(width / 2 - np.abs(y).max(), z.min(), depth - z.max()) - bar.diameter / 2
            )
    least = max(beams.LEAST_BEAM_COVER, site.beam.fixed.cover or office.cover)
    yield start.check("coupling_beam.cover", least, round(min(covers, default=0.0), 1), "mm")
    working = start.at()
    needed = working.use(ties.web_clear_spacing, size, office.aggregate)
    clear = min(least_spacing(bars)[1] for bars in (*survey.groups, survey.longitudinal))
    yield working.check("coupling_beam.clear_spacing", needed, clear, "mm")
    confining = survey.cage_hoops or survey.hoops
    smallest = min((ring.bar.diameter for ring in confining), default=0.0)
    yield start.check("coupling_beam.tie_size", ties.least_tie(edition, size), smallest, "mm")
    longest = max(map(cut_length, survey.records), default=0.0)
    yield start.check("coupling_beam.stock_length", longest, office.stock_length, "mm")
    steps = [
        round(float(np.linalg.norm(bar.step)), 1)
        for bar in survey.records
        if bar.role == "hoop" and ((bar.count > 2 and bar.step[2]) or not survey.cage_hoops)
    ]
    yield start.check(
        *("coupling_beam.practical_spacing", office.least_tie_spacing),
        *(max(steps, default=survey.hoop_spacing), "mm"),
        otherwise="advice",
        note=message("beam.close_hoops"),
    )
    yield from _ignored_forces(start, site, sum(each.bar.area for each in main))


def _ignored_forces(start: Working, site: Site, steel: float) -> Iterator[Check]:
    (_, width, depth), fc, fy = site.size, site.beam.fc, site.basis.steel.fy
    section = fc, width, depth
    for name, unit, of, clause, arguments in (
        ("axial", "N", lambda f: f.p, beams.large_compression, section),
        ("axial", "N", lambda f: -f.p, beams.large_tension, (steel, fy)),
        ("weak_shear", "N", lambda f: abs(f.v3), beams.large_weak_shear, section),
        ("weak_moment", "N.mm", lambda f: abs(f.m2), beams.large_weak_moment, section),
        ("torsion", "N.mm", lambda f: abs(f.t), shear.threshold_torsion, (fc, depth, width)),
    ):
        force, combination = greatest(site.beam, of)
        if force:
            working = start.at()
            yield working.check(
                *(f"coupling_beam.{name}", force, working.use(clause, *arguments)),
                unit="N" if unit == "N" else "N.mm",
                otherwise="advice",
                note=message("beam.ignored_force"),
                combination=combination,
            )
