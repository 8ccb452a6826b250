from dataclasses import replace

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from detailer.drawing import plan_sheets, sheet_png
from detailer.drawing.annotation import DETAIL_MARK, SECTION_MARK, spread
from detailer.drawing.general import bar_lengths
from detailer.drawing.layers import Layer
from detailer.drawing.scene import Circle, Dimension, Fill, Line, Symbol, box_of
from detailer.drawing.section_labels import mark_list
from detailer.drawing.titles import file_name
from detailer.model.bars import Bar
from detailer.model.building import Basis, Steel
from detailer.model.checks import Check
from detailer.model.geometry import Frame, Leg
from detailer.model.members import Support
from detailer.model.messages import message
from detailer.schedule import bar_list
from tests.drawing.cages import CHANNEL, WEB_LAP, result_of, wall
from tests.drawing.reading import called_out, faults, panels, words


def leg_at(origin, angle, length=4000, thickness=300):
    return (Leg(origin, Frame(origin, angle).to_building(length, 0), thickness),)


def assert_sound(result, language="en"):
    sheets = plan_sheets(result, language)
    assert [fault for sheet in sheets for fault in faults(sheet)] == []
    listed = {row.mark: row.count for row in bar_list(result.members)}
    assert called_out(panels(sheets, "elevation")) == listed
    return sheets


@pytest.mark.parametrize(("paper", "language"), [("A0", "en"), ("A1", "fa"), ("A3", "fa")])
def test_labels_are_clear_and_call_outs_sum_to_the_bar_list(paper, language):
    assert_sound(result_of(wall(stories=6), paper=paper), language)


@settings(max_examples=4, deadline=None, derandomize=True, database=None)
@given(
    st.integers(2200, 9000),
    st.sampled_from([250, 300, 450]),
    st.integers(1, 4),
    st.floats(-180, 180),
    st.sampled_from(["A1", "A2"]),
)
def test_any_wall_is_drawn_soundly(length, thickness, stories, angle, paper):
    legs = leg_at((700, -300), angle, length, thickness)
    assert_sound(result_of(wall(legs=legs, stories=stories), paper=paper))


def test_the_measurement_finds_labels_that_touch():
    sheet = plan_sheets(result_of(wall(stories=1)), "en")[1]
    doubled = replace(sheet, panels=(*sheet.panels, sheet.panels[0]))
    assert any("touches" in fault for fault in faults(doubled))


def test_a_finding_with_a_place_is_ringed_and_named():
    checks = (Check("wall.flexure", "ok"), Check("wall.odd", "advice", at=(0, 1000, 2500)))
    sheets = plan_sheets(result_of(wall(legs=leg_at((0, 0), 90), stories=1, checks=checks)), "en")
    (view,) = panels(sheets, "elevation")
    rings = [i.at for i in view.items if isinstance(i, Circle) and i.layer is Layer.WARNING]
    assert rings == [pytest.approx((1000 / 50, 2500 / 50))]
    assert "wall.odd" in " ".join(words(sheets[1].figures()))


def test_a_project_with_no_walls_has_its_general_sheet():
    assert [sheet.file_name for sheet in plan_sheets(result_of(), "fa")] == ["S-01_general.dxf"]


def test_a_short_crosstie_is_dimensioned_along_its_body():
    # Across a 150 wall the tie is 60 between centres, shorter than its 75 tails.
    sheets = plan_sheets(result_of(wall(legs=leg_at((0, 0), 0, 3000, 150), stories=1)), "en")
    sizes = [i.text.words for i in panels(sheets, "ties")[0].items if isinstance(i, Dimension)]
    assert sizes[-1] == "70"


def test_each_leg_of_a_core_has_an_elevation():
    sheets = assert_sound(result_of(wall("C1", CHANNEL)))
    titles = [w for p in panels(sheets, "elevation") for w in words(p.items) if "elevation" in w]
    assert titles == [f"Wall C1: elevation {ends}" for ends in ("A-B", "C-D", "E-F")]


