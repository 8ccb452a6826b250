"""Cracking of walls, and the stiffness modifiers that the analysis model should have."""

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
    sqrt,
)

CRACKED, UNCRACKED = 0.35, 0.70
WALL_MODIFIERS = ("f22", "m11", "m22", "m12")
COLUMN_MODIFIERS = ("a", "i22", "i33")
# ACI Table 6.6.3.1.1(a), for the concrete frames.
FRAME_BEAM, FRAME_COLUMN = {"i33": 0.35}, {"i22": 0.70, "i33": 0.70}
# ATC-72-1, for coupling beams.
BEAM_IN_PLANE, BEAM_OUT_OF_PLANE = 0.15, 0.35


@clause(aci="19.2.3.1", symbol="f_r")
def rupture_modulus(f_c: Stress, code: str) -> Stress:
    return (0.6 if code == "mabhas9" else 0.62) * sqrt(f_c)


@clause(symbol="sigma_t")
def gross_tension(M_u: Moment, y_t: Length, I_g: Inertia, P_u: Force, A_g: Area) -> Stress:
    """At the fibre `y_t` from the centroid. `P_u` is positive in compression."""
    return M_u * y_t / I_g - P_u / A_g


@clause(aci="6.6.3.1.1", symbol="k_I")
def wall_modifier(sigma_t: Stress, f_r: Stress) -> Ratio:
    return CRACKED if sigma_t > f_r else UNCRACKED


@clause(symbol="f_12")
def beam_shear_modifier(l_n: Length, h: Length) -> Ratio:
    """ATC-72-1: G falls from 0.4 E at ln/h = 2 to 0.1 E at 1.4."""
    return clamp(0.25 + 0.75 * (l_n / h - 1.4) / 0.6, 0.25, 1)
