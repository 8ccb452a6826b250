"""An invented six-story dual system, with everything that the checks on the model read.

No analysis program is involved. The analysis, in kN and m:

- Two equal walls stand along each axis, placed so that the floors do not twist.
- The base shear is a fixed share of the weight, spread over the floors by their height.
- The walls take a fixed share of every story's shear as cantilevers, and the frames the rest.
- The floors move as those cantilevers bend, with 0.35 of their gross stiffness.
- The frame-only and the wall-only runs take stated shares of the same floor forces.
- The design summary is a hand estimate in ETABS's layout, from the unamplified forces.
- The model text gives every wall 0.70, except that the lowest story already has 0.35.
"""

from __future__ import annotations

import csv
import math
from collections.abc import Iterator
from itertools import product
from pathlib import Path
from typing import NamedTuple

STORIES, HEIGHT, FC, FY = 6, 3.2, 30_000, 400_000
BASE_SHEAR = 0.11 * STORIES * 20 * 15 * 8.0
WALL_SHARE = 0.8
FRAME_RUN, END_COLUMN_SHARE, WALL_RUN = 0.3, 0.15, 0.5
DEAD, LIVE = 7.0, 2.0
CASES = ("Dead", "Live", "EX", "EY")

Row = list[str | float]
Table = tuple[str, str, str, list[Row]]
"""The title, the headers and the units (both parted by semicolons), and the rows."""


class Pier(NamedTuple):
    name: str
    start: tuple[float, float]
    case: str
    """The earthquake that acts in its plane."""
    length: float
    thickness: float
    tributary_area: float

    @property
    def end(self) -> tuple[float, float]:
        x, y = self.start
        return (x + self.length, y) if self.case == "EX" else (x, y + self.length)


PIERS = (
    Pier("W1", (7.75, 0), "EX", 4.5, 0.35, 24),
    Pier("W2", (7.75, 15), "EX", 4.5, 0.35, 24),
    Pier("W3", (0, 5), "EY", 5.0, 0.35, 20),
    Pier("W4", (20, 5), "EY", 5.0, 0.35, 20),
)
PROJECT = """\
# A generated sample, written by samples/generate.py. It is not a real building.
format = 1
code = "mabhas9"
sources = ["results.csv", "model.e2k"]

[project]
name = "ساختمان شش‌طبقه با سیستم دوگانه (نمونه ساختگی)"
number = "1404-07"
revision = "0"
date = 2025-03-21

[materials]
fc = 30
floor_fc = 30
fy = 400
fyt = 400

[seismic]
amplification = "latbsdc-2023"

[loads]
dead = ["Dead"]
live = ["Live"]
earthquake_x = ["EX"]
earthquake_y = ["EY"]
vertical_factor = 0.21
redundancy = 1.0
orthogonal = true

[foundation]
depth = 1200
fc = 30
edge_distance = 1000

[analysis]
frames_alone = ["frames-alone.csv"]
walls_alone = ["walls-alone.csv"]
legacy_boundary = true

[[system]]
kind = "dual_special"
frame_ratio = 0.91  # Invented: the sample has no frames to design.
"""


def above(story: int, level: int) -> tuple[float, float]:
    """The shear of a story, and its moment at a floor. Stories count from 1, floors from 0."""
    pushes = {n: BASE_SHEAR * n / sum(range(STORIES + 1)) for n in range(story, STORIES + 1)}
    return sum(pushes.values()), sum(push * (n - level) * HEIGHT for n, push in pushes.items())


def forces(pier: Pier, story: int, level: int, case: str, share: float) -> tuple[float, ...]:
    """P, V2 and M3, with ETABS's signs. The walls together take `share` of the earthquake."""
    floors = pier.tributary_area * (STORIES - story + 1)
    own = 25 * pier.length * pier.thickness * (STORIES - level) * HEIGHT
    shear, moment = (share / 2 * value for value in above(story, level))
    cases = {"Dead": (-floors * DEAD - own, 0, 0), "Live": (-floors * LIVE, 0, 0)}
    return (cases | {pier.case: (0, shear, moment)}).get(case, (0, 0, 0))


