"""The walls whose bars lie in one another's concrete, and so must be fixed together."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

import numpy as np
import shapely

from detailer.drawing.notes import listed, say
from detailer.drawing.scene import Box, box_of
from detailer.model.bars import UPRIGHT
from detailer.model.members import Member
from detailer.model.messages import Language


def entering_notes(
    language: Language, walls: Sequence[Member], every: Sequence[Member]
) -> Iterator[str]:
    """For identical `walls`: whose bars they receive, and into whom their own go."""
    boxes = [_box(wall).grown(10) for wall in walls]
    pairs = [
        (wall, other)
        for other in every
        if other.stories
        for theirs in [_box(other)]
        for wall, box in zip(walls, boxes, strict=True)
        if other is not wall and box.meets(theirs)
    ]
    received = (other.name for wall, other in pairs if _enters(other, wall))
    anchored = (other.name for wall, other in pairs if _enters(wall, other))
    for key, found in (("note.receives", received), ("note.anchored_in", anchored)):
        if names := list(dict.fromkeys(found)):
            yield say(language, key, names=listed(language, names))


def _box(wall: Member) -> Box:
    return box_of(point for story in wall.stories for point in story.outline)


def _enters(wall: Member, other: Member) -> bool:
    """By the corners of its links and the feet of its upright bars."""
    points = [point for bar in wall.bars if bar.role == "u_bar" for point in bar.points]
    upright = (bar for bar in wall.bars if bar.role in UPRIGHT)
    points += [bar.copy(n).points[0] for bar in upright for n in {0, bar.count - 1}]
    x, y, z = np.reshape(points, (-1, 3)).T
    return any(
        shapely.contains_xy(shapely.Polygon(story.outline), x[level], y[level]).any()
        for story in other.stories
        for level in [(story.z_bottom < z) & (z < story.z_top - 1)]
    )
