"""The bars of a joint, about the column's centre and with z = 0 at the beams' tops."""

from __future__ import annotations

from dataclasses import dataclass

import numpy as np

from detailer.codes.anchorage import main_bend_radius
from detailer.mechanics.passing import samples
from detailer.mechanics.section import Array
from detailer.members.joint import contact
from detailer.members.joint.hoops import choose_ties, column_bars, place_ties
from detailer.members.joint.runs import Run, lay_runs
from detailer.members.lengths import rounded_lengths
from detailer.members.shapes import hook_leg
from detailer.model.bars import Bar
from detailer.model.building import Basis
from detailer.model.geometry import Point3
from detailer.model.joints import Face, Joint, JointBeam, Side

REACH = 300.0
"""How far the beams' and the column's bars are shown beyond the joint."""
_SET_BACKS = tuple(range(0, 101, 5))


@dataclass(frozen=True)
class Cage:
    beams: dict[tuple[Side, Face], list[Bar]]
    """The bars that cross each face of the column. One that passes through is under both."""
    column: list[Bar]
    ties: list[Bar]

    @property
    def beam_bars(self) -> list[Bar]:
        return list({id(bar): bar for bars in self.beams.values() for bar in bars}.values())


def build_cage(joint: Joint, basis: Basis) -> Cage:
    size, fy = joint.column.bar, basis.steel.fy
    ties = choose_ties(joint, basis, size) if size else None
    column = column_bars(joint, ties, size, fy, REACH) if ties and size else []
    # Where the hoops are not known, room is left for the office's largest.
    core = joint.cover + (ties.diameter if ties else max(basis.office.tie_bars))
    runs = lay_runs(joint, basis.office.aggregate, core, column, ties)
    bands = [(run.z - run.diameter / 2, run.z + run.diameter / 2) for run in runs]
    hoops = place_ties(joint, ties, basis.steel.fyt, bands) if ties and runs else []
    hoops = rounded_lengths(hoops, basis.office)
    straight = [_straight(joint, run, fy, core) for run in runs]
    bars = [None if run.hooked else bar for run, bar in zip(runs, straight, strict=True)]
    if None in bars:
        placed = contact.rods([*column, *hoops, *filter(None, bars)])
        pieces = [contact.rods([bar]) for bar in straight]
        for index, run in enumerate(runs):
            if run.hooked:
                waiting = (i for i, r in enumerate(runs) if r.axis != run.axis and not bars[i])
                others = np.concatenate([placed, *(pieces[i] for i in waiting)])
                bars[index] = hooked = _hooked(joint, run, fy, core, others)
                placed = np.concatenate([placed, contact.rods([hooked])])
    beams: dict[tuple[Side, Face], list[Bar]] = {}
    for run, bar in zip(runs, filter(None, bars), strict=True):
        for beam in run.beams:
            beams.setdefault((beam.side, run.face), []).append(bar)
    return Cage(beams, column, hoops)


def _point(run: Run, along: float, lift: float = 0.0) -> Point3:
    x, y = (along, run.lane) if run.axis == "x" else (run.lane, along)
    return x, y, run.z + lift


def _outer_end(joint: Joint, run: Run, beam: JointBeam) -> Point3:
    reach = REACH if beam.length is None else min(REACH, beam.length - joint.cover)
    return _point(run, beam.sign * (joint.column.size(beam.axis) / 2 + reach))


def _straight(joint: Joint, run: Run, fy: float, core: float) -> Bar:
    """A bar that passes through, or one that stops at the far column bars under a head."""
    ends = tuple(_outer_end(joint, run, beam) for beam in run.beams)
    if len(ends) == 2:
        return Bar(run.diameter, fy, "longitudinal", "beam", ends)
    far = joint.column.size(run.axis) / 2 - core - (joint.column.bar or 0) - run.diameter
    points = (*ends, _point(run, -run.beams[0].sign * far))
    return Bar(run.diameter, fy, "longitudinal", "beam", points, ("plain", "head"))


def _hooked(joint: Joint, run: Run, fy: float, core: float, others: Array) -> Bar:
    """Turned into the joint, as near the far face of the core as the other bars allow."""
    beam, size = run.beams[0], run.diameter
    far = joint.column.size(run.axis) / 2 - core - size / 2
    leg = hook_leg(size) * (-1 if run.face == "top" else 1)

    def bar(set_back: float) -> Bar:
        corner = -beam.sign * (far - set_back)
        points = _outer_end(joint, run, beam), _point(run, corner), _point(run, corner, leg)
        radius = main_bend_radius(size)
        return Bar(size, fy, "longitudinal", "beam", points, ("plain", "hook"), radius)

    index = int(run.axis == "y")
    points = samples(bar(0))
    points = points[beam.sign * points[:, index] < main_bend_radius(size) - far + 1]
    back = np.eye(3)[index] * beam.sign
    clear = (
        set_back
        for set_back in _SET_BACKS
        if contact.overlaps(points + back * set_back, size / 2, others).max() <= contact.TOUCHING
    )
    return bar(next(clear, 0))
