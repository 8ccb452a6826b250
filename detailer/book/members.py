"""The chapters of members: what was built, what governs, and the working for it."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import zip_longest

from detailer.book.beams import beam_blocks
from detailer.book.blocks import Block, Heading, Paragraph, Row, Table
from detailer.book.charts import CONTOURS_ACROSS, contour_figure, strength_figure
from detailer.book.checks import check_tables, rules_section, workings
from detailer.book.constructability import alternatives_table, constructability_section
from detailer.book.families import Family, place
from detailer.book.joints import joint_blocks
from detailer.book.openings import opening_figures, openings_table
from detailer.book.reinforcement import reinforcement_table, story_cuts
from detailer.book.sections import section_figure
from detailer.book.selection import CHECKS, SECTION, WORKING, Selection
from detailer.book.stories import forces_table, governing_diagrams, ratio_tables
from detailer.book.tabled import tabled_section
from detailer.book.verdicts import finding, governing, grouped, story_range, urgency, verdict_cell
from detailer.book.words import Words, label
from detailer.book.working import Earlier
from detailer.model.building import Project
from detailer.model.members import Member


def _heading(say: Words, group: Family) -> Heading:
    member, name = group.member, group.short_name(say)
    if member.coupling:
        return Heading(
            group.number, say("member.typed", type=label(member.coupling.type), name=name)
        )
    key = f"kind.{member.kind}.{'many' if group.members[1:] else 'one'}"
    return Heading(group.number, say(key, name=name))


def _findings(say: Words, group: Family) -> Iterator[Block]:
    member, name = group.member, group.short_name(say)
    if member.status == "fails":
        failing = Family((), [m for m in group.members if m.status == "fails"]).short_name(say)
        yield Paragraph(say("member.fails", name=failing), "Warning")
    elif member.status == "not_checked":
        yield Paragraph(say("member.not_checked", name=name), "Warning")
    if len(group.members) > 1:
        alike = "member.identical" if member.kind == "joint" else "member.alike"
        yield Paragraph(say(alike, name=group.in_sentence(say)))
    open_checks = (check for check in member.checks if check.status != "ok")
    kinds = grouped(open_checks, lambda c: (c.id, c.status, c.note and c.note.key))
    rows: list[Row] = []
    spread = len({story.name for each in group.members for story in each.stories}) > 1
    for checks in sorted(kinds, key=lambda checks: urgency(governing(checks)), reverse=True):
        worst = governing(checks)
        stories = story_range(say, member, (check.story for check in checks if spread))
        words = finding(say, worst)
        if words and any((c.note, c.ratio) != (worst.note, worst.ratio) for c in checks):
            words = f"{place(say, worst)}: {words}"
        rows.append((say.title(worst), stories or "–", verdict_cell(say, worst.status), words))
    if rows:
        head = say.columns("check", "stories", "verdict", "finding")
        caption = say("member.findings", name=name)
        yield Table(caption, head, (46, 26, 18, 90), rows, (0, 3)).pruned()
    if member.remedies:
        yield Paragraph(say("member.remedies"))
        yield from say.bullets(map(say.message, member.remedies))


def _section(
    say: Words, group: Family, project: Project, walls: Sequence[Member]
) -> Iterator[Block]:
    member, name = group.member, group.short_name(say)
    yield Heading((*group.number, SECTION), say("member.section"))
    if member.kind == "coupling_beam":
        yield from beam_blocks(say, group.members, walls)
        return
    if member.kind == "joint":
        yield from joint_blocks(say, member, project, name)
        return
    if cuts := story_cuts(member) if member.bars else []:
        caption = say("member.cut", name=name, story=label(cuts[0].story.name))
        yield section_figure(say, cuts[0], caption)
    if sources := dict.fromkeys(source for each in group.members for source in each.sources):
        named = say.series(say(f"source.{source}") for source in sources)
        yield Paragraph(say("member.sources", sources=named))
    if cuts:
        yield reinforcement_table(say, [(group, cuts)], name)
    yield from openings_table(say, [group], name)
    yield from opening_figures(say, member, name)
    diagrams = governing_diagrams(member)
    for diagram, stations in zip_longest(diagrams, [member.stations] if member.stations else []):
        parts = [say("member.envelopes")] if stations else []
        if diagram:
            at = say.series((label(diagram.story), say.where(diagram.where)))
            parts.insert(0, say("member.interaction", place=at))
        caption = say(
            "member.strength", name=label(member.name), parts=say("semicolon").join(parts)
        )
        yield strength_figure(say, diagram, stations or (), caption)
    for same in grouped(member.contours, lambda contour: contour.story):
        caption = say("member.contours", name=label(member.name), story=label(same[0].story))
        for first in range(0, len(same), CONTOURS_ACROSS):
            yield contour_figure(say, same[first : first + CONTOURS_ACROSS], caption)


def _checks(say: Words, group: Family, selection: Selection) -> Iterator[Block]:
    member, name = group.member, group.short_name(say)
    if group.number[0] in selection.rules:
        shown = {check.id for check in selection.rows[group.number]}
        member = replace(member, checks=tuple(c for c in member.checks if c.id in shown))
    yield Heading((*group.number, CHECKS), say("member.checks"))
    yield from forces_table(say, [group], name)
    yield from check_tables(say, group.number, name, selection)
    if member.kind == "wall":
        yield from ratio_tables(say, member, name)


def member_chapters(
    say: Words, groups: Sequence[Family], selection: Selection, project: Project
) -> Iterator[Block]:
    code = project.basis.code
    # A beam's figure shows the concrete of its walls, and is too small for their bars.
    walls = [replace(m, bars=()) for group in groups for m in group.members if m.kind == "wall"]
    for chapter in grouped(groups, lambda group: group.number[0]):
        kind, (number, last) = chapter[0].member.kind, chapter[-1].number
        yield Heading((number,), say(f"kind.{kind}.chapter"), new_page=True)
        printed: Earlier = {}
        for group in (group for group in chapter if not group.tabled):
            yield _heading(say, group)
            yield from _findings(say, group)
            yield from alternatives_table(say, [group], group.short_name(say))
            yield from _section(say, group, project, walls)
            yield from _checks(say, group, selection)
            own: Earlier = {}
            yield from workings(say, (*group.number, WORKING), selection, code, own)
            printed |= own
        if tabled := [group for group in chapter if group.tabled]:
            yield from tabled_section(say, tabled, selection, project, printed)
        if number in selection.rules:
            yield from rules_section(say, chapter, selection, code, printed)
            last += 1
        yield from constructability_section(say, (number, last + 1), chapter)
