"""A planetary set, by the two meshes of its most heavily loaded planet."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from gearfem import registry
from gearfem.analytic.bearings import rating
from gearfem.analytic.mesh_stiffness import usual_mesh_stiffness
from gearfem.build.built import BuiltCase
from gearfem.build.planetary import build
from gearfem.build.settings import MeshSettings, borrowed_defaults, mesh_settings
from gearfem.core.absent import Absent
from gearfem.core.check import Check
from gearfem.core.findings import Findings
from gearfem.core.message import Message
from gearfem.core.worksheet import Worksheet
from gearfem.model.gear_mesh import LoadedMesh
from gearfem.model.planetary import ASSUMPTIONS, LoadSharing, planetary_kinematics, planetary_layout
from gearfem.model.shaft_checks import support_warnings
from gearfem.pipeline.mesh import analyse_mesh, check_mesh
from gearfem.pipeline.request import Request
from gearfem.pipeline.results import MeshResults, PlanetaryResults
from gearfem.schema.planetary import PlanetaryCase

if TYPE_CHECKING:
    from gearfem.solver.ltca.analysis import ContactAnalysis


def check(case: PlanetaryCase) -> PlanetaryResults:
    """What is known without solving anything. Raises InvalidInput."""
    built, settings = build(case), _settings(case)
    known = [check_mesh(mesh, settings[mesh.name]) for mesh in built.meshes]
    return _results(built, known, *share_load(built.meshes, settings))


def run(case: PlanetaryCase, request: Request) -> PlanetaryResults:
    """The whole analysis. Raises InvalidInput."""
    request.progress("Cutting the gears")
    built, settings = build(case), _settings(case)
    built.notes.defaults |= borrowed_defaults(case, *settings.values())
    known = {mesh.name: check_mesh(mesh, settings[mesh.name]) for mesh in built.meshes}
    loaded, sharing = share_load(built.meshes, settings, request)
    meshes = [analyse_mesh(mesh, known[mesh.name], settings[mesh.name], request.of(mesh.label)) for mesh in loaded]
    return _results(built, meshes, loaded, sharing, planet_bearings(*loaded))


def loaded_contacts(case: PlanetaryCase, request: Request) -> "list[ContactAnalysis]":
    """The contact analyses alone, of the heaviest planet's meshes. Raises InvalidInput."""
    from gearfem.pipeline.mesh_fe import analysis_of

    settings = _settings(case)
    meshes, _ = share_load(build(case).meshes, settings, request)
    return [analysis_of(mesh, settings[mesh.name], request) for mesh in meshes]


def share_load(
    meshes: Sequence[LoadedMesh], settings: Mapping[str, MeshSettings], request: Request | None = None
) -> tuple[Sequence[LoadedMesh], LoadSharing | None]:
    """A set's sun mesh and ring mesh under the heaviest planet's duty, and the sharing where that is a result.

    Without a request, or without an FE model, the meshes have the standard's stiffness.
    """
    if (planets := meshes[0].gears[1].planets) is None:
        return meshes, None

    from gearfem.solver.system.planet_bearings import PlanetOnBearings
    from gearfem.solver.system.planet_sharing import MeshSpring, PlanetSystem

    meshes = PlanetOnBearings(meshes[0], meshes[1], planets.pin).meshes() if planets.pin else meshes
    (sun_mesh, ring_mesh), own, planets = meshes, settings[meshes[0].name], meshes[0].gears[1].planets or planets
    system = PlanetSystem(sun_mesh, ring_mesh, planets, [MeshSpring.linear(m, usual_mesh_stiffness(m)) for m in meshes])
    if request and not isinstance(own.contact, Absent):
        from gearfem.pipeline.mesh_fe import analysis_of  # a run of the formulas alone never loads the FE libraries
        from gearfem.solver.fe.threads import blas_threads

        analyses = [analysis_of(mesh, settings[mesh.name], request.of(mesh.label)) for mesh in meshes]
        request.progress("Sharing the load between the planets")
        with blas_threads(1):
            system = system.with_contact(analyses)
    heaviest = [system.heaviest(mesh) for mesh in meshes]
    formula, duty = own.rate(next(iter(own.methods), registry.DEFAULT_METHOD), heaviest[0]), heaviest[0].duty
    return heaviest, system.sharing(max(map(duty.design_torque, formula.flank)) / duty.torque)


def planet_bearings(sun_mesh: LoadedMesh, ring_mesh: LoadedMesh) -> Worksheet:
    """Those of the most heavily loaded planet. Unless they are given, they are not assessed, outside the verdict."""
    planet = sun_mesh.gears[1]
    if not (pin := planet.planets and planet.planets.pin):
        key = f"{planet.key.removesuffix('planet')}layout.planet_bearings"
        unknown = Absent(Message("The verdict leaves the planets' bearings out. Give {key}.", key=key))
        symbol = Message("{symbol} / life", symbol="L_h")
        check = Check(Message("bearing life"), planet.label, rating.METHOD, symbol, unknown, 1.0, counts=False)
        return Worksheet(rating.METHOD, "", checks=[check])

    from gearfem.solver.system.planet_bearings import PlanetOnBearings

    solved = PlanetOnBearings(sun_mesh, ring_mesh, pin)
    sheet = rating.rate_bearings(loaded := solved.loaded())
    sheet.warnings += map(pin.note, support_warnings(pin.bearings, [one.applied for one in loaded.corners]))
    sheet.assumptions += solved.assumptions
    return sheet


def _settings(case: PlanetaryCase) -> dict[str, MeshSettings]:
    return {name: mesh_settings(case, getattr(case, name), name) for name in ("sun_mesh", "ring_mesh")}


def _results(
    built: BuiltCase,
    meshes: Sequence[MeshResults],
    loaded: Sequence[LoadedMesh],
    sharing: LoadSharing | None,
    bearings: Worksheet | None = None,
) -> PlanetaryResults:
    own = built.notes.findings + Findings(assumptions=ASSUMPTIONS) + (sharing.findings if sharing else Findings())
    findings = own + Findings.of_components({(mesh.name, mesh.label): mesh.findings for mesh in meshes})
    findings += bearings.findings if bearings else Findings()
    return PlanetaryResults(
        findings=replace(findings, figures=findings.figures.led_by(f"{meshes[0].name}_model")),
        meshes=meshes,
        planet_bearings={"planet": bearings} if bearings else {},
        layout=planetary_layout(built.drivetrain),
        kinematics=planetary_kinematics(built.drivetrain, built.duty, loaded, sharing),
    )
