"""Small openings from the project file and from the model's panels."""

import pytest

from detailer.inputs.openings import OpeningEntry, pierced
from detailer.inputs.shapes.panels import shape_of, upright
from detailer.model.building import Wall, WallStory
from detailer.model.errors import InputError
from detailer.model.geometry import Leg

LEG = Leg((0, 0), (0, 6000), 300)
WALL = Wall(
    "W1", tuple(WallStory(f"S{i + 1}", 3000 * i, 3000 * (i + 1), 30, (LEG,), 90) for i in (0, 1))
)


def entry(**changes):
    values = {"wall": "w1", "at": (100, 3000), "width": 600, "height": "0.4 m", "sill": 1000}
    return OpeningEntry(**values | changes)


def test_an_entry_is_placed_on_the_centreline_in_its_stories():
    lower, upper = pierced([WALL], [entry(from_story="S2")], "p.toml")[0].stories
    (opening,) = upper.openings
    assert not lower.openings
    assert (*opening.start, *opening.end) == pytest.approx((0, 2700, 0, 3300), abs=1e-6)
    assert (opening.z_bottom, opening.z_top) == (4000, 4400)


def test_a_story_may_be_named_with_persian_digits():
    lower, upper = pierced([WALL], [entry(to_story="s۱")], "p.toml")[0].stories
    assert (len(lower.openings), len(upper.openings)) == (1, 0)


@pytest.mark.parametrize(
    ("changes", "cause"),
    [
        ({"wall": "W2"}, "is not a wall"),
        ({"to_story": "S9"}, "is not a story here"),
        ({"from_story": "S2", "to_story": "S1"}, "is above"),
        ({"at": (500, 3000)}, "does not lie within"),
        ({"at": (0, 5900)}, "does not lie within"),
        ({"sill": 2700}, "reaches above"),
    ],
)
def test_a_bad_entry_is_named(changes, cause):
    with pytest.raises(InputError, match=cause):
        pierced([WALL], [entry(**changes)], "p.toml")


@pytest.mark.parametrize(("width", "legs", "openings"), [(600, 1, 1), (2000, 2, 0)])
def test_only_a_small_hole_in_a_panel_leaves_the_leg_whole(width, legs, openings):
    hole = upright(Leg((0, 2000), (0, 2000 + width), 0), 1000, 1600)
    shape = shape_of([upright(LEG, 0, 3000)], "model", [hole])
    assert (len(shape.legs), len(shape.openings)) == (legs, openings)
