"""The sheets of coupling beams: each coupled wall as one elevation, and a detail of each type."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from detailer.drawing import beam_sections, beam_views, notes
from detailer.drawing.annotation import captioned, level_of, size_of
from detailer.drawing.bar_table import bar_table
from detailer.drawing.beam_embedment import tie_legs
from detailer.drawing.beam_labels import bar_words, crossing_hoops, hairpin_places
from detailer.drawing.beam_views import Drawn
from detailer.drawing.coupled_wall import coupled_elevations, coupled_walls
from detailer.drawing.notes import listed, numbered_range, say, strength
from detailer.drawing.packing import Form, Group
from detailer.drawing.panels import Block, Panel, largest, panel
from detailer.drawing.scene import Box, Item, extent, moved, side_by_side
from detailer.drawing.tables import Table, paragraphs
from detailer.drawing.tiling import Room
from detailer.model.beams import Coupling
from detailer.model.building import Basis
from detailer.model.members import Member, Result
from detailer.model.messages import Language, text

_SCALES = (20, 25, 50, 100)
_SHORT = 3500.0
"""A beam whose bars reach no further than this is drawn at 1:10."""
_UNBROKEN = ",\u00a0"
"""A list of figures that broke over two lines would read out of order in Persian."""
_URGENCY = ("fails", "not_checked", "ok")


def _facts(beam: Member) -> Coupling:
    assert beam.coupling is not None
    return beam.coupling


def _types(beams: Sequence[Member]) -> dict[str, list[Member]]:
    found: dict[str, list[Member]] = defaultdict(list)
    for beam in beams:
        if beam.coupling:
            found[beam.coupling.type].append(beam)
    return dict(sorted(found.items(), key=lambda pair: (len(pair[0]), pair[0])))


def beam_title(language: Language, types: Sequence[str]) -> str:
    return say(language, "beam.title", name=numbered_range(language, types))


def coupled_title(language: Language, walls: Sequence[str]) -> str:
    return say(language, "beam.wall_title", name=listed(language, walls))


def coupled_groups(
    result: Result, language: Language, paper: Room
) -> Iterator[tuple[list[Member], list[str], Group]]:
    """The beams of each coupled wall, the names of its piers, and its elevation."""
    for beams, walls in coupled_walls(result.members):
        names = [wall.name for wall in walls]
        views = coupled_elevations(
            beams, walls, language, coupled_title(language, names), paper.tall
        )
        rest = _type_table(beams, language, paper.wide)
        if not all(all(_facts(beam).piers) for beam in beams):
            title = say(language, "beam.notes", name=listed(language, names))
            rest.append(paragraphs("notes", language, title, [say(language, "no_pier")]))
        yield beams, names, Group([list(views), rest])


def beam_groups(
    result: Result, language: Language, paper: Room
) -> Iterator[tuple[list[Member], str, Group]]:
    """The beams of each type, with its name and views. One with no bars has nothing to draw."""
    for name, beams in _types(result.members).items():
        yield beams, name, _detail(result, name, beams, language, paper.wide)


def _kind(language: Language, facts: Coupling) -> str:
    return text(language, f"beam.kind.{facts.chosen.confinement or 'conventional'}")


def _head(language: Language, *columns: str) -> list[str]:
    return [text(language, f"beam.column.{column}") for column in columns]


def _type_table(beams: Sequence[Member], language: Language, room: Box) -> list[Block]:
    rows = []
    for name, own in _types(beams).items():
        story, chosen = own[0].stories[0], _facts(own[0]).chosen
        sets = (
            (chosen.diagonals, chosen.diagonals)
            if chosen.diagonals
            else (chosen.top, chosen.bottom)
        )
        ties = ((chosen.hoop, chosen.hoop_spacing), (chosen.cage_hoop, chosen.cage_spacing))
        rows.append(
            [
                *(
                    name,
                    str(len(own)),
                    f"{story.legs[0].thickness:g}×{story.z_top - story.z_bottom:.0f}",
                ),
                *(f"{story.legs[0].length:.0f}", _kind(language, _facts(own[0]))),
                " + ".join(f"{each.number}{size_of(each.diameter)}" for each in sets if each),
                " + ".join(f"{size_of(size)}@{spacing:g}" for size, spacing in ties if size),
            ]
        )
    head = _head(language, "type", "count", "size", "span", "kind", "main", "hoops")
    return Table(language, say(language, "beam.types"), head, rows).blocks("types", room)


def _detail(
    result: Result, name: str, beams: Sequence[Member], language: Language, room: Box
) -> Group:
    first = min(beams, key=lambda beam: _URGENCY.index(beam.status))
    basis = result.project.basis
    view, facts = beam_views.drawn(first, result.members), _facts(first)

    def titled(items: Sequence[Item], key: str, scale: int, *lines: str) -> list[Item]:
        title = say(language, f"beam.{key}", name=name)
        return captioned(items, title, *lines, say(language, "scale", scale=f"1:{scale}"))

    about = [_kind(language, facts)]
    if any(facts.piers) and all(_facts(beam).piers == facts.piers for beam in beams):
        sides = say(language, "beam.sides", left=facts.piers[0], right=facts.piers[1])
        about.append(sides if all(facts.piers) else _piers(language, facts))
    no_wall = say(language, "no_wall")

    def long(scales: Sequence[int]) -> list[Panel]:
        """The plan beneath the elevation, or apart where they do not fit so."""
        for scale in scales:
            side = titled(beam_views.elevation(view, scale, no_wall), "elevation", scale, *about)
            above = titled(beam_views.plan(view, scale), "plan", scale)
            drop = extent(side).bottom - 6.0 - extent(above).top
            both = panel("beam elevation", [*side, *(moved(i, 0.0, drop) for i in above)], scale)
            apart = [panel("beam elevation", side, scale), panel("beam plan", above, scale)]
            if apart[0].fits(room):
                break
        return [both] if both.fits(room) else apart

    def across(scale: int) -> Panel:
        cuts = [
            titled(beam_sections.section(view, x, scale), key, scale)
            for key, x in zip(("face", "crossing"), view.cuts, strict=False)
        ]
        if cage := beam_sections.cage(view, scale):
            cuts.append(titled(cage, "cage", scale))
        if hairpin := beam_sections.hairpin(view, scale):
            cuts.append(titled(hairpin, "hairpin", scale))
        return panel("beam sections", side_by_side(cuts, 8.0), scale)

    rows = [[b.name, level_of(b.stories[0].z_top), _piers(language, _facts(b))] for b in beams]
    columns = ("beam", "level", "piers")[: 2 + any(any(_facts(beam).piers) for beam in beams)]
    head, lines = _head(language, *columns), _notes(view, first, basis, language)
    rows = [row[: len(head)] for row in rows]
    notice = notes.warning(language, [first], first.name)
    short = view.reach[1] - view.reach[0] <= _SHORT
    side = long((10,) * short + _SCALES)
    served = Table(language, say(language, "beam.beams", name=name), head, rows)
    rest: Form = [
        [largest(across, (10, *_SCALES), room._replace(top=min(room.top, 200.0)))],
        bar_table(language, first, name).blocks("bar list", room),
        [*_crossing_table(view, language, room), *served.blocks("beams", room)],
        [*notice, paragraphs("notes", language, say(language, "beam.notes", name=name), lines)],
    ]
    fuller = ([long([scale]), *rest] for scale in (10,) if not short)
    looser = ([long([scale]), *rest] for scale in (25,) if (side[0].scale or 0) < scale)
    return Group([side, *rest], fuller, looser)


def _piers(language: Language, facts: Coupling) -> str:
    left, right = facts.piers
    if bool(left) == bool(right):
        return f"{left} – {right}".strip()
    return say(language, "left_only" if left else "right_only", name=left or right)


def _crossing_table(view: Drawn, language: Language, room: Box) -> list[Block]:
    rows = [[mark, ", ".join(map(str, xs))] for mark, xs in crossing_hoops(view.survey).items()]
    head = [say(language, "list.mark"), say(language, "beam.from_left")]
    table = Table(language, say(language, "beam.crossing_hoops"), head, rows)
    return table.blocks("crossing hoops", room) if rows else []


def _notes(view: Drawn, beam: Member, basis: Basis, language: Language) -> Iterator[str]:
    def note(key: str, **values: object) -> str:
        return say(language, f"beam.note_{key}", **values)

    chosen, survey, steel = _facts(beam).chosen, view.survey, basis.steel
    diagonal = chosen.kind == "diagonal"
    yield note("materials", fc=strength(beam.stories[0].fc), cover=f"{chosen.cover:g}\u00a0mm")
    yield note("steel", fy=strength(steel.fy), fyt=strength(steel.fyt))
    yield note("whole" if diagonal else "lanes")
    counts = [note("counts")]
    main, crossties = [each.bar for each in view.main], [row.bar for row in survey.crossties]
    for key, bars in (("groups" if diagonal else "faces", main), ("rows", crossties)):
        found = (re.match(r"(\d+)×(\d+)", bar_words(survey, bar)) for bar in bars)
        if own := next(filter(None, found), None):
            counts.append(note(key, count=own[0], times=own[1], each=own[2]))
    yield " ".join(counts)
    wanted = {
        "levels": diagonal,
        "order": diagonal,
        "ties": bool(tie_legs(view.wall_ties, view.main, 1)),
        "crossties": chosen.confinement == "section",
        "crossing": bool(crossing_hoops(survey)),
        "cage_ties": any(map(survey.inner_legs, survey.cage_hoops)),
        "short": len(survey.longitudinal) > len(survey.main),
    }
    yield from (note(key, beam=beam.name) for key, applies in wanted.items() if applies)
    sides = zip(("left", "right"), hairpin_places(survey), strict=True)
    if pins := [note(side, places=_UNBROKEN.join(map(str, xs))) for side, xs in sides if xs]:
        yield " ".join([note("hairpins"), *pins])
    yield from notes.head_note(language, beam)
    if not all(view.walls):
        yield say(language, "no_pier")
