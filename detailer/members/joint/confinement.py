"""What the code asks of a joint's hoops, for the cage to provide and the checks to demand."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from detailer.codes import boundary, joints, piers
from detailer.members.bond import Use, plainly
from detailer.members.joint.restraint import enclosed
from detailer.model.building import Steel
from detailer.model.joints import Joint


class Stretch(NamedTuple):
    """Part of the joint's depth. Levels are measured up from the beams' tops."""

    top: float
    bottom: float
    relaxed: bool
    """Within the shallowest of four wide beams, where half the hoops do."""

    def holds(self, z: float) -> bool:
        return self.bottom <= z < self.top


def stretches(joint: Joint) -> list[Stretch]:
    top = 0.0 if joint.column.rise else -joint.cover
    shallowest = min(beam.depth for beam in joint.beams)
    if joint.frame != "special" or not enclosed(joint):
        return [Stretch(top, -joint.depth, False)]
    if shallowest == joint.depth:
        return [Stretch(top, -joint.depth, True)]
    if joint.depth - shallowest < joints.RELAXED_SPACING:  # Too little for a spacing of its own.
        return [Stretch(top, -joint.depth, False)]
    return [Stretch(top, -shallowest, True), Stretch(-shallowest, -joint.depth, False)]


def heavily_loaded(joint: Joint) -> bool:
    column = joint.column
    heavy = piers.heavily_loaded(column.axial or 0.0, column.x * column.y, joint.fc)
    return joint.frame == "special" and heavy


def held_spacing_limit(joint: Joint) -> float:
    return (
        piers.HEAVY_SUPPORT_SPACING if heavily_loaded(joint) else boundary.ORDINARY_SUPPORT_SPACING
    )


def unheld_reach(bars: Sequence[float], held: Sequence[float], diameter: float) -> float:
    """Along one face: the clear distance from a bar to the held ones on either side of it."""
    reaches = (
        max(bar - before, after - bar) - diameter
        for before, after in pairwise(held)
        for bar in bars
        if before < bar < after
    )
    return max(reaches, default=0.0)


def spacing_limit(
    joint: Joint, fy: float, bar: float, tie: float, hx: float, relaxed: bool, use: Use = plainly
) -> float:
    side = min(joint.column.x, joint.column.y)
    if joint.frame == "ordinary":
        return use(joints.ordinary_joint_spacing, side, bar, tie)
    if joint.frame == "intermediate":
        return use(joints.intermediate_joint_spacing, side, bar, fy)
    if relaxed:
        return joints.RELAXED_SPACING
    support = use(boundary.hoop_spacing_for_support, hx)
    return use(joints.special_joint_spacing, side, bar, fy, support)


def ratio_needed(
    joint: Joint, steel: Steel, core: float, held: int, relaxed: bool, use: Use = plainly
) -> float:
    """Ash/(s bc) of a special frame. `held` counts the bars in a hoop's corner or a hook."""
    column = joint.column
    ratio = use(joints.joint_confinement_needed, column.x * column.y, core, joint.fc, steel.fyt)
    if heavily_loaded(joint) and column.axial:
        heavy = use(piers.heavy_confinement, column.axial, core, joint.fc, steel.fyt, held)
        ratio = max(ratio, heavy)
    return use(joints.joint_half_confinement, ratio) if relaxed else ratio
