"""The report page, in a real browser."""

import shutil
from dataclasses import replace

import pytest
from playwright.sync_api import sync_playwright

from fcms_xl.business.case import business_case
from fcms_xl.core.families import Families
from fcms_xl.core.plant import Change
from fcms_xl.core.problems import FcmsError, Place, Problem
from fcms_xl.core.run import Run, refused
from fcms_xl.examples import paper
from fcms_xl.report.html import report_html, write_report
from fcms_xl.report.html.tables import shown
from fcms_xl.search.solve import solve_plant
from fcms_xl.solvers.clock import Clock
from fcms_xl.whatif.scenarios import compare_scenarios
from fcms_xl.whatif.sensitivity import solve_with_sensitivity

from ..floor.floors import HOSTILE, laid_out, long_names

pytestmark = pytest.mark.xdist_group("browser")
NAMES = long_names(22)


@pytest.fixture(scope="module")
def browser():
    if not (program := shutil.which("chromium") or shutil.which("chromium-browser")):
        pytest.skip("Chromium is not installed")
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=program, timeout=180_000)


@pytest.fixture
def opened(browser, tmp_path):
    """Opens a run's page. The test fails on any message in the console, and on any request but for the file."""
    file, noise, pages = tmp_path / "report.html", [], []

    def open_page(run, source="plant.xlsm", **options):
        write_report(file, run, source)
        pages.append(page := browser.new_page(**options))
        page.set_default_timeout(120_000)
        page.on("console", lambda message: noise.append(message.text))
        page.on("pageerror", noise.append)
        page.on("request", lambda request: request.url == file.as_uri() or noise.append(request.url))
        page.goto(file.as_uri())
        return page

    yield open_page
    for page in pages:
        page.close()
    assert noise == []


def sections(page):
    return page.locator("h2").all_inner_texts()


def titles(page, selector):
    return page.locator(f".view:last-child {selector} > title").all_text_contents()


def test_the_decision_comes_first_and_the_page_is_whole_without_scripts(opened):
    plant, design = laid_out(NAMES)
    today = replace(design.today, bound=design.today.total_cost)
    design = replace(design, today=today, business_case=business_case(plant, today, design))
    page = opened(Run(plant, design), java_script_enabled=False)
    top = page.inner_text("header")
    assert page.inner_text("h1").startswith(
        f"Move 2 machines, for 1,000. That saves {design.business_case.saving:,.0f}"
    )
    assert all(row.machine in top for row in (*design.relocations, *design.purchases))
    assert "A cheaper design has not been ruled out" in top and "from 234,567 to 123,456" in top
    assert sections(page) == [
        "The floor", "The business case", "The cells", "The matrix", "Warnings", "Assumptions", "The routes",
    ]  # fmt: skip
    today, then = (view.bounding_box() for view in page.locator(".view svg").all())
    assert (today["y"], today["width"]) == pytest.approx((then["y"], then["width"]), abs=1)
    assert "for 9,000. You would have to buy that in any case" in top
    assert page.locator(".box:visible").count() == 45 and not page.is_visible(".hint")
    assert f"{design.total_cost:,.0f}" in page.locator("table.total tr").last.inner_text()


def test_pointing_at_a_machine_or_a_family_lights_up_its_flows(opened):
    plant, design = laid_out(NAMES)
    page = opened(Run(plant, design))
    every, machine = titles(page, ".flow"), NAMES[-1]
    page.locator(".view:last-child .box", has_text=machine).hover()
    assert titles(page, ".flow.lit") == [title for title in every if machine in title] != []
    assert page.locator(".view:first-child .flow.lit").count() > 0
    assert float(page.eval_on_selector(".flow:not(.lit)", "flow => getComputedStyle(flow).opacity")) < 0.2

    page.locator(".family", has_text="Gears").hover()
    paths = [row.path for row in design.parts if row.family == "Gears"]
    legs = {frozenset(path[n : n + 2]) for path in paths for n in range(len(path) - 1)}
    assert {frozenset(title.split(": ")[0].split(" – ")) for title in titles(page, ".flow.lit")} == legs
    today = page.locator(".view:first-child .box.lit > title").all_text_contents()
    assert {title.split(",")[0] for title in today} == set().union(*paths)
    page.hover("h1")
    assert page.locator(".lit, .dimmed").count() == 0

    page.locator(".family", has_text="Gears").click()
    page.hover("h1")
    assert titles(page, ".flow.lit")


@pytest.mark.parametrize("places", [True, False])
def test_hostile_names_stay_text(opened, places):
    plant, design = laid_out([*HOSTILE, *NAMES], HOSTILE[:3], places=places)
    design = replace(design, problems=tuple(Problem(name, Place(name, "A1"), "warning") for name in HOSTILE))
    page = opened(Run(plant, design, {"Base": design} | dict.fromkeys(HOSTILE, design)), HOSTILE[0])
    page.locator(".box", has_text="onmouseover").first.hover()
    assert page.evaluate("[window.hit, document.scripts.length, document.images.length]") == [None, 1, 0]
    assert HOSTILE[0] in page.title()
    for part in ("#floor", "#cells", "#scenarios", "#warnings"):
        assert all(name in page.text_content(part) for name in HOSTILE)


