import pytest
import yaml
from matplotlib.text import Text

from relinet.analysis.data.runs import open_runs
from relinet.analysis.plots.plotting import draw_plot
from relinet.analysis.plots.style import series_style
from relinet.study.spec.outputs import Plot
from relinet.validation import validate
from tests.analysis.made_up import AWKWARD, SQUARE, run, write

RUNS = [
    run("a", size=10, seconds=1.0),
    run("b", size=10, seconds=4.0),
    run("a", size=20, seconds=6.0),
    run("b", size=20, seconds=3.0),
    run("a", size=30, seconds=9.0),
    run("b", size=30, status="unknown"),
    run("a", size=40, seconds=12.0),
]


@pytest.fixture
def plot(tmp_path, figures):
    def drawn(declaration, rows=RUNS, **about):
        runs = open_runs(write(tmp_path, rows, **about))
        draw_plot(runs, validate(Plot, yaml.safe_load(declaration)), [tmp_path / "plot.png"])
        return figures[-1]

    return drawn


def words(figure):
    return [text.get_text() for text in figure.findobj(Text)]


def height(line, place):
    return max(y for x, y in line.get_xydata() if x <= place)


def test_a_profile_is_over_the_instances_that_all_methods_ran(plot):
    a, b = plot("kind: profile").axes[0].lines
    assert [height(a, ratio) for ratio in (1, 1.99, 2)] == pytest.approx([2 / 3, 2 / 3, 1])
    assert [height(b, ratio) for ratio in (1, 3.99, 4, 1e9)] == pytest.approx([1 / 3, 1 / 3, 2 / 3, 2 / 3])


def test_the_solved_curve_leaves_out_timeouts(plot):
    a, b = plot("kind: solved").axes[0].lines
    assert [height(a, seconds) for seconds in (0.9, 1, 10, 1000)] == [0, 1, 3, 4]
    assert height(b, 1000) == 2


def test_a_curve_of_many_runs_has_few_corners(plot):
    (line,) = plot("kind: solved", [run(seed=at, seconds=1 + at / 100) for at in range(1000)]).axes[0].lines
    assert len(line.get_xdata()) < 500
    assert height(line, 1000) == 1000


def test_published_figures_are_a_series_that_says_so(plot):
    published = {"p": "size,method,share\n10,b,50%\n20,b,n/a\n30,b,0.25\n"}
    y = "{stat: share, where: {solved: true}, paper: share}"
    figure = plot(f"{{kind: line, published: p, x: size, y: {y}}}", published=published)
    assert [text.get_text() for text in figure.legends[0].texts] == ["a", "b", "b (paper)"]
    _, ours, theirs = (line.get_xydata().tolist() for line in figure.axes[0].lines)
    assert (ours, theirs) == ([[10, 1], [20, 1], [30, 0]], [[10, 0.5], [30, 0.25]])


def test_bars_are_split_into_panels(plot):
    figure = plot("{kind: bar, x: size, y: time, panels: method, where: {size: {max: 30}}}")
    bars = {panel.get_title(): [bar.get_height() for bar in panel.patches] for panel in figure.axes}
    assert bars == {"a": [1, 6, 9], "b": [4, 3, 100]}


def test_a_scatter_plot_says_what_a_logarithmic_axis_hides(plot):
    figure = plot("{kind: scatter, x: size - 10, y: seconds, log: x, where: {method: a}}")
    assert figure.axes[0].lines[0].get_xydata().tolist() == [[0, 1], [10, 6], [20, 9], [30, 12]]
    assert "1 not shown: x ≤ 0" in words(figure)


def test_the_design_found_most_often_is_drawn(plot):
    rows = [run(seed=0, links=["ac"]), run(seed=1), run(seed=2, links=["bc", "ab"]), run(seed=3, status="unknown")]
    (panel,) = plot("kind: designs", rows, networks={"square": SQUARE}).axes
    assert panel.get_title() == "objective 10, in 2 of 3 runs"
    assert [len(lines.get_segments()) for lines in panel.collections[:2]] == [3, 2]


