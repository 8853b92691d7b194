"""A first layout within the limits, and the naming of cells that could swap their machines."""

from __future__ import annotations

from itertools import combinations

import numpy as np

from ...model.cells import Cells, Layout
from ...model.placing import Placing
from ...model.shop import Shop
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ...solvers.program import Program
from ...solvers.solver import Solver
from ..best import Best

LOOK_EVERY = 200
"""Pairs of cells between looks at the clock."""


def first_layout(shop: Shop, solver: Solver, clock: Clock) -> Best[Layout]:
    """Within Eq. 3-5 and the rules, at the least cost of relocations."""
    cells = shop.cells
    layout = _filled(cells)
    if cells.allows(layout) and not cells.cost(layout):
        return Best(layout, 0)
    program = Program()
    placing = Placing(program, shop)
    matrix = program.matrix()
    outcome = solver.run(matrix, clock)
    if outcome.values is None:
        return Best(layout, cells.cost(layout)) if cells.allows(layout) else Best(ruled_out=outcome.infeasible)
    return Best(placing.layout(outcome.values), float(outcome.values @ matrix.cost)).above(outcome.bound)


def _filled(cells: Cells) -> Layout:
    """Copies stay where they are or must be. The others fill the cells evenly, like ones together."""
    owned = np.maximum(cells.pinned, cells.required)
    owned = np.where(
        (np.maximum(owned, cells.current).sum(1) <= cells.count)[:, None], np.maximum(owned, cells.current), owned
    )
    left = np.repeat(np.arange(len(owned)), np.maximum(cells.count - owned.sum(1), 0))
    sizes, most = owned.sum(0)[:-1], np.minimum(cells.most, cells.marked + cells.unmarked)[:-1]
    wanted = np.maximum(sizes, cells.least[:-1])
    for _ in range(len(left) - (wanted - sizes).sum()):
        wanted[np.where(wanted < most, wanted, np.inf).argmin()] += 1
    np.add.at(owned, (left, np.repeat(np.arange(len(sizes)), np.minimum(wanted - sizes, len(left)))[: len(left)]), 1)
    return Layout(owned, np.zeros_like(owned))


def in_order(cells: Cells, layout: Layout) -> Array:
    """A new cell for each cell, which puts interchangeable ones in the order of their first single machines."""
    machines = np.argsort((cells.count > 1) | cells.shared, kind="stable")
    there = layout.owned[machines, :-1] > 0
    first, kind = np.where(there.any(0), there.argmax(0), len(there)), np.arange(cells.number)
    for cell, twin in enumerate(cells.twins):
        kind[cell] = cell if twin < 0 else kind[twin]
    label = np.arange(cells.number + 1)
    label[np.lexsort((first, kind))] = np.argsort(kind, kind="stable")
    return label


def nearest_today(cells: Cells, layout: Layout, clock: Clock) -> Array:
    """A new cell for each cell, by swaps that lower the cost of relocations, or else their number."""

    def moving(layout: Layout) -> tuple[float, int]:
        return cells.cost(layout), int(cells.leaving(layout.owned).sum())

    label, improved = np.arange(cells.number + 1), cells.has_today
    while improved:
        improved = False
        for turn, (a, b) in enumerate(combinations(range(cells.number), 2)):
            if turn % LOOK_EVERY == LOOK_EVERY - 1 and not clock.left:
                return label
            swap = np.arange(len(label))
            swap[[a, b]] = b, a
            other = relabelled(layout, swap)
            if moving(other) < moving(layout) and cells.allows(other):
                layout, label, improved = other, swap[label], True
    return label


def relabelled(layout: Layout, label: Array) -> Layout:
    return Layout(*(table[:, np.argsort(label)] for table in layout))
