"""Makes a merged plant fit to solve, and says what only the user can mend."""

from __future__ import annotations

import functools
from dataclasses import replace
from statistics import fmean
from typing import Any

from ...core.plant import Plant
from ...core.problems import InvalidInput
from ...files.grid import Book, Grid, rows_of
from ...tables.read import read_book
from ...tables.schema import MACHINES, SETTING_ROWS, SETTINGS, TABLES
from ..columns.table import Note
from ..machines import NO_CELL
from .rows import with_stand_ins

_FOR_ALL_OR_NONE = ("operating_cost", "width", "current_cell")
_ROWS_ABOVE_THE_HEADINGS = 3


def with_new_machines_filled(plant: Plant, own: Plant) -> Plant:
    """A new machine gets a stand-in in each column that must be filled for all machines or for none."""
    machines = dict(plant.machine_named)
    for field in _FOR_ALL_OR_NONE:
        title = MACHINES.column(field).title
        others = [getattr(row, field) for row in plant.machines if getattr(row, field) is not None]
        blank = [
            name for name, row in machines.items() if getattr(row, field) is None and name not in own.machine_named
        ]
        if field == "current_cell":
            blank = [name for name in blank if not machines[name].shared]
        if not others or not blank:
            continue
        shown: float | str = NO_CELL if field == "current_cell" else float(f"{fmean(others):.4g}")
        value: dict[str, Any] = {field: (shown,) if field == "current_cell" else shown}
        for name in blank:
            machines[name] = machines[name]._replace(
                **value, notes=with_stand_ins(machines[name].notes, {title: shown})
            )
    return replace(plant, machines=tuple(machines.values()))


def checked(plant: Plant) -> tuple[Plant, list[Note]]:
    """Read the plant as Solve will. An error, such as a rule for a route that is gone, is for the user to mend."""
    try:
        read = read_book(_as_book(plant))
    except InvalidInput as error:
        errors = [problem for problem in error.problems if problem.severity == "error"]
        notes = [Note("To mend", problem.place.sheet or "", problem.message) for problem in errors]
        summary = "What you typed does not fit the new data everywhere. Before you solve, click Check data."
        return replace(plant, warnings=()), [Note("Summary", "", summary), *notes]
    return replace(plant, warnings=read.warnings), []


def _as_book(plant: Plant) -> Book:
    book = {}
    for table in TABLES:
        lines: list[Any] = [[]] * _ROWS_ABOVE_THE_HEADINGS + [[column.title for column in table.all_columns]]
        if table is SETTINGS:
            lines += [(column.title, column.cell(plant.settings)) for column in SETTING_ROWS]
        else:
            lines += map(table.cells, getattr(plant, table.field))
        book[table.title] = functools.partial(Grid, table.title, rows_of(lines), point_is_decimal=True)
    return book
