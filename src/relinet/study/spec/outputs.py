"""How a study declares its tables and plots. ``docs/tables.md`` describes the language."""

import csv
import io
from collections.abc import Collection, Mapping
from typing import Annotated, Any, Literal, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from relinet.errors import InputError, located, unknown
from relinet.validation import Number, Positive, Schema

Scalar = bool | int | float | str
Statistic = Literal[
    "mean", "geomean", "shifted-geomean", "median", "min", "max", "sum", "std", "count", "share", "distinct", "list"
]
Comparison = Literal["ratio", "speedup", "saving", "increase", "difference"]


def _listed(value: Any) -> Any:
    return value if isinstance(value, list | tuple) else [value]


def _number_format(spec: str) -> str:
    try:
        if len(spec) > 10 or sum(map(str.isdigit, spec)) > 3:
            raise ValueError
        format(1.5, spec)
    except ValueError:
        raise ValueError(f"{spec!r} is no number format. Write one such as .1f, ',.0f', .2% or .1e.") from None
    return spec


Names = Annotated[list[str], BeforeValidator(_listed)]
Scalars = Annotated[list[Scalar], BeforeValidator(_listed)]
Format = Annotated[str, AfterValidator(_number_format)]


class Condition(Schema):
    """What a run's metric must satisfy. A value or a list of values is short for ``among``."""

    among: Scalars | None = None
    other_than: Scalars = []
    min: Number | None = None
    max: Number | None = None


Where = dict[str, Annotated[Condition, BeforeValidator(lambda v: v if isinstance(v, dict) else {"among": v})]]


class Group(Schema):
    """A metric whose values split the runs into rows, columns, series or panels."""

    by: str
    label: str | None = None
    """The heading. By default, the metric's name."""
    order: Scalars = []
    """Values that come first. The rest follow: numbers ascending, and text as the study lists it."""
    names: dict[str, str] = {}
    """What to call some of the values."""
    format: Format | None = None
    total: str | None = None
    """The heading of a further row or column over all the values."""


Grouping = Annotated[Group, BeforeValidator(lambda value: {"by": value} if isinstance(value, str) else value)]
Groups = Annotated[list[Grouping], BeforeValidator(_listed)]


class Value(Schema):
    """A statistic of the runs in a cell."""

    of: str | None = None
    """A metric of a run, or arithmetic on metrics."""
    stat: Statistic | None = None
    """By default the mean; for a ratio or a speed-up the geometric mean; and without ``of`` the count."""
    shift: Positive = 1.0
    """What the shifted geometric mean adds first and takes off again."""
    where: Where = {}
    """Which of the cell's runs count."""
    versus: Where = {}
    """Which run each one is compared with."""
    compare: Comparison = "ratio"
    match: Names = []
    """What two compared runs have in common. By default, all that ``versus`` does not name."""
    partners: Literal["mean", "min", "max"] = "mean"
    """What stands for the metrics of several partners."""
    label: str | None = None
    format: Format | None = None
    bold: Literal["min", "max"] | None = None
    """Which to set in bold among the values of the innermost column group."""
    spread: Literal["std", "range"] | None = None
    """How to show beside the value how it varies with a method's seed."""
    columns: Groups | None = None
    """Column groups in place of the table's."""
    paper: str | None = None
    """The column of the published file that is shown beside this value."""

    @property
    def statistic(self) -> Statistic:
        if self.stat is not None:
            return self.stat
        if self.of is None:
            return "count"
        return "geomean" if self.versus and self.compare in ("ratio", "speedup") else "mean"

    @model_validator(mode="after")
    def _complete(self) -> Self:
        if self.of is None and (self.versus or self.statistic not in ("count", "share")):
            raise ValueError("the key 'of' is missing. Name a metric, such as time.")
        if not self.versus and (self.match or self.compare != "ratio" or self.partners != "mean"):
            raise ValueError("the key 'versus' is missing. Say what to compare with, such as {method: auto}.")
        if self.spread and self.statistic in ("list", "distinct"):
            raise ValueError(f"'stat: {self.statistic}' has no spread. Remove 'spread'.")
        return self


Valued = Annotated[Value, BeforeValidator(lambda value: {"of": value} if isinstance(value, str) else value)]


