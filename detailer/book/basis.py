"""The basis chapter: everything that the results rest on."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import fields
from importlib.metadata import version
from itertools import chain, zip_longest

from pydantic import BaseModel

from detailer.book.blocks import Block, Cell, Heading, Paragraph, Row, Table
from detailer.book.numbers import decimal
from detailer.book.values import explained
from detailer.book.verdicts import grouped, story_range
from detailer.book.words import Words, label
from detailer.codes.editions import EDITIONS
from detailer.formula import symbol_parts
from detailer.model.building import Basis, Project
from detailer.model.checks import Step
from detailer.model.members import Result

CHAPTER = 2
# All that bears on a book of joints alone.
_JOINT_CONSTANTS = ("straight_", "hook_", "head_", "grade_", "large_bar", "largest_fy", "least_fc")
_JOINT_SETTINGS = frozenset(
    {"aggregate", "tie_bars", "spacing_step", "least_tie_spacing", "cut_step", "anchorage"}
    | {"stock_length", "vibrator", "heaviest_bar", "working"}
)
_WALL_NOTATION = ("flexure", "ends")
_OF_THE_MODEL = (".cracking", ".base")
# The readings, exclusions and settings that are true of one way of amplifying shear only.
_ONLY_WITH = {
    "reading.overstrength": "aci318-19",
    "uncovered.latbsdc": "latbsdc-2023",
    "seismic.latbsdc": "latbsdc-2023",
}


def product() -> str:
    return f"detailer {version('rc-detailer')}"


def _applies(key: str, basis: Basis) -> bool:
    return _ONLY_WITH.get(key, basis.seismic.amplification) == basis.seismic.amplification


def _figure(value: float) -> str:
    """A coefficient that the code gives as a fraction stays one."""
    printed = decimal(value, 6)
    if value and float(printed) != value and len(inverse := decimal(1 / value, 9)) <= 4:
        return f"1/{inverse}"
    return printed


def _value(say: Words, value: object) -> str:
    if isinstance(value, bool):
        return say("yes" if value else "no")
    if value is None or value == ():
        return say("not_given")
    if isinstance(value, int | float):
        return label(_figure(value))
    if isinstance(value, tuple) and isinstance(value[0], tuple):
        return label(", ".join(f"{decimal(b)} (≤ {decimal(a)})" for a, b in value))
    if isinstance(value, tuple):
        return label(", ".join(v if isinstance(v, str) else decimal(v) for v in value))
    return label(str(value))


def _edition(say: Words, basis: Basis, walls: bool) -> Iterator[Block]:
    yield Paragraph(say(f"basis.edition.{basis.code}"))
    yield Paragraph(say("basis.sources"))
    edition = EDITIONS[basis.code]
    rows = [
        (say.entry(f"book.constant.{name}", label(name)), _value(say, getattr(edition, name)))
        for name in (field.name for field in fields(edition))
        if name != "code" and (walls or name.startswith(_JOINT_CONSTANTS))
    ]
    # A limit that the edition does not have is held as zero.
    rows = [(name, say("absent") if value == label("0") else value) for name, value in rows]
    yield Table(say("basis.constants"), say.columns("item", "value"), (120, 54), rows)


def _materials(say: Words, result: Result) -> Iterator[Block]:
    basis = result.project.basis
    used = [(member, story) for member in result.members for story in member.stories]
    rows: list[Row] = []
    for same in grouped(sorted(used, key=lambda pair: -pair[1].fc), lambda pair: pair[1].fc):
        where = story_range(say, basis, sorted(story.name for _, story in same))
        rows.append((say("basis.concrete"), f"$f_c$ = {decimal(same[0][1].fc)} MPa", where))
    if basis.floor_fc is not None:
        rows.append((say("basis.floors"), f"$f_c$ = {decimal(basis.floor_fc)} MPa", "–"))
    rows.append((say("basis.bars"), f"$f_y$ = {decimal(basis.steel.fy)} MPa", "–"))
    rows.append((say("basis.ties"), f"$f_yt$ = {decimal(basis.steel.fyt)} MPa", "–"))
    head = say.columns("item", "value", "stories")
    yield Table(say("basis.materials"), head, (56, 36, 82), rows)


def _combinations(say: Words, project: Project) -> Iterator[Block]:
    uses = [
        (say("basis.set_aside", reason=say.message(each.set_aside)), each)
        if each.set_aside
        else (say("basis.seismic" if each.seismic else "basis.non_seismic"), each)
        for each in sorted(project.combinations, key=lambda c: (bool(c.set_aside), not c.seismic))
    ]
    rows = [
        (same[0][0], say.digits(len(same)), say.series(label(each.name) for _, each in same))
        for same in grouped(uses, lambda pair: pair[0])
    ]
    if not rows:
        yield Paragraph(say("basis.no_combinations"))
        return
    head = say.columns("use", "count", "names")
    yield Table(say("basis.combinations"), head, (52, 12, 110), rows, prose=(0, 2))


def settings_tables(basis: Basis) -> dict[str, BaseModel]:
    """The project file's tables, by their names there."""
    values = {field.name: getattr(basis, field.name) for field in fields(basis)}
    tables = {name: value for name, value in values.items() if isinstance(value, BaseModel)}
    return tables | {"office.book": basis.office.book}


