"""A coupled wall of three piers and two rows of beams. It is invented, and so is its analysis.

In kN and m:

- Each pier carries its own weight and a tributary area of every floor.
- The earthquake is a static force at each floor, in proportion to its height, in the wall's plane.
- Each beam's shear is a fixed share of its story's shear, with no moment at mid-span. A beam also
  carries a uniform load, with fixed ends.
- The beams' shears are the piers' axial forces. The piers share the story's shear, and what is
  left of the overturning moment, by their second moments of area. So every level is in equilibrium.
"""

from __future__ import annotations

import csv
from collections.abc import Iterator
from itertools import pairwise
from pathlib import Path

import numpy as np

STORIES, HEIGHT, THICKNESS = 6, 3.2, 0.45
BASE_SHEAR = 1500.0
PIERS = {"P1": (0.0, 3.0), "P2": (4.6, 8.6), "P3": (11.4, 14.4)}
"""The x of both ends. A beam spans each gap."""
BEAMS = {"B1": (1.0, 0.49), "B2": (0.6, 0.1)}
"""The depth, and the share of the story's shear."""
DEAD, LIVE = 65.0, 18.0  # on each metre of pier at each floor, its own weight included
BEAM_DEAD, BEAM_LIVE = 20.0, 6.0  # on each metre of beam

COMBINATIONS = {
    "1.2D+1.6L": (1.2, 1.6, 0),
    "1.41D+L+EX": (1.41, 1, 1),
    "1.41D+L-EX": (1.41, 1, -1),
    "0.69D+EX": (0.69, 0, 1),
    "0.69D-EX": (0.69, 0, -1),
}

PROJECT = """\
# A generated sample, written by samples/generate.py. It is not a real building.
format = 1
code = "mabhas9"
sources = ["results.csv"]

[project]
name = "دیوار همبسته شش‌طبقه (نمونه ساختگی)"
number = "1404-05"
revision = "0"
date = 2025-03-21

[materials]
fc = 25
floor_fc = 25
fy = 400
fyt = 400

[seismic]
combinations = ["*EX*"]

[foundation]
depth = 1200
fc = 25
edge_distance = 1000

# The other beams are left to the design.
[[beam]]
name = "B1"
to_story = "Story3"
confinement = "section"

[[beam]]
name = "B1"
from_story = "Story4"
to_story = "Story5"
confinement = "cages"

[[opening]]
wall = "P3"
from_story = "Story2"
to_story = "Story3"
at = [12900, 0]
width = 600
height = 500
sill = 1200
"""

Row = list[str | float]
_ENDS = list(PIERS.values())
_SPANS = [(left[1], right[0]) for left, right in pairwise(_ENDS)]
_LEVELS = HEIGHT * np.arange(1, STORIES + 1)
_FORCES = BASE_SHEAR * _LEVELS / _LEVELS.sum()


def beam_shears() -> np.ndarray:
    """The earthquake's, by story and beam."""
    return np.outer(_FORCES[::-1].cumsum()[::-1], [share for _, share in BEAMS.values()])


def pier_cases(story: int, z: float) -> np.ndarray:
    """By pier, by case (dead, live, earthquake), and P, V2, M3 with ETABS's signs."""
    lengths, centres = np.diff(_ENDS).ravel(), np.mean(_ENDS, axis=1)
    spans = np.diff(_SPANS).ravel()
    halves = np.convolve(spans, [0.5, 0.5])
    above = beam_shears()[story:].sum(axis=0)
    tension = np.diff([0, *above, 0])
    left_over = _FORCES[story:] @ (_LEVELS[story:] - z) + tension @ centres
    shares = lengths**3 / (lengths**3).sum()
    cases = np.zeros((len(PIERS), 3, 3))
    for case, (floor, beam) in enumerate(((DEAD, BEAM_DEAD), (LIVE, BEAM_LIVE))):
        cases[:, case, 0] = -(STORIES - story) * (floor * lengths + beam * halves)
    cases[:, 2] = np.transpose([tension, shares * _FORCES[story:].sum(), shares * left_over])
    return cases


def pier_forces() -> Iterator[Row]:
    for story in reversed(range(STORIES)):
        for index, pier in enumerate(PIERS):
            for name, factors in COMBINATIONS.items():
                for end, z in (("Top", story + 1), ("Bottom", story)):
                    p, v, m = factors @ pier_cases(story, z * HEIGHT)[index]
                    yield [f"Story{story + 1}", pier, name, "Combination", end, p, v, 0, 0, 0, m]


def spandrel_forces() -> Iterator[Row]:
    for story in reversed(range(STORIES)):
        for index, (beam, (start, end)) in enumerate(zip(BEAMS, _SPANS, strict=True)):
            for name, (dead, live, quake) in COMBINATIONS.items():
                span, load = end - start, dead * BEAM_DEAD + live * BEAM_LIVE
                sway = quake * beam_shears()[story, index]
                for location, side in (("Left", -1), ("Right", 1)):
                    v = sway + side * load * span / 2
                    m = -side * sway * span / 2 - load * span**2 / 12
                    labels = [f"Story{story + 1}", beam, name, "Combination", location]
                    yield [*labels, 0, v, 0, 0, 0, m]


def pier_sections() -> Iterator[Row]:
    for story in reversed(range(STORIES)):
        for pier, (start, end) in PIERS.items():
            centres = [c for z in (story, story + 1) for c in ((start + end) / 2, 0, z * HEIGHT)]
            yield [f"Story{story + 1}", pier, 0, *[end - start, THICKNESS] * 2, "C25", *centres]


def spandrel_sections() -> Iterator[Row]:
    for story in reversed(range(STORIES)):
        for (beam, (depth, _)), span in zip(BEAMS.items(), _SPANS, strict=True):
            centres = [c for x in span for c in (x, 0, (story + 1) * HEIGHT - depth / 2)]
            sizes = [span[1] - span[0], *[depth, THICKNESS] * 2]
            yield [f"Story{story + 1}", beam, *sizes, "C25", *centres]


def _centres(*ends: str) -> str:
    return ";".join(f"CG {end} {axis}" for end in ends for axis in "XYZ")


_FORCE_HEADERS = "Output Case;Case Type;Location;P;V2;V3;T;M2;M3"
_FORCE_UNITS = ";;;;;kN;kN;kN;kN-m;kN-m;kN-m"
TABLES = (
    ("Pier Forces", f"Story;Pier;{_FORCE_HEADERS}", _FORCE_UNITS, pier_forces),
    ("Spandrel Forces", f"Story;Spandrel;{_FORCE_HEADERS}", _FORCE_UNITS, spandrel_forces),
    (
        "Pier Section Properties",
        "Story;Pier;AxisAngle;Width Bottom;Thickness Bottom;Width Top;Thickness Top;Material;"
        + _centres("Bottom", "Top"),
        ";;deg;m;m;m;m;;m;m;m;m;m;m",
        pier_sections,
    ),
    (
        "Spandrel Section Properties",
        "Story;Spandrel;Length;Depth Left;Thickness Left;Depth Right;Thickness Right;Material;"
        + _centres("Left", "Right"),
        ";;m;m;m;m;m;;m;m;m;m;m;m",
        spandrel_sections,
    ),
)


def write(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text(PROJECT, encoding="utf-8", newline="\n")
    with (folder / "results.csv").open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file, lineterminator="\n")
        for title, headers, units, rows in TABLES:
            writer.writerows([[f"TABLE:  {title}"], headers.split(";"), units.split(";")])
            for row in rows():
                writer.writerow(c if isinstance(c, str) else f"{round(c, 3) + 0:g}" for c in row)
            writer.writerow([])
