"""One gear mesh between two shafts, as a drivetrain."""

from __future__ import annotations

from typing import TYPE_CHECKING

from gearfem.analytic.presumptions import inherited_hardening_warnings
from gearfem.build.built import BuildNotes, BuiltCase
from gearfem.build.duty import build_duty, on_the_pinion
from gearfem.core.errors import InputError, collected_in, raise_if_any
from gearfem.model.drivetrain import pair_drivetrain
from gearfem.model.gear_mesh import GearMesh
from gearfem.model.shaft import ShaftComponent

if TYPE_CHECKING:
    from gearfem.schema.bevel import BevelCase
    from gearfem.schema.cylindrical import CylindricalCase


def pair_case(case: CylindricalCase | BevelCase, mesh: GearMesh, notes: BuildNotes, side: int = 1) -> BuiltCase:
    """A pair on the shafts that its case gives, with its duty. Raises InvalidInput."""
    duty = build_duty(on_the_pinion(case.load, mesh.pair))
    notes.derive_life(case.load, duty)
    return BuiltCase(pair_drivetrain(mesh, side, _shafts(case, mesh, notes)), duty, notes)


def _shafts(case: CylindricalCase | BevelCase, mesh: GearMesh, notes: BuildNotes) -> list[ShaftComponent]:
    specs, shafts, errors = (case.pinion.shaft, case.wheel.shaft), list[ShaftComponent](), list[InputError]()
    if not any(specs):
        return []

    from gearfem.build.shaft import gear_shaft

    for index, spec in enumerate(specs):
        with collected_in(errors):
            if spec:
                shafts.append(gear_shaft(spec, mesh, index, case.oil, notes))
    if case.analysis.model.startswith("plane"):
        message = "A plane model has nothing along the face. With shafts, use solid or none."
        errors.append(InputError("analysis.model", message))
    raise_if_any(errors)
    notes.warnings += inherited_hardening_warnings(mesh, [bool(spec and not spec.material) for spec in specs])
    return shafts
