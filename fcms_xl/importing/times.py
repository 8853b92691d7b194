"""The Time and Setup of an operation, in minutes for one unit and for one lot."""

from __future__ import annotations

import re

from ..files.grid import Value
from ..tables.names import name_of, quoted
from .figures import BASES, Figures
from .lines import Line
from .roles import Roles
from .table import is_blank
from .units import EPICOR_FORMATS, Unit, squashed, unit_in
from .vocabulary import BASE_QUANTITY, BASIS, FOR_A_JOB, ONCE_A_LOT, SETUP, SETUP_UNIT, TIME, TIME_UNIT

_IN_DAYS = "{} is in days, which may have 8 or 24 hours. Convert it to hours or minutes."


class Times:
    def __init__(self, roles: Roles, figures: Figures) -> None:
        self.roles, self.table, self.figures = roles, roles.table, figures
        self.met: dict[int, dict[Unit, int]] = {}
        """By column: the units that its figures had, each with its first row."""

    def of(self, line: Line, time_at: int, setup_at: int) -> tuple[float | None, float | None]:
        return self.both(line, time_at, line.cells.get(time_at), setup_at, line.cells.get(setup_at))

    def both(
        self, line: Line, time_at: int, time: Value | None, setup_at: int, setup: Value | None
    ) -> tuple[float | None, float | None]:
        """A run time for the whole lot joins the Setup, as both are spent once a lot."""
        run, per_lot = self._minutes(line, time_at, time, TIME, TIME_UNIT)
        once = self._minutes(line, setup_at, setup, SETUP, SETUP_UNIT)[0]
        if run is not None and (per_lot or self._has_lot_basis(line)):
            return 0, run + (once or 0)
        return run and float(f"{run / self._base(line):.12g}"), once

    def report(self) -> None:
        """Says how each column was converted, and warns of figures without a unit beside figures with one."""
        table, any_named = self.table, any(unit.name for units in self.met.values() for unit in units)
        for at, units in self.met.items():
            said = " or ".join(sorted(filter(None, map(str, units))))
            converted = any(unit.name and unit != Unit("minutes") for unit in units)
            if at in table.read_as and said:
                table.read_as[at] += f", {'in ' * any_named}{said}" + ", converted to minutes" * converted
            bare = [row for unit, row in units.items() if not unit.name]
            if any_named and bare:
                advice = "If it is in hours or seconds, add (h) or (s) to its heading."
                message = f"{table.title(at)} names no unit, so it is taken as minutes. {advice}"
                table.findings.warning(table.place(bare[0], at), message, "unit")
        heading = squashed(table.headings.get(at := self.roles.at.get(TIME, 0), ""))
        if re.match(FOR_A_JOB, heading) and "per" not in heading and TIME not in self.roles.named:
            flag = f'--column "Time={table.letter(at)} (per lot)"'
            table.say(f"{table.title(at)} is read as the time of one piece. If it is a whole job's: {flag}", "Warning")
        if any_named:
            table.say("Times are in minutes, so give capacities in minutes and costs per minute.")
        elif self.met:
            table.say("No heading names a unit of time, so the times are kept as they are. They must share one unit.")

    def _minutes(self, line: Line, at: int, value: Value | None, role: str, units: str) -> tuple[float | None, bool]:
        if value is None:
            return None, False
        unit = self.roles.units.get(at, Unit())
        if units in self.roles.at:
            unit = self._unit_beside(line, self.roles.at[units]).over(unit)
        if not (figure := self.figures.read(line.row, at, value, role, unit)):
            return None, False
        unit = figure.unit.over(unit) if figure.unit.name else unit
        unit = Unit(unit.name) if role == SETUP else unit
        if figure.number:
            self.met.setdefault(at, {}).setdefault(unit, line.row)
            if unit.name == "days":
                self.table.findings.error(self.table.place(line.row, at), _IN_DAYS.format(role))
        return float(f"{unit.minutes(figure.number):.12g}"), unit.per_lot

    def _unit_beside(self, line: Line, at: int) -> Unit:
        if is_blank(value := line.cells.get(at, "-")):
            return Unit()
        text = str(value).strip()
        if "stdformat" in squashed(self.table.headings.get(at, "")):
            text = EPICOR_FORMATS.get(text.casefold(), text)
        if (unit := unit_in(text)) is None:
            message = f"{quoted(value)} is not a known unit of time. Write h, min, s, min/100 or pcs/h."
            self.table.findings.error(self.table.place(line.row, at), message, "unit")
        return unit or Unit()

    def _base(self, line: Line) -> float:
        """How many pieces the time is for."""
        if not (at := self.roles.at.get(BASE_QUANTITY)) or (value := line.cells.get(at)) is None:
            return 1
        figure = None if value in BASES else self.figures.read(line.row, at, value, BASE_QUANTITY)
        return BASES.get(value) or (figure and figure.number) or 1

    def _has_lot_basis(self, line: Line) -> bool:
        at = self.roles.at.get(BASIS)
        return at is not None and name_of(line.cells.get(at, "")).casefold() in ONCE_A_LOT
