"""Chooses each leg's horizontal bars, and shapes them with their anchorage at both ends."""

from __future__ import annotations

import math
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import pairwise

from detailer.codes import anchorage, boundary, ties, walls
from detailer.members.bond import Bond
from detailer.members.shapes import hook_leg, hoop, round_down, round_up
from detailer.members.wall.context import Context
from detailer.members.wall.grid import Grid
from detailer.members.wall.layout import Layout
from detailer.members.wall.shape import Tier
from detailer.members.wall.strips import Strip
from detailer.model.bars import End, Role, bar_area
from detailer.model.geometry import Point2

_SHORT = 1300.0  # up to this length, one closed bar is simpler than two bars and two U-bars


@dataclass(frozen=True)
class Horizontals:
    diameter: float
    spacing: float


@dataclass(frozen=True)
class Run:
    """A horizontal bar in its strip's axes; `level` counts diameters above the layer's level."""

    role: Role
    points: list[Point2]
    ends: tuple[End, End]
    radius: float
    level: float
    phase: int | None = None
    """0 or 1 for a bar that is only in every second layer."""


@dataclass(frozen=True)
class Site:
    """One leg of one tier, with what its horizontal bars must pass."""

    context: Context
    grid: Grid
    tier: Tier
    index: int
    layout: Layout
    below: Layout | None
    """The tier below if it has the same plan: its bars lap, or run on, into this one."""
    cored: tuple[bool, bool]
    """Whether each end is anchored inside a core."""

    @property
    def strip(self) -> Strip:
        return self.tier.strips[self.index]

    @property
    def two_curtains(self) -> bool:
        return self.grid.two_curtains(self.strip.thickness)

    @cached_property
    def steps(self) -> tuple[float, float, float]:
        """How far bars are cranked in under the floor above: at the start, the end and a face."""
        above = self.context.stack.tier_at(self.tier.z_top + 1)
        if above.plan != self.tier.plan:
            return 0.0, 0.0, 0.0
        own, upper = self.strip, above.strips[self.index]
        steps = (
            upper.start - own.start,
            own.end - upper.end,
            (own.thickness - upper.thickness) / 2,
        )
        start, end, face = (step if 0 < step < anchorage.LARGEST_CRANK else 0.0 for step in steps)
        return start, end, face

    @property
    def closed(self) -> bool:
        short = self.strip.length <= _SHORT and not any(self.cored)
        return self.two_curtains and (short or self.tier.pier)


def choose_horizontals(
    site: Site,
    ratio: float,
    most: float,
    pitch: float | None,
    below: Horizontals | None,
    shared: float | None = None,
) -> Horizontals:
    """The lightest that gives `ratio`, at a multiple of the hoops' `pitch`, and not too close."""
    office, thickness = site.context.office, site.strip.thickness
    step = pitch or (50 if most >= 150 else office.spacing_step)
    widest = max(round_down(most, step), step)
    spacings = [s for i in range(int(widest / step)) if (s := widest - i * step) >= 100] or [widest]
    sizes = sorted(office.web_bars)
    room = thickness - 2 * office.cover
    fitting = [d for d in sizes if site.grid.takes(d, office.cover, site.context.thinnest)]
    sizes = [d for d in fitting if room - 2 * d >= max(4 * d, 64)] or sizes[:1]
    curtains, fixed = 1 + site.two_curtains, site.tier.fixed(site.tier.place(site.index))
    sizes = [fixed.horizontal_bar] if fixed.horizontal_bar else sizes
    spacings = [given] if (given := fixed.horizontal_spacing or shared) else spacings

    awkward = dict.fromkeys(sizes, 0)
    for size in () if site.closed else sizes:
        for hook in (_anchored_end(site, end, size) for end in (0, 1) if site.cored[end]):
            awkward[size] += 2 if hook is None else hook[1] == "head" != office.anchorage

    def score(option: Horizontals) -> tuple[float, ...]:
        given = curtains * bar_area(option.diameter) / (thickness * option.spacing)
        cost = given * (1 + 30 / option.spacing) * max(1, option.diameter / 12) ** 0.5
        # A larger bar needs a larger mandrel, whose bend pushes the corner bars off their line.
        cost *= 1.2 if option.diameter > 16 else 1
        cost *= 0.9 if below and below.diameter == option.diameter else 1
        # Legs that cross need a gap between the hoops each.
        shares_gap = option.spacing == pitch and not site.tier.planar
        return max(ratio - given, 0), awkward[option.diameter] + shares_gap, cost

    return min((Horizontals(d, s) for d in sizes for s in spacings), key=score)


