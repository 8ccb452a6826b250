"""How far one bar reaches into others."""

from __future__ import annotations

from collections.abc import Iterable

import numpy as np

from detailer.mechanics.passing import chords
from detailer.mechanics.section import Array
from detailer.model.bars import TIES, Bar

TOUCHING = 1.0
"""Bars that overlap by no more than this only touch."""


def rods(bars: Iterable[Bar]) -> Array:
    """Straight pieces, a row each: start, end and radius.

    A tie counts by its legs alone, since a fixer swings its hooks out of the way.
    """
    rows = [np.empty((0, 7))]
    for bar in bars:
        pieces = chords([bar]).reshape(bar.count, -1, 7)
        if bar.role in TIES:
            pieces = pieces[:, 1:-1]
            lengths = np.linalg.norm(pieces[0, :, 3:6] - pieces[0, :, :3], axis=1)
            pieces = pieces[:, lengths > 4 * bar.diameter]
        rows.append(pieces.reshape(-1, 7))
    return np.concatenate(rows)


def overlaps(points: Array, radius: float, others: Array) -> Array:
    """At each point of a bar's centreline, how deep the bar is in another; 0 where it is clear."""
    starts, ends, reach = others[:, :3], others[:, 3:6], others[:, 6:] + radius - TOUCHING
    near = (np.minimum(starts, ends) - reach < points.max(axis=0)) & (
        np.maximum(starts, ends) + reach > points.min(axis=0)
    )
    chosen = others[near.all(axis=1)]
    runs, offsets = chosen[:, 3:6] - chosen[:, :3], points[:, None] - chosen[:, :3]
    along = np.clip((offsets * runs).sum(axis=2) / np.maximum((runs**2).sum(axis=1), 1e-9), 0, 1)
    apart = np.linalg.norm(offsets - along[..., None] * runs, axis=2)
    deepest: Array = (chosen[:, 6] + radius - apart).max(axis=1, initial=0.0)
    return deepest
