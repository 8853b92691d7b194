"""A first layout that fits into the rows, whatever its travel: bin packing."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...solvers.clock import Clock
from ..arrays import Ints
from .problem import Layout, RowProblem

LEAST_SECONDS, MOST_SECONDS = 1, 10
"""For the exact packing, without which there is no floor."""


class NoRoom(NamedTuple):
    overflow: float
    """The least found by which the rows are overfilled, all together."""
    proven: bool
    row: int
    """One that is overfilled."""


def packed(problem: RowProblem, clock: Clock) -> Layout | NoRoom:
    """Each copy must be allowed in some row."""
    row, proven = _best_fit_decreasing(problem), False
    if problem.overflow(row).any():
        row, proven = _least_overflow(problem, row, min(max(clock.left, LEAST_SECONDS), MOST_SECONDS))
    overflow = problem.overflow(row)
    if overflow.any():
        return NoRoom(float(overflow.sum()), proven, int(overflow.argmax()))
    x, filled = np.zeros(len(row)), problem.rows.left.copy()
    for copy, width in enumerate(problem.copies.width):
        x[copy] = filled[row[copy]] + width / 2
        filled[row[copy]] += width
    return Layout(row, x)


def _best_fit_decreasing(problem: RowProblem) -> Ints:
    """The copies with fewest rows to choose from go first, and of those the widest."""
    width, allowed = problem.copies.width, problem.copies.allowed
    room, row = problem.rows.right - problem.rows.left, np.zeros(len(width), np.int64)
    for copy in np.lexsort((-width, allowed.sum(axis=1))):
        options = np.flatnonzero(allowed[copy])
        spare = room[options] - width[copy]
        row[copy] = options[np.lexsort((abs(spare), spare < 0))[0]]
        room[row[copy]] -= width[copy]
    return row


def _least_overflow(problem: RowProblem, known: Ints, seconds: float) -> tuple[Ints, bool]:
    """An integer program: how many copies of each kind go into each row. Also whether its answer is proven."""
    from scipy.optimize import Bounds, LinearConstraint, milp
    from scipy.sparse import eye, hstack, kron

    copies, room = problem.copies, (problem.rows.right - problem.rows.left) / problem.pitch
    features = np.column_stack([copies.width / problem.pitch, copies.allowed])
    kinds, kind_of, counts = np.unique(features, axis=0, return_inverse=True, return_counts=True)
    rows, choices = len(room), len(kinds) * len(room)
    all_placed = hstack([kron(eye(len(kinds)), np.ones((1, rows))), np.zeros((len(kinds), rows))])
    filled_less_overflow = hstack([kron(kinds[:, :1].T, eye(rows)), -eye(rows)])
    is_overflow = np.arange(choices + rows) >= choices
    found = milp(
        1.0 * is_overflow,
        constraints=[LinearConstraint(all_placed, counts, counts), LinearConstraint(filled_less_overflow, ub=room)],
        integrality=~is_overflow,
        bounds=Bounds(0, np.append(kinds[:, 1:] * counts[:, None], np.full(rows, np.inf))),
        options={"time_limit": seconds},
    )
    if found.x is None:
        return known, False
    row = np.zeros_like(known)
    for kind, in_rows in enumerate(np.rint(found.x[:choices]).astype(int).reshape(-1, rows)):
        row[kind_of.ravel() == kind] = np.repeat(np.arange(rows), in_rows)
    return row, found.status == 0
