"""What the section of a type of coupling beam shows before its checks."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from detailer.book.blocks import Block, Figure, Paragraph, Row, Table
from detailer.book.numbers import ratio
from detailer.book.plate import WIDTH
from detailer.book.scenes import scene_figure
from detailer.book.verdicts import verdict_cell
from detailer.book.words import Words, label
from detailer.drawing import beam_sections, beam_views
from detailer.drawing.annotation import level_of, size_of
from detailer.drawing.beam_views import Drawn
from detailer.drawing.scene import HEADING, Item, Text, extent, moved
from detailer.model.beams import BarSet, Coupling
from detailer.model.members import Member

_SCALES = (25, 30, 40, 50, 60, 75, 100)
_TALLEST = 95.0  # mm
_SHRUNK = 1.35  # times; the sheets' labels are then as large as those of the book's own figures
_ILLEGIBLE = 1.55


def beam_blocks(
    say: Words, beams: Sequence[Member], walls: Sequence[Member] = ()
) -> Iterator[Block]:
    first = beams[0]
    if first.coupling is None:
        return
    name = label(first.coupling.type)
    yield Paragraph(beam_description(say, first))
    yield from _figures(say, beam_views.drawn(first, walls), name)
    rows: list[Row] = []
    for beam in beams:
        shear = next((check for check in beam.checks if check.id.endswith(".shear")), None)
        forces = (shear.demand, shear.capacity) if shear else (None, None)
        piers = beam.coupling.piers if beam.coupling else ()
        rows.append(
            (
                *(label(beam.name), label(level_of(beam.stories[0].z_top))),
                say.series(map(label, piers)) or "–",
                *("–" if force is None else f"{force / 1000:.0f}" for force in forces),
                *(ratio(shear.ratio if shear else None), verdict_cell(say, beam.status)),
            )
        )
    columns = ("beam", "level", "piers", "shear", "strength", "ratio")
    head = [*(say.entry(f"beam.column.{column}") for column in columns), say("column.overall")]
    yield Table(say("beam.table", name=name), head, (34, 20, 28, 20, 28, 14, 30), rows)


def beam_description(say: Words, beam: Member) -> str:
    return " ".join(_description(say, beam, beam.coupling)) if beam.coupling else "–"


def _description(say: Words, beam: Member, facts: Coupling) -> Iterator[str]:
    def bars(own: BarSet | None) -> str:
        return label(f"{own.number}{size_of(own.diameter)}") if own else "–"

    story, chosen = beam.stories[0], facts.chosen
    yield say(
        "beam.about",
        name=label(facts.type),
        kind=say.entry(f"beam.kind.{chosen.confinement or 'conventional'}"),
        size=label(f"{story.legs[0].thickness:g}×{story.z_top - story.z_bottom:.0f}"),
        span=label(f"{story.legs[0].length:.0f}"),
    )
    if facts.angle is None:
        yield say("beam.faces", top=bars(chosen.top), bottom=bars(chosen.bottom))
    else:
        yield say("beam.diagonals", bars=bars(chosen.diagonals), angle=label(f"{facts.angle:.1f}"))
    for key, size, spacing in (
        ("hoops", chosen.hoop, chosen.hoop_spacing),
        ("cages", chosen.cage_hoop, chosen.cage_spacing),
    ):
        if size:
            yield say(f"beam.{key}", hoops=label(f"{size_of(size)}@{spacing:g}"))


def _section(view: Drawn, scale: int) -> list[Item]:
    cut = beam_sections.section(view, 50.0, min(max(scale // 2, _SCALES[0]), 50))
    return [*cut, Text("A", (0, extent(cut).top + 2), HEADING, "centre", bold=True)]


def _figures(say: Words, view: Drawn, name: str) -> Iterator[Figure]:
    """The section beside the elevation, at the largest scale that leaves their labels legible."""
    tried = []
    for scale in _SCALES:
        elevation, cut = beam_views.elevation(view, scale), _section(view, scale)
        own, other = extent(elevation), extent(cut)
        size = max((own.width + other.width) / WIDTH, max(own.height, other.height) / _TALLEST)
        tried.append((size, elevation, cut))
        if size <= _SHRUNK:
            break
    # A smaller scale gains nothing where the labels set the width.
    enough = max(_SHRUNK, 1.05 * min(size for size, _, _ in tried))
    size, elevation, cut = next(each for each in tried if each[0] <= enough)
    own, other = extent(elevation), extent(cut)
    if size > _ILLEGIBLE:
        yield scene_figure(elevation, say("beam_elevation", name=name), _TALLEST)
        yield scene_figure(cut, say("beam_section", name=name), other.height / _SHRUNK)
        return
    shift = own.right + 4.0 - other.left, (own.top + own.bottom - other.top - other.bottom) / 2
    items = [*elevation, *(moved(item, *shift) for item in cut)]
    yield scene_figure(items, say("beam.figure", name=name), _TALLEST)
