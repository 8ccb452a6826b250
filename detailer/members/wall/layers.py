"""Measures the transverse bars as placed: cages of hoops and crossties, and horizontal bars."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cache, lru_cache
from itertools import pairwise

import numpy as np

from detailer.mechanics.section import Array
from detailer.members.untangle import LARGEST_LIFT
from detailer.members.wall.cages import Cage, Layer, Tie
from detailer.members.wall.context import Context
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.model.bars import TIES, Bar

# The pieces of one layer are stacked, so they differ in level by up to this much.
LAYER_DEPTH = 60.0
_HANGING = 700.0

_Sides = tuple[tuple[Layer, bool], ...]
"""The layers that cross one section of a strip, each with the face along which it does."""


@dataclass(frozen=True)
class Web:
    """The horizontal steel that crosses a strip, where there is least of it."""

    area: float
    """Of one layer, all curtains together."""
    spacing: float
    fy: float
    curtains: int
    closed: bool


class Layers:
    def __init__(self, context: Context, bars: Sequence[Bar]) -> None:
        self.context = context
        self.all = [Layer(bar) for bar in bars if bar.role in (*TIES, "horizontal", "u_bar")]
        self._runs: dict[tuple[str, float], list[Layer]] = {}
        for layer in self.all:
            if layer.bar.count > 1:
                self._runs.setdefault((layer.bar.role, layer.bar.diameter), []).append(layer)
        middles = {layer: self._run_of(layer).middle for layer in self.all}
        self._by_tier = {
            tier: [layer for layer in self.all if tier.z_bottom <= middles[layer] < tier.z_top]
            for tier in context.tiers
        }
        # Several checks read each of these.
        self.ties, self.cages = cache(self._ties), cache(self._cages)
        self.confined, self.web = cache(self._confined), cache(self._web)
        self.shear_layers = cache(self._shear_layers)

    def _run_of(self, layer: Layer) -> Layer:
        """A lone layer at a floor belongs with the run of its own kind, on whichever side it is."""
        if layer.bar.count > 1:
            return layer
        tiers = self.context.tiers
        floor = min((tier.z_top for tier in tiers), key=lambda z: abs(z - layer.middle))
        if abs(floor - layer.middle) > 250 or floor == tiers[-1].z_top:
            return layer
        alike = [
            other
            for other in self._runs.get((layer.bar.role, layer.bar.diameter), ())
            if abs(other.middle - layer.middle) < 700 + other.bar.step[2] * other.bar.count / 2
            and other.at_place_of(layer)
            and np.abs(other.levels - layer.middle).min() < 700
        ]
        return min(
            alike, key=lambda other: (other.middle > floor) != (layer.middle > floor), default=layer
        )

    def of(self, tier: Tier) -> list[Layer]:
        return self._by_tier[tier]

    def within(self, tier: Tier, strip: Strip, *roles: str) -> list[tuple[Layer, Array]]:
        """A tier's layers that lie in a strip, each with its centreline in the strip's axes."""
        found = []
        for layer in self.of(tier):
            if layer.bar.role in roles:
                line, x0, y0, x1, y1, _ = layer.trace(strip)
                # The hook of a horizontal bar may turn into a column that is wider than the web.
                width = strip.thickness / (2 if layer.bar.role != "horizontal" else 1)
                along = x1 - x0 > y1 - y0 or layer.bar.role != "horizontal" or layer.closed
                if x0 >= strip.start and x1 <= strip.end and max(y1, -y0) <= width and along:
                    found.append((layer, line))
        return found

    def _ties(self, tier: Tier, strip: Strip) -> list[Tie]:
        """Records that alternate at one place are one tie."""
        groups: dict[object, list[Layer]] = {}
        for layer, _ in self.within(tier, strip, *TIES):
            groups.setdefault((layer.bar.role, layer.trace(strip).place), []).append(layer)
        found = []
        for group in groups.values():
            x0, y0, x1, y1 = np.array(group[0].trace(strip)[1:5]).round(2).tolist()
            found.append(Tie(tuple(group), x0, x1, y0, y1))
        return sorted(found, key=lambda tie: (tie.x0, tie.y0))

    def _cages(self, tier: Tier) -> list[Cage]:
        return [cage for index in range(len(tier.strips)) for cage in self._on_strip(tier, index)]

    def _on_strip(self, tier: Tier, index: int) -> list[Cage]:
        strip = tier.strips[index]
        ties = self.ties(tier, strip)
        chains: list[list[Tie]] = []
        # Hoops that only hang down from the story above confine nothing in this one.
        ties = [tie for tie in ties if tie.levels[0] < tier.z_bottom + _HANGING]
        ties = [tie for tie in ties if tie.levels[-1] > tier.z_bottom + LAYER_DEPTH]
        # Hoops of another width belong to a column or an arm that lies in this strip.
        cover = self.context.office.cover
        least, most = strip.thickness - 2 * (cover + 35), strip.thickness - cover
        for hoop in (
            t for t in ties if t.closed and abs(t.y0 + t.y1) < 20 and least < t.y1 - t.y0 < most
        ):
            if chains and hoop.x0 < max(other.x1 for other in chains[-1]):
                chains[-1].append(hoop)
            else:
                chains.append([hoop])
        cages = []
        for hoops in chains:
            x0, x1 = hoops[0].x0 - 20, max(hoop.x1 for hoop in hoops) + 20
            inner = [t for t in ties if not t.closed and t.x0 >= x0 and t.x1 <= x1 + 60]
            inner = [
                t for t in inner if min(t.layers[0].hooks) >= 90 and max(t.layers[0].hooks) >= 135
            ]
            spacing = max(self.spacing(tier, tie.levels) for tie in (*hoops, *inner))
            layers = [layer for hoop in hoops for layer in hoop.layers]
            middle = (hoops[0].x0 + hoops[0].x1) / 2
            middle = min(middle, x0 + 120) if x0 - strip.start < strip.end - x1 else x1 - 120
            spacing = max(spacing, self._gap_at_foot(tier, strip, layers, middle) - LARGEST_LIFT)
            cages.append(Cage(index, tuple(hoops), tuple(inner), spacing))
        return cages

    def spacing(self, tier: Tier, levels: Array) -> float:
        """The widest gap in a tier, that to its foot and that to its top included."""
        tiers = self.context.tiers
        index = tiers.index(tier)
        is_top = index + 1 == len(tiers) or tiers[index + 1].plan != tier.plan
        top = tier.z_top - is_top * self.context.roof_band
        if not (is_top or self.context.wall_goes_on(index)):
            top -= self.context.office.cover + LARGEST_LIFT  # under a ledge
        ends = max(levels[0] - tier.z_bottom, top - levels[-1]) - LAYER_DEPTH
        return round(max(float(ends), _widest_step(tuple((levels - levels[0]).tolist()))), 2)

    def _gap_at_foot(self, tier: Tier, strip: Strip, own: Sequence[Layer], x: float) -> float:
        """From a tier's first layer down to the last of its kind, or else to the floor."""
        first = min(layer.levels[0] for layer in own)
        index = self.context.tiers.index(tier)
        if not index or self.context.tiers[index - 1].plan != tier.plan:
            return float(first - tier.z_bottom)
        below = self.context.tiers[index - 1]
        role = own[0].bar.role
        # Where a story has no horizontal bars, its hoops stand in for them.
        spanned = role == "horizontal" and self.within(below, strip, role)
        roles = (role,) if spanned else ("hoop", role)
        levels = [
            layer.levels[-1]
            for layer in self.of(below)
            if layer.bar.role in roles and (trace := layer.trace(strip)).x0 < x < trace.x1
        ]
        return round(float(first - max(levels, default=tier.z_bottom)), 2)

    def _confined(self, tier: Tier, index: int) -> list[tuple[float, float]]:
        """The stretches of a strip's centreline that lie in any hoop, or in its cover."""
        strip, stretches = tier.strips[index], []
        for cage in self.cages(tier):
            own = tier.strips[cage.strip]
            corners = [
                own.frame.to_building(x, y * cage.width)
                for x in (cage.x0, cage.x1)
                for y in (-0.5, 0.5)
            ]
            x, y = strip.local(corners).T
            if y.min() < 0 < y.max() and x.min() < strip.end and x.max() > strip.start:
                cover = (own.thickness - cage.width) / 2 + 10
                start = strip.start if x.min() - strip.start <= cover else x.min()
                end = strip.end if strip.end - x.max() <= cover else x.max()
                stretches.append((round(float(start), 2), round(float(end), 2)))
        merged: list[tuple[float, float]] = []
        for start, end in sorted(stretches):
            if merged and start <= merged[-1][1]:
                merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
            else:
                merged.append((start, end))
        return merged

    def _shear_layers(self, tier: Tier, strip: Strip) -> list[tuple[Layer, Array]]:
        """Horizontal bars; where there are none, hoops that span the whole strip."""
        found = self.within(tier, strip, "horizontal")
        # A pier's closed bars run on a little into the next story, and are not that story's steel.
        rings = [layer for layer, _ in found if layer.closed]
        strays = {
            ring
            for ring in rings
            for alike in [[r.levels for r in rings if r.at_place_of(ring)]]
            if np.ptp(np.concatenate(alike)) < min(_HANGING, tier.height / 3)
        }
        return [pair for pair in found if pair[0] not in strays] or [
            (layer, line)
            for layer, line in self.within(tier, strip, "hoop")
            if layer.closed and np.ptp(line[:, 0]) >= strip.length - 250
        ]

    def _web(self, tier: Tier, strip: Strip) -> Web:
        layers = self.shear_layers(tier, strip)
        crossed = dict.fromkeys(
            _crossed(layers, strip.start + share * strip.length) for share in (0.35, 0.5, 0.65)
        )
        webs = [self._crossing(tier, layers, sides) for sides in crossed]
        web = min(webs, key=lambda web: web.area * web.fy / web.spacing)
        if not layers:
            return web
        gaps, middle = [web.spacing], strip.start + strip.length / 2
        for side in {main_y(line) > 0 for _, line in layers}:
            own = [layer for layer, line in layers if layer.closed or (main_y(line) > 0) == side]
            gap = self._gap_at_foot(tier, strip, own, middle)
            gaps.append(gap - LARGEST_LIFT - own[0].bar.diameter)
        # Two layers near the middle are one curtain.
        apart = min(np.abs(line[:, 1]).max() for _, line in layers) >= strip.thickness / 10
        # In a wall that is confined throughout they lie inside the boundary bars, as they must.
        apart |= any(x0 < middle < x1 for x0, x1 in self.confined(tier, tier.strips.index(strip)))
        curtains = web.curtains if apart else min(web.curtains, 1)
        return replace(web, spacing=max(gaps), curtains=curtains)

    def _crossing(self, tier: Tier, layers: list[tuple[Layer, Array]], sides: _Sides) -> Web:
        faces: dict[bool, list[Layer]] = {}
        for layer, side in sides:
            faces.setdefault(side, []).append(layer)
        if not faces:
            return Web(0.0, tier.height, 0.0, 0, False)
        spacings = []
        for side, face in faces.items():
            beside = [layer for layer, line in layers if layer.closed or (main_y(line) > 0) == side]
            every = np.concatenate([layer.levels for layer in (*face, *beside)])
            # Bars that lap lie one on the other, and are one layer at the upper one's level.
            levels = np.concatenate([layer.levels for layer in face])
            together = np.abs(levels[:, None] - every) <= 1.5 * face[0].bar.diameter
            highest = np.where(together, every, -np.inf).max(axis=1)
            spacings.append(self.spacing(tier, np.array(sorted({*highest.round(1).tolist()}))))
        used = [layer for face in faces.values() for layer in face]
        return Web(
            sum(min(layer.bar.area for layer in face) for face in faces.values()),
            max(spacings),
            min(layer.bar.fy for layer in used),
            len(faces),
            all(layer.closed for layer in used),
        )


