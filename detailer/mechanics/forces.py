"""The forces in sections at given neutral axes (ACI 22.2, 21.2.2): the solver's inner loop.

The stress block is clipped exactly, with no mesh. A numpy call costs more than the arithmetic of
one section, so every array has an axis for several sections first, and one for their cases last.
"""

from __future__ import annotations

from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Array = NDArray[np.float64]

STEEL_MODULUS = 200_000.0
CRUSHING_STRAIN = 0.003
PHI_COMPRESSION, PHI_TENSION = 0.65, 0.90


class Parts(NamedTuple):
    """The concrete and the bars of some sections. Edges and bars of no size fill the shorter."""

    ends: Array
    """(section, start or end, edge, xy)"""
    bars: Array
    """(section, property, bar): x, y, area, and the yield stress in tension and in compression."""
    concrete: Array
    """(section, property, 1): 0.85 fc and beta1."""


class Bent:
    """Sections seen from (section, case) angles.

    u runs towards the compressed side, and v along the neutral axis. A `share` puts that axis at
    c = depth * share/(1 - share), from 0 for pure tension to 1 for pure compression.
    """

    def __init__(self, parts: Parts, angles: Array, steel_factor: float) -> None:
        self.cos, self.sin = cos, sin = np.cos(angles), np.sin(angles)
        direction = np.array([cos, sin]).swapaxes(0, 1)
        ends = parts.ends.swapaxes(0, 1)
        u, self.v = ends @ direction, (ends[..., ::-1] * (1, -1)) @ direction
        self.top = u[0].max(axis=1)
        self.depth, self.u = self.top - u[0].min(axis=1), u - self.top[:, None]
        run = u[1] - u[0]
        self.slope = (self.v[1] - self.v[0]) / np.where(np.abs(run) < 1e-9, np.inf, run)
        self.concrete, self.beta = parts.concrete.swapaxes(0, 1)

        xy, area, fy = parts.bars[:, :2], parts.bars[:, 2:3], parts.bars[:, 3:]
        self.below = self.top[:, None] - xy.swapaxes(1, 2) @ direction
        self.moments = np.concatenate([area, area * xy], axis=1)
        self.least, self.most = (fy.swapaxes(0, 1) * steel_factor)[..., None]
        self.least *= -1
        self.bar_size = np.sqrt(np.maximum(area, 1e-9)).swapaxes(1, 2)
        self.fy = fy[:, 0]

    def axial(self, share: Array, reduced: bool) -> Array:
        """Pn or phi Pn alone, which is half the work."""
        c, block = self._depths(share)
        area = self._clipped(block)[2].sum(axis=1) / 2
        p = self.concrete * area + (self.moments[:, :1] @ self._steel(c, block))[:, 0]
        return p * self._phi(c) if reduced else p

    def state(self, share: Array) -> Array:
        """(Pn, Mx, My, phi, c), each by section and case."""
        c, block = self._depths(share)
        u, v, cross = self._clipped(block)
        area, cos, sin = cross.sum(axis=1) / 2, self.cos, self.sin
        first_u = (cross * (u[0] + u[1])).sum(axis=1) / 6 + area * (self.top - block)
        first_v = (cross * (v[0] + v[1])).sum(axis=1) / 6
        about_x, about_y = first_u * cos - first_v * sin, first_u * sin + first_v * cos
        state = np.array([area, about_x, about_y, self._phi(c), c])
        state[:3] *= self.concrete
        state[:3] += (self.moments @ self._steel(c, block)).swapaxes(0, 1)
        return state

    def _depths(self, share: Array) -> tuple[Array, Array]:
        """Of the neutral axis and of the stress block."""
        share = clip(share, 1e-9, 1 - 1e-9)
        c = self.depth * share / (1 - share)
        return c, np.minimum(self.beta * c, self.depth)

    def _clipped(self, block: Array) -> tuple[Array, Array, Array]:
        """The ends of each edge's part in the block, and their cross product.

        With the origin on the block's edge, the edges that close the cut add nothing to any sum.
        """
        u = self.u + block[:, None]
        u, v = np.maximum(u, 0), self.v - self.slope * np.minimum(u, 0)
        return u, v, u[0] * v[1] - u[1] * v[0]

    def _steel(self, c: Array, block: Array) -> Array:
        """Each bar's stress, less that of the concrete it displaces. The arrays are reused."""
        crushing = STEEL_MODULUS * CRUSHING_STRAIN
        stress = self.below * (-crushing / c)[:, None]
        stress += crushing
        np.maximum(stress, self.least, out=stress)
        np.minimum(stress, self.most, out=stress)
        # A bar displaces concrete gradually as the block's edge crosses it: no jump to solve over.
        inside = block[:, None] - self.below
        inside *= 1 / self.bar_size
        inside += 0.5
        inside.clip(0.0, 1.0, out=inside)
        inside *= self.concrete[..., None]
        stress -= inside
        return stress

    def _phi(self, c: Array) -> Array:
        strain = CRUSHING_STRAIN * (self.below.max(axis=1, initial=0) / c - 1)
        yielding = self.fy.max(axis=1, initial=0, keepdims=True) / STEEL_MODULUS
        ductility = clip((strain - yielding) / 0.003, 0.0, 1.0)
        return PHI_COMPRESSION + (PHI_TENSION - PHI_COMPRESSION) * ductility


