import re
import uuid
import zipfile
from dataclasses import replace
from io import BytesIO

import pytest

from detailer.book import book_bytes
from detailer.book.families import families
from detailer.model.checks import Check, Given
from detailer.model.constructability import Measures
from detailer.model.members import Contour
from detailer.model.messages import catalogue, resource
from detailer.model.openings import Opening
from detailer.model.settings import Seismic
from tests.book import made_up, reading
from tests.book.made_up import bare, wall
from tests.book.reading import W

LISTED = re.compile(r"^•|\| [a-z]+\.[a-z_0-9]+ \|")


@pytest.fixture(scope="module")
def books():
    result = made_up.result(wall(), wall("W2", 3e6), wall("W3", 3e6))
    return {language: book_bytes(result, language) for language in ("fa", "en")}


def english(*members, **title):
    return reading.lines(book_bytes(made_up.result(*members, **title), "en"))


def row(lines, start):
    return next(line for line in lines if line.startswith(f"| {start}"))


@pytest.mark.parametrize("language", ["fa", "en"])
def test_snapshot(books, language, snapshot):
    """Without the lists of readings and settings, which only repeat the catalogue."""
    lines = [line for line in reading.lines(books[language]) if not LISTED.search(line)]
    assert re.sub(r"detailer \d[\w.]*\w", "detailer", "\n".join(lines)) == snapshot


def test_the_same_result_gives_the_same_bytes(books):
    assert book_bytes(made_up.result(wall(), wall("W2", 3e6), wall("W3", 3e6)), "fa") == books["fa"]
    with zipfile.ZipFile(BytesIO(books["fa"])) as archive:
        assert {entry.date_time[0] for entry in archive.infolist()} == {1980}
        assert b"dcterms:" not in archive.read("docProps/core.xml")


def test_only_a_book_with_a_failure_says_not_for_construction(books):
    lines = reading.lines(books["en"])
    assert lines.index("Not for construction: at least one check fails.") < lines.index("Contents")
    assert any(line.startswith("W2 and W3: not for construction") for line in lines)
    assert "NOT FOR CONSTRUCTION" in reading.lines(books["en"], "word/header.xml")[0]
    sound = book_bytes(made_up.result(bare(wall())), "en")
    everything = reading.lines(sound) + reading.lines(sound, "word/header.xml")
    assert "for construction" not in " ".join(everything).lower()


def test_members_share_a_section_only_with_the_same_bars_and_verdicts():
    members = [wall("A"), wall("B", 3e6), wall("C", 2e6), replace(wall("D"), bars=wall().bars[1:])]
    names = [[member.name for member in family.members] for family in families(members)]
    assert names == [["A", "C"], ["B"], ["D"]]


def test_a_shared_section_shows_the_worst_member_by_name():
    lines = english(bare(wall("A")), bare(wall("C", 2e6)))
    assert "| C, L1 | 2000 kN | 2590 kN | 0.77 | OK |" in row(lines, "Shear |")
    assert "| 0.58 |" in row(lines, "A |")
    assert "| 0.77 |" in row(lines, "C |")


def test_an_unchecked_story_does_not_hide_behind_a_checked_one():
    member = bare(wall())
    lines = english(
        replace(member, checks=(*member.checks, Check("wall.shear", "not_checked", "L3")))
    )
    assert "W1: the strength was not checked in full." in lines
    assert "| Not checked |" in row(lines, "Walls are designed for the amplified shear")
    assert any("| 1500 kN | 2590 kN | 0.58 | OK |" in line for line in lines)


def test_the_checklist_passes_nothing_that_was_not_checked(books):
    lines = reading.lines(books["en"])
    assert "| FAILS | Fails in W2, W3." in row(lines, "Walls are designed for the amplified")
    assert "| OK |" in row(lines, "Lap lengths, with")
    assert "| Not checked |" in row(lines, "Cracking modifiers")
    assert "| Not checked |" in row(lines, "Hoop spacing in special boundary elements")


def test_shears_said_to_be_amplified_already_are_not_vouched_for():
    result = made_up.result(bare(wall()))
    basis = replace(result.project.basis, seismic=Seismic(amplification="included"))
    book = book_bytes(replace(result, project=replace(result.project, basis=basis)), "en")
    assert "| Not checked |" in row(reading.lines(book), "Walls are designed for the amplified")