def test_a_row_that_spans_two_legs_is_called_out_on_each():
    row = Bar(
        32, 400, "vertical", "web", ((150, 2000, 0), (150, 2000, 3000)), count=2, step=(4700, 0, 0)
    )
    sheets = assert_sound(result_of(replace(wall("C1", CHANNEL, 1), bars=(row,))))
    assert [sum(called_out([view]).values()) for view in panels(sheets, "elevation")] == [0, 1, 1]


def test_both_sides_of_an_opening_are_in_the_section():
    piers = [wall(legs=leg_at((x, 0), 0, 2500), stories=1) for x in (0, 4000)]
    both = replace(
        piers[0], stories=piers[0].stories + piers[1].stories, bars=piers[0].bars + piers[1].bars
    )
    (section,) = panels(assert_sound(result_of(both)), "section")
    assert {"2500", "1500", "6500"} <= set(words(section.items))


def test_the_ties_of_a_thin_wall_are_enlarged():
    sheets = assert_sound(result_of(wall(legs=leg_at((0, 0), 0, 3000, 200))))
    (ties,) = panels(sheets, "ties")
    assert ties.scale == 10
    assert {"490", "120", "190"} <= set(words(ties.items))


def test_a_story_with_more_call_outs_than_the_paper_is_high_is_drawn_twice():
    plain = wall(stories=1)
    odd = (
        Bar(12, 400, "vertical", "web", ((900 + 30 * i, 0, 0), (900 + 30 * i, 0, 2000 + 10 * i)))
        for i in range(60)
    )
    sheets = assert_sound(result_of(replace(plain, bars=(*plain.bars, *odd)), paper="A3"))
    assert [view.scale for view in panels(sheets, "elevation")] == [50, 50]


def test_a_wall_may_lack_a_story():
    whole = wall(stories=3)
    assert_sound(result_of(replace(whole, stories=whole.stories[::2])))


def test_a_tall_wall_breaks_at_floors_and_keeps_its_scale():
    parts = panels(assert_sound(result_of(wall(stories=14), collapse_typical=False)), "elevation")
    assert [part.scale for part in parts] == [50, 50]
    assert all("+22.40" in words(part.items) for part in parts)  # 7 stories of 3200


def test_the_equal_stories_of_a_tall_wall_are_drawn_once():
    # The bars are Ø20 up to Story18 and Ø16 above; Story1 has closer hoops.
    (view,) = panels(assert_sound(result_of(wall(stories=36))), "elevation")
    said = words(view.items)
    assert view.scale == 50
    assert [line for line in said if ": as " in line] == [
        "Story3 to Story18: as Story2 (16×3200)",
        "Story20 to Story35: as Story19 (16×3200)",
    ]
    assert {"+6.40", "+57.60", "+60.80", "+112.00", "+115.20"} <= set(said)


def test_a_story_with_a_finding_is_never_left_out():
    checks = (Check("wall.flexure", "ok"), Check("wall.clash", "advice", at=(60, 0, 20_000)))
    sheets = assert_sound(result_of(wall(stories=14, checks=checks)))
    said = [word for view in panels(sheets, "elevation") for word in words(view.items)]
    assert "Bars that pass through each other" in said


def test_junctions_are_enlarged_and_their_marks_find_them():
    sheets = assert_sound(result_of(wall("C1", CHANNEL, 1), paper="A2"))
    lies_on = {p.panel.name: sheet.number for sheet in sheets for p in sheet.panels}
    (section,) = panels(sheets, "section")
    marks = [i.values for i in section.items if isinstance(i, Symbol) and i.stencil is DETAIL_MARK]
    assert len(marks) >= 2
    assert all(lies_on[f"detail {name}"] == f"S-{number}" for name, number in marks)
    assert {view.scale for view in panels(sheets, "detail")} == {10}


