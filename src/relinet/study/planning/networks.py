"""A study's networks: named by their content when it is planned, and got or generated when they are needed."""

import glob
import json
import os
import re
import sys
from collections.abc import Iterable, Iterator
from concurrent.futures import ProcessPoolExecutor
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import lru_cache
from multiprocessing import get_context
from pathlib import Path
from typing import Any, cast

import numpy as np
from platformdirs import user_cache_path

from relinet.errors import InputError, located
from relinet.formats.instance_file import read_instance_file, to_document
from relinet.formats.libraries import fetch, known_digest
from relinet.formats.reading import read_network
from relinet.generators.family import find_family
from relinet.instance import Draft
from relinet.own_code import is_own, short_name
from relinet.study.files import write_text
from relinet.study.keys import canonical, digest
from relinet.study.planning.code.fingerprint import family_fingerprint
from relinet.study.spec.config import Source
from relinet.study.spec.settings import Settings
from relinet.study.spec.sweep import expand
from relinet.validation import validate

LIBRARIES = ("orlib", "sndlib")

_MAX_GENERATED_FILES = 200
"""More networks than this of our own generators are not written out, but generated again by the job that needs them."""
_BATCH = 500
_MAX_CORES = 8
_INDEX = ".generated"
"""The ending of a file that holds, by digest, the generator, parameters and reading options of such networks."""


@dataclass(frozen=True)
class PlannedNetwork:
    """One network of a source. ``origin`` is a path or a name, and ``parameters`` are a generator's."""

    name: str
    source: Source
    origin: str
    parameters: dict[str, Any]
    digest: str = ""


def network_path(workdir: Path, network: str) -> Path:
    """Where the network with this digest is kept as an instance file."""
    return workdir / "instances" / "prepared" / f"{network}.json"


def read_prepared(workdir: Path, network: str) -> str:
    """The instance file of a network that :meth:`Networks.keep_all` has kept."""
    path = network_path(workdir, network)
    try:
        return path.read_text(encoding="utf-8")
    except FileNotFoundError:
        indexes = sorted(path.parent.glob(f"*{_INDEX}"), key=lambda index: -index.stat().st_mtime)
        if (order := next(filter(None, (_read_index(index).get(network) for index in indexes)), None)) is None:
            raise
    draft = _generate(*order)
    if _content_digest(draft) != network:
        raise InputError(f"generator {order[0]!r}: it makes another network here. Install the same relinet and numpy.")
    return json.dumps(to_document(draft))


class Networks:
    """Gets the networks of one working folder."""

    def __init__(self, workdir: Path, settings: Settings) -> None:
        self._workdir = workdir
        self._settings = settings

    def plan(self, source: Source) -> list[PlannedNetwork]:
        """List a source's networks with their digests, downloading and generating as little as possible."""
        networks = list(_list(source))
        # A user's generator may read files, as `nodes` does, so what it made last time says nothing.
        if source.generator is not None and not is_own(source.generator) and "nodes" not in source.read:
            return self._plan_generated(source.generator, networks)
        return [replace(network, digest=self._digest(network)) for network in networks]

    def build(self, network: PlannedNetwork) -> Draft:
        """Generate, read or download a network."""
        source, origin = network.source, network.origin
        if source.kind in LIBRARIES:
            data = self._settings.data
            url = getattr(self._settings, f"{source.kind}_url")
            folder = None if data is None else self._workdir / Path(data).expanduser()
            cache = self._workdir / "instances"
            origin = str(fetch(source.kind, origin, cache=cache, folder=folder, url=url))
        if source.generator is None:
            return read_network(f"topohub:{origin}" if source.topohub else Path(origin), **cast(Any, source.read))
        return _generate(origin, network.parameters, source.read)

    def keep(self, network: PlannedNetwork) -> Path:
        """Make sure that the network is on disk under its digest."""
        path = network_path(self._workdir, network.digest)
        if not path.exists():
            draft = self.build(network)
            if network.source.kind not in LIBRARIES and _content_digest(draft) != network.digest:
                remedy = "Let it draw by a seed alone" if network.source.generator else "Start the study again"
                raise InputError(f"{network.origin}: its network changed after the study was planned. {remedy}.")
            write_text(path, json.dumps(to_document(draft)))
        return path

    def keep_all(self, networks: Iterable[PlannedNetwork]) -> None:
        """Make sure that :func:`read_prepared` finds each of the networks."""
        distinct = {network.digest: network for network in networks}
        orders = {
            name: [network.origin, network.parameters, network.source.read]
            for name, network in distinct.items()
            if network.source.generator is not None and not is_own(network.origin)
        }
        if len(orders) > _MAX_GENERATED_FILES:
            write_text(network_path(self._workdir, digest(*orders)).with_suffix(_INDEX), json.dumps(orders))
            distinct = {name: network for name, network in distinct.items() if name not in orders}
        for network in distinct.values():
            self.keep(network)

    def _digest(self, network: PlannedNetwork) -> str:
        source = network.source
        if source.kind not in LIBRARIES or not (pinned := known_digest(source.kind, network.origin)):
            return _content_digest(self.build(network))
        named = digest(pinned, canonical(source.read)) if source.read else pinned
        if "nodes" not in source.read:
            return named
        # That digest misses an edit to the table of nodes, so it stands only for a network that is kept under it.
        content, kept = _content_digest(self.build(network)), network_path(self._workdir, named)
        return named if kept.exists() and _content_digest(read_instance_file(kept)) == content else content

    def _plan_generated(self, generator: str, networks: list[PlannedNetwork]) -> list[PlannedNetwork]:
        code = digest(family_fingerprint("generator", generator), np.__version__)
        memo = user_cache_path("relinet") / "digests" / f"{code}.json"
        known = {}
        with suppress(OSError, ValueError):
            known = json.loads(memo.read_text())
        names = [canonical([network.parameters, network.source.read]) for network in networks]
        if new := {name: network for name, network in zip(names, networks, strict=True) if name not in known}:
            known.update(zip(new, _generated_digests(list(new.values())), strict=True))
            with suppress(OSError):
                write_text(memo, json.dumps(known))
        return [replace(network, digest=known[name]) for name, network in zip(names, networks, strict=True)]


