"""A quick way round a loss: the parts that it hits take the cheapest stations that have room, and all else stays.

Where there is one, the plant can do without what is lost. It is the estimate, and the start of the solve.
"""

from __future__ import annotations

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping
from typing import NamedTuple

from ..core.costing import moves_of
from ..core.design import Design, Plan, Stop
from ..core.plant import Operation, Plant


class Detour(NamedTuple):
    """``rise`` counts operations, tools and trips, and not queues."""

    plans: Mapping[Plan, Plan]
    """The new for the old."""
    rise: float


class Detours:
    def __init__(self, plant: Plant, base: Design) -> None:
        self.plant, self.settings = plant, plant.settings
        self.copies = {row.stop: row.count + row.bought for row in base.stations}
        self.stops: dict[str, list[Stop]] = defaultdict(list)
        self.room: dict[Stop, float] = {}
        for row in base.stations:
            self.stops[row.machine].append(row.stop)
            self.room[row.stop] = self.limit(row.machine) * self.copies[row.stop] - row.load
        self.plans: dict[Stop | str, list[Plan]] = defaultdict(list)
        """By each station that they visit, and by part."""
        for plan in base.plans:
            self.plans[plan.part].append(plan)
            for stop in set(plan.steps):
                self.plans[stop].append(plan)

    def limit(self, machine: str) -> float:
        limit = self.plant.load_limit(self.plant.machine_named[machine])
        return math.inf if limit is None else limit

    def without_route(self, part: str, route: str) -> Detour | None:
        return self._around([plan for plan in self.plans[part] if plan.route == route], dict(self.room), route)

    def without_machine(self, machine: str) -> Detour | None:
        hit = dict.fromkeys(plan for stop in self.stops[machine] for plan in self.plans[stop])
        return self._around(list(hit), self.room | dict.fromkeys(self.stops[machine], -math.inf))

    def without_copy(self, stop: Stop) -> Detour | None:
        """Only as many parts leave the station as it cannot hold, the smallest first."""
        if self.copies[stop] == 1:
            return self._around(self.plans[stop], self.room | {stop: -math.inf})
        if math.isinf(limit := self.limit(stop.machine)):
            return Detour({}, 0)
        hit, lack = [], limit - self.room[stop]
        for plan in sorted(self.plans[stop], key=self._volume):
            if lack > 0:
                hit.append(plan)
                lack -= sum(load for at, load in self._freed(plan) if at == stop)
        return None if lack > 0 else self._around(hit, self.room | {stop: self.room[stop] - limit})

    def _around(self, hit: list[Plan], room: dict[Stop, float], barred: str | None = None) -> Detour | None:
        for plan in hit:
            for stop, load in self._freed(plan):
                room[stop] += load
        plans = {}
        for plan in sorted(hit, key=self._volume, reverse=True):
            routes = (route for route in self.plant.open_routes[plan.part] if route != barred)
            if not (ways := [way for route in routes if (way := self._way(plan, route, room))]):
                return None
            plans[plan], left = min(ways, key=lambda way: self._cost(way[0]))
            room |= left
        return Detour(plans, max(0.0, sum(self._cost(new) - self._cost(old) for old, new in plans.items())))

    def _way(self, old: Plan, route: str, room: Mapping[Stop, float]) -> tuple[Plan, dict[Stop, float]] | None:
        """Step by step, the cheapest station with room, a trip from the old plan's cells counted. And the room left."""
        units, left, stops = self._volume(old), dict[Stop, float](), []
        home = moves_of(old.steps, stepped=self.plant.stepped)[0]
        trip = self.settings.intercell_move_cost / (self.plant.part_named[old.part].units_per_move or 1)
        for step in self.plant.steps[old.part][route]:
            options = [
                (self._unit_cost(row, machine) + trip * (stop.cell not in (home, None)), spare, stop)
                for machine, row in step.items()
                for stop in self.stops[machine]
                if (spare := left.get(stop, room[stop]) - units * self.plant.unit_time(row)) >= 0
            ]
            if not options:
                return None
            _, spare, stop = min(options, key=lambda option: (option[0], option[2] not in old.steps))
            left[stop] = spare
            stops.append(stop)
        return old._replace(route=route, steps=tuple(stops)), left

    def _volume(self, plan: Plan) -> float:
        return plan.share * max(self.plant.demands[plan.part])

    def _freed(self, plan: Plan) -> Iterator[tuple[Stop, float]]:
        """The load that it puts on each station in every year."""
        units = plan.share * min(self.plant.demands[plan.part])
        for stop, step in zip(plan.steps, self.plant.steps[plan.part][plan.route]):
            yield stop, units * self.plant.unit_time(step[stop.machine])

    def _unit_cost(self, row: Operation, name: str) -> float:
        machine, settings = self.plant.machine_named[name], self.settings
        power = settings.energy_price + settings.emission_factor / 1000 * settings.carbon_price
        rate = (self.plant.rate(row.part, name) or 0) + (machine.maintenance_cost or 0)
        return self.plant.unit_time(row) * (rate + (machine.energy_use or 0) * power)

    def _cost(self, plan: Plan) -> float:
        plant, prices = self.plant, (self.settings.intracell_move_cost, self.settings.intercell_move_cost)
        steps = zip(plan.steps, plant.steps[plan.part][plan.route])
        unit = sum(self._unit_cost(step[stop.machine], stop.machine) for stop, step in steps)
        trips = sum(prices[a != b] for a, b in moves_of(plan.steps, stepped=plant.stepped)[1])
        unit += trips / (plant.part_named[plan.part].units_per_move or 1)
        worth = sum(demand * weight for demand, weight in zip(plant.demands[plan.part], self.settings.weights))
        return plan.share * worth * unit + plant.tool_cost.get((plan.part, plan.route), 0)
