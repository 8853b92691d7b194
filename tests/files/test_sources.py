"""Several files as one book, web pages and XML under a workbook's name, and the limit on cells."""

import datetime

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from fcms_xl import InvalidInput
from fcms_xl.files import delimited, markup, xlsx
from fcms_xl.files.grid import DATE, error_cell
from fcms_xl.files.opening import open_sources

from ..sheets import save_xlsx

PAGE = (
    "<html><table><tr><td>Logo</table><table><tr><th colspan=2>Bé &amp; Co<th>x<tr><td rowspan='2'>A<td>1<br>2"
    "<tr><td> 3 </td><td>&nbsp;</td></tr></table>"
)
XML = """<?xml version="1.0"?>
<Workbook xmlns="urn:schemas-microsoft-com:office:spreadsheet" xmlns:ss="urn:schemas-microsoft-com:office:spreadsheet">
<Styles><Style ss:ID="n"><NumberFormat ss:Format="0000"/></Style></Styles>
<Worksheet ss:Name="Ops"><Table>
<Row><Cell ss:MergeAcross="1"><Data ss:Type="String">Part</Data></Cell>
<Cell ss:StyleID="n"><Data ss:Type="Number">7</Data></Cell></Row>
<Row ss:Index="3"><Cell ss:Index="2"><Data ss:Type="DateTime">2025-01-31T12:00:00.000</Data></Cell>
<Cell><Data ss:Type="Error">#N/A</Data></Cell></Row>
</Table></Worksheet></Workbook>"""
NOON = DATE._replace(days=45688.5)


def rows_in(path):
    return {name: load().rows for name, load in open_sources([path]).items()}


@pytest.mark.parametrize(
    "data",
    [PAGE.encode(), PAGE.encode("utf-16"), b"MIME-Version: 1.0\nContent-Type: text/html\n\n" + PAGE.encode()],
    ids=["page", "utf-16", "archive"],
)
def test_a_web_page_called_xls(data, tmp_path):
    (path := tmp_path / "list.xls").write_bytes(data)
    assert rows_in(path) == {"list": {1: {1: "Bé & Co", 3: "x"}, 2: {1: "A", 2: "1\n2"}, 3: {2: "3"}}}


def test_the_xml_of_excel_2003(tmp_path):
    (path := tmp_path / "list.xls").write_text(XML)
    first, third = rows_in(path)["Ops"].values()
    assert (first[1], first[3].text, third) == ("Part", "0007", {2: NOON, 3: error_cell("#N/A")})


@pytest.mark.parametrize("touch", [lambda book: None, lambda book: setattr(book, "epoch", CALENDAR_MAC_1904)])
def test_a_date_keeps_its_day(touch, tmp_path):
    path = save_xlsx({"S": [[datetime.datetime(2025, 1, 31, 12)]]}, tmp_path / "a.xlsx", touch)
    assert rows_in(path) == {"S": {1: {1: NOON}}}


def test_files_folders_and_workbooks_make_one_book(tmp_path):
    (folder := tmp_path / "erp").mkdir()
    for path in (folder / "items.csv", folder / "logo.png", tmp_path / "items.txt"):
        path.write_text("a,b\n1,2")
    save_xlsx({"Sheet1": [["a"]]}, folder / "orders.xlsx")
    save_xlsx({"Items": [["a"]], "Ops": [["b"]]}, folder / "rest.xlsx")
    save_xlsx({name: [] for name in ("Start", "Settings", "Parts", "Machines", "Routes")}, folder / "plant.xlsm")
    book = open_sources([folder, folder / "items.csv", tmp_path / "items.txt"])
    assert {name: bool(load().rows) for name, load in book.items() if load().name == name} == {
        "items": True, "orders": True, "rest Items": True, "Ops": True, "items.txt": True,
        "logo.png": False, "plant.xlsm": False,
    }  # fmt: skip
    with pytest.raises(InvalidInput, match="no file or folder called"):
        open_sources([folder, tmp_path / "gone.csv"])


def test_the_limit_on_cells_holds_for_each_format_and_counts_no_blanks(tmp_path, monkeypatch):
    for module in (delimited, markup, xlsx):
        monkeypatch.setattr(module, "MOST_CELLS", 4)
    (gaps := tmp_path / "gaps.csv").write_text("a,,,b\r\n,c,,d\r\n,,,\r\n")
    assert len(rows_in(gaps)["gaps"]) == 2
    (tmp_path / "a.csv").write_text("a,b\n1,2\n3,")
    (tmp_path / "b.xls").write_text(PAGE)
    for path in (tmp_path / "a.csv", tmp_path / "b.xls", save_xlsx({"S": [[1, 2, 3, 4, 5]]}, tmp_path / "c.xlsx")):
        with pytest.raises(InvalidInput, match="limit of"):
            rows_in(path)
