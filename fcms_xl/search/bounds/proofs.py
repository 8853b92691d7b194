"""The whole model in a solver, for the proof on a small plant."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.cells import Layout
from ...model.shop import Shop
from ...model.whole import Whole
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ...solvers.solver import Solver
from ..best import Best, Goal
from ..drafts import Draft, Judge
from ..layout.first import in_order, relabelled
from ..plans.split import in_shares

LAST_STEP = 0.3
"""Seconds past the Time limit in which a solver's last answer may be turned into plans."""
COARSE = 1e-6
"""A split share this small can slip through a solver's usual tolerance, where a whole plan is caught. So the bound
allows for it, and a fine run follows if it is needed or quick."""


def size_of(shop: Shop) -> int:
    """Options, each counted for every cell if its place has variables of its own, else for every tenth."""
    placed = shop.cells.spreads[shop.option_machine]
    if shop.premium:
        placed = placed | (np.diff(shop.options) > 1)[shop.option_step]
    return int(np.where(placed, shop.cells.number, max(1, shop.premium * shop.cells.number / 10)) @ shop.usable)


def exactly(
    judge: Judge,
    solver: Solver,
    best: Best[Draft],
    clock: Clock,
    *,
    gap: float = 0,
    nodes: int | None = None,
    fine: bool = False,
) -> tuple[Best[Draft], bool]:
    """The solver's design and claims, and whether there is nothing more to be had."""
    whole = Whole(judge.shop)
    whole.placing.order_twin_cells()
    outcome = solver.run(whole.matrix, clock, gap=gap, nodes=nodes, start=start_from(whole, best.found), fine=fine)
    found = Best() if outcome.values is None else draft_from(whole, outcome.values, judge, solver, clock)
    coarse = judge.shop.split and not fine
    slack = coarse * COARSE * float(whole.matrix.cost.max(initial=0))
    result = replace(found, ruled_out=outcome.infeasible).above(outcome.bound - slack)
    short = not Goal(judge.shop.plant.settings.gap_tolerance).met(best.joined(result))
    if coarse and outcome.finished and (short or (nodes is not None and not outcome.infeasible)):
        again, finished = exactly(judge, solver, best.joined(result), clock, gap=gap, nodes=nodes, fine=True)
        return again.joined(result), finished
    return result, outcome.finished and (result.ruled_out or best.joined(result).found is not None)


def loosely(
    shop: Shop, solver: Solver, best: Best[Draft], clock: Clock, *, large: float, gap: float
) -> tuple[float, Layout | None]:
    """A bound and a promising layout, from the model in which only the copies and the ``large`` steps are whole.

    Most of a gap lies in where the copies stand, and this way the solver branches on little else.
    """
    whole = Whole(shop)
    whole.placing.order_twin_cells()
    matrix, load = whole.matrix, shop.option_time * shop.demand[shop.option_part].max(1)
    kept = matrix.whole & (np.arange(matrix.width) < whole.making.x[0])
    for option in np.flatnonzero(load > large * shop.capacity[shop.option_machine]).tolist():
        kept[[whole.making.u[option], *whole.making.v.get(option, [])]] = True
    loose = replace(matrix, whole=matrix.whole & kept)
    outcome = solver.run(loose, clock, gap=gap, start=start_from(whole, best.found))
    layout = None if outcome.values is None else whole.placing.layout(outcome.values)
    return outcome.bound - COARSE * float(matrix.cost.max(initial=0)), layout


def start_from(whole: Whole, draft: Draft | None) -> dict[int, float] | None:
    if draft is None:
        return None
    label = in_order(whole.shop.cells, draft.layout)
    return whole.start(replace(draft.plans, cell=label[draft.plans.cell]), relabelled(draft.layout, label))


def draft_from(whole: Whole, values: Array, judge: Judge, solver: Solver, clock: Clock) -> Best[Draft]:
    layout = whole.placing.layout(values)
    if not whole.shop.split:
        return judge(whole.plans(values, layout), layout)
    paid = replace(whole.shop, option_open=whole.open_options(values))
    paid = replace(paid, route_cost=0 * paid.route_cost, option_tools=0 * paid.option_tools)
    return in_shares(paid, layout, judge, solver, clock.at_least(LAST_STEP), whole.placing.timing(values))
