import json
import re
import subprocess
import sys
import zipfile

import pytest
from openpyxl import load_workbook

import detailer
from detailer.pipeline import detailing, outputs
from tests.cli.agreement import assert_outputs_agree
from tests.cli.projects import HEAD, WALL, project
from tests.cli.running import assert_valid, invoke, read_results, run, tree


def test_help_has_examples_and_loads_nothing_heavy():
    script = (
        "import atexit, sys; from detailer.cli import main\n"
        "heavy = {'numpy', 'pydantic', 'shapely', 'ezdxf', 'matplotlib'}\n"
        "atexit.register(lambda: print('loaded', heavy & set(sys.modules))); main()"
    )
    done = subprocess.run([sys.executable, "-c", script, "--help"], capture_output=True, text=True)
    assert done.stdout.endswith("loaded set()\n")
    for command in ("init", "inspect", "check", "build", "freeze"):
        assert f"  detailer {command} " in invoke(command, "--help").stdout
    assert invoke("--version").stdout == f"detailer {detailer.__version__}\n"


def test_the_package_offers_five_names():
    names = {"load_project", "detail", "write_outputs", "InputError", "__version__"}
    assert {name for name in dir(detailer) if getattr(detailer, name)} == names


def test_the_sample_builds_to_the_same_bytes_in_a_pool_and_in_one_process(
    sample_path, sample_result, tmp_path
):
    done = run("build", sample_path, "-o", tmp_path / "first", "--jobs", 2, PYTHONHASHSEED="1")
    assert (done.returncode, done.stderr) == (0, "")
    detailer.write_outputs(sample_result, tmp_path / "second", jobs=1)
    first, second = tree(tmp_path / "first"), tree(tmp_path / "second")
    assert first.keys() == second.keys() >= {"calculations.docx", "schedule.xlsx", "bars.abs"}
    assert [name for name in first if first[name] != second[name]] == []
    assert {name.rpartition(".")[2] for name in first if "drawings/" in name} >= {"dxf", "ttf"}
    results = read_results(tmp_path / "first/results.json")
    assert {member["status"] for member in results["members"]} == {"ok"}
    assert_valid(results)
    assert_outputs_agree(tmp_path / "first")


def test_init_and_inspect_read_the_samples_exports(sample_path, sample_project, tmp_path):
    sources = [sample_path.parent / file.name for file in sample_project.files]
    sources = [source for source in sources if source.suffix != ".toml"]
    found = json.loads(invoke("inspect", *sources, "--json").stdout)
    assert found["stories"] == [story.name for story in sample_project.basis.stories]
    assert f"Pier force rows: {found['pier_force_rows']}" in invoke("inspect", *sources).stdout

    target = tmp_path / "new" / "project.toml"
    assert invoke("init", *sources, "-o", target).exit_code == 0
    assert "format = 1" in target.read_text(encoding="utf-8")
    target.write_bytes(b"mine")
    again = invoke("init", *sources, "-o", target)
    assert (again.exit_code, target.read_bytes()) == (2, b"mine")
    assert "already exists" in again.stderr


def test_init_writes_the_sample_whole_or_not_at_all(sample_project, tmp_path):
    target = tmp_path / "try" / "mine.toml"
    assert invoke("init", "--sample", "-o", target).exit_code == 0
    assert detailer.load_project(target).walls == sample_project.walls
    target.unlink()
    before = tree(tmp_path)
    again = invoke("init", "--sample", "-o", target)
    assert (again.exit_code, tree(tmp_path)) == (2, before)


def test_the_shell_is_offered_commands_topics_and_flags():
    def offered(*words):
        line = " ".join(("detailer", *words))
        done = run(_DETAILER_COMPLETE="complete_bash", COMP_WORDS=line, COMP_CWORD=str(len(words)))
        return done.stdout.split()

    assert offered("b") == ["build"]
    assert offered("calc", "conf") == ["confinement"]
    assert offered("build", "--p") == ["--pdf"]


