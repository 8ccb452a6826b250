"""Cuts each small opening into a detailed wall, trims it, and checks what is left."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace

from detailer.members.lengths import rounded_lengths
from detailer.members.openings import cutting, strength
from detailer.members.openings.jambs import Element
from detailer.members.openings.placing import admission, placing_checks
from detailer.members.openings.site import ALONG, UP, Site, strip_of
from detailer.members.openings.stress import jambs_of
from detailer.members.openings.trimming import trimmers
from detailer.members.records import singly, stacked
from detailer.members.rows import gather
from detailer.members.wall.context import Context
from detailer.members.wall.shape import stacks_of
from detailer.members.wall.survey import Survey
from detailer.members.working import worst
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.building import Basis, Wall
from detailer.model.checks import Check
from detailer.model.members import Member

_AROUND = 3000.0  # no bar that an opening adds reaches further from it


def with_openings(
    wall: Wall, member: Member, basis: Basis, obstacles: Sequence[Bar] = ()
) -> Member:
    """The wall's own checks stand for the solid wall. An opening that is refused cuts no bar."""
    openings = tuple(opening for story in wall.stories for opening in story.openings)
    if not (openings and member.bars):
        return replace(member, openings=openings)
    made: list[Bar] = []
    checks = list(member.checks)
    for survey in surveys_of(wall, member.bars, basis):
        bars, accepted = list(survey.bars), []
        for site in sites_of(survey):
            found = worst(list(admission(site)))
            checks += [_marked(site, check) for check in found]
            if all(check.status == "ok" for check in found):
                accepted.append(site)
                theirs = [bar.placed(survey.context.stack.frame.inverse()) for bar in obstacles]
                bars = [bar.placed(site.strip.frame) for bar in pierce(site, bars, theirs)]
        for site in accepted:
            checks += [_marked(site, check) for check in opening_checks(site, bars)]
        made += [bar.placed(survey.context.stack.frame) for bar in bars]
    return replace(member, bars=tuple(made), checks=tuple(checks), openings=openings)


def surveys_of(wall: Wall, bars: Sequence[Bar], basis: Basis) -> list[Survey]:
    stacks = stacks_of(wall, basis)
    owners = [min(stacks, key=lambda stack: stack.distance(bar)) for bar in bars]
    return [
        Survey(
            Context(stack, basis),
            [
                bar.placed(stack.frame.inverse()).rounded()
                for bar, owner in zip(bars, owners, strict=True)
                if owner is stack
            ],
        )
        for stack in stacks
    ]


def sites_of(survey: Survey) -> Iterator[Site]:
    for index, tier in enumerate(survey.context.tiers):
        for number, opening in enumerate(tier.story.openings, start=1):
            yield Site(survey, index, strip_of(survey, tier, opening), opening, f"opening {number}")


def opening_checks(site: Site, bars: Sequence[Bar]) -> list[Check]:
    """`bars` are in the stack's axes."""
    local = [site.local(bar) for bar in bars]
    return worst([*placing_checks(site, local), *strength.strength_checks(site, local)])


def pierce(site: Site, bars: Sequence[Bar], obstacles: Sequence[Bar] = ()) -> list[Bar]:
    """From the stack's axes to the strip's. Steel is added where the net section needs it."""
    local = [site.local(bar) for bar in bars]
    loaded = site.tier.bottom and site.tier.top
    extra: list[Bar] = []
    if loaded and strength.net_shear(site, local).status == "fails":
        extra = cutting.doubling(site, _beside(site, local))
    kept, loose = _cut(site, [*local, *extra])
    present = [*kept, *map(site.local, obstacles)]
    around = [present[index] for index in site.near(present, _AROUND)]
    special = [jamb for jamb in jambs_of(site) if jamb.special and site.web.curtains > 1]
    for more in (0, 1, 2):
        elements = {jamb.way: Element(jamb, [*kept, *loose], more) for jamb in special}
        added = _trimmed(site, [*local, *extra], [*around, *loose], elements, more)
        if not loaded or strength.flexure(site, [*kept, *loose, *added]).status != "fails":
            break
    ties = [bar for each in elements.values() for bar in each.ties([*around, *loose, *added])]
    return [*kept, *_records(site, [*loose, *added]), *ties]


def _trimmed(
    site: Site, whole: Sequence[Bar], around: Sequence[Bar], elements: dict[int, Element], more: int
) -> list[Bar]:
    """The U-bars and the bars along the edges. `whole` are the wall's before they were cut."""
    made = [bar for element in elements.values() for bar in element.verticals]
    # Upright bars keep out of the hoops, whose levels are chosen last.
    hoops = [bar for element in elements.values() for bar in element.sheath]
    for axis in (ALONG, UP):
        for row in cutting.pairs_cut(site, whole, axis) * (site.web.curtains > 1):
            for way in (-1, 1):
                core = elements[way].core if axis == ALONG and way in elements else None
                options = [
                    b for b in cutting.closers(site, row, axis, way, core) if _fits(site, b, axis)
                ]
                others = [*around, *made, *hoops * (axis == UP)]
                made += filter(None, [cutting.first_free(options, others)])
    made += trimmers(site, [*around, *made], ALONG, hooped=bool(elements))
    plain = [way for way in (-1, 1) if way not in elements]
    return [*made, *trimmers(site, [*around, *made], UP, more, plain)]


def _beside(site: Site, bars: Sequence[Bar]) -> list[Bar]:
    """The records at the opening's height, from one end of the leg to the other."""
    low, high = site.edges(UP)
    return [
        bar
        for bar in bars
        if min(point[2] for point in bar.points) < high + 600
        and max(point[2] for point in bar.points) + bar.step[2] * (bar.count - 1) > low - 600
    ]


def _cut(site: Site, bars: Sequence[Bar]) -> tuple[list[Bar], list[Bar]]:
    """The records that stay as they are, and single bars: those cut, and the rest of their rows."""
    near, kept, loose = set(site.near(bars, site.cover)), [], []
    for index, bar in enumerate(bars):
        copies = list(singly([bar])) if index in near else []
        met = [cutting.interrupted(site, copy) for copy in copies]
        if not any(met):
            kept.append(bar)
            continue
        whole = [copy for copy, hit in zip(copies, met, strict=True) if not hit]
        kept += gather(whole) if bar.role in UPRIGHT else stacked(whole)
        loose += [p for copy in copies if copy not in whole for p in cutting.pieces(site, copy)]
    return kept, loose


def _fits(site: Site, bar: Bar, axis: int) -> bool:
    first, last = site.reach(axis, bar.points[0][UP - axis])
    return first <= bar.points[0][axis] <= last


def _records(site: Site, bars: Sequence[Bar]) -> list[Bar]:
    office = site.survey.context.office
    # A cut bar's end is fixed by the cover, so only the added bars grow to a round length.
    bars = [rounded_lengths([bar], office)[0] if bar.role == "u_bar" else bar for bar in bars]
    flat = [bar for bar in bars if len({point[2] for point in bar.points}) == 1]
    return [*gather(bar for bar in bars if bar not in flat), *stacked(flat)]


def _marked(site: Site, check: Check) -> Check:
    if check.status != "fails" or check.at:
        return check
    (x0, y0), (x1, y1) = site.opening.start, site.opening.end
    return replace(check, at=((x0 + x1) / 2, (y0 + y1) / 2, site.middle(UP)))
