"""One plant in many dialects gives one answer. A cut or mangled file gives a plant or a clear error."""

import csv
import datetime
import re
import shutil
import subprocess
import zipfile

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from fcms_xl import InvalidInput, read
from fcms_xl.files.formats import as_shown
from fcms_xl.files.grid import DATE, DURATION, error_cell
from fcms_xl.files.opening import open_book, open_sources
from fcms_xl.tables.names import name_of
from fcms_xl.tables.read import read_book

from ..sheets import errors_of, read_sheets, renamed, save_csv, save_xlsx, tiny
from .workbooks import repacked, save_xlsb, zipped

SHEETS = {
    "Parts": [["Part", "Demand", "Notes"], ["Süd & <Co>", 1000, 'a 5" bolt, new\nand oiled'], ["00007", 25000]],
    "Machines": [["Machine", "Capacity", "Operating cost"], ["A", 90000, 1.5], ["B", None, 0.125]],
    "Routes": [["Part", "Route", "Machine", "Time"], ["Süd & <Co>", "a", "A", 1.25], ["00007", "a", "B", 2]],
    "Cells": [["Cell", "Max machines"], ["X", 2], ["Y", 2]],
}
PLANT = read_sheets(SHEETS)


def warnings_of(plant):
    return {str(problem.place): problem.message for problem in plant.warnings}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    """The plant with all that a format can say, and with bad cells, in each format as LibreOffice saves it."""

    def marked(book):
        book["Parts"].cell(3, 1, 7).number_format = "00000"
        book["Routes"].row_dimensions[2].hidden = True
        book["Routes"]["C3"].font = Font(strike=True)
        book["Machines"]["B2"], book["Machines"]["B3"] = "=300*300", '=""'

    def bad(book):
        book["Machines"]["B3"], book["Routes"]["D2"] = "=1/0", datetime.time(0, 4)
        book["Cells"].merge_cells("B2:B3")

    folder = tmp_path_factory.mktemp("formats")
    files = [save_xlsx(SHEETS, folder / f"{touch.__name__}.xlsx", touch) for touch in (marked, bad)]
    for kind in ("xlsx", "xls", "ods"):
        profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
        command = [shutil.which("soffice"), profile, "--headless", "--convert-to", kind, "--outdir", folder / "saved"]
        subprocess.run([*command, *files], check=True, capture_output=True, timeout=300)
    save_xlsb(SHEETS, folder / "saved/marked.xlsb")
    return folder / "saved"


@pytest.mark.parametrize("kind", ["xlsx", "xls", "ods"])
def test_each_format_keeps_what_its_cells_show(kind, folder):
    plant = read(folder / f"marked.{kind}")
    assert plant == PLANT
    assert [(place, text.split(",")[0]) for place, text in warnings_of(plant).items()] == [
        ("Routes!A2", "This row is hidden"),
        ("Routes!C3", "This is struck through"),
    ]
    errors = errors_of(read, folder / f"bad.{kind}")
    assert errors.keys() == {"Machines!B3", "Routes!D2", "Cells!B3"}
    assert ("#DIV/0!" in errors["Machines!B3"], "minutes" in errors["Routes!D2"]) == (True, True)


def test_a_binary_workbook(tmp_path):
    assert read(save_xlsb(SHEETS, tmp_path / "plant.xlsb")) == PLANT
    path = save_xlsb(renamed(SHEETS, {90000: error_cell("")}), tmp_path / "plant.xlsb")
    assert "#DIV/0!" in errors_of(read, path)["Machines!B2"]


def test_an_ods_that_repeats_a_cell_without_end_is_refused(folder, tmp_path):
    def endless(name, data):
        return data.replace(b"<table:table-row ", b'<table:table-row table:number-rows-repeated="99999999" ', 1)

    path = shutil.copy(folder / "marked.ods", tmp_path / "plant.ods")
    assert "limit" in errors_of(read, repacked(path, edit=endless))[""]


def edited(pattern, replacement):
    return {"edit": lambda name, data: re.sub(pattern, replacement, data)}


def prefixed(name, data):
    return re.sub(rb"<(/?)(?=\w)", rb"<\1x:", data).replace(b"xmlns=", b"xmlns:x=") if "sheet" in name else data


