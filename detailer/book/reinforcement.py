"""The bars of each story, read from a cut through the cage."""

from __future__ import annotations

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from functools import partial
from itertools import groupby, pairwise

from detailer.book.blocks import Cell, Row, Table
from detailer.book.families import Family
from detailer.book.numbers import decimal
from detailer.book.verdicts import grouped, story_range
from detailer.book.words import Words, label
from detailer.drawing.callouts import at_spacing, row_spacing
from detailer.drawing.cut import Cut, CutBar, clear_level, cut_bars
from detailer.drawing.stacks import Stack, lies_flat, stacks
from detailer.model.bars import Bar
from detailer.model.geometry import Frame, Leg, Point2
from detailer.model.members import Concrete, Member

_BESIDE = 60.0  # mm in plan, within which two horizontal bars are of one curtain


def story_cuts(member: Member) -> list[Cut]:
    """One cut in each story, clear of laps, with x along the story's first leg."""
    turned: dict[Frame, tuple[list[Bar], list[Stack]]] = {}
    cuts = []
    for story in member.stories:
        frame = story.legs[0].frame if story.legs else Frame()
        if frame not in turned:
            bars = [bar.placed(frame.inverse()) for bar in member.bars]
            turned[frame] = [bar for bar in bars if not lies_flat(bar)], stacks(bars)
        cuts.append(cut_bars(story, clear_level(member, story), frame, *turned[frame]))
    return cuts


def size(story: Concrete) -> str:
    """In plan. A straight wall's end columns show as a second thickness."""
    if not story.legs:
        sides = (max(values) - min(values) for values in zip(*story.outline, strict=True))
        return "×".join(f"{side:.0f}" for side in sides) or "–"
    first, *others = story.legs
    if others and all(leg.thickness == first.thickness for leg in others):
        return f"({'+'.join(f'{leg.length:.0f}' for leg in story.legs)})×{first.thickness:.0f}"
    words = " + ".join(f"{leg.length:.0f}×{leg.thickness:.0f}" for leg in story.legs)
    across = [first.frame.to_local(*corner)[1] for corner in story.outline]
    widest = max(across, default=0) - min(across, default=0)
    return f"{words}/{widest:.0f}" if not others and widest > first.thickness + 1 else words


def _counted(bars: Iterable[CutBar]) -> str:
    counts = sorted(Counter(cut.bar.diameter for cut in bars).items(), reverse=True)
    return " + ".join(f"{count}Ø{diameter:g}" for diameter, count in counts) or "–"


def _over(stack: Stack, point: Point2, margin: float = 0) -> bool:
    left, low, right, high = stack.box
    return left - margin <= point[0] <= right + margin and low - margin <= point[1] <= high + margin


def _pitch(stack: Stack, others: Sequence[Stack]) -> float:
    """Bars with staggered laps are two stacks that take turns, each at twice the spacing."""
    for other in others:
        beside = other.bar.diameter == stack.bar.diameter and _over(other, stack.middle, _BESIDE)
        if not (beside and stack.spacing and other.spacing):
            continue
        turn = (other.levels[0] - stack.levels[0]) / stack.spacing % 1
        if round(other.spacing) == round(stack.spacing) and abs(turn - 0.5) < 0.1:
            return stack.spacing / 2
        # Rows that were moved to clear other bars take turns unevenly.
        gaps = [high - low for low, high in pairwise(sorted([*stack.levels, *other.levels]))]
        if min(gaps) > _BESIDE and max(gaps) < min(stack.spacing, other.spacing):
            return max(gaps)
    return stack.spacing


def _spaced(ties: Iterable[Stack]) -> str:
    ties = list(ties)
    repeated = [tie for tie in ties if tie.spacing] or ties
    bars = [tie for tie in ties if tie.bar.role == "horizontal"]
    kinds = sorted(
        {(t.bar.diameter, round(_pitch(t, bars if t in bars else ()))) for t in repeated}
    )
    return ", ".join(f"Ø{d:g}@{s}" if s else f"Ø{d:g}" for d, s in kinds) or "–"


def end_bars(cut: Cut) -> list[tuple[str, str]]:
    """The boundary bars and the hoops: at each end of a straight wall, else all together."""
    xs = [x for x, _ in cut.outline]
    middle = (min(xs) + max(xs)) / 2
    bars = [bar for bar in cut.bars if bar.bar.zone != "web"]
    hoops = [tie for tie in cut.ties if tie.bar.role == "hoop"]
    # Those at an opening's jambs hold none of these bars.
    hoops = [tie for tie in hoops if any(_over(tie, bar.centre) for bar in bars)] or hoops
    one_cage = any(tie.box[0] < middle < tie.box[2] for tie in hoops) and len(bars) == len(cut.bars)
    return [
        (
            _counted(bar for bar in bars if side * (bar.centre[0] - middle) >= 0),
            _spaced(tie for tie in hoops if side * (tie.middle[0] - middle) >= 0),
        )
        for side in ((0,) if one_cage or cut.story.legs[1:] else (-1, 1))
    ]


