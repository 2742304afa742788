"""Where on the flanks the contact zone is resolved: on the pitch line, and where pressure or line load is highest."""

import math
from collections.abc import Callable, Iterator, Sequence

import numpy as np

from gearfem.solver.ltca.contact import LEAST_CLEARANCE, Contact, solve_contacts
from gearfem.solver.ltca.cycle import MeshCycle
from gearfem.solver.submodel.teeth import ON_PITCH_LINE, ContactSite

_HIGHER, _HEAVIER = 1.01, 1.03  # pressure and line load over those of the other sites, from which a site is added
_TIE_BREAK = 0.05  # the power of the pressure that picks among equal line loads, as in single contact
_PITCH_CELLS = 3  # that are tried on the pitch line
_MOST_STEPS, _TO_SPARE = 10, 0.02  # in rolling a cell clear of a tip, and the half-widths that it aims to spare
_ON_AIM = 0.2  # of that spare: how near it must come, since the load can fall steeply towards a tip
_LONGEST_STEP = np.array([-0.25, 0.25])  # pitches

_Measure = Callable[[Contact], np.ndarray]


def contact_sites(cycle: MeshCycle, clearance: float = LEAST_CLEARANCE) -> dict[str, ContactSite]:
    """Where the pressure is highest on the `pitch` line, and where it is `worst` on the whole flank.

    Deep stresses follow the line load instead, so its `heaviest` place is added if it is clearly heavier than both.
    Each lies `clearance` half-widths from the ends of the flanks. A name is left out where no such cell carries load.
    """
    pair, contacts = cycle.contact_model.pair, [*cycle.contacts, *_on_pitch_line(cycle, clearance)]
    for measure in (_flank_pressure, _flank_load):
        contacts += _clear_of_tips(cycle, measure, clearance)
    cells = [(contact, np.flatnonzero(contact.clear(clearance))) for contact in contacts]
    places = [(contact, int(cell)) for contact, some in cells for cell in some]
    pressure, line_load, roll = np.hstack(
        [np.array([one.peak_pressure, one.peak_line_load, one.lines.roll[0]])[:, some] for one, some in cells]
    )
    on_pitch_line = np.abs(roll - pair.pitch_roll[0]) <= ON_PITCH_LINE * pair.pinion.pitch
    measures = {"pitch": pressure * on_pitch_line, "worst": pressure}
    best = {name: values.argmax() for name, values in measures.items() if values.any()}
    if best and line_load.max() > _HEAVIER * line_load[list(best.values())].max():
        best["heaviest"] = (line_load * pressure**_TIE_BREAK).argmax()
    return {name: ContactSite(cycle.contact_model, *places[number]) for name, number in best.items()}


def site_beside_tip(cycle: MeshCycle, end: int, clearance: float) -> ContactSite | None:
    """The heaviest cell that passes the wheel's tip (`end` 0) or the pinion's, when it is just clear of that tip."""
    loads = {contact: _too_near(contact, _flank_load, clearance)[end] for contact in cycle.contacts}
    start = max(loads, key=lambda contact: loads[contact].max())
    if not loads[start].any():
        return None
    site = _just_clear(cycle, start, int(loads[start].argmax()), end, clearance)
    return _heaviest_along_face(cycle, site, end, clearance) if site and site.is_wide else site


def _heaviest_along_face(cycle: MeshCycle, site: ContactSite, end: int, clearance: float) -> ContactSite:
    """A wide strip clears the tip so far from it that another cell may then be the heaviest. Climbs to that one."""
    for way in (-1, 1):
        while True:
            contact, lines = site.contact, site.contact.lines
            beside = lines.at(lines.pair[site.cell], lines.column[site.cell] + way) & (contact.force > 0)
            other = _just_clear(cycle, contact, int(beside.argmax()), end, clearance) if beside.any() else None
            if not other or other.line_load <= site.line_load:
                break
            site = other
    return site


def _just_clear(cycle: MeshCycle, start: Contact, cell: int, end: int, clearance: float) -> ContactSite | None:
    """One cell of a contact, rolled to this clearance from a tip. None if it carries no load there."""
    place = start.lines.pair[cell], start.lines.column[cell]
    sites = [
        ContactSite(cycle.contact_model, contact, int(same))
        for contact in (start, *_rolled_clear(cycle, start, cell, end, clearance))
        for same in np.flatnonzero(contact.lines.at(*place) & contact.clear(clearance))
    ]
    return min(sites, key=lambda site: abs(site.clearance(end) - clearance - _TO_SPARE), default=None)


def load_beside_tip(cycle: MeshCycle, end: int, clearance: float) -> float:
    """The highest line load on the band of the flanks that lacks this clearance from that tip."""
    return max(float(_too_near(contact, _flank_load, clearance)[end].max()) for contact in cycle.contacts)


def is_covered(site: ContactSite, others: Sequence[ContactSite]) -> bool:
    """Whether one of the others has about as high a pressure and as high a line load."""
    pressure, line_load = site.strip.hertz.pressure / _HIGHER, site.line_load / _HIGHER
    return any(one.strip.hertz.pressure >= pressure and one.line_load >= line_load for one in others)