def horizontal_limit(context: Context, tier: Tier, strip: Strip) -> float:
    limit = walls.horizontal_bar_spacing(context.edition, strip.thickness, strip.length)
    return max(limit, 50.0) if not tier.pier else math.inf


def runs(site: Site, chosen: Horizontals) -> list[Run]:
    strip, grid, diameter = site.strip, site.grid, chosen.diameter
    inset = grid.line - diameter / 2
    outer = strip.thickness / 2 - inset
    if not site.two_curtains:
        return _lapped(site, chosen, _single(site, diameter))
    if site.closed:
        points = hoop(strip.end - inset, strip.start + inset, -outer, outer, diameter)
        return [Run("horizontal", points, ("hook", "hook"), ties.tie_bend_radius(diameter), 0)]
    anchored = [_anchored_end(site, end, diameter) if site.cored[end] else None for end in (0, 1)]
    faces = ((strip.start, 1), (strip.end, -1))
    halves: list[list[Point2]] = []
    ends: list[End] = []
    made = []
    for hook, (face, inward) in zip(anchored, faces, strict=True):
        path, end = hook or ([(grid.line + 2 * diameter, outer)], "plain")
        halves.append([(face + inward * depth, y) for depth, y in path])
        ends.append(end)
        if hook is None:
            # The straight bar may draw back to its cut length.
            office = site.context.office
            short = (strip.length - 2 * path[0][0]) % office.cut_step / 2
            lap = round_up(horizontal_bond(site, chosen).lap() + short, office.length_step)
            tip, back = face + inward * (path[0][0] + lap), face + inward * inset
            points = [(tip, outer), (back, outer), (back, -outer), (tip, -outer)]
            level = 1.5 if any(anchored) else 0.5
            made.append(
                Run("u_bar", points, ("plain", "plain"), ties.tie_bend_radius(diameter), level)
            )
    if all(anchored) and halves[0][-1][0] > halves[1][-1][0] - 4 * diameter:
        # The two cores meet, or nearly: the bar stays inside from end to end.
        halves = [half[:-2] or half for half in halves]
    points = _without_straight_corners(halves[0] + halves[1][::-1])
    radius = anchorage.main_bend_radius(diameter) if len(points) > 2 else 0.0
    for side in (1, -1):
        # Hooks from the two faces overlap in plan, so one face lies a bar higher.
        level = 0.5 * side if any(anchored) else -0.5
        run = Run(
            "horizontal", [(x, side * y) for x, y in points], (ends[0], ends[1]), radius, level
        )
        made += _lapped(site, chosen, run)
    return made


def horizontal_bond(site: Site, chosen: Horizontals) -> Bond:
    diameter, context = chosen.diameter, site.context
    cover = site.grid.line - diameter / 2
    # The wall's weakest concrete, so that one lap and one mark serve all its stories.
    fc = min(tier.fc for tier in context.tiers)
    if not site.two_curtains:
        cover = (site.strip.thickness - site.layout.choice.boundary - diameter) / 2
    return Bond(
        *(context.edition, diameter, context.basis.steel.fy, fc, cover),
        min(chosen.spacing - diameter, 2 * cover if not site.two_curtains else math.inf),
        psi_t=anchorage.TOP_BAR,
    )


