"""A joint in plan and in section, and its ties pulled apart."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import pairwise

import shapely

from detailer.drawing.annotation import (
    Pointer,
    bar_line,
    chain,
    fan,
    setting_out,
    size_of,
)
from detailer.drawing.layers import Layer
from detailer.drawing.projection import head
from detailer.drawing.scene import (
    BODY,
    Box,
    Circle,
    Item,
    Line,
    Text,
    box_of,
    extent,
    scaled,
)
from detailer.drawing.ties import counted
from detailer.mechanics.bending import centreline
from detailer.members.joint import cage_of
from detailer.members.joint.anchorage import anchored_length
from detailer.members.joint.cage import REACH, Cage
from detailer.members.joint.hoop_checks import hoop_levels
from detailer.members.joint.placing import as_placed
from detailer.members.joint.report import Direction, directions
from detailer.model.bars import Bar
from detailer.model.building import Basis
from detailer.model.geometry import Point2
from detailer.model.joints import FACES, Axis, Joint, JointBeam, across
from detailer.model.members import Member


@dataclass(frozen=True)
class Drawn:
    """A joint's bars in its own axes, with the marks of its ties."""

    joint: Joint
    cage: Cage
    directions: list[Direction]


def drawn(joint: Joint, member: Member, basis: Basis) -> Drawn:
    def local(bar: Bar) -> Bar:
        lowered = replace(bar, points=tuple((x, y, z - joint.z) for x, y, z in bar.points))
        return lowered.placed(joint.place.inverse())

    cage = replace(cage_of(joint, basis), ties=[*map(local, member.bars)])
    return Drawn(joint, cage, directions(joint, basis))


def _reach(joint: Joint, beam: JointBeam) -> float:
    """From the column's centre to where the beam is broken off, or ends."""
    shown = REACH if beam.length is None or beam.length > REACH + joint.cover else beam.length
    return joint.column.size(beam.axis) / 2 + shown


def _outline(
    boxes: Sequence[Box], breaks: Sequence[tuple[Point2, Point2]], scale: int
) -> Iterator[Item]:
    """The edge of the concrete, with a break line wherever a member goes on."""
    edge = shapely.union_all([shapely.box(*box) for box in boxes]).boundary
    kept = shapely.line_merge(edge.difference(shapely.MultiLineString(breaks).buffer(0.01)))
    for part in shapely.get_parts(kept):
        yield Line(Layer.CONCRETE, scaled(shapely.get_coordinates(part), scale))
    for ends in breaks:
        (x0, y0), (x1, y1) = sorted(scaled(ends, scale))
        half, flat = max(x1 - x0, y1 - y0) / 2 + 1.5, y0 == y1
        x, y = (x0 + x1) / 2, (y0 + y1) / 2
        kink = ((-half, 0), (-1.2, 0), (-0.6, 1.6), (0.6, -1.6), (1.2, 0), (half, 0))
        yield Line(Layer.MARK, tuple((x + a, y + b) if flat else (x + b, y + a) for a, b in kink))


def _dot(at: Sequence[float], bar: Bar, layer: Layer, scale: int) -> Circle:
    return Circle(layer, scaled([at], scale)[0], bar.diameter / 2 / scale)


def _one_set(ties: Sequence[Bar]) -> list[Bar]:
    return list({tuple((round(x), round(y)) for x, y, _ in b.points): b for b in ties}.values())


def _plan_box(axis: Axis, along: Sequence[float], middle: float, width: float) -> Box:
    points = zip(along, (middle - width / 2, middle + width / 2), strict=True)
    return box_of((a, b) if axis == "x" else (b, a) for a, b in points)


