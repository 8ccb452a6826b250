"""The summary chapter: what fails or was not checked, then every member's governing ratios."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from detailer.book.blocks import Block, Cell, Heading, Link, Paragraph, Row, Table
from detailer.book.families import Family, owned, place
from detailer.book.reinforcement import size
from detailer.book.verdicts import (
    NAMED,
    SEVERITY,
    finding,
    grouped,
    member_names,
    noted,
    ratio_cell,
    story_range,
    urgency,
    verdict_cell,
)
from detailer.book.words import Words, label
from detailer.drawing.joint_panels import joint_types
from detailer.model.checks import Check
from detailer.model.members import Member, Result
from detailer.model.messages import Message

CHAPTER = 1
# The columns of ratios, and the checks of which each shows the worst.
_RATIOS: dict[str, dict[str, tuple[str, ...]]] = {
    "wall": {
        "flexure": ("wall.flexure", "wall.effective_flanges", "opening.flexure"),
        "axial": ("wall.axial", "wall.axial_tension"),
        "shear": ("wall.shear", "opening.shear"),
        "shear_friction": ("wall.shear_friction",),
    },
    "coupling_beam": {"bending": ("coupling_beam.flexure",), "shear": ("coupling_beam.shear",)},
    "joint": {"shear": ("joint.shear",)},
}
_FEW = 6


def _figures(note: Message | None) -> list[float]:
    return [value for value in note.values.values() if not isinstance(value, str)] if note else []


def _reasons(members: Sequence[Member], status: str) -> list[list[tuple[Member, Check]]]:
    """Each with all the members that share it, the most widespread check first."""
    found = [
        (member, check) for member in members for check in member.checks if check.status == status
    ]
    kinds = grouped(found, lambda pair: (pair[1].id, pair[1].note and pair[1].note.key))
    kinds.sort(key=lambda same: -len({member.name for member, _ in same}))
    return [same for check in grouped(kinds, lambda same: same[0][1].id) for same in check]


def _places(say: Words, same: Sequence[tuple[Member, Check]]) -> Cell:
    """A few walls are named with their stories."""
    by_member = grouped(same, lambda pair: pair[0].name)
    if len(by_member) > _FEW or not all(len(member.stories) > 1 for member, _ in same):
        return Cell([member_names(say, (member.name for member, _ in same))])
    stories = {
        own[0][0].name: story_range(say, own[0][0], (check.story for _, check in own))
        for own in by_member
    }
    alike = {stories[names[0]]: member_names(say, names) for names in grouped(stories, stories.get)}
    return Cell([f"{names}: {own}" if own else names for own, names in alike.items()])


def _findings(
    say: Words, members: Sequence[Member], building: Member, status: str
) -> Iterator[Table]:
    rows: list[Row] = []
    for index, same in enumerate(_reasons([building, *members], status), 1):
        # Of several unchecked items, the one that asks for most is the example.
        member, check = max(same, key=lambda pair: (urgency(pair[1]), _figures(pair[1].note)))
        words = finding(say, check)
        if any(
            (other.note, other.ratio, other.demand) != (check.note, check.ratio, check.demand)
            for _, other in same
        ):
            at = place(say, check if member is building else owned(check, member.name))
            key = "summary.worst" if check.ratio else "summary.example"
            words = say(key, place=at, note=words) if at else words
        title = noted(say.title(check), say.citation(check.clause), tone=status)
        rows.append((say.digits(index), title, _places(say, same), words or "–"))
        names = dict.fromkeys(label(member.name) for member, _ in same)
        if status == "advice" and NAMED < len(names) < len(members):
            # The table of members points back to the other findings, but not to advice.
            rows.append([Cell([Paragraph(say.series(names), "TableTextDense")], span=4)])
    if rows:
        head = say.columns("row", "check", "members", "finding")
        yield Table(say(f"summary.{status}"), head, (8, 40, 44, 82), rows, prose=(1, 2, 3))


def _row_numbers(say: Words, members: Sequence[Member], status: str) -> dict[str, Cell]:
    """For each member, its rows in the table of findings."""
    rows: dict[str, list[int]] = {}
    for index, same in enumerate(_reasons(members, status), 1):
        for name in dict.fromkeys(member.name for member, _ in same):
            rows.setdefault(name, []).append(index)

    def runs(numbers: Sequence[int]) -> Iterator[str]:
        for run in grouped(numbers, lambda number: number - numbers.index(number)):
            yield say.span([say.digits(number) for number in run])

    return {name: Cell([say.series(runs(numbers))], status) for name, numbers in rows.items()}


def _remedies(say: Words, members: Sequence[Member]) -> Iterator[Table]:
    """Those of one kind together, from the smallest change up."""
    found = [(member, remedy) for member in members for remedy in member.remedies]
    rows: list[Row] = []
    for kind in grouped(found, lambda pair: pair[1].key):
        kind.sort(key=lambda pair: _figures(pair[1]))
        for same in grouped(kind, lambda pair: say.message(pair[1])):
            rows.append((say.message(same[0][1]), say.series(label(m.name) for m, _ in same)))
    if rows:
        head = say.columns("remedy", "members")
        yield Table(say("summary.remedies"), head, (100, 74), rows, prose=(0, 1))


def _size(member: Member) -> str:
    if not member.stories:
        return "–"
    story = member.stories[0]
    if member.kind == "coupling_beam" and story.legs:
        return label(f"{story.legs[0].thickness:.0f}×{story.z_top - story.z_bottom:.0f}")
    return label(size(story))


def _types(result: Result) -> dict[str, str]:
    """As the sheets name them. Joints are numbered over the building, so all must be here."""
    types = {member.name: member.coupling.type for member in result.members if member.coupling}
    joints = [member for member in result.members if member.kind == "joint"]
    return types | (joint_types(joints) if len(joints) == len(result.project.joints) else {})


def _members(
    say: Words,
    groups: Sequence[Family],
    result: Result,
    findings: Sequence[dict[str, Cell]],
) -> Table:
    kind = groups[0].member.kind
    sections = {member.name: group.number for group in groups for member in group.members}
    listed, types = (member for member in result.members if member.kind == kind), _types(result)
    rows: list[Row] = []
    for member in sorted(listed, key=lambda member: -SEVERITY[member.status]):
        chosen = ([c for c in member.checks if c.id in ids] for ids in _RATIOS[kind].values())
        stories = story_range(say, member, (story.name for story in member.stories))
        rows.append(
            (
                label(member.name),
                (kind == "wall" and stories) or "–",
                label(types.get(member.name, "")) or "–",
                _size(member),
                *(ratio_cell(say, checks) if checks else "–" for checks in chosen),
                *(numbers.get(member.name, "–") for numbers in findings),
                verdict_cell(say, member.status),
                Link(sections[member.name]),
            )
        )
    head = say.columns(
        *("member", "stories", "type", "base_size" if kind == "wall" else "size"),
        *_RATIOS[kind],
        *("failing", "unchecked", "verdict", "section"),
    )
    widths = (14, 27, 14, 19, *[12] * len(_RATIOS[kind]), 24, 20, 16, 10)
    caption = say("summary.table", kind=say(f"kind.{kind}.chapter"))
    return Table(caption, head, widths, rows, ()).pruned()


def _opening(say: Words, members: Sequence[Member], building: Member) -> Iterator[Paragraph]:
    statuses = Counter[str](member.status for member in members)
    if fails := bool(statuses["fails"]) or building.status == "fails":
        yield Paragraph(say("warning"), "Warning")
    words = [say("summary.count.total", count=say.digits(len(members)))]
    if statuses["ok"] < len(members):
        counts = ((key, say.digits(statuses[key])) for key in reversed(SEVERITY) if statuses[key])
        words.append(
            say("semicolon").join(say(f"summary.count.{k}", count=n) for k, n in counts) + "."
        )
    elif members and not fails:
        words.append(say("summary.sound"))
    if _reasons([building, *members], "not_checked"):
        words.append(say("summary.open"))
    yield Paragraph(" ".join(words))


def summary_chapter(say: Words, groups: Sequence[Family], result: Result) -> Iterator[Block]:
    members = result.members
    # The building's own checks are listed as those of one more member.
    building = Member(say("analysis.building"), "wall", (), (), result.review.checks)
    yield Heading((CHAPTER,), say("summary.title"), new_page=True)
    yield from _opening(say, members, building)
    yield from _findings(say, members, building, "fails")
    yield from _remedies(say, members)
    yield from _findings(say, members, building, "not_checked")
    findings = [_row_numbers(say, [building, *members], each) for each in ("fails", "not_checked")]
    for same_kind in grouped(groups, lambda group: group.member.kind):
        yield _members(say, same_kind, result, findings)
    pointed = any(member.name in numbers for member in members for numbers in findings)
    key = say("summary.key"), say("summary.key_rows") * pointed
    yield Paragraph(" ".join(key).strip(), "TableNote")
    yield from _findings(say, members, building, "advice")
