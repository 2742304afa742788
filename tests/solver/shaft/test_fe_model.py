import math

import numpy as np
import pytest

from gearfem.core import tensors
from gearfem.core.errors import AnalysisError
from gearfem.geometry.shaft import CrossHole, Keyway, Shaft, ShaftSection, Spline, area, second_moment
from gearfem.mesher.fe_mesh import InvertedElement
from gearfem.mesher.shaft.cuts import mesh_cut
from gearfem.mesher.shaft.parts import Submodel
from gearfem.mesher.shaft.turned import retried
from gearfem.solver.fe.material import Elastic
from gearfem.solver.shaft.cuts import _free_faces, _on_planes, solve_cut
from gearfem.solver.shaft.fe_model import solve_submodel

STEEL = Elastic(206000, 0.3)


def saint_venant(points, R, forces):
    """The exact stresses of a solid round bar (Timoshenko and Goodier, bending of a cantilever), for nu = 0.3."""
    (N, V_y, V_z, T, M_y, M_z), (_, y, z), J = forces, points.T, float(second_moment(2 * R, 0))
    peak, fall, cross = 3.6 / (8 * 1.3 * J), 0.4 / 3.6, -1.6 / (4 * 1.3 * J)
    stress = np.zeros((len(points), 6))
    stress[:, 0] = N / area(2 * R, 0) + (M_y * z - M_z * y) / J
    stress[:, 3] = -T * z / (2 * J) + V_y * peak * (R**2 - y**2 - fall * z**2) + V_z * cross * y * z
    stress[:, 5] = T * y / (2 * J) + V_z * peak * (R**2 - z**2 - fall * y**2) + V_y * cross * y * z
    return stress


def error(field, forces):
    exact = saint_venant(field.points, 20, forces)
    ours = field.under(np.tile(forces, (len(field.points), 1)), np.eye(3)[None])[0]
    return np.sqrt((tensors.von_mises(ours - exact) ** 2).mean()) / tensors.von_mises(exact).max()


@pytest.mark.parametrize("load", [0, 1, 2, 3, 5])  # M_y leaves the plane z = 0 free of stress
def test_a_plain_shaft_has_saint_venants_stresses_under_each_section_force(load):
    fields = (
        solve_submodel(Shaft((ShaftSection(40, 100),)), None, STEEL, mesh_density).shown for mesh_density in (1, 2)
    )
    coarse, fine = (error(field, np.eye(6)[load]) for field in fields)
    assert fine < 0.005
    assert fine < coarse / 3 or load not in (1, 2)  # only a shear force has a field that the cells cannot hold


@pytest.mark.parametrize(
    "cut",
    [
        {"keyways": (Keyway(100, 14, 8, 4, 1.2),)},
        {"cross_holes": (CrossHole(100, 6),)},
        {"splines": (Spline(100, 4, 5, 36, 1, 10, tooth_width=12),)},
    ],
)
def test_away_from_its_cut_a_wedge_has_the_stresses_of_a_plain_shaft(cut):
    """Shows that the conditions on the planes of symmetry are right for all six section forces."""
    shaft = Shaft((ShaftSection(40, 200),), **cut)
    model = Submodel(shaft, shaft.notches[0])
    field, _ = solve_cut(mesh_cut(model, 0.6), model.span, model.order, STEEL)
    field = field[np.abs(np.abs(field.points[:, 0] - 100) - 42) < 6]
    # These cells are a third of the diameter long, and a wrong plane is off by the whole stress.
    assert [error(field, load) for load in np.eye(6)[[0, 3, 4, 5]]] == pytest.approx([0] * 4, abs=0.025)
    assert [error(field, load) for load in np.eye(6)[1:3]] == pytest.approx([0] * 2, abs=0.1)


def test_a_small_cross_hole_has_kirschs_factors():
    """3 in tension and 4 in shear for a plate. Just under the surface of a thick body the peak is up to 5 % higher."""
    shaft = Shaft((ShaftSection(100, 300),), cross_holes=(CrossHole(150, 3),))
    field = solve_submodel(shaft, shaft.notches[0], STEEL, 1.0).surfaces[shaft.notches[0]]
    outer = field[field.points[:, 1] > 44]
    assert 3 < tensors.principal(outer.stress[:, 0]).max() * area(100, 0) < 3.25
    assert np.abs(tensors.principal(outer.stress[:, 3])).max() * math.pi * 100**3 / 16 == pytest.approx(4, rel=0.05)


def test_a_shoulder_beside_a_cut_is_read_in_both_models():
    """A shallow keyway in the dead corner of the larger diameter cannot change the shoulder's stresses."""
    shaft = Shaft((ShaftSection(70, 100), ShaftSection(40, 100, 4)), keyways=(Keyway(92, 12, 8, 2, 1.2),))
    keyway, shoulder = shaft.notches
    peaks = [
        tensors.max_shear(solve_submodel(shaft, cut, STEEL, 1.0).surfaces[shoulder].stress[:, 3]).max()
        for cut in (None, keyway)
    ]
    assert peaks[1] == pytest.approx(peaks[0], rel=0.03)


