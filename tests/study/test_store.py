import errno
import json
import os
import subprocess
import sys
import time

import pytest

from relinet import InputError
from relinet.study.store import journal as journals
from relinet.study.store import run_store
from relinet.study.store.journal import open_journal
from relinet.study.store.run_store import Reader, compact, merge


def add(store, *tasks):
    with open_journal(store) as journal:
        for task in tasks:
            journal.append({"task": task, "started": "noon", "host": "here", "links": ["a"]})


def tasks(store):
    return sorted(row["task"] for row in Reader(store).news())


def test_torn_and_garbled_lines_cost_only_themselves(tmp_path):
    add(tmp_path, "a", "b", "c")
    (journal,) = (tmp_path / "journals").iterdir()
    first, second, third = journal.read_bytes().splitlines(keepends=True)
    journal.write_bytes(first + b"\0\0\xff\n" + second + third[:-9])
    assert tasks(tmp_path) == ["a", "b"]


def test_compaction_keeps_every_row_and_spares_a_journal_in_use(tmp_path):
    reader = Reader(tmp_path)
    with open_journal(tmp_path) as busy:
        for at in range(40):
            add(tmp_path, f"{at:02}")
            compact(tmp_path)
        busy.append({"task": "late", "started": "noon", "host": "here"})
        assert len({row["task"] for row in reader.news()}) == 41
    assert reader.news() == []
    assert len(list((tmp_path / "parts").iterdir())) < 34
    assert tasks(tmp_path) == [*(f"{at:02}" for at in range(40)), "late"]


def test_stores_merge_once(tmp_path, cli):
    ours, theirs = tmp_path / "results" / "store", tmp_path / "theirs"
    add(ours, "a", "b")
    add(theirs, "b", "c")
    assert "1 new" in cli("merge", theirs, "--workdir", tmp_path).out
    assert merge(ours, theirs) == 0
    assert (tasks(ours), tasks(theirs)) == (["a", "b", "c"], ["b", "c"])
    assert cli("merge", tmp_path / "nowhere", "--workdir", tmp_path).code == 2


def test_a_newer_format_is_refused_and_left_alone(tmp_path):
    add(tmp_path, "a")
    newer = tmp_path / "journals" / "newer.jsonl"
    newer.write_text(json.dumps({"format": 2}) + "\n")
    with pytest.raises(InputError, match="Upgrade"):
        compact(tmp_path)
    assert newer.exists()


def test_a_killed_writers_journal_is_compacted(tmp_path):
    writer = """if True:
        import os, pathlib, sys
        from relinet.study.store.journal import open_journal
        with open_journal(pathlib.Path(sys.argv[1])) as journal:
            journal.append({"task": "last words", "started": "noon", "host": "here"})
            os._exit(0)"""
    subprocess.run([sys.executable, "-c", writer, tmp_path], check=True)
    compact(tmp_path)
    assert (tasks(tmp_path), list((tmp_path / "journals").iterdir())) == (["last words"], [])


def test_another_nodes_journal_is_taken_only_after_a_day_and_its_writer_then_begins_anew(tmp_path, monkeypatch):
    with open_journal(tmp_path) as journal:
        journal.append({"task": "before", "started": "noon", "host": "here"})
        monkeypatch.setattr(journals, "_machine", lambda: "elsewhere")
        compact(tmp_path)
        assert journal.path.exists()
        tomorrow = time.time() + 25 * 3600
        monkeypatch.setattr(journals.time, "time", lambda: tomorrow)
        compact(tmp_path)
        assert not journal.path.exists()
        journal.append({"task": "later", "started": "noon", "host": "here"})
    assert tasks(tmp_path) == ["before", "later"]


def test_a_stale_file_handle_is_read_again(tmp_path, monkeypatch):
    add(tmp_path, "a", "b")

    def compacted_by_another_client(*_):
        monkeypatch.undo()
        compact(tmp_path)
        raise OSError(errno.ESTALE, "Stale file handle")

    monkeypatch.setattr(run_store, "_parse", compacted_by_another_client)
    assert tasks(tmp_path) == ["a", "b"]


def test_a_journal_is_deleted_only_after_its_parts_name_is_on_disk(tmp_path, monkeypatch):
    add(tmp_path, "a")
    synced = {}

    def note(descriptor):
        synced[os.fstat(descriptor).st_ino] = len(list(tmp_path.glob("*/*.parquet"))), len(list(tmp_path.glob("j*/*")))

    monkeypatch.setattr(os, "fsync", note)
    compact(tmp_path)
    assert synced[(tmp_path / "parts").stat().st_ino] == (1, 1)


def test_reading_a_few_tasks_needs_no_memory_for_the_others(tmp_path):
    rows = [{"task": f"t{at}", "log": os.urandom(1000).hex()} for at in range(30_000)]
    run_store.write_runs(tmp_path / "parts" / "large.parquet", rows)
    reader = """if True:
        import pathlib, sys, pyarrow
        from relinet.study.store.run_store import Reader
        rows = Reader(pathlib.Path(sys.argv[1]), tasks={"t7", "t29999"}).news()
        print(len(rows), pyarrow.default_memory_pool().max_memory() // 2**20)"""
    found, megabytes = map(int, subprocess.check_output([sys.executable, "-c", reader, tmp_path]).split())
    assert found == 2
    assert megabytes < 20  # The part holds 60.