def test_a_section_gives_the_marks_of_its_verticals():
    result = result_of(wall(stories=1))
    (section,) = panels(plan_sheets(result, "en"), "section")
    given = {i.values[1]: i.values[0] for i in section.items if len(getattr(i, "values", "")) == 2}
    ends = (b for b in result.members[0].bars if (b.role, b.zone) == ("vertical", "boundary"))
    assert {given["10Ø20"]} == {bar.mark for bar in ends}
    assert mark_list(["12", "4", "10", "11", "7", "8"]) == "4,7,8,10-12"


def test_a_failing_wall_comes_after_those_that_pass_and_shares_no_sheet_with_them():
    failing = wall("W0", leg_at((0, 6000), 0, 3000), 1, (Check("wall.odd", "fails"),))
    small = wall("W3", leg_at((0, 9000), 0, 2500), 1)
    sheets = plan_sheets(result_of(failing, wall(stories=1), small), "en")
    assert [sheet.members for sheet in sheets] == [(), ("W1", "W3"), ("W0",)]


def test_layers_that_were_moved_or_doubled_are_counted_with_their_run():
    plain = wall(stories=2)
    hoop = next(bar for bar in plain.bars if bar.role == "hoop")
    doubled = [
        replace(hoop, points=tuple((x, y, z + dz) for x, y, z in hoop.points), count=2, step=step)
        for dz, step in ((2020, (0, 0, 14)), (2530, (0, 0, 3349)))
    ]
    sheets = assert_sound(result_of(replace(plain, bars=(*plain.bars, *doubled))))
    said = " ".join(word for sheet in sheets for word in words(sheet.figures()))
    assert "67Ø10@100" in said  # 2 ends of 32 layers, and 3 more.
    assert "@14 " not in said
    assert "@3349" not in said


def test_a_section_is_drawn_for_each_change_and_its_marks_find_it():
    # Story1 has closer hoops, and Story3 smaller bars, than Story2.
    sheets = plan_sheets(result_of(wall(stories=4), paper="A3"), "en")
    lies_on = {p.panel.name: sheet.number for sheet in sheets for p in sheet.panels}
    marks = [
        item.values
        for panel in panels(sheets, "elevation")
        for item in panel.items
        if isinstance(item, Symbol) and item.stencil is SECTION_MARK
    ]
    assert [name for name, _ in marks] == ["1", "2", "3", "3"]
    assert all(lies_on[f"section {name}"] == f"S-{number}" for name, number in marks)
    assert lies_on["section 3"] != lies_on["elevation"]


def test_hoops_are_dimensioned_outside_with_their_overlap():
    section = panels(plan_sheets(result_of(wall()), "en"), "section 1")[0]
    sizes = {item.text.words for item in section.items if isinstance(item, Dimension)}
    # Ø10 hoops on centrelines 45 to 525 and 345 to 675, 210 across.
    assert {"490", "340", "220", "190"} <= sizes
    assert "135° +75" in words(section.items)


def test_identical_walls_are_drawn_once_and_small_ones_share_a_sheet():
    twin, other = wall("W2", leg_at((9000, 0), 37), 1), wall("W3", leg_at((0, 6000), 0, 3000), 1)
    sheets = plan_sheets(result_of(wall(stories=1), twin, other), "en")
    assert [sheet.members for sheet in sheets] == [(), ("W1", "W2", "W3")]
    assert len(panels(sheets, "elevation")) == 2


def test_walls_that_share_a_sheet_are_ruled_apart():
    other = wall("W2", leg_at((0, 6000), 0, 3000), 1)
    sheet = plan_sheets(result_of(wall(stories=1), other), "en")[1]
    (rule,) = (i for i in sheet.frame if isinstance(i, Line) and len(i.points) == 2)
    axis = int(rule.points[0][1] == rule.points[1][1])
    sides = {
        ("W2" in " ".join(words(p.panel.items)), p.box[axis] > rule.points[0][axis])
        for p in sheet.panels
    }
    assert len(sides) == 2


