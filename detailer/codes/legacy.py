"""Boundary elements of Mabhas 9 (1392), clause 9-23-4-3-3, for existing designs."""

from collections.abc import Sequence

from detailer.formula import Area, Force, Inertia, Length, Moment, Ratio, Stress, clamp, clause

LARGEST_RATIO = 0.04  # of vertical steel, in boundary elements and at laps too


@clause(symbol="f_cd")
def legacy_strength(f_c: Stress) -> Stress:
    return 0.65 * f_c


@clause(symbol="sigma_1")
def legacy_trigger(f_cd: Stress) -> Stress:
    """An element is needed from this stress, unless the whole wall is confined."""
    return 0.31 * f_cd


@clause(symbol="sigma_2")
def legacy_release(k: Ratio, f_cd: Stress) -> Stress:
    """The element runs, in plan and in height, to where the stress has fallen to this."""
    return k * f_cd


@clause(symbol="sigma")
def legacy_stress(P_u: Force, A_g: Area, M_u: Moment, y_c: Length, I_g: Inertia) -> Stress:
    """`y_c` is from the centroid to the compressed edge: half the length of a rectangle."""
    return P_u / A_g + M_u * y_c / I_g


@clause(symbol="x")
def legacy_length(
    P_u: Force, A_g: Area, M_u: Moment, y_c: Length, I_g: Inertia, sigma_2: Stress
) -> Length:
    """At `y_c`, the elements of the two ends meet and the whole wall is confined."""
    if M_u <= 0:
        return y_c if P_u / A_g >= sigma_2 else 0.0
    return clamp(y_c - (sigma_2 - P_u / A_g) * I_g / M_u, 0, y_c)


@clause(symbol="M_2")
def legacy_moment(P_u: Force, A_g: Area, y_c: Length, I_g: Inertia, sigma_2: Stress) -> Moment:
    """The moment under which the edge is at the release stress."""
    return (sigma_2 - P_u / A_g) * I_g / y_c


@clause(symbol="y")
def legacy_height(M_2: Moment, M_top: Moment, V_u: Force, h_w: Length) -> Length:
    """Above the wall's foot, with one axial load and one shear over the whole height."""
    if V_u <= 0:
        return h_w if M_top >= M_2 else 0.0
    return clamp(h_w - (M_2 - M_top) / V_u, 0, h_w)


@clause(symbol="sigma_w")
def legacy_opening_stress(P_u: Force, M_u: Moment, l_w: Length, b: Length, w: Length) -> Stress:
    """At the edge of a rectangular wall with a central opening of width `w`."""
    return P_u / ((l_w - w) * b) + 6 * M_u * l_w / (b * (l_w**3 - w**3))


def widest_opening(
    loads: Sequence[tuple[float, float]], l_w: float, b: float, sigma_2: float
) -> float:
    """The first width at which any (P, M) brings the edge to `sigma_2`; zero if the solid wall is.

    Tension is not counted on to relieve the edge, so the stress only grows with the width.
    """
    low, high = 0.0, l_w
    for _ in range(40):
        w = (low + high) / 2
        worst = max(legacy_opening_stress(max(p, 0), abs(m), l_w, b, w) for p, m in loads)
        low, high = (low, w) if worst > sigma_2 else (w, high)
    return low
