"""The field that is drawn near a line of contact, against Hertz's closed form and a mesh that resolves the strip."""

from importlib import resources

import numpy as np
import pytest
import skfem
from scipy.interpolate import LinearNDInterpolator
from skfem.helpers import sym_grad
from skfem.models.elasticity import lame_parameters, linear_elasticity, linear_stress

import gearfem
from gearfem.core.tensors import principal, von_mises
from gearfem.loading import with_keys
from gearfem.report.folder import read_scene
from gearfem.report.surfaces import Cut, Surfaces

MODULE = 3


def solved(**changes):
    case = gearfem.load(resources.files("gearfem.cases") / "helical.yaml")
    return gearfem.run(with_keys(case, {"analysis.quality": "draft", "analysis.contact_zone": False} | changes))


@pytest.fixture(scope="module")
def plane():
    return solved(**{"pair.helix_angle": 0, "analysis.model": "plane_strain"}).figures.scenes["model"]


def resolved_stress(body, state, strip, triangles, places):
    """The same tooth on triangles of a quarter of the half-width, moved under its roots as in the whole gear."""
    centre, normal, a, peak = strip.points[1, :2], strip.normals[1, :2], strip.half_width[1], strip.pressure[1]
    mesh = skfem.MeshTri(body.points[:, :2].T.copy(), triangles.T.copy())
    for _ in range(8):
        distance = np.linalg.norm(mesh.p[:, mesh.t].mean(axis=1).T - centre, axis=1)
        size = np.linalg.norm(mesh.p[:, mesh.t] - mesh.p[:, np.roll(mesh.t, 1, axis=0)], axis=0).max(axis=0)
        mesh = mesh.refined(np.flatnonzero(size > np.maximum(a / 4, distance / 4)))
    basis, steel = skfem.Basis(mesh, skfem.ElementVector(skfem.ElementTriP2())), lame_parameters(206e3, 0.3)

    @skfem.LinearForm
    def hertz(v, w):
        squared = ((w.x - centre[:, None, None]) ** 2).sum(axis=0) / a**2
        return -peak * np.sqrt(np.maximum(1 - squared, 0)) * (normal[0] * v[0] + normal[1] * v[1])

    radius = np.linalg.norm(body.points, axis=1)
    held = np.flatnonzero(np.linalg.norm(basis.doflocs, axis=0) < radius.max() - 2.6 * MODULE)
    given = LinearNDInterpolator(body.points[:, :2], body.displacement[state, :, :2], 0.0)(basis.doflocs.T * (1 + 1e-9))
    u = given[np.arange(basis.N), np.arange(basis.N) % 2]
    held = held[u[held] != 0]
    system = linear_elasticity(*steel).assemble(basis), hertz.assemble(basis.boundary(intorder=6))
    tensor = linear_stress(*steel)(sym_grad(basis.interpolate(skfem.solve(*skfem.condense(*system, x=u, D=held)))))
    linear = basis.with_element(skfem.ElementTriP1())
    xx, yy, xy = (linear.project(tensor[pair]) for pair in ((0, 0), (1, 1), (0, 1)))
    return LinearNDInterpolator(mesh.p.T, np.c_[xx, yy, 0.3 * (xx + yy), xy, 0 * xx, 0 * xx])(places)


def test_the_drawn_stress_is_that_of_a_mesh_that_resolves_the_strip(plane):
    body, surfaces = plane.bodies["pinion"], Surfaces(plane)
    clear = sorted((one for one in body.strips if not one.unresolved[1]), key=lambda one: np.hypot(*one.points[1, :2]))
    skin = surfaces.skin("pinion")
    for strip in (clear[0], clear[len(clear) // 2]):
        drawn = surfaces.facets("pinion", strip.state, True)[1].body
        near = np.linalg.norm(drawn.points[:, :2] - strip.points[1, :2], axis=1) < 0.5 * MODULE
        true = resolved_stress(body, strip.state, strip, skin.nodes[skin.triangles], drawn.points[near, :2])
        error = np.abs(principal(drawn.stress[0, near]) - principal(true)).max(axis=1) / strip.pressure[1]
        assert np.isfinite(error).sum() > 200
        assert np.nanmean(error) < 0.05  # the accuracy that the manual states
        assert von_mises(drawn.stress[0, near]).max() == pytest.approx(np.nanmax(von_mises(true)), rel=0.04)


@pytest.fixture(scope="module")
def helical(tmp_path_factory):
    relief = {f"{gear}.modifications.tip_relief": 30 for gear in ("pinion", "wheel")}  # so that no edge carries load
    result, folder = solved(**relief), tmp_path_factory.mktemp("helical")
    result.save(folder, pictures=False)
    return read_scene(folder)


def test_the_drawn_pressure_carries_the_torque(helical):
    """At each position, the moment of the pressure on the pinion's facets. These cut 2 % off Hertz's ellipse."""
    surfaces, torques = Surfaces(helical), []
    for frame in helical.frames[::4]:
        faces = surfaces.outside([one for one in frame.placements if one.body == "pinion"], "contact_pressure")[0]
        corners, pressure = faces.points[faces.regular_faces], np.nan_to_num(faces["value"][faces.regular_faces])
        areas = np.cross(corners[:, 1] - corners[:, 0], corners[:, 2] - corners[:, 0]) / 2
        torques.append(abs(np.cross(corners.mean(axis=1), areas)[:, 2] @ pressure.mean(axis=1)) / 1000)
    assert torques == pytest.approx([300] * len(torques), rel=0.04)


def test_a_section_shows_the_hertzian_field_and_no_flank_a_false_tension(helical):
    surfaces, body = Surfaces(helical), helical.bodies["pinion"]
    strip = max(body.strips, key=lambda one: np.interp(0, one.points[:, 2], one.pressure * (one.unresolved == 0), 0, 0))
    tooth = [
        one for frame in helical.frames for one in frame.placements if (one.body, one.state) == ("pinion", strip.state)
    ]
    peak, width = (np.interp(0, strip.points[:, 2], values) for values in (strip.pressure, strip.half_width))
    section, _ = surfaces.inside(tooth, "von_mises", 0.0, Cut(2, 0.01))
    _, across, depth = strip.locate(section["place"][[np.nanargmax(section["value"])]])[0] / width
    # Hertz: 0.557 p_0, at 0.70 half-widths under the middle. The tooth's bending adds a little.
    assert np.nanmax(section["value"]) / peak == pytest.approx(0.557, rel=0.08)
    assert (across, depth) == (pytest.approx(0, abs=0.35), pytest.approx(0.7, abs=0.25))
    flank = surfaces.outside(tooth, "principal_1")[0]
    pressed = surfaces.outside(tooth, "contact_pressure")[0]["value"] > 0.7 * peak
    assert np.nanmax(flank["value"][pressed]) < 0
    assert np.isnan(flank["value"]).any()  # where the line ends
