"""Tabu search over plans: change one part's plan at a time, crossing the limits and coming back."""

from __future__ import annotations

import numpy as np

from ...model.routing import Routing
from ...model.shop import offsets, spans
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ..params import CoreParams

LOOK_EVERY = 2_000_000
"""Plans scored between looks at the clock."""


def tabu_search(
    routing: Routing, core: Array, prices: Array, start: Array, bought: Array, moves: int, seed: int, clock: Clock
) -> Array | None:
    """The best valid choice met within the ``core`` (a mask of plans), with no more than these purchases."""
    from .tabu_loop import TENURE, tabu_moves

    core = core.copy()
    core[start] = True
    core &= (np.bincount(routing.part, core) > 1)[routing.part]
    plans, position = np.flatnonzero(core), np.cumsum(core) - 1
    if not len(plans):
        return None
    parts, part = np.unique(routing.part[plans], return_inverse=True)
    owner, entries = spans(routing.uses, plans)
    uses, cost, room = offsets(owner, len(plans)), routing.cost[plans], routing.stations.room_with(bought)
    choice = position[start[parts]]
    limited = np.isfinite(room) & (room > 0)
    worth = (prices[limited] @ room[limited] or np.abs(cost - cost[choice][part]).sum() or 1) / max(limited.sum(), 1)
    penalty = np.maximum(prices, CoreParams.least_penalty * worth / np.where(limited, room, 1)) / 2
    excess = routing.load(routing.shares(start)) - np.minimum(room, 1e200)
    best, totals, width = choice.copy(), np.array([0, np.inf]), 1 + 2 * int(np.diff(uses).max())
    problem = part, offsets(part, len(parts)), cost, uses, routing.use_resource[entries], routing.use_amount[entries]
    state = prices, penalty * 1e-6, excess, penalty, choice, best, totals, np.zeros(len(plans), int)
    scratch = np.zeros((len(plans), width), np.int32), np.zeros((len(plans), width)), np.zeros(len(room))
    tenures, batch = np.random.default_rng(seed).integers(2, TENURE + 2, moves), 50 + LOOK_EVERY // len(plans)
    for first in range(0, moves, batch):
        if not clock.left:
            break
        tabu_moves(*problem, *state, *scratch, tenures[first : first + batch], first)
    if totals[1] == np.inf:
        return None
    found = start.copy()
    found[parts] = plans[best]
    return found
