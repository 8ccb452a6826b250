"""What a fixer needs beyond the bar list: counts, spacings and places."""

import math
import re
from dataclasses import replace
from itertools import combinations, pairwise
from pathlib import Path
from types import SimpleNamespace

import pytest
import shapely

from detailer.drawing import beam_sections, beam_views, plan_sheets
from detailer.drawing.annotation import Pointer, fan, setting_out
from detailer.drawing.beam_labels import bar_words
from detailer.drawing.callouts import row_spacing
from detailer.drawing.layers import Layer
from detailer.drawing.scene import Dimension, Line, Row, Symbol, extent
from detailer.inputs import load_project
from detailer.model.bars import Bar
from detailer.model.building import Project
from detailer.model.geometry import Leg
from detailer.model.members import Concrete, Member, Result
from detailer.pipeline.detailing import detail
from detailer.schedule import assign_marks
from tests.drawing.reading import faults, opened, panels, words
from tests.members.coupling_beam.made_beams import KINDS, made
from tests.members.wall.made_walls import basis_for, cantilever
from tests.members.wall.test_opening_elements import made as with_elements
from tests.members.wall.test_openings import HEIGHTS

COUPLED = Path(__file__).parents[2] / "samples" / "coupled" / "project.toml"
PIERCED = """format = 1
materials = {fc = 30, fy = 400, fyt = 400}
seismic = {combinations = ["E"]}
story = [{name = "S1", height = 3200}]
opening = [{wall = "W", at = [3000, 0], width = 800, height = 600, sill = 1200}]
[[wall]]
name = "W"
legs = [{from = [0, 0], to = [6000, 0], thickness = 300}]
forces = [
  {story = "S1", at = "bottom", combination = "E", compression = 1500, v2 = 900, m3 = 3000},
  {story = "S1", at = "top", combination = "E", compression = 1400, v2 = 900, m3 = 0},
]
"""


@pytest.fixture(scope="module")
def coupled():
    """The lowest two stories of the first two piers."""
    project = load_project(COUPLED)
    walls = tuple(replace(wall, stories=wall.stories[:2]) for wall in project.walls[:2])
    top = walls[0].stories[-1].z_top
    beams = [beam for beam in project.beams if beam.z_top <= top]
    beams = [beam for beam in beams if beam.z_top - beam.z_bottom == 1000]
    result = detail(replace(project, walls=walls, beams=tuple(beams)), jobs=1)
    return result, plan_sheets(result, "en")


def is_of(view, beam):
    return beam.coupling.type in " ".join(words(view.items))


def labels(views):
    marks = (item for view in views for item in view.items if isinstance(item, Symbol))
    return [item.values for item in marks if item.stencil.name.startswith("BAR-MARK")]


def test_equal_spaces_are_one_link_and_short_links_stay_apart():
    stops = [z / 50 for z in (0, 32, 109, 228, 347, 466, 568, 600)]
    texts = [link.text for link in setting_out(stops, 0, 5, 50)]
    assert [text.words for text in texts] == ["32", "77", "3×119", "102", "32"]
    assert all(b.box.left - a.box.right > 1.5 for a, b in pairwise(texts))


def test_a_leader_steps_off_its_own_bar():
    leader = fan([Pointer((10, 0), "8Ø20", aside=-3)], "bottom", -20)[0]
    assert leader.points[:3] == ((10, 0), (7, -3), (7, -21.5))


def test_a_row_of_labels_stays_within_its_view():
    row = fan([Pointer((x, 0), "2×4Ø20  L=2500", "7") for x in (2, 6, 10)], "top", 20, (0, 100))
    assert 0 <= extent(row).left < extent(row).right <= 100


def test_crossties_at_unequal_gaps_give_the_widest_as_a_limit():
    tie = Bar(12, 400, "crosstie", "beam", ((0, -60, 0), (0, 60, 0)), count=5, mark="7")
    row = SimpleNamespace(bar=tie, places=[50, 100, 150, 219, 250])
    assert bar_words(SimpleNamespace(records=[tie], crossties=[row]), tie) == "5Ø12@69 MAX"


