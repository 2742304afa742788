"""Assembly, stresses, both linear solvers and the probe."""

import importlib
import weakref
from pathlib import Path

import numpy as np
import pytest
import skfem
from scipy import sparse
from scipy.spatial import KDTree
from skfem.models.elasticity import lame_parameters, linear_elasticity

from gearfem.core.errors import AnalysisError
from gearfem.core.tensors import INDICES
from gearfem.mesher.elements import ELEMENTS
from gearfem.mesher.fe_mesh import FEMesh, InvertedElement
from gearfem.mesher.jacobians import determinant, inverse
from gearfem.solver.fe.assembly import body_load, stiffness
from gearfem.solver.fe.basis import displacement_basis
from gearfem.solver.fe.cholesky import Cholesky
from gearfem.solver.fe.forms import harmonic_elasticity
from gearfem.solver.fe.linear import factorise, factorise_for_many, solve_once, solver_name
from gearfem.solver.fe.material import Elastic
from gearfem.solver.fe.probe import along, interpolation
from gearfem.solver.fe.recovery import free_surface_stress, nodal_stress

STEEL = Elastic(210e3, 0.3)
STOCK = {
    "quad8": skfem.MeshQuad,
    "triangle6": skfem.MeshTri,
    "hexahedron20": skfem.MeshHex,
    "tetra10": skfem.MeshTet,
}


def unit_block(cell_type, count=3, collapsed=False):
    """A unit square or cube. `collapsed` cuts each cell into two triangles or wedges of the same cell type."""
    element = ELEMENTS[cell_type]
    dim = element.nodes.shape[1]
    if cell_type in ("triangle6", "tetra10"):
        stock = STOCK[cell_type].init_tensor(*[np.linspace(0, 1, count + 1)] * dim)
        corners = stock.p.T[stock.t.T]
        flipped = np.linalg.det(corners[:, 1:] - corners[:, :1]) < 0
        corners[flipped, :2] = corners[flipped, 1::-1]
    else:
        corners = (np.array(list(np.ndindex(*[count] * dim)))[:, None] + element.corners) / count
    if collapsed:
        halves = [0, 1, 2, 2, 4, 5, 6, 6], [2, 3, 0, 0, 6, 7, 4, 4]
        corners = np.concatenate([corners[:, half[: 2**dim]] for half in halves])
    nodes = np.concatenate([corners, corners[:, element.edges].mean(axis=2)], axis=1)
    _, first, cells = np.unique(nodes.reshape(-1, dim).round(9), axis=0, return_index=True, return_inverse=True)
    return FEMesh(nodes.reshape(-1, dim)[first], cell_type, cells.reshape(len(nodes), -1))


def warp(points):
    """Curves the cells inside the unit block and keeps its volume."""
    return points + 0.06 * np.sin(np.pi * points).prod(axis=1, keepdims=True) * np.cos(3 * points[:, ::-1])


def warped(mesh):
    return FEMesh(warp(mesh.points), mesh.cell_type, mesh.cells)


def unknowns(nodes, dim):
    return np.flatnonzero(np.repeat(nodes, dim))


SHAPES = [(name, False) for name in ELEMENTS] + [("quad8", True), ("hexahedron20", True)]


@pytest.mark.parametrize(("cell_type", "collapsed"), SHAPES)
def test_patch_test(cell_type, collapsed):
    straight = unit_block(cell_type, collapsed=collapsed)
    dim, edge = straight.dimension, (np.abs(straight.points - 0.5) > 0.499).any(axis=1)
    mesh = straight if cell_type == "tetra10" else warped(straight)  # four points do not integrate a curved tetrahedron
    gradient = np.zeros((3, 3))
    gradient[:dim, :dim] = np.random.default_rng(1).normal(size=(dim, dim)) * 1e-3
    exact = mesh.points @ gradient[:dim, :dim].T
    matrix, given = stiffness(mesh, STEEL), (exact * edge[:, None]).ravel()
    with factorise(matrix, unknowns(edge, dim)) as solve:
        displacement = (given - solve(matrix @ given)).reshape(-1, dim)
    lam, mu = lame_parameters(210e3, 0.3)
    hooke = lam * np.trace(gradient) * np.eye(3) + mu * (gradient + gradient.T)
    assert np.abs(displacement - exact).max() < 1e-12
    assert np.abs(nodal_stress(mesh, STEEL, displacement) - [hooke[pair] for pair in INDICES]).max() < 1e-5
    assert body_load(mesh, np.ones_like(mesh.points)).sum(axis=0) == pytest.approx(1)


