"""The office's own template, logo and cover, and the settings of the book."""

import re
import uuid
import zipfile
from dataclasses import replace
from io import BytesIO

import docx
import pytest
from docx.shared import Mm, Pt
from fontTools.ttLib import TTFont
from PIL import Image

from detailer.book import book_bytes
from detailer.inputs import load_project
from detailer.inputs.book_files import read_book_files
from detailer.model.binding import Binding
from detailer.model.constructability import Alternative, Measures
from detailer.model.errors import InputError
from detailer.model.messages import message
from detailer.model.settings import Office
from tests.book import made_up, reading
from tests.book.made_up import bare, wall
from tests.book.reading import W

DRAWN = "{http://schemas.openxmlformats.org/drawingml/2006/wordprocessingDrawing}"
PROJECT = """
format = 1
office = "shared/office.toml"
materials = { fc = 30, fy = 400, fyt = 400 }

[[joint]]
name = "A1"
frame = "special"
column = { x = 600, y = 600, height_below = 3000, height_above = 3000 }
beam = [{ side = "+x", width = 400, depth = 500, top = "3x20", bottom = "3x20" }]
"""


def template(folder, *paragraphs, header=""):
    document = docx.Document()
    document.sections[0].left_margin = document.sections[0].right_margin = Mm(40)
    document.sections[0].page_width = Mm(210)
    document.sections[0].header.paragraphs[0].text = header
    document.styles["Heading 1"].style_id = "1"  # As a Word in another language writes it.
    for words in paragraphs:
        document.add_paragraph().add_run(words).font.size = Pt(21)
    document.save(folder / "office.docx")
    return "office.docx"


def book(folder, *members, language="en", **settings):
    binding = Binding(**settings)
    files, _ = read_book_files(binding, folder / "project.toml")
    result = made_up.result(*members or [bare(wall())], client="A & B <Co>")
    basis = replace(result.project.basis, office=Office(book=binding))
    project = replace(result.project, basis=basis, book_files=files)
    return book_bytes(replace(result, project=project), language)


def everything(made):
    with zipfile.ZipFile(BytesIO(made)) as archive:
        return {n: archive.read(n).decode() for n in archive.namelist() if n.endswith(".xml")}


def fields(made, name):
    return [code for code in reading.part(made, name).iter(f"{W}instrText") if "PAGE" in code.text]


def test_the_office_s_cover_is_filled_in_and_the_book_goes_where_it_says(tmp_path):
    paragraphs = ("For {{ client }}\tof {{ project }}", "{{ calculations }}", "Our last page")
    made = book(tmp_path, template=template(tmp_path, *paragraphs))
    lines = reading.lines(made)
    assert lines[:2] == ["For A & B <Co> of برج 12 طبقه", "Contents"]
    assert lines[-1] == "Our last page"
    assert not re.search("[\ue000-\ue002\u2068\u2069]", "".join(everything(made).values()))
    persian = next(
        run for run in reading.part(made).iter(f"{W}r") if "برج" in run.findtext(f"{W}t", "")
    )
    assert persian.find(f"{W}rPr/{W}rtl") is not None
    assert persian.find(f"{W}rPr/{W}szCs").get(f"{W}val") == "42"
    assert made == book(tmp_path, template="office.docx")


def test_the_book_takes_the_office_s_styles_and_margins(tmp_path):
    made = book(tmp_path, wall(), template=template(tmp_path, "Cover"))
    document = reading.part(made)
    used = {each.get(f"{W}val") for each in document.iter(f"{W}pStyle", f"{W}tblStyle")}
    styles = reading.part(made, "word/styles.xml").iter(f"{W}style")
    assert "1" in used
    assert used <= {style.get(f"{W}styleId") for style in styles}
    # 210 - 2 x 40 = 130 mm, which is 7370 twips and 4,680,000 EMU.
    assert all(abs(int(each.get(f"{W}w")) - 7370) < 9 for each in document.iter(f"{W}tblW"))
    assert all(int(each.get("cx")) < 4_681_000 for each in document.iter(f"{DRAWN}extent"))


