"""Telling sbatch's passing refusals from its final ones."""

import re
import sys
import time

ADVICE = "Check partition, account, qos, wall_minutes and the study's memory_mb"

_PASSING = re.compile(
    r"timed out|unable to contact|temporarily|try again|zero bytes|connection re|standby|submit\w*limit", re.IGNORECASE
)
_PATIENCE_SECONDS = 900.0
_FIRST_PAUSE_SECONDS = 2.0
_MAX_PAUSE_SECONDS = 60.0


class Refusals:
    """A busy controller, or a limit on the jobs of one user, is a reason to submit again later."""

    def __init__(self) -> None:
        self._since: float | None = None
        self._said: set[str] = set()

    def pause_after(self, refusal: str) -> float | None:
        """The seconds to wait before submitting again, or None to give up."""
        if self._since is None:
            self._since = time.monotonic()
        waited = time.monotonic() - self._since
        if not _PASSING.search(refusal) or waited > _PATIENCE_SECONDS:
            return None
        if refusal not in self._said:
            self._said.add(refusal)
            print(f"SLURM did not take a job ({refusal}). It will be submitted again.", file=sys.stderr, flush=True)
        return min(max(waited, _FIRST_PAUSE_SECONDS), _MAX_PAUSE_SECONDS)

    def note_live_job(self) -> None:
        """While SLURM holds a job of ours, there is reason to be patient."""
        self._since = None
