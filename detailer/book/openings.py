"""A wall's small openings: where they are, and the bars beside them."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from detailer.book.blocks import Figure, Row, Table
from detailer.book.families import Family
from detailer.book.reinforcement import leg_at
from detailer.book.sections import opening_figure
from detailer.book.verdicts import grouped, story_range
from detailer.book.words import Words, label
from detailer.drawing.cut import cut_bars
from detailer.drawing.stacks import lies_flat, stacks
from detailer.model.members import Concrete, Member
from detailer.model.openings import Opening


class _Placed(NamedTuple):
    number: int
    """Within its story, as the checks name it."""
    leg: int
    left: int
    """From the leg's start."""
    width: int
    height: int
    sill: int


def _placed(member: Member) -> list[list[tuple[_Placed, Opening, Concrete]]]:
    """Those that are alike together."""
    found = []
    for same in grouped(member.openings, lambda opening: opening.story):
        story = next(story for story in member.stories if story.name == same[0].story)
        for number, opening in enumerate(same, 1):
            leg = leg_at(story, opening.start)
            frame = story.legs[leg - 1].frame
            left, right = sorted(frame.to_local(*end)[0] for end in (opening.start, opening.end))
            heights = opening.z_top - opening.z_bottom, opening.z_bottom - story.z_bottom
            found.append(
                (_Placed(number, leg, *map(round, (left, right - left, *heights))), opening, story)
            )
    return grouped(found, lambda each: each[0])


def openings_table(say: Words, groups: Sequence[Family], name: str) -> Iterator[Table]:
    rows: list[Row] = []
    for group in groups:
        for same in _placed(group.member):
            at, _, story = same[0]
            rows.append(
                (
                    group.narrow_name(say) if group.tabled else "–",
                    label(str(at.number)),
                    story_range(say, group.member, (story.name for *_, story in same)),
                    label(str(at.leg)) if story.legs[1:] else "–",
                    *map(label, (f"{at.width}×{at.height}", str(at.left), str(at.sill))),
                )
            )
    if rows:
        head = say.columns(
            "member", "opening", "stories", "leg", "opening_size", "from_start", "sill"
        )
        yield Table(
            say("member.openings", name=name), head, (2, 1, 3, 1, 3, 4, 3), rows, ()
        ).pruned()


def opening_figures(say: Words, member: Member, name: str) -> Iterator[Figure]:
    """A cut through the lowest of each kind, at half its height."""
    for (at, opening, story), *_ in _placed(member):
        frame = story.legs[at.leg - 1].frame
        bars = [bar.placed(frame.inverse()) for bar in member.bars]
        upright = (bar for bar in bars if not lies_flat(bar))
        # The layers that run on above and below the opening are not seen in it.
        beside = [
            stack
            for stack in stacks(bars)
            if any(opening.z_bottom < level < opening.z_top for level in stack.levels)
        ]
        cut = cut_bars(story, (opening.z_bottom + opening.z_top) / 2, frame, upright, beside)
        caption = say(
            "member.opening_cut", number=label(str(at.number)), name=name, story=label(story.name)
        )
        yield opening_figure(cut, at.left, at.width, opening.thickness, caption)
