"""Real Dask workers, on loopback."""

import asyncio
import shutil
import threading

import psutil
import pytest
from distributed import LocalCluster
from distributed.comm import connect

from relinet.study.executors.shard_job import solve_shard
from relinet.study.running.isolation import Abandoned


async def knock(port):
    """Connect without a certificate. Dask's empty status server is silent, since this is no HTTP."""
    try:
        await asyncio.wait_for(connect(f"tcp://127.0.0.1:{port}"), 3)
    except TimeoutError:
        return "silent"
    except OSError:
        return "refused"
    return "admitted"


def test_a_local_cluster_listens_on_loopback_needs_a_certificate_and_survives_a_lost_worker(lab):
    lab.write(paths=range(1, 9), options={"act": "hang", "at": 1})
    study = lab.start("relinet", "run", "study.yaml", "--executor", "dask", "--cores", "2")
    processes = lab.wait_for_hang()
    family = psutil.Process(study.pid).children(recursive=True)
    sockets = [socket for member in family for socket in member.net_connections() if socket.status == "LISTEN"]
    assert {socket.laddr.ip for socket in sockets} == {"127.0.0.1"}
    (scheduler,) = (member for member in family if "solve" in member.cmdline() and "python" in member.name())
    ports = [socket.laddr.port for socket in scheduler.net_connections() if socket.status == "LISTEN"]
    assert {asyncio.run(knock(port)) for port in ports} - {"silent"} == {"refused"}
    lab.mend()
    processes[0].parent().kill()
    lab.wait_for_end(processes)
    lab.finish(study)
    assert lab.answers() == lab.expected()
    assert sorted(paths for paths, _ in lab.calls()) == [1, *range(1, 9)]


@pytest.fixture
def scheduler():
    options = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "scheduler_kwargs": {"dashboard": False}}
    with LocalCluster(n_workers=1, threads_per_worker=1, **options) as cluster:
        yield cluster.scheduler_address


def test_workers_of_a_running_scheduler_need_none_of_the_clients_files(lab, scheduler, monkeypatch):
    shard = lab.shard(executor="dask", dask_address=scheduler)
    networks = {path.stem: path.read_text() for path in lab.folder.glob("instances/prepared/*.json")}
    monkeypatch.setattr("relinet.study.executors.shard_job.read_prepared", lambda _, network: networks[network])
    shutil.rmtree(lab.folder / "instances")
    source = (lab.folder / "methods.py").rename(lab.folder / "away")
    assert solve_shard(shard, lab.folder / "out.parquet")
    source.rename(lab.folder / "methods.py")
    assert [(row["key"], row["status"], row["objective"]) for row in lab.rows()] == lab.expected()
    assert not any(row["stale"] for row in lab.rows())
    assert not psutil.pid_exists(lab.calls()[0][1])

    # A client that goes away takes its solver with it, though the worker stays.
    lab.write(options={"act": "hang"})
    shard, gone = lab.shard(executor="dask", dask_address=scheduler), threading.Event()
    monkeypatch.setattr("relinet.study.executors.shard_job._watch", lambda _: gone.is_set)
    processes = []
    threading.Thread(target=lambda: (processes.extend(lab.wait_for_hang()), gone.set())).start()
    with pytest.raises(Abandoned):
        solve_shard(shard, lab.folder / "out.parquet")
    lab.wait_for_end(processes)
