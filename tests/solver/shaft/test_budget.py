import importlib
import json
from pathlib import Path

import pytest

import gearfem
from gearfem.loading import check_case
from gearfem.mesher.shaft.count import estimated_unknowns
from gearfem.report.language import Language
from gearfem.solver.shaft import budget

BAR = {"sections": [{"diameter": 40, "length": 300}]}
SHAFT = BAR | {
    "kind": "shaft",
    "material": "18KhGT",
    "supports": [{"at": 0, "type": "clamped"}],
    "loads": [{"at": 300, "torque": 100}],
}
KEYWAY = {"at": 150, "length": 100, "width": 12, "depth": 5, "radius": 0.1}
SHARP = KEYWAY | {"radius": 0.02, "length": 200, "depth": 1}  # too shallow for its fillet to be meshed magnified
HOLE = {"at": 50, "diameter": 8}


@pytest.fixture
def load(write_file):
    return lambda case, **analysis: gearfem.load(write_file(json.dumps(case | {"analysis": analysis})))


@pytest.fixture
def no_meshing(monkeypatch):
    monkeypatch.setattr("gmsh.model.mesh.generate", lambda *_: pytest.fail("A mesh was made."))


@pytest.fixture
def room_for(monkeypatch):
    return lambda unknowns: monkeypatch.setattr(budget, "usable_memory", lambda: unknowns * budget.bytes_per_unknown())


@pytest.mark.parametrize("seed", range(1000, 1008))
def test_the_estimate_is_near_the_count_of_a_real_mesh(seed, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks")
    script = importlib.import_module("shaft_memory")
    model = script.submodel(script.Dice(seed))
    assert 1 / 1.5 < estimated_unknowns(model, 0.65) / script.unknowns(model, 0.65) < budget.SPREAD


def test_a_cut_that_cannot_fit_is_refused_before_any_other_is_meshed(load, room_for, no_meshing):
    room_for(120_000)
    case = load(SHAFT | {"cross_holes": [HOLE], "keyways": [KEYWAY]}, quality="fine")
    with pytest.raises(gearfem.CaseError, match=r"keyway at 150 mm needs about .* GB.*Use analysis.quality: draft"):
        gearfem.run(case)


def test_the_quality_that_is_named_runs(load, room_for):
    room_for(12_000)
    case = SHAFT | {"cross_holes": [HOLE]}
    with pytest.raises(gearfem.CaseError, match="Use analysis.quality: draft"):
        gearfem.run(load(case, quality="fine"))
    assert gearfem.run(load(case, quality="draft")).verdict == "pass"


def test_a_cut_that_its_estimate_lets_through_is_refused_by_its_count(load, room_for, monkeypatch):
    room_for(1000)
    monkeypatch.setattr(budget, "check", lambda *_: None)
    with pytest.raises(gearfem.CaseError, match="cross hole at 50 mm .* No quality fits"):
        gearfem.run(load(SHAFT | {"cross_holes": [HOLE]}))


def test_a_cut_beyond_every_machine_opens_with_a_warning_and_runs_by_the_formulas(load, no_meshing):
    case = SHAFT | {"keyways": [SHARP]}
    (warning,) = [one for one in check_case(load(case)).findings.warnings if "a run will be refused" in one]
    assert "млн" in Language("ru")(warning)
    with pytest.raises(gearfem.CaseError, match="No quality fits"):
        gearfem.run(load(case))
    assert not any("refused" in one for one in gearfem.run(load(case, model="none"))["warnings"])


def test_a_pair_is_not_solved_before_its_shaft_is_refused(load, no_meshing):
    supports = [{"at": x, "type": "rigid"} for x in (0, 300)]
    gear = {"teeth": 25, "face_width": 20, "material": "18KhGT"}
    shaft = BAR | {"at": 150, "drive_at": 0, "supports": supports, "keyways": [SHARP]}
    pair = {"pair": {"module": 3}, "pinion": gear, "wheel": gear | {"shaft": shaft}, "load": {"torque": 150}}
    with pytest.raises(gearfem.CaseError, match="The wheel shaft's keyway at 150 mm needs about"):
        gearfem.run(load(pair))
