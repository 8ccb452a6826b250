"""From a project file to a project."""

from __future__ import annotations

import hashlib
import os
import re
from pathlib import Path

from detailer.inputs import limits
from detailer.inputs.analysis import read_analysis
from detailer.inputs.beams import build_beams, read_spandrels
from detailer.inputs.book_files import read_book_files
from detailer.inputs.combinations import sort_combinations
from detailer.inputs.etabs.export import EXPORT_REMEDY, open_sources, read_tables
from detailer.inputs.joints import load_joints
from detailer.inputs.levels import building_stories
from detailer.inputs.openings import pierced
from detailer.inputs.project_file import beside, read_fixed_file, read_project_file
from detailer.inputs.schema import ProjectFile
from detailer.inputs.shapes.choice import Drawn
from detailer.inputs.stationery import read_stationery
from detailer.inputs.story_ranges import story_named
from detailer.inputs.text import is_garbled, listing, read_bytes
from detailer.inputs.wall_entries import apply_entries
from detailer.inputs.walls import build_walls
from detailer.model.building import Basis, Project, SourceFile, Steel
from detailer.model.errors import InputError
from detailer.model.messages import message
from detailer.model.settings import Office


def load_project(path: str | os.PathLike[str]) -> Project:
    """Reads a project file and its sources. Raises InputError for what the user can mend."""
    path = Path(path)
    project, office = read_project_file(path)
    if project.fixed is None:
        return _load(project, office, path, [])
    fixed_path = beside(path, project.fixed, "fixed")
    fixed = read_fixed_file(fixed_path)
    # The project's own entries come last, so that they have the last word.
    entries = {"wall": fixed.wall + project.wall, "beam": fixed.beam + project.beam}
    try:
        return _load(project.model_copy(update=entries), office, path, [fixed_path])
    except InputError as error:
        entry = re.fullmatch(r"(wall|beam)\[(\d+)\](.*)", error.place)
        if not entry or error.file != str(path):
            raise
        number, before = int(entry[2]), len(fixed.wall if entry[1] == "wall" else fixed.beam)
        file, number = (fixed_path, number) if number <= before else (path, number - before)
        place = f"{entry[1]}[{number}]{entry[3]}"
        raise InputError(str(file), place, error.cause, error.remedy) from None


def _load(project: ProjectFile, office: Office, path: Path, fixed: list[Path]) -> Project:
    file = str(path)
    export = open_sources(beside(path, source, "sources") for source in project.sources)
    units = project.units.model_dump(exclude_none=True)
    if "length" in units:
        units.setdefault("section", units["length"])
    read_tables(export, units)
    drawn = Drawn(export, units)
    joints, joint_tables = load_joints(project, office, path)
    if not (export.piers or export.spandrels or joints or project.wall or project.beam):
        remedy = f"{EXPORT_REMEDY} List the files under `sources`, or type a [[wall]]."
        raise InputError(file, "sources", "there is no wall to detail", remedy)

    # Joints carry their own levels.
    alone = joints and not (export.piers or export.spandrels or project.wall or project.story)
    stories = () if alone else building_stories(export, project.story, file)
    typed = apply_entries(project.wall, export, drawn.keys, stories, file)
    spandrels = read_spandrels(export, project, stories, units, file)
    combinations, notes = sort_combinations(export, project, file)
    materials = project.materials
    walls, wall_notes = build_walls(drawn, typed, stories, combinations, materials, file)
    walls = pierced(walls, project.opening, file)
    notes += wall_notes
    labels = (export.stories, export.piers, export.spandrels, export.materials, export.cases)
    if garbled := [name for each in labels for name in each.values() if is_garbled(name)]:
        notes.append(message("input.garbled", names=listing(garbled)))
    if export.unread:
        notes.append(message("input.unread", names=listing(each.name for each in export.unread)))

    seismic = project.seismic
    if seismic.critical_story is not None:
        names = [story.name for story in stories]
        story = story_named(seismic.critical_story, names, file, "seismic.critical_story")
        seismic = seismic.model_copy(update={"critical_story": story})
    analysis, runs = read_analysis(export, project, path, units, stories, walls)
    own = [path, *fixed, *joint_tables]
    if isinstance(project.office, str):
        own.append(beside(path, project.office, "office"))
    home = own[-1] if isinstance(project.office, str) else path
    book_files, book_digests = read_book_files(office.book, home)
    stationery, named = read_stationery(office, home)
    own += named
    digests = {
        each: hashlib.sha256(read_bytes(each, limits.FILE_BYTES)).hexdigest() for each in own
    }
    return Project(
        basis=Basis(
            code=project.code,
            steel=Steel(materials.fy, materials.fyt),
            stories=stories,
            seismic=seismic,
            foundation=project.foundation,
            office=office,
            floor_fc=materials.floor_fc,
        ),
        walls=walls,
        beams=build_beams(spandrels, project, stories, combinations, file),
        joints=joints,
        book_files=book_files,
        analysis=analysis,
        title=project.project,
        stationery=stationery,
        combinations=combinations,
        files=tuple(
            SourceFile(relative_name(each, path), digest)
            for each, digest in (digests | export.files | runs | book_digests).items()
        ),
        notes=tuple(notes),
    )


def relative_name(path: Path, project_path: Path) -> str:
    try:
        return Path(os.path.relpath(path.resolve(), project_path.parent.resolve())).as_posix()
    except ValueError:  # On another drive.
        return path.resolve().as_posix()
