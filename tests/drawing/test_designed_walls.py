"""The labels of walls that were designed in full: seeded random ones, and the samples'."""

import random
from dataclasses import replace

import pytest

from detailer.drawing import plan_sheets
from detailer.drawing.scene import Dimension
from detailer.members.wall import detail_wall
from detailer.model.building import Project
from detailer.model.geometry import Column, Frame, Leg
from detailer.model.members import Result
from detailer.schedule import assign_marks, bar_list
from tests.drawing.reading import called_out, faults, filled, panels
from tests.members.wall.made_walls import basis_for, cantilever

SHAPES = ("planar", "barbell", "L", "T", "C")


def random_wall(seed):
    dice, shape = random.Random(seed), SHAPES[seed % len(SHAPES)]
    length, flange = dice.randrange(2500, 6000, 50), dice.randrange(1500, 3000, 50)
    thickness = dice.choice([250, 300, 400])
    frame = Frame((dice.uniform(-9000, 9000), 0), dice.choice([0, 90, dice.uniform(-180, 180)]))
    flanges = {"L": [0], "T": [length / 2], "C": [0, length]}.get(shape, [])
    legs = [Leg((0, 0), (length, 0), thickness)]
    legs += [Leg((x, 0), (x, flange), thickness) for x in flanges]
    wall = cantilever(
        heights=[dice.randrange(2800, 4200, 100) for _ in range(dice.randint(1, 2))],
        axial=dice.uniform(0.03, 0.12),
        shear=dice.uniform(0.03, 0.1),
        frame=frame,
        legs=tuple(legs),
    )
    if shape == "barbell":
        ends = tuple(Column(frame.to_building(x, 0), (600, 600), frame.angle) for x in (0, length))
        wall = replace(wall, stories=tuple(replace(s, columns=ends) for s in wall.stories))
    basis = basis_for(wall, paper=dice.choice(["A0", "A1", "A2", "A3"]))
    return Result(Project(basis, (wall,)), assign_marks([detail_wall(wall, basis)]))


@pytest.mark.parametrize("seed", range(5))
def test_a_random_wall_has_clear_labels_and_every_bar_called_out(seed):
    result = random_wall(seed)
    sheets = plan_sheets(result, "fa" if seed % 2 else "en")
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    listed = {row.mark: row.count for row in bar_list(result.members)}
    assert called_out(panels(sheets, "elevation")) == listed
    if SHAPES[seed % len(SHAPES)] == "barbell":
        for name in ("elevation", "detail", "foot"):
            sizes = (i for i in panels(sheets, name)[0].items if isinstance(i, Dimension))
            assert "600" in [size.text.words for size in sizes]


def test_the_samples_sheets_are_clear_and_well_filled(sample_result):
    sheets = plan_sheets(sample_result, "fa")
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    shares = [filled(sheet) for sheet in sheets]
    assert min(shares) > 0.4
    assert sum(shares) / len(shares) > 0.6
