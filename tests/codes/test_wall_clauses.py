"""Each branch of the wall clauses, against its arithmetic written out."""

import pytest

from detailer.codes import boundary, piers, shear, walls
from detailer.codes.editions import ACI318_19 as ACI
from detailer.codes.editions import MABHAS9 as MABHAS

# fmt: off
BY_HAND = [
    (shear.overstrength, (2e9, 1e9, 7500, 5000), 1.0),
    (shear.overstrength, (2e9, 1e9, 7600, 5000), 2.0),
    (boundary.gross_edge_stress, (3e6, 2e9, 1.5e6, 2500, 3.125e12), 2 + 1.6),
    (shear.overstrength, (2e9, 1.0, 7600, 5000), 3.0),
    (shear.overstrength, (1.2e9, 1e9, 7600, 5000), 1.5),
    (shear.stories_counted, (4, 25_000), 7),
    (shear.dynamic_amplification, (3, 9900, 5000), 1.0),
    (shear.dynamic_amplification, (3, 10_000, 5000), 0.9 + 3 / 10),
    (shear.dynamic_amplification, (12, 40_000, 5000), 1.3 + 12 / 30),
    (shear.dynamic_amplification, (20, 60_000, 5000), 1.8),
    (shear.design_shear, (2, 1.8, 100), 300),
    (shear.concrete_shear_coefficient, (5000, 5000), 0.25),
    (shear.concrete_shear_coefficient, (8750, 5000), (0.25 + 0.17) / 2),
    (shear.concrete_shear_coefficient, (15_000, 5000), 0.17),
    (shear.shear_coefficient_in_tension, (-1.75e6, 1e6), 0.17 / 2),
    (shear.shear_coefficient_in_tension, (-5e6, 1e6), 0),
    (shear.shear_limit, (25, 1e6), 0.66 * 5e6),
    (shear.shear_strength, (0.17, 25, 0.0025, 400, 1e6, 3.3e6), (0.85 + 1) * 1e6),
    (shear.shear_strength, (0.17, 25, 0.01, 400, 1e6, 3.3e6), 3.3e6),
    (shear.shear_reduction, (99, 100), 0.60),
    (shear.shear_reduction, (100, 100), 0.75),
    (shear.friction_limit, (25, 1), 0.2 * 25),
    (shear.friction_limit, (40, 1), 3.3 + 0.08 * 40),
    (shear.friction_limit, (100, 1), 11),
    (shear.shear_friction, (1000, 500, -1e5, 1e6), 1000 * 420 - 1e5),
    (shear.shear_friction, (1000, 400, -5e5, 1e6), 0),
    (shear.shear_friction, (5000, 400, 0, 1e6), 1e6),
    (shear.out_of_plane_shear, (0.008, 25, -3e5, 3e5, 1000, 250), (0.66 * 0.2 * 5 - 1 / 6) * 250e3),
    (shear.low_shear, (25, 1e6), 0.083 * 5e6),
    (walls.vertical_bar_spacing, (MABHAS, 300, 5000), 350),
    (walls.vertical_bar_spacing, (ACI, 300, 5000), 450),
    (walls.vertical_bar_spacing, (ACI, 300, 900), 300),
    (walls.horizontal_bar_spacing, (ACI, 140, 5000), 420),
    (walls.horizontal_bar_spacing, (MABHAS, 300, 1500), 300),
    (walls.least_vertical_ratio, (10_000, 5000, 0.006, 0.004), 0.006),
    (walls.least_vertical_ratio, (10_500, 5000, 0.0065, 0.006), 0.0025 + 0.5 * 0.4 * 0.004),
    (walls.least_vertical_ratio, (10_500, 5000, 0.0065, 0.003), 0.003),
    (walls.least_vertical_ratio, (20_000, 5000, 0.0065, 0.006), 0.0025),
    (walls.curtains_needed, (0.84e6, 25, 1e6, 5000, 5000, 250), 1),
    (walls.curtains_needed, (0.86e6, 25, 1e6, 5000, 5000, 250), 2),
    (walls.curtains_needed, (0, 25, 1e6, 10_000, 5000, 250), 2),
    (walls.curtains_needed, (0, 25, 1e6, 5000, 5000, 260), 2),
    (walls.end_zone_ratio, (ACI, 25, 400), 0.5 * 5 / 400),
    (walls.end_zone_height, (5000, 18e9, 1e6), 6000),
    (walls.lap_exclusion_height, (MABHAS, 3200), 3200),
    (walls.lap_exclusion_height, (MABHAS, 7000), 6100),
    (walls.lap_exclusion_height, (ACI, 7000), 6000),
    (walls.slender_axial_strength, (25, 1e6, 3200, 200), 0.65 * 0.55 * 25e6 * (1 - 0.5**2)),
    (boundary.neutral_axis_limit, (4500, 0.001), 4500 / (600 * 1.5 * 0.005)),
    (boundary.hinge_height, (5000, 18e9, 1e6), 5000),
    (boundary.hinge_height, (5000, 24e9, 1e6), 6000),
    (boundary.width_for_drift, (1280, 5000), 400),
    (boundary.drift_capacity, (0.0035,), 0.015),
    (boundary.drift_demand, (0.01,), 0.015),
    (boundary.element_length, (1500, 5000), 1000),
    (boundary.element_width, (3200, 1870, 5000, True), 200),
    (boundary.element_width, (3200, 1875, 5000, True), 300),
    (boundary.element_width, (3200, 1875, 5000, False), 200),
    (boundary.hoop_spacing_for_support, (100,), 150),
    (boundary.hoop_spacing_for_support, (400,), 100),
    (boundary.tie_spacing_for_buckling, (20, 400, True), 120),
    (boundary.tie_spacing_for_buckling, (20, 500, True), 100),
    (boundary.tie_spacing_for_buckling, (20, 690, True), 80),
    (boundary.tie_spacing_for_buckling, (32, 400, True), 150),
    (boundary.tie_spacing_for_buckling, (20, 400, False), 160),
    (boundary.tie_spacing_for_buckling, (32, 400, False), 200),
    (boundary.tie_spacing_for_buckling, (20, 500, False), 120),
    (boundary.special_hoop_spacing, (300, 800, 25, 400, 150, 150), 100),
    (boundary.special_hoop_spacing, (450, 800, 20, 500, 150, 150), 100),
    (boundary.special_support_spacing, (300,), 200),
    (boundary.special_support_spacing, (600,), 350),
    (boundary.hoop_leg_limit, (300,), 600),
    (boundary.hoop_overlap, (210,), 140),
    (boundary.hoop_overlap, (300,), 150),
    (boundary.confinement_needed, (1.2e5, 1e5, 30, 400), 0.09 * 30 / 400),
    (boundary.tied_boundary_ratio, (400,), 0.007),
    (piers.column_shear, (3e8, 3000, 1e5), 2e5),
    (piers.column_shear, (3e8, 3000, 3e5), 3e5),
    (piers.pier_shear, (3e8, 3000, 2.5, 5e4), 1.25e5),
    (piers.column_shear_coefficient, (2.4e5, 2e5, 25), 0),
    (piers.column_shear_coefficient, (2.5e5, 2e5, 25), 0.17),
    (piers.column_hoop_spacing, (300, 120, 150), 75),
    (piers.heavy_confinement, (3e6, 1.5e5, 30, 400, 10), 0.2 * (10 / 8) * 3e6 / (400 * 1.5e5)),
]
# fmt: on


@pytest.mark.parametrize(("clause", "arguments", "value"), BY_HAND)
def test_by_hand(clause, arguments, value):
    assert clause(*arguments) == pytest.approx(value)


def test_a_pier_is_tall_and_short_in_plan():
    sizes = [(3000, 1500, 250), (2990, 1500, 250), (3000, 1500, 240)]
    assert [walls.is_wall_pier(*size) for size in sizes] == [True, False, False]


def test_mabhas_ties_web_bars_for_either_reason_and_aci_for_both():
    reasons = [(False, 0.01), (True, 0.01), (False, 0.011), (True, 0.011)]
    assert [walls.web_ties_needed(MABHAS, *r) for r in reasons] == [False, True, True, True]
    assert [walls.web_ties_needed(ACI, *r) for r in reasons] == [False, False, False, True]
