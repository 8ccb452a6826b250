"""Groups of bars that share one call-out on an elevation. Every bar is in exactly one."""

from __future__ import annotations

from bisect import bisect_right
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from itertools import groupby, pairwise
from statistics import median_low

from detailer.drawing.annotation import size_of
from detailer.drawing.cut import crossings
from detailer.drawing.faces import Face
from detailer.drawing.stacks import Stack
from detailer.mechanics.bending import cut_length
from detailer.model.bars import Bar
from detailer.model.geometry import Point2

APART = 460.0
"""Bars further apart than this are not neighbours in one row."""
_RINGED = 150.0
"""A leader still meets the rings of findings that are this far apart in level."""


@dataclass(frozen=True)
class Callout:
    mark: str
    words: str
    low: float
    high: float
    """The leader best meets the bars between these levels."""
    slack: float = 0.0
    """How much further it may go either way, to keep clear of other leaders."""
    bars: tuple[Bar, ...] = ()
    stacks: tuple[Stack, ...] = ()
    spots: tuple[Point2, ...] = ()
    """The x and z of the places of a finding, which has no mark."""
    outline: float | None = None
    """The x of the edge of an adjoining member, where that is what the words name."""

    @property
    def level(self) -> float:
        return (self.low + self.high) / 2


def callouts(face: Face) -> list[Callout]:
    return [*_upright(face), *_flat(face), *_findings(face)]


def _findings(face: Face) -> Iterable[Callout]:
    """Those of one kind at one level share a leader."""
    levels: list[tuple[str, list[Point2]]] = []
    for x, z, words in sorted(face.spots, key=lambda spot: (spot[2], spot[1])):
        if not levels or levels[-1][0] != words or z - levels[-1][1][0][1] > _RINGED:
            levels.append((words, []))
        levels[-1][1].append((x, z))
    for words, spots in levels:
        z = (spots[0][1] + spots[-1][1]) / 2
        yield Callout("", words, z, z, spots=tuple(spots))


def places(bars: Iterable[Bar], z: float) -> list[float]:
    """Where the bars pass the level, along the face; those behind one another count once."""
    return sorted({round(x, 1) for bar in bars for x, _ in crossings(bar, z)})


def row_spacing(centres: Iterable[Point2]) -> float:
    """Between the bars of one curtain; 0 where they are not evenly spaced."""
    curtains: list[list[Point2]] = []
    for x, y in sorted(centres):
        # Each curtain is followed from bar to bar, since that of a kinked wall drifts sideways.
        own = min(curtains, key=lambda curtain: abs(curtain[-1][1] - y), default=None)
        if own is None or abs(own[-1][1] - y) > 30:
            curtains.append(own := [])
        own.append((x, y))
    gaps = [b[0] - a[0] for curtain in curtains for a, b in pairwise(curtain)]
    if gaps and 0.6 * max(gaps) <= min(gaps) and max(gaps) <= APART:
        # A few closer gaps only take up the remainder of the wall's length.
        return max(gaps)
    usual = median_low(gaps or [0.0])
    even = 2 * sum(abs(gap - usual) < 2 for gap in gaps) > len(gaps)
    return usual if even and usual <= APART else 0.0


def at_spacing(spacing: float) -> str:
    return f"@{round(round(spacing, 3))}" if spacing else ""


def at_most(widest: float) -> str:
    """Not rounded up: a fixer may use all of it, and only this gap was checked."""
    return f"{at_spacing(widest)} MAX"


def _upright(face: Face) -> Iterable[Callout]:
    groups: dict[object, list[Bar]] = defaultdict(list)
    for bar in face.upright:
        low, high = _reach(bar)
        groups[bar.mark, bar.zone, bar.role, round(low / 200), round(high / 200)].append(bar)
    foot = face.stories[0].z_bottom
    for bars in groups.values():
        first = bars[0]
        low, high = max(_reach(b)[0] for b in bars), min(_reach(b)[1] for b in bars)
        slack = 0.28 * (high - low)
        if first.role == "dowel" and low < foot - 100 < high:
            low, high, slack = low + 0.3 * (foot - low), foot - 50, 0.15 * (foot - low)
        else:
            # Clear of the laps, in which the leader could mean either bar.
            low, high = low + 0.36 * (high - low), high - 0.36 * (high - low)
        centres = (centre for bar in bars for centre in crossings(bar, (low + high) / 2))
        spacing = row_spacing(centres) if first.zone == "web" else 0.0
        count = _count(bars, (low + high) / 2)
        words = f"{count}{size_of(first.diameter)}{at_spacing(spacing)}  L={cut_length(first):.0f}"
        yield Callout(first.mark, words, low, high, slack, bars=tuple(bars))


