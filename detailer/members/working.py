"""Records each clause as it is used, so that a check carries its own working."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import ParamSpec

from detailer.formula import cite
from detailer.model.checks import Check, Given, Status, Step, Unit
from detailer.model.messages import Message

Arguments = ParamSpec("Arguments")

# Only for the noise of floating-point geometry, such as a spacing of 100.0000001.
_NOISE = 1e-6


@dataclass(frozen=True)
class Working:
    """The steps towards a check at one place."""

    code: str
    citations: Mapping[str, tuple[str, str]]
    """ACI and Mabhas clause of each check id."""
    story: str = ""
    where: str = ""
    steps: list[Step | Given] = field(default_factory=list)

    def at(self, story: str | None = None, where: str | None = None) -> Working:
        """A working that goes on from this one's steps and leaves it as it is."""
        story = self.story if story is None else story
        where = self.where if where is None else where
        return Working(self.code, self.citations, story, where, list(self.steps))

    def use(
        self, clause: Callable[Arguments, float], *args: Arguments.args, **named: Arguments.kwargs
    ) -> float:
        if named:
            raise TypeError("give a clause its arguments in order")
        value = float(clause(*args, **named))
        self.steps.append(Step(clause.__name__, args, value))
        return value

    def given(self, symbol: str, value: float, unit: Unit) -> float:
        self.steps.append(Given(symbol, float(value), unit))
        return float(value)

    def finding(self, id: str, status: Status, note: Message | None = None) -> Check:
        """An outcome with no demand and capacity."""
        clause = cite(self.code, *self.citations[id])
        return Check(
            id, status, self.story, self.where, clause, working=tuple(self.steps), note=note
        )

    def check(
        self,
        id: str,
        demand: float,
        capacity: float,
        unit: Unit = "",
        *,
        otherwise: Status = "fails",
        note: Message | None = None,
        combination: str = "",
    ) -> Check:
        """`demand <= capacity`, which a NaN never satisfies. The note explains a shortfall."""
        holds = demand <= capacity + _NOISE * abs(capacity)
        return Check(
            id,
            "ok" if holds else otherwise,
            self.story,
            self.where,
            cite(self.code, *self.citations[id]),
            float(demand),
            float(capacity),
            unit,
            combination,
            tuple(self.steps),
            None if holds else note,
        )


def worst(checks: list[Check]) -> list[Check]:
    """The governing check of each id, story and place."""
    kept: dict[tuple[str, str, str], Check] = {}
    for check in checks:
        key = (check.id, check.story, check.where)
        if key not in kept or _severity(check) > _severity(kept[key]):
            kept[key] = check
    return list(kept.values())


def _severity(check: Check) -> tuple[int, float]:
    rank = ("ok", "advice", "not_checked", "fails").index(check.status)
    return rank, round(check.ratio or 0.0, 9)
