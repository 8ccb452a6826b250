import pytest
from lxml import etree

from detailer.book.markup import parsed
from detailer.book.runs import runs
from detailer.book.widths import may_wrap
from detailer.book.words import Words, label
from detailer.model.messages import message
from tests.book.reading import W


def paragraph(words):
    return etree.fromstring(f'<w:p xmlns:w="{W[1:-1]}">{runs(words, True)}</w:p>')


def latin(words):
    plain = (run for run in paragraph(words) if run.find(f"{W}rPr/{W}rtl") is None)
    return [part for part in "".join("".join(r.itertext()) for r in plain).split("\u200e") if part]


@pytest.mark.parametrize(
    ("words", "expected"),
    [
        ("مقطع 400×600 است", ["400×600"]),
        ("ضخامت (mm)", ["(mm)"]),
        ("ابعاد (به mm)", ["mm"]),
        ("طبق ACI 18.10.6.4(a).", ["ACI 18.10.6.4(a)"]),
        ("نیروی -250\u00a0kN، و 50%", ["-250\u00a0kN", "50%"]),
        ("جان (L1 و L2)", ["L1", "L2"]),
        ("تاریخ ۱۴۰۴/۰۱/۰۲", ["۱۴۰۴/۰۱/۰۲"]),
        (f"دیوار {label('<&> $a_b$ (')} مردود", ["<&> $a_b$ ("]),
    ],
)
def test_latin_is_kept_whole_between_marks_and_out_of_the_persian_runs(words, expected):
    assert latin(words) == expected
    assert "".join(paragraph(words).itertext()).translate(
        dict.fromkeys((0x200E, 0x200F))
    ) == words.translate(dict.fromkeys((0x2068, 0x2069)))


def test_a_value_keeps_to_its_unit_and_a_label_is_left_alone():
    assert latin(f"طول 250 mm در {label('2 m')}") == ["250\u00a0mm", "2 m"]


def test_a_name_that_may_meet_the_end_of_a_line_is_kept_whole_for_each_program():
    words = f"دیوار {label('P-1@Level 2')} در x = 250"
    made = parsed(runs(words, True, wraps=True))

    def as_read(skipped):
        nodes = (node for run in made for node in run.iter(f"{W}t", f"{W}noBreakHyphen"))
        kept = (node for node in nodes if not node.getparent().tag.endswith(skipped))
        return "".join(node.text or "\u2011" for node in kept).replace("\u200e", "")

    assert as_read("Fallback") == "دیوار P\u20111@Level\u00a02 در x\u00a0=\u00a0250"
    narrow = "\u202f" * 3
    assert as_read("Choice") == f"دیوار P-\u20601@Level{narrow}2 در x{narrow}={narrow}250"


def test_only_a_line_that_may_wrap_loses_its_plain_hyphens():
    name = label("PFel-A20-2")
    assert not may_wrap(name, "TableValue", 10)
    assert not may_wrap(f"دیوار {name}", "Heading2", 174)
    assert may_wrap(Words("fa").series([name] * 3), "TableText", 40)
    assert "PFel-A20-2" in runs(name, True)


def test_a_count_after_a_latin_name_is_not_drawn_into_it():
    assert "".join(paragraph(f"{label('L2')}: ۴ مورد").itertext()).endswith("\u200f: ۴ مورد")


def test_a_list_in_a_note_reads_from_the_right_and_its_sum_with_it():
    note = message("segment.shared_by", names="P1, P2", sum="10 + 20")
    words = Words("fa").message(note)
    assert latin(words) == ["P1", "P2", "10", "20"]


def test_the_number_of_a_clause_does_not_break():
    assert runs(Words("fa").citation("Mabhas 9-20-7"), True, wraps=True).count("noBreakHyphen") == 2


def test_a_mabhas_clause_reads_from_the_right():
    assert Words("fa").citation("Mabhas 9-20-7") == "بند ۹\u200f-۲۰\u200f-۷"
