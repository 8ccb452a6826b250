"""Whether the beams' bars fit their beams and pass the column's, and the materials' limits."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from itertools import combinations

import numpy as np

from detailer.codes import joints, ties
from detailer.codes.beams import beam_steel_ratio, largest_beam_ratio
from detailer.codes.editions import EDITIONS
from detailer.mechanics.passing import samples
from detailer.mechanics.section import Array
from detailer.members.joint import contact
from detailer.members.joint.cage import Cage
from detailer.members.joint.shear import effective_depth, measured_depth, steel
from detailer.members.working import Working
from detailer.model.bars import Bar
from detailer.model.building import Basis
from detailer.model.checks import Check, Status
from detailer.model.joints import FACES, Face, Joint, JointBeam, written
from detailer.model.messages import message

_DEPTH_SLACK = 5  # mm by which a given effective depth may exceed the bars'


def placed_layers(bars: Sequence[Bar], face: Face) -> list[list[Bar]]:
    levels = sorted({bar.points[0][2] for bar in bars}, reverse=face == "top")
    return [[bar for bar in bars if bar.points[0][2] == z] for z in levels]


def as_placed(bars: Sequence[Bar], face: Face) -> str:
    layers = placed_layers(bars, face)
    return written(tuple(tuple(sorted((b.diameter for b in x), reverse=True)) for x in layers))


def material_checks(joint: Joint, basis: Basis, start: Working) -> Iterator[Check]:
    if joint.frame == "special":
        least = EDITIONS[basis.code].fc_required(joint.fc)
        yield start.check("joint.concrete_grade", least, joint.fc, "MPa")
        yield start.check("joint.steel_grade", basis.steel.fy, joints.LARGEST_SPECIAL_FY, "MPa")


def beam_checks(joint: Joint, cage: Cage, basis: Basis, start: Working) -> Iterator[Check]:
    for beam in joint.beams:
        if abs(beam.skew) > joints.SQUARE_ENOUGH:
            note = message("joint_note.skew", side=beam.side, skew=f"{abs(beam.skew):g}")
            yield start.at(where=beam.side).finding("joint.skew", "not_checked", note)
        for face in FACES:
            if (beam.side, face) in cage.beams:
                work = start.at(where=f"{beam.side} {face}_bars")
                yield from _face(joint, beam, face, cage, basis, work)
    if cage.column:
        work, size = start.at(), cage.column[0].diameter
        apart = min(math.dist(a.points[0], b.points[0]) for a, b in combinations(cage.column, 2))
        needed = work.use(ties.boundary_clear_spacing, size, basis.office.aggregate)
        yield work.check("joint.column_spacing", needed, apart - size, "mm")


def _face(
    joint: Joint, beam: JointBeam, face: Face, cage: Cage, basis: Basis, start: Working
) -> Iterator[Check]:
    bars = cage.beams[beam.side, face]
    if joint.frame == "special":
        work = start.at()
        depth = min(effective_depth(beam, face, cage), measured_depth(beam, face, bars))
        ratio = work.use(beam_steel_ratio, steel(bars), beam.width, depth)
        limit = largest_beam_ratio(basis.steel.fy)
        note = message("joint_note.beam_steel", ratio=f"{ratio:.2%}", limit=f"{limit:.1%}")
        yield work.check("joint.beam_steel", ratio, limit, note=note)
    layers, lane = placed_layers(bars, face), beam.axis == "x"
    for layer in layers:
        gaps = [
            abs(a.points[0][lane] - b.points[0][lane]) - (a.diameter + b.diameter) / 2
            for a, b in combinations(layer, 2)
        ]
        if gaps:
            work, size = start.at(), max(bar.diameter for bar in layer)
            needed = work.use(ties.web_clear_spacing, size, basis.office.aggregate)
            note = message("joint_note.too_close", bars=as_placed(layer, face))
            yield work.check("joint.beam_spacing", needed, max(min(gaps), 0), "mm", note=note)
    depth = measured_depth(beam, face, bars)
    if len(layers) > len(beam.layers(face)):
        values = {"given": written(beam.layers(face)), "placed": as_placed(bars, face)}
        note = message("joint_note.layers", **values, depth=f"{depth:.0f}")
        yield start.finding("joint.bar_layers", "advice", note)
    if beam.effective_depth and beam.effective_depth > depth + _DEPTH_SLACK:
        note = message("joint_note.effective_depth")
        given = beam.effective_depth
        yield start.check(
            "joint.effective_depth", given, depth, "mm", otherwise="advice", note=note
        )


def passing_check(cage: Cage, start: Working) -> Check:
    """The beams' bars against the column's."""
    if not cage.column:
        return start.finding("joint.bars_pass", "not_checked", message("joint_note.no_column"))
    column = contact.rods(cage.column)
    return _clash("joint.bars_pass", "fails", [(bar, column) for bar in cage.beam_bars], start)


def clash_check(cage: Cage, start: Working) -> Check:
    """The beams' bars, hooks included, against each other and the ties."""
    bars = cage.beam_bars
    pieces = [contact.rods([bar]) for bar in bars] + [contact.rods(cage.ties)]
    pairs = [(bar, np.concatenate(pieces[index + 1 :])) for index, bar in enumerate(bars)]
    return _clash("joint.clash", "advice", pairs, start)


def _clash(id: str, status: Status, pairs: Sequence[tuple[Bar, Array]], start: Working) -> Check:
    found = []
    for bar, others in pairs:
        points = samples(bar)
        depths = contact.overlaps(points, bar.diameter / 2, others)
        if depths.max() > contact.TOUCHING:
            found.append((round(float(depths.max()), 3), points[depths.argmax()].tolist()))
    if not found:
        return start.finding(id, "ok")
    depth, (x, y, z) = max(found)
    place = f"x = {round(x)}, y = {round(y)}, z = {round(z)}"
    note = message(id.replace(".", "_note."), count=len(found), depth=f"{depth:.0f}", place=place)
    return start.finding(id, status, note)
