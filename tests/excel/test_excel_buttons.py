"""The buttons' Python, through the real xlwings API over the stand-in for Excel."""

import ast
import datetime
import re

import pytest

from benchmarks.plants import generated
from fcms_xl.excel import live_input
from fcms_xl.excel.addin import xlwings_file
from fcms_xl.output import write_new
from fcms_xl.report.filling import LAYOUTS
from fcms_xl.sheets.layout import STALE
from fcms_xl.tables.schema import PARTS

from ..sheets import PAPER_TOTAL, cells_of, paper_sheets, renamed, save_xlsx
from .excel_engine import Busy, Formula, Table, calls, inside, value


@pytest.fixture
def book(excel, template):
    return excel(template)


def settings(book):
    assert not Busy.held_off and book.app.display_alerts
    return book.app.calculation, book.app.screen_updating, book.app.enable_events, book.app.status_bar


@pytest.mark.parametrize(
    ("action", "arguments", "shown"),
    [
        ("solve", ["solve"], "Answer"),
        ("sensitivity", ["solve", "--sensitivity"], "Sensitivity"),
        ("compare", ["compare"], "Comparison"),
    ],
)
def test_a_button_writes_the_tables_of_the_command(action, arguments, shown, excel, book, template, command):
    def timeless(cells):
        text = {at: re.sub(r"\d[\d:.-]*( at| seconds|\.$)", "", v) for at, v in cells.items() if isinstance(v, str)}
        return cells | text

    excel.press(action)
    command(*arguments, template, "-o", template.with_name("out.xlsm"))
    saved = cells_of(template.with_name("out.xlsm"))
    assert set(saved) == set(book.impl.own.sheets)
    for layout in (layout for layout in LAYOUTS if layout.title in saved):
        cells = {(r, c): v for r, row in enumerate(saved[layout.title], 1) for c, v in enumerate(row, 1)}
        cells = {at: cell for at, cell in cells.items() if cell is not None}
        assert timeless(inside(book, layout.title).cells) == pytest.approx(timeless(cells)), layout.title
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)
    assert book.impl.own.active == shown
    assert inside(book, "Machine load").charts[0].own.source == ((5, 1), (10, 2), "columns")


def test_unsaved_edits_count_and_no_other_sheet_is_touched(excel, book):
    book.sheets.add("Mine").range("A1").value = "=Summary!B6"
    book.sheets["Settings"].range("B5").value = "No"
    book.sheets["Chosen routes"].range("M6").value = "a remark beside the table"
    others = [name for name in book.impl.own.sheets if name not in {layout.title for layout in LAYOUTS}]
    before = {name: dict(inside(book, name).cells) for name in others}
    excel.press("solve")
    assert value(book, "Summary!B6") == 50_864
    assert value(book, "Chosen routes!M6") == "a remark beside the table"
    assert before == {name: inside(book, name).cells for name in others}


def test_old_rows_go(excel, book):
    excel.press("solve")
    assert value(book, "Present value!A10") == "Total"
    book.sheets["Settings"].range("B6").value = 1.0
    excel.press("solve")
    assert value(book, "Present value!A8:A10") == ["Total", None, None]


def test_deleted_sheets_come_back_with_names_charts_and_formats(excel, book):
    for layout in LAYOUTS:
        book.impl.own.sheets.pop(layout.title, None)
    excel.press("sensitivity")
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)
    assert book.impl.own.names["FCMS_Total"] == "='Summary'!$B$6"
    assert inside(book, "Sensitivity").charts[0].own.source == ((5, 1), (10, 2), "columns")
    assert inside(book, "Summary").styled[8, 2] == "0.000%"
    assert inside(book, "Problems").rules == [formula for _, formula, _ in LAYOUTS[-1].all_highlights]
    assert (inside(book, "Matrix").visible, book.app.impl.own.others) == (False, [])


def test_a_workbook_that_takes_no_copied_sheet_gets_plain_ones(excel, tmp_path):
    book = excel(save_xlsx(paper_sheets(), tmp_path / "old.xlsx"))
    book.impl.own.name, excel.path = "old.xls", tmp_path / "old.xls"
    excel.press("solve")
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)


@pytest.mark.parametrize("addin", ["today's", "earlier"])
def test_an_excel_with_decimal_commas_gets_its_problems(addin, windows, template):
    """It takes no formula in English from outside. The stand-in has no way to set a number format at all."""
    book = windows(template)
    book.app.impl.own.decimal_commas = True
    book.app.impl.own.macros -= {"FCMS_Formulas"} if addin == "earlier" else set()
    inside(book, "Machines").cells[6, 2] = "lots"
    assert windows.press("check") == ""
    assert value(book, "Problems!C6") == ("B6" if addin == "earlier" else '=HYPERLINK("#\'Machines\'!B6","B6")')


