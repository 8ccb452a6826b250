"""What the design draws for walls of each kind, read from the bars and the checks."""

from dataclasses import replace
from functools import cache
from itertools import pairwise

import numpy as np
import pytest

from detailer.mechanics.bending import cut_length
from detailer.members.wall import check_wall, detail_wall, with_neighbours
from detailer.members.wall.remedies import thickened
from detailer.model.building import Summary
from detailer.model.checks import Given
from detailer.model.geometry import Column, Leg
from tests.members.wall.made_walls import basis_for, cantilever

TWO = (3200, 3200)
SPECIAL = {"axial": 0.1, "shear": 0.07, "heights": (3200,) * 3, "length": 3000}


def detailed(wall, **basis):
    return detail_wall(wall, basis_for(wall, **basis))


@cache
def special():
    return detailed(cantilever(**SPECIAL))


def failures(member):
    return sorted({check.id for check in member.checks if check.status == "fails"})


def bars(member, *roles, zone=None):
    return [b for b in member.bars if b.role in roles and zone in (None, b.zone)]


def steps(member, id, story):
    check = next(c for c in member.checks if (c.id, c.story) == (id, story))
    return check, {step.clause: step.value for step in check.working if hasattr(step, "clause")}


def test_boundary_bars_run_from_the_foundation_past_the_first_floor_unspliced():
    member = special()
    assert failures(member) == []
    starters = [b for b in bars(member, "vertical", "dowel", zone="boundary") if b.points[0][2] < 0]
    assert starters
    assert all(b.ends[0] == "hook" and b.points[-1][2] > 3200 for b in starters)
    assert min(s.z_bottom for s in member.spans if (s.kind, s.zone) == ("lap", "boundary")) == 3200
    assert min(s.z_bottom for s in member.spans if (s.kind, s.zone) == ("lap", "web")) == 0


def test_web_laps_are_a_quarter_longer_at_the_critical_section():
    assert steps(special(), "wall.lap_length", "S1")[1]["tension_lap"] == pytest.approx(
        1.25 * max(1.3 * steps(special(), "wall.lap_length", "S1")[1]["basic_development"], 300)
    )


def test_horizontal_bars_hook_inside_the_boundary_bars():
    member = special()
    lowest = min(bars(member, "horizontal"), key=lambda bar: bar.points[0][2])
    upright = [b for b in bars(member, "vertical", zone="boundary") if b.points[0][2] < 0]
    assert lowest.ends == ("hook", "hook")
    assert abs(lowest.points[2][1]) < min(abs(b.points[1][1]) for b in upright if b.points[1][1])


def test_hoops_go_on_into_the_foundation():
    assert min(bar.points[0][2] for bar in bars(special(), "hoop")) <= -300


def test_nothing_grows_upwards():
    wall = cantilever(heights=(3000,) * 6, length=4000, axial=0.05, shear=0.06)
    sections = [fixes[0] for _, fixes in detailed(wall).as_fixed]
    for key in ("boundary_bar", "web_bar"):
        sizes = [getattr(section, key) for section in sections]
        assert sizes == sorted(sizes, reverse=True)
    assert len({section.boundary_bar for section in sections}) <= 3


def test_a_light_wall_gets_u_bars_and_no_hoops():
    member = detailed(cantilever(heights=TWO, axial=0.02, shear=0.02))
    assert failures(member) == []
    assert bars(member, "u_bar")
    assert not bars(member, "hoop")


def test_cut_lengths_are_round_and_within_the_stock():
    lengths = {cut_length(bar) for bar in special().bars}
    assert all(length % 10 == 0 and length <= 12_000 for length in lengths)


def test_horizontal_bars_longer_than_the_stock_lap_in_the_web():
    member = detailed(cantilever(length=13_000, heights=(3200,), axial=0.03, shear=0.08))
    assert failures(member) == []
    assert max(map(cut_length, member.bars)) <= 12_000
    assert any(check.id == "wall.horizontal_lap" for check in member.checks)


