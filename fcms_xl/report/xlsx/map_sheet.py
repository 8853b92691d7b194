"""The sheet Import map in a new workbook: a list that the user corrects, with its open questions first."""

from __future__ import annotations

import textwrap
from collections.abc import Sequence
from typing import Any

from ...importing.maps.rows import MapRow
from ...importing.maps.sheet import HEADINGS, IMPORT_MAP, in_order
from ...sheets.layout import BLUE, GREY, HEADER_ROW, HEADING, TITLE, Style
from ...tables.schema import MARK
from .result_sheets import TALLEST_ROW
from .styles import Formats, add_sheet, put

_WIDTHS = dict(zip(HEADINGS, (16, 20, 15, 14, 14, 20, 11, 46, 28)))
_HINTS = {
    "read_as": "what the column holds",
    "unit": "min, h per lot, per month",
    "keep": "Done; Closed, or not Draft",
    "joins": "table: column",
}
_TINTS = {"Question": "#FAD4D0", "Check": "#FDE3A7"}


def write_map_sheet(formats: Formats, rows: Sequence[MapRow]) -> Any:
    sheet = add_sheet(formats.book, IMPORT_MAP, BLUE)
    put(sheet, 1, 1, f"{IMPORT_MAP}  ·  {MARK}", formats(TITLE))
    for at, (field, heading) in enumerate(HEADINGS.items(), 1):
        # The Text format keeps a value such as 007 or 1-2 as it is typed.
        style = Style("@", align="left", wrap=True, colour=None if field in _HINTS else GREY)
        sheet.set_column(at - 1, at - 1, _WIDTHS[field], formats(style))
        put(sheet, HEADER_ROW, at, heading, formats(HEADING.over(Style(align="left"))))
    for number, row in enumerate(in_order(rows), HEADER_ROW + 1):
        sheet.set_row(number - 1, _height(row))
        for at, field in enumerate(HEADINGS, 1):
            put(sheet, number, at, getattr(row, field))
    sheet.freeze_panes(HEADER_ROW, 2)
    return sheet


def _height(row: MapRow) -> int:
    """LibreOffice does not fit the rows of a file to their text."""
    lines = max(len(textwrap.wrap(getattr(row, field), width - 2)) for field, width in _WIDTHS.items())
    return min(15 * lines + 2, TALLEST_ROW)
