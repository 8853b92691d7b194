"""The Start sheet: what to do, the buttons, and what to do when they do nothing."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any, NamedTuple

from ...analyses import ANALYSES
from ...core.present_value import present_value
from ...files.grid import letters
from ...sheets.layout import BLUE, GREY, MONEY, NAVY, PALE, REMARK, SHORTCUT, TITLE, WHITE, Style
from ...tables import schema
from ...tables.scenario_changes import CHANGES
from ...tables.schema import MARK
from .styles import Formats, add_sheet, put

START = "Start"


class Button(NamedTuple):
    caption: str
    macro: str
    purpose: str


def _shows(table: schema.Table, purpose: str) -> Button:
    return Button(table.title, f"FCMS_Show_{table.field}", purpose)


def as_tip(about: str) -> str:
    return f"{about[0].upper()}{about[1:]}."


def _runs(action: str, purpose: str = "") -> Button:
    analysis = ANALYSES[action]
    return Button(analysis.label, f"FCMS_{action.title()}", purpose or as_tip(analysis.about))


_WAYS = {
    "I have exports from our ERP system": (
        Button("Import files", "FCMS_Files", "Pick routings, items, orders or a log. A new workbook opens."),
        _runs("families", "In the new workbook: shows the cells that are hidden in your shop."),
        _runs("solve", "Designs the cells, and sets them against today."),
    ),
    "I have tables, like those of the paper": (
        Button("Fill in", "FCMS_Show_parts", "Type or paste on the blue sheets. Parts, Machines and Routes will do."),
        _runs("check", "Lists anything that is wrong, with a link to its cell.")._replace(caption="Check data"),
        _runs("solve", "Finds the cheapest design. The results appear on green sheets, Summary first."),
    ),
}  # fmt: skip
_FURTHER = (
    Button("Report", "FCMS_Report", "One page to mail or print."),
    *(_runs(action) for action in ANALYSES if action not in ("families", "solve", "check", "evaluate")),
    Button("Stop", "FCMS_Stop", "End a long search, and keep its best design."),
)
_LAYOUTS = (
    Button("Copy today", "FCMS_Copytoday", "To the Layouts sheet, for you to change."),
    Button("Copy answer", "FCMS_Copyanswer", "The same, from the last Solve."),
    _shows(schema.LAYOUTS, "Your own layouts."),
    _runs("evaluate", "Prices them, side by side."),
    Button("Use layout", "FCMS_Adopt", "Fills the result sheets for one of them."),
)
_MORE = (
    Button("Details", "FCMS_Details", "Show or hide what the Summary lists."),
    Button("All columns", "FCMS_Unfold", "Unfold unused settings and columns."),
    Button("Paste export", "FCMS_Paste", "A sheet to paste on, if you have no file."),
    Button("Import", "FCMS_Import", "A new workbook from the sheets that you added here."),
)
_SHEETS = (
    _shows(schema.OPERATING_COSTS, "By part and machine."),
    _shows(schema.TOOL_USE, "What each route needs."),
    _shows(schema.TOOL_COSTS, "The price of each tool."),
    _shows(schema.EMPLOYEES, "Who can staff the cells."),
    _shows(schema.EMPLOYEE_COSTS, "By employee and cell."),
    _shows(schema.RULES, "Require or forbid a choice."),
    _shows(schema.SCENARIOS, "What-ifs, for Compare."),
    _shows(schema.DEMAND_BY_YEAR, "Growth and decline."),
    _shows(schema.PLACES, "Where machines may stand."),
    Button("Grid of places", "FCMS_Places", "Fills Places, for you to edit."),
    _shows(schema.BAYS, "For a floor to scale."),
    Button("Hall of bays", "FCMS_Hall", "Fills Bays, for you to edit."),
)
BUTTONS = {it.caption: it.macro for group in (*_WAYS.values(), _FURTHER, _LAYOUTS, _MORE, _SHEETS) for it in group}
_HELP = {
    "Allow macros": "Click Enable Content in the yellow bar. On a Mac, click Enable Macros.",
    "A red bar?": "Use the ribbon's fcms-xl tab. Or right-click the closed file, choose Properties and tick Unblock.",
    "The add-in": "Once on each computer, double-click the setup file (or run  fcms-xl install ), then restart Excel.",
    "LibreOffice": "Set Tools > Options > Security > Macro Security to Medium, and open the file again.",
    "No macros": f'Save, and drop the file on “{SHORTCUT}” on your desktop. Or run  fcms-xl solve "your file.xlsm".',
    "Blocked by IT?": "If Windows Security blocks a button, do as under No macros. Its message says what to ask of IT.",
}  # fmt: skip
_EXAMPLE = {
    "First-year cost": (43400, "#,##0"),
    "Annual increase": (0.1, "0%"),
    "Interest": (0.05, "0%"),
    "Years": (3, "0"),
}
_NARROW, _WIDE = (1, 5), (2, 3, 4, 6, 7, 8)
"""The columns for the steps' numbers, and those for a button each."""
_EXAMPLE_ROW = 33
EXAMPLE_CELL = f"{letters(_WIDE[len(_EXAMPLE)])}{_EXAMPLE_ROW}"
_SECTION = Style(bold=True, colour=NAVY, size=13, align="left")


