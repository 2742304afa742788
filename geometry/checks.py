"""What makes any gear or pair unusable, and what deserves a warning."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from gearfem.core.errors import InputError, at_most
from gearfem.core.message import Message
from gearfem.geometry.bevel import BevelGear
from gearfem.geometry.cylindrical import CylindricalGear
from gearfem.geometry.gear import Gear
from gearfem.geometry.outline import Outline, bisect
from gearfem.geometry.pair import Pair

OVERLAP = 0.001  # modules by which teeth may overlap, to allow for rounded figures
# A tip that only just clears meets its mate beside the base circle, which raised the pressure by 75 % with 17 teeth in
# a ring of 29.
FORM_RESERVE = 0.15  # modules of roll length that a chosen tip or tool keeps between the contact and the form point
USUAL_CURVATURE = 0.4  # of the mate's radius of curvature at the pitch point, where a chosen tip meets the mate
LEAST_CURVATURE = 0.3  # the same, where the contact ratio is short
_LEAST_TOP_LAND = 0.02  # modules
_LEAST_TRANSVERSE_RATIO = 0.25  # however large the overlap ratio


@dataclass(frozen=True)
class TipError(InputError):
    """An input error whose message ends with a tip to try, so that the advice can be tested."""

    cause: str  # the message without the advice
    value: float  # that it advises for its key


@dataclass(frozen=True)
class PairNames:
    """How input errors name a pair and its gears: by the keys of their sections in the case, and in words."""

    key: str = "pair"
    gear_keys: tuple[str, str] = ("pinion", "wheel")
    labels: tuple[str, str] = (Message("pinion"), Message("wheel"))


def _sections(gear: Gear) -> list[float]:
    """The ends of the face, or only its middle where every section is alike."""
    ends = [-gear.face_width / 2, gear.face_width / 2]
    return [0.0] if gear.outline(ends[0]) is gear.outline(ends[1]) else ends


def top_land(gear: Gear) -> float:
    """The least transverse thickness at the tip, mm."""
    corners = [(gear.outline(w).tip_radius, gear.outline(w).tip_angle, w) for w in _sections(gear)]
    return min(2 * psi * float(np.hypot(*gear.place(r, psi, w)[:2])) for r, psi, w in corners)


def _tip_error(gear_key: str, gear: Gear, key: str, cause: str, shorten: float, purpose: str) -> TipError:
    """With the value of `key`, a tip diameter or an addendum, that shortens the tips by at least `shorten`."""
    tip, sense = 2 * gear.outline().tip_radius, gear.involute.sense
    shorter = sense * math.floor(1000 * (sense * tip - 2 * shorten)) / 1000
    remedy = f"In place of {tip:.3f} mm give {shorter:.3f} mm"
    if isinstance(gear, BevelGear) or (isinstance(gear, CylindricalGear) and gear.is_rack):
        key, shorter = "rack.addendum", float(at_most(gear.rack.addendum - shorten / gear.module, 2))
        remedy = f"In place of {gear.rack.addendum:g} give {shorter:g}"
    return TipError(f"{gear_key}.{key}", f"{cause} {remedy}{purpose}.", cause, shorter)


def _pointed(gear_key: str, gear: Gear, outline: Outline, key: str) -> InputError:
    def excess(s: float) -> float:
        r, psi = outline.flank(s)
        return 0.2 * gear.module - 2 * r * psi

    shorten = abs(outline.tip_radius - float(outline.flank(bisect(excess, 0, 1))[0]))
    cause = (
        f"With {gear.teeth} teeth and a shift of {gear.profile_shift:.4g} the teeth are pointed, with no top land left "
        "at the tip."
    )
    return _tip_error(gear_key, gear, key, cause, shorten, ", for a top land of 0.2 module")


def tooth_errors(gear_key: str, gear: Gear, tip_key: str) -> list[InputError]:
    """Why the teeth cannot be used. `tip_key` is the gear's key that sets the height of its tips."""
    outlines = [gear.outline(w) for w in _sections(gear)]
    if any(one.root(np.linspace(0, 1, 101))[1].min() * one.root_radius < 0.1 * gear.module for one in outlines):
        cause = "the undercut cuts through the tooth. Raise either"
        if not any(one.undercut for one in outlines):
            cause = "the teeth come to a point within their fillets. Bring the shift nearer to 0"
        message = f"With {gear.teeth} teeth and a shift of {gear.profile_shift:.4g} {cause}."
        return [InputError(f"{gear_key}.profile_shift", message)]
    for one in outlines:
        if (height := one.involute.sense * (one.tip_radius - one.form_radius)) < 0.1 * gear.module:
            message = (
                f"The tip, at a diameter of {2 * one.tip_radius:.3f} mm, leaves no involute beyond the form diameter "
                f"of {2 * one.form_radius:.3f} mm. Make the teeth taller, or change the profile_shift of "
                f"{gear.profile_shift:.4g}."
            )
            return [InputError(f"{gear_key}.{tip_key}", message)]
        if gear.chamfer > height / 2:
            message = (
                f"A chamfer of {gear.chamfer:g} mm takes most of the flank. Give at most {at_most(height / 2)} mm."
            )
            return [InputError(f"{gear_key}.modifications.tip_chamfer", message)]
    if top_land(gear) < _LEAST_TOP_LAND * gear.module:
        return [_pointed(gear_key, gear, min(outlines, key=lambda one: one.tip_angle), tip_key)]
    return []


def _clearance(pair: Pair, index: int, w: float) -> float:
    """Between gear `index`'s tip circle and its mate's root circle."""
    gear, mate = pair.gears[index], pair.gears[1 - index]
    tip = gear.place(gear.outline(w).tip_radius, -pair.angles(0.0, 1)[index] - gear.twist(w), w)
    r, _ = pair.seen_by_mate(index, tip, 0.0, 1)
    return float(mate.involute.sense * (r - mate.outline(w).root_radius))


