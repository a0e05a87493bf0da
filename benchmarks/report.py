"""Measure what the report of a large study costs: to write, to store and to use. The runs are made up.

python benchmarks/report.py [RUNS] [FOLDER]
"""

import json
import os
import shutil
import sys
import tempfile
import time
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from playwright.sync_api import sync_playwright

from relinet.analysis.report.publish import publish
from relinet.study.store.runs_file import write_runs

LIMIT = 60.0
SLOWNESS = {"auto": 1, "prob-cut": 30, "benders": 200, "greedy": 0.05}
EVENTS = 20
TABLES = {
    "times": {"rows": ["links", "risk"], "columns": "method", "values": {"of": "time", "versus": {"method": "auto"}}}
}
PLOTS = {
    "effort": {"kind": "scatter", "x": "nodes", "y": "seconds", "log": ["x", "y"]},
    "growth": {"kind": "line", "x": "links", "y": {"of": "time", "versus": {"method": "auto"}}, "log": ["x", "y"]},
}


def made_up(count: int) -> Iterator[dict[str, Any]]:
    rng = np.random.default_rng(0)
    for instance in range(count // len(SLOWNESS)):
        parameters = {"links": 50 * 2 ** (instance % 5), "risk": 0.1 / 10 ** (instance % 3), "seed": instance // 15}
        optimum, hardness = float(rng.integers(1000, 9000)), parameters["links"] / 1000 * rng.lognormal()
        for method, slowness in SLOWNESS.items():
            seconds = min(hardness * slowness * rng.lognormal(sigma=0.5), LIMIT)
            gap = rng.uniform(0, 0.08) if seconds == LIMIT or method == "greedy" else 0.0
            history = [
                [seconds * (step / EVENTS) ** 2, optimum * (1 + gap + excess), optimum * (1 - gap - excess / 2)]
                for step in range(1, EVENTS + 1)
                for excess in [(1 - step / EVENTS) ** 3]
            ]
            history = [[*event[:2], None] for event in history] if method == "greedy" else history
            yield {
                "key": rng.bytes(16).hex(), "experiments": [f"set {instance % 2}"], "network": f"net{instance % 100}",
                "instance": str(instance), "problem": "made-up", "parameters": json.dumps(parameters), "method": method,
                "status": "feasible" if gap else "optimal", "objective": history[-1][1], "bound": history[-1][2],
                "check": "passed", "seconds": seconds, "time_limit": LIMIT, "history": json.dumps(history),
                "nodes": 1 + int(seconds * 300 * rng.lognormal()), "log": f"ended after {seconds:.3f} s\n",
            }  # fmt: skip


@contextmanager
def timed(step: str) -> Iterator[None]:
    started = time.perf_counter()
    yield
    print(f"{step}: {time.perf_counter() - started:.2f} s")


def use(report: Path) -> None:
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), chromium_sandbox=os.geteuid() != 0
        )
        page = browser.new_context(offline=True).new_page()
        with timed("open"):
            page.goto(report.as_uri())
            page.wait_for_selector("body.ready")
        with timed("draw a point for each run"):
            page.locator('[data-chart="0"]').scroll_into_view_if_needed()
            page.wait_for_selector('[data-chart="0"] .point')
        with timed("go to the list of runs, and plot them"):
            page.locator(".explorer").scroll_into_view_if_needed()
            page.wait_for_selector(".explorer .point")
        with timed("filter"):
            page.get_by_label("Filter the runs").fill("optimal seconds>1")
        with timed("sort"):
            page.get_by_role("button", name="Seconds").click()
        with timed("open a run"):
            page.locator(".runs tbody tr").first.click()
            page.wait_for_selector("dialog .legend")


def main(count: int, folder: Path) -> None:
    write_runs(folder / "runs.parquet", list(made_up(count)), {"study": "large", "tables": TABLES, "plots": PLOTS})
    with timed(f"write the tables, plots and report of {count:,} runs"):
        publish(folder / "runs.parquet", folder)
    print(f"size: {(folder / 'report.html').stat().st_size / 1e6:.1f} MB")
    use(folder / "report.html")


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch:
        main(int(sys.argv[1]) if sys.argv[1:] else 100_000, Path(sys.argv[2] if sys.argv[2:] else scratch).absolute())
