"""Settle the LP's largest split parts one by one, each the cheaper way. Small parts can fill the gaps later."""

from __future__ import annotations

import numpy as np

from ...model.routing import Block
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ...solvers.solver import Solver
from ..params import CoreParams


def dive(block: Block, prices: Array, solver: Solver, seed: int, clock: Clock) -> tuple[Array, Array] | None:
    """The rounded choice and its purchases; None if the LP cannot be had."""
    routing, matrix = block.routing, block.matrix
    lp = solver.relaxation(matrix) if matrix.width and clock.left else None
    if lp is None or lp.solve(clock) == np.inf:
        return None
    worth = routing.use_amount * (prices + 0.1 * prices.mean() + 1e-12)[routing.use_resource]
    size = np.bincount(routing.use_plan, worth, len(routing.cost))[block.free]
    size = np.r_[size, matrix.cost[len(size) :] + size.max(initial=0)]
    size *= np.random.default_rng(seed).lognormal(0, CoreParams.dive_noise * bool(seed), len(size))
    bounds, values = [(0.0, most) for most in matrix.most.tolist()], lp.values
    # Every other dive is twice as deep, so that of two side by side one can polish while the other is in the LP.
    depth = int(CoreParams.dive_depth + CoreParams.dive_depth_a_limit * np.count_nonzero(prices)) * (1 + seed % 2)
    for _ in range(min(len(routing.first) // 3, depth) + len(block.buyable)):
        split = np.abs(values - values.round())
        if split.max() < 1e-6:
            break
        column = int((size * np.sqrt(np.where(split < 1e-6, 0, split))).argmax())
        tries = []
        for side in ((bounds[column][0], np.floor(values[column])), (np.ceil(values[column]), bounds[column][1])):
            lp.limit(column, *side)
            tries.append((lp.solve(clock), side, lp.values))
        cost, bounds[column], better = min(tries, key=lambda attempt: attempt[0])
        if cost == np.inf:
            break
        lp.limit(column, *bounds[column])
        values = better
    return block.choice(values), block.bought(values)
