"""What the design would cost without each chosen route (Table 6), without each machine, and with more capacity.

Every question first gets an estimate from the machines' prices in the LP. Then, as far as the time goes and the
largest effects first, the changed plant is solved, starting from the base design.
"""

from __future__ import annotations

from concurrent.futures import Executor
from dataclasses import dataclass, replace
from functools import partial
from itertools import chain, zip_longest
from typing import NamedTuple

import numpy as np

from ..core.design import Design, MachineEffect, RouteEffect, Sensitivity, WhatIf
from ..core.plant import Plant, Rule
from ..model.routing import Routing
from ..model.shop import shop_of
from ..model.stations import Stations
from ..search.drafts import Judge
from ..search.plans.network import Network
from ..search.plans.prices import priced
from ..search.solve import solve_plant
from ..solvers.clock import Clock
from ..solvers.matrix import Array
from ..solvers.parallel import CORES, run_all
from ..solvers.solver import Solver
from ..study import study_of
from .outage import start_without, without_machine

LISTED_EACH = 8
"""Plans for a part, among which the estimates look for another way."""
MORE_CAPACITY = 1.1


class Question(NamedTuple):
    """``kind`` is "route" (forbid this part's), "machine" (do without it) or "capacity" (raise this machine's)."""

    kind: str
    name: str


def solve_with_sensitivity(plant: Plant, clock: Clock, executor: Executor | None = None) -> Design:
    """The base solve has up to half of the Time limit, and the questions the rest."""
    clock = clock.within(plant.settings.time_limit)
    changed, base = study_of(plant, clock.within(clock.left / 2))
    plant, base = study_of(plant, clock) if base.status == "unknown" and clock.left else (changed, base)
    if not base.found:
        return base
    clock.say("Estimating sensitivity")
    estimates = _Estimates(plant, base, clock)
    answers = estimates.answers

    def by_effect(kind: str) -> list[Question]:
        open_ones = [question for question, answer in answers.items() if question.kind == kind and not answer.exact]
        return sorted(open_ones, key=lambda question: -abs(answers[question].change or 0))

    turns = zip_longest(by_effect("route"), by_effect("machine"), by_effect("capacity"))
    questions = [question for question in chain(*turns) if question]
    least = 1 + len(plant.routes) / 12_000  # about what a first design takes
    each = max(clock.left * CORES / max(len(questions), 1), least)
    if executor is None:
        questions = questions[: 50 * CORES * (1 + int(min(clock.left, 1e6) / least))]
    jobs = [partial(_answer, plant, base, question) for question in questions]
    solved = run_all(jobs, len(plant.routes), "Sensitivity", clock.within(clock.left - 0.2 * least), executor, each)
    answers |= {question: answer for question, answer in zip(questions, solved) if answer}

    routes = [RouteEffect(part, route, answers[Question("route", part)]) for part, route in base.routes.items()]
    machines = [
        MachineEffect(name, answers[Question("machine", name)], lost, answers.get(Question("capacity", name)))
        for name, lost in estimates.lost.items()
    ]
    return replace(base, sensitivity=Sensitivity(tuple(routes), tuple(machines)))


def changed_plant(plant: Plant, base: Design, question: Question) -> Plant:
    kind, name = question
    if kind == "capacity":
        rows = (
            m._replace(capacity=(m.capacity or 0) * MORE_CAPACITY) if m.machine == name else m for m in plant.machines
        )
        return replace(plant, machines=tuple(rows))
    if kind == "route":
        return replace(plant, rules=(*plant.rules, Rule("Forbid", name, base.routes[name])))
    return without_machine(plant, name)


def _answer(plant: Plant, base: Design, question: Question, clock: Clock) -> WhatIf | None:
    start = start_without(plant, base, question.name) if question.kind == "machine" else base
    design = solve_plant(changed_plant(plant, base, question), clock, start, cost_only=True)
    if not design.found:
        return WhatIf("infeasible") if design.status == "infeasible" else None
    # Where the base is not proven to the last digit, a narrower plant may happen on a cheaper design.
    total = (min if question.kind == "capacity" else max)(design.total_cost, base.total_cost)
    route = design.routes[question.name] if question.kind == "route" else None
    return WhatIf("optimal" if design.status == "optimal" else "feasible", total, total - base.total_cost, route)


