"""What is done once before the fan-out: getting the networks, trying the instances, compiling the kernels."""

from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import lru_cache, partial
from pathlib import Path

from relinet.errors import located
from relinet.formats.instance_file import read_instance_file
from relinet.kernels.cache.entries import cache_folder
from relinet.study.files import write_text
from relinet.study.keys import canonical, digest
from relinet.study.planning.networks import Networks, read_prepared
from relinet.study.planning.plan import Plan, Subject
from relinet.study.run import Run
from relinet.study.running.isolation import Isolator

_WARM_UP_SECONDS = 1.0


def prepare_networks(plan: Plan, pending: Sequence[Run]) -> None:
    """Put the pending runs' networks on disk, and build enough of their instances to catch bad input now."""
    networks = Networks(plan.workdir, plan.settings)
    read = lru_cache(maxsize=2)(read_instance_file)
    for subject in _representatives(plan, pending):
        path = networks.keep(subject.network)
        with located(f"{plan.file.path}: experiments.{subject.experiment}: network {subject.network.name!r}"):
            subject.case.build(read(path))


def _representatives(plan: Plan, pending: Sequence[Run]) -> Iterator[Subject]:
    """Pending instances among which each network and each parameter's value of each experiment occurs."""
    keys = {run.key for run in pending}
    seen = set[tuple[str, str, str]]()
    last = None
    for run, subject in zip(plan.runs, plan.subjects, strict=True):
        if run.key not in keys or subject is last:
            continue
        last, name = subject, subject.experiment
        traits = {(name, "", subject.network.digest), *((name, k, repr(v)) for k, v in subject.values.items())}
        if not traits <= seen:
            seen |= traits
            yield subject


def compile_kernels(workdir: Path, pending: Sequence[Run]) -> None:
    """Run each of our methods for a moment, so that the jobs find its kernels in the cache and do not race."""
    # numba compiles anew for each installation, and whenever one is replaced.
    installation = f"{__file__} {Path(__file__).stat().st_mtime_ns}"
    first: dict[str, Run] = {}
    for run in {id(run.entrant): run for run in reversed(pending)}.values():
        entrant = run.entrant
        if ":" not in entrant.method:
            first[digest(installation, entrant.fingerprint, entrant.method, canonical(entrant.options))] = run
    cold = {stamp: run for name, run in first.items() if not (stamp := cache_folder() / "warm" / name).exists()}
    if cold:
        print("Compiling kernels for this machine. This happens once and is not timed.", flush=True)
    with Isolator(partial(read_prepared, workdir)) as isolator:
        for stamp, run in cold.items():
            isolator.solve(run._replace(entrant=run.entrant._replace(seconds=_WARM_UP_SECONDS)))
            with suppress(OSError):
                write_text(stamp, "")
