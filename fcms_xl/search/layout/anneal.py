"""Simulated annealing over layouts. After each move the parts that it touches take their cheapest plans anew.

Capacity is soft here: a station's time has a price that rises steeply near its limit. So the cost of a layout is only
an estimate, and the plans that fit are found afterwards.
"""

from __future__ import annotations

import numpy as np

from ...model.cells import Layout
from ...model.plans import Plans
from ...model.shop import Shop
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from .anneal_data import State, empty_state, limits_of, scale_of, ways_of
from .anneal_loops import anneal, place, settle
from .first import nearest_today, relabelled

HOT, COLD = 0.25, 0.004
"""Temperatures, as shares of the cost of the moves to and from one copy. Hotter forgets more of the start."""
STRETCHES, TEMPERATURES_EACH = 8, 5
"""Each stretch of a cooling puts its best layout forward."""
SETTLING = 6
"""Rounds of plans for a new layout."""
HOPE = 0.15
"""In the unit of the temperatures: how much more rounds of plans are thought to gain for a move, at most."""
LOOK_EVERY = 2e6
"""Work between looks at the clock. A unit of work is one station weighed for one step."""
WORK = 100
"""At an effort of 1, in rounds of plans for all parts, for each copy."""


class Annealer:
    def __init__(self, shop: Shop, prices: Array) -> None:
        """``prices`` are those of the pooled machines."""
        prices = prices.reshape(-1, len(shop.years))
        self.shop, self.scale, self.ways, self.limits = (
            shop,
            scale_of(shop),
            ways_of(shop, prices),
            limits_of(shop, prices),
        )

    def run(self, layout: Layout, effort: float, heat: float, seed: int, clock: Clock) -> list[Layout]:
        """Cool from ``heat``, where 1 is HOT and 0 is COLD. If the clock is too short for the work, it cools faster.

        Returns the best layout of each stretch, the most promising first.
        """
        state, steps, found = self._state(layout, seed), STRETCHES * TEMPERATURES_EACH, {}
        work = effort * WORK * state.totals[3] / SETTLING * self.shop.cells.count.sum() / steps
        seconds, temperatures = min(clock.left, 1e9), np.geomspace(COLD * (HOT / COLD) ** heat, COLD, steps)
        for turn, temperature in enumerate(temperatures, 1):
            self._hold(state, temperature, work, clock.within(clock.left - seconds * (1 - turn / steps)))
            if turn % TEMPERATURES_EACH == 0:
                best = self._layout(state.best)
                found[best.key] = float(state.totals[1]), best
                state = self._renamed(state, seed + turn, clock)
                state.best[:], state.totals[1] = state.copy_cell, state.totals[0]
        return [it for _, it in sorted(found.values(), key=lambda pair: pair[0])]

    def settled(self, layout: Layout) -> tuple[Plans, Array]:
        """Plans on a layout that nearly fit, and the prices there: machine by cell by period."""
        state, limits = self._state(layout, 0), self.limits
        route, plan = state.plan[:-1, 0].copy(), state.plan[:-1, 1:]
        used = np.arange(plan.shape[1] // 2) < np.diff(self.shop.steps)[route][:, None]
        prices = np.maximum(limits.price[:, None] + state.slope[..., :1] * state.load, 0)
        return Plans(self.shop, route, plan[:, ::2][used], plan[:, 1::2][used]), prices

    def _hold(self, state: State, temperature: float, work: float, clock: Clock) -> None:
        state.memory[:], end = 0, state.totals[3] + work
        while state.totals[3] < end and clock.left:
            until = min(end, state.totals[3] + LOOK_EVERY)
            anneal(self.ways, self.limits, state, temperature * self.scale, until, HOPE * self.scale)

    def _renamed(self, state: State, seed: int, clock: Clock) -> State:
        """Whole cells may swap names, which no move of a few copies can bring about."""
        layout = self._layout(state.copy_cell)
        label = nearest_today(self.shop.cells, layout, clock)
        return state if (label == np.arange(len(label))).all() else self._state(relabelled(layout, label), seed)

    def _state(self, layout: Layout, seed: int) -> State:
        limits, state = self.limits, empty_state(self.shop, self.limits, seed)
        for kind, table in enumerate(layout):
            for m in np.flatnonzero(table.any(1)):
                slots = np.flatnonzero((limits.copy_machine == m) & (limits.copy_kind == kind))[: table[m].sum()]
                state.best[slots] = np.repeat(np.arange(table.shape[1]), table[m])[: len(slots)]
        place(limits, state, state.best)
        for turn in range(SETTLING):
            settle(self.ways, limits, state, turn > 0)
        state.totals[1] = state.totals[0]
        return state

    def _layout(self, copy_cell: Array) -> Layout:
        tables, there = np.zeros((2, *self.limits.allowed.shape), int), copy_cell >= 0
        np.add.at(tables, (self.limits.copy_kind[there], self.limits.copy_machine[there], copy_cell[there]), 1)
        return Layout(*tables)
