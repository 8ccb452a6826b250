"""Tries grids for a stack, and keeps the design that passes and is easiest to build."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from detailer.codes import boundary, ties, walls
from detailer.mechanics.bending import weight
from detailer.members.wall.assembly import build_cage, untangled
from detailer.members.wall.carried import carried
from detailer.members.wall.checks import check_stack
from detailer.members.wall.context import Context
from detailer.members.wall.design import design
from detailer.members.wall.edges import special_tiers
from detailer.members.wall.fixing import Plan, fixed_checks
from detailer.members.wall.floors import has_room
from detailer.members.wall.grid import Grid
from detailer.members.wall.ladder import Ladder
from detailer.members.wall.survey import Survey
from detailer.model.checks import Check

# No other grid can mend these.
BEYOND_BARS = frozenset(
    {
        "wall.boundary_width",
        "wall.concrete_grade",
        "wall.curtains",
        "wall.drift_capacity",
        "wall.floor_concrete",
        "wall.shear_limit",
        "wall.steel_grade",
        "wall.thickness",
    }
)
_AWKWARD = ("wall.practical_spacing", "wall.steel_at_laps")
# (boundary pitch, web spacing), the easiest to build first
_GRIDS: tuple[tuple[float, float], ...] = (
    (150, 300),
    (125, 250),
    (100, 200),
    (150, 150),
    (125, 125),
    (100, 100),
)


@dataclass(frozen=True)
class Detailed:
    survey: Survey
    checks: list[Check]
    plan: Plan | None = None

    @property
    def failures(self) -> list[Check]:
        return [check for check in self.checks if check.status == "fails"]

    @property
    def awkward(self) -> int:
        return sum(check.status == "advice" and check.id in _AWKWARD for check in self.checks)


def detail_stack(context: Context, clashes: bool = True, trial: bool = False) -> Detailed:
    """`clashes` looks for those. A `trial` asks only whether it passes, however awkwardly."""
    tries = 2 if trial else 4
    found: list[Detailed] = []
    for grid in _grids(context):
        found.append(last := _detail(context, grid, clashes, trial))
        hopeless = any(check.id in BEYOND_BARS for check in last.failures)
        if hopeless or not (last.failures or (last.awkward and not trial)) or len(found) == tries:
            break
    failed = not hopeless and all(each.failures for each in found)
    if failed and last.plan and _doubled(context, last.plan):
        # Bars from above crowd the hinge. Without them, the failure is the change of section.
        plain = _detail(context, replace(next(_grids(context)), passes_down=False), clashes, trial)
        if all(check.id == "wall.lap_exclusion" for check in plain.failures):
            return plain
        found.append(plain)
    if len(found) == 1:
        return last
    return min(
        found, key=lambda d: (len(d.failures), d.awkward, round(sum(map(weight, d.survey.bars))))
    )


def _doubled(context: Context, plan: Plan) -> bool:
    return any(more.doubled for more in carried(context, plan.grid, plan.layouts).values())


def _detail(context: Context, grid: Grid, clashes: bool, trial: bool) -> Detailed:
    plan = design(context, grid)
    bars = build_cage(context, plan)
    # A wall that is too thin for its edition needs more concrete, and no small move will help it.
    if clashes and has_room(context, plan.grid):
        bars = untangled(context, bars)
    survey = Survey(context, bars, trial)
    return Detailed(survey, [*check_stack(survey, clashes), *fixed_checks(plan, survey)], plan)


def _grids(context: Context) -> Iterator[Grid]:
    office, edition = context.office, context.edition
    tie = min(
        [size for size in office.tie_bars if size >= ties.least_tie(edition, 0)] or office.tie_bars
    )

    def grid(pitch: float, spacing: float, extra: bool = False) -> Grid:
        line = office.cover + max(tie, min(office.web_bars))
        return Grid(pitch, spacing, extra, given or line, tie, office.aggregate, bool(given))

    # The lowest story sets the grid, and in it the latest entry.
    fixes = [fix for tier in context.tiers for fix in reversed(tier.story.fixes)]
    given = next((fix.vertical_cover for fix in fixes if fix.vertical_cover), None)
    pitch = next((fix.boundary_spacing for fix in fixes if fix.boundary_spacing), None)
    spacing = next((fix.web_spacing for fix in fixes if fix.web_spacing), None)
    if pitch and spacing:
        yield grid(pitch, spacing)
        return

    ladder = Ladder(context, grid(*_GRIDS[0]))
    # Whether an end is special hardly depends on its steel, so the least will do here.
    special = special_tiers(context, ladder.least(context.stack.critical))
    closest = widest = float("inf")
    for index, tier in enumerate(context.tiers):
        for _, strip in tier.webs:
            if not tier.pier:
                widest = min(
                    widest, walls.vertical_bar_spacing(edition, strip.thickness, strip.length)
                )
            if index in special and not tier.column_like:
                closest = min(closest, boundary.special_support_spacing(strip.width))
    # Web bars stand half a diameter off their stations, to lap side by side.
    closest = max(closest, min(pitch for pitch, _ in _GRIDS))
    fitting = [(p, s) for p, s in _GRIDS if p <= closest and s + 10 <= widest] or [_GRIDS[-1]]
    if pitch:
        fitting = [
            (pitch, k * pitch) for k in (3, 2, 1) if k == 1 or k * pitch + 10 <= min(widest, 310)
        ]
    elif spacing:
        fitting = [(spacing / k, spacing) for k in (2, 3, 1) if k == 1 or spacing / k >= 90]
    yield from (grid(*pair) for pair in fitting[:2])
    if closest < float("inf"):
        yield grid(*fitting[0], extra=True)
    yield from (grid(*pair) for pair in fitting[2:])
