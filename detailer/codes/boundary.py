"""Boundary elements of special walls: need, size and transverse steel."""

from detailer.formula import (
    Area,
    Force,
    Inertia,
    Length,
    Moment,
    Ratio,
    Stress,
    clamp,
    clause,
    greatest,
    least,
    sqrt,
)

SPECIAL_STRESS = 0.20  # 18.10.6.3, of fc: a special element is needed above this
RELEASE_STRESS = 0.15  # and continues until the stress is below this
ORDINARY_SUPPORT_SPACING = 350  # 18.7.5.2(e)
WEB_CROSSTIE_SPACING = 300  # 18.10.6.4(i)
HOOPS_INTO_FOOTING = 300  # 18.10.6.4(j)
HORIZONTAL_REACH = 150  # 18.10.6.4(k)
FLOOR_STRENGTH = 0.7  # 18.10.6.4(h), of the wall's fc


@clause(aci="18.10.6.3", mabhas="9-20-7-4-3", symbol="sigma")
def edge_stress(P_u: Force, M_u: Moment, l_w: Length, b: Length) -> Stress:
    return P_u / (b * l_w) + 6 * M_u / (b * l_w**2)


@clause(aci="18.10.6.3", mabhas="9-20-7-4-3", symbol="sigma")
def gross_edge_stress(P_u: Force, M_u: Moment, A_g: Area, y_c: Length, I_g: Inertia) -> Stress:
    """Of a section with flanges or end columns."""
    return P_u / A_g + M_u * y_c / I_g


@clause(aci="18.10.6.2(a)", mabhas="9-20-7-4-2", symbol="c_lim")
def neutral_axis_limit(l_w: Length, delta_r: Ratio) -> Length:
    """`delta_r` is du/hwcs. A special element is needed from this depth."""
    return l_w / (600 * 1.5 * greatest(delta_r, 0.005))


@clause(aci="18.10.6.2(b)", mabhas="9-20-7-4-2", symbol="h_be")
def hinge_height(l_w: Length, M_u: Moment, V_u: Force) -> Length:
    return greatest(l_w, M_u / (4 * V_u))


@clause(aci="18.10.6.2(b)", mabhas="9-20-7-4-2", symbol="b_min")
def width_for_drift(c: Length, l_w: Length) -> Length:
    return sqrt(0.025 * c * l_w)


@clause(aci="18.10.6.2(b)", mabhas="9-20-7-4-2", symbol="delta_c0")
def basic_drift_capacity(
    l_w: Length, b: Length, c: Length, V_e: Force, f_c: Stress, A_cv: Area
) -> Ratio:
    return (4 - (l_w / b) * (c / b) / 50 - V_e / (0.66 * sqrt(f_c) * A_cv)) / 100


@clause(aci="18.10.6.2(b)", mabhas="9-20-7-4-2", symbol="delta_c")
def drift_capacity(delta_c0: Ratio) -> Ratio:
    return greatest(delta_c0, 0.015)


@clause(aci="18.10.6.2(b)", mabhas="9-20-7-4-2", symbol="delta_req")
def drift_demand(delta_r: Ratio) -> Ratio:
    return 1.5 * greatest(delta_r, 0.005)


@clause(aci="18.10.6.4(a)", mabhas="9-20-7-4-4", symbol="l_be")
def element_length(c: Length, l_w: Length) -> Length:
    return greatest(c - 0.1 * l_w, c / 2)


@clause(aci="18.10.6.4(b)", mabhas="9-20-7-4-4", symbol="b_min")
def element_width(h_u: Length, c: Length, l_w: Length, slender: bool) -> Length:
    return greatest(h_u / 16, 300) if slender and c / l_w >= 3 / 8 else h_u / 16


@clause(aci="18.7.5.3", mabhas="9-20-6-3-3", symbol="s_o")
def hoop_spacing_for_support(h_x: Length) -> Length:
    """Closer supported bars allow wider hoop spacing."""
    return clamp(100 + (350 - h_x) / 3, 100, 150)


@clause(aci="18.10.6.5(b)", mabhas="9-20-7-4-5", symbol="s_b")
def tie_spacing_for_buckling(d_b: Length, f_y: Stress, near_critical: bool) -> Length:
    """On the smallest main bar. A grade between two rows takes the stricter."""
    if near_critical:
        return least((6 if f_y <= 420 else 5 if f_y <= 550 else 4) * d_b, 150)
    return least(8 * d_b, 200) if f_y <= 420 else least(6 * d_b, 150)


@clause(aci="18.10.6.4(e)", mabhas="9-20-7-4-4", symbol="s_max")
def special_hoop_spacing(
    b: Length, b_c: Length, d_b: Length, f_y: Stress, s_o: Length, s_b: Length
) -> Length:
    bars = 6 if f_y <= 420 else 5 if f_y <= 550 else 4
    return least(least(b, b_c) / 3, bars * d_b, s_o, s_b)


@clause(aci="18.10.6.4(f)", mabhas="9-20-7-4-4", symbol="h_x_max")
def special_support_spacing(b: Length) -> Length:
    return least(350, 2 * b / 3)


@clause(aci="18.10.6.4(f)", mabhas="9-20-7-4-4", symbol="l_max")
def hoop_leg_limit(b: Length) -> Length:
    return 2 * b


@clause(aci="18.10.6.4(f)", mabhas="9-20-7-4-4", symbol="l_min")
def hoop_overlap(b: Length) -> Length:
    return least(150, 2 * b / 3)


@clause(aci="18.10.6.4(g)", mabhas="9-20-7-4-4", symbol="rho_sh_min")
def confinement_needed(A_g: Area, A_ch: Area, f_c: Stress, f_yt: Stress) -> Ratio:
    return greatest(0.3 * (A_g / A_ch - 1), 0.09) * f_c / f_yt


@clause(aci="18.10.6.4(g)", mabhas="9-20-7-4-4", symbol="rho_sh")
def confinement_ratio(A_sh1: Area, b_c1: Length, A_sh2: Area, b_c2: Length, s: Length) -> Ratio:
    """The lesser of the two directions: 1 for the legs across the wall, 2 for those along it."""
    return least(A_sh1 / (s * b_c1), A_sh2 / (s * b_c2))


@clause(aci="18.10.6.5(b)", mabhas="9-20-7-4-5", symbol="rho_lim")
def tied_boundary_ratio(f_y: Stress) -> Ratio:
    """Above this, an end with no special element needs ties."""
    return 2.8 / f_y


@clause(aci="18.10.6.5(b)", mabhas="9-20-7-4-5", symbol="rho_be")
def end_ratio(A_s: Area, A_c: Area) -> Ratio:
    return A_s / A_c
