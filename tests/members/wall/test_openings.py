"""Small openings, and the piers that large ones leave."""

import math
from dataclasses import replace
from functools import cache

import pytest

from detailer.codes import segments
from detailer.mechanics.clashes import find_clashes
from detailer.members.openings import with_beam_bars, with_openings, with_segments
from detailer.members.openings.piercing import opening_checks, sites_of, surveys_of
from detailer.members.records import singly
from detailer.members.wall import detail_wall
from detailer.model.bars import Bar, bar_area
from detailer.model.beams import Coupling
from detailer.model.building import Wall
from detailer.model.checks import Check
from detailer.model.geometry import Frame, Leg
from detailer.model.members import Concrete, Member
from detailer.model.openings import Opening
from tests.members.wall.made_walls import basis_for, cantilever

HEIGHTS = (3200, 3200)


@cache
def solid(shear=0.2, axial=0.08, angle=0):
    wall = cantilever(6000, 300, HEIGHTS, shear=shear, axial=axial, frame=Frame((0, 0), angle))
    return wall, detail_wall(wall, basis_for(wall))


def holed(wall, x=2600, width=800, sill=1200, height=800, story=0):
    own = wall.stories[story]
    ends = (own.legs[0].frame.to_building(each, 0) for each in (x, x + width))
    z = own.z_bottom + sill
    own = replace(own, openings=(Opening(own.name, *ends, z, z + height, 300),))
    return replace(wall, stories=tuple(own if s.name == own.name else s for s in wall.stories))


@cache
def trimmed(shear=0.2, axial=0.08, angle=0, **opening):
    wall, member = solid(shear, axial, angle)
    return with_openings(holed(wall, **opening), member, basis_for(wall))


def failing(checks):
    return {check.id for check in checks if check.status == "fails"}


def one(member, id):
    return next(check for check in member.checks if check.id == id)


def test_no_bar_is_left_in_the_opening_and_the_cut_steel_is_replaced():
    def verticals(member):
        bars = [bar for bar in singly(member.bars) if bar.role == "vertical"]
        return [bar for bar in bars if bar.points[0][2] < 1600 < bar.points[-1][2]]

    before, after = solid()[1], trimmed()
    assert after.status == "ok"
    assert any(2560 < bar.points[1][0] < 3440 for bar in verticals(before))
    assert not any(2560 < bar.points[1][0] < 3440 for bar in verticals(after))
    assert sum(b.area for b in verticals(after)) >= sum(b.area for b in verticals(before))


def test_a_turned_wall_gets_the_same_steel():
    square, turned = trimmed(), trimmed(angle=30)
    assert turned.status == "ok"
    assert sum(bar.count for bar in turned.bars) == sum(bar.count for bar in square.bars)


def test_the_net_shear_is_that_of_a_hand_calculation():
    # hw/lw = 1.07, so alpha_c = 0.25; Acv = (6000 - 800) x 300.
    check = one(trimmed(), "opening.shear")
    steps = {step.clause: step.value for step in check.working}
    nominal = (0.25 * math.sqrt(30) + steps["distributed_ratio"] * 400) * 5200 * 300
    assert steps["shear_strength"] == pytest.approx(nominal)
    assert check.demand == pytest.approx(0.2 * math.sqrt(30) * 6000 * 300)


def test_horizontal_bars_are_doubled_where_the_net_section_needs_them():
    wall, member = solid(0.3)
    site = next(sites_of(surveys_of(holed(wall), member.bars, basis_for(wall))[0]))
    assert "opening.shear" in failing(opening_checks(site, member.bars))
    assert not failing(trimmed(0.3).checks) & {"opening.shear", "opening.clash", "opening.cover"}


def shortened(bar):
    (x, y, z), (_, _, top) = bar.points
    return replace(bar, points=((x, y, z), (x, y, top - 300)))


def is_jamb(bar):
    return bar.role == "vertical" and 100 < bar.points[0][2] < 1200 and bar.points[-1][2] > 2000


@pytest.mark.parametrize(
    ("id", "weaken"),
    [
        ("opening.cover", lambda bars: solid()[1].bars),
        ("opening.trimming", lambda bars: [b for b in bars if not is_jamb(b)]),
        ("opening.trimming_length", lambda bars: [shortened(b) if is_jamb(b) else b for b in bars]),
        ("opening.edge_bars", lambda bars: [b for b in bars if b.role != "u_bar"]),
        ("opening.clash", lambda bars: [*bars, next(filter(is_jamb, bars))]),
        ("opening.shear", lambda bars: [b for b in bars if b.role != "horizontal"]),
    ],
)
def test_each_check_fails_on_weakened_bars(id, weaken):
    wall, member = solid()
    site = next(sites_of(surveys_of(holed(wall), member.bars, basis_for(wall))[0]))
    assert id in failing(opening_checks(site, weaken(trimmed().bars)))


