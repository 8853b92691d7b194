"""The import map as a file and as a sheet, and importing again into a workbook that the user has worked in."""

import shutil
import zipfile

import openpyxl
import pytest

import fcms_xl
from fcms_xl.files.opening import open_book
from fcms_xl.importing.maps.reading import read_map, read_map_file
from fcms_xl.importing.maps.rows import MapRow
from fcms_xl.importing.refresh.record import read_record
from fcms_xl.imports import Import

from .exports import notes

MAY = {
    "routings": "Part,Op,Machine,Run time (min)\n007,10,Saw,2\n007,20,Mill,4\nB,10,Saw,1\nB,20,Drill,3\nC,10,Mill,5\n",
    "items": "Part,Annual demand\n007,100\nB,200\nC,300\n",
}
JUNE = {
    "routings": "Part,Op,Machine,Run time (min)\n007,10,Saw,2\n007,20,Mill,8\nC,10,Mill,6\nD,10,Saw,1\nD,20,Lathe,3\n",
    "items": "Part,Annual demand\n007,110\nC,900\nD,50\n",
}
UNCLEAR = "Part,Machine,Work center\nA,x,Saw\nA,y,Mill\nB,x,Saw\nB,y,Drill\n"
ANSWERS = {"Machine": "Ignore", "Work center": "Machine"}
HEADINGS = "Table,Column,Read as,Unit,Keep,Joins\n"


def saved(folder, tables):
    folder.mkdir(exist_ok=True)
    for name, text in tables.items():
        (folder / f"{name}.csv").write_text(text, "utf-8")
    return folder


class Workbook:
    """This types into a workbook as a user would, by the names of rows and columns."""

    def __init__(self, path):
        self.path, self.book = path, openpyxl.load_workbook(path, keep_vba=path.suffix == ".xlsm")

    def cell(self, title, start, heading):
        sheet = self.book[title]
        top = sheet[5 if title == "Import map" else 4]
        column = next(cell.column for cell in top if cell.value == heading)
        start = start if isinstance(start, tuple) else (start,)
        row = next(row for row in sheet.iter_rows() if tuple(cell.value for cell in row[: len(start)]) == start)
        return row[column - 1]

    def type(self, title, start, heading, value):
        self.cell(title, start, heading).value = value
        self.book.save(self.path)

    def add_row(self, title, values, row=5):
        for column, value in enumerate(values, 1):
            self.book[title].cell(row, column, value)
        self.book.save(self.path)


@pytest.fixture
def may(tmp_path):
    fcms_xl.import_routings(saved(tmp_path / "may", MAY), tmp_path / "may.xlsm")
    return Workbook(tmp_path / "may.xlsm")


def refreshed(old, tables=JUNE, name="june"):
    """Give the import, and the plant as it is read from the new workbook."""
    before = old.path.read_bytes()
    new = old.path.with_name(f"{name}.xlsm")
    result = fcms_xl.import_routings(saved(old.path.with_name(name), tables), new, refresh=old.path)
    assert old.path.read_bytes() == before
    return result, fcms_xl.read(new)


def demands(plant):
    return {row.part: row.demand for row in plant.parts}


def steps(plant, part):
    return [(row.machine, row.time) for row in plant.routes if row.part == part]


def test_questions_write_a_map_whose_answers_give_the_plant(command, tmp_path):
    source, book = saved(tmp_path, {"list": UNCLEAR}) / "list.csv", tmp_path / "plant.xlsm"
    code, said, _ = command("import", source, "-o", book)
    assert (code, book.exists(), "plant.map.xlsx" in said) == (2, False, True)
    answers = Workbook(tmp_path / "plant.map.xlsx")
    assert answers.book["Import map"]["G6"].value == "Question"
    assert command("import", source, "-o", book, "--map", answers.path)[0] == 2
    for column, role in ANSWERS.items():
        answers.type("Import map", ("list", column), "Read as", role)
    assert command("import", source, "-o", book, "--map", answers.path)[0] == 0
    assert set(fcms_xl.read(book).machine_named) == {"Saw", "Mill", "Drill"}


def test_a_map_that_the_user_saved_is_kept_when_the_import_asks_again(tmp_path):
    source, book = saved(tmp_path, {"list": UNCLEAR}) / "list.csv", tmp_path / "plant.xlsm"
    with pytest.raises(fcms_xl.Questions) as asked:
        fcms_xl.import_routings(source, book)
    Workbook(asked.value.map_file).type("Import map", ("list", "Machine"), "Read as", "Ignore")
    mine = asked.value.map_file.read_bytes()
    with pytest.raises(fcms_xl.Questions):
        fcms_xl.import_routings(source, book)
    assert (tmp_path / "plant.map (kept 1).xlsx").read_bytes() == mine


