"""The buttons that go beyond the paper's, and each release's workbook, in a real LibreOffice Calc."""

import shutil
from dataclasses import replace
from pathlib import Path

import pytest

from benchmarks.plants import generated
from fcms_xl.examples import EXAMPLES
from fcms_xl.files.grid import letters
from fcms_xl.floor.picture import PICTURE_NAME
from fcms_xl.output import write_new
from fcms_xl.review.sheets import VOLUMES
from fcms_xl.sheets.layout import EMPTY, STALE

from ..sheets import PAPER, PAPER_TOTAL
from . import released
from .in_calc import MARKS, said, value
from .test_new_buttons import CURRENT_CELL, EXPORT, FLOOR

pytestmark = MARKS


def test_the_drop_downs_offer_every_name_also_after_rows_are_added(calc):
    lists = {("Routes", "A5"): "Parts", ("Routes", "D5"): "Machines"}
    lists |= {("Employee costs", "A5"): "Employees", ("Employee costs", "B5"): "Cells"}
    for place, home in lists.items():
        names = [name for [name] in calc("values", home, "A5:A20") if name]
        assert len(names) > 1 and calc("offered", *place) == names
        for name in ("New", "007"):
            calc("type_in", home, f"A{5 + len(names)}", name)
            names.append(name)
        assert calc("offered", *place) == names


def test_from_a_pasted_export_to_families_and_a_design(calc, calc_home):
    calc("pick", "Import", "A pasted table")
    assert "Paste your export" in said(calc) and calc("sheets")[1] == "Export"
    for row, cells in enumerate(EXPORT, 1):
        for column, cell in zip("ABC", cells):
            calc("type_in", "Export", f"{column}{row}", str(cell))
    calc("pick", "Import", "A pasted table")
    [path] = calc("opened_by_a_button")
    assert path in said(calc) and Path(path).parent == calc_home and Path(path).name.startswith("İzmir 😀 5%")
    calc("open", path)
    calc("click", "Families")
    assert value(calc, calc("sheets")[1], "A2").startswith("Solved on") and calc("sheets")[1] != "Summary"
    calc("click", "Solve")
    assert calc("values", "Chosen routes", "A6:A8") == [["007"], ["P2"], ["P3"]]


def test_optional_sheets_appear_when_asked_for_or_when_they_count(calc):
    assert "Rules" in calc("hidden")
    calc("pick", "Sheets", "Rules")
    assert calc("sheets")[1] == "Rules" and "Rules" not in calc("hidden")
    calc("delete", "Demand by year")
    calc("pick", "Sheets", "Demand by year")
    assert calc("values", "Demand by year", "A4:C4") == [["Part", "Year", "Demand"]]
    calc("hide", "Tool costs")
    calc("click", "Check data")
    assert "Tool costs" not in calc("hidden")


def test_the_picture_is_replaced_and_a_grid_of_places_marks_the_results(calc):
    calc("click", "Solve")
    [(before, column, width)] = calc("pictures", FLOOR)
    assert before.startswith(PICTURE_NAME) and column > 0 and width > 10_000
    calc("click", "Solve")
    assert len(calc("pictures", FLOOR)) == 1
    calc("macro", "FcmsLibreOffice.RunInLibreOffice", "places|3|2 x 3")
    row = 5 + calc("values", "Settings", "A5:A60").index(["Keep cells together"])
    assert (value(calc, "Settings", f"B{row}"), calc("in_sight", "Settings", f"B{row}")) == ("Yes", True)
    assert calc("values", "Places", "A10:C11") == [["B3", 2, 1], ["", "", ""]]
    assert value(calc, FLOOR, "A2").startswith(STALE) and "Places" not in calc("hidden")


