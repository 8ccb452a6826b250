"""Beam-column joints of normal-weight concrete (ACI 15, 18.4.4 and 18.8)."""

from detailer.codes.boundary import confinement_needed
from detailer.formula import (
    Area,
    Force,
    Length,
    Moment,
    Ratio,
    Stress,
    clause,
    greatest,
    least,
    sqrt,
)
from detailer.model.joints import FrameKind

CONFINING_WIDTH = 0.75  # 15.2.8(a), 18.8.3.2: of the column's face
CONFINING_STIRRUP = 10  # 15.2.8(c)
RELAXED_SPACING = 150  # 18.8.3.2
LEAST_HOOP_LAYERS = 2  # 15.3.1.3
LARGEST_SPECIAL_FY = 550  # 20.2.2.4
SQUARE_ENOUGH = 15  # degrees of skew up to which a beam restrains the joint; not from the code


def steel_overstrength(frame: FrameKind) -> float:
    """18.8.2.1"""
    return 1.25 if frame == "special" else 1.0


def joint_phi(frame: FrameKind) -> float:
    """21.2.4.4, 15.4.2.2"""
    return 0.85 if frame == "special" else 0.75


def shear_coefficient(frame: FrameKind, restraints: int) -> float:
    """By how many hold of: column continuous, beam continuous, confined."""
    row = (1.0, 1.3, 1.7, 2.0) if frame == "ordinary" else (0.7, 1.0, 1.2, 1.7)
    return row[restraints]


@clause(aci="18.8.2.1", symbol="T_1")
def joint_top_force(k_y: Ratio, f_y: Stress, A_top: Area, A_slab: Area) -> Force:
    return k_y * f_y * (A_top + A_slab if A_slab > 0 else A_top)


@clause(aci="18.8.2.1", symbol="T_2")
def joint_bottom_force(k_y: Ratio, f_y: Stress, A_bot: Area) -> Force:
    return k_y * f_y * A_bot


def _moment(force: float, depth: float, width: float, fc: float) -> float:
    return force * (depth - force / (2 * 0.85 * fc * width))


@clause(aci="22.2", symbol="M_1")
def joint_hogging_moment(T_1: Force, d_top: Length, b_w: Length, f_c: Stress) -> Moment:
    """With no compression steel."""
    return _moment(T_1, d_top, b_w, f_c)


@clause(aci="22.2", symbol="M_2")
def joint_sagging_moment(T_2: Force, d_bot: Length, b_w: Length, f_c: Stress) -> Moment:
    return _moment(T_2, d_bot, b_w, f_c)


@clause(aci="18.8.4.1", symbol="V_col")
def joint_column_shear(M_1: Moment, M_2: Moment, H_1: Length, H_2: Length) -> Force:
    """The columns bend about their mid-heights."""
    return (M_1 + M_2) / ((H_1 + H_2) / 2)


@clause(symbol="T_3")
def joint_skew_force(k_y: Ratio, f_y: Stress, A_skew: Area) -> Force:
    return k_y * f_y * A_skew


@clause(aci="18.8.4.1", symbol="V_u")
def joint_shear(T_1: Force, T_2: Force, T_3: Force, V_col: Force) -> Force:
    return (T_1 + T_2 + T_3 if T_3 > 0 else T_1 + T_2) - V_col


@clause(aci="15.4.2.4", symbol="b_j")
def joint_width(b_col: Length, b_w: Length, h_col: Length, x: Length) -> Length:
    """`x` is from the beam's axis to the nearer side of the column."""
    return least(b_col, b_w + h_col, 2 * x)


@clause(aci="15.4.2.4", symbol="A_j")
def joint_area(h_col: Length, b_j: Length) -> Area:
    return h_col * b_j


@clause(aci="18.8.4.3", symbol="phiV_n")
def joint_strength(phi: Ratio, k_j: Ratio, f_c: Stress, A_j: Area) -> Force:
    return phi * k_j * sqrt(f_c) * A_j


@clause(aci="15.4.2.3", symbol="phiV_n")
def ordinary_joint_strength(phi: Ratio, k_j: Ratio, f_c: Stress, A_j: Area) -> Force:
    return joint_strength(phi, k_j, f_c, A_j)


@clause(aci="18.8.2.3", symbol="h_min")
def joint_depth_for_bars(d_b: Length, f_y: Stress) -> Length:
    return (20 if f_y <= 420 else 26) * d_b


@clause(aci="18.8.2.3", symbol="h_min")
def joint_depth_for_beam(h_b: Length) -> Length:
    return h_b / 2


@clause(aci="18.8.5.1", symbol="l_dh")
def joint_hook_development(d_b: Length, f_y: Stress, f_c: Stress) -> Length:
    return greatest(f_y * d_b / (5.4 * least(sqrt(f_c), 8.3)), 8 * d_b, 150)


def core_location_factor(diameter: float, side_cover: float) -> float:
    """psi_o of a hook or a head inside a column's core."""
    return 1.0 if side_cover >= min(65, 6 * diameter) else 1.25


@clause(aci="18.4.4.4", symbol="s_max")
def intermediate_joint_spacing(b: Length, d_b: Length, f_y: Stress) -> Length:
    """That of the column's ends, 18.4.3.3."""
    return least(8 * d_b, 200, b / 2) if f_y <= 420 else least(6 * d_b, 150, b / 2)


@clause(aci="15.3.1.4", symbol="s_max")
def ordinary_joint_spacing(b: Length, d_b: Length, d_t: Length) -> Length:
    """With the limits of any column tie, 25.7.2.1."""
    return least(200, 16 * d_b, 48 * d_t, b)


@clause(aci="18.8.3.2", symbol="rho_sh_min")
def joint_half_confinement(rho_sh_full: Ratio) -> Ratio:
    return rho_sh_full / 2


@clause(aci="18.7.5.4", symbol="rho_sh_min")
def joint_confinement_needed(A_g: Area, A_ch: Area, f_c: Stress, f_yt: Stress) -> Ratio:
    return confinement_needed(A_g, A_ch, f_c, f_yt)


@clause(aci="18.7.5.4", symbol="rho_sh")
def joint_confinement_ratio(
    A_shx: Area, b_cy: Length, A_shy: Area, b_cx: Length, s: Length
) -> Ratio:
    """The lesser of the legs along x, over the core's width in y, and the reverse."""
    return least(A_shx / (s * b_cy), A_shy / (s * b_cx))


@clause(aci="18.7.5.3", mabhas="9-20-6-3-3", symbol="s_max")
def special_joint_spacing(b: Length, d_b: Length, f_y: Stress, s_o: Length) -> Length:
    return least(b / 4, (6 if f_y <= 420 else 5) * d_b, s_o)
