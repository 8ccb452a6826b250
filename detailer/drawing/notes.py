"""What a wall's sheet says in words: its notes, and why it may not be built."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, pairwise

from detailer.codes.beams import HEAD_AREA, head_diameter
from detailer.drawing.annotation import level_of, size_of
from detailer.drawing.faces import Face
from detailer.drawing.lettering import RLM, isolated, kept_in_order, shortened
from detailer.drawing.panels import Block
from detailer.drawing.scene import SMALL
from detailer.drawing.tables import paragraphs
from detailer.model.building import Basis
from detailer.model.checks import Check
from detailer.model.members import Concrete, Member
from detailer.model.messages import Language, catalogue, text

_NOTICE = (150.0, 172.0, 230.0, 120.0)
"""The widths that a warning may take."""
_MOST_REASONS = 10
_LABEL = 60.0


def say(language: Language, key: str, /, **values: object) -> str:
    """A text of the sheets. In Persian each value keeps its own direction."""
    if language == "fa":
        values = {name: isolated(str(value)) for name, value in values.items()}
    return text(language, f"sheet.{key}", **values)


def listed(language: Language, names: Iterable[str]) -> str:
    return f"،{RLM} ".join(map(isolated, names)) if language == "fa" else ", ".join(names)


def numbered_range(language: Language, names: Iterable[str]) -> str:
    """Types such as CB1, with each run of three or more as "CB1 to CB4"."""
    return _runs(language, _counting(names))


def name_ranges(language: Language, names: Sequence[str]) -> str:
    """As they come. Of more than four, those that count on by one are such as "G1 to G8"."""
    return _runs(language, _counting(names) if len(names) > 4 else ([name] for name in names))


def _counting(names: Iterable[str]) -> list[list[str]]:
    runs: list[list[str]] = []
    following = None
    for name in names:
        if name != following:
            runs.append([])
        runs[-1].append(name)
        following = re.sub(r"[0-9]{1,6}$", lambda n: str(int(n[0]) + 1).zfill(len(n[0])), name)
    return runs


def _runs(language: Language, runs: Iterable[list[str]]) -> str:
    parts = (
        [say(language, "range", first=run[0], last=run[-1])] if len(run) > 2 else run
        for run in runs
    )
    return listed(language, chain.from_iterable(parts))


def story_ranges(language: Language, member: Member, names: Iterable[str]) -> str:
    """Such as "Story1 to Story4, Story7"."""
    wanted = set(names)
    found = groupby((story.name for story in member.stories), key=wanted.__contains__)
    return _runs(language, (list(run) for inside, run in found if inside))


def subtitle(language: Language, member: Member, stories: Iterable[Concrete], scale: int) -> str:
    where = story_ranges(language, member, (story.name for story in stories))
    return " – ".join(filter(None, (where, say(language, "scale", scale=f"1:{scale}"))))


def wall_notes(
    language: Language, walls: Sequence[Member], basis: Basis, name: str, further: Sequence[str]
) -> Block:
    *lines, last = _notes(language, walls, basis)
    return paragraphs(
        "notes", language, say(language, "wall_notes", name=name), [*lines, *further, last]
    )


def _notes(language: Language, walls: Sequence[Member], basis: Basis) -> Iterator[str]:
    member = walls[0]
    if len(walls) > 1:
        names = listed(language, (wall.name for wall in walls))
        yield say(language, "note.identical", count=len(walls), names=names)
    grades: dict[str, list[Concrete]] = defaultdict(list)
    for story in member.stories:
        grades[strength(story.fc)].append(story)
    for fc, stories in grades.items():
        where = story_ranges(language, member, (story.name for story in stories))
        yield say(
            language,
            "note.concrete_in" if len(grades) > 1 else "note.concrete",
            fc=fc,
            stories=where,
        )
    yield steel_note(language, basis)
    yield say(language, "note.cover", cover=f"{basis.office.cover:g}\u00a0mm")
    for support in member.supports:
        if not support.given:
            yield say(language, "note.foundation", depth=f"{support.depth:.0f}\u00a0mm")
    shown = {span.kind for span in member.spans} | {end for bar in member.bars for end in bar.ends}
    for key in filter(shown.__contains__, ("lap_exclusion", "coupler")):
        yield say(language, f"note.{key}")
    yield from head_note(language, member)
    marked: dict[str, list[Check]] = defaultdict(list)
    for check in member.checks:
        if check.at and check.status != "ok":
            marked[check.id].append(check)
    for checks in marked.values():
        # The warning gives those that decide the verdict.
        if any(check.status != member.status for check in checks):
            yield text(language, "sheet.note.spot", finding=_reason(language, member, checks))
    yield say(language, "note.general")


def head_note(language: Language, member: Member) -> list[str]:
    sizes = sorted({bar.diameter for bar in member.bars if "head" in bar.ends})
    heads = (f"{math.ceil(head_diameter(size))}\u00a0mm\u00a0({size_of(size)})" for size in sizes)
    said = say(language, "note.head", area=f"{HEAD_AREA:g}", heads=listed(language, heads))
    return [said] if sizes else []


def steps_across(language: Language, face: Face, named: bool) -> Iterator[str]:
    """Where the thickness changes or the centreline moves, which no view shows."""
    longest = {p.story.z_bottom: p.leg for p in sorted(face.slices, key=lambda p: p.leg.length)}
    start, end = face.ends
    for (_, lower), (z, upper) in pairwise(sorted(longest.items())):
        shift = round(lower.frame.to_local(*upper.frame.to_building(upper.length / 2, 0.0))[1])
        sizes = {"below": f"{lower.thickness:.0f}", "above": f"{upper.thickness:.0f}"}
        way = "same" if abs(shift) < 3 else "left" if shift > 0 else "right"
        if sizes["below"] != sizes["above"] or way != "same":
            key = "note.leg_thickness" if named else "note.thickness"
            first = say(language, key, level=level_of(z), ends=f"{start}-{end}", **sizes)
            axis = say(language, f"note.axis_{way}", shift=abs(shift), start=start, end=end)
            yield f"{first} {axis}"


def strength(stress: float) -> str:
    return f"{round(stress, 1):g}\u00a0MPa"


def steel_note(language: Language, basis: Basis) -> str:
    return say(language, "note.steel", fy=strength(basis.steel.fy), fyt=strength(basis.steel.fyt))


def warning(language: Language, members: Sequence[Member], name: str) -> list[Block]:
    """A framed notice for members that fail or were not checked; nothing for those that pass.

    They are drawn as one, and so have one verdict, but their loads may differ.
    """
    first = members[0]
    if first.status == "ok":
        return []
    words = {"joint": "joint", "coupling_beam": "beam"}.get(first.kind, "warning")
    title = say(language, f"{words}.{first.status}", name=name)
    return [paragraphs("warning", language, title, _reasons(language, members), _NOTICE, True)]


def _reasons(language: Language, members: Sequence[Member]) -> list[str]:
    status = members[0].status
    groups: dict[str, list[Check]] = defaultdict(list)
    remedies: dict[str, list[str]] = defaultdict(list)
    for member in members:
        for check in member.checks:
            if check.status == status:
                groups[check.id].append(check)
        for remedy in member.remedies:
            remedies[kept_in_order(remedy.text(language))].append(member.name)
    # Those that are ringed on a view are the last to be left out.
    ordered = sorted(groups.values(), key=lambda checks: not any(check.at for check in checks))
    shown = groups.values() if len(groups) <= _MOST_REASONS + 1 else ordered
    lines = [_reason(language, members[0], checks) for checks in shown]
    if len(lines) > _MOST_REASONS + 1:
        lines[_MOST_REASONS:] = [say(language, "warning.more", count=len(lines) - _MOST_REASONS)]
    for words, names in remedies.items():
        key = "remedy" if len(names) == len(members) else "remedy_for"
        own = listed(language, names)
        lines.append(text(language, f"sheet.warning.{key}", remedy=words, names=own))
    return lines or [say(language, "warning.no_checks")]


def _title(language: Language, check_id: str) -> str:
    return catalogue(language).get(f"check.{check_id}", check_id)


def finding_label(language: Language, check_id: str) -> str:
    """Beside its ring. The warning, or a note, begins with the same words."""
    first = re.split("[,،]", _title(language, check_id))[0]
    return shortened(first, SMALL, _LABEL, bold=True)


def _reason(language: Language, member: Member, checks: list[Check]) -> str:
    worst = max(checks, key=lambda check: check.ratio or 0.0)
    parts = [_title(language, worst.id)]
    stories = story_ranges(language, member, (check.story for check in checks))
    if stories:
        parts.append(stories)
    if worst.status == "fails" and worst.ratio and worst.ratio < float("inf"):
        parts.append(say(language, "warning.ratio", ratio=f"{max(worst.ratio, 1.01):.2f}"))
    said = (f"{RLM}؛ " if language == "fa" else "; ").join(parts) + "."
    return f"{said} {kept_in_order(worst.note.text(language))}" if worst.note else said
