"""The ways in which a table could mislead: limits, errors, heuristics, seeds, stale runs and machines."""

import csv
import math

import pytest

from relinet.analysis.data.runs import load_runs, open_runs
from relinet.analysis.report.paired import paired_tests
from relinet.analysis.report.publish import publish
from relinet.analysis.tables.table_files import to_csv
from relinet.errors import InputError
from tests.analysis.made_up import run, table, write

LIMIT = None


def timed(method, *times, **more):
    """A run on each of as many instances, which hits its limit of 100 s where the time is ``LIMIT``."""
    endings = ({"seconds": float(time)} if time else {"status": "feasible", "bound": 9.0} for time in times)
    return [run(method, size=size, **ending, **more) for size, ending in enumerate(endings)]


def seeded(method, *seeds):
    return [row for seed, times in enumerate(seeds) for row in timed(method, *times, method_seed=seed)]


@pytest.fixture
def texts(tmp_path):
    def made(rows, declaration, **about):
        grid, mistakes = table(tmp_path, rows, declaration, **about)
        assert not mistakes
        return [cell.text for line in grid.cells for cell in line]

    return made


@pytest.fixture
def published(tmp_path):
    """Publish runs, and give a function that reads one of the tables by method."""

    def made(rows, **about):
        publish(write(tmp_path, rows, standard_plots=False, **about), tmp_path)
        return lambda name: {
            line["Method"]: line for line in csv.DictReader((tmp_path / f"tables/{name}.csv").read_text().splitlines())
        }

    return made


@pytest.mark.parametrize(
    ("rival", "ours", "shown"),
    [
        ((4, 16), (1, 1), "8.0"),
        ((4, LIMIT), (1, 1), "≥ 20.0 (1)"),
        ((4, 25), (1, LIMIT), "≤ 1.0 (1)"),
        ((25, LIMIT), (LIMIT, 1), "5.0 (1 ≥, 1 ≤)"),
        ((LIMIT, LIMIT), (2, LIMIT), "≥ 50.0 (1; both 1)"),
        ((LIMIT,), (LIMIT,), "— (both 1)"),
    ],
)
def test_a_ratio_says_what_the_limits_leave_of_it(texts, rival, ours, shown):
    rows = [*timed("rival", *rival), *timed("auto", *ours)]
    ratio = "{of: time, where: {method: rival}, versus: {method: auto}, format: .1f}"
    speedup = "{of: time, where: {method: auto}, versus: {method: rival}, compare: speedup, format: .1f}"
    assert texts(rows, f"values: [{ratio}, {speedup}]") == [shown, shown]


@pytest.mark.parametrize(
    ("value", "sign"),
    [
        ("of: time, compare: saving", "≥"),
        ("of: time, compare: increase", "≤"),
        ("of: seconds, compare: difference, stat: median", "≤"),
        ("of: nodes", "≤"),
        ("of: 1 / (time + 1)", "≥"),
        ("of: nodes / seconds", ""),
        ("of: objective", ""),
        ("of: time, stat: count", ""),
    ],
)
def test_the_sign_follows_the_formula(texts, value, sign):
    rows = [*timed("rival", LIMIT), *timed("auto", 1)]
    (text,) = texts(rows, f"values: {{{value}, where: {{method: auto}}, versus: {{method: rival}}}}")
    assert "".join(character for character in text if character in "≥≤") == sign


def test_the_faster_of_two_rivals_is_a_bound_only_if_it_was_cut_short(texts):
    value = "values: {of: time, where: {method: auto}, versus: {method: [x, y]}, partners: min, compare: speedup}"
    rows = [*timed("auto", 1), *timed("x", 16)]
    assert texts([*rows, *timed("y", LIMIT)], value) == ["16"]
    assert texts([*rows, *timed("y", LIMIT, time_limit=1.0)], value) == ["≥ 1 (1)"]


def test_the_reference_is_exactly_itself_even_at_its_limit(texts):
    assert texts(seeded("auto", (2, LIMIT), (8, 3)), "values: {of: time, versus: {method: auto}}") == ["1"]


def test_every_format_has_the_sign_and_the_count(tmp_path, published):
    declared = "ratios: {rows: {by: method, label: Method}, values: {of: time, label: R, versus: {method: auto}}}"
    read = published([*timed("rival", LIMIT, LIMIT), *timed("auto", 1, 1)], tables=declared)
    for name, column in (("ratios", "R"), ("paired-tests", "Time / reference / ratio")):
        line = read(name)["rival"]
        assert float(line[column]) == pytest.approx(100)
        assert (line[f"{column} / relation"], line[f"{column} / at limit"]) == ("≥", "2")
        assert "≥ 100 (2)" in (tmp_path / f"tables/{name}.md").read_text()
        assert r"\ensuremath{\geq} 100 (2)" in (tmp_path / f"tables/{name}.tex").read_text()
    assert (tmp_path / "report.html").read_text().count("≥ 100 (2)") == 2


