"""Every check of a beam's own bars passes on a sound cage, and objects to a weakened one."""

from dataclasses import replace

import pytest

from detailer.members.coupling_beam.alone import lone_beam, lone_checks, lone_site
from detailer.members.coupling_beam.citations import CITATIONS
from detailer.model.beams import BarSet, BeamChoices
from detailer.model.settings import Office
from tests.members.coupling_beam.made_beams import KINDS, made, named


def each(role, change, which=lambda bar: True):
    """Changes, or with None removes, the bars of a role."""

    def weaken(site, bars):
        changed = (change(b) if b.role == role and which(b) else b for b in bars)
        return site, [bar for bar in changed if bar]

    return weaken


def sized(role, diameter, which=lambda bar: True):
    return each(role, lambda bar: replace(bar, diameter=diameter), which)


def mapped(role, move, which=lambda bar: True):
    return each(role, lambda bar: replace(bar, points=tuple(move(*p) for p in bar.points)), which)


def thinned(role, which=lambda bar: True):
    def halve(bar):
        return replace(bar, count=(bar.count + 1) // 2, step=tuple(2 * part for part in bar.step))

    return each(role, halve, which)


def loaded(**forces):
    def weaken(site, bars):
        sway = tuple(replace(a, high=a.high._replace(**forces)) for a in site.beam.left)
        return replace(site, beam=replace(site.beam, left=sway)), bars

    return weaken


def piers(**values):
    return lambda site, bars: (replace(site, piers=(replace(site.piers[0], **values),) * 2), bars)


def fixing(**choices):
    def weaken(site, bars):
        kind = next(kind for kind in KINDS if made(kind)[0] is site)
        site, cage, _ = made(kind, **choices)
        return site, cage.bars

    return weaken


def widened(width):
    return lambda site, bars: (replace(site, span=replace(site.span, thickness=width)), bars)


def two_bars_far_apart(site, bars):
    wide = lone_site(site.basis, (3000, 550, 600), 25, 100e3, fixed=BeamChoices(per_layer=2))
    return wide, lone_beam(wide)[0].bars


def sloping(bar):
    return bar.step[2] != 0


def upright(bar):
    return abs(bar.points[1][2] - bar.points[2][2]) > 300


def low(bar):
    return bar.points[0][2] < 150


CASES = [
    ("anchorage", "section", fixing(embedment=700)),
    ("axial", "section", loaded(p=2e6)),
    ("axial", "long", loaded(p=-2e5)),
    ("bar_anchorage", "long", fixing(embedment=600)),
    ("bar_anchorage", "long", fixing(anchorage="hook", embedment=300)),
    ("bar_layers", "section", fixing(diagonals=BarSet(2, 25), per_layer=2)),
    ("bend_radius", "roof", each("diagonal", lambda bar: replace(bar, bend_radius=87.5))),
    ("bend_ties", "roof", each("u_bar", lambda bar: None)),
    ("bend_ties", "roof", mapped("u_bar", lambda x, y, z: (x - 300, y, z))),
    ("bend_ties", "roof", mapped("u_bar", lambda x, y, z: (x, y, max(z, 650)))),
    ("cage_confinement", "wide", each("crosstie", lambda bar: None, sloping)),
    ("cage_legs", "wide", each("crosstie", lambda bar: None, lambda bar: not sloping(bar))),
    ("cage_legs", "wide", mapped("crosstie", lambda x, y, z: (x, y + 60, z), sloping)),
    ("cage_confinement", "cages", fixing(cage_hoop=10, cage_spacing=100)),
    (
        "cage_confinement",
        "cages",
        each("hoop", lambda b: None, lambda b: b.count == 1 and b.diameter > 10),
    ),
    ("cage_depth", "cages", widened(1200)),
    ("cage_legs", "cages", fixing(diagonals=BarSet(10, 20), per_layer=2)),
    ("cage_spacing", "cages", thinned("hoop", sloping)),
    ("cage_width", "cages", widened(700)),
    ("clash", "section", mapped("diagonal", lambda x, y, z: (x, 100 if y > 0 else -100, z))),
    ("clear_spacing", "deep", mapped("longitudinal", lambda x, y, z: (x, y / 3, z))),
    ("compression_anchorage", "section", fixing(anchorage="head", embedment=400)),
    ("concrete_grade", "long", lambda s, bars: (replace(s, beam=replace(s.beam, fc=18)), bars)),
    ("confinement", "section", each("crosstie", lambda bar: None, upright)),
    ("confinement", "section", each("hoop", lambda bar: replace(bar, points=bar.points[1:]))),
    ("confinement", "section", mapped("crosstie", lambda x, y, z: (x, y / 2, z))),
    ("cover", "section", fixing(cover=25)),
    ("distributed_ratio", "deep", fixing(side_bars=BarSet(4, 6))),
    ("distributed_spacing", "deep", fixing(side_bars=BarSet(1, 20))),
    ("end_moment", "section", loaded(m3=900e6)),
    ("first_hoop", "long", mapped("hoop", lambda x, y, z: (x + 20, y, z))),
    ("flexure", "long", sized("longitudinal", 16)),
    ("flexure", "long", each("longitudinal", lambda bar: None, low)),
    ("group_bars", "section", fixing(diagonals=BarSet(3, 32))),
    ("held_bar_size", "section", fixing(hoop=12, side_bars=BarSet(6, 10))),
    ("hoop_spacing", "long", thinned("hoop")),
    ("kind", "long", fixing(kind="diagonal", top=None, bottom=None)),
    ("largest_steel", "long", fixing(top=BarSet(8, 32))),
    ("least_steel", "long", sized("longitudinal", 12)),
    ("leg_spacing", "section", fixing(side_bars=BarSet(3, 12))),
    ("moment_balance", "long", sized("longitudinal", 12, low)),
    ("perimeter_ratio", "cages", fixing(side_bars=BarSet(3, 8))),
    ("perimeter_spacing", "cages", fixing(hoop_spacing=400)),
    ("practical_spacing", "long", fixing(hoop_spacing=50)),
    ("section_spacing", "section", fixing(hoop_spacing=200)),
    ("section_spacing", "section", thinned("crosstie", upright)),
    ("shear", "section", sized("diagonal", 20)),
    ("shear", "section", mapped("diagonal", lambda x, y, z: (x, y, 250 + z / 2))),
    ("shear", "long", sized("longitudinal", 32)),
    ("shear_limit", "section", loaded(v2=1700e3)),
    ("shear_limit", "long", loaded(v2=700e3)),
    ("short_bars", "section", mapped("longitudinal", lambda x, y, z: (x - 80, y, z))),
    (
        "stock_length",
        "long",
        lambda s, b: (
            replace(s, basis=replace(s.basis, office=Office(stock_length=6000))),
            fixing(embedment=1600)(s, b)[1],
        ),
    ),
    ("supported_bars", "long", two_bars_far_apart),
    ("tie_size", "long", fixing(hoop=8)),
    ("torsion", "long", loaded(t=30e6)),
    ("unheld_bars", "deep", fixing(per_layer=4, crossties=0)),
    ("wall_cover", "section", piers(length=700)),
    ("wall_cover", "roof", mapped("u_bar", lambda x, y, z: (x, y, z + 40))),
    (
        "wall_cover",
        "section",
        mapped("longitudinal", lambda x, y, z: (x, y * (1.2 if x < 0 else 1), z)),
    ),
    ("weak_moment", "long", loaded(m2=80e6)),
    ("weak_shear", "long", loaded(v3=120e3)),
    ("shell", "long", widened(540)),
    ("width", "long", widened(170)),
]
ADVICE = {
    "axial",
    "end_moment",
    "practical_spacing",
    "shell",
    "short_bars",
    "torsion",
    "weak_moment",
    "weak_shear",
}
AMONG_WALLS = {"ductile_share", "ductile_span", "ductile_walls", "piers", "shape"}


@pytest.mark.parametrize("kind", KINDS)
def test_a_sound_cage_passes(kind):
    assert [(c.id, c.ratio) for c in made(kind)[2] if c.status != "ok"] == []


@pytest.mark.parametrize(("name", "kind", "weaken"), CASES, ids=[case[0] for case in CASES])
def test_a_weakened_cage_does_not(name, kind, weaken):
    site, cage, _ = made(kind)
    check = named(lone_checks(*weaken(site, cage.bars)), name)
    assert check.status == ("advice" if name in ADVICE else "fails")
    assert not check.note or "{" not in check.note.text("en") + check.note.text("fa")


def test_every_check_has_a_case():
    assert {case[0] for case in CASES} | AMONG_WALLS == {id.split(".")[1] for id in CITATIONS}


def test_a_short_beam_with_high_shear_may_not_be_conventional():
    site, cage, _ = made("section", kind="conventional", confinement=None, diagonals=None)
    assert named(lone_checks(site, cage.bars), "kind").status == "ok"
    assert named(lone_checks(*loaded(v2=800e3)(site, cage.bars)), "kind").status == "fails"


def test_without_an_earthquake_strength_is_not_checked():
    site, cage, _ = made("section")
    calm = tuple(replace(action, seismic=False) for action in site.beam.left)
    checks = lone_checks(replace(site, beam=replace(site.beam, left=calm)), cage.bars)
    assert named(checks, "shear").status == "not_checked"


def test_fixed_bars_are_kept_though_they_fail():
    _, cage, checks = made("section", diagonals=BarSet(4, 16))
    assert [bar.diameter for bar in cage.bars if bar.role == "diagonal"] == [16] * 8
    assert named(checks, "shear").status == "fails"
