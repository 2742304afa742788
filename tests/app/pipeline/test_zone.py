"""The contact zone of gear pairs and the fatigue under it, through whole runs."""

import meshio
import numpy as np
import pytest

import gearfem
from gearfem.core.errors import AnalysisError
from gearfem.pipeline import design_load
from gearfem.solver.submodel.teeth import ContactSite

FZG = """
kind: cylindrical
pair: {module: 4.5}
pinion: {teeth: 16, face_width: 14, profile_shift: 0.1817, tip_diameter: 82.6353, bore: 30, material: &steel
  {base: 18KhGT, youngs_modulus: 206000, poisson_ratio: 0.3}}
wheel: {teeth: 24, face_width: 14, profile_shift: 0.1715, tip_diameter: 118.5435, bore: 30, material: *steel}
load: {torque: 200, speed: 100, life: 10000}
analysis: {model: plane_strain, quality: draft}
"""
SOLID = """
kind: %s
pair: {module: 3, %s}
pinion: {teeth: 23, face_width: 12, material: 18KhGT}
wheel: {teeth: 37, face_width: 12, material: 18KhGT}
load: {torque: 100, speed: 100, life: 10000, friction: 0.05}
analysis: {quality: draft}
"""
LIGHT = {"load.torque": 150}
COLUMNS = "depth [mm]", "Dang Van safety [-]"
STEEL = {"material": "18KhGT"}


@pytest.fixture
def run(write_file):
    return lambda changes=None, text=FZG: gearfem.run(gearfem.load(write_file(text), changes))


def checks(result):
    return [check["status"] for check in result["checks"] if check["symbol"] == "dang_van"]


def warned(result, words):
    return any(words in warning for warning in result["warnings"])


def table(name, *rows):
    return [{"depth": depth, name: value} for depth, value in rows]


@pytest.mark.parametrize(("teeth", "torque"), [((17, 200), 30), ((17, 60), 30), ((18, 58), 10)])
def test_a_narrow_strip_near_the_base_circle_still_follows_hertz(run, teeth, torque):
    """The flank's curvature changes fast there, so any roughness of its interpolation would spike the pressure."""
    gears = {part: {"teeth": z, "face_width": 40} | STEEL for part, z in zip(("pinion", "wheel"), teeth, strict=True)}
    result = run({"pair.module": 4, "load.torque": torque, "analysis.quality": "standard"} | gears)
    worst = result["fe.contact_zone.worst"]
    assert worst["pressure"] == pytest.approx(worst["hertz"]["pressure"], rel=0.03)


def test_the_strip_is_in_plane_strain_in_either_plane_model(run):
    strain, stress = run(), run({"analysis.model": "plane_stress"})
    for path in ("pitch.pressure", "pitch.max_shear"):
        assert stress[f"fe.contact_zone.{path}"] == pytest.approx(strain[f"fe.contact_zone.{path}"], rel=0.01)
    safety = "fatigue.wheel.subsurface.safety"
    assert stress[safety] == pytest.approx(strain[safety], rel=0.03)


def test_pitch_point_agrees_with_calculix(run, tmp_path):
    """CalculiX 2.20 on whole teeth with a resolved contact gives 1345 and 428.5 MPa; Hertz's shear is 6 % lower."""
    result = run()
    pitch = result["fe.contact_zone.pitch"]
    assert (pitch["pressure"], pitch["max_shear"]) == pytest.approx((1345, 428.5), rel=0.015)
    assert pitch["line_load"] == pytest.approx(200e3 / (36 * np.cos(np.radians(20))) / 14)
    assert result["fe.contact_zone.worst.pressure"] == pytest.approx(result["fe.contact_pressure"], rel=0.01)
    result.save(tmp_path / "out", pictures=False)
    stress = meshio.read(tmp_path / "out" / "contact_zone_pitch-pinion.vtu").point_data["stress"]
    assert -stress[:, 1].min() == pytest.approx(1345, rel=0.02)


@pytest.mark.parametrize(("kind", "keys"), [("cylindrical", "helix_angle: -25"), ("bevel", "spiral_angle: 30")])
def test_slanting_lines_follow_hertz(run, kind, keys):
    """The zone's gap comes from the teeth's own sections, and Hertz's from the flanks' curvature."""
    result = run(text=SOLID % (kind, keys))
    for name in ("pitch", "worst"):
        zone = result[f"fe.contact_zone.{name}"]
        for key in ("pressure", "half_width"):
            assert zone[key] == pytest.approx(zone["hertz"][key], rel=0.03)
        assert 1 < zone["max_shear"] / zone["hertz"]["max_shear"] < 1.2
    assert checks(result) == ["pass", "pass"]