def test_twins_that_fail_under_different_loads_are_drawn_once_with_the_worse_ratio():
    twins = [
        wall(name, leg_at((0, y), 0), 1, (Check("wall.odd", "fails", demand=load, capacity=2),))
        for name, y, load in (("W1", 0, 3), ("W2", 5000, 5))
    ]
    twins[1] = replace(twins[1], remedies=(message("sheet.scale", scale="2"),))
    (notice,) = panels(plan_sheets(result_of(*twins), "en"), "warning")
    said = " ".join(words(notice.items))
    assert "2.50" in said
    assert "Remedy for W2" in said


def test_a_section_shows_and_names_the_wall_that_it_meets():
    stem, apart = (
        wall("W2", leg_at((2000, 150), 90, 3000), 1),
        wall("W3", leg_at((0, -900), 0, 3500), 1),
    )
    sheets = assert_sound(result_of(wall(legs=leg_at((0, 0), 0), stories=1), stem, apart))
    section = panels(sheets, "section")[0]
    (stub,) = (item for item in section.items if isinstance(item, Fill))
    left, bottom, right, _ = (edge * section.scale for edge in box_of(stub.points))
    assert (left, bottom, right) == pytest.approx((1850, 150, 2150), abs=1)
    assert {"W2", "W3"} & set(words(section.items)) == {"W2"}


@pytest.mark.parametrize(
    ("name", "legs", "far"),
    [
        ("W2", leg_at((4150, -150), 90, 3000), 4300),
        ("North-core", leg_at((4000, 0), 0, 3000), 4250 + 140),
    ],
)
def test_an_elevation_shows_the_wall_that_its_links_enter(name, legs, far):
    link = Bar(12, 400, "horizontal", "web", ((3400, 0, 120), (4250, 0, 120)))
    own = wall(legs=leg_at((0, 0), 0), stories=1)
    own = replace(own, bars=(*own.bars, replace(link, count=10, step=(0, 0, 300))))
    view = panels(assert_sound(result_of(own, wall(name, legs, 1))), "elevation")[0]
    dashed = [box_of(i.points) for i in view.items if getattr(i, "layer", None) is Layer.FLOOR]
    (top,) = (box for box in dashed if box.bottom > 10 and box.right * view.scale > 4001)
    assert (top.left * view.scale, top.right * view.scale) == pytest.approx((4000, far))
    assert words(view.items).count(name) == 1


def test_a_dowel_has_the_lap_that_the_elevation_gives():
    own = wall(stories=1)
    spans = (replace(s, z_top=s.z_top - 6) if s.zone == "web" else s for s in own.spans)
    sheets = plan_sheets(result_of(replace(own, spans=tuple(spans))), "en")
    assert f"WEB LAP {WEB_LAP - 6}" in words(panels(sheets, "elevation")[0].items)
    assert f"LAP {WEB_LAP - 6}" in words(panels(sheets, "foot")[0].items)


def test_an_end_that_is_slightly_askew_is_no_step_of_a_section():
    own = wall(legs=leg_at((0, 0), 0), stories=1)
    askew = ((0, -150), (3998.6, -150), (4000, 150), (0, 150))
    own = replace(own, stories=(replace(own.stories[0], outline=askew),))
    section = panels(plan_sheets(result_of(own), "en"), "section")[0]
    sizes = {item.text.words for item in section.items if isinstance(item, Dimension)}
    assert sizes & {"1", "3999", "4000"} == {"4000"}


def test_walls_that_begin_higher_up_have_a_plan_of_their_own():
    upper = wall("W2", leg_at((0, 4000), 0, 3000), 2)
    upper = replace(upper, stories=upper.stories[1:], bars=(), spans=(), supports=())
    general = plan_sheets(result_of(wall(stories=2), upper), "en")[0]
    named = [{"W1", "W2"} & set(words(plan.items)) for plan in panels([general], "layout plan")]
    assert named == [{"W1"}, {"W2"}]
    assert {"W2", "3000", "S-02"} <= set(words(panels([general], "schedule of walls")[0].items))


