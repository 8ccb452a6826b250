import pytest
from lxml import etree

from detailer.book.runs import as_latin_list, runs
from detailer.book.words import Words, label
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


def test_a_list_of_names_that_may_break_runs_left_to_right():
    def listed(*names):
        return (
            as_latin_list(Words("fa").series(map(label, names)))
            .replace("\u2068", "")
            .replace("\u2069", "")
        )

    assert listed("P-1", "P-2", "P 3") == "P-1, P-2, P 3"
    assert listed("P1", "P2", "P3") == listed("P-1", "P-2", "دیوار ۳") == ""


def test_a_mabhas_clause_reads_from_the_right():
    assert Words("fa").citation("Mabhas 9-20-7") == "بند ۹\u200f-۲۰\u200f-۷"
