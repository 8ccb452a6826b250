"""A conventional beam's top and bottom bars: how many, in which lanes, and their ends."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import product

import numpy as np

from detailer.codes import anchorage, beams, shear, ties
from detailer.mechanics import passing
from detailer.members.bond import anchorage_depth
from detailer.members.coupling_beam.demands import Demands
from detailer.members.coupling_beam.embedded import heads_of
from detailer.members.coupling_beam.room import Room, find_lanes
from detailer.members.shapes import corner_inset, corner_shift, hook_leg, round_down, round_up
from detailer.model.bars import Bar, End, bar_area
from detailer.model.beams import BarSet
from detailer.model.geometry import Point2

_LAYERS = 3


@dataclass(frozen=True)
class Faces:
    """The top and the bottom bars, which share their lanes."""

    faces: tuple[BarSet, BarSet]
    lanes: tuple[float, ...]
    hoop: float
    up: Point2
    """The levels of the hoop's centreline."""

    @property
    def pitch(self) -> float:
        size = max(face.diameter for face in self.faces)
        return round_up(max(3 * size, past_hook(self.hoop, size)), 5)

    def spots(self, face: int) -> list[tuple[float, float, int]]:
        """(y, z, layer) of the top (0) or the bottom bars; a short layer keeps to the corners."""
        number, size = self.faces[face]
        inset = corner_inset(self.hoop, size)
        count, way = len(self.lanes), 2 * face - 1
        order = sorted(range(count), key=lambda lane: min(lane, count - 1 - lane))
        return [
            (self.lanes[order[lane]], self.up[1 - face] + way * (inset + layer * self.pitch), layer)
            for layer, lane in (divmod(index, count) for index in range(number))
        ]

    def steel(self, room: Room, face: int) -> tuple[float, float]:
        """The area, and its depth from the other face."""
        number, size = self.faces[face]
        z = sum(z for _, z, _ in self.spots(face)) / number
        return number * bar_area(size), room.depth - z if face else z


def past_hook(hoop: float, size: float) -> float:
    """From a corner bar to the nearest that the tail of the hoop's hook leaves room for."""
    return math.sqrt(2) * (ties.tie_bend_radius(hoop) + (hoop + size) / 2)


def _strength(room: Room, area: float, depth: float) -> float:
    fy = room.basis.steel.fy
    block = beams.beam_block_depth(area, fy, room.fc, room.width)
    strain = beams.beam_strain(depth, block, room.fc)
    return beams.beam_design_moment(beams.beam_moment(area, fy, depth, block), strain, fy)


def _lanes(room: Room, size: float, count: int, hoop: float, avoid: int) -> list[float] | None:
    half = room.width / 2 - room.cover - hoop - size / 2 - corner_shift(hoop, size)
    if avoid == 0:
        return [half * (2 * index / (count - 1) - 1) for index in range(count)]
    depth = room.fixed.embedment or room.bond(size, 2 * size, 2 * size).straight()
    taken = room.vertical_bars(min(depth, max(room.reach)) + size, 0) if avoid > 1 else []
    if avoid > 1 and room.bond(size, 2 * size, 3 * size).straight() > min(room.reach):
        # The tail of a hook crosses every level, so no bar may run along the wall in its lane.
        taken = [*taken, *room.long_runs(max(room.reach))]
    clear = max(room.clear(size), past_hook(hoop, size) - size if count > 2 else 0)
    lanes = find_lanes(taken, half, size, count, 1, clear)
    # A hoop needs room for its two bends.
    return lanes if lanes and lanes[-1] - lanes[0] + size >= 4 * hoop else None


def hoop_shear(room: Room, demands: Demands, main: Faces) -> tuple[float, float]:
    """What the probable moments of these bars leave for the hoops, and the effective depth."""
    faces, fy = [main.steel(room, face) for face in (0, 1)], room.basis.steel.fy
    depth = min(depth for _, depth in faces)
    first, second = (beams.beam_probable_moment(a, fy, d, room.fc, room.width) for a, d in faces)
    force = beams.beam_design_shear(first, second, room.length, demands.gravity, demands.shear)
    section = room.fc, room.width, room.depth, depth
    concrete = beams.beam_concrete_shear(
        force, demands.gravity, demands.least_compression, *section
    )
    return force / shear.PHI_SHEAR - concrete, depth


def _over_limit(room: Room, demands: Demands, main: Faces) -> float:
    needed, depth = hoop_shear(room, demands, main)
    return round(max(needed / beams.beam_hoop_shear_limit(room.fc, room.width, depth), 1), 3)


