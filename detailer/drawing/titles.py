"""What a sheet is called: its title, and its file's name."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from detailer.drawing.beam_panels import coupled_title
from detailer.drawing.notes import name_ranges, say
from detailer.drawing.packing import Group
from detailer.model.members import Member
from detailer.model.messages import Language

_Titler = Callable[[Language, Sequence[str]], str]
_LONGEST = 48
"""Letters of members' names in a file's name."""


@dataclass(frozen=True)
class Subject:
    """Members that are drawn once, together."""

    members: Sequence[Member]
    names: Sequence[str]
    """As a sheet's title gives them."""
    group: Group
    title: _Titler
    """Titles a sheet from the names of all its subjects that have this same function."""

    @property
    def filed_as(self) -> Sequence[str]:
        return ["coupled-wall"] if self.title is coupled_title else self.names


def wall_title(language: Language, names: Sequence[str]) -> str:
    return say(language, "wall_title", name=name_ranges(language, names))


def titles_of(language: Language, subjects: Sequence[Subject], parts: Sequence[str]) -> list[str]:
    """In full, and then with ever fewer names and a count of the rest."""
    kinds: dict[_Titler, dict[str, str]] = defaultdict(dict)
    for subject, part in zip(subjects, parts, strict=True):
        kinds[subject.title] |= dict.fromkeys(subject.names, part)

    def named(title: _Titler, own: dict[str, str], most: int) -> str:
        # A part that is not the whole title's follows each name that it belongs to.
        part, *others = set(own.values())
        names = [f"{n}\u00a0({p})" if p and others else n for n, p in own.items()]
        words = title(language, names[:most])
        if len(names) > most:
            words = say(language, "and_more", title=words, count=len(names) - most)
        return say(language, "continued", title=words, part=part) if part and not others else words

    return [
        " / ".join(named(title, own, most) for title, own in kinds.items())
        for most in range(max(map(len, kinds.values())), 0, -1)
    ]


def numbered(language: Language, titles: list[list[str]]) -> list[list[str]]:
    """Each sheet's forms of its title, with its part where several sheets have the same."""
    found = []
    for index, forms in enumerate(titles):
        part = f"{titles[: index + 1].count(forms)}/{titles.count(forms)}"
        parted = [say(language, "continued", title=title, part=part) for title in forms]
        found.append(forms if titles.count(forms) == 1 else parted)
    return found


def file_name(number: str, names: Sequence[str]) -> str:
    """The number in front keeps names apart on any disk, and clear of Windows's reserved ones."""
    safe = [re.sub(r"[^\w-]+", "-", name).strip("-") for name in names]
    if len(safe) > 4 or (len(safe) > 2 and len("_".join(safe)) > _LONGEST):
        safe[1:-1] = ["to"]
    label = "_".join(safe)[:_LONGEST]
    return f"S-{number}_{label.strip('_-') or ('wall' if names else 'general')}.dxf"
