"""Assembling a study's ``runs.parquet`` from the store."""

import json
from contextlib import suppress
from pathlib import Path
from typing import Any

from relinet.errors import InputError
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
                "options": json.dumps(run.entrant.options, default=str),
                "maximise": find_problem(run.case.problem).maximise,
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
        "published": plan.published,
        "networks": _networks_to_draw(plan),
    }
    write_runs(path, rows, {"tables": {}, "plots": {}, **about})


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
