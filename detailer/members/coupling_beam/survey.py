"""Measures a beam's bars as placed, in its own axes. It knows nothing of what design meant."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

import numpy as np

from detailer.mechanics.bending import bend_centres, centreline
from detailer.mechanics.clashes import find_clashes
from detailer.mechanics.section import Array
from detailer.members.hooks import tie_hook
from detailer.model.bars import Bar

_SLACK = 25.0  # between a cage's hoop and its bars, where its least size governs
DEVELOPED = 250.0
"""A longitudinal bar that goes further into a wall than this is a main bar."""


@dataclass(frozen=True)
class Through:
    """A bar where it passes the middle of the span."""

    bar: Bar
    y: float
    z: float
    slope: float

    @property
    def size(self) -> float:
        return self.bar.diameter


@dataclass(frozen=True)
class Ring:
    """One closed hoop. `up` is the second axis of its plane; bounds are to its centreline."""

    bar: Bar
    centre: tuple[float, float]
    """(x, z)"""
    up: tuple[float, float]
    sides: tuple[float, float]
    depth: float

    @property
    def core(self) -> tuple[float, float]:
        """Its outside width and depth."""
        size = self.bar.diameter
        return round(self.sides[1] - self.sides[0] + size, 1), round(self.depth + size, 1)

    def crossing(self, bar: Through, length: float) -> float | None:
        """The x at which a bar passes through it, if it does."""
        (x, z), (ux, uz) = self.centre, self.up
        v = (bar.z + bar.slope * (x - length / 2) - z) / (uz - bar.slope * ux)
        inside = self.sides[0] < bar.y < self.sides[1] and abs(v) < self.depth / 2
        return x + v * ux if inside else None


@dataclass(frozen=True)
class Crossties:
    """The crossties that hold one pair of bars."""

    bar: Bar
    held: tuple[Through, Through]
    places: tuple[float, ...]

    @property
    def upright(self) -> bool:
        a, b = self.held
        return abs(a.z - b.z) > abs(a.y - b.y)


def widest_gap(places: Iterable[float]) -> float:
    return round(max((b - a for a, b in pairwise(sorted(places))), default=math.inf), 2)


def _distance(bar: Through, point: Array, length: float) -> float:
    above = point[2] - bar.z - bar.slope * (point[0] - length / 2)
    return math.hypot(point[1] - bar.y, above / math.hypot(1, bar.slope))


class Survey:
    def __init__(self, length: float, bars: Sequence[Bar]) -> None:
        self.length, self.records = length, bars
        self.bars = [bar.copy(index) for bar in bars for index in range(bar.count)]

    def _through(self, role: str) -> list[Through]:
        """Those that run straight from the first hoop to the last."""
        return [
            Through(bar, round(a[1], 2), round(a[2] + slope * (self.length / 2 - a[0]), 2), slope)
            for bar in self.bars
            if bar.role == role
            for a, b in map(sorted, pairwise(bar.points))
            if a[0] < 50 and b[0] > self.length - 50
            for slope in [(b[2] - a[2]) / (b[0] - a[0])]
        ]

    @cached_property
    def groups(self) -> list[list[Through]]:
        """The diagonal bars that rise to the right, and those that fall."""
        bars = self._through("diagonal")
        return [[bar for bar in bars if (bar.slope > 0) == rising] for rising in (True, False)]

    @cached_property
    def longitudinal(self) -> list[Through]:
        return self._through("longitudinal")

    @cached_property
    def main(self) -> list[Through]:
        """The longitudinal bars that are anchored in a wall."""
        return [
            each
            for each in self.longitudinal
            if self.embedded(each.bar) > DEVELOPED or each.bar.ends != ("plain", "plain")
        ]

    @cached_property
    def tangled(self) -> bool:
        return bool(find_clashes(self.records))

    def embedded(self, bar: Bar) -> float:
        return max(max(-x, x - self.length) for x, _, _ in bar.points)

    @cached_property
    def rings(self) -> list[Ring]:
        """Hoops that close, with a seismic hook at each end."""
        found = []
        for bar in self.records:
            if bar.role != "hoop" or min(tie_hook(bar, False), tie_hook(bar, True)) < 135:
                continue
            centres = bend_centres(bar)
            if np.linalg.norm(centres[0] - centres[-1]) > 1:
                continue
            line = centreline(bar)
            plane = line[:, ::2]
            run = plane[plane[:, 1].argmax()] - plane[plane[:, 1].argmin()]
            depth = float(np.linalg.norm(run))
            x, z = (plane.min(axis=0) + plane.max(axis=0)) / 2
            sides = float(line[:, 1].min()), float(line[:, 1].max())
            found += [
                Ring(
                    bar,
                    (x + i * bar.step[0], z + i * bar.step[2]),
                    tuple(run / depth),
                    sides,
                    depth,
                )
                for i in range(bar.count)
            ]
        return found

    @cached_property
    def hoops(self) -> list[Ring]:
        """Those round the whole section: they hold every longitudinal bar."""
        return [
            ring
            for ring in self.rings
            if len(self.longitudinal) >= 4
            and all(ring.crossing(bar, self.length) is not None for bar in self.longitudinal)
        ]

    @cached_property
    def cage_hoops(self) -> list[Ring]:
        outer = set(map(id, self.hoops))
        return [ring for ring in self.rings if id(ring) not in outer]

    @cached_property
    def _hooked(self) -> tuple[list[Bar], Array]:
        """Every crosstie with two seismic hooks, and the centres of its two bends."""
        found = [
            (bar, bend_centres(bar)[[0, -1]] + np.multiply(bar.step, index))
            for bar in self.records
            if bar.role == "crosstie" and min(tie_hook(bar, False), tie_hook(bar, True)) >= 135
            for index in range(bar.count)
        ]
        return [bar for bar, _ in found], np.reshape([ends for _, ends in found], (-1, 2, 3))

    def inner_legs(self, ring: Ring) -> list[tuple[float, Bar]]:
        """The crossties over a cage hoop's depth, each with its y.

        One holds a diagonal bar in each hook or, where the groups cross, the hoop itself.
        """
        (bars, centres), (ux, uz), found = self._hooked, ring.up, {}
        x, z = centres[..., 0] - ring.centre[0], centres[..., 2] - ring.centre[1]
        off, v = np.abs(x * uz - z * ux), x * ux + z * uz
        for index in np.flatnonzero((off <= 2 * ring.bar.diameter).all(axis=1) & (v.prod(1) < 0)):
            bar, ends, short = bars[index], centres[index], ring.depth / 2 - np.abs(v[index])
            room, y = bar.bend_radius - bar.diameter / 2, float(ends[0, 1])
            edgewise = abs(ux) < 0.01 and np.ptp([point[1] for point in bar.points]) < 1
            round_hoop = edgewise and (np.hypot(short, off[index]) <= room).all()
            held = (short <= bar.bend_radius + _SLACK).all() and all(
                any(_distance(each, end, self.length) <= room for each in self._diagonals)
                for end in ends
            )
            if (round_hoop or held) and ring.sides[0] < y < ring.sides[1]:
                # Of two at one place across the width, one is the next hoop's.
                found[round(y)] = y, bar
        return list(found.values())

    @cached_property
    def _diagonals(self) -> list[Through]:
        return [each for group in self.groups for each in group]

    def spacing(self, places: Iterable[float]) -> float:
        """The widest gap along the span, those to the faces included."""
        return widest_gap([0.0, *places, self.length])

    @cached_property
    def hoop_spacing(self) -> float:
        return self.spacing(ring.centre[0] for ring in self.hoops)

    def _in_bend(self, bar: Bar, centre: Array) -> Through | None:
        def gap(each: Through) -> float:
            return math.dist((each.y, each.z), centre[1:]) - each.size / 2

        nearest = min(self.longitudinal, key=gap, default=None)
        inside = nearest and gap(nearest) <= bar.bend_radius - bar.diameter / 2
        return nearest if inside else None

    @cached_property
    def crossties(self) -> list[Crossties]:
        """Only a tie with seismic hooks round a bar at each end counts."""
        rows: dict[frozenset[Through], list[Bar]] = defaultdict(list)
        for bar in self.records:
            if bar.role == "crosstie" and min(tie_hook(bar, False), tie_hook(bar, True)) >= 135:
                centres = bend_centres(bar)
                a, b = self._in_bend(bar, centres[0]), self._in_bend(bar, centres[-1])
                if a and b and a != b:
                    rows[frozenset((a, b))].append(bar)
        return [
            Crossties(
                min(bars, key=lambda bar: bar.diameter),
                (min(held, key=lambda t: (t.y, t.z)), max(held, key=lambda t: (t.y, t.z))),
                tuple(b.points[0][0] + i * b.step[0] for b in bars for i in range(b.count)),
            )
            for held, bars in rows.items()
        ]

    def legs(self, upright: bool) -> tuple[float, float]:
        """The area of the legs that run one way in a layer, and the widest spacing of layers."""
        rows = [row for row in self.crossties if row.upright == upright]
        area = 2 * min((ring.bar.area for ring in self.hoops), default=0.0)
        spacing = max([self.hoop_spacing, *(self.spacing(row.places) for row in rows)])
        return area + sum(row.bar.area for row in rows), spacing

    @cached_property
    def held(self) -> set[Through]:
        """The longitudinal bars in a hoop's corner or a crosstie's hook."""
        hoop = self.hoops[0].bar if self.hoops else None
        corners = [self._in_bend(hoop, centre) for centre in bend_centres(hoop)] if hoop else []
        return {*filter(None, corners), *(bar for row in self.crossties for bar in row.held)}

    def side_spacing(self, bars: Sequence[Through]) -> tuple[float, float]:
        """On the worse of the two faces: the smallest bar's area and the widest gap."""
        if not bars:
            return 0.0, math.inf
        edges = min(bar.y for bar in bars), max(bar.y for bar in bars)
        faces = [[bar for bar in bars if abs(bar.y - edge) < 25] for edge in edges]
        area = min(bar.bar.area for face in faces for bar in face)
        return area, max(widest_gap(bar.z for bar in face) for face in faces)


def least_spacing(bars: Sequence[Through]) -> tuple[float, float]:
    """Among parallel bars: the least between centres, and the least clear."""
    pairs = [
        (math.hypot(a.y - b.y, (a.z - b.z) / math.hypot(1, a.slope)), (a.size + b.size) / 2)
        for index, a in enumerate(bars)
        for b in bars[:index]
    ] or [(1e4, 0.0)]
    return round(min(gap for gap, _ in pairs), 2), round(min(gap - own for gap, own in pairs), 2)
