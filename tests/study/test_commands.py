"""A method that is a program gets the same limits, check and store as a function."""

import json
import shutil
import sys

import psutil
import pytest

from relinet.errors import InputError
from relinet.study.planning.networks import read_prepared
from relinet.study.planning.reuse import plan_status
from relinet.study.running.isolation import Isolator

BEST = 'echo \'{"links": ["e1", "e2"]}\''
DEAR = 'echo \'{"links": ["e1", "e5"]}\''
OPTIMAL = 'echo \'{"status": "optimal"}\''
HOG = f"'{sys.executable}' -c 'import time; x = b\"x\" * 2**29; time.sleep(60)'"
# Each script, with the status, objective, bound and words of the message that it must end in.
SCRIPTS = {
    "exact": (f"echo hello; {DEAR}; echo '{{\"bound\": 2}}'; {BEST}; {OPTIMAL}", "optimal", 3, 3, ""),
    "worse-later": (f"{BEST}; {DEAR}; echo '{{\"depth\": 1}}'", "feasible", 3, None, ""),
    "closed": ('printf \'{"links": ["e2", "e1"], "bound": 3}\'', "optimal", 3, 3, ""),
    "infeasible": ('echo \'{"status": "infeasible"}\'', "infeasible", None, None, ""),
    "declines": ('echo \'{"status": "unsupported", "message": "no"}\'', "unsupported", None, None, "no"),
    "silent": ("true", "unknown", None, None, "reported nothing"),
    "not-json": ("echo \"{'links': ['e1']}\"", "unknown", None, None, "line 1 of the program's output is not valid"),
    "exit": (f"{BEST}; {OPTIMAL}; echo no licence >&2; exit 3", "error", 3, None, "status 3: no licence"),
    "crash": (f"{BEST}; kill -SEGV $$", "error", 3, None, "signal 11"),
    "unknown-id": (
        'echo; echo \'{"links": ["e13"]}\'; sleep 60',
        "error",
        None,
        None,
        "line 2 of the program's output",
    ),
    "garbage": ("echo '{\"links\": 2}'", "error", None, None, "Print a list"),
    "nan": ("echo '{\"bound\": NaN}'", "error", None, None, "Print a number"),
    "cheat": (f'echo \'{{"links": ["e1"]}}\'; {BEST}; {OPTIMAL}', "error", 1, None, "fails the check"),
    "empty-claim": (OPTIMAL, "error", None, None, "no design"),
    "false-bound": (f"{DEAR}; echo '{{\"bound\": 7}}'", "error", 6, None, "bound 7, but a design worth 6"),
    "both": (f'{BEST}; echo \'{{"status": "infeasible"}}\'', "error", 3, None, "but reported a feasible design"),
    "hog": (f"{DEAR}; {HOG}", "memory", 6, None, "cap of 100 MB"),
}


def script(lab, text, name="solver"):
    path = lab.folder / name
    path.unlink(missing_ok=True)
    path.write_text(f"#!/bin/sh\n{text}\n")
    path.chmod(0o755)


def test_what_a_program_prints_and_how_it_ends_decide_its_run(lab):
    for name, (text, *_) in SCRIPTS.items():
        script(lab, text, name)
    lab.write(paths=[2], methods=[{"command": [f"./{name}"]} for name in SCRIPTS], limits={"memory_mb": 100})
    lab.solve()
    rows = {row["method"]: row for row in lab.rows()}
    for name, (_, *answer, words) in SCRIPTS.items():
        assert [rows[name][column] for column in ("status", "objective", "bound")] == answer, rows[name]
        assert words in rows[name]["message"]
    assert [event[1:] for event in json.loads(rows["exact"]["history"])] == [[6, None], [6, 2], [3, 2], [3, 3], [3, 3]]
    assert (rows["exact"]["log"], rows["exact"]["check"], rows["cheat"]["check"]) == ("hello\n", "passed", "failed")
    assert (rows["exact"]["peak_memory_mb"] or 0) < 20


def test_reports_survive_the_time_limit_and_no_process_does(lab):
    script(lab, f"trap '' TERM; {DEAR}; echo '{{\"bound\": 2}}'; sleep 300 & echo $! > pid; wait", "deaf")
    script(lab, f"bye() {{ {BEST}; exit 143; }}; trap bye TERM; sleep 300 & wait", "polite")
    script(lab, f"{BEST}; sleep 300 & echo $! > orphan", "careless")
    methods = [{"command": [f"./{name}"]} for name in ("deaf", "polite", "careless")]
    lab.write(paths=[2], methods=methods, limits={"seconds": 1})
    lab.solve()
    answers = [(row["status"], row["objective"], row["bound"]) for row in lab.rows()]
    assert answers == [("feasible", 6, 2), ("feasible", 3, None), ("feasible", 3, None)]
    pids = [int((lab.folder / name).read_text()) for name in ("pid", "orphan")]
    lab.wait_for_end([psutil.Process(pid) for pid in pids if psutil.pid_exists(pid)])


def test_a_program_killed_from_outside_is_tried_again(lab):
    script(lab, f"[ -e tried ] || {{ touch tried; kill -TERM $$; }}; {BEST}; {OPTIMAL}")
    lab.write(paths=[2], methods=[{"command": ["./solver"]}])
    lab.solve()
    assert [row["status"] for row in lab.rows()] == ["optimal"]