def _settings(say: Words, basis: Basis, walls: bool) -> Iterator[Block]:
    rows: list[Row] = []
    for table, settings in settings_tables(basis).items():
        for name in type(settings).model_fields:
            key, value = f"{table}.{name}", getattr(settings, name)
            if isinstance(value, BaseModel) or (table == "office.book" and value is None):
                continue  # How the sheets and the book look bears on no result.
            if not (walls or name in _JOINT_SETTINGS) or not _applies(key, basis):
                continue
            shown = _value(say, value)
            if value is None or isinstance(value, str):
                shown = say.entry(f"book.choice.{name}.{value or 'none'}", shown)
            given = name in settings.model_fields_set
            origin = Cell([say("basis.given")], "head") if given else say("basis.default")
            rows.append((say.entry(f"book.setting.{key}", "–"), label(key), shown, origin))
    head = say.columns("setting", "key", "value", "origin")
    yield Table(say("basis.settings"), head, (68, 42, 46, 18), rows)


def _inputs(say: Words, project: Project) -> Iterator[Block]:
    yield Paragraph(say("basis.product", product=label(product())))
    if project.files:
        rows = [[Paragraph(label(x), "Code") for x in (f.name, f.sha256)] for f in project.files]
        yield Table(say("basis.files"), say.columns("file", "hash"), (56, 118), rows)
    yield from say.bullets(map(say.message, project.notes))


def _of_members(say: Words, result: Result, area: str) -> list[str]:
    """The texts under `area`, and under `<kind>_<area>` for each kind in the book."""
    kinds = dict.fromkeys(member.kind for member in result.members)
    texts = say.entries(f"{area}.") if set(kinds) != {"joint"} else {}
    for kind in kinds:
        texts |= say.entries(f"{kind}_{area}.")
    absent = [f"{area}.beam_"] * ("coupling_beam" not in kinds)
    absent += [f"{area}.opening_"] * (not any(member.openings for member in result.members))
    basis = result.project.basis
    keys = [key for key in texts if _applies(key, basis) and not key.startswith(tuple(absent))]
    # In the order of the chapters: walls, beams, then the analysis model.
    keys.sort(key=lambda key: (key.endswith(_OF_THE_MODEL), key.startswith(f"{area}.beam_")))
    return [texts[key] for key in keys]


def _notation(say: Words, result: Result, walls: bool) -> Iterator[Block]:
    """A working names its results and its measured values; the table names its other inputs."""
    notes = say.entries("book.notation.")
    yield from say.bullets(
        t for key, t in notes.items() if walls or not key.endswith(_WALL_NOTATION)
    )
    checks = chain(result.review.checks, *(member.checks for member in result.members))
    steps = {line.clause: line for c in checks for line in c.working if isinstance(line, Step)}
    used = {symbol.name for step in steps.values() for symbol, _ in explained(step).inputs}
    named = [
        (f"${symbol}$", meaning)
        for symbol in sorted(used, key=lambda symbol: (symbol_parts(symbol)[0].lower(), symbol))
        if (meaning := say.entry(f"book.symbol.{symbol}"))
    ]
    half = (len(named) + 1) // 2
    rows = [(*a, *b) for a, b in zip_longest(named[:half], named[half:], fillvalue=("", ""))]
    if rows:
        head = say.columns("symbol", "item", "symbol", "item")
        yield Table(say("basis.symbols"), head, (13, 74, 13, 74), rows, prose=(1, 3))


def basis_chapter(say: Words, result: Result) -> Iterator[Block]:
    project = result.project
    walls = {member.kind for member in result.members} != {"joint"}
    sections: dict[str, Iterable[Block]] = {
        "code": _edition(say, project.basis, walls),
        "materials": _materials(say, result),
        "combinations": _combinations(say, project),
        "settings": _settings(say, project.basis, walls),
        "readings": say.bullets(_of_members(say, result, "reading")),
        "inputs": _inputs(say, project),
        "uncovered": say.bullets(_of_members(say, result, "uncovered")),
        "notation": _notation(say, result, walls),
    }
    if not walls:
        del sections["combinations"]
    yield Heading((CHAPTER,), say("basis.title"), new_page=True)
    for index, (key, blocks) in enumerate(sections.items(), 1):
        yield Heading((CHAPTER, index), say(f"basis.{key}"))
        yield from blocks
