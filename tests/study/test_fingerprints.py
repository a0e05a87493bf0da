"""A run is stale when code that it can reach has changed, and only then."""

import shutil
import subprocess

import pytest

from relinet.problems.edge_connected import auto
from relinet.study.planning.code import reach, syntax
from relinet.study.planning.code.fingerprint import run_fingerprint, travelling_files
from relinet.study.planning.code.reach import Reach
from relinet.study.planning.code.syntax import SourceFile

FILES = {
    "mine.py": """
import functools
import helpers
from parts.deep import tool

STEP = 1
OTHER_STEP = 2
RULES = {}
SIZES = [3]
SIZES.append(4)


def rule(function):
    RULES[function.__name__] = function
    return function


def timed(function):
    return functools.wraps(function)(lambda *given: function(*given))


@rule
def registered():
    return 5


def shared():
    return 6


@timed
def first(instance, search):
    second = 7
    return shared() + STEP + helpers.used() + tool() + len(RULES) + len(SIZES) + second


@timed
def second(instance, search):
    return shared() + OTHER_STEP + helpers.unused() + 8


def reflective(instance, search):
    return globals()["sec" + "ond"](instance, search)


if __name__ == "__main__":
    print(9)
""",
    "helpers.py": "def used():\n    return 10\n\n\ndef unused():\n    return 11\n",
    "parts/__init__.py": "",
    "parts/deep.py": "from .deeper import tool\n",
    "parts/deeper.py": "def tool():\n    return 12\n",
}


@pytest.mark.parametrize(
    ("old", "new", "stale"),
    [
        ("= 7", "= 70", {"first"}),
        ("+ 8", "+ 80", {"second"}),
        ("return 6", "return 60", {"first", "second"}),
        ("STEP = 1", "STEP = 1.0", {"first"}),
        ("STEP = 2", "STEP = 20", {"second"}),
        ("append(4)", "append(40)", {"first", "second"}),
        ("return 5", "return 50", {"first"}),
        ("return 10", "return 100", {"first"}),
        ("return 11", "return 110", {"second"}),
        ("return 12", "return 120", {"first"}),
        ("import functools", "import json, functools", set()),
        ("def shared", "def newcomer():\n    pass\n\n\ndef shared", set()),
        ("print(9)", "print(90)", set()),
        ("    return 6", '    """Six."""\n    return (\n        0x6  # Six.\n    )', set()),
    ],
)
def test_an_edit_makes_stale_exactly_the_functions_that_can_reach_it(tmp_path, old, new, stale):
    def fingerprints(old, new):
        (tmp_path / "parts").mkdir(exist_ok=True)
        for name, text in FILES.items():
            (tmp_path / name).write_text(text.replace(old, new))
        names = ("first", "second", "reflective")
        return {name: run_fingerprint("edge-connected", f"{tmp_path}/mine.py:{name}", None) for name in names}

    before, after = fingerprints("", ""), fingerprints(old, new)
    changed = {name for name in before if before[name] != after[name]}
    assert changed - {"reflective"} == stale
    assert "reflective" in changed or not stale
    assert travelling_files("edge-connected", f"{tmp_path}/mine.py:second", None).keys() == {
        str(tmp_path / name) for name in FILES
    }


def test_our_fingerprints_reach_the_kernels_and_no_other_problem():
    path, home = reach._locate(auto)
    files = {"/".join(file.parts[-2:]) for file in Reach(home).follow([(path, ("auto",))]).statements}
    assert {"kernels/flow.py", "mip/scip.py", "relinet/search.py"} <= files
    assert not any(file.startswith(("hop_resilient", "study", "analysis")) for file in files)


def test_an_edit_to_a_problems_check_makes_its_runs_stale(monkeypatch, tmp_path):
    before, read = run_fingerprint("edge-connected", "auto", None), reach._our_source
    edited = SourceFile(b"def check(instance, links): pass")
    monkeypatch.setattr(reach, "user_cache_path", lambda _: tmp_path)
    monkeypatch.setattr(reach, "_our_source", lambda path: edited if path.name == "check.py" else read(path))
    assert run_fingerprint("edge-connected", "auto", None) != before


TRICKY = r"""
class A(B, metaclass=C):
    async def f(self, a, /, b=(1,), *c, d: "int" = ..., **e) -> None:
        for (x, y) in z: yield f"{x['k']!r:>{y}} {x=}" "a" f'{{{y:.3f}}}\n' f"{f'{x}'}" f""
        return u"\N{SNOWMAN}\U0001fae8", b"\0", 1e400, -1j, {**a, 1: 2}, lambda: (w := a[1:, *c])
"""
PINNED = "5af27160409e9f2b"


def test_a_digest_is_pinned():
    assert SourceFile(TRICKY.encode()).statements[0].digest[:16] == PINNED


@pytest.mark.parametrize("version", ["3.11", "3.12", "3.13", "3.14"])
def test_a_digest_is_the_same_on_every_python(version):
    python = shutil.which(f"python{version}")
    if python is None or subprocess.run([python, "-V"], capture_output=True).returncode:
        pytest.skip(f"python{version} is not on the PATH")
    script = "import runpy, sys; print(runpy.run_path(sys.argv[1])['SourceFile'](sys.argv[2]).statements[0].digest)"
    assert subprocess.check_output([python, "-I", "-c", script, syntax.__file__, TRICKY], text=True)[:16] == PINNED
