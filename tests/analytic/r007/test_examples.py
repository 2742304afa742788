"""Examples 1 and 2 of R.007-2004.

The expected figures are not the printed ones, which have slips (docs/sources.md), but the guide's formulas worked from
the examples' inputs in a separate model-computed calculation. Gear 1 drives and is the larger.
"""

import importlib
import math
from pathlib import Path

import pytest

from gearfem.analytic.r007 import bending, bevel_factors, contact, distribution

# That calculation takes K_ke at the driver's cone and not the pinion's, and example 1's two torques differ by 0.3 %
# from its ratio.
TOLERANCE = 0.005

EXAMPLE_1 = {
    "K_be": 0.14389, "V": 19.701, "K_Halpha": 1.0533, "K_Hbeta": 1.1118, "K_HV": (1.2926, 1.2934), "Z_H": 1.633,
    "Z_E": 268.43, "Z_eps": 0.91454, "sigma_H": (1069.1, 1067.8), "K_Fbeta": 1.2137, "K_FV": (1.3335, 1.3344),
    "Y_beta": 0.8248, "gear_1.sigma_F_peak": 409.91, "gear_1.sigma_FP_peak": 1955.8,
}  # fmt: skip
EXAMPLE_1_GEARS = {
    "Z_R": (0.95, 0.95), "Z_V": (1.0737, 1.0737), "Z_L": (1, 1), "Z_X": (1, 1), "Z_N": (0.87336, 0.87199),
    "sigma_HP": (956.14, 988.71), "contact_margin": (0.89438, 0.92597), "rho_v": (25.182, 25.182),
    "S_sub": (1.5911, 1.8387), "S_sub_peak": (1.7276, 1.997), "z_v": (42.783, 41.397), "Y_F": (3.6869, 4.2594),
    "Y_delta": (0.93494, 0.93494), "sigma_F": (381.32, 440.02), "sigma_FP": (642.61, 643.23),
    "bending_margin": (1.6852, 1.4618),
}  # fmt: skip
EXAMPLE_2 = {
    "eps_beta": 1.0594, "V": 18.267, "c_prime": 17186, "K_eps": 0.98664, "f_ky": 10.411, "K_Halpha": 0.75153,
    "K_Hbeta": 1.1441, "K_HV": 1.509, "Z_H": 2.4182, "Z_E": 189.81, "Z_eps": 1, "sigma_H": 557.5, "K_Falpha": 0.72326,
    "K_Fbeta": 1.0747, "K_FV": 1.7038, "Y_beta": 0.90677, "Y_eps": 1,
}  # fmt: skip
EXAMPLE_2_GEARS = {
    "Z_R": (0.95, 0.95), "Z_V": (1.0696, 1.0696), "Z_L": (1, 1), "Z_X": (1, 1), "Y_F": (3.5317, 3.5534),
    "sigma_F": (116.16, 116.87),
}  # fmt: skip


@pytest.fixture
def examples(monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks" / "validation")
    return importlib.import_module("r007")


def misses(sheet, of_pair, of_gears):
    expected = [(name, one) for name, value in of_pair.items() for one in (value if type(value) is tuple else [value])]
    expected += [(f"gear_{n}.{name}", value) for name, both in of_gears.items() for n, value in enumerate(both, 1)]
    return [(name, sheet[name], value) for name, value in expected if abs(sheet[name] / value - 1) > TOLERANCE]


def test_example_1_from_its_inputs(examples):
    assert misses(examples.example_1(), EXAMPLE_1, EXAMPLE_1_GEARS) == []


def test_example_2_from_its_inputs(examples):
    assert misses(examples.example_2(), EXAMPLE_2, EXAMPLE_2_GEARS) == []


def test_example_1_fails_in_pitting_alone(examples):
    failed = {(check.failure_mode, check.component) for check in examples.example_1().checks if check.status == "fail"}
    assert failed == {("pitting", "pinion"), ("pitting", "wheel")}


def test_each_printed_value_is_reproduced_or_has_its_cause(examples):
    assert [row for row in examples.rows() if (abs(row.ours / row.reference - 1) > TOLERANCE) != bool(row.note)] == []


def test_single_steps_from_the_printed_factors():
    shaft_angle, delta_2 = math.radians(22), math.radians(10.8233)
    Z, K_H = 1.632 * 268 * 0.916, 1.35 * 1.049 * 1.112 * 1.248
    assert bevel_factors.contact_stress(Z, 4.68e6, K_H, 250.84, 100.324, shaft_angle, delta_2) == pytest.approx(
        1047.7, rel=2e-4
    )
    K_H = 1.25 * 0.695 * 1.195 * 1.697
    assert contact.contact_stress(2.419 * 190, 14736842, K_H, 489.65, 1.425, 230) == pytest.approx(581.81, rel=2e-4)
    assert distribution.root_face_factor(1.195, 12, 233.12) == pytest.approx(1.1188, rel=2e-4)
    K_F = 1.25 * 0.667 * 1.119 * 1.817
    assert bending.root_stress(2 * 21e6 / 694.55, K_F, 3.784 * 0.916, 12, 230) == pytest.approx(128.74, rel=2e-4)
