"""Strength of any polygon with bars, about any axis (ACI 22.2, 21.2.2, 22.4).

Every function takes arrays. Compression is positive. `angle` (radians) points from the neutral
axis to the compressed side; `mx` is the moment that compresses +x and `my` the one that
compresses +y.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from detailer.mechanics.forces import PHI_COMPRESSION, Bent, Parts, solve_axial
from detailer.mechanics.forces import Array as Array

PROBABLE_STRESS = 1.25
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
        for each share. Several rows of shares may go with one row of angles.
        """
        bent = Bent(self._parts, np.reshape(angle, (1, -1)), steel_factor)
        forces = bent.state(np.atleast_2d(np.asarray(share, dtype=float)))
        return State(*(forces if np.ndim(share) > 1 else forces[:, 0]))

    @cached_property
    def _parts(self) -> Parts:
        highest = self.fy if self.tension_only is None else self.fy * ~self.tension_only
        return Parts(
            self.edges.swapaxes(0, 1)[None],
            np.array([[*self.xy.T, self.area, self.fy, highest]]),
            np.array([[[0.85 * self.fc], [block_depth_factor(self.fc)]]]),
        )

    def at_axial(
        self, p: ArrayLike, angle: ArrayLike, steel_factor: float = 1.0, reduced: bool = False
    ) -> State:
        """The state whose Pn (phi Pn if `reduced`) is `p`; NaN beyond the axial strength."""
        target, angles = (a.astype(float).reshape(1, -1) for a in np.broadcast_arrays(p, angle))
        return State(*solve_axial(self._parts, target, angles, steel_factor, reduced)[:, 0])


def each_at_axial(
    sections: Sequence[Section], cases: Sequence[Sequence[tuple[float, float]]], reduced: bool
) -> list[State]:
    """`at_axial` of several sections in one solve, each for its own (load, angle) cases."""
    most = max(map(len, cases), default=0)
    filled = [[*own, *[(0.0, 0.0)] * (most - len(own))] for own in cases]
    target, angles = np.reshape(filled, (len(cases), most, 2)).transpose(2, 0, 1)
    solved = solve_axial(_together(sections), target, angles, 1.0, reduced)
    return [State(*solved[:, index, : len(own)]) for index, own in enumerate(cases)]


def _together(sections: Sequence[Section]) -> Parts:
    ends = np.zeros((len(sections), 2, max(len(each.edges) for each in sections), 2))
    bars = np.zeros((len(sections), 5, max(len(each.area) for each in sections)))
    for index, section in enumerate(sections):
        # The filling lies at one of the section's own points, so that it changes no extent.
        ends[index], count = section.edges[0, 0], len(section.area)
        ends[index, :, : len(section.edges)] = section._parts.ends[0]
        bars[index, :2] = (section.xy[0] if count else section.edges[0, 0])[:, None]
        bars[index, :, :count] = section._parts.bars[0]
    return Parts(ends, bars, np.concatenate([each._parts.concrete for each in sections]))


def _cross(edges: Array) -> Array:
    return edges[:, 0, 0] * edges[:, 1, 1] - edges[:, 1, 0] * edges[:, 0, 1]