def _single(site: Site, diameter: float) -> Run:
    """One curtain: the bar hooks round the edge bars where the cover allows."""
    strip, cover = site.strip, site.context.office.cover
    y, radius = (site.layout.choice.boundary + diameter) / 2, anchorage.main_bend_radius(diameter)
    x0, x1 = strip.start + cover + diameter / 2, strip.end - cover - diameter / 2
    back, tail = y - 2 * radius, radius + anchorage.main_hook_tail(diameter, 180)
    if diameter / 2 - back > strip.thickness / 2 - cover or x1 - x0 < 2 * tail:
        x1 = x0 + round_down(x1 - x0, site.context.office.cut_step)
        return Run("horizontal", [(x0, y), (x1, y)], ("plain", "plain"), 0.0, 0)
    points = [(x0 + tail, back), (x0, back), (x0, y), (x1, y), (x1, back), (x1 - tail, back)]
    return Run("horizontal", points, ("hook", "hook"), radius, 0)


def _anchored_end(site: Site, end: int, diameter: float) -> tuple[list[Point2], End] | None:
    """(depth from the end face, y) from the tip to the web, on the +y face; None if no room.

    The bar is cranked in to pass inside the boundary bars and their laps, so that its hook or
    head lies in the confined core and not in the cover.
    """
    strip, grid, layout = site.strip, site.grid, site.layout
    bar = lapped = layout.choice.end_bar(site.tier, site.index, end == 0)
    if site.below:
        lapped = max([bar, *(box.bar for box in site.below.boxes if box.strip == site.index)])
    inward = grid.laps_inward(strip.thickness, bar)
    half = strip.thickness / 2 - grid.line
    outer = half + diameter / 2
    # A lapping bar is cranked by its own diameter, whatever the size of the bar above.
    step = site.steps[2]
    inward_above = step and grid.laps_inward(strip.thickness - 2 * step, bar)
    taken = max(
        2 * lapped * inward, lapped + grid.corner_shift(bar), step + bar * (1 + inward_above)
    )
    inner = half - taken - diameter / 2
    face, sign = ((strip.start, 1), (strip.end, -1))[end]

    def depths(stations: Sequence[float]) -> list[float]:
        return sorted(sign * (x - face) for x in stations)

    met = site.tier.meets(site.index, end == 0)
    node = site.tier.strips[met].thickness if met is not None else grid.line + bar
    own, reach = [], 0.0
    for source in filter(None, (site.below, layout)):
        boxes = [depths(box.stations) for box in source.boxes if box.strip == site.index]
        own = next((box for box in boxes if box[0] <= node), [])
        reach = max([reach, *own])
    behind_end_bars = grid.line + max(2 * lapped, site.steps[end] + 2 * bar)
    behind_end_bars = min(behind_end_bars, boundary.HORIZONTAL_REACH) + diameter / 2
    column = site.tier.strips[met] if met is not None and site.tier.strips[met].column else None
    if column and reach <= node:
        y, crank, depth = outer, [], behind_end_bars
        low = lowest = -(column.length / 2 - grid.line - diameter / 2)
    else:
        if inner < diameter or not (own or column):
            return None
        y, low, lowest = inner, -inner, -(half - diameter / 2)
        web = depths(layout.web_stations[site.index])
        start, finish = _crank(site, reach + lapped + diameter / 2, web, outer - inner, diameter)
        crank, depth = [(start, inner), (finish, outer)], behind_end_bars
    radius = anchorage.main_bend_radius(diameter)
    if site.context.office.anchorage != "head":
        # Each tail takes half of what rounds the cut length up.
        if y - hook_leg(diameter) - site.context.office.cut_step / 2 >= lowest:
            return [(depth, y - hook_leg(diameter)), (depth, y), *crank], "hook"
        tail = radius + anchorage.main_hook_tail(diameter, 180)
        near = [box for each in (layout, site.below) if each for box in each.boxes]
        if not column and all(len(box.lines) == 2 for box in near if box.strip == site.index):
            # With no bar in the middle of the end, the hook goes right up to the hoop.
            depth = grid.line + diameter / 2
            if inward and depth + tail <= own[1] - bar / 2:
                low = -(half - bar / 2 - 0.707 * (bar + lapped) / 2 - lapped / 2 - diameter / 2)
        if y - 2 * radius >= low - 2:
            back = y - 2 * radius
            return [(depth + tail, back), (depth, back), (depth, y), *crank], "hook"
    cover = strip.thickness / 2 - y - diameter / 2
    return ([(depth, y), *crank], "head") if anchorage.head_fits(diameter, cover, 2 * y) else None


