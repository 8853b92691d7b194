"""Copy today, Copy answer, Evaluate and Use layout: over the stand-in for Excel, and in a real LibreOffice Calc."""

import pytest

from fcms_xl.output import write_new
from fcms_xl.sheets.layout import STALE

from ..layouts.plants import row_shop
from . import in_calc
from .excel_engine import inside, value


@pytest.fixture
def row_book(tmp_path):
    write_new(path := tmp_path / "row.xlsm", row_shop())
    return path


def test_copies_get_new_names_and_evaluate_sets_them_side_by_side(excel, row_book):
    book = excel(row_book)
    assert "Click Solve first" in excel.press("copyanswer")
    for action in ("copytoday", "solve", "copyanswer"):
        assert excel.press(action) == ""
    assert [value(book, f"Layouts!{cell}") for cell in ("A5", "B5", "D5", "A9")] == [
        "My layout 1",
        "A",
        1,
        "My layout 2",
    ]
    inside(book, "Layouts").cells |= {(5, 4): 3.0, (6, 4): 1.0}
    excel.press("evaluate")
    found = [[value(book, f"Side by side!{column}{row}") for column in "BCDE"] for row in (5, 6)]
    assert found == [["Today", "My layout 1", "My layout 2", "Best found"], [1320, 1620, 620, 620]]


def test_use_layout_asks_which_and_keeps_the_answer_of_solve(windows, row_book):
    book = windows(row_book)
    for action in ("solve", "copytoday", "copytoday"):
        windows.press(action)
    assert "My layout 1 and My layout 2" in windows.press("adopt")
    windows.press("adopt", "my layout 2")
    assert (value(book, "Summary!B6"), value(book, "Layout rows!A6")) == (1320, "Best found")


@in_calc.MARKS[0]
@in_calc.MARKS[1]
def test_in_libreoffice_an_edit_of_a_layout_dates_only_its_own_results(office, row_book):
    office("open", row_book)
    for caption in ("Solve", "Copy answer", "Evaluate"):
        office("click", caption)
    assert office("values", "Side by side", "B6:D6") == [[1320, 620, 620]]
    assert len(office("pictures", "Side by side")) == 1
    office("type_in", "Layouts", "D5", "99")
    assert in_calc.value(office, "Side by side", "A2").startswith(STALE)
    assert in_calc.value(office, "Summary", "A2").startswith("Solved on")
    office("click", "Evaluate")
    assert office("values", "Side by side", "B6:D6") == [[1320, "", 620]]
    assert office("values", "Problems", "A6:C6") == [["Error", "Layouts", "D5"]]
