"""The expected values are those of the bar in conftest.py."""

from dataclasses import replace

import numpy as np
import pytest
import pyvista as pv
from scipy.spatial import KDTree

from gearfem.core.figures import Body, Placement, Scene
from gearfem.report import camera, quantities
from gearfem.report.surfaces import Cut, Surfaces, _coincident, behind


@pytest.fixture
def surfaces(bar_result):
    return Surfaces(bar_result.figures.scenes["model"])


def test_the_skin_has_the_bars_area_edges_and_field(surfaces):
    faces, edges = surfaces.outside(surfaces.scene.frames[1].placements[:1], "stress_xx")
    assert faces.area == pytest.approx(4 * 400 + 2 * 100)
    assert edges.compute_cell_sizes()["Length"].sum() == pytest.approx(4 * 40 + 8 * 10)
    assert faces["value"] == pytest.approx(5 * faces.points[:, 0])


def test_deformation_is_magnified(surfaces):
    faces, _ = surfaces.outside(surfaces.scene.frames[2].placements[:1], "n", deformation=100)
    assert faces.points[:, 1].max() == pytest.approx(10 + 100 * 0.03)


def test_a_cut_lays_the_inner_field_open(surfaces):
    bar, cut = surfaces.scene.frames[2].placements[:1], Cut(0, 13.0)
    cap, outline = surfaces.inside(bar, "stress_xx", 0, cut)
    assert outline.compute_cell_sizes()["Length"].sum() == pytest.approx(40)
    assert cap.area == pytest.approx(100)
    assert cap["value"] == pytest.approx(7.5 * 13)
    assert behind(surfaces.outside(bar, "n")[0], cut).points[:, 0].max() == pytest.approx(13)


def test_a_cut_through_unlike_bodies_can_be_read(surfaces):
    cap, _ = surfaces.inside(surfaces.scene.frames[2].placements, "n", 0, Cut(0, 13.0))
    assert cap.area == pytest.approx(150)
    assert cap["place"][:, 0] == pytest.approx(13)
    assert np.array_equal(np.isnan(cap["value"]), cap["body"] == 1)


def test_elements_are_outlined_and_seams_are_not(surfaces):
    def length(placements, **options):
        return surfaces.outside(placements, "n", **options)[1].compute_cell_sizes()["Length"].sum()

    bar, beside = surfaces.scene.frames[0].placements[0], np.eye(4)
    beside[0, 3] = 40
    assert length([bar], mesh=True) == pytest.approx(8 * 40 + 9 * 40 + 2 * 20)  # along, around, and on the ends
    assert length([bar, replace(bar, transform=beside)]) == pytest.approx(4 * 80 + 8 * 10)


@pytest.mark.parametrize("first", range(3))
def test_wedges_that_collapse_on_an_axis_leave_no_faces_inside(first):
    """Two triangles turned in twelve steps make a prism, whose area is known."""
    ring = np.exp(2j * np.pi * np.arange(12) / 12)
    points = np.array([(x, at.real, at.imag) for x in (0, 2) for at in (0j, *ring)])
    steps = 1 + np.arange(12)
    halves = np.c_[0 * steps, 13 + 0 * steps, steps], np.c_[13 + 0 * steps, 13 + steps, steps]
    cells = np.vstack([np.c_[half, np.roll(half, -1, axis=0)] for half in np.roll(halves, first, axis=2)])
    order = np.random.default_rng(first).permutation(len(points))
    points, cells = points[order], np.argsort(order)[cells]
    body = Body(points, "wedge", cells, np.zeros((1, len(points), 6)))
    skin = Surfaces(Scene("", {"shaft": body}, [])).skin("shaft")
    assert pv.PolyData.from_regular_faces(points[skin.nodes], skin.triangles).area == pytest.approx(
        2 * 6 * np.sin(np.pi / 6) + 12 * 2 * 2 * np.sin(np.pi / 12)
    )
    assert (len(skin.edges), len(skin.outlines)) == (24, 24 + 12 + 24)


