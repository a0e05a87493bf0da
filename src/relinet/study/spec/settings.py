"""Where and how a study runs: ``config/config.yaml``, ``snakemake --config`` and the flags of ``relinet run``."""

from collections.abc import Mapping
from pathlib import Path
from typing import Annotated, Any, Literal, Self

from pydantic import BeforeValidator, model_validator

from relinet.errors import located
from relinet.formats.syntax.yaml_text import read_yaml_mapping
from relinet.study.spec.config import Methods
from relinet.study.spec.project import project_file
from relinet.validation import Count, Natural, Positive, Schema, validate

OVERRIDES = "RELINET_SETTINGS"
"""The environment variable in which ``relinet run`` hands its flags to the Snakefile, as JSON."""


def _listed(value: Any) -> Any:
    return value.split(",") if isinstance(value, str) else value


class Settings(Schema):
    """Relative paths start at the working folder."""

    study: str = "quick"
    """A study in config/studies, or a YAML file."""
    extra_methods: Annotated[Methods, BeforeValidator(_listed)] = []
    """Methods to add to every experiment."""
    time_limit: Positive | None = None
    """Seconds a run, in place of all the study's own time limits."""
    rerun_stale: bool = False
    """Solve again the runs whose method's code has changed."""
    rerun: Annotated[list[str], BeforeValidator(_listed)] = []
    """Methods or experiments to solve again, stale or not: a name, ``EXPERIMENT/METHOD`` or ``all``."""
    retry_errors: bool = False
    """Solve again the runs whose status is error."""
    store: str = "results/store"
    """The folder of all finished runs."""
    data: str | None = None
    """A folder from which to take OR-Library and SNDlib files instead of downloading them."""
    orlib_url: str | None = None
    """Other addresses for OR-Library files, between spaces, with {name} for the graph."""
    sndlib_url: str | None = None
    """Other addresses for SNDlib files, between spaces, with {name} for the network."""
    executor: Literal["local", "dask", "slurm", "dask-slurm"] = "local"
    """Where runs are solved. With snakemake itself, choose SLURM by its profile instead."""
    retries: Natural = 2
    """How often a job or a Dask task is tried again when the infrastructure fails."""
    partition: str | None = None
    """The SLURM partition, or several between commas. By default, the cluster's."""
    account: str | None = None
    """The SLURM account."""
    qos: str | None = None
    """The SLURM quality of service."""
    wall_minutes: Count | None = None
    """The longest SLURM job. By default what SLURM allows, or a day if that is less; dask-slurm needs it."""
    max_jobs: Count = 100
    """The most SLURM jobs at a time."""
    dask_address: str | None = None
    """A running Dask scheduler. Without one, executor=dask starts workers on this machine."""
    dask_interface: str | None = None
    """The network interface, such as ib0, on which dask-slurm's scheduler and workers listen."""

    @model_validator(mode="after")
    def _fits_executor(self) -> Self:
        if self.executor == "dask-slurm" and (self.wall_minutes is None or self.dask_interface is None):
            raise ValueError("the executor dask-slurm needs wall_minutes and dask_interface. Set both.")
        if self.dask_address is not None and self.executor != "dask":
            raise ValueError("dask_address is set, but would not be used. Set executor to dask as well.")
        return self


def load_settings(overrides: Mapping[str, Any], *folders: Path) -> Settings:
    """Read ``config/config.yaml`` from the first of the folders that has one, and apply the overrides."""
    path = project_file("config/config.yaml", *folders)
    stored = read_yaml_mapping(path)
    with located(f"{path} or the command line" if overrides else path):
        return validate(Settings, {**stored, **overrides}, key="setting")
