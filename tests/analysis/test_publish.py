import shutil
from html.parser import HTMLParser
from pathlib import Path

import pytest

from relinet.analysis.products import missing_products, published_files, published_summary
from relinet.analysis.report.publish import publish, publish_one
from relinet.errors import InputError
from tests.analysis.made_up import AWKWARD, SQUARE, run, write

TABLES = "{good: {rows: network, columns: method, values: time}, bad: {rows: netwrk, values: time}}"


class Page(HTMLParser):
    def __init__(self, path):
        super().__init__()
        self.tags, self.texts, self.addresses = [], [], []
        self.feed(path.read_text(encoding="utf-8"))

    def handle_starttag(self, tag, attrs):
        self.tags.append(tag)
        self.addresses += [value for name, value in attrs if name in ("src", "href")]

    def handle_data(self, data):
        self.texts.append(data)

    def place(self, words):
        return next(at for at, text in enumerate(self.texts) if words in text)


@pytest.fixture(scope="module")
def study(tmp_path_factory):
    """A published study in which everything has an awkward name, and something went wrong."""
    folder = tmp_path_factory.mktemp("study")
    script = AWKWARD[0]
    rows = [
        run(name, script, label=script, seconds=seconds) for name, seconds in zip(AWKWARD, (9, 100, 0.5), strict=False)
    ]
    rows += [run("rash", script, label=script, status="infeasible", seconds=20.0, host=script)]
    rows += [run("broken", label="", status="error", message=script, log=script, seconds=None)]
    about = {"study": script, "description": script, "networks": {script: SQUARE}, "tables": TABLES}
    return folder, publish(write(folder, rows, **about), folder)


def test_every_output_is_written_although_one_table_is_misspelt(study):
    folder, _ = study
    tables = {f"{name}.{kind}" for name in ("good", "bad", "summary", "paired-tests") for kind in ("md", "tex", "csv")}
    plots = {f"{name}.{kind}" for name in ("solved", "profile", "designs") for kind in ("png", "pdf")}
    assert {path.name for path in (folder / "tables").iterdir()} == tables
    assert {path.name for path in (folder / "plots").iterdir()} == plots
    assert "Did you mean 'network'?" in (folder / "tables" / "bad.md").read_text(encoding="utf-8")


def test_only_grave_findings_are_returned(study):
    (finding,) = study[1]
    assert "claims that no design is feasible" in finding


def test_the_page_opens_with_what_went_wrong(study):
    page = Page(study[0] / "report.html")
    order = ["Contradictions: 1", "Errors: 1", "tables.bad: unknown metric", "mean time", "Every method", "Host"]
    places = [page.place(words) for words in order]
    assert places == sorted(places)


def test_the_page_is_self_contained_and_names_stay_text(study):
    page = Page(study[0] / "report.html")
    assert all(address.startswith(("#", "data:")) for address in page.addresses)
    assert (page.tags.count("script"), page.tags.count("img")) == (4, 3)
    assert set(AWKWARD[:3]) <= set(page.texts)


def test_the_terminals_summary_is_short_and_counts_errors_apart(study):
    lines = published_summary(study[0]).splitlines()
    assert lines[0].split() == ["Experiment", "Method", "Runs", "Solved", "Errors", "Time", "(s)"]
    assert lines[5].split() == ["broken", "1", "error", "1", "error"]
    assert max(map(len, lines)) <= 100
    assert "plots/solved.pdf" in published_files(study[0])


def test_one_table_or_plot_is_made_by_itself(study, tmp_path):
    for name in ("tables/good.tex", "tables/paired-tests.csv", "plots/solved.png"):
        publish_one(study[0] / "runs.parquet", tmp_path / name)
        assert (tmp_path / name).read_bytes() == (study[0] / name).read_bytes()
    with pytest.raises(InputError, match="Did you mean 'good'"):
        publish_one(study[0] / "runs.parquet", tmp_path / "tables/god.tex")


def test_the_command_says_that_runs_are_stale(cli, tmp_path):
    shutil.copytree(Path(__file__).parents[1] / "released", tmp_path, dirs_exist_ok=True)
    finished = cli("report", tmp_path / "study.yaml", "--workdir", tmp_path, "--reference", "price-improved")
    assert "--rerun-stale" in finished.out
    assert ",price-improved,auto," in (tmp_path / "results/study/tables/paired-tests.csv").read_text()


def test_a_study_without_runs_says_that_it_is_partial(tmp_path):
    assert publish(write(tmp_path, [], planned=5, tables=TABLES), tmp_path) == []
    for path in (tmp_path / "report.html", *(tmp_path / "tables").iterdir()):
        assert "Partial: 0 of 5 runs are done." in path.read_text(encoding="utf-8")
    assert (tmp_path / "plots" / "solved.png").exists()


def test_outdated_files_go_and_the_users_own_stay(tmp_path):
    publish(write(tmp_path, [run()], tables=TABLES, standard_plots=False), tmp_path)
    (tmp_path / "tables" / "mine.tex").touch()
    publish(write(tmp_path, [run()], standard_plots=False), tmp_path)
    assert {path.stem for path in (tmp_path / "tables").iterdir()} == {"summary", "mine"}


def test_a_deleted_output_is_noticed(tmp_path):
    assert missing_products(tmp_path)
    publish(write(tmp_path, [run()], standard_plots=False), tmp_path)
    assert not missing_products(tmp_path)
    (tmp_path / "tables" / "summary.csv").unlink()
    assert missing_products(tmp_path)


def test_a_declared_table_replaces_the_standard_one(tmp_path):
    publish(write(tmp_path, [run()], tables="summary: {values: objective}", standard_plots=False), tmp_path)
    assert (tmp_path / "tables" / "summary.csv").read_text() == "mean objective\n10\n"


def test_the_page_of_a_large_study_stays_small_and_lists_its_errors(tmp_path):
    rows = [*(run(seed=seed) for seed in range(5000)), run("broken", status="error")]
    publish(write(tmp_path, rows, standard_plots=False), tmp_path)
    page = (tmp_path / "report.html").read_text(encoding="utf-8")
    assert len(page) < 2_500_000
    assert "broken on square" in page
