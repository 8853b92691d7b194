"""Rounds of: propose layouts, and route the parts on those that show promise."""

from __future__ import annotations

from dataclasses import dataclass
from functools import cached_property
from typing import TYPE_CHECKING

import numpy as np

from ...model.cells import Layout
from ...solvers.clock import Clock
from ..loops import ANNEALING
from ..params import GroupingParams
from ..plans.router import Router
from .grouping import regrouped

if TYPE_CHECKING:
    from .anneal import Annealer

REROUTE_EVERY = 3
"""Every so many rounds go to the plans on the best layout, and not to a new layout."""
FIRST_EFFORT, EFFORT_GROWTH, MOST_EFFORT = 0.15, 1.3, 6
"""Of annealing: a short one first for an early design, and then ever longer ones."""
LAYOUTS_AN_EFFORT = 2
"""An annealing puts one layout forward, and so many more for each unit of effort: its ranking is only an estimate."""
LAST_RUNS = 12
"""With time left for fewer annealings than this, one long one does better."""
LEAST_HEAT = 0.6
"""Later annealings start from the best layout, at a random heat from this to 1."""
ANNEALING_SHARE = 0.8
"""Of the time left, at most. The rest is for routing the parts on its result."""


@dataclass
class Improver:
    router: Router
    first: Layout
    side: int
    """0 or 1, so that the two cores draw different seeds."""
    rounds: int = 0
    annealings: int = 0
    seconds: float = 0
    """That the last annealing took."""

    def to_the_end(self, clock: Clock, patience: float = np.inf) -> None:
        """Until the goal is met, or so many rounds have brought nothing."""
        incumbent, idle = self.router.incumbent, 0
        while clock.left and idle <= patience and not incumbent.goal.met(incumbent.best):
            before, rounds = incumbent.best.cost, self.annealings
            self.round(clock)
            idle = 0 if incumbent.best.cost < before else idle + (self.router.settled or self.annealings > rounds)

    def round(self, clock: Clock) -> None:
        router, best, seed = self.router, self.router.incumbent.best.found, 2 * self.rounds + self.side
        layout, self.rounds = best.layout if best else self.first, self.rounds + 1
        if router.settled or (self.annealings and best and self.rounds % REROUTE_EVERY == 0):
            router.improve(layout, seed, clock)
        elif self.rounds == 1 and self.side == 0 and self.regroup(layout, clock):
            pass
        else:
            ANNEALING.load(clock)
            if ANNEALING.ready:
                self.anneal(layout, seed, clock)

    def regroup(self, layout: Layout, clock: Clock) -> bool:
        """Where each machine is one copy, group them for the plans in hand. Whether that gave a new layout."""
        router, shop, best = self.router, self.router.evaluator.shop, self.router.incumbent.best.found
        if not (shop.premium and shop.cells.plain) or shop.cells.relocation_cost.any():
            return False
        plans, share = (
            (best.plans, best.share) if best and self.rounds > 1 else (router.lp.routing.plans, router.lp.share)
        )
        weight = np.abs(shop.between - shop.inside)[plans.part] * share
        layout = regrouped(plans, weight, layout, clock, moves=GroupingParams.quick_moves_a_pair)[0]
        new = layout.key not in router.tried
        router.route(layout, clock)
        return new

    def anneal(self, layout: Layout, seed: int, clock: Clock) -> None:
        began, effort = clock.left, min(FIRST_EFFORT * EFFORT_GROWTH**self.annealings, MOST_EFFORT)
        effort = MOST_EFFORT if self.seconds * LAST_RUNS > clock.left else effort
        heat = np.random.default_rng(seed).uniform(LEAST_HEAT, 1) if self.annealings else 1
        layouts = self.annealer.run(layout, effort, heat, seed, clock.within(clock.left * ANNEALING_SHARE))
        self.seconds, self.annealings = began - clock.left, self.annealings + 1
        for new in [it for it in layouts if it.key not in self.router.tried][: 1 + int(LAYOUTS_AN_EFFORT * effort)]:
            if clock.left:
                self.router.route(new, clock, *self.annealer.settled(new), quick=self.annealings == 1)

    @cached_property
    def annealer(self) -> Annealer:
        from .anneal import Annealer

        return Annealer(self.router.evaluator.shop, self.router.lp.prices)
