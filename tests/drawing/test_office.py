import re
import shutil
from dataclasses import replace
from pathlib import Path
from typing import get_args

import matplotlib
import pytest
from ezdxf import bbox

from detailer import InputError, load_project
from detailer.drawing import lettering, plan_sheets, sheet_bytes
from detailer.drawing.inking import inked
from detailer.drawing.layers import Layer
from detailer.model.drafting import LayerName
from tests.drawing.cages import result_of, wall
from tests.drawing.offices import project, title_block
from tests.drawing.reading import faults, opened, words

OWN_BLOCK = 'title_block = "tb.dxf"\nattributes = { dwg_no = "{number}/{sheet}" }\n'
WIDE_FONT = Path(matplotlib.get_data_path(), "fonts", "ttf", "DejaVuSans.ttf")


def drawn(folder, settings, language="fa"):
    loaded = load_project(project(folder, settings))
    sheet = plan_sheets(replace(result_of(wall(stories=1)), project=loaded), language)[1]
    assert list(faults(sheet)) == []
    document = opened(sheet)
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    return sheet, document


def tagged(space):
    (block,) = (i for i in space.query("INSERT") if i.has_attrib("DWG_NO"))
    return block, {a.dxf.tag: a.dxf.text.lstrip("\u200f") for a in block.attribs}


@pytest.mark.parametrize(
    ("kind", "corner"),
    [
        ({}, (656, 15)),
        ({"border": None}, (661, 10)),
        ({"border": None, "inserted": False}, (661, 10)),
    ],
)
def test_the_offices_block_has_its_attributes_filled_and_nothing_else_changed(
    tmp_path, kind, corner
):
    title_block(tmp_path / "tb.dxf", **kind)
    sheet, document = drawn(tmp_path, OWN_BLOCK)
    for space, scale in ((document.paperspace("S-02"), 1), (document.modelspace(), 50)):
        block, values = tagged(space)
        assert values == {"PROJECT": "برج سرو", "DWG_NO": "1404-7/S-02", "CHECKED": "N.N."}
        assert block.dxf.insert.vec2.isclose((corner[0] * scale, corner[1] * scale))
        number = block.get_attrib("DWG_NO").dxf
        assert (number.height, number.style) == (pytest.approx(4 * scale), "TB")
        assert number.align_point.x == pytest.approx((corner[0] + 110) * scale)
        assert [len(block.block().query(k)) for k in ("LINE", "HATCH", "MTEXT")] == [4, 1, 1]
    layer = document.layers.get("TB-LINES").dxf
    assert (layer.color, layer.lineweight) == (5, 70)
    assert document.styles.get("TB").dxf.font == "romans.shx"
    assert "TITLE-BLOCK" not in document.blocks
    assert sheet_bytes(sheet) == sheet_bytes(sheet)
    plotted = {(nib.colour, nib.weight): ink for nib, ink in inked(sheet, colour=False).items()}
    assert plotted["#0000ff", 0.7].strokes
    assert [len(rings) for rings in plotted["#ff0000", 0.0].fills] == [2]  # The logo has a hole.
    assert {"Engineers", "1404-7/S-02"} <= {line.words for line in sheet.legends}


def test_a_sheet_is_numbered_where_the_block_has_no_attribute_for_it(tmp_path):
    title_block(tmp_path / "tb.dxf")
    sheet, _ = drawn(tmp_path, 'title_block = "tb.dxf"', "en")
    assert words(sheet.frame) == ["S-02 – Shear wall W1"]


def test_a_long_value_is_narrowed_to_its_cell(tmp_path):
    title_block(tmp_path / "tb.dxf")
    _, document = drawn(tmp_path, OWN_BLOCK.replace("{number}/{sheet}", "{sheet}" + "0" * 40))
    text = tagged(document.paperspace("S-02"))[0].get_attrib("DWG_NO").dxf
    assert len(text.text) == 44
    assert lettering.width(text.text, 4) * text.width < 120 < lettering.width(text.text, 4)


@pytest.mark.parametrize(
    ("make", "settings", "file", "said"),
    [
        (lambda path: None, OWN_BLOCK, "tb.dxf", ""),
        (lambda path: path.write_bytes(b"AC1032\0\0"), OWN_BLOCK, "tb.dxf", "DWG"),
        (lambda path: path.write_text("hello\n"), OWN_BLOCK, "tb.dxf", "DXF"),
        (lambda path: title_block(path, (420, 297)), OWN_BLOCK, "tb.dxf", 'paper = "A3"'),
        (lambda path: title_block(path, (42050, 29700)), OWN_BLOCK, "tb.dxf", "size on paper"),
        (title_block, OWN_BLOCK.replace("dwg_no", "dwgno"), "project.toml", "DWG_NO"),
        (title_block, OWN_BLOCK.replace("{sheet}", "{page}"), "project.toml", "{sheet}"),
        (title_block, 'font = "tb.dxf"', "tb.dxf", "TrueType"),
        (title_block, f'{OWN_BLOCK}text_style = "TB"\nfont = "a.shx"', "project.toml", "romans"),
        (title_block, 'layers = [{ layer = "S-CONC", name = "a/b" }]', "project.toml", "a/b"),
        (title_block, 'layers = [{ layer = "S-CONC", weight = 0.33 }]', "project.toml", "0.35"),
    ],
)
def test_a_bad_file_or_setting_is_refused_when_the_project_loads(
    tmp_path, make, settings, file, said
):
    make(tmp_path / "tb.dxf")
    with pytest.raises(InputError, match=re.escape(said) or None) as raised:
        load_project(project(tmp_path, settings))
    assert Path(raised.value.file).name == file