def test_friction_reverses_at_the_pitch_point_and_with_the_driver(run):
    """Below the pitch line a driving tooth is dragged towards its root, which stretches the surface behind it."""
    for driver, traction in (("pinion", -0.2), ("wheel", 0.2)):
        result = run({"load.friction": 0.2, "load.driver": driver})
        pitch, worst = result["fe.contact_zone.pitch"], result["fe.contact_zone.worst"]
        assert worst["roll_length"] < pitch["roll_length"]
        assert (pitch["traction"], worst["traction"]) == (0, traction)
        body = result.figures.scenes["contact_zone_worst"].bodies["pinion"]
        near = np.linalg.norm(body.points, axis=1) < 2 * worst["half_width"]
        stretched = body.points[near][body.stress[0, near, 0].argmax()]
        assert stretched[0] / worst["half_width"] == pytest.approx(-np.sign(traction), abs=0.25)


def test_uniform_steel_meets_its_limit_at_the_orthogonal_shear(run):
    """Under Hertz's contact the mesoscopic shear is a quarter of the pressure, against half of Murakami's limit."""
    result = run({"load.torque": 20, "pinion.hardness_profile": table("hardness", (0, 300), (1, 300))})
    entry = result["fatigue.pinion.subsurface"]
    assert entry["safety"] == pytest.approx(1.56 * (300 + 120) / 20 ** (1 / 6) / 2 / (entry["pressure"] / 4), rel=0.03)
    assert entry["critical_depth"] / result["fe.contact_zone.worst.half_width"] == pytest.approx(0.5, abs=0.15)
    assert entry["least_case_depth"] is None
    depths, safety = (np.array(result.figures.tables["subsurface_pinion"][key]) for key in COLUMNS)
    assert (np.diff(safety[depths > entry["critical_depth"]]) > 0).all()


def test_least_case_depth_is_just_enough(run):
    least = run(LIGHT)["fatigue.pinion.subsurface.least_case_depth"]
    thin, thick = (run(LIGHT | {"pinion.material.case_depth": least * factor}) for factor in (0.95, 1.01))
    assert (checks(thin), checks(thick)) == (["fail", "pass"], ["pass", "pass"])
    assert thin["fatigue.pinion.subsurface.critical_depth"] > thin["fatigue.wheel.subsurface.critical_depth"]


def test_the_rating_takes_the_load_factors_and_residual_tension(run):
    plain = run(LIGHT)
    harder = run(
        LIGHT | {"load.application_factor": 1.44, "wheel.residual_stress": table("stress", (0, 200), (2, 200))}
    )
    pinion, wheel = (
        harder[key] / plain[key] for key in ("fatigue.pinion.subsurface.safety", "fatigue.wheel.subsurface.safety")
    )
    assert pinion == pytest.approx(1 / 1.2, rel=0.03)  # Hertz: the root of the load
    assert wheel < 0.95 * pinion
    assert harder["fe.contact_zone"] == plain["fe.contact_zone"]


def test_the_heaviest_load_is_rated_where_neither_point_has_it(run):
    """In this ring the pitch point and the sharpest curvature both lie where two pairs share the load."""
    ring = {"teeth": 24, "face_width": 14, "internal": True, "profile_shift": 0.5, "tip_diameter": 105.3}
    pinion = {"teeth": 16, "face_width": 14}
    result = run({"pinion": pinion | STEEL, "wheel": ring | STEEL, "load.torque": 50})
    loads = {name: zone["line_load"] for name, zone in result["fe.contact_zone"].items()}
    assert loads["heaviest"] == pytest.approx(50e3 / (36 * np.cos(np.radians(20))) / 14)
    assert loads["heaviest"] > 1.1 * max(loads["pitch"], loads["worst"])


def test_warnings(run):
    result = run({"load.torque": 900, "pinion.hardness_profile": table("hardness", (0, 700), (0.8, 550))})
    assert warned(result, "wheel's flank yields")
    assert warned(result, "pinion's hardness_profile ends at 550 HV")
    assert not warned(run(LIGHT), "flank yields")


@pytest.mark.parametrize(
    "changes",
    [
        {"load.speed": None},
        {"pinion.material": {"youngs_modulus": 206000}, "wheel.material": {"youngs_modulus": 206000}},
    ],
)
def test_what_cannot_be_rated_does_not_pass(run, changes):
    assert checks(run(LIGHT | changes)) == ["not assessed"] * 2


def test_it_can_be_switched_off(run):
    result = run({"analysis.contact_zone": False})
    assert (result["fe.contact_zone"], result["fatigue.pinion.subsurface"], checks(result)) == (None, None, [])