SLOPPY = {
    "capitals": {"rename": str.upper},
    "backslashes": {"rename": lambda name: name.replace("/", "\\")},
    "no types, styles or root": {"rename": lambda name: None if re.search(r"Types|styles|^_rels", name) else name},
    "strict": edited(rb"schemas.openxmlformats.org/(spreadsheetml|officeDocument)/2006", rb"purl.oclc.org/ooxml/\1"),
    "prefixes": {"edit": prefixed},
    "unknown attributes": edited(rb"<(c|row|sheet) ", rb'<\1 odd="1" '),
    "rows without numbers": edited(rb'<row r="\d+"', b"<row"),
    "indented": edited(rb"(</c>|</v>|</row>)", rb"\1\n  "),
    "a comment": edited(rb"</sheetData>", b'<!-- <c r="A9"><v>1</v></c> --></sheetData>'),
}


@pytest.mark.parametrize("habit", SLOPPY.values(), ids=SLOPPY)
def test_a_sloppy_package(habit, tmp_path):
    plant = read(repacked(save_xlsx(SHEETS, tmp_path / "plant.xlsx"), **habit))
    assert (plant, plant.warnings) == (PLANT, ())


def test_an_excel_tables_total_row_is_left_out(tmp_path):
    def total(book):
        book["Cells"].append(["Kopā", 4])
        book["Cells"].add_table(Table(displayName="Cells", ref="A1:B4", totalsRowCount=1))

    plant = read(save_xlsx(SHEETS, tmp_path / "plant.xlsx", total))
    assert (plant, plant.warnings) == (PLANT, ())


def test_a_name_that_a_format_spells_still_matches_its_number(tmp_path):
    def padded(book):
        book["Parts"]["A3"].number_format = "00000"

    assert read(save_xlsx(renamed(SHEETS, {"00007": 7}), tmp_path / "plant.xlsx", padded)) == PLANT


@pytest.mark.parametrize(
    ("number", "code", "name"),
    [
        (7, "00000", "00007"),
        (1234, r"000\-000", "001-234"),
        (12, '"M"0', "M12"),
        (1.1, "0.00", "1.10"),
        (1234, "#,##0", "1234"),
    ],
)
def test_names_as_shown(number, code, name):
    assert (name_of(as_shown(number, code)), float(as_shown(number, code))) == (name, number)


def test_durations_dates_and_numbers_with_units():
    assert {as_shown(0.5, code) for code in ("[m]", "[ss]", "mm:ss.0", "[$-409]h:mm AM/PM")} == {
        DURATION._replace(days=0.5)
    }
    assert {as_shown(0.5, code) for code in ("d-mmm", "mmm", "yyyy-mm-dd h:mm")} == {DATE._replace(days=0.5)}
    assert {as_shown(0.5, code) for code in ("0.0 min", '0.0"h"', "[Red]0.0E+00", "General_)", r"0.0\ \s")} == {0.5}


def as_text(sheets, decimal, thousands):
    def text(cell):
        figure = isinstance(cell, int | float)
        return f"{cell:,}".translate({ord(","): thousands, ord("."): decimal}) if figure else cell

    return {name: [list(map(text, row)) for row in rows] for name, rows in sheets.items()}


@settings(max_examples=60)
@given(
    st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "cp1252"]),
    st.sampled_from(",;\t|"),
    st.sampled_from([(".", ""), (".", ","), (",", ""), (",", "."), (",", " "), (".", "'")]),
    st.sampled_from([csv.QUOTE_MINIMAL, csv.QUOTE_ALL]),
    st.sampled_from(["\n", "\r\n"]),
)
def test_csv_in_any_dialect(tmp_path_factory, encoding, separator, marks, quoting, ending):
    folder = tmp_path_factory.mktemp("csv")
    for name, rows in as_text(SHEETS, *marks).items():
        with (folder / f"{name}.csv").open("w", encoding=encoding, newline="") as file:
            csv.writer(file, delimiter=separator, quoting=quoting, lineterminator=ending).writerows(rows)
    plant = read(folder)
    assert (plant, plant.warnings) == (PLANT, ())


def with_parts(tmp_path, text):
    (save_csv(tiny(), tmp_path) / "Parts.csv").write_bytes(text if isinstance(text, bytes) else text.encode())
    return tmp_path


