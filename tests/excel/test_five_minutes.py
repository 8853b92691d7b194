"""The five-minute check in the docs names cells that take what it says to type."""

import re
from pathlib import Path

import openpyxl

from fcms_xl.report.xlsx.start_sheet import EXAMPLE_CELL

CHECK = (Path(__file__).parents[2] / "docs/maintainers/verification.md").read_text("utf-8")


def test_each_entry_is_in_sight_and_brings_up_no_box(template):
    book, entries = openpyxl.load_workbook(template), re.findall(r"On (\w+), type `(.*?)` in ([A-Z])(\d+)", CHECK)
    assert len(entries) == 5 and f"{EXAMPLE_CELL} shows" in CHECK
    for title, typed, column, row in entries:
        sheet = book[title]
        assert not (sheet.row_dimensions[int(row)].hidden or sheet.column_dimensions[column].hidden)
        for rule in sheet.data_validations.dataValidation:
            if f"{column}{row}" in rule.sqref:
                assert rule.type in (None, "none") or typed in rule.formula1.strip('"').split(","), (title, typed)


def test_no_cell_check_blocks_an_entry(template):
    rules = [rule for sheet in openpyxl.load_workbook(template) for rule in sheet.data_validations.dataValidation]
    assert {rule.errorStyle for rule in rules if rule.type not in (None, "none")} == {"warning"}
