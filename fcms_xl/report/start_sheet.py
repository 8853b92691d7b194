"""The Start sheet: what to do, the buttons, and what to do when they do nothing."""

from __future__ import annotations

from typing import Any

from ..present_value import present_value
from ..tables.schema import CHANGES, MARK
from .layout import BLUE, GREY, MONEY, NAVY, PALE, REMARK, TITLE, Style
from .xlsx_styles import Formats, add_sheet, put

START = "Start"
BUTTONS = {
    "Solve": "FCMS_Solve",
    "Check data": "FCMS_Check",
    "Sensitivity": "FCMS_Sensitivity",
    "Compare": "FCMS_Compare",
}
_STEPS = (
    ("1  Fill in", "Type or paste your plant on the blue sheets. Parts, Machines, Routes and Cells are enough."),
    ("2  Solve", "Click Solve. You get the cheapest route for each part, and a cell for each machine and employee."),
    ("3  Read", "The green sheets hold the results, Summary first. Anything wrong is on Problems, with its cell."),
)
_PURPOSES = (
    "Find the cheapest design.",
    "List the problems without solving.",
    "Price the loss of each route and machine.",
    "Solve each what-if on the Scenarios sheet.",
)
_HELP = (
    ("Allow macros", "Click Enable Content in the yellow bar. On a Mac, click Enable Macros."),
    ("A red bar?", "Close the file. In Explorer, right-click it, choose Properties, tick Unblock and open it again."),
    ("The add-in", "Once on each computer, run  fcms-xl install  in a terminal, then restart Excel."),
    ("LibreOffice", "Set Tools > Options > Security > Macro Security to Medium, and open the file again."),
    ("No macros", 'Save, then run  fcms-xl solve "your file.xlsm"  and open the .solved.xlsm beside it.'),
)
_EXAMPLE = {
    "First-year cost": (43400, "#,##0"),
    "Annual increase": (0.1, "0%"),
    "Interest": (0.05, "0%"),
    "Years": (3, "0"),
}
EXAMPLE_CELL = "F21"


def write_start_sheet(formats: Formats) -> Any:
    sheet = add_sheet(formats.book, START, NAVY)
    sheet.hide_gridlines(2)
    sheet.set_column_pixels(0, 0, 115)
    sheet.set_column_pixels(1, 5, 150)
    sheet.set_row(0, 36)
    put(sheet, 1, 1, MARK, formats(TITLE._replace(size=24)))
    put(
        sheet,
        2,
        1,
        "Designs a flexible cellular manufacturing system at the least present-value cost.",
        formats(REMARK),
    )

    for row, (step, text) in enumerate(_STEPS, 4):
        sheet.set_row(row - 1, 24)
        for column, words in enumerate([step, text, *[None] * 4], 1):
            style = Style(bold=True, colour=NAVY, size=13) if column == 1 else Style()
            put(sheet, row, column, words, formats(style._replace(fill=PALE, align="left")))
    sheet.set_row(7, 33)
    sheet.set_row(8, 30)
    for column, ((caption, macro), purpose) in enumerate(zip(BUTTONS.items(), _PURPOSES), 1):
        size = {"width": 136, "height": 40, "x_offset": 7, "y_offset": 2}
        sheet.insert_button(7, column, {"macro": macro, "caption": caption, "description": purpose} | size)
        put(sheet, 9, column + 1, purpose, formats(Style(colour=GREY, size=9, wrap=True, align="center")))

    section = formats(Style(bold=True, colour=NAVY, size=13, align="left"))
    put(sheet, 11, 1, "If the buttons do nothing", section)
    for row, (topic, text) in enumerate(_HELP, 12):
        put(sheet, row, 1, topic, formats(Style(bold=True, align="left")))
        put(sheet, row, 2, text, formats(Style(align="left")))

    put(sheet, 18, 1, "Present value in any cell", section)
    put(
        sheet,
        19,
        1,
        "Type  =FCMS_PV(cost, increase, interest, years).  Like the buttons, it needs macros.",
        formats(REMARK),
    )
    for column, (label, (value, number)) in enumerate(_EXAMPLE.items(), 2):
        put(sheet, 20, column, label, formats(Style(colour=GREY, align="right")))
        put(sheet, 21, column, value, formats(Style(number, colour=BLUE, align="right")))
    put(sheet, 20, 6, "FCMS_PV", formats(Style(colour=GREY, align="right")))
    result = formats(Style(f"{MONEY}0", bold=True, fill=PALE, align="right"))
    sheet.write_formula(
        EXAMPLE_CELL, "=FCMS_PV(B21,C21,D21,E21)", result, present_value(*(v for v, _ in _EXAMPLE.values()))
    )

    # The drop-down of the Scenarios sheet is too long to be written into its rule.
    sheet.write_column("Z1", list(CHANGES))
    sheet.set_column("Z:Z", None, None, {"hidden": True})
    formats.book.define_name("FCMS_change_list", f"={START}!$Z$1:$Z${len(CHANGES)}")
    sheet.print_area("A1:F22")
    return sheet
