"""Assembling a study's ``runs.parquet`` from the store."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from relinet.errors import InputError
from relinet.own_code import is_own
from relinet.problems.registry import find_problem
from relinet.study.planning.networks import LIBRARIES, Networks, network_path
from relinet.study.planning.plan import Plan
from relinet.study.planning.reuse import best_stored, by_task, is_stale
from relinet.study.store.run_store import Reader, StoredRun
from relinet.study.store.runs_file import write_runs

_FEW, _MANY = 2, 24
"""How many networks of each experiment go into the file to be drawn: by the report, and by a declared plot."""


def finished_runs(plan: Plan) -> list[StoredRun]:
    """A row for each of the plan's runs that the store can answer, under the plan's own key and names."""
    stored = by_task(Reader(plan.store, tasks={run.task for run in plan.runs}).news())
    problems = {each.problem: find_problem(each.problem) for each in plan.file.study.experiments.values()}
    rows = []
    for run, subject in zip(plan.runs, plan.subjects, strict=True):
        if (row := best_stored(run, stored[run.task])) is not None:
            named = {
                "key": run.key,
                "time_limit": run.entrant.seconds,
                "memory_limit_mb": run.entrant.memory_mb,
                "experiments": [subject.experiment, *plan.also_in.get(run.key, ())],
                "network": subject.network.name,
                "network_digest": subject.network.digest,
                "parameters": json.dumps(subject.columns()),
                "method": run.entrant.label,
                "variant": run.entrant.variant,
                "method_seed": run.entrant.seed,
                "options": json.dumps({**run.entrant.varied, **run.entrant.options}, default=str),
                "problem": problems[run.case.problem].name,
                "maximise": problems[run.case.problem].maximise,
                "stale": is_stale(run, row),
            }
            rows.append(row | named)
    return rows


def write_study(plan: Plan, rows: list[StoredRun], path: Path) -> None:
    study = plan.file.study
    about = {
        "study": plan.file.name,
        "description": study.description,
        "planned": len(plan.runs),
        **study.model_dump(mode="json", exclude_defaults=True, include={"tables", "plots"}),
        "standard_plots": study.standard_plots,
        "reference": study.reference,
        "heuristics": _heuristics(plan),
        "published": plan.published,
        "networks": _networks_to_draw(plan),
    }
    write_runs(path, rows, {"tables": {}, "plots": {}, **about})


def _heuristics(plan: Plan) -> dict[str, bool]:
    """Whether a method is a heuristic, for those that say so and for relinet's own, which are exact."""
    return {
        run.entrant.title: bool(run.entrant.heuristic)
        for run in plan.runs
        if run.entrant.heuristic is not None or (run.entrant.is_ours and not is_own(run.case.problem))
    }


def _networks_to_draw(plan: Plan) -> dict[str, Any]:
    chosen: dict[str, dict[str, Any]] = {name: {} for name in plan.file.study.experiments}
    most = _MANY if any(plot.kind == "designs" for plot in plan.file.study.plots.values()) else _FEW
    for subject in plan.subjects:
        if len(chosen[subject.experiment]) < most:
            chosen[subject.experiment].setdefault(subject.network.digest, subject.network)
    documents: dict[str, Any] = {}
    for name, network in (entry for networks in chosen.values() for entry in networks.items()):
        # A drawing is not worth a download, nor a failure.
        if network.source.kind not in LIBRARIES or network_path(plan.workdir, network.digest).exists():
            with suppress(InputError):
                documents.setdefault(name, json.loads(Networks(plan.workdir, plan.settings).keep(network).read_bytes()))
    return documents