def _crank(
    site: Site, clear: float, web: Sequence[float], offset: float, diameter: float
) -> tuple[float, float]:
    """The depths between which the bar comes out of the core, from `clear` of the boundary bars.

    Where a slope of 1:6 does not fit before the first web bar, it passes inside that one too.
    """
    length, bar = round_up(anchorage.CRANK_SLOPE * offset, 10), site.layout.choice.web
    lapped = max(bar, site.below.choice.web) if site.below else bar
    if site.context.stack.tier_at(site.tier.z_top + 1).plan != site.tier.plan:
        lapped = max(lapped, site.layout.choice.boundary)  # The next story's end bars start here.
    first, second = [*(x for x in web if x > clear + 2 * diameter), math.inf, math.inf][:2]
    if clear + length <= first - lapped:
        return clear, clear + length
    steep = first - lapped
    # From beside the first pair of web bars, the slope must still cross the whole curtain.
    share = (lapped + site.steps[2] + diameter) / offset
    finish = min(second - lapped, max(clear + length, first + lapped + share * length))
    length = round_down(min(length, (finish - first - lapped) / share, finish - clear), 10)
    # It must be out by the middle of the web, to be tied to the bars there.
    flatter = length > steep - clear and web and finish < (first + web[-1]) / 2
    return (finish - length, finish) if flatter else (clear, min(steep, clear + 6 * offset))


def _without_straight_corners(points: list[Point2]) -> list[Point2]:
    def turns(a: Point2, b: Point2, c: Point2) -> bool:
        return abs((b[0] - a[0]) * (c[1] - b[1]) - (b[1] - a[1]) * (c[0] - b[0])) > 1

    inner = [b for a, b, c in zip(points, points[1:], points[2:], strict=False) if turns(a, b, c)]
    return [points[0], *inner, points[-1]]


def _lapped(site: Site, chosen: Horizontals, run: Run) -> list[Run]:
    """A bar longer than the stock laps in the web, at other places in every second layer."""
    office, points = site.context.office, run.points
    length = sum(math.dist(a, b) for a, b in pairwise(points))
    if length <= office.stock_length:
        return [run]
    lap = round_up(horizontal_bond(site, chosen).lap(), office.length_step)
    split = max(range(len(points) - 1), key=lambda i: points[i + 1][0] - points[i][0])
    (x0, y), (x1, _) = points[split], points[split + 1]
    count = math.ceil(length / (office.stock_length - 3 * lap - 500))
    made = []
    for phase, shift in enumerate((-lap, lap)):
        first, span = site.strip.start, site.strip.length
        middles = [round(first + span * i / count + shift, -1) for i in range(1, count)]
        cuts = [min(max(x, x0 + lap), x1 - lap) for x in middles]
        for i in range(count):
            head = points[: split + 1] if i == 0 else [(cuts[i - 1] - lap / 2, y)]
            tail = points[split + 1 :] if i == count - 1 else [(cuts[i] + lap / 2, y)]
            ends = (run.ends[0] if i == 0 else "plain", run.ends[1] if i == count - 1 else "plain")
            radius = run.radius if len(head + tail) > 2 else 0.0
            made.append(Run(run.role, head + tail, ends, radius, run.level - i % 2, phase))
    return made
