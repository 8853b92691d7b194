"""What an import gives: the plant, and the notes on how the export was read."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

from ..core.plant import Plant
from ..core.problems import listed
from ..tables.names import quoted
from .figures import is_figure
from .shapes import RowAnOperation, Shape
from .table import Note, mostly
from .units import squashed
from .vocabulary import DEMAND, TIME

_NEVER = "^rev|version|date|cost|price|plant|weight|scrap"
MOST_LINES = 30
"""Of one kind, in the terminal. The workbook has them all."""


class Imported(NamedTuple):
    plant: Plant
    notes: tuple[Note, ...]

    @property
    def lines(self) -> list[str]:
        """How the export was read, as text."""
        summary, *notes = self.notes
        width = max((len(note.where) for note in notes if note.kind == "Column"), default=0)
        lines, shown = [summary.text], Counter[str]()
        for kind, where, text in notes:
            shown[kind] += 1
            if shown[kind] == MOST_LINES + 1:
                lines.append("  ... the rest are on the sheet Import notes.")
            elif shown[kind] <= MOST_LINES:
                place = f"{where}: " if where else ""
                lines.append(f"  {where:{width}}  {text}" if kind == "Column" else f"{kind}: {place}{text}")
        return lines

    @property
    def brief(self) -> list[str]:
        """For a message box."""
        return self.lines[:1]


def notes_on(shape: Shape, plant: Plant) -> Iterator[Note]:
    table = shape.table
    counts = f"{len(plant.parts):,} parts, {len(plant.machines):,} machines and {len(plant.routes):,} operations"
    yield Note("Summary", "", f"Read {quoted(table.grid.name)} as {shape.about}: {counts}.")
    for at, values in table.columns.items():
        where = f"{table.letter(at):3}{table.headings.get(at, '')[:40]}"
        yield Note("Column", where, table.read_as.get(at, "not read" if values else "empty"))
    yield Note("Note", "", f"The machines are {listed((row.machine for row in plant.machines), 20)}.")
    if plant.settings.alternative_machines:
        yield Note("Note", "", "Some steps have several machines, so the setting Alternative machines is Yes.")
    if advice := _unread_figures(shape):
        yield Note("Warning", "", advice)
    yield from sorted(table.notes, key=lambda note: note.kind)
    for problem in (*table.grid.warnings, *table.findings.problems()):
        yield Note("Warning", problem.place.cell or "", problem.message)


def _unread_figures(shape: Shape) -> str:
    """Where a figure is missing and a column of numbers under an unknown heading is not read."""
    table = shape.table
    lacking = [role for role in (TIME, DEMAND) if role not in shape.roles.at and role not in shape.roles.named]
    lacking = [role for role in lacking if role != TIME or isinstance(shape, RowAnOperation)]
    other = _NEVER if TIME in lacking else f"{_NEVER}|time|hrs|hours|min|zeit"
    spare = [
        at for at, values in table.columns.items() if at not in table.read_as and mostly(values, map(is_figure, values))
    ]
    spare = [at for at in spare if not re.search(other, squashed(table.headings.get(at, "")))]
    if not lacking or not spare:
        return ""
    names = listed(map(table.title, spare)).replace(" and ", " or ")
    flag = table.flag(lacking[0], spare[0])
    return f"If {names} holds the {' or the '.join(lacking)}, give it that heading, or say so as in {flag}."
