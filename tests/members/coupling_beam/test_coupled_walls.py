"""Beams among the real bars of their walls."""

from dataclasses import replace
from itertools import pairwise

import pytest

from detailer.mechanics import passing
from detailer.mechanics.bending import weight
from detailer.mechanics.clashes import find_clashes
from detailer.members.coupling_beam import with_beam_depths
from detailer.members.coupling_beam.design import sort_into_types
from detailer.members.coupling_beam.room import room_of
from detailer.members.coupling_beam.site import Surroundings
from detailer.members.wall import designed, detail_wall
from detailer.model.bars import Bar
from detailer.model.fixes import Fix
from detailer.model.geometry import Leg
from detailer.model.members import Concrete, Member
from tests.members.coupling_beam.made_beams import couple, coupled, named


@pytest.fixture(scope="module")
def built():
    beams, walls, basis = coupled(angle=30, kind="diagonal")
    before = [detail_wall(wall, basis) for wall in walls]
    return before, *couple(beams, walls, before, basis)


def concrete_of(walls):
    """Walls with no bars."""
    return [
        Member(
            w.name,
            "wall",
            tuple(
                Concrete(s.name, s.z_bottom, s.z_top, 25, leg.outline)
                for s in w.stories
                for leg in s.legs
            ),
            (),
            (),
        )
        for w in walls
    ]


def among_concrete(beams, walls, basis):
    return couple(beams, walls, concrete_of(walls), basis)[1]


def test_the_walls_ties_were_in_the_way_and_are_no_longer(built):
    before, after, beams = built
    bars = [bar for beam in beams for bar in beam.bars]
    assert all(find_clashes(bars, wall.bars) for wall in before)
    assert not any(find_clashes(bars, wall.bars) for wall in after)
    assert [(beam.name, beam.status) for beam in beams] == [("B@S1", "ok"), ("B@S2", "ok")]
    assert beams[0].coupling.piers == ("L", "R")


def test_the_walls_lose_nothing(built):
    for old, new in zip(*built[:2], strict=True):
        standing = [[weight(b) for b in m.bars if b.role == "vertical"] for m in (old, new)]
        assert sum(standing[1]) == pytest.approx(sum(standing[0]), rel=1e-4)
        assert sum(bar.count for bar in new.bars) > sum(bar.count for bar in old.bars)
        failing = [{(c.id, c.story) for c in m.checks if c.status == "fails"} for m in (old, new)]
        assert failing[1] <= failing[0]


def test_at_the_roof_the_diagonals_bend_under_the_top(built):
    bars = [bar for bar in built[2][1].bars if bar.role == "diagonal"]
    assert {len(bar.points) for bar in bars} == {3}
    assert max(z for bar in bars for *_, z in bar.points) < 6400 - 40


def test_a_bar_that_cannot_be_passed_is_named_with_its_place():
    beams, walls, basis = coupled(shears=(300e3,), kind="diagonal")
    members = concrete_of(walls)
    fence = Bar(
        40, 400, "vertical", "web", ((900, -700, 0), (900, -700, 3200)), count=11, step=(0, 40, 0)
    )
    members[0] = replace(members[0], bars=(fence,))
    clash = named(couple(beams, walls, members, basis)[1][0].checks, "clash")
    assert (clash.status, clash.note.values["name"]) == ("fails", "L")
    assert clash.at[0] == pytest.approx(900, abs=30)


def test_like_beams_share_a_type_and_the_roof_has_its_own():
    beams, walls, basis = coupled(shears=(800e3, 700e3, 600e3, 400e3, 350e3, 350e3))
    around = Surroundings(concrete_of(walls), beams, basis)
    types = sort_into_types([around.site(beam, beam.span) for beam in beams])
    stories = [[site.beam.story for site in alike] for alike in types]
    assert stories == [["S1", "S2", "S3"], ["S4", "S5"], ["S6"]]


def test_a_fix_that_cannot_be_built_still_fails_once_the_ties_have_moved():
    beams, walls, basis = coupled(shears=(300e3,), kind="diagonal")
    stories = (replace(walls[0].stories[0], fixes=(Fix(at="leg 4 start"),)),)
    walls = [replace(walls[0], stories=stories), walls[1]]
    before = [designed(wall, basis) for wall in walls]
    after = couple(beams, walls, before, basis)[0][0]
    assert after.bars != before[0].bars
    assert "wall.fixed" in {check.id for check in after.checks if check.status == "fails"}


