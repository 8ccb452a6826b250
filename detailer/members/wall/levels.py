"""The levels of a tier's layers: how high they go, and where horizontal bars lie among hoops."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from detailer.codes import piers
from detailer.members.shapes import round_down
from detailer.members.untangle import LARGEST_LIFT
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.horizontals import Horizontals, Site
from detailer.members.wall.layout import Layout

FIRST = 50.0
"""From a floor to the first layer."""


@dataclass(frozen=True)
class Levels:
    first: float
    step: float
    count: int

    @classmethod
    def up_to(cls, first: float, step: float, limit: float) -> Levels:
        return cls(first, step, max(math.ceil((limit - first) / step - 1e-9), 0))

    @property
    def last(self) -> float:
        return self.first + (self.count - 1) * self.step

    def every_second(self, phase: int) -> Levels:
        return Levels(self.first + phase * self.step, 2 * self.step, (self.count + 1 - phase) // 2)


def _is_top(context: Context, index: int) -> bool:
    tiers = context.tiers
    return index + 1 == len(tiers) or tiers[index + 1].plan != tiers[index].plan


def staggered(context: Context, index: int) -> bool:
    """Whether a tier and the one above, on one plan, each stand out beyond the other."""
    same_plan = index >= 0 and not _is_top(context, index)
    return same_plan and not (context.wall_goes_on(index) or context.wall_below(index + 1))


def ceiling_of(context: Context, grid: Grid, index: int, layout: Layout) -> float:
    """The level under which a tier's layers lie."""
    top, cover = context.tiers[index].z_top, context.office.cover
    if _is_top(context, index):
        # The hooks of the vertical bars lie across the core.
        return top - min(cover + 3 * layout.choice.boundary + 2.5 * grid.tie, context.roof_band)
    if context.wall_goes_on(index):
        return top
    return top - cover - 2.5 * max(grid.tie, grid.line - cover)  # A ledge needs its cover.


def horizontal_levels(
    legs: Sequence[tuple[Site, Horizontals]],
    index: int,
    hoops: Levels | None,
    last: dict[int, float],
    ceiling: float,
) -> Iterator[tuple[Site, Horizontals, list[Levels]]]:
    """For each leg, its regular layers first. `last` has each leg's highest level so far."""
    legs = sorted(legs, key=lambda leg: leg[0].strip.turned)
    across = next((leg for leg in legs if leg[0].strip.turned), None)
    crossing: list[float] = []
    highest = math.inf
    for site, bars in legs:
        context, tier, turned, limit = site.context, site.tier, site.strip.turned, ceiling
        if _is_top(context, index) and not any(site.cored):
            limit = tier.z_top - context.office.cover - 2 * bars.diameter
        if tier.pier and context.wall_goes_on(index) and not context.tiers[index + 1].pier:
            limit = tier.z_bottom + tier.clear_height + piers.HOOPS_BEYOND + bars.spacing
        starts = _starts(site, bars, hoops, last, crossing * turned)
        if across and not turned:
            # Legs that cross take different gaps between the hoops, so one must be left.
            for level in starts:
                starts[level] += min(_starts(*across, hoops, last, [level]).values())
        every = [Levels.up_to(min(starts, key=starts.__getitem__), bars.spacing, limit)]
        if staggered(context, index):
            # The next story's first layer cannot lie under the floor.
            top = tier.z_top - context.office.cover - bars.diameter * (0.5 if site.closed else 2)
            every += [Levels(top, bars.spacing, 1)] * (top - every[0].last > 60)
        elif any(site.steps):
            limit = min(limit, highest - 2 * bars.diameter) if turned else limit
            every += _under_ledge(every[0], hoops, limit)
        if not turned:
            crossing.append(every[0].first)
            highest = every[-1].last
        yield site, bars, every + _below_pier(context, index, every[0])


def _starts(
    site: Site,
    chosen: Horizontals,
    hoops: Levels | None,
    last: dict[int, float],
    crossing: Sequence[float],
) -> dict[float, int]:
    """The levels at which a leg's bars could start, the best first, each with its faults' weight.

    They lie midway between two layers of hoops. `crossing` has levels of the legs that this meets.
    """
    context, tier, diameter, spacing = site.context, site.tier, chosen.diameter, chosen.spacing
    index, below, foot = context.tiers.index(tier), last.get(site.index), tier.z_bottom
    highest = (foot + LARGEST_LIFT if below is None else below) + spacing
    lowest = foot + 3 * diameter if below is None else below + 4 * diameter
    overhangs = not (context.wall_below(index) or context.wall_goes_on(index - 1))
    across = [z for leg, z in last.items() if tier.strips[leg].turned != site.strip.turned]
    if hoops is None:
        levels = [min(foot + FIRST, highest) + lift * diameter for lift in (0, 4.5, -4.5, 9)]
    else:
        middle = hoops.first + hoops.step / 2 + site.grid.tie / 2
        levels = [middle + hoops.step * gaps for gaps in (0, 1, -1, 2, -2, -3)]
        levels += [level + way * 2 * diameter for way in (1, -1) for level in levels]

    def faults(number: int, level: float) -> int:
        gaps = [abs((level - z + spacing / 2) % spacing - spacing / 2) for z in crossing]
        gaps += [abs(level - z) for z in across]
        in_hoops = hoops is not None and hoops.step < 4 * site.grid.tie + 6 * diameter - 8
        worst_first = (
            overhangs and level - diameter < foot,
            level > highest + 1e-6,
            min(gaps, default=spacing) < 2 * diameter - 1,
            in_hoops and number > 5,
            level < lowest,
        )
        return sum(3 ** (4 - rank) for rank, found in enumerate(worst_first) if found)

    return {level: faults(number, level) for number, level in enumerate(levels)}


def _under_ledge(levels: Levels, hoops: Levels | None, limit: float) -> list[Levels]:
    """One more layer, so that the thinner story's first does not lie among the cranks."""
    step = hoops.step if hoops else FIRST
    rise = round_down(min(limit - levels.last, levels.step - step), step)
    return [Levels(levels.last + rise, levels.step, 1)] if rise >= max(step, 75) else []


def _below_pier(context: Context, index: int, levels: Levels) -> list[Levels]:
    """A pier's hoops go on below its foot, unless the pier itself does (18.10.8.1(e))."""
    tier = context.tiers[index]
    if not context.pier_starts(index) or not context.wall_below(index):
        return []
    count = math.ceil((levels.first - tier.z_bottom + piers.HOOPS_BEYOND) / levels.step)
    return [Levels(levels.first - count * levels.step, levels.step, count)]
