"""The cheapest plans on given stations, one for each part, with a true lower bound.

At the LP's prices few plans come close to their part's best, and the search stays among them: the *core*. A plan's
*regret* is the least that choosing it adds to the bound.
"""

from __future__ import annotations

from dataclasses import replace
from functools import partial
from itertools import count

import numpy as np

from ...model.plans import Plans
from ...model.routing import Block, Routing
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ...solvers.race import both, race
from ...solvers.solver import Solver
from ..best import Best, Goal
from ..loops import TABU
from .dive import dive
from .network import Network
from .prices import Priced, core_size, least_of
from .tabu import tabu_search

STAGE = "Choosing routes"
SMALL, FIRST_TRY_NODES = 250, 500
"""So few plans go straight to the solver, for so many nodes: most are proven before a search could have started."""
FEW_LIMITS, NARROW_CORES, NARROW_NODES = 30, (1.5, 2.5, 4), 20
"""With so few limits, the solver first gets cores of so many plans for each. They often hold the best choice, and are
solved while the tabu search is still loading. Wider ones take seconds."""
LISTED = 12_000
"""Plans to list beyond one a route, for all parts together. More widen the search, and take longer to list."""
LARGEST_PROOF = 20_000
"""Plans beyond one for each part. A solver does not get past the root of a larger core in useful time."""
FIRST_TABU_WORK, TABU_WORK = 3e6, 4e7
"""Plans scored for the first design, and in each improvement: a hundredth and a fifth of a second, or so."""
FEW_UNITS = 5
"""Where all costs are whole and the tolerance is less than this, the exact optimum takes little longer."""
PAYS = 0.05
"""Rounds of improvement go on while each closes this share of the gap. Then the proof starts beside them."""
MANY_PARTS, NEIGHBOURHOODS = 400, 6
"""With this many parts a neighbourhood is solved in no time, so each dive is followed by several."""
OWN_REGRET = 0.3
"""How far a plan's own regret keeps it out of a neighbourhood, beside what it adds to that of the present plan."""
WIDER = 4
"""Times the core, when no design was found in it."""
NEIGHBOURS, NEIGHBOURHOOD_NODES = (50, 110), 100
"""Other plans in a neighbourhood, from and to, and its nodes. Larger ones gain more each, and fewer fit in the time."""

Routes = Best[Array]


