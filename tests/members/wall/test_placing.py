"""Cages that a drafter would not mark, and that a fixer can build where the section changes."""

import math
from collections import Counter
from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest
import shapely

from detailer.members.wall import designed
from detailer.members.wall.grid import Grid, bays_of
from detailer.members.wall.shape import stacks_of
from detailer.model.fixes import Fix
from detailer.model.geometry import Column, Leg
from detailer.schedule.shapes import shape_of
from tests.members.wall.made_walls import basis_for, cantilever

TWO = (3200, 3200)
TALL = (5000, 400, (3200,) * 5)


def cage(wall, **basis):
    return designed(wall, basis_for(wall, **basis))


def failures(member):
    return sorted({check.id for check in member.checks if check.status == "fails"})


def bars(member, *roles):
    return [bar for bar in member.bars if bar.role in roles]


def cranks(bar):
    """(offset, level of its top) of each."""
    steps = ((math.dist(a[:2], b[:2]), a[2], b[2]) for a, b in pairwise(bar.points))
    return [(round(offset, 1), top) for offset, foot, top in steps if offset > 0.5 and top > foot]


@cache
def tall():
    return cage(cantilever(*TALL, axial=0.12, shear=0.07))


@pytest.mark.parametrize("length", [1850, 2554, 3730, 5500])
def test_only_the_two_end_gaps_are_not_round(length):
    wall = cantilever(length, heights=(3200,))
    tiers = stacks_of(wall, basis_for(wall))[0].tiers
    first, *web, last = np.diff(bays_of(tiers, Grid(150, 300, False, 54, 12, 20))[0].stations)
    assert {round(gap, 6) for gap in web} <= {200, 225, 250, 275, 300}
    assert 137 < first == pytest.approx(last)
    assert first + sum(web) + last == pytest.approx(length - 2 * 64)


def test_cranks_are_a_bar_s_own_diameter_or_a_round_figure():
    found = {(bar.diameter, e) for bar in bars(tall(), "vertical") for e, _ in cranks(bar)}
    assert not failures(tall())
    assert len({bar.diameter for bar in bars(tall(), "vertical") if bar.zone == "boundary"}) > 1
    assert all(offset == diameter or offset % 10 == 0 for diameter, offset in found)


def test_the_top_hooks_of_one_size_are_one_mark():
    tops = [bar for bar in bars(tall(), "vertical") if bar.ends[1] == "hook"]
    assert len({shape_of(bar) for bar in tops}) == len({bar.diameter for bar in tops})


def test_hoops_are_small_and_of_round_sizes():
    hoops = bars(tall(), "hoop")
    assert max(bar.diameter for bar in hoops) == 12
    assert all(max(shape_of(bar).legs) % 5 == 0 for bar in hoops)


def test_horizontal_bars_enter_the_core_at_one_in_six_and_keep_their_shape_in_a_section():
    cored = [bar for bar in bars(tall(), "horizontal") if len(bar.points) > 4]
    runs = [np.abs(np.diff(bar.points, axis=0)[:, :2]) for bar in cored]
    assert max(dy / dx for dx, dy in np.concatenate(runs) if dx > 1) <= 1 / 6 + 1e-6
    sections = {fixes for _, fixes in tall().as_fixed if any(fix.special for fix in fixes)}
    assert len({shape_of(bar) for bar in cored}) <= len(sections)


def test_a_new_end_s_bars_start_from_the_web_bars_under_it():
    member = cage(cantilever([5000, 4000], 250, TWO, axial=0.05))
    assert not failures(member)
    corners = [
        bar
        for bar in bars(member, "vertical")
        if bar.zone == "boundary" and 3900 < bar.points[-2][0] < 4000 and bar.points[-1][2] > 6000
    ]
    assert min(bar.points[0][2] for bar in corners) == 0


def test_a_bar_that_moves_outwards_is_cranked_above_the_hoops_that_it_leaves():
    legs = [(Leg((0, 0), (4000, 0), 210),), (Leg((1500, 0), (2150, 0), 260),)]
    member = cage(cantilever(legs=legs, heights=TWO, axial=0.02, shear=0.005), cover=20)
    assert not failures(member)
    assert any(3200 < top < 3700 for bar in bars(member, "vertical") for _, top in cranks(bar))


def test_dowels_for_a_much_thinner_story_come_up_from_the_foundation():
    member = cage(cantilever(8000, [450, 250], TWO, axial=0.03, shear=0.03), code="aci318-19")
    assert not failures(member)
    long = [bar for bar in bars(member, "dowel") if bar.points[-1][2] > 3200]
    assert {bar.points[0][2] < 0 for bar in long if bar.zone == "boundary"} == {True}


def test_where_those_dowels_do_not_fit_the_failure_is_the_change_of_section():
    member = cage(cantilever(1200, [400, 200], (2800, 2800), axial=0.05, shear=0.03), cover=30)
    assert failures(member) == ["wall.lap_exclusion"]


