"""The bar list of one member."""

from __future__ import annotations

from functools import lru_cache

from detailer.codes.anchorage import main_bend_radius
from detailer.drawing.annotation import size_of
from detailer.drawing.layers import Layer
from detailer.drawing.notes import say
from detailer.drawing.scene import SMALL, Item, Line, Text, extent
from detailer.drawing.tables import Cell, Table
from detailer.model.geometry import Point2
from detailer.model.members import Member
from detailer.model.messages import Language
from detailer.schedule import Shape, bar_list, picture

_COLUMNS = ("mark", "size", "shape", "count", "length", "total", "weight")


def bar_table(language: Language, member: Member, name: str, height: float = SMALL) -> Table:
    listed = bar_list([member])
    rows: list[list[Cell]] = [
        [
            row.mark,
            size_of(row.diameter),
            _picture(row.shape, row.diameter, height),
            str(row.count),
            str(row.cut_length),
            f"{row.total_length / 1000:.1f}",
            f"{row.weight:.1f}",
        ]
        for row in listed
    ]
    for diameter in sorted({row.diameter for row in listed}):
        own = [row for row in listed if row.diameter == diameter]
        length, weight = sum(r.total_length for r in own) / 1000, sum(r.weight for r in own)
        subtotal = say(language, "list.subtotal")
        rows.append(["", size_of(diameter), subtotal, "", "", f"{length:.1f}", f"{weight:.1f}"])
    words = {"joint": "joint.list_", "coupling_beam": "beam.list_"}.get(member.kind, "list.")
    total = f"{sum(row.weight for row in listed):.1f}"
    rows.append(["", "", say(language, f"{words}sum"), "", "", "", total])
    header = [say(language, f"list.{column}") for column in _COLUMNS]
    return Table(language, say(language, f"{words}title", name=name), header, rows, height)


@lru_cache(maxsize=4096)
def _picture(shape: Shape, diameter: float, height: float) -> tuple[Item, ...]:
    def paper(point: Point2) -> Point2:
        return point[0] * height, point[1] * height

    drawn = picture(shape)
    lines = [Line(Layer.SYMBOL, tuple(map(paper, run))) for run in (drawn.line, *drawn.fittings)]
    figures: tuple[Item, ...] = (
        *lines,
        *(Text(a.text, paper(a.at), height, "centre") for a in drawn.labels),
    )
    if words := "  ".join(filter(None, (wide_bend(shape, diameter), _twists(shape)))):
        box = extent(figures)
        return (
            *figures,
            Text(words, ((box.left + box.right) / 2, box.bottom - height), height, "centre"),
        )
    return figures


def _twists(shape: Shape) -> str:
    """Such as "3D 2791/90°": the bends at the ends of that leg lie in planes at that angle."""
    found = [
        f"{leg}/{twist}°" for leg, twist in zip(shape.legs, shape.twists, strict=False) if twist
    ]
    return f"3D {', '.join(found)}" if found else ""


def wide_bend(shape: Shape, diameter: float) -> str:
    """Such as "D=400", where the mandrel is larger than the general sheet's tables give."""
    return f"D={shape.mandrel}" * (shape.mandrel > 2 * main_bend_radius(diameter) - diameter + 1)