def plan(view: Drawn, scale: int, brief: bool = False) -> list[Item]:
    """With the beams' top bars, one set of ties, and the effective areas dashed.

    A `brief` one, for a small scale, has neither the beams' sizes nor the ties' marks.
    """
    joint, cage = view.joint, view.cage
    x, y = joint.column.x / 2, joint.column.y / 2
    boxes, breaks = [Box(-x, -y, x, y)], []
    tags: dict[str, Text] = {}
    for beam in joint.beams:
        end = beam.sign * _reach(joint, beam)
        box = _plan_box(beam.axis, (0, end), beam.offset, beam.width)
        boxes.append(box)
        if beam.length is None or beam.length > REACH + joint.cover:
            edge = _plan_box(beam.axis, (end, end), beam.offset, beam.width)
            breaks.append(((edge.left, edge.bottom), (edge.right, edge.top)))
        words = f"{beam.side}  {beam.width:g}×{beam.depth:g}"
        words += f"  ({beam.skew:+g}°)" if beam.skew else ""
        at = (end / scale + beam.sign * 4.5, beam.offset / scale)
        upright = beam.axis == "x"
        said = beam.side if brief else words
        tags[beam.side] = Text(said, at if upright else at[::-1], BODY, "centre", upright)
    # The leaders of the ties run down the lower beam, so its size stands beneath their marks.
    last = None if brief else tags.pop("-y", None)
    items = [*_outline(boxes, breaks, scale), *tags.values()]
    items.append(Line(Layer.MARK, scaled(boxes[0].corners, scale), closed=True))
    areas = []
    for way in view.directions:
        # Drawn a little inside, so that it does not hide in the column's own outline.
        area = _plan_box(way.axis, (-way.depth / 2, way.depth / 2), way.middle, way.width)
        inset = area.grown(-scale * (0.5 if way.axis == "x" else 1.0))
        items.append(Line(Layer.FLOOR, scaled(inset.corners, scale), closed=True))
        side, lean = (inset.left, 3.0) if way.axis == "x" else (inset.right, -3.0)
        target = side / scale, inset.bottom / scale + 4.0
        areas.append(Pointer(target, f"A{way.axis}={way.depth:g}×{way.width:g}", aside=-lean))
    tops = {bar for (_, face), bars in cage.beams.items() if face == "top" for bar in bars}
    for bar in sorted(tops, key=lambda bar: bar.points):
        items.append(Line(Layer.BOUNDARY, scaled([p[:2] for p in bar.points[:2]], scale)))
        if bar.ends[1] == "hook":
            items.append(replace(_dot(bar.points[1][:2], bar, Layer.BOUNDARY, scale), filled=False))
        items += _head(bar, [point[:2] for point in bar.points], scale)
    items += [_tie(centreline(b)[:, :2].tolist(), b, scale) for b in _one_set(cage.ties)]
    items += [_dot(bar.points[0][:2], bar, Layer.WEB, scale) for bar in cage.column]
    whole = extent(items)
    items += fan([*areas, *_tie_marks(() if brief else cage.ties, scale)], "bottom", whole.bottom)
    if last:
        items.append(replace(last, at=(last.at[0], extent(items).bottom - 3.5)))
    for axis, half, beyond in (("x", x, whole.top), ("y", y, whole.left)):
        upright, way_out = axis == "y", 1 if axis == "x" else -1
        beams = [beam for beam in joint.beams if beam.axis != axis]
        nearest = max(beams, key=lambda beam: beam.sign * way_out, default=None)
        sides = [nearest.offset + i * nearest.width / 2 for i in (-1, 1)] if nearest else []
        rows = dict.fromkeys((tuple(sorted({-half, half, *sides})), (-half, half)))
        for lane, stops in enumerate(rows):
            offset = beyond + way_out * (3.0 + 6.0 * lane)
            places = [stop / scale for stop in stops]
            items += chain(places, offset - way_out * 2.0, offset, scale, upright=upright)
    return items


def _tie_marks(ties: Sequence[Bar], scale: int) -> Iterator[Pointer]:
    """To each mark where it is nearest to the foot of the plan: a side, or a hook's tail."""
    for mark in dict.fromkeys(bar.mark for bar in ties):
        bar = min(
            (bar for bar in ties if bar.mark == mark), key=lambda bar: min(p[1] for p in bar.points)
        )
        line = centreline(bar)
        x, y = line[line[:, 1].argmin(), :2].tolist()
        if bar.role == "hoop":
            x = 0.2 * line[:, 0].min() + 0.8 * line[:, 0].max()
        elif abs(line[0, 1] - line[-1, 1]) > abs(line[0, 0] - line[-1, 0]):
            tail = min(line[:2], line[-2:], key=lambda run: run[0, 1])
            x, y = tail.mean(axis=0)[:2].tolist()
        yield Pointer((float(x) / scale, (y - bar.diameter / 2) / scale), "", mark)


def _head(bar: Bar, points: Sequence[Sequence[float]], scale: int) -> list[Item]:
    inner, tip = scaled(points[-2:], scale)
    return [head(inner, tip, bar.diameter / scale)] if bar.ends[1] == "head" else []


def _tie(path: Sequence[Sequence[float]], bar: Bar, scale: int) -> Line:
    return bar_line(scaled(path, scale), bar, scale)


def _section_concrete(joint: Joint, axis: Axis, scale: int) -> Iterator[Item]:
    column = joint.column
    half, bottom = column.size(axis) / 2, -joint.depth - REACH
    top = REACH if column.height_above else column.stub
    boxes, breaks = [Box(-half, bottom, half, top)], [((-half, bottom), (half, bottom))]
    if column.height_above:
        breaks.append(((-half, top), (half, top)))
    for beam in joint.along(axis):
        end = beam.sign * _reach(joint, beam)
        boxes.append(box_of([(0, 0), (end, -beam.depth)]))
        if beam.length is None or beam.length > REACH + joint.cover:
            breaks.append(((end, -beam.depth), (end, 0.0)))
    yield from _outline(boxes, breaks, scale)
    behind = {(b.offset, b.width / 2, b.depth) for b in joint.along(across(axis))}
    for at, reach, depth in sorted(behind):
        yield Line(Layer.FLOOR, scaled(Box(at - reach, -depth, at + reach, 0).corners, scale), True)


