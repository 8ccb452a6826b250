"""Design shear and shear strength of special walls, in normal-weight concrete."""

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

PHI_SHEAR = 0.75
PHI_BRITTLE_SHEAR = 0.60  # 21.2.4.1: where shear fails before the moment strength is reached


@clause(aci="18.10.3.1.2", symbol="Omega_v")
def overstrength(M_pr: Moment, M_u: Moment, h_wcs: Length, l_w: Length) -> Ratio:
    """Ve is at most 3 Vu, so a ratio over 3 changes nothing; with hardly any Mu it has no bound."""
    if h_wcs / l_w <= 1.5:
        return 1.0
    return least(M_pr / M_u, 3) if M_pr / M_u > 3 else greatest(M_pr / M_u, 1.5)


@clause(aci="18.10.3.1.3", symbol="n_s")
def stories_counted(n: Ratio, h_wcs: Length) -> Ratio:
    return greatest(n, 0.00028 * h_wcs)


@clause(aci="18.10.3.1.3", symbol="omega_v")
def dynamic_amplification(n_s: Ratio, h_wcs: Length, l_w: Length) -> Ratio:
    if h_wcs / l_w < 2:
        return 1.0
    return 0.9 + n_s / 10 if n_s <= 6 else least(1.3 + n_s / 30, 1.8)


@clause(aci="18.10.3.1", symbol="V_e")
def design_shear(Omega_v: Ratio, omega_v: Ratio, V_u: Force) -> Force:
    return least(Omega_v * omega_v, 3) * V_u


@clause(aci="18.10.4.1", mabhas="9-20-7-9", symbol="alpha_c")
def concrete_shear_coefficient(h_w: Length, l_w: Length) -> Ratio:
    return clamp(0.25 - 0.16 * (h_w / l_w - 1.5), 0.17, 0.25)


@clause(aci="11.5.4.4", symbol="alpha_c")
def shear_coefficient_in_tension(N_u: Force, A_g: Area) -> Ratio:
    """`N_u` is negative."""
    return greatest(0.17 * (1 + N_u / (3.5 * A_g)), 0)


@clause(aci="18.10.4.4", symbol="V_n_max")
def shear_limit(f_c: Stress, A_cv: Area) -> Force:
    return 0.66 * sqrt(f_c) * A_cv


@clause(aci="18.10.4.1", mabhas="9-20-7-9", symbol="V_n")
def shear_strength(
    alpha_c: Ratio, f_c: Stress, rho_t: Ratio, f_yt: Stress, A_cv: Area, V_n_max: Force
) -> Force:
    return least((alpha_c * sqrt(f_c) + rho_t * f_yt) * A_cv, V_n_max)


@clause(aci="21.2.4.1", symbol="phi")
def shear_reduction(V_n: Force, V_Mn: Force) -> Ratio:
    """`V_Mn` is the shear at nominal moment strength."""
    return PHI_BRITTLE_SHEAR if V_n < V_Mn else PHI_SHEAR


@clause(aci="21.2.1", symbol="phiV_n")
def design_shear_strength(phi: Ratio, V_n: Force) -> Force:
    return phi * V_n


@clause(aci="22.9.4.4", symbol="V_n_max")
def friction_limit(f_c: Stress, A_c: Area) -> Force:
    return least(0.2 * f_c, 3.3 + 0.08 * f_c, 11) * A_c


@clause(aci="22.9.4.2", symbol="V_n")
def shear_friction(A_vf: Area, f_y: Stress, N_u: Force, V_n_max: Force) -> Force:
    """Across a roughened joint, mu = 1. `N_u` is permanent compression, or negative tension."""
    return clamp(A_vf * least(f_y, 420) + N_u, 0, V_n_max)


@clause(aci="22.5.5.1", symbol="V_n")
def out_of_plane_shear(
    rho_w: Ratio, f_c: Stress, N_u: Force, A_g: Area, l_w: Length, d: Length
) -> Force:
    """With no shear steel. `N_u` is the net tension, negative, or zero."""
    size = least(sqrt(2 / (1 + 0.004 * d)), 1)
    stress = 0.66 * size * rho_w ** (1 / 3) * least(sqrt(f_c), 8.3) + N_u / (6 * A_g)
    return greatest(stress, 0) * l_w * d


@clause(aci="18.10.6.5(a)", mabhas="9-20-7-4-5", symbol="V_low")
def low_shear(f_c: Stress, A_cv: Area) -> Force:
    """Below this, horizontal bars need no anchorage at the wall's ends."""
    return 0.083 * sqrt(f_c) * A_cv


@clause(symbol="V_e_leg")
def leg_shear(V_e: Force, A_cw: Area, A_cv: Area) -> Force:
    """Parallel legs share a shear by their areas."""
    return V_e * A_cw / A_cv


@clause(aci="21.2.4.1", symbol="V_Mn")
def shear_at_nominal_moment(V_u: Force, M_n: Moment, M_u: Moment) -> Force:
    """The moments are those of the critical section, in the same combination."""
    return V_u * M_n / M_u


@clause(aci="22.7.4.1", symbol="phiT_th")
def threshold_torsion(f_c: Stress, l_w: Length, b: Length) -> Moment:
    """Of a solid rectangle. Below it, torsion may be neglected."""
    return PHI_SHEAR * 0.083 * sqrt(f_c) * (l_w * b) ** 2 / (2 * (l_w + b))
