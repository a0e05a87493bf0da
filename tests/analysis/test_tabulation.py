import math

import pytest

from tests.analysis.made_up import run, table

TIMES = {("a", 0.1): (8, 2), ("a", 0.01): (None, 4), ("b", 0.1): (2, 1), ("b", 0.01): (18, 1)}
RUNS = [
    run(method, network, risk=risk, objective=1 / risk, **({"seconds": seconds} if seconds else {"status": "feasible"}))
    for (network, risk), pair in TIMES.items()
    for method, seconds in zip(("slow", "fast"), pair, strict=True)
]


@pytest.fixture
def make(tmp_path):
    def made(declaration, rows=RUNS, **about):
        grid, mistakes = table(tmp_path, rows, declaration, **about)
        assert not mistakes
        return grid

    return made


def numbers(grid):
    return [[cell.number for cell in line] for line in grid.cells]


def texts(grid):
    return [[cell.text for cell in line] for line in grid.cells]


def test_numbers_ascend_and_text_keeps_the_order_of_the_study(make):
    grid = make("{rows: [network, risk], columns: method, values: {of: time, label: T}}")
    assert grid.rows == [("a", "0.01"), ("a", "0.1"), ("b", "0.01"), ("b", "0.1")]
    assert grid.columns == [("slow", "T"), ("fast", "T")]
    assert numbers(grid) == [[100, 4], [8, 2], [18, 1], [2, 1]]


def test_groups_can_be_ordered_named_and_formatted(make):
    grid = make("""
        rows: {by: method, order: fast, names: {slow: Paper's}, label: How}
        columns: {by: risk, label: ε, format: .0%, names: {1e-1: loose}}
        values: {label: ""}""")
    assert (grid.stub, grid.rows, grid.columns) == (("How",), [("fast",), ("Paper's",)], [("ε = 1%",), ("loose",)])


@pytest.mark.parametrize(
    ("value", "expected"),
    [
        ("of: time", 32),
        ("of: time, where: {solved: true}", 28 / 3),
        ("of: time, stat: median", 13),
        ("of: time, stat: min", 2),
        ("of: time, stat: max", 100),
        ("of: time, stat: sum", 128),
        ("of: time, stat: std", math.sqrt((24**2 + 68**2 + 30**2 + 14**2) / 3)),
        ("of: time, stat: geomean", (8 * 100 * 2 * 18) ** 0.25),
        ("of: time, stat: shifted-geomean, shift: 2", (10 * 102 * 4 * 20) ** 0.25 - 2),
        ("of: -time, stat: geomean", None),
        ("of: (time - 2) / 10 ** 1", 3),
        ("of: network, stat: distinct", 2),
        ("where: {solved: false}", 1),
        ("where: {status: memory}", 0),
        ("where: {status: memory}, of: time", None),
        ("where: {solved: true}, stat: share", 0.75),
        ("where: {time: {min: 8, max: 18}}", 2),
        ("where: {network: {other_than: a}, risk: '1e-2'}", 1),
    ],
)
def test_statistics(make, value, expected):
    assert numbers(make(f"{{where: {{method: slow}}, values: {{{value}}}}}")) == [[pytest.approx(expected)]]


def test_totals_are_over_runs_and_not_over_cells(make):
    grid = make("""
        where: {method: slow}
        rows: [{by: status, total: Total}, {by: network, total: All}]
        columns: {by: risk, total: Both}
        values: [{label: n}, {stat: share, columns: []}, {of: time, columns: []}]""")
    assert grid.rows == [
        ("optimal", "a"), ("optimal", "b"), ("optimal", "All"), ("feasible", "a"), ("feasible", "All"), ("Total", ""),
    ]  # fmt: skip
    assert grid.totals == {2, 4, 5}
    assert numbers(grid)[0] == [0, 1, 1, 0.25, 8]
    assert numbers(grid)[2] == [1, 2, 3, 0.75, pytest.approx(28 / 3)]
    assert numbers(grid)[5] == [2, 2, 4, 1, 32]


