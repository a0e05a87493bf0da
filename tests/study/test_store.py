import json

import pytest

from relinet import InputError
from relinet.study.store.run_store import Reader, compact, merge, open_journal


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
    assert len(list((tmp_path / "parts").iterdir())) < 33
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
