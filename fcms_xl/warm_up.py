"""Compile the inner loops ahead of need. That is done once for each installation."""

from __future__ import annotations

import os
import subprocess
import sys
import tempfile
import threading
import time
from contextlib import suppress
from pathlib import Path

import numpy as np

from .core.garbage import collected_rarely
from .core.plant import Cell, Machine, Operation, Part, Plant
from .model.cells import Layout
from .model.shop import shop_of
from .model.stations import Stations
from .search.plans.network import Network
from .search.plans.prices import priced
from .solvers.clock import Clock
from .solvers.processes import start_python
from .solvers.solver import Solver

GIVEN_UP = 90
"""Seconds after which a process that has not ended its compiling is taken for dead."""


def warm_up() -> None:
    """Run each compiled loop on a tiny question, which keeps its code on disk. It raises if Numba does not work."""
    try:
        _run_each_loop()
    finally:
        with suppress(OSError):
            _note().write_text("ended")


@collected_rarely()
def _run_each_loop() -> None:
    from .families.matrix import matrix_of
    from .families.search import best_groupings
    from .floor.search import best_floor
    from .floor.task import Task
    from .search.layout.anneal import Annealer
    from .search.plans.tabu import tabu_search

    routes = tuple(Operation("part", route, 1, "machine", 1) for route in "ab")
    shop = shop_of(
        Plant(parts=(Part("part", 1),), machines=(Machine("machine", 1),), routes=routes, cells=(Cell("cell"),))
    )
    lp = priced(Network(Stations.pooled(shop)), Solver(), Clock())
    Annealer(shop, lp.prices).run(Layout(np.array([[1, 0]]), np.zeros((1, 2), int)), 1e-9, 1, 0, Clock())
    tabu_search(lp.routing, lp.routing.allowed, lp.prices, lp.routing.first, lp.bought, 1, 0, Clock())
    best_groupings(matrix_of({"part": ["machine"]}), Clock())
    best_floor(Task(1 - np.eye(2), np.eye(2), np.zeros((2, 2))), np.arange(2), Clock())


def compile_ahead() -> bool:
    """Start the warm-up in a process that neither holds up this one nor ends with it. Whether it is under way."""
    try:
        note = _note()
        if note.exists() and (note.stat().st_size or time.time() - note.stat().st_mtime < GIVEN_UP):
            return not note.stat().st_size
        note.touch()
        process = start_python(warm_up, subprocess.DEVNULL, tempfile.gettempdir())
    except OSError:
        return False
    threading.Thread(target=process.wait, daemon=True).start()
    return True


def annealing_is_ready() -> bool:
    """Or nothing is to be gained by waiting: what the other process has not kept is then compiled here."""
    from .compiling.compiled import is_kept
    from .search.layout.anneal_loops import anneal

    return not compile_ahead() or is_kept(anneal)


def _note() -> Path:
    """Empty while a process compiles this version of the loops, and filled when it has ended."""
    here = Path(__file__).parent
    folder = Path(os.environ.get("NUMBA_CACHE_DIR") or here / "__pycache__")
    folder.mkdir(exist_ok=True)
    version = max(file.stat().st_mtime_ns for file in here.glob("*_loop*.py"))
    return folder / f"warm_up.{sys.implementation.cache_tag}.{version}"
