"""Plans and layout together. ``JointSearch.best`` lists the stages."""

from __future__ import annotations

from dataclasses import replace
from functools import partial

import numpy as np

from ..model.cells import Layout
from ..model.plans import Plans
from ..model.stations import Stations
from ..solvers.clock import Clock
from ..solvers.race import race
from ..solvers.solver import Solver
from .best import Best, Goal
from .bounds.proofs import exactly, loosely, size_of
from .bounds.relaxations import cells_bound
from .layout.grouping import regrouped
from .layout.improver import Improver
from .params import EffortParams, SizeParams
from .plans.core import CoreSearch
from .plans.network import Network
from .plans.prices import priced
from .plans.router import Incumbent, Router
from .solution import Evaluator, Solution

LOOSE_PAYS, LARGE_STEPS = 800, (0.5, 0.25)
"""From this size, where copies can spread, the proof first keeps only steps whole that fill such a share of a copy.
That closes most of the gap in seconds, but puts off a full proof by as long."""


class JointSearch:
    def __init__(
        self, evaluator: Evaluator, solver: Solver, goal: Goal, first: Best[Layout], patience: float = np.inf
    ) -> None:
        """``first`` is a layout within the limits, with a bound on the cost of relocations.

        With a ``patience``, the search gives up after so many annealings without a better design.
        """
        assert first.found is not None
        self.evaluator, self.shop, self.solver, self.goal, self.patience = (
            evaluator,
            evaluator.shop,
            solver,
            goal,
            patience,
        )
        self.layout, self.incumbent, self.finished, self.size = (
            first.found,
            Incumbent(goal),
            False,
            size_of(evaluator.shop),
        )
        cells, buys = self.shop.cells, self.shop.cells.max_extra.any()
        # The first layout's bound does not hold where a purchase may have filled a cell in place of a relocation.
        self.moving_bound = 0 if cells.anywhere and buys else first.bound
        stuck = (
            cells.max_relocations == 0 or cells.number == 1 or (cells.pinned.sum(1) == cells.count)[~cells.shared].all()
        )
        self.settled = not self.shop.coupled or (stuck and not (buys and (cells.anywhere or cells.crowded)))
        """Whether the first layout is as good as any, or the only one."""

    def best(self, start: Best[Solution], clock: Clock) -> Best[Solution]:
        """Search until the goal is met or the clock stops."""
        stages = self.group, self.first_try, self.price, self.route_alone, self.first_design, self.improve_and_prove
        self.incumbent.offer(start, clock)
        for stage in stages:
            if not self.goal.met(self.incumbent.best) and not self.finished and clock.left:
                self.incumbent.offer(stage(clock), clock)
        return self.incumbent.best

    def group(self, clock: Clock) -> Best[Solution]:
        """Where each part has one way and each machine one copy, grouping the machines is all there is to do."""
        shop, cells, options = self.shop, self.shop.cells, np.flatnonzero(self.shop.usable)
        route = np.unique(shop.option_route[options])
        one_way = (
            np.array_equal(shop.route_part[route], np.arange(len(shop.trips)))
            and len(options) == np.diff(shop.steps)[route].sum()
        )
        if (
            not (one_way and shop.premium and cells.plain)
            or len(cells.count) > SizeParams.grouping_proof
            or cells.relocation_cost.any()
        ):
            return Best()
        plans = Plans(shop, route, options, 0 * options)
        layout, proven = regrouped(plans, np.abs(shop.between - shop.inside), self.layout, clock)
        found = self.evaluator(plans.placed(layout.owned.argmax(1)), layout)
        return found.above(found.cost) if proven and found.found else found

    def first_try(self, clock: Clock) -> Best[Solution]:
        if self.size > SizeParams.tiny:
            return Best()
        result, self.finished = exactly(
            self.evaluator, self.solver, self.incumbent.best, clock, nodes=EffortParams.first_try_nodes
        )
        return result

    def price(self, clock: Clock) -> Best[Solution]:
        """The machines' time, as if all stood in one cell; with a settled layout, as they do stand."""
        self.network = Network(Stations.of(self.shop, self.layout) if self.settled else Stations.pooled(self.shop))
        if not self.network.possible:
            self.finished = True
            return Best(ruled_out=True)
        self.lp = priced(self.network, self.solver, clock)
        self.router = Router(self.evaluator, self.solver, self.incumbent, self.lp, self.settled)
        return Best[Solution](ruled_out=self.lp.ruled_out).above(self.lp.bound + self.moving_bound)

    def route_alone(self, clock: Clock) -> Best[Solution]:
        """With a settled layout only the plans are left. Their search can prove them, if it can list them all."""
        whole_is_better = not self.lp.complete and self.size <= SizeParams.exact
        if not self.settled or self.shop.split or whole_is_better or self.patience < np.inf:
            return Best()
        start, moving = self.incumbent.best.found, self.shop.cells.cost(self.layout)
        known = start.plans if start and np.array_equal(start.layout.owned, self.layout.owned) else None
        goal = self.goal._replace(other_costs=self.goal.other_costs + moving)
        search = CoreSearch(self.network, self.lp, self.solver, goal, known)
        routes, self.finished = search.best(clock.within(clock.left - self.evaluator.seconds)), True
        found = Best() if routes.found is None else self.evaluator(search.routing.plans.take(routes.found), self.layout)
        return replace(found, ruled_out=routes.infeasible).above(routes.bound + self.moving_bound)

    def first_design(self, clock: Clock) -> Best[Solution]:
        """Any design, in case the time is short."""
        if self.incumbent.best.found is None:
            self.router.route(self.layout, clock, quick=True)
        return Best()

    def improve_and_prove(self, clock: Clock) -> Best[Solution]:
        """One core improves the design, while the other proves it or, on a large plant, improves too."""
        improver, incumbent = Improver(self.router, self.layout, 0), self.incumbent
        if self.patience < np.inf:
            improver.to_the_end(clock, self.patience)
            hopeless = self.goal.met(incumbent.best) or self.size > SizeParams.quick_root
            return (
                Best()
                if hopeless
                else exactly(self.evaluator, self.solver, incumbent.best, clock, nodes=EffortParams.last_try_nodes)[0]
            )
        for _ in range(EffortParams.rounds_before_proof if self.size <= SizeParams.exact else 0):
            if not self.goal.met(incumbent.best) and clock.left:
                improver.round(clock)
        if self.goal.met(before := incumbent.best) or not clock.left:
            return Best()
        final, proven = race(improver.to_the_end, partial(self.prove, before), clock)
        if final and self.goal.met(proven):
            incumbent.best = proven  # How far the improver had come is a matter of timing.
        return proven

    def prove(self, best: Best[Solution], clock: Clock) -> tuple[Best[Solution], bool]:
        """The result, and whether it is final."""
        if self.shop.premium and not self.settled and self.size > SizeParams.quick_root:
            best = best.above(
                cells_bound(self.network, self.lp, self.solver, clock.within(clock.left * EffortParams.bound_share))
            )
            self.incumbent.offer(best, clock)
        if self.size > SizeParams.exact:
            Improver(replace(self.router, tried=set(), best=None), self.layout, 1).to_the_end(clock)
            return best, False
        best = self.prove_loosely(best, clock)
        if self.goal.met(best):
            return best, True
        result, finished = exactly(self.evaluator, self.solver, best, clock, gap=self.goal.gap(best))
        return best.joined(result), finished

    def prove_loosely(self, best: Best[Solution], clock: Clock) -> Best[Solution]:
        """Apart from the other core's designs, so that the outcome repeats."""
        shop, own = self.shop, Incumbent(self.goal, best)
        pays = self.size > LOOSE_PAYS and shop.cells.spreads.any() and not (self.settled or shop.split)
        router = replace(self.router, incumbent=own, tried=set(), best=None)
        for large in LARGE_STEPS if pays else ():
            if clock.left and not self.goal.met(own.best):
                bound, layout = loosely(shop, self.solver, own.best, clock, large=large, gap=self.goal.gap(own.best))
                own.best = own.best.above(bound)
                if layout is not None:
                    router.route(layout, clock)
        return own.best
