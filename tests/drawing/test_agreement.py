"""Figures that a checker adds up, or compares between two views."""

import math
from dataclasses import replace

import pytest
import shapely

from detailer.drawing import plan_sheets
from detailer.drawing.annotation import setting_out
from detailer.drawing.callouts import row_spacing
from detailer.drawing.entering import entering_notes
from detailer.drawing.faces import faces_of
from detailer.drawing.free_room import FreeRoom
from detailer.drawing.layers import Layer
from detailer.drawing.layout_plans import plan_panel, wall_plans
from detailer.drawing.neighbours import Neighbour, name_neighbours
from detailer.drawing.notes import steps_across
from detailer.drawing.scene import Dimension, Line, Text
from detailer.model.geometry import Leg
from tests.drawing.cages import result_of, wall
from tests.drawing.reading import panels, words
from tests.members.wall.test_stacked_labels import stacked


def sizes(panel, upright=False):
    links = (item for item in panel.items if isinstance(item, Dimension))
    return [link.text.words for link in links if link.text.upright == upright]


def test_a_chain_adds_up_to_the_whole():
    stops = (0, 63.5, 176, 288.5, 401, 513.5, 736.5, 800)
    said = [link.text.words for link in setting_out([x / 10 for x in stops], 0, 5, 10)]
    assert "4×112.5" in said
    assert sum(math.prod(map(float, link.split("×"))) for link in said) == 800


def test_a_wedge_shaped_end_has_one_length_on_the_elevation_and_the_section():
    own = wall(legs=(Leg((0, 0), (4000, 0), 300),), stories=1)
    wedge = ((0, -150), (3950, -150), (4050, 150), (0, 150))
    own = replace(own, stories=(replace(own.stories[0], outline=wedge),))
    sheets = plan_sheets(result_of(own), "en")
    for view in ("elevation", "section"):
        assert {"3950", "100", "4050"} <= set(sizes(panels(sheets, view)[0]))
    assert "A (0, 0), B (4000, 0)" in words(panels(sheets, "key plan")[0].items)[-1].replace(
        "\u00a0", " "
    )


def test_a_kinked_wall_has_its_own_thickness():
    legs = Leg((0, 0), (4000, 0), 300), Leg((4000, 0), (7000, -50), 300)
    own = wall(legs=legs, stories=1)
    outline = ((0, -150), (4000, -150), (7000, -200), (7000, 100), (4000, 150), (0, 150))
    own = replace(own, stories=(replace(own.stories[0], outline=outline),))
    assert sizes(panels(plan_sheets(result_of(own), "en"), "section")[0], True)[0] == "300"


def test_curtains_that_drift_past_each_other_keep_their_spacing():
    row = [(x + dx, y - x / 50) for x in range(0, 9000, 300) for dx, y in ((-7, 57), (7, -57))]
    assert row_spacing(row) == 300


def test_the_layout_plan_tells_apart_two_ends_that_nearly_line_up():
    ends = ((0, 9000, 0), (2000, 7000, 3000), (2050, 6950, 6000))
    walls = [wall(f"W{y}", (Leg((a, y), (b, y), 300),), 1) for a, b, y in ends]
    (plan,) = wall_plans(walls, [], "en")
    assert sizes(plan_panel(plan, 50, "en")) == ["2000", "50", "4900", "50", "2000", "9000"]


@pytest.mark.parametrize(("y", "said"), [(0, "stays in place"), (50, "moves 50 to the left")])
def test_a_wall_that_thins_says_where_its_centreline_goes(y, said):
    own = wall(legs=(Leg((0, 0), (4000, 0), 400),))
    upper = wall(legs=(Leg((0, y), (4000, y), 300),)).stories[1]
    (face,) = faces_of(replace(own, stories=(own.stories[0], upper), bars=(), spans=()))
    (note,) = steps_across("en", face, False)
    assert "400 thick below +3.20, and 300 above" in note
    assert said in note


def test_a_neighbour_with_no_room_beside_it_is_named_by_a_leader():
    stub, items = shapely.box(0, 0, 200, 200), [Text("1", (5.0, 60.0))]
    free = FreeRoom(items, [shapely.box(-30, -30, 40, 40)])
    name_neighbours(free, [Neighbour(("W2",), stub, stub.boundary, stub.boundary)], 20)
    assert words(items) == ["1", "W2"]
    (leader,) = (item for item in items if isinstance(item, Line) and item.layer is Layer.MARK)
    assert leader.points[-1] == (5, 5)


def test_each_of_two_stacked_walls_says_whose_dowels_go_where():
    lower, upper = every = stacked()[2]
    [below], [above] = (entering_notes("en", [each], every) for each in (lower, upper))
    assert below.startswith("Dowels or links of B reach into this wall.")
    assert above.startswith("Dowels or links of this wall are anchored in A.")
