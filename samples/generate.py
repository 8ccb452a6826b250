"""Writes the sample buildings. Run `python samples/generate.py [FOLDER]`.

The buildings are invented and no analysis program is involved. The analysis, in tonf and m:

- Each wall is a cantilever that carries its own weight and a tributary area of every floor.
- The base shear is a fixed share of the weight, spread over the floors by weight times height.
- The floors are rigid. Each story's shear acts at the middle of the plan, 5% to either side, and
  the walls share it by the second moments of area of their lowest story, about both axes. So the
  walls' shears and moments are in equilibrium with the floor forces at every level. The core's
  shear acts at its centroid: its twist about the shear centre is left out.
- The envelope of the two sides stands in for a response spectrum case: it acts in both signs,
  and gives each seismic combination a Max and a Min row.
"""

from __future__ import annotations

import datetime
import math
import sys
from collections.abc import Iterator
from pathlib import Path

import numpy as np
import xlsxwriter
from tower_model import TONF_M2_PER_MPA, Building, Pier, model_text

CONCRETE_WEIGHT = 2.5  # tonf/m3
FLOOR_DEAD, FLOOR_LIVE = 0.65, 0.2  # tonf/m2
LIVE_IN_MASS = 0.2
ECCENTRICITY = 0.05

Row = list[str | float]
Table = tuple[str, str, str, list[Row]]
"""The title, the headers and the units (both parted by semicolons), and the rows."""


# Factors on the dead load, the live load and the earthquakes along X and Y. Ev is 0.21 D.
COMBINATIONS = {
    "1.4D": (1.4, 0, 0, 0),
    "1.2D+1.6L": (1.2, 1.6, 0, 0),
    "1.41D+L+EX": (1.41, 1, 1, 0),
    "1.41D+L+EY": (1.41, 1, 0, 1),
    "0.69D+EX": (0.69, 0, 1, 0),
    "0.69D+EY": (0.69, 0, 0, 1),
    "SLS D+L": (1, 1, 0, 0),
}

TOWER = Building(
    name="tower",
    plan=(18, 14),
    heights=(3.6, *[3.2] * 7),
    strengths=(*[30] * 4, *[25] * 4),
    base_shear_ratio=0.09,
    piers=(
        Pier("W1", (0, 7), 90, 5.5, (0.4,) * 8, 24, cracked=3),
        Pier("W2", (18, 7), 90, 5.5, (0.4,) * 8, 24, cracked=3),
        Pier("W3", (9, 0), 0, 5.0, (*[0.4] * 4, *[0.3] * 4), 20, cracked=1),
        Pier("W4", (9, 14), 0, 4.5, (0.35,) * 8, 30, cracked=2, column=0.6),
        Pier("W5", (13.5, 7), 30, 3.5, (0.35,) * 8, 22),
        Pier("C1", (8, 6), 0, 4.0, (0.4,) * 8, 36, cracked=1, flange=2.4),
    ),
    project="""\
# A generated sample, written by samples/generate.py. It is not a real building.
format = 1
code = "mabhas9"
sources = ["results.xlsx", "model.e2k"]

[project]
name = "ساختمان مسکونی هشت‌طبقه (نمونه ساختگی)"
number = "1404-01"
revision = "0"
date = 2025-03-21

[materials]  # The walls' fc comes from the sources.
floor_fc = 25
fy = 400
fyt = 400

[seismic]
combinations = ["*EX*", "*EY*"]

[loads]
ignore = ["SLS*"]

[foundation]
depth = 1200
fc = 30
edge_distance = 1000
""",
)
BUILDINGS = (TOWER,)


def wall_weight(building: Building, pier: Pier, story: int) -> float:
    return CONCRETE_WEIGHT * pier.section(story)[0] * building.heights[story]


def floor_forces(building: Building) -> np.ndarray:
    """The earthquake's force on each floor, from the bottom up."""
    floor = math.prod(building.plan) * (FLOOR_DEAD + LIVE_IN_MASS * FLOOR_LIVE)
    weights = np.array(
        [
            floor + sum(wall_weight(building, pier, story) for pier in building.piers)
            for story in range(len(building.heights))
        ]
    )
    spread = weights * building.levels[1:]
    return building.base_shear_ratio * weights.sum() * spread / spread.sum()


def shares(building: Building, load: tuple[float, float, float]) -> np.ndarray:
    """Each pier's (V2, V3) under a story's (Fx, Fy, Mz) about the middle of the plan."""
    directions, stiffnesses = [], []
    for pier in building.piers:
        _, centroid, inertias = pier.section(0)
        x, y = np.subtract(centroid, np.divide(building.plan, 2))
        for turn, inertia in zip((0, 90), inertias, strict=True):
            angle = math.radians(pier.angle + turn)
            cos, sin = math.cos(angle), math.sin(angle)
            directions.append((cos, sin, x * sin - y * cos))
            stiffnesses.append(inertia)
    a, k = np.array(directions), np.diag(stiffnesses)
    return (k @ a @ np.linalg.solve(a.T @ k @ a, load)).reshape(-1, 2)