@pytest.mark.parametrize("cell_type", ["quad8", "hexahedron20"])
def test_stress_at_collapsed_corners_follows_pure_bending(cell_type):
    mesh = unit_block(cell_type, 6, collapsed=True)
    x, y = mesh.points.T[:2]
    displacement = np.column_stack([x * y, -(x**2) / 2, 0 * x])[:, : mesh.dimension]
    error = nodal_stress(mesh, Elastic(1, 0), displacement)[:, 0] - y
    assert np.abs(error).max() < 0.5 / 6  # they are read less than half a cell further in


@pytest.mark.parametrize(
    ("cell_type", "collapsed"), [("tetra10", False), ("hexahedron20", False), ("hexahedron20", True)]
)
def test_both_backends_assemble_the_same_on_curved_cells_with_constraints(cell_type, collapsed):
    mesh, random = warped(unit_block(cell_type, 2, collapsed)), np.random.default_rng(4)
    constraints = sparse.csr_array(random.random((len(mesh.points), 7)).round())
    force = random.normal(size=mesh.points.shape)
    batched, stock = (stiffness(mesh, STEEL, constraints, name).toarray() for name in ("batched", "scikit-fem"))
    assert np.abs(batched - stock).max() < 1e-12 * np.abs(stock).max()
    assert body_load(mesh, force, "batched") == pytest.approx(body_load(mesh, force, "scikit-fem"))


def test_a_plate_in_plane_stress_stretches_by_youngs_modulus():
    mesh, plate = warped(unit_block("quad8")), Elastic(210e3, 0.3, plane_stress=True)
    uniaxial = mesh.points * [1, -0.3]
    assert uniaxial.ravel() @ stiffness(mesh, plate) @ uniaxial.ravel() == pytest.approx(210e3)
    assert np.abs(nodal_stress(mesh, plate, uniaxial) - [210e3, 0, 0, 0, 0, 0]).max() < 1e-6


def test_the_harmonic_forms_give_a_round_bar_the_stiffnesses_of_beam_theory():
    """Twice the strain energy of a unit strain, twist and curvature is E A, G J and E I; rigid motions have none."""
    mesh, nu = unit_block("triangle6"), 0.3
    x, r = mesh.points.T
    fields = [
        (0, [x, -nu * r, 0 * x], np.pi),
        (0, [0 * x, 0 * x, x * r], np.pi / 2 / (2 + 2 * nu)),
        (1, [-x * r, (x**2 + nu * r**2) / 2, nu * r**2], np.pi / 4),
        (0, [1 + 0 * x, 0 * x, r], 0),
        (1, [-r, 1 + x, 0 * x], 0),
    ]
    matrices = [harmonic_elasticity(Elastic(1, nu), n).assemble(displacement_basis(mesh, n)) for n in (0, 1)]
    for n, field, expected in fields:
        u = np.transpose(field).ravel()
        assert u @ matrices[n] @ u == pytest.approx(expected, abs=1e-10)


@pytest.mark.parametrize("assembly", ["batched", "scikit-fem"])
@pytest.mark.parametrize("cell_type", ELEMENTS)
def test_assembly_equals_scikit_fems_own_model_on_its_own_mesh(cell_type, assembly):
    element = ELEMENTS[cell_type]
    dim = element.nodes.shape[1]
    stock = STOCK[cell_type].init_tensor(*[np.array([0, 0.4, 1])] * dim)
    stock = STOCK[cell_type](warp(stock.p.T).T, stock.t)
    scalar = skfem.Basis(stock, element.reference, intorder=element.degree)
    points, cells = scalar.doflocs.T, scalar.element_dofs.T[:, element.order]
    mirror = np.abs(element.nodes[:, None] - element.nodes[:, [1, 0, 2][:dim]]).sum(axis=2).argmin(axis=1)
    left_handed = np.linalg.det(points[cells].transpose(0, 2, 1) @ element.gradients(element.nodes[:1])) < 0
    cells[left_handed] = cells[left_handed][:, mirror]
    vector = scalar.with_element(skfem.ElementVector(element.reference))
    expected = linear_elasticity(*lame_parameters(210e3, 0.3)).assemble(vector).toarray()
    ours = stiffness(FEMesh(points, cell_type, cells), STEEL, assembly=assembly).toarray()
    assert np.abs(ours - expected).max() < 1e-12 * np.abs(expected).max()


