"""The FE models that one run hands on to the next, in an object that the caller owns and can release."""

from collections import OrderedDict
from collections.abc import Callable, Hashable
from threading import RLock
from typing import Any, Generic, TypeVar, cast
from weakref import WeakValueDictionary

T = TypeVar("T")


class Memo(Generic[T]):
    """Values by key, each worked out once: a thread that asks for one that another is working on waits for it.

    >>> squares = Memo()
    >>> squares.get(2, lambda: 4), squares.get(2, lambda: 0)
    (4, 4)
    """

    def __init__(self) -> None:
        self._values: dict[Hashable, T] = {}
        self._turns: dict[Hashable, RLock] = {}

    def get(self, key: Hashable, work_out: Callable[[], T]) -> T:
        """The value of a key."""
        with self._turns.setdefault(key, RLock()):
            if key not in self._values:
                self._values[key] = work_out()
            return self._values[key]


class RecentlyUsed:
    """A few costly values by key. The least recently used is dropped first. Threads take turns, also to build."""

    def __init__(self, capacity: int) -> None:
        self.capacity = capacity
        self._entries: OrderedDict[Hashable, tuple[object, float]] = OrderedDict()  # each value with its bytes
        self._lock = RLock()

    def __len__(self) -> int:
        return len(self._entries)

    def get(self, key: Hashable, build: Callable[[], T], size: float = 0.0, room: float = float("inf")) -> T:
        """The value of a key, built if need be. It takes `size` bytes; first all others are cut to `room` bytes.

        >>> squares = RecentlyUsed(1)
        >>> squares.get(2, lambda: 4), squares.get(2, lambda: 0), squares.get(3, lambda: 9), len(squares)
        (4, 4, 9, 1)
        """
        with self._lock:
            entries, known = self._entries, self._entries.pop(key, None)
            while entries and (len(entries) >= self.capacity or sum(size for _, size in entries.values()) > room):
                entries.popitem(last=False)
            value, before = known or (build(), 0.0)
            entries[key] = value, max(size, before)
            return cast(T, value)

    def clear(self) -> None:
        """Drop every value."""
        with self._lock:
            self._entries.clear()


class ModelCache:
    """Holds the contact models of so many gear meshes, and so many solved pieces of shafts. Threads may share it.

    A gear's influence coefficients stay for as long as any contact model uses them, so meshes share their gears.
    """

    def __init__(self, meshes: int = 2, shaft_pieces: int = 8) -> None:
        self.contact_models = RecentlyUsed(meshes)
        self.gear_compliances: WeakValueDictionary[Hashable, Any] = WeakValueDictionary()
        self.rims = RecentlyUsed(2 * meshes)
        self.shaft_models = RecentlyUsed(shaft_pieces)
        self.light_shaft_models = RecentlyUsed(shaft_pieces)  # turned or coarse ones, solved beside a cut

    def release(self) -> None:
        """Give the memory back. The cache can be used again."""
        self.contact_models.clear()
        self.gear_compliances.clear()
        self.rims.clear()
        self.shaft_models.clear()
        self.light_shaft_models.clear()
