"""What the design, the cage and the checks of one stack all start from."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from functools import cached_property
from itertools import pairwise

from detailer.codes.editions import EDITIONS, Edition
from detailer.members.bond import Bond
from detailer.members.wall.citations import CITATIONS
from detailer.members.wall.shape import Stack, Tier
from detailer.members.wall.yielding import Yielding, moment_and_shear, yielding_of
from detailer.members.working import Working
from detailer.model.building import Basis
from detailer.model.settings import Office


@dataclass(frozen=True, eq=False)
class Context:
    stack: Stack
    basis: Basis
    _bonds: dict[object, Bond] = field(default_factory=dict, init=False)

    @cached_property
    def edition(self) -> Edition:
        return EDITIONS[self.basis.code]

    @cached_property
    def office(self) -> Office:
        return self.basis.office

    @cached_property
    def tiers(self) -> tuple[Tier, ...]:
        return self.stack.tiers

    @cached_property
    def yielding(self) -> Yielding:
        return yielding_of(self.stack, self.edition)

    @property
    def support_fc(self) -> float:
        """Unless it is given, the weakest concrete that the edition allows."""
        given = self.basis.foundation.fc if self.stack.on_foundation else self.basis.floor_fc
        return given or min(self.edition.least_fc_accepted, self.tiers[0].fc)

    @property
    def support_depth(self) -> float | None:
        return self.basis.foundation.depth if self.stack.on_foundation else None

    @property
    def edge_distance(self) -> float | None:
        return self.basis.foundation.edge_distance if self.stack.on_foundation else None

    @property
    def below_dowels(self) -> float:
        """The foundation's depth under the lowest end of a dowel."""
        return self.basis.foundation.cover + self.basis.foundation.bottom_bars

    def bond(self, z: float, diameter: float, fy: float, cover: float, spacing: float) -> Bond:
        """For a vertical bar that laps or is developed from level `z` upwards."""
        key = (z, diameter, fy, cover, spacing)
        if key not in self._bonds:
            bond = Bond(self.edition, diameter, fy, self.stack.tier_at(z).fc, cover, spacing)
            self._bonds[key] = replace(bond, yielding=self.yielding.factor(z - 1, z + bond.lap()))
        return self._bonds[key]

    def bond_below(
        self, z: float, diameter: float, fy: float, cover: float, spacing: float, support: bool
    ) -> Bond:
        """For a bar anchored downwards from the floor at `z`, in a support or in the wall."""
        fc = self.support_fc if support else self.stack.tier_at(z - 1).fc
        cover += (self.edge_distance or 0.0) if support and z <= self.stack.z_bottom else 0.0
        factor = self.yielding.factor(z - 1, z + 1)
        return Bond(self.edition, diameter, fy, fc, cover, spacing, factor)

    def working(self, story: str = "", where: str = "") -> Working:
        return Working(self.basis.code, CITATIONS, story, where)

    @cached_property
    def roof_band(self) -> float:
        """The depth under a wall's top that its hooks take up, and that needs no hoops."""
        return max(self.office.slab_depth, 250.0)

    @property
    def near_edge(self) -> bool:
        """18.13.2.4: within half the foundation's depth of its edge, or not known to be further."""
        depth, edge = self.support_depth, self.edge_distance
        return depth is None or edge is None or edge < depth / 2

    def moment_and_shear(self, angle: float) -> tuple[float, float]:
        """Mu and Vu at the critical section."""
        return moment_and_shear(self.tiers[self.stack.critical], angle)

    def wall_goes_on(self, index: int) -> bool:
        """Whether all of a tier has concrete above it."""
        return index + 1 < len(self.tiers) and self._covered[index]

    @cached_property
    def _covered(self) -> list[bool]:
        return [above.inside(-1).contains(tier.polygon) for tier, above in pairwise(self.tiers)]

    def wall_below(self, index: int) -> bool:
        """Whether all of a tier stands on concrete: the tier below, or the stack's support."""
        return not index or self.tiers[index - 1].inside(-1).contains(self.tiers[index].polygon)

    def pier_starts(self, index: int) -> bool:
        """Whether a tier is a pier whose hoops do not simply come up from the same pier below."""
        tier, below = self.tiers[index], self.tiers[index - 1]
        return tier.pier and not (index and below.pier and below.plan == tier.plan)

    @cached_property
    def thinnest(self) -> float:
        return min(strip.thickness for tier in self.tiers for strip in tier.strips)
