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
from .records import NONE, State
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
        self.shop, self.whole = shop, Tables(shop, guide)
        self.prices, self.sweep_work = Prices(self.whole, pooled), 0.0
        """And the work of planning every job once."""

    @property
    def tables(self) -> Tables:
        """Those in use: the whole shop's, or a sample's."""
        return self.prices.tables

    @property
    def state(self) -> State:
        return self.prices.tables.state

    def cool(self, layout: Layout, effort: float, heat: float, seed: int, clock: Clock) -> list[Candidate]:
        """Anneal the layout from a ``heat`` between 0 (cold) and 1 (hot). On a short clock it cools faster.

        While it is hot, a sample of the parts is enough. Returns the last layouts, the most promising first.
        """
        params, prices, now = AnnealingParams, self.prices, Candidate(0, layout)
        prices.rescale()
        hottest, seconds = params.cold * (params.hot / params.cold) ** heat, min(clock.left, 1e9)
        temperatures, found = np.geomspace(hottest, params.cold, params.temperatures), dict[bytes, Candidate]()
        for turn, temperature in enumerate(temperatures):
            if turn % params.temperatures_a_stretch == 0:
                last = turn + params.temperatures_a_stretch >= params.temperatures
                self._next_stretch(now, self.whole if last else self._tables_at(temperature, seed + turn), seed + turn, clock)
            run = self.state.run
            run.layout_share, run.temperature, run.hope = params.layout_share, temperature * prices.scale, params.hope * prices.scale
            run.slack = (params.slack if temperature < params.screened else 1e9) * prices.scale
            work = effort * prices.copies * self.sweep_work * len(self.whole.part) / len(self.tables.part) / params.temperatures
            self._anneal(1, work, clock.within(clock.left - seconds * (1 - (turn + 1) / params.temperatures)))
            now = Candidate(prices.lagrangian(), self.tables.layout(), self.state.stations["bought"].copy())
            if self.tables is self.whole:
                found[now.layout.key] = now
            if not clock.left:
                break
            prices.update_machines()
            prices.update_limits()
        prices.soften(self.whole)
        return sorted(found.values(), key=lambda candidate: candidate.estimate) or [now._replace(estimate=np.inf)]

    def _tables_at(self, temperature: float, seed: int) -> Tables:
        """The sample's error must stay below the temperature."""
        size = int(self.prices.copies * AnnealingParams.sample * (AnnealingParams.hot / temperature) ** AnnealingParams.sample_power)
        return self.whole.sample(size, seed) if 1.5 * size < len(self.shop.trips) else self.whole

    def _next_stretch(self, now: Candidate, tables: Tables, seed: int, clock: Clock) -> None:
        """Whole cells may swap names here, which no move of a few copies can bring about."""
        label = nearest_today(self.shop.cells, now.layout, clock)
        self.state.memos["key"] = NONE
        if not now.estimate or tables is not self.tables or (label != np.arange(len(label))).any():
            bought = None if now.bought is None else now.bought[:, np.argsort(label)]
            self._begin(tables, Candidate(0, relabelled(now.layout, label), bought), seed)

    def fit(
        self, candidate: Candidate, effort: float, seed: int, clock: Clock, start: tuple[Plans, Array] | None = None
    ) -> Fitted | None:
        """The method of multipliers brings the loads near their limits, and ruin and recreate then within them."""
        params, run, prices, best = FittingParams, self.state.run, self.prices, None
        prices.rescale()
        self._begin(self.whole, candidate, seed, start)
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

    def _begin(self, tables: Tables, candidate: Candidate, seed: int, start: tuple[Plans, Array] | None = None) -> None:
        self.prices.soften(tables)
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

