"""Whether an opening's jambs need special boundary elements, and those that were placed."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from detailer.codes import boundary, ties
from detailer.mechanics.bending import bend_centres, centreline
from detailer.mechanics.section import Array
from detailer.members.hooks import tie_hook
from detailer.members.openings.cutting import pairs_cut
from detailer.members.openings.site import ALONG, UP, Site
from detailer.members.openings.stress import Jamb, jambs_of
from detailer.members.openings.trimming import APART, trimming_bond
from detailer.members.records import Crossing, singly
from detailer.model.bars import TIES, UPRIGHT, Bar
from detailer.model.checks import Check
from detailer.model.messages import message

_NOT_HELD = math.inf


@dataclass(frozen=True)
class _Tie:
    """One piece at all its levels; x is the depth from the jamb, and bounds are to its outside."""

    bar: Bar
    levels: list[float]
    centres: Array
    low: Array
    high: Array

    @property
    def closed(self) -> bool:
        return bool(np.linalg.norm(self.centres[0] - self.centres[-1]) < 1)

    def holds(self, spots: Array, sizes: Array) -> NDArray[np.bool_]:
        gaps = np.linalg.norm(spots[:, None] - self.centres, axis=2).min(axis=1)
        return np.asarray(gaps <= self.bar.bend_radius + (sizes - self.bar.diameter) / 2)


def jamb_checks(site: Site, bars: Sequence[Bar]) -> Iterator[Check]:
    jambs = jambs_of(site)
    if not jambs:
        note = message("note.no_seismic")
        yield site.working().finding("opening.edge_stress", "not_checked", note)
    for jamb in jambs:
        if not jamb.special:
            limit, name = boundary.SPECIAL_STRESS * site.tier.fc, jamb.combination
            yield jamb.working.check(
                "opening.edge_stress", jamb.stress, limit, "MPa", combination=name
            )
            continue
        hoops, crossties = _cage(jamb, bars)
        share = round(jamb.stress / site.tier.fc, 3)
        key = "special" if share > boundary.SPECIAL_STRESS else "continued"
        note = (
            message(f"note.{key}_by_stress", share=share)
            if hoops
            else message("opening.needs_elements")
        )
        need = jamb.working.finding("opening.boundary_need", "ok" if hoops else "fails", note)
        yield replace(need, combination=jamb.combination)
        if hoops:
            yield from _element(jamb, bars, hoops, crossties)


def _cage(jamb: Jamb, bars: Sequence[Bar]) -> tuple[list[_Tie], list[_Tie]]:
    """The chain of hoops that begins at the jamb, and the crossties in it."""
    site, rows = jamb.site, defaultdict(list)
    sill, head = site.edges(UP)

    def seen(points: Array) -> Array:
        return np.column_stack([jamb.way * (points[:, 0] - jamb.edge), points[:, 1]])

    for bar in (bars[index] for index in site.near(bars, jamb.length)):
        seismic = bar.role in TIES and min(tie_hook(bar, False), tie_hook(bar, True)) >= 135
        if seismic and bar.zone == "boundary":
            centres = seen(bend_centres(bar))
            rows[
                bar.diameter, *np.round(np.r_[centres.min(axis=0), centres.max(axis=0)] + 0.137)
            ].append(bar)
    found = []
    for own in rows.values():
        levels = sorted(bar.points[0][2] for bar in singly(own))
        line, radius = seen(centreline(own[0])), own[0].diameter / 2
        low, high = line.min(axis=0) - radius, line.max(axis=0) + radius
        if any(sill <= z <= head for z in levels) and high[0] > 0:
            found.append(_Tie(own[0], levels, seen(bend_centres(own[0])), low, high))
    hoops: list[_Tie] = []
    for tie in sorted((tie for tie in found if tie.closed), key=lambda tie: tie.low[0]):
        if tie.low[0] < (hoops[-1].high[0] if hoops else boundary.HORIZONTAL_REACH):
            hoops.append(tie)
    end = max((hoop.high[0] for hoop in hoops), default=0.0)
    return hoops, [tie for tie in found if not tie.closed and tie.centres[:, 0].max() < end]


def _element(
    jamb: Jamb, bars: Sequence[Bar], hoops: Sequence[_Tie], crossties: Sequence[_Tie]
) -> Iterator[Check]:
    site, start, b = jamb.site, jamb.site.working(), jamb.site.strip.thickness
    first, last = float(hoops[0].low[0]), max(float(hoop.high[0]) for hoop in hoops)
    length, width = last - first, min(float(hoop.high[1] - hoop.low[1]) for hoop in hoops)
    working = start.at()
    working.given("P_u", jamb.axial, "N")
    c = working.given("c", jamb.neutral_axis(bars), "mm")
    needed, note = jamb.element_length(c, working.use), message("opening.no_room_for_element")
    yield working.check("opening.boundary_length", needed, round(last, 1), "mm", note=note)
    working = start.at()
    least = working.use(boundary.element_width, site.size(UP), c, jamb.length, False)
    yield working.check("opening.boundary_width", least, b, "mm", note=message("note.too_thin"))

    upright = site.passing([b for b in bars if b.role in UPRIGHT], UP, site.middle(UP), last)
    inside = [each for each in upright if first < jamb.way * (each.x - jamb.edge) < last]
    spots = np.array([(jamb.way * (each.x - jamb.edge), each.y) for each in inside]).reshape(-1, 2)
    sizes = np.array([each.bar.diameter for each in inside])
    counted = [tie for tie in crossties if tie.holds(spots, sizes).sum() > 1]
    every = [*hoops, *counted]
    hx, clear = _support(spots, sizes, np.any([tie.holds(spots, sizes) for tie in every], axis=0))
    working = start.at()
    yield working.check(
        "opening.supported_bars", hx, working.use(boundary.special_support_spacing, b), "mm"
    )
    yield start.check(
        "opening.unheld_bars", clear, ties.LARGEST_UNHELD_CLEAR, "mm", note=message("note.unheld")
    )
    if not inside:
        return
    smallest = min(tie.bar.diameter for tie in every)
    least = ties.least_tie(site.survey.context.edition, sizes.max())
    yield start.check("opening.tie_size", least, smallest, "mm")

    spacing, beyond = _run(jamb, every, max(inside, key=lambda each: each.bar.diameter))
    yield beyond
    working, fy, bar = start.at(), max(each.bar.fy for each in inside), float(sizes.min())
    support = working.use(boundary.hoop_spacing_for_support, hx)
    buckling = working.use(boundary.tie_spacing_for_buckling, bar, fy, True)
    most = working.use(boundary.special_hoop_spacing, b, length, bar, fy, support, buckling)
    yield working.check("opening.hoop_spacing", spacing, most, "mm", note=message("note.too_thin"))

    working, fyt = start.at(), min(tie.bar.fy for tie in every)
    gross = b * (last + site.cover)
    needed = working.use(boundary.confinement_needed, gross, length * width, site.tier.fc, fyt)
    lengthwise = [tie for tie in counted if np.ptp(tie.centres[:, 0]) > np.ptp(tie.centres[:, 1])]
    along = sum(tie.bar.area for tie in lengthwise)
    across = sum(tie.bar.area * (1 + tie.closed) for tie in every) - along
    along += 2 * min(hoop.bar.area for hoop in hoops)
    given = working.use(boundary.confinement_ratio, across, length, along, width, spacing)
    yield working.check("opening.confinement", needed, given, note=message("note.confinement"))

    working, longest = start.at(), max(float(hoop.high[0] - hoop.low[0]) for hoop in hoops)
    yield working.check(
        "opening.hoop_leg", round(longest, 1), working.use(boundary.hoop_leg_limit, b), "mm"
    )
    for one, other in pairwise(hoops):
        working, overlap = start.at(), float(one.high[0] - other.low[0]) - one.bar.diameter
        least = working.use(boundary.hoop_overlap, b)
        yield working.check("opening.hoop_overlap", least, round(overlap, 1), "mm")
    yield from _anchored(jamb, bars, (first, last), width / 2 - smallest)


def _support(spots: Array, sizes: Array, held: NDArray[np.bool_]) -> tuple[float, float]:
    """Round the core: the widest spacing of held bars, and the widest gap from a loose one."""
    if held.sum() < 4:
        return _NOT_HELD, _NOT_HELD
    (x, y), widest, clear = spots.T, 0.0, 0.0
    sides = [(x, y > y.max() - 30), (x, y < y.min() + 30)]
    sides += [(y, x > x[held].max() - 30), (y, x < x[held].min() + 30)]
    for along, side in sides:
        fixed = np.sort(along[side & held])
        if len(fixed) < 2:
            return _NOT_HELD, _NOT_HELD
        widest = max(widest, np.diff(fixed).max())
        loose = side & ~held
        gaps = np.abs(along[loose, None] - fixed).min(axis=1) - sizes[loose]
        clear = max(clear, gaps.max(initial=0))
        for a, b in pairwise(fixed):
            # The two bars of a lap are one.
            between = along[loose & (along > a + 40) & (along < b - 40)]
            clear = _NOT_HELD if len(between) and np.ptp(between) > 40 else clear
    return round(float(widest), 1), round(float(clear), 1)


def _run(jamb: Jamb, every: Sequence[_Tie], largest: Crossing) -> tuple[float, Check]:
    """The widest gap beside the opening, and how far all the ties go on above and below it."""
    site, (sill, head) = jamb.site, jamb.site.edges(UP)
    beside = (b - a for tie in every for a, b in pairwise(tie.levels) if b > sill and a < head)
    spacing = round(max(beside, default=head - sill), 1)

    def reached(levels: Sequence[float], start: float, way: int) -> float:
        depth = 0.0
        for each in sorted(way * (z - start) for z in levels):
            depth = each if depth < each <= depth + spacing + 0.5 else depth
        return depth

    working = site.working()
    needed = trimming_bond(site, UP, largest.bar.diameter, largest.y, APART).straight(working.use)
    foot, top = site.reach(UP, largest.x)
    # Where the wall ends sooner, they go as far as its own hoops would.
    room = sill - foot - 2 * spacing, top - site.survey.context.roof_band - head
    given = [min(reached(tie.levels, *end) for tie in every) for end in ((sill, -1), (head, 1))]
    ends = [(max(min(needed, own), 0), round(got, 1)) for own, got in zip(room, given, strict=True)]
    worst = min(ends, key=lambda end: end[1] - end[0])
    return spacing, working.check("opening.hoop_extension", *worst, "mm")


def _anchored(
    jamb: Jamb, bars: Sequence[Bar], core: tuple[float, float], half: float
) -> Iterator[Check]:
    """The U-bar of each cut layer, as a hook inside the hoops."""
    site = jamb.site
    closers = [
        bar
        for bar in singly(bars[index] for index in site.near(bars, boundary.HORIZONTAL_REACH + 50))
        if bar.role == "u_bar" and len(bar.points) == 4 and bar.points[0][2] == bar.points[1][2]
        if core[0] < jamb.way * (bar.points[1][0] - jamb.edge)
        if max(abs(y) for _, y, _ in bar.points) + bar.diameter / 2 <= half - min(bar.diameter, 10)
    ]
    for row in pairs_cut(site, site.before, ALONG):
        working, size = site.working(), max(each.bar.diameter for each in row)
        own = min(closers, key=lambda bar: abs(bar.points[0][2] - row[0].z), default=None)
        near = own is not None and abs(own.points[0][2] - row[0].z) <= 8 * size
        y = abs(own.points[0][1]) if own else half
        back = jamb.way * (own.points[1][0] - jamb.edge) - size / 2 if own and near else core[1]
        needed = site.bond(ALONG, size, y, min(site.web.spacing, 2 * y)).hooked(working.use)
        given, note = round(core[1] - back, 1), message("note.not_in_core")
        yield working.check("opening.horizontal_anchorage", needed, given, "mm", note=note)
