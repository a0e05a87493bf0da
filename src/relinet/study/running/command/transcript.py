"""What a program reports: each line of its output that is a JSON object with ``links``, ``bound`` or ``status``."""

import json
import math
import os
import reprlib
import sys
from typing import Any, NamedTuple

import numpy as np

from relinet.arrays import Mask, flagged
from relinet.errors import InputError
from relinet.network import Network

_FINAL = ("optimal", "infeasible", "unsupported")
_KEYS = frozenset({"links", "bound", "status", "nodes"})


class Report(NamedTuple):
    """A design, a bound or a status, with when it was printed."""

    seconds: float
    line: int
    content: Any


class Transcript:
    """Nothing is judged here, so that the program has its core to itself. ``fault`` is about the first bad report."""

    def __init__(self, network: Network, *, maximise: bool) -> None:
        self._network = network
        self._sign = -1 if maximise else 1
        self._lines = 0
        self._designs: dict[bytes, Report] = {}
        self.bounds: list[Report] = []
        self.status: Report | None = None
        self.nodes = 0
        self.reason = ""
        self.fault = ""
        self.doubt = ""
        """About the first line that was meant as a report, to all appearances, but went to the log."""

    @property
    def designs(self) -> list[Report]:
        """The distinct designs in their order, each as packed flags."""
        return list(self._designs.values())

    def unpacked(self, design: Report) -> Mask:
        return np.unpackbits(np.frombuffer(design.content, np.uint8), count=len(self._network.links)).view(np.bool_)

    def hear(self, line: bytes, seconds: float) -> bool:
        """Note a report, or pass the line on to the log. False once a report has made no sense."""
        self._lines += 1
        report = None if self.fault else self._parse(line)
        try:
            if report is not None:
                self._note(report, seconds)
        except InputError as error:
            self.fault = f"line {self._lines} of the program's output: {error}"
        if report is None or self.fault:
            os.write(sys.stdout.fileno(), line + b"\n")
        return not self.fault

    def _parse(self, line: bytes) -> dict[str, Any] | None:
        if not line.lstrip().startswith(b"{"):
            return None
        try:
            report: dict[str, Any] = json.loads(line)
        except (ValueError, RecursionError):
            if any(key.encode() in line for key in _KEYS):
                self._doubt("is not valid JSON")
            return None
        return None if _KEYS.isdisjoint(report) else report

    def _note(self, report: dict[str, Any], seconds: float) -> None:
        if (links := report.get("links")) is not None:
            if not isinstance(links, list) or not set(map(type, links)) <= {str, int}:
                raise InputError(f"'links' is {reprlib.repr(links)}. Print a list of the links' ids.")
            design = flagged(self._network.find_links(map(str, links)), len(self._network.links))
            packed = np.packbits(design | self._network.is_existing).tobytes()
            self._designs.setdefault(packed, Report(seconds, self._lines, packed))
        if (bound := report.get("bound")) is not None:
            if type(bound) not in (int, float) or not (abs(bound) <= sys.float_info.max or abs(bound) == math.inf):
                raise InputError(f"'bound' is {reprlib.repr(bound)}. Print a number.")
            best = self.bounds[-1].content if self.bounds else -self._sign * math.inf
            if math.isfinite(bound) and self._sign * bound > self._sign * best:
                self.bounds.append(Report(seconds, self._lines, float(bound)))
        if type(nodes := report.get("nodes")) is int and 0 <= nodes <= sys.maxsize:
            self.nodes = nodes
        if (status := report.get("status")) in _FINAL:
            if self.status is not None and self.status.content != status:
                raise InputError(f"the status is {status!r}, but line {self.status.line} said otherwise. Print one.")
            self.status, self.reason = Report(seconds, self._lines, status), str(report.get("message", ""))
        elif status not in (None, "feasible", "unknown"):
            self._doubt(f"has the status {reprlib.repr(status)}, which is not one of: {', '.join(_FINAL)}")

    def _doubt(self, fault: str) -> None:
        self.doubt = self.doubt or f"line {self._lines} of the program's output {fault}, and was not counted"
