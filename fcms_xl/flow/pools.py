"""What it costs in lead time that the copies of a machine stand in several cells, each with a queue of its own."""

from __future__ import annotations

from collections import Counter

import numpy as np

from ..core.design import Design, Stop
from ..core.flow import Flow
from ..core.plant import Plant
from ..core.queue_estimate import Estimate
from ..core.queue_network import network_of


def cells_of_machines(design: Design) -> Counter[str]:
    return Counter(row.machine for row in design.stations)


def days_lost(plant: Plant, design: Design, flow: Flow) -> dict[str, float]:
    """By split machine, the most first: the days of mean lead time that one queue for all its copies would save."""
    split = [machine for machine, cells in cells_of_machines(design).items() if cells > 1]
    if not split or not flow.mean:
        return {}
    copies, apart = Counter[str](), dict.fromkeys(plant.machine_named, 0.0)
    for row in flow.queues:
        copies[row.machine] += row.copies
        apart[row.machine] += row.days_added
    pools = {machine: Stop(machine, None) for machine in copies}
    plans = [plan._replace(steps=tuple(pools[stop.machine] for stop in plan.steps)) for plan in design.plans]
    counts, year = np.array(list(copies.values())), flow.year - 1
    pooled = Estimate(plant, network_of(plant, plans, list(pools.values())), counts)
    together = dict(zip(pools, (pooled.waiting(year, counts) * pooled.mean_lead_time(year)[1]).tolist()))
    lost = {machine: apart[machine] - together[machine] for machine in split}
    return {machine: days for machine, days in sorted(lost.items(), key=lambda item: -item[1]) if days > 0}