def _generate(generator: str, parameters: dict[str, Any], read: dict[str, Any]) -> Draft:
    with located(f"generator {generator!r}"):
        family = find_family("generator", generator)
        draft: Draft = family.generate(validate(family.Parameters, parameters, key="parameter"))
    return read_network(draft, **read) if read else draft


def _generated_digests(networks: list[PlannedNetwork]) -> list[str]:
    """A run's key needs its network's content, so all must be made before the first run: on several cores if many."""
    orders = [(network.origin, network.parameters, network.source.read) for network in networks]
    cores = min(len(os.sched_getaffinity(0)) if sys.platform == "linux" else 1, len(orders) // _BATCH, _MAX_CORES)
    if cores < 2:
        return list(map(_generated_digest, orders))
    with ProcessPoolExecutor(cores, get_context("fork")) as pool:
        return list(pool.map(_generated_digest, orders, chunksize=_BATCH))


def _generated_digest(order: tuple[str, dict[str, Any], dict[str, Any]]) -> str:
    return _content_digest(_generate(*order))


@lru_cache(maxsize=16)
def _read_index(path: Path) -> dict[str, list[Any]]:
    return cast(dict[str, list[Any]], json.loads(path.read_bytes()))


def _content_digest(draft: Draft) -> str:
    fields = canonical([draft.problem, dict(draft.fields)])
    return digest(draft.network.digest, fields) if draft.fields else draft.network.digest


def _list(source: Source) -> Iterator[PlannedNetwork]:
    origin = getattr(source, source.kind)
    if source.generator is not None:
        sets = expand(source)
        changing = [key for key in sets[0] if any(other.get(key) != sets[0][key] for other in sets)]
        for values in sets:
            default = "-".join([short_name(origin), *(str(values.get(key)) for key in changing)])
            yield PlannedNetwork(_fill(source.name, values) if source.name else default, source, origin, values)
    elif source.file is not None and "*" in origin and not Path(origin).exists():
        paths = sorted(glob.glob(glob.escape(origin).replace("[*]", "*")))  # noqa: PTH207 (the pattern is absolute)
        if not paths:
            raise InputError(f"no file matches {origin}. Correct the pattern.")
        yield from (PlannedNetwork(Path(path).stem, source, path, {}) for path in paths)
    else:
        yield PlannedNetwork(source.name or Path(origin).stem, source, origin, {})


def _fill(template: str, values: dict[str, Any]) -> str:
    return re.sub(r"\{(\w+)\}", lambda match: str(values.get(match[1], match[0])), template)
