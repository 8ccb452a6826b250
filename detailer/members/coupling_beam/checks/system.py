"""A beam among its neighbours: the piers that it joins, the coupled wall, and other bars."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from detailer.codes import beams, walls
from detailer.mechanics.clashes import find_clashes
from detailer.members.coupling_beam.checks.anchorage import ENDS
from detailer.members.coupling_beam.embedded import embedded
from detailer.members.coupling_beam.site import Site
from detailer.members.working import Working
from detailer.model.bars import Bar
from detailer.model.checks import Check
from detailer.model.messages import message


def piers(start: Working, site: Site, stack: Sequence[Site]) -> Iterator[Check]:
    id, (left, right) = "coupling_beam.piers", site.piers
    if site.inside:
        note = message("beam.inside_pier", name=site.inside)
        yield start.finding("coupling_beam.shape", "not_checked", note)
    elif not (left and right):
        for where in (where for where, pier in zip(ENDS, site.piers, strict=True) if not pier):
            yield start.at(where=where).finding(
                "coupling_beam.shape", "not_checked", message("beam.no_pier")
            )
    elif left.name == right.name:
        yield start.finding(id, "advice", message("beam.one_label", name=left.name))
    else:
        yield start.finding(id, "ok", message("beam.joins", left=left.name, right=right.name))
    if site.beam.span and site.beam.span.length - site.span.length > 20:
        note = message(
            "beam.trimmed", drawn=f"{site.beam.span.length:.0f}", clear=f"{site.size[0]:.0f}"
        )
        yield start.at(where="along").finding(id, "advice", note)
    for other in stack:
        gaps = other.beam.z_bottom - site.beam.z_top, site.beam.z_bottom - other.beam.z_top
        if other is not site and max(gaps) < 15:
            note = message("beam.touching", name=other.beam.name)
            yield start.at(where="across").finding(id, "advice", note)


def ductile_wall(start: Working, site: Site, stack: Sequence[Site]) -> Iterator[Check]:
    """Only a system that is claimed as ductile coupled walls must meet these, so they advise."""
    (least, most), note = beams.DUCTILE_SPANS, message("beam.not_ductile")
    working = start.at()
    ratio = working.use(beams.span_ratio, site.size[0], site.size[2])
    yield working.check("coupling_beam.ductile_span", least, ratio, otherwise="advice", note=note)
    if site is not stack[0]:
        return
    share = sum(each.size[0] <= most * each.size[2] for each in stack) / len(stack)
    id = "coupling_beam.ductile_share"
    yield start.check(id, beams.DUCTILE_SHARE, share, otherwise="advice", note=note)
    if found := [pier.slenderness for pier in site.piers if pier]:
        id = "coupling_beam.ductile_walls"
        yield start.check(id, walls.SLENDER, min(found), otherwise="advice", note=note)


def clashes(
    start: Working,
    site: Site,
    bars: Sequence[Bar],
    others: Sequence[tuple[str, Sequence[Bar]]],
    tangled: bool = True,
) -> Check:
    """`bars` are the beam's own; all are in building coordinates.

    `tangled` is false where the cage is known to be clear of itself.
    """
    found = [(site.beam.name, clash) for clash in find_clashes(bars)] if tangled else []
    long = embedded(bars)
    corners = np.array([point for bar in long for point in bar.points]).reshape(-1, 3)
    low, high = corners.min(axis=0, initial=np.inf) - 50, corners.max(axis=0, initial=-np.inf) + 50
    for name, theirs in others:
        near = [bar for bar in theirs if _within(bar, low.tolist(), high.tolist())]
        found += [(name, clash) for clash in find_clashes(long, near)]
    if not found:
        return start.check("coupling_beam.clash", 0, 0)
    name, worst = max(found, key=lambda pair: pair[1].depth)
    x, _ = site.span.frame.to_local(*worst.at[:2])
    place = {
        "x": f"{x:.0f}",
        "z": f"{worst.at[2] / 1000:+.2f}",
        "depth": f"{math.ceil(worst.depth)}",
    }
    note = message("beam.clash", name=name, **place)
    return replace(start.check("coupling_beam.clash", len(found), 0, note=note), at=worst.at)


def _within(bar: Bar, low: list[float], high: list[float]) -> bool:
    for axis in (2, 0, 1):
        own, shift = [point[axis] for point in bar.points], (bar.count - 1) * bar.step[axis]
        if min(own) + min(shift, 0) > high[axis] or max(own) + max(shift, 0) < low[axis]:
            return False
    return True
