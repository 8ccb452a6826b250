"""The checks that are added to each wall."""

from dataclasses import replace

import pytest

from detailer.book.values import by_symbol as values
from detailer.members.analysis import compared, review
from detailer.members.wall import designed
from detailer.model.analysis import Analysis, Assigned, Change, Spandrel, WallRuns
from detailer.model.building import Summary, Wall
from detailer.model.geometry import Column
from tests.members.analysis.made_models import checks_of, plain_member, plain_wall, project, quake
from tests.members.wall.made_walls import basis_for


def shell(story, value, name="A1"):
    return Assigned(story, name, False, dict.fromkeys(("f22", "m11", "m22", "m12"), value))


def stations(lower, upper):
    return {(s, end): a for s, a in (("S1", lower), ("S2", upper)) for end in ("bottom", "top")}


# 6000 / 1.25 - 1500 / 1.5 = 3.8 MPa, over 3.0; and 750 / 1.25 - 750 / 1.5 = 0.1 MPa.
CRACKING = stations(quake(1500, 300, 6000, "0.9D±E"), quake(750, 150, 750, "0.9D±E"))


def test_a_story_cracks_under_its_own_combination_and_not_the_design_ones():
    found = checks_of("model.cracking", runs=WallRuns(CRACKING))
    assert values(found["S1"])["sigma_t"] == pytest.approx(3.8)
    assert [values(found[story])["k_I"] for story in ("S1", "S2")] == [0.35, 0.70]
    assert (found["S1"].status, found["S1"].combination) == ("not_checked", "0.9D±E")
    # Without it: 4.8 - 3000 / 1.5 = 2.8 MPa.
    assert values(checks_of("model.cracking")["S1"])["sigma_t"] == pytest.approx(2.8)


def test_only_the_objects_that_differ_are_listed_for_change():
    column = Assigned("S1", "C1", True, {"i22": 0.35, "i33": 0.35})
    runs = WallRuns(
        CRACKING, None, (shell("S1", 0.7), shell("S1", 0.35, "A2"), column, shell("S2", 0.7))
    )
    whole = project(walls={"W": runs})
    member = compared(plain_member(), plain_wall(), whole.basis, Analysis(), runs)
    assert [c.status for c in member.checks if c.id == "model.cracking"] == ["advice", "ok"]
    assert review(whole, [member]).changes == (
        Change("pier", "W", "S1", ("A1",), ("f22", "m11", "m22", "m12"), 0.7, 0.35),
        Change("column", "W", "S1", ("C1",), ("a",), 1.0, 0.35),
    )


def test_coupling_beams_and_frames_have_their_own_modifiers():
    right = {"f11": 0.15, "f22": 0.15, "f12": 0.25, "m11": 0.35, "m22": 0.35, "m12": 0.35}
    objects = (Assigned("S1", "A9", False, right),)
    beams = (Spandrel("B1", "S1", 1200, 1000, objects), Spandrel("B2", "S1", 2500, 1000, objects))
    frames = {"frame_beam": (Assigned("S1", "F1", True, {"i33": 0.5}),)}
    found = review(project(spandrels=beams, frames=frames), [])
    statuses = [check.status for check in found.checks if check.id.endswith("_modifiers")]
    assert statuses == ["ok", "advice", "advice"]
    assert found.changes == (
        Change("spandrel", "B2", "S1", ("A9",), ("f12",), 0.25, 1),
        Change("frame_beam", "", "S1", ("F1",), ("i33",), 0.5, 0.35),
    )


def test_the_1392_example_as_a_wall_of_a_project():
    assert checks_of("comparison.legacy_boundary") == {}
    found = checks_of("comparison.legacy_boundary", legacy_boundary=True)
    assert (found["S1"].status, round(found["S1"].demand)) == ("advice", 1595)
    # The edge reaches 3.7375 MPa under 2171.9 kN.m: 10,000 - 2171.9 / 0.3.
    assert values(found["S1"])["y"] == pytest.approx(2760, abs=1)
    assert (found["S2"].status, found["S2"].demand) == ("ok", 0)


def test_a_1392_element_goes_on_upwards_until_the_release_stress():
    lower, upper = plain_wall().stories
    # 1.0 + 4000 / 1.25 = 4.2 MPa: under the trigger of 5.04, and over the release of 3.74.
    upper = replace(upper, bottom=quake(1500, 150, 4000))
    for below, length in ((lower, 361), (replace(lower, bottom=upper.top, top=upper.top), 0)):
        wall = Wall("W", (below, upper))
        found = checks_of("comparison.legacy_boundary", wall, legacy_boundary=True)
        assert found["S2"].demand == pytest.approx(length, abs=1)


