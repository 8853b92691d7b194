"""What a button adds to the input of an open workbook: a missing sheet, or a grid of places. Nothing is overwritten."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import NamedTuple

from ..core.floor import grid_of_places, grid_size
from ..core.problems import FcmsError, InvalidInput
from ..files.grid import Book, letters
from ..report.xlsx.input_checks import HEADER_ROW
from ..sheets.layout import HEADING, REMARK, TITLE
from ..tables.names import label_of
from ..tables.read import read_book
from ..tables.schema import PLACES, Table

EXPORT = "Export"
EXPORT_COLUMNS = 100
"""So many are formatted as Text, in which a pasted 007 keeps its zeros."""
COLUMN_WIDTH, ROW_STYLES = 16, {1: TITLE, 2: REMARK, HEADER_ROW: HEADING}
"""The looks of a sheet that is added."""
_BY = r"\s*[x×*\s]\s*"
_SIZE = re.compile(rf"(\d{{1,9}}){_BY}(\d{{1,9}})(?:{_BY}(\d*[.,]?\d+))?", re.IGNORECASE)

Cell = str | float | None


class Filling(NamedTuple):
    """A sheet to show, and to add if it is missing."""

    title: str
    rows: Sequence[Sequence[Cell]] = ()
    """A rectangle to write from column A."""
    top: int = 1
    texts: Sequence[int] = ()
    """The columns of a new sheet that keep what is typed as text."""

    @property
    def area(self) -> str:
        return f"A{self.top}:{letters(len(self.rows[0]))}{self.top + len(self.rows) - 1}" if self.rows else ""


def sheet_named(book: Book, title: str) -> str | None:
    return next((name for name in book if label_of(name) == label_of(title)), None)


def export_sheet(book: Book) -> Filling:
    return Filling(sheet_named(book, EXPORT) or EXPORT, texts=range(1, EXPORT_COLUMNS + 1))


def empty_sheet(book: Book, table: Table) -> Filling:
    """With the table's title, help and headings, unless the sheet holds something already."""
    name = sheet_named(book, table.title)
    if name and book[name]().rows:
        return Filling(name)
    columns = table.all_columns
    lines: list[list[Cell]] = [[table.title], [table.help], *[[]] * (HEADER_ROW - 3), [each.title for each in columns]]
    rows = [[*line, *[None] * (len(columns) - len(line))] for line in lines]
    return Filling(name or table.title, rows, texts=[at for at, each in enumerate(columns, 1) if each.kind == "name"])


def places_grid(book: Book, size: str) -> Filling:
    """``size`` is what the user typed, such as 4 x 6 x 2.5."""
    sheet = empty_sheet(book, PLACES)
    if sheet.rows:
        top, headings = 1, dict(enumerate(sheet.rows[-1], 1))
    else:
        present = book[sheet.title]().rows
        top, headings = max(present) + 1, {at: str(cell) for at, cell in present[max(present)].items()}
    fields = [label_of(headings.get(at) or "") for at in range(1, max(headings) + 1)]
    wanted = {label_of(column.title): column for column in PLACES.columns if column.required}
    if not set(wanted) <= set(fields):
        raise FcmsError(f"The sheet {sheet.title} has rows already. To start anew, delete all below its headings.")
    places = grid_of_places(*_size(book, size))
    rows = [[wanted[field].cell(place) if field in wanted else None for field in fields] for place in places]
    return sheet._replace(rows=[*sheet.rows, *rows], top=top)


def _size(book: Book, typed: str) -> tuple[int, int, float]:
    if match := _SIZE.fullmatch(typed.strip()):
        return int(match[1]), int(match[2]), float((match[3] or "1").replace(",", "."))
    if typed.strip().casefold() != "auto":
        raise FcmsError(f"“{typed}” is not the size of a grid. Type rows x columns, such as 4 x 6, or auto.")
    try:
        machines = read_book(book).machines
    except InvalidInput as error:
        raise FcmsError("The data has errors, so its machines cannot be counted. Type a size such as 4 x 6.") from error
    return *grid_size(sum(machine.copies + (machine.max_extra or 0) for machine in machines)), 1