def solve_axial(
    parts: Parts, target: Array, angles: Array, steel_factor: float, reduced: bool
) -> Array:
    """The `Bent.state` whose Pn (phi Pn if `reduced`) is the target; NaN beyond the strength."""
    bent = Bent(parts, angles, steel_factor)
    shares, table = _table(parts, angles, steel_factor, reduced)
    least, most = table[..., 0], table[..., -1]
    possible = (target >= least) & (target <= most)
    target = clip(target, least, most)
    upper = clip((table < target[..., None]).sum(axis=2), 1, len(shares) - 1)
    bracket = np.array([upper - 1, upper])
    a, b = shares[bracket]
    miss_a, miss_b = np.take_along_axis(table[None], bracket[..., None], 3)[..., 0] - target
    tolerance = 1e-7 * (most - least)
    for _ in range(100):
        span = np.where(miss_a == miss_b, 1.0, miss_b - miss_a)
        guess = b - miss_b * (b - a) / span
        miss = bent.axial(guess, reduced) - target
        if (np.abs(miss) <= tolerance).all():
            break
        # The Illinois rule: halve a bracket end that has been kept, so that it cannot stall.
        crossed = miss * miss_b < 0
        a, miss_a = np.where(crossed, b, a), np.where(crossed, miss_b, miss_a / 2)
        b, miss_b = guess, miss
    return np.where(possible & (np.abs(miss) <= 100 * tolerance), bent.state(guess), np.nan)


def _table(parts: Parts, angles: Array, steel_factor: float, reduced: bool) -> tuple[Array, Array]:
    """Shares, and the (section, case, share) axial loads that bracket each solution.

    Cases at one angle have one table. With many tables, each is short.
    """
    columns: dict[bytes, int] = {}
    which = [columns.setdefault(column.tobytes(), len(columns)) for column in angles.T]
    distinct = angles[:, [which.index(column) for column in range(len(columns))]]
    count = max(min(130 // max(distinct.size, 1), 65), 5)
    shares = np.arange(count) / (count - 1)
    bent = Bent(parts, distinct.repeat(count, axis=1), steel_factor)
    axial = bent.axial(np.tile(shares, len(columns)), reduced).reshape(*distinct.shape, count)
    return shares, np.maximum.accumulate(axial, axis=2)[:, which]


def clip(values: NDArray[Any], low: ArrayLike, high: ArrayLike) -> NDArray[Any]:
    """On a few values, np.clip spends most of its time on its arguments."""
    return np.minimum(np.maximum(values, low), high)
