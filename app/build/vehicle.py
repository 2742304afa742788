"""A vehicle: the data of its driveline, and a drivetrain for each pair or planetary set in it."""

import math
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from pydantic import TypeAdapter

from gearfem.analytic.vehicle.driveline.design import VehicleData
from gearfem.analytic.vehicle.driveline.power_paths import CYLINDRICAL_EFFICIENCY, Driveline, PowerPath, Reduction
from gearfem.analytic.vehicle.gear_units import GearUnit, HypoidUnit, label_in
from gearfem.analytic.vehicle.mesh import cone_of, contact_ratio_errors, hypoid_mesh
from gearfem.analytic.vehicle.settings import VehicleRatingSettings
from gearfem.build.bevel import bevel_mesh, loaded_side
from gearfem.build.built import BuildNotes, MeshNames
from gearfem.build.cylindrical import cylindrical_mesh, pair_drawing
from gearfem.build.planetary import RING_MESH, SUN_MESH, planetary_meshes
from gearfem.core.errors import InputError, collected_in, raise_if_any
from gearfem.core.message import series
from gearfem.core.units import NMM_PER_NM
from gearfem.geometry.checks import PairNames
from gearfem.geometry.making import make_pair
from gearfem.model.drivetrain import pair_drivetrain
from gearfem.model.planetary import planetary_drivetrain
from gearfem.schema.vehicle import VehicleCase
from gearfem.schema.vehicle_method import RatingSpec
from gearfem.schema.vehicle_pairs import BevelEntry, Entry, HypoidEntry, PlanetaryEntry

_RATIO = re.compile(r"(\d+(?:\.\d+)?)(?:\s*/\s*(\d+(?:\.\d+)?))?")


@dataclass(frozen=True)
class BuiltVehicle:
    """A vehicle case as the stages receive it."""

    data: VehicleData
    units: Mapping[str, GearUnit | HypoidUnit]  # by the key of their section in the case
    notes: BuildNotes


def build(case: VehicleCase) -> BuiltVehicle:
    """The vehicle with its gears as cut. Raises InvalidInput."""
    units, notes, errors = {}, BuildNotes(), list[InputError]()
    for key, entry in case.pairs.entries.items():
        own = BuildNotes(defaults=notes.defaults)
        with collected_in(errors):
            units[key] = _unit(key, entry, settings := _settings(case.rating, entry), own)
            for name in sorted({"accuracy_grade", "roughness"} - entry.rating.model_fields_set):
                notes.defaults[f"{key}.rating.{name}"] = getattr(settings, name)
        notes.warnings += [series([entry.name, warning], ": ") for warning in own.warnings]
    raise_if_any(errors)
    if case.clutch.pedal and "lift" not in case.clutch.springs.model_fields_set:
        notes.defaults["clutch.springs.lift"] = None  # out of the echo, where it would set the pedal's too
    return BuiltVehicle(_vehicle_data(case, {unit.name: unit.reduction for unit in units.values()}), units, notes)


def _unit(key: str, entry: Entry, settings: VehicleRatingSettings, notes: BuildNotes) -> GearUnit | HypoidUnit:
    if isinstance(entry, HypoidEntry):
        return _hypoid(key, entry, settings)
    if isinstance(entry, PlanetaryEntry):
        layout, both = entry.layout, [_named(mesh, entry.name, key) for mesh in (SUN_MESH, RING_MESH)]
        misalignments = [entry.misalignment or 0.0] * 2
        meshes = planetary_meshes(entry, layout.planets, f"{key}.layout.planets", both, misalignments, notes)
        drivetrain = planetary_drivetrain(*meshes, layout.planets, layout.held, entry.driver)
        return GearUnit(name=entry.name, drivetrain=drivetrain, settings=settings, floating=layout.floating)
    names = _named(MeshNames(), entry.name, key)
    if isinstance(entry, BevelEntry):
        mesh = bevel_mesh(entry.pair, (entry.pinion, entry.wheel), entry.mounting, names, 0.0, notes)
        drivetrain = pair_drivetrain(mesh, loaded_side(mesh, entry.flank))
    else:
        gears = entry.pinion, entry.wheel
        made = make_pair(pair_drawing(entry.pair, gears, names.case))
        notes.warnings += made.warnings
        drivetrain = pair_drivetrain(
            cylindrical_mesh(made.pair, entry.pair, gears, names, entry.misalignment or 0.0, notes)
        )
    return GearUnit(name=entry.name, drivetrain=drivetrain, settings=settings, back_driven=entry.driver == "wheel")


def _named(mesh: MeshNames, unit: str, key: str) -> MeshNames:
    """The names of a mesh in the unit that stands under `key`."""
    pinion, wheel = mesh.gear_labels
    case = PairNames(f"{key}.pair", (f"{key}.{mesh.gears[0]}", f"{key}.{mesh.gears[1]}"), mesh.case.labels)
    labels = label_in(unit, pinion), label_in(unit, wheel)
    return replace(mesh, label=label_in(unit, mesh.label), gear_labels=labels, case=case)


