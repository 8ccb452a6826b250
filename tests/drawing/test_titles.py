import re

import pytest

from detailer.drawing import plan_sheets
from detailer.drawing.notes import name_ranges
from detailer.drawing.packing import Group
from detailer.drawing.titles import Subject, titles_of, wall_title
from detailer.drawing.wall_panels import short_name
from detailer.model.geometry import Leg
from tests.drawing.cages import result_of, wall
from tests.drawing.reading import faults, opened, panels, words


def written_title(sheet):
    (block,) = opened(sheet).paperspace(sheet.number).query('INSERT[name=="TITLE-BLOCK"]')
    return block.get_attrib("TITLE").dxf


def test_a_long_title_takes_smaller_letters():
    names = [f"North-core-{letter}" for letter in "ABCD"]
    legs = (Leg((0, y), (4000, y), 300) for y in range(0, 8000, 2000))
    walls = (wall(name, (leg,), 1) for name, leg in zip(names, legs, strict=True))
    sheet = plan_sheets(result_of(*walls), "en")[-1]
    title = written_title(sheet)
    assert title.text == "Shear wall " + ", ".join(names)
    assert 2.5 <= title.height < 3.5
    assert list(faults(sheet)) == []


def test_a_longer_one_counts_the_other_names_and_keeps_its_part():
    names = [f"North-core-{letter}" for letter in "ABCDEFG"]
    sheets = plan_sheets(result_of(*(wall(n, stories=1) for n in names), paper="A3"), "en")
    own = [sheet for sheet in sheets if sheet.members]
    found = re.fullmatch(r"Shear wall (.+) and (\d) more \(1/2\)", written_title(own[0]).text)
    assert found[1].split(", ") == names[: -int(found[2])]
    assert names[-1] in " ".join(words(panels(sheets, "index")[0].items))


def test_a_continued_wall_has_its_part_after_its_name_on_a_sheet_that_it_shares():
    subjects = [Subject([], [name], Group([]), wall_title) for name in ("C1", "W5")]
    assert titles_of("en", subjects, ["3/3", ""])[0] == "Shear wall C1\u00a0(3/3), W5"


@pytest.mark.parametrize(
    ("names", "expected"),
    [
        ("G1 G2 G3 G4", "G1, G2, G3, G4"),
        ("G8 G9 G10 G11 G13", "G8 to G11, G13"),
        ("P08 P09 P10 Q11 Q12", "P08 to P10, Q11, Q12"),
        ("A B C D E", "A, B, C, D, E"),
    ],
)
def test_only_names_that_count_on_by_one_become_a_range(names, expected):
    assert name_ranges("en", names.split()) == expected


def test_a_views_caption_names_a_range_in_full_and_cuts_a_long_list():
    assert short_name("en", [f"G{n}" for n in range(1, 9)]) == "G1 to G8"
    assert short_name("en", [f"G{n}" for n in range(1, 12, 2)]) == "G1, G3, G5, …"
