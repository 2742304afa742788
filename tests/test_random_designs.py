"""A sample of benchmarks/random_designs.py, a proof that its checks can fail, and the faults that it found."""

import importlib
import warnings
from copy import deepcopy
from pathlib import Path

import numpy as np
import pytest
from scipy import sparse

import gearfem
from gearfem.loading import build_case
from gearfem.pipeline.pair import loaded_contact
from gearfem.pipeline.request import Request
from gearfem.reading.keys import set_key
from gearfem.solver.ltca.cycle_search import _clear_peaks
from gearfem.solver.ltca.influence import UnitStresses

BENCHMARKS = Path(__file__).parents[1] / "benchmarks"
SAMPLE = (0, 5, 9, 12, 14, 15, 16, 19, 21, 23, 26, 28, 29, 51)


@pytest.fixture
def script(monkeypatch):
    monkeypatch.syspath_prepend(BENCHMARKS)
    return importlib.import_module("random_designs")


def changed(case, changes):
    case = deepcopy(case)
    for key, value in changes.items():
        set_key(case, key, value)
    return case


@pytest.mark.parametrize("number", SAMPLE)
def test_a_design_finishes_in_balance(script, number):
    trial = script.attempt(script.design(number))
    assert (trial.faults, trial.refusals) == ([], []) and trial.balances


def test_the_sample_has_every_kind_that_is_drawn(script):
    kinds = [{script.design(number)["kind"] for number in numbers} for numbers in (SAMPLE, range(30))]
    assert kinds[0] == kinds[1] == set(gearfem.kinds.KINDS) - {"gearbox", "tooth_bending"}  # which it does not draw


def test_designs_with_three_slips_are_refused_soundly_or_finish(script):
    trials = []
    for number in range(1000, 1090):
        case, dice = script.design(number), script.Dice(-number)
        for _ in range(3):
            dice.slip(case)
        trials.append(script.attempt(changed(case, {"analysis.model": "none"} if "analysis" in case else {})))
    assert [fault for trial in trials for fault in trial.faults] == []
    assert sum(trial.advice_followed for trial in trials) >= 5


@pytest.mark.parametrize(
    ("number", "path"),
    [(0, "fe.forces.radial"), (0, "fe.wheel_torque"), (23, "beam.reactions.0.force.1"), (29, "fatigue.part.sigma_eq")],
)
def test_statics_finds_a_wrong_figure(script, number, path):
    case = script.design(number)
    result = gearfem.run(build_case(changed(case, {"analysis.model": "none"} if case["kind"] == "shaft" else {})))
    balances = importlib.import_module("designs.statics").balances(
        case, changed(result.data, {path: 1.2 * result[path]})
    )
    assert any(abs(error) > allowed for _, error, allowed in balances)


def properties_of(script, number):
    trial, case = script.Trial(), changed(script.design(number), {"analysis.model": "none"})
    script.check_properties(trial, script.variant(number, case, 0), script.Dice(number))
    return trial


@pytest.mark.parametrize("number", [9, 16, 256])
def test_a_design_has_the_properties_that_need_no_fe(script, number):
    trial = properties_of(script, number)
    assert (trial.faults, list(trial.properties)) == ([], ["more torque", "more hours", "Miner's sum"])


def test_the_properties_find_a_bearing_that_is_rated_for_one_row(script, monkeypatch):
    monkeypatch.setattr("gearfem.analytic.bearings.rating.mean_load", lambda kind, loads, revolutions: loads[0])
    assert any(fault.startswith("Miner's sum") for fault in properties_of(script, 9).faults)


def pair_case(kind, changes):
    gears = {part: {"teeth": z, "face_width": 12, "material": "18KhGT"} for part, z in (("pinion", 23), ("wheel", 61))}
    case = {"kind": kind, "pair": {"module": 3.0003}, **gears, "load": {"torque": 50}, "analysis": {"model": "none"}}
    return changed(case, changes)


@pytest.mark.parametrize(
    ("kind", "changes"),
    [
        ("cylindrical", {"pinion.bore": 70}),
        ("cylindrical", {"wheel.web": {"rim_thickness": 0.1, "width": 4}}),
        ("cylindrical", {"wheel.internal": True, "wheel.rack.addendum": 0.8, "wheel.outside_diameter": 100}),
        ("cylindrical", {"pinion.modifications.tip_chamfer": 5}),
        ("cylindrical", {"pinion.modifications.tip_relief": {"amount": 10, "length": 90}}),
        ("cylindrical", {"pair.helix_angle": 25, "pair.herringbone_gap": 11}),
        ("bevel", {"pinion.face_width": 90}),
        ("bevel", {"pinion.bore": 90}),
        ("bevel", {"pair.shaft_angle": 130}),
        ("bevel", {"pair.spiral_angle": 35, "pair.cutter_radius": 8}),
    ],
)
def test_the_limit_that_a_refusal_names_is_accepted(script, kind, changes):
    trial = script.attempt(pair_case(kind, changes))
    assert trial.advice_followed and not trial.faults


def test_a_face_of_under_two_modules_is_not_taken_for_a_herringbone(script):
    trial = script.attempt(pair_case("cylindrical", {"pinion.face_width": 4}))
    assert not trial.refusals + trial.faults


