"""The bars of the two diagonal groups, with their ends in the walls."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import product

from detailer.codes import anchorage, beams
from detailer.mechanics import passing
from detailer.members.bond import Bond, anchorage_depth
from detailer.members.coupling_beam.embedded import heads_of
from detailer.members.coupling_beam.room import Room
from detailer.members.shapes import round_down, round_up
from detailer.model.bars import Bar, End, bar_area
from detailer.model.beams import BarSet, BeamChoices
from detailer.model.geometry import Point2

HAIRPIN = 20.0
"""Kept over a bend under a wall's top, for the bars that hold it down."""
HEAD_COVER = 2.5
"""From a headed bar's centre to a face, in diameters."""
_HEAD_STEP = 30.0


@dataclass(frozen=True)
class Groups:
    """Group 0 rises to the right, and group 1 is its mirror image in the next lanes."""

    bars: BarSet
    lanes: tuple[float, ...]
    """Of the two groups in turn."""
    layers: int
    pitch: float
    angle: float
    middle: float
    """The level at which the groups cross."""
    deep: bool = True
    """Whether heads and hooks lie as far into a short pier as they can, or only as they must."""
    headed: bool = False
    """Whether they lie low enough to end in heads under a wall's top, with no bend."""

    @property
    def half_depth(self) -> float:
        return (self.layers - 1) * self.pitch / 2

    @property
    def area(self) -> float:
        return self.bars.number * bar_area(self.bars.diameter)

    def strength(self, room: Room) -> float:
        nominal = beams.diagonal_shear(self.area, room.basis.steel.fy, math.sin(self.angle), 1e12)
        return beams.PHI_DIAGONAL * nominal

    def side_cover(self, room: Room) -> float:
        """To the bars' centres, in the walls."""
        return min(self.lanes[0] - room.sides[0], room.sides[1] - self.lanes[-1])

    def bond(self, room: Room, near_top: bool = False) -> Bond:
        size, lanes, cover = self.bars.diameter, self.lanes, self.side_cover(room)
        spacing = min([self.pitch, *(b - a for a, b in zip(lanes, lanes[2:], strict=False))])
        if near_top:
            bent = room.basis.office.cover + HAIRPIN + 15 + size / 2
            cover = min(cover, HEAD_COVER * size if self.headed else bent)
        return room.bond(size, cover, spacing)

    def straight(self, room: Room) -> bool:
        """Whether both piers are long enough for plain ends."""
        return anchorage_depth(self.bond(room), "plain") * math.cos(self.angle) <= min(room.reach)


def top_limits(room: Room, size: float, headed: bool) -> tuple[float, float]:
    """The lowest and the highest level of a bar's centre in the walls."""
    (floor, ceiling), (foot, top) = room.headroom, room.levels
    if headed:
        half, cover = beams.head_diameter(size) / 2, HEAD_COVER * size + 1
        return max(floor + half, foot + cover), min(ceiling - half, top - cover)
    return floor + HAIRPIN + size / 2, ceiling - HAIRPIN - size / 2


