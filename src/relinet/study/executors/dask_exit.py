"""Preloaded by the Dask workers that we submit, to end them with their study.

A worker that has lost its scheduler closes, but its process would wait for the run in hand, which nobody can store.
"""

import os
import threading
import time
from typing import Any

_GRACE_SECONDS = 3.0


def dask_setup(worker: Any) -> None:
    threading.Thread(target=_exit_when_closed, args=[worker], daemon=True).start()


def _exit_when_closed(worker: Any) -> None:
    while worker.status.name not in ("closing", "closed", "failed"):
        time.sleep(1.0)
    time.sleep(_GRACE_SECONDS)
    os._exit(0)
