"""Demand ratios along the ray from the origin to the design interaction surface."""

from __future__ import annotations

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np
from numpy.typing import ArrayLike, NDArray

from detailer.mechanics.section import Array, Section

_DEPTHS = np.array(
    [0.008, 0.02, 0.04, 0.07, 0.11, 0.16, 0.22, 0.28, 0.34, 0.4, 0.47, 0.55, 0.65, 0.8, 1, 1.25, 2]
)
_SHARES = np.concatenate([[0], _DEPTHS / (1 + _DEPTHS), [1]])
# The triangles can understate a flanged section's ratio by 15%, so a load whose estimate is
# within this much of the worst exact ratio is solved exactly too.
_NEAR_WORST = 0.75
# A load whose estimate is under this holds, even were the triangles a third out.
SURELY_HOLDS = 0.6
# Loads at a time: against the triangles, within the cache; and solved exactly, within the memory.
_ESTIMATED, _SOLVED = 16, 256
_PATCH = 9  # points each way


class Surface:
    """A section's surface of (phi Pn, phi Mx, phi My), as triangles.

    Axes are scaled by the section's size, so that a long thin wall is as well sampled as a square.
    """

    def __init__(self, section: Section, meridians: int = 24) -> None:
        self.section = section
        self._size = np.ptp(section.edges[:, 0], axis=0)
        self._scale = section.fc * section.gross_area * np.array([1, *(self._size / 4)])
        self._turns, self._shares, triangles = _mesh(meridians)
        points = self._points(self._turns[:meridians], _SHARES[:, None]).reshape(3, -1)
        a, b, c = points.take(triangles.T, axis=1).swapaxes(0, 1)
        inverse = np.array([_cross(b, c), _cross(c, a), _cross(a, b)])
        volume = (a * inverse[0]).sum(axis=0)
        solid = np.abs(volume) > 1e-14
        self._triangles = triangles[solid]
        self._inverse = inverse.compress(solid, axis=2) / volume[solid]
        self._total = self._inverse.sum(axis=0)

    def _points(self, turns: Array, shares: Array) -> Array:
        """By axis, and then as `shares`, whose last axis goes with `turns`."""
        angles = np.arctan2(np.sin(turns) / self._size[1], np.cos(turns) / self._size[0])
        state = self.section.state(angles, shares)
        return (np.array(state[:3]).T / self._scale).T * state.phi

    def estimate(self, loads: ArrayLike) -> Array:
        """Ratios of (P, Mx, My) rows on the triangles: quick, and never a verdict.

        A rectangle's are within a few percent; a flanged section's can be a third out.
        """
        loads = np.asarray(loads, dtype=float).reshape(-1, 3)
        return self._capped(self._hits(loads / self._scale)[0], loads)

    def exceeded(self, loads: ArrayLike) -> bool:
        """Whether any load lies outside the surface."""
        near = self.estimate(loads).max(initial=0) > SURELY_HOLDS
        return bool(near and self.ratios(loads).max() > 1)

    def ratios(self, loads: ArrayLike, every: bool = False) -> Array:
        """Ratios, solved exactly for the loads that could govern, or for `every` load."""
        return self.ratios_by_group([np.asarray(loads, dtype=float).reshape(-1, 3)], every)[0]

    def ratios_by_group(
        self, groups: Sequence[Array], every: bool = False, above: float = 0.0
    ) -> list[Array]:
        """The `ratios` of several sets of loads, each with its own governing one, in one solve.

        A load whose estimate is not `above` this keeps its estimate.
        """
        loads, sizes = np.concatenate(groups), [len(group) for group in groups]
        group, rays = np.repeat(np.arange(len(groups)), sizes), loads / self._scale
        ratios, triangles = self._hits(rays)
        weights = np.einsum("cxr,rx->rc", self._inverse[:, :, triangles], rays)
        # Far under the axial cap the surface decides nothing.
        waiting = np.isfinite(ratios) & (ratios > _NEAR_WORST * self._capped(np.zeros(1), loads))
        waiting &= ratios > above
        while True:
            capped, worst = self._capped(ratios, loads), np.zeros(len(groups))
            np.maximum.at(worst, group, capped)
            near = np.flatnonzero(waiting & (ratios > (0 if every else _NEAR_WORST * worst[group])))
            if not len(near):
                return np.split(capped, np.cumsum(sizes)[:-1])
            near = near[np.argsort(-ratios[near], kind="stable")[:_SOLVED]]
            corners, parts = self._triangles[triangles[near]], weights[near] / ratios[near, None]
            turns = np.angle((parts * np.exp(1j * self._turns[corners])).sum(axis=1))
            shares = (parts * self._shares[corners]).sum(axis=1)
            exact = self._solve(rays[near], turns, shares)
            # Newton's method can stall at a kink, or land on the far side of a fold.
            doubt = ~(np.abs(exact / ratios[near] - 1) < 0.06)
            if doubt.any():
                closer = self._close_in(rays[near[doubt]], turns[doubt], shares[doubt])
                exact[doubt] = np.fmax(exact[doubt], closer)
            ratios[near], waiting[near] = np.where(np.isnan(exact), ratios[near], exact), False

    def _capped(self, ratios: Array, loads: Array) -> Array:
        return np.maximum(ratios, loads[:, 0] / self.section.axial_limit)

    def _hits(self, rays: Array) -> tuple[Array, NDArray[np.intp]]:
        """A ray is a sum of its triangle's corners, with positive weights that add to the ratio."""
        if len(rays) > _ESTIMATED:
            parts = [self._hits(rays[i : i + _ESTIMATED]) for i in range(0, len(rays), _ESTIMATED)]
            return np.concatenate([p[0] for p in parts]), np.concatenate([p[1] for p in parts])
        total, least = rays @ self._total, rays @ self._inverse[0]
        for part in self._inverse[1:]:
            np.minimum(least, rays @ part, out=least)
        least *= -1e9
        total[least > total] = -1
        triangles = total.argmax(axis=1)
        ratios = total[np.arange(len(rays)), triangles]
        return np.where(ratios < 0, np.inf, ratios), triangles

    def _seen_along(self, frames: Array, turns: Array, shares: Array) -> Array:
        """(axis, ray, point): each ray's row of points, in that ray's frame."""
        points = self._points(turns.ravel(), shares.ravel()).reshape(3, *turns.shape)
        return (frames @ points.swapaxes(0, 1)).swapaxes(0, 1)

    def _solve(self, rays: Array, turns: Array, shares: Array) -> Array:
        """Newton's method on point(turn, share) = ray/ratio. NaN where it does not converge."""
        (lengths, frames), step = _frames(rays), 1e-6
        by_turn, by_share = np.array([[0, step, 0], [0, 0, step]])
        ratios, rows = np.full(len(rays), np.nan), np.arange(len(rays))
        for _ in range(10):
            seen = self._seen_along(
                frames[rows], turns[:, None] + by_turn, shares[:, None] + by_share
            )
            x, y, reach = seen[..., 0]
            done = np.hypot(x, y) < 1e-6 * reach
            ratios[rows[done]] = lengths[rows[done]] / reach[done]
            if done.all():
                break
            (x_turn, y_turn), (x_share, y_share) = (seen[:2, :, 1:] - seen[:2, :, :1]).transpose(
                2, 0, 1
            ) / step
            area = x_turn * y_share - y_turn * x_share
            area[np.abs(area) < 1e-14] = np.inf
            turns = turns - ((x * y_share - y * x_share) / area).clip(-0.2, 0.2)
            shares = shares - ((y * x_turn - x * y_turn) / area).clip(-0.03, 0.03)
            rows, turns, shares = rows[~done], turns[~done], shares[~done].clip(1e-4, 0.99)
        return ratios

    def _close_in(self, rays: Array, turns: Array, shares: Array) -> Array:
        """Ratios on ever smaller patches of triangles round each ray. NaN where none is met."""
        (across, down, mesh), (lengths, frames) = _patch(), _frames(rays)
        rows, size = np.arange(len(rays)), np.ones((len(rays), 1))
        ratios = np.full(len(rays), np.nan)
        for _ in range(7):
            patch_turns = turns[:, None] + 0.4 * size * across
            patch_shares = (shares[:, None] + 0.1 * size * down).clip(0, 1)
            seen = self._seen_along(frames, patch_turns, patch_shares)
            x, y, reach = seen.take(mesh.T, axis=2).transpose(0, 2, 1, 3)
            areas = _cross(x, y)
            volume = (reach * areas).sum(axis=0)
            volume[np.abs(volume) < 1e-16] = np.inf
            weights = areas * (lengths[:, None] / volume)
            total = weights.sum(axis=0)
            inside = np.full_like(total, -np.inf)
            np.divide(weights.min(axis=0), total, out=inside, where=total > 0)
            # The nearest crossing; failing that, the patch moves towards the nearest miss.
            best = np.where(inside > -1e-9, total, inside).argmax(axis=1)
            met = inside[rows, best] > -1e-9
            ratios[met] = total[rows, best][met]
            turns, shares = (
                values[rows[:, None], mesh[best]].sum(axis=1) / 3
                for values in (patch_turns, patch_shares)
            )
            size[met] /= 2
        return ratios


