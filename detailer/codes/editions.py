"""Every constant in which the editions differ, on one page for review.

The Mabhas values from chapters 9-13 and 9-20 are those of the 1397 draft; the final text was
not seen. Chapter 9-21 follows one reading of the 1399 edition.
"""

from __future__ import annotations

from dataclasses import dataclass

from detailer.model.settings import Code


@dataclass(frozen=True)
class Edition:
    code: Code
    least_thickness: float
    web_spacing: float
    cut_off_extension: float
    """Bars always run ld past the next floor, which meets this rule whatever the length."""
    lap_exclusion_cap: float
    end_zone_coefficient: float
    end_zone_over_boundary: bool
    """The end-zone ratio holds over the boundary element as well as over 0.15 lw."""
    web_ties_for_either: bool
    """Web ties for compression steel OR over 1%; otherwise only for both together."""
    straight_coefficient: float
    hook_coefficient: float
    head_coefficient: float
    grade_factors: tuple[tuple[float, float], ...]
    """(largest fy, psi_g)"""
    largest_lapped_bar: float
    large_bar: float
    large_bar_tie: float
    """The least tie round bars of `large_bar` and more; 10 round smaller ones."""
    largest_fy: float
    least_fc: float
    least_fc_accepted: float
    """The same grade in kgf/cm2 or psi, which is taken to meet `least_fc`."""

    def fc_required(self, fc: float) -> float:
        """`least_fc`; or `fc` itself, where that is the same grade in other units."""
        return fc if self.least_fc_accepted <= fc < self.least_fc else self.least_fc

    def __hash__(self) -> int:
        return hash(self.code)


MABHAS9 = Edition(
    code="mabhas9",
    least_thickness=150,
    web_spacing=350,
    cut_off_extension=3700,
    lap_exclusion_cap=6100,
    end_zone_coefficient=0.51,
    end_zone_over_boundary=True,
    web_ties_for_either=True,
    straight_coefficient=0.9,
    hook_coefficient=0.043,
    head_coefficient=0.032,
    grade_factors=((420, 1.0), (550, 1.15)),
    largest_lapped_bar=34,
    large_bar=34,
    large_bar_tie=12,
    largest_fy=550,
    least_fc=25,
    least_fc_accepted=24.5,
)

ACI318_19 = Edition(
    code="aci318-19",
    least_thickness=0,
    web_spacing=450,
    cut_off_extension=3600,
    lap_exclusion_cap=6000,
    end_zone_coefficient=0.5,
    end_zone_over_boundary=False,
    web_ties_for_either=False,
    straight_coefficient=1 / 1.1,
    hook_coefficient=1 / 23,
    head_coefficient=1 / 31,
    grade_factors=((420, 1.0), (550, 1.15), (690, 1.3)),
    largest_lapped_bar=36,
    large_bar=36,
    large_bar_tie=13,
    largest_fy=690,
    least_fc=21,
    least_fc_accepted=20.59,
)

EDITIONS: dict[Code, Edition] = {"mabhas9": MABHAS9, "aci318-19": ACI318_19}
