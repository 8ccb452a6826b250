"""Turns the hooks at the ends of vertical bars so that they pass each other, at few levels.

Places in plan are complex numbers here.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
import shapely
from numpy.typing import NDArray
from shapely.geometry.base import BaseGeometry

from detailer.codes.anchorage import main_bend_radius
from detailer.mechanics.section import Array
from detailer.members.shapes import hook_leg
from detailer.model.geometry import Point2, Point3

_Plan = NDArray[np.complex128]
_TURNS = np.radians(
    [way * turn for first in (15, 5, 10) for turn in range(first, 181, 15) for way in (1, -1)]
)
_ALONG = np.linspace(1, 0, 12, endpoint=False)
_ROOT = 0.65  # of the bend's radius: beyond this a hook has all but reached its level
_CONTACT = 2.0  # mm that two bars may overlap


@dataclass(frozen=True)
class Hook:
    owner: int
    place: Point2
    diameter: float
    usual: Sequence[float]
    """The directions that cost no mark of their own, the best first."""
    levels: Sequence[float]
    """Those that it may take, the best first."""
    up: bool
    """Whether the bar rises from its hook."""
    room: BaseGeometry | None
    """What the tail must stay in."""
    stacks: bool
    """Whether it would rather change its level than its direction."""


def tails(hooks: Sequence[Hook], chords: Array, spare: float) -> tuple[list[Point3 | None], float]:
    """The tip of each hook, or None where it has no room; and by how much they overlap in all.

    Earlier hooks choose first.
    `chords` are in the way: rows of two ends in plan, a radius, two levels and an owner.
    A tail may grow by `spare`.
    """
    count = len(chords)
    table = np.vstack([chords, np.zeros((2 * len(hooks), 8))])
    starts, ends = table[:, 0] + 1j * table[:, 1], table[:, 2] + 1j * table[:, 3]
    tips: list[Point3 | None] = []
    left = 0.0
    for hook in hooks:
        place, leg = complex(*hook.place), hook_leg(hook.diameter)
        reached = _to_chord(np.array(place), starts[:count], ends[:count]) < leg + spare + 40
        near = np.flatnonzero(reached & (table[:count, 7] != hook.owner))
        found = _freest(hook, leg + spare, starts[near], ends[near], table[near, 4:7])
        if found is None:
            tips.append(None)
            continue
        way, z, overlap = found
        left += overlap
        radius = main_bend_radius(hook.diameter)
        bend = sorted((z, z + radius * (1 if hook.up else -1)))
        for length, levels in ((leg + spare, (z, z)), (_ROOT * radius, bend)):
            starts[count], ends[count] = place, place + way * length
            table[count, 4:] = (hook.diameter / 2, *levels, hook.owner)
            count += 1
        tips.append(
            (place.real + round(leg * way.real, 6), place.imag + round(leg * way.imag, 6), z)
        )
    return tips, left


def _in_room(hook: Hook, angles: Array, leg: float) -> _Plan:
    ways = np.exp(1j * angles)
    if hook.room is None:
        return ways
    points = complex(*hook.place) + np.outer(leg * _ALONG, ways)
    return ways[shapely.contains_xy(hook.room, points.real, points.imag).all(axis=0)]


def _freest(
    hook: Hook, leg: float, starts: _Plan, ends: _Plan, sizes: Array
) -> tuple[complex, float, float] | None:
    place, radius = complex(*hook.place), main_bend_radius(hook.diameter)
    touch = sizes[:, 0] + hook.diameter / 2 - _CONTACT
    levels = np.array(hook.levels)[:, None]
    bend = levels + radius * (1 if hook.up else -1)
    spans = np.array([(levels, levels), (np.minimum(levels, bend), np.maximum(levels, bend))])
    # (tail or bend, level, chord)
    apart = np.maximum(np.maximum(sizes[:, 1] - spans[:, 1], spans[:, 0] - sizes[:, 2]), 0)
    met = (apart < touch).any(axis=(0, 1))
    starts, ends, touch, apart = starts[met], ends[met], touch[met], apart[..., met]
    best, usual = None, np.array(hook.usual)
    every = np.concatenate([usual, usual[0] + _TURNS])
    for angles, rows in ((usual, len(levels) if hook.stacks else 1), (every, len(levels))):
        if not len(ways := _in_room(hook, angles, leg)):
            continue
        tips = place + np.outer((leg, _ROOT * radius), ways)[..., None]
        gaps = np.hypot(_between(place, tips, starts, ends)[:, None], apart[:, :rows, None])
        overlap = (touch - gaps).max(axis=(0, 3), initial=0).round(1)
        level, way = np.unravel_index(overlap.argmin(), overlap.shape)
        best = complex(ways[way]), hook.levels[level], float(overlap[level, way])
        if not overlap[level, way]:
            break
    return best


def _to_chord(points: _Plan, starts: _Plan, ends: _Plan) -> Array:
    run, to = ends - starts, points - starts
    share = (to * run.conjugate()).real / np.maximum(run.real**2 + run.imag**2, 1e-9)
    return np.abs(to - run * np.minimum(np.maximum(share, 0), 1))


def _between(place: complex, tips: _Plan, starts: _Plan, ends: _Plan) -> Array:
    """From the lines between `place` and each tip, to each chord."""
    root = np.array(place)
    gaps = np.minimum(_to_chord(starts, root, tips), _to_chord(ends, root, tips))
    gaps = np.minimum(
        gaps, np.minimum(_to_chord(tips, starts, ends), _to_chord(root, starts, ends))
    )
    own, theirs = (tips - place).conjugate(), (ends - starts).conjugate()
    crossing = (own * (starts - place)).imag * (own * (ends - place)).imag < 0
    crossing &= (theirs * (place - starts)).imag * (theirs * (tips - starts)).imag < 0
    return np.where(crossing, 0.0, gaps)
