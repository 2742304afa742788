"""A cylindrical or a bevel pair, on the shafts that its case gives."""

from __future__ import annotations

from dataclasses import replace
from importlib import import_module
from typing import TYPE_CHECKING, cast

from gearfem.build.built import BuiltCase
from gearfem.build.settings import MeshSettings, borrowed_defaults, mesh_settings
from gearfem.core.errors import InputError, InvalidInput
from gearfem.core.findings import Findings
from gearfem.model.gear_mesh import LoadedMesh
from gearfem.model.shaft import ElasticShaft
from gearfem.pipeline.mesh import analyse_mesh, check_mesh
from gearfem.pipeline.request import Request
from gearfem.pipeline.results import MeshResults, PairResults

if TYPE_CHECKING:
    from gearfem.pipeline.shaft import ShaftResults
    from gearfem.schema.bevel import BevelCase
    from gearfem.schema.cylindrical import CylindricalCase
    from gearfem.solver.ltca.analysis import ContactAnalysis


def build(case: CylindricalCase | BevelCase) -> BuiltCase:
    """The pair as a drivetrain. Raises InvalidInput."""
    if "din743" in case.analysis.methods and not (case.pinion.shaft or case.wheel.shaft):
        message = "din743 rates shafts, and neither gear has one. Give pinion.shaft or wheel.shaft, or remove din743."
        raise InvalidInput(InputError("analysis.methods", message))
    return cast(BuiltCase, import_module(f"gearfem.build.{case.kind}").build(case))


def check(case: CylindricalCase | BevelCase) -> PairResults:
    """What is known without solving anything. Raises InvalidInput."""
    built = build(case)
    mesh, shafts, known = _checked(built, mesh_settings(case))
    if not shafts:
        return _results(built, known, [])

    from gearfem.pipeline import mesh_on_shafts

    return _results(built, known, mesh_on_shafts.check(mesh, shafts, case.analysis))


def run(case: CylindricalCase | BevelCase, request: Request) -> PairResults:
    """The whole analysis. Raises InvalidInput."""
    request.progress("Cutting the gears")
    built, settings = build(case), mesh_settings(case)
    built.notes.defaults |= borrowed_defaults(case, settings)
    mesh, shafts, known = _checked(built, settings)
    if not shafts:
        return _results(built, analyse_mesh(mesh, known, settings, request), [])

    from gearfem.pipeline import mesh_on_shafts

    coupled = mesh_on_shafts.couple(mesh, shafts, settings, case.analysis, request)
    found = analyse_mesh(coupled.mounted.deflected, known, settings, request)
    alignment, of_shafts = mesh_on_shafts.analyse_shafts(coupled, case, request)
    return _results(built, replace(found, alignment=alignment, findings=found.findings + alignment.findings), of_shafts)


def loaded_contact(case: CylindricalCase | BevelCase, request: Request) -> ContactAnalysis:
    """The pair's contact analysis alone, in equilibrium with its shafts if it has any. Raises InvalidInput."""
    from gearfem.pipeline import mesh_fe, mesh_on_shafts

    settings = mesh_settings(case)
    mesh, shafts, _ = _checked(build(case), settings)
    if shafts:
        mesh = mesh_on_shafts.couple(mesh, shafts, settings, case.analysis, request).mounted.deflected
    return mesh_fe.analysis_of(mesh, settings, request)


def _checked(built: BuiltCase, settings: MeshSettings) -> tuple[LoadedMesh, dict[str, ElasticShaft], MeshResults]:
    (mesh,) = built.meshes
    shafts = {shaft.name: shaft for shaft in built.drivetrain.shafts if isinstance(shaft, ElasticShaft)}
    return mesh, shafts, check_mesh(mesh, settings, [gear.shaft in shafts for gear in mesh.gears])


def _results(built: BuiltCase, mesh: MeshResults, shafts: list[ShaftResults]) -> PairResults:
    findings = Findings.of(built.notes.findings, mesh.findings, *(one.findings for one in shafts))
    return PairResults(findings=findings, mesh=mesh, shafts=shafts)
