"""What a bender and a fixer read off a sheet."""

import re
from dataclasses import replace

import pytest

from detailer.drawing import plan_sheets
from detailer.drawing.beam_views import drawn, elevation
from detailer.drawing.coupled_wall import coupled_elevations
from detailer.drawing.faces import faces_of
from detailer.drawing.heights import height_dimensions
from detailer.drawing.layers import Layer
from detailer.drawing.neighbours import with_stubs
from detailer.drawing.projection import Window
from detailer.drawing.scene import Box, Dimension, Line, box_of
from detailer.drawing.ties import counted, hooks_of
from detailer.model.bars import Bar
from detailer.model.beams import BeamChoices, Coupling
from detailer.model.geometry import Leg
from detailer.model.members import Concrete, Member, Span
from detailer.schedule import picture, shape_of
from tests.drawing.cages import HEIGHT, result_of, wall
from tests.drawing.reading import faults, panels, words


def tie(size, tail, body=300, role="crosstie"):
    """With two square hooks, whose corners are a bend's radius beyond their tails."""
    leg = tail + 2.5 * size
    points = ((0, leg, 0), (0, 0, 0), (body, 0, 0), (body, leg, 0))
    return Bar(size, 400, role, "web", points, ("hook", "hook"), 2.5 * size, mark="1")


@pytest.mark.parametrize(
    ("size", "tail", "printed"),
    # The code's tail is the greater of 75 and 6 diameters. One that is too short shows as it is.
    [(10, 78.4, 75), (14, 84.6, 84), (16, 99, 96), (16, 101, 100), (10, 73, 73)],
)
def test_a_tail_is_round_but_never_more_than_the_bar_has(size, tail, printed):
    assert hooks_of(tie(size, tail)) == f"90° +{printed}"


def test_a_leg_is_dimensioned_to_the_bars_tip_as_the_bar_list_has_it():
    items = counted([tie(12, 470, 250, "u_bar")], 10)
    # 470 straight, 30 to the corner and half the bar; 250 and one bar across.
    assert {item.text.words for item in items if isinstance(item, Dimension)} == {"506", "262"}


def test_a_crosstie_shorter_than_its_tails_is_pictured_with_its_body_level():
    points = ((50, 60, 0), (0, 0, 0), (120, 0, 0), (120, 150, 0))
    line = picture(shape_of(Bar(10, 400, "crosstie", "web", points, bend_radius=25))).line
    lowest = min(y for _, y in line)
    assert line[0][1] > lowest + 1 < line[-1][1]


def test_laps_that_differ_at_one_floor_name_their_lower_bars():
    def upright(x, low, high, mark):
        return Bar(20, 400, "vertical", "boundary", ((x, 0, low), (x, 0, high)), mark=mark)

    lower = [upright(x, 0, top, mark) for x, top, mark in ((60, 3900, "1"), (260, 4100, "2"))]
    stopped, upper = upright(460, 0, 3900, "3"), [upright(x, HEIGHT, 6000, "4") for x in (80, 280)]
    spans = tuple(Span("lap", "boundary", HEIGHT, z, (0, 0), (600, 0)) for z in (3900, 4100))
    (face,) = faces_of(replace(wall(), bars=(*lower, stopped, *upper), spans=spans))
    said = words(height_dimensions(face, Window(0, 6400, 50), 0, -10))
    assert said == ["A: LAP 700 (1)", "A: LAP 900 (2)"]


def test_a_skew_wall_that_steps_back_and_splices_its_horizontals_is_set_out():
    own = wall(legs=(Leg((0, 0), (2400, 3200), 300),))
    upper = wall(legs=(Leg((600, 800), (2400, 3200), 300),)).stories[1]
    halves = (
        Bar(12, 400, "horizontal", "web", ((a, y, 100), (b, y, 100)), count=10, step=(0, 0, 300))
        for a, b, y in ((50, 2300, 100), (1650, 3950, 88))
    )
    bars = tuple(bar.placed(own.stories[0].legs[0].frame) for bar in halves)
    own = replace(own, stories=(own.stories[0], upper), bars=bars, spans=())
    sheets = plan_sheets(result_of(own), "en")
    assert list(faults(sheets[1])) == []
    assert {"1000", "3000", "4000"} <= set(words(panels(sheets, "elevation")[0].items))
    assert {"1650", "LAP 650"} <= set(words(panels(sheets, "section 1")[0].items))
    said = " ".join(words(panels(sheets, "key plan")[0].items))
    assert "A (0, 0), B (2400, 3200)" in said.replace("\u00a0", " ")


@pytest.fixture(scope="module")
def lintel():
    """From the end of W1 to nothing, with bars that reach 700 past its free end."""
    span = Leg((4000, 0), (5500, 0), 300)
    concrete = Concrete("Story1", 2500, HEIGHT, 30, span.outline, (span,))
    ends = (((3300, 0, z), (6200, 0, z)) for z in (2560, 3140))
    bars = tuple(Bar(20, 400, "longitudinal", "web", points, mark="9") for points in ends)
    facts = Coupling("CB1", "B1", ("W1", ""), BeamChoices())
    return Member("B1", "coupling_beam", (concrete,), bars, (), coupling=facts)


def test_an_end_with_no_wall_has_a_dashed_support_round_its_bars(lintel):
    pier = wall(stories=1)
    (view,) = coupled_elevations([lintel], [pier], "en", "T", Box(0, 0, 500, 500))
    detail = elevation(drawn(lintel, [pier]), 50, "No wall in the model")
    for items in (view.items, detail):
        lines = (i for i in items if isinstance(i, Line) and i.closed and i.layer is Layer.FLOOR)
        (support,) = (box_of(line.points) for line in lines)
        assert support.left * 50 == pytest.approx(1500)
        assert support.right * 50 > 1500 + 700
        assert "No wall in the model" in words(items)


def test_a_pier_shows_the_beam_that_enters_it(lintel):
    pier = wall(stories=1)
    (face,) = with_stubs([(pier, faces_of(pier))], [pier], [lintel])
    assert [(s.near, s.names, s.bottom, s.top) for s in face.stubs] == [
        (4000, ("CB1",), 2500, 3200)
    ]


def test_every_latin_word_on_a_persian_sheet_is_in_its_legend(sample_result):
    own = replace(sample_result, members=sample_result.members[-1:])
    general, *sheets = plan_sheets(own, "fa")

    def latin(items):
        return set(re.findall(r"(?<![\w.-])[A-Z][A-Z.-]{2,}(?!\w)", " ".join(words(items))))

    used = latin(figure for sheet in sheets for figure in sheet.figures())
    assert {"LAP", "ALT.", "ZONE"} <= used <= latin(panels([general], "legend")[0].items)
