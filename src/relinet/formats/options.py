"""How a network is to be read: the same options as flags, in a study's ``read``, and in Python."""

from collections.abc import Mapping, Sequence
from os import PathLike
from pathlib import Path
from typing import Annotated, Literal, Self, TypedDict

from pydantic import Field, model_validator

from relinet.validation import Count, NonNegative, Positive, Probability, Schema

Format = Literal[
    "instance", "csv", "xlsx", "matrix", "geojson", "graphml", "gml", "node-link", "records", "edge-list",
    "sndlib", "sndlib-xml", "rcsp", "steinlib", "dimacs",
]  # fmt: skip
LengthUnit = Literal["km", "m", "mi", "ft"]

_ALTERNATIVES = (
    ("cost", "cost_column", "cost_per_km"),
    (
        "failure",
        "failure_column",
        "availability_column",
        "mtbf_column",
        "rate_column",
        "failure_per_km",
        "cuts_per_km_year",
    ),
    ("repair_hours", "mttr_column"),
    ("capacity", "capacity_column"),
    ("failure_cost", "failure_cost_column"),
)


class ReadOptions(Schema):
    """Every option overrides what the file says or suggests. ``docs/formats.md`` describes them."""

    format: Format | None = None
    directed: bool | None = None
    merge_both_ways: bool | None = None
    nodes: Path | None = None
    coordinates: Literal["geographic", "plane"] | None = None

    cost: NonNegative | None = None
    cost_per_km: NonNegative | None = None
    failure: Probability | None = None
    failure_per_km: NonNegative | None = None
    cuts_per_km_year: NonNegative | None = None
    repair_hours: Positive | None = None
    capacity: Positive | None = None
    failure_cost: NonNegative | None = None
    missing_length: NonNegative | None = None
    shared_risk_failure: Probability | None = None
    candidates_nearest: Count | None = None
    candidates_within: Positive | None = None

    from_column: str | None = None
    to_column: str | None = None
    id_column: str | None = None
    cost_column: str | None = None
    length_column: str | None = None
    failure_column: str | None = None
    availability_column: str | None = None
    mtbf_column: str | None = None
    mttr_column: str | None = None
    rate_column: str | None = None
    capacity_column: str | None = None
    failure_cost_column: str | None = None
    status_column: str | None = None
    choice_column: str | None = None
    shared_risk_column: str | None = None
    name_column: str | None = None
    x_column: str | None = None
    y_column: str | None = None
    ignore_columns: list[str] = []
    columns: list[str] = []

    existing_status: list[str] = []
    length_unit: LengthUnit | None = None
    units: dict[str, str] = {}
    count_line: bool | None = None
    percent: bool = False
    decimal: Literal[".", ","] | None = None
    delimiter: Literal["tab", "space"] | Annotated[str, Field(pattern=r'^[^"\r\n]$')] | None = None
    encoding: str | None = None
    sheet: str | None = None

    @property
    def adds_candidates(self) -> bool:
        return self.candidates_nearest is not None or self.candidates_within is not None

    def column_for(self, role: str) -> str | None:
        """The column that was named for a role, such as "cost"."""
        return getattr(self, f"{role}_column", None)

    def settles(self, role: str) -> bool:
        """Whether some option says where a link's cost, failure or other attribute comes from."""
        groups = [group for group in _ALTERNATIVES if f"{role}_column" in group]
        return any(getattr(self, name) is not None for group in groups for name in group)

    def for_numbers(self) -> "ReadOptions":
        """The options that also hold for the figures of nodes and of shared risks."""
        return ReadOptions(
            decimal=self.decimal, units=self.units, ignore_columns=self.ignore_columns, percent=self.percent
        )

    @model_validator(mode="after")
    def _one_source_each(self) -> Self:
        for group in _ALTERNATIVES:
            given = [flag(name) for name in group if getattr(self, name) is not None]
            if len(given) > 1:
                raise ValueError(f"{given[0]} and {given[1]} both set the links' {group[0]}. Give only one.")
        if self.merge_both_ways and self.directed:
            raise ValueError("--merge-both-ways makes links that work both ways. Leave out --directed.")
        return self


def flag(option: str) -> str:
    """Spell an option as on the command line."""
    return f"--{option.replace('_', '-')}"


class ReadKeywords(TypedDict, total=False):
    """:class:`ReadOptions` as keyword arguments, for type checkers."""

    format: Format | None
    directed: bool | None
    merge_both_ways: bool | None
    nodes: str | PathLike[str] | None
    coordinates: Literal["geographic", "plane"] | None
    cost: float | None
    cost_per_km: float | None
    failure: float | None
    failure_per_km: float | None
    cuts_per_km_year: float | None
    repair_hours: float | None
    capacity: float | None
    failure_cost: float | None
    missing_length: float | None
    shared_risk_failure: float | None
    candidates_nearest: int | None
    candidates_within: float | None
    from_column: str | None
    to_column: str | None
    id_column: str | None
    cost_column: str | None
    length_column: str | None
    failure_column: str | None
    availability_column: str | None
    mtbf_column: str | None
    mttr_column: str | None
    rate_column: str | None
    capacity_column: str | None
    failure_cost_column: str | None
    status_column: str | None
    choice_column: str | None
    shared_risk_column: str | None
    name_column: str | None
    x_column: str | None
    y_column: str | None
    ignore_columns: Sequence[str]
    columns: Sequence[str]
    existing_status: Sequence[str]
    length_unit: LengthUnit | None
    units: Mapping[str, str]
    count_line: bool | None
    percent: bool
    decimal: Literal[".", ","] | None
    delimiter: str | None
    encoding: str | None
    sheet: str | None
