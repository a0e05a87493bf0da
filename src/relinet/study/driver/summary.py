"""What an execution says before its first job and after its last."""

import os
import shlex
from collections import Counter
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from relinet.errors import first_few
from relinet.study.planning.plan import Plan
from relinet.study.planning.reuse import PlanStatus, count_of_runs
from relinet.study.spec.settings import OVERRIDES
from relinet.study.store.runs_file import read_runs

_MAX_NAMES = 5
_MAX_LINES = 40
_MAX_CAUSE = 500


class Advice:
    """Says how to ask for a setting, in the words of the command that was typed."""

    def __init__(self, config: Mapping[str, Any]) -> None:
        self._config = config

    def switch_on(self, setting: str) -> str:
        if OVERRIDES in os.environ:
            return f"add --{setting.replace('_', '-')}"
        # A second --config would replace the first.
        given = {**self._config, setting: "true"}
        return f"use --config {shlex.join(f'{name}={value}' for name, value in given.items())}"

    def on_stale(self, count: int, whose: str = "") -> str:
        runs = f"1 run{whose} is" if count == 1 else f"{count:,} runs{whose} are"
        remedy = f"To solve {'it' if count == 1 else 'them'} again, {self.switch_on('rerun_stale')}"
        return f"warning: {runs} stale, solved by code that has changed since. {remedy}"


def opening(status: PlanStatus, advice: Advice) -> str:
    stale = f"\n{advice.on_stale(status.kept_stale)}" if status.kept_stale and status.pending else ""
    return f"{status.tally} {status.workload}".rstrip() + stale


def preview(plan: Plan, status: PlanStatus, advice: Advice) -> str:
    """What a dry run would solve, by experiment and method."""
    pending = {run.key for run in status.pending}
    counts = Counter(
        f"{subject.experiment}: {_printable(run.entrant.label)}"
        for run, subject in zip(plan.runs, plan.subjects, strict=True)
        if run.key in pending
    )
    lines = [f"{count:>9,}  {name}" for name, count in list(counts.items())[:_MAX_LINES]]
    lines += [f"{'':>9}  and {len(counts) - _MAX_LINES:,} more"] if len(counts) > _MAX_LINES else []
    stale = [advice.on_stale(status.kept_stale)] if status.kept_stale and not pending else []
    return "\n".join(
        ["", "Would solve:" if lines else "Nothing would be solved.", *lines, opening(status, advice), *stale]
    )


def closing(runs_file: Path, advice: Advice) -> str:
    """Count a finished study's runs by status, and name its first error and its stale runs."""
    runs = read_runs(runs_file, ["status", "method", "network", "message", "stale"])[0].to_pylist()
    statuses = Counter(run["status"] for run in runs)
    lines = [
        f"{count_of_runs(len(runs))}: {', '.join(f'{count:,} {status}' for status, count in statuses.most_common())}."
    ]
    if first := next((run for run in runs if run["status"] == "error"), None):
        cause = _printable(first["message"] or "no cause is known")[:_MAX_CAUSE]
        lines.append(f"The first error, of {first['method']!r} on {first['network']!r}: {cause}")
        lines.append(f"To solve the runs with errors again, {advice.switch_on('retry_errors')}")
    if stale := [run["method"] for run in runs if run["stale"]]:
        lines.append(advice.on_stale(len(stale), f" of {first_few(list(map(repr, dict.fromkeys(stale))), _MAX_NAMES)}"))
    return "\n".join(lines)


def broken_methods(runs_file: Path) -> list[str]:
    """A finding for each method of which every run is an error."""
    table = read_runs(runs_file, ["method", "status"])[0].to_pydict()
    working = {method for method, status in zip(table["method"], table["status"], strict=True) if status != "error"}
    return [
        f"Every run of {method!r} is an error." for method in dict.fromkeys(table["method"]) if method not in working
    ]


def _printable(text: str) -> str:
    return "".join(character if character.isprintable() else " " for character in text)
