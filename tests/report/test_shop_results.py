"""A shop's results: on the sheets, as DataFrames, in the terminal and as JSON."""

import json
from dataclasses import replace

import numpy as np
import openpyxl
import pytest

from fcms_xl import solve, to_frames, write
from fcms_xl.core.business import BreakEven
from fcms_xl.core.design import Design
from fcms_xl.core.problems import Place, Problem
from fcms_xl.core.run import Run
from fcms_xl.report.json_report import as_json, json_text
from fcms_xl.report.terminal import as_text
from fcms_xl.search.best import Best

from ..sheets import PAPER, read_sheets, tiny
from .shops import DESIGN, SHOP

RELEASED_COSTS = [
    "Operation", "Tools", "Employees", "Intercell moves", "Intracell moves", "Extra machines", "Maintenance", "Energy",
    "Carbon",
]  # fmt: skip
SAVING = 2.5 * 50 * 1.952 + 12.5 * 1.952 - 70
"""Fewer trips and less milling in each of three years at 25%, less the move of one lathe."""


def rows(frame, *columns):
    chosen = frame[list(columns)] if columns else frame
    return chosen.astype(object).where(chosen.notna(), None).to_numpy().tolist()


def book_of(folder, plant, result):
    write(folder / "out.xlsx", plant, result)
    return openpyxl.load_workbook(folder / "out.xlsx")


def column(sheet, cells):
    return [cell.value for [cell] in sheet[cells]]


@pytest.fixture(scope="module")
def frames():
    return to_frames(SHOP, DESIGN)


def test_each_plan_is_shown_step_by_step(frames):
    assert rows(frames["Plans"])[3:6] == [
        ["Pin", "1", 0.25, 10, "Lathe", "East", "start", 4, 100],
        ["Pin", "1", 0.25, 20, "Oven", "Shared", None, 1, 25],
        ["Pin", "1", 0.25, 30, "Mill", "West", "to another cell", 1, 25],
    ]


def test_cells_count_their_copies_and_shared_machines_stand_apart(frames):
    assert rows(frames["Cell layout"], "Cell", "Machines", "Number of machines") == [
        ["East", "2 × Lathe, Drill", 3],
        ["West", "Lathe, Mill (+1 extra)", 2],
        ["Shared", "Oven", 1],
    ]


def test_stations_and_machines_pool_their_copies(frames):
    assert rows(frames["Stations"], "Station", "Load", "Share of setup", "Capacity", "Peak year") == [
        ["Mill (West)", 305, 0, 400, 2032],
        ["Lathe (East)", 400, 0.25, 800, 2030],
        ["Lathe (West)", 140, 0, 400, 2032],
        ["Drill (East)", 75, 0, "no limit", 2030],
        ["Oven (Shared)", 100, 0, 150, 2030],
    ]
    assert ["Lathe", 0.45, 540, 1200, 660, 0, "East, West"] in rows(frames["Machine load"])


def test_a_later_purchase_is_discounted_from_the_start_of_its_year(frames):
    assert rows(frames["Purchases"]) == [["Mill", "West", 2032, 1, 1000, 1000, pytest.approx(640)]]
    years = frames["Present value"].set_index("Year")
    paid = {"Paid once": 70, "Year 1": 1275, "Year 2": 1275, "Year 3": 1575, "Buy, year 3": 1000, "Total": 5195}
    assert years["Cost in that year"].to_dict() == pytest.approx(paid)
    assert years["Present value"][:-1].sum() == pytest.approx(DESIGN.total_cost)


def test_the_matrix_has_a_column_for_each_station(frames):
    assert list(frames["Matrix"])[3:] == ["Lathe (East)", "Drill", "Lathe (West)", "Mill", "Oven"]
    assert rows(frames["Matrix"])[0] == ["Pin", "1", "East", 1, 3, None, None, 2]


def test_the_summary_leads_with_the_saving_and_keeps_its_released_rows(tmp_path):
    book = book_of(tmp_path, SHOP, DESIGN)
    sheet = book["Summary"]
    assert (sheet["A4"].value, sheet["B4"].value) == ("Saving against today", pytest.approx(SAVING))
    assert column(sheet, "A15:A26") == ["Cost element", "Relocations", *RELEASED_COSTS, "Total cost"]
    assert sum(filter(None, column(sheet, "B16:B25"))) == pytest.approx(sheet["B26"].value)
    assert sheet["C9"].value.startswith("Trips a year")
    for name, cost in {"relocations": 70, "purchases": 640}.items():
        [(_, cell)] = book.defined_names[f"FCMS_Cost_{name}"].destinations
        assert sheet[cell].value == pytest.approx(cost)


def test_the_papers_data_shows_nothing_of_a_shop(tmp_path):
    design = solve(PAPER)
    book = book_of(tmp_path, PAPER, {"Base": design, "Same": design})
    assert column(book["Summary"], "A15:A26") == [None, "Cost element", *RELEASED_COSTS, "Total cost"]
    assert book["Summary"]["A4"].value is None and book["Summary"]["C9"].value.startswith("Units a year")
    assert column(book["Comparison"], "A26:A30") == [None] * 5
    assert not {"today", "business_case", "relocations", "floor"} & set(as_json(Run(PAPER, design)))


