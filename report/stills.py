"""The pictures of a scene that a result folder holds: the model, and each rated part's governing point."""

from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from PIL import Image

from gearfem.core.figures import Placement, Scene
from gearfem.core.message import Message, headed
from gearfem.core.tensors import principal, von_mises
from gearfem.report import camera, quantities
from gearfem.report.canvas import Canvas, CanvasState
from gearfem.report.language import Language
from gearfem.report.offscreen import OffScreen
from gearfem.report.overlays import Triad
from gearfem.report.surfaces import Cut, Surfaces

SIZE = (1400, 900)
_TILE = (700, 520)  # of each of the six tensor components


@dataclass(frozen=True)
class Still:
    """A picture, with the stem of its file and its translated caption."""

    name: str
    caption: str
    image: Image.Image


@dataclass(frozen=True)
class _Spot:
    """A node of one copy of a body in one frame."""

    frame: int
    placement: Placement
    node: int


class Studio:
    """Takes pictures of one scene, which replaces whatever the screen showed."""

    def __init__(self, screen: OffScreen, scene: Scene, language: Language) -> None:
        self._screen, self._scene, self._language = screen, scene, language
        screen.renderer.RemoveAllViewProps()
        self._surfaces = Surfaces(scene)
        self._direction = camera.overall_direction(scene.bounds(), scene.view_direction)
        self._canvas = Canvas(screen.renderer, self._surfaces, language, 23)
        self._triad = Triad(screen.renderer, 20)

    def stills(self, name: str) -> Iterator[Still]:
        """The overviews, then the stress, safety factor and tensor at each part's governing point."""
        say, scene, fields = self._caption, self._scene, quantities.field_names(self._scene)
        if not fields:
            return
        if "margin" in fields:
            yield from self._assembly(name)
            return
        spots = list(self._spots())
        marked = next((spot for spot in spots if (spot.placement.body, spot.node) == scene.marker), None)
        yield from self._overviews(name, fields[0], marked)
        for spot in () if self._is_local() else spots:
            body, part = scene.bodies[spot.placement.body], scene.part_of(spot.placement.body)
            stem = name if len(spots) == 1 else f"{name}-{spot.placement.body}"
            if peak := self._tensile_peak(spot.placement.body):
                placements = self._part_at(peak)
                image = self._picture(
                    placements, "principal_1", self._close_view(placements, peak), peak, Message("largest"), mesh=True
                )
                yield Still(f"{stem}-stress", say(Message("Largest tensile stress of the {part}", part=part)), image)
            if body.lead_field not in body.steady:
                continue
            placements = self._part_at(spot)
            view = self._close_view(placements, spot)
            image = self._picture(placements, body.lead_field, view, spot, Message("governing point"))
            yield Still(
                f"{stem}-safety",
                say(Message("Safety factor of the {part}; grey is unloaded or not rated", part=part)),
                image,
            )
            if body.stress is not None:
                caption = say(
                    Message("Stress tensor of the {part} where its governing point is stressed most", part=part)
                )
                yield Still(f"{stem}-tensor", caption, self._tensor_sheet(spot, view))

    def _caption(self, words: str) -> str:
        """Where a result has several models, a title is headed by what it belongs to, and so is each caption."""
        title = self._scene.title
        owner = title.arguments.get("owner") if isinstance(title, Message) else None
        return self._language.heading(headed(owner, words) if owner else words)

    def _assembly(self, name: str) -> Iterator[Still]:
        """A gearbox by its parts' margins, with the weakest part named; and on its deflected shafts."""
        scene, placements = self._scene, list(self._scene.frames[0].placements)
        view, spot = camera.Camera(self._direction), self._copies(*scene.marker)[0] if scene.marker else None
        image = self._picture(placements, "margin", view, spot, scene.part_of(spot.placement.body) if spot else "")
        yield Still(name, self._caption(Message("The gearbox, with each part's margin; grey is not rated")), image)
        if factor := quantities.magnification(scene, 0.03):
            image = self._picture(placements, "displacement", view, None, deformation=factor)
            words = Message("The deflection of the shafts, magnified {factor:.0f} times", factor=factor)
            yield Still(f"{name}-deflection", self._caption(words), image)

    def _overviews(self, name: str, field: str, spot: _Spot | None) -> Iterator[Still]:
        """The whole model, and before it the loaded teeth of a gear.

        A local model, which has no rating of its own, is shown closely and with its elements.
        """
        say, scene = self._language, self._scene
        placements = list(scene.frames[spot.frame if spot else scene.worst_frame].placements)
        if spot and self._is_local():
            view, part = self._close_view(placements, spot), scene.part_of(spot.placement.body)
            yield Still(name, say.heading(scene.title), self._picture(placements, field, view, spot, part, mesh=True))
            return
        whole, caption = camera.Camera(self._towards(spot)), say.heading(scene.title)
        sketched = {scene.part_of(key) for key, body in scene.bodies.items() if not body.solved}
        if spot and scene.part_of(spot.placement.body) in sketched:  # a tooth, on a sketch of its gear
            alone = len(set(map(scene.part_of, scene.bodies))) == 1
            words = Message("The loaded tooth") if alone else Message("The teeth in mesh")
            if any(body.strips for body in scene.bodies.values()):
                words = Message("The teeth in mesh; near a line of contact, Hertz's stress is added to FE's bending")
            yield Still(f"{name}-mesh", self._caption(words), self._in_mesh(placements, field, spot))
        if any(body.nominal for body in scene.bodies.values()):
            caption = self._caption(
                Message("The whole gears; what is hatched is no FE result, but the nominal shear stress of the torque")
            )
        yield Still(name, caption, self._picture(placements, field, whole, spot, Message("governing point")))

    def _in_mesh(self, placements: list[Placement], field: str, spot: _Spot) -> Image.Image:
        """The transverse section through the governing point, which shows the contact's stress and the roots'."""
        point = self._surfaces.positions(spot.placement, spot.node)
        axes = camera.transverse_axes(self._scene, placements, point, self._towards(spot))
        marked, *turned = (replace(one, transform=axes @ one.transform) for one in (spot.placement, *placements))
        point, tooth = axes[:3, :3] @ point, self._scene.bodies[marked.body].points
        across, _, along = marked.move(tooth).T
        low, high = along.min(), along.max()
        margin = 0.01 * (high - low)  # a cut in an end face would open nothing
        cut = Cut(2, float(np.clip(point[2], low + margin, high - margin))) if margin > 1e-9 else None
        scale = self._show(turned, field, spot, Message("section through the governing point") if cut else "", cut=cut)
        faces = (self._canvas.cap if cut else self._canvas.skin).GetMapper().GetInput()
        pitch = np.ptp(across[np.abs(along - point[2]) <= 10 * margin + 1e-9])
        view = camera.loaded_zone(faces, point, 0.5 * scale.high, float(pitch))
        return self._shot(view, field, replace(spot, placement=marked), Message("governing point"))

    def _is_local(self) -> bool:
        """Whether the scene is a submodel, whose extremes may lie on its cut edge and mean nothing."""
        return not any(body.steady or body.rated is not None for body in self._scene.bodies.values())

    def _tensile_peak(self, name: str) -> _Spot | None:
        """Where and when the largest principal stress of the rated nodes peaks; None in a body under compression."""
        body = self._scene.bodies[name]
        largest, least, peak = 0.0, 0.0, None
        for copy in self._copies(name, 0):
            if body.stress is not None and (nodes := body.rated_nodes(copy.placement.state)).size:
                first, _, third = np.nan_to_num(principal(body.stress[copy.placement.state, nodes])).T
                least = min(least, third.min())
                if first.max() > largest:
                    largest, peak = first.max(), replace(copy, node=int(nodes[first.argmax()]))
        return peak if largest > -0.25 * least else None

    def _copies(self, name: str, node: int) -> list[_Spot]:
        frames = enumerate(self._scene.frames)
        return [_Spot(number, p, node) for number, frame in frames for p in frame.placements if p.body == name]

    def _part_at(self, spot: _Spot) -> list[Placement]:
        scene = self._scene
        part = scene.part_of(spot.placement.body)
        return [placement for placement in scene.frames[spot.frame].placements if scene.part_of(placement.body) == part]

    def _spots(self) -> Iterator[_Spot]:
        """Each part's governing point, on the copy and in the frame where it is stressed most."""
        scene = self._scene
        for name, node in scene.governing_points().values():
            body = scene.bodies[name]
            copies = self._copies(name, node)
            if body.stress is not None:
                load = np.nan_to_num(von_mises(body.stress[:, node]))
                copies.sort(key=lambda spot: (-load[spot.placement.state], spot.frame != scene.worst_frame))
            yield from copies[:1]

    def _towards(self, spot: _Spot | None) -> np.ndarray:
        """The scene's direction of view, turned as its marked body has turned from the worst frame to the spot."""
        scene = self._scene
        if not (spot and scene.marker and spot.placement.body == scene.marker[0]):
            return self._direction
        marked = next(p for p in scene.frames[scene.worst_frame].placements if p.body == scene.marker[0])
        return spot.placement.transform[:3, :3] @ marked.transform[:3, :3].T @ self._direction

    def _close_view(self, placements: list[Placement], spot: _Spot) -> camera.Camera:
        return camera.close_up(self._surfaces, placements, spot.placement, spot.node, self._towards(spot))

    def _tensor_sheet(self, spot: _Spot, view: camera.Camera) -> Image.Image:
        """The body alone and unturned, so that the axes drawn are those of the components."""
        own = replace(spot, placement=replace(spot.placement, transform=np.eye(4)))
        body = self._scene.bodies[spot.placement.body]
        turn = spot.placement.transform[:3, :3]
        up = None if view.up is None else view.up @ turn
        view = camera.Camera(view.direction @ turn, body.points[spot.node], view.radius, up)
        sheet = Image.new("RGB", (2 * _TILE[0], 3 * _TILE[1]))
        self._screen.window.SetSize(_TILE)
        for index, field in enumerate(quantities.COMPONENTS):
            self._show([own.placement], field, own, None)
            if index == 0:
                self._canvas.aim(view)
                self._triad.show()
            tile = self._shot(None, field, own, "")
            sheet.paste(tile, (index // 3 * _TILE[0], index % 3 * _TILE[1]))
        self._triad.hide()
        self._screen.window.SetSize(SIZE)
        return sheet

    def _picture(
        self,
        placements: list[Placement],
        field: str,
        view: camera.Camera,
        spot: _Spot | None,
        words: str = "",
        mesh: bool = False,
        deformation: float = 0.0,
    ) -> Image.Image:
        """`words` stand at the spot, before its value."""
        self._show(placements, field, spot, "", mesh=mesh, deformation=deformation)
        return self._shot(view, field, spot, words)

    def _show(
        self, placements: list[Placement], field: str, spot: _Spot | None, note: str | None, **how: Any
    ) -> quantities.Scale:
        """The heading has the position in the cycle and the `note`, unless that is None. `how` is for `CanvasState`."""
        say, scene, notes = self._language, self._scene, []
        if note is not None and not any(field in body.steady for body in scene.bodies.values()):
            position = say.position(scene, spot.frame if spot else scene.worst_frame)
            notes = ["; ".join(filter(None, (position, say(note))))]
        scale = quantities.scale(scene, placements, field)
        self._canvas.show(CanvasState(placements, field, scale, **how), *notes, brief=note is None)
        return scale

    def _shot(self, view: camera.Camera | None, field: str, spot: _Spot | None, words: str) -> Image.Image:
        """Without a `view` the camera stays."""
        say, scene, canvas = self._language, self._scene, self._canvas
        if view:
            canvas.aim(view)
        canvas.marker.hide()
        if spot:
            value = quantities.values(scene.bodies[spot.placement.body], field, spot.placement.state, spot.node)
            reading = quantities.reading(value) * say.units.of_label(quantities.label(field))[1]
            label = ": ".join(filter(None, (say(words), say.number(reading, 3))))
            canvas.marker.put(self._surfaces.positions(spot.placement, spot.node), label)
        return self._screen.capture()