def test_a_listed_status_has_its_row_even_without_runs(make):
    grid = make("{rows: {by: status, order: [memory, optimal]}, values: [{}, time]}")
    assert grid.rows == [("memory",), ("optimal",), ("feasible",)]
    assert texts(grid)[0] == ["0", "—"]


def test_a_table_of_times_names_the_limit_of_unsolved_runs(make):
    assert make("values: time").notes == ["Not solved here: 1 of 8 runs, with a limit of 100 s."]
    assert make("{values: time, where: {method: fast}}").notes == []


def test_a_total_keeps_methods_apart(make):
    grid = make("{rows: [{by: network, total: All}, method], values: time}")
    assert grid.rows[-2:] == [("All", "slow"), ("All", "fast")]
    assert numbers(grid)[-2:] == [[32], [2]]


def test_a_condition_on_a_column_group_hides_the_value_from_the_others(make):
    grid = make("{columns: method, values: [{of: time, label: T}, {of: nodes, label: N, where: {method: slow}}]}")
    assert grid.columns == [("slow", "T"), ("slow", "N"), ("fast", "T")]


def test_a_transposed_table_lists_its_values_downwards(make):
    grid = make("{transpose: true, rows: network, values: [{of: risk, stat: list}, {of: method, stat: list}]}")
    assert (grid.rows, grid.columns) == ([("risk",), ("method",)], [("a",), ("b",)])
    assert texts(grid) == [["0.01, 0.1"] * 2, ["slow, fast"] * 2]


def test_the_best_is_bold_unless_all_read_the_same(make):
    grid = make("{rows: network, columns: method, values: {where: {solved: true}, bold: max}}")
    assert [[cell.bold for cell in line] for line in grid.cells] == [[False, True], [False, False]]


@pytest.mark.parametrize(
    ("compare", "expected"),
    [
        ("ratio", (1 / 4 / 25 / 2 / 18) ** 0.25),
        ("speedup", (4 * 25 * 2 * 18) ** 0.25),
        ("saving", 1 - (1 / 4 + 1 / 25 + 1 / 2 + 1 / 18) / 4),
        ("increase", (1 / 4 + 1 / 25 + 1 / 2 + 1 / 18) / 4 - 1),
        ("difference", -30),
    ],
)
def test_methods_are_compared_instance_by_instance(make, compare, expected):
    declaration = f"{{where: {{method: fast}}, values: {{of: time, versus: {{method: slow}}, compare: {compare}}}}}"
    unpaired = run("fast", "c", seconds=50.0)
    assert numbers(make(declaration, [unpaired, *RUNS])) == [[pytest.approx(expected)]]


@pytest.mark.parametrize(("partners", "speedup"), [("min", 2), ("mean", 5), ("max", 8)])
def test_several_partners_count_as_one_on_each_instance(make, partners, speedup):
    times = [("auto", 1, 1.0), ("x", 1, 2.0), ("y", 1, 8.0), ("auto", 2, 1.0), ("x", 2, 8.0), ("y", 2, 2.0)]
    rows = [run(method, seed=seed, seconds=seconds) for method, seed, seconds in times]
    value = f"of: time, where: {{method: auto}}, versus: {{method: [x, y]}}, partners: {partners}, compare: speedup"
    assert numbers(make(f"{{values: {{{value}}}}}", rows)) == [[pytest.approx(speedup)]]


def test_parameter_values_are_compared_with_all_else_equal(make):
    grid = make("{where: {risk: 0.01}, rows: network, columns: method, values: {of: time, versus: {risk: 0.1}}}")
    assert numbers(grid) == [pytest.approx([12.5, 2]), pytest.approx([9, 1])]


def test_match_pairs_runs_whose_other_parameters_differ_too(make):
    rows = [run(model="plain", seed=1, objective=10.0), run(model="shocks", rate=3, seed=1, objective=15.0)]
    value = "of: objective, where: {model: shocks}, versus: {model: plain}, compare: increase"
    assert texts(make(f"{{values: [{{{value}}}, {{{value}, match: seed}}]}}", rows)) == [["—", "50.0%"]]


