"""Walls under separate labels that meet at a corner or a T."""

from dataclasses import replace
from functools import cache

import pytest
import shapely

from detailer.mechanics.clashes import find_clashes
from detailer.members.junctions import join_walls, with_clashes
from detailer.members.junctions.checks import link_checks
from detailer.members.junctions.site import junctions_of
from detailer.members.records import lifted, singly
from detailer.members.wall import designed, detail_wall, with_neighbours
from detailer.model.geometry import Frame, Leg
from tests.members.wall.made_walls import basis_for, cantilever


@cache
def pair(x, angle=90, thickness=300):
    flange = cantilever(4000, thickness, (3200,), name="A")
    stem = cantilever(3000, 300, (3200,), name="B", frame=Frame((x, 0), angle))
    walls, basis = with_neighbours([flange, stem]), basis_for(flange)
    alone = [detail_wall(wall, basis) for wall in walls]
    return walls, basis, alone, with_clashes(walls, join_walls(walls, alone, basis), basis)


def failing(checks):
    return {check.id for check in checks if check.status == "fails"}


def links_of(member):
    return [bar for bar in member.bars if bar.role == "u_bar" and bar.ends[1] == "hook"]


@pytest.mark.parametrize("x", [0, 2000])
def test_each_horizontal_bar_has_one_link_and_nothing_is_doubled(x):
    _, _, alone, (flange, stem) = pair(x)
    assert (flange.status, stem.status) == ("ok", "ok")
    assert not links_of(flange)
    horizontals = [bar for bar in singly(alone[1].bars) if bar.role == "horizontal"]
    assert len(list(singly(links_of(stem)))) == len(horizontals)
    assert all(-110 <= bar.points[1][1] < 0 for bar in links_of(stem))
    assert not find_clashes([*flange.bars, *stem.bars])
    a, b = (shapely.Polygon(member.stories[0].outline) for member in (flange, stem))
    assert a.intersection(b).area < 1


def with_points(bar, change):
    return replace(bar, points=tuple(map(change, bar.points)))


@pytest.mark.parametrize(
    ("id", "weaken"),
    [
        ("link_area", lambda bar: replace(bar, diameter=8)),
        ("link_anchorage", lambda bar: with_points(bar, lambda p: (max(p[0], -120), *p[1:]))),
        ("link_anchorage", lambda bar: replace(bar, points=bar.points[:2], ends=("plain",) * 2)),
        ("link_lap", lambda bar: with_points(bar, lambda p: (min(p[0], 350), *p[1:]))),
        ("link_gap", lambda bar: lifted(bar, 140)),
    ],
)
def test_each_check_fails_on_weakened_links(id, weaken):
    walls, basis, alone, joined = pair(2000)
    junction = next(junctions_of(walls[1], {member.name: member for member in alone}, basis))
    links = [bar.placed(junction.frame.inverse()) for bar in links_of(joined[1])]
    assert not failing(link_checks(junction, links))
    assert f"junction.{id}" in failing(link_checks(junction, [weaken(bar) for bar in links]))


def test_a_thin_flange_cannot_anchor_the_links():
    assert "junction.link_anchorage" in failing(pair(2000, thickness=160)[3][1].checks)


def test_a_clash_between_walls_fails_both_and_has_a_place():
    walls, basis, _, (flange, stem) = pair(2000)
    stray = next(bar for bar in flange.bars if bar.role == "vertical").copy(0)
    for member in with_clashes(walls, [flange, replace(stem, bars=(*stem.bars, stray))], basis):
        check = next(check for check in member.checks if check.status == "fails")
        assert (check.id, check.at is not None) == ("wall.clash", True)


def test_walls_that_meet_end_to_end_are_said_to_have_no_links():
    for member in pair(4000, angle=0)[3]:
        assert ("junction.unlinked", "not_checked") in {(c.id, c.status) for c in member.checks}


def joined(*walls):
    walls, basis = with_neighbours(walls), basis_for(walls[0])
    alone = [designed(wall, basis) for wall in walls]
    return walls, basis, alone, with_clashes(walls, join_walls(walls, alone, basis), basis)


def test_links_span_a_wall_that_is_too_short_to_lap_them_and_hook_at_its_end():
    stem = cantilever(
        650, 300, (3200,), axial=0.02, shear=0.005, frame=Frame((1000, 0), 90), name="B"
    )
    walls, basis, alone, (_, stem) = joined(cantilever(2000, 300, (3200,), name="A"), stem)
    assert not failing(stem.checks)
    assert {bar.ends for bar in links_of(stem)} == {("hook", "hook")}
    junction = next(junctions_of(walls[1], {member.name: member for member in alone}, basis))
    links = [bar.placed(junction.frame.inverse()) for bar in links_of(stem)]
    straight = [replace(bar, points=bar.points[1:], ends=("plain", "hook")) for bar in links]
    assert "junction.link_lap" in failing(link_checks(junction, straight))


def test_a_joint_between_two_thicknesses_of_a_flange_is_no_corner():
    legs = (Leg((0, 0), (1000, 0), 300), Leg((1000, 0), (2000, 0), 350))
    stem = cantilever(2400, 300, (3200,), frame=Frame((1000, 0), 90), name="B")
    members = joined(cantilever(legs=legs, heights=(3200,), name="A"), stem)[3]
    a, b = (shapely.Polygon(member.stories[0].outline) for member in members)
    assert a.intersection(b).area < 1
    assert not failing([check for member in members for check in member.checks])


def test_a_clash_with_the_wall_underneath_says_so():
    walls, basis, _, (flange, stem) = pair(2000)
    dowel = next(bar for bar in stem.bars if bar.role == "dowel").copy(0)
    stray = replace(dowel, points=dowel.points[:2])
    both = with_clashes(walls, [replace(flange, bars=(*flange.bars, stray)), stem], basis)
    assert {c.note.key for c in both[0].checks if c.status == "fails"} == {"junction.clash_below"}


def test_walls_that_touch_are_never_worked_on_at_once():
    walls, basis, alone, _ = pair(0)
    far = [replace(wall, name=f"{wall.name}2") for wall in walls]
    far = [replace(wall, neighbours=(other,)) for wall, other in zip(far, far[::-1], strict=True)]
    members = [*alone, *(replace(member, name=f"{member.name}2") for member in alone)]
    waves = []

    def run(tasks):
        waves.append([task.args[0].name for task in tasks])
        return []

    join_walls([*walls, *far], members, basis, run=run)
    assert waves == [["A", "A2"], ["B", "B2"]] * 4
