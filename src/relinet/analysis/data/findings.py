"""What went wrong in a study."""

import json
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd

from relinet.analysis.data.caveats import RERUN
from relinet.analysis.data.derived import best_objectives, signs
from relinet.analysis.data.metrics import plain
from relinet.analysis.data.runs import method_names, read_study

_NOISE = 1e-12
"""A smaller difference is rounding error, even where the best objective is 0."""
_TOLERANCE = 1e-6
"""How far, relatively, a bound may pass a design: the solvers' own accuracy."""
_MAX_LISTED = 50
_COLUMNS = [
    "key", "instance", "network", "parameters", "method", "variant", "maximise", "stale", "status", "objective",
    "bound", "root_bound", "check", "message", "log", "seconds", "details",
]  # fmt: skip


@dataclass(frozen=True)
class Finding:
    """One kind of fault: how often it occurs, and the first few cases, each with its log if it has one."""

    title: str
    advice: str
    count: int
    cases: list[tuple[str, str]]
    grave: bool = False
    unlisted: int = 0


def grave_lines(findings: list[Finding]) -> list[str]:
    """Describe the failed checks, and the claims that another run's checked design contradicts."""
    lines = []
    for finding in (finding for finding in findings if finding.grave):
        lines += [text for text, _ in finding.cases]
        if finding.unlisted:
            lines.append(f"{finding.title}: {finding.unlisted:,} more.")
    return lines


def read_claims(path: Path) -> pd.DataFrame:
    """Read the columns that faults are found in."""
    claims = read_study(path, _COLUMNS)[0].to_pandas(use_threads=False)
    return claims.assign(method=method_names(claims))


def find_faults(claims: pd.DataFrame, against: Sequence[Path] = ()) -> list[Finding]:
    """List the kinds of fault that occur, the gravest first. Runs in the other files may contradict these."""
    crashed = (claims["status"] == "error") & (claims["check"] != "failed")
    others = []
    for path in against:
        known = read_claims(path)
        known = known[known["instance"].isin(claims["instance"])]
        others.append(known.assign(method=known["method"] + f" of {path}"))
    findings = [
        failed_checks(claims),
        contradictions(pd.concat([claims, *others], ignore_index=True)),
        collect("Errors", "These runs have no time and solve nothing. Tables leave them out.", claims[crashed]),
        _stale(claims[claims["stale"].eq(True)]),
        collect("Out of memory", "These runs count as unsolved.", claims[claims["status"] == "memory"]),
        _warnings(claims[claims["details"].str.contains('"warning"', regex=False, na=False)]),
    ]
    return [finding for finding in findings if finding.count]


def failed_checks(claims: pd.DataFrame) -> Finding:
    advice = "A method returned a design that is not what it claimed."
    return collect("Failed checks", advice, claims[claims["check"] == "failed"], grave=True)


def contradictions(claims: pd.DataFrame) -> Finding:
    """Find the bounds, optima and claims of infeasibility that a checked design on the same instance disproves."""
    best, sign = best_objectives(claims), signs(claims)
    optimum = claims["objective"].where(claims["status"] == "optimal")
    strongest = np.fmax.reduce([sign * claimed for claimed in (optimum, claims["bound"], claims["root_bound"])])
    beaten = strongest - sign * best > _TOLERANCE * best.abs() + _NOISE
    wrong = (beaten | ((claims["status"] == "infeasible") & best.notna())) & (claims["check"] != "failed")
    holders = claims[(claims["check"] == "passed") & (claims["objective"] == best)]
    witnesses = holders.drop_duplicates("instance").set_index("instance")

    def explain(run: Any) -> str:
        witness = witnesses.loc[run.instance]
        if run.status == "infeasible":
            claim = "claims that no design is feasible"
        elif run.status == "optimal" and run.objective != witness["objective"]:
            claim = f"claims the optimum {plain(run.objective)}"
        else:
            claim = f"claims the bound {plain(run.claimed)}"
        found = f"{witness['method']} has a checked design of {plain(witness['objective'])}"
        return f"{claim}, but {found} (run {witness['key']})"

    advice = "A checked design disproves what these runs claim. Do not publish their method's figures."
    return collect("Contradictions", advice, claims.assign(claimed=sign * strongest)[wrong], explain, grave=True)


def _describe(run: Any) -> str:
    """Name a run so that it can be found again."""
    parameters = json.loads(run.parameters) if isinstance(run.parameters, str) else {}
    settings = ", ".join(f"{name}={plain(value)[:40]}" for name, value in parameters.items())
    return f"{run.method} on {run.network} ({settings}{'; ' if settings else ''}run {run.key})"


def _message(run: Any) -> str:
    return _text(run.message)[:500] or run.status


def collect(
    title: str, advice: str, runs: pd.DataFrame, explain: Callable[[Any], str] = _message, *, grave: bool = False
) -> Finding:
    """Make a finding of these runs, each explained by its message unless ``explain`` does it."""
    cases = [(f"{_describe(run)}: {explain(run)}", _text(run.log)[-2000:]) for run in runs[:_MAX_LISTED].itertuples()]
    return Finding(title, advice, len(runs), cases, grave, len(runs) - len(cases))


def _stale(runs: pd.DataFrame) -> Finding:
    cases = [(f"{count:,} of {method}", "") for method, count in runs["method"].value_counts().items()]
    return Finding("Stale runs", f"Their method's code has changed since they were solved. {RERUN}", len(runs), cases)


def _warnings(runs: pd.DataFrame) -> Finding:
    runs = runs.assign(message=[json.loads(details).get("warning") or "" for details in runs["details"]])
    advice = "These designs pass the check, but their assessment has a caution."
    return collect("Warnings", advice, runs[runs["message"] != ""])


def _text(value: object) -> str:
    return value if isinstance(value, str) else ""
