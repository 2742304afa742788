"""A gearbox: all meshes in equilibrium with their shafts, then each mesh and each shaft, then the vibration."""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING

from gearfem import registry
from gearfem.analytic.mesh_stiffness import usual_mesh_stiffness
from gearfem.build.gearbox import BuiltGearbox, build
from gearfem.build.settings import NO_MODEL, MeshSettings, borrowed_defaults, gearbox_settings
from gearfem.core.absent import Absent
from gearfem.core.check import Check
from gearfem.core.figures import Figures
from gearfem.core.findings import Findings
from gearfem.core.message import Message, series
from gearfem.core.weakest import by_tooth_region, weakest_by_method
from gearfem.core.worksheet import Worksheet
from gearfem.geometry.dimensions import dimensions
from gearfem.model import planetary
from gearfem.model.gear_mesh import GearMesh, LoadedMesh
from gearfem.pipeline.mesh import analyse_mesh, check_mesh
from gearfem.pipeline.planetary import planet_bearings, share_load
from gearfem.pipeline.request import Request
from gearfem.pipeline.results import GearboxResults, MeshResults
from gearfem.pipeline.shaft import ShaftResults, analyse_shaft, check_shaft, fe_settings
from gearfem.schema.gearbox import GearboxCase
from gearfem.solver.fe.threads import blas_threads
from gearfem.solver.ltca.budget import with_shared_gears
from gearfem.solver.shaft import budget
from gearfem.solver.system.campbell import vibration
from gearfem.solver.system.duty_correction import duty_alignment
from gearfem.solver.system.gearbox import GearboxOnShafts
from gearfem.solver.system.scene import gearbox_scene

if TYPE_CHECKING:
    from gearfem.solver.ltca.contact_lines import ContactModel

_NO_NOTCHES = Absent(Message("analysis.notches is off."))
_UNLOADED = Message("It never turns under load. Engage it in a row of load.spectrum, or give it one of load.take_offs.")
_CENTRAL_LOADS = Message(
    "A planetary stage puts only torque and thrust on its shafts, and their deflection does not reach its teeth."
)


@dataclass(frozen=True)
class _Checked:
    built: BuiltGearbox
    loaded: Mapping[str, LoadedMesh]  # the meshes that carry load
    settings: Mapping[str, MeshSettings]
    known: Mapping[str, MeshResults]
    system: GearboxOnShafts


def check(case: GearboxCase) -> GearboxResults:
    """What is known without solving anything. Raises InvalidInput."""
    checked = _checked(case)
    own = fe_settings(case.analysis) if case.analysis.notches else _NO_NOTCHES
    shafts = [check_shaft(one, own) for one in map(checked.system.loading, checked.system.shafts) if one]
    return _results(checked, list(checked.known.values()), shafts, {})


def run(case: GearboxCase, request: Request) -> GearboxResults:
    """The whole analysis. Raises InvalidInput, and AnalysisError if an equilibrium does not converge."""
    request.progress("Cutting the gears")
    checked = _checked(case)
    system, own = checked.system, fe_settings(case.analysis, request) if case.analysis.notches else _NO_NOTCHES
    for shaft in system.shafts.values() if not isinstance(own, Absent) and own.solve else ():
        budget.check(shaft, case.analysis.quality)
    models = NO_MODEL if case.analysis.model == "none" else _contact_models(checked, request)
    with blas_threads(1):  # the matrices are small, and more threads only wait
        if not isinstance(models, Absent):
            request.progress("Balancing the meshes against their shafts")
            system = system.in_equilibrium(models)
        request.progress("Finding the lead corrections")
        alignments = {name: duty_alignment(system, name, models) for name in system.mounted}
    meshes, loaded, sharing = dict(checked.known), dict(checked.loaded), dict[str, planetary.LoadSharing]()
    bearings: dict[str, Worksheet] = {}
    stiffnesses = {mesh.name: usual_mesh_stiffness(mesh) for mesh in checked.built.drivetrain.meshes}
    for name in checked.loaded:
        if (stage := name.removesuffix("_sun_mesh")) != name and loaded[name].carrier:
            heaviest, shares = share_load([loaded[name], loaded[f"{stage}_ring_mesh"]], checked.settings, request)
            loaded |= {one.name: one for one in heaviest}
            sharing |= {stage: shares} if shares else {}
            planet = heaviest[0].gears[1]
            bearings[planet.name] = planet_bearings(*heaviest)
            if planet.planets and planet.planets.bearing_stiffness:
                stiffnesses[planet.shaft] = planet.planets.bearing_stiffness
        mesh, settings = system.deflected(loaded[name]), checked.settings[name]
        meshes[name] = analyse_mesh(mesh, meshes[name], settings, request.of(mesh.label))
        if not isinstance(models, Absent):
            stiffnesses[name] = _stiffness_by_fe(mesh, settings, request)
            models.pop(name, None)  # so that only the cache decides how long its gears stay in memory
    shafts = [
        analyse_shaft(one, case, own, request.of(one.shaft.label)) for one in map(system.loading, system.shafts) if one
    ]
    request.progress("Finding the natural frequencies")
    stiffnesses |= {name: one.mesh_stiffness for name, one in case.meshes.items() if one.mesh_stiffness}
    with blas_threads(1):
        modes, results = vibration(system, stiffnesses), _results(checked, list(meshes.values()), shafts, bearings)
    results = _with_assembly(results) if request.figures else results
    parts = [
        results.findings,
        *(one.findings for one in sharing.values()),
        *(one.findings for one in alignments.values()),
    ]
    return replace(
        results,
        findings=Findings.of(*parts, modes.findings),
        kinematics={**results.kinematics, **sharing},
        alignments=alignments,
        tooth_loads={one.shaft.name: system.resultants(one.shaft.name) for one in shafts},
        vibration=modes,
    )


