"""Starting, or joining, the Dask cluster that the settings ask for."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import dask.config
from distributed import Client, LocalCluster

from relinet.errors import InputError
from relinet.study.executors.dask_slurm import start_slurm_cluster
from relinet.study.planning.shards import Shard

_LOOPBACK = "127.0.0.1"

# Dask's watch on itself takes time from the runs, and the work that it would see is in another process.
_QUIET = {
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
    "distributed.scheduler.active-memory-manager.start": False,
}


@contextmanager
def connect(shard: Shard) -> Iterator[Client]:
    settings = shard.settings
    if settings.dask_address is None:
        start = start_slurm_cluster if settings.executor == "dask-slurm" else _start_local_cluster
        with dask.config.set(_QUIET), start(shard) as cluster, Client(cluster) as client:
            yield client
        return
    try:
        client = Client(settings.dask_address, timeout=20)
    except (OSError, ValueError) as error:
        raise InputError(f"dask_address: {error}. Start the scheduler, or correct the address.") from None
    with client:
        yield client


def _start_local_cluster(shard: Shard) -> Any:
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
