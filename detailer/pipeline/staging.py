"""Replaces a folder's outputs all together or not at all, and only files of our own."""

from __future__ import annotations

import errno
import hashlib
import json
import re
import shutil
import uuid
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from itertools import count
from pathlib import Path

from detailer.model.errors import InputError

MANIFEST = ".detailer.json"
"""Names each file that a build wrote, with its hash."""

RESULTS_OPENING = b'{\n "format": 1,\n "generator": "detailer",'
"""How `results.json` begins. `check` writes one too, and keeps no manifest."""

_STAGE = ".detailer-staging-"
_OUTPUT_NAME = re.compile(r"(drawings/)?[^/\\:\x00]*[^/\\:\x00. ]")


@dataclass(frozen=True)
class Written:
    """What a build did to its folder."""

    files: tuple[Path, ...]
    removed: tuple[Path, ...]
    """Outputs of an earlier build that this one no longer has."""
    kept: tuple[Path, ...]
    """Sheets of an earlier build that this one was not asked to draw again."""
    edited: tuple[Path, ...]
    """Earlier outputs that someone had changed, under the names where they now lie."""


def _refuse_strangers(folder: Path, names: Iterable[str]) -> None:
    """Stop if an output's place is taken by a file that is not ours."""
    ours = {name.casefold() for name in _manifest(folder)}
    for name in names:
        path = folder / name
        with _explained(path):
            if not path.exists():
                continue
            if path.is_file() and (
                name.casefold() in ours or path.read_bytes().startswith(RESULTS_OPENING)
            ):
                continue
        raise InputError(
            str(path),
            "",
            "this is in the way of an output, and detailer has no record of writing it",
            "Move it away, or choose another folder with -o.",
        )


def publish(
    folder: Path, files: Iterable[tuple[str, bytes]], keep: Collection[str] = ()
) -> Written:
    """Write `files`, and remove the earlier outputs that are neither among them nor in `keep`."""
    made = [path for path in (folder / "drawings", folder, *folder.parents) if not path.exists()]
    stage = None
    try:
        with _explained(folder):
            folder.mkdir(parents=True, exist_ok=True)
            # Not mkdtemp: on Windows its files would keep that folder's private permissions.
            stage = folder / f"{_STAGE}{uuid.uuid4().hex[:8]}"
            stage.mkdir()
        hashes: dict[str, str] = {}
        for name, content in files:
            if not _OUTPUT_NAME.fullmatch(name) or name.casefold() in map(str.casefold, hashes):
                raise ValueError(f"{name!r} cannot be the name of an output")
            with _explained(folder / name):
                _staged(stage, name).write_bytes(content)
            hashes[name] = hashlib.sha256(content).hexdigest()
        written = _swap(folder, stage, hashes, keep)
    except BaseException:
        # An earlier output that could not be moved back must not go with the stage.
        if stage and not any(stage.glob("old-*")):
            shutil.rmtree(stage, ignore_errors=True)
        for path in made:
            with suppress(OSError):
                path.rmdir()
        raise
    for leftover in folder.glob(f"{_STAGE}*"):
        shutil.rmtree(leftover, ignore_errors=True)
    return written


def write_file(path: Path, content: bytes, *, overwrite: bool) -> None:
    """One file, whole or not at all."""
    with _explained(path):
        path.parent.mkdir(parents=True, exist_ok=True)
        draft = path.parent / f"{_STAGE}{uuid.uuid4().hex[:8]}" if overwrite else path
        stream = draft.open("xb")
        try:
            with stream:
                stream.write(content)
            if overwrite:
                draft.replace(path)
        except BaseException:
            draft.unlink(missing_ok=True)
            raise


def _swap(folder: Path, stage: Path, hashes: dict[str, str], keep: Collection[str]) -> Written:
    earlier = _manifest(folder)
    present = {name: _hash(folder / name) for name in {*earlier, *hashes}}
    kept = {name: earlier[name] for name in keep if name in earlier and present[name]}
    stale = [name for name in earlier if name not in hashes and name not in kept and present[name]]
    # On a disk that ignores case, a stale file can be the very one that a new name points to.
    vacated = {name.casefold() for name in stale}
    changed = [n for n in sorted(hashes) if present[n] != hashes[n] or n.casefold() in vacated]
    _refuse_strangers(folder, changed)

    moves: list[tuple[Path, Path]] = []
    removed, edited = [], []
    for number, name in enumerate([*stale, *changed]):
        path = folder / name
        if not present[name] or (name in hashes and name.casefold() in vacated):
            continue
        if name in earlier and present[name] != earlier[name] and name != "results.json":
            edited.append(_free_name(path) if name in hashes else path)
            if name in hashes:
                moves.append((path, edited[-1]))
        else:
            moves.append((path, stage / f"old-{number}"))
            if name in stale:
                removed.append(path)
    record = json.dumps({"files": dict(sorted((kept | hashes).items()))}, indent=1) + "\n"
    with _explained(folder / MANIFEST):
        _staged(stage, MANIFEST).write_bytes(record.encode("ascii"))
    moves += [(_staged(stage, name), folder / name) for name in changed]
    if (folder / MANIFEST).exists():
        moves.append((folder / MANIFEST, stage / "old-manifest"))
    _move_all([*moves, (_staged(stage, MANIFEST), folder / MANIFEST)], stage)
    return Written(
        tuple(folder / name for name in sorted(hashes)),
        tuple(removed),
        tuple(folder / name for name in sorted(kept)),
        tuple(edited),
    )


def _move_all(moves: list[tuple[Path, Path]], stage: Path) -> None:
    """Windows refuses to move a file that is open, so a lock shows before anything is replaced."""
    begun: list[tuple[Path, Path]] = []
    try:
        for source, target in moves:
            with _explained(target if source.parent == stage else source):
                target.parent.mkdir(exist_ok=True)
                if target.exists():
                    raise FileExistsError(errno.EEXIST, "a file is in the way")
                begun.append((source, target))
                source.replace(target)
    except BaseException:
        for source, target in reversed(begun):
            with suppress(OSError):
                if not source.exists():
                    target.replace(source)
        raise


def _staged(stage: Path, name: str) -> Path:
    return stage / f"new-{hashlib.sha256(name.encode()).hexdigest()[:16]}"


def _free_name(path: Path) -> Path:
    names = (path.with_stem(f"{path.stem}.edited-{number}") for number in count(1))
    return next(name for name in names if not name.exists())


def _hash(path: Path) -> str | None:
    with _explained(path):
        return hashlib.sha256(path.read_bytes()).hexdigest() if path.is_file() else None


def _manifest(folder: Path) -> dict[str, str]:
    """A damaged manifest claims nothing, and none can claim a file outside the outputs."""
    try:
        files = json.loads((folder / MANIFEST).read_bytes())["files"]
        return {name: str(files[name]) for name in files if _OUTPUT_NAME.fullmatch(name)}
    except (OSError, ValueError, LookupError, TypeError):
        return {}


@contextmanager
def _explained(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        if error.errno in (errno.ENOSPC, errno.EDQUOT):
            cause, remedy = "the disk is full", "Free some space, or write to another disk."
        elif isinstance(error, PermissionError):
            cause = "it is locked by another program, or may not be written"
            remedy = "Close it in AutoCAD, Word or Excel, or write to another place."
        else:
            cause = f"it cannot be written ({error.strerror or error})"
            remedy = "Check the path, or write to another place."
        raise InputError(str(path), "", cause, f"{remedy} Nothing was replaced.") from error