@lru_cache(maxsize=64)
def surface_of(section: Section, meridians: int = 24) -> Surface:
    """One surface for all the stories, and all the rounds of a design, that have this section."""
    return Surface(section, meridians)


def curve(section: Section, angle: float, reduced: bool, points: int = 60) -> Array:
    """The closed (M, P) curve for bending along `angle`, with the neutral axis square to it."""
    shares = np.concatenate([np.linspace(0, 0.7, points), [1]])
    angles = np.repeat([angle, angle + np.pi], len(shares))
    state = section.state(angles, np.concatenate([shares, shares[::-1]]))
    moment = state.mx * np.cos(angle) + state.my * np.sin(angle)
    return np.column_stack([moment, state.p]) * (state.phi[:, None] if reduced else 1)


def plane_ratios(section: Section, angle: float, loads: ArrayLike) -> Array:
    """Ratios of (M, P) rows on that curve, for a section that is held against bending across."""
    loads = np.asarray(loads, dtype=float).reshape(-1, 2)
    a = curve(section, angle, reduced=True, points=120)
    b = np.roll(a, -1, axis=0)
    area = a[:, 0] * b[:, 1] - a[:, 1] * b[:, 0]
    solid = np.abs(area) > 1e-9 * np.abs(area).max()
    a, b, area = a[solid], b[solid], area[solid]
    first = (loads[:, :1] * b[:, 1] - loads[:, 1:] * b[:, 0]) / area
    second = (loads[:, 1:] * a[:, 0] - loads[:, :1] * a[:, 1]) / area
    total = first + second
    ratios = np.where(np.minimum(first, second) < -1e-6 * np.abs(total), -1, total).max(axis=1)
    return np.maximum(np.where(ratios < 0, np.inf, ratios), loads[:, 1] / section.axial_limit)


