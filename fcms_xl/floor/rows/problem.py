"""A row layout in numbers, as the compiled loops take it.

Every length is a whole number of *ticks*, held in a float. Sums are then exact, and "touches" is a plain ``==``.
"""

from __future__ import annotations

import math
from typing import NamedTuple

import numpy as np

from ..arrays import Flags, Ints, Reals

NO_CELL = -1


class Rows(NamedTuple):
    """The stretches of bay in which copies may stand."""

    left: Reals
    right: Reals
    front: Reals
    """The Y at which its copies are served."""
    depth: Reals
    """Negative toward smaller Y."""
    near: Ints
    """For each row: itself, and then the nearest others."""


class Copies(NamedTuple):
    flow: Reals
    """Trips between two copies, both ways together: symmetric."""
    width: Reals
    """Even, so that the edges fall on ticks."""
    depth: Reals
    """0: that of its row."""
    cell: Ints
    """From 0, or NO_CELL for a copy that may stand anywhere."""
    allowed: Flags
    """By copy and row."""
    home_row: Ints
    """For each copy: the rows in which its station's copies stand today, filled up with -1."""
    home_x: Reals
    shift_cost: Reals
    """In units of travel: what it costs to stand in none of those homes."""


class RowLayout(NamedTuple):
    """For each copy: its row, and the middle of its front."""

    row: Ints
    x: Reals


class Score(NamedTuple):
    """Lower is better, field by field."""

    split: bool
    """Whether the rectangle around some cell holds part of a copy of another."""
    cost: float
    """Travel and shift costs."""

    def beats(self, other: Score) -> bool:
        """By more than a preference or a rounding error weighs."""
        return (self.split, self.cost * (1 + 1e-6)) < other


class RowProblem(NamedTuple):
    copies: Copies
    rows: Rows
    pitch: float
    """The usual distance between two neighbours."""

    def mixed(self) -> RowProblem:
        """The same, without the rule of whole cells."""
        return self._replace(copies=self.copies._replace(cell=np.full_like(self.copies.cell, NO_CELL)))

    def travel(self, layout: RowLayout) -> float:
        x, y = layout.x, self.rows.front[layout.row]
        return float((self.copies.flow * (abs(x[:, None] - x) + abs(y[:, None] - y))).sum() / 2)

    def overflow(self, row: Ints) -> Reals:
        """By how much each row is overfilled, if the copies stand in these."""
        filled = np.bincount(row, self.copies.width, len(self.rows.left))
        return np.asarray(np.maximum(filled - (self.rows.right - self.rows.left), 0))

    def at_home(self, layout: RowLayout) -> Flags:
        same = (self.copies.home_row == layout.row[:, None]) & (self.copies.home_x == layout.x[:, None])
        return np.asarray(same.any(axis=1))

    def edges(self, layout: RowLayout) -> tuple[Reals, Reals, Reals, Reals]:
        """Left, right, low and high of each footprint."""
        half, front, reach = self.copies.width / 2, self.rows.front[layout.row], self.rows.depth[layout.row]
        back = front + np.where(self.copies.depth > 0, np.copysign(self.copies.depth, reach), reach)
        return layout.x - half, layout.x + half, np.minimum(front, back), np.maximum(front, back)

    def score(self, layout: RowLayout) -> Score:
        """Worked out afresh, apart from the loops."""
        (left, right, low, high), cell = self.edges(layout), self.copies.cell
        split = False
        for own in (cell == number for number in range(cell.max() + 1)):
            along = (right > left[own].min()) & (left < right[own].max())
            across = (high > low[own].min()) & (low < high[own].max())
            split |= bool((along & across & ~own & (cell != NO_CELL)).any())
        cost = self.travel(layout) + float(self.copies.shift_cost[~self.at_home(layout)].sum())
        return Score(split, cost)


def rows_of(left: Reals, right: Reals, front: Reals, depth: Reals, neighbours: int) -> Rows:
    near = []
    for row in range(len(left)):
        apart = np.maximum(0, np.maximum(left - right[row], left[row] - right)) + abs(front - front[row])
        apart[row] = -1
        near.append(apart.argsort(kind="stable")[: neighbours + 1].copy())
    return Rows(left, right, front, depth, np.array(near, np.int64))


def ticks_per_unit(span: float) -> float:
    """Ten million, or fewer on a floor so vast that sums would not be exact."""
    return min(1e7, 10.0 ** math.floor(math.log10(2**51 / (span or 1))))
