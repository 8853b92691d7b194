"""One core's search for better designs, in rounds. Most anneal a layout, and some go to the plans on the best ones."""

from __future__ import annotations

import time
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from ..model.cells import Layout
from ..model.plans import Plans
from ..model.stations import Stations
from ..solvers.clock import Clock
from ..solvers.matrix import Array
from .annealing.annealer import Annealer, Candidate, Fitted
from .layout.grouping import regrouped
from .loops import ANNEALING
from .params import GroupingParams, RoundParams
from .plans.router import Router
from .solution import Solution
from .strategy import Strategy


@dataclass
class Improver:
    router: Router
    strategy: Strategy
    first: Layout
    core: int
    """0 or 1, so that the two cores draw different seeds."""
    rounds: int = 0
    coolings: int = 0
    cooling_seconds: float = 0
    fitting_seconds: float = 0
    """That the last one took."""
    least_estimate: float = np.inf
    fitted: dict[bytes, Array | None] = field(default_factory=dict)
    """By layout: the prices of its stations."""

    def __post_init__(self) -> None:
        self.evaluator, self.incumbent, self.shop = (
            self.router.evaluator,
            self.router.incumbent,
            self.router.evaluator.shop,
        )

    def to_the_end(self, clock: Clock, patience: int | None = None) -> None:
        """Until the goal is met, or so many rounds have brought nothing. The last of the time goes to the plans."""
        idle, for_layouts = 0, clock.within(clock.left * (1 - RoundParams.last_for_plans))
        while clock.left and idle <= (patience or idle) and not self.incumbent.done:
            before = self.incumbent.best.cost
            if for_layouts.left > self.fitting_seconds:
                self.round(clock, for_layouts)
            elif not self.improve_plans(clock):
                self.round(clock)
            idle = 0 if self.incumbent.best.cost < before else idle + 1

    def round(self, clock: Clock, for_layouts: Clock | None = None) -> None:
        self.rounds += 1
        if not self.strategy.anneals_layout:
            if not self.improve_plans(clock):
                time.sleep(0.002)  # Nothing is left but to wait for the proof.
        elif self.rounds == 1 and self.core == 0 and self.strategy.partitions:
            self.partition(clock)
        elif self.rounds % RoundParams.plans_every or not self.best or not self.improve_plans(clock):
            self.cool(clock, for_layouts or clock)

    def first_design(self, clock: Clock) -> None:
        if self.strategy.queues or self.router.lp is None:
            self.fit(Candidate(0, self.first), RoundParams.first_fitting, clock)
        if self.router.lp is not None and not self.best:
            self.router.route(self.first, clock)

    def partition(self, clock: Clock) -> None:
        """Group the machines for the LP's plans."""
        assert self.router.lp is not None
        plans = self.router.lp.routing.plans
        weight = np.abs(self.shop.between - self.shop.inside)[plans.part] * self.router.lp.share
        self.router.route(regrouped(plans, weight, self.layout, clock, GroupingParams.quick_moves_a_pair).layout, clock)

    def cool(self, clock: Clock, for_layouts: Clock) -> None:
        """Anneal from the best layout, and find plans for the layouts that show promise."""
        if not self.can_anneal(clock):
            return
        params, began = RoundParams, for_layouts.left
        effort = min(params.first_effort * params.effort_growth**self.coolings, params.most_effort)
        if self.cooling_seconds * params.last_coolings > began:
            effort = params.most_effort
        heat = np.random.default_rng(self.seed).uniform(params.least_heat, 1) if self.coolings else 1
        own = for_layouts.within(began - min(max(self.fitting_seconds, 4 * self.evaluator.seconds), began / 2))
        candidates = self.annealer.cool(self.layout, effort, heat, self.seed, own)
        self.cooling_seconds, self.coolings = began - for_layouts.left, self.coolings + 1
        self.least_estimate = min(self.least_estimate, candidates[0].estimate)
        hopeful = self.least_estimate + params.promise * self.annealer.prices.scale if self.best else np.inf
        new = [it for it in candidates if it.layout.key not in self.fitted and it.estimate <= hopeful]
        for n, candidate in enumerate(new[: 1 + int(params.layouts_an_effort * effort)]):
            if not clock.stopped and (not n or for_layouts.left > self.fitting_seconds) and not self.incumbent.done:
                fitted = self.fit(candidate, params.fitting, clock)
                if not self.best or (self.is_linear and not self.strategy.large):
                    self.route(candidate.layout, fitted, clock)

    def improve_plans(self, clock: Clock) -> bool:
        """On the best layouts. Returns whether there was anything to try."""
        layout, best = self.layout, self.best
        if self.strategy.queues:
            start = (best.plans, best.share) if best and self.rounds % 4 < 2 else None
            self.rounds += self.strategy.anneals_layout and not clock.left
            self.fit(Candidate(0, layout), RoundParams.long_fitting, clock, start)
        if not self.is_linear:
            return True
        known = best.plans if best and not self.shop.split else None
        self.router.route(layout, clock, known, self.fitted.get(layout.key))
        return self.router.improve(self.seed, clock) or self.strategy.queues

    def fit(
        self, candidate: Candidate, effort: float, clock: Clock, start: tuple[Plans, Array] | None = None
    ) -> Fitted | None:
        """Offer the annealer's plans for a layout. Their costing tells it the variability of its queues."""
        if not self.can_anneal(clock):
            return None
        began = clock.left
        for _ in range(RoundParams.calibrations):
            self.tries += 1
            fitted = self.annealer.fit(candidate, effort, self.seed, clock, start)
            self.fitted[candidate.layout.key] = fitted and fitted.prices
            doubt = RoundParams.queue_doubt * self.annealer.prices.at_stake * self.strategy.queues
            if fitted is None or (fitted.excess and self.best) or fitted.cost - doubt > self.incumbent.best.cost:
                break
            found, flow = self.evaluator.with_flow(fitted.plans, candidate.layout, fitted.share)
            self.incumbent.offer(found, clock)
            if flow:
                self.annealer.prices.calibrate(flow, too_slow=found.found is None and not fitted.excess)
            if found.found or not flow or not clock.left:
                break
            start = fitted.plans, fitted.share
        self.fitting_seconds = began - clock.left if began < np.inf else 0
        return fitted

    def route(self, layout: Layout, fitted: Fitted | None, clock: Clock) -> None:
        known = fitted.plans if fitted and not self.shop.split else None
        self.router.route(layout, clock, known, fitted.prices if fitted else None)

    def prices_at(self, stations: Stations) -> Array | None:
        """The annealer's prices on the first layout, by resource of the LP."""
        prices = self.fitted.get(self.first.key)
        if prices is None or self.strategy.queues:
            return None
        return np.append(prices[stations.machine, stations.cell], np.zeros(stations.periods))

    def can_anneal(self, clock: Clock) -> bool:
        ANNEALING.load(clock)
        return ANNEALING.ready and self.annealer.tables.possible

    tries: int = 0

    @property
    def seed(self) -> int:
        return 2 * (self.rounds + self.tries) + self.core

    @property
    def best(self) -> Solution | None:
        return self.incumbent.best.found

    @property
    def layout(self) -> Layout:
        return self.best.layout if self.best else self.first

    @property
    def is_linear(self) -> bool:
        """Whether the LP's plans can win: there is no holding cost, and Max lead time does not bind."""
        if not self.strategy.queues:
            return True
        return not self.shop.plant.has_holding_cost and ANNEALING.ready and self.annealer.prices.lead_time.is_slack

    @cached_property
    def annealer(self) -> Annealer:
        lp, best = self.router.lp, self.best
        guide = best.plans if best else lp and lp.routing.plans.take(lp.routing.least(-lp.share))
        pooled = lp.prices if lp and not (self.strategy.fixed_stations or self.strategy.queues) else None
        annealer = Annealer(self.shop, pooled, guide)
        if best and best.design.flow:
            annealer.prices.calibrate(best.design.flow, too_slow=False)
        return annealer
