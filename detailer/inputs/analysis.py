"""What the checks on the analysis model read: load cases, base shears and the further runs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import product
from pathlib import Path

from detailer.inputs import modifiers
from detailer.inputs.combinations import sort_combinations
from detailer.inputs.combining import weighted_sum
from detailer.inputs.etabs.export import open_sources, read_tables
from detailer.inputs.etabs.records import Export
from detailer.inputs.etabs.response import Response, pier_shear, read_response
from detailer.inputs.etabs.tables import StatedUnits
from detailer.inputs.project_file import beside
from detailer.inputs.schema import ProjectFile
from detailer.inputs.text import fold, matches, natural, suggestion
from detailer.model.analysis import (
    AXES,
    AnalysisModel,
    Axis,
    BaseShear,
    Displacements,
    Stations,
    System,
    WallRuns,
)
from detailer.model.building import Action, Story, Wall
from detailer.model.errors import InputError

_Cases = Mapping[Axis, Sequence[str]]
_ByPier = dict[str, dict[tuple[str, str], tuple[Action, ...]]]
"""By folded label, then by folded story and station."""


def read_analysis(
    export: Export,
    project: ProjectFile,
    path: Path,
    units: StatedUnits,
    stories: Sequence[Story],
    walls: tuple[Wall, ...],
) -> tuple[AnalysisModel, dict[Path, str]]:
    """With the digests of the further exports."""
    file, settings = str(path), project.analysis
    patterns = {axis: _patterns(project, f"earthquake_{axis}") for axis in AXES}
    # Tables that nothing asks for are not read, so that a fault in one stops nothing.
    wanted = project.system or any(patterns.values())
    response = read_response(export, units) if wanted else Response()
    known = [*export.kinds, *response.cases.values()]
    for key in ("earthquake_x", "earthquake_y", "dead", "displacement_x", "displacement_y"):
        _require(getattr(settings, key), known, file, key)
    _require(settings.cracking_combinations, export.kinds, file, "cracking_combinations")

    named = [s for s in stories if fold(s.name) == fold(project.seismic.critical_story or "")]
    base = next((story.name for story in (*named, *stories)), "")
    # The pier table also holds the piers that the project file joins into one wall.
    angles = {fold(p): s.axis_angle for (p, story), s in export.sections.items() if story == base}
    angles |= {fold(w.name): s.axis_angle for w in walls for s in w.stories if s.name == base}
    files: dict[Path, str] = {}
    shears, alone = {}, None
    for key in ("frames_alone", "walls_alone"):
        if sources := getattr(settings, key):
            run = open_sources(beside(path, source, f"analysis.{key}") for source in sources)
            read_tables(run, units)
            files |= run.files
            shears[key] = _shears(run, read_response(run, units), patterns, base, angles)
            _require_run(shears[key], project, file, key)
            if key == "walls_alone":
                run.structure = run.structure or export.structure
                alone = _designed(run, project, file)

    cracking = _cracking(export, project, patterns)
    objects = modifiers.pier_objects(export.structure, walls) if export.structure else {}
    model = AnalysisModel(
        settings=settings,
        systems=_systems(project, file),
        shears=_shears(export, response, patterns, base, angles),
        frames_alone=shears.get("frames_alone", {}),
        walls_alone=shears.get("walls_alone", {}),
        displacements=tuple(_displacements(export, response, project, patterns, stories)),
        walls={
            wall.name: WallRuns(
                _stations(cracking, wall),
                None if alone is None else _stations(alone, wall),
                objects.get(wall.name, ()),
            )
            for wall in walls
        },
        spandrels=modifiers.spandrels(export.structure) if export.structure else (),
        frames=modifiers.frames(export.structure) if export.structure else {},
    )
    return model, files


def _patterns(project: ProjectFile, key: str) -> Sequence[str]:
    return getattr(project.analysis, key) or getattr(project.loads, key)


def _matching(names: Iterable[str], patterns: Sequence[str]) -> list[str]:
    return sorted((name for name in names if matches(name, patterns)), key=natural)


def _load_cases(export: Export, names: Iterable[str], patterns: Sequence[str]) -> list[str]:
    """A pattern such as "*EX*" also matches the combinations that hold the case."""
    found = _matching(names, patterns)
    combined = ("combination", "modal")
    return [
        n for n in found if export.kinds.get(export.cases.find(n) or "") not in combined
    ] or found


def _require(patterns: Sequence[str], known: Iterable[str], file: str, key: str) -> None:
    for pattern in patterns:
        if not _matching(known, [pattern]):
            cause = f'"{pattern}" matches no exported case or combination'
            raise InputError(file, f"analysis.{key}", cause, suggestion(pattern, known))


def _require_run(
    shears: Mapping[Axis, Sequence[BaseShear]], project: ProjectFile, file: str, key: str
) -> None:
    if not project.system:
        cause = "a further run is given, and no lateral system to check with it"
        raise InputError(file, f"analysis.{key}", cause, "Add a [[system]] with its `kind`.")
    if not any(shears.values()):
        cause = "this run gives no base shear under the earthquake cases"
        remedy = (
            'Export its "Base Reactions" or "Story Forces" with those cases, and name the cases '
            "under analysis.earthquake_x and analysis.earthquake_y."
        )
        raise InputError(file, f"analysis.{key}", cause, remedy)


def _systems(project: ProjectFile, file: str) -> dict[Axis, System]:
    systems: dict[Axis, System] = {}
    for number, system in enumerate(project.system, start=1):
        place = f"system[{number}]"
        for axis in AXES if system.direction == "both" else (system.direction,):
            if systems.setdefault(axis, system) is not system:
                cause = f"two entries describe the {axis.upper()} direction"
                raise InputError(file, place, cause, 'Give one direction = "x", and one "y".')
        if system.combined_with and "dual" in system.kind + system.combined_with:
            cause = "a dual system is not combined with another"
            raise InputError(file, f"{place}.combined_with", cause, "Name its two parts instead.")
        if system.periods and system.periods[0] > system.periods[1]:
            cause = "the period with the walls is the longer one"
            raise InputError(file, f"{place}.periods", cause, "Give [with the walls, without].")
        typed = "omega_0" in project.seismic.model_fields_set
        if typed and system.omega_0 not in (None, project.seismic.omega_0):
            cause = "this differs from seismic.omega_0"
            raise InputError(file, f"{place}.omega_0", cause, "Give it in one place.")
    return systems


def _shears(
    export: Export, response: Response, patterns: _Cases, base: str, angles: Mapping[str, float]
) -> dict[Axis, tuple[BaseShear, ...]]:
    found: dict[Axis, tuple[BaseShear, ...]] = {}
    for axis in AXES:
        own = []
        for case in _load_cases(export, response.cases.values(), patterns[axis]):
            if total := response.base_shear(case, base, axis):
                piers, peaks = pier_shear(export, angles, base, case, axis) or (None, False)
                own.append(BaseShear(case, total, piers, peaks or fold(case) in response.spectra))
        found[axis] = tuple(own)
    return found


def _displacements(
    export: Export,
    response: Response,
    project: ProjectFile,
    patterns: _Cases,
    stories: Sequence[Story],
) -> Iterator[Displacements]:
    for axis in AXES if project.analysis.design_displacement else ():
        chosen = getattr(project.analysis, f"displacement_{axis}") or patterns[axis]
        for case in _load_cases(export, response.cases.values(), chosen):
            if found := response.floors(case, axis, stories):
                yield Displacements(case, axis, *found)


def _actions(export: Export, names: Mapping[str, bool]) -> _ByPier:
    """`names` tells of each combination whether it is seismic."""
    found: _ByPier = defaultdict(dict)
    for (pier, story, end), cases in export.loading.items():
        found[fold(pier)][fold(story), end] = tuple(
            Action(name, seismic, low, high)
            for name, seismic in names.items()
            for low, high in cases.get(name, ())
        )
    return found


def _designed(run: Export, project: ProjectFile, file: str) -> _ByPier:
    """The wall-only run is checked on the same combinations as the building."""
    try:
        combinations, _ = sort_combinations(run, project, file)
    except InputError as error:
        cause = f"in the wall-only run, {error.cause}"
        raise InputError(file, "analysis.walls_alone", cause, error.remedy) from None
    return _actions(run, {each.name: each.seismic for each in combinations if not each.set_aside})


def _cracking(export: Export, project: ProjectFile, patterns: _Cases) -> _ByPier:
    settings = project.analysis
    if settings.cracking_combinations:
        names = _matching(export.kinds, settings.cracking_combinations)
        return _actions(export, dict.fromkeys(names, True))
    dead = _load_cases(export, export.kinds, _patterns(project, "dead"))
    quakes = _load_cases(export, export.kinds, [*patterns["x"], *patterns["y"]])
    found: _ByPier = defaultdict(dict)
    factor = settings.cracking_dead_factor
    factors = [factor] * len(dead)
    for (pier, story, end), cases in export.loading.items():
        if dead and quakes and all(case in cases for case in dead + quakes):
            weight = tuple(cases[case][0] for case in dead)
            found[fold(pier)][fold(story), end] = tuple(
                Action(
                    f"{factor:g}D±{case}", True, *weighted_sum([*factors, sign], (*weight, step))
                )
                for case in quakes
                for sign, step in product((1, -1), cases[case])
            )
    return found


def _stations(by_pier: _ByPier, wall: Wall) -> Stations:
    own = by_pier.get(fold(wall.name), {})
    return {
        (story.name, end): actions
        for story in wall.stories
        for end in ("bottom", "top")
        if (actions := own.get((fold(story.name), end)))
    }
