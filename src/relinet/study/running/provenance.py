"""What a row says about the software and the machine."""

import json
import platform
import subprocess
from contextlib import suppress
from importlib import metadata
from pathlib import Path

import numpy as np

from relinet import __version__
from relinet.mip.versions import solver_versions
from relinet.study.spec.project import ROOT


def provenance() -> dict[str, str | None]:
    machine = {"cpu": _cpu_model(), "host": platform.node()}
    return {
        "relinet_version": __version__,
        **solver_versions(),
        "numpy_version": np.__version__,
        "commit": _commit(),
        **machine,
    }


def _commit() -> str | None:
    """The checkout's commit, ending in ``-dirty`` if the source has changes, or the one that pip installed from."""
    with suppress(OSError, subprocess.SubprocessError, KeyError, metadata.PackageNotFoundError):
        if (ROOT / ".git").exists():
            return _git("rev-parse", "HEAD") + ("-dirty" if _git("status", "--porcelain", "--", "src") else "")
        origin = json.loads(metadata.distribution("relinet").read_text("direct_url.json") or "{}")
        return str(origin["vcs_info"]["commit_id"])
    return None


def _git(*arguments: str) -> str:
    command = ["git", "--no-optional-locks", *arguments]
    return subprocess.run(command, cwd=ROOT, capture_output=True, text=True, check=True).stdout.strip()


def _cpu_model() -> str:
    with suppress(OSError):
        for line in Path("/proc/cpuinfo").read_text().splitlines():
            if line.startswith("model name"):
                return line.partition(":")[2].strip()
    return platform.processor() or platform.machine()
