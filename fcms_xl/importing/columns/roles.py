"""Which column holds what. Between two equal candidates it asks, and never picks."""

from __future__ import annotations

import re
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field

from ...core.problems import InvalidInput, Problem, listed, refusal
from ...files.grid import Value, letters
from ...tables.names import did_you_mean, name_of, quoted
from ...tables.schema import MACHINES
from ...tables.values import looks_numeric, reading
from . import fields
from . import vocabulary as words
from .contents import FIGURES, holds, holds_bases
from .figures import step_number
from .headings import meanings, unit_of_heading
from .table import Table, mostly
from .units import Unit, squashed, unit_in
from .vocabulary import BASIS, DESCRIPTION, MACHINE, PART, ROLES, SETUP, SETUP_UNIT, STEP, TIME, TIME_UNIT

OF_A_MACHINE = {column.title: column for column in MACHINES.columns[1:]}
CELLS = "cells"
"""In ``--column "Time=cells"``: the inside of a matrix."""
_TIMED = (TIME, SETUP, fields.WAIT, fields.CAPACITY, fields.OPERATING_COST, "Repair time")
_ANY_WILL_DO = (DESCRIPTION, fields.DATE, fields.OPERATION, fields.WORKER, fields.VENDOR, fields.START, fields.END)
"""Between two such columns it does not ask."""
_ALL = {squashed(role): role for role in (*ROLES, TIME_UNIT, SETUP_UNIT, *fields.ROLES, *OF_A_MACHINE)}


def role_named(name: str) -> str:
    """In the user's ``--column``. Raises InvalidInput."""
    if squashed(name) not in _ALL:
        hint = did_you_mean(name, _ALL.values())
        raise refusal(f"--column does not know {quoted(name)}.{hint} It knows {listed(_ALL.values(), 100)}.")
    return _ALL[squashed(name)]


