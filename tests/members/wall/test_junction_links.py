"""Walls under separate labels that meet at a corner or a T."""

from dataclasses import replace
from functools import cache

import pytest
import shapely

from detailer.mechanics.bending import cut_length, weight
from detailer.mechanics.clashes import find_clashes
from detailer.members.constructability import with_totals
from detailer.members.junctions import join_walls, with_clashes
from detailer.members.junctions.checks import link_checks
from detailer.members.junctions.site import junctions_of
from detailer.members.records import lifted, singly
from detailer.members.wall import designed, detail_wall, with_neighbours
from detailer.model.bars import Bar
from detailer.model.geometry import Frame, Leg
from detailer.schedule.shapes import shape_of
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


def test_links_of_one_cut_length_are_of_one_shape():
    links = [bar for x in (0, 2000) for bar in links_of(pair(x)[3][1])]
    assert {cut_length(bar) % 10 for bar in links} == {0}
    assert len({*map(shape_of, links)}) == len({(bar.diameter, cut_length(bar)) for bar in links})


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


def test_links_that_leave_the_concrete_fail_their_cover():
    walls, basis, alone, joined = pair(2000)
    junction = next(junctions_of(walls[1], {member.name: member for member in alone}, basis))
    links = [bar.placed(junction.frame.inverse()) for bar in links_of(joined[1])]
    deeper = [with_points(bar, lambda p: (-290 if p[0] < 0 else p[0], *p[1:])) for bar in links]
    assert failing(link_checks(junction, deeper)) == {"wall.cover"}


@pytest.mark.parametrize(("x", "angle"), [(2000, 70), (0, 110)])
def test_walls_that_meet_askew_share_no_concrete_and_are_linked(x, angle):
    _, _, _, (flange, stem) = pair(x, angle)
    assert not failing([*flange.checks, *stem.checks])
    assert links_of(stem)
    assert not find_clashes(flange.bars, stem.bars, ties_too=True)
    a, b = (shapely.Polygon(member.stories[0].outline) for member in (flange, stem))
    assert a.intersection(b).area < 50
    # The stem's end lies along the flange's face, over 300 / sin(70) = 319.
    assert b.exterior.intersection(a.buffer(0.5)).length == pytest.approx(319, abs=3)


def test_a_link_at_a_skew_is_anchored_from_the_face_that_it_enters():
    walls, basis, alone, _ = pair(2000, 70)
    junction = next(junctions_of(walls[1], {member.name: member for member in alone}, basis))

    def provided(y):
        points = ((900, y, 1000), (-250, y, 1000), (-250, -y, 1000))
        link = Bar(10, 400, "u_bar", "web", points, ("plain", "hook"), 35)
        checks = link_checks(junction, [link])
        return next(c.capacity for c in checks if c.id == "junction.link_anchorage")

    # The wedge is 50 / tan(70) = 18 deep at one curtain, and 250 / tan(70) = 91 at the other.
    assert sorted(map(provided, (-100, 100))) == [255 - 91, 255 - 18]


def test_a_thin_flange_cannot_anchor_the_links():
    assert "junction.link_anchorage" in failing(pair(2000, thickness=160)[3][1].checks)


def test_a_clash_between_walls_fails_both_and_has_a_place():
    walls, basis, _, (flange, stem) = pair(2000)
    stray = next(bar for bar in flange.bars if bar.role == "vertical").copy(0)
    for member in with_clashes(walls, [flange, replace(stem, bars=(*stem.bars, stray))], basis):
        check = next(check for check in member.checks if check.status == "fails")
        assert (check.id, check.at is not None) == ("wall.clash", True)


def test_the_measures_count_the_links_and_the_clashes_between_walls():
    walls, basis, alone, (flange, stem) = pair(2000)
    added = with_totals(stem).measures.weight - alone[1].measures.weight
    assert added == pytest.approx(sum(map(weight, links_of(stem))), abs=1)
    stray = next(bar for bar in flange.bars if bar.role == "vertical").copy(0)
    both = with_clashes(walls, [flange, replace(stem, bars=(*stem.bars, stray))], basis)
    assert all(with_totals(member).measures.clashes for member in both)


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
    # The stem meets both faces, at 150 and at 175, with no gap.
    assert b.bounds[1] == pytest.approx(150, abs=0.1)
    assert not failing([check for member in members for check in member.checks])


def test_a_thick_end_stops_at_the_wall_that_takes_the_junction():
    legs = (Leg((0, 0), (600, 0), 400), Leg((600, 0), (2400, 0), 300))
    stem = cantilever(legs=legs, heights=(3200,), frame=Frame((1000, 0), 90), name="B")
    walls = with_neighbours([cantilever(2000, 300, (3200,), name="A"), stem])
    outline = designed(walls[1], basis_for(stem)).stories[0].outline
    assert min(y for _, y in outline) == pytest.approx(150)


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
