"""How large the submodels of a shaft's cuts will be, worked out before anything is meshed."""

import os
from collections.abc import Iterator
from dataclasses import dataclass
from importlib.util import find_spec

from gearfem.core.errors import InputError, InvalidInput
from gearfem.core.memory import usable_memory
from gearfem.core.message import Message
from gearfem.geometry.shaft import Notch, Shaft
from gearfem.mesher.gear.layers import MESH_DENSITY
from gearfem.mesher.shaft.count import estimated_unknowns
from gearfem.mesher.shaft.parts import Submodel
from gearfem.model.shaft import ElasticShaft

MOST_UNKNOWNS = 700_000  # of one submodel
SPREAD = 1.25  # a large mesh lies within this factor of its estimate


@dataclass(frozen=True)
class ShaftFESettings:
    """How finely a shaft is meshed, and what is asked of its FE analysis."""

    quality: str = "standard"
    tolerance: float | None = None  # each notch is refined until its estimated error is below this fraction
    solve: bool = True  # if not, FE is left out of this run
    scene: bool = True


def bytes_per_unknown() -> int:
    """In the largest submodels, should they need double precision. MKL is not loaded to find this out."""
    return 15_000 if find_spec("pypardiso") and os.environ.get("GEARFEM_SOLVER") != "portable" else 22_000


def most_unknowns() -> float:
    """Of one submodel on this machine."""
    return min(MOST_UNKNOWNS, usable_memory() / bytes_per_unknown())


def fits_twice(shaft: Shaft, cut: Notch, mesh_density: float) -> bool:
    """Whether a coarser mesh of a cut may be solved at the same time as this one."""
    return 2 * SPREAD * estimated_unknowns(Submodel(shaft, cut), mesh_density) < most_unknowns()


def check(shaft: ElasticShaft, quality: str) -> None:
    """Raises InvalidInput for a cut that cannot fit. One that may fit is left to be meshed and counted."""
    if any(notch.cut for notch in shaft.geometry.notches):
        for cut, unknowns in _beyond(shaft.geometry, quality, SPREAD * most_unknowns()):
            raise InvalidInput(too_large(shaft, cut, unknowns, MESH_DENSITY[quality]))


def warnings(shaft: ElasticShaft, quality: str) -> Iterator[str]:
    """For a case that is only checked, and may be run on another machine."""
    for cut, unknowns in _beyond(shaft.geometry, quality, SPREAD * MOST_UNKNOWNS):
        warning = Message(
            "The {cut} needs about {millions:.1f} million unknowns and the limit is {limit:g} million, so a run will "
            "be refused. Give it a larger radius, or lower the quality.",
            cut=cut.name,
            millions=unknowns / 1e6,
            limit=MOST_UNKNOWNS / 1e6,
        )
        yield shaft.note(warning)


def too_large(shaft: ElasticShaft, cut: Notch, unknowns: float, mesh_density: float) -> InputError:
    """Names the finest quality at which every cut of the shaft would fit."""
    most, coarser = most_unknowns(), [quality for quality, each in MESH_DENSITY.items() if each < mesh_density]
    working = [quality for quality in coarser if not any(_beyond(shaft.geometry, quality, most / SPREAD))]
    if working:
        remedy = f"Use analysis.quality: {working[-1]}."
    elif coarser and not any(_beyond(shaft.geometry, coarser[0], most * SPREAD)):
        remedy = f"Try analysis.quality: {coarser[0]}, which is near the limit, or give it a larger radius."
    else:
        remedy = "No quality fits. Give it a larger radius, or set analysis.model to none."
    size, whose = bytes_per_unknown() * unknowns, f"{shaft.label}'s " if shaft.key else ""
    message = (
        f"The {whose}{cut.name} needs about {round(unknowns, -3):,.0f} unknowns and {size / 1e9:.1f} GB, "
        f"and the limit on this machine is {most:,.0f} unknowns. {remedy}"
    )
    return InputError("analysis.quality", message)


def _beyond(shaft: Shaft, quality: str, most: float) -> Iterator[tuple[Notch, float]]:
    for cut in () if shaft.unrated_notches else shaft.notches:
        if cut.cut and (unknowns := estimated_unknowns(Submodel(shaft, cut), MESH_DENSITY[quality])) > most:
            yield cut, unknowns
