"""The buttons Import again and Refresh, and the questions of the Import button."""

import shutil

import openpyxl
import pytest

from fcms_xl import import_routings, read
from fcms_xl.excel import actions, drop
from fcms_xl.excel.request import Request
from fcms_xl.files.opening import open_book
from fcms_xl.importing.maps.rows import Questions
from fcms_xl.solvers.clock import Clock

from ..importing.test_refresh import ANSWERS, JUNE, MAY, UNCLEAR, Workbook, demands, saved, steps
from ..sheets import save_xlsx


@pytest.fixture
def may(tmp_path):
    import_routings(saved(tmp_path / "may", MAY), tmp_path / "plant.xlsm")
    return Workbook(tmp_path / "plant.xlsm")


def clicked(action, path, files=()):
    """This is a click for which the macro has saved a copy of the workbook."""
    detail = "\n".join(map(str, files))
    request = Request(action, detail, book=path.name, folder=str(path.parent), edition="3", copy=str(path))
    return actions.act(request, open_book(path), Clock())


def answer(path, table):
    workbook = Workbook(path)
    for column, role in ANSWERS.items():
        workbook.type("Import map", (table, column), "Read as", role)


def test_a_pasted_table_is_asked_about_and_imported_with_one_more_click(windows, tmp_path):
    rows = [line.replace("A", "007").split(",") for line in UNCLEAR.splitlines()]
    windows(pasted := save_xlsx({"List": rows}, tmp_path / "ERP.xlsx"))
    assert "click Import again" in windows.press("import", sheet="List")
    pasted.unlink()
    answer(windows.opened[0], "List")
    windows(windows.opened[0])
    windows.press("again", sheet="Import map")
    assert [path.name for path in windows.opened] == ["ERP imported.map.xlsm", "ERP imported.xlsm"]
    assert set(read(windows.opened[1]).part_named) == {"007", "B"}


def test_import_again_takes_the_corrected_map_and_keeps_what_was_typed(may, excel):
    may.type("Import map", ("routings", "Run time (min)"), "Unit", "h")
    may.type("Machines", "Saw", "Relocation cost", 500)
    before = may.path.read_bytes()
    excel(may.path)
    excel.press("again")
    plant = read(*excel.opened)
    assert (excel.opened[0].name, may.path.read_bytes()) == ("plant (2).xlsm", before)
    assert (steps(plant, "C"), plant.machine_named["Saw"].relocation_cost) == ([("Mill", 300)], 500)


def test_refresh_reads_the_picked_files_and_remembers_them(may, tmp_path):
    outcome = clicked("refresh", may.path, saved(tmp_path / "june", JUNE).iterdir())
    assert outcome.opens.name == "plant refreshed.xlsm" and "1 part and 1 machine are new" in outcome.message
    again = clicked("again", outcome.opens).opens
    assert (again.name, demands(read(again))) == ("plant refreshed (2).xlsm", {"007": 110, "C": 900, "D": 50})


def test_a_question_in_a_refresh_loses_nothing_that_was_typed(may, tmp_path):
    may.type("Machines", "Saw", "Relocation cost", 500)
    del may.book["Import map"]
    may.book.create_sheet("Mine")["A1"] = "=1+1"
    may.book.save(may.path)
    asking = clicked("refresh", may.path, [saved(tmp_path, {"list": UNCLEAR}) / "list.csv"]).opens
    assert openpyxl.load_workbook(asking).active.title == "Import map"
    answer(asking, "list")
    new = clicked("again", asking).opens
    assert (set(read(new).part_named), read(new).machine_named["Saw"].relocation_cost) == ({"A", "B"}, 500)
    assert openpyxl.load_workbook(new)["Mine"]["A1"].value == "=1+1"


def test_a_mistake_in_the_map_is_named_and_nothing_is_written(may, tmp_path):
    may.type("Import map", ("items", "Part"), "Read as", "Prat")
    before = set(tmp_path.iterdir())
    outcome = clicked("again", may.path)
    assert outcome.message.startswith("Import map!C") and set(tmp_path.iterdir()) == before


def test_files_that_were_moved_are_found_beside_the_workbook_or_named(may, tmp_path):
    (moved := tmp_path / "moved").mkdir()
    shutil.move(may.path, moved)
    shutil.move(tmp_path / "may", tmp_path / "away")
    assert "may is no longer there" in clicked("again", moved / "plant.xlsm").message
    shutil.move(tmp_path / "away", moved / "may")
    assert clicked("again", moved / "plant.xlsm").opens == moved / "plant (2).xlsm"


def test_an_answered_map_can_be_dropped_on_the_shortcut(tmp_path):
    with pytest.raises(Questions) as asked:
        import_routings(saved(tmp_path, {"list": UNCLEAR}) / "list.csv", tmp_path / "plant.xlsm")
    answer(asked.value.map_file, "list")
    assert set(read(drop._imported([asked.value.map_file])).part_named) == {"A", "B"}
