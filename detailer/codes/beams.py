"""Coupling beams (18.10.7, Mabhas 9-20-7-5), and the special beam rules that they borrow."""

import math

from detailer.formula import (
    Area,
    Force,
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

SHORT = 2.0  # 18.10.7.2: below this ln/h, a high shear needs diagonal bars
LONG = 4.0  # 18.10.7.1: from this ln/h, the beam is a special frame beam
PHI_DIAGONAL = 0.85  # 21.2.4.4
LEAST_BEAM_COVER = 40  # Mabhas 9-4-9-5, interior beams
LEAST_GROUP = 4  # 18.10.7.4(b): bars in each diagonal group
LEAST_LAYERS = 2
CAGE_LEG_SPACING = 350  # 18.10.7.4(c)
SECTION_LEG_SPACING = 200  # 18.10.7.4(d)
PERIMETER_RATIO = 0.002  # 18.10.7.4(c), each way
PERIMETER_SPACING = 300
SHORT_EMBEDMENT = 150  # of longitudinal bars that are to add no strength
DEEP_RATIO = 0.0025  # 9.9, each way
FIRST_HOOP = 50  # 18.6.4.4
SUPPORTED_SPACING = 350  # 18.6.4.2
THICKEST_SHELL = 100  # of plain concrete beside the hoops; our own, after the rule for columns
HEAD_AREA = 4  # 25.4.4.1: a head's net bearing area, in bar areas
BEND_TIE_DISTANCE = 150  # 10.7.6.4: from a bend to the ties that hold it
DUCTILE_SPANS = (2.0, 5.0)  # 18.10.9: ln/h of every beam, and of nine in ten
DUCTILE_SHARE = 0.9


def largest_beam_ratio(fy: float) -> float:
    """18.6.3.1"""
    return 0.025 if fy <= 420 else 0.02


def head_diameter(diameter: float) -> float:
    """Of the least round head."""
    return math.sqrt(HEAD_AREA + 1) * diameter


@clause(aci="18.10.7", mabhas="9-20-7-5", symbol="r_n")
def span_ratio(l_n: Length, h: Length) -> Ratio:
    return l_n / h


@clause(aci="18.10.7.2", mabhas="9-20-7-5", symbol="V_d")
def shear_for_diagonals(f_c: Stress, b_w: Length, h: Length) -> Force:
    """From this shear, a short beam needs diagonal bars."""
    return 0.33 * sqrt(f_c) * b_w * h


@clause(aci="18.10.7.4", mabhas="9-20-7-5", symbol="V_n_max")
def coupling_shear_limit(f_c: Stress, b_w: Length, h: Length) -> Force:
    return 0.83 * sqrt(f_c) * b_w * h


@clause(symbol="s_d")
def diagonal_sine(z_d: Length, l_n: Length) -> Ratio:
    """sin(alpha), from the rise of the bars over the clear span."""
    return z_d / sqrt(z_d**2 + l_n**2)


@clause(aci="18.10.7.4(a)", mabhas="9-20-7-5", symbol="V_n")
def diagonal_shear(A_vd: Area, f_y: Stress, s_d: Ratio, V_n_max: Force) -> Force:
    return least(2 * A_vd * f_y * s_d, V_n_max)


@clause(aci="18.10.7.4(a)", mabhas="9-20-7-5", symbol="A_vd_req")
def diagonal_steel(V_u: Force, f_y: Stress, s_d: Ratio) -> Area:
    return V_u / (2 * PHI_DIAGONAL * f_y * s_d)


@clause(symbol="phiM_n")
def diagonal_moment(A_vd: Area, f_y: Stress, s_d: Ratio, l_n: Length) -> Moment:
    """At a face: the couple of the two groups' level components."""
    return 0.9 * A_vd * f_y * s_d * l_n


@clause(aci="23.10.2", symbol="r_b")
def bend_radius_for_bearing(
    A_ts: Area, f_y: Stress, b_s: Length, f_c: Stress, d_b: Length, c_c: Length
) -> Length:
    """Inside the bend. A side cover under two diameters raises it (23.10.3)."""
    return 2 * A_ts * f_y / (b_s * f_c) * greatest(1, 2 * d_b / c_c)


@clause(aci="10.7.6.4", symbol="A_tie")
def bend_ties(A_ts: Area, f_y: Stress, s_b: Ratio, f_yt: Stress) -> Area:
    """The rule for a column's offset bars, with the bars at yield; `s_b` is the bend's sine."""
    return 1.5 * A_ts * f_y * s_b / f_yt


@clause(aci="18.10.7.4(c)", mabhas="9-20-7-5", symbol="b_min")
def least_cage_width(b_w: Length) -> Length:
    return b_w / 2


@clause(aci="18.10.7.4(c)", mabhas="9-20-7-5", symbol="h_min")
def least_cage_depth(b_w: Length) -> Length:
    return b_w / 5


@clause(aci="18.10.7.4(c)", mabhas="9-20-7-5", symbol="A_g")
def cage_gross_area(b_c1: Length, b_c2: Length, c_c: Length) -> Area:
    return (b_c1 + 2 * c_c) * (b_c2 + 2 * c_c)


@clause(aci="18.10.7.4(c)", mabhas="9-20-7-5", symbol="s_max")
def cage_hoop_spacing(s_o: Length, d_b: Length) -> Length:
    return least(s_o, 6 * d_b)


@clause(aci="18.10.7.4(d)", mabhas="9-20-7-5", symbol="s_max")
def section_hoop_spacing(d_b: Length) -> Length:
    return least(150, 6 * d_b)


@clause(aci="18.10.7.4", mabhas="9-20-7-5", symbol="rho_sh_min")
def beam_confinement_needed(A_g: Area, A_ch: Area, f_c: Stress, f_yt: Stress) -> Ratio:
    return greatest(0.3 * (A_g / A_ch - 1), 0.09) * f_c / f_yt


@clause(aci="18.10.7.4", mabhas="9-20-7-5", symbol="rho_sh")
def beam_confinement(
    A_sh1: Area, b_c1: Length, s_1: Length, A_sh2: Area, b_c2: Length, s_2: Length
) -> Ratio:
    """The lesser of two directions: 1 for the upright legs over the width, 2 for the level ones."""
    return least(A_sh1 / (s_1 * b_c1), A_sh2 / (s_2 * b_c2))


@clause(symbol="rho")
def beam_web_ratio(A_v: Area, b_w: Length, s: Length) -> Ratio:
    return A_v / (b_w * s)


@clause(aci="18.6.3.1", symbol="rho")
def beam_steel_ratio(A_s: Area, b_w: Length, d: Length) -> Ratio:
    return A_s / (b_w * d)


@clause(aci="22.2", symbol="a")
def beam_block_depth(A_s: Area, f_y: Stress, f_c: Stress, b_w: Length) -> Length:
    return A_s * f_y / (0.85 * f_c * b_w)


@clause(aci="22.2", symbol="M_n")
def beam_moment(A_s: Area, f_y: Stress, d: Length, a: Length) -> Moment:
    """With no compression steel."""
    return A_s * f_y * (d - a / 2)


@clause(aci="22.2", symbol="e_t")
def beam_strain(d: Length, a: Length, f_c: Stress) -> Ratio:
    return 0.003 * (clamp(0.85 - 0.05 * (f_c - 28) / 7, 0.65, 0.85) * d / a - 1)


@clause(aci="21.2.2", symbol="phiM_n")
def beam_design_moment(M_n: Moment, e_t: Ratio, f_y: Stress) -> Moment:
    return clamp(0.65 + 0.25 * (e_t - f_y / 200_000) / 0.003, 0.65, 0.9) * M_n


@clause(aci="18.6.5.1", symbol="M_pr")
def beam_probable_moment(A_s: Area, f_y: Stress, d: Length, f_c: Stress, b_w: Length) -> Moment:
    return 1.25 * A_s * f_y * (d - 1.25 * A_s * f_y / (1.7 * f_c * b_w))


@clause(aci="18.6.3.1", symbol="A_s_min")
def least_beam_steel(f_c: Stress, f_y: Stress, b_w: Length, d: Length) -> Area:
    return greatest(0.25 * sqrt(f_c), 1.4) * b_w * d / f_y


@clause(aci="18.6.5.1", symbol="V_e")
def beam_design_shear(M_pr1: Moment, M_pr2: Moment, l_n: Length, V_g: Force, V_u: Force) -> Force:
    return greatest((M_pr1 + M_pr2) / l_n + V_g, V_u)


@clause(aci="18.6.5.2", symbol="V_c")
def beam_concrete_shear(
    V_e: Force, V_g: Force, P_u: Force, f_c: Stress, b_w: Length, h: Length, d: Length
) -> Force:
    """None where the earthquake gives half of the shear and the compression is slight."""
    if V_e - V_g >= V_e / 2 and P_u < b_w * h * f_c / 20:
        return 0.0
    return 0.17 * least(sqrt(f_c), 8.3) * b_w * d


@clause(aci="22.5.1.2", symbol="V_s_max")
def beam_hoop_shear_limit(f_c: Stress, b_w: Length, d: Length) -> Force:
    return 0.66 * sqrt(f_c) * b_w * d


@clause(aci="22.5", symbol="V_s")
def beam_hoop_shear(A_v: Area, f_yt: Stress, d: Length, s: Length) -> Force:
    return A_v * f_yt * d / s


@clause(aci="22.5", symbol="V_n")
def beam_shear(V_c: Force, V_s: Force, V_s_max: Force, V_n_max: Force) -> Force:
    return least(V_c + least(V_s, V_s_max), V_n_max)


@clause(aci="18.6.4.4", symbol="s_max")
def beam_hoop_spacing(d: Length, d_b: Length, f_y: Stress) -> Length:
    return least(d / 4, (6 if f_y <= 420 else 5 if f_y <= 550 else 4) * d_b, 150)


@clause(aci="9.9", symbol="s_max")
def deep_beam_spacing(d: Length) -> Length:
    return least(d / 5, 300)


@clause(aci="18.6.2.1", symbol="b_min")
def least_beam_width(h: Length) -> Length:
    return least(0.3 * h, 250)


@clause(symbol="P_lim")
def large_compression(f_c: Stress, b_w: Length, h: Length) -> Force:
    return 0.1 * f_c * b_w * h


@clause(symbol="T_lim")
def large_tension(A_s: Area, f_y: Stress) -> Force:
    return 0.1 * A_s * f_y


@clause(symbol="V_3_lim")
def large_weak_shear(f_c: Stress, b_w: Length, h: Length) -> Force:
    return 0.75 * 0.083 * sqrt(f_c) * b_w * h


@clause(symbol="M_2_lim")
def large_weak_moment(f_c: Stress, b_w: Length, h: Length) -> Moment:
    """The cracking moment about the upright axis."""
    return 0.62 * sqrt(f_c) * h * b_w**2 / 6
