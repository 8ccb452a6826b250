"""Special boundary elements at the jambs of a small opening."""

from dataclasses import replace
from functools import cache

import pytest

from detailer.members.openings import with_openings
from detailer.members.openings.piercing import opening_checks, sites_of, surveys_of
from detailer.members.openings.stress import jambs_of
from detailer.members.wall import designed
from tests.members.wall.made_walls import basis_for, cantilever
from tests.members.wall.test_openings import HEIGHTS, failing, holed, one


@cache
def made(axial=0.15):
    wall = cantilever(8000, 300, HEIGHTS, shear=0.05, axial=axial)
    member = designed(wall, basis_for(wall))
    wall = holed(wall, x=3600, height=1000)
    [site] = sites_of(surveys_of(wall, member.bars, basis_for(wall))[0])
    return site, with_openings(wall, member, basis_for(wall))


def at_jamb(bar):
    return 2300 < bar.points[2 % len(bar.points)][0] < 5700 and bar.points[0][2] < 3200


def each(roles, change):
    def weaken(bars):
        own = (change(b) if b.role in roles.split() and at_jamb(b) else b for b in bars)
        return [bar for bar in own if bar]

    return weaken


def moved(move):
    return lambda bar: replace(bar, points=tuple(move(*point) for point in bar.points))


def far(bar):
    return abs(bar.points[2][0] - 4000) > 1150 or abs(bar.points[3][0] - 4000) > 1150


def last_hoop_moved_on(bars):
    """To overlap the one before it by 60 mm."""
    ends = {
        id(b): sorted(x for x, _, _ in b.points[2:5])
        for b in bars
        if b.role == "hoop" and at_jamb(b)
    }
    before, last = sorted({(xs[0], xs[-1]) for xs in ends.values()}, key=lambda xs: xs[1])[-2:]
    shift = moved(lambda x, y, z: (x + before[1] - last[0] - 60, y, z))
    return [shift(b) if ends.get(id(b), [0])[-1] == last[1] else b for b in bars]


def test_the_stress_and_the_segment_s_load_are_those_of_a_hand_calculation():
    # P = 1.3 x 0.15 x 30 x 8000 x 300 = 14,040 kN on 7200 x 300: 6.5 MPa, which is over 0.2 fc.
    # Each segment carries half of it, and M x 2200/I of the net section on its 1.08 m2:
    # M = 2717 + 864 kN.m at the sill, I = 300 (8000^3 - 800^3)/12, so 0.616 MPa or 665 kN.
    right = jambs_of(made()[0])[1]
    assert right.special
    assert right.length == 3600
    assert right.axial == pytest.approx(7020e3 + 665e3, rel=0.005)


def test_both_jambs_are_confined_and_pass():
    _, member = made()
    assert not failing(member.checks)
    sides = {bar.points[2][0] > 4000 for bar in member.bars if bar.role == "hoop" and at_jamb(bar)}
    assert sides == {True, False}
    # 7685e3/(0.85 x 30 x 300 x 0.836) = 1202 mm of concrete, and more for the bars in tension.
    steps = {
        getattr(s, "symbol", ""): s.value for s in one(member, "opening.boundary_length").working
    }
    assert 1100 < steps["c"] < 1500


def test_a_lightly_loaded_jamb_gets_no_hoops():
    _, member = made(0.05)
    assert one(member, "opening.edge_stress").status == "ok"
    assert not any(bar.role == "hoop" and at_jamb(bar) for bar in member.bars)


def test_an_element_goes_on_in_the_story_above_until_the_stress_has_fallen():
    # 1.3 x 0.125 x 8000/7200 = 0.18 fc: over 0.15, and not over 0.2.
    def special(lower):
        wall = cantilever(8000, 300, HEIGHTS, shear=0.001, axial=0.25)
        wall = holed(holed(wall, x=3600) if lower else wall, x=3600, story=1)
        *_, site = sites_of(surveys_of(wall, made()[1].bars, basis_for(wall))[0])
        return [jamb.special for jamb in jambs_of(site)]

    assert (special(True), special(False)) == ([True, True], [False, False])


@pytest.mark.parametrize(
    ("id", "weaken"),
    [
        ("boundary_need", each("hoop", lambda bar: None)),
        ("boundary_length", each("hoop", lambda bar: None if far(bar) else bar)),
        ("confinement", each("crosstie", lambda bar: None)),
        ("supported_bars", each("crosstie", lambda bar: None)),
        ("unheld_bars", each("crosstie", moved(lambda x, y, z: (x, y / 2, z)))),
        ("tie_size", each("crosstie", lambda bar: replace(bar, diameter=8))),
        (
            "hoop_spacing",
            each(
                "hoop", lambda b: replace(b, count=(b.count + 1) // 2, step=(0, 0, 2 * b.step[2]))
            ),
        ),
        ("hoop_extension", each("hoop", moved(lambda x, y, z: (x, y, z + 400)))),
        (
            "hoop_leg",
            each("hoop", moved(lambda x, y, z: (x + 400 * (x > 4750), y, z))),
        ),
        ("hoop_overlap", last_hoop_moved_on),
        ("horizontal_anchorage", each("u_bar", moved(lambda x, y, z: (x, 1.4 * y, z)))),
    ],
)
def test_each_check_fails_on_a_weakened_element(id, weaken):
    site, member = made()
    assert f"opening.{id}" in failing(opening_checks(site, weaken(member.bars)))


def test_a_jamb_too_slender_for_its_height_fails():
    site, member = made()
    tall = replace(site, opening=replace(site.opening, z_top=site.opening.z_bottom + 5000))
    assert "opening.boundary_width" in failing(opening_checks(tall, member.bars))
