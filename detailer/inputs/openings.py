"""The project file's small openings, placed in the legs that they pierce."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace
from typing import Annotated

from pydantic import Field

from detailer.inputs.fields import Coordinate, Name
from detailer.inputs.story_ranges import known_name, stories_covered
from detailer.model.building import Wall, WallStory
from detailer.model.errors import InputError
from detailer.model.openings import Opening
from detailer.model.settings import Length, Table


class OpeningEntry(Table):
    """A small rectangular opening that the analysis model leaves out."""

    wall: Name
    """The wall's name."""
    from_story: Name | None = None
    """The lowest story with this opening. Default: the wall's lowest."""
    to_story: Name | None = None
    """The highest story with this opening. Default: the wall's highest."""
    at: tuple[Coordinate, Coordinate]
    """[x, y] of its middle, in the wall."""
    width: Annotated[Length, Field(ge=50, le=20_000)]
    """Along the wall."""
    height: Annotated[Length, Field(ge=50, le=20_000)]
    """From its sill to its head."""
    sill: Annotated[Length, Field(ge=0, le=20_000)]
    """From the floor up to its lower edge."""


def pierced(walls: Sequence[Wall], entries: Sequence[OpeningEntry], file: str) -> tuple[Wall, ...]:
    found = {wall.name: wall for wall in walls}
    for number, entry in enumerate(entries, start=1):
        place = f"opening[{number}]"
        wall = found[known_name(entry.wall, list(found), "a wall", file, f"{place}.wall")]
        names = [story.name for story in wall.stories]
        covered = stories_covered(entry, names, names, file, place)
        stories = tuple(
            _with_opening(story, entry, file, place) if story.name in covered else story
            for story in wall.stories
        )
        found[wall.name] = replace(wall, stories=stories)
    return tuple(found.values())


def _with_opening(story: WallStory, entry: OpeningEntry, file: str, place: str) -> WallStory:
    bottom = story.z_bottom + entry.sill
    if bottom + entry.height > story.z_top:
        cause = f"the opening reaches above {story.name}, {story.z_top - story.z_bottom:g} mm high"
        raise InputError(file, place, cause, "Measure `sill` from the story's own floor, in mm.")
    for leg in story.legs:
        x, y = leg.frame.to_local(*entry.at)
        if abs(y) <= leg.thickness / 2 and entry.width / 2 <= x <= leg.length - entry.width / 2:
            start, end = (leg.frame.to_building(x + s * entry.width / 2, 0) for s in (-1, 1))
            opening = Opening(story.name, start, end, bottom, bottom + entry.height, leg.thickness)
            return replace(story, openings=(*story.openings, opening))
    legs = "; ".join(
        " to ".join(f"[{x:.0f}, {y:.0f}]" for x, y in (leg.start, leg.end)) for leg in story.legs
    )
    cause = f"the opening does not lie within a leg of the wall in {story.name}"
    raise InputError(file, f"{place}.at", cause, f"The legs there run from {legs}.")
