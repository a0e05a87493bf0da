"""Elementary functions whose last bit is the same on every machine.

numpy and the C library choose their code by the processor. A number that enters a network's digest, or decides a draw,
comes from here instead: rounded to the nearest double from 40 decimal digits.
"""

import math
from collections.abc import Callable
from decimal import Context, Decimal
from functools import lru_cache

_DIGITS = 40


def _rounded(function: Callable[[Context, Decimal], Decimal], value: float) -> float:
    exact = Decimal(value)
    # Adding or taking away 1 cancels the leading zeros of a small argument.
    return float(function(Context(prec=_DIGITS + max(-exact.adjusted(), 0)), exact))


@lru_cache(maxsize=2**16)
def expm1(value: float) -> float:
    """``exp(value) - 1``.

    >>> expm1(-1e-20)
    -1e-20
    """
    return _rounded(lambda context, exact: context.subtract(context.exp(exact), 1), value)


@lru_cache(maxsize=2**16)
def log1p(value: float) -> float:
    """``log(1 + value)``, which is minus infinity at -1."""
    return -math.inf if value == -1 else _rounded(lambda context, exact: context.ln(context.add(exact, 1)), value)
