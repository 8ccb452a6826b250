"""What reaches the terminal: text that any console can take, progress, and errors."""

from __future__ import annotations

import io
import os
import re
import signal
import sys
import textwrap
from collections.abc import Callable, Container, Iterable, Iterator, Sequence
from contextlib import contextmanager
from typing import TextIO

import typer

from detailer.model.errors import InputError

BAD_INPUT, FAULT, INTERRUPTED = 2, 3, 130

LARGE_UNITS = {"N": (1e3, "kN"), "N.mm": (1e6, "kN.m")}

_WIDTH = 100
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")


def prepare_terminal() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # Escapes rather than question marks, so that two Persian names still differ.
            stream.reconfigure(errors="backslashreplace")
    # A request to stop gets the same clean-up as Ctrl+C.
    signal.signal(signal.SIGTERM, signal.default_int_handler)


def say(lines: Iterable[str], stream: TextIO | None = None) -> None:
    """Print plainly: a label from an export is never markup or a control sequence."""
    stream = stream or sys.stdout
    try:
        print(_CONTROL.sub("?", "\n".join(lines)), file=stream, flush=True)
    except BrokenPipeError:
        # A reader such as `head` has seen enough; the exit status must still be the verdict.
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())


def wrap(words: str, indent: int) -> list[str]:
    return textwrap.wrap(
        words,
        _WIDTH,
        initial_indent=" " * indent,
        subsequent_indent=" " * (indent + 2),
        break_on_hyphens=False,
        break_long_words=False,
    )


def table(rows: Sequence[Sequence[str]], right: Container[int] = ()) -> Iterator[str]:
    """Columns as wide as their widest cell. Those in `right` hold numbers."""
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    for row in rows:
        cells = (f"{c:{'>' if i in right else '<'}{widths[i]}}" for i, c in enumerate(row))
        yield f"  {'  '.join(cells)}".rstrip()


@contextmanager
def guarded() -> Iterator[None]:
    """Turn whatever stops a command into a message and an exit status."""
    try:
        yield
    except typer.Exit:
        raise
    except InputError as error:
        say([f"Error: {error}"], sys.stderr)
        raise typer.Exit(BAD_INPUT) from None
    except KeyboardInterrupt:
        say(["Interrupted."], sys.stderr)
        raise typer.Exit(INTERRUPTED) from None
    except Exception as error:
        if os.environ.get("DETAILER_DEBUG"):
            import traceback

            traceback.print_exc()
        lines = [
            f"Internal error: {type(error).__name__}: {error}",
            "This is a fault in detailer. Set DETAILER_DEBUG=1 and run again to see where.",
        ]
        say(lines, sys.stderr)
        raise typer.Exit(FAULT) from None


@contextmanager
def progress_bar(first_stage: str) -> Iterator[Callable[[str, int, int], None] | None]:
    """One line on standard error that goes when the work ends; nothing unless it is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich.console import Console
    from rich.progress import BarColumn, Progress, TextColumn, TimeElapsedColumn

    with Progress(
        TextColumn("{task.description}"),
        BarColumn(),
        TextColumn("{task.fields[count]}"),
        TimeElapsedColumn(),
        console=Console(stderr=True),
        transient=True,
        redirect_stdout=False,
    ) as bar:
        task = bar.add_task(first_stage, total=None, count="")

        def show(stage: str, done: int, total: int) -> None:
            # Never quite full, because a full bar stops its clock for the later stages.
            count = f"{done}/{total}" if total > 1 else ""
            bar.update(task, description=stage, completed=done, total=total + 1e-6, count=count)

        yield show
