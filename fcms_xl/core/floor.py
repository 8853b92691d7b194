"""Where each copy stands on the floor."""

from __future__ import annotations

import math
from typing import NamedTuple

from ..files.grid import letters
from .plant import FloorPlace
from .problems import Problem, refusal

MOST_GRID_PLACES = 2500


class Placed(NamedTuple):
    """One copy in its place. A shared machine has no cell."""

    place: str
    machine: str
    cell: str | None
    x: float
    y: float
    bought: bool = False
    pinned: bool = False
    """Whether its Relocation cost holds it in its current place."""
    source: str | None = None
    """The place that it leaves, if it has one today and moves."""
    travel: float = 0
    """Half of the travel to and from it, so that the copies add up to the floor's."""


class FloorPlan(NamedTuple):
    """Travel is trips a year times distance."""

    places: tuple[Placed, ...]
    travel: float
    proven: bool = False
    today_places: tuple[Placed, ...] = ()
    today_travel: float | None = None
    warnings: tuple[Problem, ...] = ()


def grid_of_places(rows: int, columns: int, spacing: float = 1) -> tuple[FloorPlace, ...]:
    """Rows for the Places sheet: A1, A2 ... along X, and B1, C1 ... along Y, ``spacing`` apart."""
    if rows < 1 or columns < 1 or rows * columns > MOST_GRID_PLACES:
        raise refusal(f"A grid needs at least one row and one column, and has at most {MOST_GRID_PLACES:,} places.")
    if not 0 < spacing * max(rows, columns) < math.inf:
        raise refusal("The distance between the places of a grid must be a number above 0.")
    steps = [float(f"{n * spacing:.13g}") for n in range(max(rows, columns))]
    return tuple(
        FloorPlace(f"{letters(y + 1)}{x + 1}", steps[x], steps[y]) for y in range(rows) for x in range(columns)
    )


def grid_size(copies: int) -> tuple[int, int]:
    """(rows, columns) of a grid that is about square and holds this many copies."""
    rows = max(1, math.isqrt(copies))
    return rows, max(1, math.ceil(copies / rows))
