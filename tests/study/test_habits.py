"""What a Snakemake user types by habit, and what the console says."""

import json
import shlex
import zipfile

import yaml

from relinet.study.running import preparation
from relinet.study.spec.project import ROOT
from relinet.study.spec.settings import Settings
from relinet.study.store.run_store import Reader, stored_id


def test_a_method_with_only_errors_fails_the_study_and_the_last_lines_say_why(lab):
    broken = {"method": "methods.py:cheapest", "label": "typo", "options": {"act": "raise"}}
    lab.write(methods=["methods.py:cheapest", broken])
    lines = lab.finish(lab.start("relinet", "run", "study.yaml", "--cores", "1"), code=1).splitlines()
    assert lines[0].startswith("6 runs: 0 done, 6 missing")
    assert lines[-4:] == [
        "6 runs: 3 optimal, 3 error.",
        "The first error, of 'typo' on 'bundle': RuntimeError: no luck",
        "To solve the runs with errors again, add --retry-errors",
        "error: Every run of 'typo' is an error.",
    ]
    assert [line for line in lines[1:-4] if "cheapest" in line]
    assert not [line for line in lines if any(word in line.lower() for word in ("snakemake", "rule", "job", "profile"))]


def test_one_study_through_a_users_habits(lab):
    def snakemake(*flags):
        return lab.finish(lab.start_snakemake("--cores", "1", *flags))

    assert "3  main: cheapest" in snakemake("-n")
    assert not (lab.folder / "results/study").exists()

    snakemake("results/study/tables/summary.tex", "--no-hooks")
    assert (lab.new_solves(), [path.name for path in lab.folder.glob("results/study/tables/*")]) == (3, ["summary.tex"])

    source = lab.folder / "methods.py"
    source.write_text(source.read_text().replace("search.prove(1)", "search.prove(0.5)"))
    output = snakemake("--sdm", "conda", "--report-after-run", "--report", "report.zip")
    assert "No conda environment is made" in output
    assert any(name.endswith("summary.tex") for name in zipfile.ZipFile(lab.folder / "report.zip").namelist())
    assert "3 runs of 'cheapest' are stale" in output
    assert shlex.split(output.partition("again, use ")[2].splitlines()[0]) == [
        *("--config", "study=study.yaml", "rerun_stale=true")
    ]
    assert "missing runs stay missing" in snakemake("--touch", "--forceall")
    assert lab.new_solves() == 0

    assert "stale" not in snakemake("--forcerun", "solve_shard", "--until", "collect_runs").splitlines()[-1]
    assert (lab.new_solves(), len(set(map(stored_id, Reader(lab.plan().store).news())))) == (3, 6)


def test_a_chosen_method_is_planned_again(lab, cli):
    lab.solve()
    counts = cli("plan", lab.folder / "study.yaml", "--workdir", lab.folder, "--rerun", "cheapest", "--json").out
    assert json.loads(counts)["to_solve"] == 3


def test_only_a_few_of_many_seeds_are_built_before_the_first_run(lab):
    vary = {"seed": list(range(500)), "risk": [0.1, 0.2]}
    lab.write(problem="chance-constrained", parameters={"scenarios": 5}, vary=vary, methods=["auto"])
    tried = list(preparation._representatives(lab.plan().subjects))
    assert len(tried) <= 21
    assert {subject.values["risk"] for subject in tried} == {0.1, 0.2}


def test_the_catalogs_schema_lists_the_settings():
    listed = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text())["properties"]
    defaults = {name: field.default for name, field in Settings.model_fields.items()}
    assert {name: about["default"] for name, about in listed.items()} == defaults
