"""The plant as NumPy arrays. A part has routes, a route has steps, and a step has *options*: its machines."""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from ..core.plant import Plant
from ..solvers.matrix import Array
from .cells import Cells, cells_of


@dataclass(frozen=True)
class Shop:
    """All costs are at present value. A *period* is a year whose loads no other year's cover: see ``_periods``."""

    plant: Plant
    cells: Cells
    years: Array
    """Of the periods, from 1."""
    demand: Array
    """Part by period."""
    trips: Array
    between: Array
    inside: Array
    """By part: the trips of one move in the mean year, and what a move costs between cells and within one."""
    route_names: list[tuple[str, str]]
    route_part: Array
    route_cost: Array
    """Of the tools that it needs whatever its options."""
    route_open: Array
    step_route: Array
    step_position: Array
    """In its route. Here the shared steps come last, as moves are counted without them."""
    option_step: Array
    option_machine: Array
    option_time: Array
    option_cost: Array
    """Of running the step there, for the part's whole demand. Any new cost for each unit of time belongs here."""
    option_tools: Array
    """Paid once for a route, however many of its steps take this machine."""
    option_open: Array
    capacity: Array
    tonnes: Array
    """By machine: the most that one copy may be given (``Plant.load_limit``), and the emissions of one unit of time."""
    purchase_cost: Array
    """Machine by period."""

    @property
    def stepped(self) -> bool:
        return self.plant.stepped

    @property
    def split(self) -> bool:
        return self.plant.settings.split_demand

    def costless(self) -> Shop:
        """With no costs but those of relocations."""
        names = ("between", "inside", "route_cost", "option_cost", "option_tools", "purchase_cost")
        return replace(self, **{name: 0 * getattr(self, name) for name in names})

    @cached_property
    def routes(self) -> Array:
        """Where each part's routes begin, and last their end. So too ``steps`` by route and ``options`` by step."""
        return offsets(self.route_part, len(self.demand))

    @cached_property
    def steps(self) -> Array:
        return offsets(self.step_route, len(self.route_part))

    @cached_property
    def options(self) -> Array:
        return offsets(self.option_step, len(self.step_route))

    @cached_property
    def option_route(self) -> Array:
        return np.asarray(self.step_route[self.option_step])

    @cached_property
    def option_part(self) -> Array:
        return np.asarray(self.route_part[self.option_route])

    @cached_property
    def inner(self) -> Array:
        """By route: how many of its steps are not shared."""
        shared = self.cells.shared[self.option_machine[self.options[:-1]]]
        return np.bincount(self.step_route[~shared], minlength=len(self.route_part))

    @cached_property
    def least_option_cost(self) -> Array:
        """With an equal share of the tools for each step that could take the machine, so no plan costs less."""
        if not self.option_tools.any():
            return self.option_cost
        pairs = self.option_route * len(self.capacity) + self.option_machine
        _, pair, steps = np.unique(pairs, return_inverse=True, return_counts=True)
        return np.asarray(self.option_cost + self.option_tools / steps[pair])

    @cached_property
    def usable(self) -> Array:
        """The options that are open, on routes that are open and have such an option at every step."""
        has_one = np.logical_or.reduceat(self.option_open, self.options[:-1])
        whole = self.route_open & np.logical_and.reduceat(has_one, self.steps[:-1])
        return np.asarray(self.option_open & whole[self.option_route])

    @cached_property
    def cheaper(self) -> Array:
        """By part: the least that a move costs in any layout."""
        return np.minimum(self.between, self.inside) if self.cells.number > 1 else self.inside

    @cached_property
    def premium(self) -> bool:
        """Whether it changes a move's cost that it leaves a cell."""
        return self.cells.number > 1 and bool((self.between != self.inside).any())

    @cached_property
    def scatter(self) -> bool:
        """Whether a move inside a cell is the dearer one, so that cheap cells keep a route's machines apart."""
        return self.premium and bool((self.inside > self.between).any())

    @cached_property
    def coupled(self) -> bool:
        """Whether the layout has a bearing on the plans, their cost or what may be bought."""
        cells = self.cells
        buys = cells.crowded and bool(cells.max_extra.any())
        return self.premium or bool(cells.spreads.any()) or buys or self.plant.weighs_queues


