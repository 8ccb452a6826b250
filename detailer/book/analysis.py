"""The chapter on the analysis model, and its lines in the reviewer's checklist."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from dataclasses import fields
from itertools import groupby

from detailer.book import comparisons
from detailer.book.analysis_tables import (
    Found,
    alike_once,
    figure,
    figures,
    found,
    heads,
    where,
    workings,
)
from detailer.book.blocks import Block, Cell, Heading, Line, Link, Number, Paragraph, Row, Table
from detailer.book.checks import check_figures
from detailer.book.numbers import decimal
from detailer.book.values import by_symbol
from detailer.book.verdicts import (
    NAMED,
    grouped,
    member_names,
    noted,
    story_range,
    urgency,
    verdict_cell,
)
from detailer.book.words import Words, label
from detailer.codes.cracking import CRACKED
from detailer.codes.systems import PARTS
from detailer.model.analysis import AXES, CHANGES_FILE, Factors, Lateral, WallRuns
from detailer.model.building import Basis
from detailer.model.checks import Check
from detailer.model.members import Result

SYSTEM, CRACKING = 1, 2
"""The sections that every book with walls has."""
CHECKLIST = {
    "cracking": ("model.cracking", "model.beam_modifiers", "model.frame_modifiers"),
    "frames_alone": ("model.frames_alone", "model.frame_strength", "model.short_building"),
    "walls_alone": ("model.walls_alone", "model.walls_for_all", "model.short_building"),
}


def _lateral_cells(say: Words, result: Result, lateral: Lateral) -> dict[str, str]:
    cells = {
        "period": figure(lateral.period, "", 3),
        "base_shear": figure(lateral.base_shear, "N"),
        "wall_share": figure(lateral.wall_share, "", 3),
        "frame_load_factor": figure(lateral.frame_load_factor, "", 3),
    }
    if not lateral.factors:
        return cells
    system = result.project.analysis.systems[lateral.direction]
    kinds = (say.entry(f"analysis.kind.{k}") for k in (system.kind, system.combined_with) if k)
    factors = {}
    for name in (field.name for field in fields(Factors)):
        value = getattr(lateral.factors, name) / (1000 if name == "height_limit" else 1)
        factors[name] = label(decimal(value) + " *" * (getattr(system, name) is not None))
    return {"kind": " + ".join(kinds)} | factors | cells


def _check_row(say: Words, check: Check) -> Row:
    return (
        noted(say.title(check), say.citation(check.clause)),
        where(say, check) or "–",
        *check_figures(say, check),
        verdict_cell(say, check.status),
        say.message(check.note) if check.note else "–",
    )


def _system(say: Words, number: Number, result: Result) -> Iterator[Block]:
    laterals = result.review.systems
    if result.project.analysis.systems:
        yield Paragraph(say("analysis.system_lead"))
    if laterals:
        columns = [_lateral_cells(say, result, each) for each in laterals]
        rows: list[Row] = [
            (say(f"analysis.row.{key}"), *(cells.get(key, "–") for cells in columns))
            for key in max(columns, key=len)
            if any(cells.get(key, "–") != "–" for cells in columns)
        ]
        axes = (say("analysis.along", axis=label(each.direction.upper())) for each in laterals)
        shares = (60, *[57] * len(laterals))
        yield Table(say("analysis.system"), [say("column.item"), *axes], shares, rows)
    checks = [check for check in result.review.checks if check.id != "model.beam_modifiers"]
    head: list[Cell | Line] = [say("column.check"), say("analysis.direction")]
    head += say.columns("demand", "capacity", "verdict", "finding")
    rows = [_check_row(say, check) for check in checks]
    widths = (44, 15, 19, 19, 18, 59)
    yield Table(say("analysis.system_checks"), head, widths, rows, (0, 5)).pruned()
    # The two directions often work out the same.
    kinds = grouped(checks, lambda check: (check.id, check.working, check.status))
    yield from workings(say, number, [Found("", s[0]) for s in kinds], result.project.basis.code)


def _in_model(say: Words, result: Result, each: Found) -> Cell:
    objects = result.project.analysis.walls.get(each.wall, WallRuns()).objects
    shells = (o for o in objects if o.story == each.check.story and not o.frame)
    sizes = ", ".join(map(decimal, sorted({o.modifiers.get("f22", 1.0) for o in shells})))
    mark = " *" * (each.check.status == "advice")
    return Cell([label(sizes + mark) or say("brief.not_checked")], each.check.status)


def _tension(each: Found) -> float:
    return round(by_symbol(each.check).get("sigma_t", -1e9), 6)


def _stretches(say: Words, result: Result, rows: Sequence[Found]) -> Iterator[tuple[str, Found]]:
    """A wall's stories that follow on in one state, and the one of them in most tension."""
    walls = {member.name: member for member in result.members}

    def state(each: Found) -> tuple[str, float | None, Cell]:
        return each.wall, by_symbol(each.check).get("k_I"), _in_model(say, result, each)

    for (wall, *_), run in groupby(rows, state):
        same = list(run)
        yield story_range(say, walls[wall], (e.check.story for e in same)), max(same, key=_tension)


