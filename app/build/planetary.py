"""A sun, planets on a carrier, and a ring."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import replace
from typing import TYPE_CHECKING

from gearfem.build.built import BuildNotes, BuiltCase, MeshNames
from gearfem.build.cylindrical import cylindrical_mesh, pair_drawing
from gearfem.build.duty import build_duty
from gearfem.build.settings import planetary_method_errors
from gearfem.build.supports import bearings_of
from gearfem.core.errors import InputError, InvalidInput, collected_in, raise_if_any
from gearfem.core.message import Message
from gearfem.core.units import MM_PER_MICRON
from gearfem.geometry import planetary as geometry
from gearfem.geometry.checks import PairNames
from gearfem.geometry.cylindrical import CylindricalPair
from gearfem.geometry.shaft import Shaft, ShaftSection
from gearfem.model.drivetrain import Drivetrain
from gearfem.model.gear import GearComponent
from gearfem.model.gear_mesh import GearMesh
from gearfem.model.planetary import planet_bearing_errors, planetary_drivetrain, sharing_warnings, usual_sharing_factor
from gearfem.model.planets import OtherMesh, PlanetArrangement, PlanetPin, RimSupport, other_planets
from gearfem.schema.oil import OilSpec
from gearfem.schema.planetary import LayoutSpec, PlanetaryCase, PlanetarySetSpec, PlanetStepSpec

if TYPE_CHECKING:
    from gearfem.schema.vehicle_pairs import PlanetaryEntry

_SUN, _PLANET, _RING = Message("sun"), Message("planet"), Message("ring")
SUN_MESH = MeshNames(
    "sun_mesh",
    Message("sun mesh"),
    ("sun", "planet"),
    (_SUN, Message("planet (sun mesh)")),
    PairNames("pair", ("sun", "planet"), (_SUN, _PLANET)),
)
RING_MESH = MeshNames(
    "ring_mesh",
    Message("ring mesh"),
    ("planet", "ring"),
    (Message("planet (ring mesh)"), _RING),
    PairNames("pair", ("planet", "ring"), (_PLANET, _RING)),
)


def build(case: PlanetaryCase) -> BuiltCase:
    """The set as cut, with the duty of its driver. Raises InvalidInput."""
    layout, notes = case.layout, BuildNotes()
    driver = case.load.driver or ("ring" if layout.held == "sun" else "sun")
    own = {SUN_MESH.name: case.sun_mesh, RING_MESH.name: case.ring_mesh}
    errors = list(planetary_method_errors(case, own))
    if driver == layout.held:
        errors.append(
            InputError("load.driver", f"The {driver} is held, so it cannot drive. Change this key or layout.held.")
        )
    drivetrain = planetary_set(case, case.oil, layout.held, driver, case.load.misalignment, notes, other_errors=errors)
    notes.derive("load", case.load, driver=driver)
    duty = build_duty(case.load, drivetrain.cycles_per_turn(drivetrain.meshes[0]))
    notes.derive_life(case.load, duty)
    return BuiltCase(drivetrain, duty, notes)


def planetary_set(
    spec: PlanetarySetSpec,
    oil: OilSpec | None,
    held: str,
    driver: str,
    misalignment: float,
    notes: BuildNotes,
    names: Sequence[MeshNames] = (SUN_MESH, RING_MESH),
    prefix: str = "",
    other_errors: Sequence[InputError] = (),
) -> Drivetrain:
    """A set alone or a gearbox's stage, whose keys begin with `prefix`. Raises InvalidInput, with `other_errors`."""
    layout, own = spec.layout, (spec.sun_mesh, spec.ring_mesh)
    misalignments = [misalignment if one.misalignment is None else one.misalignment for one in own]
    errors = [*other_errors, *(InputError(prefix + error.key, error.message) for error in _errors(spec))]
    angles = [math.radians(angle) for angle in layout.planet_angles or ()]
    planets, key = angles or layout.planets, f"{prefix}layout.{'planet_angles' if angles else 'planets'}"
    with collected_in(errors):
        meshes = planetary_meshes(spec, planets, key, names, misalignments, notes, spec.planet_step)
    raise_if_any(errors)
    if layout.solves_sharing:
        pin = _pin(spec, oil, meshes[0].gears[1], f"{prefix}layout") if layout.planet_bearings else None
        return planetary_drivetrain(*_arranged(meshes, layout, pin, prefix, notes), layout.planets, held, driver)
    K_c = layout.sharing_factor or usual_sharing_factor(layout.planets, layout.floating_sun)
    if layout.sharing_factor is None:
        notes.warnings += sharing_warnings(layout.planets, layout.floating_sun)
    notes.derive(f"{prefix}layout", layout, sharing_factor=K_c)
    return planetary_drivetrain(*meshes, layout.planets, held, driver, K_c)