def shop_of(plant: Plant) -> Shop:
    settings, machines = plant.settings, plant.machines
    index = {row.machine: m for m, row in enumerate(machines)}
    shared = {row.machine for row in machines if row.shared}
    names: list[tuple[str, str]] = []
    routes, steps, options = list[float](), list[int](), list[float]()
    for p, part in enumerate(plant.part_named):
        for route, own in plant.steps[part].items():
            tools, optional = plant.tools_by_machine.get((part, route), {}), set()
            if tools and max(map(len, own)) > 1:
                optional = {m for step in own for m in step} - {m for step in own if len(step) == 1 for m in step}
            order = sorted(range(len(own)), key=lambda s: not shared.isdisjoint(own[s])) if shared else range(len(own))
            for position in order:
                for machine, row in own[position].items():
                    own_tools = tools.get(machine, 0) if machine in optional else 0
                    options += (
                        len(steps) // 2,
                        index[machine],
                        plant.unit_time(row),
                        plant.rate(part, machine) or 0,
                        own_tools,
                    )
                steps += len(names), position
            routes += p, sum(cost for m, cost in tools.items() if m not in optional), route in plant.open_routes[part]
            names.append((part, route))
    route_part, route_cost, route_open = np.array(routes, float).reshape(-1, 3).T
    step_route, step_position = np.array(steps).reshape(-1, 2).T.copy()
    option_step, option_machine, time, rate, option_tools = np.array(options, float).reshape(-1, 5).T.copy()
    route_part, option_step, option_machine = (
        column.astype(int) for column in (route_part, option_step, option_machine)
    )

    demand = np.array(list(plant.demands.values()), float)
    worth, batch = demand @ settings.weights, np.array([row.units_per_move or 1 for row in plant.parts])
    kwh = np.array([row.energy_use or 0 for row in machines], float)
    tonnes = kwh * settings.emission_factor / 1000
    running = np.array([row.maintenance_cost or 0 for row in machines]) + kwh * settings.energy_price
    running += tonnes * settings.carbon_price
    cells = cells_of(plant)
    years = _periods(demand, buying=bool(cells.max_extra.any()))
    return Shop(
        plant,
        cells,
        years,
        demand=demand[:, years - 1],
        trips=demand.mean(1) / batch,
        between=worth / batch * settings.intercell_move_cost,
        inside=worth / batch * settings.intracell_move_cost,
        route_names=names,
        route_part=route_part,
        route_cost=route_cost.copy(),
        route_open=route_open > 0,
        step_route=step_route,
        step_position=step_position,
        option_step=option_step,
        option_machine=option_machine,
        option_time=time,
        option_cost=time * (rate + running[option_machine]) * worth[route_part[step_route[option_step]]],
        option_tools=option_tools,
        option_open=np.ones(len(time), bool),
        capacity=np.array([np.inf if limit is None else limit for limit in map(plant.load_limit, machines)], float),
        tonnes=tonnes,
        purchase_cost=np.outer([row.purchase_cost or 0.0 for row in machines], [*map(settings.purchase_factor, years)]),
    )


def _periods(demand: Array, *, buying: bool) -> Array:
    """A year is covered by an earlier one with no less of any part; where nothing is bought, by a later one too."""
    kept: list[int] = []
    for k in range(demand.shape[1]):
        if not any((demand[:, k] <= demand[:, earlier]).all() for earlier in kept):
            kept = [earlier for earlier in kept if buying or (demand[:, earlier] > demand[:, k]).any()] + [k]
    return np.array([k + 1 for k in kept])


def offsets(owner: Array, owners: int) -> Array:
    """Where each owner's items begin in a sorted array, and last their end."""
    return np.concatenate(([0], np.cumsum(np.bincount(owner, minlength=owners))))


def spans(starts: Array, chosen: Array) -> tuple[Array, Array]:
    """(index into ``chosen``, item) for all items of the chosen owners, given the ``offsets`` of all."""
    sizes = starts[chosen + 1] - starts[chosen]
    owner = np.repeat(np.arange(len(chosen)), sizes)
    return owner, np.arange(len(owner)) + (starts[chosen] - np.cumsum(sizes) + sizes)[owner]
