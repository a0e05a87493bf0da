"""The manual's examples run, its links lead somewhere, and it lists what the schemas accept."""

import doctest
import re
import shlex
import shutil
from importlib import import_module

import pytest

from relinet.study.spec import config
from relinet.study.spec.project import ROOT
from relinet.study.spec.settings import Settings

PAGES = [ROOT / "README.md", ROOT / "config/README.md", *sorted(ROOT.glob("docs/**/*.md"))]


def blocks(page, language):
    return re.findall(
        rf"^```{language}\n(.*?)^```", (ROOT / page).read_text(encoding="utf-8"), re.DOTALL | re.MULTILINE
    )


@pytest.fixture
def checkout(tmp_path, monkeypatch):
    shutil.copytree(ROOT / "instances/examples", tmp_path / "instances/examples")
    monkeypatch.chdir(tmp_path)
    return tmp_path


def test_the_readme_takes_a_newcomer_to_a_map_and_a_table(cli, checkout):
    lines = "".join(blocks("README.md", "sh")).replace("\\\n", "").splitlines()
    assert [cli(*shlex.split(line)[1:]).code for line in lines if line.startswith("relinet ")] == [0, 0]
    assert (checkout / "upgrade.png").read_bytes().startswith(b"\x89PNG")
    table = (checkout / "results/papers/barrera/tables/table1.md").read_text(encoding="utf-8")
    quoted = re.findall(r"\b0\.\d{5}\b", (ROOT / "README.md").read_text(encoding="utf-8"))
    assert quoted
    assert all(figure in table for figure in quoted)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md", "docs/extending.md"])
def test_python_examples_meet_their_own_assertions(page, checkout):
    example = "\n".join(blocks(page, "python"))
    assert "assert " in example
    exec(example, {})


def test_the_example_study_is_valid(cli, checkout):
    (checkout / "study.yaml").write_text(blocks("docs/studies.md", "yaml")[0])
    assert "24 runs" in cli("plan", "study.yaml").out


def test_docstring_examples_hold():
    sources = [path for path in ROOT.glob("src/relinet/**/*.py") if ">>> " in path.read_text(encoding="utf-8")]
    for path in sources:
        name = ".".join(path.relative_to(ROOT / "src").with_suffix("").parts).removesuffix(".__init__")
        assert doctest.testmod(import_module(name)).failed == 0, name


def test_links_lead_to_files():
    for page in PAGES:
        for target in re.findall(r"\]\((?!https?:)([^)#]+)", page.read_text(encoding="utf-8")):
            assert (page.parent / target).exists(), (page, target)


@pytest.mark.parametrize(
    ("page", "schemas"),
    [
        ("config/README.md", [Settings]),
        ("docs/studies.md", [config.Study, config.Experiment, config.MethodChoice, config.Source]),
    ],
)
def test_every_key_is_documented(page, schemas):
    text = (ROOT / page).read_text(encoding="utf-8")
    assert [key for schema in schemas for key in schema.model_fields if f"`{key}`" not in text] == []
