"""A diagonal beam: the strength of its groups at their measured angle, and their confinement."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import pairwise

from detailer.codes import beams, boundary, shear
from detailer.members.coupling_beam.checks.general import strength_check
from detailer.members.coupling_beam.demands import greatest
from detailer.members.coupling_beam.site import Site
from detailer.members.coupling_beam.survey import Ring, Survey, Through, widest_gap
from detailer.members.working import Working
from detailer.model.checks import Check
from detailer.model.geometry import Point2
from detailer.model.messages import message

_ABOUT = 1.2  # "about 150"


def _steel(group: Sequence[Through]) -> tuple[float, float]:
    """A group's area, and the slope of its flattest bar."""
    return sum(each.bar.area for each in group), min((abs(each.slope) for each in group), default=0)


def checks(start: Working, site: Site, survey: Survey) -> Iterator[Check]:
    (length, width, depth), fc = site.size, site.beam.fc
    weaker = min(survey.groups, key=lambda group: math.prod(_steel(group)))
    fy = min(each.bar.fy for group in survey.groups for each in group)
    force, combination = greatest(site.beam, lambda forces: abs(forces.v2))
    working = start.at()
    working.given("V_ub", force, "N")
    most = working.use(beams.coupling_shear_limit, fc, width, depth)
    limit = working.at()
    yield limit.check(
        *("coupling_beam.shear_limit", force),
        *(limit.use(shear.design_shear_strength, beams.PHI_DIAGONAL, most), "N"),
        note=message("beam.over_limit"),
        combination=combination,
    )
    area = working.given("A_vd", _steel(weaker)[0], "mm2")
    rise = working.given("z_d", round(_steel(weaker)[1] * length, 2), "mm")
    sine = working.use(beams.diagonal_sine, rise, length)
    working.given("alpha", math.degrees(math.asin(sine)), "deg")
    strength = working.use(beams.diagonal_shear, area, fy, sine, most)
    capacity = working.use(shear.design_shear_strength, beams.PHI_DIAGONAL, strength)
    yield strength_check(working, site, "shear", force, capacity, combination)
    moment, combination = greatest(site.beam, lambda forces: abs(forces.m3))
    working = start.at()
    yield working.check(
        *("coupling_beam.end_moment", moment),
        *(working.use(beams.diagonal_moment, area, fy, sine, length), "N.mm"),
        otherwise="advice",
        note=message("beam.end_moment"),
        combination=combination,
    )
    for group in survey.groups:
        yield start.check("coupling_beam.group_bars", beams.LEAST_GROUP, len(group))
        layers = len({round(each.z / 10) for each in group})
        yield start.check("coupling_beam.bar_layers", beams.LEAST_LAYERS, layers)
    into = max((survey.embedded(each.bar) for each in survey.longitudinal), default=0.0)
    yield start.check(
        *("coupling_beam.short_bars", round(into, 1), _ABOUT * beams.SHORT_EMBEDMENT, "mm"),
        otherwise="advice",
        note=message("beam.adds_strength"),
    )
    size = min(each.size for group in survey.groups for each in group)
    if not survey.cage_hoops:
        yield from _section(start, site, survey, size)
        return
    for group in filter(None, survey.groups):
        yield from _cage(start, site, survey, group, size)
    yield from _perimeter(start, site, survey)


def _section(start: Working, site: Site, survey: Survey, size: float) -> Iterator[Check]:
    if not survey.hoops:
        yield start.finding("coupling_beam.confinement", "fails", message("beam.no_hoops"))
        return
    ring = min(survey.hoops, key=lambda ring: math.prod(ring.core))
    (across, up), (_, width, depth) = ring.core, site.size
    working = start.at()
    fyt = min(bar.fy for bar in (ring.bar, *(row.bar for row in survey.crossties)))
    needed = working.use(
        beams.beam_confinement_needed, width * depth, across * up, site.beam.fc, fyt
    )
    (upright, first), (level, second) = survey.legs(True), survey.legs(False)
    given = working.use(beams.beam_confinement, upright, across, first, level, up, second)
    yield working.check("coupling_beam.confinement", needed, given)
    working = start.at()
    most = working.use(beams.section_hoop_spacing, size)
    yield working.check("coupling_beam.section_spacing", max(first, second), most, "mm")
    levels = ring.centre[1] - ring.depth / 2, ring.centre[1] + ring.depth / 2
    gap = max(
        widest_gap([*ring.sides, *(row.held[0].y for row in survey.crossties if row.upright)]),
        widest_gap([*levels, *(row.held[0].z for row in survey.crossties if not row.upright)]),
    )
    yield start.check("coupling_beam.leg_spacing", gap, beams.SECTION_LEG_SPACING, "mm")
    held = min((each.size for each in survey.held), default=0.0)
    largest = max(bar.diameter for bar in (ring.bar, *(row.bar for row in survey.crossties)))
    yield start.check("coupling_beam.held_bar_size", largest, held, "mm")