def case_forces(building: Building, index: int, story: int, end: str) -> np.ndarray:
    """Rows for dead, live, EX and EY; columns P, V2, V3, T, M2, M3, with ETABS's signs."""
    pier, count = building.piers[index], len(building.heights)
    floors = pier.tributary_area * (count - story)
    walls = range(story + (end == "Top"), count)
    dead = floors * FLOOR_DEAD + sum(wall_weight(building, pier, each) for each in walls)
    forces = floor_forces(building)[story:]
    arms = np.array(building.levels[story + 1 :]) - building.levels[story + (end == "Top")]
    shear, moment = forces.sum(), forces @ arms
    cases = [(-dead, 0, 0, 0, 0, 0), (-floors * FLOOR_LIVE, 0, 0, 0, 0, 0)]
    for fx, fy, across in ((1, 0, building.plan[1]), (0, 1, building.plan[0])):
        sides = [
            shares(building, (fx, fy, side * ECCENTRICITY * across))[index] for side in (1, -1)
        ]
        v2, v3 = np.abs(sides).max(axis=0)
        cases.append((0, v2 * shear, v3 * shear, 0, v3 * moment, v2 * moment))
    return np.array(cases)


def piers_from_the_top(building: Building) -> Iterator[tuple[int, int, Pier]]:
    for story in reversed(range(len(building.heights))):
        for index, pier in enumerate(building.piers):
            yield story, index, pier


def pier_forces(building: Building) -> Table:
    rows: list[Row] = []
    for story, index, pier in piers_from_the_top(building):
        cases = {end: case_forces(building, index, story, end) for end in ("Top", "Bottom")}
        for name, (dead, live, x, y) in COMBINATIONS.items():
            for step, sign in (("Max", 1), ("Min", -1)) if x or y else (("", 0),):
                for end, forces in cases.items():
                    values = np.array((dead, live, sign * x, sign * y)) @ forces
                    labels = [f"Story{story + 1}", pier.name, name, "Combination", step, end]
                    rows.append([*labels, *values.tolist()])
    headers = "Story;Pier;Output Case;Case Type;Step Type;Location;P;V2;V3;T;M2;M3"
    return "Pier Forces", headers, ";;;;;;tonf;tonf;tonf;tonf-m;tonf-m;tonf-m", rows


def pier_sections(building: Building) -> Table:
    rows: list[Row] = []
    for story, _, pier in piers_from_the_top(building):
        area, centroid, _ = pier.section(story)
        size = [pier.length, area / pier.length]
        ends = [*centroid, building.levels[story], *centroid, building.levels[story + 1]]
        kinds = [pier.angle, 2 * len(pier.legs), 2 if pier.column else 0]
        material = f"C{building.strengths[story]}"
        rows.append([f"Story{story + 1}", pier.name, *kinds, *size * 2, material, *ends])
    headers = (
        "Story;Pier;AxisAngle;# Area Objects;# Line Objects;Width Bottom;Thickness Bottom;"
        "Width Top;Thickness Top;Material;CG Bottom X;CG Bottom Y;CG Bottom Z;"
        "CG Top X;CG Top Y;CG Top Z"
    )
    return "Pier Section Properties", headers, ";;deg;;;m;m;m;m;;m;m;m;m;m;m", rows


def story_definitions(building: Building) -> Table:
    rows: list[Row] = [
        ["T1", f"Story{story}", height, "No", "None"]
        for story, height in enumerate(building.heights, start=1)
    ]
    return "Story Definitions", "Tower;Name;Height;Master Story;Similar To", ";;m;;", rows[::-1]


def concrete_data(building: Building) -> Table:
    rows: list[Row] = [
        [f"C{fc}", fc * TONF_M2_PER_MPA, "No"] for fc in sorted({*building.strengths})
    ]
    return "Material Properties - Concrete Data", "Material;Fc;LtWtConc", ";tonf/m²;", rows


# By sheet name. Another kind of member adds its own tables here.
TABLES = {
    "Pier Forces": pier_forces,
    "Pier Section Properties": pier_sections,
    "Story Definitions": story_definitions,
    "Mat Prop - Concrete Data": concrete_data,
}


def write(building: Building, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text(building.project, encoding="utf-8", newline="\n")
    model = model_text(building, COMBINATIONS)
    (folder / "model.e2k").write_text(model, encoding="utf-8", newline="\n")
    with xlsxwriter.Workbook(folder / "results.xlsx", {"in_memory": True}) as workbook:
        workbook.set_properties({"created": datetime.datetime(2025, 3, 21)})
        bold = workbook.add_format({"bold": True})
        about = workbook.add_worksheet("About")
        about.write_column(0, 0, ["Generated sample: not a real building.", *__doc__.splitlines()])
        for name, make in TABLES.items():
            title, headers, units, rows = make(building)
            sheet = workbook.add_worksheet(name)
            sheet.set_column(0, headers.count(";"), 16)
            sheet.write(0, 0, f"TABLE:  {title}", bold)
            sheet.write_row(1, 0, headers.split(";"), bold)
            sheet.write_row(2, 0, units.split(";"))
            for line, row in enumerate(rows, start=3):
                sheet.write_row(
                    line, 0, [c if isinstance(c, str) else round(c, 4) + 0 for c in row]
                )


if __name__ == "__main__":
    import coupled
    import dual
    import joints

    root = Path(sys.argv[1]) if len(sys.argv) > 1 else Path(__file__).parent
    for each in BUILDINGS:
        write(each, root / each.name)
    coupled.write(root / "coupled")
    dual.write(root / "dual")
    joints.write_joints(root / "joints")