def planetary_meshes(
    spec: "PlanetarySetSpec | PlanetaryEntry",
    planets: int | Sequence[float],
    planets_key: str,
    names: Sequence[MeshNames],
    misalignments: Sequence[float],
    notes: BuildNotes,
    step: PlanetStepSpec | None = None,
) -> tuple[GearMesh, GearMesh]:
    """The sun mesh and the ring mesh, for a number of planets or their angles, and misalignments in µm.

    Raises InvalidInput.
    """
    inner, outer = (spec.sun, spec.planet), (step or spec.planet, spec.ring)
    of_ring, ring_names = step and step.pair or spec.pair, _of_step(names[1], step) if step else names[1]
    sun_drawing, ring_drawing = (
        pair_drawing(spec.pair, inner, names[0].case),
        pair_drawing(of_ring, outer, ring_names.case),
    )
    if step and not step.pair:
        ring_drawing = replace(ring_drawing, helix_angle=-sun_drawing.helix_angle)
    make = geometry.make_stepped_set if step else geometry.make_set
    sun_mesh, ring_mesh = make(sun_drawing, ring_drawing, planets, planets_key)
    pairs, angles = (
        (sun_mesh.pair, ring_mesh.pair),
        geometry.equal_angles(planets) if isinstance(planets, int) else planets,
    )
    if abs((of_ring.center_distance or pairs[0].center_distance) - pairs[0].center_distance) > 0.005:
        message = f"The sun holds the planets at {pairs[0].center_distance:.3f} mm. Give that, or remove this key."
        raise InvalidInput(InputError(f"{ring_names.case.key}.center_distance", message))
    notes.warnings += [*sun_mesh.warnings, *ring_mesh.warnings, *geometry.spacing_warnings(pairs, angles)]
    return (
        cylindrical_mesh(pairs[0], spec.pair, inner, names[0], misalignments[0], notes),
        cylindrical_mesh(pairs[1], of_ring, outer, ring_names, misalignments[1], notes),
    )


def _of_step(names: MeshNames, step: PlanetStepSpec) -> MeshNames:
    """The ring mesh's names, with the planet's second step in its place."""
    (planet, ring), case = names.gears, names.case
    key = f"{case.gear_keys[0]}_step"
    labels = names.gear_labels[0], case.labels[1]
    case = replace(
        case, key=f"{key}.pair" if step.pair else case.key, gear_keys=(key, case.gear_keys[1]), labels=labels
    )
    return replace(names, gears=(f"{planet}_step", ring), case=case)


def _pin(spec: PlanetarySetSpec, oil: OilSpec | None, planet: GearComponent, key: str) -> PlanetPin:
    """With the planet's bore as the outer diameter of a bearing that gives none. Raises InvalidInput."""
    given, outer = spec.layout.planet_bearings, {"outer_diameter": spec.planet.bore or None}
    given = tuple(one if one.outer_diameter or one.pitch_diameter else one.model_copy(update=outer) for one in given)
    geometry = Shaft((ShaftSection(diameter=given[0].bore or 0.0, length=planet.geometry.face_width),))
    bearings = tuple(replace(one, outer_ring_turns=True) for one in bearings_of(given, geometry, oil, False, True))
    pin = PlanetPin(
        name=planet.name, label=planet.label, key=key, geometry=geometry, material=planet.material, bearings=bearings
    )
    raise_if_any([replace(error, key=pin.key_of(error.key)) for error in planet_bearing_errors(pin, planet)])
    return pin


