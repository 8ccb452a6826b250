"""Measures how hard any member's cage is to build, on its bars alone."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
import shapely

from detailer.mechanics.bending import centreline, cut_length, weight
from detailer.mechanics.clashes import find_clashes
from detailer.mechanics.section import Array
from detailer.members.working import Working
from detailer.model.bars import TIES, UPRIGHT, Bar
from detailer.model.checks import Check
from detailer.model.constructability import Measures
from detailer.model.members import Concrete, Member
from detailer.model.messages import message
from detailer.model.settings import Office

_CITATIONS = dict.fromkeys(
    ("cage.layer_gap", "cage.vibrator", "cage.hook_tails", "cage.heavy_bar"), ("", "")
)


@dataclass(frozen=True)
class _Cage:
    story: str
    spacing: float
    layer_gap: float
    opening: float
    """Exact in the tightest cage; elsewhere at least this."""
    pieces: int
    tails: int


class _Plan(NamedTuple):
    """A story from above: its concrete, and the axis and the radius of each bar."""

    concrete: shapely.Polygon
    axes: np.ndarray
    radii: Array


def with_measures(member: Member, office: Office) -> Member:
    """The member with its measures, and with advice where one is poor."""
    if not member.bars:
        return member
    measures, cages = _measured(member)
    checks = [check for check in member.checks if check.id not in _CITATIONS]
    checks += _advice(measures, cages, office)
    return replace(member, checks=tuple(checks), measures=measures)


def _advice(measures: Measures, cages: Sequence[_Cage], office: Office) -> Iterator[Check]:
    start = Working("", _CITATIONS)
    if cages:
        cage = min(cages, key=lambda cage: cage.layer_gap)
        needed, note = max(25, 4 * office.aggregate / 3), message("note.layer_gap")
        working = start.at(cage.story)
        yield working.check(
            "cage.layer_gap", needed, cage.layer_gap, "mm", otherwise="advice", note=note
        )
        cage = min(cages, key=lambda cage: cage.opening)
        working, note = start.at(cage.story), message("note.vibrator")
        yield working.check(
            "cage.vibrator", office.vibrator, cage.opening, "mm", otherwise="advice", note=note
        )
        cage = max(cages, key=lambda cage: cage.tails)
        working, note = start.at(cage.story), message("note.hook_tails")
        yield working.check("cage.hook_tails", cage.tails, 0, otherwise="advice", note=note)
    note = message("note.heavy_bar", weight=round(measures.heaviest))
    yield start.check(
        "cage.heavy_bar", measures.heaviest, office.heaviest_bar, otherwise="advice", note=note
    )


def _measured(member: Member) -> tuple[Measures, list[_Cage]]:
    cages: list[_Cage] = []
    pouring, vibrating = _Tightest(), _Tightest()
    seen: set[object] = set()
    for story, bars in zip(member.stories, _by_story(member), strict=True):
        key = frozenset(
            (
                bar.diameter,
                bar.role,
                *([bar.step[2], *(p[:2] for p in bar.points)] if bar.role in TIES else ()),
            )
            for bar in bars
        )
        if bars and key not in seen:
            seen.add(key)
            plan = _in_plan(bars, story)
            cages += _cages(story, bars, partial(vibrating.opening, plan))
            pouring.opening(plan, plan.concrete)
    return Measures(
        tie_spacing=min((cage.spacing for cage in cages), default=None),
        layer_gap=min((cage.layer_gap for cage in cages), default=None),
        opening=vibrating.least,
        pouring_opening=pouring.least,
        tie_pieces=max((cage.pieces for cage in cages), default=0),
        tail_conflicts=max((cage.tails for cage in cages), default=0),
        **_totals(member),
    ), cages


def with_totals(member: Member) -> Member:
    """For a member that has gained bars or checks outside its cages since it was measured."""
    measures = member.measures and replace(member.measures, **_totals(member))
    return replace(member, measures=measures)


def _totals(member: Member) -> dict[str, Any]:
    def of(ending: str, capacity: bool) -> list[float]:
        found = [
            c.capacity if capacity else c.demand for c in member.checks if c.id.endswith(ending)
        ]
        return [value for value in found if value is not None]

    weights = [weight(bar) for bar in member.bars]
    return {
        "bar_gap": min(of(".clear_spacing", True), default=None),
        "lap_ratio": max(of(".steel_at_laps", False), default=None),
        "longest": max(map(cut_length, member.bars)),
        "heaviest": round(max(w / b.count for w, b in zip(weights, member.bars, strict=True)), 1),
        "weight": round(sum(weights), 1),
        "clashes": round(sum(of("clash", False))),
    }


def _by_story(member: Member) -> Iterator[list[Bar]]:
    """Of a wall, the upright bars that pass a story's foot and the others that lie in it."""
    levels = [[z for _, _, z in bar.points] for bar in member.bars]
    low = np.array([min(own) for own in levels])
    high = np.array([max(own) for own in levels], dtype=float)
    high += [bar.step[2] * (bar.count - 1) for bar in member.bars]
    upright, middle = [bar.role in UPRIGHT for bar in member.bars], (low + high) / 2
    for story in member.stories:
        passing = (low < story.z_bottom + 100) & (high > story.z_bottom + 100)
        within = np.where(upright, passing, (story.z_bottom <= middle) & (middle < story.z_top))
        yield list(compress(member.bars, within | (member.kind != "wall")))