@pytest.mark.parametrize(
    ("text", "cell"),
    [
        (HEADINGS + "items,Part,Prat,,,\n", "map!C2"),
        (HEADINGS + "itmes,Part,Part,,,\n", "map!A2"),
        (HEADINGS + "items,Part,Part,,,\n,Part,Part,,,\n", "map!A3"),
        (HEADINGS + "items,Nothing,Demand,,,\n", "map!B2"),
        (HEADINGS + "routings,Run time (min),Time,furlongs,,\n", "map!D2"),
        (HEADINGS + "routings,Machine,Machine,,Laser,\n", "map!E2"),
        (HEADINGS + "routings,Part,Key,,,nowhere: Part\n", "map!F2"),
        ("Table,Column,Read as,Uint\nroutings,Run time (min),Time,h\n", "map!D1"),
        ("Table,Role\nitems,Part\n", "holds no import map"),
    ],
)
def test_a_mistake_in_the_map_is_named_at_its_cell_and_nothing_is_written(text, cell, command, tmp_path):
    source, map_file = saved(tmp_path / "may", MAY), saved(tmp_path, {"map": text}) / "map.csv"
    code, said, _ = command("import", source, "-o", tmp_path / "plant.xlsm", "--map", map_file)
    assert (code, cell in said, list(tmp_path.glob("plant*"))) == (2, True, [])


def test_the_sheet_has_drop_downs_and_keeps_text_as_text_with_the_questions_first(tmp_path):
    rows = [MapRow("t", "=1+1", "Filter", keep="007", samples="=A1"), MapRow("t", "b", mark="Check"),
            MapRow("t", "c", mark="Question", reason="Is it the time?")]  # fmt: skip
    Import({}).write_map_workbook(path := tmp_path / "a.map.xlsm", rows)
    assert read_map_file(path) == tuple(reversed(rows))
    book = openpyxl.load_workbook(path)
    sheet = book["Import map"]
    assert sheet["B8"].data_type == "s"
    [roles] = [rule for rule in sheet.data_validations.dataValidation if "C6" in rule.sqref]
    title, cells = roles.formula1.replace("$", "").split("!")
    assert {"Part", "Filter", "Ignore"} < {cell.value for (cell,) in book[title.strip("'")][cells]}


def test_the_map_and_the_record_survive_a_working_copy_and_only_an_import_has_them(may, command, template):
    may.type("Import map", ("items", "Part"), "Table", None)
    command("families", may.path)
    before, after = open_book(may.path), open_book(may.path.with_name("may.families.xlsm"))
    assert after["Import map"]().rows == before["Import map"]().rows
    assert read_record(after) == read_record(before) and read_record(after).plant.parts
    assert not any(name.startswith("Import") for name in open_book(template))


def test_the_same_files_change_nothing(may):
    result, plant = refreshed(may, MAY)
    assert plant == fcms_xl.read(may.path)
    assert "nothing is new or gone" in notes(result, "Summary")


def test_a_refresh_says_what_is_new_gone_and_much_changed(may):
    result, plant = refreshed(may)
    assert demands(plant) == {"007": 110, "C": 900, "D": 50}
    assert set(plant.machine_named) == {"Saw", "Mill", "Lathe"}
    assert notes(result, "New") == "Parts: D is new.\nMachines: Lathe is new."
    assert "B is gone" in notes(result, "Gone") and "Drill is gone" in notes(result, "Gone")
    changed = notes(result, "Changed")
    assert "C: Demand was 300, and is now 900" in changed and "007 on Mill: Time was 4, and is now 8" in changed
    assert "007: Demand" not in changed and "Mill: its work in a year changes by +231%" in changed
    on_the_sheet = [
        cells.get(1) for cells in open_book(may.path.with_name("june.xlsm"))["Import notes"]().rows.values()
    ]
    assert {"New", "Gone", "Changed"} < set(on_the_sheet)


def test_what_was_typed_is_kept_through_two_refreshes(may):
    for machine, cost in {"Saw": 1, "Mill": 2, "Drill": 6}.items():
        may.type("Machines", machine, "Operating cost", cost)
    may.type("Parts", "C", "Demand", 333)
    may.type("Routes", ("007", "1", 10), "Time", 2.5)
    may.type("Settings", "Intercell move cost", "Value", 7)
    may.add_row("Cells", ["Left"])
    may.add_row("Rules", ["Require", None, None, "Saw", None, "Left"])
    may.add_row("Layouts", ["Mine", "Saw", "Left"])
    result, _ = refreshed(may)
    assert "C: your Demand stays 333. The export now gives 900." in notes(result, "Kept")
    _, plant = refreshed(Workbook(may.path.with_name("june.xlsm")), name="july")
    assert demands(plant) == {"007": 110, "C": 333, "D": 50}
    assert steps(plant, "007") == [("Saw", 2.5), ("Mill", 8)]
    costs = {row.machine: row.operating_cost for row in plant.machines}
    assert costs == {"Saw": 1, "Mill": 2, "Drill": 6, "Lathe": 3}
    assert ("Operating cost", ("Lathe",)) in [guess[:2] for guess in plant.guesses]
    old = fcms_xl.read(may.path)
    assert plant.settings.intercell_move_cost == 7
    assert (plant.rules, plant.layouts, plant.cells) == (old.rules, old.layouts, old.cells) and plant.layouts


