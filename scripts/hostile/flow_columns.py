"""Adds the columns and settings on load and lead time to a drawn plant."""

from __future__ import annotations

from dataclasses import replace
from random import Random

from fcms_xl.core.plant import Plant

from .costing import lead_time_of
from .optimum import choices, optimum
from .shop import Shop

LIMITED, QUEUED = 0.2, 0.5
"""The share of plants with Max load or Downtime; and of those that allow it, the share whose queues count."""
MOST_CHOICES = 1500
"""Layouts times plans. With queues the oracle costs every one."""


def with_flow_columns(plant: Plant, random: Random) -> Plant:
    if not any(row.capacity for row in plant.machines):
        return plant
    if random.random() < LIMITED:
        plant = _with_less_room(plant, random)
    if plant.stepped and len(plant.parts) <= 5 and random.random() < QUEUED:
        queued = _with_queues(plant, random)
        if queued.weighs_queues and sum(1 for _ in zip(range(MOST_CHOICES), choices(Shop(queued)))) < MOST_CHOICES:
            return _with_max_lead_time(queued, random)
    return plant


def _with_less_room(plant: Plant, random: Random) -> Plant:
    """Mostly the Capacity rises to match, so that the limit stays near the loads."""
    most, machines = random.choice((1, 0.85, 0.5, 0.999, 0.7)), []
    matched = most if random.random() < 0.7 else 1
    for row in plant.machines:
        down = random.choice((0, 0.1, 0.07, 0.5, 1 / 3))
        machines.append(
            row._replace(capacity=row.capacity / matched / (1 - down), downtime=down) if row.capacity else row
        )
    return replace(plant, machines=tuple(machines), settings=replace(plant.settings, max_load=most))


def _with_queues(plant: Plant, random: Random) -> Plant:
    pick = random.choice
    settings = replace(
        plant.settings,
        holding_rate=pick((0.25, 0.25, 0.03, 1)),
        working_days=pick((250, 220, 365)),
        order_variability=pick((1, 1, 1, 0, 0.4, 2)),
        time_variability=pick((0.5, 0, 1.5)),
        intercell_move_time=pick((0, 0.5, 20)),
        intracell_move_time=pick((0, 0, 0.1, 5)),
        overlap_in_a_cell=pick((False, True)),
    )
    values, room = (None, 0.3, 10, 80, 2500), (1, 1.02, 1.2, 1.2, 1.5, 3)
    parts = (row._replace(lot_size=row.lot_size or pick((1, 2, 5, 40)), unit_value=pick(values)) for row in plant.parts)
    machines = (
        row._replace(
            capacity=row.capacity and row.capacity * pick(room),
            repair_time=row.downtime and row.capacity and row.capacity * pick((0, 0.001, 0.05)),
            time_variability=pick((None, None, 0, 2)),
        )
        for row in plant.machines
    )
    routes = (row._replace(wait=pick((None, None, None, 3))) for row in plant.routes)
    return replace(plant, settings=settings, parts=tuple(parts), machines=tuple(machines), routes=tuple(routes))


def _with_max_lead_time(plant: Plant, random: Random) -> Plant:
    """For half of the plants: at, near or far from that of the cheapest design. Some lose their holding cost."""
    if random.random() < 0.5:
        return plant
    plant = replace(plant, settings=replace(plant.settings, max_lead_time=1e12, holding_rate=random.choice((0, 0.2))))
    days = lead_time_of(shop, best.layout, best.plans) if (best := optimum(shop := Shop(plant))) else 0
    limit = (days or 50) * random.choice((1, 1 - 1e-6, 0.99, 0.9, 0.6, 0.1, 1.2))
    return replace(plant, settings=replace(plant.settings, max_lead_time=limit))
