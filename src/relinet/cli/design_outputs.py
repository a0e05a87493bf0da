"""The files that ``relinet solve`` writes. Their paths are tried before solving, so that no answer is lost to one."""

import json
import os
import sys
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from relinet.cli.printing import finite, printable, warn
from relinet.cli.problem_flags import Posed
from relinet.errors import InputError, located
from relinet.formats.instance_file import to_document
from relinet.formats.writers.design_file import WRITERS, design_of
from relinet.result import Result
from relinet.study.files import write_text

DRAWINGS = (".png", ".svg", ".pdf")


class Outputs(NamedTuple):
    """Where one input's results go."""

    designs: list[Path]
    instance: Path | None

    def write_instance(self, posed: Posed) -> None:
        if self.instance is not None:
            write_text(self.instance, json.dumps(to_document(posed.draft), indent=1, ensure_ascii=False) + "\n")

    def write_design(self, posed: Posed, result: Result) -> bool:
        """Write every file that can be written, and tell whether none failed."""
        written = True
        for path in self.designs:
            if result.objective is None or result.check != "passed":
                warn(f"{path} was not written, since there is no design.")
                continue
            try:
                _write(path, posed, result)
            except (OSError, InputError) as error:
                print(printable(f"error: {path}: {error}"), file=sys.stderr)
                written = False
        return written


def plan_outputs(
    sources: Sequence[str],
    designs: Sequence[Path],
    instance: Path | None,
    inputs: Iterable[str | Path],
    suffixes: Sequence[str] = (*WRITERS, *DRAWINGS),
) -> list[Outputs]:
    """Fill in ``{name}`` for each source, and refuse a path that cannot be written or that would destroy a file."""
    taken = {os.path.realpath(path): "an input" for path in inputs}

    def claim(pattern: Path, source: str, endings: Sequence[str]) -> Path:
        path = Path(str(pattern).replace("{name}", Path(source).stem)).expanduser()
        with located(path):
            if path.suffix.lower() not in endings:
                raise InputError(f"the ending does not name a format. Use one of: {', '.join(endings)}.")
            if rival := taken.get(os.path.realpath(path)):
                raise InputError(f"this would overwrite {rival}. Choose another path; {{name}} is the input's name.")
            _check_writable(path)
        taken[os.path.realpath(path)] = "another output"
        return path

    return [
        Outputs(
            [claim(pattern, source, suffixes) for pattern in designs],
            None if instance is None else claim(instance, source, (".json",)),
        )
        for source in sources
    ]


def _check_writable(path: Path) -> None:
    try:
        folder = next(parent for parent in path.absolute().parents if parent.exists())
        if path.is_dir():
            raise InputError("this is a folder. Name a file.")
    except OSError as error:
        raise InputError(f"{error.strerror}. Choose another path.") from None
    if not folder.is_dir() or not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{folder} is not a folder that you may write to. Choose another path.")


def _write(path: Path, posed: Posed, result: Result) -> None:
    if path.suffix.lower() in WRITERS:
        summary = {"problem": posed.instance.problem, **result.as_dict()}
        del summary["history"]
        write_text(path, WRITERS[path.suffix.lower()](design_of(posed.draft, result.links, finite(summary))))
        return
    from relinet.analysis.plots.drawing import draw_design

    path.parent.mkdir(parents=True, exist_ok=True)
    title = f"{Path(posed.source).name}: {posed.instance.problem}, {result.status} at {result.objective:.8g}"
    draw_design(posed.draft.network, result.links, path, terminals=_terminals(posed), title=title)


def _terminals(posed: Posed) -> list[str]:
    fields = posed.draft.fields
    ends = [demand[end] for demand in fields.get("demands") or () for end in ("from", "to")]
    return list(dict.fromkeys(map(str, fields.get("terminals") or ends)))
