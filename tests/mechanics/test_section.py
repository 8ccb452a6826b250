"""Section strength by hand, and the mistakes that other tools have shipped."""

import math
from dataclasses import replace

import numpy as np
import pytest

from detailer.mechanics.interaction import Surface, plane_ratios
from detailer.mechanics.properties import elastic_stress, second_moments
from detailer.mechanics.section import Section, block_depth_factor, each_at_axial
from tests.mechanics.sections import FLANGED, benchmark_wall

RECTANGLE = [(0, 0), (600, 0), (600, 300), (0, 300)]
# 24 Ø25 and 46 Ø14
WALL_STEEL = 24 * 490.874 + 46 * 153.938
WALL_SQUASH = 0.85 * 30 * (5000 * 300 - WALL_STEEL) + 400 * WALL_STEEL


def beam(area):
    """600 deep along x and 300 wide, fc 25, with one bar at d = 540."""
    return Section.of([RECTANGLE], 25, [(60, 150)], area, 400)


@pytest.mark.parametrize(
    ("fc", "beta"), [(20, 0.85), (28, 0.85), (35, 0.80), (56, 0.65), (80, 0.65)]
)
def test_the_depth_of_the_block(fc, beta):
    assert block_depth_factor(fc) == pytest.approx(beta)


@pytest.mark.parametrize("factor", [1, 1.25])
def test_a_singly_reinforced_section_by_hand(factor):
    tension = 1500 * 400 * factor
    a = tension / (0.85 * 25 * 300)
    state = beam(1500).at_axial(0, 0, factor)
    assert state.c[0] == pytest.approx(a / 0.85, rel=1e-5)
    assert state.mx[0] == pytest.approx(tension * (540 - a / 2), rel=1e-5)


@pytest.mark.parametrize(
    ("strain", "phi"), [(0.001, 0.65), (0.002, 0.65), (0.0035, 0.775), (0.005, 0.9)]
)
def test_phi_follows_the_strain_of_the_farthest_bar(strain, phi):
    c = 540 * 0.003 / (0.003 + strain)
    p = 0.85 * 25 * 300 * 0.85 * c - 1500 * min(400, 200_000 * strain)
    assert beam(1500).at_axial(p, 0).phi[0] == pytest.approx(phi, rel=1e-4)
    assert beam(1500).at_axial(phi * p, 0, reduced=True).c[0] == pytest.approx(c, rel=1e-4)


@pytest.mark.parametrize(
    ("p", "c", "moment"), [(0, 612.4, 16_700), (4500, 1109.2, 24_607), (15_000, 2403.7, 34_476)]
)
def test_the_benchmark_wall(p, c, moment):
    state = benchmark_wall().section().at_axial(p * 1e3, 0)
    assert state.c[0] == pytest.approx(c, rel=1e-3)
    assert state.mx[0] / 1e6 == pytest.approx(moment, rel=2e-4)


def test_a_load_past_the_squash_load_has_no_answer_and_spoils_no_other():
    section = benchmark_wall().section()
    state = section.at_axial([1.001 * WALL_SQUASH, 4500e3, -401 * WALL_STEEL], 0)
    assert np.isnan(state.mx).tolist() == np.isnan(state.c).tolist() == [True, False, True]
    assert state.mx[1] / 1e6 == pytest.approx(24_607, rel=2e-4)


def test_axial_loads_alone_meet_the_cap_and_the_yield_of_the_bars():
    section = benchmark_wall().section()
    loads = [(WALL_SQUASH, 0, 0), (-400 * WALL_STEEL, 0, 0), (0, 0, 0)]
    expected = [1 / (0.8 * 0.65), 1 / 0.9, 0]
    assert Surface(section).ratios(loads, every=True) == pytest.approx(expected, rel=1e-4)
    assert plane_ratios(section, 0, [(0, p) for p, *_ in loads]) == pytest.approx(
        expected, rel=1e-4
    )


def test_net_tension_by_hand():
    a = (1500 * 400 - 200e3) / (0.85 * 25 * 300)
    moment = 1500 * 400 * 240 + (1500 * 400 - 200e3) * (300 - a / 2)
    assert beam(1500).at_axial(-200e3, 0).mx[0] == pytest.approx(moment, rel=1e-5)


def test_bars_that_are_not_relied_on_in_compression_add_nothing_to_the_cap():
    section = benchmark_wall().section()
    section = replace(section, tension_only=section.area < 200)
    assert section.axial_limit == pytest.approx(0.52 * (WALL_SQUASH - 400 * 46 * 153.938), rel=1e-5)


