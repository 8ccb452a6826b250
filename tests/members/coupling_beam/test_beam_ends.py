"""Bends under a roof, heads, the levels of moved ties, and what a failing beam is told."""

import math
from dataclasses import replace
from itertools import pairwise

import numpy as np
import pytest

from detailer.mechanics.bending import centreline
from detailer.members import coupling_beam
from detailer.members.coupling_beam.alone import lone_beam, lone_remedies, lone_site
from detailer.members.coupling_beam.checks import system, working_at
from detailer.members.coupling_beam.stepping import threaded
from detailer.model.bars import Bar
from detailer.model.beams import BarSet, BeamChoices
from tests.members.coupling_beam.made_beams import BASIS, couple, coupled, made, named
from tests.members.coupling_beam.test_coupled_walls import concrete_of


def test_the_bend_under_a_roof_by_hand():
    # Four bars of 25 are 1963.5 mm2. Inside radius: 2 x 1963.5 x 400/(450 x 25) = 139.6.
    _, cage, checks = made("roof")
    assert named(checks, "bend_radius").demand == pytest.approx(139.6, abs=0.1)
    (x0, _, z0), (x1, _, z1) = cage.bars[0].points[:2]
    sine = (z1 - z0) / math.hypot(x1 - x0, z1 - z0)
    assert named(checks, "bend_ties").demand == pytest.approx(1.5 * 1963.5 * sine, rel=1e-3)


def test_a_head_clashes_where_its_bar_would_pass():
    # A head on a bar of 25 is 55.9 across. Beside a bar of 20 they need 38 and 22.5.
    site, cage, _ = made("section", anchorage="head")
    x, y, z = min(cage.bars[:8], key=lambda bar: bar.points[0][1]).points[0]
    standing = [
        Bar(20, 400, "vertical", "web", ((x + 12, y - 26, z - 30), (x + 12, y - 26, z + 30)))
    ]
    plain = [replace(b, ends=("plain", "plain")) if b.role == "diagonal" else b for b in cage.bars]
    found = [
        system.clashes(working_at(site), site, bars, [("W", standing)], False).status
        for bars in (plain, cage.bars)
    ]
    assert found == ["ok", "fails"]


def taken(closed):
    levels = [z for z in range(0, 501, 5) if not any(a < z < b for a, b in closed)]
    options = np.array([(z, 10 if z % 100 else 2, 100) for z in levels], dtype=float)
    found = threaded(options, 0, 500, 12)
    return found and [levels[index] for index in found]


def test_one_piece_is_added_for_one_that_is_in_the_way():
    levels = taken([(180, 230)])
    assert {0, 100, 300, 400, 500} < set(levels)
    assert len(levels) == 7
    assert max(b - a for a, b in pairwise(levels)) <= 100


def test_a_gap_grows_only_where_it_must_and_the_next_ones_make_it_up():
    levels = taken([(100, 220), (260, 380)])
    assert max(b - a for a, b in pairwise(levels)) == 120
    spans = [(j - i, levels[j] - levels[i]) for j in range(len(levels)) for i in range(j)]
    assert all(length <= 100 * gaps + 30 for gaps, length in spans)
    assert taken([(100, 235)]) is None


def test_the_depth_that_a_weak_beam_is_told_does_pass():
    fixed = BeamChoices("diagonal", "section", diagonals=BarSet(4, 25))
    site = lone_site(BASIS, (1600, 450, 800), 25, 550e3, fixed=fixed)
    [remedy] = lone_remedies(site, lone_beam(site)[1])
    deeper = lone_site(BASIS, (1600, 450, float(remedy.values["depth"])), 25, 550e3, fixed=fixed)
    assert not [check.id for check in lone_beam(deeper)[1] if check.status == "fails"]


def test_a_fault_in_one_type_leaves_the_other_beams(monkeypatch):
    design = coupling_beam.design_type
    monkeypatch.setattr(
        coupling_beam,
        "design_type",
        lambda sites, walls: 1 / 0 if sites[0].beam.story == "S1" else design(sites, walls),
    )
    beams, walls, basis = coupled(shears=(100e3, 50e3), span=3000, depth=600)
    first, second = couple(beams, walls, concrete_of(walls), basis)[1]
    assert (first.status, first.checks[0].id) == ("fails", "coupling_beam.internal_error")
    assert second.status == "ok"


def test_hoops_stay_at_the_cover_where_the_main_bars_stand_well_in():
    site = made("long")[0]
    thin_above = replace(site.piers[0], sides=(-130, 130))
    cage, checks = lone_beam(replace(site, piers=(thin_above,) * 2))

    def reach(bars):
        return max(abs(y) + bar.diameter / 2 for bar in bars for _, y, _ in centreline(bar))

    assert {check.status for check in checks} == {"ok"}
    assert reach(bar for bar in cage.bars if bar.diameter == 20) <= 130 - 40
    assert reach(bar for bar in cage.bars if bar.role == "hoop") == pytest.approx(400 / 2 - 40)
    assert cage.chosen.crossties >= 2
