"""Bounds for plants too large for a proof. Each adds to the pooled bound what the cells must cost on top of it."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.shop import Shop
from ...model.whole import Whole
from ...solvers.clock import Clock
from ...solvers.solver import Solver
from ..plans.network import Network
from ..plans.prices import Priced

LARGEST_RELAXED = 100_000
"""Options."""
SAMPLE_SIZE = 16_000
"""Options times cells, of the parts whose moves are counted. More raise the bound a little; these take 3 seconds."""


def cells_bound(pooled: Network, lp: Priced, solver: Solver, clock: Clock) -> float:
    shop = pooled.stations.shop
    if shop.cells.spreads.any() or shop.cells.relocation_cost.any():
        return _sample_bound(pooled, lp, solver, clock)
    return _cellmate_bound(shop, solver, clock)


def _cellmate_bound(shop: Shop, solver: Solver, clock: Clock) -> float:
    """Where each machine is one copy: the LP in which it has no more cellmates than the largest cell allows."""
    if not shop.stepped or shop.scatter or len(shop.option_time) > LARGEST_RELAXED:
        return 0
    return _relaxed(Whole(shop, placed=False), solver, clock)


def _sample_bound(pooled: Network, lp: Priced, solver: Solver, clock: Clock) -> float:
    """The parts with the dearest moves, in the whole model without capacities: they pay the pooled prices instead.

    Either their moves leave the cells, or machines are relocated. All other parts move as if in one cell.
    """
    stations, shop = pooled.stations, pooled.stations.shop
    order = np.argsort(-np.abs(shop.between - shop.inside), kind="stable")
    sizes = np.cumsum(np.bincount(shop.option_part)[order]) * shop.cells.number
    parts = np.sort(order[sizes <= SAMPLE_SIZE])
    if not len(parts):
        return 0
    prices = lp.prices.reshape(-1, stations.periods)
    rate = prices[shop.option_machine] + np.outer(shop.tonnes[shop.option_machine], prices[-1])
    rent = shop.option_time * (rate * shop.demand[shop.option_part]).sum(1)
    uncapped = replace(shop.plant, settings=replace(shop.plant.settings, carbon_cap=None))
    free = replace(shop, plant=uncapped, capacity=shop.capacity + np.inf, purchase_cost=0 * shop.purchase_cost)
    whole = Whole(replace(free, option_cost=shop.option_cost + rent).only(parts))
    cheapest = pooled.to_go(lp.prices)[2]
    cheapest[parts] = 0
    return stations.bound(cheapest, lp.prices) + _relaxed(whole, solver, clock)


def _relaxed(whole: Whole, solver: Solver, clock: Clock) -> float:
    duals = solver.relax(whole.matrix, clock).duals
    return 0 if duals is None else whole.matrix.bound(duals)
