"""What is done once before the fan-out: getting the networks, trying the instances, compiling the kernels."""

import re
import threading
from collections import Counter, defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from functools import lru_cache, partial
from pathlib import Path

from relinet import __version__
from relinet.errors import located
from relinet.formats.instance_file import read_instance_file
from relinet.kernels.cache import entries
from relinet.study.keys import canonical, digest
from relinet.study.planning.networks import Networks, read_prepared
from relinet.study.planning.plan import Plan, Subject
from relinet.study.run import Run
from relinet.study.running.isolation import Isolator

COMPILED = re.compile(r"Compiled (\d+) of (\d+) methods\.")
"""The line in the log from which the progress bar reads."""

_MAX_TRIED_VALUES = 20
_MAX_TRIED_NETWORKS = 200
_WARM_UP_SECONDS = 1.0
_MAX_COMPILERS = 8
"""Each takes up to half a gigabyte, and more of them would mostly compile the same kernels."""


def prepare_networks(plan: Plan, pending: Sequence[Run]) -> None:
    """Put the pending runs' networks on disk, and build enough of their instances to catch bad input now."""
    keys = {run.key for run in pending}
    subjects = {id(subject): subject for run, subject in zip(plan.runs, plan.subjects, strict=True) if run.key in keys}
    networks = Networks(plan.workdir, plan.settings)
    networks.keep_all(subject.network for subject in subjects.values())
    read = lru_cache(maxsize=2)(read_instance_file)
    for subject in _representatives(list(subjects.values())):
        path = networks.keep(subject.network)
        with located(f"{plan.file.path}: experiments.{subject.experiment}: network {subject.network.name!r}"):
            subject.case.build(read(path))


def _representatives(subjects: list[Subject]) -> Iterator[Subject]:
    """Instances among which each experiment's networks and parameters' values occur, or the first few of very many."""
    tried: dict[tuple[str, str], set[str]] = defaultdict(set)
    for subject in subjects:
        traits = {"": subject.network.digest, **{name: repr(value) for name, value in subject.values.items()}}
        known = {name: tried[subject.experiment, name] for name in traits}
        if any(
            value not in known[name] and len(known[name]) < (_MAX_TRIED_VALUES if name else _MAX_TRIED_NETWORKS)
            for name, value in traits.items()
        ):
            for name, value in traits.items():
                known[name].add(value)
            yield subject


def compile_kernels(workdir: Path, pending: Sequence[Run], cores: int = 1) -> None:
    """Run each of our methods for a moment, so that the jobs find its kernels compiled and do not all compile them."""
    first = {
        _stamp(run): run for run in {id(run.entrant): run for run in reversed(pending)}.values() if run.entrant.is_ours
    }
    cold = {stamp: run for stamp, run in first.items() if entries.read(stamp) is None}
    if not cold:
        return
    print("Compiling kernels for this processor. This happens once and is not timed.")
    print(f"Compiled 0 of {len(cold)} methods.", flush=True)
    done: list[str] = []
    counting = threading.Lock()

    def warm_up(stamps: list[str]) -> None:
        with Isolator(partial(read_prepared, workdir), stopping.is_set) as isolator:
            for stamp in stamps:
                run = cold[stamp]
                isolator.solve(run._replace(entrant=run.entrant._replace(seconds=_WARM_UP_SECONDS)))
                entries.write(stamp, b"")
                with counting:
                    done.append(stamp)
                    print(f"Compiled {len(done)} of {len(cold)} methods.", flush=True)

    stopping = threading.Event()
    compilers = min(cores, _MAX_COMPILERS)
    with ThreadPoolExecutor(compilers) as pool:
        try:
            list(pool.map(warm_up, _batches(cold, compilers)))
        finally:
            stopping.set()


def _stamp(run: Run) -> str:
    """Name the cache's note that a method is compiled for instances like this one. Numbers choose no kernels."""
    case, entrant = run.case, run.entrant
    choices = {name: value for name, value in entrant.options.items() if isinstance(value, str | bool)}
    kind = canonical([case.problem, case.recipe, sorted(case.parameters), entrant.method, choices])
    return f"warm/{digest(__version__, entrant.fingerprint, kind)}"


def _batches(cold: dict[str, Run], compilers: int) -> list[list[str]]:
    """The methods of one problem share kernels, so they stay together unless a compiler would then be idle."""
    sizes = Counter(run.case.problem for run in cold.values())
    batches = [
        [stamp for stamp, run in cold.items() if run.case.problem == problem] for problem, _ in sizes.most_common()
    ]
    while len(batches) < compilers and len(largest := max(batches, key=len)) > 1:
        batches.remove(largest)
        batches += [largest[: len(largest) // 2], largest[len(largest) // 2 :]]
    return batches
