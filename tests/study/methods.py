"""A user's methods that misbehave on request. Each call is noted in the file that ``CALLS`` names."""

import ctypes
import os
import subprocess
import time
from pathlib import Path

import numpy as np

from relinet import Outcome


def cheapest(instance, search, *, act: str = "solve", at: int = 0, seconds: float = 0):
    """Build the cheapest of the parallel links. It acts up where ``paths`` is ``at``, or everywhere."""
    calls = Path(os.environ["CALLS"])
    costs = instance.network.costs
    search.offer(costs > 0)
    search.prove(1)
    with calls.open("a") as file:
        print(instance.paths, os.getpid(), file=file)
    time.sleep(min(seconds, search.remaining))
    if search.expired:
        return Outcome.STOPPED
    if at in (0, instance.paths) and not calls.with_name("mended").exists():
        ACTS[act](search, calls)
    search.offer(costs <= np.sort(costs)[instance.paths - 1])
    return Outcome.COMPLETE


def _hang(_, calls):
    calls.with_name("grandchild").write_text(str(subprocess.Popen(["sleep", "300"]).pid))
    time.sleep(300)


def _hog(*_):
    hoard = np.ones(600 * 2**20 // 8)
    time.sleep(60)
    return hoard


def _raise(*_):
    print("about to fail")
    raise RuntimeError("no luck")


ACTS = {
    "solve": lambda *_: None,
    "hang": _hang,
    "hog": _hog,
    "raise": _raise,
    "crash": lambda *_: ctypes.string_at(0),
    "cheat": lambda search, _: search.offer(search.network.costs < 0),
    "overclaim": lambda search, _: search.offer(search.network.costs > 0, objective=0.5),
}
