"""The Snakefile itself, as users run it."""

import json
import os
import shutil
import signal

import pytest


def test_a_study_runs_once_and_deleted_outputs_come_back_without_solving(lab):
    lab.snakemake()
    assert (lab.new_solves(), lab.answers()) == (3, lab.expected())
    assert "Nothing to be done" in lab.snakemake()
    table = lab.folder / "results/study/tables/summary.md"
    table.unlink()
    shutil.rmtree(lab.folder / ".snakemake")
    lab.snakemake()
    assert (lab.new_solves(), table.exists()) == (0, True)
    lab.write(paths=[3, 1])
    shutil.rmtree(lab.folder / ".snakemake")
    lab.snakemake()
    assert (lab.new_solves(), lab.answers()) == (0, lab.expected())


def test_ctrl_c_and_sigkill_leave_no_solver_and_no_lock_and_lose_no_run(lab, cli):
    lab.write(options={"act": "hang", "at": 3})
    interrupted = lab.start_snakemake("--cores", "1")
    processes = lab.wait_for_hang()
    assert "running already" in lab.snakemake(code=2)
    os.killpg(interrupted.pid, signal.SIGINT)
    interrupted.communicate(timeout=60)
    lab.wait_for_end(processes)
    assert lab.new_solves() == 3

    assert cli("report", lab.folder / "study.yaml", "--workdir", lab.folder).code == 0
    assert "partial" in (lab.folder / "results/study/partial/tables/summary.md").read_text().lower()

    killed = lab.start_snakemake("--cores", "1")
    processes = lab.wait_for_hang()
    killed.kill()
    lab.wait_for_end(processes)
    assert lab.new_solves() == 1

    lab.mend()
    lab.snakemake()
    assert (lab.new_solves(), lab.answers()) == (1, lab.expected())


def test_a_failed_check_fails_the_study_but_leaves_its_report(lab):
    lab.write(options={"act": "cheat", "at": 2})
    assert "check" in lab.finish(lab.start("relinet", "run", "study.yaml", "--cores", "2"), code=1)
    assert (lab.folder / "results/study/report.html").exists()
    assert [status for _, status, _ in lab.answers()] == ["optimal", "error", "optimal"]


def test_snakemake_gives_bad_input_one_message(lab):
    lab.write(methods=["atuo"])
    output = lab.snakemake(code=2)
    assert "Did you mean 'auto'?" in output
    assert "Traceback" not in output


@pytest.mark.parametrize("command", ["run", "plan"])
def test_an_unknown_study_or_setting_is_named(cli, command):
    assert "'quick'" in cli(command, "quik").err
    assert "'max_jobs'" in cli(command, "quick", "--set", "max_job=3").err


def test_a_failed_download_is_one_message_with_the_manual_route(lab, cli, no_downloads):
    lab.write(networks=[{"orlib": "rcsp1"}])
    study = lab.folder / "study.yaml"
    assert json.loads(cli("plan", study, "--workdir", lab.folder, "--json").out)["missing"] == 3
    done = cli("run", study, "--workdir", lab.folder, *no_downloads)
    assert (done.code, "--data" in done.err) == (2, True)


def test_runs_that_another_study_mended_are_collected(lab):
    for name in ("study", "other"):
        lab.write(name, paths=[1, 2], options={"act": "raise", "at": 2})
    lab.snakemake()
    assert [status for _, status, _ in lab.answers()] == ["optimal", "error"]
    lab.mend()
    lab.solve("other", retry_errors=True)
    lab.snakemake()
    assert lab.answers() == lab.expected()