def _arranged(
    meshes: Sequence[GearMesh], layout: LayoutSpec, pin: PlanetPin | None, prefix: str, notes: BuildNotes
) -> tuple[GearMesh, GearMesh]:
    """With all that the load sharing is solved from. Raises InvalidInput."""
    (sun_mesh, ring_mesh), count = meshes, layout.planets
    pairs = [mesh.pair for mesh in meshes if isinstance(mesh.pair, CylindricalPair)]
    given = [math.radians(angle) for angle in layout.planet_angles or ()] or geometry.equal_angles(count)
    angles = geometry.assembling_angles(given, geometry.places_of(pairs))
    if layout.floating_sun and (widest := math.degrees(max(geometry.spacings(angles)))) > 180 + 1e-6:
        message = (
            f"The planets leave {widest:.4g} degrees open, so they cannot hold a floating sun. Give false, or planets "
            "at most 180 degrees apart."
        )
        raise InvalidInput(InputError(f"{prefix}layout.floating_sun", message))
    if not (layout.pin_errors or layout.sharing_factor) and count > (3 if layout.floating_sun else 1):
        notes.warnings.append(
            Message(
                "K_c is that of perfectly placed pins, and so too low. Give {key}.", key=f"{prefix}layout.pin_errors"
            )
        )
    errors = tuple(MM_PER_MICRON * error for error in layout.pin_errors or (0.0,) * count)
    planets = PlanetArrangement(
        angles, errors, layout.floating_sun, layout.planet_bearing_stiffness, layout.sharing_factor or 1.0, pin
    )
    (sun, planet), (step, ring) = sun_mesh.gears, ring_mesh.gears
    planet, inner, outer = replace(planet, planets=planets), *(pair.working_pressure_angle for pair in pairs)
    if (planets.bearing_stiffness or pin) and planet.rigid_rim and planet.name == step.name:
        bearing = planets.bearing_stiffness or 0.0, max(one.clearance for one in pin.bearings) if pin else 0.0
        planet = replace(planet, rim_support=RimSupport((OtherMesh(math.pi, outer, opposite_flank=True),), *bearing))
        step = replace(step, rim_support=RimSupport((OtherMesh(math.pi, inner, opposite_flank=True),), *bearing))
    if held := layout.ring_supports:
        others = other_planets(angles, [1.0] * count, outer)
        ring = replace(ring, rim_support=RimSupport(others, supports=held.count, bolted=held.type == "bolts"))
    return replace(sun_mesh, gears=(sun, planet)), replace(ring_mesh, gears=(step, ring))


def _errors(case: PlanetarySetSpec) -> Iterator[InputError]:
    layout = case.layout
    if (layout.sharing_factor or 1) > layout.planets:
        message = f"At {layout.planets} one planet carries the whole load already. Give at most that."
        yield InputError("layout.sharing_factor", message)
    if layout.ring_supports and case.ring.web:
        yield InputError("layout.ring_supports", "A ring on a web is held by that web. Remove this key, or the web.")
    for key in ("planet_angles", "pin_errors"):
        if (values := getattr(layout, key)) is not None and len(values) != layout.planets:
            message = f"It has {len(values)} values, and layout.planets is {layout.planets}. Give one for each planet."
            yield InputError(f"layout.{key}", message)
    for i, one in enumerate(layout.planet_bearings):
        if one.kind in ("rigid", "clamped") or one.declines_elements:
            message = "A planet's bearing is solved from its rolling elements. Give such a type, and no stiffness."
            yield InputError(f"layout.planet_bearings.{i}", f"{message} A spring is layout.planet_bearing_stiffness.")
        elif not one.bore:
            yield InputError(f"layout.planet_bearings.{i}.bore", "Give the diameter of the pin, such as 30.")
    for member in ("sun", "planet", "planet_step", "ring"):
        if (gear := getattr(case, member)) and gear.idler:
            message = "In a planetary set the planets are idlers, and no other gear. Remove it."
            yield InputError(f"{member}.idler", message)
