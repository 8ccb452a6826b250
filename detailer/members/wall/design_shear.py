"""The shear for which each tier is designed, amplified from the strength of the bars."""

from __future__ import annotations

import math
from collections.abc import Iterable
from functools import cache, lru_cache
from typing import NamedTuple

import numpy as np

from detailer.codes import latbsdc, piers, shear, walls
from detailer.mechanics.section import PROBABLE_STRESS
from detailer.members.bond import Use, plainly
from detailer.members.wall.context import Context
from detailer.members.wall.edges import by_displacement
from detailer.members.wall.loads import Loads
from detailer.members.wall.shape import Tier
from detailer.members.wall.steel import Cut
from detailer.members.wall.strips import Strip
from detailer.members.working import Working


class Hinge(NamedTuple):
    """A seismic combination at the critical section, at the pairing with the largest Mpr/Mu."""

    combination: str
    axial: float
    moment: float
    probable: float
    nominal: tuple[float, float]
    """Mn and Mu at the pairing with the largest Mn/Mu."""


class Case(NamedTuple):
    """One combination at one station, for the legs of one direction together."""

    combination: str
    seismic: bool
    at_top: bool
    analysed: float
    design: float
    axial: float
    """The least compression; negative in tension."""
    signed: tuple[float, ...] = ()
    """The shear of each pairing, and last that of gravity alone."""


class DesignShear:
    """For the legs along one direction of a stack."""

    def __init__(self, context: Context, angle: float, critical_steel: Cut) -> None:
        self.context, self.angle = context, angle
        self._critical = context.tiers[context.stack.critical]
        self._height, self._lw = context.stack.height_above_critical, self._critical.length(angle)
        self.cases, self._plain_factors = cache(self._cases), cache(self._factors)
        self.hinges = _hinges(self._critical, critical_steel, angle)
        # From a ratio of 3 the cap governs whichever is taken, and the largest moment reads best.
        self._governing = max(
            self.hinges.values(),
            key=lambda hinge: (min(hinge.probable / hinge.moment, 3), hinge.moment),
            default=None,
        )

    def amplify(self, case: Case, working: Working | None = None) -> float:
        """Ve of a seismic combination."""
        settings, analysed = self.context.basis.seismic, case.analysed
        if settings.amplification == "included":
            return analysed
        use: Use = plainly if working is None else working.use
        if settings.amplification == "latbsdc-2023":
            factor = self._latbsdc_factor(self._height, self._lw, use)
            gravity, earthquake = latbsdc.shear_parts(case.signed[:-1], case.signed[-1], factor)
            return use(latbsdc.latbsdc_shear, gravity, factor, earthquake)
        own = self.hinges.get(case.combination) if settings.overstrength == "each" else None
        hinge = own or self._governing
        if working is not None and hinge:
            working.given("P_cs", hinge.axial, "N")
            working.given("M_pr", hinge.probable, "N.mm")
        factors = self._plain_factors(hinge) if working is None else self._factors(hinge, use)
        return use(shear.design_shear, *factors, analysed)

    def _factors(self, hinge: Hinge | None, use: Use = plainly) -> tuple[float, float]:
        height, lw = self._height, self._lw
        # With no seismic moment to compare, the ratio is unbounded and the cap of 3 governs.
        probable, moment = (hinge.probable, hinge.moment) if hinge else (3.0, 1.0)
        overstrength = use(shear.overstrength, probable, moment, height, lw)
        stories = use(shear.stories_counted, self.context.stack.stories_above_critical, height)
        return overstrength, use(shear.dynamic_amplification, stories, height, lw)

    def _latbsdc_factor(self, height: float, lw: float, use: Use) -> float:
        basis, settings = self.context.basis, self.context.basis.seismic
        if settings.latbsdc == "omega_0":
            return settings.omega_0
        stories = basis.stories or self.context.tiers
        foot = next((s for s in stories if s.name == settings.critical_story), stories[0]).z_bottom
        building = max(stories[-1].z_top - foot, height)
        overstrength = use(latbsdc.latbsdc_overstrength, height, lw)
        dynamic = use(
            latbsdc.latbsdc_dynamic, building, height, lw, settings.latbsdc == "committee"
        )
        return use(latbsdc.latbsdc_factor, overstrength, dynamic, settings.omega_0)

    def design(
        self, tier: Tier, probable: float, case: Case, working: Working | None = None
    ) -> float:
        """Ve of a seismic combination: a pier's from its own `probable` moment, unamplified."""
        if not tier.pier:
            return self.amplify(case, working)
        analysed = case.analysed
        use: Use = plainly if working is None else working.use
        if tier.column_like:
            return use(piers.column_shear, probable, tier.free_height, analysed)
        settings = self.context.basis.seismic
        omega = 1.0 if settings.amplification == "included" else settings.omega_0
        return use(piers.pier_shear, probable, tier.free_height, omega, analysed)

    def probable_moment(self, tier: Tier, steel: Cut) -> float:
        """A pier's largest Mpr over its range of seismic axial loads; zero for a wall."""
        if not (tier.pier and len(steel) and (tier.bottom.seismic.any() or tier.top.seismic.any())):
            return 0.0
        axial = np.concatenate([loads.seismic_points[:, 0] for loads in (tier.bottom, tier.top)])
        loads, section = np.linspace(axial.min(), axial.max(), 9), steel.section(tier)
        states = [
            section.at_axial(loads, self.angle + turn, PROBABLE_STRESS) for turn in (0, np.pi)
        ]
        return float(np.nan_to_num([np.hypot(state.mx, state.my) for state in states]).max())

    def _cases(self, tier: Tier, probable: float) -> list[Case]:
        direction, found = (math.cos(self.angle), math.sin(self.angle)), []
        for at_top, loads in ((False, tier.bottom), (True, tier.top)):
            signed = np.column_stack([loads.shears @ direction, loads.gravity_shears @ direction])
            for name, seismic, axial, row in zip(
                loads.names,
                loads.seismic.tolist(),
                loads.least_axial.tolist(),
                signed.tolist(),
                strict=True,
            ):
                analysed = max(map(abs, row[:-1]))
                case = Case(name, seismic, at_top, analysed, analysed, axial, tuple(row))
                found.append(
                    case._replace(design=self.design(tier, probable, case)) if seismic else case
                )
        return found

    def at_nominal_moment(
        self, tier: Tier, probable: float, cases: list[Case], use: Use = plainly
    ) -> float:
        """The shear below which phi is 0.60 (21.2.4.1): zero where the rule does not apply."""
        if self.context.basis.seismic.low_shear_phi:
            return math.inf
        if tier.pier:
            return 2 * probable / tier.free_height
        if by_displacement(self.context, self.angle):
            return 0.0
        if (
            self.context.basis.seismic.amplification == "latbsdc-2023"
            and latbsdc.latbsdc_overstrength(self._height, self._lw) >= latbsdc.DUCTILE_OVERSTRENGTH
        ):
            return 0.0
        seismic = [case for case in cases if case.seismic and case.analysed > 0]
        if any(case.combination not in self.hinges for case in seismic):
            return math.inf
        values = [(case.analysed, *self.hinges[case.combination].nominal) for case in seismic]
        largest = max(values, key=lambda v: shear.shear_at_nominal_moment(*v), default=None)
        return use(shear.shear_at_nominal_moment, *largest) if largest else 0.0


