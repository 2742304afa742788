"""The resolved contact zones of a gear mesh: at the pitch point, and where its flanks are loaded most."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product
from typing import Annotated

import numpy as np

from gearfem.core.absent import Absent
from gearfem.core.errors import AnalysisError
from gearfem.core.findings import Findings
from gearfem.core.message import Message
from gearfem.core.records import INLINE
from gearfem.core.stress_history import SubsurfaceHistory
from gearfem.model.gear_mesh import GearMesh
from gearfem.solver.ltca.contact import LEAST_CLEARANCE
from gearfem.solver.ltca.cycle import MeshCycle
from gearfem.solver.ltca.solution import MeshSolution
from gearfem.solver.submodel.contact_zone import ContactZone, StripTooNarrow, rolling_path
from gearfem.solver.submodel.figures import zone_figures
from gearfem.solver.submodel.sites import contact_sites, is_covered, site_beside_tip, unresolved_sites
from gearfem.solver.submodel.teeth import DEEPEST, ContactSite

_CLEARANCES = LEAST_CLEARANCE, 1.8, 2.7  # half-widths from the ends of the flanks, tried in turn
_AS_NEAR = 1.05  # factor on a clearance, within which two sites lie equally near to a tip
_DEPTHS = 41  # of a stress history
_ABOVE_HERTZ = 1.05  # resolved over Hertzian pressure, from which a warning is given
_NONE_CLEAR = Absent(Message("No loaded strip of contact lies clear of the flanks' edges."))


class _Unresolved(Absent):
    """A loaded site that the submodel could not hold, and for which Hertz's half-plane may be on the unsafe side."""


@dataclass(frozen=True, eq=False)
class ResolvedContact:
    """The solved submodel of one site."""

    site: ContactSite
    zone: ContactZone
    traction: float  # towards the tips, over the pressure

    def history(self, index: int, depths: np.ndarray) -> np.ndarray:
        """The stresses (depths, instants, 6) under one gear's flank; zero deeper than that flank's own material."""
        own = depths <= self.site.sections[index].depth
        return self.zone.rolled(index, depths) * own[:, None, None]


@dataclass(frozen=True)
class ShearPeak:
    """The largest shear stress in the plane of rolling, and its depth."""

    max_shear: float
    max_shear_depth: float


@dataclass(frozen=True)
class ContactStresses:
    """The peak pressure of a line contact, its half-width and the shear under it."""

    pressure: float
    half_width: float
    shear: Annotated[ShearPeak, INLINE]


@dataclass(frozen=True)
class SiteResult:
    """One resolved contact beside Hertz's solution for the same load and curvature."""

    resolved: Annotated[ContactStresses, INLINE]  # with the first gear's shear
    mate: Annotated[dict[str, ShearPeak], INLINE]  # the second gear's, under its name
    hertz: ContactStresses
    roll_length: float
    face_position: float
    line_load: float
    relative_radius: float
    traction: float


@dataclass(frozen=True)
class ContactZoneResult:
    """`fe.contact_zone`."""

    sites: Annotated[dict[str, SiteResult | Absent], INLINE]
    findings: Findings


def resolve_contacts(
    cycle: MeshCycle, friction: float, wheel_drives: bool, beside: Sequence[ContactSite] = ()
) -> dict[str, ResolvedContact | Absent]:
    """Solve the submodel of each of the cycle's `contact_sites`, unless one that is solved `beside` it covers it.

    A site whose strip turns out to run onto an edge is taken further from it. `pitch` and `worst` always have an entry.
    """
    found: dict[str, ResolvedContact | Absent] = {
        "pitch": Absent(Message("No loaded strip of contact on the pitch line lies clear of the flanks' edges.")),
        "worst": _NONE_CLEAR,
    }
    for clearance in _CLEARANCES:
        failed = False
        for name, site in contact_sites(cycle, clearance).items():
            if isinstance(found.get(name), ResolvedContact) or is_covered(site, beside):
                continue
            found[name] = _resolved(site, friction, wheel_drives)
            failed |= isinstance(found[name], Absent)
        if not failed:
            break
    return found


def _resolved(site: ContactSite, friction: float, wheel_drives: bool) -> ResolvedContact | Absent:
    traction = site.traction(friction, wheel_drives)
    try:
        return ResolvedContact(site, site.resolve(traction), traction)
    except StripTooNarrow as error:
        return Absent(error.args[0])
    except AnalysisError as error:
        return _Unresolved(error.args[0])


def _sites(contacts: Mapping[str, ResolvedContact | Absent]) -> list[ContactSite]:
    return [each.site for each in contacts.values() if isinstance(each, ResolvedContact)]


def for_subsurface_fatigue(
    contacts: Mapping[str, ResolvedContact | Absent], flanks: Sequence[MeshSolution]
) -> dict[str, ResolvedContact | Absent]:
    """The contacts of the first of the loaded `flanks`, with the further ones that may govern beneath a flank.

    These are the other flank's that they do not cover, and the heaviest beside each tip. A tip gives the strip less
    support than a half-space does, so it may govern at well under the highest pressure.
    """
    found, duty = dict(contacts), flanks[0].mesh.duty
    for other in flanks[1:]:
        more = resolve_contacts(other.cycle, duty.friction, duty.wheel_drives, _sites(contacts))
        found |= {f"other_flank_{name}": each for name, each in more.items()}
    for (prefix, flank), end in product(zip(("", "other_flank_"), flanks, strict=False), range(2)):
        if contact := _beside_tip(flank, end, _sites(found)):
            found[f"{prefix}{flank.mesh.gears[1 - end].name}_tip"] = contact
    return found