def test_tables_keep_their_own_font_and_take_no_indent_from_the_office(tmp_path):
    document = docx.Document(tmp_path / template(tmp_path, "Cover"))
    document.styles["Normal"].paragraph_format.first_line_indent = Mm(6)
    document.styles["Normal"].font.size = Pt(20)
    document.save(tmp_path / "office.docx")
    made = book(tmp_path, template="office.docx")
    styles = docx.Document(BytesIO(made)).styles
    assert (styles["Table Text"].base_style, styles["Table Text"].font.name) == (None, "Vazirmatn")
    assert styles["Equation"].base_style is None
    # 9 points beside a Normal of 10, so 18 beside one of 20.
    assert styles["List Item"].font.size == Pt(18)
    assert "embedRegular" in everything(made)["word/fontTable.xml"]


@pytest.mark.parametrize("own_template", [False, True])
def test_page_numbers_are_set_in_an_embedded_font_of_persian_digits(tmp_path, own_template):
    settings = {"template": template(tmp_path, "Cover")} if own_template else {}
    made = book(tmp_path, language="fa", **settings)
    parts = everything(made)
    footer = next(name for name in parts if "footer" in name)
    codes = [code for n in (footer, "word/document.xml") for code in fields(made, n)]
    (font,) = {code.getparent().find(f"{W}rPr/{W}rFonts").get(f"{W}cs") for code in codes}
    assert {"PAGE", "PAGEREF"} <= {code.text.split()[0] for code in codes}
    (entry,) = (e for e in reading.part(made, "word/fontTable.xml") if e.get(f"{W}name") == font)
    key = uuid.UUID(entry.find(f"{W}embedRegular").get(f"{W}fontKey")).bytes[::-1]
    with zipfile.ZipFile(BytesIO(made)) as archive:
        masked = archive.read(next(name for name in archive.namelist() if "PageNumbers" in name))
    embedded = TTFont(BytesIO(bytes(masked[n] ^ key[n % 16] for n in range(32)) + masked[32:]))
    glyphs = embedded.getBestCmap()
    assert [glyphs[ord(n)] for n in "0123456789"] == [glyphs[ord(n)] for n in "۰۱۲۳۴۵۶۷۸۹"]
    assert embedded["name"].getBestFamilyName() == font
    latin = everything(book(tmp_path, language="fa", digits="latin", **settings))
    assert font not in "".join(latin.values())


def test_a_dotx_file_gives_a_document(tmp_path):
    name = template(tmp_path, "{{ title }}")
    with zipfile.ZipFile(tmp_path / name) as old, zipfile.ZipFile(tmp_path / "a.dotx", "w") as new:
        for part in old.namelist():
            new.writestr(part, old.read(part).replace(b".document.main+", b".template.main+"))
    made, same = (book(tmp_path, template=each) for each in ("a.dotx", name))
    assert everything(made)["[Content_Types].xml"] == everything(same)["[Content_Types].xml"]
    assert reading.lines(made)[0] == "Calculation book"


def test_no_template_can_drop_the_warning_or_the_page_numbers(tmp_path):
    name = template(tmp_path, "Cover", header="Our office")
    for shear, warned in ((3e6, True), (1e6, False)):
        parts = everything(book(tmp_path, bare(wall("W", shear)), template=name))
        assert ("NOT FOR CONSTRUCTION" in parts["word/header1.xml"]) == warned
        assert " PAGE " in parts["word/footer1.xml"]


@pytest.mark.parametrize(
    "tag",
    [
        "{{ title.__class__.__mro__ }}",
        "{{ title['__class__'] }}",
        "{{ title|attr('__class__') }}",
        "{{ '{0.__class__}'.format(title) }}",
        "{{ cycler.__init__.__globals__ }}",
        "{{ facts.clear() }}",
        "{% include 'project.toml' %}",
        "{% if client %}{% else %}{{ title * 999999999 }}{% endif %}",
        "{% for a in facts %}{% for b in facts %}{% endfor %}{% endfor %}",
    ],
)
@pytest.mark.parametrize("in_header", [False, True])
def test_a_hostile_template_reaches_no_python_object(tmp_path, tag, in_header):
    name = template(tmp_path, "Cover", header=tag) if in_header else template(tmp_path, tag)
    with pytest.raises(InputError, match=r"computes something|loop is inside"):
        read_book_files(Binding(template=name), tmp_path / "project.toml")


