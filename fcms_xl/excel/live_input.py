"""An open workbook as grids, unsaved edits included. A sheet takes a few calls into Excel, however long it is."""

from __future__ import annotations

import functools
import re
import sys
from decimal import Decimal
from typing import Any

from ..tables.grid import Book, Grid, error_cell, rows_of
from .addin import ADDIN_FILE

ON_MAC = sys.platform == "darwin"
LARGE = 200_000
"""Cells. A larger used range may be mostly formatting, so the add-in is asked where the values end."""


def live_book(book: Any) -> Book:
    return {sheet.name: functools.partial(_grid, sheet) for sheet in book.sheets}


def _grid(sheet: Any) -> Grid:
    corner = sheet.used_range.last_cell
    last = corner.row, corner.column
    if last[0] * last[1] > LARGE:
        row, column = sheet.book.app.macro(f"'{ADDIN_FILE}'!FCMS_LastCell")(sheet.book.name, sheet.name).split()
        last = int(row), int(column)

    def shows_percent(row: int, column: int) -> bool:
        return "%" in re.sub(r'"[^"]*"|\\.', "", sheet.range((row, column)).number_format or "")

    def merged_among(column: int, rows: list[int]) -> list[int]:
        """Halves the rows, so that a column without merged cells takes one call. One merged cell is enough to say."""
        if sheet.range((rows[0], column), (rows[-1], column)).merge_cells is False:
            return []
        half = len(rows) // 2
        return merged_among(column, rows[:half]) or merged_among(column, rows[half:]) if half else rows

    return Grid(sheet.name, rows_of(_values(sheet.range((1, 1), last))), shows_percent, merged_among)


def _values(cells: Any) -> list[list[object]]:
    """Left to itself, xlwings hands over an error cell as a blank."""
    if not ON_MAC:
        values = cells.options(ndim=2, err_to_str=True, chunksize=None).value
        if any(isinstance(value, Decimal) for row in values for value in row) and cells.count > 1:
            # Currency cells arrive cut to four decimals.
            values = [
                [exact if isinstance(value, Decimal) else value for value, exact in zip(*pair)]
                for pair in zip(values, cells.api.Value2)
            ]
        # Numbers arrive as floats. An integer is an error that xlwings has no name for, such as #SPILL!.
        return [[error_cell("of a formula") if type(value) is int else value for value in row] for row in values]
    # On a Mac err_to_str fails on more than one row, so the cells' text is fetched beside their values.
    values, texts = cells.options(ndim=2, chunksize=None).value, cells.api.string_value.get()
    texts = texts if isinstance(texts, list) else [texts]
    texts = texts if isinstance(texts[0], list) else [texts] if len(values) == 1 else [[text] for text in texts]
    return [
        [error_cell(text) if value is None and str(text).startswith("#") else value for value, text in zip(*pair)]
        for pair in zip(values, texts)
    ]