def test_a_hall_fills_bays(office, calc_home):
    write_new(path := calc_home / "no hall.xlsm", replace(EXAMPLES["shop"](), bays=()))
    office("open", path)
    office("macro", "FcmsLibreOffice.RunInLibreOffice", "hall|3|90 x 26 x 3")
    assert office("values", "Bays", "D5:D9") == [[90]] * 4 + [[""]]
    assert "Bays" not in office("hidden")


def test_a_business_case_comes_and_goes_and_the_report_is_written(calc, calc_home):
    cells = [f"{letters(CURRENT_CELL)}{row}" for row in range(5, 10)]
    for number, cell in enumerate(cells):
        calc("type_in", "Machines", cell, f"C{number % 2 + 1}")
    calc("click", "Report")
    assert "137,462" in Path(said(calc).removeprefix("The report is ")[:-1]).read_text("utf-8")
    assert value(calc, "Business case", "A2").startswith("Solved on")
    assert calc("charted", VOLUMES.title)[0][:5] == sorted((part.demand for part in PAPER.parts), reverse=True)
    calc("type_in", "Demand by year", "A5", "P1")
    assert value(calc, "Business case", "A2").startswith(STALE)
    for sheet, cell in [("Demand by year", "A5"), *(("Machines", cell) for cell in cells)]:
        calc("type_in", sheet, cell, " ")
    calc("click", "Solve")
    assert value(calc, "Business case", "A2").startswith(EMPTY) and "Business case" in calc("hidden")


def test_stop_keeps_the_best_design(office, calc_home):
    plant = generated(300, 30, 3, 5, move_cost=2)
    write_new(path := calc_home / "long.xlsm", replace(plant, settings=replace(plant.settings, time_limit=3000)))
    office("open", path)
    office("click_and_stop", "Solve", calc_home / ".cache/fcms-xl", "best cost so far")
    assert value(office, "Summary", "B6") > 0
    assert "The search was stopped" in str(office("values", "Summary", "A3:E8"))


def test_the_first_releases_workbook_works_with_its_own_macros(office, calc_home):
    office("open", shutil.copy(released.TEMPLATE, calc_home / "first.xlsm"))
    office("add", "Mine")
    for row, name in enumerate(("FCMS_Total", "FCMS_Cost_tools", "FCMS_PV(100;0;0;2)", "$'Chosen routes'.B6"), 1):
        office("type_in", "Mine", f"A{row}", f"={name}")
    office("click", "Sensitivity")
    assert office("values", "Mine", "A1:A4") == [[pytest.approx(PAPER_TOTAL)], [1364], [200], ["R2"]]
    assert value(office, "Sensitivity", "D6") == pytest.approx(144_086.2, abs=0.05)
    assert office("pictures", FLOOR) == []
    office("type_in", "Settings", "B5", "No")
    assert value(office, "Summary", "A2").startswith(STALE)
    office("click", "Compare")
    assert value(office, "Mine", "A1") == value(office, "Comparison", "B9") == 50_864
    assert office("charted", "Summary")[0][:3] == [43_400, 1364, 6100]


def test_the_second_releases_workbook_works_with_its_own_macros(office, calc_home):
    """They could not bring a folded sheet back."""
    office("open", shutil.copy(released.SECOND_TEMPLATE, calc_home / "second.xlsm"))
    office("click", "Solve")
    assert (value(office, "Summary", "B6"), said(office)) == (pytest.approx(PAPER_TOTAL), "")
    assert "Matrix" not in office("hidden") and len(office("pictures", FLOOR)) == 1
    office("macro", "FcmsLibreOffice.RunInLibreOffice", "places|2|2 x 3")
    assert value(office, "Places", "A10") == "B3"


def test_picked_files_are_imported(calc, calc_home):
    (export := calc_home / "ERP ş.csv").write_text("\n".join(",".join(map(str, row)) for row in EXPORT))
    calc("macro", "FcmsLibreOffice.RunInLibreOffice", f"files|3|{export.as_uri()}\n")
    assert calc("opened_by_a_button") == [str(calc_home / "ERP ş imported.xlsm")]