def stations() -> Iterator[tuple[int, Pier, str, int]]:
    for story, pier in product(range(STORIES, 0, -1), PIERS):
        yield from ((story, pier, "Top", story), (story, pier, "Bottom", story - 1))


def pier_forces(share: float) -> Table:
    rows: list[Row] = []
    for (story, pier, end, level), case in product(stations(), CASES):
        p, v, m = forces(pier, story, level, case, share)
        rows.append([f"Story{story}", pier.name, case, "LinStatic", end, p, v, 0, 0, 0, m])
    headers = "Story;Pier;Output Case;Case Type;Location;P;V2;V3;T;M2;M3"
    return "Pier Forces", headers, ";;;;;kN;kN;kN;kN-m;kN-m;kN-m", rows


def pier_sections() -> Table:
    rows: list[Row] = []
    for story, pier in product(range(STORIES, 0, -1), PIERS):
        centre = [(a + b) / 2 for a, b in zip(pier.start, pier.end, strict=True)]
        size, angle = [pier.length, pier.thickness], 0 if pier.case == "EX" else 90
        ends = [*centre, (story - 1) * HEIGHT, *centre, story * HEIGHT]
        rows.append([f"Story{story}", pier.name, angle, *size, *size, "C30", *ends])
    headers = (
        "Story;Pier;AxisAngle;Width Bottom;Thickness Bottom;Width Top;Thickness Top;Material;"
        "CG Bottom X;CG Bottom Y;CG Bottom Z;CG Top X;CG Top Y;CG Top Z"
    )
    return "Pier Section Properties", headers, ";;deg;m;m;m;m;;m;m;m;m;m;m", rows


def base_reactions(share: float) -> Table:
    shear = -share * BASE_SHEAR
    rows: list[Row] = [["EX", "LinStatic", shear, 0], ["EY", "LinStatic", 0, shear]]
    return "Base Reactions", "Output Case;Case Type;FX;FY", ";;kN;kN", rows


def displacements() -> Table:
    rows: list[Row] = []
    for story, pier in product(range(STORIES, 0, -1), PIERS[::2]):
        rigidity = 0.35 * 4700e3 * math.sqrt(FC / 1000) * pier.thickness * pier.length**3 / 12
        moved = 0.0
        for n in range(1, STORIES + 1):
            push = WALL_SHARE / 2 * BASE_SHEAR * n / sum(range(STORIES + 1))
            low, high = (HEIGHT * floor for floor in sorted((n, story)))
            moved += 1000 * push * low**2 * (3 * high - low) / (6 * rigidity)
        rows.append([f"Story{story}", pier.case, "LinStatic", pier.case[1], moved, moved, 1])
    headers = "Story;Output Case;Case Type;Direction;Maximum;Average;Ratio"
    return "Story Max Over Avg Displacements", headers, ";;;;mm;mm;", rows


