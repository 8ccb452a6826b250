from pathlib import Path

import pytest

import detailer
from detailer.cli.summary import summary
from detailer.pipeline import coupling, detailing, outputs
from detailer.pipeline.freezing import frozen_text
from tests.cli.agreement import assert_outputs_agree
from tests.cli.projects import project
from tests.cli.running import assert_valid, invoke, read_results

SAMPLES = Path(__file__).parents[2] / "samples"
# The tower's outputs are compared where it is built twice.
OTHERS = sorted({path.parent.name for path in SAMPLES.glob("*/project.toml")} - {"tower"})


@pytest.mark.parametrize("name", OTHERS)
def test_the_outputs_of_a_sample_hold_the_same_bars(name, tmp_path, monkeypatch):
    monkeypatch.setattr(outputs, "_book", lambda *_: {})
    done = invoke("build", SAMPLES / name / "project.toml", "-o", tmp_path, "--jobs", 1)
    assert done.exit_code == 0, done.output
    results = read_results(tmp_path / "results.json")
    assert_valid(results | {"members": results["members"][-1:]})
    assert {member["constructability"]["clashes"] for member in results["members"]} == {0}
    assert_outputs_agree(tmp_path)


def test_a_frozen_design_stays_put_and_fails_under_larger_forces(tmp_path):
    path = project(tmp_path, W1=500)
    designed = detailer.detail(detailer.load_project(path), jobs=1)
    assert 'fixed = "fixed.toml"' in invoke("freeze", path, "--jobs", 1).stdout
    words = path.read_text(encoding="utf-8")
    frozen = 'fixed = "fixed.toml"\n' + words

    def detailed(content):
        path.write_text(content, encoding="utf-8")
        return detailer.detail(detailer.load_project(path), jobs=1)

    again = detailed(frozen)
    assert (again.fails, again.members[0].bars) == (False, designed.members[0].bars)
    assert not detailed(words.replace("m3 = 900", "m3 = 4000")).fails
    larger = detailed(frozen.replace("m3 = 900", "m3 = 4000"))
    assert "wall.flexure" in {c.id for c in larger.members[0].checks if c.status == "fails"}
    assert frozen_text(larger) == frozen_text(designed)


@pytest.mark.parametrize(("stage", "check"), [("detail_joint", "joint"), ("review", "model")])
def test_a_fault_in_a_later_stage_is_a_failure(stage, check, monkeypatch):
    monkeypatch.setattr(detailing, stage, lambda *_: 1 / 0)
    result = detailer.detail(detailer.load_project(SAMPLES / "joints/project.toml"), jobs=1)
    assert result.fails
    assert f"[{check}.internal_error]" in summary(result)[1]


def test_a_fault_in_the_beams_fails_them_and_leaves_the_walls(tmp_path, monkeypatch):
    monkeypatch.setattr(coupling, "fit_beams", lambda *_: 1 / 0)
    path = project(tmp_path, W1=200)
    beam = '[[beam]]\nname = "B"\nfrom = [3000, 0]\nto = [4500, 0]\nwidth = 300\ndepth = 800\n'
    path.write_text(path.read_text(encoding="utf-8") + beam, encoding="utf-8")
    assert invoke("build", path, "--jobs", 1).exit_code == 1
    wall, beam = read_results(tmp_path / "out/results.json")["members"]
    assert (wall["status"], beam["checks"][0]["id"]) == ("ok", "coupling_beam.internal_error")
