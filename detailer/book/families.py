"""Members that are built alike share one section of the book, under the worst of their checks."""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import get_args

from detailer.book.blocks import Number
from detailer.book.verdicts import grouped
from detailer.book.words import Words, label
from detailer.model.checks import Check
from detailer.model.geometry import Frame
from detailer.model.members import Kind, Member

FIRST_MEMBER_CHAPTER = 3
_ANALYSIS = ("model.", "comparison.", "wall.design_displacement")


@dataclass(frozen=True)
class _OwnedCheck(Check):
    member: str = ""


def owner(check: Check) -> str:
    """The member of its family that a check was made on; empty in a family of one."""
    return check.member if isinstance(check, _OwnedCheck) else ""


def owned(check: Check, member: str) -> Check:
    return check if owner(check) else _OwnedCheck(**vars(check), member=member)


def place(say: Words, check: Check, named: bool = True) -> str:
    """The story is left out where it is part of the member's name."""
    name = owner(check)
    story = "" if name.endswith((f"@{check.story}", f"-{check.story}")) else check.story
    return say.series((label(name) * named, label(story), say.where(check.where)))


def _own_checks(member: Member) -> tuple[Check, ...]:
    """Those on the analysis model have a chapter of their own, and show here only if they fail."""
    return tuple(c for c in member.checks if c.status == "fails" or not c.id.startswith(_ANALYSIS))


def _hardest_bending(member: Member) -> float:
    ratios = (check.ratio or 0 for check in member.checks if check.id.endswith(".flexure"))
    return round(max(ratios, default=0), 6)


@dataclass(frozen=True)
class Family:
    number: Number
    members: Sequence[Member]
    tabled: bool = False
    """In a long chapter: it has rows in tables that it shares, and no section of its own."""

    @cached_property
    def member(self) -> Member:
        """The one that bends hardest, with the checks of them all."""
        if self.members[1:] and self.members[0].kind == "joint":  # Their checks are equal.
            first = self.members[0]
            return replace(first, checks=tuple(replace(c, story="") for c in first.checks))
        if len(self.members) == 1:
            return replace(self.members[0], checks=_own_checks(self.members[0]))
        checks = (owned(check, each.name) for each in self.members for check in _own_checks(each))
        return replace(max(self.members, key=_hardest_bending), checks=tuple(checks))

    def names(self, say: Words) -> str:
        return say.series(label(member.name) for member in self.members)

    def in_sentence(self, say: Words) -> str:
        return say.all_of(label(member.name) for member in self.members)

    def narrow_name(self, say: Words) -> str:
        first, *others = self.members
        if others and len(self.names(say)) > 16:
            return label(f"{first.name} (+{len(others)})")
        return self.names(say)

    def short_name(self, say: Words) -> str:
        if not self.members[1:] or len(self.names(say)) <= 32:
            return self.in_sentence(say)
        others = say.digits(len(self.members) - 1)
        return say("member.and_others", name=label(self.members[0].name), count=others)


def _likeness(member: Member) -> Hashable:
    """The concrete and the bars in the member's own axes, and whatever does not hold."""
    if member.coupling:
        return member.coupling.type
    if member.kind == "joint" and member.like:
        # Joints that were given no bars say the same, whatever their sizes.
        bare = not member.reference and not member.bars
        return (
            frozenset(c.note and c.note.text("en") for c in member.checks) if bare else member.like
        )
    legs = [leg for story in member.stories for leg in story.legs]
    frame = legs[0].frame if legs else Frame()

    def local(x: float, y: float, *z: float) -> tuple[int, ...]:
        return tuple(round(value + 1e-3) for value in (*frame.to_local(x, y), *z))

    concrete = tuple(
        (s.name, s.z_bottom, s.z_top, s.fc, frozenset(local(*point) for point in s.outline))
        for s in member.stories
    )
    bars = sorted(
        (bar.mark, bar.diameter, bar.count, local(*bar.points[0]), local(*bar.points[-1]))
        for bar in member.bars
    )
    findings = frozenset((c.id, c.story, c.status) for c in _own_checks(member) if c.status != "ok")
    remedies = tuple(remedy.text("en") for remedy in member.remedies)
    return concrete, tuple(bars), findings, remedies, member.status


def families(members: Sequence[Member]) -> list[Family]:
    """In the book's order: a chapter for each kind."""
    kinds = [kind for kind in get_args(Kind) if any(member.kind == kind for member in members)]
    return [
        Family((chapter, index), alike)
        for chapter, kind in enumerate(kinds, FIRST_MEMBER_CHAPTER)
        for index, alike in enumerate(grouped((m for m in members if m.kind == kind), _likeness), 1)
    ]
