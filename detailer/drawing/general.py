"""The general sheets: the layout plans, the notes, the tables of lengths and the index."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import product

from detailer.codes import anchorage, ties
from detailer.codes.editions import EDITIONS
from detailer.drawing.annotation import size_of
from detailer.drawing.layout_plans import SCALES, Plan, plan_panel
from detailer.drawing.lettering import RLM, isolated
from detailer.drawing.notes import listed, say, steel_note, strength
from detailer.drawing.packing import Form, Group
from detailer.drawing.panels import Block, Panel, magnified
from detailer.drawing.scene import BODY, Box
from detailer.drawing.sketches import sketches
from detailer.drawing.tables import Table, paragraphs
from detailer.drawing.tiling import Room
from detailer.model.bars import TIES
from detailer.model.building import Basis
from detailer.model.members import Result
from detailer.model.messages import Language

_NOTES = ("units", "lengths", "laps", "hoops", "horizontals", "joints", "others")
_LEGEND = (
    "callout",
    "layers",
    "leaders",
    "section",
    "ends",
    "boundary",
    "lap",
    "hook",
    "alternate",
    "shape",
    "typical",
    "detail",
)
_ANY_MEMBER = ("units", "lengths", "hoops")
_JOINT_LEGEND = ("sides", "bars", "sets")
_LENGTHS = {
    "size": "",
    "mandrel": "D",
    "tail": "e",
    "development": "Ld",
    "top": "Ld",
    "lap": "Ls",
    "yielding_lap": "Ls",
    "hook": "Ldh",
    "compression": "Ldc",
}
"""The columns, each with its letter in the sketches."""
_TIE_HOOKS = {"size": "", "mandrel": "D", "seismic": "e", "tail": "e"}
_WIDTHS = (172.0,)
_SIZES = (1.0, 1.2, 1.4, 1.6, 2.0)
"""The notes and tables grow by these where there is room, and on paper so many pages wide."""
_PAGE = 490.0
_ONE_SHEET = 0.85
_READABLE = 200
"""A plan is at this scale or a larger one, unless the paper is too small for that."""
_CROWDED = 12e6
"""With less floor than this to a name, in mm2, a plan needs twice that scale."""


def general_title(result: Result, language: Language) -> str:
    return say(language, "general_title" if _has_walls(result) else "general.title")


def _has_walls(result: Result) -> bool:
    return any(member.kind != "joint" for member in result.members)


def general_group(
    result: Result, plans: Sequence[Plan], tables: Form, language: Language, paper: Room
) -> Group:
    """`tables` are the schedules of the set, and then its index."""
    room, main = paper.wide, any(bar.role not in TIES for m in result.members for bar in m.bars)
    notes, lengths = _notes(result, language), list(_length_tables(result, language, room))
    fitting = [
        scale
        for scale in SCALES
        if all(w <= room.width and h <= room.height for w, h in (p.size(scale) for p in plans))
    ] or [SCALES[-1]]
    least = max(scale for scale in fitting if scale <= max(_smallest(plans), fitting[0]))

    @cache
    def drawn(scale: int) -> list[Panel]:
        return [plan_panel(plan, scale, language) for plan in plans]

    @cache
    def words(size: float) -> Form:
        grown = [[magnified(block, size) for block in own] for own in (lengths, notes, *tables)]
        typical = replace(sketches(language, size, main), follows="layout plan")
        return [[typical, *grown[0]] if lengths else [], *grown[1:]]

    def cover(option: tuple[int, float]) -> float:
        sizes = (block.sizes[0] for own in words(option[1]) for block in own)
        return sum(w * h for w, h in (*sizes, *(plan.size(option[0]) for plan in plans)))

    scales = [scale for scale in fitting if scale <= least] if plans else [least]
    # The plan comes first: the words grow only as it does, or once it can grow no more.
    options = [
        (scale, size)
        for scale, size in product(scales, _SIZES)
        if scale <= max(least / size, scales[0], 100) and size <= max(room.width / _PAGE, 1.0)
    ]

    def form(scale: int, size: float) -> Form:
        typical, said, schedules, index = words(size)
        # Of several sheets, the first has the notes and the tables that lead to the others.
        if cover((least, 1.0)) > _ONE_SHEET * paper.area:
            return [said, schedules, drawn(scale), typical, index]
        return [drawn(scale), typical, schedules, index, said]

    return Group(form(least, 1.0), (form(*option) for option in sorted(options, key=cover)[1:]))


def _smallest(plans: Sequence[Plan]) -> int:
    """The smallest scale at which the names on these plans are not too crowded."""
    each = (plan.box.width * plan.box.height / len(plan.named) for plan in plans)
    return _READABLE if min(each, default=math.inf) > _CROWDED else _READABLE // 2


def _notes(result: Result, language: Language) -> list[Block]:
    basis = result.project.basis
    walls = [member for member in result.members if member.kind == "wall"]
    walled, code = _has_walls(result), say(language, f"code.{basis.code}")
    notes = [
        say(language, "general.code" if walled else "general.joint_code", code=code),
        steel_note(language, basis),
        *[say(language, "note.cover", cover=f"{basis.office.cover:g}\u00a0mm")] * walled,
        *(say(language, f"general.{key}") for key in _NOTES if walled or key in _ANY_MEMBER),
    ]
    if absent := [wall.name for wall in walls if not wall.stories]:
        notes.insert(0, say(language, "general.absent", names=listed(language, absent)))
    legend = [say(language, f"legend.{key}") for key in _LEGEND if walled]
    if result.project.joints:
        legend += [say(language, f"joint.legend_{key}") for key in _JOINT_LEGEND]
        legend += [] if walled else [say(language, "legend.hook")]
    return [
        paragraphs(name, language, say(language, f"{key}.title"), lines, _WIDTHS)
        for name, key, lines in (("notes", "general", notes), ("legend", "legend", legend))
    ]


def _head(language: Language, columns: dict[str, str]) -> list[str]:
    space = " " + RLM * (language == "fa")
    return [
        say(language, f"lengths.{key}") + (space + isolated(f"({letter})")) * bool(letter)
        for key, letter in columns.items()
    ]


def _length_tables(result: Result, language: Language, room: Box) -> Iterator[Block]:
    basis = result.project.basis
    bars = {(bar.role in TIES, bar.diameter) for m in result.members for bar in m.bars}
    main = sorted(size for tie, size in bars if not tie)
    rows = [
        [
            size_of(size),
            f"{2 * ties.tie_bend_radius(size) - size:.0f}",
            *(f"{ties.tie_tail(size, angle):.0f}" for angle in (135, 90)),
        ]
        for size in sorted(size for tie, size in bars if tie)
    ]
    if rows:
        title, header = say(language, "lengths.ties"), _head(language, _TIE_HOOKS)
        hooks = Table(language, title, header, rows, BODY).blocks("tie hooks", room)
        yield from (replace(block, follows="sketches") for block in hooks)
    if not main:
        return
    grades = sorted({round(story.fc, 1) for member in result.members for story in member.stories})
    rows = [
        [
            f"{fc:g}",
            size_of(size),
            *(f"{v:.0f}" if v else "–" for v in bar_lengths(basis, size, fc)),
        ]
        for fc in grades
        for size in main
    ]
    header = [say(language, "walls.concrete"), *_head(language, _LENGTHS)]
    table = Table(language, say(language, "lengths.title"), header, rows, BODY)
    yield from (replace(block, follows="sketches") for block in table.blocks("lengths", room))
    keys = ("basis", "factors", "governs")
    lines = [say(language, f"lengths.{key}", fy=strength(basis.steel.fy)) for key in keys]
    said = paragraphs("lengths notes", language, say(language, "lengths.notes"), lines, _WIDTHS)
    yield replace(said, follows="lengths")


def bar_lengths(basis: Basis, size: float, fc: float) -> list[float]:
    """The table's row: for the cover of the office and the least clear spacing of 2 diameters.

    A lap is 0 for a bar that is too large to lap.
    """
    edition, fy, step = EDITIONS[basis.code], basis.steel.fy, basis.office.length_step
    confinement = anchorage.confinement_term(
        min(basis.office.cover + size / 2, 1.5 * size), 0, size
    )
    factors = anchorage.size_factor(size), anchorage.grade_factor(edition, fy)
    plain, top = (
        anchorage.basic_development(edition, size, fy, fc, confinement, psi_t, *factors)
        for psi_t in (1.0, anchorage.TOP_BAR)
    )
    psi_r = anchorage.spacing_factor(edition, size, 3 * size)
    psi_o = anchorage.location_factor(edition, size, basis.office.cover)
    psi_c, lapped = anchorage.concrete_factor(fc), size <= edition.largest_lapped_bar
    lengths = [
        anchorage.development_length(plain, 1.0),
        anchorage.development_length(top, 1.0),
        anchorage.tension_lap(plain, 1.0) * lapped,
        anchorage.tension_lap(plain, anchorage.YIELDING) * lapped,
        anchorage.hook_development(edition, size, fy, fc, psi_r, psi_o, psi_c, 1.0),
        anchorage.compression_development(size, fy, fc),
    ]
    bend = [2 * anchorage.main_bend_radius(size) - size, anchorage.main_hook_tail(size, 90)]
    return [*bend, *(step * math.ceil(length / step - 1e-9) for length in lengths)]