def _cross(a: Array, b: Array) -> Array:
    """Along the first axis."""
    (ax, ay, az), (bx, by, bz) = a, b
    return np.array([ay * bz - az * by, az * bx - ax * bz, ax * by - ay * bx])


def _frames(rays: Array) -> tuple[Array, Array]:
    """The length of each ray, and (ray, axis, xyz) of axes whose third lies along it."""
    lengths = np.linalg.norm(rays, axis=1)
    along = rays.T / lengths
    first = _cross(along, np.eye(3)[:, np.abs(along).argmin(axis=0)])
    first /= np.linalg.norm(first, axis=0)
    return lengths, np.array([first, _cross(along, first), along]).transpose(2, 0, 1)


@cache
def _mesh(meridians: int) -> tuple[Array, Array, NDArray[np.intp]]:
    """The turn and the share of each point of a surface, and its triangles."""
    turns, shares = np.meshgrid(np.arange(meridians) * (2 * np.pi / meridians), _SHARES)
    return turns.ravel(), shares.ravel(), _triangles(len(_SHARES), meridians)


@cache
def _patch() -> tuple[Array, Array, NDArray[np.intp]]:
    """The points of a square from -1 to 1, and its triangles, which do not wrap round."""
    across, down = np.meshgrid(*[np.linspace(-1, 1, _PATCH)] * 2)
    mesh = _triangles(_PATCH, _PATCH)
    return across.ravel(), down.ravel(), mesh[np.ptp(mesh % _PATCH, axis=1) == 1]


def _triangles(rows: int, meridians: int) -> NDArray[np.intp]:
    row, here = (a.ravel() for a in np.indices((rows - 1, meridians)))
    after = (here + 1) % meridians
    a, b = row * meridians + here, row * meridians + after
    c, d = a + meridians, b + meridians
    # The diagonals mirror about both axes, so that a mirrored load gets the same estimate.
    rising = (4 * here // meridians % 2 == 0)[:, None]
    return np.concatenate(
        [
            np.where(rising, np.column_stack([a, b, d]), np.column_stack([a, b, c])),
            np.where(rising, np.column_stack([a, d, c]), np.column_stack([b, d, c])),
        ]
    )
