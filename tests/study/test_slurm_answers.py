"""Reading SLURM's answers, as recorded from a cluster with accounting."""

import pytest

from relinet.study.slurm import commands, limits, queue, refusals
from relinet.study.slurm.limits import longest_job
from relinet.study.slurm.queue import Queue
from relinet.study.slurm.refusals import Refusals

PARTITIONS = """\
PartitionName=main AllowQos=ALL Default=YES QoS=N/A MaxTime=UNLIMITED
PartitionName=short AllowQos=ALL Default=NO QoS=N/A MaxTime=00:30:00
PartitionName=gpu AllowQos=ALL Default=NO QoS=gpus MaxTime=2-00:00:00
"""


@pytest.fixture
def answers(monkeypatch):
    """What each command prints, by a word in it. Any other fails."""
    known = {}

    def call(*command):
        known.setdefault("calls", []).append(command)
        if (word := next((word for word in command if word in known), None)) is None:
            raise ChildProcessError("no answer")
        return known[word]

    for module in (commands, limits, queue):
        monkeypatch.setattr(module, "call", call)
    monkeypatch.delenv("SBATCH_QOS", raising=False)
    return known


@pytest.mark.parametrize(
    ("partition", "needed", "minutes"),
    [(None, 5, 1440), (None, 3000, 3000), ("short,gpu", 5, 30), ("short,gpu", 45, 1440), ("short", 45, 30)],
)
def test_a_job_fits_every_listed_partition_that_is_of_use(answers, partition, needed, minutes):
    answers["partition"] = PARTITIONS
    assert longest_job(partition, None, None, needed) == minutes


def test_the_limits_of_the_partitions_qos_the_users_qos_and_the_account_count(answers):
    answers["partition"] = PARTITIONS
    answers["qos"] = "normal|12:00:00\ngpus|04:00:00\ndebug|00:15:00\nlong|7-00:00:00\n"
    answers["user"] = "ada|lab\n"
    answers["assoc"] = "course|debug|debug,normal|\nlab||long,normal|20:00:00\n"
    assert longest_job(None, None, None, 5) == 720
    assert longest_job("gpu", None, None, 5) == 240
    assert longest_job(None, "course", None, 5) == 15
    assert longest_job(None, None, "long", 5) == 1200


def test_accounting_tells_the_end_of_a_forgotten_job_but_cannot_keep_it_alive(answers):
    answers["squeue"] = "1|RUNNING|None|main\n"
    answers["sacct"] = "2|OUT_OF_MEMORY\n3|CANCELLED by 1000\n4|RUNNING\n"
    states = {job.id: job.state for job in Queue("study").poll("12345").values()}
    assert states == {"1": "RUNNING", "2": "OUT_OF_MEMORY", "3": "CANCELLED", "4": "GONE", "5": "GONE"}


def test_no_job_counts_as_gone_while_slurm_does_not_answer(answers, capsys):
    watched = Queue("study")
    assert [watched.poll(["1"]), watched.poll(["1"])] == [None, None]
    assert capsys.readouterr().err.count("does not answer") == 1


def test_a_reason_for_pending_is_said_once_and_a_final_one_ends_the_job(answers, monkeypatch, capsys):
    monkeypatch.setattr(queue, "_QUIET_SECONDS", -1.0)
    answers["squeue"] = (
        "1|PENDING|Priority|main\n2|PENDING|QOSMaxWallDurationPerJobLimit|main\n3|PENDING|PartitionTimeLimit|short,gpu\n"
    )
    watched = Queue("study")
    assert not any(job.has_ended for job in watched.poll("123").values())
    assert [job.has_ended for job in watched.poll("123").values()] == [False, True, False]
    assert answers["calls"][-1] == ("scancel", "--name=study", "2")
    assert capsys.readouterr().err.count("1 SLURM job is pending, for the reason Priority") == 1


def test_only_a_passing_refusal_is_tried_again_and_not_for_ever(monkeypatch):
    refused = Refusals()
    assert refused.pause_after("sbatch: error: invalid partition specified: nowhere") is None
    assert refused.pause_after("sbatch: error: QOSMaxSubmitJobPerUserLimit")
    assert refused.pause_after("sbatch: error: Socket timed out on send/recv operation")
    monkeypatch.setattr(refusals, "_PATIENCE_SECONDS", -1.0)
    assert refused.pause_after("sbatch: error: Socket timed out on send/recv operation") is None
