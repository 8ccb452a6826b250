"""Blocks in their reading order, set in rows and columns round the title block.

A layout is a series of straight cuts, each of which parts earlier blocks, on the left or above,
from later ones. For every run of blocks the least width at each height is kept, and the least
height at each width, so that the best cuts follow from those of the shorter runs. The title
block is the last block of all, which always puts it in the lower right corner.
"""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from detailer.drawing.scene import Box
from detailer.model.geometry import Point2

GAP = 6.0
"""The least room between two blocks."""
_STEP = 2.0
"""Sizes are counted in cells of this many mm."""
_NEVER = 9999

Limits = NDArray[np.int16]
"""The least width at each height, and then the least height at each width."""
Run = tuple[int, ...]
"""Tiles, by their numbers."""
_Cells = tuple[int, int]


@dataclass(frozen=True)
class Room:
    """Where blocks may lie: all of `box` but its lower right `corner`, a width and a height."""

    box: Box
    corner: Point2

    @cached_property
    def cells(self) -> _Cells:
        return int((self.box.width + GAP) / _STEP), int((self.box.height + GAP) / _STEP)

    @property
    def area(self) -> float:
        return self.box.width * self.box.height - self.corner_area

    @property
    def corner_area(self) -> float:
        return self.corner[0] * self.corner[1]

    @property
    def wide(self) -> Box:
        """The size of the largest block that fits above the corner."""
        return _box(self.cells[0], self.cells[1] - _cells(self.corner)[1])

    @property
    def tall(self) -> Box:
        """And of the largest that fits beside it."""
        return _box(self.cells[0] - _cells(self.corner)[0], self.cells[1])


def _cells(size: Point2) -> _Cells:
    return math.ceil((size[0] + GAP) / _STEP), math.ceil((size[1] + GAP) / _STEP)


def _box(across: int, down: int) -> Box:
    return Box(0.0, 0.0, across * _STEP - GAP - 0.01, down * _STEP - GAP - 0.01)


class Spot(NamedTuple):
    tile: int
    cell: Box
    """Its share of the room, with half the gap on every side."""
    drop: float
    """How far below the cell's top the tallest tile of its row begins, to be in the middle."""


class _Node(NamedTuple):
    size: _Cells
    """The least that it needs."""
    tile: int = -1
    axis: int = -1
    """0 for a row, 1 for a column."""
    parts: tuple[_Node, ...] = ()
    parted: int = 0
    """How often like blocks are parted, to lie among others."""


