"""The lines that the commands print. Findings are grouped by check, so a tower fits a screen."""

from __future__ import annotations

import math
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from detailer.cli.constructability import alternatives, measures_table
from detailer.cli.review import review_lines
from detailer.cli.terminal import LARGE_UNITS, table, wrap
from detailer.model.checks import Check, Status
from detailer.model.members import Member, Result
from detailer.model.messages import catalogue
from detailer.pipeline.staging import Written
from detailer.schedule import bar_list

_WORST_SHOWN, _FEW_CHECKS = 3, 4
_TABLE_ROWS = 15

_Findings = dict[str, list[Check]]
"""The findings of one kind, by member."""


def summary(result: Result) -> list[str]:
    members, listed = result.members, _listed(result.members)
    checked = [*listed, Member("building", "wall", (), (), result.review.checks)]
    failures = _grouped(checked, "fails")
    shown = _WORST_SHOWN if len(failures) <= _FEW_CHECKS else 1
    sections = {
        "FAILS": [line for group in failures for line in _failure(group, shown)],
        "WHAT WOULD WORK": list(_remedies(listed)),
        "NOT CHECKED": [
            line for group in _grouped(checked, "not_checked") for line in _brief(group)
        ],
        "ADVICE": [line for group in _grouped(checked, "advice") for line in _brief(group)],
        "INPUT": [line for note in result.project.notes for line in wrap(note.text("en"), 2)],
        "ANALYSIS MODEL": list(review_lines(result.review)),
        "CONSTRUCTABILITY (mm)": list(measures_table(listed)),
        "EASIER TO BUILD": list(alternatives(listed)),
        "MEMBERS": list(_table(listed) if len(listed) <= _TABLE_ROWS else _roll(listed)),
    }
    lines = [line for title, body in sections.items() if body for line in (title, *body, "")]
    verdicts = Counter(member.status for member in members)
    stories = sum(len(member.stories) for member in members)
    steel = sum(row.weight for row in bar_list(members)) / 1000
    return [
        *lines,
        f"{_many(len(members), 'member')} ({stories} member-stories): {verdicts['fails']} failing, "
        f"{verdicts['not_checked']} not checked, {verdicts['ok']} ok. Steel: {steel:.1f} t.",
    ]


def _listed(members: Sequence[Member]) -> list[Member]:
    """Identical joints and beams of one type once, under a name that gives their number."""
    alike: dict[tuple[str, ...], list[Member]] = defaultdict(list)
    for member in members:
        like = member.coupling.type if member.coupling else member.like
        alike[member.kind, like or member.name, member.status].append(member)
    listed = []
    for group in alike.values():
        first, *rest = group
        if rest:
            # Joints that are alike have equal checks; beams have their own forces.
            checks = [check for member in group for check in member.checks]
            first = replace(
                first,
                name=f"{first.name} (+{len(rest)} alike)",
                bars=tuple(bar for member in group for bar in member.bars),
                checks=first.checks if first.like else tuple(checks),
                remedies=max((member.remedies for member in group), key=len),
            )
        listed.append(first)
    return listed


def written_files(written: Written, folder: Path, fails: bool) -> Iterator[str]:
    sheets = sum(path.suffix == ".dxf" for path in written.files)
    others = ", ".join(path.name for path in written.files if path.parent == folder)
    yield f"Wrote to {folder}: {_many(sheets, 'sheet')} in drawings, {others}."
    if written.removed:
        yield f"Removed {_many(len(written.removed), 'stale file')} of an earlier build."
    if written.kept:
        yield (
            f"Left {_many(len(written.kept), 'sheet')} of other members from an earlier build. "
            "If the input changed, so may their bars and marks: build without --only to issue."
        )
    for path in written.edited:
        yield f"Kept an output that was changed by hand: {path}"
    if fails:
        yield "NOT FOR CONSTRUCTION: a check fails."


def contents(found: Mapping[str, Any]) -> Iterator[str]:
    """What `inspect` found, for a person."""
    for key, value in found.items():
        title = key.replace("_", " ").capitalize()
        if not value and value != 0:
            yield f"{title}: none"
        elif isinstance(value, dict):
            yield f"{title}:"
            for name, item in value.items():
                yield from wrap(f"{name.replace('_', ' ')}: {_plain(item) or 'none'}", 2)
        elif isinstance(value, list | tuple):
            yield f"{title} ({len(value)}):"
            items = [_plain(item) for item in value]
            for item in items if max(map(len, items)) > 30 else [", ".join(items)]:
                yield from wrap(item, 2)
        else:
            yield f"{title}: {_plain(value)}"