def test_files_lie_beside_the_shared_office_file_and_are_listed(tmp_path):
    (tmp_path / "office").mkdir()
    title_block(tmp_path / "office" / "tb.dxf")
    (tmp_path / "office" / "office.toml").write_text(f"[sheets]\n{OWN_BLOCK}")
    path = project(tmp_path, "")
    text = path.read_text("utf-8").replace("[office.sheets]", "")
    path.write_text(f'office = "office/office.toml"\n{text}', "utf-8")
    assert "office/tb.dxf" in [file.name for file in load_project(path).files]


def test_layers_take_the_offices_names_colours_and_weights(tmp_path):
    assert set(get_args(LayerName)) == {layer.value.name for layer in Layer}
    layers = """layers = [
      { layer = "S-REBAR-MAIN", name = "REBAR", colour = 6, weight = 0.6 },
      { layer = "S-REBAR-WEB", name = "REBAR" },
      { layer = "S-CONC-HIDDEN", name = "S-CONC" },
    ]"""
    sheet, document = drawn(tmp_path, layers)
    rebar = document.layers.get("REBAR").dxf
    assert (rebar.color, rebar.lineweight) == (6, 60)
    assert not re.search(rb"(?m)^S-REBAR-(MAIN|WEB)$", sheet_bytes(sheet))
    assert any(
        "DASHES" in i.dxf.name for i in document.modelspace().query('INSERT[layer=="S-CONC"]')
    )
    assert any(nib.weight == 0.6 and ink.strokes for nib, ink in inked(sheet, False).items())


def test_a_wider_font_is_narrowed_to_the_room_that_was_measured(tmp_path):
    shutil.copy(WIDE_FONT, tmp_path)
    sheet, document = drawn(tmp_path, 'text_style = "HOUSE"\nfont = "DejaVuSans.ttf"', "en")
    assert document.styles.get("HOUSE").dxf.font == "DejaVuSans.ttf"
    assert {text.dxf.style for text in document.modelspace().query("TEXT MTEXT")} == {"HOUSE"}
    # Regular digits are 1303/1493 of the capitals in DejaVu Sans, and 1151/1456 in Vazirmatn.
    factors = {t.dxf.width for t in document.modelspace().query("TEXT") if t.dxf.text.isdigit()}
    assert min(factors) == 0.9
    assert any(ink.words for ink in inked(sheet, False).values())


def test_a_title_too_long_for_the_offices_block_gives_fewer_names(tmp_path):
    title_block(tmp_path / "tb.dxf")
    settings = 'title_block = "tb.dxf"\nattributes = { dwg_no = "{title}" }\n'
    walls = (wall(f"North-core-{letter}", stories=1) for letter in "ABCDEFG")
    result = replace(result_of(*walls), project=load_project(project(tmp_path, settings)))
    (line,) = (line for line in plan_sheets(result, "en")[1].legends if line.tag == "DWG_NO")
    assert line.words.startswith("Shear wall North-core-A")
    assert line.words.endswith(" more")


def test_persian_stays_in_vazirmatn_where_the_offices_font_has_none(tmp_path):
    title_block(tmp_path / "tb.dxf")
    _, document = drawn(tmp_path, f'{OWN_BLOCK}text_style = "TB"')
    styles = {e.dxftype(): e.dxf.style for e in document.modelspace().query("TEXT MTEXT")}
    assert styles["TEXT"] == "TB"
    assert styles["MTEXT"].startswith("VAZIRMATN")


@pytest.mark.parametrize("block", ["", OWN_BLOCK])
def test_outlines_leave_no_persian_text_to_be_shaped(tmp_path, block):
    title_block(tmp_path / "tb.dxf")
    sheet, document = drawn(tmp_path, f'{block}persian = "outlines"')
    for entity in document.query("TEXT MTEXT INSERT"):
        for part in entity.attribs if entity.dxftype() == "INSERT" else [entity]:
            hidden = part.dxftype() == "ATTRIB" and part.is_invisible
            assert hidden or not lettering.is_persian(part.dxf.text)
    (view,) = (placed.panel for placed in sheet.panels if placed.panel.name == "elevation")
    title = next(item for item in view.items if getattr(item, "bold", False))
    inserts = document.modelspace().query('INSERT[name ? "WORDS.*" & yscale==175]')
    widths = [bbox.extents([insert], fast=True).size.x / 50 for insert in inserts]
    assert pytest.approx(title.box.width, abs=0.7) in widths