@pytest.mark.parametrize(
    ("id", "opening"),
    [
        ("opening.size", {"width": 1300}),
        ("opening.size", {"height": 1100}),
        ("opening.place", {"x": 150}),
    ],
)
def test_a_refused_opening_fails_and_cuts_nothing(id, opening):
    member = trimmed(**opening)
    assert id in failing(member.checks)
    assert sum(bar.count for bar in member.bars) == sum(bar.count for bar in solid()[1].bars)
    assert member.openings


def test_the_net_section_counts_only_the_bars_that_are_there():
    wall, member = solid()
    site = next(sites_of(surveys_of(holed(wall), member.bars, basis_for(wall))[0]))
    without = opening_checks(site, [bar for bar in trimmed().bars if not is_jamb(bar)])
    flexure = next(check for check in without if check.id == "opening.flexure")
    assert flexure.demand > one(trimmed(), "opening.flexure").demand


def test_bending_and_the_wall_above_and_below_fail_under_too_much_load():
    # 0.9 x 3200 > 0.75 x 0.83 x (3200 - 800)
    wall = holed(cantilever(6000, 300, HEIGHTS, shear=0.9))
    member = with_openings(wall, solid()[1], basis_for(wall))
    assert {"opening.flexure", "opening.above_and_below"} <= failing(member.checks)


def test_the_wall_above_and_below_takes_the_lower_phi_where_shear_comes_first():
    # 800 of the 3200 are left: 0.83 / 4 = 0.21 sqrt(fc) Acv, less than the shear at Mn.
    wall, member = solid(0.45)
    tall = holed(wall, sill=400, height=2400)
    [survey] = surveys_of(tall, member.bars, basis_for(wall))
    checks = opening_checks(next(sites_of(survey)), survey.bars)
    check = next(check for check in checks if check.id == "opening.above_and_below")
    fc = wall.stories[0].fc
    assert check.capacity == pytest.approx(0.6 * 0.83 * math.sqrt(fc) * 800 * 300)


def test_an_opening_under_the_roof_hooks_its_bars_or_fails():
    member = trimmed(story=1, sill=2000)
    assert max(point[2] for bar in member.bars for point in bar.points) <= 6400 - 40
    assert any(bar.diameter == 16 and bar.ends[1] == "hook" for bar in member.bars)


def coupled(shears):
    """Two 2000 x 300 piers of 25 MPa: 0.6 sqrt(fc) Acw is 1800 kN."""
    frames = {"L": Frame(), "R": Frame((3000, 0))}
    walls = [cantilever(2000, 300, (3200,), 25, name=n, frame=f) for n, f in frames.items()]
    members = [
        Member(n, "wall", (), (), (Check("wall.shear_limit", "ok", "S1", demand=v, capacity=1),))
        for n, v in zip(frames, shears, strict=True)
    ]
    facts = Coupling("CB1", "B", ("L", "R"), None, None)
    beam = Member(
        "B", "coupling_beam", (Concrete("S1", 2400, 3200, 25, ()),), (), (), coupling=facts
    )
    return with_segments(walls, members, [beam], basis_for(walls[0]))[0]


@pytest.mark.parametrize(
    ("shears", "fails"),
    [
        ((1400e3, 900e3), set()),
        ((1400e3, 1000e3), {"segment.shared_limit"}),
        ((1500e3, 100e3), {"segment.own_limit"}),
    ],
)
def test_the_limits_over_all_segments_and_on_one(shears, fails):
    member = coupled(shears)
    assert one(member, "segment.shared_limit").capacity == pytest.approx(0.66 * 3600e3)
    assert one(member, "segment.own_limit").capacity == pytest.approx(0.83 * 1800e3)
    assert failing(member.checks) == fails


def under_a_wall(shear, known=True):
    """A 1000 pier, a 1200 opening and a 3800 wall, under one 6000 wall."""
    whole, upper = solid()
    first = whole.stories[0]
    walls = [
        Wall(name, (replace(first, legs=(Leg((start, 0), (end, 0), 300),)),))
        for name, start, end in (("P", 0, 1000), ("Q", 2200, 6000))
    ] + [Wall("W", whole.stories[1:])] * known
    check = Check("wall.shear", "ok", "S1", demand=shear, capacity=shear)
    members = [Member(name, "wall", (), (), (check,)) for name in "PQ"] + [upper] * known
    return with_segments(walls, members, [], basis_for(whole))