def test_crossties_have_their_count_and_spacing_on_the_elevation_and_the_sections(coupled):
    result, sheets = coupled
    beam = next(m for m in result.members if any(b.zone == "beam" for b in m.bars))
    ties = [bar for bar in beam.bars if bar.role == "crosstie"]
    assert ties
    for name in ("beam elevation", "beam sections"):
        said = labels(view for view in panels(sheets, name) if is_of(view, beam))
        for mark in {bar.mark for bar in ties}:
            first = next(text for own, text in said if own == mark)
            rows, each, spacing = re.fullmatch(r"(?:(\d+)×)?(\d+)Ø\d+@(\d+)", first).groups()
            assert int(rows or 1) * int(each) == sum(b.count for b in ties if b.mark == mark)
            assert int(spacing) == beam.coupling.chosen.hoop_spacing
    assert [fault for sheet in sheets for fault in faults(sheet)] == []


def test_a_beam_with_no_wall_at_one_end_says_so(coupled):
    result, whole = coupled
    beam = next(member for member in result.members if member.coupling)
    beam = replace(beam, coupling=replace(beam.coupling, piers=("P1", "")))
    pier = next(member for member in result.members if member.name == "P1")
    sheets = plan_sheets(replace(result, members=(pier, beam)), "en")
    assert "P1, at the left only" in words(panels(sheets, "beams")[0].items)
    for own, noted in ((sheets, True), (whole, False)):
        assert ("for guidance only" in " ".join(words(panels(own, "notes")[-1].items))) == noted


def test_the_plan_of_a_beam_sets_out_both_groups_across_its_width(coupled):
    result, _ = coupled
    view = beam_views.drawn(next(m for m in result.members if m.coupling), result.members)
    assert sum(map(int, words(beam_views.plan(view, 20)))) == pytest.approx(2 * view.width, abs=3)


@pytest.mark.parametrize("scale", [10, 25, 50])
def test_the_chains_of_a_beams_section_stay_apart_at_any_scale(coupled, scale):
    result, _ = coupled
    view = beam_views.drawn(next(m for m in result.members if m.coupling), ())
    links = [item for item in beam_sections.section(view, 50, scale) if isinstance(item, Dimension)]
    assert len(links) > 6
    assert not any(a.text.box.meets(b.text.box) for a, b in combinations(links, 2))


def test_a_beams_angle_and_embedment_are_dimensions_that_cad_measures_alike(coupled):
    result, sheets = coupled
    beam = next(member for member in result.members if member.coupling)
    sheet = next(s for s in sheets if any(is_of(v, beam) for v in panels([s], "beam elevation")))
    sizes = opened(sheet).modelspace().query("DIMENSION")
    angles = {round(size.get_measurement(), 1) for size in sizes if size.dimtype == 5}
    assert round(beam.coupling.angle, 1) in angles
    span, bar = beam.stories[0].legs[0], next(b for b in beam.bars if b.role == "diagonal")
    tip = min(span.frame.to_local(x, y)[0] for x, y, _ in bar.points)
    inside = -tip / math.cos(math.radians(beam.coupling.angle))
    sloped = [s.get_measurement() for s in sizes if s.dxf.text == "EMB. <>" and s.dxf.angle % 90]
    assert any(length == pytest.approx(inside, abs=2) for length in sloped)


@pytest.mark.parametrize(
    ("kind", "view", "role"), [("roof", "hairpin", "u_bar"), ("wide", "cage", "crosstie")]
)
def test_hairpins_and_the_crossties_of_a_cage_have_their_section(kind, view, role):
    (span, width, depth), bars = KINDS[kind][0], made(kind)[1].bars
    leg = Leg((0, 0), (span, 0), width)
    concrete = Concrete("S", 0, depth, 25, leg.outline, (leg,))
    (beam,) = assign_marks([Member(kind, "coupling_beam", (concrete,), tuple(bars), ())])
    items = getattr(beam_sections, view)(beam_views.drawn(beam, ()), 10)
    named = {item.values[0] for item in items if isinstance(item, Symbol)}
    assert named & {bar.mark for bar in beam.bars if bar.role == role}


