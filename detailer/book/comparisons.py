"""The sections that set each wall beside another run, another method or another edition."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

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
from detailer.book.blocks import Block, Cell, Line, Number, Paragraph, Row, Table
from detailer.book.checks import check_figures
from detailer.book.numbers import decimal, ratio
from detailer.book.values import by_symbol
from detailer.book.verdicts import governing, grouped, ratio_cell, urgency, verdict_cell
from detailer.book.words import Words, label
from detailer.model.checks import Check
from detailer.model.members import Result

# The symbol, the table's unit, and the factor to it from the check's.
SUMMARY = {
    "vertical": ("rho_l", "%", 100),
    "horizontal": ("A_v", "mm²/m", 1000),
    "stress": ("sigma", "MPa", 1),
    "depth": ("c", "mm", 1),
    "boundary": ("l_be", "mm", 1),
}
SUMMARY_IDS = tuple(f"comparison.summary_{name}" for name in SUMMARY)
_LONG = 120  # stories of walls


def _start(say: Words) -> list[Cell | Line]:
    return [say("analysis.wall"), say("column.story")]


def _tightest(rows: Sequence[Found]) -> Found:
    return max(upwards(rows), key=lambda each: urgency(each.check))


def _by_wall(rows: Sequence[Found]) -> list[list[Found]]:
    return grouped(rows, lambda each: each.wall)


def upwards(rows: Sequence[Found]) -> list[Found]:
    """So that of equal checks the first wall's lowest is the one that is worked."""
    return [each for same in _by_wall(rows) for each in reversed(same)]


def _listed(say: Words, rows: Sequence[Found], result: Result) -> tuple[list[Found], list[Block]]:
    """All the stories; but of a long table, each wall's lowest and its most urgent."""
    stories = {(each.wall, each.check.story) for each in rows}
    if len(stories) <= _LONG or result.project.basis.office.book.working != "governing":
        return list(rows), []
    chosen = (each for same in _by_wall(rows) for each in (same[-1], _tightest(same)))
    kept = {(each.wall, each.check.story) for each in chosen}
    words = Paragraph(say("analysis.shortened"))
    return [each for each in rows if (each.wall, each.check.story) in kept], [words]


def _by_story(result: Result, id: str) -> dict[tuple[str, str], list[Check]]:
    groups = grouped(found(result, id), lambda each: (each.wall, each.check.story))
    return {(same[0].wall, same[0].check.story): [each.check for each in same] for same in groups}


def displacement(say: Words, number: Number, result: Result) -> Iterator[Block]:
    rows = found(result, "wall.design_displacement")
    columns = (("delta_e", "mm"), ("C_d", ""), ("delta_u", "mm"), ("h_wcs", "mm"), ("delta_r", ""))
    yield Paragraph(say("analysis.displacement_lead"))
    head: list[Cell | Line] = [
        *_start(say),
        say("analysis.case"),
        *heads(*columns),
        say("column.finding"),
    ]
    table: list[Row] = [
        (
            *(label(words) or "–" for words in (wall, check.story, check.combination)),
            *figures(check, *columns),
            Cell([say.message(check.note) if check.note else "–"], check.status),
        )
        for wall, check in rows
    ]
    widths = (14, 16, 17, 14, 10, 14, 14, 16, 59)
    yield Table(say("analysis.displacement"), head, widths, alike_once(say, table), prose=(8,))
    largest = max(rows, key=lambda each: by_symbol(each.check).get("delta_r", 0))
    yield from workings(say, number, [largest], result.project.basis.code)


def alone(say: Words, number: Number, result: Result) -> Iterator[Block]:
    rows = [_tightest(same) for same in _by_wall(found(result, "model.wall_strength"))]
    yield Paragraph(say("analysis.alone_lead"))
    head: list[Cell | Line] = [
        *_start(say),
        say("column.combination"),
        *say.columns("demand", "capacity", "ratio", "finding"),
    ]
    table: list[Row] = [
        (
            *(label(words) or "–" for words in (wall, check.story, check.combination)),
            *check_figures(say, check),
            ratio_cell(say, [check]),
            say.message(check.note) if check.note else "–",
        )
        for wall, check in rows
    ]
    yield Table(
        say("analysis.alone"),
        head,
        (14, 16, 32, 20, 20, 14, 58),
        alike_once(say, table),
        prose=(6,),
    )
    yield from workings(say, number, [_tightest(rows)], result.project.basis.code)