class Output(Schema):
    """What tables and plots share: a caption and a choice of runs."""

    title: str = ""
    notes: Names = []
    experiments: Names = []
    """The experiments whose runs are shown. By default, all."""
    where: Where = {}
    throughout: Names = []
    """Keep a run only if ``where`` holds for every value of these parameters, or of ``method``, all else equal."""
    published: str | None = None
    """The name of one of the study's published files."""

    def published_columns(self) -> list[str]:
        """The columns that the published file must have."""
        raise NotImplementedError


class Latex(Schema):
    """How a table is set in its .tex file."""

    caption: str | None = None
    """The caption as LaTeX, which is written as it stands. The other formats keep the title."""
    turn: bool = False
    """Whether the table lies sideways on its page."""
    width: Annotated[Number, Field(ge=100, le=2000)] | None = None
    """The points that a line of the table may take. A wider table is split."""


class Table(Output):
    rows: Groups = []
    columns: Groups = []
    values: Annotated[list[Valued], BeforeValidator(_listed), Field(min_length=1)]
    transpose: bool = False
    """Whether rows and columns change places."""
    latex: Latex = Latex()

    def columns_of(self, value: Value) -> list[Group]:
        return self.columns if value.columns is None else value.columns

    def published_columns(self) -> list[str]:
        cited = [(value.paper, [*self.rows, *self.columns_of(value)]) for value in self.values if value.paper]
        return [name for paper, groups in cited for name in (paper, *(group.by for group in groups))]


class Plot(Output):
    kind: Literal["line", "bar", "scatter", "profile", "solved", "quality", "convergence", "designs"]
    x: Grouping | None = None
    y: Valued | None = None
    series: Grouping = Group(by="method")
    panels: Groups = []
    log: Annotated[list[Literal["x", "y"]], BeforeValidator(_listed)] = []
    """The axes that are logarithmic."""
    spread: bool = False
    """Whether drawings space the nodes evenly, rather than to scale."""

    def published_columns(self) -> list[str]:
        if self.x is None or self.y is None or self.y.paper is None:
            return []
        return [self.y.paper, *(group.by for group in (self.x, self.series, *self.panels))]

    @model_validator(mode="after")
    def _axes_fit_kind(self) -> Self:
        if self.kind in ("line", "bar", "scatter") and (self.x is None or self.y is None):
            raise ValueError(f"a {self.kind} plot needs 'x' and 'y'. Give both.")
        if self.kind not in ("line", "bar", "scatter") and (self.x or self.y):
            raise ValueError(f"a {self.kind} plot has no 'x' or 'y' to choose. Remove them.")
        if self.kind == "scatter" and self.y is not None and (self.y.of is None or self.y.stat or self.y.paper):
            raise ValueError("a scatter plot has a point for each run. Give 'y' an 'of', and no 'stat' or 'paper'.")
        return self


def parse_published(text: str) -> "csv.DictReader[str]":
    """Read the text of a published file. Lines that start with # are remarks."""
    lines = [line for line in io.StringIO(text.removeprefix("\ufeff"), newline=None) if not line.startswith("#")]
    return csv.DictReader(lines, restval="", skipinitialspace=True)


def check_outputs(outputs: Mapping[str, Output], experiments: Collection[str], published: Mapping[str, str]) -> None:
    """Raise an input error for the faults that show before solving. ``published`` holds CSV text by name."""
    for name, output in outputs.items():
        with located(name):
            for experiment in output.experiments:
                if experiment not in experiments:
                    raise unknown("experiment", experiment, experiments)
            check_published(output, published)


def check_published(output: Output, published: Mapping[str, str]) -> None:
    """Raise an input error unless the output's published file has the columns that it cites and is joined on."""
    wanted = output.published_columns()
    if output.published is None:
        if wanted:
            raise InputError(
                "a value has 'paper', but the key 'published' is missing. Name the file of published values."
            )
        return
    if output.published not in published:
        raise unknown("published file", output.published, published)
    present = parse_published(published[output.published]).fieldnames or []
    for column in wanted:
        if column not in present:
            with located(f"published file {output.published!r}"):
                raise unknown("column", column, present)
