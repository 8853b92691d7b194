"""A design's total and limits as smooth functions of its lot sizes, and their least total.

The descent works on the logarithms of the sizes, with an augmented Lagrangian for the limits. The variability of
arrivals stays as it is. An array has a row for each kind of year,
and a column for each part or each station.
"""

from __future__ import annotations

import math
from functools import partial

import numpy as np

from ..core.design import Design
from ..core.plant import Plant
from ..core.queue_estimate import estimate_of
from ..core.queue_formulas import erlang_c
from ..core.queue_network import Floats, ratio, sums
from ..solvers.clock import Clock
from .descent import Slope, descend

ROUNDS = 8
"""Of the prices on the limits."""
STIFFNESS = 5.0
"""The first round's weight on a broken limit. It triples in each."""
STEEP = 0.995
"""Past this load the waiting goes on in a straight line, so that a step too far has a finite cost."""
TIE_BREAK = 1e-3
"""Without a holding cost: the weight of the lead time, which decides the lots that cost nothing to set up."""


class LotModel:
    def __init__(self, plant: Plant, design: Design, longest: float | None) -> None:
        estimate, settings = estimate_of(plant, design.plans, design.stations), plant.settings
        network, parts = estimate.network, len(plant.parts)
        self.longest, self.highest_load = longest, min(plant.highest_load, STEEP)
        copies = np.maximum(estimate.copies_by_year(design.purchases), 1)
        _, years, kind = np.unique(np.hstack([network.demand, copies]), True, True, axis=0)
        weights, demand = sums(kind.ravel(), np.array(settings.weights), len(years))[:, None], network.demand[years]
        self.network, self.copies, self.daily = network, copies[years], demand / network.working_days
        self.spread = (estimate.arrivals + network.variability**2) / 2
        self.repairs = network.downtime * network.repair
        self.least = np.ceil(np.maximum(network.units_per_move, 1) - 1e-9)
        self.most = np.maximum(np.maximum(network.demand.max(0), network.lot), self.least)
        idle = ~network.demand.any(0)
        self.start = np.where(idle, np.maximum(network.lot, self.least), np.clip(network.lot, self.least, self.most))

        share, up = network.share[network.plan], 1 - network.downtime[network.station]
        self.share = share * network.queued[network.station]
        self.setup, self.unit = setup, unit = network.setup / up, network.unit_time / up

        def by_part(amounts: Floats) -> Floats:
            return sums(network.visitor, share * amounts, parts)

        gained = network.overlap / up
        self.days_a_unit = by_part(unit - gained)
        self.days_a_lot = by_part(
            setup + network.wait + network.move + gained * network.units_per_move[network.visitor]
        )

        cost, tonnes = _setups(plant, design)
        self.setup_cost = (weights * demand).sum(0) * cost
        self.holding = weights * self.daily * network.value * settings.holding_rate
        self.mix = ratio(demand, demand.sum(1, keepdims=True))
        # The part of the total that lot sizes can change.
        days = self.days_a_lot + self.days_a_unit * self.start
        self.scale = float(self.setup_cost @ (1 / self.start) + (self.holding * days).sum()) or 1
        if not plant.has_holding_cost:
            self.holding = self.mix * TIE_BREAK * self.scale / (float((self.mix * days).sum()) or 1)
        # Setups may use what the cap leaves over in the worst year.
        spare = math.inf if settings.carbon_cap is None else settings.carbon_cap - design.emissions
        self.emitted = ratio(demand * tonnes, ((demand * tonnes) @ (1 / network.lot) + spare)[:, None])

    def best(self, margin: float, clock: Clock) -> Floats:
        """With this share of each limit left free."""
        logs, least, most = np.log(self.start), np.log(self.least), np.log(self.most)
        prices, stiffness = np.zeros((len(self.daily), self.copies.shape[1] + 2)), STIFFNESS
        for _ in range(ROUNDS):
            lagrangian = partial(self._lagrangian, margin, prices, stiffness)
            logs = descend(lambda at: lagrangian(at)[0], logs, least, most, clock)  # noqa: B023
            before, prices = prices, lagrangian(logs)[1]
            if np.abs(prices - before).max() <= stiffness * margin / 4 or not clock.left:
                break
            stiffness *= 3
        return np.exp(logs)

    def _lagrangian(self, margin: float, prices: Floats, stiffness: float, logs: Floats) -> tuple[Slope, Floats]:
        """Also the next prices of the limits: of each station's load, of the lead time and of the emissions."""
        network, lot = self.network, np.exp(logs)
        size, station = lot[network.visitor], network.station
        time, rate = self.setup + size * self.unit, self.daily[:, network.visitor] * self.share / size
        busy, squares = (np.array([network.by_station(row) for row in rate * time**power]) for power in (1, 2))
        queue, slope = self._queue(busy)
        residual = self.spread * ratio(squares, busy) + self.repairs
        waits = [sums(network.visitor, row[station] * self.share, len(lot)) for row in queue * residual]
        days = self.days_a_lot + self.days_a_unit * lot + np.array(waits)

        per_day = 1 / self.longest if self.longest else 0
        limit = self.copies * self.highest_load
        used = np.column_stack([busy / limit, (self.mix * days).sum(1) * per_day, self.emitted @ (1 / lot)])
        next_prices = np.maximum(prices + stiffness * (used - 1 + margin), 0)
        cost = (self.setup_cost @ (1 / lot) + (self.holding * days).sum()) / self.scale
        value = cost + (next_prices**2 - prices**2).sum() / (2 * stiffness)

        # The chain rule, backwards: what one more of each amount adds to the value.
        of_days = self.holding / self.scale + next_prices[:, -2:-1] * self.mix * per_day
        of_waiting = np.array([network.by_station(row[network.visitor] * self.share) for row in of_days])
        of_squares = of_waiting * self.spread * ratio(queue, busy)
        of_busy = of_waiting * slope * residual - of_squares * ratio(squares, busy) + next_prices[:, :-2] / limit
        of_busy, of_squares = (rate * of_busy[:, station]).sum(0), (rate * of_squares[:, station]).sum(0)
        falling = sums(network.visitor, of_busy * self.setup + of_squares * self.setup**2, len(lot))
        falling += (self.setup_cost / self.scale + next_prices[:, -1] @ self.emitted) / lot
        rising = sums(network.visitor, of_squares * (size * self.unit) ** 2, len(lot))
        rising += of_days.sum(0) * self.days_a_unit * lot
        return Slope(float(value), rising - falling, np.abs(rising) + np.abs(falling)), next_prices

    def _queue(self, busy: Floats) -> tuple[Floats, Floats]:
        """The waiting for each day of a lot's residual time, and its slope."""
        within, step = np.minimum(busy, STEEP * self.copies), 1e-7
        here, there = (erlang_c(self.copies, at) / (self.copies - at) for at in (within, within + step))
        slope = (there - here) / step
        return here + slope * (busy - within), slope


def _setups(plant: Plant, design: Design) -> tuple[Floats, Floats]:
    """By part: what the setups of one lot cost, and the tonnes that they emit."""
    settings = plant.settings
    cost, tonnes = dict.fromkeys(plant.part_named, 0.0), dict.fromkeys(plant.part_named, 0.0)
    for plan in design.plans:
        for stop, step in zip(plan.steps, plant.steps[plan.part][plan.route]):
            machine, time = plant.machine_named[stop.machine], (step[stop.machine].setup or 0) * plan.share
            kwh = time * (machine.energy_use or 0)
            emitted = kwh * settings.emission_factor / 1000
            running = time * ((plant.rate(plan.part, stop.machine) or 0) + (machine.maintenance_cost or 0))
            cost[plan.part] += running + kwh * settings.energy_price + emitted * settings.carbon_price
            tonnes[plan.part] += emitted
    return np.array(list(cost.values())), np.array(list(tonnes.values()))
