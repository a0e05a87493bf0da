"""Fanning a shard's runs out over Dask workers, in chunks, and storing their rows as they come back."""

import secrets
import sys
import time
from collections import Counter, deque
from collections.abc import Callable, Collection
from contextlib import ExitStack, closing
from functools import lru_cache, partial
from queue import Empty, SimpleQueue

from distributed import Client, Future

from relinet.study.executors.dask_cluster import connect
from relinet.study.executors.dask_slurm import WorkerJobs
from relinet.study.executors.dask_worker import CHUNK_SECONDS, Answer, end_children, solve_chunk
from relinet.study.planning.shards import Shard
from relinet.study.run import Run
from relinet.study.running.isolation import Abandoned
from relinet.study.running.ledger import WAIT_SECONDS, Ledger

_CLOCK_TICK = 1e-3
"""A chunk counts as having taken at least so many seconds."""
_LARGEST_CHUNK = 200


def solve_on_dask(
    shard: Shard, ledger: Ledger, read_network: Callable[[str], str], abandoned: Callable[[], bool]
) -> None:
    with connect(shard) as client, ExitStack() as stack:
        jobs = None
        if shard.settings.executor == "dask-slurm":
            jobs = stack.enter_context(closing(WorkerJobs(shard, client.cluster)))
        fan = _Fan(client, shard, ledger, lru_cache(maxsize=64)(read_network), jobs)
        while fan.has_work():
            if abandoned():
                raise Abandoned
            fan.submit()
            fan.gather()
        if jobs is None:
            client.run(end_children, fan.client_id, on_error="ignore")


class _Fan:
    """Keeps every worker supplied with chunks that take about a second."""

    def __init__(
        self, client: Client, shard: Shard, ledger: Ledger, read_network: Callable[[str], str], jobs: WorkerJobs | None
    ) -> None:
        self.client_id = secrets.token_hex(8)
        self._client = client
        self._settings = shard.settings
        self._ledger = ledger
        self._read_network = read_network
        self._waiting = deque(shard.runs)
        self._out: dict[Future[Answer], list[Run]] = {}
        self._back: SimpleQueue[Future[Answer]] = SimpleQueue()
        self._failures: Counter[str] = Counter()
        self._jobs = jobs
        self._workers: Collection[str] | None = None
        self._chunk = 1
        self._window = 0
        self._window_checked = 0.0

    def has_work(self) -> bool:
        return bool(self._waiting or self._out)

    def submit(self) -> None:
        if time.monotonic() > self._window_checked + 1:
            threads = self._client.nthreads()
            self._note_workers(threads)
            self._window = 2 * max(sum(threads.values()), 1)
            self._window_checked = time.monotonic()
        elsewhere = []
        while self._waiting and len(self._out) < self._window:
            size = min(self._chunk, 1 + len(self._waiting) // self._window)
            runs = list[Run]()
            while self._waiting and len(runs) < size:
                run = self._waiting.popleft()
                if self._ledger.claim(run):
                    runs.append(run)
                elif self._ledger.row(run) is None:
                    elsewhere.append(run)
            if runs:
                self._send(runs)
        self._waiting.extend(elsewhere)

    def gather(self) -> None:
        """Wait a moment for a chunk to come back, and store it. What it did not get to is queued again."""
        if self._jobs:
            self._jobs.tend(len(self._waiting) + sum(map(len, self._out.values())))
        try:
            future = self._back.get(timeout=WAIT_SECONDS)
        except Empty:
            return
        runs = self._out.pop(future)
        try:
            answer = future.result()
        except Exception as error:
            self._failures[runs[0].key] += 1
            if self._failures[runs[0].key] > self._settings.retries:
                raise ChildProcessError(f"a Dask task keeps failing: {error!r}") from error
            answer = Answer([], 0.0, None)
        for run, row in zip(runs, answer.rows, strict=False):
            self._ledger.record(run, row)
        self._waiting.extendleft(reversed(runs[len(answer.rows) :]))
        fitting = 0.7 * CHUNK_SECONDS * len(answer.rows) / max(answer.seconds, _CLOCK_TICK)
        self._chunk = max(min(int(fitting), 4 * self._chunk, _LARGEST_CHUNK), 1)
        if self._jobs and answer.rows:
            self._jobs.note_progress()
        if self._jobs and answer.spent is not None:
            self._jobs.replace(answer.spent)

    def _note_workers(self, workers: Collection[str]) -> None:
        """On SLURM the queue knows better why a worker is gone."""
        if self._jobs is None:
            for worker in set(self._workers or ()) - set(workers):
                print(f"The Dask worker {worker} is lost. Its runs go to another.", file=sys.stderr)
            if not workers and self._settings.dask_address and self._workers != workers:
                print(f"Waiting for a worker to join {self._settings.dask_address}.", file=sys.stderr)
        self._workers = workers

    def _send(self, runs: list[Run]) -> None:
        networks = {network: self._read_network(network) for network in {run.case.network for run in runs}}
        # Bound to the function, the arguments are not searched for other tasks, which is slow for many runs.
        future = self._client.submit(
            partial(solve_chunk, self.client_id, runs, networks), key=f"runs-{secrets.token_hex(16)}"
        )
        self._out[future] = runs
        future.add_done_callback(self._back.put)