def test_the_comparison_adds_the_saving_below_its_released_rows(tmp_path):
    stuck = Design("infeasible", (Problem("Mill is too small. " + "More advice. " * 30, Place("Machines", "B6")),))
    sheet = book_of(tmp_path, SHOP, {"Base": DESIGN, "Stuck": stuck})["Comparison"]
    assert column(sheet, "A11:A20") == [*RELEASED_COSTS, "Intercell traffic"]
    assert sheet["C25"].value == "Machines!B6: Mill is too small. See the Problems sheet."
    assert (sheet["A26"].value, sheet["B26"].value) == ("Saving against today", pytest.approx(SAVING))
    assert (sheet["B28"].value, sheet["B28"].number_format, sheet["B10"].number_format) == (70, "#,##0.0", "0.000%")


def test_the_comparison_shows_the_doubt_of_a_solve_that_was_cut_short(tmp_path):
    sure = replace(DESIGN, bound=DESIGN.total_cost)
    case = sure.business_case._replace(least_saving=120, most_saving=SAVING + 30)
    unsure = replace(sure, status="feasible", bound=sure.total_cost - 30, business_case=case)
    sure = replace(sure, business_case=case._replace(least_saving=SAVING, most_saving=SAVING))
    sheet = book_of(tmp_path, SHOP, {"Base": sure, "Hurried": unsure})["Comparison"]
    assert [[cell.value for cell in row] for row in sheet["A36:C37"]] == [
        ["Saving, at least", None, 120],
        ["Gap in money", None, pytest.approx(30)],
    ]


def test_the_terminal_says_what_to_move_and_to_buy():
    text = "\n".join(as_text(Run(SHOP, DESIGN)))
    for line in (
        "Move 1 machine, for 70. That saves 198",
        "East: 2 x Lathe and Drill", "Shared: Oven", "Split over several plans: Pin",
        "Move Lathe to East", "Buy 1 more Mill for West at the start of year 2032", "5 trips a year",
    ):  # fmt: skip
        assert line in text


def test_numpy_scalars_from_the_search_reach_the_json_as_plain_values():
    doubtful = DESIGN.business_case._replace(break_even=(BreakEven("Demand", np.int64(4), 2, np.float64(1) > 0),))
    [row] = json.loads(json_text(Run(SHOP, replace(DESIGN, business_case=doubtful))))["business_case"]["break_even"]
    assert row["estimate"] is True and row["now"] == 4
    assert type(Best(DESIGN, 5.0).above(np.float64(3)).bound) is float


def test_the_json_has_the_shops_keys():
    answer = json.loads(json.dumps(as_json(Run(SHOP, DESIGN)), allow_nan=False))
    assert answer["plans"][0]["steps"][:2] == [{"machine": "Lathe", "cell": "East"}, {"machine": "Oven", "cell": None}]
    assert {"machine": "Lathe", "cell": "East", "count": 2, "load": 400}.items() <= answer["stations"][0].items()
    assert answer["purchases"] == [{"machine": "Mill", "cell": "West", "year": 3, "count": 1}]
    assert answer["relocations"] == [{"machine": "Lathe", "from": "West", "to": "East", "count": 1}]
    assert answer["today"]["total_cost"] - answer["total_cost"] == pytest.approx(answer["business_case"]["saving"])


@pytest.mark.parametrize(
    ("routes", "lacking", "loads"),
    [
        (["Part,Machine,Time", "P,A,1", "Q,B,1"], "operating cost", True),
        (["Part,Machine", "P,A", "Q,B"], "Time", False),
    ],
)
def test_the_summary_says_what_a_bare_plant_lacks(routes, lacking, loads, tmp_path):
    plant = read_sheets(tiny(Machines=["Machine", "A", "B"], Routes=routes, Cells=["Cell"]))
    book = book_of(tmp_path, plant, solve(plant))
    assert book["Summary"]["C6"].value.startswith(f"No {lacking} is given")
    assert "2 cells. No cell is listed, so the part families" in book["Summary"]["A3"].value
    assert ("Machine load" in book, "Present value" in book) == (loads, False)


def test_the_summary_quotes_the_reviews_warning():
    plant = read_sheets(tiny(Routes=["Part,Machine,Time", "P,A,1", "P,B,1", "Q,A,1"]))
    remark = to_frames(plant, solve(plant))["Summary"].set_index("Item")["Remark"]["Warnings"]
    assert "holds all 2 machines" in remark and remark.endswith("See the Problems sheet.")


def test_a_chart_without_figures_says_why(tmp_path):
    plant = replace(SHOP, machines=tuple(row._replace(capacity=None) for row in SHOP.machines))
    sheet = book_of(tmp_path, plant, DESIGN)["Machine load"]
    labels = sheet._charts[0].series[0].cat
    assert sheet[(labels.strRef or labels.numRef).f.partition("!")[2]].value == "No Capacity is given."
    assert len(to_frames(plant, DESIGN)["Machine load"]) == len(plant.machines)
