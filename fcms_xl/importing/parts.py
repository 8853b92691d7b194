"""The rows of Parts, from what the rows of an export say of each part."""

from __future__ import annotations

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence

from ..core.plant import Operation, Part
from ..core.problems import listed, plain
from ..tables.names import name_of
from .headings import meanings
from .routes import marked
from .shapes import Shape
from .units import squashed
from .vocabulary import DEMAND, DESCRIPTION, LOT_SIZE, ORDER, ORDER_QUANTITY, TIMES_A_YEAR, UNITS_PER_MOVE

STAND_IN_DEMAND = 1
"""So that every part counts alike, and no one takes it for a real figure."""


class Parts:
    def __init__(self, shape: Shape, operations: Sequence[Operation]) -> None:
        self.shape, self.table, self.roles = shape, shape.table, shape.roles
        self.names = dict.fromkeys(row.part for row in operations)
        self.with_setup = {row.part for row in operations if row.setup}
        self.notes: dict[str, str] = {}
        self.orders: dict[str, int] = {}

    def rows(self) -> Iterator[Part]:
        demands, lots, loads = self._demands(), self._figures(LOT_SIZE), self._figures(UNITS_PER_MOVE)
        descriptions, missing = self._descriptions(), defaultdict[str, list[str]](list)
        for part in self.names:
            demand, lot, lacks = demands.get(part), lots.get(part), []
            if demand is None:
                demand = STAND_IN_DEMAND
                lacks.append(DEMAND)
            if lot is None and part in self.with_setup:
                lot = max(1, round(demand / self.orders.get(part, 1)))
                lacks.append(LOT_SIZE)
            for role in lacks:
                missing[role].append(part)
            yield Part(part, demand, marked(lacks, descriptions.get(part), self.notes.get(part)), lot, loads.get(part))
        lot_size = "the mean quantity of an order" if self.orders else "the whole Demand (one setup a year)"
        for role, parts in missing.items():
            which = "every part" if len(parts) == len(self.names) else listed(parts)
            self.table.say(f"{role} is {STAND_IN_DEMAND if role == DEMAND else lot_size} for {which}.", "Stand-in")

    def _demands(self) -> dict[str, float]:
        """In a list of orders, their quantities add up. A demand by the month or week becomes one for a year."""
        if not (at := self.roles.at.get(DEMAND)):
            return {}
        factor = _to_units_a_year(squashed(self.table.headings.get(at, "")))
        if factor != 1:
            self.table.read_as[at] += f", times {plain(round(factor, 3))} for units a year"
        meaning = meanings(self.table.headings.get(at, "")).get(DEMAND)
        if ORDER in self.roles.at and (meaning is None or meaning.rank == ORDER_QUANTITY):
            self.table.read_as[at] += ", added up over a part's orders"
            totals: dict[str, float] = defaultdict(float)
            for (part, _), quantity in self._by_order(DEMAND, self.roles.at[ORDER]).items():
                totals[part] += quantity * factor
                self.orders[part] = self.orders.get(part, 0) + 1
            return dict(totals)
        return {part: demand * factor for part, demand in self._figures(DEMAND).items()}

    def _figures(self, role: str) -> dict[str, float]:
        return {part: figure for (part, _), figure in self._by_order(role, 0).items()}

    def _by_order(self, role: str, order_at: int) -> dict[tuple[str, object], float]:
        """The first figure of each part and order. A row that says otherwise is reported. A Lot size of 0 is none."""
        at, table = self.roles.at.get(role, 0), self.table
        first: dict[tuple[str, object], tuple[float, int]] = {}
        told, order = set(), None
        for line in self.shape.lines if at else ():
            order = line.cells.get(order_at, order)
            if at not in line.cells or line.part not in self.names:
                continue
            figure = self.shape.figures.read(line.row, at, line.cells[at], role)
            if figure is None or not (figure.number or role == DEMAND):
                continue
            number, row = first.setdefault((line.part, order), (figure.number, line.row))
            if number != figure.number and (line.part, figure.number) not in told:
                told.add((line.part, figure.number))
                what = f"{role} {plain(number)} and {plain(figure.number)}, in {table.rows_named([row, line.row])}."
                table.findings.warning(table.place(line.row, at), f"{line.part} has {what} The first is used.", role)
                self.notes.setdefault(line.part, f"The export has {what}")
        return {key: number for key, (number, _) in first.items()}

    def _descriptions(self) -> dict[str, str]:
        at = self.roles.at.get(DESCRIPTION, 0)
        found = {line.part: line.cells[at] for line in reversed(self.shape.lines) if at in line.cells}
        return {part: name_of(text) for part, text in found.items()}


def _to_units_a_year(heading: str) -> float:
    """For "Monthly demand", "Usage 6 months" and "Volume (000s)"."""
    thousands = 1000 if re.search(r"(?<!\d)1?000|thousand|tsd|kpcs", heading) else 1
    for period, times in TIMES_A_YEAR.items():
        if found := re.search(rf"(?<!\d)([1-9]\d?)?(?:{period})", heading) or re.search(f"()(?:{period})", heading):
            return thousands * times / int(found[1] or 1)
    return thousands
