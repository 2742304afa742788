"""The sections `analysis` and `required`, and those of the rating methods, as the stages' settings."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, replace
from statistics import fmean
from typing import TYPE_CHECKING, Any

from gearfem import registry
from gearfem.analytic.blok import BlokSettings
from gearfem.analytic.iso6336.inputs import Iso6336Settings
from gearfem.core.absent import Absent
from gearfem.core.errors import InputError, raise_if_any
from gearfem.core.message import Message
from gearfem.core.oil import Oil
from gearfem.core.rating import MeshRating
from gearfem.core.worksheet import POSITIONS
from gearfem.mesher.gear.layers import MESH_DENSITY
from gearfem.model.gear_mesh import LoadedMesh
from gearfem.schema.base import Section
from gearfem.schema.oil import OilSpec, oil_of
from gearfem.schema.pair import AnalysisSpec, PairCase
from gearfem.solver.ltca.settings import ContactSettings

if TYPE_CHECKING:
    from gearfem.schema.gearbox import GearboxCase

NO_MODEL = Absent(Message("analysis.model is none."))


@dataclass(frozen=True, kw_only=True)
class MeshSettings:
    """How one gear mesh is analysed."""

    methods: tuple[str, ...]  # the rating methods that were asked for
    method_settings: Mapping[str, Any]  # of those, and of the default method
    contact: ContactSettings | Absent
    contact_zone: bool
    required: Mapping[str, float]  # the minimum FE safety factors, by their symbols
    failure_probability: float  # at S_F = 1
    flanks: Iso6336Settings  # for running-in and the other kinds of flank damage, whichever methods were asked for
    oil: Oil
    blok: BlokSettings | None
    own: Section | None = None  # the mesh's own section of the case
    own_key: str = ""

    def rate(self, method: str, mesh: LoadedMesh) -> MeshRating:
        """A mesh by the rating method of this name. Raises InvalidInput."""
        return registry.method(method).rate(mesh, self.method_settings[method])


def mesh_settings(case: PairCase, own: Section | None = None, own_key: str = "") -> MeshSettings:
    """The case's settings, with what a mesh's `own` section changes in those of the methods. Raises InvalidInput."""
    analysis, settings = case.analysis, {}
    methods = tuple(name for name in analysis.methods if name in registry.METHODS)
    for name in (*methods, registry.DEFAULT_METHOD):
        section = _in_oil(_overlaid(getattr(case, name), getattr(own, name, None)), case.oil)
        settings[name] = section.settings(f"{own_key}.{name}" if own_key else name, case.load)
    flanks, oil = _flanks_and_oil(case, own, own_key)
    blok = case.blok.settings() if case.blok else None
    if blok and blok.oil_temperature is None and case.oil:
        blok = replace(blok, oil_temperature=case.oil.temperature)
    return MeshSettings(
        methods=methods or (registry.DEFAULT_METHOD,) * bool(analysis.methods),
        method_settings=settings,
        contact=contact_settings(analysis),
        contact_zone=analysis.contact_zone,
        required=case.required.model_dump(exclude_none=True),
        failure_probability=analysis.failure_probability,
        flanks=flanks,
        oil=oil,
        blok=blok,
        own=own,
        own_key=own_key,
    )


def gearbox_settings(case: "GearboxCase") -> dict[str, MeshSettings]:
    """By mesh. Each takes the methods that apply to its type, or else the default one. Raises InvalidInput."""
    message = "Each mesh has its own pinion and wheel. Put this in the method's section under that mesh."
    errors = [InputError(key, message) for key in _keys_of_one_gear(case)]
    own: dict[str, tuple[Section, str, str]] = {
        name: (spec, f"meshes.{name}", "bevel" if spec.bevel else "cylindrical") for name, spec in case.meshes.items()
    }
    for name, stage in case.planetary.items():
        sections = {f"planetary.{name}.{mesh}": getattr(stage, mesh) for mesh in ("sun_mesh", "ring_mesh")}
        errors = errors or list(planetary_method_errors(case, sections))
        own |= {f"{name}_{key.split('.')[-1]}": (spec, key, "planetary") for key, spec in sections.items()}
    raise_if_any(errors)
    settings = {}
    for name, (spec, key, kind) in own.items():
        asked = case.analysis.methods
        methods = tuple(one for one in asked if one in registry.methods_of(kind)) or (registry.DEFAULT_METHOD,) * bool(
            asked
        )
        settings[name] = replace(mesh_settings(case, spec, key), methods=methods)
    return settings


def _keys_of_one_gear(case: PairCase) -> Iterator[str]:
    """The keys in the methods' shared sections that name a pinion or a wheel."""
    for method in registry.methods_of(case.kind):
        shared = getattr(case, method)
        keys = (*sorted(shared.changed_keys), *(f"factors.{name}" for name in shared.factors))
        yield from (f"{method}.{key}" for key in keys if set(key.split(".")) & set(POSITIONS))


