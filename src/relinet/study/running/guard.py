"""A process group that cannot outlive the process that started it."""

import signal
import subprocess
from pathlib import Path

# Reads from its parent until that ends, however it does, and then kills its own process group.
_GUARD = 'trap "" TERM INT HUP; read -r _; [ -z "$1" ] || rm -rf "$1"; kill -s KILL 0'


def start_guard(scratch: Path | None = None) -> subprocess.Popen[bytes]:
    """Start the leader of a new group. Once its input is closed it removes ``scratch`` and ends the group."""
    command = ["sh", "-c", _GUARD, "guard", str(scratch or "")]
    silent = subprocess.DEVNULL
    return subprocess.Popen(command, stdin=subprocess.PIPE, stdout=silent, stderr=silent, process_group=0)


def describe_exit(code: int) -> str:
    """Say how a process ended, from a code that is minus the signal's number if one ended it."""
    if code >= 0:
        return f"exited with the status {code}"
    hint = ", perhaps because the machine ran out of memory" if code == -signal.SIGKILL else ""
    return f"was ended by signal {-code} ({signal.strsignal(-code)}){hint}"
