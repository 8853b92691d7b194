"""No solve is lost to a busy Excel, and none is made twice."""

import pytest

from fcms_xl import read
from fcms_xl.excel import buttons, kept, patience
from fcms_xl.sheets.layout import STALE

from ..sheets import PAPER_TOTAL, paper_sheets, save_xlsx
from .excel_engine import Busy, Range, calls, inside, value


@pytest.fixture
def solves(excel):
    excel.after_each_run(lambda run, _: made.append(run))
    return (made := [])


def numbers_in(book):
    sheets = book.impl.own.sheets.items()
    return {(name, at, cell) for name, sheet in sheets for at, cell in sheet.own.cells.items() if type(cell) is float}


@pytest.mark.parametrize("kind", ["template", "plain"])
def test_an_excel_that_is_busy_at_random_loses_no_solve(kind, excel, solves, template, tmp_path):
    path = template if kind == "template" else save_xlsx(paper_sheets(), tmp_path / "plain.xlsx")
    book = excel(path)
    excel.press("solve")
    undisturbed, shares = numbers_in(book), (0.01, 0.5)
    for share in shares:
        book, Busy.share, Busy.refused = excel(path), share, 0
        message = excel.press("solve")
        Busy.share = 0
        assert (message, numbers_in(book), value(book, "Summary!A2")[:9]) == ("", undisturbed, "Solved on")
        assert (len(inside(book, "Floor").pictures), book.app.calculation, Busy.held_off) == (1, "automatic", False)
    assert Busy.refused > 100 and len(solves) == 1 + len(shares)


def test_the_mouse_and_the_keyboard_are_held_off_while_results_are_written(windows, template, monkeypatch):
    held_off, clear = [], Range.clear_contents
    monkeypatch.setattr(Range, "clear_contents", lambda cells: held_off.append(Busy.held_off) or clear(cells))
    windows(template)
    windows.press("solve")
    assert (set(held_off), Busy.held_off) == ({True}, False)


@pytest.mark.parametrize("example", ["paper", "shop"])
def test_writing_takes_under_450_calls(example, windows, command, tmp_path, monkeypatch):
    def counted(*arguments, show=buttons.show):
        calls.clear()
        show(*arguments)
        counts.append(calls.total())

    command("new", path := tmp_path / "new.xlsm", "--example", example)
    book, counts = windows(path), []
    monkeypatch.setattr(buttons, "show", counted)
    inside(book, "Settings").cells[15, 2] = 2.0  # the Time limit
    windows.press("solve")
    assert value(book, "Summary!B6") > 0 and counts[0] < 450


def test_results_that_could_not_be_written_are_kept(excel, solves, template):
    book = excel(template)
    inside(book, "Cell layout").fails = True
    excel.press("solve")
    assert "The results are kept" in value(book, "Problems!D6") and value(book, "Summary!A2").startswith(STALE)
    inside(book, "Cell layout").fails = False
    excel.press("solve")
    assert (value(book, "Summary!B6"), len(solves)) == (pytest.approx(PAPER_TOTAL), 1)
    excel.press("solve")
    assert len(solves) == 2


def test_an_excel_that_stays_busy_is_told_so_and_the_results_are_kept(excel, solves, template, monkeypatch):
    book = excel(template)
    monkeypatch.setattr(patience, "TRIES", 3)
    excel.after_each_run(lambda *_: setattr(Busy, "share", 1))
    message, Busy.share = excel.press("solve"), 0
    assert "Excel stayed busy" in message
    excel.press("solve")
    assert (value(book, "Summary!B6"), len(solves)) == (pytest.approx(PAPER_TOTAL), 1)


def test_report_uses_the_last_solve_while_the_input_is_unchanged(windows, template):
    book, solves = windows(template), []
    windows.after_each_run(lambda run, _: solves.append(run.design.total_cost))
    for action in ("compare", "report", "report"):
        windows.press(action)
    assert solves == [pytest.approx(PAPER_TOTAL)]
    inside(book, "Settings").cells[5, 2] = "No"
    inside(book, "Comparison").cells = {}
    windows.press("report")
    assert solves[1:] == [50_864] and "50,864" in template.with_name("plant report (3).html").read_text("utf-8")
    for path in kept.folder().iterdir():
        path.write_bytes(b"damaged")
    assert "The report is" in windows.press("report") and solves[2:] == [50_864]


def test_report_has_what_each_button_found_for_the_last_design(windows, template):
    windows(template)
    for action in ("sensitivity", "solve"):
        windows.press(action)
    windows.after_each_run(lambda *_: pytest.fail("solved again"))
    windows.press("report")
    assert kept.Kept(read(template)).last_solve().design.sensitivity
    assert windows.book.impl.own.active == "Sensitivity"


def test_only_a_few_results_are_kept(windows, template, monkeypatch):
    monkeypatch.setattr(kept, "MOST_FILES", 2)
    book = windows(template)
    for demand in (1.0, 2.0, 3.0):
        inside(book, "Parts").cells[5, 2] = demand
        windows.press("solve")
    assert len(list(kept.folder().iterdir())) <= 2