def latbsdc(say: Words, number: Number, result: Result) -> Iterator[Block]:
    rows, designed = found(result, "comparison.aci_amplification"), _by_story(result, "wall.shear")
    yield Paragraph(say("analysis.latbsdc_lead"))
    whole = [
        label(wall.name)
        for wall in result.project.walls
        if wall.name in {each.wall for each in rows}
        and any(a.seismic and a.gravity is None for s in wall.stories for a in (*s.bottom, *s.top))
    ]
    if whole:
        yield Paragraph(say("analysis.latbsdc_whole", names=say.series(whole)))
    ours = (("V_g", "N"), ("V_Eh", "N"), ("Omega_v", ""), ("omega_v", ""), ("k_v", ""))
    theirs = (("V_u", "N"), ("Omega_v", ""), ("omega_v", ""))
    listed, shortened = _listed(say, rows, result)
    yield from shortened
    table: list[Row] = []
    for wall, check in listed:
        own = governing(c for c in designed[wall, check.story] if c.demand is not None)
        share = own.demand / check.demand if own.demand and check.demand else None
        table.append(
            (
                *(label(wall), label(check.story)),
                *figures(own, *ours),
                figure(own.demand, "N"),
                ratio_cell(say, [own]),
                *figures(check, *theirs),
                figure(check.demand, "N"),
                ratio_cell(say, [check]),
                ratio(share),
            )
        )
    head: list[Cell | Line] = [*_start(say)]
    for rule, columns in (("LA", ours), ("ACI", theirs)):
        cells = (*heads(*columns, ("V_e", "N")), Cell(["$D$/$C$"]))
        head += [Cell([label(rule), *cell.lines]) for cell in cells]
    head.append(label(say("analysis.latbsdc_over_aci")))
    yield Table(
        say("analysis.latbsdc"), head, (12, 14, *[11] * 12, 18), alike_once(say, table), prose=()
    )
    yield from workings(say, number, [_tightest(rows)], result.project.basis.code)


def simplified(say: Words, number: Number, result: Result) -> Iterator[Block]:
    def need(each: Found) -> tuple[bool, float]:
        return each.check.status != "ok", round(by_symbol(each.check)["A_s"], 3)

    rows = [max(same, key=need) for same in _by_wall(found(result, "comparison.simplified"))]
    flexure, chosen = _by_story(result, "wall.flexure"), []
    if rows:
        yield Paragraph(say("analysis.simplified_lead"))
        loads = (("P_u", "N"), ("M_u", "N.mm"), ("B", "mm"))
        steel = (("A_s", "mm2"), ("A_sp", "mm2"))
        head: list[Cell | Line] = [*_start(say), say("column.combination"), *heads(*loads)]
        head += [Cell([say("analysis.end_force"), label("kN")]), *heads(*steel, ("rho_e", ""))]
        table: list[Row] = []
        for wall, check in rows:
            known = by_symbol(check)
            force = "T" if "T" in known else "C"
            table.append(
                (
                    *map(label, (wall, check.story, check.combination)),
                    *figures(check, *loads),
                    f"${force}$ = {decimal(known[force] / 1000)}",
                    *figures(check, *steel),
                    Cell([figure(check.demand, "", 2)], check.status),
                    ratio_cell(say, flexure.get((wall, check.story), ())),
                )
            )
        head.append(say("analysis.section_ratio"))
        widths = (13, 15, 28, 13, 14, 12, 21, 13, 13, 13, 19)
        yield Table(say("analysis.simplified"), head, widths, alike_once(say, table), prose=())
        chosen.append(max(rows, key=need))
    if columns := [_tightest(same) for same in _by_wall(found(result, "comparison.end_column"))]:
        yield Paragraph(say("analysis.columns_lead"))
        sizes = (("sigma_c", "MPa"), ("A_c", "mm2"), ("phiP_n", "N"), ("r_c", ""))
        head = [*_start(say), say("column.place"), *heads(*sizes), say("column.verdict")]
        table = [
            (
                *(label(wall), label(check.story), where(say, check)),
                *figures(check, *sizes),
                verdict_cell(say, check.status),
            )
            for wall, check in columns
        ]
        yield Table(say("analysis.columns_table"), head, [20] * 8, alike_once(say, table), prose=())
        chosen.append(_tightest(columns))
    yield from workings(say, number, chosen, result.project.basis.code)


