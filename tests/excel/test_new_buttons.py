"""The buttons that go beyond the paper's, and sheets that come and go, over the stand-in for Excel."""

from dataclasses import replace

import pytest

from fcms_xl import read
from fcms_xl.examples import EXAMPLES
from fcms_xl.excel import actions
from fcms_xl.excel.request import Request
from fcms_xl.floor.picture import PICTURE_NAME
from fcms_xl.output import write_new
from fcms_xl.report.filling import LAYOUTS
from fcms_xl.sheets.layout import EMPTY, STALE
from fcms_xl.solvers.clock import Clock
from fcms_xl.tables.schema import MACHINES

from ..sheets import PAPER, PAPER_TOTAL, bare, paper_sheets, save_xlsx
from .excel_engine import Picture, inside, value

EXPORT = [
    ["Part", "Operation", "Work center"],
    *([part, step, machine] for part, route in {"007": "AB", "P2": "AB", "P3": "CD"}.items()
      for step, machine in enumerate(route, 1)),
]  # fmt: skip
FLOOR = "Floor"
CURRENT_CELL = MACHINES.all_columns.index(MACHINES.column("current_cell")) + 1


def shown(book):
    return {name for name, sheet in book.impl.own.sheets.items() if sheet.own.visible}


def test_a_result_sheet_appears_with_its_results_and_goes_with_them(excel, template):
    book = excel(template)
    assert not {"Summary", "Business case"} & shown(book)
    today = {(row, CURRENT_CELL): f"C{row % 2 + 1}" for row in range(5, 10)}
    inside(book, "Machines").cells |= today
    excel.press("solve")
    assert {"Summary", "Business case"} < shown(book) and "Sensitivity" not in shown(book)
    for spot in today:
        del inside(book, "Machines").cells[spot]
    excel.press("solve")
    assert "Business case" not in shown(book)
    assert value(book, "Business case!A2").startswith(EMPTY)
    assert not any(isinstance(cell, float) for cell in inside(book, "Business case").cells.values())


def test_a_hidden_sheet_that_counts_or_is_at_fault_is_shown(windows, template):
    book = windows(template)
    inside(book, "Tool costs").visible = False
    windows.press("check")
    assert "Tool costs" in shown(book) and "Rules" not in shown(book)
    inside(book, "Rules").cells[5, 1] = "Perhaps"
    windows.press("check")
    assert "Rules" in shown(book)


def test_families(excel, template):
    book = excel(template)
    excel.press("families")
    [front] = [layout for layout in LAYOUTS if layout.title == book.impl.own.active]
    assert front.button == "Families"
    assert "Summary" not in shown(book)


def test_the_picture_is_replaced_and_the_users_own_stays(excel, template):
    book = excel(template)
    pictures, sheet = inside(book, FLOOR).pictures, book.impl.own.sheets[FLOOR]
    pictures += [Picture(sheet=sheet, about=f"{PICTURE_NAME} of the machines"), Picture(sheet=sheet, about="Our logo")]
    pictures[1].name = "Picture 2"
    for _ in range(2):
        excel.press("solve")
    assert [picture.name for picture in pictures] == ["Picture 2", PICTURE_NAME]
    assert pictures[1].own.data.startswith(b"\x89PNG")


def test_a_picture_that_will_not_go_keeps_the_mark(windows, template, monkeypatch):
    book = windows(template)
    windows.press("solve")
    monkeypatch.setattr(Picture, "delete", None)
    windows.press("solve")
    assert value(book, f"{FLOOR}!A2").startswith(STALE)


def test_a_picture_that_cannot_be_named_is_not_left_behind(windows, template, monkeypatch):
    book = windows(template)
    monkeypatch.delattr(Picture, "parent")
    windows.press("solve")
    assert (value(book, f"{FLOOR}!A2")[:6], inside(book, FLOOR).pictures) == ("Solved", [])


def test_import_of_the_sheet_in_front_leaves_its_workbook_alone(excel, tmp_path):
    book = excel(save_xlsx({"List": EXPORT}, tmp_path / "ERP ş.xlsx"))
    before = dict(inside(book, "List").cells)
    for _ in range(2):
        message = excel.press("import", sheet="List")
    assert [path.name for path in excel.opened] == ["ERP ş imported.xlsm", "ERP ş imported (2).xlsm"]
    assert message == "" if excel.mac else str(excel.opened[1]) in message
    assert [part.part for part in read(excel.opened[0]).parts] == ["007", "P2", "P3"]
    assert (list(book.impl.own.sheets), inside(book, "List").cells) == (["List"], before)


def test_import_on_start_asks_for_a_pasted_sheet_and_then_reads_it(excel, template):
    book = excel(template)
    assert "Paste your export" in excel.press("import")
    assert (book.impl.own.active, inside(book, "Export").texts) == ("Export", True)
    inside(book, "Export").cells = {(r, c): str(v) for r, row in enumerate(EXPORT, 1) for c, v in enumerate(row, 1)}
    excel.press("import")
    assert len(read(*excel.opened).machines) == 4


