"""The main bars inside the walls: their length there, and their cover."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

import numpy as np

from detailer.codes import anchorage
from detailer.codes.beams import head_diameter
from detailer.codes.editions import EDITIONS
from detailer.mechanics.bending import centreline
from detailer.mechanics.section import Array
from detailer.members.bond import Bond
from detailer.members.coupling_beam.site import Pier, Site
from detailer.members.coupling_beam.survey import Survey, Through, least_spacing
from detailer.members.hooks import true_end
from detailer.members.working import Working
from detailer.model.checks import Check
from detailer.model.messages import message

ENDS = ("left", "right")


def checks(start: Working, site: Site, survey: Survey) -> Iterator[Check]:
    diagonal = any(survey.groups)
    id = "coupling_beam.anchorage" if diagonal else "coupling_beam.bar_anchorage"
    middle = site.size[2] / 2
    faces = [[bar for bar in survey.main if (bar.z > middle) == top] for top in (True, False)]
    for end, pier in enumerate(site.piers):
        working = start.at(where=ENDS[end])
        if pier is None:
            yield working.finding(id, "not_checked", message("beam.no_pier"))
            continue
        for each in (each for each in survey.longitudinal if each not in survey.main):
            _, y, _ = sorted(each.bar.points)[-end]
            clear = round(min(y - pier.level_sides[0], pier.level_sides[1] - y) - each.size / 2, 1)
            yield working.check("coupling_beam.wall_cover", site.basis.office.cover, clear, "mm")
        for group in survey.groups if diagonal else faces:
            spacing, _ = least_spacing(group)
            for bar in group:
                yield from _one(working, id, site, pier, end, bar, spacing)


def _inside(each: Through, end: int, length: float) -> tuple[Array, bool]:
    """The centreline from the face inwards as (depth, y, z), and which end of the bar that is."""
    line = centreline(each.bar).copy()
    line[:, 0] = line[:, 0] - length if end else -line[:, 0]
    last = bool(line[-1, 0] > line[0, 0])
    line = line if last else line[::-1]
    face = (0.0, each.y, each.z + each.slope * length * (end - 0.5))
    return np.vstack([face, line[line[:, 0] > 0]]), last


def _length(line: Sequence[Array] | Array) -> float:
    return float(np.linalg.norm(np.diff(line, axis=0), axis=1).sum())


def _one(
    start: Working, id: str, site: Site, pier: Pier, end: int, each: Through, spacing: float
) -> Iterator[Check]:
    bar, size = each.bar, each.size
    line, last = _inside(each, end, site.size[0])
    depth, y, z = line.T
    side = min(y.min() - pier.sides[0], pier.sides[1] - y.max())
    cover = round(min(side, z.min() - pier.bottom, pier.top - z.max()), 1)
    clear = round(min(cover, pier.length - depth.max()) - size / 2, 1)
    if bar.ends[last] == "head":
        tip = line[-1]
        round_it = tip[1] - pier.sides[0], pier.sides[1] - tip[1], tip[2] - pier.bottom
        clear = min(clear, round(min(*round_it, pier.top - tip[2]) - head_diameter(size) / 2, 1))
    yield start.check("coupling_beam.wall_cover", site.basis.office.cover, clear, "mm")
    # The wall is cast a story at a time, so even the bottom bars lie over deep fresh concrete.
    bond = Bond(
        *(EDITIONS[site.basis.code], size, bar.fy, pier.fc, max(cover, size / 2), spacing),
        anchorage.YIELDING,
        anchorage.TOP_BAR,
    )
    kind, given = true_end(bar, last), _length(line)
    if kind == "head" and not bond.takes_head:
        kind = "plain"
    straight = given
    if kind == "hook":
        # To where the bend begins, and on to the outside of the hook.
        tail = math.dist(*(bar.points[-2:] if last else bar.points[:2])) - bar.bend_radius
        straight = given - tail - bar.bend_radius * math.pi / 2
        given = straight + bar.bend_radius + size / 2
    working = start.at()
    working.given("l_e", round(given, 1), "mm")
    needed = (
        bond.straight(working.use) if kind == "plain" else bond.hooked(working.use, kind == "head")
    )
    yield working.check(id, needed, round(given, 1), "mm", note=message("beam.short_embedment"))
    if kind != "plain":
        working = start.at()
        needed = bond.in_compression(working.use)
        yield working.check("coupling_beam.compression_anchorage", needed, round(straight, 1), "mm")
