"""The true shape of a bent bar: its bends, its length and its rounded centreline."""

from __future__ import annotations

import math
from functools import lru_cache
from itertools import pairwise

import numpy as np
from numpy.typing import NDArray

from detailer.model.bars import STEEL_DENSITY, Bar
from detailer.model.geometry import Point3


def bend_angles(bar: Bar) -> list[float]:
    """The angle turned at each corner, in radians."""
    return list(_angles(bar.points))


@lru_cache(maxsize=8192)
def _angles(points: tuple[Point3, ...]) -> tuple[float, ...]:
    runs = [(b[0] - a[0], b[1] - a[1], b[2] - a[2]) for a, b in pairwise(points)]
    cosines = (
        (a[0] * b[0] + a[1] * b[1] + a[2] * b[2]) / (math.hypot(*a) * math.hypot(*b))
        for a, b in pairwise(runs)
    )
    return tuple(math.acos(max(-1.0, min(1.0, cosine))) for cosine in cosines)


def straight_lengths(bar: Bar) -> list[float]:
    """What is left straight of each leg once the corners are rounded."""
    taken = [0.0, *(bar.bend_radius * math.tan(angle / 2) for angle in bend_angles(bar)), 0.0]
    return [
        math.dist(a, b) - taken[i] - taken[i + 1] for i, (a, b) in enumerate(pairwise(bar.points))
    ]


def exact_length(bar: Bar) -> float:
    """The length of one bar along its centreline, round the bends."""
    return _length(bar.points, bar.bend_radius)


@lru_cache(maxsize=8192)
def _length(points: tuple[Point3, ...], radius: float) -> float:
    saved = sum(2 * math.tan(angle / 2) - angle for angle in _angles(points))
    return sum(map(math.dist, points, points[1:])) - radius * saved


def cut_length(bar: Bar) -> float:
    """To the nearest millimetre."""
    # The first rounding keeps a wall's angle in plan from tipping a half millimetre either way.
    return float(round(round(exact_length(bar), 3)))


def weight(bar: Bar) -> float:
    """Of all `count` bars, in kg."""
    return bar.count * cut_length(bar) * bar.area * STEEL_DENSITY


def centreline(bar: Bar, chord_angle: float = 15.0) -> NDArray[np.float64]:
    """Points along the first copy, with each bend as chords of at most `chord_angle` degrees."""
    x0, y0, z0 = start = bar.points[0]
    shape = tuple([(x - x0, y - y0, z - z0) for x, y, z in bar.points])
    return _from_origin(shape, bar.bend_radius, chord_angle) + start


@lru_cache(maxsize=4096)
def _from_origin(
    shape: tuple[Point3, ...], radius: float, chord_angle: float
) -> NDArray[np.float64]:
    """Shapes that differ by the noise of their place are one."""
    shape = tuple((round(x, 4), round(y, 4), round(z, 4)) for x, y, z in shape)
    return _rounded(shape, radius, chord_angle)


@lru_cache(maxsize=4096)
def _rounded(shape: tuple[Point3, ...], radius: float, chord_angle: float) -> NDArray[np.float64]:
    line = [shape[0]]
    for (x, y, z), angle, ((ax, ay, az), (bx, by, bz)) in zip(
        shape[1:-1], _angles(shape), pairwise(_directions(shape)), strict=True
    ):
        if angle < 1e-6 or radius == 0:
            line.append((x, y, z))
            continue
        chords = math.ceil(math.degrees(angle) / chord_angle - 1e-6)
        for chord in range(chords + 1):
            # From the corner: so far along the leg before it, and so far along the leg after.
            turn = chord * angle / chords
            b = radius * (1 - math.cos(turn)) / math.sin(angle)
            a = radius * (math.sin(turn) - math.tan(angle / 2)) - b * math.cos(angle)
            line.append((x + a * ax + b * bx, y + a * ay + b * by, z + a * az + b * bz))
    return np.array([*line, shape[-1]], dtype=float)


def _directions(points: tuple[Point3, ...]) -> list[Point3]:
    return [
        ((b[0] - a[0]) / length, (b[1] - a[1]) / length, (b[2] - a[2]) / length)
        for a, b in pairwise(points)
        for length in [math.dist(a, b)]
    ]


def bend_centres(bar: Bar) -> NDArray[np.float64]:
    """The centre of the arc at each corner of the first copy."""
    corners = np.array(bar.points, dtype=float)
    runs = np.diff(corners, axis=0)
    runs /= np.linalg.norm(runs, axis=1, keepdims=True)
    sines = np.sqrt(np.maximum(1 - (runs[:-1] * runs[1:]).sum(axis=1) ** 2, 1e-12))
    return corners[1:-1] + (runs[1:] - runs[:-1]) * bar.bend_radius / sines[:, None]
