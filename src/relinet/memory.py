"""How much memory a solve has taken."""

import sys
from pathlib import Path


def peak_memory_mb() -> float:
    """The most memory that this process has held. Linux's own figure can be reset between runs."""
    try:
        return int(Path("/proc/self/status").read_bytes().partition(b"VmHWM:")[2].split()[0]) / 1024
    except (OSError, IndexError):
        if sys.platform == "win32":
            import psutil

            return float(psutil.Process().memory_info().peak_wset) / 2**20
        import resource

        return resource.getrusage(resource.RUSAGE_SELF).ru_maxrss / (2**20 if sys.platform == "darwin" else 1024)
