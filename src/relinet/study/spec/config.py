"""The study file: networks × instance parameters × methods × limits."""

from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, Field, JsonValue, model_validator

from relinet.problems.solving import MAX_SEED
from relinet.study.spec.outputs import Names, Plot, Table
from relinet.validation import Count, Natural, Positive, Schema

Values = dict[str, JsonValue]
Choices = dict[str, Annotated[list[JsonValue], Field(min_length=1)]]
FileName = Annotated[str, Field(pattern=r"^[A-Za-z0-9][A-Za-z0-9_.-]{0,79}$")]


class Sweep(Schema):
    """Sets of values: ``parameters``, with one of the ``cases``, with one value from each list in ``vary``."""

    parameters: Values = {}
    """Values that are the same throughout."""
    cases: Annotated[list[Values], Field(min_length=1)] = [{}]
    """Values that change together."""
    vary: Choices = {}
    """Values that are combined in every way."""

    @model_validator(mode="after")
    def _varied_once(self) -> Self:
        for name in self.vary:
            if name in self.parameters or any(name in case for case in self.cases):
                raise ValueError(f"{name!r} is set both in 'vary' and outside it. Keep one.")
        return self


class Source(Sweep):
    """Where networks come from. The sweep is over a generator's parameters."""

    file: str | None = None
    """A network or instance file, or a pattern with *, relative to the study file."""
    orlib: str | None = None
    """An OR-Library graph, such as rcsp1."""
    sndlib: str | None = None
    """An SNDlib network, such as atlanta."""
    topohub: str | None = None
    """A topology from the topohub package, such as sndlib/geant."""
    generator: str | None = None
    """A generator of networks: one of ours, or your own as file.py:function."""
    read: Values = {}
    """How to read the network: the options of `relinet inspect`, with underscores."""
    name: str | None = None
    """What tables call the network. A generator's parameter may be inserted as {parameter}."""
    labels: Values = {}
    """Further columns for tables. Like the name, they do not enter a run's key."""
    fields: Values = {}
    """Parameters of the instance that belong to this network, such as its terminals."""

    @property
    def kind(self) -> str:
        return self._kinds()[0]

    def _kinds(self) -> list[str]:
        return [kind for kind in ("file", "orlib", "sndlib", "topohub", "generator") if getattr(self, kind)]

    @model_validator(mode="after")
    def _one_origin(self) -> Self:
        if len(self._kinds()) != 1:
            raise ValueError("give exactly one of: file, orlib, sndlib, topohub, generator.")
        if self.generator is None and (self.parameters or self.vary or self.cases != [{}]):
            raise ValueError("only a generator has parameters. Use 'read' or 'fields' for other networks.")
        return self


class Limits(Schema):
    seconds: Positive | None = None
    """The time limit of one run. By default, 3600."""
    memory_mb: Count | None = None
    """The memory cap of one run. By default, 4000."""


def _word(value: Any) -> Any:
    """Undo what YAML makes of a word without quotes: a mapping of {instance}, and a boolean of true."""
    if isinstance(value, dict) and list(value.values()) == [None]:
        return f"{{{next(iter(value))}}}"
    return str(value).lower() if isinstance(value, bool) else value


def _words(value: Any) -> Any:
    if isinstance(value, str):
        raise ValueError('no shell reads a command, so write it as a list of words: [./solver, "{instance}"].')
    return value


Words = Annotated[list[Annotated[str, BeforeValidator(_word)]], Field(min_length=1), BeforeValidator(_words)]


class MethodChoice(Schema):
    method: str | None = None
    """One of the problem's methods, or your own as file.py:function or module:function."""
    command: Words | None = None
    """In place of that, a program and its arguments, with {instance}, {time_limit}, {seed} and options to fill in."""
    files: Names = []
    """Further files, folders or patterns with * that belong to the command's code."""
    folder: str | None = None
    """Where the command starts. By default, in the folder of the study file."""
    options: Values = {}
    vary: Choices = {}
    """Options whose values are combined in every way."""
    seeds: Annotated[list[Annotated[Natural, Field(le=MAX_SEED)]], Field(min_length=1)] | None = None
    """A run for each, under one label."""
    label: str | None = None
    """What tables call it. By default, the method with its options. A varied option may be inserted as {option}."""
    heuristic: bool | None = None
    """Whether tables treat it as a heuristic. By default its runs decide."""
    limits: Limits = Limits()

    @model_validator(mode="after")
    def _one_kind(self) -> Self:
        if (self.method is None) == (self.command is None):
            raise ValueError("give exactly one of: method, command.")
        if self.command is None and (self.files or self.folder):
            raise ValueError("only a command has 'files' and a 'folder'. Remove them.")
        for name in self.vary.keys() & self.options.keys():
            raise ValueError(f"{name!r} is set both in 'vary' and in 'options'. Keep one.")
        if self.seeds is not None and "seed" in {*self.vary, *self.options}:
            raise ValueError("both 'seeds' and the option 'seed' are given. Keep 'seeds'.")
        return self


def _named_method(value: Any) -> Any:
    return {"method": value} if isinstance(value, str) else value


Methods = list[Annotated[MethodChoice, BeforeValidator(_named_method)]]


class Sample(Schema):
    """A seeded choice of an experiment's instances. Raising the count keeps those already chosen."""

    count: Count
    """How many instances to keep from each stratum."""
    by: list[str] = []
    """The parameters or labels, or `network`, whose values define the strata."""
    seed: Natural = 0


class Experiment(Sweep):
    """Every method on every network with every set of parameters.

    A parameter goes to the recipe if that knows it, and is otherwise a field of the problem.
    """

    problem: str
    """One of ours, or your own as file.py:NAME."""
    networks: Annotated[list[Source], Field(min_length=1)]
    recipe: str | None = None
    """What turns a network into a paper's instance, for example by drawing failure probabilities."""
    methods: Annotated[Methods, Field(min_length=1)] = [MethodChoice(method="auto")]
    limits: Limits = Limits()
    sample: Sample | None = None


class Study(Schema):
    format: Literal[1] = 1
    extends: str | None = None
    """A study to start from. Mappings are merged, other values replaced, and null removes a key."""
    description: str = ""
    limits: Limits = Limits()
    experiments: Annotated[dict[str, Experiment], Field(min_length=1)]
    extra_methods: Methods = []
    """Methods that are added to every experiment."""
    reference: Names = []
    """The methods, by label, that paired tests compare with: in each experiment the first that it has, or auto."""
    published: dict[str, str] = {}
    """CSV files of published values by name: relative to the study file, or shipped in config/published."""
    tables: dict[FileName, Table] = {}
    plots: dict[FileName, Plot] = {}
    standard_plots: bool = True
    """Whether to draw the performance profile, the solved-over-time curve and some designs besides."""
