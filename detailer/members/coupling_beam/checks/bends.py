"""Diagonal bars that bend to stay inside a wall: the concrete in the bend, and the ties over it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from detailer.codes import beams
from detailer.codes.editions import EDITIONS
from detailer.members.bond import Bond
from detailer.members.coupling_beam.checks.anchorage import ENDS
from detailer.members.coupling_beam.hairpins import Bend, bends_of
from detailer.members.coupling_beam.site import Pier, Site
from detailer.members.coupling_beam.survey import Survey
from detailer.members.working import Working
from detailer.model.bars import Bar
from detailer.model.checks import Check
from detailer.model.messages import message


def checks(start: Working, site: Site, survey: Survey) -> Iterator[Check]:
    for (end, up), bends in bends_of(survey.bars, survey.length).items():
        if (pier := site.piers[end]) is None:
            continue
        bars, ys = [bend.bar for bend in bends], [bend.at[1] for bend in bends]
        size, fy = max(bar.diameter for bar in bars), max(bar.fy for bar in bars)
        steel, (left, right) = sum(bar.area for bar in bars), pier.sides
        cover = max(min(min(ys) - left, right - max(ys)) - size / 2, 1.0)
        working = start.at(where=ENDS[end])
        needed = working.use(
            beams.bend_radius_for_bearing, steel, fy, right - left, pier.fc, size, round(cover, 1)
        )
        inside = min(bar.bend_radius - bar.diameter / 2 for bar in bars)
        yield working.check("coupling_beam.bend_radius", needed, inside, "mm")

        over = [bar for bar in survey.bars if bar.role == "u_bar" and _holds(bar, bends, up)]
        holding = [bar for bar in over if _developed(site, pier, bar, over, bends, up)]
        working, sine = start.at(where=ENDS[end]), round(max(bend.sine for bend in bends), 4)
        fyt = min((bar.fy for bar in holding), default=fy)
        needed = working.use(beams.bend_ties, steel, fy, sine, fyt)
        given, note = sum(2 * bar.area for bar in holding), message("beam.loose_bend")
        yield working.check("coupling_beam.bend_ties", needed, given, "mm2", note=note)
        for bar in over:
            x, y, z = zip(*bar.points, strict=True)
            depth = x[0] - survey.length if end else -x[0]
            gaps = min(y) - left, right - max(y), min(z) - pier.bottom, pier.top - max(z)
            clear = round(min(*gaps, depth, pier.length - depth) - bar.diameter / 2, 1)
            working = start.at(where=ENDS[end])
            yield working.check("coupling_beam.wall_cover", site.basis.office.cover, clear, "mm")


def _holds(bar: Bar, bends: Sequence[Bend], up: int) -> bool:
    """Whether its crown passes over every bend, near enough."""
    if len(bar.points) != 4:
        return False
    (x, first, crown), (_, last, _) = bar.points[1:3]
    return all(
        abs(x - at[0]) <= beams.BEND_TIE_DISTANCE
        and min(first, last) < at[1] < max(first, last)
        and up * (crown - at[2]) > 0
        for _, at, _ in bends
    )


def _developed(
    site: Site, pier: Pier, bar: Bar, row: Sequence[Bar], bends: Sequence[Bend], up: int
) -> bool:
    """Both legs, beyond the innermost bend."""
    tips = bar.points[0], bar.points[-1]
    cover = min(min(y - pier.sides[0], pier.sides[1] - y) for _, y, _ in tips)
    apart = min((abs(o.points[0][0] - tips[0][0]) for o in row if o is not bar), default=1e4)
    bond = Bond(EDITIONS[site.basis.code], bar.diameter, bar.fy, pier.fc, cover, apart)
    return min(up * (at[2] - z) for _, at, _ in bends for *_, z in tips) >= bond.straight() - 0.5
