import os
import re
import subprocess
import sys
from collections import Counter
from dataclasses import replace
from hashlib import sha256
from pathlib import Path

import pytest
from ezdxf.tools.text import plain_text

from detailer.drawing import companion_files, plan_sheets, sheet_bytes
from detailer.model.settings import TitleBlock
from tests.drawing.cages import result_of, wall
from tests.drawing.reading import faults, opened


@pytest.fixture(scope="module")
def sheets():
    return plan_sheets(result_of(wall()), "fa")


@pytest.fixture(scope="module")
def document(sheets):
    return opened(sheets[1])


def shown(entity):
    text = entity.plain_text() if entity.dxftype() == "MTEXT" else plain_text(entity.dxf.text)
    return re.sub("[\u200e\u200f]", "", text)


def test_the_audit_finds_nothing_to_report_or_to_mend(sheets):
    for sheet in sheets:
        audit = opened(sheet).audit()
        assert (audit.errors, audit.fixes) == ([], [])
        assert not re.search(rb"(?mi)^-?(nan|inf)$", sheet_bytes(sheet))


def test_model_space_is_full_size_in_mm(document):
    assert document.units == 4
    measured = set()
    for dimension in document.modelspace().query("DIMENSION"):
        length = round(dimension.get_measurement())
        (label,) = dimension.get_geometry_block().query("MTEXT")
        assert shown(label) == dimension.dxf.text.replace("<>", str(length))
        measured.add(length)
    assert {4000, 3200, 1000, 300, 490} <= measured


def test_viewports_are_at_true_scales(document):
    viewports = document.paperspace("S-02").viewports()[1:]
    assert {round(v.dxf.view_height / v.dxf.height, 6) for v in viewports} == {10, 20, 50}


def test_dashes_are_drawn_and_so_need_no_linetype_scale(document):
    floor = next(i for i in document.modelspace().query("INSERT") if "DASHES" in i.dxf.name)
    dashes = [(line.dxf.end - line.dxf.start).magnitude for line in floor.virtual_entities()]
    # 3 mm on paper at 1:50, stretched a little so that the line ends with a whole one.
    assert dashes == pytest.approx([150] * 18, rel=0.03)
    assert {layer.dxf.linetype for layer in document.layers} == {"Continuous"}


def test_the_title_block_is_a_block_with_attributes():
    title = TitleBlock(name="برج سرو", revision="B", date="2024-03-20")
    document = opened(plan_sheets(result_of(wall(stories=1), title=title), "fa")[1])
    for space in (document.modelspace(), document.paperspace("S-02")):
        (block,) = space.query('INSERT[name=="TITLE-BLOCK"]')
        values = {attribute.dxf.tag: shown(attribute) for attribute in block.attribs}
        wanted = {"PROJECT": "برج سرو", "REVISION": "B", "DATE": "1403/01/01", "SHEET": "S-02"}
        assert wanted.items() <= values.items()


@pytest.mark.parametrize(
    "label", [r"\P{x}", "%%c^J", "%<\\U+0041", "a\n0\nEOF", "$x$中" + "w" * 90]
)
def test_hostile_labels_stay_text(label):
    member = wall(label, stories=1)
    member = replace(member, stories=(replace(member.stories[0], name=label),))
    sheet = plan_sheets(result_of(member, title=TitleBlock(name=label)), "fa")[1]
    assert list(faults(sheet)) == []
    document = opened(sheet)
    audit = document.audit()
    assert (audit.errors, audit.fixes) == ([], [])
    start = label.replace("\n", " ")[:5]
    assert any(start in shown(entity) for entity in document.modelspace().query("TEXT MTEXT"))
    (block,) = document.modelspace().query('INSERT[name=="TITLE-BLOCK"]')
    assert shown(block.get_attrib("PROJECT")).startswith(start)
    assert not re.search(rb"%%|%<|\\U\+", sheet_bytes(sheet))


def test_another_process_writes_the_same_bytes(sheets):
    script = (
        "from hashlib import sha256; from detailer.drawing import plan_sheets, sheet_bytes;"
        "from tests.drawing.cages import result_of, wall;"
        "print(sha256(sheet_bytes(plan_sheets(result_of(wall()), 'fa')[1])).hexdigest())"
    )
    run = subprocess.run(
        [sys.executable, "-c", script],
        cwd=Path(__file__).parents[2],
        env={**os.environ, "PYTHONHASHSEED": "7"},
        capture_output=True,
        check=True,
    )
    assert run.stdout.decode().strip() == sha256(sheet_bytes(sheets[1])).hexdigest()


def test_the_fonts_that_a_sheet_names_are_supplied(document):
    named = {style.dxf.font for style in document.styles if "VAZIR" in style.dxf.name}
    assert set(companion_files()) == {*named, "OFL.txt"}


def test_a_wall_sheet_as_text(snapshot):
    """Each view's words and its count of entities by layer, as read back from the file."""
    sheet = plan_sheets(result_of(wall()), "en")[1]
    document = opened(sheet)
    lines = []
    for placed, port in zip(sheet.panels, document.paperspace("S-02").viewports()[1:], strict=True):
        left, bottom, right, top = port.get_modelspace_limits()
        lines.append(f"== {placed.panel.name}")
        counts = Counter()
        for entity in document.modelspace():
            x, y, *_ = _place(entity)
            if left <= x <= right and bottom <= y <= top:
                counts[entity.dxf.layer] += 1
                if text := _words(entity):
                    lines.append(f"{entity.dxftype():9} {text}")
        lines += [f"{count:4} on {layer}" for layer, count in sorted(counts.items())]
    assert "\n".join(lines) == snapshot


def _place(entity):
    if entity.dxftype() == "LWPOLYLINE":
        return entity[0]
    if entity.dxftype() == "HATCH":
        return entity.paths[0].vertices[0]
    names = ("defpoint", "insert", "start", "center")
    return next(entity.dxf.get(name) for name in names if entity.dxf.is_supported(name))


def _words(entity):
    if entity.dxftype() == "INSERT":
        return " | ".join(shown(attribute) for attribute in entity.attribs).rstrip()
    if entity.dxftype() == "DIMENSION":
        return entity.dxf.text.replace("<>", f"{entity.get_measurement():.0f}")
    return shown(entity) if entity.dxftype() in ("TEXT", "MTEXT") else ""
