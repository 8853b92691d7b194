"""Each release's workbook and add-in with today's. The workbooks in LibreOffice are in test_libreoffice_shop.py."""

import re
import shutil
import sys

import pytest

from fcms_xl.excel import buttons
from fcms_xl.report.filling import SUMMARY

from ..sheets import PAPER_TOTAL
from . import released
from .excel_engine import inside, value
from .test_runs import run_python
from .vba_host import WINDOW, Host, addin_modules

PYTHON = r"C:\fcms\Scripts\python.exe"
ACTIONS = {"Solve": "Answer", "Check": "Problems", "Compare": "Comparison"}


@pytest.fixture
def old_book(tmp_path):
    return shutil.copy(released.TEMPLATE, tmp_path / "İzmir plant.xlsm")


@pytest.mark.parametrize(("action", "front"), ACTIONS.items())
def test_the_old_addin_runs_the_new_python(action, front, windows, old_book, monkeypatch):
    host = Host(old_book, released.addin_modules(PYTHON))
    host.excel.run(f"FCMS_{action}")
    code, rest = re.search(r' -c "(.*)" +(--wb=.*) 2>', host.commands[0][0]).groups()
    book = windows(old_book)
    book.app.impl.own.macros = {"FCMS_LastCell"}
    monkeypatch.setattr(
        sys, "argv", ["-c", *(each.replace('"', "") for each in re.findall(r'--\w+=(?:".*?"|\d)', rest))]
    )
    monkeypatch.setattr(sys, "path", list(sys.path))
    exec(code.replace('\\"', '"'), {})
    assert (book.impl.own.active, book.app.impl.own.alerts, book.app.status_bar) == (front, [], False)
    assert "fcms-xl: Reading the data" in book.app.impl.own.stages
    assert value(book, "Summary!B6") == (None if action == "Check" else pytest.approx(PAPER_TOTAL))


def test_the_old_addin_gets_a_box_when_nothing_can_be_written(excel, old_book, monkeypatch):
    book = excel(old_book)
    inside(book, "Problems").fails = True
    monkeypatch.setattr(sys, "argv", [f"--wb={old_book.name}", *[f"--hwnd={WINDOW}"] * (not excel.mac)])
    buttons.press("check")
    assert "protected" in book.app.impl.own.alerts[0]


def test_an_old_workbook_runs_with_the_new_addin_and_keeps_its_sheets_and_names(excel, old_book):
    book, host = excel(old_book), Host(old_book, addin_modules(PYTHON), excel.mac)
    sheets, names = set(book.impl.own.sheets), dict(book.impl.own.names)
    host.excel.run("FCMS_Solve")
    buttons.serve(*host.folders)
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)
    assert value(book, "Chosen routes!A6:B6") == ["P1", "R2"]
    assert all(inside(book, name).visible for name in sheets - {"Problems"})
    assert names.items() <= book.impl.own.names.items() and set(SUMMARY.names) <= set(book.impl.own.names)


def test_a_sheet_of_the_users_under_a_new_results_name_does_not_stop_a_solve(windows, old_book):
    book = windows(old_book)
    book.sheets.add("review").range("A1").value = "Notes of the meeting"
    windows.press("solve")
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)
    assert inside(book, "review").cells == {(1, 1): "Notes of the meeting"}
    assert any("Your own sheet Review" in str(text) for text in value(book, "Problems!D6:D9"))


@pytest.mark.parametrize("macro", ["FCMS_Solve", "FCMS_Families"])
def test_a_new_workbook_tells_the_user_of_the_old_addin_what_to_do(macro, template):
    """The old Python behind it would pass over the new columns."""
    host = Host(template, released.addin_modules(PYTHON))
    host.excel.run(macro)
    assert ("Update it, then run  fcms-xl install" in host.messages[0], host.commands) == (True, [])


@pytest.mark.parametrize("addin", [released.second_addin_modules, addin_modules])
def test_the_second_releases_workbook_runs_with_either_addin(addin, windows, tmp_path):
    """Its own add-in could not bring a folded sheet back, and leaves opening a workbook to Python."""
    book = windows(path := shutil.copy(released.SECOND_TEMPLATE, tmp_path / "second.xlsm"))
    host, is_old = Host(path, addin(PYTHON)), addin is not addin_modules
    book.app.impl.own.macros -= {"FCMS_Formulas"} if is_old else set()
    for press in (lambda: host.excel.run("FCMS_Solve"), lambda: host.click("new")):
        press()
        assert f"fcms_xl.excel.{'buttons' if is_old else 'launch'} " in host.commands[-1][0]
        run_python(host)
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL) and set(SUMMARY.names) <= set(book.impl.own.names)
    assert (inside(book, "Matrix").visible, len(windows.opened), len(host.messages)) == (is_old, is_old, not is_old)
    assert len(inside(book, "Summary").charts) == 1


def test_the_second_addin_says_that_a_new_workbook_needs_an_update(template):
    host = Host(template, released.second_addin_modules(PYTHON))
    host.excel.run("FCMS_Solve")
    assert ("needs a newer fcms-xl" in host.messages[0], host.commands) == (True, [])
