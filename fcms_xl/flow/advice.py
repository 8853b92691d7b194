"""A solve, then lot sizes for its design and the curve of cost against lead time, all inside one Time limit."""

from __future__ import annotations

import math
from collections.abc import Callable, Sequence
from concurrent.futures import Executor
from dataclasses import replace
from functools import partial
from itertools import pairwise

from ..business.rivals import moves_in, without_floor
from ..core.design import Design
from ..core.flow import FlowAdvice, TradeoffPoint
from ..core.plant import Plant
from ..core.problems import Place, Problem
from ..core.queue_estimate import flow_of
from ..search.solve import solve_plant
from ..solvers.clock import Clock
from ..solvers.parallel import CORES, run_all
from ..tables.flow_checks import lacking_for_lead_time
from .lots import lot_sizes
from .points import MOST_POINTS, point_of, unbeaten

SOLVE_SHARE, LOTS_SHARE = 0.35, 0.2
"""Of the time that is left."""
PRICES = (0.03, 0.0003, 30, 0.3, 0.01, 0.1, 0.003, 1)
"""What the whole lead time of the design in hand is taken to cost, as a share of its total: a solve for each. The
ends of the curve come early, in case time runs out."""
FIRST_ROUND = 0.95
"""Its share of the time. Solves that end early leave the rest for the widest gaps in the curve."""
LONG_QUEUES = 5
"""A lead time over this many times the work is too arbitrary to set the prices by."""


def solve_with_advice(
    plant: Plant, clock: Clock, executor: Executor | None, study: Callable[[Plant, Clock], tuple[Plant, Design]]
) -> Design:
    """``study`` is a whole Solve. It gives the plant back, with the families as its cells if none was listed."""
    if lacking := lacking_for_lead_time(plant):
        problem = Problem(f"These data give no lead time. {lacking.advice}", Place(lacking.sheet))
        return Design("invalid", (problem, *plant.warnings))
    clock = clock.within(plant.settings.time_limit)
    plant, design = study(plant, clock.within(clock.left * SOLVE_SHARE))
    if design.status == "unknown" and clock.left:
        plant, design = study(plant, clock.within(clock.left / 2))
    if not design.found:
        return design
    clock.say("Choosing lot sizes")
    lots = lot_sizes(plant, design, clock.within(clock.left * LOTS_SHARE))
    advice = FlowAdvice(tradeoff(plant, design, clock, executor), lots)
    return replace(design, flow_advice=advice, stopped="interrupted" if clock.stopped else design.stopped)


def tradeoff(plant: Plant, design: Design, clock: Clock, executor: Executor | None) -> tuple[TradeoffPoint, ...]:
    """Max load and all other limits hold, but for Max lead time."""
    on_its_floor, design = design, without_floor(plant, design)
    start = replace(design, today=None, stages=())
    priced = [_at_price(plant, design, price) for price in PRICES]
    found = unbeaten([point_of(design), *_solved(priced, start, clock, executor, FIRST_ROUND)])
    gaps = sorted(pairwise(found), key=lambda pair: -_area(*pair))[: MOST_POINTS - 1 - len(PRICES)]
    if gaps and clock.left > (1 - FIRST_ROUND) * 2 * plant.settings.time_limit:
        capped = [_within(plant, math.sqrt(slow.lead_time * quick.lead_time)) for slow, quick in gaps]
        found = unbeaten([*found, *_solved(capped, start, clock, executor, 1)])
    # No floor is planned for the other points. Theirs is taken to cost what the design's does.
    floor_cost = on_its_floor.total_cost - design.total_cost
    shifts = moves_in(on_its_floor) - moves_in(design)
    return tuple(
        it._replace(total_cost=it.total_cost + floor_cost, relocations=it.relocations + shifts) for it in found
    )


def _area(slow: TradeoffPoint, quick: TradeoffPoint) -> float:
    return (quick.total_cost - slow.total_cost) * (1 - quick.lead_time / slow.lead_time)


def _at_price(plant: Plant, design: Design, price: float) -> Plant:
    """Every unit gets one value, so that the holding cost is a price on the mean lead time."""
    settings, mean = plant.settings, design.flow and design.flow.mean
    days = min(mean.days, LONG_QUEUES * mean.work) if mean and mean.work else settings.working_days / 10
    units = sum(demand * weight for row in plant.demands.values() for demand, weight in zip(row, settings.weights))
    value = price * (design.total_cost or 1e4) * settings.working_days / (days * units or 1)
    parts = tuple(row._replace(unit_value=value) for row in plant.parts)
    return replace(plant, parts=parts, settings=replace(settings, holding_rate=1, max_lead_time=None))


def _within(plant: Plant, days: float) -> Plant:
    return replace(plant, settings=replace(plant.settings, holding_rate=0, max_lead_time=days))


def _solved(
    plants: Sequence[Plant], start: Design, clock: Clock, executor: Executor | None, share: float
) -> list[TradeoffPoint | None]:
    each = clock.left * share / math.ceil(len(plants) / CORES)
    jobs = [partial(_point, plant, start) for plant in plants]
    return run_all(jobs, len(plants[0].routes), "Trading cost against lead time", clock, executor, each)


def _point(plant: Plant, start: Design, clock: Clock) -> TradeoffPoint | None:
    design = solve_plant(plant, clock, start, cost_only=True)
    return point_of(replace(design, flow=flow_of(plant, design)))
