"""The arrays of a result folder, compressed. Large FE fields are quantised first, since their last digits are noise."""

import zipfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Self

import numpy as np

_LEVELS = 4095  # on each side of zero, so that no value moves by over 0.013 % of the field's largest
_LARGE = 100_000  # values, from which a field is quantised


@dataclass(frozen=True)
class QuantisedField:
    """A field (states, nodes, components) as whole multiples of one step, stored as the changes from node to node."""

    step: float
    changes: np.ndarray  # (low and high byte, states, components, nodes); 0, 1, 2, 3 stand for 0, -1, 1, -2
    basis: np.ndarray | None = None  # (states, modes), if `changes` are those of modes in place of states

    def values(self) -> np.ndarray:
        """The field in single precision."""
        codes = self.changes[1].astype(np.int16) << 8 | self.changes[0]
        multiples = ((codes >> 1) ^ -(codes & 1)).cumsum(axis=-1, dtype=np.int16)
        field = np.multiply(multiples.swapaxes(1, 2), self.step, dtype=np.float32, order="C")
        return field if self.basis is None else np.tensordot(self.basis.astype(np.float32), field, 1)


@dataclass(frozen=True)
class ShuffledArray:
    """Any array without loss, as the bytes of the changes from row to row, which compress far better."""

    dtype: str
    changes: np.ndarray  # the array's axes reversed, after one for the bytes of a value

    @classmethod
    def of(cls, array: np.ndarray) -> Self:
        """Of an array of numbers."""
        whole = np.ascontiguousarray(array, array.dtype.newbyteorder("<")).view(f"<u{array.itemsize}")
        changes = np.diff(whole, axis=0, prepend=np.zeros_like(whole[:1]))
        return cls(array.dtype.newbyteorder("<").str, np.ascontiguousarray(changes[..., None].view(np.uint8).T))

    def values(self) -> np.ndarray:
        """The array."""
        changes = np.ascontiguousarray(self.changes.T).view(f"<u{len(self.changes)}")[..., 0]
        return changes.cumsum(axis=0, dtype=changes.dtype).view(self.dtype)


def compact(field: np.ndarray, levels: int | None = None) -> np.ndarray | QuantisedField:
    """A field as it is stored: quantised, or in single precision if it is small, all zero or has gaps.

    With `levels`, its states' principal components are quantised to so many steps of its largest value. Most of them
    are then all but zero, and a value moves by up to about 1.5 steps.
    """
    field, basis = np.asarray(field, np.float32), None
    if field.size < (_LARGE // 10 if levels else _LARGE) or not 0 < (largest := float(np.abs(field).max())) < np.inf:
        return field
    step = largest / (levels or _LEVELS)
    if levels:
        states = field.reshape(len(field), -1) / np.float32(largest)
        basis = np.linalg.eigh(states @ states.T)[1]
        field = np.tensordot(basis.T, field, 1)
        step = max(step, float(np.abs(field).max()) / (2 * _LEVELS))
    multiples = np.rint(field / np.float32(step)).swapaxes(1, 2).astype(np.int16, order="C")
    changes = np.diff(multiples, prepend=np.int16(0))
    codes = (changes << 1) ^ (changes >> 15)
    return QuantisedField(step, np.stack([codes.astype(np.uint8), (codes >> 8).astype(np.uint8)]), basis)


def write_archive(path: Path, arrays: Mapping[str, np.ndarray]) -> None:
    """As `numpy.savez_compressed` writes it, but at one of zlib's faster levels."""
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=4) as archive:
        for name, array in arrays.items():
            with archive.open(f"{name}.npy", "w", force_zip64=True) as member:
                np.save(member, array, allow_pickle=False)
