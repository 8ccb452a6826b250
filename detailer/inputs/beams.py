"""Coupling beams, from the spandrel tables and the project file's [[beam]] entries."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, fields, replace
from typing import Any

from detailer.inputs.beam_schema import DEPTH_RANGE, SPAN_RANGE, WIDTH_RANGE, BeamEntry
from detailer.inputs.combining import combine_cases
from detailer.inputs.etabs import layouts
from detailer.inputs.etabs.forces import read_forces
from detailer.inputs.etabs.records import Export, Station
from detailer.inputs.etabs.spandrels import SpandrelSection, read_spandrel_sections
from detailer.inputs.etabs.tables import StatedUnits
from detailer.inputs.levels import TOLERANCE
from detailer.inputs.schema import ProjectFile
from detailer.inputs.story_ranges import stories_covered
from detailer.inputs.strengths import concrete_strengths
from detailer.inputs.text import fold, listing, natural, suggestion
from detailer.inputs.typed_forces import add_forces
from detailer.model.beams import BarSet, Beam, BeamChoices
from detailer.model.building import Action, Combination, Story
from detailer.model.checks import Check, Status
from detailer.model.errors import InputError
from detailer.model.geometry import Leg
from detailer.model.messages import message

Key = tuple[str, str]
"""A label and a story."""

_ENDS = ("left", "right")
_SCOPE = ("name", "from_story", "to_story", "forces")
_CHOICES = tuple(field.name for field in fields(BeamChoices))
_ONLY_DIAGONAL = ("confinement", "diagonals", "cage_hoop", "cage_spacing")


@dataclass(frozen=True)
class Spandrels:
    export: Export
    """Its piers and its loading are the spandrels'."""
    sections: dict[Key, SpandrelSection]
    typed: dict[Key, dict[str, Any]]


def read_spandrels(
    export: Export, project: ProjectFile, stories: Sequence[Story], units: StatedUnits, file: str
) -> Spandrels:
    """Cases that only spandrels have join the export's, so that they are sorted with the rest."""
    own = Export(
        stories=export.stories,
        piers=export.spandrels,
        cases=export.cases,
        concretes=export.concretes,
        kinds=dict(export.kinds),
        structure=export.structure,
    )
    sections = read_spandrel_sections(export.of(layouts.SPANDREL_SECTIONS), units, export)
    read_forces(export.of(layouts.SPANDREL_FORCES), units, {}, own)
    order = [story.name for story in stories]
    exported = {*sections, *(station[:2] for station in own.loading)}
    if unknown := {story for _, story in exported} - {*order}:
        cause = f"spandrels lie in {listing(sorted(unknown, key=natural))}, of no known level"
        raise InputError(file, "story", cause, "List each [[story]] from the bottom up.")
    typed = _apply_entries(project.beam, own, exported, order, file)
    for case, kind in own.kinds.items():
        export.kinds.setdefault(case, kind)
    return Spandrels(own, sections, typed)


def _apply_entries(
    entries: Sequence[BeamEntry], export: Export, exported: set[Key], order: list[str], file: str
) -> dict[Key, dict[str, Any]]:
    given = {(station, case) for station, cases in export.loading.items() for case in cases}
    labels = list(export.piers.values())
    placed = {fold(entry.name) for entry in entries if entry.start}
    typed: dict[Key, dict[str, Any]] = {}
    for index, entry in enumerate(entries, start=1):
        place, name = f"beam[{index}]", export.piers.add(entry.name)
        if name not in labels and fold(name) not in placed:
            remedy = suggestion(name, labels) if labels else "Give from, to, width and depth."
            raise InputError(file, place, f"{name} has no place, and is no spandrel", remedy)
        usual = [story for story in order if (name, story) in exported]
        if not entry.start:
            usual = [s for s in order if s in usual or "start" in typed.get((name, s), ())]
        covered = stories_covered(entry, usual or order, order, file, place)
        if not entry.start:
            # Only an entry that places the beam can add it to a story.
            covered = [story for story in covered if story in usual] or covered
        values = {key: v for key, v in entry if v is not None and key not in _SCOPE}
        for story in covered:
            here = typed.setdefault((name, story), {"place": place})
            if twice := [key for key, value in values.items() if here.get(key, value) != value]:
                key = BeamEntry.model_fields[twice[0]].alias or twice[0]
                cause = f"an earlier entry also gives `{key}` of {name} in {story}"
                raise InputError(file, place, cause, "Part them with from_story and to_story.")
            here |= values
        add_forces(entry.forces, name, covered, export, given, file, place)
    return typed


