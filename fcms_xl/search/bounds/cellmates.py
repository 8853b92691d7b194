"""Small cells force crossings: a station has few cellmates, and a part leaves its cell between machines that are none.

For two steps of a route, with some of their options A and B, the *path inequality* is

    crossings between the steps >= share(A) + share(B) - share(route) - sum of together[a, b] over A and B.

``together`` is at most 1, and at most the number of cells in which the two pick each other as cellmates. Each station
picks its own, as in Gilmore and Lawler's bound, and multipliers bring the picks into agreement.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.cells import Cells
from ...model.shop import Shop, spans
from ...solvers.matrix import Array
from .multipliers import Multipliers
from .params import RelaxationParams, ScaleParams


class Entries(NamedTuple):
    """Of a sparse matrix of ones."""

    row: Array
    column: Array

    def by_column(self, by_row: Array, columns: int) -> Array:
        return np.bincount(self.column, by_row[self.row], columns)

    def by_row(self, by_column: Array, rows: int) -> Array:
        return np.bincount(self.row, by_column[self.column], rows)


class Charges(NamedTuple):
    option: Array
    crossing: Array
    """By step. It is a rebate."""
    station: Array
    """Machine by cell: what a station earns from its cellmates."""
    constant: float


class Cellmates:
    def __init__(self, shop: Shop, cells: Cells, premium: Array) -> None:
        """``premium`` is by step. In each row one side is a whole step, so that its share and the route's cancel."""
        self.shop, machines = shop, len(cells.count)
        near, far = _step_pairs(shop)
        several = np.diff(shop.options) > 1
        # A row for each pair of whole steps, and for each option of a step that has several against the other step.
        own, other = np.r_[near[several[near]], far[several[far]]], np.r_[far[several[near]], near[several[far]]]
        pair, option = spans(shop.options, own)
        whole = Entries(*spans(shop.options, near))
        self.options = Entries(np.r_[whole.row, len(near) + np.arange(len(pair))], np.r_[whole.column, option])
        own, other = np.r_[near, own[pair]], np.r_[far, other[pair]]
        entry, mate = spans(shop.options, other[self.options.row])
        a, b = shop.option_machine[self.options.column[entry]], shop.option_machine[mate]
        self.pairs = Entries(self.options.row[entry], np.minimum(a, b) * machines + np.maximum(a, b))
        rows, first, last = np.arange(len(own)), np.minimum(own, other), np.maximum(own, other)
        self.crossings = Entries(np.r_[rows, rows], np.r_[first, last])
        if shop.stepped:
            row, beyond = np.nonzero(np.arange(RelaxationParams.reach) < (last - first)[:, None])
            self.crossings = Entries(row, first[row] + 1 + beyond)

        # A machine is always together with itself, so such rows keep a multiplier of 0.
        scale = premium[last] * (np.bincount(self.pairs.row, a == b, len(own)) == 0)
        weight = self.pairs.by_column(scale, machines**2).reshape(machines, machines)
        self.paths = Multipliers(np.zeros(len(own)), ScaleParams.path * scale)
        self.once = Multipliers(0 * weight, ScaleParams.pair * weight)
        self.agreement = Multipliers(
            np.zeros((machines, machines, cells.number)), ScaleParams.pair * (weight + weight.T), signed=True
        )
        """The three price: the path inequalities; ``together`` <= 1; a picks b in a cell only if b picks a there."""
        self.multipliers = self.paths, self.once, self.agreement
        self.mates = np.clip(cells.most[:-1] - 1, 0, machines - 1).astype(int)

    def charges(self) -> Charges:
        shop, price, once = self.shop, self.paths.value, self.once.value
        worth = self.pairs.by_column(price, once.size).reshape(once.shape) - once
        offers = np.maximum((worth + worth.T)[..., None] / 2 + self.agreement.value, 0)
        ranked = np.sort(offers, axis=1)[:, ::-1]
        threshold = np.take_along_axis(ranked, self.mates[None, None, :], 1)
        self.picked = offers > threshold
        earned = np.maximum(offers - threshold, 0).sum(1) + threshold[:, 0] * self.mates
        return Charges(
            self.options.by_column(price, len(shop.option_step)),
            self.crossings.by_column(price, len(shop.step_route)),
            np.pad(earned, ((0, 0), (0, 1))),
            -float(once.sum()),
        )

    def answer(self, taken: Array, crossed: Array, stations: Array) -> None:
        """The slopes, from the options taken, the steps reached by a crossing, and the stations opened."""
        picks, rows = self.picked * stations[:, None, :-1], len(self.paths.value)
        together = picks.sum(2)
        together = (together + together.T) / 2
        asked = self.options.by_row(taken, rows) - self.crossings.by_row(crossed, rows)
        self.paths.slope = asked - self.pairs.by_row(together.ravel(), rows)
        self.once.slope, self.agreement.slope = together - 1, picks.transpose(1, 0, 2) - picks


def _step_pairs(shop: Shop) -> tuple[Array, Array]:
    steps = np.arange(len(shop.step_route))
    after = (shop.steps[:-1] + shop.inner)[shop.step_route] - steps - 1
    near, beyond = np.nonzero(np.arange(RelaxationParams.reach) < after[:, None])
    return near, near + 1 + beyond
