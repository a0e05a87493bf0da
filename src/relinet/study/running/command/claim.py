"""What a program claims, as the result that a function would have got by the same reports."""

import time
from dataclasses import replace
from typing import Any

from relinet import clock
from relinet.errors import Unsupported
from relinet.instance import Instance
from relinet.problems.registry import find_problem
from relinet.problems.solving import attempt, check
from relinet.result import Result, Status, Verdict
from relinet.search import Outcome, Search
from relinet.study.command import Command
from relinet.study.run import SETUP_SECONDS, Entrant
from relinet.study.running.command.process import Ending, Program
from relinet.study.running.command.transcript import Report, Transcript
from relinet.study.running.guard import describe_exit

_GRACE_SHARE, _GRACE_SECONDS = 0.05, 0.5
"""A program that is told its time limit gets so much longer to end by itself."""
_CHECKING_SECONDS = SETUP_SECONDS / 10
_PRINTING_ERROR = 1e-5
"""By this share a bound may pass a design, as when it was printed with six digits."""

Judged = list[tuple[Report, Verdict]]


def attempt_command(instance: Instance, entrant: Entrant, command: Command) -> tuple[Result, Ending]:
    """Run the program, and then let the check say what each of its designs is worth."""
    maximise = find_problem(instance.problem).maximise
    transcript = Transcript(instance.network, maximise=maximise)
    # No method covers some instances, and solving knows which.
    if (refusal := _claim(instance, transcript, [])).status == "unsupported":
        return replace(refusal, peak_memory_mb=None), Ending()
    assert entrant.command is not None
    grace = _GRACE_SHARE * entrant.seconds + _GRACE_SECONDS if entrant.command.asks_for("time_limit") else 0.0
    ending = Program(command, transcript.hear).watch(entrant.seconds + grace, entrant.memory_mb)
    clock.pause()
    try:
        judged = _judge(instance, transcript)
        claim = _timed(_claim(instance, transcript, judged), transcript, ending)
    finally:
        clock.resume()
    if judged and not (verdict := judged[-1][1]).feasible:
        # The run's check will fail this design again, and say why.
        links = instance.network.ids(transcript.unpacked(judged[-1][0]))
        return replace(claim, status="error", objective=verdict.objective, bound=None, links=links), ending
    if (failure := _failure(claim, transcript, ending, entrant, maximise)) is not None:
        status, message = failure
        return replace(claim, status=status, message=message, bound=_valid_bound(claim, transcript, maximise)), ending
    return replace(claim, message=claim.message or _remark(claim, transcript, ending, len(judged))), ending


def _judge(instance: Instance, transcript: Transcript) -> Judged:
    """Check designs until one fails. If there are too many, the cheapest and the last ones are those that count."""
    network, designs = instance.network, transcript.designs
    cheapest = min(designs, key=lambda design: network.costs[transcript.unpacked(design)].sum(), default=None)
    judged, end = Judged(), time.monotonic() + _CHECKING_SECONDS
    for design in dict.fromkeys(filter(None, [*designs[-1:], cheapest, *reversed(designs)])):
        judged.append((design, check(instance, network.ids(transcript.unpacked(design)))))
        if not judged[-1][1].feasible or time.monotonic() > end:
            break
    return judged


def _claim(instance: Instance, transcript: Transcript, judged: Judged) -> Result:
    return attempt(instance, _replay, options={"transcript": transcript, "judged": judged})


def _replay(_: Instance, search: Search, *, transcript: Any, judged: Any) -> Outcome:
    """A method that reports what the program did, and when."""
    objectives = {design: verdict.objective for design, verdict in judged if verdict.feasible}
    for report in sorted([*objectives, *transcript.bounds], key=lambda report: report.line):
        known = len(search.history)
        if report in objectives:
            search.offer(transcript.unpacked(report), objectives[report])
        else:
            search.prove(report.content)
        search.history[known:] = [event._replace(seconds=report.seconds) for event in search.history[known:]]
    search.nodes = transcript.nodes
    if transcript.status is None:
        return Outcome.STOPPED
    if transcript.status.content == "unsupported":
        raise Unsupported(transcript.reason)
    search.message = transcript.reason
    # The optimum may be among the designs that were not checked.
    return Outcome.COMPLETE if len(judged) == len(transcript.designs) else Outcome.STOPPED


def _timed(claim: Result, transcript: Transcript, ending: Ending) -> Result:
    seconds = ending.seconds
    if ending.stopped_at is not None and transcript.status is not None:
        seconds = transcript.status.seconds
    *reported, last = claim.history
    history = (
        *(event._replace(seconds=min(event.seconds, seconds)) for event in reported),
        last._replace(seconds=seconds),
    )
    return replace(
        claim, seconds=seconds, history=history, root_bound=None, root_seconds=None, peak_memory_mb=ending.peak_mb
    )


def _failure(
    claim: Result, transcript: Transcript, ending: Ending, entrant: Entrant, maximise: bool
) -> tuple[Status, str] | None:
    status = transcript.status and transcript.status.content
    if transcript.fault:
        return "error", transcript.fault
    if (ending.peak_mb or 0) > entrant.memory_mb:
        return "memory", f"the program passed the memory cap of {entrant.memory_mb} MB"
    if ending.code and ending.stopped_at is None:
        return "error", f"the program {describe_exit(ending.code)}" + (ending.complaint and f": {ending.complaint}")
    if status == "optimal" and claim.objective is None:
        return "error", f"the program said 'optimal', but {transcript.doubt or 'reported no design'}"
    if status == "infeasible" and claim.objective is not None:
        return "error", "the program said 'infeasible', but reported a feasible design"
    if transcript.bounds and _valid_bound(claim, transcript, maximise) is None:
        bound = transcript.bounds[-1].content
        return "error", f"the program reported the bound {bound:.15g}, but a design worth {claim.objective:.15g}"
    return None


def _valid_bound(claim: Result, transcript: Transcript, maximise: bool) -> float | None:
    """The best bound that was reported, unless a design refutes it."""
    bound: float | None = transcript.bounds[-1].content if transcript.bounds else None
    if bound is None or claim.objective is None:
        return bound
    excess = claim.objective - bound if maximise else bound - claim.objective
    return bound if excess <= 0 else claim.objective if excess <= _PRINTING_ERROR * abs(bound) else None


def _remark(claim: Result, transcript: Transcript, ending: Ending, checked: int) -> str:
    if checked < len(transcript.designs):
        return f"there was time to check only {checked:,} of its {len(transcript.designs):,} designs. Print fewer"
    if transcript.doubt or claim.status != "unknown" or transcript.bounds:
        return transcript.doubt
    hint = "" if ending.stopped_at is None else " before it was stopped. Does it flush its output?"
    return f"the program reported nothing{hint}"