def _crossed(layers: list[tuple[Layer, Array]], x: float) -> _Sides:
    found = []
    for layer, line in layers:
        # Only the long runs count, and not the tail of a hook that happens to cross.
        runs = pairwise(line.tolist())
        sides = {y > 0 for (a, y), (b, _) in runs if a != b and (a - x) * (b - x) <= 0}
        if not layer.closed and len(sides) > 1:
            sides = {main_y(line) > 0}
        found += [(layer, side) for side in sides]
    return tuple(found)


@lru_cache(maxsize=512)
def _widest_step(rises: tuple[float, ...]) -> float:
    """A layer may be lifted to clear another bar, as long as the next ones make it up."""
    if len(rises) < 2:
        return -np.inf
    levels, between = np.array(rises), np.arange(len(rises)) - np.arange(len(rises))[:, None]
    rise = (levels - levels[:, None] - LARGEST_LIFT) / np.maximum(between, 1)
    return float(max(rise[between > 0].max(), np.sort(np.diff(levels))[(len(levels) - 2) // 2]))


def depth_below(z: float, layers: Sequence[Layer], spacing: float) -> float:
    """How far layers go on below a level without a gap wider than `spacing`."""
    reached = z
    for level in sorted(
        (level for layer in layers for level in layer.levels.tolist() if level < z), reverse=True
    ):
        if reached - level > spacing + 0.5:
            break
        reached = level
    return round(float(z - reached), 2)


def main_y(line: Array) -> float:
    """The y of a horizontal bar's longest run."""
    return float(line[np.abs(line[1:, 0] - line[:-1, 0]).argmax(), 1])
