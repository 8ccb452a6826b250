"""The project file's [[wall]] entries, spread over their stories."""

from __future__ import annotations

import math
from collections.abc import Collection, Sequence
from dataclasses import dataclass

from detailer.inputs.etabs.records import Export
from detailer.inputs.fields import LEG_LENGTH_RANGE
from detailer.inputs.schema import WallEntry
from detailer.inputs.story_ranges import stories_covered
from detailer.inputs.text import suggestion
from detailer.inputs.typed_forces import add_forces
from detailer.model.building import Story
from detailer.model.errors import InputError
from detailer.model.fixes import Fix
from detailer.model.geometry import Column, Leg


@dataclass
class Typed:
    """What the entries say about one story of one wall."""

    legs: tuple[Leg, ...] | None = None
    columns: tuple[Column, ...] | None = None
    thickness: float | None = None
    piers: tuple[str, ...] | None = None
    axis_angle: float | None = None
    fc: float | None = None
    fixes: tuple[Fix, ...] = ()

    @property
    def sets_thickness(self) -> bool:
        return bool(self.legs or self.thickness)


def apply_entries(
    entries: Sequence[WallEntry],
    export: Export,
    exported: Collection[tuple[str, str]],
    stories: Sequence[Story],
    file: str,
) -> dict[tuple[str, str], Typed]:
    """By wall and story. Typed forces join the export's."""
    given = {(station, case) for station, cases in export.loading.items() for case in cases}
    piers = list(export.piers.values())
    shaped = {export.piers.add(entry.name) for entry in entries if entry.legs or entry.piers}
    order = [story.name for story in stories]
    typed: dict[tuple[str, str], Typed] = {}
    for index, entry in enumerate(entries, start=1):
        place, name = f"wall[{index}]", export.piers.add(entry.name)
        if name not in piers and name not in shaped:
            remedy = suggestion(name, piers) if piers else "Give its legs."
            raise InputError(file, place, f"{name} has no legs, and is no exported pier", remedy)
        own = [story for story in order if (name, story) in exported]
        covered = stories_covered(entry, own or order, order, file, place)
        values = {
            "legs": _legs(entry, file, place),
            "columns": _columns(entry),
            "thickness": entry.thickness,
            "piers": _piers(entry, piers, export, file, place),
            "axis_angle": entry.axis_angle,
            "fc": entry.fc,
        }
        values = {key: value for key, value in values.items() if value is not None}
        for story in covered:
            if entry.fix:
                typed.setdefault((name, story), Typed()).fixes += entry.fix
            for key, value in values.items():
                here = typed.setdefault((name, story), Typed())
                if getattr(here, key) not in (None, value):
                    cause = f"an earlier entry also gives the {key} of {name} in {story}"
                    raise InputError(file, place, cause, "Part them with from_story and to_story.")
                setattr(here, key, value)
        add_forces(entry.forces, name, covered, export, given, file, place)
    _refuse_clashes(typed, file)
    return typed


def _columns(entry: WallEntry) -> tuple[Column, ...] | None:
    """An empty list takes the model's columns away."""
    if entry.columns is None:
        return None
    return tuple(Column(each.at, each.size, each.angle) for each in entry.columns)


def _piers(
    entry: WallEntry, exported: list[str], export: Export, file: str, place: str
) -> tuple[str, ...] | None:
    if not entry.piers:
        return None
    if export.piers.find(entry.name) in exported:
        cause = f"{entry.name} is already a pier's label"
        raise InputError(file, f"{place}.name", cause, "Give the joined wall a name of its own.")
    if entry.forces or entry.thickness:
        cause = "a joined wall takes its forces and thickness from its piers"
        raise InputError(file, place, cause, "Give them in an entry with the pier's own name.")
    for written in entry.piers:
        if export.piers.find(written) is None:
            cause = f'there is no pier "{written}"'
            raise InputError(file, f"{place}.piers", cause, suggestion(written, exported))
    return tuple(map(export.piers.add, entry.piers))


def _refuse_clashes(typed: dict[tuple[str, str], Typed], file: str) -> None:
    taken = {key for key, entry in typed.items() if entry.piers}
    for (name, story), entry in typed.items():
        if entry.legs and entry.thickness:
            cause = f"both legs and a thickness are given in {story}"
            raise InputError(file, f"wall {name}", cause, "Keep the legs, which have their own.")
        for pier in entry.piers or ():
            if (pier, story) in taken:
                cause = f"{pier} is joined twice in {story}, or is itself a joined wall"
                raise InputError(file, f"wall {name}", cause, "List each pier once.")
            taken.add((pier, story))


def _legs(entry: WallEntry, file: str, place: str) -> tuple[Leg, ...] | None:
    for index, leg in enumerate(entry.legs or (), start=1):
        length = math.dist(leg.start, leg.end)
        if not LEG_LENGTH_RANGE[0] <= length <= LEG_LENGTH_RANGE[1]:
            remedy = 'Check its ends. Bare numbers are mm; metres are written "5 m".'
            raise InputError(file, f"{place}.legs[{index}]", f"it is {length:g} mm long", remedy)
    return tuple(Leg(leg.start, leg.end, leg.thickness) for leg in entry.legs or ()) or None
