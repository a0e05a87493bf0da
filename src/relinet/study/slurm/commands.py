"""Calling SLURM's commands, any of which may be missing, slow or unable to reach its daemon."""

import os
import subprocess

SEPARATOR = "|"
_PATIENCE_SECONDS = 60.0
_USERS_FILTERS = ("SQUEUE_", "SACCT_", "SINFO_", "SCANCEL_")
"""Variables such as SQUEUE_PARTITION would hide some of our jobs."""


def call(*command: str, script: str = "") -> str:
    """What a command prints. If it fails, the ``ChildProcessError`` has its reason on one line."""
    environment = {name: value for name, value in os.environ.items() if not name.startswith(_USERS_FILTERS)}
    try:
        done = subprocess.run(
            command, input=script, capture_output=True, errors="replace", env=environment, timeout=_PATIENCE_SECONDS
        )
    except subprocess.TimeoutExpired:
        raise ChildProcessError(f"{command[0]} timed out") from None
    except OSError as error:
        raise ChildProcessError(f"{command[0]}: {error.strerror}") from None
    if done.returncode:
        raise ChildProcessError(" ".join(done.stderr.split()) or f"{command[0]} ended with status {done.returncode}")
    return done.stdout


def table(*command: str) -> list[list[str]]:
    """The fields of each line that a command prints, its headings aside."""
    return [line.split(SEPARATOR) for line in call(*command).splitlines() if SEPARATOR in line]
