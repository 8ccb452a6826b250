"""What one cage must fit, in every beam of its type: the concrete, and the lanes between bars."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from detailer.codes import anchorage, ties
from detailer.codes.editions import EDITIONS, Edition
from detailer.mechanics.passing import AIR, Interval, blocked, covering, merged
from detailer.mechanics.section import Array
from detailer.members.bond import Bond
from detailer.members.coupling_beam.site import REACH, RISE, Site
from detailer.model.bars import Bar
from detailer.model.beams import BeamChoices
from detailer.model.building import Basis

_LONG_RUN = 150.0  # a level bar this long cannot be moved clear of a slope in its own lane
_FAR_COVER = 25.0  # beyond the cover, so that a bar ends inside the far hoop


@dataclass(frozen=True, eq=False)
class Room:
    basis: Basis
    fixed: BeamChoices
    length: float
    width: float
    depth: float
    fc: float
    cover: float
    wall_fc: float
    reach: tuple[float, float]
    """How far bars may go into each wall."""
    sides: Interval
    """The walls' faces, where they are thinnest."""
    level_sides: Interval
    """The same over the beam's own height."""
    levels: Interval
    """The walls' foot and top, where they are near."""
    upright: Array
    flat: Array
    admits: Callable[[Sequence[Bar]], bool]
    """Whether the walls' ties and horizontal bars can be moved clear of these bars."""

    _taken: dict[tuple[float, float | None], list[Interval]] = field(default_factory=dict)

    @property
    def edition(self) -> Edition:
        return EDITIONS[self.basis.code]

    @cached_property
    def headroom(self) -> Interval:
        """The levels between which bars may lie in the walls: inside the cover, under the hooks."""
        rows, cover = self.upright, self.basis.office.cover
        hooks = rows[np.abs(rows[:, 5] - rows[:, 2]) < np.abs(rows[:, 4] - rows[:, 1])]
        hooks = hooks[(hooks[:, 2] > self.depth / 2) & (self._depths(hooks) < REACH / 2)]
        under = (np.minimum(hooks[:, 2], hooks[:, 5]) - hooks[:, 6]).min(initial=np.inf)
        return self.levels[0] + cover, float(min(self.levels[1] - cover - 15, under - 2 * AIR))

    def _depths(self, rows: Array) -> Array:
        """How far into its wall each chord begins."""
        low, high = np.sort(rows[:, [0, 3]], axis=1).T
        return np.where(low + high < self.length, -high, low - self.length) - rows[:, 6]

    def vertical_bars(self, depth: float, rise: float) -> list[Interval]:
        """The lanes that the walls' vertical bars take, within reach of the beam's bars."""
        if (depth, rise) not in self._taken:
            self._taken[depth, rise] = self._vertical_bars(depth, rise)
        return self._taken[depth, rise]

    def _vertical_bars(self, depth: float, rise: float) -> list[Interval]:
        rows = self.upright
        low, high = np.sort(rows[:, [2, 5]], axis=1).T
        top = min(self.depth + rise, self.headroom[1])
        near = (self._depths(rows) < depth) & (high > -rise) & (low - rows[:, 6] < top)
        cover = self.basis.office.cover + 10
        faces = [(-math.inf, self.sides[0] + cover), (self.sides[1] - cover, math.inf)]
        return merged([*_lanes(rows[near]), *faces])

    def long_runs(self, depth: float) -> list[Interval]:
        """The lanes of horizontal bars and of ties that run along the wall."""
        if (depth, None) not in self._taken:
            self._taken[depth, None] = self._long_runs(depth)
        return self._taken[depth, None]

    def _long_runs(self, depth: float) -> list[Interval]:
        rows = self.flat
        long = np.abs(rows[:, 3] - rows[:, 0]) > np.maximum(
            _LONG_RUN, 2 * np.ptp(rows[:, [1, 4]], axis=1)
        )
        return merged(_lanes(rows[long & (self._depths(rows) < depth)]))

    def cross_legs(self, end: int, lanes: Sequence[float], diameter: float) -> list[Interval]:
        """The depths into one wall at which an upright tail in these lanes would meet a tie."""
        face, way = (self.length, 1) if end else (0.0, -1)
        tails = (
            Bar(diameter, 0, "longitudinal", "beam", ((face, y, -10), (face, y, 10))) for y in lanes
        )
        shifts = (each for tail in tails for each in blocked(tail, self.flat, 0))
        return merged((min(way * a, way * b), max(way * a, way * b)) for a, b in shifts)

    def clear(self, diameter: float) -> float:
        return ties.web_clear_spacing(diameter, self.basis.office.aggregate)

    def bond(self, diameter: float, cover: float, spacing: float) -> Bond:
        fy = self.basis.steel.fy
        return Bond(
            self.edition,
            diameter,
            fy,
            self.wall_fc,
            cover,
            spacing,
            anchorage.YIELDING,
            anchorage.TOP_BAR,
        )

    def tie_sizes(self, fixed: float | None, main: float) -> list[float]:
        sizes = sorted(self.basis.office.tie_bars)
        large = [size for size in sizes if size >= ties.least_tie(self.edition, main)]
        return [fixed] if fixed else large or sizes[-1:]


