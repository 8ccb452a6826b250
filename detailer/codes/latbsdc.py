"""Wall shear amplification of LATBSDC 2023, Appendix D.2.1.

It never applies to coupling beams or wall piers. The appendix's other items are not covered.
"""

from collections.abc import Iterable

from detailer.formula import Force, Length, Ratio, clamp, clause, greatest, least

DUCTILE_OVERSTRENGTH = 1.5  # from this Omega_v, phi = 0.60 of ACI 21.2.4.1 does not apply


@clause(symbol="Omega_v")
def latbsdc_overstrength(h_wcs: Length, l_w: Length) -> Ratio:
    return clamp(1 + 0.5 * (h_wcs / l_w - 1), 1, 1.5)


@clause(symbol="omega_v")
def latbsdc_dynamic(h_n: Length, h_wcs: Length, l_w: Length, committee: bool = False) -> Ratio:
    """`h_n` is the building's structural height, which the formula takes in feet.

    The ACI 318 committee's article of June 2023 starts from 1.0 in place of 0.8.
    """
    if h_wcs / l_w < 2:
        return 1.0
    return greatest((1.0 if committee else 0.8) + 0.09 * (h_n / 304.8) ** (1 / 3), 1)


@clause(symbol="k_v")
def latbsdc_factor(Omega_v: Ratio, omega_v: Ratio, Omega_0: Ratio) -> Ratio:
    return least(Omega_v * omega_v, Omega_0)


@clause(symbol="V_e")
def latbsdc_shear(V_g: Force, k_v: Ratio, V_Eh: Force) -> Force:
    """`V_g` is the gravity shear: negative where it opposes the earthquake's."""
    return V_g + k_v * V_Eh


def shear_parts(shears: Iterable[float], gravity: float, factor: float) -> tuple[float, float]:
    """(V_g, V_Eh) of the signed shear that is greatest once amplified, turned to make it positive.

    Where the earthquake part cannot be separated, `gravity` is zero and the whole is amplified.
    """
    sides = [(sign * gravity, sign * (shear - gravity)) for shear in shears for sign in (1, -1)]
    return max(sides, key=lambda side: latbsdc_shear(side[0], factor, side[1]))
