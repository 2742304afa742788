"""ISO 10300 and ISO 23509 against their published samples, as afuentesaz/AGMAStandards transcribes them."""

from copy import deepcopy

from row import PUBLISHED, Row

import gearfem
from gearfem.examples import shipped

TITLE = "ISO 10300:2023 and ISO 23509:2016"
KIND = PUBLISHED
METHOD = (
    "Each case starts from the sample's initial data. Sample 3 is given its printed pitch angle, since the standard "
    "stops its search for the cones at a residual of 1 %. The tolerance is at least one printed digit.\n"
)

# A pair of values is the pinion's and the wheel's. Lengths are in mm, angles in degrees, forces in N, stresses in MPa.
_SPIRAL = {
    **{"delta": (19.747, 70.253), "R_e": 93.973, "R_m": (81.273, 81.273), "d_m": (54.918, 152.987), "m_mn": 3.213},
    **{"beta_e": 36.846, "beta_i": 33.946, "h_am": (4.836, 1.591), "h_fm": (2.394, 5.639), "x_sm": (0.037, -0.055)},
    **{"s_mn": (6.465, 3.511), "delta_a": (26.240, 72.387), "delta_f": (17.613, 63.760), "h_ae": (6.281, 2.064)},
    **{"d_ae": (75.324, 178.288), "d_fe": (58.102, 172.106), "t_xo": (86.324, 29.808), "d_v": (58.350, 452.804)},
    **{"z_v": (14.875, 115.431), "z_vn": (25.594, 198.613), "alpha_vet": 23.957, "beta_vb": 32.615, "p_vet": 11.262},
    **{"g_valpha": 13.120, "b_veff": 21.590, "eps_valpha": 1.165, "eps_vbeta": 1.227, "beta_B": 13.468},
    **{"rho_t": 13.173, "rho_rel": 12.459, "l_bm": 22.442, "F_mt1": 10925.3, "F_n": 14193.3, "K_v": 1.020},
    **{"K_Hbeta": 1.650, "K_F0": 1, "K_Halpha": 1.161, "Z_MB": 0.916, "Z_LS": 0.935, "Z_E": 191.646},
    **{"pinion.Z_L": 0.992, "pinion.Z_v": 0.974, "pinion.Z_R": 0.930, "sigma_H0": 1168.5, "pinion.sigma_H": 1712.8},
    **{"pinion.sigma_HP": 1617.8, "pinion.S_H": 0.944, "pinion.E": 0.385, "pinion.G": -0.496, "pinion.H": -0.934},
    **{"pinion.theta": 50.783, "pinion.s_Fn": 7.423, "pinion.rho_F": 1.023, "pinion.h_Fa": 6.405},
    **{"pinion.alpha_Fan": 31.534, "pinion.Y_deltarelT": 1.010, "Y_Fa": (2.033, 2.480), "q_s": (3.630, 2.166)},
    **{"Y_Sa": (2.022, 1.706), "Y_eps": 0.625, "pinion.Y_BS": 1.054, "Y_LS": 0.873, "pinion.Y_RrelT": 0.972},
    **{"sigma_F0": (316.5, 325.9), "sigma_F": (680.1, 700.1), "sigma_FP": (942.0, 929.8), "S_F": (1.385, 1.328)},
}
_GLEASON = {
    **{"delta": (21.291, 68.321), "d_m": (53.384, 141.877), "wheel.beta_m": 38.609, "zeta_m": 10.603, "R_e": 91.468},
    **{"alpha_lim": -2.252, "alpha_n": 17.748, "m_mn": 2.640, "s_mn": (4.922, 3.241), "beta_e": 47.674},
    **{"eps_valpha": 1.010, "eps_vbeta": 2.096, "b_v": 29.271, "rho_rel": 17.926, "l_bm": 13.397, "F_vmt": 10427.4},
    **{"K_F0": 1.060, "K_Halpha": 1, "Z_MB": 0.963, "Z_LS": 0.703, "Z_Hyp": 0.952, "F_n": 15298.7},
    **{"Y_Fa": (2.047, 2.403), "Y_Sa": (1.903, 1.690), "pinion.Y_BS": 1.909, "sigma_FP": (936.4, 929.0)},
}
_OERLIKON = {
    **{"pinion.delta": 24.763, "pinion.d_m": 51.258, "pinion.beta_m": 44.991, "alpha_lim": -4.132, "beta_e": 31.334},
    **{"eps_vbeta": 0.860, "rho_rel": 14.012, "l_bm": 21.377, "K_v": 1, "K_Fbeta": 1.633, "Z_MB": 0.937, "Z_LS": 0.961},
    **{"Z_Hyp": 0.829, "sigma_H0": 1194.5, "pinion.sigma_H": 1609.2, "Y_eps": 0.662, "sigma_F0": (316.7, 328.8)},
    **{"sigma_F": (568.9, 590.5), "sigma_FP": (1011.5, 997.9)},
}
_KLINGELNBERG = {
    **{"delta": (18.200, 71.360), "d_m": (99.38, 343.151), "pinion.beta_m": 42.922, "alpha_lim": -1.731},
    **{"alpha_e": 20.731, "m_mn": 6.065, "beta_e": 39.966, "beta_i": 19.426, "wheel.d_ae": 403.102},
}

