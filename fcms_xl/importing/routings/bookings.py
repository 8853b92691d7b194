"""A log of bookings, or the operations of many orders: each order's quantity, its steps and their times."""

from __future__ import annotations

import re
from collections import Counter, defaultdict
from dataclasses import dataclass, field
from itertools import groupby
from typing import NamedTuple

from ...core.problems import plain
from ...files.grid import Value
from ...tables.names import name_of, quoted
from ..columns.dates import Dates, holds_dates, time_of_day
from ..columns.fields import COMPLETED, DATE, END, OPERATION, START
from ..columns.lines import Line
from ..columns.table import counted, is_blank
from ..columns.vocabulary import DEMAND, MACHINE, ORDER, SETUP, STEP, TIME
from .shapes import RowAnOperation

LONG_BOOKING = 16 * 60
"""Minutes. One that is longer has probably run through a night."""


class Step(NamedTuple):
    """Bookings that agree in all of this are one step of their order."""

    number: float | None
    operation: str
    machines: tuple[str, ...]
    visit: int = 0
    """Counts the order's returns, where steps have no numbers."""


class Booking(NamedTuple):
    start: float
    row: int
    step: Step
    run: float
    setup: float
    completed: float


@dataclass
class Order:
    quantity: float = 0
    bookings: list[Booking] = field(default_factory=list)
    counts_pieces: bool = True
    """Whether its bookings say how many pieces each completed."""

    def steps(self) -> dict[Step, list[Booking]]:
        """In the order of the work. Lots overlap, so a return to a machine is a new step only if it looks like one."""
        bookings = sorted(self.bookings, key=lambda booking: (booking.step.number or 0, booking.start, booking.row))
        runs = [(step, list(own)) for step, own in groupby(bookings, key=lambda booking: booking.step)]
        counts_pieces = self.counts_pieces and any(booking.completed for booking in bookings)
        orderly = len(runs) <= 1.5 * len({step for step, _ in runs})
        found: dict[Step, list[Booking]] = {}
        current: dict[Step, Step] = {}
        for step, own in runs:
            last = current.setdefault(step, step)
            if last in found and step.number is None and not step.operation:
                done = sum(booking.completed for booking in found[last]) >= self.quantity > 0
                if (done and any(booking.completed for booking in own)) if counts_pieces else orderly:
                    last = current[step] = step._replace(visit=last.visit + 1)
            found.setdefault(last, []).extend(own)
        return found


