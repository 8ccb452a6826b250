"""The workbook's totals: by diameter, by member and by story."""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property

from detailer.model.bars import STEEL_DENSITY, bar_area
from detailer.model.members import Result
from detailer.model.messages import text
from detailer.model.settings import Code
from detailer.schedule.cutting import CuttingPlan
from detailer.schedule.marks import Row
from detailer.schedule.quantities import Placing, couplers, heads, story_order, volumes
from detailer.schedule.worksheet import Cell, Number, Worksheet

_IRANIAN_GRADES = (240, 340, 400, 500)
_KG = "#,##0.0"


@dataclass(frozen=True)
class Ledger:
    """The two lists that the totals add up, and where each begins in the workbook."""

    result: Result
    rows: dict[str, Row]
    placings: list[list[Placing]]
    """One list for each member."""
    bar_sheet: str
    first_bar: int
    placing_sheet: str
    first_placing: int

    @cached_property
    def stories(self) -> list[str]:
        return story_order(self.result.members)

    def weight(self, placing: Placing) -> float:
        row = self.rows[placing.mark]
        return row.weight * placing.count / row.count

    def bar_column(self, column: str) -> str:
        return _range(self.bar_sheet, column, self.first_bar, len(self.rows))

    def placing_column(self, column: str) -> str:
        return _range(self.placing_sheet, column, self.first_placing, sum(map(len, self.placings)))


def grade(fy: float, code: Code) -> Number:
    return Number(fy, '"S"0' if code == "mabhas9" and fy in _IRANIAN_GRADES else "0")


def total_of(column: str, value: float, style: str = "#,##0", *, first: int, last: int) -> Number:
    return Number(value, style, f"SUM({column}{first}:{column}{last})" if last >= first else "")


def write_totals(sheet: Worksheet, ledger: Ledger, plans: Sequence[CuttingPlan]) -> None:
    sheet.repeat_above()
    _by_diameter(sheet, ledger, plans)
    _by_member(sheet, ledger)
    _by_story(sheet, ledger)
    sheet.row += 1
    stock = ledger.result.project.basis.office.stock_length / 1000
    sheet.line(text(sheet.language, "schedule.note.totals", stock=stock))


def _by_diameter(sheet: Worksheet, ledger: Ledger, plans: Sequence[CuttingPlan]) -> None:
    sheet.line(text(sheet.language, "schedule.by_diameter"), bold=True)
    sheet.header(
        *("diameter", "grade", "count", "total_length", "weight"),
        *("stock_bars", "stock_weight", "waste", "couplers", "heads"),
    )
    joined, headed = couplers(ledger.result.members), heads(ledger.result.members)
    table = []
    stock = ledger.result.project.basis.office.stock_length
    for size in sorted({(plan.diameter, plan.fy) for plan in plans}):
        n, own = sheet.row, [plan for plan in plans if (plan.diameter, plan.fy) == size]
        bars, over = sum(p.stock_bars for p in own), sum(sum(p.over_length) for p in own)
        rows = [row for row in ledger.rows.values() if (row.diameter, row.fy) == size]
        matching = f"{ledger.bar_column('B')},A{n},{ledger.bar_column('C')},B{n}"
        count, length, weight = (f"SUMIFS({ledger.bar_column(c)},{matching})" for c in "EGI")
        net = math.fsum(row.weight for row in rows)
        bought = (bars * stock + over) * bar_area(size[0]) * STEEL_DENSITY
        metres = f"F{n}*{stock / 1000:g}" + (f"+{over / 1000}" if over else "")
        table.append(
            [
                Number(size[0], "General"),
                grade(size[1], ledger.result.project.basis.code),
                Number(sum(row.count for row in rows), formula=count),
                Number(sum(row.total_length for row in rows) / 1000, _KG, length),
                Number(net, _KG, weight),
                Number(bars),
                Number(bought, _KG, f"({metres})*PI()*A{n}^2/4*{STEEL_DENSITY * 1000:g}"),
                _waste(net, bought, n),
                Number(joined[size]),
                Number(headed[size]),
            ]
        )
        sheet.add(table[-1])
    sums = _sums(sheet, table, "CDEFGIJ")
    waste = _waste(sums["E"].value, sums["G"].value, sheet.row)
    cells: list[Cell] = [*(sums[c] for c in "CDEFG"), waste, sums["I"], sums["J"]]
    sheet.add([text(sheet.language, "schedule.total"), None, *cells], bold=True)


def _by_member(sheet: Worksheet, ledger: Ledger) -> None:
    lines, first = [], ledger.first_placing
    for member, own in zip(ledger.result.members, ledger.placings, strict=True):
        # A range rather than a match on the name, in which * and = would mean something.
        formula = f"SUM({_range(ledger.placing_sheet, 'H', first, len(own))})" if own else ""
        weight = Number(math.fsum(map(ledger.weight, own)), _KG, formula)
        verdict = text(sheet.language, f"schedule.status.{member.status}")
        lines.append((member.name, weight, math.fsum(volumes(member).values()), verdict))
        first += len(own)
    _density_table(sheet, "member", lines, "status")


def _by_story(sheet: Worksheet, ledger: Ledger) -> None:
    steel: dict[str, float] = defaultdict(float)
    concrete: dict[str, float] = defaultdict(float)
    for member, own in zip(ledger.result.members, ledger.placings, strict=True):
        for placing in own:
            steel[placing.story] += ledger.weight(placing)
        for story, volume in volumes(member).items():
            concrete[story] += volume
    lines = []
    for number, name in enumerate(ledger.stories):
        formula = f"SUMIF({ledger.placing_column('C')},{number},{ledger.placing_column('H')})"
        label = name or text(sheet.language, "schedule.foundation")
        lines.append((label, Number(steel[name], _KG, formula), concrete[name], ""))
    _density_table(sheet, "story", lines)


def _density_table(
    sheet: Worksheet, subject: str, lines: Sequence[tuple[str, Number, float, str]], *more: str
) -> None:
    def density(weight: Number, concrete: Number) -> Number | None:
        formula = f"B{sheet.row}/C{sheet.row}"
        return Number(weight.value / concrete.value, _KG, formula) if concrete.value else None

    sheet.row += 1
    sheet.line(text(sheet.language, f"schedule.by_{subject}"), bold=True)
    sheet.header(subject, "weight", "concrete", "density", *more)
    table = []
    for name, weight, cubic_metres, remark in lines:
        concrete = Number(cubic_metres, "#,##0.00")
        table.append([Number(0), weight, concrete])
        sheet.add([name, weight, concrete, density(weight, concrete), *[remark] * len(more)])
    sums = _sums(sheet, table, "BC")
    label = text(sheet.language, "schedule.total")
    sheet.add([label, *sums.values(), density(*sums.values()), *[None] * len(more)], bold=True)


def _sums(sheet: Worksheet, table: Sequence[Sequence[Number]], columns: str) -> dict[str, Number]:
    """Of the rows just written."""
    sums = {}
    for column in columns:
        cells = [row[ord(column) - ord("A")] for row in table]
        value, style = math.fsum(cell.value for cell in cells), cells[0].style if cells else "0"
        first, last = sheet.row - len(table), sheet.row - 1
        sums[column] = total_of(column, value, style, first=first, last=last)
    return sums


def _waste(net: float, bought: float, row: int) -> Number:
    if not bought:
        return Number(0, "0.0%")
    return Number(max(1 - net / bought, 0), "0.0%", f"MAX(1-E{row}/G{row},0)")


def _range(sheet: str, column: str, first: int, rows: int) -> str:
    return f"'{sheet}'!${column}${first}:${column}${first + max(rows, 1) - 1}"
