"""The longest job that the partitions, the quality of service (QOS) and the account allow."""

import getpass
import math
import os
import re
from contextlib import suppress

from relinet.study.slurm.commands import call, table

DAY_MINUTES = 24 * 60
_ACCOUNTING = ("sacctmgr", "--noheader", "--parsable2", "show")


def longest_job(partitions: str | None, account: str | None, qos: str | None, needed: int) -> int:
    """The minutes of the longest job, a day at most unless a run has ``needed`` more.

    Of several partitions the tightest counts, so that a job can start in any; but not one that is too short to use.
    """
    qos_limits = {name: _minutes(limit) for name, limit in _accounting("qos", "format=Name,MaxWall")}
    default_qos, users_limit = _association(account, qos_limits)
    users_limit = min(users_limit, qos_limits.get(qos or os.environ.get("SBATCH_QOS") or default_qos, math.inf))
    limits = [
        min(_minutes(fields.get("MaxTime", "")), qos_limits.get(fields.get("QoS", ""), math.inf), users_limit)
        for fields in _partitions(partitions)
    ] or [users_limit]
    usable = min((limit for limit in limits if limit >= needed), default=max(limits))
    return int(min(usable, max(DAY_MINUTES, needed)))


def _partitions(names: str | None) -> list[dict[str, str]]:
    try:
        lines = call("scontrol", "--all", "--oneliner", "show", "partition").splitlines()
    except ChildProcessError:
        return []
    partitions = [dict(re.findall(r"(\w+)=(\S*)", line)) for line in lines]
    if names is None:
        return [fields for fields in partitions if fields.get("Default") == "YES"]
    return [fields for fields in partitions if fields.get("PartitionName") in names.split(",")]


def _association(account: str | None, qos_limits: dict[str, float]) -> tuple[str, float]:
    """The QOS that the user's jobs get unless they ask for one, and the account's own limit."""
    user = getpass.getuser()
    account = account or next((row[1] for row in _accounting("user", user, "format=User,DefaultAccount")), None)
    for name, default, allowed, limit in _accounting("assoc", f"user={user}", "format=Account,DefaultQOS,QOS,MaxWall"):
        if name == account:
            return default or (allowed if allowed in qos_limits else "normal"), _minutes(limit)
    return "normal", math.inf


def _accounting(*query: str) -> list[list[str]]:
    with suppress(ChildProcessError):
        return table(*_ACCOUNTING, *query)
    return []


def _minutes(limit: str) -> float:
    """Read ``[days-][hours:]minutes:seconds``. Anything else means no limit."""
    if not (found := re.fullmatch(r"(?:(\d+)-)?(?:(\d+):)?(\d+):\d+", limit)):
        return math.inf
    days, hours, minutes = (int(number or 0) for number in found.groups())
    return days * DAY_MINUTES + hours * 60 + minutes
