"""Which checks get a table row, in which section, and which of those are worked in full."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import dataclass, field, replace

from detailer.book.blocks import Number
from detailer.book.families import Family, owned
from detailer.book.values import formulas
from detailer.book.verdicts import SEVERITY, grouped, reasons, sense, topic, urgency, working_print
from detailer.codes.boundary import SPECIAL_STRESS
from detailer.model.binding import Depth
from detailer.model.checks import Check, Step

SECTION, CHECKS, WORKING = 1, 2, 3
"""The parts of a member's section, and of the one that holds the tabled members."""
RULES, RULES_WORKING = 1, 2
"""The parts of the section that holds the detailing rules of a whole chapter."""
LIGHT = 0.5
"""A member whose strength ratios are all under this governs nothing."""
MANY, FEW = 12, 4
"""A chapter of over `MANY` families gives `FEW` a section, and the others go in tables."""

_ONE_TABLE = 16  # checks
_STRENGTH = ("flexure", "shear")
# What sizes a member. Every other kind of check is a detailing rule.
_PRINCIPAL = {
    *_STRENGTH,
    *("boundary_length", "boundary_need", "boundary_need_by_drift", "confinement"),
    *("drift_capacity", "effective_flanges", "hoop_amount", "shear_friction"),
    *("anchorage", "bar_anchorage", "cage_confinement", "kind"),
    *("collector", "edge_stress", "shared_limit", "trimming"),
}
# These lengths are cut to suit, so every ratio is near one and the largest falls anywhere.
# What a reviewer redoes is the longest.
_FITTED = frozenset({"boundary_length", "dowel_tension", "lap_length"})


@dataclass
class Selection:
    rows: dict[Number, list[Check]] = field(default_factory=dict)
    """By section."""
    worked: dict[Number, list[Check]] = field(default_factory=dict)
    numbers: dict[Hashable, Number] = field(default_factory=dict)
    """Where each working is printed, by its `working_print`. None is printed twice."""
    examples: dict[Hashable, tuple[Number, Check]] = field(default_factory=dict)
    """The first working of each `method`."""
    formulas: dict[Hashable, Number] = field(default_factory=dict)
    """The first working that prints each formula."""
    rules: dict[int, Number] = field(default_factory=dict)
    """The section of detailing rules, for each chapter that has one."""

    def table_of(self, group: Family, check: Check) -> Number:
        """Where the check that governs its kind has a row."""
        rules = self.rules.get(group.number[0])
        return (*rules, RULES) if rules and not is_own(check) else (*group.number, CHECKS)

    def work(self, section: Number, check: Check) -> None:
        if has_working(check) and (printed := working_print(check)) not in self.numbers:
            worked = self.worked.setdefault(section, [])
            worked.append(check)
            part = RULES_WORKING if section in self.rules.values() else WORKING
            number = self.numbers[printed] = (*section, part, len(worked))
            self.examples.setdefault(method(check), (number, check))
            for formula in formulas(check):
                self.formulas.setdefault(formula, number)

    def like(self, check: Check) -> list[Number]:
        """Workings that between them print every formula of the check; none if one is missing."""
        if method(check) not in self.examples:
            return []
        number, example = self.examples[method(check)]
        others = set(formulas(check)).difference(formulas(example))
        if not others <= self.formulas.keys():
            return []
        return [number, *sorted({self.formulas[formula] for formula in others})]


def is_own(check: Check) -> bool:
    """Whether it stays with its member when the rules are gathered."""
    return check.status == "fails" or topic(check) in _PRINCIPAL


def method(check: Check) -> Hashable:
    """Equal for two checks that use the same clauses."""
    return check.id, frozenset(line.clause for line in check.working if isinstance(line, Step))


def has_working(check: Check) -> bool:
    """A measured value against a fixed limit says all there is to say in a table row."""
    return any(
        isinstance(line, Step) or line.value not in (check.demand, check.capacity)
        for line in check.working
    )


def _longest(checks: Sequence[Check]) -> list[Check]:
    """Of a fitted length: the longest, in the boundary and in the web where both have one."""
    measured = (c for c in checks if topic(c) in _FITTED and c.demand is not None)
    zones = grouped(measured, lambda check: check.where == "web")
    return [max(zone, key=lambda c: (has_working(c), round(c.demand or 0, 3))) for zone in zones]


def _row_key(check: Check) -> Hashable:
    """A joint has a row for each direction, and a beam for each way of anchoring its bars."""
    direction = check.where if check.id == "joint.shear" else ""
    anchored = method(check) if topic(check) in ("anchorage", "bar_anchorage") else ()
    return check.id, direction, anchored, check.status == "not_checked"


def _weight(check: Check) -> tuple[int, float, bool, float]:
    """The need for a boundary element has no ratio: the end that needs one most governs."""
    note = check.note
    share = note.values.get("share", 0) if note else 0
    return *urgency(check), bool(note and ".special_" in note.key), float(share)


def _rows(checks: Sequence[Check]) -> list[tuple[Check, bool]]:
    """The worst of each kind, and whether it is the one to work.

    What was not checked never hides what was, nor the reverse.
    """
    rows = []
    for same in grouped(checks, _row_key):
        worst, longest = max(same, key=_weight), _longest(same)
        if worst not in longest:
            rows.append((worst, worst.status != "ok" or not longest))
        rows += [(check, True) for check in longest]
    return sorted(rows, key=lambda row: -SEVERITY[row[0].status])


