"""LP points and rows, passed to and from SCIP as whole arrays.

PySCIPOpt passes them one number at a time, which with thousands of columns costs as much as solving the LP. So these
few functions of SCIP's C interface are called directly, in the library that PySCIPOpt has loaded.
"""

import ctypes
from collections.abc import Callable, Sequence
from ctypes import byref, c_char_p, c_double, c_int, c_uint, c_void_p
from typing import Any

import numpy as np
import pyscipopt

from relinet.arrays import Floats
from relinet.mip.model import Row

_LIBRARY = ctypes.PyDLL(pyscipopt.scip.__file__)
_OKAY, _NO_MEMORY = 1, -1


def _bind(name: str, *arguments: Any) -> Callable[..., None]:
    """A function whose first argument is the solver, and whose return code becomes an exception."""
    function = _LIBRARY[name]
    function.argtypes = [c_void_p, *arguments]

    def call(*values: Any) -> None:
        if (code := function(*values)) != _OKAY:
            raise (MemoryError if code == _NO_MEMORY else RuntimeError)(f"{name} failed with SCIP's code {code}")

    return call


_get_values = _bind("SCIPgetSolVals", c_void_p, c_int, c_void_p, c_void_p)
_create_row = _bind("SCIPcreateEmptyRowUnspec", c_void_p, c_char_p, c_double, c_double, c_uint, c_uint, c_uint)
_fill_row = _bind("SCIPaddVarsToRow", c_void_p, c_int, c_void_p, c_void_p)
_add_row = _bind("SCIPaddRow", c_void_p, c_uint, c_void_p)
_pool_row = _bind("SCIPaddPoolCut", c_void_p)
_release_row = _bind("SCIPreleaseRow", c_void_p)
_set_removable = _LIBRARY["SCIPvarSetRemovable"]
_set_removable.argtypes = [c_void_p, c_uint]
_open_capsule = ctypes.PYFUNCTYPE(c_void_p, ctypes.py_object, c_char_p)(("PyCapsule_GetPointer", ctypes.pythonapi))


def make_removable(variables: Sequence[Any]) -> None:
    """Let SCIP take these original variables out of its LP and price them back in, which PySCIPOpt cannot ask for."""
    for variable in variables:
        if _set_removable(variable.ptr(), True) != _OKAY:
            raise RuntimeError("SCIP refused to make a column removable")


class Columns:
    """The transformed variables of a solver that is solving. They must not be used once it has been freed."""

    def __init__(self, solver: Any, variables: Sequence[Any]) -> None:
        self._solver = _open_capsule(solver.to_ptr(give_ownership=False), b"scip")
        self._infinity = solver.infinity()
        self._addresses = np.array([variable.ptr() for variable in variables], dtype=np.uintp)

    def lp_point(self) -> Floats:
        """The solution of the present node's LP."""
        point = np.empty(len(self._addresses))
        _get_values(self._solver, None, len(point), self._addresses.ctypes.data, point.ctypes.data)
        return point

    def add_row(self, row: Row) -> bool:
        """Add a globally valid row to the LP and the cut pool. Returns whether it makes the node infeasible."""
        addresses = self._addresses[row.columns]
        coefficients = np.ascontiguousarray(row.coefficients, dtype=np.float64)
        if coefficients.shape != addresses.shape:
            raise ValueError(f"a row has {len(addresses)} columns and {len(coefficients)} coefficients")
        cut, infeasible = c_void_p(), c_uint()
        lower, upper = max(row.lower, -self._infinity), min(row.upper, self._infinity)
        local, modifiable, removable, forced = False, False, True, True
        _create_row(self._solver, byref(cut), b"", lower, upper, local, modifiable, removable)
        try:
            _fill_row(self._solver, cut, len(addresses), addresses.ctypes.data, coefficients.ctypes.data)
            _add_row(self._solver, cut, forced, byref(infeasible))
            _pool_row(self._solver, cut)
        finally:
            _release_row(self._solver, byref(cut))
        return bool(infeasible.value)
