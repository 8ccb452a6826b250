"""Wall piers (18.10.8, Mabhas 9-20-7-6), and the special column rules that they borrow."""

from detailer.formula import Area, Force, Length, Moment, Ratio, Stress, clause, greatest, least

COLUMN_LIKE = 2.5  # lw/b up to which a pier follows the column rules
PIER_HOOP_SPACING = 150  # 18.10.8.1(d)
HOOPS_BEYOND = 300  # 18.10.8.1(e)
COLUMN_STEEL = (0.01, 0.06)  # 18.7.4.1
HEAVY_SUPPORT_SPACING = 200  # 18.7.5.2(f)


@clause(aci="18.7.6.1", symbol="V_e")
def column_shear(M_pr: Moment, h_u: Length, V_u: Force) -> Force:
    return greatest(2 * M_pr / h_u, V_u)


@clause(aci="18.10.8.1(a)", mabhas="9-20-7-6", symbol="V_e")
def pier_shear(M_pr: Moment, h_u: Length, Omega_0: Ratio, V_u: Force) -> Force:
    return greatest(least(2 * M_pr / h_u, Omega_0 * V_u), V_u)


@clause(aci="18.7.6.2.1", symbol="alpha_c")
def column_shear_coefficient(P_u: Force, A_g: Area, f_c: Stress) -> Ratio:
    """The earthquake part is taken as at least half of the shear."""
    return 0.0 if P_u < A_g * f_c / 20 else 0.17


@clause(aci="18.7.5.3", mabhas="9-20-6-3-3", symbol="s_max")
def column_hoop_spacing(b: Length, s_b: Length, s_o: Length) -> Length:
    return least(b / 4, s_b, s_o)


@clause(aci="18.7.4.3", symbol="l_bond")
def column_bond_length(l_d: Length) -> Length:
    return 1.25 * l_d


def heavily_loaded(axial: float, area: float, fc: float) -> bool:
    """18.7.5.2(f)"""
    return axial > 0.3 * area * fc or fc > 70


@clause(aci="18.7.5.4", symbol="rho_sh_min")
def heavy_confinement(P_u: Force, A_ch: Area, f_c: Stress, f_yt: Stress, n_l: Ratio) -> Ratio:
    return 0.2 * greatest(f_c / 175 + 0.6, 1) * (n_l / (n_l - 2)) * P_u / (f_yt * A_ch)