@pytest.mark.parametrize(("key", "name"), [("hardness_profile", "hardness"), ("residual_stress", "stress")])
def test_a_table_out_of_order_is_refused(cli, write_file, pair_text, key, name):
    rows = table(name, (0, 700), (1, 400), (0.5, 600))
    done = cli("check", write_file(pair_text.replace("teeth: 37", f"teeth: 37\n  {key}: {rows}")))
    assert done.exit_code == 2
    assert f"wheel.{key}" in done.output
    assert "0.5 mm after 1 mm" in done.output


def twenty_on_forty_one(teeth=20, **modifications):
    gear = {"face_width": 40, "modifications": modifications} | STEEL
    return {"pair.module": 4, "load.torque": 450, "pinion": gear | {"teeth": teeth}, "wheel": gear | {"teeth": 41}}


def test_a_peak_on_a_short_relief_is_resolved_and_rated(run):
    """CalculiX 2.20 with the relief cut into the mesh: 1655 MPa, on a strip round a radius of 37.868 mm."""
    relief = {"amount": 30, "length": 0.75, "shape": "parabolic"}
    result = run(twenty_on_forty_one(tip_relief=relief) | {"analysis.quality": "standard"})
    worst = result["fe.contact_zone.worst"]
    assert worst["pressure"] == pytest.approx(1655, rel=0.03)
    assert np.hypot(worst["roll_length"], 40 * np.cos(np.radians(20))) == pytest.approx(37.868, abs=0.02)
    assert result["fatigue.pinion.subsurface.place"] == "worst"
    assert not warned(result, "too near an edge")


def test_the_worst_place_beside_an_edge_does_not_depend_on_the_positions(run):
    few, many = (run(twenty_on_forty_one(17) | {"analysis.positions": count}) for count in (24, 192))
    assert few["fe.contact_zone.worst.pressure"] == pytest.approx(many["fe.contact_zone.worst.pressure"], rel=0.01)


def evenly_hard(run, teeth, torque):
    """The pinion's subsurface rating, its peak pressure at the design load, and the whole result."""
    changes = twenty_on_forty_one(teeth) | {"load.torque": torque, "wheel.teeth": 90}
    profile = [{"depth": 0, "hardness": 300}, {"depth": 5, "hardness": 300}]
    result = run(changes | {"pinion.hardness_profile": profile})
    return result["fatigue.pinion.subsurface"], result["fatigue.pinion.contact_pressure"], result


def without_running_in(monkeypatch):
    contacts = design_load.subsurface_contacts
    monkeypatch.setattr(design_load, "subsurface_contacts", lambda *arguments: contacts(*arguments[:2]))


def test_a_peak_that_runs_in_leaves_the_rating_to_the_worst_resolved_contact(run):
    rating, _, result = evenly_hard(run, 17, 200)
    assert rating["place"] == "worst" and rating["pressure"] > result["fe.contact_pressure_run_in"]


@pytest.mark.parametrize(("teeth", "torque"), [(17, 200), (30, 1e-5)], ids=["at a tip's edge", "too narrow to mesh"])
def test_a_peak_that_the_submodel_cannot_resolve_is_rated_under_the_flank(run, monkeypatch, teeth, torque):
    """At even hardness the safety is inverse to the pressure, so a contact that FE resolves gives the right value."""
    without_running_in(monkeypatch)
    resolved, _, _ = evenly_hard(run, 30, 200)
    rating, peak, result = evenly_hard(run, teeth, torque)
    assert (resolved["place"], rating["place"]) == ("worst", "hertz_worst")
    assert result["fe.contact_zone.worst"] is None or peak > 1.3 * result["fe.contact_zone.worst.pressure"]
    assert rating["safety"] * peak == pytest.approx(resolved["safety"] * resolved["pressure"], rel=0.05)


def test_a_tooth_tip_can_govern_under_less_than_the_highest_pressure(run):
    """A half-space's safety is inverse to its pressure, so it would put the governing place at the peak."""
    rating, peak, _ = evenly_hard(run, 23, 1600)
    assert rating["place"] == "wheel_tip" and rating["pressure"] < 0.99 * peak


@pytest.mark.parametrize(("torque", "status"), [(150, "not assessed"), (1500, "fail")])
def test_a_loaded_tip_that_cannot_be_resolved_lets_the_check_fail_but_not_pass(run, monkeypatch, torque, status):
    assert checks(run(LIGHT)) == ["pass", "pass"]
    resolve = ContactSite.resolve

    def not_at_the_pinions_tip(site, traction):
        if site.clearance(1) < 3:
            raise AnalysisError("The pressure in the contact zone did not converge.")
        return resolve(site, traction)

    monkeypatch.setattr(ContactSite, "resolve", not_at_the_pinions_tip)
    assert checks(run({"load.torque": torque})) == [status, status]
