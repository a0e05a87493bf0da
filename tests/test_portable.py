"""Solving and evaluating need nothing that only Unix has."""

import subprocess
import sys

from relinet.study.spec.project import ROOT

SCRIPT = """
import builtins, os, sys

def guarded(name, globals=None, *rest, imported=builtins.__import__, **named):
    if name in ("resource", "fcntl", "pwd", "termios") and (globals or {}).get("__name__", "").startswith("relinet"):
        raise ModuleNotFoundError(name)
    return imported(name, globals, *rest, **named)

builtins.__import__ = guarded
for name in ("getuid", "killpg", "setsid", "sched_getaffinity", "wait4"):
    delattr(os, name)

from relinet.cli.app import build_app
for command in (["solve", "--risk", "0.01"], ["reliability"]):
    build_app()([*command, sys.argv[1], "--terminals", "Depot,Hospital"], standalone_mode=False)
"""


def test_solving_and_evaluating_work_without_the_modules_of_unix():
    command = [sys.executable, "-c", SCRIPT, ROOT / "instances/examples/five-links.csv"]
    output = subprocess.check_output(command, text=True)
    assert "optimal" in output
    assert "unreliability" in output
