"""The plans on one layout after another. A layout whose LP cannot beat the best design is dropped at that."""

from __future__ import annotations

import threading
from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np

from ...model.cells import Layout
from ...model.plans import Plans
from ...model.stations import Stations
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ...solvers.solver import Solver
from ..best import Best, Goal
from ..solution import Evaluator, Solution
from .core import Choice, CoreSearch
from .network import Network
from .prices import Priced, priced
from .split import in_shares

STAGE = "Choosing routes and cells"
LP_PRECISION = 1e-6
"""Finer takes more rounds, and ranks the layouts no better."""
SAME = 1e-12


@dataclass
class Incumbent:
    """The best design of both cores."""

    goal: Goal
    best: Best[Solution] = field(default_factory=Best)
    lock: threading.Lock = field(default_factory=threading.Lock)

    def offer(self, other: Best[Solution], clock: Clock) -> None:
        with self.lock:
            self.best = self.best.joined(other)
        clock.say(STAGE, None if self.best.found is None else self.best.cost + self.goal.other_costs)


class _Routed(NamedTuple):
    layout: Layout
    search: CoreSearch
    routes: Choice


@dataclass
class Router:
    """What it finds goes to ``incumbent``."""

    evaluator: Evaluator
    solver: Solver
    incumbent: Incumbent
    lp: Priced
    """Of the pooled machines, or of the layout if that is ``settled``."""
    settled: bool
    tried: set[bytes] = field(default_factory=set)
    best: _Routed | None = None

    def route(
        self,
        layout: Layout,
        clock: Clock,
        known: Plans | None = None,
        prices: Array | None = None,
        *,
        quick: bool = False,
    ) -> None:
        """From ``known`` plans and a guess at the ``prices``, machine by cell by period."""
        shop = self.evaluator.shop
        if layout.key in self.tried or not clock.left:
            return
        self.tried.add(layout.key)
        if shop.split:
            self.incumbent.offer(in_shares(shop, layout, self.evaluator, self.solver, clock), clock)
        elif search := self._search(layout, known, prices, clock):
            routes = search.start
            for stage in (search.first_design, search.first_try, search.polished):
                hopeful = search.bound + self._paid(layout, search.routing.stations) < self.incumbent.best.cost
                if hopeful and not search.goal.met(routes) and not (quick and routes.found is not None):
                    routes = routes.joined(stage(routes, clock.silent()))
                self._offer(_Routed(layout, search, routes), clock)

    def improve(self, layout: Layout, seed: int, clock: Clock) -> None:
        """Go on with the plans on a layout."""
        if self.best is None or (self.best.layout.owned != layout.owned).any():
            solution = self.incumbent.best.found
            self.tried.discard(layout.key)
            self.route(layout, clock, solution.plans if solution and solution.layout is layout else None)
        elif not self.best.search.goal.met(routes := self.best.routes):
            routes = routes.joined(self.best.search.improve(routes, seed, clock.silent()))
            self._offer(self.best._replace(routes=routes), clock)

    def _search(self, layout: Layout, known: Plans | None, prices: Array | None, clock: Clock) -> CoreSearch | None:
        network = Network(stations := Stations.of(self.evaluator.shop, layout))
        if not network.possible:
            return None
        lp, cutoff = self.lp, self.incumbent.best.cost * (1 + LP_PRECISION) - self._paid(layout, stations)
        if not self.settled:
            pooled = lp.prices.reshape(-1, stations.periods)
            own = pooled[stations.machine] if prices is None else prices[stations.machine, stations.cell]
            guess = np.r_[own.ravel(), pooled[-1]]
            lp = priced(network, self.solver, clock, guess, known, precision=LP_PRECISION, cutoff=cutoff)
        return None if lp.ruled_out or lp.bound > cutoff else CoreSearch(network, lp, self.solver, Goal(0), known)

    def _paid(self, layout: Layout, stations: Stations) -> float:
        """For the layout itself, at least."""
        shop = self.evaluator.shop
        return shop.cells.cost(layout) + float(layout.bought.sum(1) @ shop.purchase_cost.min(1)) * (not stations.buying)

    def _offer(self, routed: _Routed, clock: Clock) -> None:
        layout, search, routes = routed
        cost, least = routes.cost + self._paid(layout, search.routing.stations), self.incumbent.best.cost
        if cost <= least * (1 + SAME):
            self.best = routed
        if routes.found is not None and cost < least * (1 - SAME):
            self.incumbent.offer(self.evaluator(search.routing.plans.take(routes.found), layout), clock)
