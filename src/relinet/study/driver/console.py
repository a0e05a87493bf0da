"""What the user sees of Snakemake's own messages: none of the chatter, and every error.

Its ``--quiet`` cannot do this, because it hides a job's error together with the job's announcement.
The file in ``.snakemake/log`` still gets everything, and so does the console with ``--verbose``.
"""

import logging
import re
import sys
from collections.abc import Callable
from typing import Any

_OUR_RULES = ("prepare_networks", "solve_shard", "collect_runs", "write_report", "write_product", "verify_study")
_EMPTY_ERRORS = re.compile(r"Exiting because a job execution failed|WorkflowError:\s+At least one job did not complete")
_OUR_COMMAND = re.compile(
    r"CalledProcessError.*(?:relinet step|test ! -s).*(?:non-zero exit status (\d+)|died with <Signals\.(\w+))",
    re.DOTALL,
)
_WORTH_SAYING = ("Nothing to be done", "Terminating processes", "Will exit after", "Waiting at most")
_SIGNALLED = 128


class Console(logging.Filter):
    """``before_error`` is called so that the job's own last words come first."""

    def __init__(self, output_settings: Any, before_error: Callable[[], None]) -> None:
        super().__init__()
        self.saw_error = False
        self._settings = output_settings
        self._before_error = before_error
        self._snakemakes_filters: list[Any] = []
        self._executing = False
        self._exit = ""
        self._said: set[str] = set()

    def install(self) -> None:
        for handler in logging.getLogger("snakemake.logging").handlers:
            if handler.name == "DefaultStreamHandler" and not self._settings.verbose:
                self._handler = handler
                self._snakemakes_filters = handler.filters
                handler.filters = [self]

    def filter(self, record: logging.LogRecord) -> bool:
        event = getattr(getattr(record, "event", None), "name", None)
        text = str(record.msg)
        if event == "WORKFLOW_STARTED" or text.startswith("Assuming unrestricted shared filesystem"):
            self._executing = not self._settings.dryrun
            return False
        shown = all(other.filter(record) for other in self._snakemakes_filters)
        if not self._executing:
            return shown or record.levelno >= logging.ERROR
        self.saw_error |= record.levelno >= logging.ERROR
        is_trouble = record.levelno >= logging.WARNING and not _EMPTY_ERRORS.search(text)
        if event == "JOB_ERROR" and vars(record)["rule_name"] in _OUR_RULES:
            self._report_failure(vars(record))
        elif found := _OUR_COMMAND.search(text):
            self._exit = _describe_exit(*found.groups())
        elif is_trouble or (shown and (event == "SHELLCMD" or text.startswith(_WORTH_SAYING))):
            self._say(self._handler.format(record))
        return False

    def _report_failure(self, failure: dict[str, Any]) -> None:
        self._before_error()
        cause, self._exit = failure["rule_msg"] or self._exit, ""
        # The summary says what the verification has found.
        if failure["rule_name"] != "verify_study":
            where = "" if failure["rule_msg"] else f"; see {', '.join(failure['log'])}"
            self._say(f"error: {failure['rule_name']}: {cause or 'the job failed'}{where}.")

    def _say(self, message: str) -> None:
        """A hundred jobs may fail for one reason. ``sys.stderr`` is looked up now, since the bar replaces it."""
        if message not in self._said:
            self._said.add(message)
            print(message, file=sys.stderr, flush=True)


def _describe_exit(status: str | None, signal: str | None) -> str:
    if status is None:
        return f"the job was ended by {signal}"
    if int(status) > _SIGNALLED:
        return f"the job was ended by signal {int(status) - _SIGNALLED}"
    return f"the job failed with status {status}"
