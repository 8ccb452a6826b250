import csv
import io
import json
from pathlib import Path

import pytest
from python_calamine import CalamineWorkbook
from typer.testing import CliRunner

from detailer.cli.commands import app
from detailer.inputs import load_project
from detailer.inputs.etabs.export import open_sources
from detailer.inputs.etabs.frame_joints import joint_rows
from detailer.inputs.etabs.model_text import parse_model
from detailer.inputs.joint_entries import parse_bars
from detailer.model.errors import InputError
from detailer.pipeline.detailing import detail

HEAD = "format = 1\n[materials]\nfc = 30\nfy = 400\nfyt = 400\n"
TYPED = """
[[joint]]
name = "B2-Story1"
frame = "special"
column = { x = 800, y = 400, height_below = 3000, height_above = 3000 }

[[joint.beam]]
side = "+x"
width = 250
depth = 400
top = "3x20"
bottom = "2x20"
effective_depth = 330
"""
TABLE = """\
Joint;Side;Width;Depth;Top;Bottom;Column X;column_y;height_below;height_above;remark
A;x+;300;50 cm;۳Φ۲۰;2T20;600;550;3.2 m;3200;the first
A;-Y;300;500;3x20;2x20;;;;;

B;-y;300;500;3x20;2x20;600;550;3200;3200;
B;+x;300;500;3x20;2x20;600;550;3200;3200;
C;+x;300;500;;;600;550;3200;0;
"""
MODEL = """\
$ CONTROLS
  UNITS "N" "MM"
$ STORIES
  STORY "S2" HEIGHT 3000
  STORY "S1" HEIGHT 4000
  STORY "Base" ELEV 0
$ MATERIALS
  MATERIAL "C30" TYPE "Concrete"
  MATERIAL "C30" FC 30
  MATERIAL "St" TYPE "Steel"
  FRAMESECTION "C" MATERIAL "C30" SHAPE "Concrete Rectangular" D 700 B 500
  FRAMESECTION "R" MATERIAL "C30" SHAPE "Concrete Circle" D 600
  FRAMESECTION "B" MATERIAL "C30" SHAPE "Concrete Rectangular" D 550 B 350
  FRAMESECTION "I" MATERIAL "St" SHAPE "Steel I/Wide Flange" D 300 B 150
$ POINTS
  POINT "1" 0 0
  POINT "2" 6000 0
  POINT "3" -5000 0
  POINT "4" -1000 5671
  LINE "C1" COLUMN "1" "1" 1
  LINE "C2" COLUMN "2" "2" 1
  LINE "B1" BEAM "3" "2" 0
  LINE "B2" BEAM "4" "1" 0
  LINEASSIGN "C1" "S1" SECTION "C" ANG 90
  LINEASSIGN "C1" "S2" SECTION "C" ANG 90
  LINEASSIGN "C2" "S1" SECTION "R"
  LINEASSIGN "B1" "S1" SECTION "B" OFFSETYI 100 OFFSETYJ 100
  LINEASSIGN "B2" "S1" SECTION "B"
  LINEASSIGN "B1" "S2" SECTION "I"
  LINEASSIGN "B2" "S2" SECTION "B"
$ END OF MODEL FILE
"""


def load(folder, text, table=None):
    if table is not None:
        (folder / "j.csv").write_text(table, encoding="utf-8")
        text += '[joints]\ntable = "j.csv"\nframe = "intermediate"\n'
    (folder / "project.toml").write_text(HEAD + text, encoding="utf-8")
    return load_project(folder / "project.toml")


def test_a_project_may_hold_joints_alone(tmp_path):
    (member,) = detail(load(tmp_path, TYPED), jobs=1).members
    shear = next(check for check in member.checks if check.id == "joint.shear")
    assert (member.kind, member.bars, shear.where, shear.status) == ("joint", (), "x", "ok")


def test_bars_are_read_in_groups_and_layers():
    assert parse_bars("2x16 + 2Ø20 / 1×20") == ((20, 20, 16, 16), (20,))


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ('"3x20"', '"3 bars"', "joint[1].beam[1].top"),
        ('frame = "special"', "", "frame of B2-Story1 is not given"),
        ("height_above = 3000", "height_above = 600", "stub"),
        ("x = 800", 'x = 800, bars = "7x20"', "even count"),
        ("x = 800", 'x = 800, hoops = "10"', "10@100"),
        ("x = 800", "x = 80", "column.x"),
        ("width = 250", "width = 250\noffset = 200", "misses the column"),
        ("width = 250", "widht = 250", 'Did you mean "width"'),
        ("= 330", "= 400", "effective_depth"),
        ("= 330", '= 330\n[[joint.beam]]\nside = "+x"\nwidth = 300\ndepth = 400', "two beams"),
        ("= 330", "= 330\n" + TYPED, "two joints are named"),
    ],
)
def test_a_bad_joint_is_refused(tmp_path, old, new, words):
    with pytest.raises(InputError) as caught:
        load(tmp_path, TYPED.replace(old, new))
    assert words in str(caught.value)


