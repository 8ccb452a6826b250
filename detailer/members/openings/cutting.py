"""Stops the bars at an opening's edges, and closes each pair of cut ends with a U-bar."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np
import shapely

from detailer.codes.ties import tie_bend_radius
from detailer.mechanics.bending import centreline, exact_length
from detailer.mechanics.clashes import find_clashes
from detailer.members.openings.site import ALONG, UP, Site, across
from detailer.members.records import Crossing, lifted, singly
from detailer.members.shapes import round_down, round_up
from detailer.model.bars import TIES, UPRIGHT, Bar
from detailer.model.geometry import Point2, Point3

_SCRAP = 150.0  # a shorter offcut holds nothing
_LAPPED = 60.0  # bars closer than this along an edge are one pair, or a lap


def void(site: Site, margin: float) -> shapely.Polygon:
    """In elevation."""
    (x0, x1), (z0, z1) = site.edges(ALONG), site.edges(UP)
    return shapely.box(x0 - margin, z0 - margin, x1 + margin, z1 + margin)


def seen(bar: Bar) -> shapely.LineString:
    """In elevation. The corner of a tie's hook lies well outside the bar, so a tie is rounded."""
    return shapely.LineString(
        (centreline(bar) if bar.role in TIES else np.array(bar.points))[:, ::2]
    )


def interrupted(site: Site, bar: Bar) -> bool:
    within = min(abs(y) for _, y, _ in bar.points) < site.strip.thickness / 2
    return within and seen(bar).intersects(void(site, site.cover + bar.diameter / 2 - 0.1))


def pieces(site: Site, bar: Bar) -> Iterator[Bar]:
    """What is left of one bar that meets the opening. A tie is left out whole."""
    if bar.role not in (*UPRIGHT, "horizontal", "u_bar"):
        return
    hole = void(site, site.cover + bar.diameter / 2)
    for last in (False, True):
        points = bar.points[::-1] if last else bar.points
        kept = _up_to(points, hole, bar.bend_radius + bar.diameter)
        if sum(map(math.dist, kept, kept[1:])) >= _SCRAP:
            piece = replace(
                bar,
                points=tuple(kept[::-1] if last else kept),
                ends=("plain", bar.ends[1]) if last else (bar.ends[0], "plain"),
                bend_radius=bar.bend_radius if len(kept) > 2 else 0.0,
            )
            yield _drawn_back(piece, not last, site.survey.context.office.cut_step)


def _drawn_back(bar: Bar, last: bool, step: float) -> Bar:
    """The cut end gives way, to a length that the yard can cut."""
    length, points = round(exact_length(bar), 2), list(bar.points)
    tip, before = (-1, -2) if last else (0, 1)
    share = (length - round_down(length, step)) / math.dist(points[tip], points[before])
    x, y, z = (
        round(a + (b - a) * share, 4) for a, b in zip(points[tip], points[before], strict=True)
    )
    points[tip] = (x, y, z)
    return replace(bar, points=tuple(points))


def _up_to(points: Sequence[Point3], hole: shapely.Polygon, least: float) -> list[Point3]:
    """The corners before the hole. A last leg too short to bend is left off."""
    kept = [points[0]]
    for b in points[1:]:
        a = kept[-1]
        line = shapely.LineString([(a[0], a[2]), (b[0], b[2])])
        if hole.intersects(shapely.Point(a[0], a[2])):
            break
        if line.length and line.intersects(hole):
            share = shapely.Point(a[0], a[2]).distance(line.intersection(hole)) / line.length
            x, y, z = (round(p + (q - p) * share, 2) for p, q in zip(a, b, strict=True))
            return [*kept, (x, y, z)] if math.dist(a, (x, y, z)) >= least else kept
        kept.append(b)
    return kept


def pairs_cut(site: Site, bars: Sequence[Bar], axis: int) -> list[list[Crossing]]:
    """The bars on `axis` that the opening interrupts, those of both curtains together."""
    low, high = site.edges(UP - axis)
    roles = UPRIGHT if axis == UP else ("horizontal",)
    rows: list[list[Crossing]] = []
    for each in sorted(site.passing(bars, axis, site.middle(axis)), key=lambda c: across(c, axis)):
        margin = site.cover + each.bar.diameter / 2 - 0.1
        if each.bar.role in roles and low - margin <= across(each, axis) <= high + margin:
            near = _LAPPED if axis == UP else 2 * each.bar.diameter
            if not rows or across(each, axis) - across(rows[-1][0], axis) > near:
                rows.append([])
            rows[-1].append(each)
    return rows


def closing_lap(site: Site, axis: int, diameter: float, y: float) -> float:
    """With what the cut bar may lose as its length is rounded."""
    return site.bond(axis, diameter, y, 2 * abs(y)).lap() + site.survey.context.office.cut_step


def closers(
    site: Site, row: Sequence[Crossing], axis: int, way: int, core: Point2 | None = None
) -> Iterator[Bar]:
    """The U-bars that could close one pair of ends, the best first; `way` is away from the void.

    `core` is where a boundary element's core begins, and its half width: they then lie inside it.
    """
    diameter = max(each.bar.diameter for each in row)
    outer, radius = max(abs(each.y) for each in row), tie_bend_radius(diameter)
    back = site.edges(axis)[way > 0] + way * ((core[0] if core else site.cover) + diameter / 2)
    step = site.survey.context.office.length_step
    tip = back + way * round_up(closing_lap(site, axis, diameter, outer), step)
    places = [across(each, axis) for each in row]
    lanes = [outer, outer - diameter - 2, outer - 2 * diameter - 12]
    lanes = [core[1] - diameter / 2 - less for less in (1, 15, 30)] if core else lanes
    for shift in range(not core, 7):
        for y in lanes:
            for at in (max(places) + shift * diameter, min(places) - shift * diameter):
                if y >= radius:
                    path = ((tip, y), (back, y), (back, -y), (tip, -y))
                    points = tuple((at, v, u) if axis == UP else (u, v, at) for u, v in path)
                    yield Bar(diameter, row[0].bar.fy, "u_bar", "web", points, bend_radius=radius)


def first_free(options: Sequence[Bar], others: Sequence[Bar]) -> Bar | None:
    caught = {clash.first for clash in find_clashes(options, others)}
    return next((bar for index, bar in enumerate(options) if index not in caught), None)


def doubling(site: Site, bars: Sequence[Bar]) -> list[Bar]:
    """A second layer between the web's own, from end to end, over the opening's height."""
    (z0, z1), spacing = site.edges(UP), site.web.spacing
    strip = site.strip
    made: list[Bar] = []
    flat = [bar for bar in bars if bar.role in ("horizontal", "u_bar")]
    for bar in singly(flat):
        xs, ys, zs = zip(*bar.points, strict=True)
        inside = max(map(abs, ys)) <= strip.thickness and max(xs) - min(xs) > strip.thickness
        if inside and z0 - spacing < zs[0] < z1:
            rises = [spacing / 2 + way * shift for shift in range(0, 60, 6) for way in (1, -1)]
            options = [lifted(bar, rise) for rise in rises]
            made.append(first_free(options, [*bars, *made]) or options[0])
    return made
