"""The figures of the queueing estimate for each option, step and machine. All are 0 unless lead time counts."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from ...model.shop import Shop
from ...solvers.matrix import Array


class Periods(NamedTuple):
    """Where lead time counts, each run of years with the same demand is a period. Else they are the shop's."""

    years: Array
    demand: Array
    holding: Array
    """Part by period: the units a year, and the holding cost of one day of lead time."""


class Timing(NamedTuple):
    """The fields of the same names in records.py, by the shop's options, steps and machines."""

    lot_days: Array
    """On the machine."""
    days: Array
    square: Array
    unit_days: Array
    slowdown: Array
    between_days: Array
    inside_days: Array
    ahead: Array
    busy_per_load: Array
    repair_days: Array
    time_variability: Array
    """Squared."""


def periods_of(shop: Shop) -> Periods:
    plant, settings = shop.plant, shop.plant.settings
    if not plant.weighs_queues:
        return Periods(shop.years, shop.demand, 0 * shop.demand)
    demand = np.array(list(plant.demands.values()), float)
    first = np.flatnonzero(np.diff(demand, prepend=-1).any(0))
    value = np.array([row.unit_value or 0 for row in plant.parts]) * settings.holding_rate / settings.working_days
    return Periods(first + 1, demand[:, first], np.add.reduceat(demand * settings.weights, first, 1) * value[:, None])


def timing_of(shop: Shop) -> Timing:
    plant, settings, machine = shop.plant, shop.plant.settings, shop.option_machine
    if not plant.weighs_queues:
        return Timing(
            *[np.zeros(size) for size in [len(machine)] * 5 + [len(shop.step_route)] * 3 + [len(shop.capacity)] * 3]
        )
    capacity, downtime, repair = (
        np.array([getattr(row, field) or 0 for row in plant.machines], float)
        for field in ("capacity", "downtime", "repair_time")
    )
    spread = [
        settings.time_variability if row.time_variability is None else row.time_variability for row in plant.machines
    ]
    pace, slowdown = settings.working_days / np.where(capacity > 0, capacity, capacity.max()), 1 / (1 - downtime)
    lot, batch = np.array([(row.lot_size or 1, row.units_per_move or 1) for row in plant.parts], float).T
    steps = [plant.steps[part][route] for part, route in shop.route_names]
    places = zip(shop.option_route.tolist(), shop.step_position[shop.option_step].tolist(), machine.tolist())
    rows = [steps[route][position][plant.machines[m].machine] for route, position, m in places]
    time, wait = np.array([(row.time or 0, row.wait or 0) for row in rows], float).T
    lot_days = shop.option_time * lot[shop.option_part] * (pace * slowdown)[machine]
    chosen, fixed = _moves(shop)
    return Timing(
        lot_days=lot_days,
        days=lot_days + wait + fixed[shop.option_step] * settings.intercell_move_time,
        square=lot_days**2 / lot[shop.option_part] / settings.working_days,
        unit_days=time * pace[machine],
        slowdown=slowdown[machine],
        between_days=chosen * settings.intercell_move_time,
        inside_days=chosen * settings.intracell_move_time,
        ahead=chosen * settings.overlap_in_a_cell * np.maximum(lot - batch, 0)[shop.route_part[shop.step_route]],
        busy_per_load=slowdown / np.where(capacity > 0, capacity, np.inf),
        repair_days=downtime * repair * pace,
        time_variability=np.square(spread),
    )


def _moves(shop: Shop) -> tuple[Array, Array]:
    """By step: whether the cells decide how long the move to it takes, and whether it is intercell in any layout.

    Two shared steps in a row are taken to be on their first-listed machines.
    """
    machine = shop.option_machine[shop.options[:-1]]
    in_order = np.argsort(shop.steps[shop.step_route] + shop.step_position)
    before = machine[in_order[shop.steps[shop.step_route] + shop.step_position - 1]]
    follows, shared = shop.step_position > 0, shop.cells.shared[machine] | shop.cells.shared[before]
    return follows & ~shared, follows & shared & (machine != before)