@pytest.mark.parametrize(
    "text",
    [
        "List 1\n-----------\n|Part|Demand|\n|---------|\n|P   |    10|\nList 2\n|Part|Demand|\n|Q   |    10|\n",
        " Part | Demand\n------+-------\n P    |     10\n Q    |     10\n",
        "Part  Demand\n----- ------\nP         10\nQ         10\n",
        "┌────┬──────┐\n│Part│Demand│\n├────┼──────┤\n│P   │10    │\n│Q   │10    │\n└────┴──────┘\n",
    ],
)
def test_a_ruled_list(text, tmp_path):
    plant = read(with_parts(tmp_path, text))
    assert (plant, plant.warnings) == (read_sheets(tiny()), ())


def test_a_stray_quote_swallows_no_row(tmp_path):
    plant = read(with_parts(tmp_path, 'Part,Demand,Notes\nP,10,"big\nQ,10,"small, new"\n'))
    assert ([row.notes for row in plant.parts], list(warnings_of(plant))) == (['"big', "small, new"], ["Parts!C2"])
    assert (
        "quotation mark" in errors_of(read, with_parts(tmp_path, 'Part,Demand,Notes\nP,10,"big\nQ,10,5"\n'))["Parts!C2"]
    )


def test_a_number_that_nothing_settles_is_questioned(tmp_path):
    plant = read(with_parts(tmp_path, 'Part,Demand\nP,"1,000"\nQ,10\n'))
    assert (plant.parts[0].demand, "If it means 1," in warnings_of(plant)["Parts!B2"]) == (1000, True)
    text = 'Part,Demand,Lot size,Units per move\nP,1.000,"2,5",1.5\nQ,10\n'
    assert "could be 1000 or 1" in errors_of(read, with_parts(tmp_path, text))["Parts!B2"]


@pytest.mark.parametrize(
    ("encoding", "name"), [("cp932", "旋盤"), ("gbk", "齿轮铣床"), ("cp949", "선반"), ("cp850", "Fräse")]
)
def test_a_guessed_encoding_is_named_once_and_can_be_set(encoding, name, tmp_path):
    plant = read(save_csv(renamed(tiny(), {"A": name}), tmp_path, encoding))
    assert (plant.machines[0].machine, [encoding in each.message for each in plant.warnings]) == (name, [True])
    stated = read_book(open_book(tmp_path, encoding))
    assert (stated, stated.warnings) == (plant, ())
    assert "no encoding called" in errors_of(open_book, tmp_path, "zip")[""]


def test_one_stray_byte_garbles_nothing_else(tmp_path):
    plant = read(with_parts(tmp_path, "Part,Demand,Notes\nP,10,Süd\nQ,10,it".encode() + b"\x92s"))
    assert ([row.notes for row in plant.parts], "line 3" in warnings_of(plant)["Parts"]) == (["Süd", "it’s"], True)


DAMAGE = st.lists(
    st.tuples(
        st.floats(0, 1),
        st.sampled_from([0, 1, 9, 10**6]),
        st.binary(max_size=3) | st.sampled_from([b'"', b"\n---\n", b"|", b"<", b"\0"]),
    ),
    min_size=1,
    max_size=3,
)


def damaged(data, damage):
    for share, length, new in damage:
        at = int(share * len(data))
        data = data[:at] + new + data[at + length :]
    return data


@settings(max_examples=200)
@given(st.sampled_from(["xlsx", "xls", "ods", "xlsb", "csv"]), st.integers(0, 50), DAMAGE)
def test_a_mangled_file_gives_a_plant_or_a_clear_error(folder, kind, number, damage):
    path, source = folder / f"mangled.{kind}", folder / f"marked.{kind}"
    if kind == "csv":
        path = save_csv(SHEETS, folder / "csv") / "Parts.csv"
        path.write_bytes(damaged(path.read_bytes(), damage))
    elif kind == "xls":
        path.write_bytes(damaged(source.read_bytes(), damage))
    else:
        with zipfile.ZipFile(source) as archive:
            parts = {name: archive.read(name) for name in archive.namelist()}
        names = [name for name in parts if re.search("sheet|content|workbook|trings", name)]
        name = names[number % len(names)]
        zipped(path, parts | {name: damaged(parts[name], damage)})
    try:
        outcome = read(path.parent if kind == "csv" else path).parts
    except InvalidInput as error:
        outcome = [problem for problem in error.problems if problem.severity == "error"]
    assert outcome


def test_one_text_file_is_a_book_of_one_sheet(tmp_path):
    (path := tmp_path / "export.xls").write_text("Part\tTime\n007\t1,5\n")
    assert open_sources([path])["export"]().rows == {1: {1: "Part", 2: "Time"}, 2: {1: "007", 2: "1,5"}}
