"""What each end of each leg needs: its compression depth, and whether a special element."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import product
from typing import NamedTuple

import numpy as np
import shapely

from detailer.codes import boundary, walls
from detailer.mechanics.properties import elastic_stress, second_moments
from detailer.mechanics.section import each_at_axial
from detailer.members.wall.context import Context
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import Cut, end_concentration, end_range
from detailer.members.wall.yielding import overlaps
from detailer.members.working import Working

_INTO_WEB = 300.0  # 18.10.6.4(d)

_At = tuple[int, int, bool]
"""A tier, one of its strips, and whether that strip's start."""


class _Face(NamedTuple):
    """What the concrete and the seismic forces alone say of an edge."""

    strip: int
    at_start: bool
    angle: float
    lw: float
    set_back: float
    """From the section's extreme fibre."""
    axial: float
    stress: float
    working: Working
    combination: str
    face_stress: float
    """From bending along the leg alone, which the whole of a flange shares."""


@dataclass(frozen=True)
class Edge:
    """One end of a leg in one tier, in compression."""

    strip: int
    at_start: bool
    angle: float
    lw: float
    c: float
    length: float
    """Of 18.10.6.4(a), from this end."""
    length_working: Working
    stress: float
    stress_working: Working
    combination: str
    tied: bool
    """Whether the steel here needs ordinary ties."""
    special: bool = False
    flange_special: bool = False
    by_summary: bool = False
    """Whether it is special only because ETABS's design summary has an element here."""


@dataclass(frozen=True)
class Need:
    """A stretch of a strip that an edge's boundary region takes in."""

    strip: int
    start: float
    end: float
    edge: Edge
    special: bool


def slender_and_continuous(context: Context, height: float, lw: float) -> bool:
    return height / lw >= walls.SLENDER and not context.stack.setbacks


def by_displacement(context: Context, angle: float) -> bool:
    """Whether 18.10.6.2 decides on the special elements, for bending along a direction."""
    stack = context.stack
    lw = stack.tiers[stack.critical].length(angle)
    applies = slender_and_continuous(context, stack.height_above_critical, lw)
    return applies and stack.on_foundation and context.stack.design_drift is not None


def edges_of(context: Context, cuts: Sequence[Cut], summaries: bool = True) -> list[list[Edge]]:
    """For each tier, from the vertical steel in it. `summaries` takes ETABS's zones as a floor."""
    measured = _all_measured(context, context.tiers, tuple(cuts))
    ends, faces = _special(context, measured[context.stack.critical])
    rows = []
    for index, (tier, edges) in enumerate(zip(context.tiers, measured, strict=True)):
        asked, row = _asked_length(tier) if summaries else 0.0, []
        for edge in edges:
            at = (index, edge.strip, edge.at_start)
            if tier.column_like:
                # Confined from end to end, like a column.
                row.append(replace(edge, special=True, length=edge.lw))
            elif asked or at in ends or at in faces:
                special, length = bool(asked) or at in ends, max(edge.length, asked)
                edge = replace(edge, special=special, flange_special=at in faces, length=length)
                row.append(replace(edge, by_summary=special and at not in ends))
            else:
                row.append(edge)
        rows.append(row)
    return rows


def special_tiers(context: Context, critical: Cut) -> set[int]:
    """Those with a special end, which depends on no steel but that of the critical section."""
    asked = {i for i, tier in enumerate(context.tiers) if tier.column_like or _asked_length(tier)}
    tier, by_drift = context.tiers[context.stack.critical], context.stack.design_drift is not None
    edges = _all_measured(context, (tier,), (critical,))[0] if by_drift else []
    return asked | {index for index, _, _ in _special(context, edges)[0]}


def _asked_length(tier: Tier) -> float:
    return (tier.story.summary and tier.story.summary.boundary_length) or 0.0


def _special(context: Context, critical: Sequence[Edge]) -> tuple[set[_At], set[_At]]:
    """The ends that need a special element, and those whose whole flange does."""
    tiers, stack = context.tiers, context.stack
    lines: dict[tuple[int, bool], dict[int, _Face]] = {}
    for index, tier in enumerate(tiers):
        for face in _faces(context, tier):
            lines.setdefault((face.strip, face.at_start), {})[index] = face
    special: tuple[set[_At], set[_At]] = set(), set()
    for end, line in lines.items():
        ends = _by_stress({t: face.stress / tiers[t].fc for t, face in line.items()})
        flanges = _by_stress({t: face.face_stress / tiers[t].fc for t, face in line.items()})
        foot, drift = line.get(stack.critical), stack.design_drift
        if foot and drift is not None and by_displacement(context, foot.angle):
            c = next(edge.c for edge in critical if (edge.strip, edge.at_start) == end)
            deep, hinge = (
                c >= boundary.neutral_axis_limit(foot.lw, drift),
                context.yielding.hinges[0],
            )
            flanges = {
                t for t in line if deep and overlaps((tiers[t].z_bottom, tiers[t].z_top), hinge)
            }
            ends = flanges | {t for t in ends if tiers[t].pier}
        for found, indices in zip(special, (ends, flanges), strict=True):
            found.update((index, *end) for index in indices)
    return special


def _by_stress(ratios: dict[int, float]) -> set[int]:
    special = {tier for tier, ratio in ratios.items() if ratio > boundary.SPECIAL_STRESS}
    waiting = list(special)
    while waiting:
        tier = waiting.pop()
        for beside in (tier - 1, tier + 1):
            if beside not in special and ratios.get(beside, 0) >= boundary.RELEASE_STRESS:
                special.add(beside)
                waiting.append(beside)
    return special


