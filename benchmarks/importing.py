"""The table on Import: logs of bookings of two sizes, and exports that are over a limit."""

from __future__ import annotations

import csv
import datetime
import random
import tempfile
from collections.abc import Iterator, Sequence
from functools import partial
from itertools import count, islice
from pathlib import Path

from fcms_xl import InvalidInput, import_routings

from .measure import measured
from .solving import Rows

BOOKINGS = (50_000, 500_000)


def importing(limit: float | None = None) -> Rows:
    """The peer only cuts the file into cells. Our time includes writing the workbook."""
    yield "Export", "Import", "Memory", "Time ratio", "csv module, cells only", "Outcome"
    exports = {f"Log of {size:,} bookings": _log(size) for size in BOOKINGS}
    exports |= {"1,100,000 operations": _operations(1_100_000, 0), "20.1 million cells": _operations(201_000, 96)}
    smallest = None
    for title, rows in exports.items():
        with tempfile.TemporaryDirectory() as folder:
            with (path := Path(folder, "export.csv")).open("w", newline="") as file:
                csv.writer(file).writerows(rows)
            own, peer = (measured(partial(partial, job, path)) for job in (_import, _read_cells))
        smallest = smallest or own.seconds
        ratio = f"{own.seconds / smallest:.1f}" * title.startswith("Log")
        yield title, f"{own.seconds:.1f} s", f"{own.megabytes:,.0f} MB", ratio, f"{peer.seconds:.2f} s", str(own.answer)


def _log(bookings: int) -> Iterator[Sequence[object]]:
    """A year of orders for a part to every 250 bookings, on 60 machines. Each step is booked in up to three goes."""
    chance, new_year = random.Random(1), datetime.datetime(2025, 1, 1)
    routes = [chance.sample(range(60), chance.randint(3, 8)) for _ in range(bookings // 250)]

    def rows() -> Iterator[Sequence[object]]:
        for order in count():
            part, quantity = chance.randrange(len(routes)), chance.randint(10, 500)
            now = new_year + datetime.timedelta(seconds=chance.randrange(360 * 86_400))
            for step, machine in enumerate(routes[part], 1):
                for _ in range(chance.randint(1, 3)):
                    start, now = now, now + datetime.timedelta(seconds=chance.randint(300, 20_000))
                    yield f"WO{order}", f"P{part}", quantity, 10 * step, f"M{machine}", start, now, chance.randrange(99)

    yield "Work order", "Part", "Order qty", "Op", "Machine", "Start", "End", "Employee"
    yield from islice(rows(), bookings)


def _operations(rows: int, other_columns: int) -> Iterator[Sequence[object]]:
    yield "Part", "Op", "Machine", "Run (min)", *(f"Field {n}" for n in range(other_columns))
    yield from ((f"P{n // 20}", n % 20, f"M{n % 47}", n % 9 + 1, *["x"] * other_columns) for n in range(rows))


def _import(path: Path) -> str:
    try:
        return f"{len(import_routings(path, path.with_suffix('.xlsm')).plant.parts):,} parts"
    except InvalidInput:
        return "refused"


def _read_cells(path: Path) -> int:
    with path.open(newline="") as file:
        return sum(map(len, csv.reader(file)))