def _checked(case: GearboxCase) -> _Checked:
    built = build(case)
    meshes, settings = built.drivetrain.meshes, gearbox_settings(case)
    built.notes.defaults |= borrowed_defaults(case, *settings.values())
    loaded = {mesh.name: mesh for mesh in with_shared_gears([one for one in map(built.gearbox.loaded, meshes) if one])}
    system, known = GearboxOnShafts.of(built.gearbox, loaded), {}
    for mesh in meshes:
        on_shafts = [mesh.name in system.mounted and gear.shaft in system.shafts for gear in mesh.gears]
        own = loaded.get(mesh.name)
        known[mesh.name] = check_mesh(own, settings[mesh.name], on_shafts) if own else _unloaded(mesh)
    return _Checked(built, loaded, settings, known, system)


def _unloaded(mesh: GearMesh) -> MeshResults:
    names, findings = [gear.name for gear in mesh.gears], Findings([_not_assessed(mesh.label, "S_F")])
    return MeshResults(
        name=mesh.name, label=mesh.label, gears=names, dimensions=dimensions(mesh.pair, names), findings=findings
    )


def _not_assessed(component: str, symbol: str) -> Check:
    return Check(Message("fatigue"), component, registry.DEFAULT_METHOD, symbol, Absent(_UNLOADED), 1.0)


def _contact_models(checked: _Checked, request: Request) -> "dict[str, Mapping[int, ContactModel]]":
    """Of the meshes on elastic shafts. While these are held, no gear is factorised again, however small the cache."""
    from gearfem.pipeline.mesh_fe import analysis_of  # the formulas alone never load the FE libraries

    return {
        name: analysis_of(one.mesh, checked.settings[name], request.of(one.mesh.label)).contact_models
        for name, one in checked.system.mounted.items()
    }


def _stiffness_by_fe(mesh: LoadedMesh, settings: MeshSettings, request: Request) -> float:
    from gearfem.pipeline.mesh_fe import analysis_of
    from gearfem.solver.ltca.tangent_stiffness import tangent_stiffness

    with blas_threads(1):
        return tangent_stiffness(analysis_of(mesh, settings, request))


def _results(
    checked: _Checked, meshes: Sequence[MeshResults], shafts: Sequence[ShaftResults], planets: Mapping[str, Worksheet]
) -> GearboxResults:
    built, rated = checked.built, {one.shaft.name for one in shafts}
    of_meshes = Findings.of_components({(mesh.name, mesh.label): mesh.findings for mesh in meshes})
    of_shafts = Findings.of(*(one.findings for one in shafts), *(one.findings for one in planets.values()))
    idle = [_not_assessed(one.label, "S") for name, one in checked.system.shafts.items() if name not in rated]
    findings = Findings.of(
        built.notes.findings, of_meshes, of_shafts, Findings(idle, assumptions=list(_assumptions(built)))
    )
    sheets = [*(one.sheets["bearings"] for one in shafts if "bearings" in one.sheets), *planets.values()]
    bearings = [check for sheet in sheets for check in sheet.checks]
    checks = by_tooth_region(of_meshes.checks) | {
        "shaft": [one for one in of_shafts.checks if one not in bearings],
        "bearing": bearings,
    }
    return GearboxResults(
        findings=findings,
        drivetrain=built.drivetrain,
        meshes=meshes,
        shafts=shafts,
        planet_bearings=planets,
        kinematics={shaft.name: built.gearbox.motion(shaft.name) for shaft in built.drivetrain.shafts},
        weakest={kind: found for kind, own in checks.items() if (found := weakest_by_method(own))},
    )


def _with_assembly(results: GearboxResults) -> GearboxResults:
    checks = {one.label: one.findings.checks for one in results.meshes}
    checks |= {one.shaft.label: one.findings.checks for one in results.shafts}
    checks |= {name: sheet.checks for name, sheet in results.planet_bearings.items()}
    lines = {one.shaft.name: one.statics.line for one in results.shafts if one.statics}
    figures = Figures(scenes={"model": gearbox_scene(results.drivetrain, checks, lines)})
    return replace(results, findings=Findings(figures=figures) + results.findings)


def _assumptions(built: BuiltGearbox) -> Iterator[str]:
    yield Message("The gearbox loses no power.")
    if rigid := [shaft.name for shaft in built.drivetrain.shafts if shaft.key and not shaft.geometry]:
        yield Message("These shafts have no sections, so they are rigid and not rated: {shafts}.", shafts=series(rigid))
    if any(mesh.carrier for mesh in built.drivetrain.meshes):
        yield from (*planetary.ASSUMPTIONS, _CENTRAL_LOADS)
