"""The decorator for the small steps of a kernel's inner loop."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

Function = TypeVar("Function", bound=Callable[..., Any])


def subroutine(function: Function) -> Function:
    """Compile ``function`` into the kernels that call it. It cannot allocate, return arrays or be called from Python.

    In return numba counts no references to its arrays, which for a short call costs several times the work.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(Function, numba.njit(**options)(function))