@dataclass
class _Estimates:
    """An answer to every question without solving it. Those that need no solve are exact."""

    plant: Plant
    base: Design
    clock: Clock

    def __post_init__(self) -> None:
        plant, base = self.plant, self.base
        self.shop = shop = shop_of(plant)
        judge = Judge(shop, {})
        self.plans, network = judge.plans_of(base), Network(Stations.of(shop, judge.layout_of(base)))
        self.stations = network.stations
        self.prices = priced(network, Solver(plant.settings.solver), self.clock.within(self.clock.left / 2)).prices
        listing = network.listing(self.prices, LISTED_EACH)
        self.routing = routing = Routing.of(self.stations, listing.plans.joined(self.plans))
        self.charged, self.beyond = routing.charged(self.prices), listing.beyond
        self.choice = routing.find(self.plans)[np.flatnonzero(np.diff(self.plans.part, prepend=-1))]
        self.answers: dict[Question, WhatIf] = {}
        self.lost: dict[str, tuple[str, ...]] = {}
        self.routes()
        for m in range(len(plant.machines)):
            self.machine(m)

    def routes(self) -> None:
        shop, routing = self.shop, self.routing
        taken = routing.plans.route == routing.plans.route[self.choice][routing.part]
        instead = routing.plans.route[routing.least(np.where(taken, np.inf, self.charged))]
        others = np.bincount(shop.route_part, shop.route_open) > 1
        for p, (row, rise) in enumerate(zip(self.plant.parts, self.without(taken).tolist())):
            route = shop.route_names[instead[p]][1]
            answer = self.estimate(rise, None if route == self.base.routes[row.part] else route)
            self.answers[Question("route", row.part)] = answer if others[p] else WhatIf("no other route")

    def machine(self, m: int) -> None:
        shop, row, plans = self.shop, self.plant.machines[m], self.routing.plans
        name, own = row.machine, self.stations.owner == m
        worth = float(self.prices[own] @ self.stations.room[own]) if row.capacity else 0
        if row.copies > 1:
            self.lost[name], answer = (), self.estimate(worth / row.copies)
        else:
            left = replace(shop, option_open=shop.option_machine != m).usable
            lost = np.bincount(shop.option_part, left) == 0
            self.lost[name] = tuple(self.plant.parts[p].part for p in np.flatnonzero(lost))
            rise = self.without(np.bincount(plans.owner, plans.machine == m) > 0).sum()
            answer = WhatIf("infeasible") if lost.any() else self.estimate(float(rise))
            if m not in self.plans.machine and self.base.status == "optimal":
                answer = answer._replace(status="optimal")
        self.answers[Question("machine", name)] = answer
        if row.capacity and self.could_overload(m):
            self.answers[Question("capacity", name)] = self.estimate(-worth * (MORE_CAPACITY - 1))

    def without(self, closed: Array) -> Array:
        """For each part: what it would add to leave these plans, as far as the listed ones tell."""
        best = np.minimum(np.minimum.reduceat(np.where(closed, np.inf, self.charged), self.routing.first), self.beyond)
        rise = np.where(closed[self.choice] & np.isfinite(best), best - self.charged[self.choice], 0)
        return np.maximum(rise, 0)

    def could_overload(self, m: int) -> bool:
        """Whether any choice of plans passes the capacity of a station. If none does, more of it saves nothing."""
        shop, cells = self.shop, self.shop.cells
        time = np.bincount(shop.option_route, shop.option_time * shop.usable * (shop.option_machine == m))
        most = (np.maximum.reduceat(time, shop.routes[:-1]) @ shop.demand).max()
        return bool(most > shop.capacity[m] * (1 if cells.spreads[m] else cells.count[m]))

    def estimate(self, change: float, route: str | None = None) -> WhatIf:
        return WhatIf("estimate", self.base.total_cost + change, change, route)
