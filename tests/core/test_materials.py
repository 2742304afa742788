from pathlib import Path

import numpy as np
import pytest

from gearfem.core.errors import InvalidInput
from gearfem.core.hardness import Hardness
from gearfem.core.materials import KEYS, customise, find, library, usual_case_depth


@pytest.mark.parametrize(
    ("spelling", "name"),
    [
        ("18ХГТ", "18KhGT"), ("18khgt", "18KhGT"), ("18Х2Н4МА", "18Kh2N4MA"), ("18х2н4ва", "18Kh2N4VA"),
        ("20ХН3А", "20KhN3A"), ("Сталь 40Х", "40Kh"), ("40X", "40Kh"), ("40ХН", "40KhN"), ("40XH", "40KhN"),
        ("38Х2МЮА", "38Kh2MYuA"), ("1.6587", "18CrNiMo7-6"), ("SAE 8620", "AISI 8620"), (4140, "AISI 4140"),
    ],
)  # fmt: skip
def test_spellings(spelling, name):
    assert find(spelling).name == name


def test_unknown_names_get_suggestions():
    with pytest.raises(InvalidInput, match="nearest names are 42CrMo4"):
        find("42CrMo")
    with pytest.raises(InvalidInput, match="It holds 18KhGT"):
        find("wood")


def test_every_library_value_has_an_origin_and_is_plausible():
    assert len({steel.name for steel in library()}) >= 12
    for steel in library():
        assert find(steel.name).name == steel.name
        assert {key for key in KEYS[1:13] if getattr(steel, key) is not None} <= set(steel.origins)
        assert steel.case_depth is steel.contact_limit is steel.bending_limit is None
        # The tensile strength of steel is close to 3.4 HB.
        assert steel.tensile_strength / steel.core_hardness.hb == pytest.approx(3.4, rel=0.15)
    assert find("18KhGT").origins["tensile_strength"].typical
    assert not find("18Kh2N4MA").origins["endurance_limit"].typical


def test_hardness_keeps_its_scale_and_converts():
    assert Hardness.parse("57.3 hrc").hrc == 57.3
    assert Hardness.parse("HBW 250") == Hardness.parse("250 НВ") == Hardness(250, "HB")
    assert Hardness(45, "HRC").hv == pytest.approx(446, abs=1)  # ASTM E140 rows that our table leaves out
    assert Hardness(55, "HRC").hb == pytest.approx(560, abs=1)
    for hv in np.linspace(240, 830, 25):
        assert Hardness(Hardness(hv, "HV").hrc, "HRC").hv == pytest.approx(hv)


@pytest.mark.parametrize("text", ["58", 58, "HRC", "580 HRC", "58 HV", "56-62", "HV 58 HRC"])
def test_bad_hardness(text):
    with pytest.raises(InvalidInput):
        Hardness.parse(text)


def test_overrides_are_marked_as_given():
    steel = customise("18KhGT", {"youngs_modulus": 210000, "surface_hardness": "61 HRC", "density": None})
    assert (steel.youngs_modulus, steel.surface_hardness.hrc, steel.density) == (210000, 61, 7850)
    assert steel.origins["youngs_modulus"].source == "given"
    assert steel.core_hardness == find("18KhGT").core_hardness


def test_another_treatment_never_keeps_the_old_values():
    listed = customise("42CrMo4", {"treatment": "Nitrided"})
    assert (str(listed.surface_hardness), listed.case_depth_for(4)) == ("550 HV", pytest.approx(0.4))
    unlisted = customise("18KhGT", {"treatment": "quenched and tempered"})
    keys = ("surface_hardness", "core_hardness", "tensile_strength", "yield_strength", "endurance_limit")
    assert unlisted.missing(*keys) == list(keys)
    assert not set(keys) & set(unlisted.origins)


def test_a_softer_steel_is_weaker_but_a_harder_one_earns_nothing():
    base, soft = find("40Kh"), customise("40Kh", {"surface_hardness": "200 HB"})
    assert soft.core_hardness == soft.surface_hardness
    assert soft.endurance_limit / base.endurance_limit == pytest.approx(200 / 270, rel=0.01)
    assert customise("40Kh", {"tensile_strength": 600}).yield_strength == pytest.approx(500)
    assert customise("40Kh", {"surface_hardness": "320 HB"}).tensile_strength == base.tensile_strength


@pytest.mark.parametrize(
    ("base", "overrides", "keys"),
    [
        (None, {"density": 0, "poisson_ratio": 0.5}, ["density", "poisson_ratio"]),
        (None, {"treatment": "boiled", "core_hardness": "30"}, ["treatment", "core_hardness"]),
        ("40Kh", {"yield_strength": 1000}, ["yield_strength"]),
        ("40Kh", {"case_depth": 1}, ["case_depth"]),
        ("18KhGT", {"surface_hardness": "200 HB"}, ["surface_hardness"]),
    ],
)
def test_faults_name_their_keys(base, overrides, keys):
    with pytest.raises(InvalidInput) as caught:
        customise(base, overrides)
    assert [error.key for error in caught.value.errors] == keys


def test_usual_case_depth_stops_growing():
    assert usual_case_depth("carburised", 50) == pytest.approx(2.8)
    assert usual_case_depth("nitrided", 20) == 0.8
    assert usual_case_depth("normalised", 5) is None


def test_the_manual_lists_the_library():
    page = (Path(__file__).parents[2] / "docs" / "materials.md").read_text(encoding="utf-8")
    listed = []
    for line in page.partition("## Wrought steels")[2].partition("\n## ")[0].splitlines():
        if "`" in line and line.startswith("|"):
            name, core, tensile, yielding, treatments = (cell.strip() for cell in line.split("|")[1:-1])
            for entry in treatments.split(", "):
                treatment, _, surface = entry.partition(" ")
                listed.append((name, treatment.strip("`"), surface or core, core, tensile, yielding))
    assert sorted(listed) == sorted(
        (one.name, one.treatment, str(one.surface_hardness), str(one.core_hardness))
        + (f"{one.tensile_strength:.0f}", f"{one.yield_strength:.0f}")
        for one in library()
    )
    given = {"18Kh2N4MA": 510, "18Kh2N4VA": 450}
    for one in library():
        assert one.endurance_limit == pytest.approx(given.get(one.name, 0.43 * one.tensile_strength), abs=0.51)