@pytest.mark.parametrize("count", [0, 1, 400])
def test_coincident_points_are_those_that_a_tree_finds(count):
    random = np.random.default_rng(count)
    points = random.integers(1, 6, (count, 3)) + random.normal(0, 2e-6, (count, 3))
    expected = KDTree(points).query_pairs(1e-6 * points.max(initial=0))
    assert sorted(map(tuple, _coincident(points).tolist())) == sorted(expected)


@pytest.mark.parametrize(("points", "pose", "hidden"), [(1, 1, True), (-1, 1, False), (1, -1, False)])
def test_faces_are_drawn_from_behind_too_if_the_cells_or_their_placement_are_mirrored(surfaces, points, pose, hidden):
    bar = surfaces.scene.bodies["bar"]
    surfaces = Surfaces(replace(surfaces.scene, bodies={"bar": replace(bar, points=bar.points * [points, 1, 1])}))
    placement = Placement("bar", 0, np.diag([pose, 1.0, 1, 1]))
    faces = surfaces.outside([placement], "n")[0]
    volume = np.linalg.det(faces.points[faces.regular_faces]).sum() / 6  # negative if they face inwards
    assert (surfaces.hides_its_back(placement), volume) == (hidden, pytest.approx(4000 if hidden else -4000))


def test_only_rated_nodes_set_the_scale_of_stresses(surfaces):
    scene = surfaces.scene
    bar = scene.bodies["bar"]
    scene = replace(scene, bodies={**scene.bodies, "bar": replace(bar, rated=np.tile(bar.points[:, 0] <= 20, (3, 1)))})
    scale = quantities.scale(scene, scene.frames[2].placements, "von_mises")
    assert (scale.high, scale.above) == (pytest.approx(150), True)


def test_the_camera_finds_a_way_past_an_obstacle():
    lid = pv.Plane(center=(0, 0, 1), i_size=2, j_size=2).triangulate()
    direction = camera.clear_direction(lid, np.zeros(3), np.array([0.0, 0, 1]))
    assert 0 < direction[2] < np.abs(direction[:2]).max()  # just past the lid, which fills a pyramid of 45 degrees


def test_a_notebook_gets_the_table_and_pyvista_meshes(bar_result):
    assert "Verdict" in bar_result._repr_html_()
    mesh = bar_result.mesh()
    assert mesh.volume == pytest.approx(40 * 15 * 10)
    assert (np.nanmax(mesh["von_mises"]), np.nanmin(mesh["n"])) == pytest.approx((300, 2))
    assert np.nanmax(bar_result.mesh(frame=0)["von_mises"]) == pytest.approx(100)
    with pytest.raises(IndexError, match="frames are 0 to 2"):
        bar_result.mesh(frame=3)
    with pytest.raises(KeyError, match="It has model"):
        bar_result.mesh("zone")


@pytest.mark.parametrize(("tilt", "along"), [(0, (0, 0, 1)), (np.pi / 2, (0, 0.6, 0.8))])
def test_the_transverse_section_is_square_to_the_axes_or_to_the_pitch_cone(bar_result, tilt, along):
    """The second axis is parallel to z, or crosses it at the origin, which is then the apex."""
    mate = np.eye(4)
    mate[1:3, 1:] = [[np.cos(tilt), np.sin(tilt), 9], [-np.sin(tilt), np.cos(tilt), 0]]
    scene = bar_result.figures.scenes["model"]
    placements = [Placement(name, 0, pose) for name, pose in zip(scene.bodies, (np.eye(4), mate), strict=False)]
    axes = camera.transverse_axes(scene, placements, np.array([0.0, 3, 4]), np.array([0.1, 0.1, 1]))
    assert axes[:3, :3] == pytest.approx(np.array([[1, 0, 0], np.cross(along, [1, 0, 0]), along]))
