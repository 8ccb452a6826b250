"""The general sheet's tables of the whole set: its walls, and its steel."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

from detailer.drawing.annotation import size_of
from detailer.drawing.faces import legs_of
from detailer.drawing.notes import say, story_ranges
from detailer.drawing.panels import Block
from detailer.drawing.scene import BODY, Box, box_of
from detailer.drawing.tables import Table
from detailer.model.bars import STEEL_DENSITY, bar_area
from detailer.model.members import Member
from detailer.model.messages import Language
from detailer.schedule import bar_list


def wall_schedule(
    walls: Sequence[Member], sheets: Mapping[str, str], language: Language, room: Box
) -> list[Block]:
    """`sheets` names the sheets on which each wall is drawn."""
    rows = [
        [
            wall.name,
            story_ranges(language, wall, (story.name for story in wall.stories)),
            _size(wall),
            _each(leg.thickness for story in wall.stories for leg in legs_of(story)),
            _each(round(story.fc, 1) for story in wall.stories),
            f"{sum(row.weight for row in bar_list([wall])):.0f}",
            sheets[wall.name],
        ]
        for wall in walls
    ]
    keys = ("name", "stories", "size", "thickness", "concrete", "steel", "sheet")
    head = [say(language, f"walls.{key}") for key in keys]
    table = Table(language, say(language, "walls.title"), head, rows, BODY)
    return table.blocks("schedule of walls", room) if rows else []


def _size(wall: Member) -> str:
    """Over all, in the lowest story: the length, and the depth too of a flanged wall."""
    story = wall.stories[0]
    legs = legs_of(story)
    frame = max(legs, key=lambda leg: round(leg.length)).frame
    box = box_of(frame.to_local(*p) for ring in (story.outline, *story.holes) for p in ring)
    return f"{box.width:.0f}" + f"×{box.height:.0f}" * (
        box.height > 3 * max(leg.thickness for leg in legs)
    )


def _each(values: Iterable[float]) -> str:
    return ", ".join(dict.fromkeys(f"{round(value, 1):g}" for value in values))


def steel_summary(members: Sequence[Member], language: Language, room: Box) -> list[Block]:
    listed = bar_list(members)
    rows = []
    for size in sorted({row.diameter for row in listed}):
        own = [row for row in listed if row.diameter == size]
        length, weight = sum(r.total_length for r in own) / 1000, sum(r.weight for r in own)
        unit = bar_area(size) * STEEL_DENSITY * 1000
        rows.append([size_of(size), f"{unit:.3f}", f"{length:.1f}", f"{weight:.1f}"])
    total = [say(language, "steel.sum"), "", "", f"{sum(row.weight for row in listed):.1f}"]
    head = [say(language, key) for key in ("list.size", "steel.unit", "list.total", "list.weight")]
    table = Table(language, say(language, "steel.title"), head, [*rows, total], BODY)
    return table.blocks("steel", room) if rows else []
