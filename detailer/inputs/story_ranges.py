"""The stories that the project file's entries name."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Protocol

from detailer.inputs.text import fold, suggestion
from detailer.model.errors import InputError


class Ranged(Protocol):
    @property
    def from_story(self) -> str | None: ...
    @property
    def to_story(self) -> str | None: ...


def known_name(written: str, known: Sequence[str], what: str, file: str, place: str) -> str:
    """The spelling that the sources have."""
    for name in known:
        if fold(name) == fold(written):
            return name
    raise InputError(file, place, f'"{written}" is not {what}', suggestion(written, known))


def story_named(written: str, known: Sequence[str], file: str, place: str) -> str:
    return known_name(written, known, "a story here", file, place)


def stories_covered(
    entry: Ranged, usual: list[str], order: list[str], file: str, place: str
) -> list[str]:
    """`usual` stands for a bound that is left out; `order` holds every story that may be named."""
    if entry.from_story is None and entry.to_story is None:
        return usual
    first = story_named(entry.from_story or usual[0], order, file, f"{place}.from_story")
    last = story_named(entry.to_story or usual[-1], order, file, f"{place}.to_story")
    if order.index(first) > order.index(last):
        remedy = "from_story is the lower of the two."
        raise InputError(file, place, f"{first} is above {last}", remedy)
    return order[order.index(first) : order.index(last) + 1]
