"""The proof for a small plant: the whole model in a solver, and enumeration where queues count."""

from __future__ import annotations

from dataclasses import replace

import numpy as np

from ...model.cells import Allocation
from ...model.shop import Shop
from ...model.whole import Whole
from ...solvers.clock import Clock
from ...solvers.matrix import Array
from ...solvers.solver import Solver
from ..best import Best, Goal
from ..layout.first import in_order, relabelled
from ..plans.split import in_shares
from ..solution import Evaluator, Solution
from .enumeration import enumerated
from .params import ProofParams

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
    evaluator: Evaluator,
    solver: Solver,
    best: Best[Solution],
    clock: Clock,
    *,
    gap: float = 0,
    nodes: int | None = None,
) -> tuple[Best[Solution], bool]:
    """The design and the claims of an exact method, and whether there is nothing more to be had.

    The solver's model leaves out the queues. Where they count, its bound holds and enumeration does the rest.
    """
    result, finished = _by_solver(evaluator, solver, best, clock, gap=gap, nodes=nodes)
    plant = evaluator.shop.plant
    if not plant.weighs_queues or Goal(plant.settings.gap_tolerance).met(best.joined(result)):
        return result, finished
    listed, finished = enumerated(evaluator, best.joined(result), clock, nodes)
    return result.joined(listed), finished


def _by_solver(
    evaluator: Evaluator,
    solver: Solver,
    best: Best[Solution],
    clock: Clock,
    *,
    gap: float,
    nodes: int | None,
    fine: bool = False,
) -> tuple[Best[Solution], bool]:
    whole = Whole(evaluator.shop)
    whole.placing.order_twin_cells()
    outcome = solver.run(whole.matrix, clock, gap=gap, nodes=nodes, start=start_from(whole, best.found), fine=fine)
    found = Best() if outcome.values is None else solution_from(whole, outcome.values, evaluator, solver, clock)
    coarse = evaluator.shop.split and not fine
    slack = coarse * COARSE * float(whole.matrix.cost.max(initial=0))
    result = replace(found, ruled_out=outcome.infeasible).above(outcome.bound - slack)
    short = not Goal(evaluator.shop.plant.settings.gap_tolerance).met(best.joined(result))
    if (
        coarse
        and not evaluator.shop.plant.weighs_queues
        and outcome.finished
        and (short or (nodes is not None and not outcome.infeasible))
    ):
        again, finished = _by_solver(evaluator, solver, best.joined(result), clock, gap=gap, nodes=nodes, fine=True)
        return again.joined(result), finished
    return result, outcome.finished and (result.ruled_out or best.joined(result).found is not None)


def loosely(
    shop: Shop, solver: Solver, best: Best[Solution], clock: Clock, *, large: float, gap: float
) -> tuple[float, Allocation | None]:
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


def start_from(whole: Whole, solution: Solution | None) -> dict[int, float] | None:
    if solution is None:
        return None
    label = in_order(whole.shop.cells, solution.layout)
    return whole.start(replace(solution.plans, cell=label[solution.plans.cell]), relabelled(solution.layout, label))


def solution_from(whole: Whole, values: Array, evaluator: Evaluator, solver: Solver, clock: Clock) -> Best[Solution]:
    layout = whole.placing.layout(values)
    if not whole.shop.split:
        return evaluator(whole.plans(values, layout), layout)
    paid = replace(whole.shop, option_open=whole.open_options(values))
    paid = replace(paid, route_cost=0 * paid.route_cost, option_tools=0 * paid.option_tools)
    return in_shares(
        paid, layout, evaluator, solver, clock.at_least(ProofParams.last_step), whole.placing.timing(values)
    )
