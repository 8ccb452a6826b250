"""The commands. Each imports its work when it runs, so that `--help` is instant."""

import gc
import json
import os
from collections.abc import Callable, Sequence
from enum import StrEnum
from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from detailer import __version__
from detailer.cli import calc
from detailer.cli.terminal import guarded, prepare_terminal, progress_bar, say
from detailer.model.errors import InputError

if TYPE_CHECKING:
    from detailer.model.members import Result

app = typer.Typer(
    no_args_is_help=True,
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)
app.add_typer(calc.app, name="calc")


class Lang(StrEnum):
    fa = "fa"
    en = "en"


Sources = Annotated[
    list[Path], typer.Argument(metavar="SOURCE...", help="ETABS exports: files or folders.")
]
ProjectFile = Annotated[Path, typer.Argument(metavar="PROJECT", help="The project file.")]
Jobs = Annotated[
    int | None,
    typer.Option("--jobs", min=1, metavar="N", help="Processes. Default: one a core, up to 8."),
]


def _version(asked: bool) -> None:
    if asked:
        print(f"detailer {__version__}")
        raise typer.Exit


@app.callback()
def overview(
    version: Annotated[
        bool, typer.Option("--version", is_eager=True, callback=_version, help="Show the version.")
    ] = False,
) -> None:
    """Details special shear walls, coupling beams and joints, to Mabhas 9 and ACI 318-19.

    \b
    From an export to the sheets:
      detailer init results.xlsx      write project.toml, then fill in what it marks
      detailer check project.toml     see what passes
      detailer build project.toml     write the sheets, the book and the schedule

    With no export at hand, start with: detailer init --sample

    Exit status: 0, no check fails; 1, some check fails; 2, bad input.
    """


@app.command()
def init(
    sources: Annotated[
        list[Path] | None,
        typer.Argument(metavar="SOURCE...", help="ETABS exports: files or folders."),
    ] = None,
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE", help="The project file to write.")
    ] = Path("project.toml"),
    sample: Annotated[
        bool, typer.Option("--sample", help="Write a sample project, with its exports.")
    ] = False,
) -> None:
    """Write a project file for ETABS exports.

    What the exports do not tell is left for you, marked. No file is overwritten.

    \b
    Examples:
      detailer init results.xlsx
      detailer init exports -o tower/project.toml
      detailer init --sample -o sample/project.toml
    """
    with guarded():
        from detailer.inputs import write_sample

        if sample == bool(sources):
            cause = "both exports and --sample are given" if sample else "no exports are given"
            raise InputError("init", "", cause, "Name the exported files, or give --sample alone.")
        _refuse_existing(output)
        if sources:
            _start(sources, output)
        else:
            written = ", ".join(map(str, write_sample(output)))
            say([f"Wrote {written}. Now run:", f'  detailer build "{output}"'])


def _start(sources: list[Path], output: Path) -> None:
    from detailer.inputs import starter_project
    from detailer.inputs.joint_starter import starter_table, table_path
    from detailer.pipeline.staging import write_file

    with progress_bar("Reading"):
        content, joints = starter_project(sources, output), starter_table(sources)
    write_file(output, content.encode("utf-8"), overwrite=False)
    if joints and (table := table_path(output)).exists():
        say([f"Kept {table}, which already exists."])
    elif joints:
        write_file(table, joints, overwrite=False)
        say([f"Wrote {table}: the model's beam-column joints, for you to give their bars."])
    say([f"Wrote {output}. Fill in what it marks, then run:", f'  detailer check "{output}"'])


@app.command()
def inspect(
    sources: Sources,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON and nothing else.")] = False,
) -> None:
    """Say what ETABS exports hold.

    \b
    Examples:
      detailer inspect results.xlsx
      detailer inspect exports --json
    """
    with guarded():
        from detailer.cli.summary import contents
        from detailer.inputs import inspect_sources

        with progress_bar("Reading"):
            found = inspect_sources(sources)
        say(json.dumps(found, indent=2).splitlines() if as_json else contents(found))


