"""A small study in a folder of its own, whose solves are counted."""

import json
import os
import shutil
import socket
import subprocess
import sys
import time
from pathlib import Path

import psutil
import pyarrow.parquet as pq
import pytest
import yaml

from relinet.study.executors.shard_job import solve_shard
from relinet.study.planning.plan import plan_study
from relinet.study.planning.reuse import plan_status
from relinet.study.planning.shards import Shard
from relinet.study.running.collection import finished_runs
from relinet.study.running.preparation import prepare_networks
from relinet.study.spec.project import ROOT
from relinet.study.spec.settings import load_settings


class Lab:
    """The study asks for ``paths`` of 12 parallel links that cost 1 to 12."""

    def __init__(self, folder):
        self.folder = folder
        self.processes = []
        self._counted = 0
        (folder / "calls").touch()
        shutil.copy(Path(__file__).with_name("methods.py"), folder)
        self.write_network("bundle")
        self.write()

    def write_network(self, name, scale=1):
        links = [{"id": f"e{at}", "from": "s", "to": "t", "cost": scale * at} for at in range(1, 13)]
        (self.folder / f"{name}.json").write_text(json.dumps({"format": 1, "links": links}))

    def write(self, name="study", paths=(1, 2, 3), options=None, limits=None, top=None, **changes):
        experiment = {
            "problem": "edge-connected",
            "networks": [{"file": "bundle.json"}],
            "vary": {"paths": list(paths)},
            "methods": [{"method": "methods.py:cheapest", "options": options or {}}],
            **changes,
        }
        study = {"limits": limits or {"seconds": 30}, "experiments": {"main": experiment}, "standard_plots": False}
        (self.folder / f"{name}.yaml").write_text(yaml.safe_dump({**study, **(top or {})}))

    def plan(self, name="study", **settings):
        return plan_study(load_settings({"study": f"{name}.yaml", **settings}), self.folder)

    def shard(self, name="study", minutes=None, **settings):
        plan = self.plan(name, **settings)
        status = plan_status(plan)
        prepare_networks(plan, status.pending)
        return Shard(status.pending, minutes, plan.store, self.folder, plan.settings, status.rejected, 2, None)

    def solve(self, name="study", **settings):
        """Do what the workflow does, without Snakemake, and return the number of solves."""
        assert solve_shard(self.shard(name, **settings), self.folder / "shard.parquet")
        return self.new_solves()

    def rows(self, name="study"):
        return finished_runs(self.plan(name))

    def calls(self):
        """For each solve so far, its ``paths`` and its process."""
        return [tuple(map(int, line.split())) for line in (self.folder / "calls").read_text().splitlines()]

    def new_solves(self):
        before, self._counted = self._counted, len(self.calls())
        return self._counted - before

    def mend(self):
        (self.folder / "mended").touch()

    def start(self, *arguments):
        """Start ``python -m ...`` in the folder, in a process group of its own."""
        command = [sys.executable, "-m", *map(str, arguments)]
        output = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        self.processes.append(subprocess.Popen(command, cwd=self.folder, start_new_session=True, **output))
        return self.processes[-1]

    def start_snakemake(self, *arguments):
        return self.start("snakemake", "-s", ROOT / "Snakefile", *arguments, "--config", "study=study.yaml")

    def finish(self, process, code=0):
        output = process.communicate(timeout=400)[0]
        assert process.returncode == code, output
        return output

    def snakemake(self, code=0):
        return self.finish(self.start_snakemake("--cores", "1"), code)

    def answers(self, name="study"):
        table = pq.read_table(self.folder / "results" / name / "runs.parquet", columns=["key", "status", "objective"])
        return [tuple(row.values()) for row in table.to_pylist()]

    def expected(self, name="study"):
        runs = self.plan(name).runs
        return [(run.key, "optimal", sum(range(run.case.parameters["paths"] + 1))) for run in runs]

    def wait_until(self, condition, seconds=200):
        end = time.monotonic() + seconds
        while not condition():
            assert time.monotonic() < end, "waited in vain"
            time.sleep(0.05)

    def wait_for_hang(self):
        """Wait until a method hangs, and return its process and the one that it started."""
        note = self.folder / "grandchild"

        def hangs():
            assert not self.processes or self.processes[-1].poll() is None, self.processes[-1].communicate()[0]
            return note.exists() and note.read_text()

        self.wait_until(hangs)
        started = psutil.Process(int(note.read_text()))
        note.unlink()
        return [started.parent(), started]

    def wait_for_end(self, processes):
        def ended(process):
            try:
                return process.status() == psutil.STATUS_ZOMBIE
            except psutil.NoSuchProcess:
                return True

        self.wait_until(lambda: all(map(ended, processes)), 30)


@pytest.fixture
def lab(tmp_path, monkeypatch, request):
    folder = tmp_path / "my lab's"
    folder.mkdir()
    monkeypatch.setenv("CALLS", str(folder / "calls"))
    if request.node.get_closest_marker("slurm") is None:
        # Snakemake's plugin asks SLURM at every start, and without a configuration that would search the network.
        monkeypatch.setenv("SLURM_CONF", os.devnull)
    made = Lab(folder)
    yield made
    for process in made.processes:
        if process.poll() is None:
            for member in [*psutil.Process(process.pid).children(recursive=True), process]:
                member.kill()
            process.wait()


@pytest.fixture
def no_downloads():
    """Flags that send every download to a port of our own, which refuses it."""
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = f"http://127.0.0.1:{closed.getsockname()[1]}/{{name}}.txt"
        yield ["--set", f"orlib_url={address}", "--set", f"sndlib_url={address}"]
