"""Clears clashes with the small moves that a fixer would make. No bar changes its size or count.

A hook is turned or set a bar lower, a tie is put in the other way round, and a layer is lifted.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

import numpy as np

from detailer.mechanics.bending import bend_centres, centreline
from detailer.mechanics.clashes import Clash, find_clashes
from detailer.members.rows import gather
from detailer.model.bars import TIES, UPRIGHT, Bar
from detailer.model.geometry import Point3

LARGEST_LIFT = 30.0
"""A layer is set at most this far off its level."""

_TURNS = [
    sign * turn for turn in (6, 12, 20, 30, 45, 60, 75, 90, 110, 130, 150) for sign in (1, -1)
] + [180]
LIFTS = [sign * size for size in (8, 15, 22, LARGEST_LIFT) for sign in (-1, 1)]
_ROUNDS = 3
_FEW_LAYERS = 16
_SEARCHES = 250  # in one round, so that a hopeless cage ends in seconds
_MOST = 400  # a cage with more clashes than this needs more concrete, not a fixer

_Lifted = dict[object, list[tuple[float, float]]]
Fits = Callable[[Bar], bool]
"""Whether a moved bar keeps its cover and its anchorage."""


def untangle(
    bars: Sequence[Bar], fits: Fits, fixed: Sequence[Bar] = (), turns: Sequence[int] = _TURNS
) -> list[Bar]:
    """`fixed` bars are in the way too, and stay where they are. A hook tries `turns` in order."""
    bars = list(bars)
    lifted: _Lifted = {}
    before = math.inf
    for _ in range(_ROUNDS):
        clashes = find_clashes(bars)
        clashes += [replace(clash, second=clash.first) for clash in find_clashes(bars, fixed)]
        if not clashes or len(clashes) > _MOST or len(clashes) >= before:
            break
        before = len(clashes)
        cage = _Cage(bars, fixed, fits, lifted, turns)
        for clash in clashes:
            cage.clear(clash)
        if not cage.touched:
            break
        bars = cage.bars()
    return bars


def _bounds(bar: Bar) -> np.ndarray:
    line = centreline(bar, 30)
    ends = np.vstack([line, line + np.array(bar.step) * (bar.count - 1)])
    return np.concatenate([ends.min(axis=0) - bar.diameter, ends.max(axis=0) + bar.diameter])


class _Cage:
    """Each record as the parts into which it has been split."""

    def __init__(
        self,
        bars: Sequence[Bar],
        fixed: Sequence[Bar],
        fits: Fits,
        lifted: _Lifted,
        turns: Sequence[int],
    ) -> None:
        self.lifted, self.turns = lifted, turns
        self.parts, self.own, self.fits = [[bar] for bar in (*bars, *fixed)], len(bars), fits
        self.bounds = np.array([_bounds(bar) for bar in (*bars, *fixed)])
        self.outcome: dict[int, bool] = {}
        self.searches = 0
        self.touched: set[int] = set()

    def bars(self) -> list[Bar]:
        loose = [i for i in sorted(self.touched) if self.parts[i][0].role in UPRIGHT]
        kept = [bar for i in range(self.own) if i not in loose for bar in self.parts[i]]
        return [*gather(bar for i in loose for bar in self.parts[i]), *kept]

    def _around(self, box: np.ndarray, record: int) -> list[Bar]:
        near = (self.bounds[:, :3] <= box[3:] + 60) & (self.bounds[:, 3:] >= box[:3] - 60)
        return [
            bar for i in np.flatnonzero(near.all(axis=1)) if i != record for bar in self.parts[i]
        ]

    def clear(self, clash: Clash) -> None:
        """Moves whichever of the two bars can be freed; a tie before a main bar."""
        order = ("crosstie", "hoop", "u_bar", "horizontal", "dowel", "vertical")
        records = [r for r in {clash.first, clash.second} if self.parts[r][0].role in order]
        records.sort(key=lambda r: (order.index(self.parts[r][0].role), -r))
        hooks = [r for r in records if any(_hook_near(bar, clash.at) for bar in self.parts[r])]
        for record in dict.fromkeys([*hooks, *records]):
            shank = self.parts[record][0].role in UPRIGHT and record not in hooks
            if record not in self.outcome and not shank and self.searches < _SEARCHES:
                self.outcome[record] = self._free(record)
            if self.outcome.get(record):
                return

    def _free(self, record: int) -> bool:
        done: list[Bar] = []
        freed = stuck = False
        waiting = list(self.parts[record])
        while waiting:
            bar = waiting.pop(0)
            reach = np.array([-1, -1, 0, 1, 1, 0]) * 20 * bar.diameter * (bar.role in UPRIGHT)
            others = [*self._around(_bounds(bar) + reach, record), *done, *waiting]
            if bar.role in UPRIGHT and bar.count > 1:
                waiting[:0] = map(bar.copy, range(bar.count))
                continue
            clashes = find_clashes([bar], others)
            self.searches += bool(clashes)
            better = (
                self._better(bar, clashes, others)
                if clashes and self.searches < _SEARCHES
                else None
            )
            parts = _split(bar, clashes, others) if clashes and not better and bar.count > 1 else []
            # Where most layers clash, the cause is in plan and no single one can do better.
            if 1 < len(parts) <= max(_FEW_LAYERS, bar.count * (bar.role not in TIES)):
                waiting[:0] = parts
                continue
            freed, stuck = freed or bool(better), stuck or bool(clashes and not better)
            done.append(better or bar)
        if freed:
            self.parts[record] = _rejoined(done)
            self.touched.add(record)
            boxes = np.array([_bounds(bar) for bar in done])
            self.bounds[record] = [*boxes[:, :3].min(axis=0), *boxes[:, 3:].max(axis=0)]
        return not stuck

    def _better(self, bar: Bar, clashes: list[Clash], others: list[Bar]) -> Bar | None:
        """The first move that frees a bar, all of them being tried in one search."""
        if bar.role in UPRIGHT:
            ends = {
                last
                for clash in clashes
                for last in (False, True)
                if _hook_near(bar, clash.at, last)
            }
            moves = [
                move for last in sorted(ends)[:1] for move in _hook_moves(bar, last, self.turns)
            ]
            # What the shank meets is not the hook's to mend.
            allowed = sum(
                not _hook_near(bar, clash.at, min(ends, default=None)) for clash in clashes
            )
        else:
            moves, allowed = list(_layer_moves(bar, self._lifts(bar))), 0
        counts = np.bincount([c.first for c in find_clashes(moves, others)], minlength=len(moves))
        free = (move for move, count in zip(moves, counts, strict=True) if count <= allowed)
        better = next(filter(self.fits, free), None)
        if better and bar.role not in UPRIGHT and (lift := better.points[0][2] - bar.points[0][2]):
            levels = better.points[0][2] + better.step[2] * np.arange(better.count)
            self.lifted.setdefault(_place(bar), []).extend((z, lift) for z in levels.tolist())
        return better

    def _lifts(self, bar: Bar) -> list[float]:
        """A layer is lifted once, and never away from a neighbour that was lifted the other way."""
        low = bar.points[0][2]
        high = low + bar.step[2] * (bar.count - 1)
        near = [
            (z, lift) for z, lift in self.lifted.get(_place(bar), ()) if low - 500 < z < high + 500
        ]
        if any(low - 1 < z < high + 1 for z, _ in near):
            return []
        return [
            lift for lift in LIFTS if all(abs(lift - other) <= LARGEST_LIFT for _, other in near)
        ]


def _place(bar: Bar) -> object:
    """Equal for the layers of one tie, whichever way round each is."""
    points = bend_centres(bar) if len(bar.points) > 2 else np.array(bar.points)
    return bar.role, *np.round([*points.min(axis=0)[:2], *points.max(axis=0)[:2]], -1).tolist()


def _hook_near(bar: Bar, at: Point3, last: bool | None = None) -> bool:
    if bar.role not in UPRIGHT:
        return False
    return any(
        bar.ends[end] == "hook"
        and abs(bar.points[-end][2] - at[2]) < bar.bend_radius + bar.diameter
        for end in ((0, 1) if last is None else (last,))
    )


def _hook_moves(bar: Bar, last: bool, turns: Sequence[int]) -> Iterator[Bar]:
    points = list(bar.points[::-1] if last else bar.points)
    (x, y, z), (cx, cy, _) = points[:2]
    for lift in (0, -1, 1, -2, 2, -3):
        for turn in map(math.radians, [0, *turns][lift == 0 :]):
            cos, sin, level = math.cos(turn), math.sin(turn), z + lift * bar.diameter
            tip = (
                cx + (x - cx) * cos - (y - cy) * sin,
                cy + (x - cx) * sin + (y - cy) * cos,
                level,
            )
            moved = [tip, (cx, cy, level), *points[2:]]
            yield replace(bar, points=tuple(moved[::-1] if last else moved))


def _layer_moves(bar: Bar, lifts: Sequence[float]) -> Iterator[Bar]:
    turned = [bar]
    points, centres = np.array(bar.points, dtype=float), bend_centres(bar)[:, :2]
    ring = len(points) > 6 and np.linalg.norm(centres[0] - centres[-1]) < 1
    if ring or (bar.role == "crosstie" and len(centres)):
        runs = np.diff(points[:, :2], axis=0)
        along = runs[np.linalg.norm(runs, axis=1).argmax()]
        along /= np.linalg.norm(along)
        axes = np.array([along, (-along[1], along[0])])
        middle = ((centres @ axes.T).min(axis=0) + (centres @ axes.T).max(axis=0)) / 2
        # A crosstie keeps its ends, so that its 90-degree hook still alternates.
        for mirror in ((1, -1),) if bar.role == "crosstie" else ((1, -1), (-1, 1), (-1, -1)):
            plan = ((points[:, :2] @ axes.T - middle) * mirror + middle) @ axes
            turned.append(
                replace(
                    bar,
                    points=tuple(
                        map(tuple, np.column_stack([plan, points[:, 2]]).round(4).tolist())
                    ),
                )
            )
    yield from turned[1:]
    for lift in lifts:
        for each in turned:
            yield replace(each, points=tuple((x, y, z + lift) for x, y, z in each.points))


def _split(bar: Bar, clashes: list[Clash], others: list[Bar]) -> list[Bar]:
    """Each copy that clashes alone, and the runs between them whole."""
    copies = [bar.copy(index) for index in range(bar.count)]
    met = [others[index] for index in {clash.second for clash in clashes}]
    bad = {clash.first for clash in find_clashes(copies, met)} or set(range(bar.count))
    parts: list[Bar] = []
    for index, copy in enumerate(copies):
        if index in bad or index - 1 in bad or not parts:
            parts.append(copy)
        else:
            parts[-1] = replace(parts[-1], count=parts[-1].count + 1, step=bar.step)
    return parts


def _rejoined(parts: list[Bar]) -> list[Bar]:
    """Layers that follow one another evenly, with one shape, are one record again."""
    joined: list[Bar] = []
    for bar in parts:
        last = joined[-1] if joined else None
        if (
            last
            and bar.role not in UPRIGHT
            and [p[:2] for p in last.points] == [p[:2] for p in bar.points]
        ):
            rise = (bar.points[0][2] - last.points[0][2]) / last.count
            if (
                all(each.count == 1 or abs(each.step[2] - rise) < 1e-6 for each in (last, bar))
                and rise % 5 == 0
            ):
                joined[-1] = replace(last, count=last.count + bar.count, step=(0.0, 0.0, rise))
                continue
        joined.append(bar)
    return joined