def choose_faces(room: Room, demands: Demands, hoop: float) -> list[Faces]:
    """Those that pass the walls' bars, from the lightest that carry the moments."""
    fixed, fy = room.fixed, room.basis.steel.fy
    given = [face for face in (fixed.top, fixed.bottom) if face]
    sizes = [max(face.diameter for face in given)] if given else room.basis.office.boundary_bars
    counts = [max(fixed.per_layer, 2)] if fixed.per_layer else range(2, 9)
    edge = room.cover + hoop / 2
    for avoid in (2, 1, 0):
        options = []
        for size, count in product(sizes, counts if avoid else counts[:1]):
            if not (lanes := _lanes(room, size, count, hoop, avoid)):
                continue
            inset = hoop / 2 + corner_shift(hoop, size)
            up = (
                max(edge, room.headroom[0] - inset),
                min(room.depth - edge, room.headroom[1] + inset),
            )
            least = BarSet(count, size)
            main = Faces((fixed.top or least, fixed.bottom or least), tuple(lanes), hoop, up)
            short = 0.0
            for face, moment in enumerate(demands.moments):
                while True:
                    area, depth = main.steel(room, face)
                    needed = max(moment, demands.moments[0] / 2 * face)
                    lack = max(
                        needed / max(_strength(room, area, depth), 1),
                        beams.least_beam_steel(room.fc, fy, room.width, depth) / area,
                        face * 0.55 * main.steel(room, 0)[0] / area,
                    )
                    number = main.faces[face].number
                    more = number + (2 if count % 2 == 0 or number % count == 0 else 1)
                    heavy = (
                        more * bar_area(size) > beams.largest_beam_ratio(fy) * room.width * depth
                    )
                    if (
                        lack <= 1
                        or (fixed.top, fixed.bottom)[face]
                        or more > _LAYERS * count
                        or heavy
                    ):
                        break
                    grown = BarSet(more, size)
                    main = replace(
                        main, faces=(main.faces[0], grown) if face else (grown, main.faces[1])
                    )
                short = max(short, lack - 1)
            number = sum(face.number for face in main.faces)
            layers = math.ceil(max(face.number for face in main.faces) / count)
            # Small bars need close hoops.
            cost = number * bar_area(size) * (1 + 0.02 * number + 0.15 * layers) * max(1, 18 / size)
            # A cage that lies off the middle leaves one side of the beam bare.
            cost *= 1 + abs(lanes[0] + lanes[-1]) / 50
            if all(face.number >= count for face in main.faces) or fixed.per_layer:
                options.append(((round(short, 6), _over_limit(room, demands, main)), cost, main))
        if options:
            return [main for *_, main in sorted(options, key=lambda option: option[:2])]
    raise AssertionError("two lanes can always be squeezed in")


def face_bars(room: Room, main: Faces, face: int, heads: bool) -> Iterator[Bar]:
    size, fixed, spots = main.faces[face].diameter, room.fixed, main.spots(face)
    gaps = [math.dist(a[:2], b[:2]) for a, b in product(spots, spots) if a != b]
    cover = min(
        *(main.lanes[0] - room.sides[0], room.sides[1] - main.lanes[-1]),
        *(min(z - room.levels[0], room.levels[1] - z) for _, z, _ in spots),
    )
    bond, step = room.bond(size, cover, min(gaps)), room.basis.office.length_step
    straight, leg, way = (
        round_up(anchorage_depth(bond, "plain"), step),
        hook_leg(size),
        2 * face - 1,
    )

    # A tail that would reach the top bars turns down instead.
    between = min(z for _, z, _ in main.spots(0)) - max(z for _, z, _ in main.spots(1))
    down = face == 1 and leg > between - size and room.headroom[0] < -leg
    way = -1 if down else way

    def heads_free(end: int, depth: float) -> bool:
        xs = (room.length, room.length + depth) if end else (0.0, -depth)
        paths = (tuple((x, y, z) for x in xs) for y, z, _ in spots)
        bars = (Bar(size, 0, "longitudinal", "beam", path, ("plain", "head")) for path in paths)
        return not any(passing.touches(head, room.upright) for b in bars for head in heads_of(b))

    @cache
    def tail(end: int, layer: int) -> tuple[float, End]:
        reach = round_down(room.reach[end], 10)
        short = "head" if heads and bond.takes_head else "hook"
        kind = fixed.anchorage or ("straight" if (fixed.embedment or straight) <= reach else short)
        if kind == "straight":
            return fixed.embedment or min(straight, reach), "plain"
        if kind == "head":
            least = anchorage_depth(bond, "head")
            depths = np.arange(min(straight, reach), least, -30.0).tolist()
            free = (depth for depth in depths if heads_free(end, depth))
            return fixed.embedment or next(free, min(straight, reach)), "head"
        # Outer hooks pass round inner ones, and the top ones round the bottom ones that they meet.
        deepest = [max(layer for *_, layer in main.spots(each)) for each in (0, 1)]
        meet = 2 * leg + sum(deepest) * main.pitch > main.up[1] - main.up[0] - 3 * size
        order = (layer if down else deepest[face] - layer) + (deepest[1] + 1) * (meet and face == 0)
        total = deepest[face] if not meet else sum(deepest) + 1
        nest = size + room.clear(size)
        depth = fixed.embedment or min(
            round_up(anchorage_depth(bond, "hook"), 10), reach - total * nest
        )
        legs = room.cross_legs(end, main.lanes, size)
        for turn in range(order + 1):
            depth += nest * (turn > 0)
            while (
                not fixed.embedment and (hit := passing.covering(legs, depth)) and hit[1] <= reach
            ):
                depth = hit[1]
        return max(depth, 5 * size), "hook"

    for y, z, layer in spots:
        (left, first), (right, last) = tail(0, layer), tail(1, layer)
        points = [(-left, y, z), (room.length + right, y, z)]
        points = [(-left, y, z + way * leg)] * (first == "hook") + points
        points += [(room.length + right, y, z + way * leg)] * (last == "hook")
        radius = anchorage.main_bend_radius(size) if len(points) > 2 else 0.0
        yield Bar(
            size, room.basis.steel.fy, "longitudinal", "beam", tuple(points), (first, last), radius
        )