def _cracking(say: Words, number: Number, result: Result) -> Iterator[Block]:
    rows, runs = found(result, "model.cracking"), result.project.analysis.walls
    yield Paragraph(say("analysis.cracking_lead"))
    walls = dict.fromkeys(each.wall for each in rows if each.check.working)
    if by_design := [wall for wall in walls if not runs.get(wall, WallRuns()).cracking]:
        everyone = len(by_design) == len(walls) > 2
        names = say("analysis.all_walls") if everyone else member_names(say, by_design)
        yield Paragraph(say("analysis.cracking_by_design", names=names))
    columns = (("P_u", "N"), ("M_u", "N.mm"), ("sigma_t", "MPa"), ("f_r", "MPa"))
    states = {
        CRACKED: Cell([say("analysis.cracked")], "head"),
        None: verdict_cell(say, "not_checked"),
    }
    table: list[Row] = [
        (
            label(each.wall),
            stories,
            label(each.check.story),
            label(each.check.combination) or "–",
            *figures(each.check, *columns),
            states.get(modifier := by_symbol(each.check).get("k_I"), say("analysis.uncracked")),
            figure(modifier),
            _in_model(say, result, each),
        )
        for stories, each in _stretches(say, result, rows)
    ]
    head: list[Cell | Line] = [
        say("analysis.wall"),
        say("column.stories"),
        say("analysis.governing_story"),
        say("column.combination"),
        *heads(*columns),
    ]
    head += [say("analysis.state"), say("analysis.wanted"), say("analysis.f22_found")]
    if table:
        widths = (14, 28, 15, 24, 13, 13, 13, 12, 18, 12, 12)
        lead = [say("modifier_key")] * any(each.check.status != "ok" for each in rows)
        caption = say("analysis.cracking_table")
        yield Table(caption, head, widths, alike_once(say, table), prose=(), lead=lead)
    beams = found(result, "model.beam_modifiers")
    yield from _beams(say, beams, result.project.basis)
    yield from _changes(say, result)
    worst = sorted(comparisons.upwards(rows), key=_tension, reverse=True)
    yield from workings(say, number, [*worst[:1], *beams[:1]], result.project.basis.code)


def _beams(say: Words, beams: Sequence[Found], basis: Basis) -> Iterator[Block]:
    columns = (("l_n", "mm"), ("h", "mm"), ("f_12", ""))
    kinds = grouped((c for _, c in beams), lambda c: (c.where, c.status, *figures(c, *columns)))
    rows: list[Row] = [
        (
            label(same[0].where),
            story_range(say, basis, (check.story for check in same)),
            *figures(same[0], *columns),
            verdict_cell(say, same[0].status),
        )
        for same in kinds
    ]
    if rows:
        yield Paragraph(say("analysis.beams_lead"))
        head: list[Cell | Line] = [
            say("analysis.beam"),
            say("column.stories"),
            *heads(*columns),
            say("column.verdict"),
        ]
        yield Table(say("analysis.beams_table"), head, (20, 80, 17, 17, 17, 23), rows, prose=(1,))


