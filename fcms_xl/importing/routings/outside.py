"""Steps that a supplier does. They take no machine, so their time is a Wait."""

from __future__ import annotations

import re
from functools import cache

from ...files.grid import Value
from ...tables.names import name_of
from ...tables.units import HOURS_A_SHIFT
from ..columns.contents import is_yes
from ..columns.fields import DAYS_OUT, OUTSIDE, SUBCONTRACT, VENDOR, WAIT
from ..columns.lines import Line
from ..columns.roles import Roles
from ..columns.table import is_blank
from ..columns.units import Unit, squashed
from ..columns.vocabulary import MACHINE, SETUP, TIME
from .times import Times

_MINUTES_A_DAY = 60 * HOURS_A_SHIFT


@cache
def says_outside(value: Value | None) -> bool:
    return value is not None and bool(re.search(OUTSIDE, name_of(value).casefold()))


class Outside:
    def __init__(self, roles: Roles, times: Times) -> None:
        self.at, self.table, self.times = roles.at, roles.table, times
        self.inverted = squashed(self.table.headings.get(roles.at.get(SUBCONTRACT, 0), "")).startswith("inside")

    def __contains__(self, line: Line) -> bool:
        """By a column that says so; else by a supplier on its row, or by days at a machine such as Subcontract."""
        cells, at = line.cells, self.at
        if SUBCONTRACT in at and (flag := cells.get(at[SUBCONTRACT])) is not None:
            return says_outside(flag) or is_yes(flag) != self.inverted
        if VENDOR in at and not is_blank(vendor := cells.get(at[VENDOR])) and name_of(vendor or 0) != "0":
            return True
        return says_outside(cells.get(at[MACHINE])) and (DAYS_OUT in at or self._measured(line, TIME)[1] == "days")

    def days(self, line: Line) -> float | None:
        """Away at the supplier. A time in hours counts in days of one shift."""
        figures = self.times.figures
        if (at := self.at.get(DAYS_OUT)) and (
            days := figures.read(line.row, at, line.cells.get(at), WAIT, Unit("days"))
        ):
            return days.number
        spans = (self._measured(line, role) for role in (TIME, SETUP))
        total = sum(
            number if unit == "days" else Unit(unit).minutes(number) / _MINUTES_A_DAY for number, unit in spans if unit
        )
        return round(total, 6) or None

    def wait(self, line: Line) -> float | None:
        """From a column of its own."""
        if not (at := self.at.get(WAIT)):
            return None
        unit = self.times.roles.units.get(at, Unit())
        if not (figure := self.times.figures.read(line.row, at, line.cells.get(at), WAIT, unit)):
            return None
        name = figure.unit.name or unit.name or "days"
        return (figure.number if name == "days" else Unit(name).minutes(figure.number) / _MINUTES_A_DAY) or None

    def _measured(self, line: Line, role: str) -> tuple[float, str]:
        at = self.at.get(role, 0)
        figure = self.times.figure(line, at, line.cells.get(at), role)
        return (figure.number, figure.unit.name) if figure else (0, "")