def test_a_beam_shows_the_walls_ties_and_the_wall_says_how_to_move_them(coupled):
    _, sheets = coupled
    rings = [i for i in panels(sheets, "beam elevation")[0].items if isinstance(i, Row)]
    assert sum(len(row.offsets) for row in rings) > 10
    assert any("slide that piece" in " ".join(words(p.items)) for p in panels(sheets, "notes"))
    spacings = {text.split()[0] for mark, text in labels(panels(sheets, "section")) if "@" in text}
    steps = {int(text.split("@")[1]) for text in spacings if text.startswith("Ø")}
    assert all(step % 25 == 0 and step <= 450 for step in steps)


def test_an_opening_has_a_detail_with_its_place_and_its_bars(tmp_path):
    (tmp_path / "project.toml").write_text(PIERCED, encoding="utf-8")
    result = detail(load_project(tmp_path / "project.toml"), jobs=1)
    sheets = plan_sheets(result, "en")
    [view] = panels(sheets, "opening")
    assert {"Opening 800×600, wall W", "800", "600"} <= set(words(view.items))
    assert "Left jamb and sill at A+2600 / +1.20" in words(view.items)
    trimmers = {bar.mark for bar in result.members[0].bars if bar.diameter == 16}
    trimmers &= {bar.mark for bar in result.members[0].bars if bar.role == "horizontal"}
    assert trimmers
    assert trimmers <= {mark for mark, _ in labels([view])}
    said = [text for mark, text in labels(panels(sheets, "elevation")) if mark in trimmers]
    assert not any("@" in text for text in said)
    hole = shapely.box(2600 / 50, 1200 / 50, 3400 / 50, 1800 / 50).buffer(-0.1)
    lines = (item for item in panels(sheets, "elevation")[0].items if isinstance(item, Line))
    assert not any(
        hole.intersects(shapely.LineString(i.points)) for i in lines if i.layer is Layer.MARK
    )
    assert [fault for sheet in sheets for fault in faults(sheet)] == []


def test_special_elements_at_an_opening_have_their_extent_and_a_section():
    wall = cantilever(8000, 300, HEIGHTS)
    result = Result(Project(basis_for(wall), (wall,)), assign_marks([with_elements()[1]]))
    sheets = plan_sheets(result, "en")
    jamb = [b for b in result.members[0].bars if b.role == "hoop" and 3000 < b.points[2][0] < 3600]
    label = f"S.B.E. Ø{jamb[0].diameter:g}@{jamb[0].step[2]:g}"
    assert label in words(panels(sheets, "opening")[0].items)
    (through,) = (view for view in panels(sheets, "section") if "800" in words(view.items))
    assert {bar.mark for bar in jamb} <= {mark for mark, _ in labels([through])}
    assert [fault for sheet in sheets for fault in faults(sheet)] == []


def test_a_web_is_called_out_at_its_spacing_and_not_at_its_remainder():
    row = [(x, 100) for x in (0, 300, 557, 814, 1071, 1371)]
    assert row_spacing(row) == 300


def test_a_beams_notes_explain_its_own_counts(coupled):
    _, sheets = coupled
    on = [sheet for sheet in sheets if panels([sheet], "beam elevation")]
    said = " ".join(word for notes in panels(on, "notes") for word in words(notes.items))
    shown = " ".join(word for view in panels(on, "beam elevation") for word in words(view.items))
    counts = re.findall(r"(\d+×\d+) of the", said)
    assert counts
    assert all(f"{count}Ø" in shown for count in counts)
    assert "at the top" not in said