def _count(bars: list[Bar], z: float) -> str:
    """Such as "2×10", where two ends have 10 each."""
    total = sum(bar.count for bar in bars)
    xs = sorted(x for bar in bars for x, _ in crossings(bar, z))
    if bars[0].zone == "boundary" and len(xs) == total and total % 2 == 0:
        first, second = xs[: total // 2], xs[total // 2 :]
        gap = second[0] - first[-1]
        if gap > APART and all(b - a < gap for a, b in (*pairwise(first), *pairwise(second))):
            return f"2×{total // 2}"
    return str(total)


def _reach(bar: Bar) -> tuple[float, float]:
    heights = [point[2] for point in bar.points]
    rise = (bar.count - 1) * bar.step[2]
    return min(heights) + min(rise, 0.0), max(heights) + max(rise, 0.0)


def _flat(face: Face) -> Iterable[Callout]:
    """Story by story, as they are fixed."""
    floors = [story.z_bottom for story in face.stories]
    groups: dict[object, list[Stack]] = defaultdict(list)
    for stack in face.flat:
        bar = stack.bar
        for story, levels in _by_story(stack.levels, floors).items():
            regular = len(levels) > 1 and len(stack.levels) > 2 and stack.spacing <= 2 * APART
            part = replace(stack, levels=levels, spacing=stack.step if regular else 0.0)
            groups[bar.mark, bar.zone, bar.role, story].append(part)
    for parts in (zone for group in groups.values() for zone in _zones(group)):
        bar, spacing, parts = parts[0].bar, parts[0].spacing, _by_place(parts)
        layers = {len(part.levels) for part in parts}
        count = str(sum(len(part.levels) for part in parts))
        if len(layers) == 1 and len(parts) > 1 and min(layers) > 1:
            count = f"{len(parts)}×{min(layers)}"
        low, high = max(p.levels[0] for p in parts), min(p.levels[-1] for p in parts)
        longest = max(parts, key=lambda part: len(part.levels)).levels
        if high - low < (longest[-1] - longest[0]) / 4:
            low, high = longest[0], longest[-1]
        margin = min((high - low) / 2, 1.5 * spacing if bar.zone == "web" else 20.0)
        apart, widest = at_spacing(spacing), max((b - a for a, b in pairwise(longest)), default=0)
        if not spacing and len(longest) > 3 and widest <= APART:
            apart = at_most(widest)
        words = f"{count}{size_of(bar.diameter)}{apart}  L={cut_length(bar):.0f}"
        yield Callout(bar.mark, words, low + margin, high - margin, margin, stacks=tuple(parts))


def _zones(parts: list[Stack]) -> list[list[Stack]]:
    """One mark's pieces by their spacing, the longest run first.

    A few layers that were moved or doubled, as beside a beam, are counted with the main run.
    """
    main, *others = sorted(parts, key=lambda part: -len(part.levels))
    zones = {round(main.spacing): [main]}
    for part in others:
        # At twice the spacing it is every other layer of a piece that alternates.
        turned = part.bar.role == "crosstie" and any(
            other is not part
            and other.lies_on(part, 60)
            and other.levels[0] < part.levels[-1]
            and part.levels[0] < other.levels[-1]
            for other in parts
        )
        halved = turned and len(part.levels) > 3 and round(part.spacing / 2) in zones
        own = part.spacing > 0 and len(part.levels) > 3
        zones.setdefault(round((part if own else main).spacing / (2 if halved else 1)), []).append(
            part
        )
    return list(zones.values())


def _by_place(parts: list[Stack]) -> list[Stack]:
    """Those that lie above one another, as one stack."""
    merged: list[Stack] = []
    for part in parts:
        near = 25.0 if part.bar.role == "horizontal" else 50.0
        for index, other in enumerate(merged):
            if part.lies_on(other, near):
                merged[index] = replace(other, levels=tuple(sorted(other.levels + part.levels)))
                break
        else:
            merged.append(part)
    return merged


def _by_story(levels: tuple[float, ...], floors: list[float]) -> dict[int, tuple[float, ...]]:
    """A single layer that strays past a floor is counted with the rest of its stack."""
    parts = {i: tuple(found) for i, found in groupby(levels, lambda z: bisect_right(floors, z))}
    for end, inward in ((min(parts), 1), (max(parts), -1)):
        stray, rest = parts.get(end, ()), parts.get(end + inward, ())
        if len(stray) == 1 and any(abs(stray[0] - z) <= APART for z in rest):
            parts[end + inward] = tuple(sorted(parts[end + inward] + parts.pop(end)))
    return parts
