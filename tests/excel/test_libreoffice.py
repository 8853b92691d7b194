"""The shipped template in a real LibreOffice Calc: its buttons and its formulas."""

import pytest

from fcms_xl import read
from fcms_xl.report.xlsx.start_sheet import EXAMPLE_CELL
from fcms_xl.sheets.layout import STALE

from ..sheets import PAPER, PAPER_TOTAL, bare
from .formula_cases import CALLS, like_python
from .in_calc import MARKS, said, value

pytestmark = MARKS


def test_an_edit_and_solve(calc, calc_home):
    calc("type_in", "Settings", "B5", "No")
    assert "Summary" in calc("hidden")
    calc("click", "Solve")
    assert (value(calc, "Summary", "B6"), said(calc)) == (50_864, "")
    assert calc("values", "Chosen routes", "A6:B7") == [["P1", "R2"], ["P2", "R3"]]
    assert calc("charted", "Summary") == [[43_400, 1364, 6100]]
    assert calc("sheets")[1] == "Answer"
    assert "Summary" not in calc("hidden") and {"Comparison", "Matrix", "Problems"} < set(calc("hidden"))
    assert not list((calc_home / ".cache/fcms-xl").glob("fcms-xl-*"))


def test_sensitivity_and_compare(calc):
    calc("click", "Sensitivity")
    assert value(calc, "Sensitivity", "D6") == pytest.approx(144_086.2, abs=0.05)
    assert len(calc("charted", "Sensitivity")[0]) == 5
    calc("click", "Compare")
    assert calc("values", "Comparison", "B9:C9")[0] == pytest.approx([PAPER_TOTAL, 50_864])


def test_results_go_out_of_date_and_errors_get_a_link(calc):
    calc("click", "Solve")
    assert value(calc, "Summary", "A2").startswith("Solved on")
    calc("type_in", "Parts", "B6", "=1/0")
    assert value(calc, "Summary", "A2").startswith(STALE)
    calc("click", "Check data")
    assert calc("shown", "Problems", "C6")[:2] == ["B6", '=HYPERLINK("#\'Parts\'!B6";"B6")']
    assert "#DIV/0!" in value(calc, "Problems", "D6")


def test_a_deleted_sheet_comes_back_old_rows_go_and_formulas_keep_working(calc):
    calc("add", "Mine")
    calc("type_in", "Mine", "A1", "=FCMS_Total")
    calc("click", "Solve")
    calc("delete", "Summary")
    calc("type_in", "Settings", "B6", "1")
    calc("click", "Solve")
    assert value(calc, "Mine", "A1") == value(calc, "Summary", "B6") == pytest.approx(43_400 / 1.05 + 7464)
    assert calc("values", "Present value", "A8:A10") == [["Total"], [""], [""]]


def test_what_is_folded_away_comes_back(calc):
    calc("click", "Solve")
    for hidden in (False, True):
        calc("click", "Details")
        assert ("Matrix" in calc("hidden"), "Traffic" in calc("hidden")) == (hidden, hidden)
    calc("double_click", "Summary", "Matrix")
    assert calc("sheets")[1] == "Matrix"
    assert not any(calc("in_sight", *place) for place in (("Parts", "C5"), ("Parts", "D5"), ("Settings", "B11")))
    calc("paste", "Parts", "B5:C5", [[30, 10]])
    calc("type_in", "Parts", "B5", "30")  # a paste by a program raises no event
    assert [calc("in_sight", "Parts", cell) for cell in ("C5", "D5")] == [True, False]
    calc("click", "All columns")
    assert calc("in_sight", "Parts", "D5") and calc("in_sight", "Settings", "B11")


def test_names_stay_text(calc):
    for row, name in enumerate(("007", "=1+1"), 7):
        calc("type_in", "Cells", f"A{row}", name)
    calc("click", "Solve")
    assert calc("values", "Cell layout", "A8:A9") == [["007"], ["=1+1"]]


def test_a_workbook_that_libreoffice_saved_reads_the_same(calc, calc_home):
    calc("save", calc_home / "saved.xlsm")
    assert bare(read(calc_home / "saved.xlsm")) == PAPER


def test_the_formula_on_the_start_sheet(calc):
    calc("type_in", "Start", f"F{EXAMPLE_CELL[1:]}", "1")
    assert value(calc, "Start", EXAMPLE_CELL) == pytest.approx(43_400 / 1.05)


def test_the_formulas_equal_python(calc):
    def spelt(argument):
        if isinstance(argument, list):
            return "{" + "|".join(";".join(map(spelt, row)) for row in argument) + "}"
        return f'"{argument}"' if isinstance(argument, str) else repr(argument)

    calc("add", "Mine")
    for number, (name, *arguments) in enumerate(CALLS):
        grids = [argument for argument in arguments if isinstance(argument, list)] or [[[0]]]
        rows, columns = range(max(map(len, grids))), "ABC"[: max(len(grid[0]) for grid in grids)]
        cells = [f"{column}{3 * number + row + 1}" for row in rows for column in columns]
        calc("type_in", "Mine", f"{cells[0]}:{cells[-1]}", f"={name}({';'.join(map(spelt, arguments))})")
        errors = [{519: "#VALUE!", 503: "#NUM!"}.get(calc("shown", "Mine", cell)[2]) for cell in cells]
        answers = [error or value(calc, "Mine", cell) for error, cell in zip(errors, cells)]
        assert answers == like_python(name, *arguments), (name, arguments)


@pytest.mark.parametrize("arguments", ["Z99;0;0;1", "1/0;0;0;1", "1;0;0", "Parts.A5;0;0;1"])
def test_a_blank_an_error_a_missing_argument_or_text_is_no_zero(arguments, calc):
    calc("type_in", "Start", "F40", f"=FCMS_PV({arguments})")
    assert calc("shown", "Start", "F40")[2] != 0
