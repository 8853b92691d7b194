"""Compile all inner loops ahead of need, as the installer does."""

from __future__ import annotations

from .compiling.loops import Loops
from .solvers.clock import Clock


def all_loops() -> list[Loops]:
    """The slowest to compile comes first."""
    from .families import search as families
    from .floor.places import search as places
    from .floor.rows import search as rows
    from .search import loops as search

    return [search.ANNEALING, rows.LOOPS, search.TABU, families.LOOPS, places.LOOPS]


def warm_up() -> None:
    """On both cores. It raises if Numba does not work."""
    slowest, *others = all_loops()
    slowest.compile_ahead()
    for loops in (*others, slowest):
        loops.load(Clock())