def test_horizontal_bars_pass_inside_the_cranks_under_a_thinner_story():
    assert not failures(cage(cantilever(4000, [500, 450], TWO, axial=0.2, shear=0.1), cover=25))


def test_a_column_that_barely_stands_out_takes_the_web_s_cage_and_is_still_drawn():
    wall = cantilever(3000, 400, (3200,), axial=0.15, shear=0.1)
    columns = (Column((0, 0), (450, 450), 0), Column((3000, 0), (450, 450), 0))
    member = cage(replace(wall, stories=(replace(wall.stories[0], columns=columns),)))
    assert not failures(member)
    assert (-225, -225) in member.stories[0].outline
    assert ("wall.shape", "advice") in {(check.id, check.status) for check in member.checks}


def test_a_pier_too_short_for_a_lap_in_its_middle_half_takes_couplers():
    wall = cantilever(700, 400, (3200, 3200, 1900), axial=0.05, shear=0.01)
    member = cage(wall, boundary_bars=(25,))
    assert "wall.pier_laps" not in failures(member)
    assert any("coupler" in bar.ends for bar in member.bars)


def test_a_zone_beside_a_column_and_a_web_across_one_pass():
    wall = cantilever(6000, 350, (3200,), axial=0.25, shear=0.12)
    columns = tuple(Column((x, 0), (550, 550), 0) for x in (0, 3000))
    member = cage(replace(wall, stories=(replace(wall.stories[0], columns=columns),)), cover=30)
    assert not failures(member)


def test_the_closed_bars_of_a_square_pier_count_in_its_shear():
    assert not failures(cage(cantilever(600, 600, (2800,), axial=0.1, shear=0.02)))


def test_a_design_that_is_fixed_as_built_gives_the_same_bars():
    wall, fixes = cantilever(*TALL, axial=0.12, shear=0.07), dict(tall().as_fixed)
    stories = tuple(replace(story, fixes=fixes[story.name]) for story in wall.stories)
    again = cage(replace(wall, stories=stories))
    counts = [
        Counter((bar.diameter, shape_of(bar)) for bar in each.bars for _ in range(bar.count))
        for each in (tall(), again)
    ]
    assert counts[0] == counts[1]


@pytest.mark.parametrize(("start", "width"), [(1000, 260 - 50), (950, 210 - 50)])
def test_a_pier_s_hoops_go_down_as_wide_as_the_concrete_below_allows(start, width):
    below = tuple(
        Leg((a, 0), (b, 0), t) for a, b, t in ((0, 1000, 210), (1000, 1600, 260), (1600, 3000, 210))
    )
    legs = [below, (Leg((start, 0), (1600, 0), 260),)]
    wall = cantilever(heights=TWO, legs=legs, axial=0.01, shear=0.004)
    member = cage(wall, code="aci318-19", cover=25)
    assert not failures(member)
    hoops = [
        b for b in bars(member, "hoop") if b.points[0][2] < 3200 and 900 < b.points[0][0] < 1600
    ]
    outside = {2 * abs(bar.points[3][1]) + bar.diameter for bar in hoops}
    assert outside
    assert all(width - 5 <= each <= width for each in outside)


def test_a_leg_s_u_bars_close_round_its_own_edge_bars():
    legs = (Leg((0, 0), (2400, 0), 250), Leg((2400, 0), (6000, 60), 250))
    wall = cantilever(heights=(3200,), legs=legs, shear=0.2, axial=0.02)
    member = cage(wall, code="aci318-19", cover=25)
    # The kink itself is left to the engineer.
    assert (failures(member), member.status) == ([], "not_checked")
    [story] = member.stories
    assert shapely.Polygon(story.outline).contains(shapely.box(2390, -120, 2410, 120))


def test_the_hoops_of_a_column_reach_up_to_the_pier_that_stands_on_it():
    column = Leg((0, 0), (600, 0), 320)
    legs = [(column, Leg((600, 0), (2400, 0), 210)), (column,)]
    wall = cantilever(heights=(3050, 3000), legs=legs, axial=0.01, shear=0.004)
    member = cage(wall, code="aci318-19", cover=25)
    assert not failures(member)
    levels = [bar.points[0][2] + (bar.count - 1) * bar.step[2] for bar in bars(member, "hoop")]
    assert any(3050 - 150 <= z < 3050 for z in levels)


def test_bars_are_cranked_into_a_story_even_if_it_is_too_thin():
    wall = cantilever(2000, [150, 120], TWO, axial=0.02, shear=0.02)
    found = failures(cage(wall, cover=20, boundary_bars=(14,)))
    assert "wall.thickness" in found
    assert "wall.cover" not in found


def test_ties_suit_the_smaller_bars_that_pass_down_through_them():
    wall = cantilever([1200, 1000], 400, (3090, 3090), axial=0.02, shear=0.01)
    lower = replace(wall.stories[0], fixes=(Fix(boundary_bar=25),))
    member = cage(replace(wall, stories=(lower, wall.stories[1])))
    assert {bar.diameter for bar in bars(member, "vertical")} == {20, 25}
    assert not failures(member)
