"""Load patterns, load cases and combinations in the model text."""

from __future__ import annotations

from graphlib import CycleError, TopologicalSorter
from typing import Literal

from detailer.inputs import limits
from detailer.inputs.etabs.statements import Definition, Definitions
from detailer.inputs.etabs.structure import LoadCase, LoadCombination, Term
from detailer.inputs.text import listing, tidy

_KINDS: dict[str, Literal["add", "envelope", "absolute", "srss", "range"]] = {
    "line": "add",
    "add": "add",
    "enve": "envelope",
    "abs": "absolute",
    "abso": "absolute",
    "srss": "srss",
    "rang": "range",
}
_PARTS = ("LOADCASE", "LOADCOMBO", "LOAD", "SPEC", "COMBO", "HIST", "NLCASE")


def load_cases(found: Definitions) -> dict[str, LoadCase]:
    patterns = {name: each.text("TYPE").lower() for (name,), each in found["LOADPATTERN"].items()}
    if patterns:
        return {name: _case(name, each, patterns) for (name,), each in found["LOADCASE"].items()}
    # Version 9 has no patterns: each static case is its own, and spectra stand apart.
    patterns = {name: each.text("TYPE").lower() for (name,), each in found["LOADCASE"].items()}
    cases = {
        name: LoadCase(name, "linear static", _is_seismic(kind)) for name, kind in patterns.items()
    }
    for each in found["COMBO"].values():
        for name, _ in _terms(each, "SPEC"):
            cases[name] = LoadCase(name, "response spectrum", seismic=True)
    return cases


def _is_seismic(kind: str) -> bool:
    return kind.startswith(("seismic", "quake"))


def _case(name: str, case: Definition, patterns: dict[str, str]) -> LoadCase:
    kind, terms = case.text("TYPE").lower(), _terms(case, "LOADPAT")
    kinds = [patterns.get(term.name, "") for term in terms if term.factor]
    shaken = "spectrum" in kind or ("ACCEL" in case.holders and not kind.startswith("modal -"))
    for_drift = any(_is_seismic(each) and "drift" in each for each in kinds)
    return LoadCase(name, kind, shaken or any(map(_is_seismic, kinds)), for_drift)


def _terms(definition: Definition, *keys: str) -> tuple[Term, ...]:
    return tuple(
        Term(tidy(each.values[key]), each.to_number(each.values.get("SF", "1")))
        for each in definition.statements
        for key in keys
        if key in each.values
    )


def combinations(found: Definitions) -> dict[str, LoadCombination]:
    """Each after those that it holds."""
    defined = {name: each for (name,), each in found["COMBO"].items()}
    read = {name: _combination(name, each) for name, each in defined.items()}
    inner = {name: [t.name for t in each.terms if t.name in read] for name, each in read.items()}
    try:
        order = list(TopologicalSorter(inner).static_order())
    except CycleError as error:
        circle = error.args[1]
        cause = f"the combination {circle[0]} holds itself, through {listing(circle[1:])}"
        raise defined[circle[0]].error(cause, "Mend the combination in ETABS.") from None
    depth: dict[str, int] = {}
    for name in order:
        depth[name] = 1 + max((depth[each] for each in inner[name]), default=0)
        if depth[name] > limits.NESTING:
            cause = f"the combination {name} is nested more than {limits.NESTING} deep"
            raise defined[name].error(cause, "Write it with fewer levels.")
    return {name: read[name] for name in order}


def _combination(name: str, combination: Definition) -> LoadCombination:
    kind = combination.text("TYPE") or "add"
    if kind[:4].lower() not in _KINDS:
        raise combination.error(f'the combination {name} has the unknown type "{kind}"')
    designs = frozenset(
        each.values["DESIGN"].lower()
        for each in combination.statements
        if "DESIGN" in each.values
        and each.values.get("COMBOTYPE", "strength").lower() == "strength"
    )
    return LoadCombination(name, _KINDS[kind[:4].lower()], _terms(combination, *_PARTS), designs)
