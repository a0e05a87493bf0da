"""The memory that one run takes in a process that has solved others before it."""

import ctypes
import gc
import os
import re
import sys
from contextlib import suppress
from typing import NamedTuple

_SLACK_MB = 5.0
"""So much may be left over from earlier runs. To reuse it costs a run nothing, so this is the error of the figure."""
_SIZES = re.compile(rb"VmHWM:\s*(\d+).*?VmRSS:\s*(\d+).*?RssAnon:\s*(\d+)", re.DOTALL)
_RESET_PEAK = b"5"


class _Sizes(NamedTuple):
    peak: float
    resident: float
    private: float
    """Without the pages of libraries, which stay once any run has touched them."""


class MemoryMeter:
    """Measures how far private memory rises during a run, leaving out the pauses in which kernels are loaded.

    It needs Linux. Elsewhere, and for a run that imports modules which later ones get for free, there is no figure.
    """

    def __init__(self) -> None:
        self._files: tuple[int, int] | None = None
        with suppress(OSError):
            self._files = os.open("/proc/self/status", os.O_RDONLY), os.open("/proc/self/clear_refs", os.O_WRONLY)
        self._tidy_at = 0.0
        self._floor = self._taken = self._peak = self._before_pause = 0.0
        self._modules = 0
        self.resting_mb: float | None = None
        """The part of the process that is not the run's."""

    def start(self) -> None:
        if (sizes := self._sizes()) is None:
            return
        if sizes.private > self._tidy_at + _SLACK_MB:
            _return_free_memory()
            sizes = self._sizes() or sizes
            self._tidy_at = sizes.private
        self._tidy_at = min(self._tidy_at, sizes.private)
        self._taken = self._peak = 0.0
        self._modules = len(sys.modules)
        self._measure_from(sizes.private, sizes)

    def pause(self, paused: bool) -> None:
        """Follow the clock."""
        if (sizes := self._sizes()) is None:
            return
        self._modules += -len(sys.modules) if paused else len(sys.modules)
        if paused:
            self._note(sizes)
            self._before_pause = sizes.private
        else:
            self._peak = max(self._peak, sizes.peak)
            self._measure_from(self._floor + sizes.private - self._before_pause, sizes)

    def stop(self) -> tuple[float | None, float | None]:
        """The megabytes that the run took, and the most that the process held meanwhile."""
        if (sizes := self._sizes()) is None:
            return None, None
        self._note(sizes)
        return self._taken if len(sys.modules) == self._modules else None, self._peak

    def _note(self, sizes: _Sizes) -> None:
        self._peak = max(self._peak, sizes.peak)
        self._taken = max(self._taken, sizes.peak - (sizes.resident - sizes.private) - self._floor)

    def _measure_from(self, floor: float, sizes: _Sizes) -> None:
        assert self._files is not None
        self._floor = floor
        self.resting_mb = floor + sizes.resident - sizes.private
        try:
            os.write(self._files[1], _RESET_PEAK)
        except OSError:
            self._files = self.resting_mb = None

    def _sizes(self) -> _Sizes | None:
        found = self._files and _SIZES.search(os.pread(self._files[0], 2**13, 0))
        return _Sizes(*(int(size) / 1024 for size in found.groups())) if found else None


def _return_free_memory() -> None:
    gc.collect()
    # What has lasted until now is mostly modules, which later collections then need not visit.
    gc.freeze()
    with suppress(OSError, AttributeError):
        ctypes.CDLL(None).malloc_trim(0)