@lru_cache(maxsize=16)
def design_shear_of(context: Context, angle: float, critical_steel: Cut) -> DesignShear:
    """The same one for every round of a design that keeps its critical section."""
    return DesignShear(context, angle, critical_steel)


def _hinges(tier: Tier, steel: Cut, angle: float) -> dict[str, Hinge]:
    loads: Loads = tier.bottom
    seismic = loads.seismic[loads.owner]
    if not seismic.any() or not len(steel):
        return {}
    section = steel.section(tier)
    axial, moments = loads.points[seismic, 0], loads.moments(angle)[seismic]
    angles = np.where(moments >= 0, angle, angle + math.pi)
    moments = np.maximum(np.abs(moments), 1.0)
    nominal, probable = (
        np.nan_to_num(state.mx * np.cos(angles) + state.my * np.sin(angles), nan=3 * moments.max())
        for state in (section.at_axial(axial, angles, factor) for factor in (1, PROBABLE_STRESS))
    )
    names = np.array(loads.names)[loads.owner[seismic]]
    hinges = {}
    for name in dict.fromkeys(names.tolist()):
        own = np.flatnonzero(names == name)
        i = own[(probable[own] / moments[own]).argmax()]
        j = own[(nominal[own] / moments[own]).argmax()]
        pair = (float(nominal[j]), float(moments[j]))
        hinges[name] = Hinge(name, float(axial[i]), float(moments[i]), float(probable[i]), pair)
    return hinges


def directions(tier: Tier) -> dict[float, list[tuple[int, Strip]]]:
    """The legs of a tier by their angle, in radians below pi."""
    groups: dict[float, list[tuple[int, Strip]]] = {}
    for index, strip in tier.webs:
        angle = next(
            (angle for angle, legs in groups.items() if strip.parallel(legs[0][1])),
            round(strip.frame.angle, 2) % 180 * math.pi / 180,
        )
        groups.setdefault(angle, []).append((index, strip))
    return groups


def concrete_coefficient(
    context: Context, tier: Tier, strip: Strip, axial: float, use: Use
) -> float:
    """alpha_c"""
    if tier.column_like:
        return use(piers.column_shear_coefficient, axial, tier.polygon.area, tier.fc)
    if axial < 0:
        return use(shear.shear_coefficient_in_tension, axial, tier.polygon.area)
    return use(shear.concrete_shear_coefficient, context.stack.height, strip.length)


def nominal_needed(case: Case, at_nominal_moment: float) -> float:
    """The least Vn that passes, phi being 0.60 until Vn reaches the shear at Mn."""
    ordinary = case.design / shear.PHI_SHEAR
    if not case.seismic:
        return ordinary
    return min(case.design / shear.PHI_BRITTLE_SHEAR, max(ordinary, at_nominal_moment))


def horizontal_ratio_needed(
    context: Context, tier: Tier, strip: Strip, stresses: Iterable[tuple[Case, float]]
) -> float:
    """`stresses` gives each case with the Vn/Acv that it needs."""
    beyond = (
        stress
        - concrete_coefficient(context, tier, strip, case.axial, plainly) * math.sqrt(tier.fc)
        for case, stress in stresses
    )
    return max(max(beyond, default=0) / context.basis.steel.fy, walls.LEAST_WEB_RATIO)


def friction_axial(context: Context, cases: list[Case], case: Case) -> float:
    """A combination's net tension; else the compression that no combination takes away."""
    if case.axial < 0 or not context.basis.seismic.friction_compression:
        return min(case.axial, 0.0)
    return max(min(other.axial for other in cases if other.at_top == case.at_top), 0.0)