def uncovered_sites(
    cycles: Sequence[MeshCycle], resolved: Sequence[ContactSite], run_in: float = math.inf
) -> dict[str, ContactSite]:
    """The highest pressure and line load on any of these cycles' flanks, unless one of `resolved` covers them.

    Under a hardened case both count, so two places between them are sought too, with at most the `run_in` pressure.
    """
    contacts = [(cycle.contact_model, one) for cycle in cycles for one in cycle.contacts if one.flank_pressure.any()]

    def highest(measure: Callable[[Contact], np.ndarray]) -> ContactSite:
        contact_model, contact = max(contacts, key=lambda each: measure(each[1]).max())
        return ContactSite(contact_model, contact, int(measure(contact).argmax()))

    def between(share: float) -> _Measure:
        def measure(contact: Contact) -> np.ndarray:
            worn, tie_break = np.minimum(contact.flank_pressure, run_in), contact.flank_pressure**_TIE_BREAK
            return np.asarray(worn ** (1 - share) * (_flank_load(contact) * tie_break) ** share)

        return measure

    measures: dict[str, _Measure] = {"worst": _flank_pressure, "heaviest": between(1.0)}
    measures |= {"high_pressure": between(0.15), "high_load": between(0.4)}
    found: dict[str, ContactSite] = {}
    for name, measure in measures.items() if contacts else ():
        if not is_covered(site := highest(measure), [*resolved, *found.values()]):
            found[name] = site
    return found


def _flank_pressure(contact: Contact) -> np.ndarray:
    return contact.flank_pressure


def _flank_load(contact: Contact) -> np.ndarray:
    return np.asarray(contact.peak_line_load * contact.on_flank)


def _too_near(contact: Contact, measure: _Measure, clearance: float) -> np.ndarray:
    """(2, cells): the measure where a cell lacks this clearance from the wheel's tip and from the pinion's; else 0."""
    return np.asarray(measure(contact) * ~contact.at_end * (contact.lacking_clearance(clearance) > 0))


def _on_pitch_line(cycle: MeshCycle, clearance: float) -> list[Contact]:
    """The roll positions that put the cells which are pressed hardest near the pitch line exactly on it."""
    model, step = cycle.contact_model, cycle.regular[1].lines.phase - cycle.regular[0].lines.phase
    pressure, phases = [], []
    for contact in cycle.regular:
        past = contact.lines.roll[0] - model.pair.pitch_roll[0]
        near = contact.clear(clearance) & (np.abs(past) <= step)
        pressure += contact.peak_pressure[near].tolist()
        phases += (contact.lines.phase - past[near]).round(7).tolist()
    best = list(dict.fromkeys(phases[number] for number in np.argsort(pressure)[::-1]))[:_PITCH_CELLS]
    return solve_contacts(model, best, cycle.torque, cycle.deviations, cycle.regular)


def _clear_of_tips(cycle: MeshCycle, measure: _Measure, clearance: float) -> Iterator[Contact]:
    """Where a value is higher beside a tip than clear of it, the roll positions at which its cell is just clear."""
    enough = _HIGHER * max((measure(contact) * contact.clear(clearance)).max() for contact in cycle.contacts)
    highest: dict[tuple[int, int], tuple[float, Contact, int]] = {}  # by the end of the flanks, and the pair of teeth
    for contact in cycle.contacts:
        too_near = _too_near(contact, measure, clearance)
        for end, cell in enumerate(too_near.argmax(axis=1).tolist()):
            place = end, int(contact.lines.pair[cell]) if cycle.deviations.pitch_error else 0
            if too_near[end, cell] > (highest[place][0] if place in highest else enough):
                highest[place] = too_near[end, cell], contact, cell
    for (end, _), (_, contact, cell) in highest.items():
        yield from _rolled_clear(cycle, contact, cell, end, clearance)


def _rolled_clear(cycle: MeshCycle, contact: Contact, cell: int, end: int, clearance: float) -> Iterator[Contact]:
    """Steps on the clearance of one cell, from the wheel's tip (`end` 0) or from the pinion's.

    The first follows the flank's rolling speed, and the others the secant, which keeps within a bracket once found.
    """
    model, pair, column = cycle.contact_model, contact.lines.pair[cell], contact.lines.column[cell]
    bracket: dict[bool, tuple[float, float]] = {}  # the latest phase and lack of clearance, by the sign of that lack
    for _ in range(_MOST_STEPS):
        spare, phase = _TO_SPARE * contact.half_width[cell], contact.lines.phase
        if abs(lacking := float(contact.lacking_clearance(clearance)[end, cell] + spare)) <= _ON_AIM * spare:
            return
        before, bracket[lacking > 0] = bracket.get(lacking > 0), (phase, lacking)
        if len(bracket) == 2:
            (too_near, lack), (too_far, surplus) = bracket[True], bracket[False]
            phase = too_near + (too_far - too_near) * float(np.clip(lack / (lack - surplus), 0.1, 0.9))
        else:
            rate = -contact.lines.roll_rate[0, cell] if end else contact.lines.roll_rate[1, cell] / model.pair.ratio
            if before and abs(lacking) < abs(before[1]):
                rate = (before[1] - lacking) / (phase - before[0])
            phase += float(np.clip(lacking / rate, *_LONGEST_STEP * model.pair.pinion.pitch))
        [contact] = solve_contacts(model, [phase], cycle.torque, cycle.deviations, [contact])
        yield contact
        if not (same := contact.lines.at(pair, column)).any():
            return
        cell = int(same.argmax())
