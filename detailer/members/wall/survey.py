"""A stack's bars as measured, with the analysis that several checks share."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from detailer.mechanics.interaction import SURELY_HOLDS, surface_of
from detailer.mechanics.section import Array, Section, each_at_axial
from detailer.members.wall.context import Context
from detailer.members.wall.design_shear import Case, DesignShear, design_shear_of, directions
from detailer.members.wall.edges import Edge, edges_of
from detailer.members.wall.layers import Layers
from detailer.members.wall.loads import Loads
from detailer.members.wall.shape import Stack, Tier, stacks_of
from detailer.members.wall.steel import Cut, shear_area
from detailer.members.wall.strands import Strands
from detailer.members.wall.strength import governing
from detailer.members.wall.strips import Strip
from detailer.model.bars import TIES, Bar
from detailer.model.building import Basis, Wall


@dataclass(frozen=True)
class Shear:
    """The design shear of a tier's legs along one direction."""

    demand: DesignShear
    legs: list[tuple[int, Strip]]
    area: float
    probable: float
    cases: list[Case]
    at_nominal_moment: float

    @property
    def largest(self) -> float:
        return max((case.design for case in self.cases), default=0.0)


class Survey:
    def __init__(self, context: Context, bars: Sequence[Bar], trial: bool = False) -> None:
        """Of a `trial` only the verdicts are read, so a ratio far under 1 need not be exact."""
        self.context, self.bars = context, bars
        self._exact_above = SURELY_HOLDS if trial else 0.0
        self.strands = Strands(context, bars)
        self.layers = Layers(context, bars)
        self.standing: list[Cut] = [self.strands.standing(tier) for tier in context.tiers]
        self.carrying: list[Cut] = [self.strands.carrying(tier) for tier in context.tiers]
        self.edges: list[list[Edge]] = edges_of(context, self.standing)

    @cached_property
    def ratios(self) -> list[tuple[Array, Array]]:
        """For each tier, the demand ratio of each load at its foot and at its top."""
        alike: dict[Section, list[Tier]] = {}
        for tier, cut in zip(self.context.tiers, self.carrying, strict=True):
            alike.setdefault(cut.section(tier), []).append(tier)
        found: dict[Tier, tuple[Array, Array]] = {}
        for section, tiers in alike.items():
            loads = [station.points for tier in tiers for station in (tier.bottom, tier.top)]
            ratios = surface_of(section).ratios_by_group(loads, above=self._exact_above)
            found |= {tier: (ratios[2 * i], ratios[2 * i + 1]) for i, tier in enumerate(tiers)}
        return [found[tier] for tier in self.context.tiers]

    @cached_property
    def in_plane(self) -> dict[Loads, tuple[float, float, float]]:
        """c, phi and Mn at each station's governing load, unless it is past the axial strength."""
        tiers = self.context.tiers
        points = [
            {
                loads: loads.points[governing(own)]
                for loads, own in zip((tier.bottom, tier.top), ratios, strict=True)
                if loads
            }
            for tier, ratios in zip(tiers, self.ratios, strict=True)
        ]
        cases = [[(p, math.pi * (mx < 0)) for p, mx, _ in own.values()] for own in points]
        sections = [cut.section(tier) for tier, cut in zip(tiers, self.carrying, strict=True)]
        return {
            loads: (c, phi, moment)
            for own, state in zip(points, each_at_axial(sections, cases, reduced=True), strict=True)
            for loads, c, phi, moment in zip(own, state.c, state.phi, state.mx, strict=True)
            if math.isfinite(moment)
        }

    @cached_property
    def shears(self) -> list[list[Shear]]:
        context, found = self.context, []
        steel = self.strands.present(context.tiers[context.stack.critical].z_bottom + 1)
        for tier, cut in zip(context.tiers, self.standing, strict=True):
            row, at_foot = [], self.strands.present(tier.z_bottom + 1) if tier.pier else cut
            for angle, legs in directions(tier).items():
                demand = design_shear_of(context, angle, steel)
                probable = demand.probable_moment(tier, at_foot)
                area = sum(shear_area(tier, strip, cut) for _, strip in legs)
                cases = demand.cases(tier, probable)
                brittle = demand.at_nominal_moment(tier, probable, cases)
                row.append(Shear(demand, legs, area, probable, cases, brittle))
            found.append(row)
        return found

    def shear_of(self, tier: int, strip: int) -> Shear:
        return next(s for s in self.shears[tier] if strip in (index for index, _ in s.legs))

    def held(self, index: int, seismic: bool = False) -> NDArray[np.bool_]:
        """Which of a tier's vertical bars stand in a tie's bend; `seismic` asks for 135 degrees."""
        cut = self.standing[index]
        held = np.zeros(len(cut), dtype=bool)
        for layer in self.layers.of(self.context.tiers[index]):
            is_tie = layer.bar.role in TIES or layer.closed
            if is_tie and (layer.seismic if seismic else min(layer.hooks) >= 90):
                held |= layer.holds(cut)
        return held


def surveys_of(wall: Wall, basis: Basis, bars: Sequence[Bar]) -> list[Survey]:
    """One for each stack of a wall, from bars in building coordinates."""
    stacks = stacks_of(wall, basis)
    own: dict[Stack, list[Bar]] = {stack: [] for stack in stacks}
    for bar in bars:
        stack = min(stacks, key=lambda each: each.distance(bar)) if stacks[1:] else stacks[0]
        own[stack].append(bar.placed(stack.frame.inverse()).rounded())
    return [Survey(Context(stack, basis), own[stack]) for stack in stacks]
