"""What the workflow costs: the overhead of a run on local cores and on Dask, and the waits before a result.

    python benchmarks/workflow.py [--runs 20000] [overhead] [planning] [seeds] [solve] [compiling]

Everything but compiling is measured on one core's worth of workers, in a temporary folder.
"""

import argparse
import json
import os
import random
import subprocess
import sys
import tempfile
import time
from functools import partial
from itertools import permutations
from pathlib import Path

import pyarrow.parquet as pq

import relinet
from relinet.study.spec.project import ROOT

PAIRS = [list(pair) for pair in permutations("abcde", 2)]
RUNS_A_NETWORK = 2 * len(PAIRS)


def measure(*arguments: object, folder: Path) -> tuple[float, float, str]:
    """Run ``python -m ...`` and return its seconds, its peak megabytes and its output."""
    started = time.perf_counter()
    command = [sys.executable, "-m", *map(str, arguments)]
    with subprocess.Popen(command, cwd=folder, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, text=True) as process:
        assert process.stdout is not None
        output = process.stdout.read()
        _, status, usage = os.wait4(process.pid, 0)
    if status:
        sys.exit(output)
    return time.perf_counter() - started, usage.ru_maxrss / 1024, output


def write_networks(folder: Path, count: int, **attributes: float) -> list[Path]:
    """Complete graphs on five nodes with random costs."""
    rng, paths = random.Random(0), [folder / f"net{at}.json" for at in range(count)]
    for path in paths:
        links = [{"from": u, "to": v, "cost": rng.randint(1, 1000), **attributes} for u, v in PAIRS if u < v]
        path.write_text(json.dumps({"format": 1, "links": links}))
    return paths


def write_study(folder: Path, **experiment: object) -> None:
    study = {"limits": {"seconds": 10}, "experiments": {"tiny": {"networks": [{"file": "net*.json"}], **experiment}}}
    (folder / "study.yaml").write_text(json.dumps(study))


def overhead(folder: Path, runs: int) -> None:
    paths = write_networks(folder, runs // RUNS_A_NETWORK)
    write_study(folder, problem="edge-connected", vary={"terminals": PAIRS, "paths": [1, 2]})
    instances = [
        relinet.pose(draft, "edge-connected", terminals=pair, paths=count)
        for draft in map(relinet.read_network, paths)
        for pair in PAIRS
        for count in (1, 2)
    ]
    relinet.solve(instances[0])
    started = time.perf_counter()
    objectives, in_methods = zip(
        *((each.objective, each.seconds) for each in map(relinet.solve, instances)), strict=True
    )
    bare = time.perf_counter() - started
    print(f"bare loop: {len(instances):,} solves in {bare:.1f} s, {1000 * bare / len(instances):.2f} ms a solve")
    for executor in ("local", "dask"):
        flags = ["--workdir", executor, "--cores", 1, "--executor", executor]
        seconds, _, _ = measure("relinet", "run", "study.yaml", *flags, folder=folder)
        found = pq.read_table(folder / executor / "results/study/runs.parquet").to_pydict()
        assert sorted(found["objective"]) == sorted(objectives)
        # The machine's speed drifts between the two loops, which the second figure leaves out.
        more = 1000 * (seconds - bare) / len(instances)
        outside = more - 1000 * (sum(found["seconds"]) - sum(in_methods)) / len(instances)
        print(f"{executor}: {seconds:.1f} s to the report, {more:.2f} ms a run more, {outside:.2f} outside the method")


def planning(folder: Path) -> None:
    (folder / "Snakefile").write_text("rule all:\n    input: []\n")
    idle = min(measure("snakemake", "--cores", 1, folder=folder)[0] for _ in range(3))
    print(f"Snakemake with nothing to do: {idle:.2f} s")
    write_networks(folder, 300, failure=0.1)
    for count in (25, 250):
        vary = {"risk": [0.01, 0.05, 0.1], "seed": list(range(count))}
        methods = ["auto", "benders", "benders-plus", "prob-cut"]
        write_study(folder, problem="chance-constrained", parameters={"scenarios": 10}, vary=vary, methods=methods)
        seconds, megabytes, output = min(
            measure("relinet", "plan", "study.yaml", "--json", folder=folder) for _ in "ab"
        )
        print(
            f"planning {json.loads(output)['runs']:,} runs: {seconds:.2f} s ({seconds / idle:.1f}×), {megabytes:.0f} MB"
        )


def seeds(folder: Path, runs: int) -> None:
    write_networks(folder, 1, failure=0.1)
    parameters = {"scenarios": 10, "risk": 0.1, "terminals": ["a", "b"]}
    write_study(folder, problem="chance-constrained", parameters=parameters, vary={"seed": list(range(runs))})
    for workdir in ("warm-up", "timed"):
        started = time.perf_counter()
        command = [sys.executable, "-m", "relinet", "run", "study.yaml", "--workdir", workdir, "--cores", "1"]
        with subprocess.Popen(command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL) as study:
            while study.poll() is None and not any(folder.glob(f"{workdir}/results/store/journals/*.open")):
                time.sleep(0.05)
            assert study.poll() is None
            seconds = time.perf_counter() - started
            study.kill()
    print(f"{runs:,} seeds: {seconds:.1f} s to the first stored run")


def solve(folder: Path) -> None:
    flags = [ROOT / "instances/examples/five-links.csv", "--terminals", "Depot,Hospital", "--risk", 0.01]
    seconds = min(measure("relinet", "solve", *flags, folder=folder)[0] for _ in range(6))
    print(f"a warm solve of five links: {seconds:.2f} s")


def compiling(folder: Path) -> None:
    os.environ["NUMBA_CACHE_DIR"] = str(folder / "cache")
    cold, warm = (measure("relinet", "run", "quick", "--workdir", name, folder=folder)[0] for name in ("cold", "warm"))
    del os.environ["NUMBA_CACHE_DIR"]
    print(f"the quick study on all cores: {cold:.0f} s with nothing compiled, {warm:.0f} s afterwards")


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--runs", type=int, default=20_000)
    parser.add_argument("parts", nargs="*", default=["planning", "overhead", "seeds", "solve", "compiling"])
    chosen = parser.parse_args()
    parts = {"planning": planning, "solve": solve, "compiling": compiling}
    parts |= {part.__name__: partial(part, runs=chosen.runs) for part in (overhead, seeds)}
    for part in chosen.parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[part](Path(scratch))
