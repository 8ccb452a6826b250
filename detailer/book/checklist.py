"""The reviewer's checklist. A line is ok only on the strength of checks that were made."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from detailer.book.analysis import CHECKLIST, analysis_line
from detailer.book.blocks import Block, Cell, Heading, Link, Paragraph, Row, Table
from detailer.book.families import Family, owner
from detailer.book.numbers import ratio
from detailer.book.selection import Selection
from detailer.book.verdicts import has_ratio, member_names, urgency, verdict_cell
from detailer.book.words import Words, label
from detailer.model.building import Basis
from detailer.model.checks import Check
from detailer.model.members import Result

# The checks behind each line. Those of the analysis model are found by its chapter.
LINES: dict[str, tuple[str, ...]] = {
    "cracking": (),
    "amplified_shear": ("wall.shear", "wall.shear_limit"),
    "no_laps": ("wall.lap_exclusion", "wall.coupler"),
    "longer_laps": ("wall.lap_length",),
    "web_ties": ("wall.web_ties", "wall.web_crossties"),
    "special_hoops": ("wall.hoop_spacing",),
    "ordinary_ties": ("wall.tie_spacing", "wall.tie_need"),
    "horizontal_anchorage": (
        "wall.horizontal_anchorage",
        "wall.horizontal_reach",
        "wall.horizontal_ends",
    ),
    "frames_alone": (),
    "walls_alone": (),
}
ENGINEERS_OWN = ("discontinued_walls", "punching")


def _bears_on(key: str, check: Check) -> bool:
    """A special element with no hoops has no spacing to check, and must not pass for that."""
    unhooped = check.id == "wall.boundary_length" and check.capacity == 0
    return check.id in LINES[key] or (key == "special_hoops" and unhooped)


def _line(
    say: Words, key: str, groups: Sequence[Family], selection: Selection, basis: Basis
) -> Row:
    title = say(f"checklist.line.{key}")
    found = [(g, check) for g in groups for check in g.member.checks if _bears_on(key, check)]
    if not found:
        return title, verdict_cell(say, "not_checked"), say("checklist.absent"), "–"
    group, worst = max(found, key=lambda pair: urgency(pair[1]))
    status = worst.status
    members = {owner(c) or g.member.name: None for g, c in found if c.status == status}
    if status == "ok":
        lines = [say("checklist.holds", count=say.digits(len(members)))]
    else:
        names = member_names(say, members)
        lines = [say(f"checklist.{status}", names=names)]
    if worst.ratio and has_ratio(worst):
        place = say.series((label(owner(worst) or group.member.name), label(worst.story)))
        lines.append(say("checklist.worst", place=place, ratio=ratio(worst.ratio)))
    if key == "amplified_shear" and basis.seismic.amplification == "included":
        status = "not_checked" if status == "ok" else status
        lines.insert(0, say("checklist.included"))
    return title, verdict_cell(say, status), " ".join(lines), Link(selection.table_of(group, worst))


def checklist_chapter(
    say: Words, chapter: int, groups: Sequence[Family], selection: Selection, result: Result
) -> Iterator[Block]:
    """It follows the chapter on the analysis model, which is `chapter` where there is one."""
    if not any(group.member.kind == "wall" for group in groups):
        return
    yield Heading((chapter + bool(result.review.checks),), say("checklist.title"), new_page=True)
    yield Paragraph(say("checklist.lead"))
    rows = [
        analysis_line(say, key, chapter, result)
        if key in CHECKLIST
        else _line(say, key, groups, selection, result.project.basis)
        for key in LINES
    ]
    own = Cell([say("checklist.own_verdict")], "not_checked")
    rows += [
        (say(f"checklist.line.{key}"), own, say("checklist.own"), "–") for key in ENGINEERS_OWN
    ]
    head = say.columns("item", "verdict", "finding", "section")
    yield Table(say("checklist.title"), head, (64, 23, 71, 16), rows, prose=(0, 2))
