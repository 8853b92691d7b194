"""What must be true: the value of each main input at which the design stops paying.

The design keeps its layout and plans, and buys only the machines that the demand then needs. Today is solved again
for each value that is tried, as it could run otherwise there. The value is found by the secant method, from the guess
that today would not change.
"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from ..core.business import BreakEven, difference
from ..core.design import PAID_ONCE, Design
from ..core.floor_costing import with_floor
from ..core.plant import Plant
from ..search.solve import solve_plant
from ..solvers.clock import Clock
from .rivals import but_staff, recosted
from .staging import least_seconds, to_within
from .today import Today

RELOCATION, DEMAND, HOLDING, TRAVEL = "Relocation cost", "Demand", "Holding rate", "Travel cost"
NEAR = 0.01
"""A value is no mere estimate if the saving there is proven to be 0, to within this share of the saving now."""
TRIALS = 6


class _Input(NamedTuple):
    title: str
    now: float
    elements: list[str]
    """The costs that grow in proportion to it."""
    scaled: Callable[[Plant, float], Plant]


def break_evens(plant: Plant, today: Today, design: Design, clock: Clock) -> tuple[BreakEven, ...]:
    """First the input that has to change by the smallest factor. Empty unless there is a saving."""
    saving = difference(but_staff(today.design), but_staff(design)) if today.design.found else 0
    if saving <= 0:
        return ()
    clock.say("Finding what must be true")
    rows, inputs = [], list(_inputs(plant, design))
    for done, each in enumerate(inputs):
        slope = sum(difference(today.design.costs.get(it, 0), design.costs.get(it, 0)) for it in each.elements)
        own = clock.within(max(clock.left / (len(inputs) - done), least_seconds(plant))).silent()
        saving_at = partial(_saving_at, plant, today, design, each, NEAR * saving / 2, own)
        first = max(0.0, 1 - saving / slope) if slope else 0.0
        jumps = each.title == DEMAND and _jumps(plant, today.design, design, outlay=slope - saving > NEAR * saving)
        factor, sure = _root(saving_at, saving, max(first, 0.5) if jumps else first)
        sure = sure and not jumps and "holding" not in each.elements and today.design.bound > but_staff(design)
        rows.append(BreakEven(each.title, each.now, None if factor is None else factor * each.now, not sure))
    if design.relocations:
        now, gap = design.costs["relocations"], today.design.total_cost - today.design.bound
        rows.append(BreakEven(RELOCATION, now, now + saving, gap > NEAR * saving))
    return tuple(sorted(rows, key=_distance))


def _jumps(plant: Plant, today: Design, design: Design, *, outlay: bool) -> bool:
    """Whether the saving may be 0 at several demands: purchases fall away, or a limit stops binding today.

    With an outlay to earn back, the second cannot make it so: less demand then only ever lowers the saving.
    """
    limited = plant.settings.carbon_cap is not None or any(row.capacity is not None for row in plant.machines)
    return bool(design.purchases or today.purchases or (limited and not outlay))


def _distance(row: BreakEven) -> tuple[bool, float]:
    """Half and double are equally far."""
    factor = row.value / row.now if row.value and row.now else 0
    return row.value is None, round(abs(math.log(factor)), 9) if factor > 0 else math.inf


def _inputs(plant: Plant, design: Design) -> Iterator[_Input]:
    settings = plant.settings
    kind = "intercell" if settings.intercell_move_cost else "intracell"
    if price := getattr(settings, f"{kind}_move_cost"):
        yield _Input(f"{kind.capitalize()} move cost", price, [f"{kind}_moves"], partial(_setting, f"{kind}_move_cost"))
    if "travel" in design.costs:
        yield _Input(TRAVEL, settings.travel_cost, ["travel"], partial(_setting, "travel_cost"))
    if units := sum(row.demand for row in design.parts):
        yield _Input(DEMAND, units, [element for element in design.costs if element not in PAID_ONCE], _demand)
    if plant.has_holding_cost:
        yield _Input(HOLDING, settings.holding_rate, ["holding"], partial(_setting, "holding_rate"))


def _setting(field: str, plant: Plant, factor: float) -> Plant:
    return replace(plant, settings=replace(plant.settings, **{field: getattr(plant.settings, field) * factor}))


def _demand(plant: Plant, factor: float) -> Plant:
    return replace(
        plant,
        parts=tuple(row._replace(demand=row.demand * factor) for row in plant.parts),
        demand_by_year=tuple(row._replace(demand=row.demand * factor) for row in plant.demand_by_year),
    )


def _saving_at(
    plant: Plant, today: Today, design: Design, each: _Input, gap: float, clock: Clock, factor: float
) -> tuple[float, float] | None:
    """The least and the most that it can be. None without time, or if the design or today breaks a limit there."""
    if clock.left < least_seconds(plant) / 2:
        return None
    changed, choices = each.scaled(plant, factor), [design]
    if each.title == DEMAND and design.purchases:
        choices.append(replace(design, stations=tuple(row._replace(bought=0) for row in design.stations)))
    if not (costs := [_cost(changed, then, design) for it in choices if (then := recosted(changed, it, design))]):
        return None
    cost = min(costs)
    standing = to_within(each.scaled(today.plant, factor), gap, today.design.total_cost * max(factor, 1))
    found = solve_plant(standing, clock.within(max(clock.left / 2, least_seconds(plant))), today.design, cost_only=True)
    if not found.found:
        return None
    ways_to_run = [found, recosted(standing, today.design, today.design)]
    most = min(_cost(standing, way, today.design) for way in ways_to_run if way)
    return found.bound - cost, most - cost


def _cost(plant: Plant, design: Design, priced: Design) -> float:
    """Return the design's cost without its staff, on the floor of ``priced`` if that has one."""
    return but_staff(with_floor(plant, design, priced.floor) if priced.floor else design)


def _root(
    saving_at: Callable[[float], tuple[float, float] | None], saving: float, factor: float
) -> tuple[float | None, bool]:
    """From a first ``factor``: that at which the saving is 0, or None if it pays even at 0; and if that is proven."""
    pays, loses = (1.0, saving), None
    for _ in range(TRIALS):
        if (found := saving_at(factor)) is None:
            break
        least, most = found
        if not factor and most > 0:
            return None, least > 0
        if abs(most) <= NEAR * saving / 2:
            return factor, least >= -NEAR * saving
        earlier = pays
        pays, loses = ((factor, most), loses) if most > 0 else (pays, (factor, most))
        (first, gain), (second, other) = pays, loses or earlier
        if gain == other:
            break
        factor = max(0.0, first - gain * (second - first) / (other - gain))
    return factor or None, False
