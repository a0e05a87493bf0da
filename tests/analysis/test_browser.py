"""The report in Chromium, used with a mouse and a keyboard."""

import os
import shutil
from itertools import product

import pytest
from playwright.sync_api import expect, sync_playwright

from relinet.analysis.report.publish import publish
from tests.analysis.made_up import AWKWARD, run, write

pytestmark = pytest.mark.skipif(not shutil.which("chromium"), reason="needs Chromium: apt-get install chromium")
expect.set_options(timeout=60_000)

MARKUP = '<a href="x">b</a><img src=x onerror="document.title=1">'
SIZES = 3000
TABLES = "times: {rows: network, columns: method, values: time}"
PLOTS = """
    few: {kind: scatter, x: size, y: seconds, where: {size: {max: 2}}}
    all: {kind: scatter, x: size, y: seconds, log: y}
    bars: {kind: bar, x: network, y: time}"""


@pytest.fixture(scope="module")
def report(tmp_path_factory):
    folder = tmp_path_factory.mktemp("report")
    rows = []
    for size, (method, factor) in product(range(SIZES), (("auto", 1.0), (MARKUP, 10.0))):
        seconds = factor * (1 + size)
        story = {"log": f"log {size} {method}", "history": [[0.5, 20, 5], [seconds, 10, 10]]}
        rows.append(run(method, f"net{size % 3}", size=size, seconds=seconds, time_limit=1e5, **story))
    rows += [
        run("odd", "net9", status="infeasible"),
        run("odd", "net9", status="error", message=AWKWARD[0], seconds=None),
    ]
    publish(write(folder, rows, tables=TABLES, plots=PLOTS, standard_plots=False), folder)
    return folder / "report.html"


@pytest.fixture(scope="module")
def opened(report):
    """The page, with all that goes wrong in it and all that it asks for."""
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=shutil.which("chromium"), chromium_sandbox=os.geteuid() != 0
        )
        page = browser.new_context(offline=True, viewport={"width": 1300, "height": 900}).new_page()
        page.set_default_timeout(60_000)
        faults = []
        page.on("pageerror", lambda error: faults.append(error))
        page.on("console", lambda message: message.type == "error" and faults.append(message.text))
        page.on(
            "request", lambda request: request.url.startswith(("file:", "data:", "blob:")) or faults.append(request)
        )
        page.goto(report.as_uri())
        page.wait_for_selector("body.ready")
        yield page, faults
        browser.close()


@pytest.fixture
def page(opened):
    page, faults = opened
    yield page
    page.keyboard.press("Escape")
    page.locator(".runs form").evaluate("form => form.reset()")
    page.locator(".forget").dispatch_event("click")
    assert (faults, page.title()) == ([], "made-up")


def chart(page, number):
    figure = page.locator(f'[data-chart="{number}"]')
    figure.scroll_into_view_if_needed()
    expect(figure.locator(".legend")).to_be_visible()
    figure.evaluate("figure => figure.scrollIntoView({block: 'center'})")
    return figure


def point_at(page, mark):
    """Move the mouse to a mark, which plotly.js covers with a layer of its own, and give the place."""
    box = mark.bounding_box()
    place = box["x"] + box["width"] / 2, box["y"] + box["height"] / 2
    page.mouse.move(*place)
    return place


def test_a_point_tells_of_its_run_and_opens_its_log_and_convergence(page):
    figure = chart(page, 0)
    place = point_at(page, figure.locator(".scatterlayer .point").last)
    expect(figure.locator(".hovertext")).to_contain_text(f"{MARKUP}size: 2seconds: 30net2; size=2; optimal")
    page.mouse.click(*place)
    expect(page.locator("dialog pre")).to_have_text(f"log 2 {MARKUP}")
    curves = [f"{MARKUP}: design", f"{MARKUP}: bound", "auto: design"]
    expect(page.locator("dialog .legendtext")).to_have_text(curves)
    page.locator("dialog .peers button").click()
    expect(page.locator("dialog pre")).to_have_text("log 2 auto")


def test_a_legend_hides_a_series(page):
    figure = chart(page, 0)
    figure.locator(".legendtoggle").first.click()
    expect(figure.locator(".scatterlayer .point")).to_have_count(3)


def test_a_crowd_of_points_is_thinned(page):
    assert 200 < chart(page, 1).locator(".scatterlayer .point").count() <= 4000


def test_a_bar_leads_to_its_runs(page):
    figure = chart(page, 2)
    place = point_at(page, figure.locator(".barlayer .trace").nth(1).locator(".point").first)
    expect(figure.locator(".hovertext")).to_contain_text("network: net0")
    page.mouse.click(*place)
    expect(page.locator("output")).to_have_text("1 to 25 of 1,000 runs")
    expect(page.locator(".runs tbody tr").first).to_contain_text(f"net0{MARKUP}")


def test_a_tables_line_leads_to_its_runs_and_a_cell_to_its_own(page):
    line = page.locator('[data-table="0"] tbody tr').nth(1)
    line.locator("th").click()
    expect(page.locator("output")).to_have_text("1 to 25 of 2,000 runs")
    expect(page.locator(".chosen")).to_be_in_viewport()
    page.locator(".back").click()
    expect(line).to_be_in_viewport()
    line.locator("td").first.click()
    expect(page.locator("output")).to_have_text("1 to 25 of 1,000 runs")
    expect(page.locator(".chosen span")).to_have_text("times › net1 › auto, mean time")


@pytest.mark.parametrize(
    ("typed", "count"),
    [("feasible", "0 runs"), ("size=7", "2 runs"), ("AUTO net1 seconds<=5", "2 runs"), ("k5999", "1 run")],
)
def test_all_runs_are_searched(page, typed, count):
    page.get_by_label("Filter the runs").fill(typed)
    expect(page.locator("output")).to_have_text(count)


def test_runs_are_sorted_paged_and_opened_from_the_last_chunk(page):
    for _ in range(2):
        page.get_by_role("button", name="Seconds").click()
    expect(page.locator(".runs tbody tr").first).to_contain_text("30,000")
    page.locator(".next").click()
    page.locator(".runs tbody tr").first.press("Enter")
    expect(page.locator("dialog pre")).to_have_text(f"log {SIZES - 26} {MARKUP}")


def test_the_filters_choose_what_the_list_and_its_plot_show(page):
    page.locator(".runs form").get_by_label("Method").select_option("odd")
    page.locator(".explorer").scroll_into_view_if_needed()
    expect(page.locator(".explorer .scatterlayer .point")).to_have_count(1)
    page.locator(".runs tbody tr", has_text="error").click()
    expect(page.locator("dialog .message")).to_have_text(AWKWARD[0])
