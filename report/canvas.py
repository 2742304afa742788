"""Draws a scene into a VTK renderer, with its colour bar, heading and marker. Windows and pictures share it."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pyvista as pv
from vtkmodules.util.numpy_support import numpy_to_vtk
from vtkmodules.vtkCommonCore import vtkLookupTable
from vtkmodules.vtkRenderingCore import vtkActor, vtkLight, vtkPolyDataMapper

from gearfem.core.figures import Placement
from gearfem.report import camera, quantities
from gearfem.report.language import Language
from gearfem.report.overlays import INK, PAPER, ColourBar, Pin, at, text
from gearfem.report.quantities import Scale
from gearfem.report.surfaces import Cut, Surfaces, behind

_GREY = (0.8, 0.82, 0.85, 1.0)
_HATCHING = (  # what is added to VTK's shaders, and where: white diagonals on the screen over a nominal stress
    ("Vertex", "//VTK::Normal::Dec", "in float nominal; out float hatched;"),
    ("Vertex", "//VTK::Normal::Impl", "hatched = nominal;"),
    ("Fragment", "//VTK::Normal::Dec", "in float hatched;"),
    (
        "Fragment",
        "//VTK::Light::Impl",
        "float stripe = hatched * step(fract((gl_FragCoord.x - gl_FragCoord.y + 0.5) / 16.0), 0.125);"
        "gl_FragData[0].rgb = mix(gl_FragData[0].rgb, vec3(1.0), 0.5 * stripe);",
    ),
)


@dataclass(frozen=True)
class CanvasState:
    """What a canvas shows."""

    placements: Sequence[Placement]
    field: str
    scale: Scale
    deformation: float = 0.0
    cut: Cut | None = None
    mesh: bool = False


class Canvas:
    """`size` is the height of ordinary text in pixels."""

    def __init__(self, renderer: Any, surfaces: Surfaces, language: Language, size: int) -> None:
        self.renderer, self.surfaces, self.language, self.size = renderer, surfaces, language, size
        self._colours = vtkLookupTable()
        self._colours.SetNanColor(_GREY)
        self.skin, self.cap, self._edges = (self._actor() for _ in range(3))
        for actor in (self.skin, self.cap):
            actor.GetMapper().MapDataArrayToVertexAttribute("nominal", "nominal", pv.FieldAssociation.POINT.value, -1)
            for shader, tag, code in _HATCHING:
                getattr(actor.GetShaderProperty(), f"Add{shader}ShaderReplacement")(tag, True, f"{tag}\n{code}", False)
        self._edges.GetMapper().ScalarVisibilityOff()
        self._edges.GetProperty().SetColor(INK)
        self._edges.GetProperty().SetLighting(False)
        self._edges.GetProperty().SetLineWidth(size / 22)
        self._edges.SetPickable(False)
        self._bar = ColourBar(renderer, size)
        self._heading = text(renderer, 1.05 * size, at(0, 1), (0.7 * size, -0.7 * size), "lt")
        self.marker = Pin(renderer, size)
        renderer.SetBackground(PAPER)
        # In software, each light and each pass of order-independent translucency costs as much as the model.
        renderer.SetUseOIT(False)
        renderer.RemoveAllLights()
        renderer.AddLight(headlight := vtkLight())
        headlight.SetLightTypeToHeadlight()

    def show(self, shown: CanvasState, *notes: str, brief: bool = False) -> None:
        """`notes` are written under the field's name; and unless it is `brief`, what hatching and grey stand for."""
        faces, edges = self.surfaces.outside(shown.placements, shown.field, shown.deformation, shown.mesh)
        scene = self.surfaces.scene
        cap, bodies = pv.PolyData(), scene.bodies.values()
        if shown.cut:
            faces, edges = behind(faces, shown.cut), behind(edges, shown.cut)
            cap, outline = self.surfaces.inside(shown.placements, shown.field, shown.deformation, shown.cut)
            edges = edges.append_polydata(outline) if outline.n_cells else edges
        nominal = np.array([quantities.is_nominal(body, shown.field) for body in bodies], np.float32)
        for actor, mesh in ((self.skin, faces), (self.cap, cap)):
            if mesh.n_points:
                mesh["nominal"] = nominal[np.rint(np.asarray(mesh["body"])).astype(int)]
                mesh["colour"] = shown.scale.place(np.asarray(mesh["value"]))
                mesh.set_active_scalars("colour")
            actor.GetMapper().SetInputData(mesh)
        closed = not shown.deformation and all(map(self.surfaces.hides_its_back, shown.placements))
        self.skin.GetProperty().SetBackfaceCulling(closed)  # which saves a third of the time in software
        self._edges.GetMapper().SetInputData(edges)
        self._edges.GetProperty().SetOpacity(0.35 if shown.mesh else 1)
        label, factor = self.language.units.of_label(quantities.label(shown.field))
        self._set_scale(replace(shown.scale, low=factor * shown.scale.low, high=factor * shown.scale.high))
        caveats = [] if brief else quantities.caveats(scene, shown.placements, shown.field)
        lines = [self.language.heading(label), *notes, "; ".join(map(self.language, caveats))]
        self._heading.SetInput("\n".join(line for line in lines if line))
        self.renderer.ResetCameraClippingRange()

    def aim(self, view: camera.Camera, left: float = 1.0, bottom: float = 1.0) -> None:
        """Fit the view between the overlays, with margins in heights of the text."""
        meshes = [actor.GetMapper().GetInput() for actor in (self.skin, self.cap, self._edges)]
        points = np.concatenate([np.asarray(mesh.points).reshape(-1, 3) for mesh in meshes])
        width, height = np.array(self.renderer.GetSize()) / self.size
        window = (left / width, bottom / height, 1 - (ColourBar.WIDTH + 0.5) / width, 1 - 5 / height)
        camera.aim(self.renderer, view, points if len(points) else np.zeros((1, 3)), window)

    def _actor(self) -> Any:
        actor: Any = vtkActor()
        actor.SetMapper(vtkPolyDataMapper())
        actor.GetMapper().SetInputData(pv.PolyData())
        actor.GetMapper().SetLookupTable(self._colours)
        actor.GetMapper().SetScalarRange(0, 1)
        actor.GetMapper().SetScalarModeToUsePointData()
        actor.GetMapper().ScalarVisibilityOn()
        actor.GetMapper().InterpolateScalarsBeforeMappingOn()
        actor.GetMapper().SetResolveCoincidentTopologyToPolygonOffset()
        actor.GetProperty().SetInterpolationToGouraud()
        actor.GetProperty().SetAmbient(0.52)
        actor.GetProperty().SetDiffuse(0.5)
        self.renderer.AddViewProp(actor)
        return actor

    def _set_scale(self, scale: Scale) -> None:
        table = np.pad(scale.colours(), [(0, 0), (0, 1)], constant_values=1)
        self._colours.SetTable(numpy_to_vtk(np.rint(255 * table).astype(np.uint8), deep=True))
        self._bar.show(scale, self.language)