@pytest.mark.parametrize("language", ["fa", "en"])
def test_labels_stay_text(language):
    name = "{{x}} <&> {%p if %} $l_w$"
    member = replace(wall(name), interactions=(), stations=())
    book = book_bytes(made_up.result(member, name=name, client=f"{name}\x07"), language)
    lines = reading.lines(book)
    assert name in lines
    assert sum(name in line for line in lines) > 8
    assert name in reading.lines(book, "word/header.xml")[0]


def test_a_member_with_no_bars_and_a_book_with_no_members():
    broken = replace(bare(wall()), stories=wall().stories)
    lines = english(replace(broken, checks=(Check("wall.internal_error", "fails"),)))
    assert any(line.startswith("W1: not for construction") for line in lines)
    assert not any("[picture]" in line for line in lines)
    assert "Members in this book: 0." in english()


def test_a_flanged_wall_shows_its_contours_and_where_its_shape_came_from():
    contour = Contour("L1", 2e6, ((9e9, 0), (0, 4e9), (-9e9, 0), (0, -4e9)), ((1e9, 1e9),))
    lines = english(replace(bare(wall()), contours=(contour,), sources=("model",)))
    assert "The shape comes from the model's text file." in lines
    assert "biaxial bending in L1" in lines[lines.index("[picture]") + 1]


def test_a_setting_says_whether_it_was_given(books):
    lines = reading.lines(books["en"])
    assert row(lines, "Clear cover in walls").endswith("| office.cover | 30 | Given |")
    assert row(lines, "Stock length").endswith("| office.stock_length | 12000 | Default |")


def test_the_date_is_solar_hijri_in_persian(books):
    # 21 March 2025 was the first day of 1404.
    assert "| تاریخ | ۱۴۰۴/۰۱/۰۱ |" in reading.lines(books["fa"])
    assert "| Date | 2025-03-21 |" in reading.lines(books["en"])


def test_persian_runs_right_to_left_and_english_does_not(books):
    persian = reading.part(books["fa"])
    for run in persian.iter(f"{W}r"):
        words, turned = "".join(run.itertext(f"{W}t")), run.find(f"{W}rPr/{W}rtl") is not None
        if re.search("[آ-ی]", words):
            assert turned
            assert next(run.iterancestors(f"{W}p")).find(f"{W}pPr/{W}bidi") is not None
        assert not (turned and re.search("[A-Za-z0-9]", words))
    assert all(table.find(f"{W}bidiVisual") is not None for table in persian.iter(f"{W}tblPr"))
    turns = reading.part(books["en"]).iter(f"{W}bidi", f"{W}bidiVisual")
    assert {each.get(f"{W}val") for each in turns} == {"0"}


def test_every_link_and_page_number_has_its_target(books):
    document = reading.part(books["fa"])
    targets = [mark.get(f"{W}name") for mark in document.iter(f"{W}bookmarkStart")]
    links = {link.get(f"{W}anchor") for link in document.iter(f"{W}hyperlink")}
    pages = {c.text.split()[1] for c in document.iter(f"{W}instrText") if "PAGEREF" in c.text}
    assert len(targets) == len(set(targets))
    assert links
    assert pages
    assert links | pages <= set(targets)


def test_no_page_number_is_guessed_and_the_line_that_says_so_goes_when_they_are_filled(books):
    lines = reading.lines(books["en"])
    hint, first, *_ = lines[lines.index("Contents") + 1 :]
    assert first.strip() == "1 Summary"
    assert hint.startswith("This program has not filled in the page numbers.")
    paragraph = next(p for p in reading.part(books["en"]).iter(f"{W}p") if reading.words(p) == hint)
    [field], [mark] = paragraph.iter(f"{W}instrText"), paragraph.iter(f"{W}bookmarkStart")
    assert field.text.split() == ["REF", mark.get(f"{W}name")]
    assert not reading.words(mark.getnext()).strip()


def test_the_basis_tells_only_of_the_amplification_that_was_used():
    def basis(amplification):
        result = made_up.result(bare(wall()))
        basis = replace(result.project.basis, seismic=Seismic(amplification=amplification))
        book = book_bytes(replace(result, project=replace(result.project, basis=basis)), "en")
        text = " ".join(reading.lines(book))
        return "Wall shear is amplified" in text, "LATBSDC" in text

    assert basis("aci318-19") == (True, False)
    assert basis("latbsdc-2023") == (False, True)


