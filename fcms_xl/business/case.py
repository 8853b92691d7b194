"""The cash flows of leaving today for a design, and the figures that a controller takes from them."""

from __future__ import annotations

from collections.abc import Sequence
from itertools import accumulate

import numpy as np

from ..core.business import BusinessCase, CashFlow, MovesAlone, difference
from ..core.design import PAID_ONCE, Design
from ..core.plant import Plant


def business_case(plant: Plant, today: Design, design: Design) -> BusinessCase:
    more_bought = difference(design.costs.get("purchases", 0.0), today.costs.get("purchases", 0.0))
    investment = design.costs.get("relocations", 0.0) + max(more_bought, 0.0)
    if not today.found:
        return BusinessCase(investment, None, None, None)
    flows = cash_flows(plant, today, design)
    amounts = [flow.amount for flow in flows]
    saving, least = (difference(cost, design.total_cost) for cost in (today.total_cost, today.bound))
    most = difference(today.total_cost, design.bound)
    return BusinessCase(investment, saving, payback(amounts), irr(amounts), flows, least, most)


def with_moves_alone(plant: Plant, case: BusinessCase, today: Design, staying: Design, design: Design) -> BusinessCase:
    """Split the saving into what staying put would save, and what the moves add to that."""
    if not design.relocations:
        return case._replace(saving_without_moves=case.saving)
    amounts = [flow.amount for flow in cash_flows(plant, staying, design)]
    of_moves = MovesAlone(difference(staying.total_cost, design.total_cost), payback(amounts), irr(amounts))
    return case._replace(saving_without_moves=difference(today.total_cost, staying.total_cost), of_moves=of_moves)


def cash_flows(plant: Plant, today: Design, design: Design) -> tuple[CashFlow, ...]:
    """The start of a year is the end of the one before, so a purchase for year 3 stands in year 2."""
    running = [0.0, *map(difference, today.running_costs, design.running_costs)]
    once = map(difference, _paid_once(plant, today), _paid_once(plant, design))
    amounts = [difference(saved, -lump) for saved, lump in zip(running, once, strict=True)]
    factor = plant.settings.purchase_factor
    return tuple(CashFlow(k, amount, amount * factor(k + 1), running[k]) for k, amount in enumerate(amounts))


def _paid_once(plant: Plant, design: Design) -> list[float]:
    """Now, and at the end of each year."""
    now = sum(design.costs.get(element, 0.0) for element in PAID_ONCE if element != "purchases")
    paid = [now, *(0.0 for _ in design.running_costs)]
    for row in design.purchases:
        paid[row.year - 1] += row.count * (plant.machine_named[row.machine].purchase_cost or 0)
    return paid


def payback(amounts: Sequence[float]) -> float | None:
    """Years until the running sum, not discounted, is out of the red for good. A year's amount comes in evenly."""
    sums = list(accumulate(amounts, lambda so_far, amount: difference(so_far, -amount)))
    if sums[-1] < 0 or not any(amounts):
        return None
    last = max((year for year, so_far in enumerate(sums) if so_far < 0), default=None)
    return 0.0 if last is None else last - sums[last] / amounts[last + 1]


def irr(amounts: Sequence[float]) -> float | None:
    """The internal rate of return, if money goes out before it comes in and there is exactly one."""
    found = break_even_rates(amounts)
    return found[0] if len(found) == 1 and next(filter(None, amounts)) < 0 else None


def break_even_rates(amounts: Sequence[float]) -> list[float]:
    """Every rate above -100% at which the amounts, a year apart, are worth 0: the roots of a polynomial in 1 + rate."""
    roots = np.roots(amounts).astype(complex).tolist()
    return sorted(root.real - 1 for root in roots if root.real > 0 and not root.imag)