def test_an_edge_pier_gets_its_collector_in_the_wall_above():
    pier, _, above = under_a_wall(300e3)
    check = one(pier, "segment.collector")
    assert (check.status, check.demand) == ("ok", pytest.approx(300e3 / (0.75 * 400)))
    added = above.bars[len(solid()[1].bars) :]
    assert sum(2 * bar.count * bar_area(bar.diameter) for bar in added) >= 1000
    assert all(bar.points[0][0] > 2200 + 300 and bar.points[0][2] > 3200 for bar in added)


def test_a_collector_that_does_not_fit_fails():
    assert "segment.collector" in failing(under_a_wall(5000e3)[0].checks)


def test_a_pier_on_a_setback_is_tied_into_what_wall_there_is():
    # 1000 beyond a pier of 1000 would leave nothing of a wall of 2400 to develop the bars in.
    wall = cantilever([2400, 1000], 300, HEIGHTS)
    check = Check("wall.shear", "ok", "S2", demand=100e3, capacity=100e3)
    [member] = with_segments([wall], [Member("W", "wall", (), (), (check,))], [], basis_for(wall))
    assert "segment.collector" not in failing(member.checks)
    assert member.bars


def on_a_wall(start, end, *others):
    """A pier from `start` to `end` on a wall of 2400, which `others` touch."""
    legs = [(Leg((0, 0), (2400, 0), 300),), (Leg((start, 0), (end, 0), 300),)]
    wall = cantilever(heights=HEIGHTS, legs=legs)
    check = Check("wall.shear", "ok", "S2", demand=100e3, capacity=100e3)
    walls = [replace(wall, neighbours=tuple(Wall(other.name, ()) for other in others))]
    members = [Member("W", "wall", (), (), (check,)), *others]
    return with_segments(walls, members, [], basis_for(wall))[0]


def test_a_collector_closes_round_the_nearer_edge():
    member = on_a_wall(1000, 2200)
    assert one(member, "segment.collector").status == "ok"
    assert all(bar.points[1][0] > 2200 for bar in member.bars)


def test_a_collector_goes_round_the_bars_of_another_wall():
    first = on_a_wall(0, 1000).bars[0].copy(0)
    member = on_a_wall(0, 1000, Member("X", "wall", (), (first,), ()))
    assert one(member, "segment.collector").status == "ok"
    assert not find_clashes(member.bars, [first])


def test_without_the_adjoining_wall_the_steel_needed_is_given():
    check = one(under_a_wall(300e3, known=False)[0], "segment.collector")
    assert (check.status, check.note.values) == ("not_checked", {"area": 1000})


def test_trimming_steel_takes_the_greatest_of_three():
    assert segments.trimming_steel(1000, 60e3, 400, 402) == 500
    assert segments.trimming_steel(100, 300e3, 400, 402) == 1000


def beam_with(*points):
    span = Leg((-1500, 0), (0, 0), 300)
    concrete = (Concrete("S1", 1000, 2000, 30, span.outline, (span,)),)
    return Member(
        "B@S1", "coupling_beam", concrete, (Bar(25, 400, "diagonal", "beam", points),), ()
    )


@pytest.mark.parametrize(("tip", "found"), [(2500, set()), (2700, {"opening.beam_bars"})])
def test_an_opening_in_the_way_of_a_beam_s_bars_fails(tip, found):
    wall, member = solid()
    after = replace(member, openings=trimmed().openings)
    beam = beam_with((-500, 0, 1500), (tip, 0, 1600))
    assert failing(with_beam_bars(member, after, [beam], basis_for(wall)).checks) == found


def test_added_bars_go_round_a_beam_s_or_else_fail():
    wall, member = solid()
    jambs = [b for b in singly(trimmed().bars) if b.role == "vertical" and b.diameter >= 16]
    x, y, _ = max(b.points[0] for b in jambs if 2150 < b.points[0][0] < 2550)
    beam, basis = beam_with((x, y, 1500), (x + 1, y, 1700)), basis_for(wall)
    blind = with_beam_bars(member, trimmed(), [beam], basis)
    assert failing(blind.checks) == {"segment.beam_clash"}
    seeing = with_openings(holed(wall), member, basis, beam.bars)
    assert not failing(with_beam_bars(member, seeing, [beam], basis).checks)
