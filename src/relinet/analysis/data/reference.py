"""The reference runs: the papers' studies as they were run once, and are shipped with the package."""

from pathlib import Path

import pyarrow.compute as pc

from relinet.analysis.data.runs import read_study
from relinet.errors import unknown
from relinet.study.spec.project import ROOT

FOLDER = ROOT / "results" / "reference"


def reference_runs() -> dict[str, Path]:
    """Name the shipped file of each study, to give to ``load_runs`` as its path or among those ``against``."""
    # A user's study that is called "reference" writes its own runs.parquet here.
    return {path.stem: path for path in sorted(FOLDER.glob("*.parquet")) if path.stem != "runs"}


def find_reference(name: str) -> Path:
    if name not in (shipped := reference_runs()):
        raise unknown("reference study", name, shipped)
    return shipped[name]


def references_for(runs: Path) -> list[Path]:
    """List the other shipped files that have runs on an instance of these runs."""
    instances = read_study(runs, ["instance"])[0]["instance"].combine_chunks()

    def shares_one(path: Path) -> bool:
        return bool(pc.any(pc.is_in(read_study(path, ["instance"])[0]["instance"], instances)).as_py())

    return [path for path in reference_runs().values() if not path.samefile(runs) and shares_one(path)]
