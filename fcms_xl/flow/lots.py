"""Lot sizes that lower the total of a design whose plans and machines stay.

Larger lots save setups; smaller ones shorten every lot's time and every queue. The best sizes of a smooth model are
rounded, and then costed like any other design.
"""

from __future__ import annotations

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace

import numpy as np

from ..core.business import difference
from ..core.costing import Breach, cost_design
from ..core.design import Design
from ..core.fit import fits
from ..core.floor_costing import with_floor
from ..core.flow import LotSizes
from ..core.plant import Plant
from ..core.queue_estimate import estimate_of
from ..core.queue_network import Floats
from ..solvers.clock import Clock
from .lot_model import LotModel

MARGINS = (0.002, 0.01, 0.04)
"""Room that is kept under each limit, for the rounding. The next is tried if the rounded sizes break one."""
ROOMY = 20
"""Times the lead time without queues: that of one machine at 95%."""


def lot_sizes(plant: Plant, design: Design, clock: Clock) -> LotSizes:
    """The sizes as they are, if no better ones are found. Where nothing else holds the lead time, it may not grow."""
    days = design.flow.lead_time if design.flow else None
    best = LotSizes({row.part: row.lot_size or 1 for row in plant.parts}, design.total_cost, days)
    longest = plant.settings.max_lead_time if plant.weighs_queues else days or _roomy(plant, design)
    if not any(map(any, plant.demands.values())):
        return best
    model = LotModel(plant, design, longest)
    for margin in MARGINS:
        found = [_costed(plant, design, sizes, longest) for sizes in _rounded(model.best(margin, clock), model.least)]
        better = [it for it in found if it and _order(it, design) < _order(best, design)]
        if better or all(found) or not clock.left:
            return min(better, key=lambda it: _order(it, design), default=best)
    return best


def _roomy(plant: Plant, design: Design) -> float:
    """A lead time to keep to, for a design that has no steady one."""
    estimate = estimate_of(plant, design.plans, design.stations)
    return ROOMY * max(estimate.mean_lead_time(year)[0] for year in estimate.years)


def _order(lots: LotSizes, design: Design) -> tuple[float, float]:
    """The total first, and then the lead time."""
    return difference(lots.total_cost, design.total_cost), float("inf") if lots.lead_time is None else lots.lead_time


def _rounded(sizes: Floats, least: Floats) -> Iterator[Floats]:
    """Whole numbers of two digits: the nearest, and the next larger, which never adds to a load."""
    step = 10 ** np.maximum(np.floor(np.log10(sizes)) - 1, 0)
    for whole in (np.round(sizes / step), np.ceil(sizes / step - 1e-6)):
        yield np.maximum(whole * step, least)


def _costed(plant: Plant, design: Design, sizes: Floats, longest: float | None) -> LotSizes | None:
    """None if the design breaks a limit with these sizes, or would have to buy a machine sooner."""
    named = dict(zip(plant.part_named, sizes.tolist()))
    resized = replace(plant, parts=tuple(row._replace(lot_size=named[row.part]) for row in plant.parts))
    owned, bought = ({row.stop: getattr(row, field) for row in design.stations} for field in ("count", "bought"))
    flow = estimate_of(resized, design.plans, design.stations).outcome(design.purchases)[0]
    if flow.mean and fits(flow.highest_load, plant.highest_load) and fits(flow.mean.days, longest):
        with suppress(Breach):
            found = cost_design(resized, design.plans, owned, design.employees, bought)
            found = with_floor(resized, found, design.floor) if design.floor else found
            return LotSizes(named, found.total_cost, (found.flow or flow).lead_time)
    return None