class Log:
    """The times of a log are those of its bookings. Planned times of a piece become those of the order."""

    def __init__(self, shape: RowAnOperation) -> None:
        self.shape, self.table, self.at = shape, shape.table, shape.roles.at
        self.orders: dict[str, dict[Value | None, Order]] = defaultdict(lambda: defaultdict(Order))
        """By part."""
        self.days: set[int] = set()
        self.timed = TIME in self.at or SETUP in self.at
        self.clocked = shape.booked and TIME not in self.at and START in self.at and END in self.at
        self.dated = {role for role in (START, END, DATE) if role in self.at and holds_dates(self.table, self.at[role])}
        self.dates = Dates(self.table, *(self.at[role] for role in sorted(self.dated)))
        self.counted = shape.has_order_quantities
        """Whether a column gives the quantities."""
        self.open: list[int] = []
        self.long: list[float] = []
        self._read()
        self._report()

    def _read(self) -> None:
        shape, at = self.shape, self.at
        machines_in = shape.machine_reader(shape.texts_in([at[MACHINE]]))
        order_at, step_at, work_at = (at.get(role, 0) for role in (ORDER, STEP, OPERATION))
        quantities: dict[tuple[str, Value | None], dict[float, int]] = defaultdict(dict)
        steps: dict[object, Step] = {}
        for line in shape.lines:
            row, part, _, cells = line
            order = self.orders[part][cells.get(order_at)]
            quantity = self._figure(line, DEMAND) if self.counted else 0
            quantities[part, cells.get(order_at)].setdefault(quantity, row)
            key = cells.get(step_at), cells.get(work_at), cells.get(at[MACHINE])
            if not (step := steps.get(key)):
                machines = machines_in(row, at[MACHINE], key[2])
                step = Step(shape.step(line, step_at), "" if is_blank(key[1]) else name_of(key[1] or ""), machines)
                steps[key] = step = step._replace(operation="") if step.number is not None else step
            if line in shape.outside:
                shape.subcontracted.append(row)
            elif not step.machines:
                self.table.warning(row, at[MACHINE], "This row names no machine, so it is not read.", "no machine")
            else:
                start = self._moment(line, START) or self._moment(line, DATE) or 0
                self.days.add(int(start))
                completed = self._figure(line, COMPLETED) if COMPLETED in at else quantity
                order.bookings.append(Booking(start, row, step, *self._times(line, start, quantity), completed))
        self._settle_quantities(quantities)

    def _settle_quantities(self, quantities: dict[tuple[str, Value | None], dict[float, int]]) -> None:
        """A quantity that changes within most orders, or that has no order, is what each booking completed."""
        table, at = self.table, self.at
        changing = [key for key, own in quantities.items() if len(own.keys() - {0}) > 1]
        plainly = not re.search("(?i)order|job|wo|plan|req", table.headings.get(at.get(DEMAND, 0), ""))
        each = (
            self.counted and self.shape.booked and plainly and (ORDER not in at or 4 * len(changing) > len(quantities))
        )
        for (part, name), own in quantities.items():
            order = self.orders[part][name]
            if each or not self.counted:
                done: dict[object, float] = defaultdict(float)
                for booking in order.bookings:
                    done[booking.step[:2] if any(booking.step[:2]) else booking.step] += booking.completed
                order.quantity = max(done.values(), default=0)
                continue
            order.quantity, order.counts_pieces = max(own), COMPLETED in at
        for part, name in () if each else changing:
            own = quantities[part, name]
            both = f"{plain(min(own.keys() - {0}))} and {plain(max(own))}"
            message = f"The order {quoted(name or part)} has the quantities {both}. The largest is used."
            table.warning(own[max(own)], at[DEMAND], message, "quantity")
        if self.counted:
            table.read_as[at[DEMAND]] = "the pieces of a booking" if each else "the quantity of an order, counted once"
        self.counted = self.counted or COMPLETED in at

    def _figure(self, line: Line, role: str) -> float:
        figure = self.shape.figures.read(line.row, self.at[role], line.cells.get(self.at[role]), role)
        return figure.number if figure else 0

    def _moment(self, line: Line, role: str) -> float | None:
        """A date; or a time of day, on the row's Date if it has one."""
        if role not in self.at or (value := line.cells.get(self.at[role])) is None:
            return None
        if role in self.dated:
            return self.dates(line.row, self.at[role], value)
        if role == DATE or not (self.clocked or DATE in self.dated) or is_blank(value):
            return None
        if (clock := time_of_day(value)) is None:
            self.table.error(
                line.row, self.at[role], f"{quoted(value)} is not a time of day. Write it as 14:30.", "clock"
            )
            return None
        return int(self._moment(line, DATE) or 1) + clock

    def _times(self, line: Line, start: float, quantity: float) -> tuple[float, float]:
        """The run time and the setup time of the whole booking."""
        times, cells = self.shape.times, line.cells
        time_at, setup_at = self.at.get(TIME, 0), self.at.get(SETUP, 0)
        if not self.shape.booked:
            each, once = times.of(line, time_at, setup_at)
            return (each or 0) * (quantity or 1), once or 0
        setup = times.minutes(line, setup_at, cells.get(setup_at), SETUP)[0] or 0
        run = self._span(line, start) if self.clocked else times.minutes(line, time_at, cells.get(time_at), TIME)[0]
        if run is None and not setup and (self.timed or self.clocked):
            self.open.append(line.row)
        return (0, setup + (run or 0)) if times.basis(line) == "setup" else (run or 0, setup)

    def _span(self, line: Line, start: float) -> float | None:
        if is_blank(line.cells.get(self.at[START])) or not (end := self._moment(line, END)):
            return None
        minutes = round((end - start + (end < start and END not in self.dated)) * 24 * 60, 4)
        if minutes < 0:
            self.table.error(line.row, self.at[END], "This booking ends before it starts. Mend it, or delete the row.")
        elif minutes > LONG_BOOKING:
            self.long.append(minutes)
        return minutes

    def _report(self) -> None:
        table, at = self.table, self.at
        self.days = {day for day in self.days if day > 1}
        if self.open:
            table.say(
                f"{counted(len(self.open), 'booking')} without a time count as 0: {table.rows_named(self.open)}.",
                "Warning",
            )
        if self.clocked:
            table.read_as[at[END]] = "End; the time booked runs from Start to here"
        if self.long:
            size = f"{counted(len(self.long), 'booking')} of over {LONG_BOOKING // 60} hours"
            message = f"{size} count in full, nights and weekends too: {sum(self.long) / 60:,.0f} hours."
            table.warning(table.header, at[END], f"{message} A column of the hours worked would be truer.")
        if not self.shape.booked:
            self._count_repeats_once()

    def _count_repeats_once(self) -> None:
        repeats = []
        for order in (order for orders in self.orders.values() for order in orders.values() if STEP in self.at):
            seen = Counter[object]()
            for booking in order.bookings[:]:
                seen[booking[2:]] += 1
                if seen[booking[2:]] > 1:
                    order.bookings.remove(booking)
                    repeats.append(booking.row)
        if repeats:
            self.table.say(
                f"An earlier row has the same operation, which counts once: {self.table.rows_named(sorted(repeats))}."
            )