def _pair(check: Check | None, scale: float) -> Iterator[Cell | str]:
    known = by_symbol(check) if check else {}
    theirs, ours = (figure(scale * known[s], "", 3) if known else "–" for s in ("X_E", "X_d"))
    flagged = check is not None and check.status != "ok"
    yield theirs
    yield Cell([label(f"{decimal(scale * known['X_d'], 3)} *")], "advice") if flagged else ours


def summary(say: Words, number: Number, result: Result) -> Iterator[Block]:
    rows = found(result, *SUMMARY_IDS)
    share = say.digits(decimal(100 * result.project.analysis.settings.summary_tolerance))
    yield Paragraph(say("analysis.summary_lead", share=share))
    sides = (label("ETABS"), say("analysis.ours"))
    head: list[Cell | Line] = [
        *_start(say),
        *(
            Cell([side, f"${symbol}$", label(unit)])
            for symbol, unit, _ in SUMMARY.values()
            for side in sides
        ),
    ]
    listed, shortened = _listed(say, rows, result)
    yield from shortened
    table: list[Row] = []
    for same in grouped(listed, lambda each: (each.wall, each.check.story)):
        by_id = {each.check.id: each.check for each in same}
        pairs = map(_pair, map(by_id.get, SUMMARY_IDS), (scale for *_, scale in SUMMARY.values()))
        cells = (cell for pair in pairs for cell in pair)
        table.append((label(same[0].wall), label(same[0].check.story), *cells))
    yield Table(
        say("analysis.summary"), head, (16, 18, *[14] * 10), alike_once(say, table), prose=()
    )
    flagged = grouped((each.check for each in rows if each.check.ratio), lambda check: check.note)
    for check, *_ in sorted(flagged, key=lambda same: SUMMARY_IDS.index(same[0].id)):
        if check.note:
            yield from say.bullets([f"{say.title(check)}: {say.message(check.note)}"])


def legacy(say: Words, number: Number, result: Result) -> Iterator[Block]:
    rows = found(result, "comparison.legacy_boundary")
    steel = _by_story(result, "comparison.legacy_steel")
    release = label(decimal(result.project.analysis.settings.legacy_release))
    yield Paragraph(say("analysis.legacy_lead", release=release))
    listed, shortened = _listed(say, rows, result)
    yield from shortened
    stress = (("P_u", "N"), ("M_u", "N.mm"), ("sigma", "MPa"), ("sigma_1", "MPa"))
    sizes = (("y", "mm"), ("w", "mm"))
    head: list[Cell | Line] = [*_start(say), *heads(*stress, ("sigma_2", "MPa"), ("x", "mm"))]
    head += [say("analysis.confined"), *heads(*sizes), say("analysis.steel_at_laps")]
    table: list[Row] = [
        (
            *(label(wall), label(check.story), *figures(check, *stress, ("sigma_2", "MPa"))),
            figure(check.demand or None),
            Cell(
                [
                    label(f"{decimal(check.capacity or 0)} *")
                    if check.status == "advice"
                    else figure(check.capacity or None)
                ],
                check.status,
            ),
            *figures(check, *sizes),
            ratio_cell(say, steel.get((wall, check.story), ())),
        )
        for wall, check in listed
    ]
    yield Table(
        say("analysis.legacy"),
        head,
        (13, 16, *[13] * 6, 17, 13, 13, 20),
        alike_once(say, table),
        prose=(),
    )
    worked = max(upwards(rows), key=lambda each: (len(each.check.working), each.check.demand or 0))
    yield from workings(say, number, [worked], result.project.basis.code)
