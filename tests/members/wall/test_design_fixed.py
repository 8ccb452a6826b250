"""The engineer's own bars: built as given, and checked like any others."""

import tomllib
from dataclasses import replace
from functools import cache
from itertools import pairwise

import pytest

from detailer.members.wall import designed, detail_wall
from detailer.model.fixes import Fix
from tests.members.wall.made_walls import basis_for, cantilever

WALL = cantilever(length=3600, thickness=350, heights=(3400,) * 3, axial=0.1, shear=0.1)
BASIS = basis_for(WALL)


@cache
def frozen():
    member = designed(WALL, BASIS)
    assert member.status == "ok"
    return dict(member.as_fixed)


def with_fixes(stories, *fixes, base=None):
    changed = [
        replace(story, fixes=(*(base or {}).get(story.name, ()), *fixes * (story.name in stories)))
        for story in WALL.stories
    ]
    return replace(WALL, stories=tuple(changed))


def failures(member):
    return {check.id for check in member.checks if check.status == "fails"}


def standing(member, z, zone):
    """(x, diameter) of the bars that pass a level in the face at +y."""
    return sorted(
        (round(point[0]), bar.diameter)
        for bar in member.bars
        if bar.role == "vertical" and bar.zone == zone and bar.points[0][2] < z < bar.points[-1][2]
        for index in range(bar.count)
        for point in [bar.copy(index).points[bar.ends[0] == "hook"]]
        if point[1] > 50
    )


ALL = ("S1", "S2", "S3")


def test_fixed_rows_stand_as_given_and_the_rest_is_designed_round_them():
    fix = Fix(boundary_bar=25, boundary_rows=6, boundary_spacing=120, web_spacing=200)
    member = designed(with_fixes(ALL, fix), BASIS)
    assert failures(member) == set()
    start = standing(member, 2000, "boundary")[:6]
    assert {diameter for _, diameter in start} == {25}
    assert [b[0] - a[0] for a, b in pairwise(start[1:])] == [120] * 4
    assert len(standing(member, 2000, "boundary")) == 12


def test_one_end_may_differ_from_the_other():
    fixes = Fix(boundary_bar=22), Fix(at="end", boundary_bar=25, hoop_bar=14)
    member = designed(with_fixes(ALL, *fixes), BASIS)
    assert {(x > 1800, size) for x, size in standing(member, 2000, "boundary")} == {
        (False, 22),
        (True, 25),
    }
    far = {bar.diameter for bar in member.bars if bar.role == "hoop" and bar.points[2][0] > 1800}
    assert far == {14}


def test_a_fixed_coupler_stands_at_its_level():
    member = designed(with_fixes(("S2",), Fix(splice="coupler", splice_height=800)), BASIS)
    assert {bar.points[-1][2] for bar in member.bars if bar.ends[1] == "coupler"} == {4200}
    assert failures(member) == set()


WEAKENED = [
    ("wall.flexure", ALL, {"boundary_bar": 8, "boundary_rows": 2, "web_bar": 6}),
    ("wall.boundary_length", ("S1",), {"boundary_rows": 2}),
    ("wall.confinement", ("S1",), {"hoop_bar": 8}),
    ("wall.hoop_spacing", ("S1",), {"hoop_spacing": 200}),
    ("wall.boundary_need", ("S1",), {"hoop_bar": 0}),
    ("wall.unheld_bars", ("S1",), {"crossties": "none", "special": False}),
    ("wall.horizontal_anchorage", ("S1",), {"special": False}),
    ("wall.supported_bars", ALL, {"bars_across": 2, "vertical_cover": 46, "hoop_bar": 6}),
    ("wall.clear_spacing", ALL, {"boundary_spacing": 50, "boundary_rows": 12}),
    ("wall.vertical_ratio", ("S3",), {"web_bar": 8}),
    ("wall.vertical_spacing", ALL, {"web_spacing": 450}),
    ("wall.shear", ("S1",), {"horizontal_bar": 8}),
    ("wall.horizontal_spacing", ("S3",), {"horizontal_spacing": 400}),
    ("wall.web_crossties", ("S1",), {"web_ties": "none"}),
    ("wall.lap_length", ("S2",), {"boundary_lap": 300}),
    ("wall.lap_length", ("S2",), {"web_lap": 200}),
    ("wall.lap_exclusion", ("S1",), {"splice": "lap", "splice_height": 1000, "boundary_lap": 1500}),
    ("wall.cover", ALL, {"vertical_cover": 30}),
]
AT_ENDS = {"boundary_bar", "boundary_rows", "hoop_bar", "hoop_spacing", "special", "crossties"}


@pytest.mark.parametrize(("id", "stories", "values"), WEAKENED)
def test_weakening_a_fixed_choice_fails_its_check(id, stories, values):
    ends = {key: value for key, value in values.items() if key in AT_ENDS}
    fixes = Fix(**values), Fix(at="start", **ends), Fix(at="end", **ends)
    assert id in failures(designed(with_fixes(stories, *fixes, base=frozen()), BASIS))


@pytest.mark.parametrize("values", [{"at": "leg 4 start"}, {"at": "start", "boundary_rows": 90}])
def test_a_fix_that_cannot_be_built_is_named(values):
    member = designed(with_fixes(("S1",), Fix(**values)), BASIS)
    assert "wall.fixed" in failures(member)


def test_close_ties_get_alternatives_that_open_them():
    wall = cantilever(length=3000, thickness=350, heights=(3200,), fc=40, axial=0.2, shear=0.08)
    member = detail_wall(wall, basis_for(wall, tie_bars=(10,)))
    assert member.measures.tie_spacing < 75
    assert member.alternatives
    for each in member.alternatives:
        assert each.measures.tie_spacing > member.measures.tie_spacing
        assert isinstance(tomllib.loads(each.lines), dict)