class Tiling:
    """Tiles for one room. What is found for one run of them is kept for every other."""

    def __init__(self, room: Room) -> None:
        self.room = room
        self._split = room.cells[1] + 1
        self._known: dict[Run, Limits] = {}
        self._kinds: list[str] = []
        self._scales = [-np.arange(count + 1, dtype=np.int16) for count in room.cells[::-1]]
        self.corner = self.tile("", [room.corner])

    def tile(self, kind: str, sizes: Sequence[Point2]) -> int:
        """The number of a new tile, which can take any of these sizes."""
        limits = np.full(self._split + self.room.cells[0] + 1, _NEVER, np.int16)
        for across, down in map(_cells, sizes):
            widths, heights = limits[down : self._split], limits[self._split + across :]
            np.minimum(widths, across, out=widths)
            np.minimum(heights, down, out=heights)
        return self._added(kind, limits)

    def nest(self, options: Sequence[Limits]) -> int:
        """A tile that holds runs of another tiling, in whichever of these ways suits its cell."""
        return self._added("", np.minimum.reduce(options))

    def _added(self, kind: str, limits: Limits) -> int:
        self._kinds.append(kind)
        self._known[(len(self._kinds) - 1,)] = limits
        return len(self._kinds) - 1

    def limits(self, run: Run) -> Limits:
        found = self._known.get(run)
        if found is None:
            # With these two, every shorter run within this one is known.
            self.limits(run[1:])
            self.limits(run[:-1])
            known, cuts = self._known, range(1, len(run))
            sums = np.array([known[run[:cut]] for cut in cuts])
            sums += np.array([known[run[cut:]] for cut in cuts])
            found = self._known[run] = sums.min(axis=0)
            widths, heights = found[: self._split], found[self._split :]
            np.minimum(widths, (-heights).searchsorted(self._scales[0]), out=widths)
            widths[widths > self.room.cells[0]] = _NEVER
            heights[:] = (-widths).searchsorted(self._scales[1])
            heights[heights > self.room.cells[1]] = _NEVER
        return found

    def forget(self) -> None:
        """Frees what was found for runs, which would otherwise grow with the whole set."""
        self._known = {run: limits for run, limits in self._known.items() if len(run) == 1}

    def fits(self, run: Run) -> bool:
        across, down = self.room.cells
        return bool(self.limits(run)[down] <= across)

    def tightness(self, run: Run, cell: Box) -> float:
        """The least share of the cell's sides that the run needs; over 1 if it does not fit."""
        across, down = _inside(cell)
        widths = self.limits(run)[: down + 1]
        return float(np.maximum(widths / across, np.arange(down + 1) / down).min())

    def spots(self, run: Run, cell: Box | None = None) -> list[Spot]:
        """A run that fits, as compact as it can be in the cell's shape and then spread over it."""
        cell = cell or self.room.box.grown(GAP / 2)
        least, whole = self.tightness(run, cell), _inside(cell)
        # A looser layout is better where it keeps like blocks together.
        shares = (least + step * (1 - least) for step in (0.0, 0.3, 0.6, 1.0))
        sizes = dict.fromkeys((int(whole[0] * s + 1e-6), int(whole[1] * s + 1e-6)) for s in shares)
        layout = min((self._cut(run, size) for size in sizes), key=lambda node: node.parted)
        return [spot for spot in self._spread(layout, cell) if spot.tile != self.corner]

    def _least(self, run: Run, axis: int, other: int) -> int:
        return int(self.limits(run)[self._split * axis + other])

    def _cut(self, run: Run, size: _Cells) -> _Node:
        if len(run) == 1:
            down = self._least(run, 1, size[0])
            return _Node((self._least(run, 0, down), down), run[0])
        # Like blocks stay together where they can, and columns come before rows.
        options = (
            (self._kinds[run[cut - 1]] == self._kinds[run[cut]], axis, first + second, cut, first)
            for cut in range(1, len(run))
            for axis in (0, 1)
            if (first := self._least(run[:cut], axis, size[1 - axis]))
            + (second := self._least(run[cut:], axis, size[1 - axis]))
            <= size[axis]
        )
        alike, axis, both, cut, first = min(options)
        parted = int(alike and len({self._kinds[tile] for tile in run}) > 1)
        parts: list[_Node] = []
        for own, length in ((run[:cut], first), (run[cut:], both - first)):
            part = self._cut(own, (size[0], length) if axis else (length, size[1]))
            parted += part.parted
            parts += part.parts if part.axis == axis else [part]
        along, across = sum(p.size[axis] for p in parts), max(p.size[1 - axis] for p in parts)
        return _Node((across, along) if axis else (along, across), -1, axis, tuple(parts), parted)

    def _spread(self, node: _Node, cell: Box, drop: float | None = None) -> Iterator[Spot]:
        spare = cell.width - node.size[0] * _STEP, cell.height - node.size[1] * _STEP
        if not node.parts:
            yield Spot(node.tile, cell, spare[1] / 2 if drop is None else drop)
            return
        # A large part takes more of what is spare, and the title block none.
        weights = [p.size[node.axis] ** 0.5 * (p.tile != self.corner) for p in node.parts]
        at = 0.0
        for part, weight in zip(node.parts, weights, strict=True):
            length = part.size[node.axis] * _STEP + spare[node.axis] * weight / sum(weights)
            if node.axis:
                own = cell._replace(top=cell.top - at, bottom=cell.top - at - length)
            else:
                own = cell._replace(left=cell.left + at, right=cell.left + at + length)
            yield from self._spread(part, own, None if node.axis else spare[1] / 2)
            at += length


def _inside(cell: Box) -> _Cells:
    return int(cell.width / _STEP + 1e-6), int(cell.height / _STEP + 1e-6)
