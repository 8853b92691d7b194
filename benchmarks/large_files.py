"""The tables on large plants beyond the search: reading, the whole command, scaling and sensitivity."""

from __future__ import annotations

import subprocess
import sys
import tempfile
import time
from collections import Counter
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

import openpyxl

from fcms_xl import Design, read, solve, write
from fcms_xl.core.costing import cost_design
from fcms_xl.output import write_new
from fcms_xl.sheets.words import exactness

from .measure import measured
from .plants import CASES, Case, generated
from .shops import shop
from .solving import Rows

MID_SIZE, LARGE = CASES["tight-2000"], CASES["tight-20000"]
TENTHS = {
    Case("2,000 x 200, tight", partial(generated, 2000, 200, 20, 0.02), 2): LARGE._replace(limit=10),
    Case("Shop, 500 x 20", partial(shop, 500, 20), 4): CASES["shop-5000"]._replace(limit=15),
}
"""Plants with a tenth of the parts of another. Their limits only need to give some design to cost and to write."""


@contextmanager
def workbook_of(case: Case, limit: float | None = None) -> Iterator[Path]:
    with tempfile.TemporaryDirectory() as folder:
        write_new(path := Path(folder, "plant.xlsm"), case.plant(limit))
        yield path


def reading(limit: float | None = None) -> Rows:
    yield "Plant", "Read and checked", "Memory", "openpyxl, cells only", "Ratio"
    for case in (MID_SIZE, LARGE):
        with workbook_of(case, limit) as path:
            own, peer = (measured(partial(partial, job, path)) for job in (_read, _read_cells))
        times = f"{own.seconds:.1f} s", f"{own.megabytes:,.0f} MB", f"{peer.seconds:.1f} s"
        yield case.title, *times, f"{peer.seconds / own.seconds:.1f}"


def command(limit: float | None = None) -> Rows:
    yield "Plant", "Limit", "Whole command", "Past the limit", "Memory", "Exit code"
    with workbook_of(LARGE, limit := limit or LARGE.limit) as path:
        run = measured(partial(partial, _command, path))
    times = (f"{seconds:.1f} s" for seconds in (limit, run.seconds, run.seconds - limit))
    yield LARGE.title, *times, f"{run.megabytes:,.0f} MB", str(run.answer)


def scaling(limit: float | None = None) -> Rows:
    yield "Plant", "Read", "Cost", "Write", "In all", "Memory", "Time ratio", "Memory ratio"
    for pair in TENTHS.items():
        small = None
        for case in pair:
            with workbook_of(case, limit) as path:
                design = measured(partial(partial, solve, case.plant(limit))).answer
                run = measured(partial(partial, _all_but_search, path, design)) if design and design.found else None
            if not run or not run.answer:
                yield case.title, "failed" if run else "no design", *[""] * 6
                break
            ratios = (run.seconds / small.seconds, run.megabytes / small.megabytes) if small else (1, 1)
            times, small = (f"{seconds:.2f} s" for seconds in (*run.answer, run.seconds)), run
            yield case.title, *times, f"{run.megabytes:,.0f} MB", *(f"{ratio:.1f}" for ratio in ratios)


def sensitivity(limit: float | None = None) -> Rows:
    yield "Plant", "Limit", "Ran", "Rows for routes"
    run = measured(partial(_sensitivity, limit))
    yield MID_SIZE.title, f"{limit or MID_SIZE.limit:g} s", f"{run.seconds:.1f} s", run.answer or "failed"


def _read(path: Path) -> int:
    return len(read(path).routes)


def _read_cells(path: Path) -> int:
    return sum(len(row) for sheet in openpyxl.load_workbook(path, read_only=True) for row in sheet.values)


def _command(path: Path) -> int:
    words = [sys.executable, "-m", "fcms_xl", "solve", str(path), "-o", str(path.with_stem("solved"))]
    return subprocess.run(words, capture_output=True).returncode


def _all_but_search(path: Path, design: Design) -> tuple[float, ...]:
    """The seconds to read the plant, to cost its design, and to write the working copy."""
    began = time.monotonic()
    plant = read(path)
    was_read = time.monotonic()
    cost_design(plant, design.plans, {row.stop: row.count for row in design.stations}, design.employees)
    was_costed = time.monotonic()
    write(path.with_stem("solved"), plant, design)
    return was_read - began, was_costed - was_read, time.monotonic() - was_costed


def _sensitivity(limit: float | None) -> Callable[[], str]:
    plant = MID_SIZE.plant(limit)

    def job() -> str:
        found = solve(plant, sensitivity=True).sensitivity
        kinds = Counter(exactness(row.without).partition(",")[0] for row in (found.routes if found else ()))
        return ", ".join(f"{count:,} {kind}" for kind, count in sorted(kinds.items()))

    return job
