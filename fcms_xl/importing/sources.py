"""The tables of all sources, each with its share of the user's ``--column``."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import PurePath

from ..core.problems import InvalidInput, Place, Problem, listed, refusal
from ..files.grid import MOST_CELLS, Book, Grid
from ..tables.findings import Findings
from ..tables.names import did_you_mean, quoted
from ..tables.schema import MARK
from .columns.dialects import settle_dialect
from .columns.finding import find_tables
from .columns.roles import CELLS, role_named
from .columns.table import Kind, Note, Table, counted
from .columns.units import squashed
from .maps.rows import MapRow, Questions

_NO_TABLE = "It needs a row of headings and rows below it, in two columns or more."


@dataclass
class Sources:
    tables: list[Table] = field(default_factory=list)
    chosen: str | None = None
    """The sheet that the user named as that of the routings."""
    findings: Findings = field(default_factory=lambda: Findings(brief=True))
    notes: list[Note] = field(default_factory=list)
    """Those that belong to no one table."""

    @property
    def unused(self) -> list[Table]:
        return [table for table in self.tables if not table.uses]

    def say(self, text: str, kind: Kind = "Note") -> None:
        self.notes.append(Note(kind, "", text))

    def swap(self, old: Table, new: Table) -> Table:
        self.tables[self.tables.index(old)] = new
        return new

    def raise_questions(self) -> None:
        asked = [(table, doubt) for table in self.tables for doubt in table.doubts if doubt.mark == "Question"]
        if asked:
            problems = [table.problem(doubt.text, doubt.at) for table, doubt in asked]
            rows = [
                MapRow(table.name, table.headings.get(doubt.at, ""), mark=doubt.mark, reason=doubt.text)
                for table, doubt in asked
            ]
            raise Questions(problems, rows)

    def raise_errors(self) -> None:
        if self.findings.failed:
            raise InvalidInput(problem for problem in self.findings.problems() if problem.severity == "error")


def sources_of(book: Book, columns: Mapping[str, str], sheet: str | None) -> Sources:
    """Raises InvalidInput."""
    sources = Sources(chosen=None if sheet is None else _sheet_called(sheet, book))
    named: dict[str | None, dict[str, str]] = {None: {}}
    for key, heading in columns.items():
        name, _, role = key.rpartition(":")
        named.setdefault(_sheet_called(name, book) if name else None, {})[role_named(role)] = heading.strip()
    grids, cells = [], 0
    for grid in (load() for load in book.values()):
        grids.append(grid)
        if (cells := cells + sum(map(len, grid.rows.values()))) > MOST_CELLS:
            message = f"With this table the export passes the limit of {MOST_CELLS:,} cells. Leave out columns or rows."
            raise InvalidInput([Problem(message, Place(grid.name))])
    for grid in grids:
        own = named[None] | named.get(grid.name, {})
        ours = str(grid.rows.get(1, {}).get(1)).endswith(MARK)
        tables = [] if ours else find_tables(grid, [heading for heading in own.values() if heading])
        sources.tables += tables
        if not tables and (grid.rows or grid.warnings) and not ours:
            why = f"{counted(len(grid.rows), 'row')}, and no table" if grid.rows else grid.warnings[0].message
            sources.notes.append(Note("Left out", grid.name, f"{why}."))
    if not sources.tables:
        raise _no_table(grids)
    _hand_out(named, sources)
    return sources


def _hand_out(named: Mapping[str | None, dict[str, str]], sources: Sources) -> None:
    """A role that names no table goes to each table that has its heading."""
    tables = sources.tables
    main = next((table for table in tables if table.name == sources.chosen), max(tables, key=lambda t: len(t.rows)))
    for table in tables:
        table.findings = sources.findings
        twins = sum(other.headings == table.headings for other in tables) > 1
        table.prefix = f"{table.name}:" if len({other.name for other in tables}) > 1 and not twins else ""
        settle_dialect(table)
    for name, roles in named.items():
        own = [table for table in tables if name in (None, table.name)]
        for role, heading in roles.items():
            texts = {squashed(heading), squashed(re.sub(r"\s*\([^()]*\)$", "", heading))}
            having = [table for table in own if not heading or texts & set(map(squashed, table.headings.values()))]
            by_letter = heading == CELLS or re.fullmatch(r"[A-Za-z]{1,2}(\s*\(.*\))?", heading)
            if not having and len(own) > 1 and not by_letter:
                hint = did_you_mean(heading, [text for table in own for text in table.headings.values()])
                raise refusal(f"No table has a column headed {quoted(heading)}.{hint}")
            for table in having or ([main] if main in own else own[:1]):
                table.named[role] = heading


def _sheet_called(name: str, book: Book) -> str:
    for spelling in (name.strip(), PurePath(name.strip()).stem):
        if found := next((each for each in book if each.casefold() == spelling.casefold()), None):
            return found
    raise refusal(f"There is no sheet called {quoted(name)}.{did_you_mean(name, book)} The sheets are {listed(book)}.")


def _no_table(grids: list[Grid]) -> InvalidInput:
    if not (grid := max(grids, key=lambda grid: len(grid.rows), default=None)) or not grid.rows:
        return refusal("The export is empty.")
    narrow = all(len(cells) == 1 for cells in grid.rows.values())
    advice = " If each row stands in one cell, split it with Data > Text to Columns." * narrow
    return InvalidInput([Problem(f"No table was found. {_NO_TABLE}{advice}", Place(grid.name))])