@lru_cache(maxsize=256)
def _faces(context: Context, tier: Tier) -> list[_Face]:
    stations = (tier.bottom, tier.top)
    points = np.concatenate([loads.seismic_points for loads in stations])
    names = [loads.names[i] for loads in stations for i in loads.owner[loads.seismic[loads.owner]]]
    if not len(points):
        points, names = np.zeros((1, 3)), [""]
    faces = []
    for (index, strip), at_start in product(tier.webs, (True, False)):
        angle = strip.angle + math.pi * at_start
        lw, direction = tier.length(angle), np.array([math.cos(angle), math.sin(angle)])
        x = strip.start if at_start else strip.end
        corners = np.array([strip.frame.to_building(x, y * strip.thickness) for y in (-0.5, 0.5)])
        moments, arms = points[:, 1:] @ direction, corners - tier.centroid
        in_plane = np.column_stack([points[:, 0], moments[:, None] * direction])
        stresses = on_face = elastic_stress(tier.concrete, in_plane, arms, True).max(axis=1)
        if not tier.planar:
            stresses = np.maximum(on_face, elastic_stress(tier.concrete, points, arms).max(axis=1))
        worst = int(stresses.argmax())
        p, m = float(points[worst, 0]), float(moments[worst])
        working = context.working(tier.name, tier.place(index, at_start))
        if len(tier.strips) == 1:
            stress = working.use(boundary.edge_stress, p, m, lw, strip.thickness)
        else:
            inertia = float(direction @ second_moments(tier.concrete) @ direction)
            gross = tier.concrete.gross_area, float(arms[0] @ direction), inertia
            stress = working.use(boundary.gross_edge_stress, p, m, *gross)
            if stresses[worst] > on_face[worst]:
                stress = working.given("sigma_e", stresses[worst], "MPa")
        set_back = tier.extent(angle)[1] - float(corners[0] @ direction)
        faces.append(
            _Face(
                *(index, at_start, angle, lw, set_back, float(points[:, 0].max())),
                *(stress, working, names[worst], float(on_face.max())),
            )
        )
    return faces


@lru_cache(maxsize=8)
def _all_measured(
    context: Context, tiers: tuple[Tier, ...], cuts: tuple[Cut, ...]
) -> list[list[Edge]]:
    sections = [cut.section(tier) for tier, cut in zip(tiers, cuts, strict=True)]
    cases = [[(face.axial, face.angle) for face in _faces(context, tier)] for tier in tiers]
    solved = zip(tiers, cuts, each_at_axial(sections, cases, reduced=False), strict=True)
    return [_measured(context, tier, cut, state.c.tolist()) for tier, cut, state in solved]


def _measured(context: Context, tier: Tier, cut: Cut, depths: list[float]) -> list[Edge]:
    faces, edges = _faces(context, tier), []
    axial = faces[0].axial
    tied_ratio = boundary.tied_boundary_ratio(float(cut.fy.max(initial=1)))
    for face, depth in zip(faces, depths, strict=True):
        sizing, lw = context.working(tier.name, face.working.where), face.lw
        sizing.given("P_u", axial, "N")
        beyond = math.isnan(depth)  # the load is past the axial strength, which fails by itself
        c = sizing.given("c", (lw if axial > 0 else 0) if beyond else min(depth, lw), "mm")
        length = max(sizing.use(boundary.element_length, c, lw) - face.set_back, 0)
        steel, concrete = end_concentration(tier.strips[face.strip], cut, face.at_start, length)
        edges.append(
            Edge(
                *(face.strip, face.at_start, face.angle, lw, c, length, sizing),
                *(face.stress, face.working, face.combination, steel / concrete > tied_ratio),
            )
        )
    return edges


def needs_of(tier: Tier, edge: Edge) -> list[Need]:
    """The edge's own stretch, and the flanges and columns that lie within its length."""
    strip, met = tier.strips[edge.strip], tier.meets(edge.strip, edge.at_start)
    depth = edge.length
    if met is not None and not tier.strips[met].column:
        depth = max(depth, tier.strips[met].thickness + _INTO_WEB * edge.special)
    needs = [Need(edge.strip, *end_range(strip, edge.at_start, depth), edge, edge.special)]
    direction = np.array([math.cos(edge.angle), math.sin(edge.angle)])
    limit = tier.extent(edge.angle)[1] - boundary.element_length(edge.c, edge.lw)
    for _, index in strip.crossings:
        other = tier.strips[index]
        reach = (shapely.get_coordinates(other.polygon()) @ direction).max()
        if other.column and (reach > limit or index == met):
            index -= other.echo  # the column's own strip comes just before its echo
            column = tier.strips[index]
            needs.append(Need(index, column.start, column.end, edge, edge.special))
        elif edge.flange_special and reach > limit:
            needs.append(Need(index, other.start, other.end, edge, True))
    return needs


def lap_free_regions(tier: Tier, edges: Sequence[Edge]) -> list[tuple[int, float, float]]:
    """18.10.2.3(c): (strip, start, end) at each end, and one thickness beyond each junction."""
    regions = [
        (edge.strip, *end_range(tier.strips[edge.strip], edge.at_start, edge.length))
        for edge in edges
    ]
    for index, strip in enumerate(tier.strips):
        if strip.column:
            regions.append((index, strip.start, strip.end))
            continue
        for x, other in strip.crossings:
            if not tier.strips[other].column:
                reach = tier.strips[other].thickness / 2 + strip.thickness
                regions.append((index, max(x - reach, strip.start), min(x + reach, strip.end)))
    return regions
