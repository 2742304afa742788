"""FE of one gear mesh under its nominal load: the loaded contact, the fatigue criteria and the comparison."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import partial

from gearfem import registry
from gearfem.analytic.iso6336.running_in import running_in_allowance
from gearfem.build.settings import MeshSettings
from gearfem.core.absent import Absent, known
from gearfem.core.figures import Figures
from gearfem.core.findings import Findings
from gearfem.core.message import Message
from gearfem.core.rating import MeshRating
from gearfem.fatigue.registry import OVERLOAD_CRITERIA, SUBSURFACE_CRITERIA, SURFACE_CRITERIA
from gearfem.model.gear_mesh import LoadedMesh
from gearfem.pipeline import comparison
from gearfem.pipeline.design_load import DesignLoad
from gearfem.pipeline.rated_gear import discretisation_error, root_safety
from gearfem.pipeline.request import Request, Step
from gearfem.pipeline.results import MeshResults
from gearfem.solver.fe.threads import in_turn, side_by_side
from gearfem.solver.ltca.analysis import ContactAnalysis, contact_analysis
from gearfem.solver.ltca.assumptions import assumptions
from gearfem.solver.ltca.curves import contact_figures
from gearfem.solver.ltca.edges import EdgeContact, edge_contact
from gearfem.solver.ltca.results import ContactResult, contact_result
from gearfem.solver.ltca.scene import scene_of
from gearfem.solver.ltca.stress_causes import aligned
from gearfem.solver.submodel.resolved import ContactZoneResult, contact_zone_result

_WIDE_FACE = 50  # cells along the face, from which the checks gain by a second thread
_ZONE_OFF = Absent(Message("analysis.contact_zone is off."))


def analysis_of(mesh: LoadedMesh, settings: MeshSettings, request: Request) -> ContactAnalysis:
    """Both gears factorised, at the case's quality and tolerance. Raises InvalidInput."""
    return contact_analysis(mesh, known(settings.contact), request.cache, request.progress, discretisation_error)


def design_load(
    mesh: LoadedMesh, formulas: Mapping[str, MeshRating], settings: MeshSettings, request: Request
) -> DesignLoad:
    """The first of the formulas, or else the default method, gives the load factors of the FE safety factors."""
    formula = next(iter(formulas.values()), None) or settings.rate(registry.DEFAULT_METHOD, mesh)
    analysis, by_r007 = analysis_of(mesh, settings, request), "r007" in settings.methods
    probability, allowance = settings.failure_probability, running_in_allowance(mesh, settings.flanks)
    return DesignLoad(analysis, formula, settings.required, settings.rate, by_r007, probability, allowance)


def nominal_contact(analysis: ContactAnalysis, request: Request, allowance: float | None = None) -> ContactResult:
    """Stresses, transmission error and forces under the nominal torque, with their charts.

    With a running-in `allowance`, also the pressure that is left.
    """
    result = contact_result(analysis, request.takes(Step.MESH_ERROR), allowance)
    figures = contact_figures(analysis.nominal) if request.figures else Figures()
    return replace(result, findings=result.findings + Findings(figures=figures))


def edges_at(analysis: ContactAnalysis, torque: float, doubt: str, request: Request) -> EdgeContact:
    """Edge contact under a design torque, with the modifications that would remove it."""
    effect = partial(root_safety, analysis.mesh) if request.takes(Step.ADVICE) else None
    return edge_contact(analysis, torque, doubt, effect)


def with_fe(
    results: MeshResults,
    design: DesignLoad,
    formulas: Mapping[str, MeshRating],
    settings: MeshSettings,
    request: Request,
) -> MeshResults:
    """A mesh's results, with all that FE adds under the nominal load."""
    request.progress("Solving the contact through the mesh cycle")
    contact = nominal_contact(design.analysis, request, design.allowance)
    request.progress("Rating the roots and resolving the contact zone")
    surface, subsurface = request.takes(Step.FATIGUE), settings.contact_zone and request.takes(Step.SUBSURFACE)

    def rate_and_compare() -> Findings:
        design.fatigue(SURFACE_CRITERIA * surface)
        if not request.takes(Step.COMPARISON):
            return Findings()
        return Findings(comparison=comparison.compare(design, formulas, aligned(design.analysis)))

    def resolve_and_show() -> tuple[ContactZoneResult | Absent | None, EdgeContact | None, Findings]:
        zone = _contact_zone(design, subsurface, request) if settings.contact_zone else _ZONE_OFF
        at_edges = request.takes(Step.EDGE_CONTACT)
        edges = edges_at(design.analysis, design.torque, design.doubt, request) if at_edges else None
        scenes = {"model": scene_of(design.analysis.nominal, design.root_fields())} if request.figures else {}
        return zone, edges, Findings(figures=Figures(scenes=scenes))

    wide = len(design.analysis.contact_model.cells[0]) >= _WIDE_FACE
    compared, resolved = (side_by_side if wide else in_turn)(rate_and_compare, resolve_and_show)
    zone, edges, scene = resolved
    fatigue = design.fatigue(SURFACE_CRITERIA * surface + SUBSURFACE_CRITERIA * subsurface, OVERLOAD_CRITERIA * surface)
    parts = (one.findings for one in (results, contact, edges, fatigue, zone) if one and not isinstance(one, Absent))
    findings = Findings.of(*parts, compared, scene, Findings(assumptions=list(_assumptions(design))))
    return replace(results, contact=contact, edges=edges, contact_zone=zone, fatigue=fatigue, findings=findings)


def _contact_zone(design: DesignLoad, rate: bool, request: Request) -> ContactZoneResult | None:
    """The zone under the nominal torque, and the criteria that need it under the design load."""
    mesh, zone = design.analysis.mesh, None
    if request.takes(Step.CONTACT_ZONE):
        zone = contact_zone_result(mesh, design.contacts(mesh.duty.torque), request.figures)
    if rate:
        design.fatigue(SUBSURFACE_CRITERIA)
    return zone


def _assumptions(design: DesignLoad) -> Iterator[str]:
    mesh = design.analysis.mesh
    yield from assumptions(mesh, design.analysis.settings)
    yield Message(
        "FE stresses are at the nominal torque. FE safety factors are at the design load: the torque times the "
        "application and dynamic factors of {method}.",
        method=design.formula.sheet.method,
    )
    yield design.real_teeth.assumption
    if mesh.duty.peak_torque:
        yield Message("FE rates load.peak_torque against the first method's S-N curves; n_T and n_B leave it out.")
