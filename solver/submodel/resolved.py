"""The resolved contact zones of a gear mesh: at the pitch point, and where its flanks are loaded most."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Annotated

import numpy as np

from gearfem.core.absent import Absent
from gearfem.core.errors import AnalysisError
from gearfem.core.findings import Findings
from gearfem.core.message import Message
from gearfem.core.records import INLINE
from gearfem.model.gear_mesh import GearMesh
from gearfem.solver.ltca.contact import LEAST_CLEARANCE
from gearfem.solver.ltca.cycle import MeshCycle
from gearfem.solver.submodel.contact_zone import ContactZone, StripTooNarrow
from gearfem.solver.submodel.figures import zone_figures
from gearfem.solver.submodel.sites import contact_sites, is_covered
from gearfem.solver.submodel.teeth import ContactSite

CLEARANCES = LEAST_CLEARANCE, 1.8, 2.7  # half-widths from the ends of the flanks, tried in turn
_ABOVE_HERTZ = 1.05  # resolved over Hertzian pressure, from which a warning is given
NONE_CLEAR = Absent(Message("No loaded strip of contact lies clear of the flanks' edges."))


class Unresolved(Absent):
    """A loaded site that the submodel could not hold, and for which Hertz's half-plane may be on the unsafe side."""


@dataclass(frozen=True, eq=False)
class ResolvedContact:
    """The solved submodel of one site."""

    site: ContactSite
    zone: ContactZone
    traction: float  # towards the tips, over the pressure
    scale: float = 1.0  # on the stresses, where it stands for a heavier contact beside it

    @property
    def half_width(self) -> float:
        """Of the strip."""
        return self.zone.half_width

    @property
    def pressure(self) -> float:
        """The peak across the strip."""
        return self.scale * float(self.zone.pressure.max())

    def history(self, index: int, depths: np.ndarray) -> np.ndarray:
        """The stresses (depths, instants, 6) under one gear's flank; zero deeper than that flank's own material."""
        own = depths <= self.site.sections[index].depth
        return self.scale * self.zone.rolled(index, depths) * own[:, None, None]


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
        "worst": NONE_CLEAR,
    }
    for clearance in CLEARANCES:
        failed = False
        for name, site in contact_sites(cycle, clearance).items():
            if isinstance(found.get(name), ResolvedContact) or is_covered(site, beside):
                continue
            found[name] = resolve_site(site, friction, wheel_drives)
            failed |= isinstance(found[name], Absent)
        if not failed:
            break
    return found


def resolve_site(site: ContactSite, friction: float, wheel_drives: bool) -> ResolvedContact | Absent:
    """The submodel of one site, or why there is none."""
    traction = site.traction(friction, wheel_drives)
    try:
        return ResolvedContact(site, site.resolve(traction), traction)
    except StripTooNarrow as error:
        return Absent(error.args[0])
    except AnalysisError as error:
        return Unresolved(error.args[0])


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