def _changes(say: Words, result: Result) -> Iterator[Block]:
    if result.review.changes:
        yield Paragraph(say("analysis.changes_lead", file=label(CHANGES_FILE)))
    known = (change for change in result.review.changes if change.found is not None)
    rows: list[Row] = []
    for same in grouped(known, lambda c: (c.kind, c.modifiers, c.found, c.wanted)):
        stories = {
            own[0].label: story_range(say, result.project.basis, (change.story for change in own))
            for own in grouped(same, lambda change: change.label)
        }
        alike = grouped(stories, stories.get) if len(stories) <= NAMED else [list(stories)]
        rows += [
            (
                say(f"analysis.of.{same[0].kind}", name=member_names(say, names)),
                stories[names[0]] if len(stories) <= NAMED else label(CHANGES_FILE),
                label(", ".join(same[0].modifiers)),
                *map(figure, (same[0].found, same[0].wanted)),
            )
            for names in alike
        ]
    if rows:
        head = say.columns("members", "stories")
        head += [say(f"analysis.{key}") for key in ("modifiers", "found", "wanted")]
        yield Table(say("analysis.changes"), head, (56, 44, 38, 18, 18), rows, prose=(0, 1))


_Section = Callable[[Words, Number, Result], Iterator[Block]]
_OPTIONAL: dict[str, tuple[_Section, tuple[str, ...]]] = {
    "displacement": (comparisons.displacement, ("wall.design_displacement",)),
    "alone": (comparisons.alone, ("model.wall_strength",)),
    "latbsdc": (comparisons.latbsdc, ("comparison.aci_amplification",)),
    "simplified": (comparisons.simplified, ("comparison.simplified", "comparison.end_column")),
    "summary": (comparisons.summary, comparisons.SUMMARY_IDS),
    "legacy": (comparisons.legacy, ("comparison.legacy_boundary",)),
}


def analysis_chapter(say: Words, chapter: int, result: Result) -> Iterator[Block]:
    """Nothing for a project with no walls."""
    if not result.review.checks:
        return
    sections: dict[str, _Section] = {"system": _system, "cracking": _cracking}
    sections |= {key: make for key, (make, ids) in _OPTIONAL.items() if found(result, *ids)}
    yield Heading((chapter,), say("analysis.title"), new_page=True)
    for index, (key, make) in enumerate(sections.items(), 1):
        yield Heading((chapter, index), say(f"analysis.{key}"))
        yield from make(say, (chapter, index), result)


def analysis_line(say: Words, key: str, chapter: int, result: Result) -> Row:
    """A line of the reviewer's checklist. A direction with no system leaves a dual rule open."""
    title, systems = say(f"checklist.line.{key}"), result.project.analysis.systems
    if not result.review.checks:
        return title, verdict_cell(say, "not_checked"), say("checklist.model"), "–"
    rows, link = found(result, *CHECKLIST[key]), Link((chapter, CRACKING))
    if key != "cracking":
        link = Link((chapter, SYSTEM))
        rows += [e for e in found(result, "model.system") if e.check.status == "not_checked"]
        if not rows and all(systems[axis].kind not in PARTS for axis in AXES):
            return title, say("analysis.does_not_apply"), say("analysis.not_dual"), link
    if not rows:
        return title, verdict_cell(say, "not_checked"), say("checklist.model"), link
    worst = max(rows, key=lambda each: urgency(each.check))
    status = worst.check.status
    if key == "cracking":
        states = [by_symbol(each.check).get("k_I") for each in rows if each.wall]
        counts = {"cracked": say.digits(states.count(CRACKED)), "total": say.digits(len(states))}
        words = [say("analysis.cracked_count", **counts)]
        # What was not checked must not hide what has to change.
        for same in grouped(rows, lambda each: each.check.status):
            if (own := same[0].check.status) != "ok" or status == "ok":
                words.append(say(f"analysis.modifiers_{own}", names=_whose(say, same)))
    else:
        words = [
            *dict.fromkeys(_brief(say, each.check) for each in rows if each.check.status == status)
        ]
    return title, verdict_cell(say, status), " ".join(filter(None, words)), link


def _whose(say: Words, rows: Sequence[Found]) -> str:
    """Walls and beams by name. A check with no name is of the frames."""
    names = [each.wall or each.check.where for each in rows]
    frames = say("analysis.frames") * ("" in names)
    return say.all_of(filter(None, (member_names(say, filter(None, names)), frames)))


def _brief(say: Words, check: Check) -> str:
    if check.status != "ok" or check.demand is None or check.capacity is None:
        words = say.message(check.note) if check.note else ""
    else:
        sizes = {"demand": figure(check.demand), "capacity": figure(check.capacity)}
        words = say(f"analysis.brief.{check.id.removeprefix('model.')}", **sizes)
    return f"{where(say, check)}: {words}" if check.where else words