@pytest.mark.parametrize(("action", "said"), [("again", "no sheet Import map"), ("solve", "click Import")])
def test_a_foreign_workbook_gets_a_message_and_no_sheet(action, said, windows, tmp_path):
    book = windows(save_xlsx({"Budget": [["Month", "Rent"], ["May", 900]]}, tmp_path / "budget.xlsx"))
    assert said.lower() in windows.press(action, sheet="Budget").lower()
    assert (list(book.impl.own.sheets), windows.opened) == (["Budget"], [])


def test_without_a_workbook_only_new_works(tmp_path):
    assert "Open a workbook first" in actions.act(Request("solve"), {}, Clock()).message
    (tmp_path / "Plant.xlsm").write_text("mine")
    path = actions.act(Request("new", documents=str(tmp_path)), {}, Clock()).opens
    assert (bare(read(path)), (tmp_path / "Plant.xlsm").read_text()) == (PAPER, "mine")


def test_a_workbook_in_the_cloud_gets_its_files_in_the_documents(tmp_path):
    request = Request("report", documents=str(tmp_path), book="Shop.xlsx", folder="https://example.invalid/Shared")
    assert actions.beside(request, "report.html") == tmp_path / "Shop report.html"


def test_the_report_is_written_beside_the_workbook_with_the_scenarios_that_it_shows(windows, template):
    book = windows(template)
    windows.press("report")
    assert value(book, "Summary!B6") == pytest.approx(PAPER_TOTAL)
    windows.press("compare")
    assert "plant report (2).html" in windows.press("report")
    first, second = (template.with_name(f"plant report{n}.html") for n in ("", " (2)"))
    assert windows.opened == [first.as_uri(), second.as_uri()]
    scenario = value(book, "Scenarios!A5")
    assert [scenario in path.read_text("utf-8") for path in (first, second)] == [False, True]


def test_no_report_of_bad_data(windows, template):
    book = windows(template)
    inside(book, "Parts").cells[5, 2] = "many"
    windows.press("report")
    assert (book.impl.own.active, windows.opened) == ("Problems", [])


@pytest.mark.parametrize(
    ("size", "last"), [("2 x 3 x 2,5", ["B3", 5, 2.5]), ("3×2", ["C2", 1, 2]), ("Auto", ["B3", 2, 1])]
)
def test_a_grid_of_places(size, last, windows, template):
    book = windows(template)
    assert windows.press("places", size) == ""
    assert value(book, "Places!A10:C11") == [last, [None] * 3]
    assert book.impl.own.active == "Places"


def test_a_grid_adds_its_sheet_marks_the_results_and_overwrites_nothing(excel, tmp_path):
    book = excel(save_xlsx(paper_sheets(), tmp_path / "plain.xlsx"))
    excel.press("solve")
    assert "at most 2,500" in excel.press("places", "100 x 100")
    excel.press("places", "1x2")
    assert value(book, "Summary!A2").startswith(STALE)
    assert "has rows already" in excel.press("places", "3x3")
    assert value(book, "Places!A4:C7") == [["Place", "X", "Y"], ["A1", 0, 0], ["A2", 1, 0], [None] * 3]


def test_a_grid_keeps_cells_together(windows, template):
    book = windows(template)
    windows.press("places", "2 x 3")
    assert ["Keep cells together", "Yes"] in value(book, "Settings!A5:B60")


def test_a_hall_fills_bays(windows, tmp_path):
    write_new(path := tmp_path / "shop.xlsm", replace(EXAMPLES["shop"](), bays=()))
    book = windows(path)
    assert windows.press("hall", "90 x 40 x 3") == ""
    assert (book.impl.own.active, value(book, "Bays!D5")) == ("Bays", 90)


def test_import_joins_all_sheets_of_the_workbook_in_front(windows, tmp_path):
    items = [["Part", "Annual demand"], ["007", 40], ["P2", 50], ["P3", 60]]
    windows(save_xlsx({"Routings": EXPORT, "Items": items}, tmp_path / "erp.xlsx"))
    windows.press("import", sheet="Items")
    assert [part.demand for part in read(*windows.opened).parts] == [40, 50, 60]


def test_a_missing_input_sheet_is_added_as_the_reader_wants_it(windows, tmp_path):
    book = windows(save_xlsx(paper_sheets(), tmp_path / "plain.xlsx"))
    windows.press("sheet", "Demand by year")
    book.sheets["Demand by year"].range("A5").value = ["P1", 2.0, 0.0]
    windows.press("sheet", "Demand by year")
    windows.press("solve")
    assert 0 < value(book, "Summary!B6") < PAPER_TOTAL - 1
