"""LPs and MIPs on HiGHS that can be changed and solved again."""

import math
import threading
from collections.abc import Callable, Iterable
from dataclasses import dataclass
from typing import Any, Literal

import highspy
import numpy as np
from numpy.typing import ArrayLike

from relinet.arrays import Floats, Ints
from relinet.mip.model import Model, Row, RowBlock, stack_rows

_STATUS = highspy.HighsModelStatus
_STOPPED = (_STATUS.kTimeLimit, _STATUS.kInterrupt, _STATUS.kSolutionLimit, _STATUS.kIterationLimit)
_thread = threading.local()


@dataclass(frozen=True)
class Solution:
    """``point`` is None if no feasible one is known. ``bound`` is proved, and ``nodes`` is 0 for an LP."""

    status: Literal["optimal", "infeasible", "stopped"]
    point: Floats | None
    objective: float
    bound: float
    nodes: int


class Program:
    """A bounded model held by HiGHS, on one thread and with no optimality gap.

    With ``relax`` the integer columns are continuous, and each solve starts from the last basis.
    Without ``scale`` the model is a minimisation whose costs suit the solver already. ``options`` are HiGHS's own.
    """

    def __init__(
        self, model: Model, *, relax: bool = False, scale: bool = True, **options: bool | int | float | str
    ) -> None:
        self._highs = highspy.Highs()
        self._scale = model.objective_scale() if scale else 1.0
        self._integer = not relax and bool(model.integer.any())
        self._error: BaseException | None = None
        defaults = {"output_flag": False, "threads": 1, "mip_rel_gap": 0.0, "mip_abs_gap": 0.0}
        for name, value in {**defaults, **options}.items():
            self._check(self._highs.setOptionValue(name, value))
        count, none = len(model.costs), np.zeros(0, np.int32)
        self._highs.addCols(count, self._scale * model.costs, model.lower, model.upper, 0, none, none, np.zeros(0))
        for block in model.blocks:
            self._add_block(block)
        if self._integer:
            self.make_integer(np.flatnonzero(model.integer))

    @property
    def row_count(self) -> int:
        return int(self._highs.getNumRow())

    def add_rows(self, rows: Iterable[Row]) -> None:
        self._add_block(stack_rows(rows))

    def delete_rows(self, rows: Ints) -> None:
        """Remove rows, given in increasing order; the later ones move up."""
        self._check(self._highs.deleteRows(len(rows), rows.astype(np.int32)))

    def add_column(self, cost: float, rows: Ints, values: Floats, *, upper: float = math.inf) -> int:
        """Add a continuous, non-negative column and return its index."""
        self._check(self._highs.addCol(self._scale * cost, 0.0, upper, len(rows), rows.astype(np.int32), values))
        return int(self._highs.getNumCol()) - 1

    def make_integer(self, columns: Ints) -> None:
        kinds = np.ones(len(columns), np.uint8)
        self._check(self._highs.changeColsIntegrality(len(columns), columns.astype(np.int32), kinds))
        self._integer = self._integer or len(columns) > 0

    def set_bounds(self, columns: Ints, lower: ArrayLike, upper: ArrayLike) -> None:
        least, most = (np.broadcast_to(side, len(columns)).astype(np.float64) for side in (lower, upper))
        self._check(self._highs.changeColsBounds(len(columns), columns.astype(np.int32), least, most))

    def set_row_bounds(self, row: int, lower: float, upper: float) -> None:
        self._check(self._highs.changeRowBounds(row, lower, upper))

    def set_costs(self, columns: Ints, costs: Floats) -> None:
        self._check(self._highs.changeColsCost(len(columns), columns.astype(np.int32), self._scale * costs))

    def duals(self) -> Floats:
        """The rate at which the LP's objective changes with each row's side."""
        return np.array(self._highs.getSolution().row_dual) / self._scale

    def reduced_costs(self) -> Floats:
        return np.array(self._highs.getSolution().col_dual) / self._scale

    def solve(
        self,
        seconds: float = math.inf,
        *,
        on_point: Callable[[Floats], None] | None = None,
        on_progress: Callable[[float, int], bool] | None = None,
    ) -> Solution:
        """Solve for at most ``seconds``.

        During a MIP's search ``on_point`` sees each improving point, and ``on_progress`` the bound and the
        node count; it returns True to stop.
        """
        highs = self._highs
        # An LP's limit applies to the total time of all solves, a MIP's to this one.
        highs.setOptionValue("time_limit", seconds + (0.0 if self._integer else highs.getRunTime()))

        def improved(event: Any) -> None:
            if on_point is not None:
                on_point(np.array(event.data_out.mip_solution))

        def polled(event: Any) -> None:
            bound = self._unscale(event.data_out.mip_dual_bound)
            nodes = event.data_out.mip_node_count
            event.interrupt(self._error is not None or (on_progress is not None and on_progress(bound, nodes)))

        hooks = [(highs.cbMipImprovingSolution, improved), (highs.cbMipInterrupt, polled)]
        hooks = hooks if self._integer and (on_point or on_progress) else []
        for hook, callback in hooks:
            hook.subscribe(self._guard(callback))
        if self._integer:
            # HiGHS would first repair its last solution in a restricted MIP, and report that one's bounds as ours.
            highs.clearSolver()
        try:
            if _run(highs) == highspy.HighsStatus.kError and not self._integer:
                # From an old basis the dual simplex method can give up on large dual values.
                highs.clearSolver()
                _run(highs)
        finally:
            for hook, _ in hooks:
                hook.clear()
        if self._error is not None:
            error, self._error = self._error, None
            raise error
        return self._solution()

    def _solution(self) -> Solution:
        status = self._highs.getModelStatus()
        info = self._highs.getInfo()
        nodes = max(info.mip_node_count, 0) if self._integer else 0
        worst = self._unscale(math.inf)
        if status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible):
            return Solution("infeasible", None, worst, worst, nodes)
        if status == _STATUS.kMemoryLimit:
            raise MemoryError("HiGHS ran out of memory")
        if status != _STATUS.kOptimal and status not in _STOPPED:
            raise RuntimeError(f"HiGHS ended with the status {self._highs.modelStatusToString(status)!r}")
        found = status == _STATUS.kOptimal or info.primal_solution_status == highspy.kSolutionStatusFeasible
        point = np.array(self._highs.getSolution().col_value) if found else None
        objective = self._unscale(info.objective_function_value) if found else worst
        if status == _STATUS.kOptimal:
            return Solution("optimal", point, objective, objective, nodes)
        bound = self._unscale(info.mip_dual_bound) if self._integer else -worst
        return Solution("stopped", point, objective, bound, nodes)

    def _unscale(self, value: float) -> float:
        return value / self._scale

    def _guard(self, callback: Callable[[Any], None]) -> Callable[[Any], None]:
        def guarded(event: Any) -> None:
            try:
                callback(event)
            except BaseException as error:
                self._error = self._error or error

        return guarded

    def _add_block(self, block: RowBlock) -> None:
        starts, columns = block.starts[:-1].astype(np.int32), block.columns.astype(np.int32)
        count = len(starts)
        self._check(
            self._highs.addRows(count, block.lower, block.upper, len(columns), starts, columns, block.coefficients)
        )

    @staticmethod
    def _check(status: Any) -> None:
        if status == highspy.HighsStatus.kError:
            raise RuntimeError("HiGHS refused a change to the model")


def _run(highs: Any) -> Any:
    """Solve, and leave no pool of threads behind.

    All models that a Python thread solves share one pool, and HiGHS refuses a model that asks for another size.
    Users have models of their own. A solve within a callback must leave the pool to the one around it.
    """
    if getattr(_thread, "solving", False):
        return highs.run()
    _thread.solving = True
    highspy.Highs.resetGlobalScheduler(True)
    try:
        return highs.run()
    finally:
        highspy.Highs.resetGlobalScheduler(True)
        _thread.solving = False
