"""A chapter too long for every member to have a section."""

import math
from dataclasses import replace

import pytest

from detailer.book import book_bytes
from detailer.book.blocks import Table
from detailer.book.families import families
from detailer.book.selection import arranged
from detailer.book.widths import column_widths
from detailer.book.words import label
from detailer.codes import boundary, shear
from detailer.model.checks import Check
from detailer.model.messages import message
from tests.book import made_up, reading
from tests.book.made_up import bare, step, wall


def member(number):
    """The higher its number, the harder it works in shear: W1 at 0.35, W9 at 0.75, W14 at 1."""
    area = 1e6 + 1e4 * number
    limit = step(shear.shear_limit, 25, area)
    design = step(shear.design_shear_strength, 0.75, limit.value)
    demand = design.value * (0.3 + 0.05 * number)
    strength = Check(
        "wall.shear", "ok", "L1", "", "", demand, design.value, "N", "E", (limit, design)
    )
    depth = message("note.foundation_unknown", depth=500 + number)
    checks = [strength, Check("wall.foundation_fit", "not_checked", "L1", note=depth)]
    if number <= 3:
        leg = step(boundary.hoop_leg_limit, 100 * number)
        checks += [
            Check("wall.hoop_leg", "fails", story, "", "", length, leg.value, "mm", "", (leg,))
            for story, length in (("L1", 700), ("L2", 800))
        ]
    stories = tuple(replace(story, fc=25 + number) for story in wall().stories)
    return replace(bare(wall(f"W{number}")), stories=stories, checks=tuple(checks))


MEMBERS = [member(number) for number in range(1, 15)]


@pytest.fixture(scope="module")
def lines():
    return reading.lines(book_bytes(made_up.result(*MEMBERS), "en"))


def table(lines, caption):
    start = next(
        i for i, line in enumerate(lines) if line.startswith("Table 3") and line.endswith(caption)
    )
    end = next(i for i in range(start + 1, len(lines)) if lines[i][0] in "T3")
    return lines[start + 1 : end]


def sections(members, depth):
    return [group.member.name for group in arranged(families(members), depth) if not group.tabled]


def test_only_the_hardest_worked_of_a_long_chapter_keep_a_section():
    assert sections(MEMBERS, "governing") == ["W11", "W12", "W13", "W14"]
    assert len(sections(MEMBERS[:12], "governing")) == 12
    assert len(sections(MEMBERS, "each_member")) == 14


def test_every_failure_keeps_its_stories_and_its_values(lines):
    assert table(lines, "Length of a hoop's leg: members that fail") == [
        "Formulas as in 3.6.2.1.",
        "| Member | Governing place | Fails in | b ¶ mm | Provided | Allowed | Ratio |",
        "| W1 | L2 | L1, L2 | 100 | 800 mm | 200 mm | 4.00 ! |",
        "| W2 | L2 | L1, L2 | 200 | 800 mm | 400 mm | 2.00 ! |",
        "| W3 | L2 | L1, L2 | 300 | 800 mm | 600 mm | 1.33 ! |",
    ]
    assert "3.6.2.1 Length of a hoop's leg – W1, L2" in lines


def test_every_unchecked_item_keeps_its_member_and_its_value(lines):
    _, reason, members = table(lines, "What was not checked in the other walls")
    assert "[a]" in reason
    assert members == f"| L1: {'; '.join(f'[{500 + n}] W{n}' for n in range(1, 11))} |"


def test_the_summary_counts_a_long_list_and_each_member_points_back_to_it(lines):
    assert any(
        line.startswith("| 1 | Fit of the dowels in their support | 14 members") for line in lines
    )
    assert next(line for line in lines if line.startswith("| W2 |")).endswith(
        "| 1 | 1 | FAILS | 3.5 |"
    )
    assert next(line for line in lines if line.startswith("| W12 |")).endswith(
        "| – | 1 | OK | 3.2 |"
    )


def test_a_row_can_be_redone_by_hand_and_a_light_one_is_left_out(lines):
    _, shared, head, *rows = table(lines, ": Shear")
    assert shared == "f′_c = 25 MPa,  φ = 0.75"
    heads = head.strip("| ").split(" | ")
    found = [dict(zip(heads, row.strip("| ").split(" | "), strict=True)) for row in rows]
    assert [row["Member"] for row in found] == [f"W{number}" for number in range(4, 11)]
    for row in found:
        by_hand = 0.75 * 0.66 * math.sqrt(25) * float(row["A_cv ¶ mm²"]) / 1000
        assert reading.within_rounding(by_hand, float(row["Capacity"].removesuffix(" kN")))


def test_a_row_that_is_not_worked_gives_its_values():
    lines = reading.lines(book_bytes(made_up.result(MEMBERS[0], MEMBERS[9]), "en"))
    row = next(i for i, line in enumerate(lines) if line.endswith("| like 3.2.3.1 |"))
    # 0.66 x 5 x 1,010,000 = 3333 kN
    assert lines[row + 1].startswith("| f′_c = 25 MPa,  A_cv = 1010000 mm²,  V_n,max = 3333 kN,")


def test_a_column_widens_for_a_long_name():
    def first(name):
        widths = column_widths(Table("", (), (1, 9), [(label(name), "words " * 40)], (1,)), 174)
        assert sum(widths) == pytest.approx(174)
        return widths[0]

    assert first("W1") == pytest.approx(17.4)
    assert first("Core-North-1@Level 12") > 28
