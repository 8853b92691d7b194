"""From the search's arrays to a costed and checked Design, and back."""

from __future__ import annotations

import threading
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

import numpy as np

from ..core.costing import Breach, TooSlow, cost_design
from ..core.design import Design, Plan, Stop
from ..core.flow import Flow
from ..model.cells import Allocation
from ..model.plans import Plans
from ..model.shop import Shop, spans
from ..solvers.clock import Clock
from ..solvers.matrix import Array
from .best import Best, Goal

STAGE = "Choosing routes and cells"
STEPS_A_SECOND = 100_000
"""That the costing gets through."""


class Solution(NamedTuple):
    plans: Plans
    share: Array
    layout: Allocation
    design: Design


@dataclass
class Incumbent:
    """The best design and bound of both cores."""

    goal: Goal
    best: Best[Solution] = field(default_factory=Best)
    first_design_by: Clock = field(default_factory=Clock)
    """If there is none by then, the search ends, so that time is left to find out why."""
    lock: threading.Lock = field(default_factory=threading.Lock)

    def offer(self, other: Best[Solution], clock: Clock) -> None:
        with self.lock:
            self.best = self.best.joined(other)
        clock.say(STAGE, None if self.best.found is None else self.best.cost + self.goal.other_costs)

    @property
    def done(self) -> bool:
        return self.goal.met(self.best) or (self.best.found is None and not self.first_design_by.left)


@dataclass
class Evaluator:
    """Passes a solution only if the costing does. Its score is the cost without the staff."""

    shop: Shop
    teams: Mapping[str, list[str]]

    @cached_property
    def stops(self) -> list[list[Stop]]:
        cells = [*(row.cell for row in self.shop.plant.cells), None]
        return [[Stop(machine, cell) for cell in cells] for machine in self.shop.plant.machine_named]

    @property
    def seconds(self) -> float:
        """About what one costing takes."""
        return len(self.shop.step_route) * len(self.shop.trips) / len(self.shop.route_part) / STEPS_A_SECOND

    @property
    def exact(self) -> bool:
        """Whether the last digits of the cost count, so that shares should use the allowance of the rule of fit."""
        return self.shop.plant.settings.gap_tolerance < 1e-6

    def for_shares(self, shop: Shop) -> Shop:
        """The shop whose LP settles the shares of split demand."""
        return shop

    def score(self, design: Design) -> float:
        return sum(cost for element, cost in design.costs.items() if element != "employees")

    def __call__(self, plans: Plans, layout: Allocation, share: Array | None = None) -> Best[Solution]:
        """The plans must be sorted by part. The layout's purchases count only where they pay or are needed."""
        return self.with_flow(plans, layout, share)[0]

    def with_flow(
        self, plans: Plans, layout: Allocation, share: Array | None = None
    ) -> tuple[Best[Solution], Flow | None]:
        """And the queues, if they count, even of a design that breaks Max lead time."""
        shop, stops, names = self.shop, self.stops, self.shop.route_names
        share = np.ones(len(plans)) if share is None else share
        order = np.argsort(
            plans.starts[plans.owner] + shop.step_position[shop.option_step[plans.option]], kind="stable"
        )
        steps = [stops[m][c] for m, c in zip(plans.machine[order].tolist(), plans.cell[order].tolist())]
        rows = zip(plans.route.tolist(), share.tolist(), plans.starts.tolist(), plans.starts[1:].tolist())
        named = [Plan._make((*names[route], own, tuple(steps[first:end]))) for route, own, first, end in rows]
        owned, bought = ({stops[m][c]: int(table[m, c]) for m, c in np.argwhere(table)} for table in layout)
        best, flow = Best[Solution](), None
        for asked in ({}, bought) if bought else ({},):
            try:
                design = cost_design(shop.plant, named, owned, self.teams, asked)
            except Breach as breach:
                flow = breach.design.flow if isinstance(breach, TooSlow) else flow
                continue
            if (score := self.score(design)) < best.cost:
                best, flow = Best(Solution(plans, share, self.layout_of(design), design), score), design.flow
            if not shop.plant.has_holding_cost:
                break
        return best, flow

    def layout_of(self, design: Design) -> Allocation:
        """Raises KeyError if the design has a machine or a cell that this shop lacks."""
        at = {stop: (m, c) for m, row in enumerate(self.stops) for c, stop in enumerate(row)}
        owned, bought = np.zeros((2, *self.shop.cells.allowed.shape), int)
        for station in design.stations:
            owned[at[station.stop]], bought[at[station.stop]] = station.count, station.bought
        return Allocation(owned, bought)

    def plans_of(self, design: Design) -> Plans:
        """Raises KeyError or ValueError if the design has a route or an option that this shop lacks."""
        shop = self.shop
        routes = {name: r for r, name in enumerate(shop.route_names)}
        at = {stop: (m, c) for m, row in enumerate(self.stops) for c, stop in enumerate(row)}
        route = np.array([routes[plan.part, plan.route] for plan in design.plans])
        machine, cell = np.array([at[stop] for plan in design.plans for stop in plan.steps]).T
        owner, step = spans(shop.steps, route)
        if len(step) != len(cell):
            raise ValueError("other routes")
        entry = np.flatnonzero(np.diff(owner, prepend=-1))[owner] + shop.step_position[step]
        keys, wanted = shop.option_step * len(self.stops) + shop.option_machine, step * len(self.stops) + machine[entry]
        order = np.argsort(keys)
        option = order[np.minimum(np.searchsorted(keys[order], wanted), len(keys) - 1)]
        if (keys[option] != wanted).any():
            raise ValueError("other options")
        return Plans(shop, route, option, cell[entry])