def _cage(
    start: Working, site: Site, survey: Survey, group: Sequence[Through], size: float
) -> Iterator[Check]:
    """A hoop counts for a group if every bar of the group passes through it."""
    own: list[tuple[Ring, float]] = []
    for ring in survey.cage_hoops:
        met = [ring.crossing(each, survey.length) for each in group]
        if None not in met:
            own.append((ring, sum(x or 0.0 for x in met) / len(group)))
    if not own:
        yield start.finding("coupling_beam.cage_confinement", "fails", message("beam.no_hoops"))
        return
    secant, width = math.hypot(1, group[0].slope), site.size[1]
    own.sort(key=lambda each: each[1])
    # The first hoop stands up to 50 from the face, whatever the spacing.
    inset = beams.FIRST_HOOP / 2
    gaps = [b - a for a, b in pairwise([inset, *(x for _, x in own), survey.length - inset])]
    hoops: dict[tuple[Point2, float, float, float, float], float] = {}
    for (ring, _), beside in zip(own, pairwise(gaps), strict=True):
        inner = survey.inner_legs(ring)
        across = widest_gap([*ring.sides, *(y for y, _ in inner)])
        upright = 2 * ring.bar.area + sum(bar.area for _, bar in inner)
        fyt = min(bar.fy for bar in (ring.bar, *(bar for _, bar in inner)))
        key = ring.core, ring.bar.area, upright, round(max(across, ring.depth), 1), fyt
        hoops[key] = max(hoops.get(key, 0.0), round(max(beside) * secant, 1))
    for (core, leg, upright, apart, fyt), spacing in hoops.items():
        working = start.at()
        working.given("s_c", spacing, "mm")
        gross = working.use(beams.cage_gross_area, *core, site.cover)
        needed = working.use(
            beams.beam_confinement_needed, gross, math.prod(core), site.beam.fc, fyt
        )
        given = working.use(
            beams.beam_confinement, upright, core[0], spacing, 2 * leg, core[1], spacing
        )
        yield working.check("coupling_beam.cage_confinement", needed, given)
        yield start.check("coupling_beam.cage_legs", apart, beams.CAGE_LEG_SPACING, "mm")
        working = start.at()
        support = working.use(boundary.hoop_spacing_for_support, apart)
        most = working.use(beams.cage_hoop_spacing, support, size)
        yield working.check("coupling_beam.cage_spacing", spacing, most, "mm")
        for name, clause, side in (
            ("cage_width", beams.least_cage_width, core[0]),
            ("cage_depth", beams.least_cage_depth, core[1]),
        ):
            working = start.at()
            yield working.check(f"coupling_beam.{name}", working.use(clause, width), side, "mm")


def _perimeter(start: Working, site: Site, survey: Survey) -> Iterator[Check]:
    area, gap = survey.side_spacing(survey.longitudinal)
    for where, (steel, spacing) in (("along", (2 * area, gap)), ("across", survey.legs(True))):
        working = start.at(where=where)
        spacing = min(spacing, site.size[0] + site.size[2])
        yield working.check(
            "coupling_beam.perimeter_spacing", spacing, beams.PERIMETER_SPACING, "mm"
        )
        ratio = working.use(beams.beam_web_ratio, steel, site.size[1], spacing)
        yield working.check("coupling_beam.perimeter_ratio", beams.PERIMETER_RATIO, ratio)
