"""What a name in a table's declaration refers to, and arithmetic on such names."""

import ast
import operator
import re
from collections.abc import Callable
from typing import Any

import numpy as np
import pandas as pd

from relinet.errors import InputError, unknown

SOURCES = ("parameters", "details", "options")
"""Where a short name is looked for, after the run's own columns."""

_TIMES = ("time", "seconds", "cpu_seconds", "wall_seconds", "separation_seconds")
_TIMED = re.compile(r"\b(time|\w*seconds|primal_integral)\b")
_LONGEST_FORMULA = 300
_OPERATORS: dict[type, Callable[[Any, Any], Any]] = {
    ast.Add: operator.add,
    ast.Sub: operator.sub,
    ast.Mult: operator.mul,
    ast.Div: operator.truediv,
    ast.Pow: operator.pow,
}


def full_names(frame: pd.DataFrame, name: str) -> list[str]:
    """List the columns that a name may mean, the run's own first."""
    return [full for full in (name, *(f"{source}.{name}" for source in SOURCES)) if full in frame]


def efforts(frame: pd.DataFrame) -> list[str]:
    """List the metrics that grow for as long as a run goes on."""
    return [
        *_TIMES,
        "nodes",
        "cuts",
        *(name for name in frame if name.startswith("cuts.") or name == "details.iterations"),
    ]


def is_timed(formula: str | None) -> bool:
    """Whether a formula depends on the machine's speed."""
    return _TIMED.search(formula or "") is not None


def measure(frame: pd.DataFrame, formula: str) -> pd.Series:
    """Evaluate a metric, or arithmetic on metrics, for each run."""
    if names := full_names(frame, formula):
        return _first_filled(frame, names)
    if len(formula) > _LONGEST_FORMULA:
        raise InputError(f"a formula has more than {_LONGEST_FORMULA} characters. Shorten it.")
    try:
        tree = ast.parse(formula.strip(), mode="eval").body
    except (SyntaxError, ValueError):
        raise _unknown_metric(frame, formula) from None
    if isinstance(tree, ast.Name | ast.Attribute) and ast.unparse(tree) == formula:
        raise _unknown_metric(frame, formula)
    with np.errstate(all="ignore"):
        return pd.Series(_evaluate(frame, tree), index=frame.index, dtype=float)


def trait(frame: pd.DataFrame, name: str) -> pd.Series:
    """Evaluate a metric for grouping or filtering, where a parameter goes before a measurement of the same name."""
    parameter = f"parameters.{name}"
    if parameter in frame and name in frame and frame[name].dtype.kind in "if":
        return _first_filled(frame, [parameter, name])
    return measure(frame, name)


def numbers(frame: pd.DataFrame, formula: str) -> pd.Series:
    """Evaluate a metric that must be a number."""
    try:
        return measure(frame, formula).astype(float)
    except InputError:
        raise
    except (TypeError, ValueError):
        raise InputError(f"{formula!r} is not a number. Group by it, or use 'stat: list'.") from None


def plain(value: Any) -> str:
    """Write a parameter's value as a study file would.

    >>> [plain(value) for value in (1000.0, 1e-05, True, "007")]
    ['1000', '1e-05', 'true', '007']
    """
    if isinstance(value, bool | np.bool_):
        return str(value).lower()
    return f"{value:.12g}" if isinstance(value, float) else str(value)


def spelling(value: Any) -> str:
    """Reduce a value to a form in which 0.10, "0.1" and 1e-1 are equal, and so are True and "true"."""
    text = plain(value).strip()
    if text.lower() in ("true", "false"):
        return text.lower()
    try:
        return str(int(text)) if text.isdecimal() else plain(float(text))
    except ValueError:
        return text


def _first_filled(frame: pd.DataFrame, names: list[str]) -> pd.Series:
    return frame[next((name for name in names if frame[name].notna().any()), names[0])]


def _evaluate(frame: pd.DataFrame, node: ast.expr) -> Any:
    match node:
        case ast.Constant(value=int(number) | float(number)):
            return np.float64(number)
        case ast.Name() | ast.Attribute():
            return numbers(frame, ast.unparse(node)).to_numpy()
        case ast.UnaryOp(op=ast.USub()):
            return -_evaluate(frame, node.operand)
        case ast.BinOp() if type(node.op) in _OPERATORS:
            return _OPERATORS[type(node.op)](_evaluate(frame, node.left), _evaluate(frame, node.right))
    raise InputError(f"cannot evaluate {ast.unparse(node)!r}. Use metrics, numbers, brackets and + - * / **.")


def _unknown_metric(frame: pd.DataFrame, name: str) -> InputError:
    nested = [column for column in frame if column.partition(".")[0] in SOURCES]
    short = [column.partition(".")[2] for column in nested]
    return unknown("metric", name, dict.fromkeys([*short, *frame.columns]))
