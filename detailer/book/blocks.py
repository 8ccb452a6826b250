"""What a chapter is made of. Nothing here knows Word or the direction of the script."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace

Number = tuple[int, ...]
"""A section's number, which is also its address for links."""


@dataclass(frozen=True)
class Heading:
    number: Number
    text: str
    new_page: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: str
    style: str = "BodyText"


@dataclass(frozen=True)
class Equation:
    omml: str


@dataclass(frozen=True)
class Link:
    """Prints a section's number."""

    target: Number


Line = str | Paragraph | Equation | Link


@dataclass(frozen=True)
class Cell:
    lines: Sequence[Line]
    tone: str = ""
    """A check's status, or "head", for the shading."""
    span: int = 1


Row = Sequence[Cell | Line]


@dataclass(frozen=True)
class Table:
    caption: str
    head: Row
    widths: Sequence[float]
    """In proportion."""
    rows: Sequence[Row]
    prose: Sequence[int] = (0,)
    """The columns that hold words, set at the start of the cell; the others are centred."""
    after_first: float = 0.0
    """The mm kept after the first column on a narrow page, because equations do not wrap."""
    lead: Sequence[Line] = ()
    """What holds for every row, between the caption and the head."""
    dense: bool = False
    """In smaller type, for a table that is looked up and not read through."""

    def pruned(self) -> Table:
        """Without the columns that hold only dashes."""
        kept = [i for i in range(len(self.widths)) if any(row[i] != "–" for row in self.rows)]
        return replace(
            self,
            head=[self.head[i] for i in kept],
            widths=[self.widths[i] for i in kept],
            rows=[[row[i] for i in kept] for row in self.rows],
            prose=[kept.index(i) for i in self.prose if i in kept],
        )


@dataclass(frozen=True)
class Figure:
    caption: str
    png: bytes
    size: tuple[float, float]
    """Width and height on the page, in mm."""


Block = Heading | Paragraph | Table | Figure