GREEDY = [
    run(
        "greedy",
        size=size,
        status="feasible",
        objective=cost,
        seconds=0.07,
        history=[[0.01, 40, None], [0.05, cost, None]],
    )
    for size, cost in ((10, 10.0), (20, 20.0))
]


@pytest.mark.parametrize("kind", ["solved", "profile"])
def test_neither_a_heuristic_nor_a_broken_method_is_a_flat_zero(plot, kind):
    figure = plot(f"kind: {kind}", [*RUNS, *GREEDY, run("typo", size=10, status="error")])
    assert [text.get_text() for text in figure.legends[0].texts] == ["a", "b"]
    assert "Heuristics are left out: greedy\nOnly errors: typo" in words(figure)


def test_a_quality_profile_counts_the_designs_within_each_gap(plot):
    a, _, greedy = plot("kind: quality", [*RUNS, *GREEDY]).axes[0].lines
    assert [height(greedy, gap) for gap in (0, 0.49, 0.5)] == [0.5, 0.5, 1]
    assert height(a, 0) == 1


def test_convergence_is_the_mean_gap_that_the_histories_give(plot):
    *_, greedy = plot("kind: convergence", [*RUNS, *GREEDY]).axes[0].lines
    gaps = [min(y for x, y in greedy.get_xydata() if x <= seconds) for seconds in (0.009, 0.01, 0.05, 1000)]
    assert gaps == pytest.approx([1, 0.75, 0.25, 0.25])


def test_curves_count_an_instance_once_and_not_by_its_luckiest_seed(plot):
    rows = [run("a", seconds=2.0), *(run("b", method_seed=seed, seconds=t) for seed, t in enumerate((1.0, 8.0, 9.0)))]
    a, b = plot("kind: profile", rows).axes[0].lines
    assert [height(a, 1), height(b, 3.9), height(b, 4)] == pytest.approx([1, 0, 1])
    a, b = plot("kind: solved", rows).axes[0].lines
    assert [height(a, 10), height(b, 1), height(b, 10)] == pytest.approx([1, 1 / 3, 1])


@pytest.mark.parametrize("kind", ["line", "bar", "scatter"])
def test_a_plotted_ratio_that_is_a_bound_has_its_sign(plot, kind):
    figure = plot(f"{{kind: {kind}, x: size, y: {{of: time, versus: {{method: a}}}}}}")
    assert [text.xy[1] for text in figure.axes[0].texts if text.get_text() == "≥"] == [pytest.approx(100 / 9)]


@pytest.mark.parametrize("kind", ["solved", "profile", "quality", "convergence", "designs", "bar, x: size, y: time"])
def test_every_plot_that_holds_a_stale_run_says_so(plot, kind):
    rows = [*RUNS, run("old", size=10, stale=True)]
    assert "Stale: 1 of" in plot(f"{{kind: {kind}}}", rows, networks={"square": SQUARE}).get_suptitle()
    assert not plot(f"{{kind: {kind}, where: {{method: a}}}}", rows, networks={"square": SQUARE}).get_suptitle()


def test_a_partial_plot_says_so(plot):
    assert "Partial: 7 of 9 runs are done." in words(plot("kind: solved", planned=9))


def test_panels_beyond_the_limit_are_counted(plot):
    assert "The first 24 of 30 panels." in words(plot("{kind: solved, panels: n}", [run(n=n) for n in range(30)]))


def test_a_mistake_takes_the_plots_place(plot):
    assert "Not made: unknown metric 'sise'" in words(plot("{kind: line, x: sise, y: time}"))[0]


def test_series_differ_without_their_colours():
    assert len({(style["marker"], style["linestyle"]) for style in map(series_style, range(24))}) == 24


def test_names_are_rendered_as_text(tmp_path):
    runs = open_runs(write(tmp_path, [run(name, name) for name in AWKWARD]))
    assert draw_plot(runs, validate(Plot, {"kind": "bar", "x": "network", "y": "time"}), [tmp_path / "p.svg"]).chart
    picture = (tmp_path / "p.svg").read_text(encoding="utf-8")
    assert "<script" not in picture
    # Mathematics would be set in italics.
    assert "Oblique" not in picture
    assert picture.count("_Łódź") == 2