def test_a_shortfall_is_worded_as_a_least_or_a_greatest_value():
    checks = (
        Check("wall.thickness", "fails", "L1", demand=150, capacity=120, unit="mm"),
        Check("wall.hoop_spacing", "fails", "L1", demand=150, capacity=120, unit="mm"),
        Check("wall.end_zone_ratio", "fails", "L1", demand=0.005, capacity=0),
        Check("wall.clash", "fails", "L1", demand=3, capacity=0),
    )
    lines = english(replace(bare(wall()), checks=checks))
    assert [row(lines, f"{n} |").split(" | ")[-1] for n in range(1, 5)] == [
        "Required 150 mm, provided 120 mm. |",
        "Provided 150 mm, allowed 120 mm. |",
        "Required 0.005, provided 0. |",
        "Found: 3. |",
    ]


def with_checks(*checks, **fields):
    return english(replace(bare(wall()), checks=checks, **fields))


def test_the_summary_counts_tension_and_net_sections_in_its_ratios():
    ratios = {"wall.axial": 31, "wall.axial_tension": 57, "wall.shear": 69, "opening.shear": 78}
    lines = with_checks(*(Check(id, "ok", demand=n, capacity=100) for id, n in ratios.items()))
    assert "| 0.57 | 0.78 |" in row(lines, "W1 |")


def test_hoop_spacing_does_not_pass_while_a_special_element_has_no_hoops():
    lines = with_checks(
        Check("wall.hoop_spacing", "ok", "L1", demand=100, capacity=120, unit="mm"),
        Check("wall.boundary_length", "fails", "L2", demand=300, capacity=0, unit="mm"),
    )
    assert "| FAILS |" in row(lines[::-1], "Hoop spacing in special boundary elements")


def test_a_marked_measure_is_the_figure_that_earned_the_mark():
    measures = Measures(75, 35, 60, 95, 95, 0.03, 5, 0, 5500, 11, 600, clashes=0)
    lines = with_checks(
        Check("cage.layer_gap", "advice", "L1", demand=27, capacity=20, unit="mm"),
        Check("segment.beam_clash", "fails", "L1", demand=2, capacity=0),
        measures=measures,
    )
    assert row(lines[::-1], "W1 |").startswith(
        "| W1 | 75 | 20 * | 60 | 95 | 95 | 3.0 | 5 | 0 | 2 !"
    )


def test_a_length_is_rounded_alike_in_its_row_its_working_and_its_verdict():
    working = (Given("c", 695.2, "mm"), Given("l_leg", 500.154, "mm"))
    check = Check("wall.boundary_length", "ok", "L1", "", "", 500.15, 570, "mm", "", working)
    assert re.findall(r"500\.\d", " ".join(with_checks(check))) == ["500.2"] * 3


def test_a_demand_that_is_one_given_length_says_which():
    working = (Given("l_pier", 470, "mm"),)
    lines = with_checks(
        Check("wall.boundary_length", "ok", "L1", "", "", 470, 470, "mm", "", working)
    )
    assert row(lines, "The demand:") == f"| The demand: {catalogue('en')['given.l_pier']}. |"


def test_bars_with_staggered_laps_are_listed_at_their_true_spacing():
    def staggered(bar):
        if bar.role != "horizontal":
            return [bar]
        turns = replace(bar, count=15, step=(0, 0, 400))
        (x0, y, z), (x1, _, _) = bar.points
        return [turns, replace(turns, points=((x0, y, z + 200), (x1 - 900, y, z + 200)))]

    member = replace(wall(), interactions=(), stations=())
    lines = english(replace(member, bars=tuple(b for bar in member.bars for b in staggered(bar))))
    assert row(lines, "L1, L2 |").endswith("| Ø12@200 |")


def test_openings_that_are_alike_have_one_row_and_one_cut():
    holes = tuple(
        Opening(story, (1500, 0), (2100, 0), z + 900, z + 1400, 300)
        for story, z in (("L1", 0), ("L2", 3000))
    )
    lines = english(replace(wall(), openings=holes, interactions=(), stations=()))
    assert "| 1 | L1, L2 | 600×500 | 1500 | 900 |" in lines
    cuts = [line for line in lines if "through opening" in line]
    assert cuts == ["Figure 3.2: Section of W1 through opening 1 in L1 (mm)"]


def test_the_embedded_font_unmasks_to_vazirmatn(books):
    [entry] = reading.part(books["en"], "word/fontTable.xml").iter(f"{W}embedRegular")
    key = uuid.UUID(entry.get(f"{W}fontKey")).bytes[::-1]
    with zipfile.ZipFile(BytesIO(books["en"])) as archive:
        stored = archive.read("word/fonts/Vazirmatn-Regular.odttf")
    font = bytes(byte ^ key[index % 16] for index, byte in enumerate(stored[:32])) + stored[32:]
    assert font == resource("fonts", "Vazirmatn-Regular.ttf").read_bytes()