def test_a_gone_part_that_holds_work_rests_and_comes_back(may):
    may.type("Parts", "B", "Unit value", 12)
    _, plant = refreshed(may)
    assert (demands(plant)["B"], steps(plant, "B")) == (0, [("Saw", 1), ("Drill", 3)])
    _, plant = refreshed(Workbook(may.path.with_name("june.xlsm")), MAY, "july")
    assert (plant.part_named["B"].demand, plant.part_named["B"].unit_value) == (200, 12)


def test_added_and_deleted_rows_stay_so(may):
    may.add_row("Parts", ["Own", 5], row=7)
    may.add_row("Routes", ["Own", "1", 10, "Saw", 9], row=9)
    _, plant = refreshed(may)
    assert demands(plant) == {"007": 110, "Own": 5, "D": 50}
    assert steps(plant, "Own") == [("Saw", 9)]


def test_an_edited_route_is_not_mixed_with_one_that_the_export_changed(may):
    may.type("Routes", ("007", "1", 20), "Machine", "Drill")
    result, plant = refreshed(may, JUNE | {"routings": JUNE["routings"].replace("007,20,Mill", "007,20,Lathe")})
    assert steps(plant, "007") == [("Saw", 2), ("Drill", 4)]
    assert "The export has Saw > Lathe" in notes(result, "Warning")


def test_the_corrected_map_reads_files_with_new_names_and_columns(may):
    may.type("Import map", ("routings", "Run time (min)"), "Unit", "h")
    items = "Part,Annual demand,Colour\n007,110,red\nC,900,red\nD,50,blue\n"
    _, plant = refreshed(may, {"routings june": JUNE["routings"], "items june": items})
    assert steps(plant, "C") == [("Mill", 360)]
    assert {row.table for row in read_map(open_book(may.path.with_name("june.xlsm")))} == {
        "routings june",
        "items june",
    }


def test_own_sheets_and_columns_come_along(may):
    sheet = may.book.create_sheet("Budget")
    sheet.append(["007", 4, "=B1*Rate"])
    sheet["A2"], sheet["A2"].data_type = "=text", "s"
    sheet["B1"].number_format, sheet["B1"].font = "0.0%", openpyxl.styles.Font(bold=True)
    may.book.defined_names["Rate"] = openpyxl.workbook.defined_name.DefinedName("Rate", attr_text="Budget!$B$1")
    may.book["Parts"]["J4"], may.book["Parts"]["J7"] = "Buyer", "Ann"
    may.book.save(may.path)
    refreshed(may)
    new = Workbook(may.path.with_name("june.xlsm"))
    copy = new.book["Budget"]
    assert [cell.value for cell in copy[1]] == ["007", 4, "=B1*Rate"] and copy["A2"].data_type == "s"
    assert (copy["B1"].number_format, copy["B1"].font.bold) == ("0.0%", True)
    assert new.book.defined_names["Rate"].attr_text == "Budget!$B$1"
    assert [new.cell("Parts", part, "Buyer").value for part in ("007", "C", "D")] == [None, "Ann", None]


def test_a_workbook_without_a_record_keeps_what_the_export_does_not_give(may):
    del may.book["Import record"], may.book["Import map"]
    may.type("Parts", "C", "Unit value", 12)
    result, plant = refreshed(may)
    assert (demands(plant), plant.part_named["C"].unit_value) == ({"007": 110, "C": 900, "D": 50}, 12)
    assert "has no record" in notes(result, "Summary")


def test_a_typed_cell_that_no_longer_fits_is_named(may):
    may.add_row("Rules", ["Require", "C", "1"])
    routings = "Part,Route,Op,Machine,Run time (min)\n007,X,10,Saw,2\nC,X,10,Mill,6\nD,X,10,Saw,1\n"
    result = fcms_xl.import_routings(saved(may.path.with_name("june"), JUNE | {"routings": routings}), refresh=may.path)
    assert notes(result, "To mend").startswith("Rules: ") and result.plant.rules


def test_a_refresh_writes_nothing_after_a_mistake(may, command, tmp_path):
    june = saved(tmp_path / "june", JUNE)
    shutil.copy(may.path, good := tmp_path / "good.xlsm")
    assert command("import", june, "--refresh", good, "-o", good)[0] == 1 and good.read_bytes() == may.path.read_bytes()
    cell = may.cell("Import map", ("items", "Part"), "Read as").coordinate
    may.type("Import map", ("items", "Part"), "Read as", "Prat")
    code, said, _ = command("import", june, "--refresh", may.path)
    assert (code, f"Import map!{cell}" in said, list(tmp_path.glob("may.re*"))) == (2, True, [])
    assert command("import", june, "--refresh", good)[0] == 0 and zipfile.is_zipfile(tmp_path / "good.refreshed.xlsm")