def test_the_paper_s_example_shows_its_total_and_its_risks_and_prints(opened):
    page = opened(Run(paper(), solve_with_sensitivity(paper(), Clock())))
    assert page.inner_text("h1").endswith("That costs 137,462.5 over 3 years at present value.")
    assert "C1: M1 and M3, with E1" in page.inner_text("header") and "not to scale" in page.inner_text("#floor")
    assert page.locator("#risks tbody tr").count() == 10
    assert 2 <= page.pdf(format="A4").count(b"/Type /Page\n") <= 4


def test_a_comparison_has_a_row_for_each_scenario(opened):
    plant = replace(
        paper(), scenarios=(Change("More", "Demand factor", None, 1.1), Change("Flood", "Demand factor", None, 99))
    )
    designs = compare_scenarios(plant, Clock())
    page = opened(Run(plant, designs["Base"], designs))
    _, more, flood = page.locator("#scenarios tbody tr").all_inner_texts()
    assert f"+{designs['More'].total_cost - designs['Base'].total_cost:,.0f}" in more and "no design can keep" in flood
    assert "There is no design for 1 scenario." in page.inner_text("header")


def test_a_run_without_a_design_says_why_and_claims_nothing(opened):
    flooded = replace(paper(), parts=tuple(row._replace(demand=1e5) for row in paper().parts))
    invalid = refused(Problem("Demand must be a number.", Place("Parts", "B7")))
    for run, headline in (
        (Run(flooded, solve_plant(flooded, Clock())), "No design can keep all your limits."),
        (invalid, "The input has errors, so nothing was solved."),
    ):
        page = opened(run)
        assert (page.inner_text("h1"), sections(page)) == (headline, ["Errors and warnings"])
        assert run.problems[0].message in page.inner_text("main")
    assert "Parts!B7" in page.inner_text("main")
    assert opened(Run(paper())).inner_text("h1") == "The data passes its checks."


def test_a_families_run_shows_the_families_and_their_matrix(opened):
    machines = dict(zip(("M1", "M2", "M3", "M4", "M5"), ("F1", "F2", "F1", "F2", "F2")))
    parts = dict(zip(("P1", "P2", "P3", "P4", "P5"), ("F1", "F2", "F1", "F2", "F2")))
    page = opened(Run(paper(), families=Families("feasible", (), 0.75, machines, parts, {1: 0.5, 2: 0.75})))
    assert page.inner_text("h1") == "5 parts and 5 machines fall into 2 families."
    assert "a better one may exist" in page.inner_text("header") and "75.00%" in page.inner_text("header")
    assert "P2, P4 and P5" in page.locator("article").first.inner_text()
    assert sections(page) == ["The families", "The matrix", "Warnings"]


def test_a_hundred_machines_fit_a_phone_and_paper_and_pointing_shows_the_light_flows(opened):
    page = opened(Run(*laid_out(long_names(100), tuple("ABCDEFGH"), 200)), viewport={"width": 1400, "height": 900})
    shown_now = "flows => flows.filter(flow => getComputedStyle(flow).display != 'none').length"
    assert page.eval_on_selector_all(".flow[display=none]", shown_now) == 0
    page.locator(".family").first.hover()
    assert page.eval_on_selector_all(".flow[display=none]", shown_now) > 0
    before = page.locator(".box").first.bounding_box()["width"]
    page.check(".full-size input")
    assert page.locator(".box").first.bounding_box()["width"] > 1.3 * before
    for media, width in (("screen", 390), ("print", 695)):
        page.emulate_media(media=media)
        page.set_viewport_size({"width": width, "height": 800})
        assert page.evaluate("document.documentElement.scrollWidth") <= width


def test_twenty_thousand_parts_give_a_small_page_that_says_what_it_left_out():
    text = report_html(Run(*laid_out(long_names(300), tuple(f"Cell {n}" for n in range(30)), 20_000)))
    assert len(text.encode()) < 2.5e6
    for notice in ("of 20,000 rows", "6 of 30 cells", "lighter flows", "out of 20,000"):
        assert notice in text


def test_a_page_that_cannot_be_written_gets_a_plain_error(tmp_path):
    with pytest.raises(FcmsError, match="does not exist"):
        write_report(tmp_path / "nowhere" / "report.html", Run(paper()))


@pytest.mark.parametrize(
    ("value", "number", "text"),
    [
        (1234.56, "#,##0.0", "1,234.6"),
        (0.1234, "+0.00%;-0.00%;0.00%", "+12.34%"),
        (-1234, "+#,##0", "−1,234"),
        (-1e-9, "#,##0", "0"),
        (float("nan"), "0", ""),
        ("007", "0", "007"),
    ],
)
def test_numbers_look_as_on_the_sheets(value, number, text):
    assert shown(value, number) == text
