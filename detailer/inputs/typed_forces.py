"""Forces that are typed in a [[wall]] or a [[beam]]."""

from __future__ import annotations

from collections.abc import Collection, Sequence

from detailer.inputs.beam_schema import BeamForcesEntry
from detailer.inputs.etabs.records import Export, Station
from detailer.inputs.schema import ForcesEntry
from detailer.inputs.story_ranges import story_named
from detailer.model.building import Forces
from detailer.model.errors import InputError


def add_forces(
    rows: Sequence[ForcesEntry | BeamForcesEntry],
    name: str,
    covered: Sequence[str],
    export: Export,
    exported: Collection[tuple[Station, str]],
    file: str,
    place: str,
) -> None:
    """Typed forces join the export's, and may not repeat what is `exported`."""
    for index, row in enumerate(rows, start=1):
        here = f"{place}.forces[{index}]"
        if row.story is None and len(covered) > 1:
            raise InputError(file, here, "the entry covers several stories", "Give the `story`.")
        story = story_named(row.story or covered[0], covered, file, f"{here}.story")
        case = export.cases.add(row.combination)
        export.kinds.setdefault(case, "combination")
        low, high = zip(row.compression, row.v2, row.v3, row.t, row.m2, row.m3, strict=True)
        for end in ("left", "right") if row.at == "both" else (row.at,):
            station = Station(name, story, end)
            if (station, case) in exported:
                cause = f"the export also gives {case} at the {end} of {name} in {story}"
                raise InputError(file, here, cause, "Give yours another name, or remove it.")
            steps = export.loading.setdefault(station, {}).setdefault(case, [])
            steps.append((Forces(*low), Forces(*high)))
