"""From a method as a study declares it to its entrants: one for each seed and each combination of varied options."""

import os
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from relinet.errors import InputError, unknown
from relinet.own_code import anchor, relative, short_name
from relinet.problems.method import find_method
from relinet.study.command import RESERVED, fill, placeholders
from relinet.study.keys import canonical, digest
from relinet.study.planning.code.fingerprint import run_fingerprint, travelling_files
from relinet.study.planning.code.program_files import ProgramFiles, require_program
from relinet.study.run import COMMAND, Entrant
from relinet.study.spec.config import Experiment, MethodChoice
from relinet.study.spec.settings import Settings
from relinet.study.spec.study_file import StudyFile
from relinet.study.spec.sweep import combinations, refuse_past_limit

DEFAULT_SECONDS = 3600.0
DEFAULT_MEMORY_MB = 4000


class Entry(NamedTuple):
    """An entrant, with the texts by which its method and its limits enter a key."""

    entrant: Entrant
    method: str
    limits: str


class Entrants:
    """Lists the entrants of one study's experiments."""

    def __init__(self, file: StudyFile, settings: Settings, workdir: Path) -> None:
        self._file = file
        self._settings = settings
        self._workdir = workdir
        self._programs = ProgramFiles()
        self._fingerprints: dict[tuple[str, str | None, str | None, str], str] = {}

    def of(self, experiment: Experiment) -> list[Entry]:
        entries = list[Entry]()
        labelled: dict[tuple[str, str], tuple[str, str]] = {}
        for choice in (*experiment.methods, *self._file.study.extra_methods, *self._settings.extra_methods):
            for entrant, name in self._expand(experiment, choice):
                limits = canonical([entrant.seconds, entrant.memory_mb])
                method = canonical([name, entrant.options])
                if labelled.setdefault((entrant.label, entrant.variant), (method, limits)) != (method, limits):
                    raise InputError(f"two methods are called {entrant.label!r}. Give one of them a 'label'.")
                seeded = method if entrant.seed is None else canonical([name, entrant.options, entrant.seed])
                luggage = digest(entrant.fingerprint, *entrant.files) if entrant.files else ""
                entries.append(Entry(entrant._replace(luggage=luggage), seeded, limits))
        return entries

    def _expand(self, experiment: Experiment, choice: MethodChoice) -> Iterator[tuple[Entrant, Any]]:
        """Each entrant, with what names its method in a key."""
        limits = (choice.limits, experiment.limits, self._file.study.limits)
        seconds = self._settings.time_limit or next((own.seconds for own in limits if own.seconds), DEFAULT_SECONDS)
        memory_mb = next((own.memory_mb for own in limits if own.memory_mb), DEFAULT_MEMORY_MB)
        method = None if choice.method is None else anchor(choice.method, self._workdir)
        files = travelling_files(experiment.problem, method, experiment.recipe)
        variants = combinations(choice.vary)
        seeds: Sequence[int | None] = choice.seeds or (None,)
        refuse_past_limit(len(variants) * len(seeds))
        for varied in variants:
            written = {**choice.options, **varied}
            label, variant = _names(choice, varied)
            for seed in seeds:
                common = Entrant(method or COMMAND, written, label, seconds, memory_mb, "", files, seed)
                entrant = common._replace(varied=varied, variant=variant, heuristic=choice.heuristic)
                yield (
                    self._command(experiment, choice, entrant)
                    if method is None
                    else self._function(experiment, entrant)
                )

    def _function(self, experiment: Experiment, entrant: Entrant) -> tuple[Entrant, Any]:
        method = find_method(experiment.problem, entrant.method)
        options = method.parse_options(method.seeded(entrant.options, entrant.seed))
        if entrant.seed is not None:
            options.pop("seed", None)
        code = self._fingerprint(experiment, entrant.method)
        # A user's file counts by its path from the study, so that the two can move together.
        return entrant._replace(options=options, fingerprint=code), relative(entrant.method, self._file.folder)

    def _command(self, experiment: Experiment, choice: MethodChoice, entrant: Entrant) -> tuple[Entrant, Any]:
        assert choice.command is not None
        _check_placeholders(choice.command, entrant.options)
        folder = (self._workdir / (choice.folder or "")).resolve()
        filled = [fill(word, {**entrant.options, "seed": entrant.seed or 0}) for word in choice.command]
        require_program(filled[0], folder, runs_here=self._settings.dask_address is None)
        command, files = self._programs.command(choice.command, filled, choice.files, folder)
        code = self._fingerprint(experiment, None, command.digest)
        name = [os.path.relpath(folder, self._file.folder), *choice.command]
        return entrant._replace(command=command, files=entrant.files | files, fingerprint=code), name

    def _fingerprint(self, experiment: Experiment, method: str | None, program: str = "") -> str:
        if (code := (experiment.problem, method, experiment.recipe, program)) not in self._fingerprints:
            self._fingerprints[code] = run_fingerprint(*code)
        return self._fingerprints[code]


def _names(choice: MethodChoice, varied: dict[str, Any]) -> tuple[str, str]:
    """The label, and the varied options that it leaves unsaid."""
    written = {**choice.options, **varied}
    if not choice.label:
        return " ".join([_default_name(choice), *_assignments(written)]), ""
    unsaid = {name: value for name, value in varied.items() if name not in placeholders(choice.label)}
    return fill(choice.label, varied) if varied else choice.label, " ".join(_assignments(unsaid))


def _default_name(choice: MethodChoice) -> str:
    """A function's name, or that of a program's file: in ``[julia, solver.jl]`` the second word."""
    if choice.command is None:
        return short_name(choice.method or "")
    files = (word for word in choice.command if os.path.isfile(Path(choice.folder or "", word)))  # noqa: PTH113
    return Path(next((word for word in files if not Path(word).is_absolute()), choice.command[0])).name


def _assignments(options: dict[str, Any]) -> list[str]:
    return [f"{name}={value}" for name, value in options.items()]


def _check_placeholders(words: list[str], options: dict[str, Any]) -> None:
    used = [name for word in words for name in placeholders(word)]
    for name in used:
        if name not in RESERVED and name not in options:
            remedy = f"For the text itself, write {{{{{name}}}}}."
            raise InputError(f"command: {unknown('placeholder', name, [*RESERVED, *options])} {remedy}")
    for name in options:
        if name in RESERVED:
            raise InputError(f"{{{name}}} is filled in by relinet. Rename the option; a list of seeds is 'seeds'.")
        if name not in used:
            raise InputError(f"the option {name!r} would not reach the program. Put {{{name}}} in the command.")
