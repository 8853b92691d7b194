"""The capacities that plans compete for. A *resource* is a station, or last the carbon cap, in one period."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.fit import ROOM
from ..solvers.matrix import Array
from .cells import Allocation
from .shop import Shop


@dataclass(frozen=True)
class Stations:
    shop: Shop
    machine: Array
    cell: Array
    """Sorted by machine."""
    held: Array
    """By resource: the copies in hand."""
    buying: bool
    """Whether more copies may be bought for them."""
    between: Array
    inside: Array
    """By part: what its moves cost."""
    fill: float = ROOM
    """What a capacity is multiplied by."""

    @staticmethod
    def of(shop: Shop, layout: Allocation) -> Stations:
        """Where a bought copy needs room or opens a station, the layout has settled the purchases."""
        settled = shop.cells.crowded or layout.bought[layout.owned == 0].any()
        return Stations.holding(shop, layout.copies if settled else layout.owned, buying=not settled)

    @staticmethod
    def holding(shop: Shop, copies: Array, *, buying: bool) -> Stations:
        machine, cell = np.nonzero(copies)
        held = np.repeat(np.r_[copies[machine, cell], 1], len(shop.years))
        return Stations(shop, machine, cell, held, buying, shop.between, shop.inside)

    @staticmethod
    def pooled(shop: Shop) -> Stations:
        """All copies in one cell, and every move of the cheaper kind. No layout does better."""
        cells, copies = shop.cells, np.zeros_like(shop.cells.current)
        copies[np.arange(len(copies)), cells.shared * cells.number] = cells.count
        return replace(Stations.holding(shop, copies, buying=True), between=shop.cheaper, inside=shop.cheaper)

    @cached_property
    def index(self) -> Array:
        """Machine by cell: the station there, or -1."""
        index = np.full(self.shop.cells.allowed.shape, -1)
        index[self.machine, self.cell] = np.arange(len(self.machine))
        return index

    @property
    def periods(self) -> int:
        return len(self.shop.years)

    @cached_property
    def unit(self) -> Array:
        """By resource: what one copy holds, with the allowance of the rule of fit."""
        cap = self.shop.plant.settings.carbon_cap
        return np.repeat(
            np.r_[self.shop.capacity[self.machine], np.inf if cap is None else cap] * self.fill, self.periods
        )

    @cached_property
    def room(self) -> Array:
        return np.where(np.isinf(self.unit), 1, self.held) * self.unit

    @cached_property
    def may_buy(self) -> Array:
        """By resource. The stations of a machine share this number."""
        extra = np.repeat(np.r_[self.shop.cells.max_extra[self.machine] * self.buying, 0], self.periods)
        return np.where((self.unit > 0) & (self.unit < np.inf), extra, 0)

    @cached_property
    def price_of_copy(self) -> Array:
        return np.append(self.shop.purchase_cost[self.machine], np.zeros(self.periods))

    @cached_property
    def owner(self) -> Array:
        """By resource: its machine. The carbon cap counts as one more."""
        return np.repeat(np.r_[self.machine, len(self.shop.capacity)], self.periods)

    def purchases(self, load: Array) -> Array:
        """By resource: the copies to buy at the start of that period, whether or not they may be bought."""
        over = np.flatnonzero(load > self.room)
        needed = np.zeros(len(load))
        needed[over] = np.ceil(load[over] / np.maximum(self.unit[over], 1e-100)) - self.held[over]
        needed[over] = np.maximum(needed[over], 1)
        return np.diff(np.maximum.accumulate(needed.reshape(-1, self.periods), axis=1), prepend=0).ravel()

    def purchase_cost(self, load: Array) -> float:
        """Infinite if the load cannot be held."""
        bought = self.purchases(load)
        if (np.bincount(self.owner, bought)[self.owner] > self.may_buy)[bought > 0].any():
            return np.inf
        return float(bought @ self.price_of_copy)

    def room_with(self, bought: Array) -> Array:
        present = bought.reshape(-1, self.periods).cumsum(1).ravel()
        return np.asarray(self.room + np.where(present > 0, self.unit, 0) * present)

    def worth(self, prices: Array) -> tuple[float, Array]:
        """What the capacity earns at these prices, with the purchases that pay; and those purchases."""
        each = prices * np.where(prices > 0, self.unit, 0)
        earned, bought = float(prices @ np.where(prices > 0, self.room, 0)), np.zeros(len(prices))
        if self.may_buy.any():
            later = each.reshape(-1, self.periods)[:, ::-1].cumsum(1)[:, ::-1].ravel()
            gain = np.where(self.may_buy > 0, later - self.price_of_copy, 0)
            best = np.lexsort((-gain, self.owner))[np.flatnonzero(np.diff(self.owner, prepend=-1))]
            bought[best] = self.may_buy[best] * (gain[best] > 0)
            earned += float(bought @ gain)
        return earned, bought

    def bound(self, cheapest: Array, prices: Array) -> float:
        """The Lagrangian bound, from each part's cheapest plan at these prices. Any prices of 0 or more will do."""
        paid = float(cheapest.sum())
        return paid - self.worth(prices)[0] - (1e-13 * paid if prices.any() else 0)  # less the rounding of the sums
