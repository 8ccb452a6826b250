"""For a beam that fails: the width and the depth that would carry the same forces."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from detailer.members.coupling_beam.design import passes
from detailer.members.coupling_beam.fitting import Walls
from detailer.members.coupling_beam.site import RISE, Site
from detailer.members.shapes import round_up
from detailer.model.checks import Check
from detailer.model.messages import Message, message

_STEP = 50.0
_DEEPER = (1.0, 1.15, 1.35)  # times the depth that the shortfall suggests
_DEEPEST = 2.5  # times its own
_ROOM = {"shear_limit", "shear", "flexure", "clash"}


def _ratios(checks: Sequence[Check]) -> dict[str, float]:
    return {c.id.rpartition(".")[2]: c.ratio or 1.0 for c in checks if c.status == "fails"}


def remedies(
    sites: Sequence[Site], checks: Sequence[Sequence[Check]], walls: Walls
) -> list[tuple[Message, ...]]:
    """For each beam of a type. A larger beam is stiffer, so the analysis must be run again."""
    failed = [_ratios(own) for own in checks]
    worst = next(((s, r) for s, r in zip(sites, failed, strict=True) if r.keys() & _ROOM), None)
    depth = worst and _depth_that_works(*worst, walls)
    diagonal = any(check.id.endswith(".group_bars") for check in checks[0])
    return [_remedies(sites[0], ratios, depth, diagonal) for ratios in failed]


def _remedies(
    site: Site, ratios: dict[str, float], depth: float | None, diagonal: bool
) -> tuple[Message, ...]:
    found = []
    if "shear_limit" in ratios:
        width, least = (round_up(size * ratios["shear_limit"], _STEP) for size in site.size[1:])
        # The design shear of top and bottom bars changes with the depth.
        sizes = {"width": f"{width:.0f}"} | ({"depth": f"{least:.0f}"} if diagonal else {})
        found.append(message("beam.remedy_size" if diagonal else "beam.remedy_width", **sizes))
    if ratios.keys() & _ROOM:
        found.append(
            message("beam.remedy_depth", depth=f"{depth:.0f}")
            if depth
            else message("beam.remedy_room")
        )
    if ratios.keys() & {"anchorage", "bar_anchorage", "compression_anchorage", "wall_cover"}:
        found.append(message("beam.remedy_anchorage"))
    return tuple(found)


def _depth_that_works(site: Site, ratios: dict[str, float], walls: Walls) -> float | None:
    """The first at which it is designed again, among the same walls' bars, and passes."""
    own = site.size[2]
    limit, strength = (
        ratios.get("shear_limit", 1.0),
        max(ratios.get("shear", 1), ratios.get("flexure", 1)),
    )
    # Little of a beam's depth is lever arm, so its strength grows faster than its depth.
    suggested = own * max(limit, strength**0.6, 1.05)
    depths = sorted({round_up(suggested * more, _STEP) for more in _DEEPER})
    return next(
        (d for d in depths if d <= _DEEPEST * own and passes(_deepened(site, d - own), walls)), None
    )


def _deepened(site: Site, more: float) -> Site:
    """With a lower soffit."""
    left, right = (
        pier
        and replace(pier, bottom=pier.bottom + more * (pier.bottom > -RISE), top=pier.top + more)
        for pier in site.piers
    )
    return replace(
        site,
        beam=replace(site.beam, z_bottom=site.beam.z_bottom - more),
        piers=(left, right),
        upright=site.upright + more * np.array([0, 0, 1, 0, 0, 1, 0]),
    )
