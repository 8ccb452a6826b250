"""Beams and the piers that they join: which belong together, and the height that they take."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import replace

import shapely

from detailer.members.coupling_beam.site import path_of, plan_of
from detailer.members.wall.neighbours import footprint
from detailer.model.beams import Beam
from detailer.model.building import Wall, WallStory
from detailer.model.members import Member

_GAP = 15.0  # between a beam's end and a wall, from rounded coordinates


def coupled_sets(
    beams: Sequence[Beam], walls: Sequence[Member]
) -> list[tuple[list[int], list[int]]]:
    """The indices of beams and of walls whose bars may meet. Each set is detailed on its own."""
    paths = [path_of(beam.span) if beam.span else shapely.Polygon() for beam in beams]
    plans = shapely.STRtree([*paths, *map(plan_of, walls)])
    labels = {beam.label: index for index, beam in enumerate(beams)}
    pairs = [*plans.query(paths, "intersects").T.tolist()]
    pairs += [(index, labels[beam.label]) for index, beam in enumerate(beams)]
    sets = [{index} for index in range(len(beams) + len(walls))]
    for a, b in pairs:
        if sets[a] is not sets[b]:
            sets[a] |= sets[b]
            for index in sets[b]:
                sets[index] = sets[a]
    return [
        ([i for i in own if i < len(beams)], [i - len(beams) for i in own if i >= len(beams)])
        for own in map(sorted, {id(each): each for each in sets[: len(beams)]}.values())
    ]


def with_beam_depths(walls: Sequence[Wall], beams: Sequence[Beam]) -> tuple[Wall, ...]:
    return tuple(
        replace(wall, stories=tuple(_shortened(story, beams) for story in wall.stories))
        for wall in walls
    )


def _shortened(story: WallStory, beams: Sequence[Beam]) -> WallStory:
    """What is left is the tallest stretch that no beam meets."""
    levels = sorted(
        (beam.z_bottom, beam.z_top)
        for beam in beams
        if beam.span and beam.z_bottom < story.z_top and beam.z_top > story.z_bottom
        if footprint(story).distance(shapely.MultiPoint([beam.span.start, beam.span.end])) <= _GAP
    )
    free, reached = 0.0, story.z_bottom
    for bottom, top in [*levels, (story.z_top, story.z_top)]:
        free, reached = max(free, bottom - reached), max(reached, top)
    if not (levels and free):
        return story
    return replace(story, beam_depth=story.z_top - story.z_bottom - free)
