"""Plans as arrays, and what each costs."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from ..solvers.matrix import Array
from .shop import Shop, spans


@dataclass(frozen=True)
class Plans:
    """Each plan is a route, with an option and a cell for each of its steps: its *entries*."""

    shop: Shop
    route: Array
    option: Array
    cell: Array

    def __len__(self) -> int:
        return len(self.route)

    @cached_property
    def starts(self) -> Array:
        return np.concatenate(([0], np.cumsum(np.diff(self.shop.steps)[self.route])))

    @cached_property
    def owner(self) -> Array:
        """By entry: its plan."""
        return np.repeat(np.arange(len(self)), np.diff(self.starts))

    @cached_property
    def part(self) -> Array:
        return np.asarray(self.shop.route_part[self.route])

    @cached_property
    def machine(self) -> Array:
        return np.asarray(self.shop.option_machine[self.option])

    @cached_property
    def keys(self) -> Array:
        """A number for each plan, which differs between plans but for a chance of one in 2**64."""
        mixed = (self.option * len(self.shop.cells.least) + self.cell + 1).astype(np.uint64)
        for shift, odd in ((31, 0x9E3779B97F4A7C15), (29, 0xBF58476D1CE4E5B9), (32, 0x94D049BB133111EB)):
            mixed *= np.uint64(odd)
            mixed ^= mixed >> np.uint64(shift)
        return np.add.reduceat(mixed, self.starts[:-1]) if len(self) else mixed

    def take(self, chosen: Array) -> Plans:
        entries = spans(self.starts, chosen)[1]
        return Plans(self.shop, self.route[chosen], self.option[entries], self.cell[entries])

    def joined(self, *others: Plans) -> Plans:
        """By part, and without repeats."""
        every = (self, *others)
        both = Plans(
            self.shop, *(np.concatenate([getattr(it, f) for it in every]) for f in ("route", "option", "cell"))
        )
        first = np.sort(np.unique(both.keys, return_index=True)[1])
        return both.take(first[np.argsort(both.route[first], kind="stable")])

    def moves(self) -> tuple[Array, Array]:
        """How many of each plan's moves are intercell, and how many intracell."""
        owner, cell, cells = self.owner, self.cell, self.shop.cells.number
        inner = cell < cells
        if self.shop.stepped:
            leg = (owner[1:] == owner[:-1]) & inner[1:]
            crosses = cell[1:] != cell[:-1]
            stays = ~crosses & (self.machine[1:] != self.machine[:-1])
            return np.bincount(owner[1:], leg & crosses, len(self)), np.bincount(owner[1:], leg & stays, len(self))
        pairs, count = np.unique((owner * cells + cell)[inner], return_counts=True)
        home = np.zeros(len(self), int)
        np.maximum.at(home, pairs // cells, count)
        return self.shop.inner[self.route] - home, np.maximum(home - 1, 0)

    def making_costs(self) -> Array:
        """All but the moves."""
        shop = self.shop
        costs = shop.route_cost[self.route] + np.bincount(self.owner, shop.option_cost[self.option], len(self))
        tooled = np.flatnonzero(shop.option_tools[self.option])
        once = tooled[np.unique(self.owner[tooled] * len(shop.capacity) + self.machine[tooled], return_index=True)[1]]
        return np.asarray(costs + np.bincount(self.owner[once], shop.option_tools[self.option[once]], len(self)))