def _lanes(rows: Array) -> list[Interval]:
    low, high = np.sort(rows[:, [1, 4]], axis=1).T
    pairs = np.unique(np.column_stack([low - rows[:, 6], high + rows[:, 6]]).round(1), axis=0)
    return [(a, b) for a, b in pairs.tolist()]


def room_of(sites: Sequence[Site], admits: Callable[[Sequence[Bar]], bool]) -> Room:
    """The beams have one size. Where no wall was found, nothing limits the bars."""
    first = sites[0]
    piers = [pier for site in sites for pier in site.piers if pier]
    length, width, depth = first.size
    own = (-width / 2, width / 2)

    def reach(end: int) -> float:
        found = filter(None, (site.piers[end] for site in sites))
        cover = first.basis.office.cover + _FAR_COVER
        return min([REACH, *(pier.length / (1 + pier.shared) - cover for pier in found)])

    def narrowest(sides: Sequence[Interval]) -> Interval:
        low, high = zip(*(sides or [own]), strict=True)
        return max(low), min(high)

    def together(parts: Sequence[Array]) -> Array:
        return np.unique(np.concatenate(parts), axis=0)

    plan = together([site.flat * (1, 1, 0, 1, 1, 0, 1) for site in sites])
    return Room(
        *(first.basis, first.beam.fixed, length, width, depth, first.beam.fc, first.cover),
        wall_fc=min((pier.fc for pier in piers), default=first.beam.fc),
        reach=(max(reach(0), 50.0), max(reach(1), 50.0)),
        sides=narrowest([pier.sides for pier in piers]),
        # An end with no wall is taken to be no wider than the beam.
        level_sides=narrowest([p.level_sides if p else own for s in sites for p in s.piers]),
        levels=(
            max((pier.bottom for pier in piers), default=-RISE),
            min((pier.top for pier in piers), default=depth + RISE),
        ),
        admits=admits,
        upright=together([site.upright for site in sites]),
        flat=plan[(plan[:, :2] != plan[:, 3:5]).any(axis=1)],
    )


def find_lanes(
    taken: Sequence[Interval], half: float, diameter: float, count: int, groups: int, clear: float
) -> list[float] | None:
    """Lanes within ±`half` for `count` bars of each group in turn, as far apart as they will go."""
    grow = diameter / 2 + 2 * AIR
    closed = merged((low - grow, high + grow) for low, high in taken)

    def laid(pitch: float, start: float = -half) -> list[float] | None:
        lanes: list[float] = []
        for index in range(count * groups):
            y = lanes[-1] + diameter + 3 * AIR if lanes else start
            y = max(y, lanes[index - groups] + pitch) if index >= groups else y
            while (hit := covering(closed, math.ceil(y))) is not None:
                if (y := hit[1]) > half:
                    return None
            if math.ceil(y) > half:
                return None
            lanes.append(math.ceil(y))
        return lanes

    if count == 1:
        # One bar a layer: as near the middle as it will go.
        options = filter(None, (laid(0, y) for y in range(-int(half), 1, 4)))
        return min(options, key=lambda lanes: max(map(abs, lanes)), default=None)
    low, high = math.ceil(diameter + clear), math.ceil(2 * half) + 1
    if laid(low) is None:
        return None
    while high - low > 1:
        middle = (low + high) // 2
        low, high = (middle, high) if laid(middle) else (low, middle)
    return laid(low)