@app.command()
def check(
    project: ProjectFile,
    json_file: Annotated[
        Path | None, typer.Option("--json", metavar="FILE", help="Write results.json there.")
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Design, detail and check; print a summary.

    \b
    Examples:
      detailer check project.toml
      detailer check project.toml --json results.json
    """
    with guarded():
        with progress_bar("Reading") as progress:
            result = _detailed(project, jobs, progress, target=json_file)
        if json_file:
            from detailer.pipeline.results import results_bytes
            from detailer.pipeline.staging import write_file

            write_file(json_file, results_bytes(result), overwrite=True)
        from detailer.cli.summary import summary

        say(summary(result))
    raise typer.Exit(1 if result.fails else 0)


@app.command()
def build(
    project: ProjectFile,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="DIR", help='Default: "out", beside the project.'),
    ] = None,
    only: Annotated[
        list[str] | None,
        typer.Option("--only", metavar="NAME", help="Write this member alone. May be repeated."),
    ] = None,
    lang: Annotated[Lang, typer.Option("--lang", help="Language of the outputs.")] = Lang.fa,
    pdf: Annotated[bool, typer.Option("--pdf", help="Also write drawings.pdf.")] = False,
    jobs: Jobs = None,
) -> None:
    """Check, and write the sheets, book and schedule.

    The files are written even if a check fails, and then say "not for construction". A run that
    stops leaves the earlier outputs whole.

    \b
    Examples:
      detailer build project.toml --pdf
      detailer build project.toml -o review --only W1 --only W2 --lang en
    """
    with guarded():
        folder, names = output or project.parent / "out", only or []
        with progress_bar("Reading") as progress:
            result = _detailed(project, jobs, progress, only=names)
            from detailer.cli.summary import summary, written_files
            from detailer.pipeline.outputs import select, write_outputs

            written = write_outputs(
                result,
                folder,
                language="fa" if lang is Lang.fa else "en",
                only=names,
                pdf=pdf,
                jobs=jobs,
                progress=progress,
            )
        chosen = select(result, names)
        say([*summary(chosen), *written_files(written, folder, chosen.fails)])
    raise typer.Exit(1 if chosen.fails else 0)


@app.command()
def freeze(
    project: ProjectFile,
    output: Annotated[
        Path | None,
        typer.Option("--output", "-o", metavar="FILE", help='Default: "fixed.toml", beside it.'),
    ] = None,
    jobs: Jobs = None,
) -> None:
    """Write the present design as fixed bars.

    Once the project names that file, its bars stay put when the forces change, and are only
    checked. No file is overwritten.

    \b
    Example:
      detailer freeze project.toml
    """
    with guarded():
        from detailer.inputs.load import relative_name
        from detailer.pipeline.freezing import frozen_text
        from detailer.pipeline.staging import write_file

        target = output or project.parent / "fixed.toml"
        _refuse_existing(target)
        with progress_bar("Reading") as progress:
            result = _detailed(project, jobs, progress)
        if not (content := frozen_text(result)):
            cause = "no wall or coupling beam has bars to fix"
            raise InputError(str(project), "", cause, "Run `detailer check` to see why.")
        write_file(target, content.encode("utf-8"), overwrite=False)
        name = json.dumps(relative_name(target, project), ensure_ascii=False)
        say(
            [
                f"Wrote {target}. To use it, add this under `format` in {project}:",
                f"  fixed = {name}",
            ]
        )
        if result.fails:
            say(["A check fails on these bars: run `detailer check`."])
    raise typer.Exit(1 if result.fails else 0)


def _detailed(
    project: Path,
    jobs: int | None,
    progress: Callable[[str, int, int], None] | None,
    only: Sequence[str] = (),
    target: Path | None = None,
) -> "Result":
    """A wrong name or a `target` that is an input is refused before the long work starts."""
    from detailer.pipeline.pool import kept_workers

    with kept_workers(jobs, preload="detailer.pipeline.detailing"):
        from detailer.inputs import load_project
        from detailer.pipeline.detailing import detail, member_names

        loaded = load_project(project)
        if only:
            from detailer.pipeline.outputs import require_names

            require_names(only, member_names(loaded))
        if target:
            _refuse_input(target, [project, *(project.parent / f.name for f in loaded.files)])
        result = detail(loaded, jobs=jobs, progress=progress)
        # It lives as long as the command, so the cycle collector need never go through it.
        gc.freeze()
        return result


def _refuse_existing(target: Path) -> None:
    if target.exists():
        remedy = "Name a new file with -o, or move this one away."
        raise InputError(str(target), "", "it already exists", remedy)


def _refuse_input(target: Path, inputs: list[Path]) -> None:
    if target.exists() and any(path.exists() and path.samefile(target) for path in inputs):
        cause = "this is one of the project's inputs"
        raise InputError(str(target), "", cause, "Give --json another file name.")


def main() -> None:
    # numpy reads these as it loads. Its arrays here are too small to gain from threads.
    for name in ("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"):
        os.environ.setdefault(name, "1")
    prepare_terminal()
    app(prog_name="detailer")