def _beside_tip(flank: MeshSolution, end: int, solved: Sequence[ContactSite]) -> ResolvedContact | Absent | None:
    """None if no load passes that tip, or if one of the sites already `solved` lies as near to it and covers it."""
    contact, duty = None, flank.mesh.duty
    for clearance in _CLEARANCES:
        if site := site_beside_tip(flank.cycle, end, clearance):
            if is_covered(site, [one for one in solved if one.clearance(end) < _AS_NEAR * site.clearance(end)]):
                return None
            if not isinstance(contact := _resolved(site, duty.friction, duty.wheel_drives), _Unresolved):
                break
    return contact


def subsurface_histories(
    contacts: Mapping[str, ResolvedContact | Absent],
    flanks: Sequence[MeshSolution],
    index: int,
    run_in: Callable[[MeshSolution], float] | None = None,
) -> dict[str, SubsurfaceHistory | Absent] | Absent:
    """Under one gear's flank at each resolved site, all at the same depths.

    Where any of the loaded `flanks` is pressed harder or loaded more than those sites, as beside an edge, Hertz's
    half-plane stands in for the submodel, with no more pressure than `run_in` leaves. A site that may govern but
    could not be resolved is absent.
    """
    resolved = {name: each for name, each in contacts.items() if isinstance(each, ResolvedContact)}
    left = (max(map(run_in, flanks)) if run_in else 0) or math.inf
    unresolved = unresolved_sites([one.cycle for one in flanks], _sites(resolved), left)
    if not (resolved or unresolved):
        return _NONE_CLEAR
    mesh = flanks[0].mesh
    own = [each.site.sections[index].depth for each in resolved.values()]
    deepest = max(own, default=DEEPEST * mesh.pair.gears[index].module)
    as_cut = {name: site.strip.hertz for name, site in unresolved.items()}
    strips = {name: replace(one, radius=one.radius * max(one.pressure / left, 1) ** 2) for name, one in as_cut.items()}
    widths = [each.zone.half_width for each in resolved.values()]
    width = min(widths + [one.half_width for one in strips.values()])
    # Closely spaced down to the peak of shear, and more widely from there.
    depths = np.minimum(width * np.sinh(np.linspace(0, np.arcsinh(deepest / width), _DEPTHS)), deepest)
    found = {name: (each.history(index, depths), each.zone.pressure.max()) for name, each in resolved.items()}
    for name, site in unresolved.items():
        hertz, traction = strips[name], site.traction(mesh.duty.friction, mesh.duty.wheel_drives)
        x, depth = rolling_path(hertz.half_width, depths)
        found[name] = hertz.stress(x, depth, site.strip.materials[index].poisson_ratio, traction), hertz.pressure
    histories = {
        name: SubsurfaceHistory(stress.swapaxes(0, 1), depths=depths, pressure=float(pressure))
        for name, (stress, pressure) in found.items()
    }
    lost: dict[str, Absent] = {name: each for name, each in contacts.items() if isinstance(each, _Unresolved)}
    if not resolved and contacts["worst"] == _NONE_CLEAR:
        lost["worst"] = _NONE_CLEAR
    return {**histories, **lost}


def contact_zone_result(
    mesh: GearMesh, contacts: Mapping[str, ResolvedContact | Absent], with_figures: bool = True
) -> ContactZoneResult:
    """The record of resolved contacts, with a warning where Hertz's pressure falls short of them."""
    zones = {name: each.zone for name, each in contacts.items() if isinstance(each, ResolvedContact)}
    warnings = [
        Message(
            "The resolved contact pressure is {resolved:.0f} MPa against Hertz's {hertz:.0f} MPa, on which n_H rests: "
            "the contact is too wide for the flank to act as a half-space.",
            resolved=zone.pressure.max(),
            hertz=zone.strip.hertz.pressure,
        )
        for zone in zones.values()
        if zone.pressure.max() > _ABOVE_HERTZ * zone.strip.hertz.pressure
    ]
    return ContactZoneResult(
        {name: each if isinstance(each, Absent) else _site_result(mesh, each) for name, each in contacts.items()},
        Findings(warnings=warnings[-1:], figures=zone_figures(mesh, zones if with_figures else {})),
    )


def _site_result(mesh: GearMesh, contact: ResolvedContact) -> SiteResult:
    site, zone, hertz = contact.site, contact.zone, contact.zone.strip.hertz
    first, second = (ShearPeak(*patch.max_shear(zone.half_width)) for patch in zone.patches)
    return SiteResult(
        resolved=ContactStresses(float(zone.pressure.max()), zone.half_width, first),
        mate={mesh.gears[1].name: second},
        hertz=ContactStresses(hertz.pressure, hertz.half_width, ShearPeak(hertz.max_shear, hertz.max_shear_depth)),
        roll_length=float(mesh.pair.roll_length(site.touching_phase(0))),
        face_position=site.w,
        line_load=zone.strip.line_load,
        relative_radius=zone.strip.radius,
        traction=contact.traction,
    )
