"""Whole commands on a whole building, against their targets.

python benchmarks/building.py                       a generated building of 51 walls
python benchmarks/building.py project.toml          your own, and then the generated one
python benchmarks/building.py FOLDER --seismic "*E*" --fc 30 --fy 400

Needs the `test` extra. The exit status is 1 if a target is missed.
"""

import argparse
import compileall
import cProfile
import io
import json
import os
import pstats
import subprocess
import sys
import tempfile
import time
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

os.environ.setdefault("OMP_NUM_THREADS", "1")
sys.path.insert(0, str(Path(__file__).parents[1]))

import ezdxf
import generated_building
import psutil

import detailer
from tests.mechanics.peers import concreteproperties_solver
from tests.mechanics.sections import benchmark_wall

JOBS = 2
ROWS = ("check", "build", "help", "walls", "combinations")
STAGES = {
    "Choosing the bars": "design.design",
    "Placing them": "assembly.build_cage assembly.untangled",
    "Surveying and checking them": "survey.__init__ __init__.check_stack",
    "Constructability measures": "constructability.with_measures",
    "Of all these: remedies, alternatives": "remedies.remedies alternatives.alternatives",
    "Of all these: the section solver": "interaction.surface_of interaction.estimate "
    "interaction.ratios_by_group forces.solve_axial",
    "Junctions, with their checks": "__init__.join_walls",
}


class Cost(NamedTuple):
    seconds: float
    cpu: float
    """Of all its processes. Windows does not report it."""
    memory: float = 0.0
    """The peak of all its processes together, in MB."""


def command(*arguments, program=("-m", "detailer")):
    start, before, peak = time.perf_counter(), sum(os.times()[2:4]), 0
    line = [sys.executable, *map(str, (*program, *arguments))]
    process = psutil.Popen(line, stdout=subprocess.DEVNULL)
    while process.poll() is None:
        with suppress(psutil.Error):
            family = [process, *process.children(recursive=True)]
            peak = max(peak, sum(each.memory_info().rss for each in family))
        with suppress(psutil.TimeoutExpired):
            process.returncode = int(process.wait(0.1))
    if process.returncode not in (0, 1):
        raise SystemExit(f"{arguments[0]} ended with status {process.returncode}")
    return Cost(time.perf_counter() - start, sum(os.times()[2:4]) - before, peak / 1e6)


def timed(work):
    start, before = time.perf_counter(), time.process_time()
    work()
    return Cost(time.perf_counter() - start, time.process_time() - before)


def line(title, cost, target="", met=None):
    memory = f"{cost.memory:.0f}" if cost.memory else ""
    verdict = {None: "", True: ": met", False: ": MISSED"}[met]
    print(f"{title:<38}{cost.seconds:>9.2f}{cost.cpu:>9.2f}{memory:>7}  {target}{verdict}".rstrip())
    sys.stdout.flush()
    return met is not False


def against_solver(check):
    solve = concreteproperties_solver(benchmark_wall())
    solve(0, 0)
    solves = timed(lambda: [solve(6e5 * n, 0) for n in range(25)])
    yield line("25 solves of concreteproperties", solves)
    times = f"those solves; {check.seconds / solves.seconds:.1f} times"
    yield line("check", check, times, check.seconds <= solves.seconds)


def against_ezdxf(project, check, out):
    build = command("build", project, "-o", out, "--jobs", JOBS)
    sheets = sorted((out / "drawings").glob("*.dxf"))
    again = timed(lambda: [ezdxf.readfile(sheet).write(io.StringIO()) for sheet in sheets])
    yield line(f"ezdxf loads and saves {len(sheets)} sheets", again)
    limit = 2.5 * again.seconds + check.seconds
    met = build.seconds <= limit and build.memory < 1000
    yield line("build", build, f"{limit:.1f} s and 1000 MB", met)

    members = json.loads((out / "results.json").read_bytes())["members"]
    stories = sum(len(member["stories"]) for member in members)
    failing = sum(member["status"] == "fails" for member in members)
    print(f"  {len(members)} members, {stories} member-stories, {failing} failing")