def leg_at(story: Concrete, point: Point2) -> int:
    """The number of the leg nearest to a point of the building."""

    def distance(leg: Leg) -> float:
        along, across = leg.frame.to_local(*point)
        return math.hypot(max(-along, along - leg.length, 0), across)

    return 1 + story.legs.index(min(story.legs, key=distance)) if story.legs else 1


def web_bars(cut: Cut, leg: int = 1) -> tuple[str, str]:
    """The vertical and the horizontal bars of one leg's web."""
    legs = cut.story.legs or (Leg((0, 0), (1, 0), 1),)

    def along_leg(point: Point2) -> Point2 | None:
        place = legs[0].frame.to_building(*point)
        return legs[leg - 1].frame.to_local(*place) if leg_at(cut.story, place) == leg else None

    bars = [
        (bar, at) for bar in cut.bars if bar.bar.zone == "web" and (at := along_leg(bar.centre))
    ]
    vertical = _counted(bar for bar, _ in bars) + at_spacing(row_spacing(at for _, at in bars))
    ties = (tie for tie in cut.ties if tie.bar.role == "horizontal" and along_leg(tie.middle))
    return vertical, _spaced(ties)


def _by_leg(story: Concrete, found: Sequence[tuple[int, str]]) -> list[str]:
    """Each different entry once; with its legs, unless it is in them all."""
    lines = []
    for same in grouped(found, lambda pair: pair[1]):
        legs, words = sorted({leg for leg, _ in same}), same[0][1]
        if len(legs) < len(story.legs):
            words += " " + label(f"({','.join(map(str, legs))})")
        lines.append(words)
    return lines or ["–"]


def _elements(say: Words, member: Member, story: Concrete) -> Iterator[tuple[int, str]]:
    """Each boundary element of the story, special or not, with its length; the start first."""
    origin = story.legs[0].start if story.legs else (0.0, 0.0)
    middle = (story.z_bottom + story.z_top) / 2
    for span in sorted(member.spans, key=lambda span: math.dist(span.start, origin)):
        if span.kind.endswith("_boundary") and span.z_bottom < middle < span.z_top:
            length = f"{math.dist(span.start, span.end):.0f}"
            yield leg_at(story, span.end), say(f"element.{span.kind}", length=length)


def _entries(say: Words, member: Member, cut: Cut) -> list[Sequence[str]]:
    story, ends = cut.story, end_bars(cut)
    bars, hoops = ([*dict.fromkeys(map(_entry, each))] for each in zip(*ends, strict=True))
    if not ends[1:] and bars != ["–"]:
        bars = [say("element.in_all", bars=bars[0])]
    webs = [(leg, web_bars(cut, leg)) for leg in range(1, max(len(story.legs), 1) + 1)]
    vertical, horizontal = (
        _by_leg(story, [(leg, _entry(web[index])) for leg, web in webs]) for index in (0, 1)
    )
    elements = _by_leg(story, list(_elements(say, member, story)))
    return [
        [label(size(story))],
        [decimal(story.fc, 3)],
        bars,
        elements,
        hoops,
        vertical,
        horizontal,
    ]


def _entry(words: str) -> str:
    return words if words == "–" else label(words)


def reinforcement_table(
    say: Words, walls: Sequence[tuple[Family, Sequence[Cut]]], name: str
) -> Table:
    """Each wall from the top down, with the stories that have the same bars in one row."""
    rows: list[Row] = []
    for group, cuts in walls:
        for entries, same in groupby(reversed(cuts), partial(_entries, say, group.member)):
            stories = story_range(say, group.member, (cut.story.name for cut in same))
            cells = (Cell(lines) if lines[1:] else lines[0] for lines in entries)
            rows.append((group.narrow_name(say) if group.tabled else "–", stories, *cells))
    head = say.columns("member", "stories", "size", "fc", "end_bars", "element", "hoops")
    head += say.columns("web_vertical", "web_horizontal")
    widths = (14, 30, 21, 12, 24, 23, 19, 25, 20)
    flanged = any(cut.story.legs[1:] for _, cuts in walls for cut in cuts)
    lead = [say("element.legs")] * flanged
    lead += [say("element.openings")] * any(group.member.openings for group, _ in walls)
    caption = say("member.bars", name=name)
    return Table(caption, head, widths, rows, (), lead=lead, dense=flanged).pruned()