def test_a_tall_first_story_laps_above_the_cap_of_the_exclusion_zone():
    member = detailed(cantilever(heights=(11_500,), length=3000, axial=0.02, shear=0.015))
    laps = [s for s in member.spans if (s.kind, s.zone) == ("lap", "boundary")]
    assert failures(member) == []
    assert laps
    assert min(lap.z_bottom for lap in laps) >= 6100


@pytest.mark.parametrize(("fy", "coupled"), [(400, True), (500, False)])
def test_bars_too_long_for_the_zone_take_couplers_where_the_grade_allows(fy, coupled):
    wall = cantilever(heights=(5900, 3000), length=3000, thickness=400, shear=0.03)
    member = detailed(wall, fy=fy, stock_length=6000)
    assert any("coupler" in bar.ends and bar.points[-1][2] < 5900 for bar in member.bars) == coupled
    assert ("wall.lap_exclusion" in failures(member)) != coupled
    assert max(map(cut_length, member.bars)) <= 6000


@pytest.mark.parametrize(("upper", "dowels"), [(350, False), (200, True)])
def test_a_thinner_story_is_reached_by_a_crank_or_by_dowels(upper, dowels):
    wall = cantilever(thickness=[400, 400, upper], heights=(3200,) * 3, axial=0.02, shear=0.02)
    member = detailed(wall)
    assert failures(member) == []
    assert any(bar.points[0][2] > 3200 for bar in bars(member, "dowel")) == dowels


def test_a_basement_keeps_its_laps_a_development_length_below_the_critical_section():
    wall = cantilever(heights=(3600, 3200, 3200), length=3000, axial=0.04, shear=0.04)
    member = detailed(wall, seismic={"critical_story": "S2"})
    zone = next(span for span in member.spans if span.kind == "lap_exclusion")
    laps = [s for s in member.spans if (s.kind, s.zone) == ("lap", "boundary")]
    assert failures(member) == []
    assert zone.z_bottom < 3600 - 300
    assert zone.z_top == 6800
    assert all(lap.z_top <= zone.z_bottom or lap.z_bottom >= zone.z_top for lap in laps)


@pytest.mark.parametrize(("anchorage", "end"), [("head", "head"), ("straight", "plain")])
def test_the_office_chooses_how_dowels_end(anchorage, end):
    wall = cantilever(heights=TWO, axial=0.02, shear=0.02)
    member = detailed(wall, anchorage=anchorage, foundation={"depth": 1500, "edge_distance": 900})
    assert failures(member) == []
    assert {bar.ends[0] for bar in member.bars if bar.points[0][2] < -100} == {end}


def test_a_wall_too_thin_for_its_shear_is_drawn_with_the_thickness_that_works():
    wall = cantilever(heights=(3200,), length=4000, thickness=200, axial=0.02, shear=0.52)
    member = detailed(wall)
    assert "wall.shear_limit" in failures(member)
    assert member.bars
    (remedy,) = member.remedies
    thickness = remedy.values["thickness"]
    assert failures(detailed(thickened(wall, thickness, 0))) == []
    assert failures(detailed(thickened(wall, thickness - 50, 0))) != []


def test_shears_that_are_already_amplified_are_not_amplified_again():
    wall = cantilever(**SPECIAL)
    analysed = wall.stories[0].bottom[1].high.v2
    member = check_wall(
        wall, basis_for(wall, seismic={"amplification": "included"}), special().bars
    )
    assert steps(member, "wall.shear", "S1")[0].demand == pytest.approx(analysed)
    assert steps(special(), "wall.shear", "S1")[0].demand >= 1.5 * 1.2 * analysed


def test_latbsdc_drives_the_design_shear():
    """hn 9.6 m is 31.5 ft: omega_v = 0.8 + 0.09 * 31.5^(1/3) = 1.0842, and Omega_v = 1.5."""
    wall = cantilever(**SPECIAL)
    basis = basis_for(wall, seismic={"amplification": "latbsdc-2023"})
    check, values = steps(check_wall(wall, basis, special().bars), "wall.shear", "S1")
    assert check.demand == pytest.approx(1.5 * 1.0842 * wall.stories[0].bottom[1].high.v2, rel=1e-3)
    assert check.capacity == pytest.approx(0.75 * values["shear_strength"])


