"""How much memory a run may count on, and giving back what it has freed."""

import ctypes
import sys
from contextlib import suppress
from pathlib import Path

import psutil

_SHARE = 0.85  # the rest is for the system and the user's other programs
_CONTAINER_LIMITS = ("/sys/fs/cgroup/memory.max", "/sys/fs/cgroup/memory/memory.limit_in_bytes")


def usable_memory() -> float:
    """In bytes. It rests on the machine's size, not on what is free, so that a case is always treated alike there."""
    limits = [psutil.virtual_memory().total]
    for path in _CONTAINER_LIMITS:
        with suppress(OSError, ValueError):
            limits.append(int(Path(path).read_text()))
    return float(_SHARE * min(limits))


def return_freed_memory() -> None:
    """The GNU C library keeps what a thread has freed for that thread, even after it has ended."""
    if sys.platform == "linux" and (trim := getattr(ctypes.CDLL(None), "malloc_trim", None)):
        trim(0)