def contact_settings(analysis: AnalysisSpec) -> ContactSettings | Absent:
    """Of the loaded tooth contact analysis, if there is one."""
    if analysis.model == "none":
        return NO_MODEL
    return ContactSettings(
        model=analysis.model,
        mesh_density=MESH_DENSITY[analysis.quality],
        assembly=analysis.assembly,
        tolerance=analysis.tolerance,
        positions=analysis.positions,
        centrifugal=analysis.centrifugal,
    )


def planetary_method_errors(case: PairCase, meshes: Mapping[str, Section]) -> Iterator[InputError]:
    """Keys of the methods that have no one meaning in a planetary set. `meshes` has each mesh's own section."""
    for key in _keys_of_one_gear(case):
        places = " or ".join(f"{mesh}.{key.split('.')[0]}" for mesh in meshes)
        yield InputError(key, f"Each mesh has its own pinion and wheel. Put this under {places}.")
    for method in registry.methods_of(case.kind):
        symbol = registry.method(method).MESH_LOAD_FACTOR
        for place, holder in (("", case), *((f"{key}.", own) for key, own in meshes.items())):
            if (spec := getattr(holder, method, None)) and any(name.split(".")[-1] == symbol for name in spec.factors):
                message = "This would count the planets' unequal sharing twice. Give it as layout.sharing_factor."
                yield InputError(f"{place}{method}.factors.{symbol}", message)


def _flanks_and_oil(case: PairCase, own: Section | None, own_key: str) -> tuple[Iso6336Settings, Oil]:
    """ISO 6336's settings and the oil. What their own sections leave out is taken from any method that is given it."""
    names = [name for name in dict.fromkeys(("iso6336", *case.analysis.methods)) if hasattr(case, name)]
    sections = {name: _overlaid(getattr(case, name), getattr(own, name, None)) for name in names}

    def given(*keys: str) -> Any:
        """By the first section that is given any of these keys: the mean of both gears, if each has its own."""
        for section in sections.values():
            holders = (section, *(getattr(section, gear, None) for gear in POSITIONS))
            found = [(one, key) for one in holders if isinstance(one, Section) for key in keys if getattr(one, key, 0)]
            if any(key in one.model_fields_set for one, key in found):
                return fmean(getattr(one, key) for one, key in found)
        return None

    flanks = Iso6336Settings()
    if "iso6336" in sections:
        flanks = sections["iso6336"].settings(f"{own_key}.iso6336" if own_key else "iso6336", case.load)
    grade, roughness = given("accuracy_grade") or flanks.accuracy_grade, given("flank_roughness", "roughness")
    flanks = replace(flanks, accuracy_grade=round(grade), flank_roughness=roughness or flanks.flank_roughness)
    temperature = case.blok.oil_temperature if case.blok else None
    return flanks, oil_of(case.oil).knowing(viscosity=given("viscosity"), temperature=temperature)


def borrowed_defaults(case: PairCase, *meshes: MeshSettings) -> dict[str, Any]:
    """The values in force for keys that are left out, and that another section or the presumed oil fills.

    None keeps a key out of the echo. Beside the oil's temperature, the bearings would take any viscosity as known.
    """
    oil, viscosities = case.oil or OilSpec(), {settings.oil.viscosity for settings in meshes}
    unknown_oil = oil.temperature is not None and not oil.viscosity
    values: dict[str, Any] = {}
    if len(viscosities) == 1 and not oil.viscosity and not unknown_oil:
        values["oil.viscosity"] = viscosities.pop()

    def note(key: str, section: Section, in_force: Section) -> None:
        echoed, true = (one.model_dump(exclude={"factors"}, exclude_none=True) for one in (section, in_force))
        true |= {"viscosity": None} if unknown_oil and "viscosity" not in section.model_fields_set else {}
        values.update({f"{key}.{name}": true.get(name) for name, value in echoed.items() if true.get(name) != value})

    for name in registry.methods_of(case.kind):
        note(name, shared := getattr(case, name), _in_oil(shared, oil))
        for settings in meshes:
            own = getattr(settings.own, name, None)
            in_force = section = _in_oil(_overlaid(shared, own), oil)
            if name == "iso6336" and name not in settings.methods:
                finish = {key: getattr(settings.flanks, key) for key in ("accuracy_grade", "flank_roughness")}
                in_force = section.model_copy(update=finish)
            if own or in_force != section:
                note(f"{settings.own_key}.{name}".lstrip("."), own or section, in_force)
    return values


def _in_oil(section: Any, oil: OilSpec | None) -> Any:
    """A method's section, with the oil's viscosity if it has that key and leaves it out."""
    if oil and oil.viscosity and "viscosity" in type(section).model_fields.keys() - section.model_fields_set:
        return section.model_copy(update={"viscosity": oil.viscosity})
    return section


def _overlaid(shared: Any, own: Any) -> Any:
    if own is None:
        return shared
    changes = {key: value for key, value in own if key in own.model_fields_set}
    return shared.model_copy(update=changes | {"factors": shared.factors | own.factors})
