"""The files by which a workflow tells its jobs what to do. They last for one execution, and are no stored format."""

import pickle
from pathlib import Path
from typing import Any

from relinet.errors import InputError


def write_order(path: Path, content: object) -> None:
    with path.open("wb") as file:
        pickle.dump(content, file, pickle.HIGHEST_PROTOCOL)


def read_order(path: Path) -> Any:
    try:
        with path.open("rb") as file:
            return pickle.load(file)
    except FileNotFoundError:
        raise InputError(f"{path}: a later start of the study has taken this job's work over. Ignore it.") from None
