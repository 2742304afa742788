"""The stress histories under a flank, at every place that may govern its subsurface fatigue."""

import math
from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from gearfem.core.absent import Absent
from gearfem.core.hertz import LineContact
from gearfem.core.stress_history import SubsurfaceHistory
from gearfem.model.duty import Duty
from gearfem.model.gear_mesh import GearMesh
from gearfem.solver.ltca.solution import MeshSolution
from gearfem.solver.submodel.contact_zone import rolling_path
from gearfem.solver.submodel.resolved import (
    CLEARANCES,
    NONE_CLEAR,
    ResolvedContact,
    Unresolved,
    resolve_contacts,
    resolve_site,
)
from gearfem.solver.submodel.sites import is_covered, load_beside_tip, site_beside_tip, uncovered_sites
from gearfem.solver.submodel.teeth import DEEPEST, ContactSite

_AS_NEAR = 1.05  # factor on a clearance, within which two sites lie equally near to a tip
_DEPTHS = 41  # of a stress history


@dataclass(frozen=True, eq=False)
class HertzianContact:
    """Hertz's half-plane in place of the submodel, at a site that this cannot hold."""

    site: ContactSite
    hertz: LineContact
    traction: float

    @classmethod
    def at(cls, site: ContactSite, duty: Duty, run_in: float) -> "HertzianContact":
        """With the site's line load, on a strip that is widened until it has at most the `run_in` pressure."""
        as_cut = site.strip.hertz
        worn = replace(as_cut, radius=as_cut.radius * max(as_cut.pressure / run_in, 1) ** 2)
        return cls(site, worn, site.traction(duty.friction, duty.wheel_drives))

    @property
    def half_width(self) -> float:
        """Of the strip."""
        return self.hertz.half_width

    @property
    def pressure(self) -> float:
        """The peak across the strip."""
        return float(self.hertz.pressure)

    def history(self, index: int, depths: np.ndarray) -> np.ndarray:
        """The stresses (depths, instants, 6) under one gear's flank."""
        x, depth = rolling_path(self.half_width, depths)
        return self.hertz.stress(x, depth, self.site.strip.materials[index].poisson_ratio, self.traction)


SubsurfaceContacts = Mapping[str, ResolvedContact | HertzianContact | Absent]


def subsurface_contacts(
    contacts: Mapping[str, ResolvedContact | Absent],
    flanks: Sequence[MeshSolution],
    run_in: Callable[[MeshSolution], float] | None = None,
) -> SubsurfaceContacts:
    """The `contacts` of the first of the loaded `flanks`, with the further ones that may govern beneath a flank.

    These are the other flank's that they do not cover, and the heaviest beside each tip. A tip gives the strip less
    support than a half-space does, so it may govern at well under the highest pressure. Last comes any place that is
    still pressed harder or loaded more. Beside an edge it is Hertz's, with no more pressure than `run_in` leaves.
    """
    found, duty = dict(contacts), flanks[0].mesh.duty
    for other in flanks[1:]:
        more = resolve_contacts(other.cycle, duty.friction, duty.wheel_drives, _sites(contacts))
        found |= {f"other_flank_{name}": each for name, each in more.items()}
    for (prefix, flank), end in product(zip(("", "other_flank_"), flanks, strict=False), range(2)):
        if contact := _beside_tip(flank, end, _sites(found)):
            found[f"{prefix}{flank.mesh.gears[1 - end].name}_tip"] = contact
    left, hertzian = (max(map(run_in, flanks)) if run_in else 0) or math.inf, {}
    for name, site in uncovered_sites([one.cycle for one in flanks], _sites(found), left).items():
        contact = resolve_site(site, duty.friction, duty.wheel_drives) if site.is_clear and name not in found else None
        if isinstance(contact, ResolvedContact):
            found[name] = contact
        else:
            hertzian[f"hertz_{name}"] = HertzianContact.at(site, duty, left)
    return {**found, **hertzian}


def _beside_tip(flank: MeshSolution, end: int, solved: Sequence[ContactSite]) -> ResolvedContact | Absent | None:
    """None if no load passes that tip, or if one of the sites already `solved` lies as near to it and covers it.

    A wide strip leaves a broad band unresolved, so its stresses are scaled, by Hertz, to the heaviest load there.
    """
    contact, duty = None, flank.mesh.duty
    for clearance in CLEARANCES:
        if site := site_beside_tip(flank.cycle, end, clearance):
            heavier = max(load_beside_tip(flank.cycle, end, clearance) / site.line_load, 1) if site.is_wide else 1
            as_near = [one for one in solved if one.clearance(end) < _AS_NEAR * site.clearance(end)]
            if heavier == 1 and is_covered(site, as_near):
                return None
            contact = resolve_site(site, duty.friction, duty.wheel_drives)
            if isinstance(contact, ResolvedContact):
                return replace(contact, scale=math.sqrt(heavier))
            if not isinstance(contact, Unresolved):
                break
    return contact


def _sites(contacts: Mapping[str, ResolvedContact | Absent]) -> list[ContactSite]:
    return [each.site for each in contacts.values() if isinstance(each, ResolvedContact)]


def subsurface_histories(
    contacts: SubsurfaceContacts, mesh: GearMesh, index: int
) -> dict[str, SubsurfaceHistory | Absent] | Absent:
    """Under one gear's flank, all at the same depths. A site that may govern but could not be resolved is absent."""
    solved = {name: each for name, each in contacts.items() if not isinstance(each, Absent)}
    if not solved:
        return NONE_CLEAR
    reach = [each.site.sections[index].depth for each in solved.values() if isinstance(each, ResolvedContact)]
    deepest = max(reach, default=DEEPEST * mesh.pair.gears[index].module)
    width = min(each.half_width for each in solved.values())
    # Closely spaced down to the peak of shear, and more widely from there.
    depths = np.minimum(width * np.sinh(np.linspace(0, np.arcsinh(deepest / width), _DEPTHS)), deepest)
    histories = {
        name: SubsurfaceHistory(each.history(index, depths).swapaxes(0, 1), depths=depths, pressure=each.pressure)
        for name, each in solved.items()
    }
    lost: dict[str, Absent] = {name: each for name, each in contacts.items() if isinstance(each, Unresolved)}
    if not reach and contacts["worst"] == NONE_CLEAR:
        lost["worst"] = NONE_CLEAR
    return {**histories, **lost}