@pytest.mark.parametrize(
    ("choice", "kept"),
    [
        ("where: {solved: true}, throughout: method", [[3], [3]]),
        ("where: {solved: true}, throughout: risk", [[2], [4]]),
        ("where: {solved: true}, throughout: [risk, method]", [[2], [2]]),
        ("where: {solved: true, risk: 0.1}, throughout: risk", [[2], [2]]),
    ],
)
def test_throughout_keeps_the_runs_whose_siblings_all_qualify(make, choice, kept):
    assert numbers(make(f"{{{choice}, rows: method, values: {{}}}}")) == kept


def test_a_run_counts_in_each_of_its_experiments_but_once_in_all(make):
    rows = [run(seed=1, experiments=["x", "y"]), run(seed=2, experiments=["y"]), run(seed=3, experiments=["z"])]
    assert numbers(make("{experiments: [x, y], values: {}}", rows)) == [[2]]
    assert numbers(make("{experiments: [x, y], rows: experiment, values: {}}", rows)) == [[1], [2]]
    assert numbers(make("{rows: {by: experiment, total: All}, values: {}}", rows)) == [[1], [2], [1], [3]]


def test_a_group_means_the_parameter_and_a_value_the_measurement(make):
    grid = make("{rows: nodes, values: [nodes, parameters.nodes]}", [run(parameters={"nodes": 20}, nodes=7)])
    assert (grid.rows, numbers(grid)) == ([("20",)], [[7, 20]])


def test_published_figures_stand_under_their_own_heading_as_written(make):
    published = '# Somebody (2013)\nrisk,method,time\n0.10,slow,"1,609.60"\n1e-2,slow,\n,slow,a\n0.5,slow,3\n'
    declaration = "{published: p, rows: {by: risk, total: All}, columns: method, values: {of: time, paper: time}}"
    grid = make(declaration, published={"p": published})
    assert [trail[::2] for trail in grid.columns] == [("slow", "here"), ("slow", "paper"), ("fast", "")]
    assert [line[1] for line in texts(grid)] == ["—", "1,609.60", "a"]
    assert "not measured here" in grid.notes[-1]


def test_an_ambiguous_published_figure_is_a_mistake(tmp_path):
    published = {"p": "network,method,time\na,slow,1\na,fast,2\n"}
    _, mistakes = table(tmp_path, RUNS, "{published: p, rows: network, values: {paper: time}}", published=published)
    assert "two values of 'time' for (network=a)" in mistakes[0]


@pytest.mark.parametrize(
    ("value", "message"),
    [
        ("of: secnds", "unknown metric 'secnds'. Did you mean 'seconds'?"),
        ("of: 1 - rsk", "unknown metric 'rsk'. Did you mean 'risk'?"),
        ("of: time +", "unknown metric 'time +'"),
        ("of: network", "'network' is not a number"),
        ("of: \"print('x')\"", "Use metrics, numbers"),
        ("of: time" + " + 1" * 100, "Shorten it"),
        ("where: {statis: optimal}", "Did you mean 'status'?"),
        ("where: {network: {max: 3}}", "has no 'min' or 'max'"),
        ("of: time, versus: {metod: slow}", "Did you mean 'method'?"),
    ],
)
def test_a_mistake_in_a_value_costs_only_its_column(tmp_path, value, message):
    grid, (mistake,) = table(tmp_path, RUNS, f"{{values: [{{{value}}}, time]}}")
    assert message in mistake
    assert message in grid.notes[-1]
    assert numbers(grid) == [[None, 17]]


def test_a_mistake_in_a_group_takes_the_tables_place(tmp_path):
    grid, (mistake,) = table(tmp_path, RUNS, "{rows: netwrk, values: time}")
    assert "Did you mean 'network'?" in mistake
    assert (grid.cells, grid.notes) == ([], [f"Not made: {mistake}"])