def test_the_1392_steel_limit_is_stricter_at_laps():
    wall, member = plain_wall(), plain_member()
    dense = [replace(c, demand=0.05) if c.id == "wall.steel_at_laps" else c for c in member.checks]
    settings = Analysis(legacy_boundary=True)
    for checks, status in ((member.checks, "ok"), (dense, "advice")):
        found = compared(replace(member, checks=checks), wall, basis_for(wall), settings, None)
        assert {c.status for c in found.checks if c.id == "comparison.legacy_steel"} == {status}


def test_simplified_ends_grow_until_their_steel_fits():
    # B = 300: C = 1500 + 6000 / 4.7 = 2777 kN needs (5340 - 1912.5) / 378.75 = 10.1%.
    # B = 450: 2819 kN needs 5.0%. B = 600: 2864 kN needs (5507 - 3825) / 378.75 = 4441 mm2, 2.5%.
    known = values(check := checks_of("comparison.simplified")["S1"])
    assert (known["B"], check.status) == (600, "ok")
    assert (known["C"], known["A_s"]) == pytest.approx((2863.6e3, 4441), rel=1e-3)
    crushed = plain_wall(bottom=quake(40_000, 300, 6000))
    assert checks_of("comparison.simplified", crushed)["S1"].status == "advice"
    assert checks_of("comparison.simplified", simplified=False) == {}


def test_an_end_column_far_over_its_own_strength():
    columns = (Column((0, 0), (500, 500)), Column((5000, 0), (500, 500)))
    wall = Wall("W", (replace(plain_wall().stories[0], columns=columns),))
    basis = basis_for(wall)
    member = designed(wall, basis)
    for axial, status in ((3700, "ok"), (74_000, "advice")):
        loads = quake(axial, 0, 0)
        loaded = Wall("W", (replace(wall.stories[0], bottom=loads, top=loads),))
        checks = compared(member, loaded, basis, Analysis(), None).checks
        (check,) = (check for check in checks if check.id == "comparison.end_column")
        # The section is 4500 x 300 and two columns: 1.85 m2.
        assert (values(check)["sigma_c"], check.status) == (pytest.approx(axial / 1850), status)


def test_a_summary_is_compared_without_its_own_floor():
    summary = Summary(0.0001, 5.0, stress=6.7, neutral_axis=3000, boundary_length=2000)
    wall = plain_wall(summary=summary)
    stress = checks_of("comparison.summary_stress", wall)["S1"]
    assert (stress.status, stress.demand) == ("ok", pytest.approx(1 - 6.7 / 6.8))
    for name, side in (
        ("vertical", "more"),
        ("horizontal", "less"),
        ("depth", "less"),
        ("boundary", "less"),
    ):
        (check,) = checks_of(f"comparison.summary_{name}", wall).values()
        assert (check.status, check.note.key) == ("advice", f"analysis.summary_{name}_{side}")
    strict = checks_of("comparison.summary_stress", wall, summary_tolerance=0.01)
    assert strict["S1"].status == "advice"


def test_the_bars_are_checked_under_the_wall_only_run():
    light, heavy = quake(1500, 100, 500), quake(1500, 100, 60_000)
    found = checks_of("model.wall_strength", runs=WallRuns(alone=stations(heavy, light)))
    assert (found["S1"].status, found["S2"].status) == ("fails", "ok")
    missing = checks_of("model.wall_strength", runs=WallRuns(alone={}))
    assert {check.status for check in missing.values()} == {"not_checked"}


def test_a_latbsdc_wall_is_set_beside_aci():
    id, seismic = "comparison.aci_amplification", {"amplification": "latbsdc-2023"}
    assert checks_of(id) == {}
    known = values(check := checks_of(id, seismic=seismic)["S1"])
    # ns = 0.00028 * 10,000 = 2.8, so omega_v = 1.18.
    assert check.demand == pytest.approx(max(known["M_pr"] / 6000e6, 1.5) * 1.18 * 300e3)
    assert check.status == "ok"
    sheared = plain_wall(bottom=quake(3000, 3000, 6000))
    assert checks_of(id, sheared, seismic=seismic)["S1"].status == "advice"