def test_a_run_cut_short_by_a_shorter_limit_is_not_the_faster(published):
    line = published([*timed("rival", LIMIT, time_limit=5.0), *timed("auto", 20)])("paired-tests")["rival"]
    assert (line["Instances / faster"], line["Instances / slower"]) == ("0", "0")


@pytest.mark.parametrize(
    ("times", "ends"), [((1, 400), (False, False)), (range(1, 7), (True, True)), ((*range(1, 6), LIMIT), (True, False))]
)
def test_an_interval_needs_six_pairs_and_is_open_beyond_a_limit(published, times, ends):
    line = published([*timed("rival", *times), *timed("auto", *[1] * 6)])("paired-tests")["rival"]
    assert (bool(line["Time / reference / 95% from"]), bool(line["Time / reference / to"])) == ends


def test_the_study_or_the_command_chooses_the_reference(tmp_path):
    path = write(
        tmp_path, [*timed("auto", 1), *timed("x", 2), *timed("y", 4)], reference=["z", "y"], standard_plots=False
    )
    assert paired_tests(open_runs(path)).rows == [("main", "y", "auto"), ("main", "y", "x")]
    publish(path, tmp_path, reference=["x"])
    assert "main,x,y,1,0,1,2" in (tmp_path / "tables/paired-tests.csv").read_text()
    with pytest.raises(InputError, match="--reference: unknown method 'atuo'"):
        publish(path, tmp_path, reference=["atuo"])


def test_errors_are_neither_unsolved_nor_slow_nor_fast(tmp_path):
    crash = {"status": "error", "seconds": 0.001}
    rows = [*timed("auto", 2, 2), *(run("typo", size=n, **crash) for n in (0, 1))]
    rows += [*timed("shaky", 1), run("shaky", size=1, **crash)]
    values = "[{}, {where: {solved: false}}, {of: time, bold: min}, seconds, {of: seconds, versus: {method: auto}}]"
    grid, _ = table(tmp_path, rows, f"{{rows: method, values: {values}}}")
    assert [[cell.text for cell in line] for line in grid.cells[1:]] == [
        ["2", *["error"] * 4],
        ["2", "0†", "1†", "1†", "0.500†"],
    ]
    assert not any(cell.bold for line in grid.cells for cell in line)
    assert grid.caveat == "Errors: 3 of 6 runs (typo, shaky) ended in an error."
    assert not any("Not solved" in note for note in grid.notes)


def test_a_table_about_statuses_shows_errors_like_any_run(texts):
    assert texts([run(status="error", seconds=3.0)], "{rows: status, values: [{}, seconds]}") == ["1", "3"]


def test_a_heuristic_has_the_time_that_it_used_and_a_table_of_its_own(tmp_path, published):
    found = {"status": "feasible", "seconds": 0.07, "time_limit": 5.0}
    rows = [
        run("greedy", size=n, objective=cost, history=[[0.05, cost, None]], **found) for n, cost in enumerate((10, 20))
    ]
    read = published([*timed("auto", 0.14, 0.14, time_limit=5.0), *rows])
    summary, quality = read("summary")["greedy"], read("heuristics")["greedy"]
    assert (float(summary["Time (s)"]), summary["Solved"]) == (pytest.approx(0.07), "")
    assert float(read("paired-tests")["greedy"]["Time / reference / ratio"]) == pytest.approx(0.5)
    measures = [float(quality[name]) for name in ("Best known", "Gap to best", "Worst gap", "Found at (s)")]
    assert measures == pytest.approx([0.5, 0.25, 0.5, 0.05])
    text = (tmp_path / "tables/summary.md").read_text()
    assert "**0.07" not in text
    assert "Not solved" not in text


@pytest.mark.parametrize(
    ("endings", "declared", "heuristic"),
    [
        ([{"status": "feasible", "seconds": 99.0}], {}, True),
        ([{"status": "feasible", "seconds": 1.0, "bound": 9.0}] * 2 + [{}], {}, True),
        ([{"status": "feasible", "seconds": 1.0, "bound": 9.0}, {}, {}], {}, False),
        ([{"status": "feasible", "bound": 9.0}], {}, False),
        ([{"status": "unknown"}], {}, False),
        ([{"status": "feasible", "bound": 9.0}], {"m": True}, True),
        ([{"status": "feasible", "seconds": 1.0}], {"m": False}, False),
    ],
)
def test_a_heuristic_is_known_by_its_runs_unless_the_study_says(tmp_path, endings, declared, heuristic):
    frame = load_runs(write(tmp_path, [run("m", **ending) for ending in endings], heuristics=declared))
    assert frame["heuristic"].tolist() == [heuristic] * len(endings)
    assert frame["time"][0] == (frame["seconds"][0] if heuristic else 100)


def test_seeds_are_pooled_before_they_are_paired(texts, published):
    rows = [*timed("auto", 1, 1), *seeded("mine", (1, 4), (16, 4)), *timed("x", 8, 8)]
    value = (
        "{of: time, where: {method: auto}, versus: {method: [mine, x]}, partners: min, compare: speedup, format: .2f}"
    )
    assert texts(rows, f"values: {value}") == ["4.00"]
    line = published(rows)("paired-tests")["mine"]
    assert (line["Pairs"], float(line["Time / reference / ratio"])) == ("2", pytest.approx(4))


