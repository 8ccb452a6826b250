"""The lines of ETABS's model text: a keyword, names, and then keys with their values."""

from __future__ import annotations

import math
import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

from detailer.inputs.text import DIGITS, tidy
from detailer.model.errors import InputError

REMEDY = "Export the model again: File > Export > ETABS .e2k Text File."
_KEYWORD = re.compile(r"[ \t]*([A-Za-z]+)[ \t]")
_WORD = re.compile(r'"([^"]*)"|([^\s"]+)')
_NUMBER = re.compile(r"[-+]?(?:[0-9]+(?:\.[0-9]*)?|\.[0-9]+)(?:[eE][-+]?[0-9]+)?")
_LARGEST = 1e15
# How many names follow each keyword that is read.
_NAMES = {"PROGRAM": 1, "UNITS": 0, "LINEASSIGN": 2, "AREAASSIGN": 2} | dict.fromkeys(
    [
        *("STORY", "MATERIAL", "FRAMESECTION", "SHELLPROP"),
        *("POINT", "LINE", "AREA", "LOADPATTERN", "LOADCASE", "COMBO"),
    ],
    1,
)


@dataclass(frozen=True)
class Statement:
    file: str
    line: int
    keyword: str
    names: tuple[str, ...]
    words: tuple[str, ...]
    """What follows the names."""
    quoted: tuple[bool, ...]

    @property
    def name(self) -> str:
        return self.names[0]

    @cached_property
    def values(self) -> dict[str, str]:
        """The word after each bare word, so that a key without a value shifts no other."""
        pairs = zip(self.words, self.quoted, self.words[1:], strict=False)
        return {key.upper(): value for key, quoted, value in pairs if not quoted}

    def error(self, cause: str, remedy: str = REMEDY) -> InputError:
        return InputError(self.file, f"line {self.line}", cause, remedy)

    def to_number(self, word: str) -> float:
        # ETABS writes no thousands separator, so a comma is always the decimal mark. Persian
        # Windows has a slash for it.
        plain = word.translate(DIGITS).replace(",", ".").replace("/", ".")
        if not _NUMBER.fullmatch(plain) or not math.fabs(float(plain)) < _LARGEST:
            raise self.error(f'"{word[:40]}" is not a number that {self.keyword} can have')
        return float(plain)


@dataclass(frozen=True)
class Definition:
    """All the statements about one thing. A later value replaces an earlier one."""

    statements: list[Statement]

    @cached_property
    def holders(self) -> dict[str, Statement]:
        return {key: each for each in self.statements for key in each.values}

    def text(self, *keys: str) -> str:
        return next((tidy(self.holders[k].values[k]) for k in keys if k in self.holders), "")

    def number(self, *keys: str, scale: float = 1.0) -> float | None:
        for key in keys:
            if holder := self.holders.get(key):
                return holder.to_number(holder.values[key]) * scale
        return None

    def error(self, cause: str, remedy: str = REMEDY) -> InputError:
        return self.statements[0].error(cause, remedy)


Definitions = dict[str, dict[tuple[str, ...], Definition]]
"""By keyword and then by names, in the order of the file."""


def definitions(text: str, file: str) -> Definitions:
    found: Definitions = defaultdict(dict)
    for number, line in enumerate(re.split(r"\r\n|[\r\n]", text), start=1):
        if not (start := _KEYWORD.match(line)):
            continue
        keyword = start[1].upper()
        if keyword == "STARTCOMMENTS":
            break
        if keyword not in _NAMES:
            continue
        count = _NAMES[keyword]
        parts = _WORD.findall(line, start.end())
        names = tuple(tidy(quoted or bare) for quoted, bare in parts[:count])
        words = tuple(quoted or bare for quoted, bare in parts[count:])
        statement = Statement(
            file, number, keyword, names, words, tuple(not bare for _, bare in parts[count:])
        )
        if len(names) < count:
            raise statement.error(f"{keyword} has no name")
        found[keyword].setdefault(names, Definition([])).statements.append(statement)
    return found
