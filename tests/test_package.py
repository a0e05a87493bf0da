"""What is shipped: the wheel, the editable copy, the environments, and the weight of an import."""

import subprocess
import sys
import tomllib
import zipfile
from importlib.metadata import version

import pytest
import yaml
from packaging.requirements import Requirement

from relinet.study.spec.project import ROOT

PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]


def test_the_conda_environment_and_the_pins_agree_with_pyproject():
    *conda, pip = yaml.safe_load((ROOT / "envs/environment.yaml").read_text())["dependencies"]
    wanted = [f"python{PROJECT['requires-python']}", "pip", *PROJECT["dependencies"]]
    assert sorted([*conda, *pip["pip"]]) == sorted(wanted)
    lines = (ROOT / "envs/requirements.txt").read_text().lower().splitlines()
    pins = dict(line.split("==") for line in lines if not line.startswith("#"))
    for requirement in map(Requirement, PROJECT["dependencies"]):
        assert pins[requirement.name] in requirement.specifier
    assert version("relinet") == PROJECT["version"]


@pytest.fixture
def site(tmp_path):
    """A folder in which the wheel is installed."""
    build = [sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path]
    subprocess.run(build, cwd=ROOT, check=True, capture_output=True)
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(tmp_path / "site")
    return tmp_path / "site"


def test_mypy_finds_the_slips_in_a_users_script(site, tmp_path):
    script = [
        "import relinet",
        'result = relinet.solve(relinet.pose("links.csv", "min-cost-reliable", risk=0.01), time_limit=60)',
        'print(result.objective, relinet.reliability("links.csv", failure=0.1).unreliability)',
        'relinet.solv("a.json")',
        "result.objectiv",
        'relinet.solve("a.json", time_limt=60)',
        'relinet.pose("links.csv", rsk=0.01)',
    ]
    (tmp_path / "script.py").write_text("\n".join(script))
    command = ["env", f"PYTHONPATH={site}", sys.executable, "-m", "mypy", "script.py"]
    lines = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True).stdout.splitlines()
    assert [line.partition(": ")[0] for line in lines if ": error:" in line] == [f"script.py:{n}" for n in range(4, 8)]


def test_the_wheel_runs_a_study_of_a_users_own_method_from_an_editable_copy(site, tmp_path):
    def run(*arguments):
        command = ["env", f"PYTHONPATH={site}", sys.executable, *arguments]
        done = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
        assert done.returncode == 0, done.stdout + done.stderr
        return done.stdout

    assert str(tmp_path) in run("-c", "from relinet.study.spec.project import ROOT; print(ROOT)")
    assert str(tmp_path) in run("-c", "import relinet; print(relinet.reference_runs()['barrera'])")
    run("-m", "relinet", "init", "copy")
    assert (tmp_path / "copy/config/studies/quick.yaml").is_file()
    study = f"study={ROOT / 'examples/own-method.yaml'}"
    run("-m", "snakemake", "-s", "copy/Snakefile", "-d", "copy", "--cores", "1", "--config", study)
    assert "greedy ×5" in (tmp_path / "copy/results/own-method/tables/excess.md").read_text()


def test_init_overwrites_nothing(cli, tmp_path):
    (tmp_path / "Snakefile").write_text("mine")
    assert cli("init", tmp_path).code == 2
    assert [path.read_text() for path in tmp_path.iterdir()] == ["mine"]


def test_help_and_a_solve_load_nothing_heavy():
    script = """
import sys, relinet
from relinet.cli.app import build_app
build_app()
print(*{name.partition(".")[0] for name in sys.modules})
relinet.solve(sys.argv[1])
print(*{name.partition(".")[0] for name in sys.modules})
"""
    command = [sys.executable, "-c", script, ROOT / "tests/cases/disjoint-1.json"]
    helped, solved = map(str.split, subprocess.check_output(command, text=True).splitlines())
    assert not {"numpy", "pydantic", "numba"} & set(helped)
    assert not {"snakemake", "dask", "distributed", "pandas", "pyarrow", "matplotlib"} & set(solved)
