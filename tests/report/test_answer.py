"""The Answer: one plain screen, with which the page and the terminal begin too."""

import re
from dataclasses import replace

import openpyxl
import pytest

import fcms_xl
from fcms_xl.business.case import business_case
from fcms_xl.core.run import Run
from fcms_xl.examples import EXAMPLES
from fcms_xl.report.answer import answer_of
from fcms_xl.report.answer.sheet import LETTERS, LINES
from fcms_xl.report.html import report_html
from fcms_xl.report.terminal import as_text

from ..layouts.plants import row_shop
from ..sheets import PAPER, cells_of, with_settings

SOLVERS_WORDS = re.compile("feasible|optimal|bound|gap|proof|HiGHS|CBC", re.IGNORECASE)


@pytest.fixture(scope="module")
def shop():
    plant = with_settings(EXAMPLES["shop"](), time_limit=6)
    return plant, fcms_xl.solve(plant)


def written(path, plant, design):
    fcms_xl.write(path, plant, design)
    return cells_of(path)


def texts(rows):
    return [cell for row in rows for cell in row if isinstance(cell, str)]


def test_the_shops_answer_says_what_to_move_and_buy_with_one_saving(shop, tmp_path):
    plant, design = shop
    rows = written(tmp_path / "shop.xlsm", plant, design)["Answer"]
    headline, said = rows[2][0], " ".join(texts(rows))
    assert len(headline.split()) <= 32 and headline.count("sav") == 1
    assert f"{design.business_case.saving:,.0f}" in headline and not SOLVERS_WORDS.search(said)
    assert all(move.machine in said for move in design.move_list)
    assert "Buy 1 more Gear grinder for East at the start of year 2, for 240,000." in said
    assert re.search(r"Travel falls from [\d,]+ to [\d,]+ m a year", said)
    book = openpyxl.load_workbook(tmp_path / "shop.xlsm")
    sheet = book.active
    assert (sheet.title, len(sheet._images), sheet.page_setup.fitToHeight) == ("Answer", 1, None)
    assert sheet.sheet_properties.pageSetUpPr.fitToPage and sheet._images[0].anchor.to.col <= 4


def test_the_terminal_and_the_page_begin_with_the_headline(shop):
    answer = answer_of(*shop)
    assert list(as_text(Run(*shop)))[:2] == [answer.headline, answer.doubt]
    assert f"<h1>{answer.headline}</h1>" in report_html(Run(*shop))


def test_the_costs_in_sight_add_up_to_the_total_below_them(shop, tmp_path):
    plant, design = shop
    rows = written(tmp_path / "shop.xlsx", plant, design)["Summary"]
    assert [rows[row - 1][0] for row in (26, 27, 29)] == ["Total cost", "Holding", "Total cost"]
    elements = sum(rows[row - 1][1] or 0 for row in (*range(16, 26), 27, 28))
    assert [elements, rows[25][1], rows[28][1]] == pytest.approx([design.total_cost] * 3)


def test_the_papers_answer_has_each_route_and_each_cell(tmp_path):
    said = texts(written(tmp_path / "paper.xlsm", PAPER, fcms_xl.solve(PAPER))["Answer"])
    assert "137,462.5" in said[2] and "No cheaper design exists." in said
    assert {"C1: M1 and M3, with E1", "P1: route R2, on M2, M3 and M4", "P5: route R3, on M3 and M5"} < set(said)
    tabs = [it for it in openpyxl.load_workbook(tmp_path / "paper.xlsm") if it.sheet_state == "visible"]
    assert sum(str(sheet["A1"].value).endswith("·  fcms-xl") for sheet in tabs) == 5


def test_a_long_list_is_cut_and_says_where_the_rest_is(tmp_path):
    plant = EXAMPLES["factory"]()
    rows = written(tmp_path / "factory.xlsx", plant, fcms_xl.solve(plant))["Answer"][10:]
    assert len(rows) <= LINES and max(map(len, texts(rows))) <= LETTERS
    assert "There is more on the sheet Chosen routes." in texts(rows)


def test_without_a_design_the_answer_says_what_stands_in_the_way(tmp_path):
    plant = replace(PAPER, machines=tuple(row._replace(capacity=100) for row in PAPER.machines))
    said = texts(written(tmp_path / "tight.xlsm", plant, fcms_xl.solve(plant))["Answer"])
    assert said[2] == "No design can keep all your limits." and "Raise the Capacity" in " ".join(said)


def test_a_doubtful_saving_is_not_called_optimal_and_its_doubt_is_told_once(tmp_path):
    plant = row_shop()
    design = fcms_xl.solve(plant)
    today = replace(design.today, bound=500, status="feasible")
    design = replace(design, today=today, business_case=business_case(plant, today, design))
    answer = answer_of(plant, design)
    assert answer.headline == "Move 2 machines, for 400. That may save up to 700 in one year."
    assert answer.doubt.count("the saving could then vanish") == 1
    assert written(tmp_path / "row.xlsx", plant, design)["Summary"][4][1] == "Saving in doubt"


@pytest.mark.parametrize(("stopped", "said"), [("time limit", "Time ran out"), ("interrupted", "was stopped early")])
def test_a_search_that_was_cut_short_says_so(stopped, said):
    design = replace(fcms_xl.solve(PAPER), status="feasible", bound=1000, stopped=stopped)
    assert said in answer_of(PAPER, design).doubt and "No cheaper" not in answer_of(PAPER, design).doubt