def interferes(pair: Pair, index: int) -> bool:
    """Whether gear `index`'s tips strike its mate anywhere along the face."""
    return any(_interferes(pair, index, w) for w in _sections(pair.pinion))


def _interferes(pair: Pair, index: int, w: float) -> bool:
    return _clearance(pair, index, w) < 0 or pair.tip_penetration(index, w)[0] > OVERLAP * pair.pinion.module


def clears_fillets(pair: Pair, index: int) -> bool:
    """Whether gear `index`'s tips strike nothing, and keep the form reserve from fillets that are not undercut."""
    reserve = min(pair.tip_contact(index, w)[0] for w in _sections(pair.pinion))
    clear = reserve >= FORM_RESERVE * pair.pinion.module or pair.gears[1 - index].outline().undercut
    return clear and not interferes(pair, index)


def tip_shortening(pair: Pair, index: int) -> float | None:
    """By how much to shorten gear `index`'s tips, in mm, so that they run well; None if no amount does.

    A tip that only just clears meets its mate beside the form point, often near the base circle, where the radius of
    curvature is small and the contact pressure several times that at the pitch point.
    """
    m = pair.pinion.module

    def runs_well(shorten: float, w: float) -> bool:
        reserve, curvature = pair.tip_contact(index, w, shorten)
        return (
            reserve >= FORM_RESERVE * m
            and curvature >= USUAL_CURVATURE
            and _clearance(pair, index, w) + shorten >= 0.2 * m
            and pair.tip_penetration(index, w, max(shorten - 0.025 * m, 0))[0] <= OVERLAP * m
        )

    steps = (number * 0.025 * m for number in range(1, 61))
    return next((step for step in steps if all(runs_well(step, w) for w in _sections(pair.pinion))), None)


def _interference(pair: Pair, names: PairNames, index: int, w: float, key: str) -> InputError:
    mate, gear_key = names.labels[1 - index], names.gear_keys[index]
    clearance, (depth, in_root) = _clearance(pair, index, w), pair.tip_penetration(index, w)
    if clearance < 0:
        how = f"reach {-clearance:.3f} mm into the {mate}'s root circle (root interference)"
    elif in_root:
        how = f"dig {depth:.3f} mm into the {mate}'s fillets (tip interference)"
    else:
        how = f"strike the {mate}'s tips outside the mesh, by {depth:.3f} mm (trochoid interference)"
    cause = f"The {names.labels[index]}'s tips {how}."
    if shorten := tip_shortening(pair, index):
        return _tip_error(gear_key, pair.gears[index], key, cause, shorten, ", which clears with a reserve")
    return InputError(f"{gear_key}.{key}", f"{cause} Change the shifts or the numbers of teeth.")


def least_contact_ratio(pair: Pair) -> float:
    """The least transverse contact ratio at which some pair of teeth is always in contact."""
    return max(1 - pair.overlap_ratio, _LEAST_TRANSVERSE_RATIO)


def mesh_errors(pair: Pair, names: PairNames, tip_key: str, least_ratio: float) -> list[InputError]:
    """Interference, and a transverse contact ratio below `least_ratio`."""
    errors = []
    for index in (0, 1):
        sections = [w for w in _sections(pair.pinion) if _interferes(pair, index, w)]
        errors += [_interference(pair, names, index, w, tip_key) for w in sections[:1]]
    if (transverse := max(pair.transverse_contact_ratio, 0)) < least_ratio:
        undercut = [index for index, gear in enumerate(pair.gears) if gear.outline().undercut]
        key, remedy = (
            f"{names.gear_keys[0]}.{tip_key}",
            "Make the teeth taller or more numerous, or lower the pressure angle or the shifts.",
        )
        if undercut:
            key, remedy = (
                f"{names.gear_keys[undercut[0]]}.profile_shift",
                f"Undercut shortens the {names.labels[undercut[0]]}'s flank: raise its shift or its number of teeth.",
            )
        message = f"The transverse contact ratio is {transverse:.3f}, and it must be at least {least_ratio:.3g}."
        errors.append(InputError(key, f"{message} {remedy}"))
    return errors


def tooth_warnings(label: str, undercut: bool, land: float) -> Iterator[str]:
    """Of undercut, and of a top land [modules] below usual practice."""
    if undercut:
        yield Message(
            "The {gear} is undercut, which weakens its root and shortens its flank. A larger profile_shift "
            "avoids that.",
            gear=label,
        )
    if land < 0.2:
        yield Message(
            "The {gear}'s top land is only {land:.2f} module; below 0.2 a hardened tip may chip.", gear=label, land=land
        )


def pair_warnings(pair: Pair, labels: tuple[str, str] = PairNames.labels) -> list[str]:
    """Undercut, and a top land, tip clearance or contact ratio below usual practice."""
    warnings: list[str] = []
    for index, (label, gear) in enumerate(zip(labels, pair.gears, strict=True)):
        undercut = any(gear.outline(w).undercut for w in _sections(gear))
        warnings += tooth_warnings(label, undercut, top_land(gear) / gear.module)
        if (clearance := min(_clearance(pair, index, w) for w in _sections(gear)) / gear.module) < 0.1:
            warnings.append(
                Message(
                    "The {gear}'s tips clear the mating root by only {clearance:.2f} module; 0.1 or more is usual.",
                    gear=label,
                    clearance=clearance,
                )
            )
    if (total := pair.transverse_contact_ratio + pair.overlap_ratio) < 1.1:
        warnings.append(Message("The total contact ratio is only {ratio:.2f}; 1.1 or more is usual.", ratio=total))
    return warnings