def test_a_sheet_of_the_users_with_a_results_name_is_left_alone(excel, book):
    inside(book, "Traffic").cells = {(1, 1): "Forklifts", (7, 2): 3.0}
    excel.press("solve")
    assert inside(book, "Traffic").cells == {(1, 1): "Forklifts", (7, 2): 3.0}
    assert "Your own sheet Traffic" in value(book, "Problems!D6")


def test_names_stay_text(excel, tmp_path):
    names = {"P1": "007", "P2": "1/2", "P3": "NA", "P4": "'quoted", "P5": "-A"}
    book = excel(save_xlsx(renamed(paper_sheets(), names), tmp_path / "odd.xlsx"))
    for sheet in book.impl.own.sheets.values():
        sheet.own.cells |= {at: "=1+1" for at, cell in sheet.own.cells.items() if cell == "M1"}
    excel.press("solve")
    assert value(book, "Chosen routes!A6:A10") == list(names.values())
    assert "=1+1" in value(book, "Machine load!A6:A10")
    assert not any(
        type(cell) is Formula for sheet in book.impl.own.sheets.values() for cell in sheet.own.cells.values()
    )


@pytest.mark.parametrize("wrong", ["#DIV/0!", "#N/A", "#SPILL!", datetime.datetime(2026, 1, 2), "lots"])
def test_errors_land_on_problems_with_a_link_and_old_results_are_marked(wrong, excel, book):
    excel.press("solve")
    inside(book, "Machines").cells[6, 2] = wrong
    excel.press("solve")
    assert value(book, "Problems!A6:C6") == ["Error", "Machines", '=HYPERLINK("#\'Machines\'!B6","B6")']
    assert type(inside(book, "Problems").cells[6, 3]) is Formula
    assert value(book, "Summary!A2").startswith(STALE)
    assert value(book, "Sensitivity!A2").startswith("No results yet")
    assert book.impl.own.active == "Problems"


def test_an_error_cell_that_is_not_input_shifts_nothing(excel, book):
    inside(book, "Parts").cells |= {(row, len(PARTS.all_columns)): "#N/A" for row in (5, 6, 9)}
    inside(book, "Routes").cells[1, 1] = "#REF!"
    excel.press("solve")
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)
    inside(book, "Parts").cells[7, 2] = "####"
    excel.press("check")
    assert ("Excel left out cells of Parts" in str(value(book, "Problems!D6"))) == live_input.ON_MAC


def test_check_writes_only_problems(excel, book):
    excel.press("check")
    assert value(book, "Problems!A3") == "No problems found."
    assert value(book, "Summary!B6") is None


def test_formats_that_matter_are_seen(excel, tmp_path):
    def touch(file):
        file["Settings"]["B4"] = 1
        file["Settings"]["B4"].number_format = "0%"
        file["Operating costs"]["C3"] = 26.00004
        file["Operating costs"]["C3"].number_format = "$0.00"

    book = excel(save_xlsx(paper_sheets(), tmp_path / "formats.xlsx", touch))
    excel.press("solve")
    assert value(book, "Summary!B17") == pytest.approx(
        (43_400 + 30 * 0.00004) * (1 + 2 / 1.05 + 4 / 1.05**2) / 1.05, 1e-12
    )
    inside(book, "Machines").merged = {(2, 2), (3, 2)}
    del inside(book, "Machines").cells[3, 2]
    excel.press("solve")
    assert "merged" in value(book, "Problems!D6")


def test_a_name_is_read_as_its_format_shows_it(excel, tmp_path):
    book = excel(save_xlsx(renamed(paper_sheets(), {"P1": "00007"}), tmp_path / "zeros.xlsx"))
    parts = inside(book, "Parts")
    parts.cells[2, 1], parts.formats[2, 1], parts.formats[3, 2] = 7.0, "00000", "Standard"
    excel.press("solve")
    assert value(book, "Chosen routes!A6") == "00007"
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)


def test_a_duration_is_not_read_as_a_fraction_of_a_day(excel, book):
    inside(book, "Machines").formats[7, 2] = "[h]:mm:ss"
    excel.press("check")
    assert value(book, "Problems!C6").endswith('"B7")')
    assert "duration" in value(book, "Problems!D6")