def _hypoid(key: str, entry: HypoidEntry, settings: VehicleRatingSettings) -> HypoidUnit:
    pinion, wheel = (
        cone_of(gear, math.radians(gear.pitch_angle), math.radians(gear.spiral_angle))
        for gear in (entry.pinion, entry.wheel)
    )
    spec, materials = entry.pair, (entry.pinion.material.resolve(), entry.wheel.material.resolve())
    pair = hypoid_mesh((pinion, wheel), spec.module, math.radians(spec.pressure_angle), spec.generated)
    raise_if_any(contact_ratio_errors(pair, key))
    back_driven = entry.driver == "wheel"
    return HypoidUnit(name=entry.name, pair=pair, materials=materials, settings=settings, back_driven=back_driven)


def _settings(shared: RatingSpec, entry: Entry) -> VehicleRatingSettings:
    """The shared `rating` with the entry's changes. What it gives for both gears also replaces that of one gear."""
    values, own = shared.model_dump(), entry.rating
    values["wheel_limits"] |= dict.fromkeys(own.limits.model_fields_set)
    replaced = {*own.factors, *own.model_fields_set}
    values["factors"] = {name: one for name, one in shared.factors.items() if name.rpartition(".")[2] not in replaced}
    for name, value in own.model_dump(exclude_unset=True).items():
        values[name] = values[name] | value if isinstance(value, dict) else value
    settings = RatingSpec.model_validate(values).rating_settings("rating")
    return replace(settings, misalignment_given=getattr(entry, "misalignment", None) is not None)


def _vehicle_data(case: VehicleCase, named: Mapping[str, Reduction]) -> VehicleData:
    """The dataclasses have the fields of the case's sections, with torques in N*mm. Raises InvalidInput."""
    given, errors = case.model_dump(exclude={"pairs", "rating"}), list[InputError]()
    given["engine"]["max_torque"] = case.engine.max_torque and case.engine.max_torque * NMM_PER_NM
    if case.clutch.pedal and "lift" in case.clutch.springs.model_fields_set:
        given["clutch"]["pedal"]["lift"] = case.clutch.springs.lift
    for step, name in zip(given["driveline"]["steps"], case.driveline.step_names, strict=True):
        step |= {
            "name": name,
            "spectrum": [(row["torque"] * NMM_PER_NM, row["share"]) for row in step["spectrum"] or ()],
        }
    for group, keys in (("steps", ("gearbox", "transfer")), ("axles", ("final_drive", "hub"))):
        for index, section in enumerate(given["driveline"][group]):
            for key in (key for key in keys if section[key] is not None):
                section[key] = _power_path(section[key], named, f"driveline.{group}.{index}.{key}", errors)
    data = TypeAdapter(VehicleData).validate_python(given)
    errors += [*data.driveline.input_errors(bool(case.service.estimate_shares)), *_name_errors(case, data.driveline)]
    raise_if_any(errors)
    return data


def _power_path(words: Sequence[str], named: Mapping[str, Reduction], key: str, errors: list[InputError]) -> PowerPath:
    """Each word is a pair's name or a ratio. A ratio other than 1 loses as much as a cylindrical mesh."""
    path = []
    for word in words:
        match = _RATIO.fullmatch(word.strip())
        ratio = float(match[1]) / (float(match[2] or 1) or math.inf) if match else 0.0
        if word in named or 0.01 <= ratio <= 1000:
            path.append(named.get(word) or Reduction(ratio, 1.0 if ratio == 1 else CYLINDRICAL_EFFICIENCY))
        else:
            known = ", ".join(named) or "none"
            message = (
                f"{word!r} is neither a ratio from 0.01 to 1000, such as 2.5 or 44/19, nor a pair's name ({known})."
            )
            errors.append(InputError(key, message))
    return tuple(path)


def _name_errors(case: VehicleCase, driveline: Driveline) -> Iterator[InputError]:
    """Each pair has a name of its own and one place in a step, and each factor of a step names one."""
    seen, ratings = set(), {"rating": case.rating}
    for key, entry in case.pairs.entries.items():
        if entry.name in seen:
            yield InputError(f"{key}.name", f"Two pairs are called {entry.name}. Give each its own name.")
        elif (passes := driveline.passes(entry.name)) == 0:
            message = f"No power passes {entry.name}. Name it in a gearbox, transfer, final_drive or hub."
            yield InputError(f"{key}.name", message)
        elif passes > 1:
            message = f"The driveline names {entry.name} twice in one step. Give a like pair elsewhere as its ratio."
            yield InputError(f"{key}.name", message)
        seen.add(entry.name)
        ratings[f"{key}.rating"] = entry.rating
    steps = [step.part for step in driveline.steps]
    for key, rating in ratings.items():
        for name in rating.factors:
            if name.startswith("step_") and name.partition(".")[0] not in steps:
                yield InputError(f"{key}.factors.{name}", f"There is no such step. The steps are {', '.join(steps)}.")
