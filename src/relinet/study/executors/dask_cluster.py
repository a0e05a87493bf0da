"""Starting, or joining, the Dask cluster that the settings ask for."""

import logging
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

import dask.config
from distributed import Client, LocalCluster, Security

from relinet.errors import InputError
from relinet.study.planning.shards import Shard

LOOPBACK = "127.0.0.1"

WORKER_SETTINGS = {
    # Dask's watch on itself takes time from the runs, and the work that it would see is in another process.
    "distributed.worker.profile.enabled": False,
    "distributed.admin.tick.interval": "1s",
    "distributed.admin.system-monitor.interval": "10s",
    "distributed.admin.system-monitor.gil.enabled": False,
    # TLS does not cover the status pages, so there are none.
    "distributed.worker.http.routes": [],
}
_SCHEDULER_SETTINGS = {
    "distributed.scheduler.active-memory-manager.start": False,
    "distributed.scheduler.http.routes": [],
}


@contextmanager
def connect(shard: Shard) -> Iterator[Client]:
    settings = shard.settings
    if settings.dask_address is None:
        with (
            dask.config.set(WORKER_SETTINGS | _SCHEDULER_SETTINGS),
            _start(shard) as cluster,
            Client(cluster) as client,
        ):
            yield client
        return
    try:
        client = Client(settings.dask_address, timeout=20)
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        raise InputError(
            f"dask_address: {error}. Start the scheduler, or correct the address. One with tls:// needs the client's "
            "certificates in Dask's configuration."
        ) from None
    with client:
        yield client


def _start(shard: Shard) -> Any:
    """Start a scheduler, and local workers unless they are to be SLURM jobs."""
    on_slurm = shard.settings.executor == "dask-slurm"
    place = {"interface": shard.settings.dask_interface, "n_workers": 0} if on_slurm else {"host": LOOPBACK}
    try:
        return LocalCluster(
            **{"n_workers": shard.cores, **place},
            threads_per_worker=1,
            protocol="tls://",
            security=_security(),
            dashboard_address=f"{LOOPBACK}:0",
            worker_dashboard_address=f"{LOOPBACK}:0",
            scheduler_kwargs={"dashboard": False},
            memory_limit=0,
            silence_logs=logging.ERROR,
        )
    except (RuntimeError, ValueError) as error:
        if on_slurm:
            raise InputError(f"dask_interface: {error} Choose one that `ip address` lists.") from None
        raise


def _security() -> Any:
    """Whoever reaches a scheduler can run code as its owner, and every user of a login node reaches its loopback.

    So all connections need a certificate: the user's own if Dask's configuration has one, or else one made for now.
    """
    return (
        Security(require_encryption=True) if dask.config.get("distributed.comm.tls.ca-file") else Security.temporary()
    )
