"""Starting, or joining, the Dask cluster that the settings ask for."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

from dask_jobqueue import SLURMCluster
from distributed import Client, LocalCluster

from relinet.errors import InputError
from relinet.study.dask_worker import RUNS_END
from relinet.study.shards import Shard, memory_mb, usable_seconds

_LOOPBACK = "127.0.0.1"


@contextmanager
def connect(shard: Shard) -> Iterator[Client]:
    settings = shard.settings
    if settings.dask_address is not None:
        try:
            client = Client(settings.dask_address, timeout=20)
        except (OSError, ValueError) as error:
            raise InputError(f"dask_address: {error}. Start the scheduler, or correct the address.") from None
        with client:
            yield client
    else:
        with (
            _slurm(shard) if settings.executor == "dask-slurm" else _local(shard) as cluster,
            Client(cluster) as client,
        ):
            yield client


def _local(shard: Shard) -> Any:
    return LocalCluster(
        n_workers=shard.cores,
        threads_per_worker=1,
        host=_LOOPBACK,
        dashboard_address=f"{_LOOPBACK}:0",
        worker_dashboard_address=f"{_LOOPBACK}:0",
        scheduler_kwargs={"dashboard": False},
        memory_limit=0,
        silence_logs=logging.ERROR,
    )


def _slurm(shard: Shard) -> Any:
    """One core a job, and as many jobs as there is work for."""
    settings, minutes = shard.settings, shard.settings.wall_minutes
    assert minutes is not None
    logs = shard.workdir / ".snakemake" / "dask_logs"
    cluster = SLURMCluster(
        job_name="relinet",
        queue=settings.partition,
        account=settings.account,
        cores=1,
        processes=1,
        memory=f"{memory_mb(shard.runs)}MiB",
        walltime=str(minutes),
        interface=settings.dask_interface,
        scheduler_options={"dashboard": False, "dashboard_address": f"{_LOOPBACK}:0"},
        nanny=False,
        worker_extra_args=["--no-dashboard", "--dashboard-address", f"{_LOOPBACK}:0"],
        job_script_prologue=[f"export {RUNS_END}=$(( $(date +%s) + {usable_seconds(minutes):.0f} ))"],
        log_directory=str(logs),
        silence_logs=logging.ERROR,
    )
    cluster.adapt(minimum_jobs=0, maximum_jobs=settings.max_jobs, target_duration="1s", wait_count=10)
    return cluster
