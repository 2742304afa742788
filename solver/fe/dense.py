"""Dense BLAS and LAPACK steps that work in place, and release the interpreter's lock so that two gears run at once.

NumPy has no triangular or symmetric products, and the wrappers of `scipy.linalg.blas` hold the lock. These call the
same routines through SciPy's interface for compiled code, `cython_blas` and `cython_lapack`.

Every matrix is C-contiguous, so Fortran sees its transpose. L is the lower triangle of a square matrix.
"""

import ctypes
from collections.abc import Callable
from functools import cache

import numpy as np
from scipy.linalg import cython_blas, cython_lapack

_PRECISIONS = {"f": ("s", ctypes.c_float), "d": ("d", ctypes.c_double)}
_capsule_name = ctypes.PYFUNCTYPE(ctypes.c_char_p, ctypes.py_object)(("PyCapsule_GetName", ctypes.pythonapi))
_capsule_address = ctypes.PYFUNCTYPE(ctypes.c_void_p, ctypes.py_object, ctypes.c_char_p)(
    ("PyCapsule_GetPointer", ctypes.pythonapi)
)
_ILP64 = b"(int *" not in _capsule_name(vars(cython_blas)["__pyx_capi__"]["sscal"])  # by the routine's signature
_Integer = ctypes.c_int64 if _ILP64 else ctypes.c_int


@cache
def _routine(name: str, arguments: int) -> Callable[..., None]:
    capsule = vars(cython_blas)["__pyx_capi__"].get(name) or vars(cython_lapack)["__pyx_capi__"][name]
    return ctypes.CFUNCTYPE(None, *[ctypes.c_void_p] * arguments)(_capsule_address(capsule, _capsule_name(capsule)))


def _call(
    name: str, dtype: np.dtype, *arguments: bytes | int | float | np.ndarray | ctypes.c_int | ctypes.c_int64
) -> None:
    """Fortran takes everything by reference. A matrix stands for its address and its leading dimension."""
    prefix, real = _PRECISIONS[dtype.char]
    references: list[object] = []
    for one in arguments:
        if isinstance(one, np.ndarray):
            if one.dtype != dtype or not one.flags.c_contiguous:
                raise TypeError("BLAS needs contiguous matrices of one precision.")
            references += one.ctypes.data, ctypes.byref(_Integer(max(one.shape[1], 1)))
        elif isinstance(one, int | float):
            references.append(ctypes.byref(real(one) if isinstance(one, float) else _Integer(one)))
        else:
            references.append(one if isinstance(one, bytes) else ctypes.byref(one))
    _routine(prefix + name, len(references))(*references)


def invert_factor(A: np.ndarray) -> None:
    """Replace A = L L^T by L^-1. Raises LinAlgError unless A is positive definite."""
    failed = _Integer()
    _call("potrf", A.dtype, b"U", len(A), A, failed)
    if failed.value:
        raise np.linalg.LinAlgError("The matrix is not positive definite.")
    _call("trtri", A.dtype, b"U", b"N", len(A), A, failed)


def triangle_times(L: np.ndarray, B: np.ndarray, transposed: bool = False) -> None:
    """B = L B, or L^T B."""
    if B.shape[1] == 1:
        _call("trmv", B.dtype, b"U", b"N" if transposed else b"T", b"N", len(L), L, B)
    else:
        _call("trmm", B.dtype, b"R", b"U", b"T" if transposed else b"N", b"N", B.shape[1], len(L), 1.0, L, B)


def times_transposed_triangle(B: np.ndarray, L: np.ndarray) -> None:
    """B = B L^T."""
    _call("trmm", B.dtype, b"L", b"U", b"T", b"N", len(L), len(B), 1.0, L, B)


def subtract_square(C: np.ndarray, A: np.ndarray) -> None:
    """C -= A A^T, in the lower triangle."""
    _call("syrk", C.dtype, b"U", b"T", *A.shape, -1.0, A, 1.0, C)


def subtract_product(C: np.ndarray, A: np.ndarray, B: np.ndarray, transposed: bool = False) -> None:
    """C -= A B, or A^T B."""
    if B.shape[1] == 1:
        _call("gemv", C.dtype, b"N" if transposed else b"T", A.shape[1], len(A), -1.0, A, B, 1.0, C)
    else:
        _call("gemm", C.dtype, b"N", b"T" if transposed else b"N", C.shape[1], len(C), len(B), -1.0, B, A, 1.0, C)