def _every_row(checks: Sequence[Check]) -> list[tuple[Check, bool]]:
    return [(check, True) for same in grouped(checks, lambda c: c.id) for check in same]


def utilisation(group: Family, *topics: str) -> float:
    """The greatest ratio of those checks; a failure counts as one at least."""
    checks = (check for check in group.member.checks if topic(check) in topics)
    return round(max((max(c.ratio or 0, c.status == "fails") for c in checks), default=0), 6)


def _foremost(chapter: Sequence[Family]) -> set[Number]:
    """The hardest worked in flexure and in shear, by turns."""
    ranks = [
        sorted(chapter, key=lambda group: -utilisation(group, name))
        for name in _STRENGTH
        if any(utilisation(group, name) for group in chapter)
    ]
    by_turns = (group for turn in zip(*ranks, strict=True) for group in turn)
    return set(list(dict.fromkeys(group.number for group in (*by_turns, *chapter)))[:FEW])


def arranged(groups: Sequence[Family], depth: Depth) -> list[Family]:
    """The tabled families of a long chapter come last, and share one section's number."""
    placed = []
    for chapter in grouped(groups, lambda group: group.number[0]):
        if depth != "governing" or len(chapter) <= MANY:
            placed += chapter
            continue
        number, foremost = chapter[0].number[0], _foremost(chapter)
        own = (group for group in chapter if group.number in foremost)
        placed += [replace(group, number=(number, index)) for index, group in enumerate(own, 1)]
        others = (group for group in chapter if group.number not in foremost)
        placed += [replace(group, number=(number, FEW + 1), tabled=True) for group in others]
    return placed


def _rules(chapter: Sequence[Family]) -> Iterator[Check]:
    """Each member's governing ones, under its name."""
    for group in chapter:
        rules = [check for check in group.member.checks if topic(check) not in _PRINCIPAL]
        yield from (owned(check, group.member.name) for check, _ in _rows(rules))


def _use(check: Check) -> float:
    """The ratio; for the need of a boundary element, the stress over that which calls for one."""
    if check.note and "share" in check.note.values:
        return float(check.note.values["share"]) / SPECIAL_STRESS
    return 1.0 if check.ratio is None else check.ratio


def _own_rows(group: Family) -> list[tuple[Check, bool]]:
    checks = [check for check in group.member.checks if is_own(check)]
    if not group.tabled:
        return _rows(checks)
    # With no table of findings of its own, it needs a row for every reason why it fails.
    failing = [max(same, key=_weight) for same in reasons(checks, "fails")]
    failed = {_row_key(check) for check in failing}
    sound = (c for c in checks if c.status == "ok" and _row_key(c) not in failed)
    worst = (max(same, key=_weight) for same in grouped(sound, _row_key))
    # The table of forces has the flexure of every story of a wall.
    rows = [*failing, *(c for c in worst if _use(c) >= LIGHT and c.id != "wall.flexure")]
    return [(owned(check, group.member.name), True) for check in rows]


def by_sense(checks: Sequence[Check], rows: int) -> dict[str, list[Check]]:
    """Many `rows` are sorted into tables of strengths, least values and greatest values."""
    if rows <= _ONE_TABLE:
        return {"governing": list(checks)}
    return {k: [c for c in checks if sense(c) == k] for k in ("strength", "least", "most")}


def _gathered(selection: Selection, chapter: Sequence[Family]) -> None:
    rows = [_own_rows(group) for group in chapter]
    candidates = (c for each in rows for c, wanted in each if wanted and topic(c) in _PRINCIPAL)
    # Beams and joints differ in kind, and their rows can give every value of a working.
    walls = chapter[0].member.kind == "wall"
    kinds = grouped(candidates, (lambda check: check.id) if walls else method)
    tightest = [max(same, key=_weight) for same in kinds]
    for group, own in zip(chapter, rows, strict=True):
        selection.rows.setdefault(group.number, []).extend(check for check, _ in own)
        heavy = walls and not group.tabled and utilisation(group, *_STRENGTH) >= LIGHT
        for check in (check for check, wanted in own if wanted and topic(check) in _PRINCIPAL):
            if heavy or any(check is each for each in tightest):
                selection.work(group.number, check)
    number, last = chapter[-1].number
    if rules := _rows(list(_rules(chapter))):
        section = selection.rules[number] = (number, last + 1)
        selection.rows[section] = [check for check, _ in rules]
        to_work = [check for check, wanted in rules if wanted]
        for check in (check for same in by_sense(to_work, len(rules)).values() for check in same):
            selection.work(section, check)


def select(groups: Sequence[Family], depth: Depth) -> Selection:
    selection = Selection()
    for chapter in grouped(groups, lambda group: group.number[0]):
        if depth == "governing" and len(chapter) > 1:
            _gathered(selection, chapter)
            continue
        for group in chapter:
            rows = (_every_row if depth == "everything" else _rows)(group.member.checks)
            selection.rows[group.number] = [check for check, _ in rows]
            for check in (check for check, wanted in rows if wanted):
                selection.work(group.number, check)
    # A row that is not worked gives its values, so each of its formulas is printed somewhere.
    for section, checks in selection.rows.items():
        for check in sorted(checks, key=_weight, reverse=True):
            if not selection.like(check):
                selection.work(section, check)
    return selection