def _plain(value: Any) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, dict):
        return "; ".join(f"{key} {_plain(item)}" for key, item in value.items())
    return ", ".join(map(_plain, value)) if isinstance(value, list | tuple) else str(value)


def _grouped(members: Iterable[Member], status: Status) -> list[_Findings]:
    """The most widespread first."""
    groups: dict[str, _Findings] = defaultdict(lambda: defaultdict(list))
    for member in members:
        for check in member.checks:
            if check.status == status:
                groups[check.id][member.name].append(check)
    return sorted(groups.values(), key=len, reverse=True)


def _heading(group: _Findings) -> str:
    check = next(iter(group.values()))[0]
    return f"{catalogue('en').get(f'check.{check.id}', check.id)} [{check.id}]"


def _failure(group: _Findings, shown: int) -> Iterator[str]:
    yield from wrap(f"{_heading(group)}: {_many(len(group), 'member')}", 2)
    worst = {name: max(checks, key=_ratio) for name, checks in group.items()}
    names = sorted(worst, key=lambda name: -_ratio(worst[name]))
    said = set()
    for name in names[:shown]:
        check, more = worst[name], len(group[name]) - 1
        where = " ".join(catalogue("en").get(f"where.{word}", word) for word in check.where.split())
        place = ", ".join(part for part in (name, check.story, where) if part)
        facts = (_numbers(check), check.clause, f"{_many(more, 'more place')}" if more else "")
        yield from wrap(f"{place}: {'; '.join(filter(None, facts))}".rstrip(": "), 4)
        if check.note and (note := check.note.text("en")) not in said:
            said.add(note)
            yield from wrap(note, 6)
    if names[shown:]:
        rest = [name for name in group if name in names[shown:]]
        yield from wrap(f"also {', '.join(rest)}", 4)


def _brief(group: _Findings) -> Iterator[str]:
    names = ", ".join(group) if len(group) <= 6 else _many(len(group), "member")
    yield from wrap(f"{_heading(group)}: {names}", 2)
    name, check = max(
        ((name, check) for name, checks in group.items() for check in checks),
        key=lambda found: _ratio(found[1]),
    )
    if words := check.note.text("en") if check.note else _numbers(check):
        yield from wrap(f"{', '.join(filter(None, (name, check.story)))}: {words}", 4)


def _remedies(members: Iterable[Member]) -> Iterator[str]:
    sharing: dict[str, list[str]] = defaultdict(list)
    for member in members:
        if member.status == "fails" and member.remedies:
            sharing[" ".join(remedy.text("en") for remedy in member.remedies)].append(member.name)
    for words, names in sharing.items():
        yield from wrap(f"{', '.join(names)}: {words}", 2)


def _table(members: Sequence[Member]) -> Iterator[str]:
    def greatest(member: Member, topic: str, where: str | None = None) -> str:
        found = [
            check
            for check in member.checks
            if check.id == f"{member.kind}.{topic}" and where in (None, check.where)
        ]
        ratios = [_ratio(check) for check in found if check.ratio is not None]
        return f"{max(ratios):.2f}" if ratios else "-"

    rows = [["", "", "flexure", "shear", "kg"]]
    for member in members:
        shear = greatest(member, "shear")
        if member.kind == "joint":
            shear = ", ".join(f"{axis} {greatest(member, 'shear', axis)}" for axis in "xy")
        steel = f"{sum(row.weight for row in bar_list([member])):,.0f}"
        status = member.status.replace("_", " ")
        rows.append([member.name, status, greatest(member, "flexure"), shear, steel])
    return table(rows, right=(2, 3, 4))


def _roll(members: Sequence[Member]) -> Iterator[str]:
    for status in ("fails", "not_checked", "ok"):
        if names := [member.name for member in members if member.status == status]:
            yield from wrap(f"{status.replace('_', ' ')}: {', '.join(names)}", 2)


def _ratio(check: Check) -> float:
    ratio = check.ratio
    return 0.0 if ratio is None or math.isnan(ratio) else ratio


def _numbers(check: Check) -> str:
    if check.demand is None or check.capacity is None:
        return ""
    factor, unit = LARGE_UNITS.get(check.unit, (1.0, check.unit))
    demand, capacity = (
        f"{value:,.0f}" if abs(value) >= 1000 else f"{value:.4g}"
        for value in (check.demand / factor, check.capacity / factor)
    )
    ratio = f" (ratio {_ratio(check):.2f})" if math.isfinite(_ratio(check)) else ""
    sign = ">" if check.demand > check.capacity else "<="
    return f"{demand} {sign} {capacity} {unit}".rstrip() + ratio


def _many(count: int, noun: str) -> str:
    return f"{count} {noun}{'' if count == 1 else 's'}"
