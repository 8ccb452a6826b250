from dataclasses import replace
from itertools import combinations

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from shapely import LineString, box

from detailer.model.geometry import Frame
from detailer.schedule import (
    assign_marks,
    bar_list,
    picture,
    shape_of,
)
from detailer.schedule.pictures import PICTURE_HEIGHT, PICTURE_WIDTH
from tests.schedule import bent_bars as bent
from tests.schedule.bent_bars import ALL, member


def mirrored(bar):
    return replace(bar, points=tuple((x, -y, z) for x, y, z in bar.points))


def reversed_bar(bar):
    return replace(bar, points=bar.points[::-1], ends=bar.ends[::-1])


def marks(bars):
    return [bar.mark for bar in assign_marks([member("W", bars)])[0].bars]


def test_l_bar_has_outside_legs_and_a_centreline_length():
    # 400 + 600 - 2 (24 + 12) + 30 pi / 2 = 975.1
    shape = shape_of(bent.L_BAR)
    assert (shape.legs, shape.angles, shape.mandrel) == ((400, 600), (90,), 48)
    assert shape.cut_length == 975


def test_legs_of_a_135_degree_hook_run_to_the_tangent():
    # Centrelines 490 by 210 with a 10 mm bar; the tail is 75 straight and 30 of outside radius.
    shape = shape_of(bent.HOOP)
    assert shape.legs == (105, 220, 500, 220, 500, 105)
    assert shape.angles == (135, 90, 90, 90, 135)
    # 2 (440 + 160) + 2 x 75 + 25 (3 pi / 2 + 2 x 3 pi / 4) = 1585.6
    assert shape.cut_length == 1586


def test_two_corners_with_nothing_between_are_one_180_degree_bend():
    shape = shape_of(bent.HOOKED)
    assert (shape.legs, shape.angles) == ((96, 4012, 96), (180, 180))
    assert shape_of(bent.U_BAR).angles == (90, 90)


def test_a_point_on_a_straight_is_no_bend():
    assert shape_of(bent.bar([(0, 0), (1500, 0), (4000, 0)], 20)) == shape_of(bent.STRAIGHT)


def test_bars_that_differ_in_anything_a_yard_sees_have_their_own_marks():
    z_bar = bent.bar([(-800, 0), (0, 0), (0, 208), (800, 208)])
    in_plane = [
        replace(bent.TWISTED, points=((x, 0, 0), *bent.CRANKED.points)) for x in (300, -300)
    ]
    bars = [
        *ALL,
        *in_plane,
        z_bar,
        replace(bent.L_BAR, fy=500),
        replace(bent.L_BAR, bend_radius=42),
        replace(bent.L_BAR, ends=("plain", "coupler")),
        replace(bent.L_BAR, ends=("coupler", "plain")),
        replace(bent.STRAIGHT, diameter=22),
    ]
    assert sorted(marks(bars), key=int) == [str(n + 1) for n in range(len(bars))]


@settings(derandomize=True, max_examples=25, deadline=None)
@given(st.floats(-360, 360), st.floats(-1e5, 1e5), st.booleans(), st.booleans())
def test_marks_ignore_place_direction_and_mirroring(angle, offset, mirror, reverse):
    moved = [(mirrored(bar) if mirror else bar).placed(Frame((offset, 7), angle)) for bar in ALL]
    moved = [reversed_bar(bar) if reverse else bar for bar in moved]
    assert marks([*ALL, *moved]) == 2 * marks(ALL)
    assert marks(moved[::-1]) == marks(ALL)[::-1]


@pytest.mark.parametrize("hook", [(0, 300, 0), (200, 200, 0), (-200, 200, 0)])
def test_the_opposite_hand_of_a_twisted_bar_shares_the_mark_and_is_counted(hook):
    one = replace(bent.TWISTED, points=(hook, *bent.CRANKED.points), count=3)
    bars = [one, reversed_bar(one), replace(mirrored(one), count=4)]
    [row] = bar_list(assign_marks([member("W", bars)]))
    assert row.count == 10
    assert row.mirrored in (4, 6)


def test_bar_list_adds_up_over_members():
    members = [member("A", [replace(bent.L_BAR, count=4), bent.HOOP]), member("B", [bent.L_BAR])]
    dowels, hoops = bar_list(assign_marks(members))
    assert (dowels.mark, dowels.count, dowels.total_length) == ("1", 5, 4875)
    assert dowels.weight == pytest.approx(4.875 * 0.888, rel=1e-3)
    assert (dowels.members, hoops.members, hoops.role) == (("A", "B"), ("A",), "hoop")


CROWDED = bent.bar(
    [(0, 52), (1086, 52), (1322, 0), (2550, 0), (2786, 52), (3872, 52)], ends=("head", "head")
)


@pytest.mark.parametrize("bar", [*ALL, CROWDED])
def test_picture_gives_every_dimension_clear_of_the_line_and_of_the_others(bar):
    shape = shape_of(bar)
    drawn = picture(shape)
    assert {str(leg) for leg in shape.legs} <= {label.text for label in drawn.labels}
    ink = [LineString(drawn.line)]
    for label in drawn.labels:
        (x, y), half = label.at, 0.4 * len(label.text)
        ink.append(box(x - half, y - 0.5, x + half, y + 0.5))
    assert all(box(0, 0, PICTURE_WIDTH, PICTURE_HEIGHT).covers(part) for part in ink)
    assert not any(one.intersects(other) for one, other in combinations(ink, 2))