@pytest.mark.parametrize("number", [131, 285])
def test_a_protuberance_is_not_taken_for_a_sharp_fillet(script, number):
    """A rack cuts no fillet tighter than its own tip, here 0.25 modules, and little wider on so many teeth."""
    case = changed(script.design(number), {"analysis.model": "none"})
    radius = gearfem.run(build_case(case))["geometry.wheel.fillet_radius"] / case["pair"]["module"]
    assert 0.25 < radius < 0.35


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"pair.center_distance": 160}, "come to a point within their fillets"),
        ({"wheel.bore": 171, "wheel.web": {"rim_thickness": 2, "width": 4}}, "remove the web"),
        ({"pair.helix_angle": 25, "pair.herringbone_gap": 1, "pinion.face_width": 5}, "Each half needs"),
    ],
)
def test_a_refusal_gives_the_true_reason(script, changes, reason):
    assert reason in " ".join(script.attempt(pair_case("cylindrical", changes)).refusals)


def test_a_model_too_flexible_for_single_precision_solves_without_a_warning(monkeypatch, script):
    monkeypatch.setenv("GEARFEM_SOLVER", "pardiso")
    changes = {"pinion.teeth": 24, "analysis": {"model": "plane_strain", "quality": "draft", "contact_zone": False}}
    with warnings.catch_warnings(action="error"):
        result = gearfem.run(build_case(pair_case("cylindrical", changes)))
    assert "single" not in result["fe.pinion.solver"]


def test_wide_strips_on_helical_teeth_carry_no_spikes():
    """Aligned, unmodified teeth load their face almost evenly. An indefinite compliance gave twice the mean."""
    changes = {
        "pair": {"module": 1, "helix_angle": 20},
        "pinion": {"teeth": 400, "face_width": 4, "bore": 415.6, "rack": {"addendum": 0.9}, "material": "18KhGT"},
        "wheel": {"teeth": 500, "face_width": 4, "internal": True, "rack": {"addendum": 0.85}, "material": "18KhGT"},
        "load.torque": 240,
        "analysis": {"quality": "draft", "contact_zone": False},
    }
    assert gearfem.run(build_case(pair_case("cylindrical", changes)))["fe.face_load_factor"] < 1.2


def test_a_narrow_peak_of_line_load_is_rated_whatever_the_positions(script):
    """It passes along the corner of a helical gear's linear relief, between two regular roll positions."""
    properties = importlib.import_module("designs.properties")
    study = properties.Study(script.variant(100, script.design(100), 0), script.Dice(0))
    few, many = (study.rated({"analysis.positions": count}) for count in (24, 96))
    pitting = [name for name in few if name.startswith("check S_H,") and name.endswith("fe")]
    assert len(pitting) == 2 and [few[name] for name in pitting] == pytest.approx([many[n] for n in pitting], rel=0.005)


@pytest.mark.parametrize(
    ("number", "symbol"), [(158, "dang_van"), (222, "dang_van"), (280, "dang_van"), (167, "n_T"), (210, "n_edge")]
)
def test_a_short_peak_beside_a_tip_or_in_the_opposite_fillet_is_found_whatever_the_positions(script, number, symbol):
    properties = importlib.import_module("designs.properties")
    study = properties.Study(script.variant(number, script.design(number), 0), script.Dice(0))
    few, many = (study.rated({"analysis.positions": count}, ("fe.edge_contact",)) for count in (24, 61))
    names = [name for name in few if name.startswith(f"check {symbol},") and name.endswith("fe") and few[name]]
    assert names and [few[name] for name in names] == pytest.approx([many[name] for name in names], rel=0.02)


def test_a_fillet_node_stays_unrated_for_as_long_as_the_contact_is_beside_it():
    """A quadratic element's share of a load passes through zero at a corner that the contact is still near to."""
    stresses = UnitStresses(np.ones((2, 1, 6), np.float32), sparse.csr_array([[1.0, 0.0]]))
    loads = np.array([[0.0, 100.0]], np.float32)
    assert stresses.under(loads, np.array([[0.0, 100.0]])).all()
    assert not stresses.under(loads, np.array([[50.0, 50.0]])).any()


def test_the_peak_clear_of_the_tips_is_steady_on_a_wide_helical_pair():
    """Its lines of contact hardly change as it turns. A jump as each cell nears a tip would be chased in vain."""
    gears = {name: {"teeth": z, "face_width": 90, "material": "18KhGT"} for name, z in (("pinion", 23), ("wheel", 37))}
    keys = {"pair": {"module": 3, "helix_angle": 20}, "load": {"torque": 250}, "analysis": {"quality": "draft"}}
    cycle = loaded_contact(build_case(keys | gears), Request()).nominal.cycle
    peaks = np.array([_clear_peaks(contact).max(axis=1) for contact in cycle.contacts])
    assert (peaks.max(axis=0) < 1.05 * peaks.min(axis=0)).all()


@pytest.mark.parametrize("number", [129, 193, 274, 72], ids=["between sites", "at a tip", "single contact", "wide"])
def test_the_place_that_governs_under_a_flank_is_rated_alike_at_eight_times_the_positions(script, number):
    properties = importlib.import_module("designs.properties")
    study = properties.Study(script.variant(number, script.design(number), 0), script.Dice(0))
    changes = [change for name, change in properties.more_positions(study) if name.startswith("check dang_van")]
    assert len(changes) == 2 and max(changes) < 0.02


def test_more_torque_lowers_the_safety_beside_a_tip_that_a_wide_strip_cannot_come_near(script):
    properties = importlib.import_module("designs.properties")
    study = properties.Study(script.variant(285, script.design(285), 0), script.Dice("properties 285"))
    changes = [change for name, change in properties.more_torque(study) if name.startswith("check dang_van")]
    assert len(changes) == 2 and max(changes) < 0
