"""Factorise a stiffness matrix once and solve many load cases with it."""

import os
import sys
from collections.abc import Callable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from functools import cache, partial
from pathlib import Path
from threading import Lock
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import DTypeLike
from scipy import sparse
from scipy.sparse.linalg import splu

from gearfem.core.errors import AnalysisError
from gearfem.core.message import Message
from gearfem.solver.fe.cholesky import Cholesky
from gearfem.solver.fe.halves import HalvedCholesky, HalvedMatrix

Solve = Callable[[np.ndarray], np.ndarray]
"""From loads (unknowns, ...) to displacements of the same shape."""

SolveMany = Callable[[sparse.csr_array, np.ndarray], np.ndarray]
"""From sparse loads (unknowns, cases) to the displacements (wanted, cases) of some unknowns."""

Stiffness: TypeAlias = sparse.csr_array | sparse.bsr_array | HalvedMatrix

_SINGLE_ERROR = 1e-3  # that single precision may leave in a displacement
_CONVERGED, _MOST_ITERATIONS = 1e-8, 30  # of conjugate gradients: the error in the energy norm, as a fraction
_LARGE = 60_000  # unknowns, from which two factors in double precision would exceed the estimate of memory
_CASES_AT_ONCE = 32, 256
_VALUES_AT_ONCE = 6_000_000  # cases x unknowns; a solve holds several copies of them
_one_large_factor = Lock()
_NOT_POSITIVE_DEFINITE = "The stiffness matrix is not positive definite: a part of the model is free to move."


@cache
def _pardiso() -> Any:
    # Left to itself, pypardiso searches the whole environment for this library each time that it makes a solver.
    for pattern in ("lib/libmkl_rt.so*", "Library/bin/mkl_rt*.dll"):
        for library in Path(sys.prefix).glob(pattern):
            os.environ.setdefault("PYPARDISO_MKL_RT", str(library))
    try:
        import pypardiso
    except (ImportError, OSError):
        return None
    return pypardiso


def solver_name() -> str:
    """The direct solver in double precision: `pardiso` where MKL is installed and GEARFEM_SOLVER allows it."""
    return "portable" if os.environ.get("GEARFEM_SOLVER") == "portable" or not _pardiso() else "pardiso"


@contextmanager
def _with_pardiso(matrix: sparse.csr_array) -> Iterator[Solve]:
    upper = sparse.triu(matrix, format="csr")
    solver = _pardiso().PyPardisoSolver(mtype=2, size_limit_storage=0)  # positive definite
    solver.set_iparm(1, 1)  # leave every setting at zero, so no iterative refinement, except:
    solver.set_iparm(2, 2)  # nested dissection
    try:
        solver.factorize(upper)
        yield lambda loads: solver.solve(upper, loads.astype(float, copy=False))
    except _pardiso().pardiso_wrapper.PyPardisoError as error:
        if error.value == -4:
            raise AnalysisError(_NOT_POSITIVE_DEFINITE) from None
        cause = "ran out of memory" if error.value == -2 else f"failed with PARDISO's error {error.value}"
        raise AnalysisError(f"The factorisation of {matrix.shape[0]:,} unknowns {cause}.") from None
    finally:
        solver.free_memory(everything=True)


@contextmanager
def _with_portable(matrix: sparse.csr_array, coordinates: np.ndarray | None, unstructured: bool) -> Iterator[Solve]:
    try:
        factor = Cholesky(matrix, coordinates=coordinates, unstructured=unstructured)
    except np.linalg.LinAlgError:
        raise AnalysisError(_NOT_POSITIVE_DEFINITE) from None
    yield factor.solve


@contextmanager
def _with_superlu(matrix: sparse.csr_array) -> Iterator[Solve]:
    yield splu(matrix.tocsc(), "MMD_AT_PLUS_A", diag_pivot_thresh=0, options={"SymmetricMode": True}).solve


@contextmanager
def factorise(
    matrix: sparse.csr_array,
    fixed: np.ndarray,
    small: bool = False,
    coordinates: np.ndarray | None = None,
    unstructured: bool = False,
) -> Iterator[Solve]:
    """Yield a solver for `matrix` with the unknowns numbered in `fixed` kept at zero. Leaving frees the factor.

    SciPy's SuperLU solves a `small` plane model in less time than MKL takes to load. The unknowns' coordinates, as
    `coordinates`, make the portable factor of a graded mesh much smaller.
    """
    free = np.setdiff1d(np.arange(matrix.shape[0]), fixed)
    places = None if coordinates is None else coordinates[free]
    portable = partial(_with_portable, coordinates=places, unstructured=unstructured)
    backend = _with_superlu if small else _with_pardiso if solver_name() == "pardiso" else portable
    solve_free: Any
    with backend(matrix[free][:, free] if len(fixed) else matrix) as solve_free:

        def solve(loads: np.ndarray) -> np.ndarray:
            displacements = np.zeros(loads.shape)
            displacements[free] = solve_free(loads[free].astype(float, copy=False))
            return displacements

        yield solve
    solve_free = None  # the caller's name for the solver outlives its block


