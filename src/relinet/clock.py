"""A wall clock that stands still while kernels are compiled or loaded, so that no timing includes that."""

import time
from collections.abc import Callable

watchers: list[Callable[[bool], None]] = []
"""Called with True when the clock stops and with False when it goes on."""

_depth = 0
_stopped_at = 0.0
_lost = 0.0


def now() -> float:
    """Seconds since an arbitrary moment, pauses aside."""
    return (_stopped_at if _depth else time.perf_counter()) - _lost


def pause() -> None:
    """Stop the clock until the matching :func:`resume`. Pauses may nest."""
    global _depth, _stopped_at
    _depth += 1
    if _depth == 1:
        _stopped_at = time.perf_counter()
        for watcher in watchers:
            watcher(True)


def resume() -> None:
    """End the innermost pause."""
    global _depth, _lost
    _depth -= 1
    if _depth == 0:
        _lost += time.perf_counter() - _stopped_at
        for watcher in watchers:
            watcher(False)
