"""The things that are set on a sheet whole, and the sheet that holds them."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace

from detailer.drawing.house import House
from detailer.drawing.scene import Box, Circle, Figure, Fill, Item, Line, extent, figures
from detailer.model.drafting import Legend
from detailer.model.geometry import Point2


@dataclass(frozen=True)
class Panel:
    """A view, a table or a block of notes, which is placed on a sheet whole."""

    name: str
    items: tuple[Item, ...]
    box: Box
    scale: int | None = None
    """50 for a view at 1:50; None for what has no scale."""
    follows: str = ""
    """The name of a panel that must not lie on a later sheet than this one."""

    @property
    def sizes(self) -> tuple[Point2, ...]:
        return ((self.box.width, self.box.height),)

    def drawn(self, _shape: int) -> Panel:
        return self

    def fits(self, room: Box) -> bool:
        return self.box.width <= room.width and self.box.height <= room.height


def panel(name: str, items: Iterable[Item], scale: int | None = None, follows: str = "") -> Panel:
    kept = tuple(items)
    return Panel(name, kept, extent(kept).grown(1.0), scale, follows)


def largest(view: Callable[[int], Panel], scales: Iterable[int], room: Box) -> Panel:
    """At the first of these scales at which it fits, or else at the last."""
    for scale in scales:
        if (drawn := view(scale)).fits(room):
            break
    return drawn


@dataclass(frozen=True)
class Pliant:
    """A panel that can take several shapes, the best first. Only the one chosen is drawn."""

    name: str
    sizes: tuple[Point2, ...]
    drawn: Callable[[int], Panel]
    follows: str = ""


Block = Panel | Pliant


def magnified(block: Block, times: float) -> Block:
    """Notes, a table or a figure that has no scale, larger on the paper."""

    def larger(figure: Figure) -> Figure:
        if isinstance(figure, Line | Fill):
            return replace(figure, points=tuple((x * times, y * times) for x, y in figure.points))
        at = figure.at[0] * times, figure.at[1] * times
        if isinstance(figure, Circle):
            return replace(figure, at=at, radius=figure.radius * times)
        return replace(figure, at=at, height=round(figure.height * times, 2))

    def drawn(shape: int) -> Panel:
        own = block.drawn(shape)
        box = Box(*(edge * times for edge in own.box))
        return replace(own, items=tuple(map(larger, figures(own.items))), box=box)

    sizes = tuple((width * times, height * times) for width, height in block.sizes)
    return block if times == 1 else Pliant(block.name, sizes, drawn, block.follows)


@dataclass(frozen=True)
class Placed:
    panel: Panel
    at: Point2
    """Where the panel's origin lies on the sheet."""

    @property
    def box(self) -> Box:
        (x, y), own = self.at, self.panel.box
        return Box(own.left + x, own.bottom + y, own.right + x, own.top + y)


@dataclass(frozen=True)
class Sheet:
    """Everything needed to write one drawing."""

    number: str
    file_name: str
    title: str
    members: tuple[str, ...]
    size: Point2
    frame: tuple[Item, ...]
    """The border, the title block, and the rules between members that share the sheet."""
    panels: tuple[Placed, ...]
    house: House = field(default_factory=House)
    legends: tuple[Legend, ...] = ()
    """The texts of the office's title block, with its attributes filled in."""

    def figures(self) -> Iterator[Figure]:
        yield from figures(self.frame)
        for placed in self.panels:
            yield from figures(placed.panel.items, *placed.at)