def measure(project, grown, rows, out):
    """`grown(walls, combinations)` is the cost of a check with so many times each."""
    check = command("check", project, "--jobs", JOBS)
    if "check" in rows:
        yield from against_solver(check)
    if "build" in rows:
        yield from against_ezdxf(project, check, out)
    for name, factors in (("walls", (10, 1)), ("combinations", (1, 10))):
        if name in rows:
            cost = grown(*factors)
            times, memory = cost.seconds / check.seconds, cost.memory / check.memory
            words = f"{times:.1f} times the time, {memory:.1f} the memory; 11"
            yield line(f"check, ten times the {name}", cost, words, max(times, memory) <= 11)


def given(project, rows, work):
    def grown(*factors):
        return command(project, *factors, JOBS, program=[Path(__file__).with_name("grown.py")])

    print(project)
    return measure(project, grown, rows, work / "given")


def generated(rows, work):
    def written(walls, combinations):
        folder = work / f"{walls}x{combinations}"
        return generated_building.write(folder, 51 * walls, 9 * combinations)

    def grown(*factors):
        return command("check", written(*factors), "--jobs", JOBS)

    print("The generated building")
    return measure(written(1, 1), grown, rows, work / "out")


def profile(project):
    with cProfile.Profile() as profiler:
        detailer.detail(detailer.load_project(project), jobs=1)
    stats = pstats.Stats(profiler).sort_stats("cumulative")
    stats.print_stats(r"detailer[/\\]", 50)
    spent = {(Path(file).stem, name): row[3] for (file, _, name), row in stats.stats.items()}
    for title, functions in STAGES.items():
        seconds = sum(spent.get(tuple(each.split(".")), 0) for each in functions.split())
        print(f"{title:<38}{seconds / stats.total_tt:>5.0%}")


def project_of(options, work):
    if options.building is None:
        return generated_building.write(work / "generated")
    if not options.building.is_dir():
        return options.building
    if not options.seismic:
        raise SystemExit("A folder of exports needs --seismic.")
    values = {name: json.dumps(getattr(options, name)) for name in ("fc", "fy", "cover", "seismic")}
    sources = json.dumps([options.building.resolve().as_posix()])
    words = generated_building.PROJECT.format(sources=sources, **values)
    (work / "project.toml").write_text(words, encoding="utf-8")
    return work / "project.toml"


def main():
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("building", nargs="?", type=Path, help="a project file, or exports")
    parser.add_argument("--seismic", nargs="+", help="patterns of the seismic combinations")
    for name, default in (("fc", 30), ("fy", 400), ("cover", 40)):
        parser.add_argument(f"--{name}", type=float, default=default)
    parser.add_argument("--rows", nargs="+", choices=ROWS, default=ROWS, help="default: all")
    parser.add_argument("--alone", action="store_true", help="leave the generated building out")
    parser.add_argument("--profile", action="store_true", help="profile check, and time nothing")
    options = parser.parse_args()
    with tempfile.TemporaryDirectory() as folder:
        work = Path(folder)
        project = project_of(options, work)
        if options.profile:
            return profile(project)
        print(f"{'':<38}{'seconds':>9}{'CPU s':>9}{'MB':>7}  target")
        # As in an installed package, whatever PYTHONDONTWRITEBYTECODE says.
        compileall.compile_dir(Path(detailer.__file__).parent, quiet=1)
        met = [*given(project, options.rows, work)] if options.building else []
        if not (options.building and options.alone):
            met += generated(options.rows, work)
        if "help" in options.rows:
            quickest = min(command("--help") for _ in range(5))
            met.append(line("--help", quickest._replace(memory=0), "0.3 s", quickest.seconds < 0.3))
    return 0 if all(met) else 1


if __name__ == "__main__":
    sys.exit(main())
