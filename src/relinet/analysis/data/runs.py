"""A study's runs as one flat frame."""

import json
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow.compute as pc
from pydantic import ConfigDict

from relinet.analysis.data.derived import best_bounds, best_objectives, found_seconds, gaps, primal_integrals
from relinet.analysis.data.endings import endings
from relinet.analysis.data.histories import Events, new_designs
from relinet.analysis.data.metrics import SOURCES
from relinet.arrays import Mask
from relinet.errors import InputError, located
from relinet.study.spec.config import FileName
from relinet.study.spec.outputs import Names, Plot, Table
from relinet.study.store.runs_file import STORED_COLUMNS, STUDY_COLUMNS, read_runs
from relinet.validation import Natural, Schema, validate

_NESTED = (*SOURCES, "cuts")
_ANSWERS = ["instance", "maximise", "status", "objective", "bound", "check"]


class About(Schema):
    """What ``runs.parquet`` says of its study."""

    model_config = ConfigDict(extra="ignore")

    study: str
    description: str = ""
    planned: Natural = 0
    tables: dict[FileName, Table] = {}
    plots: dict[FileName, Plot] = {}
    standard_plots: bool = True
    reference: Names = []
    heuristics: dict[str, bool] = {}
    published: dict[str, str] = {}
    networks: dict[str, Any] = {}


@dataclass(frozen=True)
class Runs:
    """A study's runs. ``frame`` is indexed by row number, and names nested metrics in full: ``parameters.risk``.

    Its ``method`` names the variant too, and ``method_label`` is the label alone.
    """

    frame: pd.DataFrame
    about: About
    designs: Any
    """Each row's link ids, as an Arrow array."""
    path: Path
    progress: Events
    """The events at which the runs found their designs."""

    @property
    def caveat(self) -> str:
        """What every output of an unfinished study says; empty once it is finished."""
        done, planned = len(self.frame), self.about.planned
        return f"Partial: {done:,} of {planned:,} runs are done." if done < planned else ""

    def design(self, row: int) -> list[str]:
        return self.designs[row].as_py() or []

    @property
    def drawable(self) -> Mask:
        """Flag the runs that have a checked design, on one of the networks that the file holds."""
        return (
            self.frame["network_digest"].isin(list(self.about.networks)) & (self.frame["check"] == "passed")
        ).to_numpy()


def load_runs(path: str | PathLike[str], *, against: Sequence[str | PathLike[str]] = ()) -> pd.DataFrame:
    """Read a study's ``runs.parquet`` with a column for each metric in ``docs/tables.md``, and ``links``.

    A parameter, detail or option has its short name unless that is taken, and then its full one.

    Args:
        path: The file, ``results/<study>/runs.parquet``.
        against: Other such files, whose designs and bounds count towards ``best`` and ``best_bound``.
    """
    runs = _as_stored(Path(path), list(map(Path, against)))
    frame = runs.frame.assign(links=runs.designs.to_pylist(), method=runs.frame["method_label"])
    del frame["method_label"]
    names = list(frame.columns)
    for at, name in enumerate(names):
        source, _, short = name.partition(".")
        if source in SOURCES and short not in names:
            names[at] = short
    return frame.set_axis(names, axis="columns")


def open_runs(path: Path, against: Sequence[Path] = ()) -> Runs:
    """Read a study's runs and work out their derived metrics. Runs in the other files add to what is known."""
    runs = _as_stored(path, against)
    own, whole = runs.frame["peak_memory_mb"], runs.frame["process_memory_mb"]
    # An older run has its process's peak in place of its own, and that follows the order of the runs.
    frame = runs.frame.assign(peak_memory_mb=own.where(whole.notna()), process_memory_mb=whole.fillna(own))
    return replace(runs, frame=frame)


def _as_stored(path: Path, against: Sequence[Path]) -> Runs:
    table, about = read_study(path, [name for name in {**STUDY_COLUMNS, **STORED_COLUMNS} if name != "history"])
    frame = table.drop_columns(["links", *_NESTED]).to_pandas(use_threads=False)
    frame["experiments"] = [() if names is None else tuple(names) for names in frame["experiments"]]
    frame = frame.assign(method=method_names(frame), method_label=frame["method"])
    others = [read_study(other, _ANSWERS)[0].to_pandas(use_threads=False) for other in against]
    known = pd.concat([frame[_ANSWERS], *others], ignore_index=True)
    frame = frame.assign(**endings(frame, about.heuristics), best=best_objectives(known)[: len(frame)])
    frame["best_bound"] = best_bounds(known)[: len(frame)]
    progress = new_designs(path)
    frame = frame.assign(**gaps(frame), primal_integral=primal_integrals(progress, frame))
    frame["found_seconds"] = found_seconds(progress, len(frame))
    frame["built"] = pd.Series(pc.list_value_length(table["links"]).to_numpy()).where(frame["objective"].notna())
    nested = {source: _spread(table[source], source) for source in _NESTED}
    nested["cuts"] = nested["cuts"].fillna(0)
    frame["cuts"] = nested["cuts"].sum(axis="columns")
    return Runs(pd.concat([frame, *nested.values()], axis="columns"), about, table["links"], path, progress)


def method_names(frame: pd.DataFrame) -> pd.Series:
    """Give each run's label with its variant, so that two variants of a method are never pooled."""
    variants = frame["variant"].fillna("").astype(str)
    return frame["method"].where(variants == "", frame["method"].astype(str) + " " + variants)


def read_study(path: Path, columns: list[str]) -> tuple[Any, About]:
    """Read some columns of a study's runs as an Arrow table, and what the file says of the study."""
    if not path.is_file():
        raise InputError(f"{path}: there is no such file. Run the study first, or check the path.")
    table, about = read_runs(path, columns)
    if "study" not in about:
        raise InputError(f"{path}: this is a file of the run store. Name a study's runs.parquet.")
    with located(path):
        return table, validate(About, about)


def _spread(column: Any, source: str) -> pd.DataFrame:
    """Give each name in a column of JSON objects a column of its own. Equal objects are parsed once."""
    encoded = column.fill_null("{}").combine_chunks().dictionary_encode()
    records = [dict(_leaves(json.loads(text), source)) for text in encoded.dictionary.to_pylist()]
    distinct = pd.DataFrame(records, index=range(len(records)))
    return distinct.take(np.asarray(encoded.indices)).reset_index(drop=True)


def _leaves(values: Mapping[str, Any], prefix: str) -> Iterator[tuple[str, Any]]:
    for name, value in values.items():
        if isinstance(value, dict):
            yield from _leaves(value, f"{prefix}.{name}")
        else:
            yield f"{prefix}.{name}", ", ".join(map(str, value)) if isinstance(value, list) else value