def write_start_sheet(formats: Formats) -> None:
    sheet = add_sheet(formats.book, START, NAVY)
    sheet.hide_gridlines(2)
    for column in (*_NARROW, *_WIDE):
        sheet.set_column_pixels(column - 1, column - 1, 40 if column in _NARROW else 150)
    sheet.set_row(0, 36)
    put(sheet, 1, 1, MARK, formats(TITLE._replace(size=24)))
    tagline = "Finds the cells in your shop, and designs them at the least present-value cost."
    put(sheet, 2, 1, tagline, formats(REMARK))
    for left, (title, steps) in zip(_NARROW, _WAYS.items()):
        _way(formats, sheet, 4, left, title, steps)
    _panel(formats, sheet, 8, "Go further", _FURTHER)
    _panel(formats, sheet, 11, "Try your own layout", _LAYOUTS)
    _panel(formats, sheet, 14, "Show more, or paste", _MORE)
    _panel(formats, sheet, 17, "Add a sheet, if you have the data", _SHEETS)
    _section(formats, sheet, 23, "If the buttons do nothing")
    for row, (topic, text) in enumerate(_HELP.items(), 24):
        put(sheet, row, 2, topic, formats(Style(bold=True, align="left")))
        put(sheet, row, 3, text, formats(Style(align="left")))
    _formula_example(formats, sheet)
    # The drop-down of the Scenarios sheet is too long to be written into its rule.
    sheet.write_column("Z1", list(CHANGES))
    sheet.set_column("Z:Z", None, None, {"hidden": True})
    formats.book.define_name("FCMS_change_list", f"={START}!$Z$1:$Z${len(CHANGES)}")
    sheet.print_area(0, 0, _EXAMPLE_ROW, _WIDE[-1] - 1)


def _way(formats: Formats, sheet: Any, top: int, left: int, title: str, steps: Sequence[Button]) -> None:
    """Three steps, each with its number, its button and what that does."""
    sheet.set_row(top - 1, 26)
    for column in range(left, left + 4):
        put(sheet, top, column, title if column == left else None, formats(_SECTION._replace(colour=WHITE, fill=NAVY)))
    for number, step in enumerate(steps, 1):
        row = top + number
        sheet.set_row(row - 1, 39)
        put(sheet, row, left, number, formats(Style(bold=True, colour=BLUE, size=18, fill=PALE, align="center")))
        put(sheet, row, left + 1, None, formats(Style(fill=PALE)))
        _button(sheet, row, left + 1, step, height=38, down=7)
        words = formats(Style(fill=PALE, wrap=True, align="left"))
        sheet.merge_range(row - 1, left + 1, row - 1, left + 2, step.purpose, words)


def _section(formats: Formats, sheet: Any, row: int, title: str) -> None:
    sheet.set_row(row - 1, 30)
    put(sheet, row, 1, title, formats(_SECTION))


def _panel(formats: Formats, sheet: Any, top: int, title: str, buttons: Sequence[Button]) -> None:
    """Rows of buttons, each above what it is for."""
    _section(formats, sheet, top, title)
    for number, button in enumerate(buttons):
        line, at = divmod(number, len(_WIDE))
        row = top + 1 + 2 * line
        sheet.set_row(row - 1, 26)
        sheet.set_row(row, 4 + 12 * max(len(textwrap.wrap(each.purpose, 28)) for each in buttons))
        _button(sheet, row, _WIDE[at], button, height=28, down=4)
        put(sheet, row + 1, _WIDE[at], button.purpose, formats(Style(colour=GREY, size=9, wrap=True, align="center")))


def _button(sheet: Any, row: int, column: int, button: Button, *, height: int, down: int) -> None:
    options = {"macro": button.macro, "caption": button.caption, "description": button.purpose}
    sheet.insert_button(
        row - 1, column - 1, options | {"width": 146, "height": height, "x_offset": 2, "y_offset": down}
    )


def _formula_example(formats: Formats, sheet: Any) -> None:
    row, label = _EXAMPLE_ROW, formats(Style(colour=GREY, align="right"))
    _section(formats, sheet, row - 3, "Present value in any cell")
    how = "Type  =FCMS_PV(cost, increase, interest, years).  Like the buttons, it needs macros."
    put(sheet, row - 2, 2, how, formats(REMARK))
    for column, title in zip(_WIDE, [*_EXAMPLE, "FCMS_PV"]):
        put(sheet, row - 1, column, title, label)
    for column, (value, number) in zip(_WIDE, _EXAMPLE.values()):
        put(sheet, row, column, value, formats(Style(number, colour=BLUE, align="right")))
    cells = ",".join(f"{letters(column)}{row}" for column in _WIDE[: len(_EXAMPLE)])
    result = present_value(*(value for value, _ in _EXAMPLE.values()))
    style = Style(f"{MONEY}0", bold=True, fill=PALE, align="right")
    sheet.write_formula(EXAMPLE_CELL, f"=FCMS_PV({cells})", formats(style), result)