def test_moments_are_about_the_gross_centroid_wherever_the_section_lies():
    """A T whose block lies in its flange, 1000 x 200 on a stem of 200 x 800."""
    ring = np.array(
        [(400, 0), (600, 0), (600, 800), (1000, 800), (1000, 1000), (0, 1000), (0, 800), (400, 800)]
    )
    centroid = (160_000 * 400 + 200_000 * 900) / 360_000
    tension, p = 2000 * 400, 1000e3
    a = (tension + p) / (0.85 * 25 * 1000)
    moment = (tension + p) * (1000 - a / 2 - centroid) + tension * (centroid - 60)
    for shift, order in (((0, 0), 1), ((7e4, -3e4), -1)):
        section = Section.of([ring[::order] + shift], 25, np.add([(500, 60)], shift), 2000, 400)
        assert section.at_axial(p, math.pi / 2).my[0] == pytest.approx(moment, rel=1e-5)


def test_a_result_does_not_depend_on_earlier_calls_or_on_its_batch():
    loads = np.array([(2e6, 3e9, -1e9), (-5e5, -4e8, 2e8), (9e6, 1e9, 2e9)])
    alone = [Surface(FLANGED["L"].section()).ratios(load)[0] for load in loads]
    surface = Surface(FLANGED["L"].section())
    surface.section.at_axial([1e12, 0], [1, 2], 1.25)
    assert surface.ratios(loads[::-1], every=True)[::-1] == pytest.approx(alone, rel=1e-5)
    assert surface.ratios(loads, every=True) == pytest.approx(alone, rel=1e-5)


def test_elastic_stress_in_an_angle_by_hand():
    """An L of two rectangles, 300 x 100 along x and 100 x 200 above it."""
    ring = [(0, 0), (300, 0), (300, 100), (100, 100), (100, 300), (0, 300)]
    section = Section.of([ring], 25, [(50, 50)], 100, 400)
    # The centroid is at (110, 110); the rectangles' are (40, -60) and (-60, 90) from it.
    inertia = 100 * 300**3 / 12 + 30_000 * 40**2 + 200 * 100**3 / 12 + 20_000 * 60**2
    product = 30_000 * 40 * -60 + 20_000 * -60 * 90
    assert second_moments(section).ravel() == pytest.approx([inertia, product, product, inertia])
    load, tip = np.array([[5e4, 1e7, 0]]), np.array([[190.0, -10.0]])
    free = 1 + 1e7 * (inertia * 190 - product * -10) / (inertia**2 - product**2)
    assert elastic_stress(section, load, tip)[0, 0] == pytest.approx(free)
    held = 1 + 1e7 * 190 / inertia
    assert elastic_stress(section, load, tip, restrained=True)[0, 0] == pytest.approx(held)


def test_unlike_sections_solved_together_give_what_each_gives_alone():
    bare = Section.of([RECTANGLE], 40, [], [], [])
    sections = [beam(1000), FLANGED["L"].section(), bare, benchmark_wall().section()]
    cases = [[(0, 0)], [(2e6, 0.7), (1e12, 0), (-1e5, 3)], [(1e6, math.pi)], []]
    solved = each_at_axial(sections, cases, reduced=True)
    # a = 1000 * 400 / (0.85 * 25 * 300) = 62.75, and c = a / 0.85
    assert solved[0].c == pytest.approx([73.82], abs=0.01)
    assert [len(state.c) for state in solved] == [1, 3, 1, 0]
    for section, own, state in zip(sections[:3], cases, solved, strict=False):
        alone = section.at_axial(*np.transpose(own), reduced=True)
        assert np.array(state) == pytest.approx(np.array(alone), rel=1e-4, abs=1, nan_ok=True)


def test_groups_of_loads_each_have_their_own_governing_load_solved_exactly():
    surface = Surface(FLANGED["L"].section())
    groups = [np.array([[3e6, 4e9, -2e9]]), np.zeros((0, 3)), np.array([[1e5, 2e8, 3e8]])]
    exact = [surface.ratios(group, every=True) for group in groups]
    assert np.concatenate(surface.ratios_by_group(groups)) == pytest.approx(np.concatenate(exact))
    on_surface = groups[0] / exact[0]
    assert [surface.exceeded(share * on_surface) for share in (0.3, 0.999, 1.001)] == [0, 0, 1]
