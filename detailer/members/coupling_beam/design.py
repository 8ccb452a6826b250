"""Sorts the beams over one opening into a few types, and chooses one cage for each."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace
from functools import cache
from typing import NamedTuple

from detailer.codes import beams
from detailer.mechanics.bending import weight
from detailer.mechanics.clashes import find_clashes
from detailer.mechanics.passing import touches
from detailer.members.coupling_beam.caged import caged
from detailer.members.coupling_beam.checks import check_beam
from detailer.members.coupling_beam.checks.general import required_kind
from detailer.members.coupling_beam.conventional import conventional
from detailer.members.coupling_beam.demands import demands_of
from detailer.members.coupling_beam.embedded import embedded
from detailer.members.coupling_beam.fitting import Walls
from detailer.members.coupling_beam.pieces import Cage, relieved
from detailer.members.coupling_beam.room import Room, room_of
from detailer.members.coupling_beam.site import Site
from detailer.members.coupling_beam.survey import Survey
from detailer.members.coupling_beam.whole_section import whole_section
from detailer.members.lengths import rounded_lengths
from detailer.model.checks import Check

_ALIKE = 0.7  # of a type's greatest shear, down to which a beam shares its bars
_BANDS = 4
_FEW = 4  # beams, up to which the search is in full before they are parted
_AWKWARD = (".practical_spacing", ".shell")
_STRENGTH = (".shear", ".shear_limit", ".flexure")


class Faults(NamedTuple):
    clash: bool = False
    others: int = 0
    """The failed checks that are not of strength."""
    excess: float = 0.0


class Design(NamedTuple):
    """One cage for these beams, and the walls before and after their ties were moved clear."""

    sites: Sequence[Site]
    cage: Cage
    before: Walls
    after: Walls


class _Trial(NamedTuple):
    """Ranked by its first three fields."""

    faults: Faults
    awkward: bool
    """Its hoops are too close, too far in from the sides, or as large as the bars they hold."""
    weight: float
    cage: Cage
    walls: Walls | None


def shear_limit(site: Site) -> float:
    return beams.PHI_DIAGONAL * beams.coupling_shear_limit(site.beam.fc, *site.size[1:])


def sort_into_types(stack: Sequence[Site]) -> list[list[Site]]:
    """Beams of one size, in like walls and with like shears. The first of each has the most."""
    alike: dict[object, list[Site]] = defaultdict(list)
    for site in stack:
        # Only what can change the cage: a short pier, or a wall that ends near the beam.
        walls = tuple(p and (min(p.length, 2500), p.shared, p.bottom, p.top) for p in site.piers)
        over = demands_of([site.beam]).shear > shear_limit(site)
        alike[site.size, site.beam.fc, site.beam.fixed, walls, over].append(site)
    types = []
    for sites in alike.values():
        bands: list[list[Site]] = []
        for site in sorted(sites, key=lambda site: -demands_of([site.beam]).shear):
            most = demands_of([bands[-1][0].beam]).shear if bands else 0.0
            if not bands or (demands_of([site.beam]).shear < _ALIKE * most and len(bands) < _BANDS):
                bands.append([])
            bands[-1].append(site)
        types += bands
    return types


def _ways(room: Room, sites: Sequence[Site], brief: Callable[[], bool]) -> Iterator[Iterator[Cage]]:
    """While `brief`, few cages are tried, and none that is too weak."""
    demands, fixed = demands_of([site.beam for site in sites]), room.fixed
    kind = fixed.kind or required_kind(sites[0])
    # Beyond its limit a beam gains nothing from more bars.
    shear = min(demands.shear, shear_limit(sites[0]))
    if kind != "diagonal":
        yield conventional(room, demands)
    options = {"section": whole_section, "cages": caged} if kind != "conventional" else {}
    ways = [way for name, way in options.items() if fixed.confinement in (None, name)]
    for way in ways:
        yield way(room, shear, "brief" if brief() else "full")
    for way in ways:
        if not brief():
            yield way(room, shear, "weak")


def _faults(room: Room, cage: Cage, checks: Sequence[Check]) -> Faults:
    failed = [check for check in checks if check.status == "fails"]
    clash = any(touches(bar, room.upright) for bar in embedded(cage.bars))
    excess = sum(min(check.ratio or 2.0, 3.0) - 1 for check in failed)
    others = sum(not check.id.endswith(_STRENGTH) for check in failed)
    return Faults(
        clash or bool(find_clashes(cage.bars)), others, round(excess + 0.005, 2) * bool(failed)
    )


def design_type(sites: Sequence[Site], walls: Walls) -> list[Design]:
    """The lightest cage that passes and can be built. Failing that, one that can be built comes
    before one that is strong enough.

    Where no one cage suits the walls of all these beams, the upper and the lower ones are parted.
    """
    many = len(sites) > _FEW
    best = [*_improving(sites, walls, brief=many)][-1:]
    if not (best and best[0].faults == Faults()):
        if len(sites) > 1 and passes(sites[0], walls):
            middle = sorted(site.beam.z_bottom for site in sites)[len(sites) // 2]
            lower = design_type([s for s in sites if s.beam.z_bottom < middle] or sites[:1], walls)
            rest = [s for s in sites if all(s not in design.sites for design in lower)]
            return [*lower, *design_type(rest, lower[-1].after)]
        best = [*_improving(sites, walls, brief=False)][-1:] if many else best
    entered = best[0].walls or walls.entered(sites, best[0].cage.bars, anyway=True)
    return [Design(sites, best[0].cage, walls, entered if isinstance(entered, Walls) else walls)]


def passes(site: Site, walls: Walls) -> bool:
    """Whether a brief search finds a cage that passes and can be built."""
    return any(trial.faults == Faults() for trial in _improving([site], walls, brief=True))


def _improving(sites: Sequence[Site], walls: Walls, brief: bool) -> Iterator[_Trial]:
    """Each cage that is better than all before it."""
    lowest = min(sites, key=lambda site: site.beam.z_bottom)
    leading = list(dict.fromkeys((lowest, sites[0])))
    admits = cache(lambda bars: isinstance(walls.entered(leading, bars), Walls))
    room = room_of(sites, lambda bars: admits(tuple(bars)))
    best: _Trial | None = None
    for cages in _ways(room, sites, lambda: brief or bool(best and best.faults == Faults())):
        for exact in cages:
            bars = tuple(rounded_lengths(exact.bars, room.basis.office))
            cage, steel = (
                Cage(bars, replace(exact.chosen, cover=room.cover)),
                sum(map(weight, bars)),
            )
            if best and best[:3] <= (Faults(), False, steel):
                break
            checks = check_beam(sites[0], Survey(room.length, bars))
            close = any(c.id.endswith(_AWKWARD) and c.status != "ok" for c in checks)
            main = cage.chosen.diagonals
            close |= bool(main and (cage.chosen.cage_hoop or 0) >= main.diameter)
            trial = _Trial(_faults(room, cage, checks), close, steel, cage, None)
            if best is None or trial[:3] < best[:3]:
                trial = trial if trial.faults.clash else _among(walls, sites, leading, room, trial)
            if best is None or trial[:3] < best[:3]:
                yield (best := trial)
            if not (trial.faults.clash or trial.faults.others):
                break


def _among(
    walls: Walls, sites: Sequence[Site], leading: list[Site], room: Room, trial: _Trial
) -> _Trial:
    """A beam whose walls could not clear the cage leads from then on, to fail the next sooner."""
    for bars in relieved(room, trial.cage.bars):
        entered = walls.entered(list(dict.fromkeys([*leading, *sites])), bars)
        if isinstance(entered, Walls):
            return trial._replace(cage=replace(trial.cage, bars=bars), walls=entered)
        leading[:] = dict.fromkeys([entered, *leading])
    return trial._replace(faults=trial.faults._replace(clash=True))
