"""How a symbol is printed."""

from __future__ import annotations

from detailer.formula import symbol_parts

# A measured value has a name of its own, to have a meaning of its own in the catalogue.
# It prints as the formulas that use it call it.
_AS_IN_FORMULAS = {
    "A_sb": "A_s",
    "d_eff": "d",
    "s_j": "s",
    "V_gb": "V_g",
    "V_ub": "V_u",
    "e_t": "epsilon_t",
}


def printed_name(name: str) -> str:
    return _AS_IN_FORMULAS.get(name, name)


def printed_parts(name: str) -> tuple[str, str]:
    """The letter and the subscript."""
    return symbol_parts(printed_name(name))
