"""From one table of routings, as an ERP system wrote it, to a plant that solves as it is.

``table`` finds the headings, ``recognise`` the shape and the ``roles`` of its columns; the shape gives visits, which
``routes`` and ``parts`` turn into rows. What is assumed, left out or contradicted on the way is written in notes.
"""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Mapping

from ..core.garbage import collected_rarely
from ..core.plant import Machine, Plant, Settings
from ..core.problems import InvalidInput, listed, refusal
from ..files.grid import Book, Grid
from ..tables.names import did_you_mean, quoted
from ..tables.schema import MACHINES, MOST_ALTERNATIVES, PARTS, ROUTES
from .notes import Imported, notes_on
from .parts import Parts
from .recognise import shape_of
from .roles import named_roles
from .routes import Routes
from .shapes import Shape
from .table import Note, Table, find_table

__all__ = ["Imported", "import_book", "import_grid"]


def import_book(
    book: Book, columns: Mapping[str, str] | None = None, sheet: str | None = None, period: float | None = None
) -> Imported:
    """From the named sheet, or from the only one that holds routings. Raises InvalidInput."""
    if sheet is not None:
        if not (name := next((name for name in book if name.casefold() == sheet.casefold()), None)):
            hint = did_you_mean(sheet, book)
            raise refusal(f"There is no sheet called {quoted(sheet)}.{hint} The sheets are {listed(book)}.")
        return import_grid(book[name](), columns)
    grids = [grid for grid in (load() for load in book.values()) if grid.rows]
    if not grids:
        raise refusal("The export is empty.")
    fitting = grids if len(grids) == 1 else [grid for grid in grids if _has_routings(grid, columns)]
    if len(fitting) > 1:
        flags = " or ".join(f'--sheet "{grid.name}"' for grid in fitting)
        raise refusal(f"Several sheets hold routings. Say which to read with {flags}.")
    grid = max(fitting or grids, key=lambda grid: len(grid.rows))
    plant, notes = import_grid(grid, columns)
    others = listed(quoted(other.name) for other in grids if other is not grid)
    return Imported(plant, (*notes, Note("Note", "", f"Other sheets are not read: {others}.")) if others else notes)


@collected_rarely()
def import_grid(grid: Grid, columns: Mapping[str, str] | None = None) -> Imported:
    """``columns`` give a role its column, by heading or letter, or none if blank. Raises InvalidInput."""
    shape = _shape(grid, columns)
    table, operations = shape.table, tuple(Routes(shape).operations())
    parts = tuple(Parts(shape, operations).rows())
    shape.times.report()
    if table.findings.failed:
        raise InvalidInput(problem for problem in table.findings.problems() if problem.severity == "error")
    machines = tuple(map(Machine, _in_order([*dict.fromkeys(name for row in operations for name in row.machines)])))
    steps = Counter[tuple[object, ...]]()
    for row in operations:
        steps[row.part, row.route, row.machine if row.step is None else row.step] += len(row.machines)
    most = max(steps.values(), default=0)
    plant = Plant(Settings(alternative_machines=most > 1), parts, machines, operations)
    _check_size(table, plant, most)
    return Imported(plant, tuple(notes_on(shape, plant)))


def _shape(grid: Grid, columns: Mapping[str, str] | None) -> Shape:
    named = named_roles(columns or {})
    return shape_of(find_table(grid, [heading for heading in named.values() if heading]), named)


def _has_routings(grid: Grid, columns: Mapping[str, str] | None) -> bool:
    try:
        _shape(grid, columns)
    except InvalidInput as error:
        return "could each be" in str(error)
    return True


def _in_order(names: list[str]) -> list[str]:
    """Numbered names by their numbers; others as the routes meet them, which is about the order of flow."""
    if not all(re.search(r"\d", name) for name in names):
        return names
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))


def _check_size(table: Table, plant: Plant, alternatives: int) -> None:
    if not plant.routes:
        raise table.refusal("No row below the headings names both a part and a machine.")
    figures = (figure or 0 for row in plant.routes for figure in (row.time, row.setup))
    if max(*figures, *(row.demand for row in plant.parts)) > (largest := PARTS.column("demand").most):
        raise table.refusal(f"A time or a demand comes to more than {largest:,.0f}. See that its unit is right.")
    for noun, count, most in (
        ("parts", len(plant.parts), PARTS.most),
        ("machines", len(plant.machines), MACHINES.most),
        ("operations", len(plant.routes), ROUTES.most),
        ("machines for one step", alternatives, MOST_ALTERNATIVES),
    ):
        if count > most:
            advice = "See that the right columns are read, or split the export up."
            raise table.refusal(f"The export has {count:,} {noun}, over the limit of {most:,}. {advice}")
