"""A conventional beam: flexure, and shear from the probable moments of the bars placed."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from detailer.codes import beams, shear, ties
from detailer.members.coupling_beam.checks.general import strength_check
from detailer.members.coupling_beam.demands import demands_of, end_moments, greatest
from detailer.members.coupling_beam.site import Site
from detailer.members.coupling_beam.survey import Survey, Through, widest_gap
from detailer.members.working import Working
from detailer.model.checks import Check
from detailer.model.messages import message

_FACES = (("top", -1), ("bottom", 1))  # with the sign of the moment that pulls the face


def checks(start: Working, site: Site, survey: Survey) -> Iterator[Check]:
    (length, width, depth), fc = site.size, site.beam.fc
    faces = [[b for b in survey.main if (b.z < depth / 2) == (sign > 0)] for _, sign in _FACES]
    if min(map(len, faces)) < 2 or not survey.hoops:
        yield start.finding("coupling_beam.flexure", "fails", message("beam.no_cage"))
        return
    fy = min(each.bar.fy for each in survey.main)
    steel, nominal = [], []
    for (where, sign), bars in zip(_FACES, faces, strict=True):
        working = start.at(where=where)
        area = working.given("A_sb", sum(each.bar.area for each in bars), "mm2")
        level = sum(each.bar.area * each.z for each in bars) / area
        d = working.given("d_eff", round(depth - level if sign > 0 else level, 1), "mm")
        steel.append((area, d))
        least = working.at()
        needed = least.use(beams.least_beam_steel, fc, fy, width, d)
        yield least.check("coupling_beam.least_steel", needed, area, "mm2")
        most = working.at()
        ratio = most.use(beams.beam_steel_ratio, area, width, d)
        yield most.check("coupling_beam.largest_steel", ratio, beams.largest_beam_ratio(fy))
        block = working.use(beams.beam_block_depth, area, fy, fc, width)
        nominal.append(working.use(beams.beam_moment, area, fy, d, block))
        strain = working.use(beams.beam_strain, d, block, fc)
        capacity = working.use(beams.beam_design_moment, nominal[-1], strain, fy)
        moment, combination = end_moments(site.beam)[sign > 0]
        yield strength_check(working, site, "flexure", moment, capacity, combination)
        yield from _support(start.at(where=where), survey, bars, sign)
    yield start.check("coupling_beam.moment_balance", nominal[0] / 2, nominal[1], "N.mm")
    d = min(d for _, d in steel)
    yield from _shear(start, site, survey, steel, max(each.bar.fy for each in survey.main))
    working = start.at()
    most_apart = working.use(beams.beam_hoop_spacing, d, min(b.size for b in survey.main), fy)
    area, spacing = survey.legs(True)
    places = [ring.centre[0] for ring in survey.hoops]
    yield working.check(
        "coupling_beam.hoop_spacing", min(widest_gap(places), length), most_apart, "mm"
    )
    first = round(max(min(places), length - max(places)), 2)
    yield start.check("coupling_beam.first_hoop", first, beams.FIRST_HOOP, "mm")
    inside = min(min(map(abs, ring.sides)) + ring.bar.diameter / 2 for ring in survey.hoops)
    yield start.check(
        *("coupling_beam.shell", round(width / 2 - inside, 1), beams.THICKEST_SHELL, "mm"),
        otherwise="advice",
        note=message("beam.thick_shell"),
    )
    if length >= beams.LONG * depth:
        working = start.at()
        yield working.check(
            "coupling_beam.width", working.use(beams.least_beam_width, depth), width, "mm"
        )
    if length <= beams.LONG * depth:
        side, gap = survey.side_spacing(survey.longitudinal)
        for where, both, apart in (("along", 2 * side, min(gap, depth)), ("across", area, spacing)):
            working = start.at(where=where)
            ratio = working.use(beams.beam_web_ratio, both, width, apart)
            yield working.check("coupling_beam.distributed_ratio", beams.DEEP_RATIO, ratio)
            working = start.at(where=where)
            limit = working.use(beams.deep_beam_spacing, d)
            yield working.check("coupling_beam.distributed_spacing", apart, limit, "mm")


def _shear(
    start: Working, site: Site, survey: Survey, steel: Sequence[tuple[float, float]], fy: float
) -> Iterator[Check]:
    (length, width, depth), fc, demands = site.size, site.beam.fc, demands_of([site.beam])
    working, d = start.at(), min(d for _, d in steel)
    force, combination = greatest(site.beam, lambda forces: abs(forces.v2))
    working.given("V_ub", force, "N")
    gravity = working.given("V_gb", demands.gravity, "N")
    top, bottom = (
        working.use(beams.beam_probable_moment, a, fy, own, fc, width) for a, own in steel
    )
    design = working.use(beams.beam_design_shear, top, bottom, length, gravity, force)
    axial = demands.least_compression
    concrete = working.use(beams.beam_concrete_shear, design, gravity, axial, fc, width, depth, d)
    most_steel = working.use(beams.beam_hoop_shear_limit, fc, width, d)
    most = working.use(beams.coupling_shear_limit, fc, width, depth)
    limit = working.at()
    strength = limit.use(beams.beam_shear, concrete, most_steel, most_steel, most)
    yield limit.check(
        *("coupling_beam.shear_limit", design),
        *(limit.use(shear.design_shear_strength, shear.PHI_SHEAR, strength), "N"),
        note=message("beam.over_limit"),
        combination=combination,
    )
    area, spacing = survey.legs(True)
    fyt = min(ring.bar.fy for ring in survey.hoops)
    hoops = working.use(beams.beam_hoop_shear, area, fyt, d, spacing)
    strength = working.use(beams.beam_shear, concrete, hoops, most_steel, most)
    capacity = working.use(shear.design_shear_strength, shear.PHI_SHEAR, strength)
    yield strength_check(working, site, "shear", design, capacity, combination)


def _support(
    working: Working, survey: Survey, bars: Sequence[Through], sign: int
) -> Iterator[Check]:
    """Of the layer nearest the face: corner and alternate bars are held."""
    edge = min(sign * each.z for each in bars)
    layer = sorted((each for each in bars if sign * each.z < edge + 20), key=lambda each: each.y)
    held = [each for each in layer if each in survey.held]
    apart = min(widest_gap(each.y for each in held), layer[-1].y - layer[0].y)
    yield working.check("coupling_beam.supported_bars", apart, beams.SUPPORTED_SPACING, "mm")
    loose = [(a, b) for a, b in pairwise(layer) if a not in held or b not in held]
    id = "coupling_beam.unheld_bars"
    if not {layer[0], layer[-1]} <= {*held} or any(not {a, b} & {*held} for a, b in loose):
        yield working.finding(id, "fails", message("beam.unheld"))
    elif loose:
        clear = max(math.fabs(b.y - a.y) - (a.size + b.size) / 2 for a, b in loose)
        yield working.check(id, round(clear, 1), ties.LARGEST_UNHELD_CLEAR, "mm")