def solve_once(
    matrix: sparse.csr_array | sparse.bsr_array,
    fixed: np.ndarray,
    loads: np.ndarray,
    coordinates: np.ndarray | None = None,
    unstructured: bool = False,
    tolerance: float = _CONVERGED,
) -> np.ndarray:
    """The displacements under a few loads (unknowns, ...), with the unknowns numbered in `fixed` kept at zero.

    A factor in single precision takes half the time and memory, and conjugate gradients restore the digits. Where they
    do not, and where GEARFEM_SOLVER is `pardiso`, the model goes to `factorise`.
    """
    free, displacements = np.setdiff1d(np.arange(len(loads)), fixed), np.zeros(loads.shape)
    if os.environ.get("GEARFEM_SOLVER") != "pardiso":
        K = matrix.tocsr()[free][:, free] if len(fixed) else matrix
        with suppress(np.linalg.LinAlgError):
            places = None if coordinates is None else coordinates[free]
            displacements[free] = _conjugate_gradients(
                K, Cholesky(K, np.float32, places, unstructured), loads[free], tolerance
            )
            return displacements
    with (
        _one_large_factor,
        factorise(matrix.tocsr(), fixed, coordinates=coordinates, unstructured=unstructured) as solve,
    ):
        return solve(loads)


def _conjugate_gradients(
    K: sparse.csr_array, preconditioner: Cholesky, loads: np.ndarray, tolerance: float
) -> np.ndarray:
    """Solve K u = f for all loads in step. Raises LinAlgError unless each converges in the energy norm."""
    f = loads.reshape(len(loads), -1)
    u, sizes = np.zeros(f.shape), np.abs(f).max(axis=0)
    loaded = np.flatnonzero(sizes)
    r = f[:, loaded] / sizes[loaded]  # scaled, so that no residual underflows in single precision
    p = preconditioner.solve(r).astype(float)
    energy = first_energy = np.vecdot(r.T, p.T)
    for _ in range(_MOST_ITERATIONS):
        going = ~(energy <= tolerance**2 * first_energy)
        if not going.any():
            return (u * sizes).reshape(loads.shape)
        loaded, r, p, energy, first_energy = (each[..., going] for each in (loaded, r, p, energy, first_energy))
        forces = K @ p
        if not ((curvature := np.vecdot(p.T, forces.T)) > 0).all():
            break
        u[:, loaded] += energy / curvature * p
        r = r - energy / curvature * forces
        z = preconditioner.solve(r)
        before, energy = energy, np.vecdot(r.T, z.T)
        p = z + energy / before * p
    raise np.linalg.LinAlgError("Conjugate gradients did not converge.")


@contextmanager
def factorise_for_many(matrix: Stiffness, coordinates: np.ndarray, flexible: bool) -> Iterator[tuple[SolveMany, str]]:
    """A solver for hundreds of load cases, and its name. `coordinates` are the unknowns' coordinates along the mesh.

    The portable factor solves those faster than PARDISO, which is used only where GEARFEM_SOLVER is `pardiso`. It is
    in single precision, unless the model is known to be `flexible`, or proves too flexible for that.
    """
    by_pardiso = os.environ.get("GEARFEM_SOLVER") == "pardiso"
    if not (flexible or by_pardiso) and (single := _in_single(matrix, coordinates)):
        del matrix  # which is half as large as its factor
        yield single, Message("portable, single precision")
        return
    with _one_large_factor if matrix.shape[0] > _LARGE else nullcontext():
        if by_pardiso:
            with factorise(matrix.tocsr(), np.empty(0, int), coordinates=coordinates) as solve:
                yield _in_batches(partial(_as_dense, solve)), solver_name()
            return
        try:
            factor = _portable_factor(matrix, np.float64, coordinates)
        except np.linalg.LinAlgError:
            raise AnalysisError(_NOT_POSITIVE_DEFINITE) from None
        del matrix
        yield _in_batches(factor.solve_sparse), "portable"


def _portable_factor(matrix: Stiffness, dtype: DTypeLike, coordinates: np.ndarray) -> Cholesky | HalvedCholesky:
    if isinstance(matrix, HalvedMatrix):
        return HalvedCholesky(matrix, dtype, coordinates)
    return Cholesky(matrix, dtype, coordinates)


def _as_dense(solve: Solve, loads: sparse.csr_array, wanted: np.ndarray) -> np.ndarray:
    return np.asarray(solve(loads.toarray(order="C"))[wanted])


def _in_batches(solve: SolveMany) -> SolveMany:
    """A solver that works in double precision, with so few cases at once that its memory is bounded."""

    def solve_all(loads: sparse.csr_array, wanted: np.ndarray) -> np.ndarray:
        unknowns, cases = loads.shape
        displacements = np.empty((len(wanted), cases), np.float32)
        at_once = int(np.clip(_VALUES_AT_ONCE // unknowns, *_CASES_AT_ONCE))
        for start in range(0, cases, at_once):
            displacements[:, start : start + at_once] = solve(loads[:, start : start + at_once], wanted)
        return displacements

    return solve_all


def _in_single(matrix: Stiffness, coordinates: np.ndarray) -> SolveMany | None:
    """One step of iterative refinement measures the error. Where that is too large, each solve takes such a step."""
    try:
        factor = _portable_factor(matrix, np.float32, coordinates)
    except np.linalg.LinAlgError:
        return None

    def refined(loads: np.ndarray) -> np.ndarray:
        moved = factor.solve(loads).astype(float)
        moved += factor.solve(loads - matrix @ moved)
        return moved

    load = np.random.default_rng(0).random(matrix.shape[0])  # such a load finds the softest ways to deform
    moved = factor.solve(load)
    error = np.abs(factor.solve(load - matrix @ moved)).max() / np.abs(moved).max()
    if error < _SINGLE_ERROR:
        return factor.solve_sparse
    return _in_batches(partial(_as_dense, refined)) if error**2 < _SINGLE_ERROR else None