def test_the_spread_is_between_seeds_and_not_between_instances(tmp_path):
    rows = [*timed("auto", 1, 91), *seeded("mine", (1, 91), (3, 93), (5, 95))]
    values = (
        "[{of: time, spread: std}, {of: time, spread: range}, {where: {time: {max: 2}}, spread: range, format: .1f}]"
    )
    grid, _ = table(tmp_path, rows, f"{{rows: method, values: {values}}}")
    shown = [[cell.text for cell in line] for line in grid.cells]
    assert shown == [["46", "46", "1.0"], ["48 ± 2", "48 [46, 50]", "0.3 [0.0, 1.0]"]]
    assert list(csv.DictReader(to_csv(grid).splitlines()))[1]["mean time / std"] == "2"


def test_more_seeds_do_not_solve_more(tmp_path):
    rows = [*timed("auto", 1, 1), *seeded("mine", (1, 1), (1, LIMIT))]
    grid, _ = table(tmp_path, rows, "{rows: method, values: {where: {solved: true}, bold: max}}")
    assert [(cell.text, cell.bold) for (cell,) in grid.cells] == [("2", True), ("3", False)]


def test_an_instance_is_solved_throughout_only_if_every_seed_solves_it(texts):
    rows = [*timed("auto", 1, 1), *seeded("mine", (1, 1), (1, LIMIT))]
    assert texts(rows, "{where: {solved: true}, throughout: method, rows: method, values: {}}") == ["1", "2"]


def test_variants_are_never_pooled_and_a_label_names_them_all(tmp_path):
    rows = [*timed("auto", 1), *timed("Mine", 2, variant="depth=2"), *timed("Mine", 4, variant="depth=4")]
    grid, _ = table(tmp_path, rows, "{where: {method: Mine}, rows: method, values: time}")
    assert (grid.rows, [cell.number for (cell,) in grid.cells]) == ([("Mine depth=2",), ("Mine depth=4",)], [2, 4])
    assert load_runs(tmp_path / "runs.parquet")["method"].tolist() == ["auto", "Mine", "Mine"]


def test_every_table_that_rests_on_a_stale_run_says_so_and_no_other(tmp_path, published):
    tables = """
        fresh: {where: {method: auto}, values: time}
        fresh-value: {values: {of: time, where: {method: auto}}}
        partner: {where: {method: auto}, values: {of: time, versus: {method: mine}}}
        count: {values: {where: {solved: false}}}"""
    published([*timed("auto", 1), *timed("mine", 2, stale=True)], tables=tables)
    marked = [path for path in (tmp_path / "tables").iterdir() if "Stale: 1 of 2 runs (mine)" in path.read_text()]
    names = ("partner", "count", "summary", "paired-tests")
    assert {path.name for path in marked} == {name + suffix for name in names for suffix in (".md", ".tex", ".csv")}
    assert (tmp_path / "report.html").read_text().count("Stale: 1 of 2") == len(names)


def test_times_from_two_machines_are_not_mixed_in_silence(tmp_path):
    rows = [*timed("auto", 1, cpu="Fast"), *timed("mine", 2, cpu="Slow")]
    assert (
        table(tmp_path, rows, "values: 2 * seconds")[0].caveat == "The runs were timed on different CPUs: Fast, Slow."
    )
    assert table(tmp_path, rows, "values: nodes")[0].caveat == ""


def test_a_shorter_limit_is_pointed_out_and_wins_nothing(tmp_path):
    rows = [run("brief", status="feasible", time_limit=2.0), run("a", seconds=5.0), run("b", seconds=9.0)]
    grid = table(tmp_path, rows, "{columns: method, values: {of: time, bold: min}}")[0]
    assert [cell.bold for cell in grid.cells[0]] == [False, True, False]
    assert grid.caveat == "Unequal limits: 1 of 3 runs (brief) stopped at 2 s, where others had up to 100 s."
    assert table(tmp_path, rows, "values: {where: {solved: true}}")[0].caveat == grid.caveat
    assert table(tmp_path, [run("brief", time_limit=2.0), *rows[1:]], "values: time")[0].caveat == ""


def test_iterations_that_a_limit_cut_short_give_a_bound(tmp_path):
    rows = [run("a", status="feasible", details={"iterations": 30}), run("b", details={"iterations": 10})]
    grid = table(tmp_path, rows, "values: {of: iterations, where: {method: a}, versus: {method: b}}")[0]
    assert grid.cells[0][0].text == "≥ 3 (1)"


def test_memory_is_what_a_run_itself_took_or_nothing(published):
    of_its_process = timed("auto", 1, peak_memory_mb=260.0)
    assert "Memory (MB)" not in published(of_its_process)("summary")["auto"]
    summary = published([*of_its_process, *timed("mine", 1, peak_memory_mb=30.0, process_memory_mb=290.0)])("summary")
    assert [float(summary[name]["Memory (MB)"] or math.inf) for name in ("auto", "mine")] == [math.inf, 30]