@pytest.mark.parametrize(
    ("paragraphs", "words"),
    [
        (["{{ clinet }}"], "(?s)unknown field.*client"),
        (["{{ lipsum }}"], "unknown field"),
        (["{% if client %} never closed"], "cannot be filled"),
        (["{{ client"], "cannot be filled"),
        (["{{ calculations }}", "{{ calculations }}"], "cannot go here"),
    ],
)
def test_a_broken_template_is_bad_input(tmp_path, paragraphs, words):
    binding = Binding(template=template(tmp_path, *paragraphs))
    with pytest.raises(InputError, match=words) as error:
        read_book_files(binding, tmp_path / "project.toml")
    assert error.value.file.endswith("office.docx")


@pytest.mark.parametrize("key", ["template", "logo", "cover_picture"])
def test_a_file_of_the_wrong_kind_is_bad_input(tmp_path, key):
    (tmp_path / "wrong").write_text("plain text", encoding="utf-8")
    with pytest.raises(InputError, match="cannot be read as a"):
        read_book_files(Binding(**{key: "wrong"}), tmp_path / "project.toml")


def test_the_logo_keeps_its_shape_and_the_cover_picture_fills_the_page(tmp_path):
    Image.new("RGB", (200, 100), "navy").save(tmp_path / "logo.jpg")
    made = book(tmp_path, logo="logo.jpg", cover_picture="logo.jpg")

    def sizes(name):
        found = reading.part(made, name).iter(f"{DRAWN}extent")
        return [
            tuple(round(int(each.get(side)) / 36_000) for side in ("cx", "cy")) for each in found
        ]

    assert sizes("word/document.xml") == [(52, 26), (210, 297)]
    assert sizes("word/header.xml") == [(14, 7)]
    with pytest.raises(InputError, match="no place for the logo"):
        book(tmp_path, logo="logo.jpg", template=template(tmp_path, "Cover"))


def test_the_files_are_found_beside_the_office_file_when_the_project_loads(tmp_path):
    (tmp_path / "shared").mkdir()
    template(tmp_path / "shared", "{{ project }}")
    (tmp_path / "shared/office.toml").write_text('book.template = "office.docx"', encoding="utf-8")
    (tmp_path / "project.toml").write_text(PROJECT, encoding="utf-8")
    project = load_project(tmp_path / "project.toml")
    assert project.book_files.template
    assert "shared/office.docx" in [file.name for file in project.files]


def test_digits_follow_the_setting_and_formulas_keep_latin_ones(tmp_path):
    mixed, persian, latin = (
        "\n".join(reading.lines(book(tmp_path, language="fa", digits=digits)))
        for digits in ("mixed", "persian", "latin")
    )
    assert "| 1500 kN | 2590 kN | 0.58 |" in mixed
    assert "جدول ۱-۱" in mixed
    assert "| ۱۵۰۰ kN | ۲۵۹۰ kN | ۰٫۵۸ |" in persian
    assert all(name in persian for name in ("W1", "ACI 18.10.4.1", "1.4D", "0.66×√(30)"))
    assert not re.search("[۰-۹]", latin)
    assert "| تاریخ | 1404/01/01 |" in latin


def test_every_check_can_be_given_in_full(tmp_path):
    def shears(working):
        lines = reading.lines(book(tmp_path, working=working))
        return [line.split(" – ")[1] for line in lines if re.match(r"[\d.]+ Shear – ", line)]

    assert shears("governing") == ["L1, combination EQ-X"]
    assert shears("everything") == ["L1, combination EQ-X", "L2, combination EQ-X"]


def test_measures_and_alternatives_stand_side_by_side(tmp_path):
    tight = Measures(50, 20, 130, 65, 180, 0.031, 5, 0, 6000, 14.8, 1200, 0)
    eased = replace(tight, tie_spacing=100, layer_gap=64, weight=1150)
    change = Alternative(message("alternative.tie_bar", diameter=12), "[[wall]]\nfix = 1", eased)
    member = replace(bare(wall()), measures=tight, alternatives=(change,))
    lines = reading.lines(book(tmp_path, member))
    assert "| W1 | 50 | 20 | 130 | 65 | 180 | 3.1 | 5 | 0 | 0 | 6000 | 14.8 | 1200 |" in lines
    assert any(x.endswith("| 50 | 20 | 65 | 3.1 | 5 | 1200 | – |") for x in lines)
    assert any(x.endswith("| 100 | 64 | 65 | 3.1 | 5 | 1150 | [[wall]] ¶ fix = 1 |") for x in lines)
