"""What a joint's section shows before its checks: the bars, the restraint, and both sways."""

from __future__ import annotations

from collections.abc import Iterator

from detailer.book.blocks import Block, Cell, Figure, Paragraph, Row, Table
from detailer.book.scenes import scene_figure
from detailer.book.verdicts import grouped
from detailer.book.words import Words, label
from detailer.drawing import joint_views
from detailer.drawing.joint_views import Drawn
from detailer.drawing.scene import BODY, Item, Text, extent, moved
from detailer.members.joint.hoop_checks import hoop_levels
from detailer.members.joint.placing import as_placed
from detailer.members.joint.restraint import position
from detailer.model.building import Project
from detailer.model.joints import AXES, FACES, written
from detailer.model.members import Member

_SCALE = 40


def _view(member: Member, project: Project) -> Drawn | None:
    joint = next((joint for joint in project.joints if joint.name == member.name), None)
    return joint_views.drawn(joint, member, project.basis) if joint and member.reference else None


def joint_description(say: Words, member: Member, project: Project) -> str:
    view = _view(member, project)
    return " ".join(_description(say, view)) if view else "–"


def joint_blocks(say: Words, member: Member, project: Project, name: str) -> Iterator[Block]:
    if (view := _view(member, project)) is None:
        return
    yield Paragraph(" ".join(_description(say, view)))
    yield _figure(view, say("joint.figure", name=name))
    yield _beams(say, view, name)
    if view.directions:
        yield _restraint(say, view, name)
        yield _sways(say, view, name)


def _description(say: Words, view: Drawn) -> Iterator[str]:
    joint, cage, column = view.joint, view.cage, view.joint.column
    figures = {
        "size": f"{column.x:g}×{column.y:g}",
        "bars": f"{len(cage.column)}Ø{column.bar:g}" if column.bar else "–",
        "fc": f"{round(joint.fc, 1):g}",
        "cover": f"{joint.cover:g}",
    }
    heights = {
        "below": label(f"{column.height_below:g}"),
        "above": label(f"{column.height_above:g}"),
    }
    yield say(
        "joint.intro",
        heights=say("joint.heights" if column.height_above else "joint.roof_height", **heights),
        position=say.entry(f"joint_kind.{position(joint)}"),
        frame=say.entry(f"joint_kind.{joint.frame}"),
        **{key: label(value) for key, value in figures.items()},
    )
    if sets := len(hoop_levels(cage.ties)):
        legs = [0, 0]
        for bar in (bar for bar in cage.ties if bar.role == "crosstie"):
            (x0, y0, _), (x1, y1, _) = bar.points[1], bar.points[-2]
            legs[abs(y1 - y0) > abs(x1 - x0)] += bar.count
        x, y = (say.digits(count // sets) for count in legs)
        bar_size = label(f"Ø{cage.ties[0].diameter:g}")
        yield say(
            "joint.hoops" if any(legs) else "joint.hoops_alone",
            sets=say.digits(sets),
            bar=bar_size,
            x=x,
            y=y,
        )
    if joint.average_widths:
        yield say("joint.averaged")


def _figure(view: Drawn, caption: str) -> Figure:
    views = [("", joint_views.plan(view, _SCALE, brief=True))]
    views += [(a, joint_views.section(view, a, _SCALE)) for a in filter(view.joint.along, AXES)]
    items: list[Item] = []
    x = 0.0
    for axis, own in views:
        box = extent(own)
        items += [moved(item, x - box.left, -(box.top + box.bottom) / 2) for item in own]
        items.append(Text(axis, (x + 3, box.height / 2 - 8), 1.5 * BODY, bold=True))
        x += box.width + 3.0
    return scene_figure(items, caption)


def _beams(say: Words, view: Drawn, name: str) -> Table:
    rows: list[Row] = []
    for beam in view.joint.beams:
        bars = (as_placed(view.cage.beams.get((beam.side, face), []), face) for face in FACES)
        size, offset = f"{beam.width:g}×{beam.depth:g}", f"{beam.offset:g}"
        rows.append([label(c) or "–" for c in (beam.side, size, offset, *bars, written(beam.slab))])
    head = [say(f"joint.{key}") for key in ("side", "size", "offset", "top", "bottom", "slab")]
    return Table(say("joint.beams", name=name), head, (14, 28, 24, 42, 42, 24), rows, ()).pruned()


def _restraint(say: Words, view: Drawn, name: str) -> Table:
    """What holds alike in both directions is said once."""
    found = [(way.axis, condition) for way in view.directions for condition in way.conditions]
    rows: list[Row] = []
    for same in grouped(found, lambda pair: (pair[1].name, say.message(pair[1].reason))):
        condition = same[0][1]
        rows.append(
            (
                say.all_of(label(axis) for axis, _ in same),
                say(f"joint.{condition.name}"),
                say("joint.yes" if condition.holds else "joint.no"),
                say.message(condition.reason),
            )
        )
    head = [say(f"joint.{key}") for key in ("direction", "condition", "holds", "why")]
    return Table(say("joint.restraint", name=name), head, (14, 26, 12, 122), rows, (1, 3))


def _sways(say: Words, view: Drawn, name: str) -> Table:
    rows: list[Row] = []
    for way in view.directions:
        etabs = view.joint.etabs[AXES.index(way.axis)]
        for sway in way.sways:
            forces = (sway.top, sway.bottom, sway.skew, sway.column, sway.shear)
            cells = [sway.side, *(f"{force / 1e3:.1f}" if force else "" for force in forces)]
            cells += [f"{way.depth:g}×{way.width:g}", f"{way.coefficient:g}"]
            cells.append(f"{way.capacity / 1e3:.1f}")
            tone = "ok" if sway.shear <= way.capacity else "fails"
            ratio = Cell([label(f"{sway.shear / way.capacity:.3f}")], tone)
            theirs = label(f"{etabs:.3f}") if etabs else "–"
            rows.append([*(label(cell) or "–" for cell in cells), ratio, theirs])
    symbols = ("T_1", "T_2", "T_3", "V_col", "V_u", "A_j", "k_j", "phiV_n")
    head = [say("joint.sway"), *(f"${s}$" for s in symbols), say("joint.ratio"), say("joint.etabs")]
    widths = (24, 15, 15, 12, 15, 16, 20, 11, 16, 14, 16)
    return Table(say("joint.sways", name=name), head, widths, rows, ()).pruned()
