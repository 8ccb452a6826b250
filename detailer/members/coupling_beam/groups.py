"""The two diagonal groups: how many bars, in which lanes, and the angle at which they fit."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice, product
from typing import Literal

from detailer.codes import beams
from detailer.mechanics.passing import Interval
from detailer.members.bond import anchorage_depth
from detailer.members.coupling_beam.diagonals import HEAD_COVER, Groups, top_limits
from detailer.members.coupling_beam.hairpins import main_bars
from detailer.members.coupling_beam.room import Room, find_lanes
from detailer.members.shapes import round_down, round_up
from detailer.model.bars import bar_area
from detailer.model.beams import BarSet

_PASSAGES = (60.0, 75.0, 45.0, 95.0)  # clear between layers, for the walls' ties to pass
_FLATTER = (0.0, 40.0)  # of rise given up, so that a hoop's two legs meet the layers otherwise
_NARROWER = (20.0, 45.0)  # on each side, to miss the hooks of the walls' ties
_BEFORE_BEND = 40.0  # of rise inside the wall, before a bar turns under the wall's top
_LEAST_RISE = 20.0
_LAST_RESORTS = (
    (("all", "vertical"), True),
    (("all", "vertical"), False),
    (("none",), False),
    (("squeezed",), False),
)

Effort = Literal["brief", "full", "weak"]
_TRIALS = {"brief": (12, 6, 1), "full": (60, 12, 2), "weak": (40, 4, 1)}
"""Among the walls' ties: in all, of one set of bars, and the successes wanted of one set."""


@dataclass(frozen=True)
class Fit:
    """What the beam's own ties leave for the diagonal bars."""

    half_width: float
    """For their surfaces."""
    edge: float
    """From the top and the soffit, upright, at a face."""
    wrap: float = 0.0
    """Kept round them, square to their slope."""
    taken: tuple[Interval, ...] = ()
    pitch: float = 0.0
    """The least between layers."""
    spread: float = math.inf
    """The half width beyond which they gain nothing."""


Arrangement = tuple[BarSet, int]
"""The bars of a group, and the number side by side."""


def _angle(room: Room, fit: Fit, groups: Groups, flatter: float) -> tuple[float, float]:
    """The angle and the crossing's level. A steeper group takes more height, so this iterates."""
    size, angle = groups.bars.diameter, 0.0
    floor, ceiling = top_limits(room, size, groups.headed)
    anchored = anchorage_depth(room.bond(size, HEAD_COVER * size, 3 * size), "head") + 50
    for _ in range(50):
        cos = math.cos(angle)
        out, edge = groups.half_depth / cos, fit.edge + (fit.wrap + size / 2) / cos
        beyond = anchored * math.sin(angle) if groups.headed else _BEFORE_BEND
        low = max(edge, floor + beyond) + out
        high = min(room.depth - edge, ceiling - beyond) - out
        found = math.atan(max(high - low, _LEAST_RISE) / room.length)
        if abs(found - angle) < 1e-5:
            break
        angle = (angle + found) / 2
    # A round rise, which a fixer can set out.
    rise = max(round_down(high - low, 10) - flatter, _LEAST_RISE)
    return math.atan(rise / room.length), (low + high) / 2


def _arrangements(room: Room) -> list[Arrangement]:
    """From the lightest and plainest up."""
    fixed = room.fixed
    counts = [fixed.per_layer] if fixed.per_layer else range(1, max(int(room.width / 130), 4) + 1)
    if fixed.diagonals:
        number = fixed.diagonals.number
        counts = [n for n in counts if fixed.per_layer or (number % n == 0 and n < number)] or [1]
        options = [(fixed.diagonals, count) for count in counts]
    else:
        options = [
            (BarSet(count * layers, size), count)
            for size, count, layers in product(room.basis.office.boundary_bars, counts, range(2, 7))
            if count * layers >= beams.LEAST_GROUP
        ]

    def cost(option: Arrangement) -> float:
        (number, size), count = option
        layers = math.ceil(number / count)
        return (
            number * bar_area(size) * (1 + 0.08 * number + 0.2 * layers) * (2 if count == 1 else 1)
        )

    return sorted(options, key=cost)


