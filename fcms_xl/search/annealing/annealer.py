"""The two runs of the annealer: ``cool`` finds layouts, and ``fit`` finds plans that keep every limit on one."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.cells import Layout
from ...model.plans import Plans
from ...model.shop import Shop
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ..layout.first import nearest_today, relabelled
from ..params import AnnealingParams, FittingParams
from .prices import Prices
from .tables import Tables

LOOK_EVERY = 2e6
"""Work between looks at the clock."""


class Candidate(NamedTuple):
    estimate: float
    layout: Layout
    bought: Array | None = None
    """Machine by cell by period."""


class Fitted(NamedTuple):
    """Plans within the capacities. ``excess`` is the share by which they pass Max lead time or the Carbon cap."""

    excess: float
    cost: float
    plans: Plans
    share: Array
    prices: Array
    """Machine by cell by period."""


class Annealer:
    """For one thread. Its loops must have been loaded."""

    def __init__(self, shop: Shop, pooled: Array | None = None, guide: Plans | None = None) -> None:
        self.shop, self.tables = shop, Tables(shop, guide)
        self.state, self.prices = self.tables.state, Prices(self.tables, pooled)
        self.sweep_work = 0.0
        """Of planning every job once."""

    def cool(self, layout: Layout, effort: float, heat: float, seed: int, clock: Clock) -> list[Candidate]:
        """Anneal the layout from a ``heat`` between 0 (cold) and 1 (hot). On a short clock it cools faster.

        Returns the layouts that it passed, the most promising first.
        """
        params, run, prices, found = AnnealingParams, self.state.run, self.prices, dict[bytes, Candidate]()
        prices.rescale()
        prices.soften()
        self._begin(Candidate(0, layout), seed)
        run.layout_share, run.slack, run.hope = (
            params.layout_share,
            params.slack * prices.scale,
            params.hope * prices.scale,
        )
        work = effort * self.sweep_work * prices.at_stake / prices.scale / params.temperatures
        seconds, hottest = min(clock.left, 1e9), params.cold * (params.hot / params.cold) ** heat
        for turn, temperature in enumerate(np.geomspace(hottest, params.cold, params.temperatures), 1):
            run.temperature = temperature * prices.scale
            self._anneal(1, work, clock.within(clock.left - seconds * (1 - turn / params.temperatures)))
            now = Candidate(prices.lagrangian(), self.tables.layout(), self.state.stations["bought"].copy())
            found[now.layout.key] = now
            if not clock.left:
                break
            prices.update_machines()
            prices.update_limits()
            if turn % params.temperatures_a_stretch == 0:
                self._rename_cells(now, seed + turn, clock)
        return sorted(found.values(), key=lambda candidate: candidate.estimate)

    def fit(
        self, candidate: Candidate, effort: float, seed: int, clock: Clock, start: tuple[Plans, Array] | None = None
    ) -> Fitted | None:
        """The method of multipliers brings the loads near their limits, and ruin and recreate then within them."""
        params, run, prices, best = FittingParams, self.state.run, self.prices, None
        prices.rescale()
        prices.soften()
        self._begin(candidate, seed, start)
        for _ in range(params.pricing_rounds):
            prices.update_stations()
            prices.update_limits()
            self._anneal(params.sweeps, 0, clock)
        station_prices, scale = self.state.stations["price"].copy(), prices.at_stake / len(self.state.jobs)
        run.layout_share, run.hope = 0, scale
        temperatures = np.geomspace(params.hot, params.cold, params.rounds) * scale
        for turn in range(2 * params.rounds):
            if not prices.overloaded().any():
                s = self.state
                excess = max(prices.lead_time.excess(s.periods["unit_days"]), prices.carbon.excess(s.periods["tonnes"]))
                if best is None or (excess, prices.cost()) < best[:2]:
                    best = Fitted(excess, prices.cost(), *self.tables.plans(), station_prices)
            if clock.stopped or (best and not best.excess and (turn >= params.rounds or not clock.left)):
                break
            prices.raise_walls()
            prices.update_limits()
            run.temperature = temperatures[min(turn, params.rounds - 1)]
            self._anneal(1, effort * self.sweep_work / params.rounds, clock)
        return best

    def _begin(self, candidate: Candidate, seed: int, start: tuple[Plans, Array] | None = None) -> None:
        run = self.state.run
        run.seed, run.most_ruined = int(np.random.default_rng(seed).integers(2**63)), FittingParams.most_ruined
        self.tables.set_layout(candidate.layout, candidate.bought)
        if start:
            self.tables.set_plans(*start)
        before = run.work
        self._anneal(AnnealingParams.first_sweeps, 0, Clock())
        self.sweep_work = (run.work - before) / AnnealingParams.first_sweeps

    def _anneal(self, sweeps: int, work: float, clock: Clock) -> None:
        from .loop import anneal

        s, end = self.state, self.state.run.work + work
        while sweeps or (s.run.work < end and clock.left):
            s.stations["load"] = s.stations["squares"] = s.stations["day_cost"] = 0
            anneal(s, sweeps, float(min(end - s.run.work, LOOK_EVERY)) if clock.left else 0.0)
            sweeps = 0

    def _rename_cells(self, now: Candidate, seed: int, clock: Clock) -> None:
        """Whole cells may swap names, which no move of a few copies can bring about."""
        label = nearest_today(self.shop.cells, now.layout, clock)
        if (label != np.arange(len(label))).any():
            bought = self.state.stations["bought"][:, np.argsort(label)]
            self._begin(Candidate(0, relabelled(now.layout, label), bought), seed)
        elif AnnealingParams.forget:
            self.state.memos["key"] = -1