def test_no_cell_cuts_across_the_shaft_beside_a_sharp_keyway():
    shaft = Shaft((ShaftSection(52, 160),), keyways=(Keyway(85, 56, 16, 6, 0.4),))
    mesh = mesh_cut(Submodel(shaft, shaft.notches[0]), 0.65)
    ends = mesh.points[mesh.cells[:, mesh.element.edges], 1:]
    on_surface = np.hypot(*np.moveaxis(mesh.points[mesh.cells[:, 4:], 1:], -1, 0)) > 26 - 1e-4
    on_surface &= np.abs(mesh.points[mesh.cells[:, 4:], 0] - 85) < 45  # the stubs beyond are meant to be coarse
    assert np.linalg.norm(ends.mean(axis=2)[on_surface], axis=1).min() > 0.95 * 26


def test_an_open_keyway_is_meshed_though_its_fillet_is_narrow_in_the_stubs():
    shaft = Shaft((ShaftSection(220.6, 98),), keyways=(Keyway(49, 98, 56.176122231362, 22.301588353, 2.2779653047),))
    model = Submodel(shaft, shaft.notches[0])
    z = np.linspace(0, 28.088, 1001)
    section = math.pi * 110.3**2 / 2 - np.trapezoid(np.sqrt(110.3**2 - z**2) - 88, z)
    assert mesh_cut(model, 0.667).weights().sum() == pytest.approx(section * (98 + sum(model.span.stubs)), rel=2e-3)


@pytest.mark.parametrize(
    ("section", "keyway"),
    [
        (ShaftSection(40, 100), Keyway(50, 36, 12, 5, 0.4)),
        (ShaftSection(40, 100, bore=26), Keyway(50, 36, 12, 5, 0.3)),  # the bore limits the magnification
        (ShaftSection(40, 100), Keyway(19.5, 36, 12, 5, 0.3)),  # and here the end of the shaft
    ],
)
def test_a_keyway_that_is_meshed_with_a_magnified_fillet_has_its_true_surface(section, keyway):
    shaft = Shaft((section,), keyways=(keyway,))
    model = Submodel(shaft, shaft.notches[0])
    assert model.magnification > 1.5
    mesh = mesh_cut(model, 0.65)
    x, y, z = mesh.points[np.unique(_free_faces(mesh, _on_planes(mesh.points, 1)))].T
    r, radius = np.hypot(y, z), keyway.radius
    turned = np.isclose(r, 20, atol=1e-6) | np.isclose(r, section.bore / 2, atol=1e-6)
    along = (np.abs(x - keyway.at) - (keyway.length - keyway.width) / 2).clip(0)
    outside = (np.hypot(along, z) - (keyway.width / 2 - radius)).clip(0)
    below = (20 - keyway.depth + radius - y).clip(0)
    on_cut = ~turned & (y > 0) & (np.abs(x - keyway.at) < keyway.length / 2 + 1)
    assert on_cut.sum() > 500
    assert np.hypot(outside, below)[on_cut] == pytest.approx(radius, rel=0.02)


def test_a_magnified_fillet_gives_the_peaks_of_a_plain_mesh_with_far_fewer_unknowns(monkeypatch):
    """5 % is the least error that a keyway's result claims."""
    shaft = Shaft((ShaftSection(30, 80),), keyways=(Keyway(40, 12, 8, 4, 0.4),))
    (keyway,) = shaft.notches
    magnified = solve_submodel(shaft, keyway, STEEL, 1.0)
    monkeypatch.setattr(Submodel, "magnification", 1.0)
    plain = solve_submodel(shaft, keyway, STEEL, 1.0)
    assert magnified.peaks[keyway].kt == pytest.approx(plain.peaks[keyway].kt, rel=0.05)
    assert magnified.unknowns < 0.7 * plain.unknowns


def test_a_step_in_the_bore_does_not_take_the_peak_of_the_shoulder_outside_it():
    """Near the axis a bent shaft has hardly any stress."""
    shaft = Shaft((ShaftSection(50, 100), ShaftSection(40, 100, 0.5, bore=8, bore_fillet=4)))
    surfaces = solve_submodel(shaft, None, STEEL, 0.65).surfaces
    shoulder, bore_step = (np.abs(surfaces[notch].stress[:, 5, 0]).max() for notch in shaft.notches)
    assert bore_step < 0.2 * shoulder


def test_the_reading_of_a_cut_ends_where_the_cut_does():
    """Or a load just beside it would count."""
    shaft = Shaft((ShaftSection(40, 100),), cross_holes=(CrossHole(50, 18),))
    x = solve_submodel(shaft, shaft.notches[0], STEEL, 0.45).surfaces[shaft.notches[0]].points[:, 0]
    assert (x.min(), x.max()) == pytest.approx((41, 59))


def test_a_hole_in_a_thin_tube_is_meshed_and_its_peak_has_settled():
    """The wall is a hundredth of the diameter. 2.5 % is the least error that a hole's result claims."""
    shaft = Shaft((ShaftSection(100, 600, bore=98),), cross_holes=(CrossHole(300, 30),))
    (hole,) = shaft.notches
    fields = (solve_submodel(shaft, hole, STEEL, mesh_density).surfaces[hole] for mesh_density in (1, 2))
    standard, finer = (tensors.von_mises(field.stress[:, [0, 3]]).max(axis=0) for field in fields)
    assert standard == pytest.approx(finer, rel=0.025)


def test_a_mesh_that_folds_is_made_again_finer():
    tried = []

    def folding(finer):
        tried.append(finer)
        raise InvertedElement("It folds.")

    with pytest.raises(AnalysisError, match="could not mesh the groove"):
        retried(folding, "groove")
    assert len(tried) > 1
    assert tried == sorted(set(tried))
