"""Expanding a study into its runs."""

from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from relinet.errors import InputError, located, unknown
from relinet.formats.scenario_file import inline_scenario_file
from relinet.own_code import relative
from relinet.problems.registry import find_problem
from relinet.study.keys import canonical, digest
from relinet.study.planning.entrants import Entrants
from relinet.study.planning.networks import Networks, PlannedNetwork
from relinet.study.run import Case, Run
from relinet.study.spec.config import Experiment, Sample
from relinet.study.spec.outputs import check_outputs
from relinet.study.spec.parameters import check_parameters
from relinet.study.spec.settings import Settings
from relinet.study.spec.study_file import StudyFile, load_study
from relinet.study.spec.sweep import expand, refuse_past_limit


class Subject(NamedTuple):
    """An instance as a study shows it; ``values`` are its parameters as they were written."""

    experiment: str
    network: PlannedNetwork
    values: dict[str, Any]
    case: Case

    def columns(self) -> dict[str, Any]:
        """The values by which tables can group it. A generator's hidden ``seed`` is ``generator_seed``, and so on."""
        generated, own = self.network.parameters, {**self.network.source.labels, **self.values}
        return {**generated, **{f"generator_{name}": value for name, value in generated.items() if name in own}, **own}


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
    labels: dict[str, None] = field(default_factory=dict)
    """What tables may call its methods."""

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
        entrants = Entrants(file, settings, workdir)
        for name, experiment in file.study.experiments.items():
            with located(f"experiments.{name}"):
                _add_experiment(plan, name, experiment, entrants, first_in)
        for label in file.study.reference:
            if label not in plan.labels:
                raise InputError(f"reference: {unknown('method', label, plan.labels)}")
    return plan


def _read_published(name: str, path: str) -> str:
    try:
        return Path(path).read_text(encoding="utf-8-sig")
    except (OSError, UnicodeError) as error:
        raise InputError(f"published.{name}: cannot read {path} ({error}). Name a CSV file in UTF-8.") from None


def _add_experiment(
    plan: Plan, name: str, experiment: Experiment, entrants: Entrants, first_in: dict[str, str]
) -> None:
    with located("problem"):
        find_problem(experiment.problem)
    with located("methods"):
        entries = entrants.of(experiment)
    plan.labels |= dict.fromkeys(entry.entrant.title for entry in entries)
    subjects = list(_subjects(plan, name, experiment, len(entries)))
    if experiment.sample is not None:
        with located("sample"):
            subjects = _sample(subjects, experiment.sample)
    for subject in subjects:
        for entrant, method, limits in entries:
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
    # A user's file counts by its path from the study, so that the two can move together.
    code = [part and relative(part, plan.file.folder) for part in (problem, recipe)]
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
            texts = [canonical([*code, values]) for values in inlined]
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
