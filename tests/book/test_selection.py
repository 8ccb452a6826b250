import math
import re
from dataclasses import replace

from detailer.book.families import Family, owner
from detailer.book.selection import select
from detailer.book.words import Words
from detailer.book.working import working_table
from detailer.codes import anchorage, boundary
from detailer.model.checks import Check
from detailer.model.messages import message
from tests.book.made_up import step, wall


def hoop_leg(length):
    limit = step(boundary.hoop_leg_limit, 300)
    status = "ok" if length <= limit.value else "fails"
    return Check("wall.hoop_leg", status, "L1", "", "", length, limit.value, "mm", "", (limit,))


def lap(story, where, basic, given):
    needed = step(anchorage.tension_lap, basic, 1)
    return Check(
        "wall.lap_length", "ok", story, where, "", needed.value, given, "mm", "", (needed,)
    )


def selected(depth, *checks_of_each):
    members = [replace(wall(f"W{n}"), checks=checks) for n, checks in enumerate(checks_of_each)]
    return select([Family((3, n), [m]) for n, m in enumerate(members, 1)], depth)


def demands(sections):
    return {number[1]: [c.demand for c in checks] for number, checks in sections.items() if checks}


def test_a_rule_is_gathered_and_worked_once_where_it_is_tightest():
    selection = selected("governing", *[(hoop_leg(length),) for length in (400, 450, 550, 500)])
    assert demands(selection.rows) == demands(selection.worked) == {5: [550]}
    assert owner(selection.rows[3, 5][0]) == "W2"


def test_a_rule_has_a_row_in_every_member_where_it_fails():
    selection = selected("governing", *[(hoop_leg(length),) for length in (400, 450, 700, 650)])
    assert demands(selection.worked) == {5: [700]}
    assert demands(selection.rows) == {3: [700], 4: [650], 5: [700]}


def test_each_member_can_have_its_own_rules():
    selection = selected("each_member", *[(hoop_leg(length),) for length in (400, 450)])
    assert demands(selection.worked) == {1: [400], 2: [450]}


def test_a_lightly_loaded_member_is_worked_only_if_none_is_tighter():
    # The shear strength is 2590 kN, so half of it is 1295.
    shears = [(wall("W", shear).checks[2],) for shear in (1.2e6, 1.4e6, 1.5e6, 1e6)]
    assert demands(selected("governing", *shears).worked) == {2: [1.4e6], 3: [1.5e6]}
    assert demands(selected("governing", shears[0], shears[3]).worked) == {1: [1.2e6]}


def test_a_case_of_a_formula_that_no_working_shows_is_worked():
    def spacing(fy, given):
        limit = step(boundary.tie_spacing_for_buckling, 20, fy, False)
        return (
            Check(
                "wall.tie_spacing", "fails", "L1", "", "", given, limit.value, "mm", "", (limit,)
            ),
        )

    # 8 db up to fy 420 and 6 db above: 400 and 420 share a formula, and 500 has its own.
    selection = selected("governing", spacing(400, 400), spacing(420, 300), spacing(500, 200))
    assert demands(selection.worked) == {3: [200], 4: [400]}
    assert selection.like(selection.rows[3, 2][0]) == [(3, 4, 2, 1)]


def test_a_beam_has_a_row_for_each_way_in_which_its_bars_are_anchored():
    straight, hooked = (
        step(anchorage.development_length, 1900, 1.25),
        step(anchorage.concrete_factor, 25),
    )
    checks = tuple(
        Check("coupling_beam.anchorage", "ok", "L1", "", "", needed, 2400, "mm", "", (line,))
        for needed, line in ((2375, straight), (970, hooked), (900, hooked))
    )
    assert demands(selected("governing", checks).worked) == {1: [2375, 970]}


def test_beams_of_one_kind_share_the_working_of_the_tightest():
    def beam(name, shear):
        check = replace(wall(name, shear).checks[2], id="coupling_beam.shear")
        return replace(wall(name), kind="coupling_beam", checks=(check,))

    beams = beam("B1", 2.0e6), beam("B2", 2.4e6), beam("B3", 2.2e6)
    selection = select([Family((4, n), [b]) for n, b in enumerate(beams, 1)], "governing")
    assert demands(selection.worked) == {2: [2.4e6]}
    assert selection.like(selection.rows[4, 1][0]) == [(4, 2, 3, 1)]


def test_a_verdict_on_two_bare_numbers_says_which_is_which():
    def last_line(check):
        return working_table(Words("en"), check, "mabhas9", {}).rows[-1][1].lines[0]

    def plain(check):
        return re.sub("[\u2068\u2069]", "", last_line(check)).replace("\u00a0", " ")

    assert last_line(hoop_leg(450)).text.startswith("450\u00a0mm   ≤   $l_max$ = 600")
    assert plain(hoop_leg(600)) == "Provided 600 mm, allowed 600 mm."
    assert plain(hoop_leg(math.inf)) == "There are none; the spacing allowed is 600 mm."


def test_the_end_that_needs_a_boundary_element_most_is_the_one_shown():
    notes = (("ordinary", 0.19), ("special", 0.25), ("special", 0.31), ("continued", 0.17))
    checks = tuple(
        Check("wall.boundary_need", "ok", note=message(f"note.{kind}_by_stress", share=share))
        for kind, share in notes
    )
    assert selected("governing", checks).rows[3, 1] == [checks[2]]


def test_the_longest_laps_are_worked_and_the_tightest_has_its_row():
    laps = (
        lap("L1", "boundary", 700, 1000),
        lap("L1", "web", 400, 600),
        lap("L2", "boundary", 500, 700),
        lap("L2", "web", 300, 400),
    )
    selection = selected("governing", laps)
    assert selection.worked[3, 1] == [laps[0], laps[1]]
    assert set(selection.rows[3, 1]) == {laps[0], laps[1], laps[3]}


def test_steps_already_printed_are_recalled_by_their_results():
    check = wall().checks[2]
    # An earlier working that shares one line must not split the run.
    earlier = {
        (3, 1, 3, 1): frozenset(check.working[1:2]),
        (3, 1, 3, 2): frozenset(check.working[:3]),
    }
    title, values = working_table(Words("en"), check, "mabhas9", earlier).rows[0]
    assert title == "From 3.1.3.2"
    # 0.66 x sqrt(30) x 1,200,000 = 4338 kN
    assert values.lines[0].text.endswith("$V_n_max$ = 4338\u00a0kN")


def test_a_place_on_a_leg_is_a_phrase_and_others_go_word_by_word():
    say = Words("fa")
    assert say.where("leg 2 start") == "ابتدای ساق \u20682\u2069"
    assert say.where("column 2") == "ستون \u20682\u2069"
