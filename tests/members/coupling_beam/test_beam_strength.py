"""Beams against the published spandrel and against hand calculations."""

import math

import pytest

from detailer.codes import beams
from detailer.mechanics.bending import exact_length
from detailer.members.coupling_beam.alone import lone_beam, lone_remedies, lone_site
from detailer.members.coupling_beam.checks.general import required_kind
from detailer.model.beams import BarSet, BeamChoices
from tests.members.coupling_beam.made_beams import BASIS, KINDS, made, named


@pytest.mark.parametrize(("shear", "area"), [(705.2e3, 2319), (713.7e3, 2347)])
def test_etabs_spandrel(shear, area):
    # ETABS takes the rise as 0.8 h: 1000 over a span of 2000.
    sine = beams.diagonal_sine(0.8 * 1250, 2000)
    assert sine == pytest.approx(0.4472, abs=1e-4)
    assert beams.diagonal_steel(shear, 400, sine) == pytest.approx(area, abs=0.6)


def test_etabs_spandrel_as_drawn_is_flatter_and_needs_more_steel():
    site = lone_site(BASIS, (2000, 360, 1250), 25, 713.7e3, fixed=BeamChoices("diagonal"))
    cage, checks = lone_beam(site)
    rising = [b for b in cage.bars if b.role == "diagonal" and b.points[-1][2] > b.points[0][2]]
    (x0, _, z0), (x1, _, z1) = rising[0].points
    sine, area = (z1 - z0) / math.hypot(x1 - x0, z1 - z0), sum(bar.area for bar in rising)
    assert 0.35 < sine < 0.4472
    assert area > 2347
    assert named(checks, "shear").capacity == pytest.approx(0.85 * 2 * area * 400 * sine, rel=1e-4)
    # 0.85 x 0.83 x 5 x 360 x 1250
    assert named(checks, "shear_limit").capacity == pytest.approx(1587.4e3, rel=1e-4)
    assert not [check.id for check in checks if check.status == "fails"]


@pytest.mark.parametrize(
    ("span", "shear", "kind"),
    # 0.33 x 5 x 400 x 1000 = 660 kN
    [
        (1990, 661e3, "diagonal"),
        (1990, 659e3, None),
        (2000, 900e3, None),
        (4000, 900e3, "conventional"),
    ],
)
def test_the_kind_follows_the_span_and_the_shear(span, shear, kind):
    assert required_kind(lone_site(BASIS, (span, 400, 1000), 25, shear)) == kind


def test_whole_section_confinement_by_hand():
    # Core 370 x 920: 0.3 (450000/340400 - 1) = 0.0966, times 25/400 = 0.006037.
    # Three upright legs of 12 at 100: 339.3/(100 x 370) = 0.00917.
    _, _, checks = made("section", hoop=12, hoop_spacing=100, crossties=1)
    check = named(checks, "confinement")
    assert check.demand == pytest.approx(0.006037, rel=1e-3)
    step = check.working[-1]
    assert step.arguments[:3] == pytest.approx((339.3, 370, 100), rel=1e-3)
    assert check.capacity <= 0.009171


def test_a_conventional_beam_by_hand():
    # 3 bars of 20, 942.5 mm2, in hoops of 10 whose bend holds them 2.93 further in: d = 537.07.
    # a = 44.35; phi Mn = 0.9 x 942.5 x 400 x 514.9 = 174.7 kN.m
    # Mpr = 471.24 kN x (537.07 - 27.72) = 240.0 kN.m; Ve = 2 x 240.0/3 = 160.0 kN
    # Vc = 0; phi Vs = 0.75 x 157.1 x 400 x 537.07/100 = 253.1 kN
    _, _, checks = made("long", hoop=10, hoop_spacing=100, crossties=0)
    assert named(checks, "flexure").capacity == pytest.approx(174.7e6, rel=1e-3)
    shear = named(checks, "shear")
    assert (shear.demand, shear.capacity) == pytest.approx((160.0e3, 253.1e3), rel=1e-3)


def test_embedment_by_hand():
    # Top bars of 20, over 50 from a face and each other: 400 x 1.3 x 20/(1.1 x 5 x 2.5) x 1.25.
    _, _, checks = made("long", hoop=10, hoop_spacing=100, crossties=0)
    assert named(checks, "bar_anchorage").demand == pytest.approx(945.5, rel=1e-3)


def test_a_beam_over_its_limit_is_drawn_and_told_the_size_that_works():
    # The limit is 0.85 x 0.83 x 5 x 400 x 800 = 1128.8 kN; 1400 needs 496 wide or 992 deep.
    site = lone_site(BASIS, (1200, 400, 800), 25, 1400e3)
    cage, checks = lone_beam(site)
    assert named(checks, "shear_limit").status == "fails"
    assert any(bar.role == "diagonal" for bar in cage.bars)
    assert lone_remedies(site, checks)[0].values == {"width": "500", "depth": "1000"}


@pytest.mark.parametrize(("kind", "end"), [("diagonal", "head"), ("conventional", "hook")])
def test_a_short_pier_takes_heads_or_hooks(kind, end):
    site = lone_site(BASIS, (1800, 450, 800), 25, 300e3, fixed=BeamChoices(kind), pier_length=900)
    cage, checks = lone_beam(site)
    assert {bar.ends for bar in cage.bars if bar.points[0][0] < -200} == {(end, end)}
    assert not [check.id for check in checks if check.status == "fails"]


def test_hooks_longer_than_the_beam_is_deep_pass_each_other():
    fixed = BeamChoices("conventional", top=BarSet(2, 32), bottom=BarSet(2, 32))
    _, checks = lone_beam(lone_site(BASIS, (3000, 450, 550), 25, 100e3, None, fixed, 1300))
    assert named(checks, "clash").status == "ok"


def test_diagonals_can_be_hooked():
    _, cage, checks = made("section", anchorage="hook")
    assert {bar.ends for bar in cage.bars if bar.role == "diagonal"} == {("hook", "hook")}
    assert not [check.id for check in checks if check.status == "fails"]


def test_bottom_bars_lie_over_fresh_concrete_too():
    _, cage, _ = made("long", hoop=10, hoop_spacing=100, crossties=0)
    bottom = [bar for bar in cage.bars if bar.diameter == 20 and bar.points[0][2] < 300]
    assert len(bottom) == 3
    assert all(bar.points[0][0] <= -945.5 for bar in bottom)


def test_moments_that_cannot_hold_the_shear_are_raised():
    _, checks = lone_beam(lone_site(BASIS, (3000, 400, 600), 25, 150e3, moment=0))
    for face in ("top", "bottom"):
        check = named(checks, "flexure", face)
        assert (check.demand, check.status) == (150e3 * 3000 / 2, "ok")


@pytest.mark.parametrize("kind", KINDS)
def test_every_bar_is_drawn_at_a_round_length(kind):
    assert {round(exact_length(bar), 1) % 10 for bar in made(kind)[1].bars} == {0}
