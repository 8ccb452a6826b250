"""The members of a long chapter that have no section of their own: a row each, check by check."""

from __future__ import annotations

from collections.abc import Collection, Hashable, Iterator, Sequence
from typing import NamedTuple

from detailer.book.beams import beam_description
from detailer.book.blocks import Block, Cell, Heading, Paragraph, Row, Table
from detailer.book.charts import DIAGRAMS, diagrams_figure
from detailer.book.checks import workings
from detailer.book.constructability import alternatives_table
from detailer.book.families import Family, owner
from detailer.book.joints import joint_description
from detailer.book.openings import openings_table
from detailer.book.reinforcement import reinforcement_table, story_cuts
from detailer.book.sections import section_figure
from detailer.book.selection import CHECKS, LIGHT, SECTION, WORKING, Selection, utilisation
from detailer.book.stories import forces_table, governing_diagrams
from detailer.book.value_tables import Whose, blanked, value_tables
from detailer.book.verdicts import grouped, story_range
from detailer.book.words import Words, label
from detailer.book.working import Earlier
from detailer.model.building import Project
from detailer.model.checks import Check


def _built(say: Words, groups: Sequence[Family], project: Project, name: str) -> Iterator[Block]:
    kind = groups[0].member.kind
    if kind != "wall":
        rows: list[Row] = [
            (
                group.names(say),
                beam_description(say, group.member)
                if kind == "coupling_beam"
                else joint_description(say, group.member, project),
            )
            for group in groups
        ]
        head = [say("column.members"), say("column.item")]
        yield Table(say("member.bars", name=name), head, (40, 134), rows, (0, 1))
        return
    cuts = [(group, story_cuts(group.member)) for group in groups if group.member.bars]
    if cuts:
        yield reinforcement_table(say, cuts, name)
    yield from openings_table(say, groups, name)
    for group, (cut, *_) in cuts:
        if len(cut.story.legs) > 1:  # The checks name its legs by number.
            caption = say("member.cut", name=group.short_name(say), story=label(cut.story.name))
            yield section_figure(say, cut, caption)
    bent = (group.member for group in groups if utilisation(group, "flexure") >= LIGHT)
    diagrams = [(member.name, each) for member in bent for each in governing_diagrams(member)]
    if diagrams:
        yield Paragraph(say("tabled.diagrams_lead"))
    for first in range(0, len(diagrams), DIAGRAMS):
        part = diagrams[first : first + DIAGRAMS]
        names = {"first": label(part[0][0]), "last": label(part[-1][0])}
        yield diagrams_figure(say, part, say("tabled.diagrams", **names))


def _reason(check: Check) -> Hashable:
    return check.id, check.status, check.note and check.note.key


class _Place(NamedTuple):
    names: str
    stories: str
    values: str


def _places(
    say: Words, group: Family, checks: Sequence[Check], keys: Collection[str]
) -> Iterator[_Place]:
    def values(check: Check) -> str:
        own = ", ".join(str(check.note.values[key]) for key in keys if check.note)
        return label(f"[{own}]") + " " if own else ""

    for same in grouped(checks, values):
        names = say.series(dict.fromkeys(label(owner(check)) for check in same)) or group.names(say)
        stories = story_range(say, group.member, (check.story for check in same))
        yield _Place(names, stories if group.member.kind == "wall" else "", values(same[0]))


def _unchecked(say: Words, groups: Sequence[Family], name: str) -> Iterator[Table]:
    """Each reason once, and under it the members by their stories, with their own values."""
    found = [(g, c) for g in groups for c in g.member.checks if c.status == "not_checked"]
    rows: list[Row] = []
    for same in grouped(found, lambda pair: _reason(pair[1])):
        notes = [check.note for _, check in same if check.note]
        note, letters = blanked(say, notes) if notes else ("", {})
        places = [
            place
            for own in grouped(same, lambda pair: id(pair[0]))
            for place in _places(say, own[0][0], [check for _, check in own], letters)
        ]
        rows.append([Cell([f"{say.title(same[0][1])}. {note}"], "not_checked")])
        for here in grouped(places, lambda place: place.stories):
            listed = say("semicolon").join(
                alike[0].values + say.series(place.names for place in alike)
                for alike in grouped(here, lambda place: place.values)
            )
            rows.append([f"{here[0].stories}: {listed}" if here[0].stories else listed])
    if rows:
        caption = say("tabled.unchecked", name=name)
        yield Table(caption, [say("tabled.places")], [1], rows, dense=True)


def _check_tables(say: Words, groups: Sequence[Family], selection: Selection) -> Iterator[Table]:
    """The kinds of check that fail somewhere come first."""
    families = {member.name: group for group in groups for member in group.members}

    def whose(check: Check) -> Whose:
        """With the number of others in its family that fail alike, or that it speaks for."""
        group, fails = families[owner(check)], check.status == "fails"
        same = [c for c in group.member.checks if fails and _reason(c) == _reason(check)]
        count = len({owner(c) for c in same} - {""}) or len(group.members)
        stories = story_range(say, group.member, (c.story for c in same))
        name = owner(check) + f" (+{count - 1})" * (count > 1)
        return Whose(label(name), "" if group.member.kind == "joint" else stories)

    kinds = grouped(selection.rows[groups[0].number], lambda check: check.id)
    for same in sorted(kinds, key=lambda same: all(check.status == "ok" for check in same)):
        yield from value_tables(say, same, whose, selection)


def tabled_section(
    say: Words, groups: Sequence[Family], selection: Selection, project: Project, earlier: Earlier
) -> Iterator[Block]:
    section, kind = groups[0].number, groups[0].member.kind
    name = say(f"kind.{kind}.others")
    yield Heading(section, say("tabled.title", name=name))
    count = sum(len(group.members) for group in groups)
    yield Paragraph(say("tabled.lead", count=say.digits(count)))
    if failing := [m.name for group in groups for m in group.members if m.status == "fails"]:
        yield Paragraph(say("tabled.warning", count=say.digits(len(failing))), "Warning")
    if alike := [group.names(say) for group in groups if group.members[1:] and kind == "wall"]:
        yield Paragraph(say("tabled.alike", names=say("semicolon").join(alike)))
    yield Heading((*section, SECTION), say("member.section"))
    yield from _built(say, groups, project, name)
    yield from alternatives_table(say, groups, name)

    yield Heading((*section, CHECKS), say("member.checks"))
    yield from _unchecked(say, groups, name)
    yield from forces_table(say, groups, name)
    yield from _check_tables(say, groups, selection)
    yield from workings(say, (*section, WORKING), selection, project.basis.code, earlier)
