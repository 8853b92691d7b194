"""The layout of the last Solve, read back from its result sheet. So it is there on any computer, and after any time."""

from __future__ import annotations

from dataclasses import replace

from ..core.layout import BEST_FOUND, Layout
from ..core.plant import LayoutRow, Plant
from ..files.grid import Book
from ..layouts.sheets import LAYOUT_ROWS
from ..sheets.layout import HEADER_ROW
from ..tables.layout_checks import checked_layout
from ..tables.names import name_of
from ..tables.schema import MARK


def last_answer(book: Book) -> list[LayoutRow]:
    """Return the rows of the best layout found. There are none if the workbook has not been solved."""
    if LAYOUT_ROWS.title not in book:
        return []
    rows = book[LAYOUT_ROWS.title]().rows
    if not str(rows.get(1, {}).get(1)).endswith(MARK):
        return []
    found = []
    for number, cells in rows.items():
        if number > HEADER_ROW and cells.get(1) == BEST_FOUND and 2 in cells:
            x, y = (value if isinstance(value := cells.get(at), int | float) else None for at in (4, 5))
            cell = name_of(cells[3]) if 3 in cells else None
            found.append(LayoutRow(BEST_FOUND, name_of(cells[2]), cell, x, y, cells.get(6) == "Yes" or None))
    return found


def best_layout(plant: Plant, book: Book) -> Layout | None:
    """Return the last answer, unless the machines or the floor have changed so that it no longer fits the plant."""
    rows = last_answer(book)
    if not rows:
        return None
    layout, errors = checked_layout(replace(plant, layouts=tuple(rows), places={}), BEST_FOUND)
    return None if errors else layout
