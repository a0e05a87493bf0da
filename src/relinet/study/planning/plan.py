"""Expanding a study into its runs."""

import os
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from relinet.errors import InputError, located, unknown
from relinet.formats.scenario_file import inline_scenario_file
from relinet.problems.method import find_method
from relinet.problems.registry import find_problem
from relinet.study.keys import canonical, digest
from relinet.study.planning.fingerprint import run_fingerprint, users_files
from relinet.study.planning.networks import Networks, PlannedNetwork
from relinet.study.run import Case, Entrant, Run
from relinet.study.spec.config import Experiment, MethodChoice, Sample
from relinet.study.spec.outputs import check_outputs
from relinet.study.spec.parameters import check_parameters
from relinet.study.spec.settings import Settings
from relinet.study.spec.study_file import StudyFile, anchor_method, load_study
from relinet.study.spec.sweep import expand, refuse_past_limit

DEFAULT_SECONDS = 3600.0
DEFAULT_MEMORY_MB = 4000


class Subject(NamedTuple):
    """An instance as a study shows it; ``values`` are its parameters as they were written."""

    experiment: str
    network: PlannedNetwork
    values: dict[str, Any]
    case: Case

    def columns(self) -> dict[str, Any]:
        """The values by which tables can group it."""
        return {**self.network.parameters, **self.network.source.labels, **self.values}


@dataclass
class Plan:
    """A study's distinct runs, in its order. ``subjects[i]`` is the instance of ``runs[i]``."""

    file: StudyFile
    settings: Settings
    workdir: Path
    published: dict[str, str]
    runs: list[Run] = field(default_factory=list)
    subjects: list[Subject] = field(default_factory=list)
    also_in: dict[str, list[str]] = field(default_factory=dict)
    """By key, the further experiments that have the same run."""

    @property
    def folder(self) -> Path:
        return self.workdir / "results" / self.file.name

    @property
    def store(self) -> Path:
        return self.workdir / Path(self.settings.store).expanduser()


def plan_study(settings: Settings, workdir: Path, *folders: Path) -> Plan:
    """Read and check the study that the settings name, looking for it in ``workdir`` and then in ``folders``."""
    workdir = workdir.absolute()
    file = load_study(settings.study, workdir, *folders)
    with located(file.path):
        plan = Plan(file, settings, workdir, {k: _read_published(k, v) for k, v in file.study.published.items()})
        for kind, outputs in (("tables", file.study.tables), ("plots", file.study.plots)):
            with located(kind):
                check_outputs(outputs, file.study.experiments, plan.published)
        first_in: dict[str, str] = {}
        for name, experiment in file.study.experiments.items():
            with located(f"experiments.{name}"):
                _add_experiment(plan, name, experiment, first_in)
    return plan


def _read_published(name: str, path: str) -> str:
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"published.{name}: cannot read {path} ({error}). Name a CSV file in UTF-8.") from None


def _add_experiment(plan: Plan, name: str, experiment: Experiment, first_in: dict[str, str]) -> None:
    with located("problem"):
        find_problem(experiment.problem)
    entrants = _entrants(plan, experiment)
    subjects = list(_subjects(plan, name, experiment, len(entrants)))
    if experiment.sample is not None:
        with located("sample"):
            subjects = _sample(subjects, experiment.sample)
    for subject in subjects:
        for entrant, method, limits in entrants:
            task = digest(subject.case.key, method)
            key = digest(task, limits)
            if key not in first_in:
                first_in[key] = name
                plan.runs.append(Run(key, task, subject.case, entrant))
                plan.subjects.append(subject)
            elif name != first_in[key] and name not in plan.also_in.setdefault(key, []):
                plan.also_in[key].append(name)


def _subjects(plan: Plan, name: str, experiment: Experiment, methods: int) -> Iterator[Subject]:
    problem = experiment.problem
    recipe = experiment.recipe
    sets = expand(experiment)
    questions: dict[str, list[tuple[dict[str, Any], dict[str, Any], str]]] = {}
    count = len(plan.runs)
    for at, source in enumerate(experiment.networks):
        with located(f"networks[{at}]"):
            refuse_past_limit(count + len(expand(source)) * len(sets) * methods)
            networks = Networks(plan.workdir, plan.settings).plan(source)
        count += len(networks) * len(sets) * methods
        if (own := canonical(source.fields)) not in questions:
            written = [{**source.fields, **values} for values in sets]
            # A key hashes what a file holds, not what it is called.
            inlined = [inline_scenario_file(values) for values in written]
            check_parameters(problem, recipe, inlined)
            texts = [canonical([problem, recipe, values]) for values in inlined]
            questions[own] = list(zip(written, inlined, texts, strict=True))
        for network in networks:
            for values, parameters, text in questions[own]:
                case = Case(digest(network.digest, text), problem, network.digest, recipe, parameters)
                yield Subject(name, network, values, case)


def _sample(subjects: list[Subject], sample: Sample) -> list[Subject]:
    strata: dict[str, set[str]] = defaultdict(set)
    for subject in subjects:
        columns = {"network": subject.network.name, **subject.columns()}
        for name in sample.by:
            if name not in columns:
                raise unknown("parameter", name, columns)
        strata[repr([columns[name] for name in sample.by])].add(subject.case.key)
    drawn = (sorted(keys, key=lambda key: digest(str(sample.seed), key))[: sample.count] for keys in strata.values())
    kept = {key for keys in drawn for key in keys}
    return [subject for subject in subjects if subject.case.key in kept]


def _entrants(plan: Plan, experiment: Experiment) -> list[tuple[Entrant, str, str]]:
    """Each method, with the texts by which it and its limits enter a key."""
    added = [
        choice.model_copy(update={"method": anchor_method(choice.method, plan.workdir)})
        for choice in plan.settings.extra_methods
    ]
    entrants = []
    labelled: dict[str, tuple[str, str]] = {}
    for choice in (*experiment.methods, *plan.file.study.extra_methods, *added):
        with located("methods"):
            entrant = _entrant(plan, experiment, choice)
            # A user's file counts by its path from the study, so that the two can move together.
            name = os.path.relpath(choice.method, plan.file.path.resolve().parent) if entrant.files else choice.method
            texts = canonical([name, entrant.options]), canonical([entrant.seconds, entrant.memory_mb])
            if labelled.setdefault(entrant.label, texts) != texts:
                raise InputError(f"two methods are called {entrant.label!r}. Give one of them a 'label'.")
        entrants.append((entrant, *texts))
    return entrants


def _entrant(plan: Plan, experiment: Experiment, choice: MethodChoice) -> Entrant:
    method = find_method(experiment.problem, choice.method)
    options = method.parse_options(choice.options)
    written = (f"{key}={value}" for key, value in choice.options.items())
    label = choice.label or " ".join([choice.method.rpartition(":")[2], *written])
    limits = (choice.limits, experiment.limits, plan.file.study.limits)
    seconds = plan.settings.time_limit or next((own.seconds for own in limits if own.seconds), DEFAULT_SECONDS)
    memory_mb = next((own.memory_mb for own in limits if own.memory_mb), DEFAULT_MEMORY_MB)
    files = users_files(method.function.__module__) if ".py:" in choice.method else {}
    code = run_fingerprint(experiment.problem, choice.method, experiment.recipe)
    return Entrant(choice.method, options, label, seconds, memory_mb, code, files)
