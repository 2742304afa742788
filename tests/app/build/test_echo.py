"""The case that a result echoes runs again, to the same numbers."""

import pytest

import gearfem
from gearfem.examples import shipped
from gearfem.loading import build_case

R007_ALONE = {"analysis.methods": ["r007"], "iso6336": None, "r007.accuracy_grade": 9}
BEARING = {"at": 0, "type": "roller", "bore": 30, "width": 36, "dynamic_rating": 90_000, "static_rating": 95_000}


def numbers(result):
    return {row["path"]: row["value"] for row in result["factors"]}


@pytest.mark.parametrize(
    ("name", "changes"),
    [
        ("planetary", {"oil.viscosity": 460, "sun_mesh.iso6336": {"flank_roughness": 0.4}}),
        ("planetary", R007_ALONE | {"sun_mesh.r007": {"pinion": {"roughness": 0.4}}}),
        ("planetary", {"oil.temperature": 60, "layout.planet_bearings": [BEARING], "sun_mesh.iso6336": {}}),
        ("two-stage-reducer", R007_ALONE | {"meshes.first.r007": {"accuracy_grade": 5}}),
        ("bevel-helical", {"oil.viscosity": 460, "meshes.bevel.iso10300": {"accuracy_grade": 5}}),
        ("vehicle", {"rating.accuracy_grade": 6, "rating.roughness": 0.6, "clutch.pedal": {"type": "mechanical"}}),
        ("road-train", {}),
    ],
)
def test_an_echo_gives_the_same_factors_and_verdict(name, changes):
    result = gearfem.run(gearfem.load(shipped()[name], changes | {"analysis.model": "none"}))
    again = gearfem.run(build_case(result["case"]))
    assert numbers(again) == pytest.approx(numbers(result))
    assert again.verdict == result.verdict


@pytest.mark.parametrize(
    ("name", "key", "value"),
    [
        ("planetary", "sun.idler", True),
        ("planetary", "r007.pinion.roughness", 0.4),
        ("road-train", "pairs.planetary.0.ring.idler", True),
        ("vehicle", "vehicle.cargo", 500),
    ],
)
def test_a_key_without_effect_is_refused_unless_it_has_its_default(name, key, value):
    with pytest.raises(gearfem.CaseError, match=key.removesuffix(".roughness")):
        gearfem.load(shipped()[name], {key: value})
