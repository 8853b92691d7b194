"""Among equally cheap designs, the least intercell traffic; then the fewest relocations."""

from __future__ import annotations

from dataclasses import dataclass, replace

import numpy as np

from ..core.design import Design
from ..model.shop import Shop
from ..model.whole import Whole
from ..solvers.clock import Clock
from ..solvers.matrix import Matrix
from ..solvers.solver import Solver
from .best import Best, Goal
from .bounds.proofs import draft_from, start_from
from .drafts import Draft, Judge
from .joint import JointSearch
from .layout.first import nearest_today, relabelled
from .layout.grouping import regrouped

EQUAL = 1e-12
"""Costs that differ by no more than this share are equal but for rounding."""
RELOCATION = 1e-5
"""What a relocation weighs, in the trips of the part with fewest. It must never outweigh traffic."""
TIP = 1e-7
"""With split demand: what a move of every part weighs, as a share of the cost."""
SHARES_PRECISION = 1e-6
"""With split demand: traffic within this share of its bound is proven, as the rule of fit moves it by less."""
FEW_TIES = 1.2
"""Options for each step taken. With fewer, grouping has made the cells, and only the tied plans are left to choose."""
PATIENCE = 8
"""Annealings without less traffic after which the search gives up."""
LARGEST_EXACT, NODES = 400, 2000
"""Options times cells, and nodes, for the solver's search through all equally cheap designs."""


@dataclass
class TieJudge(Judge):
    """Passes no draft that is dearer than the ``limit`` in the ``real`` shop. Its score is the traffic."""

    real: Shop
    limit: float
    relocation: float = 0

    @property
    def exact(self) -> bool:
        return False

    def for_shares(self, shop: Shop) -> Shop:
        """Other shares have other costs, so those must lead, and the traffic only tips the balance."""
        real = self.real
        between = real.between + real.trips * (TIP * self.limit or 1) / (real.trips.sum() or 1)
        return replace(
            shop, option_cost=real.option_cost, purchase_cost=real.purchase_cost, inside=real.inside, between=between
        )

    def score(self, design: Design) -> float:
        if super().score(design) > self.limit * (1 + EQUAL):
            return np.inf
        return design.intercell_traffic + self.relocation * sum(row.count for row in design.relocations)


