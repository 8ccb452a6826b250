"""A generated project of joints alone: each position, each frame, and a table beside the file."""

import csv
from pathlib import Path

PROJECT = """\
# Generated sample: not a real building. Beam-column joints alone.
format = 1
code = "mabhas9"

[project]
name = "قاب خمشی ویژه (نمونه ساختگی)"
number = "1404-09"
revision = "0"
date = 2025-03-21

[materials]
fc = 30
fy = 400
fyt = 400

[joints]
table = "joints.csv"
frame = "special"

# Unequal and eccentric beams, bars in two layers, slab bars, and ETABS's ratio.
[[joint]]
name = "D2-Story1"
story = "Story1"
at = [18000, 6000, 3200]
etabs_x = 0.66

[joint.column]
x = 700
y = 600
height_below = 3200
height_above = 3200
bars = "14x22"
axial = 2400

[[joint.beam]]
side = "+x"
width = 400
depth = 600
top = "4x20/2x20"
bottom = "4x20"
slab = "4x10"
required_top = "16.1 cm2"
required_bottom = "9.8 cm2"

[[joint.beam]]
side = "-x"
width = 450
depth = 600
top = "4x20/2x20"
bottom = "4x20"
slab = "4x10"
required_top = "15.4 cm2"
required_bottom = "9.5 cm2"

[[joint.beam]]
side = "+y"
width = 450
depth = 600
offset = 50
top = "3x20"
bottom = "3x20"
anchor = "head"
"""

HEAD = (
    *("joint", "story", "frame", "at_x", "at_y", "at_z", "column_x", "column_y", "column_bars"),
    *("axial", "height_below", "height_above", "side", "width", "depth", "top", "bottom"),
)
STORY, BAY = 3200, 6000
# Grid, stories, frame, column, its bars, the sides with beams, and the beams.
JOINTS = (
    ("B2", (1, 2), "", 600, "12x22", "x+ x- y+ y-", (450, 600, "5x20", "4x20")),
    ("C2", (1, 2), "", 600, "12x22", "x+ x- y+ y-", (450, 600, "5x20", "4x20")),
    ("B1", (1, 2), "", 600, "12x22", "x+ x- y+", (400, 600, "4x20", "3x20")),
    ("A1", (1, 2), "", 600, "12x22", "x+ y+", (400, 600, "3x20", "3x20")),
    ("B2", (3,), "", 550, "12x20", "x+ x- y+ y-", (450, 500, "4x18", "3x18")),
    ("A1", (3,), "", 550, "12x20", "x+ y+", (400, 500, "3x16", "3x16")),
    ("F2", (1,), "intermediate", 500, "8x20", "x+ x- y+ y-", (350, 500, "4x20", "2x20")),
    ("H1", (1,), "ordinary", 450, "8x18", "x+ x- y+", (350, 450, "2x18", "2x16")),
)


def write_joints(folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    (folder / "project.toml").write_text(PROJECT, encoding="utf-8", newline="\n")
    with (folder / "joints.csv").open("w", encoding="utf-8", newline="") as file:
        table = csv.writer(file, lineterminator="\n")
        table.writerow(HEAD)
        for grid, stories, frame, size, bars, sides, beam in JOINTS:
            x, y = BAY * (ord(grid[0]) - ord("A")), BAY * (int(grid[1]) - 1)
            for story in stories:
                axial, above = (2200, STORY) if story < 3 else (700, 0)
                joint = (f"{grid}-Story{story}", f"Story{story}", frame, x, y, STORY * story)
                column = (size, size, bars, axial, STORY, above)
                table.writerows((*joint, *column, side, *beam) for side in sides.split())