def test_a_thinner_wall_above_takes_no_cover_from_the_side_bars():
    def thinned(wall):
        lower, upper = wall.stories
        legs = (replace(upper.legs[0], thickness=350),)
        return replace(wall, stories=(lower, replace(upper, legs=legs)))

    beams, walls, basis = coupled(kind="diagonal")
    [beam] = among_concrete(beams[:1], [thinned(wall) for wall in walls], basis)
    assert {check.status for check in beam.checks if check.id.endswith("wall_cover")} == {"ok"}
    # The diagonals do enter that wall: 350 / 2 less the cover of 40.
    frame, diagonals = beams[0].span.frame, [b for b in beam.bars if b.role == "diagonal"]
    assert max(abs(frame.to_local(*b.points[0][:2])[1]) + b.diameter / 2 for b in diagonals) <= 135


def test_one_label_over_both_sides_is_reported():
    beams, (left, right), basis = coupled(shears=(100e3,), span=3000, depth=600)
    story, legs = left.stories[0], (*left.stories[0].legs, *right.stories[0].legs)
    both = replace(left, stories=(replace(story, legs=legs),))
    check = named(among_concrete(beams, [both], basis)[0].checks, "piers")
    assert (check.status, check.note.key) == ("advice", "beam.one_label")
    solid = replace(story, legs=(Leg(legs[0].start, legs[1].end, 450),))
    [beam] = among_concrete(beams, [replace(left, stories=(solid,))], basis)
    assert (beam.status, named(beam.checks, "shape").note.key) == (
        "not_checked",
        "beam.inside_pier",
    )


def test_an_end_with_no_wall_is_not_checked():
    beams, walls, basis = coupled(shears=(100e3,), span=3000, depth=600)
    [beam] = among_concrete(beams, walls[:1], basis)
    assert beam.status == "not_checked"
    assert named(beam.checks, "bar_anchorage", "right").status == "not_checked"
    assert named(beam.checks, "bar_anchorage", "left").status == "ok"


@pytest.mark.parametrize(
    ("span", "depth", "pier", "missed"),
    [
        (1800, 600, 1500, []),
        (1100, 600, 1500, ["ductile_span"]),
        (3300, 600, 1500, ["ductile_share"]),
        (1800, 600, 2500, ["ductile_walls"]),
    ],
)
def test_ductile_coupled_wall_conditions(span, depth, pier, missed):
    wall = coupled(shears=(100e3,), span=span, depth=depth, pier=pier, kind="conventional")
    checks = [check for check in among_concrete(*wall)[0].checks if "ductile" in check.id]
    assert [c.id.split(".")[1] for c in checks if c.status == "advice"] == missed
    assert len(checks) == 3


def test_the_levels_that_a_slope_closes_to_a_tie():
    # Bars of 20 and 10 with 1 between: 16 apart, and 16/cos(45) = 22.6 measured upright.
    slope = passing.chords([Bar(20, 400, "diagonal", "beam", ((-500, 0, -400), (500, 0, 600)))])
    leg = Bar(10, 400, "crosstie", "boundary", ((0, -100, 0), (0, 100, 0)))
    [(low, high)] = passing.blocked(leg, slope, 2)
    assert (low, high) == pytest.approx((100 - 22.6, 100 + 22.6), abs=0.6)


def test_a_blocked_layer_is_doubled_so_that_no_gap_grows():
    row = passing.dodging([0, 100, 200, 300], 100, [(80, 130)], 12)
    assert row == [0, 80, 180, 200, 300]
    assert max(b - a for a, b in pairwise(row)) <= 100
    assert passing.dodging([0, 100, 200], 100, [(40, 160)], 12) is None


def test_a_pier_bends_over_the_height_that_its_beams_leave():
    beams, walls, basis = coupled(shears=(200e3,), pier=900)
    steps = (
        step
        for check in detail_wall(with_beam_depths(walls, beams)[0], basis).checks
        for step in check.working
        if getattr(step, "clause", "") == "column_shear"
    )
    step = next(steps)
    # A story of 3200 under a beam 1000 deep.
    assert step.value == pytest.approx(2 * step.arguments[0] / 2200)


def test_a_wall_that_no_beam_meets_keeps_its_height():
    beams, walls, _ = coupled()
    short = [
        replace(b, span=Leg(b.span.start, b.span.frame.to_building(900, 0), 450)) for b in beams
    ]
    depths = [wall.stories[0].beam_depth for wall in with_beam_depths(walls, short)]
    assert depths == [1000, 0]


def test_side_bars_are_not_turned_out_at_an_end_with_no_wall():
    beams, walls, basis = coupled(shears=(100e3,), span=3000, depth=600)
    narrow = replace(beams[0], span=replace(beams[0].span, thickness=250))
    concrete = Concrete("S1", 0, 3200, 25, walls[0].stories[0].legs[0].outline, ())
    around = Surroundings([Member("L", "wall", (concrete,), (), ())], [narrow], basis)
    room = room_of([around.site(narrow, narrow.span)], lambda _: True)
    assert (room.sides, room.level_sides) == ((-225, 225), (-125, 125))
