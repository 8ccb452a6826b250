from collections import Counter
from dataclasses import replace

import pytest

from detailer.drawing.cut import clear_level, cut_bars
from detailer.drawing.stacks import lies_flat, stacks
from detailer.model.bars import Bar
from detailer.model.geometry import Leg
from tests.drawing.cages import result_of, wall

MEMBER = result_of(wall(legs=(Leg((1000, 0), (1000, 4000), 300),))).members[0]


def cut_member(member, z):
    story = next(s for s in member.stories if s.z_bottom <= z < s.z_top)
    frame = story.legs[0].frame
    bars = [bar.placed(frame.inverse()) for bar in member.bars]
    return cut_bars(story, z, frame, [bar for bar in bars if not lies_flat(bar)], stacks(bars))


def test_a_cut_is_in_the_legs_frame():
    cut = cut_member(MEMBER, 2000)
    assert Counter(circle.bar.diameter for circle in cut.bars) == {20: 20, 12: 24}
    assert min(circle.centre[0] for circle in cut.bars) == pytest.approx(60)
    assert {round(abs(circle.centre[1])) for circle in cut.bars} == {90}
    assert max(x for x, _ in cut.outline) == pytest.approx(4000)


def test_the_horizontals_of_both_faces_are_cut_although_their_hooks_give_them_one_outline():
    faces = tuple(
        Bar(
            12,
            400,
            "horizontal",
            "web",
            (
                (1000 - x, 50, 100),
                (1000 + x, 50, 100),
                (1000 + x, 3950, 100),
                (1000 - x, 3950, 100),
            ),
            count=10,
            step=(0, 0, 250),
            mark="7",
        )
        for x in (-90, 90)
    )
    assert len(cut_member(replace(MEMBER, bars=faces), 1000).ties) == 2


def test_a_cut_through_a_lap_shows_both_bars():
    assert len(cut_member(MEMBER, 300).bars) == 2 * 44


@pytest.mark.parametrize(("z", "spacing"), [(2000, 100), (3190, 100), (3260, 200)])
def test_one_layer_of_ties_is_shown_even_between_two_zones(z, spacing):
    ties = cut_member(MEMBER, z).ties
    assert Counter(tie.bar.role for tie in ties) == {"hoop": 4, "crosstie": 2, "horizontal": 2}
    crossties = [tie for tie in ties if tie.bar.role == "crosstie"]
    assert {(tie.spacing, tie.alternates) for tie in crossties} == {(spacing, True)}


def test_the_level_of_a_section_is_clear_of_the_laps():
    assert 1000 < clear_level(MEMBER, MEMBER.stories[0]) < 3200


@pytest.mark.parametrize(
    "other",
    [
        [(560, -200), (500, -260), (500, 260), (560, 200)],  # Across it.
        [(300, 10), (240, 70), (760, 70), (700, 10)],  # Beside it, with their hooks facing.
    ],
)
def test_two_crossties_in_one_layer_are_not_one_that_alternates(other):
    def tie(z, plan):
        points = tuple((x, y, z) for x, y in plan)
        return Bar(10, 400, "crosstie", "boundary", points, count=30, step=(0, 0, 100), mark="7")

    along = [(300, 60), (240, 0), (760, 0), (700, 60)]
    member = replace(wall(stories=1), bars=(tie(50, other), tie(90, along)))
    assert [(t.spacing, t.alternates) for t in cut_member(member, 1500).ties] == [(100, False)] * 2
