"""The book's texts in one language.

A text may hold symbols, written `$l_w$`, and labels: users' own words, fenced off by `label`
so that nothing in them is read as a symbol or reordered by the script around them.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from detailer.book.blocks import Cell, Line, Paragraph
from detailer.model.binding import Digits
from detailer.model.checks import Check
from detailer.model.messages import Language, Message, catalogue, text

LABEL_START, LABEL_END = "\u2068", "\u2069"
RIGHT_TO_LEFT_MARK = "\u200f"
NAME = 24  # characters; a label up to this long is kept on one line

_LISTS = frozenset({"keys", "labels", "names", "other", "sides", "stories"})

PERSIAN_DIGITS = str.maketrans("0123456789", "۰۱۲۳۴۵۶۷۸۹")
_UNPRINTABLE = re.compile(
    "[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ue000-\ue002\ufffe\uffff]"
)


def printable(words: str) -> str:
    """Without the control characters that XML forbids or that would turn the line round."""
    return _UNPRINTABLE.sub(" ", words)


def label(words: str) -> str:
    return f"{LABEL_START}{printable(words)}{LABEL_END}" if words else ""


def is_one_word(latin: str, longest: int = NAME) -> bool:
    """A short name is, even with a space in it. A sum of bars has to be shorter still."""
    return len(latin) <= (14 if " + " in latin else longest) and ", " not in latin


@dataclass(frozen=True)
class Words:
    language: Language
    numerals: Digits = "mixed"

    @property
    def right_to_left(self) -> bool:
        return self.language == "fa"

    @property
    def persian_digits(self) -> bool:
        return self.right_to_left and self.numerals != "latin"

    def __call__(self, key: str, /, **values: object) -> str:
        return text(self.language, f"book.{key}", **values)

    def in_figure(self, key: str, **values: str) -> str:
        """A picture's text has no paragraph to give it a direction."""
        return RIGHT_TO_LEFT_MARK * self.right_to_left + self(f"figure_text.{key}", **values)

    def entry(self, key: str, otherwise: str = "") -> str:
        """A text of another area of the catalogue."""
        return catalogue(self.language).get(key, otherwise)

    def entries(self, prefix: str) -> dict[str, str]:
        return {k: words for k, words in catalogue(self.language).items() if k.startswith(prefix)}

    def field(self, key: str, value: str) -> str:
        """A message's value. A list runs in the direction of the sentence."""
        if key == "sum":
            return " + ".join(map(label, value.split(" + ")))
        return self.series(map(label, value.split(", "))) if key in _LISTS else label(value)

    def message(self, message: Message, **instead: object) -> str:
        values = {
            k: self.field(k, v) if isinstance(v, str) else v for k, v in message.values.items()
        }
        return text(self.language, message.key, **values | instead)

    def bullets(self, texts: Iterable[str]) -> list[Paragraph]:
        return [Paragraph(f"•\u2002{words}", "ListItem") for words in texts]

    def columns(self, *names: str) -> list[Cell | Line]:
        return [self(f"column.{name}") for name in names]

    def series(self, parts: Iterable[str]) -> str:
        return self("comma").join(filter(None, parts))

    def all_of(self, parts: Iterable[str]) -> str:
        """A series in a sentence, with "and" before the last."""
        *others, last = list(parts) or [""]
        return self("and", first=self.series(others), last=last) if others else last

    def span(self, parts: Sequence[str]) -> str:
        """Of parts that follow on: the first to the last."""
        return self("range", first=parts[0], last=parts[-1]) if parts[2:] else self.series(parts)

    def digits(self, value: object) -> str:
        """A number that is part of a sentence. Values of the calculation keep Latin digits."""
        return str(value).translate(PERSIAN_DIGITS) if self.persian_digits else str(value)

    def number(self, parts: Iterable[object]) -> str:
        """Of a section, a figure or a table. Persian reads its parts from the right."""
        joint = f"{RIGHT_TO_LEFT_MARK}-" if self.right_to_left else "."
        return joint.join(map(self.digits, parts))

    def citation(self, clause: str) -> str:
        if named := self.entry(f"source.{clause}"):
            return named
        book, _, number = clause.partition(" ")
        if book != "Mabhas" or not self.right_to_left:
            return label(clause)
        return self("mabhas", number=self.number(number.split("-")))

    def title(self, check: Check) -> str:
        return self.entry(f"check.{check.id}", label(check.id))

    def where(self, where: str) -> str:
        """Word by word, as in "column 2"; but "leg 2 start" is a phrase."""
        if found := re.fullmatch(r"leg (\d+) (start|end)", where):
            return self(f"leg_{found[2]}", number=label(found[1]))
        if where in ("x", "y"):
            return self("analysis.along", axis=label(where))
        if found := re.fullmatch(r"([-+][xy]) (\w+)", where):
            return self.series((self("beam_on", side=label(found[1])), self.where(found[2])))
        return " ".join(self.entry(f"where.{word}", label(word)) for word in where.split())
