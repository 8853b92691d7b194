"""The template and the workbooks that the command writes."""

import subprocess
import sys
import zipfile
from dataclasses import replace

import openpyxl
import pytest

from benchmarks.plants import generated
from fcms_xl import read, solve, to_frames, write
from fcms_xl.examples import EXAMPLES, TABLE_3_NOTE
from fcms_xl.report.filling import LAYOUTS
from fcms_xl.sheets.layout import EMPTY
from fcms_xl.tables.schema import TABLES
from scripts.template import TEMPLATE

from ..brute_force import small_plant
from ..sheets import PAPER, PAPER_TOTAL, bare, cells_of, errors_of, paper_sheets, read_sheets, renamed


def parts_of(path):
    with zipfile.ZipFile(path) as archive:
        return {name: archive.read(name) for name in archive.namelist() if name != "docProps/core.xml"}


def test_the_committed_template_is_up_to_date(template):
    fresh, committed = parts_of(template), parts_of(TEMPLATE)
    stale = [name for name in fresh | committed if fresh.get(name) != committed.get(name)]
    assert not stale, "Run python -m scripts.template"
    assert sum(map(len, fresh.values())) < 2e6, "A style has been written into thousands of empty cells."


def test_each_input_sheet_is_a_table_with_help_and_checks(template):
    book = openpyxl.load_workbook(template)
    assert book.sheetnames == ["Start", *(each.title for each in (*TABLES, *LAYOUTS))]
    for table in TABLES:
        sheet = book[table.title]
        [(_, cells)] = sheet.tables.items()
        assert cells.startswith("A4:") and cells.endswith(str(max(sheet.max_row, 5)))
        assert (sheet["A2"].value.startswith(table.help), sheet.freeze_panes) == (True, "B5")
        assert len(sheet.data_validations.dataValidation) >= len(table.columns)
    assert ("M3", "T3", 19, TABLE_3_NOTE) in book["Tool costs"].values
    assert all(book[each.title]["A2"].value.startswith(EMPTY) for each in LAYOUTS)


@pytest.mark.parametrize("example", EXAMPLES)
@pytest.mark.parametrize("options", [[], ["--grid"]])
def test_a_new_workbook_reads_back_without_complaint(example, options, command, tmp_path):
    command("new", tmp_path / "new.xlsm", "--example", example, *options)
    plant, meant = read(tmp_path / "new.xlsm"), EXAMPLES[example]()
    assert (bare(plant), plant.scenarios, plant.warnings) == (bare(meant), meant.scenarios, ())
    assert ("Machine" in cells_of(tmp_path / "new.xlsm")["Operating costs"][3]) != bool(options)


def test_an_empty_workbook_says_what_to_fill_in(command, tmp_path):
    command("new", tmp_path / "new.xlsm", "--empty")
    assert set(errors_of(read, tmp_path / "new.xlsm")) == {"Parts!A5", "Machines!A5", "Routes!A5"}


@pytest.mark.parametrize("seed", range(8))
def test_a_working_copy_holds_every_cost_and_rule(seed, tmp_path):
    plant = small_plant(seed)
    write(tmp_path / "out.xlsm", plant, solve(plant))
    assert read(tmp_path / "out.xlsm") == plant


def test_text_stays_text(tmp_path):
    names = {"P1": "=1+1", "P2": "007", "P3": "http://example.com", "M1": "{=A1}", "M2": "<r>x</r>", "C1": "_x0041_"}
    plant = read_sheets(renamed(paper_sheets(), names))
    write(tmp_path / "out.xlsm", plant, solve(plant, sensitivity=True))
    assert read(tmp_path / "out.xlsm") == plant
    book = openpyxl.load_workbook(tmp_path / "out.xlsm")
    formulas = [
        sheet.title for sheet in book for row in sheet for cell in row if cell.data_type == "f" or cell.hyperlink
    ]
    assert formulas == ["Start"]
    assert [cell.value for cell in book["Chosen routes"]["A"][5:7]] == ["=1+1", "007"]


def test_results_alone_have_no_input_and_no_macros(tmp_path):
    write(tmp_path / "out.xlsx", PAPER, solve(PAPER))
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert (book.sheetnames[0], book.sheetnames[-1]) == ("Answer", "Problems")
    assert set(book.sheetnames) == {
        "Summary", "Chosen routes", "Cell layout", "Floor", "Machine load", "Present value", "Matrix", "Traffic",
        "Answer", "Review", "Volumes", "Layout rows", "Problems",
    }  # fmt: skip
    assert "xl/vbaProject.bin" not in parts_of(tmp_path / "out.xlsx")
    [(sheet, cell)] = book.defined_names["FCMS_Total"].destinations
    assert book[sheet][cell].value == pytest.approx(PAPER_TOTAL)


@pytest.mark.parametrize("seed", [0, 3, 5, 9, 12])
def test_the_sheets_add_up(seed):
    plant = replace(small_plant(seed), rules=())
    design = solve(plant)
    tables, total = to_frames(plant, design), pytest.approx(design.total_cost)
    assert tables["Present value"]["Present value"][:-1].sum() == total
    once = tables["Cell layout"]["Employee cost"].sum() + design.costs.get("purchases", 0)
    assert tables["Chosen routes"]["Total"].sum() + once == total
    assert tables["Traffic"]["All other cells"].sum() == design.intercell_traffic


def test_a_large_plant_is_cut_and_says_so(tmp_path):
    plant = generated(600, 130, 1, 9)
    write(tmp_path / "out.xlsx", plant, solve(plant))
    book = openpyxl.load_workbook(tmp_path / "out.xlsx")
    assert "500 parts of highest demand, out of 600" in book["Matrix"]["A3"].value
    assert "120 machines that they visit most, out of 130" in book["Matrix"]["A3"].value
    assert book["Machine load"].max_row == 135
    assert book["Machine load"]._charts[0].series[0].val.numRef.f == "'Machine load'!$B$6:$B$25"


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
@pytest.mark.parametrize("room", [2000, 70_000])
def test_a_full_disk_ends_in_one_line(room, tmp_path):
    """The smaller fails on the temporary file of the macros, the larger on the workbook itself."""
    code = f"import resource; resource.setrlimit(resource.RLIMIT_FSIZE, ({room}, {room}))"
    code += "; from fcms_xl.cli import run; run()"
    command = [sys.executable, "-B", "-c", code, "new", tmp_path / "new.xlsm"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert (done.returncode, done.stderr.count("\n"), list(tmp_path.iterdir())) == (1, 1, [])
    assert done.stderr.startswith("Cannot write")
