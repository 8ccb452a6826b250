"""Everything that is drawn of one wall, as panels ready to be packed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import combinations, product

from detailer.drawing import foot, notes
from detailer.drawing.annotation import ENLARGED, captioned, named
from detailer.drawing.bar_table import bar_table
from detailer.drawing.elevation import elevations, support_under
from detailer.drawing.entering import entering_notes
from detailer.drawing.faces import Face, Wall, faces_of
from detailer.drawing.neighbours import neighbours, with_stubs
from detailer.drawing.notes import listed, name_ranges, numbered_range, say, story_ranges, subtitle
from detailer.drawing.openings import opening_details
from detailer.drawing.packing import Form, Group
from detailer.drawing.panels import Block, Panel, panel
from detailer.drawing.plans import coordinates, key_plan
from detailer.drawing.scene import BODY, SMALL, Box, Item, Text, extent, figures, moved
from detailer.drawing.section import Section, sections
from detailer.drawing.section_dimensions import horizontal_laps
from detailer.drawing.section_panels import SectionPanels
from detailer.drawing.tiling import Room
from detailer.drawing.typical import Drawn
from detailer.model.bars import Zone
from detailer.model.members import Member, Result
from detailer.model.messages import Language

_ZONES: tuple[Zone, ...] = ("boundary", "web")
_UPRIGHT = 25
"""The scale of the cuts through the foot and the top."""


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
    """No longer than four of the names, or than the first three and an ellipsis."""
    ranges = name_ranges(language, names)
    if len(ranges) <= len(listed(language, [max(names, key=len)] * 4)):
        return ranges
    return listed(language, [*names[:3], "…"])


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
    beams = [b for b in result.members if b.coupling and set(b.coupling.piers) & set(names)]
    types = sorted({b.coupling.type for b in beams if b.coupling}, key=lambda t: (len(t), t))
    shown = [_labelled(face, language) for face in with_stubs(walls, every, beams)]
    first = list(_elevations(member, shown, cuts, language, name, (paper.tall, room), collapse))
    plan = key_plan(every, names, [own for _, own in walls])
    views = SectionPanels(walls[0], cuts, language, name, room)
    holes = list(opening_details(faces, language, name, room))

    @cache
    def small(scale: int) -> list[Panel]:
        return [*_details(member, faces, language, name, scale), *holes]

    further = [
        line for face in faces for line in notes.steps_across(language, face, len(faces) > 1)
    ]
    further += [say(language, "note.staggered")] * any(map(_staggered, cuts))
    further += entering_notes(language, members, every)
    if types:
        further.append(say(language, "note.beams", types=numbered_range(language, types)))
        further.append(say(language, "note.coupled"))
    said = notes.wall_notes(language, members, result.project.basis, name, further)
    last: list[Block] = [
        panel(
            "key plan",
            captioned(plan, say(language, "key_plan", name=name), *_places(language, walls)),
        ),
        said,
        *notes.warning(language, members, name),
    ]
    bars = bar_table(language, member, name)

    @cache
    def listing(height: float) -> list[Block]:
        table = bars if height == SMALL else bar_table(language, member, name, height)
        return table.blocks("bar list", room) if member.bars else []

    def form(scale: int, ends: bool, upright: int = _UPRIGHT, height: float = SMALL) -> Form:
        return [first, views.panels(scale, ends), small(upright), listing(height), last]

    def fuller() -> Iterator[Form]:
        if views.roomy < views.compact:
            yield form(views.roomy, False)
        if views.roomy > ENLARGED and len(views.details(True)) > len(views.details(False)):
            yield form(views.roomy, True)

    def fullest() -> Iterator[Form]:
        yield form(views.closest, True, height=BODY)
        if all(view.fits(room) for view in small(ENLARGED)):
            yield form(views.roomy, False, ENLARGED, BODY)
            yield form(views.closest, True, ENLARGED, BODY)

    def looser() -> Iterator[Form]:
        if len(pieces := bars.pieces("bar list", room.height / 1.6)) > 1:
            yield [*plain[:3], pieces, last]

    plain = form(views.compact, False)
    return Group(plain, fuller(), looser(), fullest())


def _staggered(section: Section) -> bool:
    """Whether the layers of horizontal bars have their laps at two places in turn."""
    pairs = combinations(horizontal_laps(section.cut).values(), 2)
    return any(abs(a.distance(b.levels[0]) - a.spacing / 2) < a.spacing / 8 for a, b in pairs)


def _places(language: Language, walls: Sequence[Wall]) -> list[str]:
    """Where the ends lie. The layout plan's dimensions miss skew walls, and some in a crowd."""
    lines = [say(language, "ends_at")]
    for wall, face in ((wall, face) for wall, faces in walls for face in faces):
        ends = (coordinates(face.frame.to_building(x, 0.0)) for x in face.foot)
        places = ", ".join(f"{end}\u00a0{at}" for end, at in zip(face.ends, ends, strict=True))
        lines.append(f"{wall.name}: {places}" if len(walls) > 1 else places)
    return lines


def _labelled(face: Face, language: Language) -> Face:
    spots = ((x, z, notes.finding_label(language, check)) for x, z, check in face.spots)
    return replace(face, spots=tuple(spots))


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
        for stories, items, scale, share in parts:
            line = subtitle(language, member, stories if len(parts) > 1 else [], scale)
            line += f" – {say(language, 'callouts', share=share)}" * bool(share)
            yield panel("elevation", captioned(items, title, line), scale)


def _details(
    member: Member, faces: list[Face], language: Language, name: str, scale: int
) -> Iterator[Panel]:
    """The foot and the top of each face. Faces that would show the same share one view."""
    found: dict[tuple[str, object], tuple[list[Item], list[str]]] = {}
    for kind, face in product(("foot", "top"), faces):
        support = support_under(member, face)
        items: list[Item] = []
        said: set[tuple[Zone, str]] = set()
        for zone in _ZONES:
            view = foot.top_view(face, zone, scale) if kind == "top" else []
            if kind == "foot" and support:
                view = foot.foot_view(face, support, zone, scale)
            if view:
                said |= {(zone, item.words) for item in figures(view) if isinstance(item, Text)}
                view = named(view, say(language, f"through.{zone}", end=face.ends[0]))
                dx = extent(items).right + 6.0 - extent(view).left if items else 0.0
                items += [moved(item, dx, 0.0) for item in view]
        if items:
            found.setdefault((kind, frozenset(said)), (items, []))[1].append("-".join(face.ends))
    for (kind, _), (items, ends) in found.items():
        lines = [listed(language, ends)] * (len(faces) > 1)
        lines.append(say(language, "scale", scale=f"1:{scale}"))
        title = say(language, kind, name=name)
        yield panel(kind, captioned(items, title, " – ".join(lines)), scale)