def design_summary() -> Table:
    """Uniform steel, of which the half in tension works on a lever of 0.6 of the length."""
    rows: list[Row] = []
    for story, pier, end, level in stations():
        dead, live = (-forces(pier, story, level, case, 0)[0] for case in CASES[:2])
        _, shear, moment = forces(pier, story, level, pier.case, WALL_SHARE)
        area, axial = pier.length * pier.thickness, 1.41 * dead + live
        tension = (moment - 0.69 * dead * 0.4 * pier.length) / (0.6 * pier.length)
        ratio = max(2 * tension / (0.9 * FY * area), 0.0025)
        across = max((shear / 0.6 / area - 170 * math.sqrt(FC / 1000)) / FY, 0.0025)
        stress = (axial + 6 * moment / pier.length) / area
        steel = ratio * FY / FC
        depth = 1000 * pier.length * (steel + axial / (area * FC)) / (2 * steel + 0.71)
        zone = max(depth - 100 * pier.length, depth / 2) if stress > 0.2 * FC else ""
        ends = [value for value in (stress / 1000, 0.2 * FC / 1000, depth, zone) for _ in range(2)]
        steels = [100 * ratio, across * pier.thickness * 1e6]
        rows.append([f"Story{story}", pier.name, end, "Uniform", *steels, *ends])
    pairs = ("Compressive Stress", "Compressive Stress Limit", "C Depth", "Boundary Zone")
    headers = "Story;Pier Label;Station;Design Type;Required Reinf;Shear Rebar;"
    headers += ";".join(f"{name} {side}" for name in pairs for side in ("Left", "Right"))
    units = ";;;;%;mm2/m;MPa;MPa;MPa;MPa;mm;mm;mm;mm"
    return "Shear Wall Pier Design Summary - ACI 318-19", headers, units, rows


def model_text() -> str:
    lines = ["$ A generated sample: not a real building.", "$ CONTROLS", '  UNITS "KN" "M" "C"']
    lines += ["$ STORIES - IN SEQUENCE FROM TOP"]
    lines += [f'  STORY "Story{story}" HEIGHT {HEIGHT}' for story in range(STORIES, 0, -1)]
    lines += ['  STORY "Base" ELEV 0', "$ MATERIAL PROPERTIES"]
    lines += ['  MATERIAL "C30" TYPE "Concrete"', f'  MATERIAL "C30" FC {FC}', "$ WALL PROPERTIES"]
    lines += [
        f'  SHELLPROP "{pier.name}" PROPTYPE "Wall" MATERIAL "C30" WALLTHICKNESS {pier.thickness}'
        for pier in PIERS
    ]
    lines += ["$ POINT COORDINATES"]
    points = [point for pier in PIERS for point in (pier.start, pier.end)]
    lines += [f'  POINT "{n}" {x:g} {y:g}' for n, (x, y) in enumerate(points, start=1)]
    lines += ["$ AREA CONNECTIVITIES"]
    lines += [
        f'  AREA "A{n}" PANEL 4 "{2 * n - 1}" "{2 * n}" "{2 * n}" "{2 * n - 1}" 1 1 0 0'
        for n in range(1, len(PIERS) + 1)
    ]
    lines += ["$ AREA ASSIGNS"]
    for (n, pier), story in product(enumerate(PIERS, start=1), range(STORIES, 0, -1)):
        value = 0.35 if story == 1 else 0.7
        modifiers = " ".join(f"PROPMOD{name} {value}" for name in ("F22", "M11", "M22", "M12"))
        labels = f'SECTION "{pier.name}" {modifiers} PIER "{pier.name}"'
        lines.append(f'  AREAASSIGN "A{n}" "Story{story}" {labels}')
    return "\n".join([*lines, "$ END OF MODEL FILE", ""])


def write_tables(path: Path, tables: list[Table]) -> None:
    with path.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(["Generated sample: not a real building."])
        for title, headers, units, rows in tables:
            writer.writerows([[], [f"TABLE:  {title}"], headers.split(";"), units.split(";")])
            writer.writerows(
                [cell if isinstance(cell, str) else round(cell, 3) + 0 for cell in row]
                for row in rows
            )


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    for name, text in (("project.toml", PROJECT), ("model.e2k", model_text())):
        (folder / name).write_text(text, encoding="utf-8", newline="\n")
    whole = [pier_sections(), displacements(), design_summary()]
    runs = {
        "results": [pier_forces(WALL_SHARE), base_reactions(1), *whole],
        "frames-alone": [pier_forces(FRAME_RUN * END_COLUMN_SHARE), base_reactions(FRAME_RUN)],
        "walls-alone": [pier_forces(WALL_RUN), base_reactions(WALL_RUN)],
    }
    for name, tables in runs.items():
        write_tables(folder / f"{name}.csv", tables)