class Ties:
    """``proven`` says whether the cells are best for the routes of the ``draft``."""

    def __init__(self, judge: Judge, best: Best[Draft], solver: Solver) -> None:
        assert best.found is not None
        self.shop, self.solver, self.draft = judge.shop, solver, best.found
        shop, trips = self.shop, self.shop.trips
        relocation = RELOCATION * trips[trips > 0].min(initial=1) * shop.cells.has_today
        self.judge = TieJudge(_tied(shop, self.draft, relocation), judge.teams, shop, best.cost, relocation)
        self.goal = Goal(SHARES_PRECISION * shop.split)
        # A proof of the cost is one of the cells too, unless a part's move is lost in its rounding.
        visible = np.abs(shop.between - shop.inside)[trips > 0].min(initial=np.inf) > Goal(0).slack(best.cost)
        self.proven = shop.cells.number == 1 or (shop.premium and bool(visible) and Goal(0).met(best))

    def settle(self, clock: Clock) -> None:
        for stage in (self.regroup, self.search, self.solve_exactly, self.rename):
            if self.least.cost and self.shop.cells.number > 1 and clock.left:
                stage(clock)
        self.proven |= not self.draft.design.intercell_traffic

    @property
    def least(self) -> Best[Draft]:
        return Best(self.draft, self.judge.score(self.draft.design))

    def take(self, found: Best[Draft]) -> None:
        if found.found is not None and found.cost <= self.least.cost:
            self.draft = found.found

    def has_one_way(self, shop: Shop) -> bool:
        """Whether grouping the machines is all there is to choose."""
        return shop.usable.sum() == len(self.draft.plans.option) and shop.cells.plain and not shop.cells.has_today

    def regroup(self, clock: Clock) -> None:
        """For the present plans, where each machine is one copy."""
        shop, draft, tied = self.shop, self.draft, self.judge.shop
        if self.proven or not shop.cells.plain or shop.scatter:
            return
        plans = replace(draft.plans, shop=tied)
        weight = (shop.between - shop.inside if shop.premium else shop.trips)[plans.part] * draft.share
        layout, proven = regrouped(plans, weight, draft.layout, clock.within(clock.left - self.judge.seconds))
        found = self.judge(plans.placed(layout.owned.argmax(1)), layout, draft.share)
        self.take(found)
        self.proven = proven and found.found is not None and not tied.cells.pinned.any()

    def search(self, clock: Clock) -> None:
        """The search for the design itself, on the shop whose cost is its traffic. With move costs it has been done."""
        if self.shop.premium or self.has_one_way(self.judge.shop):
            return
        before, judge, tied = self.least, self.judge, self.judge.shop
        if (
            tied.cells.plain
            and not tied.cells.has_today
            and tied.usable.sum() < FEW_TIES * len(self.draft.plans.option)
        ):
            judge = replace(judge, shop=replace(tied, cells=replace(tied.cells, pinned=self.draft.layout.owned)))
        search = JointSearch(judge, self.solver, self.goal, Best(self.draft.layout, 0), PATIENCE)
        found = search.best(before, clock.without_costs())
        proven = self.goal.met(found) and not judge.shop.cells.pinned.any()
        if found.cost < before.cost:
            self.take(found)
            self.proven = proven
            self.regroup(clock)
        self.proven |= proven

    def solve_exactly(self, clock: Clock) -> None:
        """Also the designs in which one part's saving makes up for another's cost, or for a move or a purchase."""
        shop = self.shop
        if shop.usable.sum() * shop.cells.number > LARGEST_EXACT or (
            self.proven and (self.has_one_way(shop) or not self.judge.limit)
        ):
            return
        whole, start = Whole(shop, counted=True), None
        if not shop.cells.has_today:
            whole.placing.order_twin_cells()
            start = start_from(whole, self.draft)
        outcome, before = self.solver.run(self._traffic_within_cost(whole), clock, nodes=NODES, start=start), self.least
        found = (
            Best[Draft]()
            if outcome.values is None
            else draft_from(whole, outcome.values, self.judge, self.solver, clock)
        )
        better = found.cost < before.cost * (1 - self.goal.tolerance - EQUAL)
        self.take(found if better else before)
        self.proven = self.goal.met(self.least.above(outcome.bound)) or (
            self.proven and not better and not (outcome.finished and outcome.values is not None)
        )

    def _traffic_within_cost(self, whole: Whole) -> Matrix:
        """Unless demand is split, all that costs anything is a whole number, so the limit can be kept exactly."""
        matrix, limit = whole.matrix, self.judge.limit * (1 + EQUAL / 2)
        traffic, paid = np.zeros(matrix.width), np.flatnonzero(matrix.cost)
        for variable, trips in whole.moves.traffic:
            traffic[variable] += trips
        traffic[whole.placing.leaving] = self.judge.relocation
        numbers = matrix.whole | ((matrix.cost > 0) & (not self.shop.split))
        costs = np.where(numbers, np.minimum(matrix.cost, 2 * limit or 1), matrix.cost)
        matrix = matrix.with_entries(matrix.height, paid, costs[paid]).with_rows(-np.inf, limit, strict=True)
        if traffic.min() >= 0:
            return replace(matrix, cost=traffic, whole=numbers)
        # No cost may be negative, so one more variable carries the sum.
        counted, size = np.flatnonzero(traffic), self.least.cost
        matrix = replace(matrix, cost=0 * traffic, whole=numbers).with_columns(size, np.inf, False)
        return matrix.with_entries(matrix.height, [*counted, len(traffic)], [*traffic[counted] / size, -1]).with_rows(
            -np.inf, 0
        )

    def rename(self, clock: Clock) -> None:
        draft = self.draft
        label = nearest_today(self.shop.cells, draft.layout, clock)
        if (label != np.arange(len(label))).any():
            plans = replace(draft.plans, cell=label[draft.plans.cell])
            self.take(self.judge(plans, relabelled(draft.layout, label), draft.share))


def _tied(shop: Shop, draft: Draft, relocation: float) -> Shop:
    """The shop whose cost is its traffic, and whose options cost what the draft's do. What is dear to move stays."""
    plans, cells, cost = draft.plans, shop.cells, shop.option_cost + shop.option_tools
    step_cost = np.minimum.reduceat(np.where(shop.usable, cost, np.inf), shop.options[:-1])
    step_cost[shop.option_step[plans.option]] = cost[plans.option]
    route_cost = shop.route_cost + np.bincount(shop.step_route, step_cost)
    if not shop.premium:
        route_cost += np.maximum(shop.inner - 1, 0) * shop.inside[shop.route_part]
    part_cost = np.zeros(len(shop.trips))
    part_cost[plans.part] = route_cost[plans.route]
    options = np.isclose(cost, step_cost[shop.option_step], rtol=EQUAL, atol=0)
    options &= np.isclose(route_cost, part_cost[shop.route_part], rtol=EQUAL, atol=0)[shop.option_route]
    options[plans.option] = True
    cells = replace(
        cells,
        max_extra=np.where(shop.purchase_cost.any(1), draft.layout.bought.sum(1), cells.max_extra),
        pinned=draft.layout.owned * (cells.relocation_cost > 0)[:, None],
        relocation_cost=np.full(len(cells.count), relocation),
    )
    return replace(shop.costless(), cells=cells, between=shop.trips, option_open=shop.usable & options)
