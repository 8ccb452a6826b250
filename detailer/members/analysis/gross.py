"""A tier's gross section and its loads, for bending along one direction."""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from detailer.mechanics.properties import second_moments
from detailer.members.wall.shape import Tier


class Gross(NamedTuple):
    area: float
    inertia: float
    reach: float
    """From the centroid to the edge to which the direction points."""


class Load(NamedTuple):
    axial: float
    moment: float
    """Positive where it compresses that edge."""
    shear: float
    combination: str


def gross(tier: Tier, angle: float) -> Gross:
    section, direction = tier.concrete, np.array([math.cos(angle), math.sin(angle)])
    inertia = float(direction @ second_moments(section) @ direction)
    reach = tier.extent(angle)[1] - float(tier.centroid @ direction)
    return Gross(section.gross_area, inertia, reach)


def loads_along(tier: Tier, angle: float, seismic_only: bool = True) -> list[Load]:
    """Every pairing at the foot and at the top. Bending across the direction is left out."""
    found = []
    for loads in (tier.bottom, tier.top):
        shears, moments = loads.shear(angle).tolist(), loads.moments(angle).tolist()
        for axial, moment, owner in zip(
            loads.points[:, 0].tolist(), moments, loads.owner.tolist(), strict=True
        ):
            if loads.seismic[owner] or not seismic_only:
                found.append(Load(axial, moment, shears[owner], loads.names[owner]))
    return list(dict.fromkeys(found))
