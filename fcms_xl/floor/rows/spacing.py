"""The best gaps for a given order of the copies in their rows: a linear program."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import pairwise

import numpy as np
from scipy.optimize import linprog
from scipy.sparse import coo_matrix

from .problem import NO_CELL, Layout, RowProblem

MOST_PAIRS = 20_000
"""Of copies with trips between them. With more, the program takes seconds, and gains next to nothing."""


def best_spacing(problem: RowProblem, layout: Layout, seconds: float) -> Layout:
    """Never worse than ``layout``. Copies that are at home stay there, and whole cells stay whole."""
    (copies, rows, pitch), size = problem, len(layout.x)
    first, second = np.nonzero(np.triu(copies.flow))
    has_play = (rows.right - rows.left)[layout.row] > copies.width
    if not (0 < len(first) <= MOST_PAIRS and has_play.any() and seconds > 0):
        return layout
    flow = copies.flow[first, second] / copies.flow.max()
    # The unknowns are each copy's slide, and each distance between rows. Within a row the order gives its sign.
    along = layout.row[first] == layout.row[second]
    pull = flow * along * np.sign(layout.x[first] - layout.x[second])
    cost = np.concatenate([np.bincount(first, pull, size) - np.bincount(second, pull, size), flow[~along]])
    first, second, (left, right) = (
        first[~along],
        second[~along],
        np.array([*_in_order(problem, layout)], int).reshape(-1, 2).T,
    )
    lefts, rights = np.concatenate([first, second, left]), np.concatenate([second, first, right])
    lines, distance = np.arange(len(lefts)), size + np.tile(np.arange(len(first)), 2)
    signs = np.repeat([1.0, -1.0, -1.0], [len(lefts), len(lefts), len(distance)])
    at = np.concatenate([lines, lines, lines[: len(distance)]]), np.concatenate([lefts, rights, distance])
    room = layout.x[rights] - layout.x[lefts]
    room[len(distance) :] -= (copies.width[left] + copies.width[right]) / 2
    free = ~problem.at_home(layout)
    lowest = free * (rows.left[layout.row] + copies.width / 2 - layout.x) / pitch
    highest = free * (rows.right[layout.row] - copies.width / 2 - layout.x) / pitch
    found = linprog(
        cost,
        coo_matrix((signs, at), (len(lefts), len(cost))),
        room / pitch,
        bounds=[*zip(lowest, highest), *[(0, None)] * len(first)],
        method="highs-ds",
        options={"time_limit": min(seconds, 60)},
    )
    if not found.success:
        return layout
    spaced = Layout(layout.row, layout.x + np.rint(found.x[:size] * pitch))
    clear = (spaced.x[right] - spaced.x[left] >= (copies.width[left] + copies.width[right]) / 2).all()
    inside = (
        abs(2 * spaced.x - (rows.left + rows.right)[layout.row]) <= (rows.right - rows.left)[layout.row] - copies.width
    )
    return min(layout, spaced, key=problem.score) if clear and inside.all() else layout


def _in_order(problem: RowProblem, layout: Layout) -> Iterator[tuple[int, int]]:
    """Pairs of which the first must stay wholly left of the second: neighbours, and a cell and the copies beside it."""
    by_row = np.lexsort((layout.x, layout.row)).tolist()
    yield from (pair for pair in pairwise(by_row) if layout.row[pair[0]] == layout.row[pair[1]])
    (_, _, low, high), cell = problem.edges(layout), problem.copies.cell
    for own in (cell == number for number in range(cell.max() + 1)):
        level = np.flatnonzero((high > low[own].min()) & (low < high[own].max()) & ~own & (cell != NO_CELL))
        for other in level.tolist():
            for member in np.flatnonzero(own).tolist():
                yield (other, member) if layout.x[other] < layout.x[member] else (member, other)