class Chooser:
    """The groups that fit a room, within any of these fits."""

    def __init__(
        self, room: Room, fits: Sequence[Fit], suits: Callable[[Groups], bool] = lambda _: True
    ) -> None:
        self.room, self.fits, self.suits = room, fits, suits
        self.lanes, self.sloped = cache(self._lanes), cache(self._sloped)

    def found(self, shear: float, effort: Effort) -> Iterator[tuple[Groups, Fit]]:
        """A few that the walls' ties can clear: from the lightest that carry the shear, or from
        the strongest that do not, and after those one that ignores what it must.
        """
        among = _arrangements(self.room)
        if effort != "weak":
            yield from islice(self._admitted(among, (shear, math.inf), _TRIALS[effort]), 3)
            return
        # Each further layer makes it less likely that the ties will pass.
        among.sort(key=lambda each: -self._most(each) * 0.85 ** (each[0].number / each[1]))
        yield from islice(self._admitted(among, (0, shear), _TRIALS[effort]), 4)
        yield self.unscreened(shear)

    def unscreened(self, shear: float) -> tuple[Groups, Fit]:
        """Where no lanes pass the walls' bars, these are ignored, and the clash is reported."""
        every = _arrangements(self.room)
        enough = [each for each in every if self._most(each) >= shear]
        strongest = sorted(every, key=lambda each: -self._most(each))
        for attempts, suiting in _LAST_RESORTS:
            for among, avoid in product((enough, strongest), attempts):
                for each, fit in product(among, self.fits):
                    groups = self.sloped(each, fit, min(_PASSAGES), 0.0, False)
                    for lanes in self.lanes(each[0].diameter, each[1], fit, avoid)[:1]:
                        if not suiting or self.suits(replace(groups, lanes=lanes)):
                            return replace(groups, lanes=lanes), fit
        raise AssertionError("bars can always be squeezed in")

    def _most(self, each: Arrangement) -> float:
        return self.sloped(each, self.fits[0], min(_PASSAGES), 0.0, False).strength(self.room)

    def _admitted(
        self, among: Sequence[Arrangement], strength: Interval, budget: tuple[int, int, int]
    ) -> Iterator[tuple[Groups, Fit]]:
        room, (least, most), trials = self.room, strength, 0
        roofed = room.levels[1] < room.depth + 1500 or room.levels[0] > -1500
        ends = (False, True) if roofed and room.fixed.anchorage in (None, "head") else (False,)
        for avoid, each, headed in product(("all", "vertical"), among, ends):
            if self._most(each) < least:
                continue
            variants = (
                (groups, fit)
                for groups, fit in self._variants(each, avoid, headed)
                if least <= groups.strength(self.room) < most and self.suits(groups)
            )
            admitted = loose = 0
            for groups, fit in islice(variants, budget[1]):
                if (trials := trials + 1) > budget[0]:
                    return
                bars, held = main_bars(room, groups)
                if (loose := loose + (not held)) == 2:
                    break
                if held and room.admits(bars):
                    yield groups, fit
                    if (admitted := admitted + 1) == budget[2]:
                        break

    def _variants(
        self, each: Arrangement, avoid: str, headed: bool
    ) -> Iterator[tuple[Groups, Fit]]:
        """Each differs from the first in few ways before any differs in many."""
        (_, size), count = each
        fitting = (fit for fit in self.fits if self.lanes(size, count, fit, avoid))
        placings = [
            (fit, lanes)
            for fit in islice(fitting, 2)
            for lanes in self.lanes(size, count, fit, avoid)
            if avoid == "all" or not self.lanes(size, count, fit, "all")
        ]
        ranks = product(*map(range, (len(placings), len(_PASSAGES), len(_FLATTER), 2)))
        for i, j, k, shallow in sorted(ranks, key=sum):
            (fit, lanes), passage, flatter, deep = (
                placings[i],
                _PASSAGES[j],
                _FLATTER[k],
                not shallow,
            )
            groups = self.sloped(each, fit, passage, flatter, headed)
            groups = replace(groups, lanes=lanes, deep=deep)
            if headed and not groups.bond(self.room, True).takes_head:
                continue
            if deep or not groups.straight(self.room):
                yield groups, fit

    def _sloped(
        self, each: Arrangement, fit: Fit, passage: float, flatter: float, headed: bool
    ) -> Groups:
        room, ((number, size), count) = self.room, each
        # Heads need three diameters between them.
        heads = headed or room.fixed.anchorage == "head" or min(room.reach) < 75 * size
        pitch = round_up(max(3 * size * heads, size + passage, fit.pitch), 5)
        groups = Groups(each[0], (), math.ceil(number / count), pitch, 0.0, 0.0, headed=headed)
        angle, middle = _angle(room, fit, groups, flatter)
        return replace(groups, angle=angle, middle=middle)

    def _lanes(self, size: float, count: int, fit: Fit, avoid: str) -> list[tuple[float, ...]]:
        room = self.room
        if avoid == "squeezed":
            step = min(size + room.clear(size) / 2, (room.width - 2 * room.cover) / (2 * count))
            return [tuple((index - count + 0.5) * step for index in range(2 * count))]
        slope = math.atan(room.depth / room.length)
        length = room.fixed.embedment or room.bond(size, size, 2 * size).straight()
        depth = round_up(min(length, max(room.reach)) + size, 250)
        rise = round_up(length * math.sin(slope), 500)
        taken = [*fit.taken, *(room.vertical_bars(depth, rise) if avoid != "none" else ())]
        taken += room.long_runs(depth) if avoid == "all" else ()

        def within(half: float) -> tuple[float, ...]:
            return tuple(find_lanes(taken, half, size, count, 2, room.clear(size)) or ())

        if not (widest := within(fit.half_width - size / 2)):
            return []
        half = max(map(abs, widest))
        compact = (within(h) for h in range(int(min(fit.spread, half + 1)), int(half), 10))
        options = [next(filter(None, compact), ()), widest]
        options += [within(half - less) for less in _NARROWER]
        return list(dict.fromkeys(filter(None, options)))
