"""The stress at an opening's two jambs, and the boundary element that it may call for."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

import numpy as np
import shapely

from detailer.codes import boundary, segments
from detailer.mechanics.properties import elastic_stress
from detailer.mechanics.section import Array, Section
from detailer.members.bond import Use, plainly
from detailer.members.openings.site import ALONG, UP, Site, strip_of
from detailer.members.records import crossings, singly
from detailer.members.working import Working
from detailer.model.bars import UPRIGHT, Bar


@dataclass(frozen=True)
class Jamb:
    """One upright edge, and the segment of wall behind it; `way` points into that."""

    site: Site
    way: int
    length: float
    stress: float
    axial: float
    """The greatest compression on the segment, from the same elastic stresses."""
    combination: str
    working: Working

    @property
    def edge(self) -> float:
        return self.site.edges(ALONG)[self.way > 0]

    @property
    def special(self) -> bool:
        """An element goes on from the opening below until the stress has fallen (18.10.6.3)."""
        share = self.stress / self.site.tier.fc
        if not boundary.RELEASE_STRESS <= share <= boundary.SPECIAL_STRESS:
            return share > boundary.SPECIAL_STRESS
        below = (jamb for site in _below(self.site) for jamb in jambs_of(site))
        return any(jamb.special for jamb in below if jamb.way == self.way)

    def neutral_axis(self, bars: Sequence[Bar]) -> float:
        """Of the segment as a wall of its own, at its nominal moment, with this edge compressed."""
        half, middle = self.site.strip.thickness / 2, self.site.middle(UP)
        steel = [
            (depth, each.y, each.bar.area, each.bar.fy)
            for each in crossings(singly(bar for bar in bars if bar.role in UPRIGHT), UP, middle)
            if 0 < (depth := self.way * (each.x - self.edge)) < self.length and abs(each.y) < half
        ]
        table = np.array(steel).reshape(-1, 4)
        ring = [(0, -half), (self.length, -half), (self.length, half), (0, half)]
        section = Section.of([ring], self.site.tier.fc, table[:, :2], table[:, 2], table[:, 3])
        depth = float(section.at_axial(max(self.axial, 0), math.pi).c[0])
        return self.length if math.isnan(depth) else min(depth, self.length)

    def element_length(self, c: float, use: Use = plainly) -> float:
        return use(boundary.element_length, c, self.length)


def _below(site: Site) -> Iterator[Site]:
    tiers, (x0, x1) = site.survey.context.tiers, site.edges(ALONG)
    for opening in tiers[site.index - 1].story.openings if site.index else ():
        number = strip_of(site.survey, tiers[site.index - 1], opening)
        start, end = site.along(opening)
        if start < x1 and end > x0:
            yield replace(site, index=site.index - 1, number=number, opening=opening)


def loads_at(site: Site) -> tuple[Array, list[str], np.ndarray]:
    """At the sill and the head, where the two stations pair up; else at the stations."""
    tier, rows = site.tier, []
    bottom, top = tier.bottom, tier.top
    paired = bottom.names == top.names and np.array_equal(bottom.owner, top.owner)
    # Steps of one combination are sorted by size, so they cannot be matched between stations.
    paired = paired and len(set(bottom.names)) == len(bottom.names)
    for loads, z in zip((bottom, top), site.edges(UP), strict=True):
        share = (z - tier.z_bottom) / tier.height
        rows.append(
            bottom.points + (top.points - bottom.points) * share if paired else loads.points
        )
    names = [loads.names[i] for loads in (bottom, top) for i in loads.owner]
    seismic = np.concatenate([loads.seismic[loads.owner] for loads in (bottom, top)])
    return np.concatenate(rows), names, seismic


def net_section(site: Site) -> tuple[list[Array], Array]:
    """The rings and the centroid of what every opening of the story leaves."""
    frame, net = site.survey.context.stack.frame, site.tier.polygon
    thickest = max(strip.thickness for _, strip in site.tier.webs)
    for opening in site.tier.story.openings:
        line = shapely.LineString([frame.to_local(*p) for p in (opening.start, opening.end)])
        net = net.difference(line.buffer(thickest / 2 + 1, cap_style="flat"))
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(net)))
    return [shapely.get_coordinates(r)[:-1] for r in rings], shapely.get_coordinates(net.centroid)[
        0
    ]


def jambs_of(site: Site) -> list[Jamb]:
    """Empty without a seismic combination."""
    tier, strip = site.tier, site.strip
    if not (tier.bottom and tier.top):
        return []
    points, names, seismic = loads_at(site)
    if not seismic.any():
        return []
    rings, centroid = net_section(site)
    points = points.copy()
    points[:, 1:] += points[:, :1] * (tier.centroid - centroid)
    if tier.planar:
        along = np.array(strip.frame.direction)
        points[:, 1:] = np.outer(points[:, 1:] @ along, along)
    section = Section.of(rings, tier.fc, [], 0.0, 0.0, centroid)
    cases = [c for c in site.survey.shear_of(site.index, site.number).cases if c.seismic]
    analysed = max(case.analysed for case in cases) * site.shear_share
    found = []
    for way, x in zip((-1, 1), site.edges(ALONG), strict=True):
        start, end = min(site.segments, key=lambda ends: min(abs(each - x) for each in ends))
        spots = np.array([strip.frame.to_building(at, 0) for at in (x, (start + end) / 2)])
        every = elastic_stress(section, points, spots - centroid)
        edge, mean = np.where(seismic[:, None], every, -np.inf).T
        working, area = site.working(), site.net_length * strip.thickness
        values = (float(edge.max()), analysed, site.size(UP), area, end - start)
        stress = working.use(segments.stress_beside_opening, *values)
        axial = float(mean.max()) * (end - start) * strip.thickness
        found.append(Jamb(site, way, end - start, stress, axial, names[edge.argmax()], working))
    return found
