"""The gross concrete of a section: distances to its faces, and elastic stresses."""

from __future__ import annotations

from functools import lru_cache

import numpy as np
import shapely
from shapely.geometry.base import BaseGeometry

from detailer.mechanics.section import Array, Section


@lru_cache(maxsize=64)
def second_moments(section: Section) -> Array:
    """[[∫x², ∫xy], [∫xy, ∫y²]] about the section's origin."""
    a, b = section.edges[:, 0], section.edges[:, 1]
    cross = a[:, 0] * b[:, 1] - b[:, 0] * a[:, 1]
    return np.sum([(point.T * cross) @ point for point in (a, b, a + b)], axis=0) / 24


def elastic_stress(
    section: Section, loads: Array, points: Array, restrained: bool = False
) -> Array:
    """Compression for each (P, Mx, My) row at each point, the origin being the centroid.

    A `restrained` section bends only in the direction of the moment, as a floor holds it to.
    """
    inertia, moments = second_moments(section), loads[:, 1:]
    if restrained:
        squared = (moments * moments).sum(axis=1, keepdims=True)
        about = ((moments @ inertia) * moments).sum(axis=1, keepdims=True)
        slope = moments * squared / np.where(about > 0, about, 1)
    else:
        slope = moments @ np.linalg.inv(inertia)
    return loads[:, :1] / section.gross_area + slope @ points.T


def depth_in(plan: BaseGeometry, points: Array) -> Array:
    """From each point to the nearest face; negative for those outside."""
    distance = shapely.distance(plan.boundary, shapely.points(points))
    return np.where(shapely.contains_xy(plan, *points.T), distance, -distance)


def distance_to_edges(edges: Array, points: Array) -> Array:
    """From each point to the nearest of (edge, end, xy)."""
    (x0, y0), (x1, y1) = edges.transpose(1, 2, 0)[..., None]
    x, y, dx, dy = points[:, 0] - x0, points[:, 1] - y0, x1 - x0, y1 - y0
    along = ((x * dx + y * dy) / (dx * dx + dy * dy)).clip(0, 1)
    x, y = x - along * dx, y - along * dy
    return np.sqrt((x * x + y * y).min(axis=0))
