"""Strength of any polygon with bars, about any axis (ACI 22.2, 21.2.2, 22.4).

The stress block is clipped exactly, with no mesh, and every function takes arrays. Compression
is positive. `angle` (radians) points from the neutral axis to the compressed side; `mx` is the
moment that compresses +x and `my` the one that compresses +y.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

STEEL_MODULUS = 200_000.0
CRUSHING_STRAIN = 0.003
PROBABLE_STRESS = 1.25
PHI_COMPRESSION, PHI_TENSION = 0.65, 0.90
AXIAL_CAP = 0.80


class State(NamedTuple):
    """Nominal forces at a neutral axis depth `c`, and the strength reduction factor there."""

    p: Array
    mx: Array
    my: Array
    phi: Array
    c: Array


def block_depth_factor(fc: float) -> float:
    """beta1"""
    return min(0.85, max(0.65, 0.85 - 0.05 * (fc - 28) / 7))


def ring_edges(rings: Sequence[ArrayLike]) -> Array:
    """(edge, end, xy) of closed rings: anticlockwise round concrete, clockwise round holes."""
    arrays = [np.asarray(ring, dtype=float) for ring in rings]
    return np.concatenate([np.stack([a, np.roll(a, -1, axis=0)], axis=1) for a in arrays])


@dataclass(frozen=True, eq=False)
class Section:
    """Concrete and bars, with coordinates measured from the point at which the forces act.

    Sections with the same numbers are equal, so that like stories share what was solved for one.
    """

    edges: Array
    fc: float
    xy: Array
    area: Array
    fy: Array
    tension_only: NDArray[np.bool_] | None = None
    """Bars that are not relied on in compression."""

    @classmethod
    def of(
        cls,
        rings: Sequence[ArrayLike],
        fc: float,
        xy: ArrayLike,
        area: ArrayLike,
        fy: ArrayLike,
        centre: ArrayLike | None = None,
    ) -> Section:
        """A section whose forces act at `centre`, by default the gross centroid."""
        edges = ring_edges(rings)
        cross = _cross(edges)
        if cross.sum() < 0:
            edges, cross = edges[:, ::-1], -cross
        if centre is None:
            centre = cross @ edges.sum(axis=1) / (3 * cross.sum())
        origin = np.asarray(centre, dtype=float)
        points = np.asarray(xy, dtype=float).reshape(-1, 2) - origin
        areas, grades = (np.full(len(points), value, dtype=float) for value in (area, fy))
        return cls(edges - origin, fc, points, areas, grades)

    @cached_property
    def _numbers(self) -> tuple[object, ...]:
        arrays = (self.edges, self.xy, self.area, self.fy, self.tension_only)
        return self.fc, *(None if array is None else array.tobytes() for array in arrays)

    def __hash__(self) -> int:
        return hash(self._numbers)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Section) and self._numbers == other._numbers

    @cached_property
    def gross_area(self) -> float:
        return float(_cross(self.edges).sum() / 2)

    @cached_property
    def axial_limit(self) -> float:
        """phi Pn,max. The steel stress counted is at most 550 MPa (22.4.2.1)."""
        stress = np.minimum(self.fy, 550)
        if self.tension_only is not None:
            stress = np.where(self.tension_only, 0, stress)
        squash = 0.85 * self.fc * (self.gross_area - self.area.sum()) + stress @ self.area
        return float(AXIAL_CAP * PHI_COMPRESSION * squash)

    def state(self, angle: ArrayLike, share: ArrayLike, steel_factor: float = 1.0) -> State:
        """The forces with the neutral axis at c = depth * share/(1 - share).

        `share` runs from 0, pure tension, to 1, pure compression. `angle` is one value, or one
        for each share.
        """
        return _Bent(self, angle, steel_factor).state(np.ravel(share))

    @cached_property
    def _corners(self) -> Array:
        """Times (cos, sin), the u and then the v of both ends of every edge."""
        ends = self.edges.transpose(1, 0, 2).reshape(-1, 2)
        return np.concatenate([ends, ends[:, ::-1] * (1, -1)])

    @cached_property
    def _bar_moments(self) -> Array:
        return self.area * np.vstack([np.ones(len(self.area)), self.xy.T])

    def at_axial(
        self, p: ArrayLike, angle: ArrayLike, steel_factor: float = 1.0, reduced: bool = False
    ) -> State:
        """The state whose Pn (phi Pn if `reduced`) is `p`; NaN beyond the axial strength."""
        target, angles = (np.ravel(a).astype(float) for a in np.broadcast_arrays(p, angle))
        # A table for each angle brackets its loads. With many angles, the table is short.
        distinct = sorted(set(angles.tolist()))
        shares, tables = _axial_tables(self, tuple(distinct), steel_factor, reduced)
        table = tables[np.searchsorted(distinct, angles)]
        least, most = table[:, 0], table[:, -1]
        possible = (target >= least) & (target <= most)
        target = _clip(target, least, most)
        upper = _clip((table < target[:, None]).sum(axis=1), 1, len(shares) - 1)
        a, b, rows = shares[upper - 1], shares[upper], np.arange(len(target))
        miss_a, miss_b = table[rows, upper - 1] - target, table[rows, upper] - target
        tolerance = 1e-7 * (most - least).max(initial=0)
        bent = _Bent(self, angles, steel_factor)
        for _ in range(100):
            span = np.where(miss_a == miss_b, 1.0, miss_b - miss_a)
            guess = b - miss_b * (b - a) / span
            miss = bent.axial(guess, reduced) - target
            if np.abs(miss).max(initial=0) <= tolerance:
                break
            # The Illinois rule: halve a bracket end that has been kept, so that it cannot stall.
            crossed = miss * miss_b < 0
            a, miss_a = np.where(crossed, b, a), np.where(crossed, miss_b, miss_a / 2)
            b, miss_b = guess, miss
        solved = possible & (np.abs(miss) <= 100 * tolerance)
        return State(*np.where(solved, bent.state(guess), np.nan))


@lru_cache(maxsize=256)
def _axial_tables(
    section: Section, angles: tuple[float, ...], steel_factor: float, reduced: bool
) -> tuple[Array, Array]:
    shares = np.linspace(0, 1, max(min(130 // max(len(angles), 1), 65), 3))
    bent = _Bent(section, np.repeat(angles, len(shares)), steel_factor)
    axial = bent.axial(np.tile(shares, len(angles)), reduced)
    return shares, np.maximum.accumulate(axial.reshape(-1, len(shares)), axis=1)


class _Bent:
    """A section seen from some angles, along the last axis of each array.

    u runs towards the compressed side and v along the neutral axis.
    """

    def __init__(self, section: Section, angle: ArrayLike, steel_factor: float) -> None:
        self.section, angles = section, np.ravel(angle)
        self.direction = direction = np.array([np.cos(angles), np.sin(angles)])
        u, self.v = (section._corners @ direction).reshape(2, 2, len(section.edges), len(angles))
        self.top = u[0].max(axis=0)
        self.depth, self.u = self.top - u[0].min(axis=0), u - self.top
        run = u[1] - u[0]
        self.slope = (self.v[1] - self.v[0]) / np.where(np.abs(run) < 1e-9, np.inf, run)
        self.below = self.top - section.xy @ direction
        fy, only = section.fy[:, None] * steel_factor, section.tension_only
        self.stresses = -fy, fy if only is None else fy * ~only[:, None]
        self.bar_size = np.sqrt(section.area)[:, None]
        self.concrete = 0.85 * section.fc

    def axial(self, share: Array, reduced: bool) -> Array:
        """Pn or phi Pn alone, which is half the work."""
        c, block = self._depths(share)
        area = self._clipped(block)[2].sum(axis=0) / 2
        p = self.concrete * area + self.section.area @ self._steel(c, block)
        return p * self._phi(c) if reduced else p

    def state(self, share: Array) -> State:
        c, block = self._depths(share)
        u, v, cross = self._clipped(block)
        area = cross.sum(axis=0) / 2
        first_u = (cross * (u[0] + u[1])).sum(axis=0) / 6 + area * (self.top - block)
        first_v = (cross * (v[0] + v[1])).sum(axis=0) / 6
        cos, sin = self.direction
        concrete = np.array([area, first_u * cos - first_v * sin, first_u * sin + first_v * cos])
        p, mx, my = self.concrete * concrete + self.section._bar_moments @ self._steel(c, block)
        return State(p, mx, my, self._phi(c), c)

    def _depths(self, share: Array) -> tuple[Array, Array]:
        """Of the neutral axis and of the stress block."""
        share = _clip(share, 1e-9, 1 - 1e-9)
        c = self.depth * share / (1 - share)
        return c, np.minimum(block_depth_factor(self.section.fc) * c, self.depth)

    def _clipped(self, block: Array) -> tuple[Array, Array, Array]:
        """The ends of each edge's part in the block, and their cross product.

        With the origin on the block's edge, the edges that close the cut add nothing to any sum.
        """
        u = self.u + block
        u, v = np.maximum(u, 0), self.v - self.slope * np.minimum(u, 0)
        return u, v, u[0] * v[1] - u[1] * v[0]

    def _steel(self, c: Array, block: Array) -> Array:
        """Each bar's stress, less that of the concrete it displaces. The arrays are reused."""
        crushing = STEEL_MODULUS * CRUSHING_STRAIN
        stress = self.below * (-crushing / c)
        stress += crushing
        np.maximum(stress, self.stresses[0], out=stress)
        np.minimum(stress, self.stresses[1], out=stress)
        # A bar displaces concrete gradually as the block's edge crosses it: no jump to solve over.
        displaced = block - self.below
        displaced *= self.concrete / self.bar_size
        displaced += self.concrete / 2
        stress -= displaced.clip(0.0, self.concrete, out=displaced)
        return stress

    def _phi(self, c: Array) -> Array:
        strain = CRUSHING_STRAIN * (self.below.max(axis=0, initial=0) / c - 1)
        ductility = (strain - self.section.fy.max(initial=0) / STEEL_MODULUS) / 0.003
        return PHI_COMPRESSION + (PHI_TENSION - PHI_COMPRESSION) * _clip(ductility, 0.0, 1.0)


def _clip(values: NDArray[Any], low: ArrayLike, high: ArrayLike) -> NDArray[Any]:
    """On a few values, np.clip spends most of its time on its arguments."""
    return np.minimum(np.maximum(values, low), high)


def _cross(edges: Array) -> Array:
    return edges[:, 0, 0] * edges[:, 1, 1] - edges[:, 1, 0] * edges[:, 0, 1]
