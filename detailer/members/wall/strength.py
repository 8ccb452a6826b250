"""Axial load and bending on one tier's section: what design estimates and the checks solve."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

import numpy as np
import shapely

from detailer.codes import walls
from detailer.mechanics.interaction import plane_ratios, surface_of
from detailer.mechanics.section import Array, Section
from detailer.members.wall.context import Context
from detailer.members.wall.design_shear import directions
from detailer.members.wall.loads import Loads
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import Cut
from detailer.members.wall.yielding import overlaps


def all_points(tier: Tier) -> Array:
    return np.concatenate([tier.bottom.points, tier.top.points])


def governing(ratios: Array) -> int:
    """Of loads with one ratio, the first."""
    return int(ratios.round(9).argmax())


def flexure_estimate(context: Context, tier: Tier, cut: Cut) -> float:
    points = all_points(tier)
    if not len(points):
        return 0.0
    surface = surface_of(cut.section(tier), 16 if tier.planar else 24)
    # The triangles follow a flanged section's surface too loosely to design on.
    ratios = surface.estimate(points) if tier.planar else surface.ratios(points)
    trimmed = [ratio.max() for *_, ratio in with_effective_flanges(context, tier, cut)]
    return float(max([ratios.max(), *trimmed]))


def with_effective_flanges(
    context: Context, tier: Tier, cut: Cut
) -> Iterator[tuple[str, Loads, float, Array]]:
    """(station, loads, overhang, ratios) for each direction in which a flange counts in part."""
    if tier.planar or context.basis.seismic.whole_flanges:
        return
    top = context.stack.z_bottom + context.stack.height
    for where, loads, z in (("bottom", tier.bottom, tier.z_bottom), ("top", tier.top, tier.z_top)):
        for angle, webs in directions(tier).items() if loads else ():
            overhang = walls.flange_overhang(top - z)
            bands = [
                replace(web, thickness=web.thickness + 2 * overhang).polygon() for _, web in webs
            ]
            # Between two webs, each overhang ends at the other's: half the clear distance.
            kept = shapely.orient_polygons(tier.polygon.intersection(shapely.union_all(bands)))
            if kept.area > tier.polygon.area * 0.999:
                continue
            parts = [part for part in shapely.get_parts(kept) if part.area > 0]
            rings = [shapely.get_coordinates(ring)[:-1] for ring in shapely.get_rings(parts)]
            bars = cut.only(shapely.contains_xy(kept, *cut.xy.T))
            section = Section.of(rings, tier.fc, bars.xy, bars.area, bars.fy, tier.centroid)
            points = np.column_stack([loads.moments(angle), loads.points[:, 0]])
            yield where, loads, overhang, plane_ratios(section, angle, points)


def end_zones(context: Context, tier: Tier, ratio_applies: bool) -> list[tuple[int, bool, float]]:
    """(strip, at its start, depth) of the end zones of 18.10.2.4; none in a squat wall.

    With `ratio_applies`, only in the tiers over which their least steel is carried.
    """
    stack = context.stack
    if ratio_applies and not overlaps((tier.z_bottom, tier.z_top), context.yielding.end_zone):
        return []
    return [
        (index, at_start, max(walls.END_ZONE * strip.length, _junction(tier, index, at_start)))
        for index, strip in tier.webs
        if stack.height / strip.length >= walls.SLENDER
        for at_start in (True, False)
    ]


def _junction(tier: Tier, index: int, at_start: bool) -> float:
    """An end zone takes in the whole of a junction, and does not cut through its bars."""
    met = tier.meets(index, at_start)
    return 0.0 if met is None else tier.strips[met].thickness
