"""The input sheets of a new workbook."""

from dataclasses import replace

import openpyxl
import pytest

from fcms_xl import read, solve, write
from fcms_xl.examples import EXAMPLES
from fcms_xl.output import write_new
from fcms_xl.report.xlsx import input_sheets, result_sheets
from fcms_xl.tables.guesses import STAND_IN
from fcms_xl.tables.schema import SETTING_GROUPS, TABLES
from fcms_xl.vba.menus import MENUS

from ..sheets import PAPER, bare, cells_of, read_sheets, renamed, sheets_of
from .shops import DESIGN, SHEETS, SHOP

AWKWARD = {"Pin": "=1+1", "Hub": "007", "Oven": "<r>a & b</r>", "Mill": "_x0041_", "Drill, Mill": "Drill, _x0041_"}


def visible(path):
    return [sheet.title for sheet in openpyxl.load_workbook(path, read_only=True) if sheet.sheet_state == "visible"]


def test_the_template_has_few_tabs(template):
    assert len(visible(template)) <= 13 and "Summary" not in visible(template)


def test_an_optional_sheet_is_hidden_only_while_it_is_empty(tmp_path):
    write_new(tmp_path / "new.xlsm", SHOP)
    assert visible(tmp_path / "new.xlsm") == [
        "Start",
        "Settings",
        "Parts",
        "Machines",
        "Routes",
        "Cells",
        "Demand by year",
    ]


def test_more_offers_each_sheet_that_may_be_hidden():
    hidden = [table for table in TABLES if table not in input_sheets.ALWAYS_SHOWN]
    assert {f"sheet||{table.title}" for table in hidden} <= {choice.order for choice in MENUS["Sheets"]}


def test_a_solved_copy_shows_its_results_and_opens_on_the_answer(tmp_path):
    write(tmp_path / "out.xlsm", PAPER, solve(PAPER))
    shown = set(visible(tmp_path / "out.xlsm"))
    assert {"Summary", "Floor"} <= shown and not {"Matrix", "Plans", "Business case", "Sensitivity"} & shown
    assert openpyxl.load_workbook(tmp_path / "out.xlsm").active.title == "Answer"


def test_the_released_settings_keep_their_cells(template):
    sheet = openpyxl.load_workbook(template)["Settings"]
    assert [sheet[cell].value for cell in ("A5", "A11", "A15", "A17")] == [
        "Present value",
        "Energy price",
        "Time limit",
        "Solver",
    ]
    assert [cell.value for cell in sheet["D"][4:] if cell.value] == list(SETTING_GROUPS)


@pytest.mark.parametrize("grid", [False, True])
def test_a_shop_reads_back(grid, tmp_path):
    plant = read_sheets(renamed(SHEETS, AWKWARD))
    write_new(tmp_path / "new.xlsm", plant, grid=grid)
    assert bare(read(tmp_path / "new.xlsm")) == bare(plant)


def test_routes_that_a_grid_cannot_hold_stay_a_list(tmp_path):
    sheets = sheets_of(PAPER)
    plant = read_sheets(
        sheets | {"Routes": [row[:-1] for row in sheets["Routes"]], "Machines": [row[:1] for row in sheets["Machines"]]}
    )
    write_new(tmp_path / "new.xlsm", plant, grid=True)
    assert read(tmp_path / "new.xlsm").routes == plant.routes


def test_the_quick_way_for_long_lists_writes_the_same_cells(monkeypatch, tmp_path):
    def written(name):
        write_new(tmp_path / f"{name}.xlsm", read_sheets(renamed(SHEETS, AWKWARD)))
        write(tmp_path / f"{name}.xlsx", SHOP, DESIGN)
        inputs, results = (openpyxl.load_workbook(tmp_path / f"{name}.{ending}") for ending in ("xlsm", "xlsx"))
        sheets = (inputs["Parts"], inputs["Machines"], inputs["Routes"], results["Plans"], results["Stations"])
        return [
            (sheet.title, cell.coordinate, cell.value, cell.data_type, cell.number_format, cell.alignment.horizontal)
            for sheet in sheets
            for row in sheet.iter_rows(min_row=4)
            for cell in row
            if cell.value is not None
        ]

    slowly = written("slow")
    monkeypatch.setattr(input_sheets, "HEAD_ROWS", 0)
    monkeypatch.setattr(result_sheets, "HEAD_ROWS", 0)
    assert written("quick") == slowly
    assert openpyxl.load_workbook(tmp_path / "quick.xlsm", read_only=True)["Routes"].max_row == 9


def test_only_the_figures_that_stand_in_are_tinted(tmp_path):
    shop = EXAMPLES["shop"]()
    write_new(
        tmp_path / "new.xlsm",
        replace(shop, parts=(shop.parts[0]._replace(notes=f"{STAND_IN} Demand."), *shop.parts[1:])),
    )
    book = openpyxl.load_workbook(tmp_path / "new.xlsm")
    rules = {str(area.sqref): area.rules[0].formula[0] for area in book["Parts"].conditional_formatting}
    assert rules["B5:B1048576"].startswith('OR(ISNUMBER(FIND("Demand "&SUBSTITUTE(B5,')
    assert "Stand-in: Demand." in cells_of(tmp_path / "new.xlsm")["Parts"][4]
    assert not book["Routes"].conditional_formatting