def test_the_table_is_read_as_people_type_it_and_equal_joints_are_found(tmp_path):
    project = load(tmp_path, "", TABLE)
    assert [(joint.name, joint.like) for joint in project.joints] == [
        ("A", "A"),
        ("B", "A"),
        ("C", "C"),
    ]
    assert project.joints[0].beams[0].top == ((20, 20, 20),)
    assert "j.csv" in [file.name for file in project.files]
    assert [m.status for m in detail(project, jobs=1).members] == ["ok", "ok", "not_checked"]


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ("Width", "Widht", "row 1"),
        ("2T20", "2T", "row 2, bottom"),
        ("B;+x;300;500;3x20;2x20;600", "B;+x;300;500;3x20;2x20;650", "row 6, column_x"),
        ("C;+x", ";+x", "row 7"),
        ("3200;0;", "3200;;", "row 7, height_above"),
    ],
)
def test_a_bad_table_names_the_cell(tmp_path, old, new, place):
    with pytest.raises(InputError) as caught:
        load(tmp_path, "", TABLE.replace(old, new))
    assert (Path(caught.value.file).name, caught.value.place) == ("j.csv", place)


def test_joints_are_found_in_the_columns_own_axes():
    rows = joint_rows(parse_model(MODEL, "m.e2k"))
    keys = ("joint", "side", "offset", "skew", "height_above", "not_covered")
    assert [tuple(row.get(key) for key in keys) for row in rows] == [
        ("C1-S1", "+x", None, 10.0, 3000, None),
        ("C1-S1", "+y", 100, None, 3000, None),
        ("C1-S1", "-y", 100, None, 3000, None),
        ("C2-S1", "-x", 100, None, 0, "the column is not a rectangle"),
        ("C1-S2", "+x", None, 10.0, 0, None),
    ]
    assert [rows[0][key] for key in ("column_x", "height_below", "at_z")] == [700, 4000, 4000]


def test_init_writes_a_table_that_loads_and_never_overwrites_it(tmp_path):
    (tmp_path / "m.e2k").write_text(MODEL, encoding="utf-8")
    path, table = tmp_path / "project.toml", tmp_path / "joints.xlsx"
    command = ["init", str(tmp_path / "m.e2k"), "-o", str(path)]
    assert CliRunner().invoke(app, command).exit_code == 0
    text = path.read_text(encoding="utf-8").replace('frame = "?"', 'frame = "special"')
    path.write_text(text.replace('= "?"', "= 400"), encoding="utf-8")
    assert {member.status for member in detail(load_project(path), jobs=1).members} == {
        "not_checked"
    }

    head, *rows = CalamineWorkbook.from_path(table).get_sheet_by_index(0).to_python()
    for row in rows:
        row[head.index("top")] = row[head.index("bottom")] = "3x16"
    filled = io.StringIO()
    csv.writer(filled).writerows([head, *rows])
    members = detail(load(tmp_path, "", filled.getvalue()), jobs=1).members
    assert [member.status for member in members] == ["ok", "not_checked", "ok"]

    path.unlink()
    table.write_bytes(b"the engineer's work")
    assert CliRunner().invoke(app, command).exit_code == 0
    assert table.read_bytes() == b"the engineer's work"


def test_calc_joint():
    flags = "calc joint --column 600x600 --frame special --below 3.2m --above 0 --fc 30 --fy 400"
    done = CliRunner().invoke(app, [*flags.split(), "--json", "--beam", "-x,400x600,4x20,3x20"])
    # 1.25 x 400 x 1256.6 against 0.85 x 0.7 x sqrt(30) x 600 x 600
    assert json.loads(done.stdout)["x"]["ratio"] == pytest.approx(0.5356, abs=1e-4)
    assert done.exit_code == 0
    for bad in ("-x,400,4x20,3x20", "z,400x600,4x20,3x20", "-x,400x600,4x20,3x20,ofset=5"):
        assert CliRunner().invoke(app, [*flags.split(), "--beam", bad]).exit_code == 2


@pytest.mark.real_exports
def test_the_iranian_frame_has_a_joint_on_every_column(exports):
    model = open_sources([exports / "models" / "etabs-19-iranian-frame.$et"]).structure
    rows = joint_rows(model)
    columns = {f"{line.name}-{line.story}" for line in model.lines if line.kind == "column"}
    assert {row["joint"] for row in rows} == columns
    assert not any("not_covered" in row for row in rows)