def build_beams(
    spandrels: Spandrels,
    project: ProjectFile,
    stories: Sequence[Story],
    combinations: Sequence[Combination],
    file: str,
) -> tuple[Beam, ...]:
    """By label, and from the bottom up."""
    export, sections, typed = spandrels.export, spandrels.sections, spandrels.typed
    if export.loading:
        combine_cases(export, project.loads, file)
    levels = {story.name: story for story in stories}
    keys = {*sections, *typed, *(station[:2] for station in export.loading)}
    used = [each for each in combinations if not each.set_aside]
    beams = []
    for key in sorted(keys, key=lambda key: (natural(key[0]), levels[key[1]].z_top)):
        section, entry = sections.get(key), typed.get(key, {})
        beam = _shaped(key, section, entry, levels[key[1]], file)
        left, right = (
            tuple(
                Action(each.name, each.seismic, low, high)
                for each in used
                for low, high in export.loading.get(Station(*key, end), {}).get(each.name, ())
            )
            for end in _ENDS
        )
        beam = replace(beam, left=left, right=right, fixed=_fixed(key, entry, file))
        if beam.span:
            beam = replace(beam, fc=entry.get("fc") or _strength(section, project, export, file))
        beams.append(replace(beam, findings=(*beam.findings, *_force_findings(beam, used))))
    return tuple(beams)


def _strength(
    section: SpandrelSection | None, project: ProjectFile, export: Export, file: str
) -> float:
    material = section.material if section else ""
    if not material and not isinstance(project.materials.fc, float):
        remedy = "Give `fc` in its [[beam]], or one value for materials.fc."
        raise InputError(file, "beam", "a beam with no ETABS material has no strength", remedy)
    if section and (concrete := export.concretes.get(material)) and concrete.lightweight:
        cause = f"{material} is lightweight concrete, which is not covered"
        raise concrete.origin.error(cause, "If it is of normal weight, mend it in ETABS.")
    return concrete_strengths({material}, project.materials, export, file)[0][material]


def _finding(check: str, status: Status, story: str, key: str, **values: str) -> Check:
    return Check(f"coupling_beam.{check}", status, story, note=message(f"beam.{key}", **values))


def _shaped(
    key: Key, section: SpandrelSection | None, entry: dict[str, Any], story: Story, file: str
) -> Beam:
    sizes: dict[str, Any] = {"above_floor": 0.0}
    findings = []
    if section:
        left, right = section.centroids
        depth = min(section.depths)
        above = left[2] + section.depths[0] / 2 - story.z_top
        sizes = {"start": left[:2], "end": right[:2], "width": min(section.thicknesses)}
        sizes |= {"depth": depth, "above_floor": above if abs(above) > TOLERANCE else 0.0}
        ends = zip(section.depths, section.thicknesses, (left[2], right[2]), strict=True)
        if math.dist(*ends) > TOLERANCE and "depth" not in entry:
            findings.append(_finding("shape", "not_checked", story.name, "tapers"))
    sizes |= entry
    lacking = [name for name in ("start", "end", "width", "depth") if name not in sizes]
    place, name = entry.get("place", ""), "@".join(key)
    if 0 < len(lacking) < 4:
        keys = listing(BeamEntry.model_fields[each].alias or each for each in lacking)
        raise InputError(file, place, f"{name} lacks {keys}", "Give from, to, width and depth.")
    span = None if lacking else Leg(sizes["start"], sizes["end"], sizes["width"])
    if span and not SPAN_RANGE[0] <= span.length <= SPAN_RANGE[1] and "start" in entry:
        remedy = 'Check `from` and `to`. Bare numbers are mm; metres are written "2 m".'
        raise InputError(file, place, f"{name} is {span.length:g} mm long", remedy)
    if span is None or not (
        SPAN_RANGE[0] <= span.length <= SPAN_RANGE[1]
        and WIDTH_RANGE[0] <= span.thickness <= WIDTH_RANGE[1]
        and DEPTH_RANGE[0] <= sizes["depth"] <= DEPTH_RANGE[1]
    ):
        missing = _finding("shape", "not_checked", story.name, "odd_size" if span else "no_section")
        return Beam(*key, None, story.z_top, story.z_top, 0.0, findings=(missing,))
    top = round(story.z_top + sizes["above_floor"], 3)
    return Beam(*key, span, round(top - sizes["depth"], 3), top, 0.0, findings=tuple(findings))


def _fixed(key: Key, entry: dict[str, Any], file: str) -> BeamChoices:
    """Bars of one kind of beam, or of one confinement, also choose it."""
    values = {name: entry[name] for name in _CHOICES if name in entry}
    values |= {name: BarSet(*value) for name, value in values.items() if isinstance(value, tuple)}
    implied: dict[str, dict[str, tuple[str, ...]]] = {
        "kind": {"diagonal": _ONLY_DIAGONAL, "conventional": ("top", "bottom")},
        "confinement": {"cages": ("cage_hoop", "cage_spacing")},
    }
    for choice, options in implied.items():
        for option, names in options.items():
            for name in (name for name in names if name in values):
                if values.setdefault(choice, option) != option:
                    cause = f"`{name}` does not suit {'@'.join(key)}, whose {choice} is "
                    cause += f'"{values[choice]}"'
                    raise InputError(file, entry["place"], cause, "Remove one of the two.")
    return BeamChoices(**values)


def _force_findings(beam: Beam, used: Sequence[Combination]) -> Iterator[Check]:
    present = [{action.combination for action in end} for end in (beam.left, beam.right)]
    lacks = [each.name for each in used if any(each.name not in names for names in present)]
    if not all(any(action.seismic for action in end) for end in (beam.left, beam.right)):
        yield _finding("combinations", "not_checked", beam.story, "no_seismic")
    elif lacks:
        yield _finding("combinations", "advice", beam.story, "lacks", names=listing(lacks))
