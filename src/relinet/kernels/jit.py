"""The decorators that compile a kernel and its small steps. An edit to this file compiles every kernel anew."""

from collections.abc import Callable
from typing import Any, TypeVar, cast

import numba

from relinet.kernels.cache.machine_code import keep_on_disk

Function = TypeVar("Function", bound=Callable[..., Any])


def kernel(function: Function) -> Function:
    """Compile ``function`` on its first call, and keep the machine code on disk."""
    compiled = numba.njit(error_model="numpy", no_cfunc_wrapper=True)(function)
    keep_on_disk(compiled)
    return cast(Function, compiled)


def subroutine(function: Function) -> Function:
    """Compile ``function`` into the kernels that call it. It cannot allocate, return arrays or be called from Python.

    In return numba counts no references to its arrays, which for a short call costs several times the work.
    """
    options = {"_nrt": False, "no_cpython_wrapper": True, "no_cfunc_wrapper": True, "error_model": "numpy"}
    return cast(Function, numba.njit(**options)(function))