def test_hostile_labels_stay_text_and_inside_the_output_folder(tmp_path):
    names = ["=A1", "../../x", "CON", "con.dxf", "{{x}}", "\\P", "C:/y"]
    walls = (
        WALL.format(name=json.dumps(name)[1:-1], y=9000 * i, length=2000 + 100 * i, shear=100)
        for i, name in enumerate(names)
    )
    path = tmp_path / "a" / "b" / "project.toml"
    path.parent.mkdir(parents=True)
    path.write_text(HEAD + "".join(walls) + '[office]\npaper = "A3"\n', encoding="utf-8")
    assert invoke("build", path, "--jobs", 1, "--lang", "en").exit_code == 0
    for name in tree(tmp_path).keys() - {"a/b/project.toml"}:
        found = re.fullmatch(r"a/b/out/(?:drawings/)?([\w .+-]+)", name)
        assert found
        assert found[1].upper().partition(".")[0] != "CON"
    out = path.parent / "out"
    assert {member["name"] for member in read_results(out / "results.json")["members"]} == {*names}
    with zipfile.ZipFile(out / "calculations.docx") as book:
        assert b"{{x}}" in book.read("word/document.xml")
    cells = [c for sheet in load_workbook(out / "schedule.xlsx") for row in sheet for c in row]
    assert {cell.data_type for cell in cells if cell.value == "=A1"} == {"s"}


def test_a_failing_wall_gives_status_1_on_a_console_with_no_persian(tmp_path):
    path = project(tmp_path, دیوار=9000)
    done = run("check", path, "--json", tmp_path / "r.json", PYTHONIOENCODING="cp437")
    assert done.returncode == 1
    assert done.stdout.startswith("FAILS")
    assert "[wall.shear" in done.stdout
    assert "\\u062f" in done.stdout
    [wall] = read_results(tmp_path / "r.json")["members"]
    assert (wall["name"], wall["status"]) == ("دیوار", "fails")


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (["check", "missing.toml"], "missing.toml"),
        (["init"], "no exports are given"),
        (["init", "--sample", "project.toml", "-o", "new.toml"], "--sample alone"),
        (["freeze", "project.toml", "-o", "project.toml"], "already exists"),
        (["inspect", "missing.xlsx"], "missing.xlsx"),
        (["build", "project.toml", "--only", "w1"], "Did you mean W1?"),
        (["build", "project.toml", "--jobs", "0"], "--jobs"),
        (["build", "project.toml", "--lang", "de"], "--lang"),
        (["build", "project.toml", "-o", "project.toml"], "cannot be written"),
        (["check", "project.toml", "--json", "project.toml"], "one of the project's inputs"),
    ],
)
def test_bad_input_gives_status_2_and_writes_nothing(arguments, words, tmp_path, monkeypatch):
    project(tmp_path, W1=200)
    before = tree(tmp_path)
    monkeypatch.chdir(tmp_path)
    done = invoke(*arguments)
    assert (done.exit_code, done.stdout) == (2, "")
    assert words in done.stderr
    assert tree(tmp_path) == before


def test_one_members_fault_fails_that_member_and_the_rest_are_written(tmp_path, monkeypatch):
    real = detailing.detail_surveyed
    monkeypatch.setattr(
        detailing,
        "detail_surveyed",
        lambda wall, basis: real(wall, basis) if wall.name > "A" else 1 / 0,
    )
    done = invoke("build", project(tmp_path, A=200, B=200), "--jobs", 1, "--lang", "en")
    assert done.exit_code == 1
    assert "ZeroDivisionError" in done.stdout
    assert "NOT FOR CONSTRUCTION" in done.stdout
    broken, sound = read_results(tmp_path / "out/results.json")["members"]
    assert (broken["status"], broken["checks"][0]["id"]) == ("fails", "wall.internal_error")
    assert (broken["bars"], len(broken["stories"]), sound["status"]) == ([], 1, "ok")
    assert_outputs_agree(tmp_path / "out")


def test_only_keeps_the_marks_and_the_other_sheets_and_a_stop_keeps_all(tmp_path, monkeypatch):
    # Without the book, which is slow and plays no part here.
    monkeypatch.setattr(outputs, "_book", lambda *_: {})
    path, out = project(tmp_path, A=9000, B=200), tmp_path / "out"
    path.write_text(path.read_text("utf-8") + '[office]\npaper = "A3"\n', encoding="utf-8")
    assert invoke("build", path, "--jobs", 1).exit_code == 1
    whole, sheets = read_results(out / "results.json"), tree(out / "drawings")

    done = invoke("build", path, "--jobs", 1, "--only", "B")
    assert done.exit_code == 0
    assert "of other members from an earlier build" in done.stdout
    assert read_results(out / "results.json")["members"] == whole["members"][1:]
    assert tree(out / "drawings") == sheets

    before = tree(out)
    for stop, status in ((KeyboardInterrupt, 130), (RuntimeError, 3)):

        def lists(*_, stop=stop):
            raise stop

        monkeypatch.setattr(outputs, "_lists", lists)
        assert invoke("build", path, "--jobs", 1, "--lang", "en").exit_code == status
        assert tree(out) == before