def test_hidden_and_struck_rows_count_with_a_warning_and_a_total_row_does_not(excel, book):
    inside(book, "Routes").hidden.add(7)
    inside(book, "Machines").struck.add((6, 1))
    inside(book, "Cells").cells[7, 1] = "Összesen"
    inside(book, "Cells").tables.append(Table(sheet=book.impl.own.sheets["Cells"], cells="A4:F7", totals=True))
    excel.press("solve")
    said = {sheet: text for _, sheet, _, text in value(book, "Problems!A6:D9") if sheet}
    assert ("hidden" in said["Routes"], "struck" in said["Machines"]) == (True, True)
    assert value(book, "Cell layout!A6:A8") == ["C1", "C2", None]


def test_a_sheet_formatted_to_its_last_cell_is_not_read_whole(excel, book):
    inside(book, "Parts").extent = (2**20, 2**14)
    excel.press("solve")
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)


def test_calls_do_not_grow_with_the_rows(excel, tmp_path):
    counts = []
    for parts in (20, 400):
        write_new(tmp_path / f"{parts}.xlsm", generated(parts, 6, 2, 5))
        book = excel(tmp_path / f"{parts}.xlsm")
        excel.press("solve")
        counts.append(sum(n for call, n in calls.items() if call[0] != "Engine"))  # the engine works within Python
        assert value(book, f"Chosen routes!A{5 + parts}") == f"P{parts - 1}"
    assert counts[0] == counts[1]


def test_a_book_on_manual_is_calculated_and_settings_come_back(excel, book):
    book.app.calculation = "manual"
    excel.press("solve")
    assert book.app.impl.own.calculated
    assert settings(book) == ("manual", True, True, False)


def test_a_half_written_run_is_marked_and_settings_come_back(excel, book):
    excel.press("solve")
    inside(book, "Cell layout").fails = True
    excel.press("solve")
    assert all(value(book, f"{name}!A2").startswith(STALE) for name in ("Summary", "Cell layout", "Traffic"))
    assert "protected" in value(book, "Problems!D6")
    assert settings(book) == ("automatic", True, True, False)


def test_when_nothing_can_be_written_a_box_says_why(excel, book, capsys):
    inside(book, "Problems").fails = True
    assert "protected" in excel.press("check")
    assert capsys.readouterr().err == ""


def test_an_edit_during_the_run_marks_the_results(excel, book):
    excel.after_each_run(lambda *_: inside(book, "Parts").cells.update({(5, 2): 99.0}))
    excel.press("solve")
    assert value(book, "Summary!A2").startswith(STALE)


def implemented(module):
    """Each (class, member, "get" or "set") of an xlwings engine that does more than refuse."""
    tree = ast.parse(xlwings_file(module).read_text("utf-8"))
    classes = {node.name: node for node in tree.body if isinstance(node, ast.ClassDef)}
    for node in classes.values():
        collection = classes["Collection"].body if "Collection" in map(ast.unparse, node.bases) else []
        for member in (*node.body, *collection):
            if isinstance(member, ast.FunctionDef) and not isinstance(member.body[-1], ast.Raise | ast.Pass):
                setter = any("setter" in ast.unparse(decorator) for decorator in member.decorator_list)
                yield node.name, member.name, "set" if setter else "get"
                for attribute in re.findall(r"self\.(\w+) = ", ast.unparse(member)) * (member.name == "__init__"):
                    yield node.name, attribute, "get"


@pytest.mark.parametrize("engine", ["_xlwindows.py", "_xlmac.py"])
def test_every_member_that_we_use_is_implemented_on_both_systems(engine, excel, book):
    book.app.calculation = "manual"
    inside(book, "Parts").extent = (2**20, 2**14)
    inside(book, "Settings").cells[7, 2] = 1.0
    inside(book, "Machines").cells[6, 2] = 0.0
    del book.impl.own.sheets["Matrix"], book.impl.own.sheets["Summary"]
    inside(book, "Parts").tables.append(Table(sheet=book.impl.own.sheets["Parts"], cells="A4:C10", totals=True))
    for action in ("sensitivity", "compare", "paste", "places"):
        excel.press(action)
    inside(book, "Machines").cells[6, 2] = "#N/A"
    book.app.impl.own.macros.remove("FCMS_Formulas")
    excel.press("solve")
    inside(book, "Problems").fails = True
    excel.press("check")
    rare = {
        "visible",
        "delete",
        "show_totals",
        "autofit",
        "run",
        "calculate",
        "copy",
        "open",
        "top",
        "set_source_data",
        "formula",
        "merge_cells",
        "number_format",
    }
    assert rare < {member for _, member, _ in calls}
    inherited = {call for call in implemented("base_classes.py") if call[1].startswith("max_cells")}
    for_windows = {("App", "interactive", "get"), ("App", "interactive", "set")} if "mac" in engine else set()
    assert set(calls) - set(implemented(engine)) - inherited - for_windows == set()
