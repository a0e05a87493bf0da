"""The kernel cache notices every edit that the machine code depends on."""

import shutil
import subprocess
import sys
from pathlib import Path

import relinet

SCRIPT = """
from relinet.kernels.probe import tolerance
print(tolerance())
"""
KERNEL = """
from relinet.instance import (
    SUM_TOLERANCE,
)
from relinet.kernels.jit import kernel

@kernel
def tolerance():
    return SUM_TOLERANCE
"""


def test_an_edit_to_a_constant_outside_the_kernels_is_compiled_in(tmp_path, monkeypatch):
    package = shutil.copytree(Path(relinet.__file__).parent, tmp_path / "relinet")
    (package / "kernels/probe.py").write_text(KERNEL)
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))

    def compiled():
        return float(subprocess.check_output([sys.executable, "-c", SCRIPT], cwd=tmp_path))

    assert compiled() == 1e-12
    home = package / "instance.py"
    home.write_text(home.read_text().replace("SUM_TOLERANCE = 1e-12", "SUM_TOLERANCE = 0.25"))
    assert compiled() == 0.25