@pytest.mark.parametrize("name", ["le1", "le10"])
def test_nafems(name, monkeypatch):
    monkeypatch.syspath_prepend(Path(__file__).parents[3] / "benchmarks" / "validation")
    published = {"le1": 92.7, "le10": -5.38}
    assert getattr(importlib.import_module("nafems"), name)() == pytest.approx(published[name], rel=0.01)


@pytest.mark.parametrize(("cell_type", "count"), [("quad8", 1), ("quad8", 24), ("hexahedron20", 6), ("tetra10", 4)])
def test_both_solvers_agree(cell_type, count, monkeypatch):
    mesh = warped(unit_block(cell_type, count))
    matrix = stiffness(mesh, STEEL)
    fixed = np.r_[unknowns(mesh.points[:, 0] < 1e-9, mesh.dimension), matrix.shape[0] - 1]
    loads = np.random.default_rng(2).normal(size=(matrix.shape[0], 5))
    loads[: len(loads) * 3 // 4, 1:] = 0
    found = []
    for name in ("", "portable"):
        monkeypatch.setenv("GEARFEM_SOLVER", name)
        with factorise(matrix, fixed) as solve:
            found.append(solve(loads))
            assert solve(loads[:, 3]) == pytest.approx(found[-1][:, 3], rel=1e-8, abs=1e-14)
        assert not found[-1][fixed].any()
        assert np.abs(np.delete(matrix @ found[-1] - loads, fixed, axis=0)).max() < 1e-8
    assert solver_name() == "portable"
    assert np.abs(found[0] - found[1]).max() < 1e-9 * np.abs(found[0]).max()


@pytest.mark.parametrize(("cell_type", "collapsed"), SHAPES)
def test_probe_finds_points_and_keeps_force_and_moment(cell_type, collapsed):
    mesh = warped(unit_block(cell_type, 5, collapsed))
    random = np.random.default_rng(3)
    points = np.vstack([random.uniform(-0.002, 1.002, (500, mesh.dimension)), mesh.points])
    weights = interpolation(mesh, points)
    assert np.abs(weights @ mesh.points - points).max() < 1e-9
    assert np.abs(weights.sum(axis=1) - 1).max() < 1e-9
    field = random.normal(size=mesh.points.shape)  # only the right cell gives a node its own value
    assert np.abs((weights @ field)[500:] - field).max() < 1e-4
    directions = random.normal(size=points.shape)
    assert along(weights, directions) @ field.ravel() == pytest.approx(np.vecdot(weights @ field, directions))


@pytest.mark.parametrize("size", [2, 3])
def test_determinants_and_inverses_are_lapacks(size):
    matrices = np.random.default_rng(size).normal(size=(7, 5, size, size))
    assert determinant(matrices) == pytest.approx(np.linalg.det(matrices))
    assert inverse(matrices) == pytest.approx(np.linalg.inv(matrices))


@pytest.mark.parametrize("seed", range(6))
def test_the_portable_factor_solves_any_graph_whatever_the_places(seed):
    """Several parts that do not touch, with places that are true, random or missing."""
    random = np.random.default_rng(seed)
    points = random.random((1500, 3)) + 2 * random.integers(3, size=(1500, 1))
    links = sparse.csr_array(KDTree(points).sparse_distance_matrix(KDTree(points), 0.2, output_type="coo_matrix"))
    matrix = sparse.csr_array(sparse.diags_array(links.sum(axis=1) + 0.01) - links)
    loads, places = random.normal(size=(1500, 2)), (points, random.random((1500, 2)), None)[seed % 3]
    assert Cholesky(matrix, coordinates=places).solve(loads) == pytest.approx(np.linalg.solve(matrix.toarray(), loads))


@pytest.mark.parametrize("last", [-1, 0])
def test_a_loose_part_is_named_by_the_portable_solver(monkeypatch, last):
    monkeypatch.setenv("GEARFEM_SOLVER", "portable")
    matrix = np.pad(np.eye(300) + 0.001, (0, 1))
    matrix[-1, -1] = last
    with pytest.raises(AnalysisError, match="free to move"), factorise(sparse.csr_array(matrix), np.array([0])):
        pass


def test_probe_refuses_a_distant_point():
    with pytest.raises(AnalysisError, match="outside the mesh"):
        interpolation(unit_block("quad8"), np.array([[3.0, 0.5]]))


def test_an_inverted_element_is_refused():
    mesh = unit_block("quad8")
    with pytest.raises(InvertedElement, match="9 inverted"):
        FEMesh(mesh.points * [1, -1], "quad8", mesh.cells)


def test_free_surface_stress_keeps_the_strains_along_the_surface():
    stress = np.array([[100.0, 20, 40, 5, 6, 7]])
    relief = 0.3 / 0.7 * 20  # Hooke's law with both strains along the surface fixed
    freed = free_surface_stress(stress, np.array([[0.0, 1, 0]]), STEEL)
    assert freed[0] == pytest.approx([100 - relief, 0, 40 - relief, 0, 0, 7])


@pytest.mark.parametrize(("count", "single"), [(30, True), (700, True), (20000, False)])
def test_a_solver_for_many_loads_stays_accurate_as_the_model_gets_more_flexible(count, single):
    """A chain of unequal springs stretches by the sum of their compliances."""
    springs = np.random.default_rng(1).uniform(1, 2, count)
    bands = [springs + np.r_[springs[1:], 0], -springs[1:], -springs[1:]]
    matrix = sparse.diags_array(bands, offsets=[0, 1, -1], format="csr")
    with factorise_for_many(matrix, np.arange(count)[:, None], flexible=False) as (solve, name):
        moved = solve(sparse.csr_array(np.eye(count, 1, 1 - count)), np.arange(count))[:, 0]
    assert moved == pytest.approx(np.cumsum(1 / springs), rel=2e-3)
    assert ("single" in name) == single


def test_the_portable_factor_is_freed_with_its_block(monkeypatch):
    monkeypatch.setenv("GEARFEM_SOLVER", "portable")
    made = weakref.WeakSet()
    monkeypatch.setattr("gearfem.solver.fe.linear.Cholesky", lambda *a, **k: made.add(one := Cholesky(*a, **k)) or one)
    with factorise(sparse.eye_array(30, format="csr") * 4, np.array([0])) as solve:
        assert solve(np.ones(30))[1] == pytest.approx(0.25)
        assert len(made) == 1
    assert not made


@pytest.mark.parametrize("count", [30, 700, 20000])
def test_a_few_loads_are_solved_in_full_precision_however_flexible_the_model(count):
    """The same chain. Single precision alone would be wrong in the third digit, or fail."""
    springs = np.random.default_rng(1).uniform(1, 2, count)
    bands = [np.r_[0, springs] + np.r_[springs, 0], -springs, -springs]
    loads = np.outer(np.arange(count + 1) == count, [1, 0, 1e-40])
    moved = solve_once(sparse.diags_array(bands, offsets=[0, 1, -1], format="csr"), np.array([0]), loads)
    np.testing.assert_allclose(moved, np.outer(np.r_[0, np.cumsum(1 / springs)], [1, 0, 1e-40]), rtol=1e-6)


def test_a_loose_part_is_named_after_conjugate_gradients_fail():
    matrix = sparse.csr_array(np.diag([1.0, 1, -1]))
    with pytest.raises(AnalysisError, match="free to move"):
        solve_once(matrix, np.array([0]), np.ones(3))


def test_thinned_separators_and_a_partial_solve_give_the_same_displacements():
    mesh = warped(unit_block("tetra10", 5))
    matrix = sparse.csr_array(stiffness(mesh, STEEL) + 1e3 * sparse.eye_array(mesh.points.size))
    factor = Cholesky(matrix, coordinates=np.repeat(mesh.points, 3, axis=0), unstructured=True)
    moved, wanted = np.random.default_rng(3).normal(size=(mesh.points.size, 2)), np.arange(40, 70)
    assert factor.solve(matrix @ moved) == pytest.approx(moved, abs=1e-8)
    some = factor.solve_sparse(sparse.csr_array(matrix @ moved), wanted)
    assert some == pytest.approx(moved[wanted], abs=1e-8)


@pytest.mark.parametrize("seed", range(3))
def test_local_loads_on_a_matrix_of_blocks_give_the_columns_of_its_inverse(seed):
    mesh, random = warped(unit_block("hexahedron20", 4)), np.random.default_rng(seed)
    matrix = sparse.csr_array(stiffness(mesh, STEEL) + 1e3 * sparse.eye_array(mesh.points.size))
    loads = sparse.random_array((mesh.points.size, 25), density=0.002, format="csr", random_state=random)
    wanted = random.permutation(mesh.points.size)[: (3, 60, 1000)[seed]]
    factor = Cholesky(matrix.tobsr((3, 3)), coordinates=np.repeat(mesh.points, 3, axis=0))
    exact = np.linalg.solve(matrix.toarray(), loads.toarray())
    assert factor.solve_sparse(loads, wanted) == pytest.approx(exact[wanted], abs=1e-13)
