"""The table in an export: where its headings are, and the rows below them."""

from __future__ import annotations

import re
from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from functools import cached_property
from itertools import islice
from typing import NamedTuple

from ..core.problems import InvalidInput, Place, Problem, listed
from ..files.grid import Grid, Rows, Value, letters
from ..tables.findings import Findings
from ..tables.footers import SOME_TOTAL, TOTAL
from ..tables.names import name_of, quoted
from ..tables.values import DASHES, looks_numeric
from .headings import meanings, numbered
from .units import Unit, squashed
from .vocabulary import SEQUENCE

SEARCHED_ROWS = 100
"""For the headings. More finds them below a longer preamble, and takes longer."""
SAMPLED_ROWS = 2000
"""To tell what a column holds. More is surer, and takes longer."""
BLANKS = {*DASHES, "--", "NULL", "null", "(null)", "\\N", "n/a", "N/A", "n.a.", "(blank)", "None"}


class Note(NamedTuple):
    """A line of the report on how an export was read."""

    kind: str
    where: str
    text: str


@dataclass
class Table:
    grid: Grid
    header: int
    """The row of the headings; 0 if there are none."""
    headings: dict[int, str]
    rows: Rows
    turned: bool = False
    """Whether its rows are the sheet's columns."""
    findings: Findings = field(default_factory=Findings)
    notes: list[Note] = field(default_factory=list)
    read_as: dict[int, str] = field(default_factory=dict)
    """By column, for the user."""

    @cached_property
    def sample(self) -> list[dict[int, Value]]:
        """The first rows, without any that repeat the headings."""
        return [cells for cells in islice(self.rows.values(), SAMPLED_ROWS) if not self.repeats_headings(cells)]

    @cached_property
    def columns(self) -> dict[int, list[Value]]:
        """Some of each column's values."""
        found: dict[int, list[Value]] = {at: [] for at in self.headings}
        for cells in self.sample:
            for at, value in cells.items():
                if not is_blank(value):
                    found.setdefault(at, []).append(value)
        for at in [at for at, values in found.items() if not values]:
            later = (cells[at] for cells in self.rows.values() if at in cells and not self.repeats_headings(cells))
            found[at] = list(islice((value for value in later if not is_blank(value)), SAMPLED_ROWS))
        return dict(sorted(found.items()))

    @cached_property
    def _heading_rows(self) -> list[dict[int, Value]]:
        first = next(iter(self.rows), 0)
        return [] if self.turned else [cells for n in range(self.header, first) if (cells := self.grid.rows.get(n))]

    def repeats_headings(self, cells: dict[int, Value]) -> bool:
        return cells in self._heading_rows

    def place(self, row: int, at: int) -> Place:
        return self.grid.place(at, row) if self.turned else self.grid.place(row, at)

    def letter(self, at: int) -> str:
        return str(at) if self.turned else letters(at)

    def title(self, at: int) -> str:
        return f"{quoted(self.headings[at])} ({self.letter(at)})" if at in self.headings else f"column {letters(at)}"

    def rows_named(self, numbers: Iterable[int]) -> str:
        names = [letters(number) if self.turned else str(number) for number in dict.fromkeys(numbers)]
        return f"{'column' if self.turned else 'row'}{'s' * (len(names) > 1)} {listed(names)}"

    def flag(self, role: str, at: int) -> str:
        """What to type to read this column in this role."""
        heading = self.headings.get(at, "")
        plain = list(self.headings.values()).count(heading) == 1 and not re.search(r'["$`\\!%]', heading)
        return f'--column "{role}={heading if plain else letters(at)}"'

    def say(self, text: str, kind: str = "Note") -> None:
        self.notes.append(Note(kind, "", text))

    def refusal(self, message: str, at: int = 0) -> InvalidInput:
        place = self.place(self.header or 1, at or next(iter(self.columns), 1))
        return InvalidInput([Problem(message, place)])

    def turn(self, first: int, others: list[int]) -> Table:
        """With the column ``first`` as its headings, and the ``others`` as its rows."""
        lines = {self.header: self.grid.rows[self.header], **self.rows}
        headings = {number: name_of(cells[first]) for number, cells in lines.items() if first in cells}
        rows = {at: {number: cells[at] for number, cells in lines.items() if at in cells} for at in others}
        if unread := [at for at, values in self.columns.items() if values and at != first and at not in rows]:
            self.say(f"Not read: {listed(map(self.title, unread))}.")
        return Table(self.grid, first, headings, rows, True, notes=self.notes)