def _in_plan(bars: Sequence[Bar], story: Concrete) -> _Plan:
    """Every bar as seen from above; of an upright one, only the part within the story."""
    places, lines = [], []
    for bar in bars:
        line, (dx, dy, _) = centreline(bar, 45), bar.step
        copies = range(bar.count if dx or dy else 1)
        if bar.role in UPRIGHT:
            x, y = (np.interp(story.z_bottom + 100, line[:, 2], line[:, axis]) for axis in (0, 1))
            places += [(x + i * dx, y + i * dy, bar.diameter / 2) for i in copies]
        else:
            lines += [(line[:, :2] + (i * dx, i * dy), bar.diameter / 2) for i in copies]
    upright = np.reshape(places, (-1, 3))
    return _Plan(
        shapely.Polygon(story.outline, story.holes),
        np.concatenate([shapely.points(upright[:, :2]), _lines([line for line, _ in lines])]),
        np.concatenate([upright[:, 2], [radius for _, radius in lines]]),
    )


def _lines(lines: Sequence[Array]) -> np.ndarray:
    if not lines:
        return np.array([], dtype=object)
    owners = np.repeat(np.arange(len(lines)), [len(line) for line in lines])
    return np.asarray(shapely.linestrings(np.concatenate(lines), indices=owners))


class _Tightest:
    """The least, over several rooms, of the largest circle that is free from top to bottom."""

    def __init__(self) -> None:
        self.least: float | None = None
        self._centres = np.zeros((0, 2))

    def opening(self, plan: _Plan, room: shapely.Geometry) -> float:
        """A room is searched only if it may be tighter than all before it."""
        # Stories are much alike, and so are a wall's two ends: one's circle mostly fits the next.
        opposite = 2 * shapely.get_coordinates(plan.concrete.centroid) - self._centres
        tried = np.concatenate([self._centres, opposite])
        near = shapely.dwithin(plan.axes, room, plan.radii)
        axes, radii = plan.axes[near], plan.radii[near]
        for centre in shapely.points(tried[shapely.contains_xy(room, *tried.T)])[::-1]:
            wall = room.boundary.distance(centre)
            found = _diameter((shapely.distance(centre, axes) - radii).min(initial=wall))
            if self.least is not None and found >= self.least:
                return found
        free = room.difference(shapely.union_all(shapely.buffer(axes, radii, quad_segs=2)))
        found = 0.0
        if not free.is_empty:
            radius = shapely.maximum_inscribed_circle(free, 2.5)
            self._centres = np.concatenate([self._centres, shapely.get_coordinates(radius)[:1]])
            found = _diameter(radius.length)
        self.least = found if self.least is None else min(self.least, found)
        return found


def _diameter(radius: float) -> float:
    return float(round(2 * radius / 5) * 5)


def _cages(
    story: Concrete, bars: Sequence[Bar], opening: Callable[[shapely.Geometry], float]
) -> Iterator[_Cage]:
    ties = [bar for bar in bars if bar.role in TIES]
    hulls = shapely.convex_hull(_lines([_swept(bar) for bar in ties]))
    hulls = shapely.buffer(hulls, [bar.diameter / 2 for bar in ties], quad_segs=1)
    rings, centres = hulls[[bar.role == "hoop" for bar in ties]], shapely.centroid(hulls)
    for core in shapely.get_parts(shapely.union_all(rings)):
        own = list(compress(ties, shapely.dwithin(core, centres, 20)))
        hoops = [bar for bar in own if bar.role == "hoop" and bar.count > 1]
        if not hoops:
            continue
        # A layer that was doubled to clear another bar is not the cage's spacing.
        most = max(bar.count for bar in hoops)
        hoop = min((b for b in hoops if 2 * b.count > most), key=lambda bar: math.hypot(*bar.step))
        spacing = round(math.hypot(*hoop.step), 1)
        axis = np.array(hoop.step) / spacing
        # One layer, from the middle of the run, where no neighbouring story's layers mix in.
        middle = float(np.array(hoop.points[0]) @ axis) + spacing * (hoop.count // 2)
        layer = []
        for bar in own:
            along = (np.array(bar.points[0]) + np.arange(bar.count)[:, None] * bar.step) @ axis
            near = np.flatnonzero((along >= middle - spacing / 2) & (along < middle + spacing / 2))
            layer += [(float(along[i]), bar.copy(int(i))) for i in near]
        depth = max(z + bar.diameter / 2 for z, bar in layer) - min(
            z - bar.diameter / 2 for z, bar in layer
        )
        pieces = [bar for _, bar in layer]
        tails = _tail_conflicts(pieces, core) if abs(axis[2]) > 0.99 else 0
        yield _Cage(
            story.name,
            spacing,
            round(spacing - depth, 1),
            opening(core),
            len(pieces),
            tails,
        )


def _swept(bar: Bar) -> Array:
    line = centreline(bar, 45)[:, :2]
    return np.concatenate([line, line + np.multiply(bar.step[:2], bar.count - 1)])


def _tail_conflicts(pieces: Sequence[Bar], core: shapely.Geometry) -> int:
    """Pieces of one layer that meet at one level, and pieces with a tail outside the hoops."""
    tips = shapely.points([[bar.points[0][:2], bar.points[-1][:2]] for bar in pieces])
    outside = set(np.flatnonzero(~shapely.dwithin(core, tips, 1).all(axis=1)).tolist())
    return len(outside | {clash.first for clash in find_clashes(pieces, ties_too=True)})