def test_a_bend_that_is_wider_than_standard_is_given_in_the_bar_list():
    points = ((100, 0, 100), (100, 0, 2000), (900, 0, 2600))
    bars = tuple(Bar(20, 400, "vertical", "web", points, bend_radius=r) for r in (70, 210))
    sheets = plan_sheets(result_of(replace(wall(stories=1), bars=bars)), "en")
    assert [w for w in words(panels(sheets, "bar list")[0].items) if "D=" in w] == ["D=400"]


def test_a_failing_wall_is_drawn_apart_from_its_twin_and_says_why():
    note = message("sheet.warning.no_checks")
    failing = wall(
        "W2", checks=(Check("wall.odd", "fails", "Story2", demand=3, capacity=2, note=note),)
    )
    failing = replace(failing, remedies=(message("sheet.scale", scale="2"),))
    sheets = plan_sheets(result_of(wall(), failing, paper="A2"), "en")
    for sheet in sheets:
        assert ("NOT FOR CONSTRUCTION" in words(sheet.frame)) == ("W2" in sheet.members)
    (notice,) = panels(sheets, "warning")
    said = " ".join(words(notice.items))
    for part in ("wall.odd", "Story2", "1.50", "No strength check", "Remedy: Scale 2"):
        assert part in said
    assert len(panels(sheets, "elevation")) == 2


def test_a_wall_with_no_bars_and_no_checks_is_drawn_and_marked():
    bare = replace(wall(checks=()), bars=(), spans=(), supports=())
    assert "STRENGTH NOT CHECKED" in words(assert_sound(result_of(bare))[-1].frame)


@pytest.mark.parametrize(("known", "depth"), [(False, "≥ 750"), (True, "750")])
def test_a_foundation_that_was_not_given_shows_the_depth_needed(known, depth):
    sheets = plan_sheets(result_of(replace(wall(), supports=(Support(0, 750, known),))), "en")
    assert depth in words(panels(sheets, "elevation")[0].items)


def test_the_table_of_lengths():
    # Ø20, fy 400, fc 25, cb = 1.5 db: ld = 400 * 20 / (1.1 * 5 * 1.5) = 970; 1.3 ld = 1261;
    # 1.25 * 1261 = 1576; ldh = 400 * 1.6 * 1.25 * 0.838 * 20**1.5 / (23 * 5) = 521;
    # ldc = 0.24 * 400 * 20 / 5 = 384. Each is rounded up to 50.
    basis = Basis("aci318-19", Steel(400, 400), ())
    assert bar_lengths(basis, 20, 25) == [120, 240, 1000, 1300, 1300, 1600, 550, 400]


@pytest.mark.parametrize(
    ("label", "name"),
    [("../x", "x"), ("CON", "CON"), ('a:b*?"', "a-b"), ("...", "wall"), ("دیوار ۱", "دیوار-۱")],
)
def test_file_names_are_safe(label, name):
    assert file_name("02", [label]) == f"S-02_{name}.dxf"


def test_a_wall_with_no_concrete_is_named_on_the_general_sheet():
    lost = replace(wall("W9"), stories=(), bars=(), spans=(), supports=())
    general, _ = plan_sheets(result_of(wall(stories=1), lost), "en")
    assert any("Not drawn" in line and "W9" in line for line in words(general.figures()))


def test_labels_that_would_touch_move_apart_about_their_mean():
    assert spread([0, 10, 10, 30], [4, 4, 4, 4]) == [0, 8, 12, 30]


def test_a_picture_has_the_papers_size():
    picture = sheet_png(plan_sheets(result_of(wall(stories=1), paper="A3"), "fa")[1], dpi=25.4)
    assert [int.from_bytes(picture[i : i + 4]) for i in (16, 20)] == [420, 297]
