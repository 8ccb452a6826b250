"""A wall that stands on a wall of another label, and the shapes of bars with two hooks."""

from dataclasses import replace
from functools import cache

import pytest
import shapely

from detailer.mechanics.bending import cut_length
from detailer.mechanics.clashes import find_clashes
from detailer.members.junctions import join_walls, with_clashes
from detailer.members.junctions.easing import eased
from detailer.members.junctions.room import Room
from detailer.members.records import singly
from detailer.members.wall import designed, with_neighbours
from detailer.model.bars import UPRIGHT, Bar
from detailer.model.geometry import Frame
from detailer.schedule.shapes import shape_of
from tests.members.wall.made_walls import basis_for, cantilever

FLOOR = 3200


@cache
def stacked(x=730):
    light = {"heights": (FLOOR, FLOOR), "axial": 0.02, "shear": 0.02}
    lower = cantilever(4000, 300, name="A", **light)
    upper = cantilever(1900, 300, name="B", frame=Frame((x, 0), 0), **light)
    basis = basis_for(lower)
    walls = with_neighbours(
        [replace(lower, stories=lower.stories[:1]), replace(upper, stories=upper.stories[1:])]
    )
    return walls, basis, [designed(wall, basis) for wall in walls]


@pytest.mark.parametrize("x", [730, 1000])
def test_the_two_cages_are_cleared_of_each_other(x):
    walls, basis, alone = stacked(x)
    assert find_clashes(alone[0].bars, alone[1].bars)
    lower, upper = with_clashes(walls, join_walls(walls, alone, basis), basis)
    assert not find_clashes(lower.bars, upper.bars, ties_too=True)
    assert {cut_length(bar) % 10 for bar in (*lower.bars, *upper.bars)} == {0}
    assert not [c.id for member in (lower, upper) for c in member.checks if c.status == "fails"]


def test_feet_keep_their_cover_in_the_wall_below():
    _, basis, (_, upper) = stacked()
    feet = [bar for bar in singly(upper.bars) if bar.role in UPRIGHT and bar.points[0][2] < FLOOR]
    core = shapely.box(0, -150, 4000, 150).buffer(-basis.office.cover)
    assert feet
    assert all(core.contains(shapely.Point(bar.points[0][:2])) for bar in feet)


def test_a_foot_may_not_be_turned_out_of_the_wall_below():
    _, basis, (lower, upper) = stacked()
    room = Room(upper, [lower], basis.office)
    shank = ((1500, 80, 2900), (1500, 80, 4000))
    along, out = (
        Bar(12, 400, "dowel", "web", (tip, *shank), ("hook", "plain"), 42)
        for tip in ((1690, 80, 2900), (1500, 270, 2900))
    )
    assert (room.fits(along), room.fits(out)) == (True, False)


def test_a_foot_in_the_cover_of_the_wall_below_fails_until_it_is_turned():
    walls, basis, (lower, upper) = stacked()
    points = ((1500, 130, 2700), (1500, -62, 2700), (1500, -62, 4000))
    dowel = Bar(12, 400, "dowel", "web", points, ("hook", "plain"), 42)
    own, theirs = replace(upper, bars=(dowel,), checks=()), replace(lower, bars=())
    [check] = with_clashes(walls, [theirs, own], basis)[1].checks
    # The face is at 150, and the tip at 130 has a radius of 6.
    assert (check.id, check.status, check.capacity) == ("wall.cover", "fails", 14)
    [(_, moved)] = eased(own, [theirs], basis, aside=False)
    [check] = with_clashes(walls, [theirs, replace(own, bars=tuple(moved))], basis)[1].checks
    assert check.status == "ok"


def test_a_tied_bar_is_cranked_under_its_floor_and_keeps_its_place_above():
    _, basis, (lower, upper) = stacked()
    points = ((1690, 80, 2500), (1500, 80, 2500), (1500, 80, 4000))
    dowel = Bar(12, 400, "dowel", "boundary", points, ("hook", "plain"), 42)
    across = Bar(12, 400, "horizontal", "web", ((100, 85, 2900), (3900, 85, 2900)))
    own, theirs = replace(upper, bars=(dowel,)), replace(lower, bars=(across,))
    [(_, [moved])] = eased(own, [theirs], basis, aside=True)
    assert not find_clashes([moved], [across])
    assert [point[:2] for point in moved.points if point[2] >= FLOOR] == [(1500, 80)] * 2
    (_, low, z_low), (_, high, z_high) = moved.points[2:4]
    assert z_high - z_low >= 6 * abs(high - low) > 0


def test_a_bar_straight_over_another_is_cranked_above_the_floor():
    _, basis, (lower, upper) = stacked()
    points = ((1690, 80, 2500), (1500, 80, 2500), (1500, 80, 4000))
    dowel = Bar(16, 400, "dowel", "boundary", points, ("hook", "plain"), 56)
    under = Bar(16, 400, "vertical", "boundary", ((1500, 80, 0), (1500, 80, FLOOR - 10)))
    own, theirs = replace(upper, bars=(dowel,)), replace(lower, bars=(under,))
    [(_, [moved])] = eased(own, [theirs], basis, aside=True)
    assert not find_clashes([moved], [under])
    assert moved.points[2][2] == FLOOR
    assert moved.points[-1][:2] == (1500, 80)


def test_a_bar_with_two_hooks_has_them_square_or_in_one_plane():
    wall = cantilever(1500, 250, (2800,), axial=0.02, shear=0.02)
    bars = designed(wall, basis_for(wall, cover=20)).bars
    hooked = [bar for bar in bars if bar.role in UPRIGHT and bar.ends == ("hook", "hook")]
    assert hooked
    assert {abs(twist) for bar in hooked for twist in shape_of(bar).twists} <= {0, 90}
