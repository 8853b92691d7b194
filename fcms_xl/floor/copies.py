"""The copies of a design, and what draws them to each other and to where they stand today."""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from ..core.design import Design, Stop
from ..core.floor import Placed
from ..core.plant import Machine
from .arrays import Ints, Reals
from .rows.problem import NO_CELL

Trips = Mapping[tuple[Stop, Stop], float]

TIE = 1e-8
"""The share of the travel that a mere preference weighs, so that it only decides among equal floors."""
SHIFT_WEIGHT = 2
"""A typical Relocation cost weighs as much as to take the busiest copy so many times across the floor on each trip."""


def copies_of(design: Design) -> list[Placed]:
    """Still without their places. A station's owned copies come first."""
    return [
        Placed("", row.machine, row.cell, 0, 0, bought=n >= row.count)
        for row in design.stations
        for n in range(row.count + row.bought)
    ]


def flow_between(copies: Sequence[Placed], trips: Trips) -> Reals:
    """The copies of a station share its trips equally."""
    stops = [Stop(row.machine, row.cell) for row in copies]
    number = {stop: n for n, stop in enumerate(dict.fromkeys(stops))}
    between = np.zeros((len(number), len(number)))
    for (source, target), amount in trips.items():
        between[number[source], number[target]] += amount
    own = np.array([number[stop] for stop in stops])
    sizes = np.bincount(own)
    return np.asarray(((between + between.T) / np.outer(sizes, sizes))[np.ix_(own, own)])


def tie_weight(flow: Reals) -> float:
    """The trips that a preference of one copy counts for."""
    return float(TIE * (flow.sum() or 1) / len(flow))


def with_idle_near_mates(copies: Sequence[Placed], flow: Reals) -> Reals:
    """With a trace of flow between a copy without trips and the others of its cell, so that it stays near them."""
    idle, cells = flow.sum(axis=1) == 0, np.array([row.cell for row in copies], object)
    mates = (cells[:, None] == cells) & (idle[:, None] | idle) & ~np.eye(len(copies), dtype=bool)
    return np.asarray(flow + tie_weight(flow) / len(copies) * mates)


def cell_numbers(copies: Sequence[Placed]) -> Ints:
    """A single cell cannot be split, so it gets no number."""
    cells = [cell for cell in dict.fromkeys(copy.cell for copy in copies) if cell is not None]
    number: dict[str | None, int] = {cell: n for n, cell in enumerate(cells) if len(cells) > 1}
    return np.array([number.get(copy.cell, NO_CELL) for copy in copies], np.int64)


def shift_costs(machines: Sequence[Machine], home_row: Ints, flow: Reals, span: float) -> Reals:
    """For each copy, in units of travel: what it weighs to stand in none of its homes."""
    has_home = (home_row >= 0).any(axis=1)
    costs = np.array([row.relocation_cost or 0 for row in machines]) * has_home
    weight = SHIFT_WEIGHT * (flow.sum(axis=1).max() or 1) / (costs[costs > 0].mean() if costs.any() else 1)
    return np.asarray(span * (weight * costs + tie_weight(flow) * has_home))
