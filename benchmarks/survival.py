"""Whether every run is stored exactly once after random kills and a full disk.

    python benchmarks/survival.py [--runs 100000] [--kills 100] [--cores 2]

Executions alternate between local jobs and Dask. A kill is SIGKILL, to Snakemake, a job, a Dask worker or a solver's
process. The store is on a tmpfs that starts too small, which needs root. It is mounted in a namespace of its own.
"""

import argparse
import os
import random
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from contextlib import suppress
from pathlib import Path

import psutil
import pyarrow.parquet as pq

from relinet.study.store.run_store import Reader, stored_id
from workflow import PAIRS, RUNS_A_NETWORK, write_networks, write_study

ROLES = {"job": "relinet step solve", "solver": "running.worker", "Dask worker": "spawn_main"}
"""By what its command holds, what a process below Snakemake is."""
BYTES_A_RUN = 1000
MAX_STALL_SECONDS = 600
INSIDE = "RELINET_SURVIVAL_NAMESPACE"


class Study:
    def __init__(self, folder: Path, cores: int) -> None:
        self.folder = folder
        self.cores = cores
        self.starts = 0
        self.solves: dict[str, set[str]] = defaultdict(set)
        self._reader = Reader(folder / "store", ("key", "task", "started", "host"))

    def start(self, *more: str) -> subprocess.Popen[bytes]:
        self.starts += 1
        flags = ["--cores", str(self.cores), "--executor", ("dask", "local")[self.starts % 2], "--set", "store=store"]
        with (self.folder / "console").open("wb") as console:
            command = [sys.executable, "-m", "relinet", "run", "study.yaml", *flags, *more]
            return subprocess.Popen(command, cwd=self.folder, stdout=console, stderr=console)

    def console(self) -> str:
        return (self.folder / "console").read_text()

    def stored(self) -> int:
        """Count the finished runs, and note every solve that has ever been in the store."""
        for row in self._reader.news():
            self.solves[row["key"]].add(stored_id(row))
        return len(self.solves)


def kill_one(driver: subprocess.Popen[bytes], rng: random.Random) -> str | None:
    """Kill a process of a random role, and name the role."""
    with suppress(psutil.Error):
        family = defaultdict(list, {"Snakemake": [psutil.Process(driver.pid)]})
        for process in family["Snakemake"][0].children(recursive=True):
            command = " ".join(process.cmdline())
            for role in (role for role, words in ROLES.items() if words in command and "python" in process.name()):
                family[role].append(process)
        role = rng.choice(sorted(family))
        rng.choice(family[role]).kill()
        if role == "Snakemake":
            driver.wait()
        return role
    return None


def survive(folder: Path, runs: int, kills: int, cores: int) -> None:
    write_networks(folder, runs // RUNS_A_NETWORK)
    write_study(folder, problem="edge-connected", vary={"terminals": PAIRS, "paths": [1, 2]})
    runs -= runs % RUNS_A_NETWORK
    (store := folder / "store").mkdir()
    subprocess.run(["mount", "-t", "tmpfs", "-o", f"size={runs * BYTES_A_RUN // 20}", "none", store], check=True)
    study = Study(folder, cores)
    try:
        assert study.start("--set", "retries=0").wait() == 1, study.console()
        assert "No space left" in study.console(), study.console()
        print(f"full disk after {study.stored():,} runs:\n{study.console()}", flush=True)
        subprocess.run(["mount", "-o", f"remount,size={10 * runs * BYTES_A_RUN}", store], check=True)
        killed = run_under_fire(study, runs, kills)
        verify(study, runs)
        print(
            f"{runs:,} runs, each stored once, after {study.starts} starts and {killed.total()} kills: {dict(killed)}"
        )
    finally:
        subprocess.run(["umount", "--lazy", store], check=True)


def run_under_fire(study: Study, runs: int, kills: int) -> Counter[str]:
    rng, killed = random.Random(0), Counter[str]()
    moments = sorted(rng.sample(range(study.stored(), int(0.9 * runs)), kills), reverse=True)
    driver, done, progressed = study.start(), study.stored(), time.monotonic()
    while driver.poll() != 0:
        time.sleep(0.1)
        before, done = done, study.stored()
        if driver.poll():
            driver = study.start()
        elif done > before:
            progressed = time.monotonic()
            if moments and done >= moments[-1] and (role := kill_one(driver, rng)):
                killed[role] += 1
                moments.pop()
        if time.monotonic() > progressed + MAX_STALL_SECONDS:
            driver.kill()
            sys.exit(f"The study has stalled:\n{study.console()}")
    return killed


def verify(study: Study, runs: int) -> None:
    study.stored()
    kept = set(map(stored_id, Reader(study.folder / "store", ("task", "started", "host")).news()))
    assert kept == set().union(*study.solves.values()), "a stored run was lost"
    assert Counter(map(len, study.solves.values())) == {1: runs}, "a run was stored twice"
    table = pq.read_table(study.folder / "results/study/runs.parquet", columns=["key", "status"]).to_pydict()
    assert sorted(table["key"]) == sorted(study.solves)
    assert set(table["status"]) == {"optimal"}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=100_000)
    parser.add_argument("--kills", type=int, default=100)
    parser.add_argument("--cores", type=int, default=2)
    chosen = parser.parse_args()
    if INSIDE not in os.environ:
        os.execvpe("unshare", ["unshare", "--mount", sys.executable, *sys.argv], {**os.environ, INSIDE: "1"})
    began = time.perf_counter()
    with tempfile.TemporaryDirectory() as scratch:
        survive(Path(scratch), chosen.runs, chosen.kills, chosen.cores)
    print(f"{time.perf_counter() - began:.0f} s")