def section(view: Drawn, axis: Axis, scale: int) -> list[Item]:
    """Every bar of the beams along `axis`, the crossing bars cut, and the hoops' levels."""
    joint, cage, u = view.joint, view.cage, int(axis == "y")
    items = list(_section_concrete(joint, axis, scale))
    bars: list[Item] = []
    for bar in [*cage.column, *cage.beam_bars]:
        flat = [(point[u], point[2]) for point in bar.points]
        if flat[0] == flat[1]:
            bars.append(_dot(flat[0], bar, Layer.BOUNDARY, scale))
        else:
            layer = Layer.BOUNDARY if bar.role == "longitudinal" else Layer.WEB
            bars.append(Line(layer, scaled(centreline(bar)[:, [u, 2]], scale)))
            bars += _head(bar, flat, scale)
    for hoop in (b.copy(i) for b in cage.ties if b.role == "hoop" for i in range(b.count)):
        line = box_of(centreline(hoop)[:, [u, 2]].tolist())
        ends = line.left - hoop.diameter / 2, line.right + hoop.diameter / 2
        bars.append(_tie([(x, line.top) for x in ends], hoop, scale))
    items += dict.fromkeys(bars)
    for beam in joint.along(axis):
        at = beam.sign * (_reach(joint, beam) / scale + 5.0), -beam.depth / 2 / scale
        items.append(Text(beam.side, at, BODY, "centre", upright=True))
    box = extent(items)
    above, below = _pointers(view, axis, scale)
    items += [*fan(above, "top", box.top), *fan(below, "bottom", box.bottom)]
    depths = [-joint.depth / scale, 0.0]
    levels = sorted({*depths, *(round(z, 3) / scale for z in hoop_levels(cage.ties))})
    if cage.ties:
        items += setting_out(levels, box.right + 1.5, box.right + 7.5, scale, upright=True)
    items += chain(depths, box.left - 0.5, box.left - 3.0, scale, upright=True)
    return items


def _pointers(view: Drawn, axis: Axis, scale: int) -> tuple[list[Pointer], list[Pointer]]:
    joint, cage, u = view.joint, view.cage, int(axis == "y")
    above: list[Pointer] = []
    below: list[Pointer] = []
    half = joint.column.size(axis) / 2
    for beam in joint.along(axis):
        for face, labels in zip(FACES, (above, below), strict=True):
            if bars := cage.beams.get((beam.side, face)):
                z = (max if face == "top" else min)(bar.points[0][2] for bar in bars)
                at = beam.sign * (half + 0.7 * (abs(bars[0].points[0][u]) - half))
                words = as_placed(bars, face)
                if ending := [bar for bar in bars if bar.ends[1] != "plain"]:
                    length = min(anchored_length(joint, beam, bar) for bar in ending)
                    words += f" ({len(ending)} END HERE)" if len(ending) < len(bars) else ""
                    words += f"  EMB. {length:.0f}"
                labels.append(Pointer((at / scale, z / scale), words))
    if cage.column:
        bar = max(cage.column, key=lambda bar: bar.points[0][u])
        target = bar.points[0][u] / scale, (bar.points[0][2] + REACH / 3) / scale
        below.append(Pointer(target, f"{len(cage.column)}{size_of(bar.diameter)}", aside=-2.5))
    if levels := hoop_levels(cage.ties):
        hoop = next(bar for bar in cage.ties if bar.role == "hoop")
        stops = sorted({round(bar.points[0][u]) for bar in cage.column})
        left, right = max(pairwise(stops), key=lambda ends: round(ends[1] - ends[0], -1))
        target = (left + min((right - left) / 2, 60)) / scale, levels[0] / scale
        below.append(Pointer(target, sets_of(cage.ties), hoop.mark))
    return above, below


def sets_of(ties: Sequence[Bar]) -> str:
    """Such as "6Ø12@119 MAX", where the beams' bars make the gaps unequal."""
    levels = hoop_levels(ties)
    gaps = {round(b - a) for a, b in pairwise(levels)}
    size = next(size_of(bar.diameter) for bar in ties if bar.role == "hoop")
    return f"{len(levels)}{size}" + (f"@{max(gaps)}" if gaps else "") + " MAX" * (len(gaps) > 1)


def ties_apart(view: Drawn, scale: int) -> list[Item]:
    return counted(_one_set(view.cage.ties), scale)