def test_a_setback_is_its_own_critical_section():
    wall = cantilever(length=[5000, 5000, 3400], heights=(3400,) * 3, axial=0.03, shear=0.03)
    member = detailed(wall)
    assert failures(member) == []
    assert [c.story for c in member.checks if c.id == "wall.setback"] == ["S3"]
    assert {s.z_top for s in member.spans if s.kind == "lap_exclusion"} == {3400, 10_200}


def test_a_missing_story_parts_the_wall_and_raises_a_weak_story():
    wall = cantilever(heights=(3200,) * 3, axial=0.02, shear=0.02)
    member = detail_wall(replace(wall, stories=wall.stories[::2]), basis_for(wall))
    assert [story.name for story in member.stories] == ["S1", "S3"]
    assert [c.story for c in member.checks if c.id == "wall.weak_story"] == ["S3"]


def legs(*points, thickness=350):
    return tuple(Leg(a, b, thickness) for a, b in pairwise(points))


SHAPES = {
    "L": legs((3500, 0), (0, 0), (0, 2500)),
    "T": (Leg((0, 0), (4000, 0), 300), Leg((0, -1500), (0, 1500), 300)),
    "box": legs((0, 0), (4000, 0), (4000, 3000), (0, 3000), (0, 0), thickness=300),
}


@pytest.mark.parametrize("shape", SHAPES)
def test_flanged_walls_pass_with_one_set_of_bars_in_each_junction(shape):
    member = detailed(cantilever(legs=SHAPES[shape], heights=TWO, axial=0.12, shear=0.07))
    assert (member.status, failures(member)) == ("ok", [])
    assert member.contours
    assert bool(member.stories[0].holes) == (shape == "box")
    feet = np.array(
        [b.copy(i).points[1][:2] for b in member.bars if b.points[0][2] < -300 and b.step[2] == 0
         and b.role in ("vertical", "dowel") for i in range(b.count)]
    )  # fmt: skip
    apart = np.linalg.norm(feet[:, None] - feet, axis=2) + 1000 * np.eye(len(feet))
    assert apart.min() > 50


def test_a_barbell_anchors_its_web_in_the_columns():
    wall = cantilever(length=5000, heights=TWO, axial=0.1, shear=0.07)
    columns = (Column((0, 0), (600, 600)), Column((5000, 0), (600, 600)))
    wall = replace(wall, stories=tuple(replace(s, columns=columns) for s in wall.stories))
    member = detailed(wall)
    assert failures(member) == []
    assert max(abs(y) for bar in bars(member, "hoop") for _, y, _ in bar.points[2:-2]) > 240
    assert all(min(x for x, *_ in bar.points) < -150 for bar in bars(member, "horizontal"))


def test_piers_that_touch_share_no_concrete():
    """The longer leg takes the corner, out to the other's far face; the other stops at its face."""
    long = cantilever(legs=(Leg((0, 0), (4000, 0), 300),), heights=TWO, name="A", shear=0.02)
    short = cantilever(legs=(Leg((0, 0), (0, 2500), 300),), heights=TWO, name="B", shear=0.02)
    a, b = (detail_wall(wall, basis_for(long)) for wall in with_neighbours([long, short]))
    assert min(x for x, _ in a.stories[0].outline) == pytest.approx(-150)
    assert min(y for _, y in b.stories[0].outline) == pytest.approx(150)
    assert min(bar.points[-2][1] for bar in bars(b, "vertical")) > 150
    assert {c.status for m in (a, b) for c in m.checks if c.id == "wall.touching"} == {"advice"}


def test_an_element_that_only_etabs_asks_for_says_so_and_shows_its_length():
    wall = cantilever(3000, 300, (3200,), axial=0.02, shear=0.02)
    asked = replace(wall.stories[0], summary=Summary(boundary_length=640))
    member = detailed(replace(wall, stories=(asked,)))
    assert steps(member, "wall.boundary_need", "S1")[0].note.key == "note.special_by_summary"
    check = steps(member, "wall.boundary_length", "S1")[0]
    assert (check.demand, check.working[-1]) == (640, Given("l_ETABS", 640, "mm"))
