"""The kernel cache notices all that the machine code depends on, and nothing else."""

import shutil
import subprocess
import sys
from pathlib import Path

import pytest

import relinet
from relinet.kernels.cache import entries

SCRIPT = """
import sys
from relinet.kernels.probe import tolerance
print(tolerance(), "loaded" if tolerance.stats.cache_hits else "compiled", "numba.np.linalg" in sys.modules)
"""
KERNEL = """
from relinet.probed import (
    TOLERANCE,
)
from relinet.kernels.jit import kernel

@kernel
def tolerance():
    return TOLERANCE
"""


def install(folder, tolerance=0.5):
    ignored = shutil.ignore_patterns("problems", "analysis", "formats", "study")
    package = shutil.copytree(Path(relinet.__file__).parent, folder / "relinet", ignore=ignored)
    (package / "kernels/probe.py").write_text(KERNEL)
    (package / "probed.py").write_text(f"TOLERANCE = {tolerance}")
    return folder


def start(folder):
    return subprocess.Popen([sys.executable, "-c", SCRIPT], cwd=folder, stdout=subprocess.PIPE, text=True)


def answer(process):
    return process.communicate()[0].strip()


@pytest.fixture
def cache(tmp_path, monkeypatch):
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path / "cache"))
    (tmp_path / "tmp").mkdir()
    monkeypatch.setattr("tempfile.tempdir", str(tmp_path / "tmp"))
    entries._warn.cache_clear()
    return tmp_path / "cache/relinet"


def test_code_is_shared_by_installations_but_not_by_processors_or_edited_constants(tmp_path, cache, monkeypatch):
    first = install(tmp_path / "first")
    with monkeypatch.context() as other_node:
        other_node.setenv("NUMBA_CPU_NAME", "generic")
        elsewhere = start(first)
    assert [answer(start(first)), answer(elsewhere)] == ["0.5 compiled True"] * 2
    assert len(list(cache.iterdir())) == 2
    assert answer(start(install(tmp_path / "second"))) == "0.5 loaded False"
    assert answer(start(install(tmp_path / "edited", 0.25))) == "0.25 compiled True"


def test_a_damaged_entry_is_a_missing_one(cache):
    entries.write("source/kernel", b"machine code")
    assert entries.read("source/kernel") == b"machine code"
    (file,) = cache.glob("*/source/*")
    file.write_bytes(file.read_bytes()[:-1])
    assert entries.read("source/kernel") is None


def test_an_unwritable_cache_is_named_once_and_a_private_folder_serves(tmp_path, cache, capsys):
    cache.parent.touch()
    entries.write("source/one", b"1")
    entries.write("source/two", b"2")
    assert (entries.read("source/one"), entries.read("source/two")) == (b"1", b"2")
    assert capsys.readouterr().err.count("NUMBA_CACHE_DIR") == 1

    (spare,) = (tmp_path / "tmp").iterdir()
    spare.chmod(0o777)
    entries.write("source/three", b"3")
    assert (entries.read("source/one"), entries.read("source/three")) == (None, None)
    assert "compile them again" in capsys.readouterr().err
