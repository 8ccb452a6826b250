"""One detail for each type of joint."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence

from detailer.drawing import joint_views, notes
from detailer.drawing.annotation import captioned, cutting_plane, level_of
from detailer.drawing.bar_table import bar_table
from detailer.drawing.joint_views import Drawn
from detailer.drawing.notes import listed, numbered_range, say
from detailer.drawing.packing import Group
from detailer.drawing.panels import Block, Panel, panel
from detailer.drawing.scene import BODY, Box, Item, extent
from detailer.drawing.tables import Table, paragraphs
from detailer.drawing.tiling import Room
from detailer.members.joint.restraint import position
from detailer.model.building import Basis
from detailer.model.joints import AXES, Joint, written
from detailer.model.members import Member, Result
from detailer.model.messages import Language, text

_SCALES = (10, 20, 25, 50, 100)
_SECTIONS = {"x": "A", "y": "B"}


def joint_types(members: Sequence[Member]) -> dict[str, str]:
    """Such as "JT1", for each joint that is drawn. One that was given no bars is not."""
    drawn = [member for member in members if member.kind == "joint" and member.reference]
    numbers = {like: n for n, like in enumerate(dict.fromkeys(m.like for m in drawn), 1)}
    return {member.name: f"JT{numbers[member.like]}" for member in drawn}


def joint_title(language: Language, types: Sequence[str]) -> str:
    return say(language, "joint.title", name=numbered_range(language, types))


def joint_groups(
    result: Result, language: Language, paper: Room
) -> Iterator[tuple[list[Member], str, Group]]:
    """Identical joints, with their type and their views."""
    joints = {joint.name: joint for joint in result.project.joints}
    types, basis = joint_types(result.members), result.project.basis
    for name in dict.fromkeys(types.values()):
        members = [m for m in result.members if m.kind == "joint" and types.get(m.name) == name]
        own = [joints[member.name] for member in members]
        yield members, name, _group(members[0], own, name, basis, language, paper)


def joint_schedule(
    result: Result, sheets: Mapping[str, str], language: Language, room: Box
) -> list[Block]:
    """Every joint, with its type and the sheet of that. `sheets` has each member that is drawn."""
    joints, types = {j.name: j for j in result.project.joints}, joint_types(result.members)
    rows = []
    for member in result.members:
        if member.kind == "joint":
            joint = joints[member.name]
            beams = ", ".join(f"{b.side} {b.width:g}×{b.depth:g}" for b in joint.beams)
            rows.append(
                [
                    *(member.name, _kind(language, joint)),
                    *(f"{joint.column.x:g}×{joint.column.y:g}", beams),
                    joint_views.sets_of(member.bars) if member.bars else "–",
                    *(types.get(member.name, "–"), sheets.get(member.name, "–")),
                ]
            )
    head = _head(language, "name", "kind", "size", "beams", "sets", "detail", "sheet")
    table = Table(language, say(language, "joint.schedule"), head, rows, BODY)
    return table.blocks("schedule of joints", room) if rows else []


def _head(language: Language, *keys: str) -> list[str]:
    return [say(language, f"joint.column_{key}") for key in keys]


def _kind(language: Language, joint: Joint) -> str:
    kinds = {"position": position(joint), "frame": joint.frame}
    words = {key: text(language, f"joint_kind.{kind}") for key, kind in kinds.items()}
    return text(language, "sheet.joint.kind", **words)


def _plan(view: Drawn, scale: int) -> list[Item]:
    """With the planes of the sections."""
    items = joint_views.plan(view, scale)
    left, bottom, right, top = extent(items).grown(1.0)
    ends = {"x": ((left, 0.0), (right, 0.0)), "y": ((0.0, bottom), (0.0, top))}
    for axis in filter(view.joint.along, AXES):
        items += cutting_plane(*ends[axis], _SECTIONS[axis])
    return items


def _views(view: Drawn, language: Language, name: str, scale: int) -> list[Panel]:
    joint, drawn_at = view.joint, say(language, "scale", scale=f"1:{scale}")
    title = say(language, "joint.plan", name=name)
    views = [captioned(_plan(view, scale), title, _kind(language, joint), drawn_at)]
    for axis in filter(joint.along, AXES):
        title = say(language, "joint.section", letter=_SECTIONS[axis], axis=axis, name=name)
        views.append(captioned(joint_views.section(view, axis, scale), title, drawn_at))
    if view.cage.ties:
        title = say(language, "joint.ties")
        views.append(captioned(joint_views.ties_apart(view, scale), title, drawn_at))
    return [panel("joint view", items, scale) for items in views]


def _group(
    first: Member, joints: Sequence[Joint], name: str, basis: Basis, language: Language, paper: Room
) -> Group:
    view, room = joint_views.drawn(joints[0], first, basis), paper.wide
    for scale in _SCALES:
        views = _views(view, language, name, scale)
        # One joint has one sheet, and its tables and notes need the rest of it.
        cover = sum(each.box.width * each.box.height for each in views)
        if all(each.fits(room) for each in views) and cover < 0.55 * paper.area:
            break
    rows = [[joint.name, joint.story or "–", level_of(joint.z)] for joint in joints]
    head = _head(language, "name", "story", "level")
    served = Table(language, say(language, "joint.served", name=name), head, rows)
    title = say(language, "joint.notes", name=name)
    said = paragraphs("notes", language, title, _notes(view, basis, language))
    return Group(
        [
            views,
            bar_table(language, first, name).blocks("bar list", room) if first.bars else [],
            served.blocks("joints", room),
            [*notes.warning(language, [first], name), said],
        ]
    )


def _notes(view: Drawn, basis: Basis, language: Language) -> Iterator[str]:
    joint, cage = view.joint, view.cage
    yield say(
        language, "joint.materials", fc=notes.strength(joint.fc), cover=f"{joint.cover:g}\u00a0mm"
    )
    fy, fyt = notes.strength(basis.steel.fy), notes.strength(basis.steel.fyt)
    yield say(language, "joint.steel", fy=fy, fyt=fyt)
    yield say(language, "joint.reference")
    if cage.ties:
        yield say(language, "joint.sets")
    if areas := [f"A{way.axis}={way.depth:g}×{way.width:g}" for way in view.directions]:
        yield say(language, "joint.area", areas=listed(language, areas))
    if slabs := [f"{written(beam.slab)} ({beam.side})" for beam in joint.beams if beam.slab]:
        yield say(language, "joint.slab", bars=listed(language, slabs))
    if any(bar.ends[1] != "plain" for bar in cage.beam_bars):
        yield say(language, "joint.hooks")
    if any(len({bar.ends[1] == "plain" for bar in own}) > 1 for own in cage.beams.values()):
        yield say(language, "legend.ending")
    if not cage.column:
        yield say(language, "joint.no_hoops")
    elif not joint.column.height_above:
        yield say(language, "joint.roof")
