"""A result whose fields are known in closed form."""

import dataclasses
from importlib import resources

import numpy as np
import pytest
import pyvista as pv

import gearfem
from gearfem.core.figures import Body, Chart, Figures, Frame, Map, Placement, Scene
from gearfem.core.message import Message, with_unit
from gearfem.mesher.elements import ELEMENTS


def bricks(size, counts):
    corners = np.stack(np.meshgrid(*map(np.arange, counts), indexing="ij"), axis=-1).reshape(-1, 1, 3)
    points, cells = np.unique((corners + ELEMENTS["hexahedron20"].nodes).reshape(-1, 3), axis=0, return_inverse=True)
    return points * size / counts, cells.reshape(-1, 20)


def bar_scene():
    """A bar of 40 x 10 x 10 mm on a grey block, seen from +z. In frame k, stress xx = 2.5 (k + 1) x, and n = 600 / xx
    of the last frame: the worst end is x = 40, on the right, with 300 MPa and n = 2."""
    points, cells = bricks(np.array([40, 10, 10]), np.array([8, 2, 2]))
    load = 2.5 * np.arange(1, 4)[:, None] * points[:, 0]
    bar = Body(
        points,
        "hexahedron20",
        cells,
        stress=load[..., None] * [1, 0, 0, 0, 0, 0],
        displacement=load[..., None] * [0, 1e-4, 0],
        steady={"n": 600 / np.where(load[-1] > 0, load[-1], np.nan)},
    )
    block_points, block_cells = bricks(np.array([40, 5, 10]), np.array([1, 1, 1]))
    lowered = np.eye(4)
    lowered[1, 3] = -5
    frames = [Frame(10.0 * k, [Placement("bar", k, np.eye(4)), Placement("block", 0, lowered)]) for k in range(3)]
    marker = ("bar", int(np.flatnonzero((points == [40, 5, 10]).all(axis=1))[0]))
    bodies = {"bar": bar, "block": Body(block_points.astype(np.float32), "hexahedron20", block_cells)}
    return Scene("Bar", bodies, frames, with_unit(Message("roll length"), "mm"), 2, marker, (0.0, 0.0, 1.0))


@pytest.fixture(scope="session")
def bar_result():
    x, y = np.meshgrid(np.linspace(0, 4, 9), np.linspace(0, 2, 5))
    plots = {
        "cycle": Chart("Over the cycle", "roll length [mm]", [0, 1, 2], {"root stress [MPa]": {"pinion": [1, 3, 2]}}),
        "pattern": Map("Contact pattern", "face width [mm]", "roll length [mm]", "contact pressure [MPa]", x, y, x),
    }
    result = gearfem.run(gearfem.load(resources.files("gearfem.cases") / "stress-cycle.yaml"))
    return dataclasses.replace(result, figures=Figures(result.figures.tables, plots, {"model": bar_scene()}))


@pytest.fixture(scope="session")
def bar_folder(bar_result, tmp_path_factory):
    folder = tmp_path_factory.mktemp("bar") / "result"
    bar_result.save(folder, pictures=False)
    return folder


@pytest.fixture(scope="session")
def nominal_folder(bar_result, tmp_path_factory):
    """The same bar, but with a stress that is rated nowhere, as that of a gear's body."""
    scene, folder = bar_result.figures.scenes["model"], tmp_path_factory.mktemp("nominal")
    bar = dataclasses.replace(scene.bodies["bar"], rated=np.zeros(scene.bodies["bar"].stress.shape[:2], bool))
    figures = Figures(scenes={"model": dataclasses.replace(scene, bodies={**scene.bodies, "bar": bar})})
    dataclasses.replace(bar_result, figures=figures).save(folder, pictures=False)
    assert pv.read(folder / "model.vtu")["nominal"].sum() == len(bar.cells)
    return folder