def is_blank(value: Value | None) -> bool:
    return value is None or (isinstance(value, str) and value.strip() in BLANKS)


def is_total(text: str) -> bool:
    return any(pattern.fullmatch(text) for pattern in (TOTAL, SOME_TOTAL)) or text.strip().casefold() == "count"


def mostly(values: Collection[Value], passing: Iterable[object]) -> bool:
    return 2 * sum(map(bool, passing)) > len(values)


def find_table(grid: Grid, named: Collection[str]) -> Table:
    """``named`` are headings that the user has pointed to."""
    rows = {number: cells for number, cells in grid.rows.items() if not _is_rule(cells)}
    top = dict(islice(rows.items(), SEARCHED_ROWS))
    widest = max(map(len, top.values()), default=0)
    if widest < 2 or len(rows) < 2:
        advice = "It needs a row of headings and rows below it, in two columns or more."
        advice += " If each row stands in one cell, split it with Data > Text to Columns." * (widest == 1)
        raise InvalidInput([Problem(f"No table was found. {advice}", Place(grid.name))])
    wide = [number for number, cells in top.items() if len(cells) >= max(2, widest / 2)]
    spanning = [n for n, cells in top.items() if SEQUENCE in meanings(name_of(cells[max(cells)]))]
    options = [(n, n, {at: name_of(value) for at, value in top[n].items()}) for n in (*wide, *spanning)]
    options += [(n, n + 1, _joined(top[n], top[n + 1])) for n in top if _are_words(top.get(n + 1)) and len(top[n]) > 1]
    wanted = {squashed(name) for name in named}
    first, last, headings = max(options, key=lambda option: _score(option[2].values(), wanted))
    if _score(headings.values(), wanted) < 2:
        first = last = next(number for number in wide if len(top[number]) >= 0.8 * widest - 1)
        headings = {at: name_of(value) for at, value in top[first].items()}
        by_letter = len(named) > 1 and all(re.fullmatch("[A-Za-z]{1,2}", name) for name in named)
        if by_letter and _is_data(top[first], top.get(first + 1, {})):
            return Table(grid, 0, {}, rows)
    table = Table(grid, first, headings, {number: cells for number, cells in rows.items() if number > last})
    if above := [number for number in top if number < first]:
        table.say(f"Above the headings, and not read: {table.rows_named(above)}.")
    return table


def _score(headings: Iterable[str], wanted: set[str]) -> float:
    """A point for each role that the headings name, and a little for each unit."""
    roles, units = set(), 0
    for heading in islice(headings, 200):
        found, number = meanings(heading), numbered(heading)
        if squashed(heading) in wanted or (number and number.role):
            roles.add(heading)
        elif found:
            roles.add(" ".join(found))
        units += any(meaning.unit != Unit() for meaning in found.values())
    return len(roles) + 0.1 * units


def _joined(upper: dict[int, Value], lower: dict[int, Value]) -> dict[int, str]:
    """Headings on two lines, or with their units below."""
    return {at: name_of(f"{upper.get(at, '')} {lower.get(at, '')}") for at in sorted({*upper, *lower})}


def _are_words(cells: dict[int, Value] | None) -> bool:
    return bool(cells) and not any(map(looks_numeric, (cells or {}).values()))


def _is_data(cells: dict[int, Value], below: dict[int, Value]) -> bool:
    """A row is no row of headings if it has numbers, or shares a value with the row below."""
    return not _are_words(cells) or any(below.get(at) == value for at, value in cells.items())


def _is_rule(cells: dict[int, Value]) -> bool:
    """A line of dashes, as printed lists have."""
    return all(isinstance(value, str) and not value.strip("-=_+|─ ") for value in cells.values())