@dataclass(frozen=True)
class _Entry:
    """One group where it enters one wall; `up` says which way it is heading."""

    room: Room
    groups: Groups
    end: int
    up: int

    @property
    def size(self) -> float:
        return self.groups.bars.diameter

    def level(self, layer: int) -> float:
        """At the face. Layer 0 is the outermost."""
        groups = self.groups
        off = (groups.half_depth - layer * groups.pitch) / math.cos(groups.angle)
        return groups.middle + self.up * (self.room.length * math.tan(groups.angle) / 2 + off)

    def to_bend(self, layer: int) -> float:
        """Along the bar, to where it must turn level to stay in the wall."""
        limit = top_limits(self.room, self.size, self.groups.headed)[self.up > 0]
        rise = self.up * (limit - self.level(layer)) - layer * self.groups.pitch
        return max(rise, 10.0) / math.sin(self.groups.angle)

    @property
    def bond(self) -> Bond:
        bond = self.groups.bond(self.room)
        near = self.to_bend(0) < anchorage_depth(bond, "plain") + 100 / math.sin(self.groups.angle)
        return self.groups.bond(self.room, near)

    @property
    def radius(self) -> float:
        """Of a bend under the wall's top, at which the concrete inside it can bear."""
        room, size, width = self.room, self.size, self.room.sides[1] - self.room.sides[0]
        cover = max(self.groups.side_cover(room) - size / 2, size / 2)
        inside = beams.bend_radius_for_bearing(
            self.groups.area, room.basis.steel.fy, width, room.wall_fc, size, cover
        )
        return max(round_up(inside, 25) + size / 2, anchorage.main_bend_radius(size))

    @property
    def beyond_bend(self) -> float:
        """The least bar that a bend needs after it."""
        return max(4 * self.size, self.radius * math.tan(self.groups.angle / 2) + 2 * self.size)

    def path(self, layer: int, length: float) -> list[Point2]:
        """From the face, as (depth into the wall, level)."""
        cos, sin = math.cos(self.groups.angle), math.sin(self.groups.angle)
        z, to_bend = self.level(layer), self.to_bend(layer)
        if length <= to_bend:
            return [(length * cos, z + self.up * length * sin)]
        bend = to_bend * cos, z + self.up * to_bend * sin
        return [bend, (bend[0] + max(length - to_bend + 10, self.beyond_bend), bend[1])]

    def longest(self, layer: int, depth: float) -> float:
        cos, to_bend = math.cos(self.groups.angle), self.to_bend(layer)
        length = depth / cos if depth <= to_bend * cos else to_bend + depth - to_bend * cos - 10
        return to_bend if to_bend < length < to_bend + self.beyond_bend else round_down(length, 10)

    def tails(self, lanes: tuple[float, ...]) -> tuple[list[list[Point2]], End]:
        """The path of each layer."""
        room, bond, layers = self.room, self.bond, range(self.groups.layers)
        fixed, reach = room.fixed, room.reach[self.end]
        plain = round_up(anchorage_depth(bond, "plain"), room.basis.office.length_step)
        fits = all(self.path(layer, fixed.embedment or plain)[-1][0] <= reach for layer in layers)
        kind = fixed.anchorage or ("straight" if fits else "head" if bond.takes_head else "hook")
        if self.groups.headed and self.to_bend(0) < plain:
            kind, plain = "head", round_down(min(map(self.to_bend, layers)), 10) - 10
        if kind == "hook":
            return [self._hooked(layer, plain) for layer in layers], "hook"
        if kind == "head" and not fixed.embedment:
            return self._headed(lanes, plain), "head"
        lengths = [fixed.embedment or min(plain, self.longest(each, reach)) for each in layers]
        return [*map(self.path, layers, lengths)], "head" if kind == "head" else "plain"

    def _headed(self, lanes: tuple[float, ...], plain: float) -> list[list[Point2]]:
        """At a length at which the heads miss the wall's vertical bars."""
        room, layers = self.room, range(self.groups.layers)
        most = min(plain, *(self.longest(each, room.reach[self.end]) for each in layers))
        spare = max(most - anchorage_depth(self.bond, "head") - 10, 0)
        lengths = [most - step * _HEAD_STEP for step in range(int(spare / _HEAD_STEP) + 1)]
        options = [[self.path(each, length) for each in layers] for length in lengths]
        options = options if self.groups.deep else options[::-1]

        def free(paths: list[list[Point2]]) -> bool:
            return not any(
                passing.touches(head, room.upright)
                for (layer, path), y in product(enumerate(paths), lanes)
                for points in [self.placed([(0.0, self.level(layer)), *path], y)]
                for head in heads_of(
                    Bar(self.size, 0, "diagonal", "beam", points, ("plain", "head"))
                )
            )

        return next(filter(free, options), options[0])

    def _hooked(self, layer: int, plain: float) -> list[Point2]:
        groups, size, fixed = self.groups, self.size, self.room.fixed
        cos, sin, to_bend = math.cos(groups.angle), math.sin(groups.angle), self.to_bend(layer)
        radius = self.radius if self.to_bend(0) < plain else anchorage.main_bend_radius(size)
        leg = radius + anchorage.main_hook_tail(size, 90)
        length = min(plain, self.longest(layer, self.room.reach[self.end] - leg * sin - size))
        if not groups.deep:
            nested = anchorage_depth(self.bond, "hook") + radius + groups.layers * groups.pitch
            length = min(length, round_up(nested, 10))
        # The hooks of the outer layers pass round those of the inner ones.
        nest = (groups.layers - 1 - layer if fixed.embedment else -layer) * groups.pitch
        length = max((fixed.embedment or length) + nest, radius + 2 * size)
        short = to_bend < length < to_bend + self.beyond_bend + radius
        points = self.path(layer, to_bend if short else length)
        across = (0.0, -self.up) if len(points) > 1 else (sin, -self.up * cos)
        depth, level = points[-1]
        return [*points, (depth + leg * across[0], level + leg * across[1])]

    def placed(self, path: list[Point2], y: float) -> tuple[tuple[float, float, float], ...]:
        return tuple((self.room.length + d if self.end else -d, y, z) for d, z in path)


def diagonal_bars(room: Room, groups: Groups) -> list[Bar]:
    size, count, bars = groups.bars.diameter, len(groups.lanes) // 2, []
    for group, way in ((0, 1), (1, -1)):
        lanes = groups.lanes[group::2]
        entries = _Entry(room, groups, 0, -way), _Entry(room, groups, 1, way)
        tails = [entry.tails(lanes) for entry in entries]
        kinds = tails[0][1], tails[1][1]
        bent = any(len(path) > 1 + (kind == "hook") for paths, kind in tails for path in paths)
        for index in range(groups.bars.number):
            layer, lane = divmod(index, count)
            left, right = (
                entry.placed(paths[layer if entry.up > 0 else -1 - layer], lanes[lane])
                for entry, (paths, _) in zip(entries, tails, strict=True)
            )
            points = (*left[::-1], *right)
            radius = entries[0].radius if bent else anchorage.main_bend_radius(size)
            fy = room.basis.steel.fy
            bars.append(
                Bar(size, fy, "diagonal", "beam", points, kinds, radius * (len(points) > 2))
            )
    return [_with_full_tails(bar) for bar in bars]


def _with_full_tails(bar: Bar) -> Bar:
    """A bar has one radius, so a wide bend at one end lengthens the hook at the other."""
    points, leg = list(bar.points), bar.bend_radius + anchorage.main_hook_tail(bar.diameter, 90)
    for end, tip, corner in zip(bar.ends, (0, -1), (1, -2), strict=True):
        if end == "hook":
            scale = leg / math.dist(points[tip], points[corner])
            x, y, z = (
                c + (t - c) * scale for t, c in zip(points[tip], points[corner], strict=True)
            )
            points[tip] = x, y, z
    return replace(bar, points=tuple(points))


def chosen_groups(room: Room, groups: Groups) -> BeamChoices:
    count = len(groups.lanes) // 2
    return replace(room.fixed, kind="diagonal", diagonals=groups.bars, per_layer=count)
