"""The lead-time estimate of ``core/queue_estimate.py`` by option and by step, for bounds. Times are in working days.

No design has a shorter lead time than these arrays give: arrivals are as smooth as they can be, and overlap as long.
"""

from __future__ import annotations

from dataclasses import dataclass
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from ..core.queue_formulas import erlang_c, least_arrival_variability
from ..core.queue_network import ratio
from ..solvers.matrix import Array
from .plans import Plans
from .shop import Shop

MOST_SEASONS = 5
"""With more distinct years, neighbours are merged and take their lowest demand."""


class Days(NamedTuple):
    """What a lot spends outside the queues."""

    route: Array
    """On the moves to and from shared machines."""
    option: Array
    between: Array
    inside: Array
    """By step: on the move to it from another cell; and from within the cell, less what overlap gains."""

    def of(self, plans: Plans) -> Array:
        step, moved = plans.shop.option_step[plans.option], plans.machine != np.roll(plans.machine, 1)
        moving = np.where(plans.cell != np.roll(plans.cell, 1), self.between[step], moved * self.inside[step])
        return np.asarray(self.route[plans.route] + np.bincount(plans.owner, self.option[plans.option] + moving))


@dataclass(frozen=True)
class Queues:
    """A *season* is a run of years with the same demand."""

    last_years: Array
    """Of the seasons, from 1."""
    holding: Array
    share: Array
    """Part by season: the present cost of one day of its lead time, and its weight in the mean lead time."""
    busy: Array
    residual: Array
    """Option by season: the copies that it keeps busy, and the days of work in hand that an arrival finds from it."""
    days: Days

    @staticmethod
    def of(shop: Shop) -> Queues:
        plant, settings, m = shop.plant, shop.plant.settings, shop.option_machine
        yearly = np.array(list(plant.demands.values()), float)
        firsts = np.flatnonzero(np.r_[True, np.diff(yearly).any(0)])
        firsts = firsts[np.unique(np.linspace(0, len(firsts), MOST_SEASONS, endpoint=False).astype(int))]
        demand = np.minimum.reduceat(yearly, firsts, axis=1)
        value = np.array([row.unit_value or 0 for row in plant.parts]) * settings.holding_rate / settings.working_days

        capacity = np.array([row.capacity or 0.0 for row in plant.machines])
        pace = settings.working_days / np.where(capacity > 0, capacity, capacity.max())
        down = np.array([row.downtime or 0.0 for row in plant.machines])
        repair = np.array([row.repair_time or 0.0 for row in plant.machines]) * pace
        spread = [
            settings.time_variability if it.time_variability is None else it.time_variability for it in plant.machines
        ]
        variability = np.array([*map(least_arrival_variability(plant).get, plant.machine_named)]) + np.square(spread)

        lot = np.array([row.lot_size or 1.0 for row in plant.parts])
        unit_days = shop.option_time * (pace / (1 - down))[m]
        lot_days = unit_days * lot[shop.option_part]
        busy = (unit_days * (capacity > 0)[m] / settings.working_days)[:, None] * demand[shop.option_part]
        return Queues(
            last_years=np.r_[firsts[1:], yearly.shape[1]],
            holding=value[:, None] * np.add.reduceat(yearly * settings.weights, firsts, axis=1),
            share=ratio(demand, np.maximum.reduceat(yearly.sum(0), firsts)[None, :]),
            busy=busy,
            residual=busy * (variability[m] * lot_days / 2 + (down * repair)[m])[:, None],
            days=_days(shop, lot, lot_days, pace, down),
        )


def _days(shop: Shop, lot: Array, lot_days: Array, pace: Array, down: Array) -> Days:
    plant, settings, m, route = shop.plant, shop.plant.settings, shop.option_machine, shop.step_route
    steps = [plant.steps[part][name] for part, name in shop.route_names]
    rows = [row for r, at in zip(route.tolist(), shop.step_position.tolist()) for row in steps[r][at].values()]
    run = np.array([row.time or 0.0 for row in rows]) * pace[m]
    ahead = np.maximum(lot - [row.units_per_move or 1 for row in plant.parts], 0)[shop.route_part[route]]
    longest, slowed = (np.maximum.reduceat(it, shop.options[:-1]) for it in (run, 1 / (1 - down[m])))
    stretched = np.maximum.reduceat(run / (1 - down[m]), shop.options[:-1])
    gain = ahead * np.minimum(np.roll(stretched, 1), np.roll(slowed, 1) * longest) * settings.overlap_in_a_cell

    shared = shop.cells.shared[m[shop.options[:-1]]]
    direct = ~shared & (shop.step_position > 0) & (shop.step_position == np.roll(shop.step_position, 1) + 1)
    direct[shop.steps[:-1]] = False
    named = {row.machine for row in plant.machines if row.shared}
    outings = [
        sum(a.keys().isdisjoint(b) and not named.isdisjoint({*a, *b}) for a, b in pairwise(own)) for own in steps
    ]
    return Days(
        route=np.array(outings, float) * settings.intercell_move_time,
        option=lot_days + [row.wait or 0.0 for row in rows],
        between=direct * float(settings.intercell_move_time),
        inside=direct * (settings.intracell_move_time - gain),
    )


def waiting_factor(copies: Array, busy: Array) -> Array:
    """Times a station's ``residual``, this is its waiting. It rises with the load, and its inverse is convex."""
    full = busy >= copies
    return np.where(full, np.inf, ratio(erlang_c(copies, np.where(full, 0, busy)), busy * (copies - busy)))
