"""The files that ``relinet solve`` writes. Their paths are tried before solving, so that no answer is lost to one."""

import json
import os
import sys
from collections import Counter
from collections.abc import Iterable, Sequence
from pathlib import Path
from typing import NamedTuple

from relinet.cli.printing import finite, printable, warn
from relinet.cli.problem_flags import Posed
from relinet.cli.upgrade import added_links, as_target, headline, is_upgrade
from relinet.errors import InputError, located
from relinet.formats.instance_file import to_document
from relinet.formats.writers.design_file import WRITERS, design_of
from relinet.problems.standalone import standalone_document
from relinet.result import Result
from relinet.study.files import write_text

PAGE = ".html"
DRAWINGS = (".png", ".svg", ".pdf")


class Outputs(NamedTuple):
    """Where one input's results go."""

    designs: list[Path]
    instance: Path | None

    def require_fit(self, posed: Posed) -> None:
        for path in self.designs:
            if path.suffix.lower() == PAGE and as_target(posed) is None:
                raise InputError(
                    f"{path}: the page is for a risk or a budget without scenarios. Choose another ending."
                )

    def write_instance(self, posed: Posed, *, list_scenarios: bool) -> None:
        if self.instance is not None:
            document = (standalone_document if list_scenarios else to_document)(posed.draft)
            write_text(self.instance, json.dumps(document, indent=1, ensure_ascii=False) + "\n")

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
    suffixes: Sequence[str] = (*WRITERS, *DRAWINGS, PAGE),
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
    if path.suffix.lower() == PAGE:
        from relinet.cli.upgrade_page import upgrade_page

        write_text(path, upgrade_page(posed, result))
        return
    from relinet.analysis.plots.drawing import draw_design

    path.parent.mkdir(parents=True, exist_ok=True)
    demands = [(str(each["from"]), str(each["to"])) for each in posed.draft.fields.get("demands") or ()]
    answer = f"{posed.instance.problem}, {result.status} at {result.objective:.8g}"
    if is_upgrade(posed):
        answer = f"{headline(added_links(posed, result)).rstrip('.').lower()} ({result.status})"
    title = f"{Path(posed.source).name}: {answer}"
    draw_design(posed.draft.network, result.links, path, terminals=_terminals(posed), demands=demands, title=title)


def _terminals(posed: Posed) -> list[str]:
    fields = posed.draft.fields
    ends = [demand[end] for demand in fields.get("demands") or () for end in ("from", "to")]
    ends += [node for each in fields.get("requirements") or () for node in each.get("terminals") or ()]
    counts = Counter(map(str, fields.get("terminals") or ends))
    # Where every node has a requirement, only a hub is worth marking.
    return [node for node, count in counts.items() if count > 1 or len(counts) < len(posed.draft.network.nodes)]