class RouteSearch:
    def __init__(self, network: Network, lp: Priced, solver: Solver, goal: Goal, known: Plans | None = None) -> None:
        """``known`` plans, one for each part, are the ``start``."""
        self.solver, self.goal, self.prices, self.bought = solver, goal, lp.prices, lp.bought
        self.routing, self.beyond = lp.routing, np.inf
        """The least regret of a plan that is not listed."""
        self.rounded = lp.routing.least(-lp.share)
        cheapest = np.minimum.reduceat(lp.routing.charged(lp.prices), lp.routing.first)
        if not lp.complete:
            listing = network.listing(lp.prices, 3 + LISTED // len(cheapest))
            others = [lp.routing.plans.take(np.flatnonzero(lp.share > 0)), *([] if known is None else [known])]
            self.routing = Routing.of(network.stations, listing.plans.joined(*others))
            self.rounded = self.routing.find(lp.routing.plans.take(self.rounded))
            cheapest, self.beyond = listing.cheapest, float((listing.beyond - listing.cheapest).min())
        self.regret = self.routing.charged(lp.prices) - np.where(np.isfinite(cheapest), cheapest, 0)[self.routing.part]
        self.bound, self.core_size = network.stations.bound(cheapest, lp.prices), core_size(network.stations)
        if goal.slack(self.bound) < FEW_UNITS and not (self.routing.cost % 1).any():
            self.goal = goal._replace(tolerance=0)
        self.start = replace(self.found(self.rounded), ruled_out=lp.ruled_out)
        if known is not None and (self.routing.plans.keys[choice := self.routing.find(known)] == known.keys).all():
            self.start = self.start.joined(self.found(choice))

    def best(self, clock: Clock) -> Routes:
        """Search until the goal is met or the clock stops."""
        best = self.start
        for stage in (self.first_try, self.narrow_cores, self.improve_while_it_pays, self.improve_and_prove):
            self.report(best, clock)
            if self.goal.met(best) or not clock.left:
                break
            best = best.joined(stage(best, clock))
        return best

    def report(self, best: Routes, clock: Clock) -> None:
        clock.say(STAGE, None if best.found is None else best.cost + self.goal.other_costs)

    def found(self, choice: Array | None) -> Routes:
        cost = np.inf if choice is None else self.routing.total(choice)
        return Best(choice if cost < np.inf else None, cost).above(self.bound)

    def core(self, size: int) -> Array:
        """The mask of each part's rounded plan and about ``size`` more, of least regret."""
        mask = np.zeros(len(self.regret), bool)
        mask[least_of(self.regret, len(self.rounded) + size)] = mask[self.rounded] = True
        return mask

    def first_try(self, best: Routes, clock: Clock) -> Routes:
        small = self.routing.allowed.sum() <= SMALL
        return self.exact(self.core(SMALL), best, clock, nodes=FIRST_TRY_NODES)[0] if small else best

    def narrow_cores(self, best: Routes, clock: Clock) -> Routes:
        """The last of them runs beside the first design."""

        def solved(width: float, clock: Clock) -> Routes:
            nonlocal best
            best = best.joined(self.exact(self.core(int(width * limits)), Best(), clock, nodes=NARROW_NODES)[0])
            self.report(best, clock)
            return best

        limits = np.count_nonzero(self.prices)
        if not 0 < limits <= FEW_LIMITS:
            return self.first_design(best, clock)
        for width in NARROW_CORES[:-1]:
            if self.goal.met(solved(width, clock)):
                return best
        return Best.joined(*both(partial(solved, NARROW_CORES[-1]), partial(self.first_design, best), clock))

    def first_design(self, best: Routes, clock: Clock) -> Routes:
        """Repair the LP's rounded choice; if that fails, in a wider core and with all that may be bought."""
        stations = self.routing.stations
        best = best.joined(self.polish(self.rounded, self.bought, 0, clock, FIRST_TABU_WORK))
        if best.found is None:
            shared_out = stations.may_buy // (np.bincount(stations.owner)[stations.owner] // stations.periods)
            every = np.where(np.arange(len(shared_out)) % stations.periods, 0, shared_out)
            best = best.joined(self.polish(self.rounded, np.maximum(every, self.bought), 0, clock, widening=WIDER))
        return best

    def polish(
        self, start: Array, bought: Array, seed: int, clock: Clock, work: float = TABU_WORK, widening: int = 1
    ) -> Routes:
        """A large core gets a move for each of its plans at least, as it has that many limits to mend."""
        TABU.load(clock)
        if not TABU.ready:
            return self.found(None)
        core, size = self.core(self.core_size * widening), self.core_size * widening
        moves = int(max(work / size, size * min(work / TABU_WORK, 1) ** 0.5))
        return self.found(tabu_search(self.routing, core, self.prices, start, bought, moves, seed, clock))

    def improve_while_it_pays(self, best: Routes, clock: Clock) -> Routes:
        """Two improvements at a time, each a fixed amount of work, so that the outcome repeats."""
        for seed in count(0, 2):
            one, other = both(partial(self.improve, best, seed), partial(self.improve, best, seed + 1), clock)
            before, best = best, best.joined(one).joined(other)
            self.report(best, clock)
            paid = best.found is not None and before.cost - best.cost > PAYS * (best.cost - best.bound)
            if self.goal.met(best) or not paid or not clock.left:
                break
        return best

    def improve_and_prove(self, best: Routes, clock: Clock) -> Routes:
        improved = best

        def improve_to_the_end(clock: Clock) -> None:
            nonlocal improved
            for seed in count(1000):
                if not clock.left:
                    break
                improved = improved.joined(self.improve(improved, seed, clock))
                self.report(improved, clock)

        # After a proof the improver's design is dropped: how far it had come is a matter of timing.
        final, proven = race(improve_to_the_end, partial(self.prove, best), clock)
        return proven if final else proven.joined(improved)

    def improve(self, best: Routes, seed: int, clock: Clock) -> Routes:
        best = best.joined(self.polished(best, clock, seed))
        self.report(best, clock)
        for turn in range(NEIGHBOURHOODS if len(self.rounded) > MANY_PARTS else 1):
            if best.found is not None and clock.left and not self.goal.met(best):
                best = self.neighbourhood(best, np.random.default_rng([seed, turn]), clock).joined(best)
        return best

    def polished(self, best: Routes, clock: Clock, seed: int = 0) -> Routes:
        dived = dive(Block.of(self.routing, self.core(self.core_size)), self.prices, self.solver, seed, clock)
        return self.polish(*(dived or (self.rounded, self.bought)), seed, clock)

    def neighbourhood(self, best: Routes, random: np.random.Generator, clock: Clock) -> Routes:
        """Let the solver choose between the present plans and some promising others."""
        assert best.found is not None
        part, size = self.routing.part, int(random.integers(*NEIGHBOURS))
        typical = self.regret[least_of(self.regret, len(best.found) + size)].max()
        score = np.maximum(self.regret - self.regret[best.found][part], 0) + OWN_REGRET * (self.regret + typical)
        score = (score + 1e-9 * best.cost * random.random(len(score))) * random.lognormal(0, 1, len(best.found))[part]
        score[best.found] = np.inf
        core = np.zeros(len(part), bool)
        core[least_of(score, size)] = core[best.found] = True
        return self.exact(core, best, clock, nodes=NEIGHBOURHOOD_NODES)[0].alone()

    def prove(self, best: Routes, clock: Clock) -> tuple[Routes, bool]:
        """Search all plans that could be in a choice cheaper than the goal allows."""
        room = best.cost - self.goal.gap(best) - self.bound
        core = self.core(LARGEST_PROOF) & (self.regret < room)
        core[self.rounded if best.found is None else np.r_[self.rounded, best.found]] = True
        result, finished = self.exact(core, best, clock, gap=self.goal.gap(best))
        return result, finished and self.goal.met(best.joined(result))

    def exact(
        self, core: Array, best: Routes, clock: Clock, *, gap: float = 0, nodes: int | None = None
    ) -> tuple[Routes, bool]:
        """Solve a core. Its bound holds for the whole problem only up to the least regret left outside."""
        block = Block.of(self.routing, core)
        start = None if best.found is None else block.start(best.found)
        outcome = self.solver.run(block.matrix, clock, gap=gap, nodes=nodes, start=start)
        result = self.found(None if outcome.values is None else block.choice(outcome.values))
        outside = self.bound + self.regret[~core].min(initial=self.beyond)
        if outcome.infeasible:
            return replace(result, ruled_out=True) if outside == np.inf else result.above(outside), True
        return result.above(min(outcome.bound + block.fixed_cost, outside)), outcome.finished
