"""The threads of a run: two jobs at once, and a limit on those of BLAS.

NumPy and SciPy release the interpreter's lock for their heavy steps.
"""

from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager
from threading import Lock, Thread
from typing import Any, TypeVar

from threadpoolctl import ThreadpoolController, threadpool_info

First = TypeVar("First")
Second = TypeVar("Second")

_lock = Lock()
_limits: list[int] = []  # of every block that is under way, in any thread
_unlimited: dict[str, tuple[Any, int]] = {}  # by file: each BLAS library, and its threads before the first such block


@contextmanager
def blas_threads(limit: int) -> Iterator[None]:
    """Limit BLAS to this many threads. Blocks may overlap in any order: the last to end restores the first count."""
    libraries = ThreadpoolController().select(user_api="blas").lib_controllers
    with ExitStack() as restore:
        with _lock:
            _limits.append(limit)
            restore.callback(_lift, limit)
            for library in libraries:
                if _counts_per_thread(library):
                    restore.callback(library.set_num_threads, library.num_threads)
                    library.set_num_threads(min(limit, library.num_threads))
                else:
                    _unlimited.setdefault(library.filepath, (library, library.num_threads))
            _apply_limits()
        yield


def _counts_per_thread(library: Any) -> bool:
    """Whether each calling thread has a count of its own. The other libraries have one for the whole process."""
    return library.internal_api == "mkl" or getattr(library, "threading_layer", "") == "openmp"


def _lift(limit: int) -> None:
    with _lock:
        _limits.remove(limit)
        _apply_limits()
        if not _limits:
            _unlimited.clear()


def _apply_limits() -> None:
    for library, threads in _unlimited.values():
        library.set_num_threads(min([threads, *_limits]))
        if library.internal_api == "openblas":
            library.clear_controlling_thread()  # or threadpoolctl would ignore the next change by any other thread


def side_by_side(first: Callable[[], First], second: Callable[[], Second]) -> tuple[First, Second]:
    """Each gets half of the matrix library's threads. The second is a daemon, so that Ctrl-C does not wait for it."""
    future: Future[Second] = Future()

    def work() -> None:
        try:
            future.set_result(second())
        except BaseException as error:
            future.set_exception(error)

    threads = min((pool["num_threads"] for pool in threadpool_info() if pool["user_api"] == "blas"), default=1)
    with blas_threads(max(threads // 2, 1)):
        thread = Thread(target=work, daemon=True)
        thread.start()
        try:
            return first(), future.result()
        except Exception:
            thread.join()
            raise


def in_turn(first: Callable[[], First], second: Callable[[], Second]) -> tuple[First, Second]:
    """One after the other, for jobs of small arrays: on two threads they would wait for the interpreter's lock."""
    with blas_threads(1):
        return first(), second()