_BACKLASH = {"backlash": 0.2, "backlash_at": "outer_transverse"}
SAMPLE_2 = {
    "pair": {"hypoid_offset": 15, "wheel_pitch_diameter": 170, "spiral_angle": 50, "cutter_radius": 63.5, **_BACKLASH},
    **{"pair.proportions": {"c_ham": 0.35, "k_t": 0.1}, "pinion.teeth": 13, "wheel.teeth": 42, "wheel.face_width": 30},
    **{"load.torque": 250, "iso10300.pitch_deviation": 23.5},
}
SAMPLE_3 = {
    "pair": {"hypoid_offset": 31.75, "wheel_mean_diameter": 146.7, "wheel_spiral_angle": 21.009, **_BACKLASH},
    **{"pair.hypoid_method": "oerlikon", "pair.cutter_radius": 76, "pair.blade_groups": 13, "pair.depth": "uniform"},
    **{"pair.proportions": {"c_ham": 0.275, "k_t": 0.1}, "pinion.teeth": 9, "wheel.teeth": 34, "wheel.face_width": 26},
    **{"load.torque": 250, "load.speed": 4500, "iso10300.Rz_root": 10, "iso10300.factors.sigma_Flim": 500},
}
SAMPLE_4 = {
    "pair": {"hypoid_offset": 40, "wheel_pitch_diameter": 400, "wheel_spiral_angle": 30, "cutter_radius": 135},
    **{"pair.blade_groups": 5, "pair.depth": "uniform", "pair.pressure_angle": 19, "pair.coast_pressure_angle": 21},
    **{"pinion.teeth": 12, "wheel.teeth": 49, "wheel.face_width": 60, "pinion.profile_shift": 0.2},
}
_SAMPLES = (
    ("ISO/TR 10300-30, sample 1; ISO 23509, F.2", {}, _SPIRAL),
    ("ISO/TR 10300-30, sample 2; ISO 23509, F.3", SAMPLE_2, _GLEASON),
    ("ISO/TR 10300-30, sample 3; ISO 23509, F.4", SAMPLE_3 | {"pair.wheel_pitch_angle": 63.212}, _OERLIKON),
    ("ISO 23509, F.5", SAMPLE_4, _KLINGELNBERG),
)


def rows() -> list[Row]:
    found = []
    for source, changes, published in _SAMPLES:
        result = gearfem.run(gearfem.load(shipped()["iso-10300"], deepcopy(changes)))
        for symbol, values in published.items():
            both = isinstance(values, tuple)
            named = zip((f"pinion.{symbol}", f"wheel.{symbol}"), values, strict=True) if both else [(symbol, values)]
            for name, value in named:
                tolerance = max(0.005, round(0.001 / abs(value), 3))
                found.append(Row(source, name, value, result[f"analytic.iso10300.{name}"], tolerance=tolerance))
    return found
