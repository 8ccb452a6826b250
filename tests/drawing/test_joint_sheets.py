import runpy
import zipfile
from dataclasses import replace
from io import BytesIO
from itertools import pairwise
from pathlib import Path

import pytest

from detailer.book import book_bytes
from detailer.book.families import families
from detailer.drawing import plan_sheets
from detailer.drawing.layout_plans import joint_plans
from detailer.drawing.scene import Text
from detailer.inputs import load_project
from detailer.members.joint.restraint import position
from detailer.model.geometry import Frame
from detailer.pipeline.detailing import detail
from detailer.pipeline.outputs import select
from tests.drawing.reading import faults, filled, panels, words

SAMPLES = Path(__file__).parents[2] / "samples"


@pytest.fixture(scope="module")
def result():
    return detail(load_project(SAMPLES / "joints" / "project.toml"), jobs=1)


def test_the_sample_is_what_its_script_writes(tmp_path):
    runpy.run_path(str(SAMPLES / "joints.py"))["write_joints"](tmp_path)
    for file in tmp_path.iterdir():
        assert file.read_bytes() == (SAMPLES / "joints" / file.name).read_bytes()


def test_the_sample_has_each_kind_and_passes(result):
    joints = result.project.joints
    assert {joint.frame for joint in joints} == {"special", "intermediate", "ordinary"}
    assert {"interior", "edge", "corner", "roof_corner"} <= set(map(position, joints))
    assert {c.status for m in result.members for c in m.checks} == {"ok", "advice"}


@pytest.mark.parametrize("language", ["fa", "en"])
def test_each_type_is_drawn_once_and_legibly(result, language):
    sheets = [sheet for sheet in plan_sheets(result, language) if sheet.members]
    assert sorted(n for s in sheets for n in s.members) == sorted(m.name for m in result.members)
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    said = [f.words for sheet in sheets for f in sheet.figures() if isinstance(f, Text)]
    plans = [each for each in said if each.endswith(": plan") or each.startswith("پلان اتصال")]
    assert len(plans) == len({member.like for member in result.members}) == 8
    assert "4Ø20 / 2Ø20" in said


def test_hoops_have_their_spacing_and_the_general_sheet_finds_every_joint(result):
    general, *sheets = plan_sheets(result, "en")
    cells = words(panels([general], "schedule of joints")[0].items)
    assert list(faults(general)) == []
    for member in result.members:
        hoops = [b.copy(i) for b in member.bars if b.role == "hoop" for i in range(b.count)]
        gap = max(b - a for a, b in pairwise(sorted(bar.points[0][2] for bar in hoops)))
        label = f"{len(hoops)}Ø{hoops[0].diameter:g}@{round(gap)}"
        [sheet] = [sheet for sheet in sheets if member.name in sheet.members]
        assert any(each.startswith(label) for each in words(sheet.figures()))
        assert member.name in cells
        assert sheet.number in cells


def test_a_type_lists_its_joints_marks_its_sections_and_is_found_on_a_plan(result):
    general, first, *_ = sheets = plan_sheets(result, "en")
    assert first.title.startswith("Beam-column joints JT1")
    served = {"Joints of type JT2", "B2-Story1", "B2-Story2", "C2-Story1", "C2-Story2"}
    assert served <= set(words(panels(sheets, "joints")[1].items))
    plan, *cuts = (words(view.items) for view in panels([first], "joint view")[:3])
    assert plan.count("A") == plan.count("B") == 2
    assert "Section A of JT1, along x" in cuts[0]
    plans = [words(view.items) for view in panels([general], "layout plan")]
    assert [sum(word.startswith("JT") for word in said) for said in plans] == [7, 4, 2]
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    assert min(map(filled, sheets)) > 0.4


def test_joints_that_were_given_no_places_have_no_plan(result):
    joints = tuple(replace(joint, place=Frame()) for joint in result.project.joints)
    assert joint_plans(joints, {}, "en") == []


def test_the_book_says_why_and_gives_identical_joints_one_section(result):
    assert len(families(result.members)) == 8
    book = zipfile.ZipFile(BytesIO(book_bytes(select(result, ["D2-Story1"]), "en")))
    text = book.read("word/document.xml").decode()
    for phrase in ("Confinement needs a transverse beam on both sides", "0.660", "Column shear"):
        assert phrase in text