@dataclass
class Roles:
    table: Table
    at: dict[str, int] = field(default_factory=dict)
    units: dict[int, Unit] = field(default_factory=dict)
    """By column."""
    taken: set[int] = field(default_factory=set)
    questions: list[Problem] = field(default_factory=list)

    def __post_init__(self) -> None:
        self.named: Mapping[str, str] = self.table.named
        for role, heading in self.named.items():
            if heading and not (heading == CELLS and role in (TIME, STEP)):
                at, unit = self._pointed_to(role, heading)
                if at in self.taken:
                    raise self.table.refusal(
                        f"--column names {self.table.title(at)} twice. A column holds one thing.", at
                    )
                self.take(role, at, unit)
        for role, at in self.table.fixed.items():
            if role not in self.named and at not in self.taken:
                self.take(role, at)
        for at in self.table.barred.keys() - self.taken:
            self.taken.add(at)
            self.table.read_as.setdefault(at, f"not read: {self.table.barred[at]}")

    def take(self, role: str, at: int, unit: Unit | None = None) -> None:
        self.at[role] = at
        self.taken.add(at)
        self.table.read_as[at] = role
        if role in _TIMED:
            self.units[at] = unit or unit_of_heading(self.table.headings.get(at, ""))

    def drop(self, role: str) -> int:
        at = self.at.pop(role)
        self.taken.remove(at)
        del self.table.read_as[at]
        return at

    def rank(self, role: str) -> int:
        """How sure its heading is. One that the user named is the surest."""
        meaning = role not in self.named and meanings(self.table.headings.get(self.best(role), "")).get(role)
        return meaning.rank if meaning else 0

    def candidates(self, role: str) -> dict[int, int]:
        """The free columns whose heading and contents fit, with their ranks."""
        found = {
            at: meanings(heading)[role].rank
            for at, heading in self.table.headings.items()
            if at not in self.taken and role in meanings(heading) and holds(role, self.table, at)
        }
        if role == MACHINE and not found:
            return {at + 1: 0 for at, values in self.table.columns.items() if self._is_kind_of_machine(at, values)}
        if role == MACHINE and len(found) > 1:
            return {at: rank for at, rank in found.items() if not self._is_machine_time(at)} or found
        if role == BASIS and not found:
            return {at: 2 for at in self.table.columns if at not in self.taken and holds_bases(self.table.columns[at])}
        if role == TIME:
            found |= {at: 0 for at in self.table.headings if at not in self.taken and self._is_machine_time(at)}
        return self._that_vary(found) if role == STEP else found

    def choose(self, *roles: str) -> None:
        table = self.table
        for role in roles:
            if role in self.named or role in self.at or not (found := self.candidates(role)):
                continue
            first, *rivals = (at for at, rank in found.items() if rank == min(found.values()))
            rivals = [at for at in rivals if role not in _ANY_WILL_DO and not self._agree(role, first, at)]
            if rivals:
                self.ask(role, [first, *rivals])
            self.take(role, first)
            for at in found.keys() - {first}:
                table.read_as.setdefault(at, f"not read. To take it as {role}: {table.flag(role, at)}")

    def best(self, role: str) -> int:
        """The column that has the role or is likeliest to, without taking it; 0 if there is none."""
        found = {} if role in self.named else self.candidates(role)
        return self.at.get(role) or min(found, key=found.__getitem__, default=0)

    def settle(self) -> None:
        if self.questions:
            raise InvalidInput(self.questions)

    def choose_units(self) -> None:
        """A column of units belongs to the time that it names, or that stands to its left; a lone one to both."""
        table = self.table
        found = [at for at in table.headings if at not in self.taken and self._holds_units(at)]
        for role, (owner, names) in words.UNITS_OF.items():
            if role in self.named or owner not in self.at:
                continue
            own = [at for at in found if re.search(names, squashed(table.headings[at]))]
            own += [at for at in found if at - 1 == self.at[owner] and at not in self.taken]
            plain = [at for at in found if re.fullmatch(words.PLAIN_UNIT_COLUMN, squashed(table.headings[at]))]
            lone = plain if len(found) == 1 and not self.units[self.at[owner]].name else []
            if at := next(iter(own + lone), 0):
                shared = at in self.taken
                self.take(role, at)
                table.read_as[at] = f"the unit of {'Setup and Time' if shared else owner}"

    def ask(self, role: str, rivals: list[int]) -> None:
        table = self.table
        flags = " or ".join(table.flag(role, at) for at in rivals)
        message = (
            f"{listed(map(table.title, rivals))} could each be {role}. Say which with {flags}, "
            "or clear the heading of the column that is not."
        )
        self.questions.append(Problem(message, table.place(table.header, rivals[0])))

    def _pointed_to(self, role: str, heading: str) -> tuple[int, Unit | None]:
        """By its heading or its letter. A time may bring its unit: "te (h)"."""
        table = self.table
        for spell in (name_of, squashed):
            found = [at for at, text in table.headings.items() if spell(text) == spell(heading)]
            if len(found) > 1:
                flags = " or ".join(f'--column "{role}={letters(at)}"' for at in found)
                raise table.refusal(f"Several columns are headed {quoted(heading)}. Say which with {flags}.", found[0])
            if found:
                return found[0], None
        if at := next((at for at in table.columns if letters(at) == heading.upper()), 0):
            return at, None
        parts = re.fullmatch(r"(.+?)\s*(\([^()]*\))", heading)
        each = Unit() if parts and re.fullmatch(words.PER_PIECE, squashed(parts[2])) else None
        if role in _TIMED and parts and (unit := unit_in(parts[2]) or each):
            at = self._pointed_to(role, parts[1])[0]
            return at, unit.over(Unit(unit_of_heading(table.headings.get(at, "")).name))
        hint, known = did_you_mean(heading, table.headings.values()), listed(map(quoted, table.headings.values()), 20)
        raise table.refusal(f"No column is headed {quoted(heading)}.{hint} The headings are {known or 'missing'}.")

    def _agree(self, role: str, one: int, other: int) -> bool:
        """Whether two columns say the same, so that the choice does not matter."""
        if role == STEP:
            return self._order(one) == self._order(other)
        pairs = {(cells.get(one), cells.get(other)) for cells in self.table.rows.values()}
        if role in FIGURES:
            units = {unit_of_heading(self.table.headings[at]) for at in (one, other)}
            return len(units) == 1 and all(a == b for a, b in pairs)
        return len(pairs) == len({a for a, _ in pairs}) == len({b for _, b in pairs})

    def _order(self, at: int) -> list[int]:
        """The rows, part by part in the order of this column."""
        rows, part_at = self.table.rows, self.at.get(PART, 0)
        return sorted(rows, key=lambda row: (str(rows[row].get(part_at)), step_number(rows[row].get(at, "")) or 0))

    def _that_vary(self, found: dict[int, int]) -> dict[int, int]:
        """Steps differ within a part. SAP's Sequence and Odoo's, left at their defaults, do not."""
        part: Value | None = None
        parts = [(part := cells.get(self.at.get(PART, 0), part)) for cells in self.table.sample]
        kinds = {at: {(p, cells[at]) for p, cells in zip(parts, self.table.sample) if at in cells} for at in found}
        most = max(map(len, kinds.values()), default=0)
        alike = {at for at in found if len({p for p, _ in kinds[at]}) == len(kinds[at]) < len(self.table.columns[at])}
        return {at: rank for at, rank in found.items() if len(kinds[at]) >= 0.7 * most and at not in alike}

    def _is_machine_time(self, at: int) -> bool:
        """SAP heads its times Setup, Machine and Labor."""
        if squashed(self.table.headings[at]) not in ("machine", "maschine"):
            return False
        values = self.table.columns[at]
        fractions = any(number % 1 for number in _numbers(values))
        return mostly(values, map(looks_numeric, values)) and (fractions or self._holds_units(at + 1))

    def _is_kind_of_machine(self, at: int, values: list[Value]) -> bool:
        """Business Central has "Work Center" under Type, and the machine beside it under "No."."""
        headings = [squashed(self.table.headings.get(column, "")) for column in (at, at + 1)]
        return headings == ["type", "no"] and bool({"Work Center", "Machine Center"}.intersection(values))

    def _holds_units(self, at: int) -> bool:
        heading, texts = squashed(self.table.headings.get(at, "")), set(map(name_of, self.table.columns.get(at, ())))
        if not texts or not re.search(words.UNIT_COLUMN, heading) or texts <= {"M", "m"}:  # metres
            return False
        if re.search(words.SURE_UNIT_COLUMN, heading) and not any(map(looks_numeric, texts)):
            return True
        return "stdformat" in heading or 2 * sum(unit_in(text) is not None for text in texts) >= len(texts)


def _numbers(values: Iterable[Value]) -> Iterable[float]:
    for value in values:
        if isinstance(value, str):
            yield from reading(value).by_mark.values()
        elif isinstance(value, int | float):
            yield value
