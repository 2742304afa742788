"""The scalar fields that a scene can be coloured by, and colour scales on which red is the worst."""

import math
from collections.abc import Iterable
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from gearfem.core import tensors
from gearfem.core.figures import Body, Placement, Scene
from gearfem.core.message import Message, with_unit
from gearfem.report.contact_field import peak_samples
from gearfem.report.language import Language

Worst = Literal["high", "low", "either", "safety"]

RAMP = ("#466cc4", "#489bd6", "#62c3c0", "#a9db8c", "#f5e761", "#f7a03c", "#d7191c")
_NEGATIVE_RAMP = ("#466cc4", "#7563c2", "#a256b8", "#d257a5", "#e63f6e", "#d7191c")
_SAFETY_SPAN = 10  # a factor this many times the least is as good as unloaded
_AMPLE_MARGIN = 3.0

COMPONENTS = tuple(f"stress_{axes}" for axes in tensors.COMPONENTS)
_PRINCIPALS = ("principal_1", "principal_2", "principal_3")
_STRESSES = ("von_mises", *_PRINCIPALS, *COMPONENTS)
_OF_CONTACT = ("principal_2", "principal_3", "contact_pressure")  # their scales span Hertz's field too
_KNOWN: dict[str, tuple[str, Worst]] = {
    "von_mises": (with_unit(Message("von Mises stress"), "MPa"), "high"),
    "principal_1": (with_unit(Message("largest principal stress"), "MPa"), "high"),
    "principal_2": (with_unit(Message("middle principal stress"), "MPa"), "either"),
    "principal_3": (with_unit(Message("least principal stress"), "MPa"), "low"),
    **{name: (with_unit(Message("stress {axes} in own axes", axes=name[-2:]), "MPa"), "either") for name in COMPONENTS},
    "margin": (Message("margin: least safety factor over its minimum"), "safety"),
    "displacement": (with_unit(Message("displacement"), "µm"), "high"),
    "contact_pressure": (with_unit(Message("contact pressure"), "MPa"), "high"),
    "S_F": (Message("root safety factor S_F"), "safety"),
    "n": (Message("fatigue safety factor n"), "safety"),
    "n_a": (Message("safety factor at constant mean n_a"), "safety"),
    "n_T": (Message("safety factor against yield n_T"), "safety"),
    "n_B": (Message("safety factor against fracture n_B"), "safety"),
    "sigma_a": (with_unit(Message("stress amplitude"), "MPa"), "high"),
    "sigma_m": (with_unit(Message("mean stress"), "MPa"), "high"),
    "sigma_ae": (with_unit(Message("equivalent stress amplitude"), "MPa"), "high"),
    "psi": (Message("mean stress factor"), "high"),
}


def field_names(scene: Scene) -> list[str]:
    """Every field that some body has, the most useful first."""
    present = dict.fromkeys(name for body in scene.bodies.values() for name in _names(body))
    return [*(name for name in _KNOWN if name in present), *(name for name in present if name not in _KNOWN)]


def label(name: str) -> str:
    """A field's name for the reader, with its unit."""
    return _KNOWN[name][0] if name in _KNOWN else name.replace("_", " ")


def is_nominal(body: Body, name: str) -> bool:
    """Whether a body's values of a field are a formula's, and so are hatched."""
    return name in _STRESSES and body.nominal


def caveats(scene: Scene, placements: Iterable[Placement], name: str) -> list[str]:
    """What a picture must say where some of its stress is no FE result."""
    bodies, found = [scene.bodies[placement.body] for placement in placements], list[str]()
    if any(is_nominal(body, name) for body in bodies):
        found.append(Message("hatched: nominal shear of the torque, no FE result"))
    if has_hertzian_part(name) and any(body.strips for body in bodies):
        found.append(Message("grey: unresolved"))
    return found


def has_hertzian_part(name: str) -> bool:
    """Whether a field varies across a line of contact faster than the nodes of a tooth can show."""
    return name in _STRESSES or name == "contact_pressure"


def worst_end(name: str) -> Worst:
    """Which end of a field's range is the critical one."""
    if name in _KNOWN:
        return _KNOWN[name][1]
    return "safety" if name.startswith("n_") or "safety" in name else "high"


def values(body: Body, name: str, state: int, nodes: np.ndarray | slice | int = slice(None)) -> np.ndarray:
    """A field at a body's nodes; NaN where the body has no such value."""
    if name in body.steady:
        return body.steady[name][nodes]
    if name in body.by_state:
        return body.by_state[name][state, nodes]
    if name == "contact_pressure" and body.nominal:
        return np.zeros(len(body.points), np.float32)[nodes]  # of a gear away from the mesh
    if name == "displacement" and body.displacement is not None:
        return 1000 * np.linalg.norm(body.displacement[state, nodes], axis=-1)
    if name not in _names(body) or body.stress is None:
        return np.full(len(body.points), np.nan, np.float32)[nodes]
    stress = body.stress[state, nodes]
    if name in COMPONENTS:
        return stress[..., COMPONENTS.index(name)]
    return tensors.von_mises(stress) if name == "von_mises" else tensors.principal(stress)[..., _PRINCIPALS.index(name)]


