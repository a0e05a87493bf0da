"""How a network is to be read: the same options as flags, in a study's ``read``, and in Python."""

from collections.abc import Sequence
from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, Self, TypedDict

from pydantic import Field, model_validator

from relinet.validation import NonNegative, Positive, Probability, Schema

Format = Literal[
    "instance", "csv", "xlsx", "graphml", "gml", "node-link", "sndlib", "sndlib-xml", "rcsp", "steinlib", "dimacs"
]

_ALTERNATIVES = (
    ("cost", "cost_column", "cost_per_km"),
    ("failure", "failure_column", "availability_column", "failure_per_km"),
    ("capacity", "capacity_column"),
    ("failure_cost", "failure_cost_column"),
)


class ReadOptions(Schema):
    """Every option overrides what the file says or suggests. ``docs/formats.md`` describes them."""

    format: Format | None = None
    directed: bool | None = None
    nodes: Path | None = None
    coordinates: Literal["geographic", "plane"] | None = None

    cost: NonNegative | None = None
    cost_per_km: NonNegative | None = None
    failure: Probability | None = None
    failure_per_km: NonNegative | None = None
    capacity: Positive | None = None
    failure_cost: NonNegative | None = None

    from_column: str | None = None
    to_column: str | None = None
    id_column: str | None = None
    cost_column: str | None = None
    length_column: str | None = None
    failure_column: str | None = None
    availability_column: str | None = None
    capacity_column: str | None = None
    failure_cost_column: str | None = None
    name_column: str | None = None
    x_column: str | None = None
    y_column: str | None = None
    ignore_columns: list[str] = []
    columns: list[str] = []

    percent: bool = False
    decimal: Literal[".", ","] | None = None
    delimiter: Literal["tab", "space"] | Annotated[str, Field(pattern=r'^[^"\r\n]$')] | None = None
    encoding: str | None = None
    sheet: str | None = None

    def column_for(self, role: str) -> str | None:
        """The column that was named for a role, such as "cost"."""
        return getattr(self, f"{role}_column")

    def settles(self, role: str) -> bool:
        """Whether some option says where a link's cost, failure, capacity or failure cost comes from."""
        groups = [group for group in _ALTERNATIVES if f"{role}_column" in group]
        return any(getattr(self, name) is not None for group in groups for name in group)

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        for group in _ALTERNATIVES:
            given = [flag(name) for name in group if getattr(self, name) is not None]
            if len(given) > 1:
                raise ValueError(f"{given[0]} and {given[1]} both set the links' {group[0]}. Give only one.")
        return self


def flag(option: str) -> str:
    """Spell an option as on the command line."""
    return f"--{option.replace('_', '-')}"


class ReadKeywords(TypedDict, total=False):
    """:class:`ReadOptions` as keyword arguments, for type checkers."""

    format: Format | None
    directed: bool | None
    nodes: str | PathLike[str] | None
    coordinates: Literal["geographic", "plane"] | None
    cost: float | None
    cost_per_km: float | None
    failure: float | None
    failure_per_km: float | None
    capacity: float | None
    failure_cost: float | None
    from_column: str | None
    to_column: str | None
    id_column: str | None
    cost_column: str | None
    length_column: str | None
    failure_column: str | None
    availability_column: str | None
    capacity_column: str | None
    failure_cost_column: str | None
    name_column: str | None
    x_column: str | None
    y_column: str | None
    ignore_columns: Sequence[str]
    columns: Sequence[str]
    percent: bool
    decimal: Literal[".", ","] | None
    delimiter: str | None
    encoding: str | None
    sheet: str | None
