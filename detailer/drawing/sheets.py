"""The drawing set: which panels go on which sheet, and what each sheet is called."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from detailer.drawing import title_block
from detailer.drawing.annotation import DETAIL_MARK, SECTION_MARK
from detailer.drawing.beam_panels import beam_groups, beam_title, coupled_groups, coupled_title
from detailer.drawing.cut import whole_stories
from detailer.drawing.general import general_group, general_title
from detailer.drawing.house import House
from detailer.drawing.joint_panels import joint_groups, joint_schedule, joint_title, joint_types
from detailer.drawing.layers import Layer
from detailer.drawing.layout_plans import joint_plans, wall_plans
from detailer.drawing.member_tables import steel_summary, wall_schedule
from detailer.drawing.notes import say
from detailer.drawing.packing import Share, pack
from detailer.drawing.panels import Placed, Sheet
from detailer.drawing.scene import BODY, Item, Line, Symbol
from detailer.drawing.tables import Table
from detailer.drawing.tiling import GAP, Room
from detailer.drawing.titles import Subject, file_name, numbered, titles_of, wall_title
from detailer.drawing.wall_panels import identical_walls, wall_group
from detailer.model.joints import Joint
from detailer.model.members import Member, Result
from detailer.model.messages import Language
from detailer.schedule.dates import printed_date

_KINDS = ("wall", "coupling_beam", "joint")
_STATUSES = ("ok", "not_checked", "fails")
"""The sheets that can be issued come first."""


def _subjects(
    result: Result, walls: list[Member], language: Language, room: Room
) -> Iterator[Subject]:
    for alike in identical_walls(walls):
        own, group = [wall for wall, _ in alike], wall_group(result, walls, alike, language, room)
        yield Subject(own, [wall.name for wall in own], group, wall_title)
    for members, names, group in coupled_groups(result, language, room):
        yield Subject(members, names, group, coupled_title)
    for groups, title in ((beam_groups, beam_title), (joint_groups, joint_title)):
        for members, name, group in groups(result, language, room):
            yield Subject(members, [name], group, title)


def plan_sheets(result: Result, language: Language) -> list[Sheet]:
    """The general sheets, then the walls, the beams and the joints.

    Those of one kind and one verdict are in the order of `result.members`.
    """
    office = result.project.basis.office
    house, state = (
        House(office.sheets, result.project.stationery),
        _state(result, language, result.members),
    )
    paper = title_block.paper_of(office.paper, house, bool(state))
    walls = [whole_stories(m) for m in result.members if m.kind == "wall" and m.stories]

    def company(subject: Subject) -> tuple[int, int]:
        """One kind to a sheet, and one stamp, so that a failing wall holds up no other."""
        status = _status(result, subject.members)
        return _KINDS.index(subject.members[0].kind), _STATUSES.index(status)

    subjects = sorted(_subjects(result, walls, language, paper.room), key=company)
    packed = pack([s.group._replace(company=company(s)) for s in subjects], paper.room)
    held = [[subjects[share.group] for share in sheet] for sheet in packed]
    members = [*map(_members, held)]
    named = [titles_of(language, *own) for own in zip(held, _parts(packed), strict=True)]
    plans = wall_plans(walls, result.members, language)
    plans += joint_plans(_joints(result), joint_types(result.members), language)
    room, general = paper.room.wide, list[list[Share]]([[]])
    steel = steel_summary(result.members, language, room)
    # The index lists the general sheets too, so it is made again until their number holds.
    while True:
        shown = [*([] for _ in general), *members]
        numbers = [f"{n:02}" for n in range(1, len(shown) + 1)]
        titles = numbered(language, [[general_title(result, language)]] * len(general) + named)
        rows = [
            [f"S-{number}", title[0], _state(result, language, own)]
            for number, title, own in zip(numbers, titles, shown, strict=True)
        ]
        where = _sheets_of(numbers, shown)
        schedules = wall_schedule(walls, where, language, room)
        schedules += joint_schedule(result, where, language, room)
        tables = [[*schedules, *steel], _index(rows, language).blocks("index", room)]
        before = len(general)
        general = pack([general_group(result, plans, tables, language, paper.room)], paper.room)
        if len(general) <= before:
            general += [[]] * (before - len(general))
            break
    everything = [*general, *_cross_referenced(packed, numbers[len(general) :])]
    on = zip(numbers, titles, [*([] for _ in general), *held], everything, strict=True)
    return [
        _sheet(result, language, paper, number, len(numbers), title, own, shares)
        for number, title, own, shares in on
    ]


def _members(subjects: Sequence[Subject]) -> list[Member]:
    return list({m.name: m for subject in subjects for m in subject.members}.values())


def _joints(result: Result) -> list[Joint]:
    names = {member.name for member in result.members if member.kind == "joint"}
    return [joint for joint in result.project.joints if joint.name in names]


def _index(rows: list[list[str]], language: Language) -> Table:
    keys = ("number", "name", "state")[: 2 + any(row[2] for row in rows)]
    head = [say(language, f"index.{key}") for key in keys]
    return Table(language, say(language, "index.title"), head, [r[: len(keys)] for r in rows], BODY)


def _sheets_of(numbers: Sequence[str], shown: Sequence[Sequence[Member]]) -> dict[str, str]:
    """Such as "S-05", or "S-05 – S-07"."""
    found: dict[str, list[str]] = defaultdict(list)
    for number, members in zip(numbers, shown, strict=True):
        for member in members:
            found[member.name].append(f"S-{number}")
    return {name: " – ".join(dict.fromkeys((own[0], own[-1]))) for name, own in found.items()}


def _parts(packed: Sequence[Sequence[Share]]) -> Iterator[list[str]]:
    """For each share of each sheet: such as "2/3", where its group is on several sheets."""
    totals, seen = Counter(share.group for sheet in packed for share in sheet), Counter[int]()
    for groups in ([share.group for share in sheet] for sheet in packed):
        seen.update(groups)
        yield [f"{seen[group]}/{totals[group]}" * (totals[group] > 1) for group in groups]


def _status(result: Result, members: Sequence[Member]) -> str:
    # A check of the whole building bears on every sheet.
    statuses = {member.status for member in members} | {"fails" if result.review.fails else "ok"}
    return max(statuses, key=_STATUSES.index)


def _state(result: Result, language: Language, members: Sequence[Member]) -> str:
    status = _status(result, members)
    return "" if status == "ok" else say(language, f"stamp.{status}")


def _cross_referenced(packed: list[list[Share]], numbers: Sequence[str]) -> list[list[Share]]:
    """With each mark of a section or a detail naming the sheet on which that lies."""
    where = {
        (group, placed.panel.name): number
        for sheet, number in zip(packed, numbers, strict=True)
        for group, _, panels in sheet
        for placed in panels
    }

    def filled(group: int, item: Item) -> Item:
        if isinstance(item, Symbol) and item.stencil in (SECTION_MARK, DETAIL_MARK):
            name, kind = item.values[0], item.stencil.fields[0].words.lower()
            return replace(item, values=(name, where[group, f"{kind} {name}"]))
        return item

    def marked(group: int, placed: Placed) -> Placed:
        items = tuple(filled(group, item) for item in placed.panel.items)
        return Placed(replace(placed.panel, items=items), placed.at)

    return [
        [Share(group, cell, [marked(group, one) for one in own]) for group, cell, own in sheet]
        for sheet in packed
    ]


def _rules(shares: Sequence[Share], room: Room) -> Iterator[Line]:
    """Along the left and the top of each share that has another there."""
    whole = room.box.grown(GAP / 2)
    # At the room's edge a rule goes on through the margin, to the border.
    border = room.box.grown(title_block.MARGIN)
    for _, cell, _ in shares[1:]:
        left, bottom, right, top = (
            far if abs(own - edge) < 0.01 else own
            for own, edge, far in zip(cell, whole, border, strict=True)
        )
        if left > whole.left:
            yield Line(Layer.SYMBOL, ((left, bottom), (left, top)))
        if top < whole.top:
            yield Line(Layer.SYMBOL, ((left, top), (right, top)))


def _sheet(
    result: Result,
    language: Language,
    paper: title_block.Paper,
    number: str,
    count: int,
    titles: Sequence[str],
    subjects: Sequence[Subject],
    shares: Sequence[Share],
) -> Sheet:
    members = _members(subjects)
    project, panels = result.project.title, [placed for share in shares for placed in share.panels]
    scales = sorted({placed.panel.scale for placed in panels if placed.panel.scale})
    values = {
        "project": project.name,
        "client": project.client,
        "number": project.number,
        "engineer": project.engineer,
        "licence": project.licence,
        "revision": project.revision,
        "date": printed_date(language, project.date),
        "scale": ", ".join(f"1:{scale}" for scale in scales),
        "paper": paper.name,
        "sheet": f"S-{number}",
        "sheets": str(count),
    }
    fitting = (t for t in titles if title_block.holds_title(language, paper, values | {"title": t}))
    values["title"] = next(fitting, titles[-1])
    frame = title_block.frame(language, paper, values, _state(result, language, members))
    return Sheet(
        f"S-{number}",
        file_name(number, [*dict.fromkeys(n for subject in subjects for n in subject.filed_as)]),
        titles[0],
        tuple(member.name for member in members),
        paper.size,
        (*frame, *_rules(shares, paper.room)),
        tuple(panels),
        paper.house,
        title_block.legends(paper.house, values),
    )
