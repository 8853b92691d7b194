"""A design simulated by Ciw, from the plant's own rows. For plain designs: no failures, moves, waits or overlap."""

from __future__ import annotations

import random
from collections import Counter
from typing import Any, NamedTuple

import ciw
import numpy as np

from fcms_xl.core.design import Design, Plan
from fcms_xl.core.plant import Plant

BATCHES, STUDENT_T = 10, 2.262


class Played(NamedTuple):
    """``error`` is half a 95% interval."""

    lead_time: float
    error: float
    visits: int


class _StepTimes(ciw.dists.Distribution):  # type: ignore[misc]
    """Ciw has one distribution for a class at a node, but a plan may come back to a station with another time."""

    def __init__(self, means: list[float], variability: float) -> None:
        self.means, self.shape = means, variability**-2

    def sample(self, t: Any = None, ind: Any = None) -> float:
        return random.gammavariate(self.shape, self.means[len(ind.data_records)] / self.shape)


def by_ciw(plant: Plant, design: Design, visits: int, seed: int = 0) -> Played:
    """Plays about this many visits. The first batch of lots only fills the shop."""
    plans = {plan.part: plan for plan in design.plans}
    lots = {row.part: row.lot_size or 1 for row in plant.parts}
    rates = {row.part: row.demand / lots[row.part] / plant.settings.working_days for row in plant.parts}
    ciw.seed(seed)
    simulation = ciw.Simulation(_network(plant, design, rates))
    simulation.simulate_until_max_time(visits / sum(rates[part] * len(plan.steps) for part, plan in plans.items()))
    done = simulation.nodes[-1].all_individuals
    parts = [lot.customer_class for lot in done]
    # Each part counts with its demand, however many of its lots this run happened to release.
    counts, demand = Counter(parts), {row.part: row.demand for row in plant.parts}
    weights = np.array([demand[part] / counts[part] for part in parts])
    days = np.array([lot.data_records[-1].exit_date - lot.data_records[0].arrival_date for lot in done])
    by_part = {part: days[np.array(parts) == part].mean() for part in counts}
    usual = np.array([by_part[part] for part in parts])
    days += np.average(usual, weights=weights) - usual
    batches = np.array_split(np.arange(len(done)), BATCHES + 1)[1:]
    means = [np.average(days[batch], weights=weights[batch]) for batch in batches]
    error = STUDENT_T * np.std(means, ddof=1) / BATCHES**0.5
    return Played(float(np.mean(means)), float(error), sum(len(lot.data_records) for lot in done))


def _network(plant: Plant, design: Design, rates: dict[str, float]) -> Any:
    """A customer class for each part, and a node for each station."""
    settings, stops = plant.settings, [row.stop for row in design.stations]
    shape = settings.order_variability**-2

    def releases(plan: Plan) -> list[Any]:
        between = ciw.dists.Gamma(shape, 1 / rates[plan.part] / shape)
        return [between if stop == plan.steps[0] else None for stop in stops]

    def times(plan: Plan) -> list[Any]:
        lot = plant.part_named[plan.part].lot_size or 1
        means = [
            ((row.setup or 0) + lot * (row.time or 0)) / (plant.machine_named[row.machine].capacity or 1)
            for row in plant.operations[plan.part][plan.route]
        ]
        return [_StepTimes([mean * settings.working_days for mean in means], settings.time_variability)] * len(stops)

    def route(plan: Plan) -> Any:
        return ciw.routing.ProcessBased(lambda *_: [stops.index(stop) + 1 for stop in plan.steps[1:]])

    return ciw.create_network(
        arrival_distributions={plan.part: releases(plan) for plan in design.plans},
        service_distributions={plan.part: times(plan) for plan in design.plans},
        routing={plan.part: route(plan) for plan in design.plans},
        number_of_servers=[row.count for row in design.stations],
    )