def magnification(scene: Scene, share: float = 0.02) -> float:
    """The round factor at which the largest displacement is about this share of the model's size; 0 without any."""
    moves = [body.displacement for body in scene.bodies.values() if body.displacement is not None]
    largest = max((float(np.abs(np.nan_to_num(move)).max()) for move in moves), default=0.0)
    return min(float(f"{share * np.ptp(scene.bounds(), axis=0).max() / largest:.1g}"), 1e6) if largest else 0.0


def reading(value: np.ndarray | float) -> float:
    """One value of a field, without the rounding error that stands for zero."""
    number = float(value)
    return number if math.fabs(number) >= 1e-3 or math.isnan(number) else 0.0


def scale(scene: Scene, placements: Iterable[Placement], name: str, section: bool = False) -> "Scale":
    """The scale of a field over the placed bodies. Stresses beyond those of the rated nodes take its last colour.

    The scales of the compressive fields span the contact too, as does that of von Mises's stress in a `section`.
    """
    if name == "margin":
        return Scale(1.0, _AMPLE_MARGIN, "safety", below=True, above=True)
    arrays, beyond = [], False
    for key, state in {(placement.body, placement.state) for placement in placements}:
        body = scene.bodies[key]
        nodes = body.rated_nodes(state) if name in _STRESSES else np.arange(len(body.points))
        beyond |= body.solved and len(nodes) < len(body.points)
        if body.strips and (name in _OF_CONTACT or (section and name == "von_mises")):
            arrays.append(values(peak_samples(body, state), name, 0))
        if not (body.strips and name == "contact_pressure"):
            arrays.append(values(body, name, state, nodes))
    found = Scale.over(arrays, worst_end(name))
    return (
        replace(found, below=True, above=True)
        if beyond and name not in ("von_mises", "contact_pressure")
        else replace(found, above=found.above or beyond)
    )


@dataclass(frozen=True)
class Scale:
    """Maps values to places from 0 to 1 along a colour bar, the least at 0."""

    low: float
    high: float
    worst: Worst
    below: bool = False  # values may go on below the low end
    above: bool = False

    @classmethod
    def over(cls, arrays: Iterable[np.ndarray], worst: Worst) -> "Scale":
        """The scale that spans the finite values of the arrays.

        >>> Scale.over([np.array([2.0, 300.0, np.inf])], "safety")
        Scale(low=2.0, high=20.0, worst='safety', below=False, above=True)
        """
        ends = [
            end for array in arrays if (known := array[np.isfinite(array)]).size for end in (known.min(), known.max())
        ]
        low, high = (float(min(ends)), float(max(ends))) if ends else (0.0, 1.0)
        if worst == "safety":
            top = _SAFETY_SPAN * low if low > 0.01 else 2.0
            return cls(low, max(min(high, top), 1.1 * low, 0.1), worst, above=high > top)
        if worst == "high":
            return cls(0.0, high if high > 0 else 1.0, worst, below=low < 0)
        if worst == "low":
            return cls(low if low < 0 else -1.0, 0.0, worst, above=high > 0)
        return cls(min(low, 0.0), max(high, 0.0) if low or high else 1.0, worst)

    def place(self, value: np.ndarray) -> np.ndarray:
        """The places of values along the bar."""
        value = np.clip(value, self.low, self.high)
        if self.logarithmic:
            return np.log(value / self.low) / np.log(self.high / self.low)
        return (value - self.low) / (self.high - self.low)

    def colours(self, count: int = 256) -> np.ndarray:
        """RGB from 0 to 1 along the bar. A signed field is blue at zero and reddens both ways, by different hues."""
        places = np.linspace(0, 1, count)
        if self.worst != "either":
            return _blend(RAMP, places if self.worst == "high" else 1 - places)
        signed = (self.low + places * (self.high - self.low)) / max(-self.low, self.high)
        return np.where(signed[:, None] < 0, _blend(_NEGATIVE_RAMP, -signed), _blend(RAMP, signed))

    def ticks(self) -> list[float]:
        """Both ends, and round values between them."""
        from matplotlib.ticker import MaxNLocator

        inner = np.asarray(MaxNLocator(6, steps=[1, 2, 2.5, 5, 10]).tick_values(self.low, self.high))
        if self.logarithmic and self.high > 4 * self.low:
            inner = np.outer(10.0 ** (np.floor(np.log10(self.low)) + np.arange(3)), [1, 1.5, 2, 3, 5, 7]).ravel()
        return [self.low, *inner[np.abs(self.place(inner) - 0.5) < 0.43].tolist(), self.high]

    def tick_labels(self, language: Language) -> list[str]:
        """The labels of `ticks`, with a sign on an end that values pass."""
        words = [language.number(tick, 3) for tick in self.ticks()]
        return ["≤ " * self.below + words[0], *words[1:-1], "≥ " * self.above + words[-1]]

    @property
    def logarithmic(self) -> bool:
        """Whether equal steps along the bar are equal ratios."""
        return self.worst == "safety" and self.low > 0.01


def _blend(ramp: tuple[str, ...], places: np.ndarray) -> np.ndarray:
    stops = np.array([list(bytes.fromhex(colour[1:])) for colour in ramp]) / 255
    return np.stack([np.interp(places, np.linspace(0, 1, len(ramp)), channel) for channel in stops.T], axis=1)


def _names(body: Body) -> list[str]:
    stresses = () if body.stress is None else _STRESSES
    return [*stresses, *([] if body.displacement is None else ["displacement"]), *body.by_state, *body.steady]
