"""The stiffness modifiers that the model text gives to walls, coupling beams and frames."""

from __future__ import annotations

import math
from collections import defaultdict
from itertools import combinations

from detailer.inputs.etabs.structure import Area, Line, Structure
from detailer.inputs.text import fold, natural
from detailer.model.analysis import Assigned, FrameKind, Spandrel
from detailer.model.building import Wall
from detailer.model.geometry import Point3


def _assigned(item: Area | Line, story: str) -> Assigned:
    return Assigned(story, item.name, isinstance(item, Line), item.modifiers)


def _solid(structure: Structure) -> list[Area | Line]:
    panels = (area for area in structure.areas if area.kind == "panel" and not area.opening)
    return [*panels, *structure.lines]


def pier_objects(structure: Structure, walls: tuple[Wall, ...]) -> dict[str, tuple[Assigned, ...]]:
    """By wall. A panel that is also a spandrel takes the spandrel's modifiers."""
    labelled: dict[tuple[str, str], list[Area | Line]] = defaultdict(list)
    for item in _solid(structure):
        if item.pier and not item.spandrel and item.kind in ("panel", "column"):
            labelled[fold(item.pier), fold(item.story)].append(item)
    return {
        wall.name: tuple(
            _assigned(item, story.name)
            for story in wall.stories
            for item in labelled.get((fold(wall.name), fold(story.name)), ())
        )
        for wall in walls
    }


def spandrels(structure: Structure) -> tuple[Spandrel, ...]:
    """From the bottom up. One label may cover several beams of a story."""
    labelled: dict[tuple[str, str], list[Area | Line]] = defaultdict(list)
    for item in _solid(structure):
        if item.spandrel:
            labelled[item.spandrel, item.story].append(item)
    rank = {story.name: index for index, story in enumerate(structure.stories)}
    found = []
    for label, story in sorted(labelled, key=lambda key: (natural(key[0]), rank.get(key[1], -1))):
        for items in _touching(labelled[label, story]):
            points = {point for item in items for point in _corners(item)}
            plan = {point[:2] for point in points}
            span = max((math.dist(*pair) for pair in combinations(plan, 2)), default=0.0)
            depth = max(z for *_, z in points) - min(z for *_, z in points)
            if span > 0 and depth > 0:
                objects = tuple(_assigned(item, story) for item in items)
                found.append(Spandrel(label, story, span, depth, objects))
    return tuple(found)


def frames(structure: Structure) -> dict[FrameKind, tuple[Assigned, ...]]:
    """From the bottom up."""
    rank = {story.name: index for index, story in enumerate(structure.stories)}
    lines = [
        line
        for line in sorted(structure.lines, key=lambda line: rank.get(line.story, -1))
        if structure.is_concrete(line) and not (line.pier or line.spandrel)
    ]
    kinds: dict[FrameKind, str] = {"frame_beam": "beam", "frame_column": "column"}
    return {
        kind: tuple(_assigned(line, line.story) for line in lines if line.kind == word)
        for kind, word in kinds.items()
    }


def _touching(items: list[Area | Line]) -> list[list[Area | Line]]:
    """Groups that share a point in plan."""
    groups: list[tuple[set[tuple[int, int]], list[Area | Line]]] = []
    for item in items:
        points = {(round(x), round(y)) for x, y, _ in _corners(item)}
        met = [group for group in groups if group[0] & points]
        groups = [group for group in groups if not group[0] & points]
        members = [each for _, same in met for each in same]
        groups.append((points.union(*(own for own, _ in met)), [*members, item]))
    return [members for _, members in groups]


def _corners(item: Area | Line) -> tuple[Point3, ...]:
    if isinstance(item, Area):
        return item.corners
    x, y, z = item.start
    return item.start, item.end, (x, y, z - (item.section.depth if item.section else 0.0))
