"""Everything that is drawn of one wall, as panels ready to be packed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from functools import cache
from itertools import product

from detailer.drawing import foot, notes
from detailer.drawing.annotation import captioned, named
from detailer.drawing.bar_table import bar_table
from detailer.drawing.elevation import elevations, support_under
from detailer.drawing.enlargements import SCALE as ENLARGED
from detailer.drawing.enlargements import Enlargement, enlarged, enlargements
from detailer.drawing.faces import Face, Wall, faces_of
from detailer.drawing.neighbours import neighbours
from detailer.drawing.notes import listed, say, story_ranges
from detailer.drawing.openings import opening_details
from detailer.drawing.packing import Form, Group
from detailer.drawing.panels import Block, Panel, panel
from detailer.drawing.plans import key_plan
from detailer.drawing.scene import Box, Item, Text, box_of, extent, figures, moved
from detailer.drawing.section import Frames, Section, section_view, sections
from detailer.drawing.ties import pulled_apart, too_small
from detailer.drawing.tiling import Room
from detailer.drawing.typical import Drawn
from detailer.model.bars import Zone
from detailer.model.members import Concrete, Member, Result
from detailer.model.messages import Language

_ZONES: tuple[Zone, ...] = ("boundary", "web")


def identical_walls(members: Sequence[Member]) -> list[list[Wall]]:
    """Walls with the same concrete, bars and verdict, wherever they stand, in the order given."""
    groups: dict[object, list[Wall]] = {}
    for member in members:
        faces = faces_of(member)
        key = member.status, _likeness(member, faces)
        groups.setdefault(key, []).append((member, faces))
    return list(groups.values())


def _likeness(member: Member, faces: list[Face]) -> object:
    def whole(*values: float) -> tuple[int, ...]:
        # The offset keeps the halves that real bars lie on away from the rounding's edge.
        return tuple(round(value + 0.137) for value in values)

    frame = faces[0].frame
    concrete = tuple(
        (
            s.name,
            s.z_bottom,
            s.z_top,
            s.fc,
            frozenset(whole(*frame.to_local(*p)) for p in s.outline),
        )
        for s in member.stories
    )
    upright = (
        (i, bar.mark, bar.count, whole(*bar.points[0], *bar.points[-1], *bar.step))
        for i, face in enumerate(faces)
        for bar in face.upright
    )
    flat = (
        (i, stack.bar.mark, len(stack.levels), whole(*stack.box, stack.levels[0], stack.spacing))
        for i, face in enumerate(faces)
        for stack in face.flat
    )
    spans = frozenset((span.kind, whole(span.z_bottom, span.z_top)) for span in member.spans)
    spots = tuple((whole(x, z), words) for face in faces for x, z, words in face.spots)
    return concrete, tuple(sorted(upright)), tuple(sorted(flat)), spans, member.supports, spots


def short_name(language: Language, names: Sequence[str]) -> str:
    return listed(language, names if len(names) <= 4 else [*names[:3], "…"])


def wall_group(
    result: Result, every: Sequence[Member], walls: Sequence[Wall], language: Language, paper: Room
) -> Group:
    """The views of identical walls. `every` wall is on their key plan."""
    member, faces = walls[0]
    members, room = [wall for wall, _ in walls], paper.wide
    names = [wall.name for wall in members]
    name = short_name(language, names)
    cuts = sections(member, faces)
    for section in cuts:
        section.neighbours = neighbours(section.cut, walls, every)
    collapse = result.project.basis.office.sheets.collapse_typical
    first = list(_elevations(member, faces, cuts, language, name, (paper.tall, room), collapse))
    plan = key_plan(every, names, [own for _, own in walls])
    piers = {pier for beam in result.members if beam.coupling for pier in beam.coupling.piers}
    ties = _enlarged_ties(cuts, language, name, room)
    small = [
        *_details(member, faces, language, name),
        *opening_details(faces, language, name, room),
    ]
    said = notes.wall_notes(language, members, result.project.basis, name, bool(piers & set(names)))
    last: list[Block] = [
        panel("key plan", captioned(plan, say(language, "key_plan", name=name))),
        said,
        *notes.warning(language, members, name),
    ]
    bars = bar_table(language, member, name)
    whole = bars.blocks("bar list", room) if member.bars else []
    length = max(box_of(section.cut.corners).width for section in cuts)

    @cache
    def details(ends: bool) -> list[tuple[Enlargement, Panel]]:
        found = (one for cut in cuts for one in enlargements(cut, faces[0].frame, ends))
        drawn = ((one, _enlargement(member, faces, one, language, name)) for one in found)
        return [(one, view) for one, view in drawn if view.fits(room)]

    @cache
    def views(scale: int, ends: bool) -> list[Panel]:
        def frames(cut: Section) -> Frames:
            return [
                (e.name, box) for e, _ in details(ends) if e.section is cut for box in e.windows
            ]

        own = [_section(member, faces, c, language, name, room, scale, frames(c)) for c in cuts]
        return [*own, *(view for _, view in details(ends)), *ties]

    def form(scale: int, ends: bool, lists: list[Block]) -> Form:
        return [first, views(scale, ends), small, lists, last]

    def fuller() -> Iterator[Form]:
        scale = 20 if length / 20 + 30 < room.width else 25
        if scale < 25:
            yield form(scale, False, whole)
        if len(details(True)) > len(details(False)):
            yield form(scale, True, whole)

    def looser() -> Iterator[Form]:
        if len(pieces := bars.pieces("bar list", room.height / 1.6)) > 1:
            yield form(25, False, pieces)

    return Group(form(25, False, whole), fuller(), looser())


def _elevations(
    member: Member,
    faces: list[Face],
    cuts: list[Section],
    language: Language,
    name: str,
    rooms: Sequence[Box],
    collapse: bool,
) -> Iterator[Panel]:
    def omission(typical: Drawn) -> str:
        own, omitted = (
            typical.story,
            story_ranges(language, member, (s.name for s in typical.omitted)),
        )
        heights = f"({len(typical.omitted)}×{own.z_top - own.z_bottom:.0f})"
        return say(language, "as_drawn", omitted=omitted, drawn=own.name, heights=heights)

    marks = [(z, section.name) for section in cuts for z in section.levels]
    for face in faces:
        parts = elevations(member, face, marks, rooms, omission if collapse else None)
        title = say(language, "elevation", name=name)
        if len(faces) > 1:
            title = say(language, "leg_elevation", name=name, ends="-".join(face.ends))
        for stories, items, scale in parts:
            line = _subtitle(language, member, stories if len(parts) > 1 else [], scale)
            yield panel("elevation", captioned(items, title, line), scale)


def _section(
    member: Member,
    faces: list[Face],
    section: Section,
    language: Language,
    name: str,
    room: Box,
    scale: int,
    frames: Frames,
) -> Panel:
    with_ties = not _ties_apart(section, room)
    items, scale = section_view(section, faces, room, scale, with_ties, frames)
    title = say(language, "section", number=section.name, name=name)
    line = " – ".join(_section_lines(language, member, section, scale))
    return panel(f"section {section.name}", captioned(items, title, line), scale)


def _enlargement(
    member: Member, faces: list[Face], part: Enlargement, language: Language, name: str
) -> Panel:
    title = say(language, "detail", number=part.name, name=name)
    lines = _section_lines(language, member, part.section, ENLARGED)
    items = captioned(enlarged(part, faces[0].frame), title, *lines)
    return panel(f"detail {part.name}", items, ENLARGED, f"section {part.section.name}")


def _section_lines(language: Language, member: Member, section: Section, scale: int) -> list[str]:
    lines = [_subtitle(language, member, section.stories, scale)]
    if not section.one_set_of_marks:
        lines.append(say(language, "marks_of", story=section.cut.story.name))
    return lines


def _ties_apart(section: Section, room: Box) -> bool:
    """Whether the ties go apart: too small to read, or with no room beneath the section."""
    whole = box_of(section.cut.corners)
    crowded = whole.width / 25 + 40 > room.width or whole.height / 25 + 130 > room.height
    return too_small(section.cut.ties, 25) or (
        crowded and bool(pulled_apart([section.cut.ties], 25, room.width))
    )


def _enlarged_ties(cuts: list[Section], language: Language, name: str, room: Box) -> list[Panel]:
    """The ties that are not under their sections, together, at 1:10 if they fit."""
    own = [section for section in cuts if _ties_apart(section, room)]
    layers = [section.cut.ties for section in own]
    for scale in (10, 20, 25, 50) if own else ():
        items = pulled_apart(layers, scale, min(room.width - 5.0, 250.0))
        numbers = listed(language, (section.name for section in own))
        lines = (
            say(language, "of_sections", numbers=numbers),
            say(language, "scale", scale=f"1:{scale}"),
        )
        titled = captioned(items, say(language, "ties", name=name), " – ".join(lines))
        view = panel("ties", titled, scale, f"section {own[0].name}")
        if view.fits(room):
            break
    return [view] if own else []


def _subtitle(language: Language, member: Member, stories: list[Concrete], scale: int) -> str:
    where = story_ranges(language, member, (story.name for story in stories))
    return " – ".join(filter(None, (where, say(language, "scale", scale=f"1:{scale}"))))


def _details(member: Member, faces: list[Face], language: Language, name: str) -> Iterator[Panel]:
    """The foot and the top of each face. Faces that would show the same share one view."""
    found: dict[tuple[str, object], tuple[list[Item], list[str]]] = {}
    for kind, face in product(("foot", "top"), faces):
        support = support_under(member, face)
        items: list[Item] = []
        said: set[tuple[Zone, str]] = set()
        for zone in _ZONES:
            view = foot.top_view(face, zone) if kind == "top" else []
            if kind == "foot" and support:
                view = foot.foot_view(face, support, zone)
            if view:
                said |= {(zone, item.words) for item in figures(view) if isinstance(item, Text)}
                view = named(view, say(language, f"through.{zone}", end=face.ends[0]))
                dx = extent(items).right + 6.0 - extent(view).left if items else 0.0
                items += [moved(item, dx, 0.0) for item in view]
        if items:
            found.setdefault((kind, frozenset(said)), (items, []))[1].append("-".join(face.ends))
    for (kind, _), (items, ends) in found.items():
        lines = [listed(language, ends)] * (len(faces) > 1)
        lines.append(say(language, "scale", scale=f"1:{foot.SCALE}"))
        title = say(language, kind, name=name)
        yield panel(kind, captioned(items, title, " – ".join(lines)), foot.SCALE)
