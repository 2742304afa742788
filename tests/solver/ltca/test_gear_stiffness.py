"""A gear that is solved from one half, against the whole gear in SciPy's SuperLU."""

import math

import numpy as np
import pytest
from scipy import sparse
from scipy.sparse.linalg import splu

from gearfem.geometry.cutting import GearDrawing, PairDrawing, cut_pair
from gearfem.geometry.gear import Web
from gearfem.mesher.gear.constraints import master_nodes, multipoint_constraints
from gearfem.mesher.gear.sweep import mesh_gear
from gearfem.mesher.gear.symmetry import halves_of, symmetries_of
from gearfem.solver.fe.assembly import stiffness
from gearfem.solver.fe.linear import factorise_for_many
from gearfem.solver.fe.material import Elastic
from gearfem.solver.ltca import influence
from gearfem.solver.ltca.gear_stiffness import gear_stiffness, ordering_coordinates

STEEL = Elastic(210e3, 0.3)


def meshed_gear(width, helix, web=None, **pair):
    drawings = GearDrawing(30, width, 0.0, web=web), GearDrawing(40, width, 0.0)
    gear = cut_pair(PairDrawing(2.0, *drawings, helix_angle=math.radians(helix), **pair)).pinion
    return mesh_gear(gear, gear.spans, 1, 0.4)


@pytest.mark.parametrize(
    ("gear", "at_mid_face", "signs", "flexible"),
    [
        ({"width": 12, "helix": 0, "web": Web(7, 4, 2)}, False, [-1, 1, 1], True),
        ({"width": 15, "helix": 25}, False, [-1, 1, -1], False),  # three layers
        ({"width": 19, "helix": -25}, False, [-1, 1, -1], False),  # four
        ({"width": 19, "helix": 25}, True, [-1, 1, -1], False),
        ({"width": 20, "helix": 30, "gap": 4}, False, [1, 1, -1], False),
    ],
)
def test_one_half_gives_the_displacements_of_the_whole_under_any_loads(gear, at_mid_face, signs, flexible, monkeypatch):
    if at_mid_face:
        monkeypatch.setattr("gearfem.mesher.gear.symmetry._LARGE_INTERFACE", 0)
    monkeypatch.delenv("GEARFEM_SOLVER", raising=False)
    meshed, random = meshed_gear(**gear), np.random.default_rng(5)
    halves = halves_of(meshed, symmetries_of(meshed))
    assert halves.symmetry.signs.tolist() == signs
    assert (np.abs(meshed.w[halves.half == 0]).max() < 1e-9) == (at_mid_face or "gap" in gear)
    constraints = multipoint_constraints(meshed, halves)
    whole, halved = (
        stiffness(meshed.mesh, STEEL, constraints),
        gear_stiffness(meshed, STEEL, constraints, halves, "batched"),
    )
    assert abs(halved.tocsr() - whole).max() < 1e-9 * whole.max()

    count = whole.shape[0]
    loads = sparse.csr_array(random.normal(size=(count, 40)) * (random.random((count, 40)) < 0.003))
    exact = splu(whole.tocsc(), "MMD_AT_PLUS_A", 0, options={"SymmetricMode": True}).solve(loads.toarray())
    wanted = random.permutation(count)[:500]
    with factorise_for_many(halved, ordering_coordinates(meshed, master_nodes(constraints)), flexible) as (solve, name):
        assert np.abs(solve(loads, wanted) - exact[wanted]).max() < (1e-6 if flexible else 2e-4) * np.abs(exact).max()
    assert ("single" in name) != flexible


def test_a_helical_gear_with_its_web_off_centre_has_no_symmetry():
    assert not symmetries_of(meshed_gear(12, 15, Web(7, 4, 2)))
    assert len(symmetries_of(meshed_gear(12, 15, Web(7, 4)))) == 1


@pytest.mark.parametrize(
    ("gear", "share"),
    [({"width": 8, "helix": 0}, 0.35), ({"width": 8, "helix": 20}, 0.5), ({"width": 12, "helix": 30, "gap": 4}, 0.5)],
)
def test_load_cases_that_are_images_of_others_are_not_solved_but_come_out_the_same(gear, share, monkeypatch):
    meshed, found, among = meshed_gear(**gear), [], influence.DistinctCases.among
    monkeypatch.setattr(influence.DistinctCases, "among", lambda *given: found.append(among(*given)) or found[-1])
    arguments = meshed, STEEL, meshed.gear.spans, 1, (-1, 1), 0.0
    by_images = influence.influence_coefficients(*arguments)
    monkeypatch.setattr(influence, "symmetries_of", lambda _: [])
    whole = influence.influence_coefficients(*arguments)
    assert found[0].loads.shape[0] <= share * found[1].loads.shape[0]
    for side in (-1, 1):
        ours, exact = by_images.flanks[side].displacement, whole.flanks[side].displacement
        assert np.abs(ours - exact).max() < 2e-3 * np.abs(exact).max()  # the constraints differ at mid-face
