"""What a release made public stays, and its project files still open."""

from pathlib import Path

import pytest

import detailer
from tests.promises.surface import promised, surface


def test_every_promised_name_is_kept_and_every_public_name_is_promised():
    now, before = surface(), promised()
    assert before - now == set(), "a later version may not drop these"
    assert now - before == set(), "run `python -m tests.promises.surface` to promise these"


def test_a_format_1_project_keeps_its_meaning():
    project = detailer.load_project(Path(__file__).with_name("format-1.toml"))
    basis, (ground, first), [beam], [joint] = (
        project.basis,
        project.walls[0].stories,
        project.beams,
        project.joints,
    )
    assert (project.title.name, project.title.date) == ("برج نمونه", "2025-03-21")
    assert (basis.code, basis.steel.fyt, basis.floor_fc) == ("aci318-19", 420, 25)
    assert (basis.seismic.amplification, basis.seismic.design_drift) == ("included", 0.01)
    assert (basis.foundation.depth, basis.office.cover, basis.office.paper) == (1200, 35, "A2")
    assert (basis.office.sheets.layers[0].name, basis.office.book.digits) == ("WALLS", "persian")
    assert [(each.z_bottom, each.z_top) for each in basis.stories] == [(-1000, 3000), (3000, 6200)]
    # 1 kgf is 9.80665 N.
    assert (ground.fc, first.fc) == (35, pytest.approx(300 * 0.0980665))
    [action] = ground.bottom
    assert (action.seismic, action.low.p, action.high.p) == (True, 1200e3, 1500e3)
    assert (action.low.v2, action.low.v3, action.low.m2, action.low.t) == (-600e3, 10e3, 20e6, 30e6)
    assert action.high.m3 == pytest.approx(300 * 9.80665e6)
    assert (ground.fixes[0].at, ground.fixes[0].boundary_rows) == ("start", 5)
    [opening] = first.openings
    assert (opening.start, opening.z_bottom, opening.z_top) == ((2200, 0), 4200, 4700)
    assert project.walls[1].stories[0].columns
    assert (beam.z_bottom, beam.z_top, beam.fc, beam.right[0].high.v2) == (2200, 3100, 32, 400e3)
    assert (beam.fixed.diagonals.number, beam.fixed.diagonals.diameter) == (4, 25)
    assert (joint.frame, joint.cover, joint.column.axial) == ("special", 45, 2400e3)
    assert joint.beams[0].top == ((20, 20, 20, 16), (20, 20))
    assert project.analysis.systems["y"].height_limit == 50_000