def test_placeholders_are_filled_and_no_shell_reads_them(lab):
    script(lab, 'cp "$1" seen.json; shift; echo "$@"')
    command = ["./solver", "{instance}", "{seed}", "-t={time_limit}", "{text}", "{{text}}", "${HOME}", 4]
    lab.write(paths=[2], methods=[{"command": command, "seeds": [7], "vary": {"text": ["$(exit 1) {seed}", 2.0]}}])
    lab.solve()
    assert [row["log"] for row in lab.rows()] == [
        f"7 -t=30 {text} {{text}} ${{HOME}} 4\n" for text in ("$(exit 1) {seed}", 2)
    ]
    assert json.loads((lab.folder / "seen.json").read_text()).items() >= {"paths": 2, "terminals": ["s", "t"]}.items()


def test_a_program_of_another_folders_study_maximises_on_the_scenarios_that_the_check_sees(lab):
    script(lab, 'cp "$1" seen.json; echo \'{"links": ["a"], "bound": 1}\'; echo \'{"links": []}\'')
    link = {"id": "a", "from": "s", "to": "t", "cost": 1, "failure": 0.3}
    (lab.folder / "bundle.json").write_text(json.dumps({"format": 1, "links": [link]}))
    methods = [{"command": ["./solver", "{instance}"]}]
    lab.write(problem="max-reliability", vary={"budget": [1], "scenarios": [50], "fresh_samples": [0]}, methods=methods)
    (lab.folder / "sub").mkdir()
    (lab.folder / "sub/heir.yaml").write_text("extends: ../study.yaml")
    lab.solve("sub/heir")
    (row,) = lab.rows("sub/heir")
    spared = [not scenario["failed"] for scenario in json.loads((lab.folder / "seen.json").read_text())["scenarios"]]
    assert (row["status"], row["objective"], row["bound"]) == ("feasible", sum(spared) / 50, 1)


def test_exactly_the_runs_of_a_changed_file_are_stale(lab):
    (lab.folder / "data").mkdir()
    for name in ("one", "two", "a.ini", "b.ini", "data/table"):
        script(lab, BEST, name)
    methods = [
        {"command": ["./one", "--config={config}"], "label": "one", "vary": {"config": ["a.ini", "b.ini"]}},
        {"command": ["sh", "two"], "files": ["data"]},
    ]
    lab.write(paths=[2], methods=methods)
    lab.solve()
    changes = {"one": ["one config=a.ini", "one config=b.ini"], "b.ini": ["one config=b.ini"], "data/table": ["two"]}
    for name, stale in changes.items():
        script(lab, DEAR, name)
        assert list(plan_status(lab.plan()).stale_methods) == stale
        script(lab, BEST, name)
        assert plan_status(lab.plan()).stale == 0


def test_the_planned_program_runs_where_its_files_have_changed_or_are_missing(lab):
    (lab.folder / "data").mkdir()
    script(lab, BEST, "data/answer")
    script(lab, OPTIMAL, "status")
    script(lab, 'data/answer; "$1"')
    lab.write(paths=[2], methods=[{"command": ["./solver", str(lab.folder / "status")], "files": ["data/*"]}])
    (run,) = lab.shard().runs
    network = read_prepared(lab.folder, run.case.network)
    with Isolator(lambda _: network) as isolator:
        rows = [isolator.solve(run)]
        script(lab, DEAR, "data/answer")
        rows.append(isolator.solve(run))
        shutil.rmtree(lab.folder)
        rows.append(isolator.solve(run))
    assert [(row["status"], row["objective"], row["fingerprint"]) for row in rows] == [
        ("optimal", 3, run.entrant.fingerprint)
    ] * 3


@pytest.mark.parametrize(
    ("method", "words"),
    [
        ({"command": ["./absent"]}, "there is no file .*absent. Compile it"),
        ({"command": ["solver"]}, "Write './solver'"),
        ({"command": ["./methods.py"]}, "chmod"),
        ({"command": "./solver {instance}"}, "list of words"),
        ({"command": ["./solver", "{instanse}"]}, "Did you mean 'instance'"),
        ({"command": ["./solver"], "vary": {"depth": [1]}}, "Put {depth} in the command"),
        ({"command": ["./solver", "{seed}"], "vary": {"seed": [1]}}, "'seeds'"),
        ({"command": ["./solver"], "files": ["lib"]}, "matches 'lib'"),
        ({"command": ["./solver"], "method": "auto"}, "exactly one of"),
        ({"method": "auto", "seeds": [-1]}, r"seeds\[0\]"),
        ({"method": "auto", "vary": {"solver": ["cplex"]}}, "'scip'"),
    ],
)
def test_a_bad_method_is_refused_when_the_study_is_planned(lab, method, words):
    script(lab, BEST)
    lab.write(methods=[method])
    with pytest.raises(InputError, match=words):
        lab.plan()


def test_a_folder_that_cannot_be_written_is_one_message(cli, tmp_path):
    (tmp_path / "results").write_text("a file")
    finished = cli("merge", "reference:barrera", "--workdir", tmp_path)
    assert finished.code
    assert finished.err.startswith(f"error: {tmp_path / 'results'}")
